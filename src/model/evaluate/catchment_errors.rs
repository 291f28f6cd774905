//! The error of a catchment, from those of the areas that it is made of.
//!
//! An area's error is its parent's plus one of its own. Own errors are independent, but cancel within the parent.

use std::collections::BTreeMap;

use super::error_rule::ErrorRule;
use crate::model::area::{AreaId, Hierarchy, Member};
use crate::model::numeric::ratio;

/// A catchment of one area, or of all parts of one, thus has just that area's deviation.
pub fn deviation(
    areas: &Hierarchy,
    catchment: AreaId,
    deviation_of: impl Fn(AreaId) -> f64,
    size: impl Fn(AreaId) -> f64,
    rule: &ErrorRule,
) -> f64 {
    let weight = |people: f64| ratio(people, size(catchment)).unwrap_or(0.0);
    let mut variance = 0.0;
    let mut people_in: BTreeMap<AreaId, f64> = BTreeMap::new();
    for &Member { id, share } in &areas[catchment].members {
        let people = share * size(id);
        // A piece of an area is more a matter of chance than all of it.
        variance += weight(people).powi(2) * (rule.chance_among(people) - rule.chance_among(size(id)));
        areas.lineage(id).for_each(|id| *people_in.entry(id).or_default() += people);
    }
    for (&id, &people) in &people_in {
        let own_variance = match areas[id].parent {
            None => deviation_of(id).powi(2),
            Some(parent) => {
                let uncancelled = ratio(size(parent) - people_in[&parent], size(parent) - size(id)).unwrap_or(0.0);
                (deviation_of(id).powi(2) - deviation_of(parent).powi(2)).max(0.0) * uncancelled.clamp(0.0, 1.0)
            }
        };
        variance += weight(people).powi(2) * own_variance;
    }
    variance.sqrt()
}
