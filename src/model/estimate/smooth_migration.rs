//! Shrinking an area's net migration toward its parent's rates, alike for either step.

use super::area_base::AreaBase;
use crate::model::area::{Area, AreaId, PerArea};
use crate::model::grid::{AgeGrid, BySexAge, Sex};
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::numeric::ratio;
use crate::parallel;

/// People in a five-year cohort at which its own net migration gets half the weight.
const PEOPLE_FOR_HALF: f64 = 100.0;
/// A cohort's net moves in five years have about this variance by chance, for each of its people.
const CHANCE_VARIANCE: f64 = 0.3;
/// A difference of more standard deviations is not chance, and is mostly kept: that of a small student town, say.
const BEYOND_CHANCE: f64 = 3.0;

struct Shrunk {
    net: NetMigration,
    /// How little is known of each cohort, in people.
    doubt: ByCohort,
}

/// Of the parts and then the partial children. The parts still add up to the parent.
pub fn of_children(area: &Area, parent: &AreaBase, bases: &PerArea<AreaBase>) -> Vec<NetMigration> {
    let grid = parent.population.grid();
    let parents_people = parent.exposure.merged(grid);
    let children: Vec<AreaId> = area.parts.iter().chain(&area.partial_children).copied().collect();
    let all: Vec<Shrunk> = parallel::map(&children, |&id| shrunk(&bases[id], parent, &parents_people));
    let mut lacking = parent.smoothed.migration.clone();
    let mut doubt = ByCohort::zeros(grid);
    for part in &all[..area.parts.len()] {
        lacking = lacking.less(&part.net);
        doubt.add_scaled(&part.doubt, 1.0);
    }
    parallel::map(&all, |child| child.net.plus(&child.doubt.over(&doubt).applied_to(&lacking)))
}

fn shrunk(own: &AreaBase, parent: &AreaBase, parents_people: &BySexAge) -> Shrunk {
    /// Keeps an empty cohort in the sharing.
    const TRACE: f64 = 1e-9;
    let people = own.exposure.merged(own.population.grid());
    let prior = parent.smoothed.migration.at_same_rates(parents_people, &people);
    let difference = own.observed.migration.less(&prior);
    let weights = weights(&ByCohort::of(&difference), &people);
    let doubt =
        |sex, cohort| (1.0 - weights.get(sex, cohort)) * NetMigration::cohort_size(&people, sex, cohort) + TRACE;
    Shrunk { net: prior.plus(&weights.applied_to(&difference)), doubt: ByCohort::from_fn(people.grid(), doubt) }
}

/// Worked out for five-year cohorts. A single age belongs half to each of the two that pass through it.
fn weights(difference: &ByCohort, people: &BySexAge) -> ByCohort {
    let grid = people.grid();
    if grid.width() == 5 {
        return ByCohort::from_fn(grid, |sex, cohort| {
            weight(difference.get(sex, cohort), NetMigration::cohort_size(people, sex, cohort))
        });
    }
    let wide = AgeGrid::full(5);
    let group_of = |cohort: usize| wide.group_of(grid.lower_bound(cohort.min(grid.groups() - 1)));
    let mut by_age = BySexAge::zeros(wide);
    for sex in Sex::BOTH {
        for cohort in 0..=grid.groups() {
            by_age[sex][group_of(cohort)] += 5.0 * difference.get(sex, cohort);
        }
    }
    let in_fives = weights(&ByCohort::of(&NetMigration::from_ages(&by_age)), &people.merged(wide));
    ByCohort::from_fn(grid, |sex, cohort| {
        (in_fives.get(sex, group_of(cohort)) + in_fives.get(sex, group_of(cohort) + 1)) / 2.0
    })
}

fn weight(difference: f64, people: f64) -> f64 {
    let by_chance = BEYOND_CHANCE.powi(2) * CHANCE_VARIANCE * people.max(1.0);
    (people / (people + PEOPLE_FOR_HALF)).max(1.0 - ratio(by_chance, difference * difference).unwrap_or(1.0))
}
