//! Taking the comings and goings of institutions out of the base migration, where a projection adds them itself.

use super::area_base::AreaBase;
use super::planning::Institutions;
use super::smooth;
use crate::model::area::PerArea;
use crate::model::evidence::Inputs;
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::numeric::ratio;

pub fn take_out_turnover(inputs: Inputs, institutions: &Institutions, bases: &mut PerArea<AreaBase>) {
    let areas = inputs.areas;
    let mut replacements = PerArea::new(areas, |_| 0.0);
    for leaf in areas.leaves() {
        let base = &bases[leaf];
        let grid = base.population.grid();
        let Some(turnover) = institutions.turnover(leaf, &base.observed.mortality.survival(grid)) else { continue };
        // Modelled ages know nothing of the institutions, but their total does.
        let observed = match (base.has_own_migrant_ages, base.migration_observed_in) {
            (true, _) => turnover.clone(),
            (false, Some(_)) => ByCohort::propensity(grid)
                .times(&ByCohort::sizes(&base.population))
                .at_total(turnover.total())
                .migrants(),
            (false, None) => NetMigration::none(grid),
        };
        for id in areas.counted_in(leaf) {
            bases[id].observed.migration = bases[id].observed.migration.less(&observed);
            bases[id].smoothed.migration = bases[id].observed.migration.clone();
            replacements[id] += turnover.total() / f64::from(inputs.timeline.step);
        }
    }
    smooth::all(areas, bases, inputs.timeline.window.length());
    // Whoever dies there is replaced, so those deaths are no loss that other migrants have to make up for.
    for id in areas.ids() {
        bases[id].natural_growth += ratio(replacements[id], bases[id].exposure.total()).unwrap_or(0.0);
    }
}
