//! From the leaves' states to those of all areas above them.

use super::ledger::{AgeSums, Ledger, RateSummary, State};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::PooledRates;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySexAge};
use crate::model::mortality::LifeTable;
use crate::parallel;

/// Threads share the work by blocks of a fixed size, which are added in order. Their number thus cannot change a digit.
const LEAVES_IN_BLOCK: usize = 64;

/// A leaf at one date, with the rates that led there.
pub struct Leaf<'a> {
    pub state: State,
    pub fertility: &'a FertilityRates,
    pub table: &'a LifeTable,
    /// The mean population of the period, on the life table's grid.
    pub exposure: BySexAge,
}

/// The state of each area and catchment, in batches. A leaf's is added to its parent's as soon as it is made, while it
/// is at hand.
pub fn aggregate<'a>(
    areas: &Hierarchy,
    grid: AgeGrid,
    leaf: impl Fn(AreaId) -> Option<Leaf<'a>> + Sync,
) -> Vec<Vec<(AreaId, State)>> {
    let parents: Vec<AreaId> = areas.ids().filter(|&id| !areas[id].is_leaf()).collect();
    let of_block = |parts: &[AreaId]| {
        let mut sum = Sum::empty(grid);
        let mut states = Vec::with_capacity(parts.len());
        for (id, leaf) in parts.iter().filter(|&&id| areas[id].is_leaf()).filter_map(|&id| Some((id, leaf(id)?))) {
            states.push((id, sum.add_leaf(leaf, 1.0)));
        }
        (sum, states)
    };
    let of_own_leaves = |&id: &AreaId| {
        let (blocks, states): (Vec<Sum>, Vec<_>) =
            parallel::map_blocks(&areas[id].parts, LEAVES_IN_BLOCK, of_block).into_iter().unzip();
        let mut sum = Sum::empty(grid);
        blocks.iter().for_each(|block| sum.add(block, 1.0));
        (id, sum, states)
    };
    let mut sums: PerArea<Option<Box<Sum>>> = PerArea::new(areas, |_| None);
    let mut of_parts = Vec::new();
    for (id, mut sum, states) in parallel::map(&parents, of_own_leaves).into_iter().rev() {
        of_parts.extend(states);
        areas[id].parts.iter().flat_map(|&part| &sums[part]).for_each(|part| sum.add(part, 1.0));
        sums[id] = Some(sum.into());
    }
    let of_catchment = |id: AreaId| {
        let mut sum = Sum::empty(grid);
        for member in &areas[id].members {
            match &sums[member.id] {
                Some(whole) => sum.add(whole, member.share),
                None => leaf(member.id).into_iter().for_each(|leaf| drop(sum.add_leaf(leaf, member.share))),
            }
        }
        sum.state()
    };
    let state = |id: AreaId| match &areas[id] {
        area if area.is_catchment() => Some(of_catchment(id)),
        area if area.is_leaf() => Some(leaf(id)?.state),
        _ => Some(sums[id].as_ref()?.state()),
    };
    let in_no_sum = areas.leaves().filter(|&id| areas.is_root(id) || areas[id].partial);
    let others: Vec<AreaId> = parents.into_iter().chain(in_no_sum).chain(areas.catchments()).collect();
    let of_others = parallel::map(&others, |&id| Some((id, state(id)?)));
    of_parts.push(of_others.into_iter().flatten().collect());
    of_parts
}

struct Sum {
    population: BySexAge,
    ages: AgeSums,
    ledger: Ledger,
    groups: Vec<BySexAge>,
    pooled: PooledRates,
}

impl Sum {
    fn empty(grid: AgeGrid) -> Self {
        Self {
            population: BySexAge::zeros(grid),
            ages: AgeSums::default(),
            ledger: Ledger::default(),
            groups: Vec::new(),
            pooled: PooledRates::empty(grid),
        }
    }

    fn add(&mut self, other: &Self, share: f64) {
        self.add_counts(&other.population, &other.ages, &other.ledger, &other.groups, share);
        self.pooled.add_scaled(&other.pooled, share);
    }

    /// Returns its state.
    fn add_leaf(&mut self, leaf: Leaf, share: f64) -> State {
        let State { population, ages, ledger, groups, .. } = &leaf.state;
        self.add_counts(population, ages, ledger, groups, share);
        self.pooled.add_share(leaf.fertility, leaf.table, leaf.exposure, share);
        leaf.state
    }

    fn add_counts(&mut self, population: &BySexAge, ages: &AgeSums, ledger: &Ledger, groups: &[BySexAge], share: f64) {
        self.population.add_scaled(population, share);
        self.ages.add_scaled(ages, share);
        self.ledger.add(&ledger.scaled(share));
        self.groups.resize_with(groups.len().max(self.groups.len()), || BySexAge::zeros(population.grid()));
        self.groups.iter_mut().zip(groups).for_each(|(sum, people)| sum.add_scaled(people, share));
    }

    fn state(&self) -> State {
        State {
            population: self.population.clone(),
            ages: self.ages,
            ledger: self.ledger,
            rates: RateSummary::new(&self.pooled.fertility(), &self.pooled.life_table()),
            gross: None,
            groups: self.groups.clone().into(),
        }
    }
}
