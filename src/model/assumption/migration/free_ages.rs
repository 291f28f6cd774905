//! Flows by age for a whole, where its parts have only totals. The parts keep these, and take the ages.

use super::given::{MOST_SCALING, model_ages};
use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::migration::{ByCohort, NetMigration, NetTotal, with_total, without_total};
use crate::model::numeric::ratio;

#[derive(Clone, Copy)]
pub struct FreeAges {
    /// Whether the total is given for each sex.
    pub by_sex: bool,
    /// Whether its ages so far are the model's guess.
    pub are_modelled: bool,
}

pub struct FreePart {
    pub id: AreaId,
    pub net: NetMigration,
    pub by_sex: bool,
}

/// The parts whose total has the direction of the `whole` share its ages, and what goes beyond keeps the ages that it had.
/// Returns the size of that for each.
pub fn take_ages(ground: Ground, whole: &NetMigration, parts: &mut [FreePart]) -> Vec<f64> {
    let along = |part: &FreePart| (part.net.total() * whole.total().signum()).max(0.0);
    let all_along = parts.iter().map(along).sum::<f64>().max(whole.total().abs());
    let mut own_flows = Vec::new();
    for part in parts {
        let share = whole.scaled(ratio(along(part), all_along).unwrap_or(0.0));
        let beyond = if along(part) > 0.0 { 1.0 - share.total() / part.net.total() } else { 1.0 };
        let own = part.net.scaled(beyond);
        own_flows.push(size(&own));
        let total = NetTotal::of(&part.net, part.by_sex);
        part.net = with_total(&share.plus(&own), total, MOST_SCALING, &model_ages(ground, part.id));
    }
    own_flows
}

/// As [`take_ages`], where no other area can make up a difference: the parts add up to the `whole` at every age.
pub fn meet_ages(ground: Ground, whole: &NetMigration, parts: &mut [FreePart]) {
    const TRIFLE: f64 = 1e-6;
    let own_flows = take_ages(ground, whole, parts);
    let excess = |parts: &[FreePart]| parts.iter().fold(whole.scaled(-1.0), |sum, part| sum.plus(&part.net));
    let weights: Vec<f64> =
        parts.iter().zip(own_flows).map(|(part, own)| own + TRIFLE * (1.0 + size(&part.net))).collect();
    // First all parts mend the ages within each sex, then those that are free to do so mend the sexes.
    for in_each_sex in [true, false] {
        let excess = without_total(&excess(parts), in_each_sex);
        let weight = |part: &FreePart, weight: f64| if in_each_sex || !part.by_sex { weight } else { 0.0 };
        let sum: f64 = parts.iter().zip(&weights).map(|(part, &own)| weight(part, own)).sum();
        for (part, &own) in parts.iter_mut().zip(&weights) {
            part.net = part.net.less(&excess.scaled(ratio(weight(part, own), sum).unwrap_or(0.0)));
        }
    }
}

/// Gains and losses together.
pub fn size(net: &NetMigration) -> f64 {
    ByCohort::of(net).map(f64::abs).total()
}
