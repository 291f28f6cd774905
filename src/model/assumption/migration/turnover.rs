//! No area can exchange more people than the rest of its country does.

use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::ByCohort;
use crate::model::numeric::ratio;

/// Scales the moves that cancel out. The largest area's give way, unless they were observed and others' are only modelled.
pub fn make_possible(ground: Ground, each_way: &mut PerArea<Option<ByCohort>>) {
    let areas = ground.areas();
    let is_modelled = |id: AreaId| ground.base.areas[id].each_way.is_none();
    let totals = PerArea::in_parallel(areas, |id| each_way[id].as_ref().map_or(0.0, ByCohort::total));
    for root in areas.roots() {
        let total = |id: AreaId| totals[id];
        let mut others = areas.leaves_in(root);
        let Some(largest) = others.iter().copied().max_by(|&a, &b| total(a).total_cmp(&total(b))) else { continue };
        others.retain(|&id| id != largest);
        let excess = total(largest) - others.iter().map(|&id| total(id)).sum::<f64>();
        if excess <= 0.0 {
            continue;
        }
        others.retain(|&id| is_modelled(id));
        let (changed, factor) = match ratio(excess, others.iter().map(|&id| total(id)).sum()) {
            Some(rise) if !is_modelled(largest) => (others, 1.0 + rise),
            _ => (vec![largest], 1.0 - excess / total(largest)),
        };
        for id in changed {
            each_way[id] = each_way[id].as_ref().map(|moves| moves.scaled(factor));
        }
    }
}
