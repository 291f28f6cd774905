//! Base death rates.

use std::ops::RangeInclusive;

use super::checks::check_areas;
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::published_table::{PublishedRates, check_life_table, rates_of_life_table};
use super::vital::{Method, Own, Schedule, Vital};
use super::window::{InWindow, Yearly, years_covered};
use super::{exposure, vital};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Breakdown, Flow, Observation, Observations, TableKind};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySex, BySexAge, Sex};
use crate::model::mortality::LifeTable;
use crate::model::mortality::kannisto::Kannisto;
use crate::model::numeric::{mean, ratio, solve};

/// The mean ages at death that a published life expectancy may imply.
const MATCHABLE_AGES: RangeInclusive<f64> = 15.0..=100.0;
/// Of the logarithm of a donor's rates, in the search for a life expectancy.
const MOST_RISE: f64 = 8.0;
const MOST_FALL: f64 = 12.0;

struct Mortality<'a> {
    inputs: &'a EstimateInputs<'a>,
    exposure: PerArea<Vec<BySexAge>>,
    total_exposure: PerArea<BySexAge>,
}

pub fn estimate(inputs: &EstimateInputs, findings: &mut Vec<Finding>) -> Result<PerArea<Vital>> {
    let EstimateInputs { areas, tables, timeline, standard, .. } = inputs;
    // Age 0 is taken as a fifth of its group; an error there moves deaths within the group, not out of it.
    let widths = BySexAge::from_fn(standard.grid(), |_, group| standard.grid().range(group).width().into());
    let exposure =
        PerArea::in_parallel(areas, |id| inputs.exposure[id].iter().map(|year| year.split_like(&widths)).collect());
    let method = Mortality { inputs, total_exposure: exposure::totals(areas, &exposure), exposure };
    check_areas(areas, findings, |id, findings| {
        vital::check(&method, id, &areas[id], findings)?;
        let in_window = |kind| method.in_window(&tables[kind], id);
        in_window(TableKind::LifeTable).observations().try_for_each(|table| check_life_table(table, &areas[id]))?;
        in_window(TableKind::LifeExpectancy)
            .observations()
            .try_for_each(|it| check_expectancy(&it.breakdown, standard.grid()))
    })?;
    let vitals = vital::estimate(&method, areas, timeline.window, findings);
    method.exposure.drop_in_parallel();
    Ok(vitals)
}

fn check_expectancy(breakdown: &Breakdown, grid: AgeGrid) -> Result<()> {
    let youngest = breakdown.cells.iter().min_by_key(|cell| cell.ages.from);
    match youngest.map(|cell| (cell.ages.from, cell.value)) {
        Some((age, years))
            if grid.lower_bound(grid.group_of(age)) != age || !MATCHABLE_AGES.contains(&(f64::from(age) + years)) =>
        {
            let message = format!("a life expectancy of {years} years at age {age} cannot be matched");
            Err(breakdown.location.error(message).with_help("give the life expectancy at birth, in years."))
        }
        _ => Ok(()),
    }
}

impl Mortality<'_> {
    fn in_window<'t>(&self, table: &'t Observations, id: AreaId) -> InWindow<'t> {
        InWindow::new(table.of(id), Flow::Net, self.inputs.timeline)
    }

    fn by_life_table(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let tables = self.in_window(&self.inputs.tables[TableKind::LifeTable], id).yearly(|_| true);
        let PublishedRates { mut rates, open_ages } = rates_of_life_table(&tables, &donor.rates)?;
        let mut evidence = Evidence::new(Basis::LifeTable, years_covered(&tables));
        for sex in Sex::BOTH {
            match open_ages[sex] {
                Some(open_age) => self.extend(&mut rates, sex, open_age, None, donor, &mut evidence),
                None => evidence.borrow(Loan::Level, donor.level_from),
            }
        }
        Some(Own { rates, evidence })
    }

    fn by_deaths(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let observations = self.counts(id).yearly(Breakdown::has_ages);
        let observed = self.observed_rates(id, &observations, &donor.rates)?;
        let mut evidence = observed.evidence(&observations, self.standard(), donor.pattern_from);
        let open_ages = observations.iter().flatten().map(|observation| observation.breakdown.open_age());
        let open_age = open_ages.chain([self.inputs.exposure_open_age(id)]).min()? / 5 * 5;
        let mut rates = observed.rates;
        if evidence.basis == Basis::ByAge && open_age >= AgeGrid::LOWEST_OPEN_AGE {
            let first = rates.grid().group_of(open_age);
            for sex in Sex::BOTH {
                let exposure = &observed.exposure[sex][first..];
                let deaths = rates[sex][first..].iter().zip(exposure).map(|(rate, exposure)| rate * exposure).sum();
                if let Some(open_rate) = ratio(deaths, exposure.iter().sum()) {
                    self.extend(&mut rates, sex, open_age, Some(open_rate), donor, &mut evidence);
                }
            }
        } else if evidence.basis == Basis::ByAge {
            evidence.borrow(Loan::OldAges, donor.pattern_from);
        }
        Some(Own { rates, evidence })
    }

    /// Fills the ages from `open_age` on with the area's own Kannisto curve, or else its donor's.
    fn extend(
        &self,
        rates: &mut BySexAge,
        sex: Sex,
        open_age: u16,
        open_rate: Option<f64>,
        donor: &Schedule,
        evidence: &mut Evidence,
    ) {
        let grid = rates.grid();
        if open_age >= grid.open_age() {
            return;
        }
        let fit = |rates: &BySexAge, from: Donor| Kannisto::fit(&rates[sex], grid, open_age).map(|curve| (curve, from));
        let fitted = fit(rates, Donor::Kannisto).or_else(|| fit(&donor.rates, donor.pattern_from));
        let Some((curve, from)) = fitted.or_else(|| fit(self.standard(), Donor::Standard)) else { return };
        let curve = open_rate.map_or(curve, |rate| curve.matched(grid, open_age, rate));
        for group in grid.group_of(open_age)..grid.groups() {
            rates[sex][group] = if open_rate == Some(0.0) { 0.0 } else { curve.rate(grid.range(group).middle()) };
        }
        evidence.borrow(Loan::OldAges, from);
    }
}

impl Method for Mortality<'_> {
    const EVENTS: TableKind = TableKind::Deaths;

    fn counts(&self, id: AreaId) -> InWindow<'_> {
        self.in_window(&self.inputs.tables[TableKind::Deaths], id)
    }

    fn exposure(&self, id: AreaId) -> &[BySexAge] {
        &self.exposure[id]
    }

    fn total_exposure(&self, id: AreaId) -> &BySexAge {
        &self.total_exposure[id]
    }

    fn standard(&self) -> &BySexAge {
        self.inputs.standard
    }

    fn by_age(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        self.by_life_table(id, donor).or_else(|| self.by_deaths(id, donor))
    }

    /// The donor's rates, times the factor that gives the published life expectancy.
    fn indirect(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let observations = self.in_window(&self.inputs.tables[TableKind::LifeExpectancy], id).yearly(|_| true);
        observations.iter().flatten().next()?;
        let has_pattern = Sex::BOTH.iter().all(|&sex| donor.rates.total_of(sex) > 0.0);
        let (pattern, from) =
            if has_pattern { (&donor.rates, donor.pattern_from) } else { (self.standard(), Donor::Standard) };
        let mut evidence =
            Evidence::new(Basis::LifeExpectancy, years_covered(&observations)).borrowing(Loan::AgePattern, from);
        let mut factor_for = |sex: Sex| {
            let own = published_expectancy(&observations, Some(sex)).map(|target| (target, vec![sex]));
            let Some((YearsLeftAt { age, years }, sexes)) =
                own.or_else(|| Some((published_expectancy(&observations, None)?, Sex::BOTH.into())))
            else {
                evidence.borrow(Loan::Level, donor.level_from);
                return 1.0;
            };
            let expectancy = |relief: f64| {
                let table = LifeTable::from_observed_rates(&pattern.scaled((-relief).exp()));
                mean(sexes.iter().map(|&sex| table.expectancy(sex, age).unwrap_or(0.0))).unwrap_or(0.0)
            };
            (-solve(-MOST_RISE, MOST_FALL, years, expectancy)).exp()
        };
        let factors = BySex::from_fn(&mut factor_for);
        let rates = BySexAge::from_fn(pattern.grid(), |sex, group| pattern[sex][group] * factors[sex]);
        Some(Own { rates, evidence })
    }
}

struct YearsLeftAt {
    age: u16,
    years: f64,
}

/// The youngest age that has a figure, and its mean over the years.
fn published_expectancy(observations: &Yearly<&Observation>, sex: Option<Sex>) -> Option<YearsLeftAt> {
    let cells =
        || observations.iter().flatten().flat_map(|it| it.breakdown.cells.iter()).filter(|cell| cell.sex == sex);
    let age = cells().map(|cell| cell.ages.from).min()?;
    Some(YearsLeftAt { age, years: mean(cells().filter(|cell| cell.ages.from == age).map(|cell| cell.value))? })
}
