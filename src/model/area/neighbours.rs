use super::hierarchy::AreaId;
use super::per_area::PerArea;

#[derive(Debug, Clone, Copy)]
pub struct Neighbour {
    pub id: AreaId,
    /// From 1, for the same place, down to 0.
    pub closeness: f64,
}

/// The leaves around each leaf, across the borders of its parents. Empty for an area whose place is not known.
pub type Neighbours = PerArea<Vec<Neighbour>>;
