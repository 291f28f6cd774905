//! What the areas below a parent observed, for the parent to lend to the others.

use super::method::Method;
use super::schedule::{Schedule, Vital};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::provenance::{Basis, Donor};
use crate::model::grid::BySexAge;
use crate::model::numeric::ratio;

/// Parts with ages speak for their parent once they hold this much of its people.
const REPRESENTATIVE_SHARE: f64 = 0.5;

struct Pool {
    events: BySexAge,
    exposure: BySexAge,
}

pub struct Pools {
    with_ages: PerArea<Pool>,
    with_level: PerArea<Pool>,
}

impl Pools {
    pub fn new(method: &impl Method, areas: &Hierarchy, vitals: &PerArea<Vital>) -> Self {
        let grid = method.standard().grid();
        let of_areas_with = |is_enough: fn(Basis) -> bool| {
            PerArea::bottom_up_in_parallel(areas, |id, parts: Vec<&Pool>| {
                if is_enough(vitals[id].evidence.basis) {
                    let exposure = method.total_exposure(id).clone();
                    return Pool { events: vitals[id].schedule.rates.times(&exposure), exposure };
                }
                Pool {
                    events: BySexAge::sum(grid, parts.iter().map(|part| &part.events)),
                    exposure: BySexAge::sum(grid, parts.iter().map(|part| &part.exposure)),
                }
            })
        };
        Self {
            with_ages: of_areas_with(|basis| matches!(basis, Basis::ByAge | Basis::LifeTable | Basis::Rates)),
            with_level: of_areas_with(|basis| basis != Basis::Nothing),
        }
    }

    pub fn drop_in_parallel(self) {
        self.with_ages.drop_in_parallel();
        self.with_level.drop_in_parallel();
    }

    /// The rates that an area's parts observed, where they are better than what comes from above.
    pub fn better_than(
        &self,
        above: &Schedule,
        method: &impl Method,
        areas: &Hierarchy,
        id: AreaId,
    ) -> Option<Schedule> {
        if areas[id].is_leaf() {
            return None;
        }
        let with_ages = &self.with_ages[id];
        let with_level = &self.with_level[id];
        let is_representative = with_ages.exposure.total() >= REPRESENTATIVE_SHARE * method.total_exposure(id).total();
        let (pool, pattern_from) =
            if with_ages.exposure.total() > 0.0 && (is_representative || above.pattern_from == Donor::Standard) {
                (with_ages, Donor::Area(id))
            } else if with_level.exposure.total() > 0.0 && above.level_from == Donor::Standard {
                (with_level, above.pattern_from)
            } else {
                return None;
            };
        let rates = BySexAge::from_fn(above.rates.grid(), |sex, group| {
            ratio(pool.events[sex][group], pool.exposure[sex][group]).unwrap_or(above.rates[sex][group])
        });
        Some(Schedule { rates, pattern_from, level_from: Donor::Area(id) })
    }
}
