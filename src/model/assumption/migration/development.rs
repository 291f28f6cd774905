//! The people of a known development, on top of any model's migrants.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::grid::{AgeGrid, BySexAge, Period, Sex};
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::scenario::{AgeWeight, Development, Origin};

/// An open age group of a profile is taken to be this many years wide.
const OPEN_GROUP_YEARS: u16 = 20;
/// Keeps an empty area in the sharing.
const TRACE: f64 = 1e-9;

/// `people` are those at the start of `period`.
pub fn add_development(
    development: &Development,
    ground: Ground,
    period: Period,
    people: &PerArea<Option<BySexAge>>,
    migrants: &mut PerArea<Option<NetMigration>>,
) {
    let Development { area, years, origin, .. } = *development;
    let count = development.people * f64::from(years.shared_years(period)) / years.length();
    if count == 0.0 {
        return;
    }
    let areas = ground.areas();
    let arrivals = by_profile(&development.profile, ground.base.grid, count);
    share_among(&areas.leaves_in(area), &arrivals, areas, people, migrants);

    let around_city = areas.lineage(area).find(|&id| areas[id].partial).and_then(|city| areas[city].parent);
    match (around_city, origin) {
        // Newcomers to a city are newcomers to its district, unless they come from the rest of it.
        (Some(district), Origin::OutsideProject) => {
            share_among(&areas.leaves_in(district), &arrivals, areas, people, migrants)
        }
        (None, Origin::RestOfParent) => {
            let Some(parent) = areas.ancestors(area).find(|&id| areas[id].parts.len() > 1) else { return };
            let mut others = areas.leaves_in(parent);
            others.retain(|&leaf| areas.lineage(leaf).all(|id| id != area));
            share_among(&others, &arrivals.scaled(-1.0), areas, people, migrants);
        }
        _ => {}
    }
}

fn by_profile(profile: &[AgeWeight], grid: AgeGrid, count: f64) -> NetMigration {
    let mut by_age = BySexAge::zeros(grid);
    for &AgeWeight { ages, weight } in profile {
        let years = ages.from..if ages.is_open() { ages.from + OPEN_GROUP_YEARS } else { ages.to };
        for age in years.clone() {
            for sex in Sex::BOTH {
                by_age[sex][grid.group_of(age)] += weight / years.len() as f64;
            }
        }
    }
    NetMigration::from_ages(&by_age.scaled(count / by_age.total()))
}

/// By the size of each cohort.
fn share_among(
    leaves: &[AreaId],
    movers: &NetMigration,
    areas: &Hierarchy,
    people: &PerArea<Option<BySexAge>>,
    migrants: &mut PerArea<Option<NetMigration>>,
) {
    let grid = movers.grid();
    let size = |leaf: AreaId| {
        ByCohort::from_fn(grid, |sex, cohort| {
            TRACE + people[leaf].as_ref().map_or(0.0, |people| NetMigration::cohort_size(people, sex, cohort))
        })
    };
    let mut sum = ByCohort::zeros(grid);
    for &leaf in leaves {
        sum.add_scaled(&size(leaf), 1.0);
    }
    for &leaf in leaves {
        let share = size(leaf).over(&sum);
        let own =
            NetMigration::by_cohort(grid, |sex, cohort| movers.of_cohort(sex, cohort).scaled(share.get(sex, cohort)));
        // Areas above that are projected on their own, for a constraint, gain and lose them too.
        for id in areas.counted_in(leaf) {
            migrants[id] = migrants[id].as_ref().map(|migrants| migrants.plus(&own));
        }
    }
}
