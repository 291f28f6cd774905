//! The error that a band has from the start, where the ages of the base are not the area's own. No back-test shows it.

use super::band::Band;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::{Base, Basis, Component, Donor, Loan};
use crate::model::numeric::ratio;

/// Of that error, with a few broad groups or earlier ages to go by; and in a sum of areas, where errors partly cancel.
const PARTLY_KNOWN: f64 = 0.5;
const IN_A_SUM: f64 = 0.5;

/// How far Norway's municipalities lie from their county's share, as a standard deviation of the logarithm.
fn among_municipalities(band: Band) -> f64 {
    match band {
        Band::All | Band::Births => 0.0,
        Band::Young => 0.08,
        Band::Working => 0.05,
        Band::Old => 0.21,
        Band::UnderFive => 0.18,
        Band::School => 0.09,
        Band::Oldest => 0.28,
    }
}

/// For each area, from 0 with ages of its own to 1 with a total alone.
#[derive(Debug, Clone)]
pub struct BorrowedAges {
    doubt: PerArea<f64>,
    /// The projection ends at 75+.
    are_oldest_modelled: bool,
}

impl BorrowedAges {
    pub fn new(areas: &Hierarchy, base: &Base) -> Self {
        let people = |id: AreaId| base.areas[id].population.total();
        let mut doubtful_people = PerArea::new(areas, |_| 0.0);
        for leaf in areas.leaves() {
            let evidence = base.areas[leaf].evidence(Component::Population);
            let Some(donor) = evidence.donor_of(Loan::AgePattern) else { continue };
            let is_partly_known =
                evidence.basis == Basis::BroadAges || matches!(donor, Donor::Earlier(id, _) if id == leaf);
            let doubtful = people(leaf) * if is_partly_known { PARTLY_KNOWN } else { 1.0 };
            doubtful_people[leaf] = doubtful;
            // The lender's own ages are known, and so are those of all above it.
            let between = areas.ancestors(leaf).take_while(|&id| donor != Donor::Area(id));
            for id in between.filter(|_| areas.is_counted(leaf)) {
                doubtful_people[id] += IN_A_SUM * doubtful;
            }
        }
        Self {
            doubt: PerArea::new(areas, |id| ratio(doubtful_people[id], people(id)).unwrap_or(0.0)),
            are_oldest_modelled: base.grid.open_age() < 80,
        }
    }

    pub fn deviation(&self, id: AreaId, band: Band) -> f64 {
        let least = if band == Band::Oldest && self.are_oldest_modelled { PARTLY_KNOWN } else { 0.0 };
        among_municipalities(band) * self.doubt[id].max(least)
    }
}
