//! People outside households: in halls of residence, prisons, barracks and homes.

use super::stock;
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::area_base::AreaBase;
use crate::model::estimate::spread::spread;
use crate::model::evidence::Inputs;
use crate::model::finding::{Assumed, Finding};
use crate::model::grid::{AgeRange, BySexAge};
use crate::model::migration::{ADULTS, Movers, NetMigration};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::ratio;

/// From this age on, places in homes follow the number of the old. Below it, they stay as they are.
const AGE_OF_CARE: u16 = 75;

#[derive(Debug, Clone)]
pub struct Institutions {
    /// Of the leaves that have any.
    residents: PerArea<Option<Residents>>,
    pub are_held: bool,
}

#[derive(Debug, Clone)]
struct Residents {
    counts: BySexAge,
    shares: BySexAge,
}

impl Institutions {
    pub fn new(inputs: Inputs, bases: &PerArea<AreaBase>, findings: &mut Vec<Finding>) -> Result<Option<Self>> {
        let Some(table) = &inputs.planning.institutions else { return Ok(None) };
        let areas = inputs.areas;
        let are_held = inputs.planning.holds_institutions;
        let rows = |id: AreaId| stock::latest(table, id, inputs.timeline.base_year).map(|it| &it.breakdown);
        let counts = PerArea::new(areas, |id| rows(id).map(|rows| rows.total()));
        // At the rates of the nearest area whose rows have ages.
        let by_age = |id: AreaId| {
            let (owner, rows) =
                areas.lineage(id).find_map(|id| Some((id, rows(id).filter(|rows| rows.has_ages())?)))?;
            let all = &bases[owner].population;
            let counts = spread(rows, &[all, &all.map(|_| 1.0)]);
            let share = bases[id].population.zip_with(all, |own, all| ratio(own, all).unwrap_or(1.0));
            Some(counts.times(&share))
        };
        // A prison in one district says nothing of the next, nor of a city.
        let weight =
            |id: AreaId| by_age(id).as_ref().unwrap_or(&bases[id].population).total() * f64::from(areas.is_counted(id));
        let totals = stock::in_leaves(areas, table.kind, &counts, weight, findings);
        let mut residents: PerArea<Option<Residents>> = PerArea::new(areas, |_| None);
        let (mut without_ages, mut capped) = (Vec::new(), Vec::new());
        for leaf in areas.leaves() {
            let Some(total) = totals[leaf].filter(|&total| total > 0.0) else { continue };
            let people = &bases[leaf].population;
            let grid = people.grid();
            let adults = BySexAge::from_fn(grid, |sex, group| people[sex][group] * ADULTS.share_of(grid.range(group)));
            let pattern = match (by_age(leaf), areas.lineage(leaf).find_map(rows)) {
                (Some(counts), _) => counts,
                (None, Some(rows)) if are_held => {
                    let message = format!("the people in institutions in {} have no ages to be held at", areas[leaf]);
                    return Err(rows
                        .location
                        .error(message)
                        .with_help("give them by age, or remove `hold_institutions`."));
                }
                (None, rows) => {
                    without_ages.push(leaf);
                    rows.map_or_else(|| adults.clone(), |rows| spread(rows, &[&adults, &people.map(|_| 1.0)]))
                }
            };
            let counts = pattern.scaled(ratio(total, pattern.total()).unwrap_or(0.0)).zip_with(people, f64::min);
            if counts.total() < total - 0.5 {
                capped.push(leaf);
            }
            let shares = counts.zip_with(people, |count, people| ratio(count, people).unwrap_or(0.0));
            residents[leaf] = Some(Residents { counts, shares });
        }
        // Those of a city are in its district too, if nothing is said of that.
        for district in areas.ids().filter(|&id| areas.leaves_in(id).iter().all(|&leaf| totals[leaf].is_none())) {
            let in_cities = areas[district].partial_children.iter().flat_map(|&city| areas.leaves_in(city));
            let all = &bases[district].population;
            let counts =
                BySexAge::sum(all.grid(), in_cities.filter_map(|leaf| Some(&residents[leaf].as_ref()?.counts)));
            let shares = counts.zip_with(all, |count, people| ratio(count, people).unwrap_or(0.0).min(1.0));
            for leaf in areas.leaves_in(district).into_iter().filter(|_| counts.total() > 0.0) {
                residents[leaf] =
                    Some(Residents { counts: shares.times(&bases[leaf].population), shares: shares.clone() });
            }
        }
        findings.extend(Finding::assumed(Assumed::InstitutionsWithoutAges, areas, without_ages));
        findings.extend(Finding::assumed(Assumed::InstitutionsCapped, areas, capped));
        Ok(Some(Self { residents, are_held }))
    }

    /// Those of a leaf's `people` who live in households.
    pub fn in_households(&self, id: AreaId, people: &BySexAge) -> BySexAge {
        let Some(Residents { counts, shares }) = &self.residents[id] else { return people.clone() };
        BySexAge::from_fn(people.grid(), |sex, group| {
            let follows_the_old = !self.are_held && people.grid().lower_bound(group) >= AGE_OF_CARE;
            let outside = if follows_the_old { shares[sex][group] * people[sex][group] } else { counts[sex][group] };
            (people[sex][group] - outside).max(0.0)
        })
    }

    /// Whether a leaf's `people` are too few, at some ages, for its institutions to stay full.
    pub fn outnumber(&self, id: AreaId, people: &BySexAge) -> bool {
        let Some(Residents { counts, .. }) = self.residents[id].as_ref().filter(|_| !self.are_held) else {
            return false;
        };
        let lacking = counts.zip_with(people, |count, people| (count - people).max(0.0));
        lacking.total_aged(AgeRange::new(0, AGE_OF_CARE)) >= 1.0
    }

    /// None unless the leaf has any that are held.
    pub fn held(&self, id: AreaId) -> Option<&BySexAge> {
        Some(&self.residents[id].as_ref().filter(|_| self.are_held)?.counts)
    }

    /// The moves in a step that leave a leaf's institutions as they were. None unless it has any that are held.
    pub fn turnover(&self, id: AreaId, survival: &SurvivalRatios) -> Option<NetMigration> {
        Some(Self::turnover_of(self.held(id)?, survival))
    }

    pub fn turnover_of(counts: &BySexAge, survival: &SurvivalRatios) -> NetMigration {
        let open = counts.grid().groups() - 1;
        NetMigration::by_cohort(counts.grid(), |sex, cohort| {
            let survivors = |cohort: usize| {
                cohort.checked_sub(1).map_or(0.0, |group| counts[sex][group]) * survival.of_cohort(sex, cohort)
            };
            let places = match cohort {
                _ if cohort < open => counts[sex][cohort],
                _ if cohort == open => counts[sex][open] - survivors(open + 1),
                _ => return Movers::default(),
            };
            // Late movers have a third of the step to survive.
            let late = ratio(places - survivors(cohort), survival.of_cohort(sex, cohort).cbrt()).unwrap_or(0.0);
            Movers { early: 0.0, late }
        })
    }
}
