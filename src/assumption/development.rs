//! Known developments: people who move into new housing.

use super::Ground;
use crate::area::{AreaId, PerArea};
use crate::grid::{AgeGrid, AgeRange, BySexAge, Period};
use crate::migration::{ByCohort, NetMigration};

const fn aged(from: u16, to: u16, weight: f64) -> (AgeRange, f64) {
    (AgeRange::new(from, to), weight)
}

/// Rough model profiles in percent, for want of a local one. The first is the default.
pub const PROFILES: [(&str, &[(AgeRange, f64)]); 4] = [
    (
        "families",
        &[
            aged(0, 5, 13.0),
            aged(5, 15, 14.0),
            aged(15, 25, 7.0),
            aged(25, 40, 42.0),
            aged(40, 55, 16.0),
            aged(55, 75, 8.0),
        ],
    ),
    ("flats", &[aged(0, 5, 7.0), aged(5, 20, 7.0), aged(20, 35, 50.0), aged(35, 50, 21.0), aged(50, 80, 15.0)]),
    ("students", &[aged(18, 25, 90.0), aged(25, 30, 10.0)]),
    ("seniors", &[aged(65, 75, 30.0), aged(75, 85, 45.0), aged(85, 95, 25.0)]),
];

#[derive(Debug, Clone)]
pub struct Development {
    pub area: AreaId,
    /// The people come evenly over these.
    pub years: Period,
    pub people: f64,
    /// Weights by age at the move, alike for both sexes.
    pub profile: Vec<(AgeRange, f64)>,
    /// From the rest of the parent, or else from outside the project.
    pub from_parent: bool,
}

impl Development {
    pub fn add_to(
        &self,
        migrants: &mut PerArea<Option<NetMigration>>,
        ground: Ground,
        period: Period,
        people: &PerArea<Option<BySexAge>>,
    ) {
        let (areas, count) =
            (ground.areas(), self.people * f64::from(self.years.shared_years(period)) / self.years.length());
        if count == 0.0 {
            return;
        }
        let arrivals = self.arrivals(ground.base.grid, count);
        let mut share_among = |whole: AreaId, without: Option<AreaId>, sign: f64| {
            let leaves: Vec<AreaId> = areas
                .leaves_in(whole)
                .into_iter()
                .filter(|&leaf| areas.lineage(leaf).all(|id| Some(id) != without))
                .collect();
            // A trace keeps an empty area in the sharing.
            let size = |leaf: AreaId| {
                ByCohort::from_fn(ground.base.grid, |sex, cohort| {
                    1e-9 + people[leaf].as_ref().map_or(0.0, |people| NetMigration::cohort_size(people, sex, cohort))
                })
            };
            let mut sum = ByCohort::zeros(ground.base.grid);
            leaves.iter().for_each(|&leaf| sum.add_scaled(&size(leaf), 1.0));
            for leaf in leaves {
                let share = size(leaf).over(&sum);
                let own = NetMigration::by_cohort(ground.base.grid, |sex, cohort| {
                    arrivals.of_cohort(sex, cohort).scaled(sign * share.get(sex, cohort))
                });
                // Areas above that are projected on their own, for a constraint, gain and lose them too.
                for id in areas.counted_in(leaf) {
                    migrants[id] = migrants[id].as_ref().map(|migrants| migrants.plus(&own));
                }
            }
        };
        share_among(self.area, None, 1.0);
        let city = areas.lineage(self.area).find(|&id| areas[id].partial);
        match (city.and_then(|city| areas[city].parent), self.from_parent) {
            // Newcomers to a city are newcomers to its district, unless they come from the rest of it.
            (Some(district), false) => share_among(district, None, 1.0),
            (None, true) => areas
                .ancestors(self.area)
                .find(|&id| areas[id].parts.len() > 1)
                .into_iter()
                .for_each(|parent| share_among(parent, Some(self.area), -1.0)),
            _ => {}
        }
    }

    fn arrivals(&self, grid: AgeGrid, count: f64) -> NetMigration {
        let mut by_age = BySexAge::zeros(grid);
        for &(ages, weight) in &self.profile {
            let years = ages.from..if ages.is_open() { ages.from + 20 } else { ages.to };
            for (age, sex) in years.clone().flat_map(|age| crate::grid::Sex::BOTH.map(|sex| (age, sex))) {
                by_age[sex][grid.group_of(age)] += weight / years.len() as f64;
            }
        }
        NetMigration::from_ages(&by_age.scaled(count / by_age.total()))
    }
}
