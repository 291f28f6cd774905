//! No area can exchange more people than the rest of its country does.

use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::numeric::ratio;

/// The areas whose moves that cancel out must be scaled, each with its factor.
///
/// The largest area's give way, unless they were observed and others' are only modelled.
pub fn corrections(ground: Ground, each_way: impl Fn(AreaId) -> f64) -> Vec<(AreaId, f64)> {
    let is_modelled = |id: AreaId| ground.base.areas[id].each_way.is_none();
    let mut corrections = Vec::new();
    for leaves in ground.areas().leaves_by_root().values() {
        let mut others = leaves.clone();
        let largest = others.iter().copied().max_by(|&a, &b| each_way(a).total_cmp(&each_way(b)));
        let Some(largest) = largest else { continue };
        others.retain(|&id| id != largest);
        let excess = each_way(largest) - others.iter().map(|&id| each_way(id)).sum::<f64>();
        if excess <= 0.0 {
            continue;
        }
        others.retain(|&id| is_modelled(id));
        match ratio(excess, others.iter().map(|&id| each_way(id)).sum()) {
            Some(rise) if !is_modelled(largest) => corrections.extend(others.into_iter().map(|id| (id, 1.0 + rise))),
            _ => corrections.push((largest, 1.0 - excess / each_way(largest))),
        }
    }
    corrections
}
