//! From people to the users of places: households for dwellings, and the labour force for jobs.

use super::institutions::Institutions;
use super::{schedules, stock};
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::age_rates::AgeRates;
use crate::model::estimate::area_base::AreaBase;
use crate::model::estimate::spread::spread;
use crate::model::evidence::{Inputs, Observations};
use crate::model::finding::{Assumed, Finding};
use crate::model::grid::{AgeGrid, BySexAge, Year};
use crate::model::numeric::ratio;

/// Households in each dwelling. A few share one.
const OVERFULL: f64 = 1.02;

/// All figures by area are of the leaves.
#[derive(Debug, Clone)]
pub struct Usage {
    given: AgeRates,
    /// Where a table of households has their heads' ages.
    counted: PerArea<Option<BySexAge>>,
    standard: BySexAge,
    institutions: Option<Institutions>,
    /// On the rates, so that they give the count at the base.
    scale: PerArea<Option<f64>>,
    /// Dwellings or jobs at the base.
    pub places: PerArea<Option<f64>>,
    pub users_per_place: PerArea<Option<f64>>,
    /// Whether the number of users rests on more than that of places.
    pub is_measured: PerArea<bool>,
}

impl Usage {
    fn unscaled(
        inputs: Inputs,
        bases: &PerArea<AreaBase>,
        rates: Option<&Observations>,
        standard: fn(AgeGrid) -> BySexAge,
    ) -> Self {
        let areas = inputs.areas;
        let grid = bases.values().next().map_or(AgeGrid::full(inputs.timeline.step), |base| base.population.grid());
        let given = AgeRates::new(rates, areas, bases);
        Self {
            is_measured: PerArea::new(areas, |id| given.of(areas, id).is_some()),
            given,
            counted: PerArea::new(areas, |_| None),
            standard: standard(grid),
            institutions: None,
            scale: PerArea::new(areas, |_| None),
            places: PerArea::new(areas, |_| None),
            users_per_place: PerArea::new(areas, |_| None),
        }
    }

    pub fn of_dwellings(
        inputs: Inputs,
        bases: &PerArea<AreaBase>,
        institutions: Option<Institutions>,
        findings: &mut Vec<Finding>,
    ) -> Result<Self> {
        let (areas, tables) = (inputs.areas, inputs.planning);
        let mut usage =
            Self { institutions, ..Self::unscaled(inputs, bases, tables.headship.as_ref(), schedules::headship) };
        if let Some(table) = &tables.households {
            usage.counted = PerArea::new(areas, |id| usage.counted_headship(inputs, bases, table, id));
        }
        let has_rates = |id: AreaId| usage.is_measured[id] || areas.lineage(id).any(|id| usage.counted[id].is_some());
        findings.extend(Finding::assumed(
            Assumed::StandardHeadship,
            areas,
            areas.leaves().filter(|&id| !has_rates(id)),
        ));

        let by_rates = usage.at_base(inputs, bases);
        // Where one of the two is known only for an area above, the other says best how to share it.
        let dwellings = in_leaves(inputs, bases, tables.dwellings.as_ref(), &by_rates, &mut Vec::new());
        let weights = PerArea::new(areas, |id| dwellings[id].unwrap_or(by_rates[id]));
        let households = in_leaves(inputs, bases, tables.households.as_ref(), &weights, findings);
        let weights = PerArea::new(areas, |id| households[id].unwrap_or(by_rates[id]));
        usage.places = in_leaves(inputs, bases, tables.dwellings.as_ref(), &weights, findings);
        check_housed(inputs, tables.dwellings.as_ref(), &usage.places, &by_rates)?;
        check_housed(inputs, tables.households.as_ref(), &households, &by_rates)?;
        let wanted = |id: AreaId| households[id].or(usage.places[id].filter(|_| !usage.is_measured[id]));
        usage.scale = stock::quotients(areas, |id| Some([wanted(id)?, by_rates[id]]));
        usage.is_measured = PerArea::new(areas, |id| usage.is_measured[id] || households[id].is_some());
        let unknown_vacancy = areas.leaves().filter(|&id| !usage.is_measured[id] || usage.places[id].is_none());
        findings.extend(Finding::assumed(Assumed::NoVacancy, areas, unknown_vacancy));
        let usage = usage.with_users_per_place(inputs, bases);
        let overfull =
            areas.leaves().filter(|&id| usage.users_per_place[id].is_some_and(|households| households > OVERFULL));
        findings.extend(Finding::assumed(Assumed::MoreHouseholdsThanDwellings, areas, overfull));
        Ok(usage)
    }

    pub fn of_jobs(inputs: Inputs, bases: &PerArea<AreaBase>, findings: &mut Vec<Finding>) -> Self {
        let areas = inputs.areas;
        let mut usage = Self::unscaled(inputs, bases, inputs.planning.activity.as_ref(), schedules::activity);
        findings.extend(Finding::assumed(
            Assumed::StandardActivity,
            areas,
            areas.leaves().filter(|&id| !usage.is_measured[id]),
        ));
        usage.places = in_leaves(inputs, bases, inputs.planning.jobs.as_ref(), &usage.at_base(inputs, bases), findings);
        usage.with_users_per_place(inputs, bases)
    }

    /// Of a leaf's `people`, those whom the rates apply to.
    pub fn in_households(&self, id: AreaId, people: &BySexAge) -> BySexAge {
        self.institutions.as_ref().map_or_else(|| people.clone(), |institutions| institutions.in_households(id, people))
    }

    /// The households, or the labour force, among a leaf's `people`.
    pub fn users(&self, areas: &Hierarchy, id: AreaId, people: &BySexAge, date: Year) -> f64 {
        let given = self.given.of(areas, id).map(|rates| rates.in_year(date.into()));
        let rates = given.as_ref().or_else(|| areas.lineage(id).find_map(|id| self.counted[id].as_ref()));
        self.scale[id].unwrap_or(1.0) * rates.unwrap_or(&self.standard).dot(&self.in_households(id, people))
    }

    fn at_base(&self, inputs: Inputs, bases: &PerArea<AreaBase>) -> PerArea<f64> {
        PerArea::new(inputs.areas, |id| self.users(inputs.areas, id, &bases[id].population, inputs.timeline.base_year))
    }

    fn with_users_per_place(self, inputs: Inputs, bases: &PerArea<AreaBase>) -> Self {
        let users = self.at_base(inputs, bases);
        let quotients = stock::quotients(inputs.areas, |id| Some([users[id], self.places[id]?]));
        // Where all work elsewhere, no number of them fills a job.
        let has_no_places = |id: AreaId| self.places[id] == Some(0.0) && users[id] > 0.0;
        Self {
            users_per_place: PerArea::new(inputs.areas, |id| {
                if has_no_places(id) { Some(f64::INFINITY) } else { quotients[id] }
            }),
            ..self
        }
    }

    /// Ages at which nobody lives keep the standard's rate.
    fn counted_headship(
        &self,
        inputs: Inputs,
        bases: &PerArea<AreaBase>,
        table: &Observations,
        id: AreaId,
    ) -> Option<BySexAge> {
        let rows = &stock::latest(table, id, inputs.timeline.base_year).filter(|it| it.breakdown.has_ages())?.breakdown;
        let of_leaves: Vec<BySexAge> = inputs
            .areas
            .leaves_in(id)
            .into_iter()
            .map(|leaf| self.in_households(leaf, &bases[leaf].population))
            .collect();
        let people = BySexAge::sum(self.standard.grid(), &of_leaves);
        let heads = spread(rows, &[&self.standard.times(&people), &people, &self.standard]);
        Some(BySexAge::from_fn(people.grid(), |sex, group| {
            ratio(heads[sex][group], people[sex][group]).unwrap_or(self.standard[sex][group])
        }))
    }
}

/// A zero where people live is a gap in the table.
fn check_housed(
    inputs: Inputs,
    table: Option<&Observations>,
    counts: &PerArea<Option<f64>>,
    by_rates: &PerArea<f64>,
) -> Result<()> {
    let areas = inputs.areas;
    let Some((table, leaf)) = table.zip(areas.leaves().find(|&id| counts[id] == Some(0.0) && by_rates[id] > 0.0))
    else {
        return Ok(());
    };
    let row = areas.lineage(leaf).find_map(|id| stock::latest(table, id, inputs.timeline.base_year));
    let location = row.map_or(&areas[leaf].location, |row| &row.breakdown.location);
    Err(location
        .error(format!("people live in {}, but `{}` leaves it none", areas[leaf], table.kind.key()))
        .with_help("give its figure, or remove the row."))
}

fn in_leaves(
    inputs: Inputs,
    bases: &PerArea<AreaBase>,
    table: Option<&Observations>,
    weights: &PerArea<f64>,
    findings: &mut Vec<Finding>,
) -> PerArea<Option<f64>> {
    let Some(table) = table else { return PerArea::new(inputs.areas, |_| None) };
    let counts = stock::at_base(inputs, table, bases, findings);
    stock::in_leaves(inputs.areas, table.kind, &counts, |id| weights[id], findings)
}
