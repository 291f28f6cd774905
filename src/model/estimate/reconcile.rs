//! Modelled ages must not add up to flows that nobody observed.

use super::base_migration::BaseMigration;
use super::inputs::EstimateInputs;
use super::net_totals::NetTotals;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::migration::{ByCohort, NetMigration, without_total};
use crate::model::numeric::ratio;

/// A country whose total is less than this part of its areas' totals is taken as closed.
const NOISE: f64 = 0.01;

/// Brings the leaves with modelled ages in line with the nearest area above that observed its own, or with a closed country.
pub fn modelled_ages(inputs: &EstimateInputs, totals: &PerArea<NetTotals>, all: &mut PerArea<BaseMigration>) {
    let areas = inputs.areas;
    let none = NetMigration::none(inputs.stocks.grid);
    for whole in areas.ids().rev().filter(|&id| !areas[id].is_leaf()) {
        let is_observed = all[whole].has_own_ages();
        if !is_observed && !areas.is_root(whole) {
            continue;
        }
        let leaves = areas.leaves_in(whole);
        let sum = leaves.iter().fold(none.clone(), |sum, &leaf| sum.plus(&all[leaf].net));
        if !is_observed && !has_no_total(areas, whole, all) {
            continue;
        }
        let excess = sum.less(if is_observed { &all[whole].net } else { &none });
        let is_modelled =
            |&leaf: &AreaId| areas.lineage(leaf).take_while(|&id| id != whole).all(|id| !all[id].has_own_ages());
        let modelled: Vec<AreaId> = leaves.into_iter().filter(is_modelled).collect();
        let knows_sexes = modelled.iter().any(|&leaf| totals[leaf].knows_sexes());
        take_off(&without_total(&excess, knows_sexes), &modelled, all);
    }
}

pub fn has_no_total(areas: &Hierarchy, root: AreaId, all: &PerArea<BaseMigration>) -> bool {
    let totals: Vec<f64> = areas.leaves_in(root).into_iter().map(|leaf| all[leaf].net.total()).collect();
    totals.iter().sum::<f64>().abs() <= 1e-6 + NOISE * totals.iter().map(|total| total.abs()).sum::<f64>()
}

/// By the size of their flows, and no more than would give all of these other ages.
fn take_off(excess: &NetMigration, leaves: &[AreaId], all: &mut PerArea<BaseMigration>) {
    let size = |net: &NetMigration| ByCohort::of(net).map(f64::abs).total();
    let flows: f64 = leaves.iter().map(|&leaf| size(&all[leaf].net)).sum();
    let per_mover = ratio(1.0, flows.max(size(excess) / 2.0)).unwrap_or(0.0);
    for &leaf in leaves {
        all[leaf].net = all[leaf].net.less(&excess.scaled(size(&all[leaf].net) * per_mover));
    }
}
