//! What a matrix leaves of each area's net migration.

use std::collections::{BTreeMap, BTreeSet};

use super::origins::Origins;
use crate::model::area::{AreaId, AreaLabel, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::finding::Finding;
use crate::model::migration::{ByCohort, InAndOut, StepPart};
use crate::model::numeric::ratio;

pub struct Rest {
    pub abroad: ByCohort,
    /// Moves that the matrix missed, or whose ages it does not have. Over the country they add up to zero.
    pub within: ByCohort,
}

/// Only what was observed is set against the matrix. Modelled ages and borrowed totals would cancel its real moves.
pub fn rests(
    scope: &Scope,
    moves: &PerArea<Option<InAndOut<ByCohort>>>,
    matrix_has_ages: bool,
) -> PerArea<Option<Rest>> {
    let ground = scope.ground;
    let areas = ground.areas();
    let by_matrix = PerArea::new(areas, |id| {
        moves[id].as_ref().filter(|_| ground.is_projected[id]).map(|it| it.arrivals.less(&it.departures))
    });
    let totals = totals_from_abroad(scope, &by_matrix);
    let propensity = ByCohort::propensity(ground.base.grid);
    let likely_movers = |id: AreaId| propensity.times(&ByCohort::sizes(&ground.base.areas[id].movers_from));
    let closed: BTreeSet<AreaId> =
        areas.roots().filter(|&root| ground.base.is_closed(areas, root, StepPart::Whole)).collect();
    let mut rests = PerArea::in_parallel(areas, |id| {
        let area = &ground.base.areas[id];
        let own = ByCohort::of(&scope.base_rates(id).migration);
        let rest = own.less(by_matrix[id].as_ref()?);
        let nothing = ByCohort::zeros(own.grid());
        let side = |net: &ByCohort| if totals[id] > 0.0 { net.gains() } else { net.losses() }.at_total(totals[id]);
        let root = areas.root_of(id);
        Some(match (area.has_own_migrant_ages, matrix_has_ages) {
            // In a closed country, the rest is moves that the matrix missed.
            (true, _) if closed.contains(&root) => Rest { abroad: nothing, within: rest },
            (false, _) if closed.contains(&root) => {
                Rest { abroad: nothing, within: likely_movers(root).at_total(totals[id]) }
            }
            (true, true) => Rest { abroad: rest, within: nothing },
            (true, false) => Rest { within: rest.less(&side(&rest)), abroad: side(&rest) },
            (false, _) if own.total() * totals[id] > 0.0 => Rest { abroad: side(&own), within: nothing },
            (false, _) => Rest { abroad: likely_movers(id).at_total(totals[id]), within: nothing },
        })
    });
    let origins = Origins::of(ground, |id| Some(rests[id].as_ref()?.within.view()));
    for id in ground.projected() {
        if let Some(Rest { abroad, within }) = &mut rests[id] {
            let unmatched = within.times(&origins.unmatched(ground, id, within));
            abroad.add(&unmatched);
            within.add_scaled(&unmatched, -1.0);
        }
    }
    rests
}

/// Areas whose totals are shares of one observed total share, by size, what the matrix leaves of it.
fn totals_from_abroad(scope: &Scope, by_matrix: &PerArea<Option<ByCohort>>) -> PerArea<f64> {
    #[derive(Default)]
    struct Group {
        people: f64,
        rest: f64,
    }
    let areas = scope.ground.areas();
    let bases = &scope.ground.base.areas;
    let rest =
        |id: AreaId| scope.base_rates(id).migration.total() - by_matrix[id].as_ref().map_or(0.0, ByCohort::total);
    let mut groups: BTreeMap<AreaId, Group> = BTreeMap::new();
    for id in areas.counted_leaves() {
        if let Some(observed_in) = bases[id].migration_observed_in {
            let group = groups.entry(observed_in).or_default();
            group.people += bases[id].exposure.total();
            group.rest += rest(id);
        }
    }
    let mut totals = PerArea::new(areas, |id| match bases[id].migration_observed_in {
        None => 0.0,
        Some(whole) if whole != id && areas.is_counted(id) => {
            groups.get(&whole).and_then(|it| ratio(it.rest * bases[id].exposure.total(), it.people)).unwrap_or(0.0)
        }
        Some(_) => rest(id),
    });
    for id in areas.ids().rev().filter(|&id| !areas[id].is_leaf()) {
        totals[id] = areas[id].parts.iter().map(|&part| totals[part]).sum();
    }
    totals
}

/// In a closed country nothing from abroad explains a difference between the matrix and the observed totals.
pub fn overruled(
    ground: Ground,
    moves: &PerArea<Option<InAndOut<ByCohort>>>,
    rests: &PerArea<Option<Rest>>,
) -> Option<Finding> {
    const NOTABLE_SHARE: f64 = 0.1;
    let differs = |&id: &AreaId| {
        let (Some(moves), Some(rest)) = (&moves[id], &rests[id]) else { return false };
        rest.within.total().abs() > 1.0 + NOTABLE_SHARE * (moves.arrivals.total() + moves.departures.total())
    };
    let areas: Vec<AreaLabel> =
        ground.areas().counted_leaves().filter(differs).map(|id| ground.areas()[id].label()).collect();
    (!areas.is_empty()).then_some(Finding::MatrixOverruled { areas })
}
