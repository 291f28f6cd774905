//! Moves that follow the size of their cohort in part, and are a fixed count for the rest.

use super::by_cohort::{ByCohort, CohortRow, Values};
use super::cohort_block::CohortBlock;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::grid::AgeGrid;

/// A rate cannot send out more of a cohort in one step.
const MOST_LEAVING: f64 = 0.9;

#[derive(Debug, Clone)]
pub(crate) struct CohortFlow {
    rates: ByCohort,
    counts: ByCohort,
}

impl CohortFlow {
    /// What the `rates` leave unexplained of the `moves` of those `at_risk` stays a count, if it is above zero.
    pub fn at_rates(rates: ByCohort, moves: &ByCohort, at_risk: &ByCohort<impl Values>) -> Self {
        Self { counts: moves.less(&rates.times(at_risk)).gains(), rates }
    }

    /// Gives these `departures` again from the same people. Those beyond the highest rate came during the step.
    pub fn leaving(departures: &ByCohort, at_risk: &ByCohort<impl Values>) -> Self {
        Self::at_rates(departures.over(at_risk).map(|rate| rate.min(MOST_LEAVING)), departures, at_risk)
    }

    pub fn of(&self, at_risk: &ByCohort) -> ByCohort {
        let mut moves = self.counts.clone();
        moves.add_products(&self.rates, at_risk);
        moves
    }
}

/// A [`CohortFlow`] for each area.
pub(crate) struct FlowBlock {
    rates: CohortBlock,
    counts: CohortBlock,
}

impl FlowBlock {
    /// Nobody moves where an area has no flow.
    pub fn in_parallel(areas: &Hierarchy, grid: AgeGrid, flow: impl Fn(AreaId) -> Option<CohortFlow> + Sync) -> Self {
        let (mut rates, mut counts) = (CohortBlock::zeros(areas, grid), CohortBlock::zeros(areas, grid));
        rates.rows().zip(counts.rows()).change_in_parallel(|id, (rates, counts)| {
            if let Some(flow) = flow(id) {
                rates.set_to(&flow.rates);
                counts.set_to(&flow.counts);
            }
        });
        Self { rates, counts }
    }

    pub fn of(&self, id: AreaId, at_risk: &ByCohort<impl Values>) -> ByCohort {
        let mut moves = self.rates.of(id).times(at_risk);
        moves.add(&self.counts.of(id));
        moves
    }

    /// As [`of`](Self::of), in place.
    pub fn write(&self, id: AreaId, at_risk: &ByCohort<impl Values>, moves: &mut CohortRow) {
        moves.set_to(&self.counts.of(id));
        moves.add_products(&self.rates.of(id), at_risk);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::error::Location;
    use crate::model::area::AreaRecord;
    use crate::model::grid::Sex;

    #[test]
    fn each_area_keeps_its_own_rate_and_what_is_beyond_the_highest_as_a_count() {
        let record = |code: &str| AreaRecord {
            code: code.into(),
            name: code.into(),
            parent: None,
            level: "country".into(),
            aliases: Vec::new(),
            partial: false,
            location: Location::in_file("areas.csv"),
        };
        let areas = Hierarchy::build(["A", "B", "C"].map(record).into()).unwrap();
        let grid = AgeGrid::new(5, 85).unwrap();
        let all = |people: f64| ByCohort::from_fn(grid, |_, _| people);
        let of_a_hundred: BTreeMap<_, _> = areas.ids().zip([Some(25.0), None, Some(120.0)]).collect();
        let flows =
            FlowBlock::in_parallel(&areas, grid, |id| Some(CohortFlow::leaving(&all(of_a_hundred[&id]?), &all(100.0))));

        let mut block = CohortBlock::in_parallel(&areas, grid, |_| Some(all(7.0)));
        block.rows().change_in_parallel(|id, row| flows.write(id, &all(200.0), row));
        for (id, of_two_hundred) in areas.ids().zip([50.0, 0.0, 0.9 * 200.0 + 30.0]) {
            assert_eq!(block.of(id).values(), all(of_two_hundred).values());
            assert_eq!(flows.of(id, &all(200.0)).get(Sex::Male, 3), of_two_hundred);
        }
    }
}
