//! Base fertility rates.

use super::checks::check_areas;
use super::inputs::EstimateInputs;
use super::provenance::{Basis, Evidence, Loan};
use super::vital;
use super::vital::{Method, Own, Schedule, Vital};
use super::window::{InWindow, years_covered};
use crate::error::Result;
use crate::model::area::{Area, AreaId, PerArea};
use crate::model::evidence::{Breakdown, Cell, CellList, Flow, Observation, TableKind};
use crate::model::fertility::{CHILDBEARING_AGES, FertilityRates, standard};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Sex};
use crate::model::mortality::LifeTable;
use crate::model::numeric::{mean, ratio};

const YOUNG_CHILDREN: AgeRange = AgeRange::new(0, 5);
/// Published rates must cover these ages.
const USUAL_MOTHERS: AgeRange = AgeRange::new(15, 45);
/// A rate for "under 15" is that of the ages from this one.
const YOUNGEST_MOTHERS: u16 = 10;

struct Fertility<'a> {
    inputs: &'a EstimateInputs<'a>,
    life_tables: &'a PerArea<LifeTable>,
    births: PerArea<Vec<Observation>>,
    standard: BySexAge,
}

pub fn estimate(
    inputs: &EstimateInputs,
    life_tables: &PerArea<LifeTable>,
    findings: &mut Vec<Finding>,
) -> Result<PerArea<Vital>> {
    let EstimateInputs { areas, tables, timeline, .. } = inputs;
    let sexes =
        |sex| tables[TableKind::Births].all().any(|it| it.breakdown.cells.iter().any(|cell| cell.sex == Some(sex)));
    if sexes(Sex::Female) && !sexes(Sex::Male) {
        findings.push(Finding::BirthsOfOneSex);
    }
    let births = PerArea::in_parallel(areas, |id| {
        tables[TableKind::Births]
            .of(id)
            .iter()
            .map(|it| Observation { breakdown: by_mothers_age(&it.breakdown), ..*it })
            .collect()
    });
    let standard = standard::rates(AgeGrid::full(timeline.step), inputs.standard_tfr).0;
    let method = Fertility { inputs, life_tables, births, standard };
    check_areas(areas, findings, |id, findings| {
        vital::check(&method, id, &areas[id], findings)?;
        method.published(id).observations().try_for_each(|it| check_fertility_rates(it, &areas[id]))
    })?;
    let vitals = vital::estimate(&method, areas, timeline.window, findings);
    method.births.drop_in_parallel();
    Ok(vitals)
}

pub fn check_fertility_rates(rates: &Observation, area: &Area) -> Result<()> {
    match rates.breakdown.gaps(Sex::Female, USUAL_MOTHERS).first().filter(|_| rates.breakdown.has_ages()) {
        Some(gap) => Err(rates
            .breakdown
            .location
            .error(format!("the fertility rates of {area} in {} lack ages {gap}", rates.period))),
        None => Ok(()),
    }
}

/// Published rates on our grid, with the same TFR. Those of the youngest and oldest mothers join the nearest group.
pub fn published_schedule(rates: &Breakdown, grid: AgeGrid) -> BySexAge {
    let mut schedule = BySexAge::zeros(grid);
    for cell in rates.cells.iter() {
        // Offices relate "under 20" to the women aged 15 to 19.
        let is_under_some_age = cell.ages.from == 0 && cell.ages.to > CHILDBEARING_AGES.from;
        let youngest = if is_under_some_age { CHILDBEARING_AGES.from } else { YOUNGEST_MOTHERS };
        for age in cell.ages.from.max(youngest)..cell.ages.from + cell.ages.width() {
            let group = grid.group_of(age.clamp(CHILDBEARING_AGES.from, CHILDBEARING_AGES.to - 1));
            schedule[Sex::Female][group] += cell.value / f64::from(grid.width());
        }
    }
    schedule
}

/// Boys and girls together, with the youngest and oldest mothers in the nearest group.
pub fn by_mothers_age(births: &Breakdown) -> Breakdown {
    let AgeRange { from: youngest, to: end } = CHILDBEARING_AGES;
    let moved = |cell: Cell| match cell.ages {
        AgeRange::ALL => Cell { sex: None, ..cell },
        AgeRange { from, to } => {
            Cell { sex: None, ages: AgeRange::new(from.clamp(youngest, end - 1), to.clamp(youngest + 1, end)), ..cell }
        }
    };
    let mut cells: Vec<Cell> = births.cells.iter().map(moved).collect();
    cells.sort_by_key(|cell| cell.ages);
    Breakdown { cells: CellList::new(&cells), sex_totals: None, ..births.clone() }
}

impl Method for Fertility<'_> {
    const EVENTS: TableKind = TableKind::Births;

    fn counts(&self, id: AreaId) -> InWindow<'_> {
        InWindow::new(&self.births[id], Flow::Net, self.inputs.timeline)
    }

    fn exposure(&self, id: AreaId) -> &[BySexAge] {
        &self.inputs.exposure[id]
    }

    fn total_exposure(&self, id: AreaId) -> &BySexAge {
        &self.inputs.total_exposure[id]
    }

    fn standard(&self) -> &BySexAge {
        &self.standard
    }

    fn by_age(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let observations = self.counts(id).yearly(Breakdown::has_ages);
        let Some(observed) = self.observed_rates(id, &observations, &donor.rates) else {
            return self.by_published_rates(id);
        };
        let evidence = observed.evidence(&observations, &self.standard, donor.pattern_from);
        Some(Own { rates: observed.rates, evidence })
    }

    fn indirect(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        self.by_published_total(id, donor).or_else(|| self.by_children(id, donor))
    }
}

impl Fertility<'_> {
    fn published(&self, id: AreaId) -> InWindow<'_> {
        InWindow::new(self.inputs.tables[TableKind::FertilityRates].of(id), Flow::Net, self.inputs.timeline)
    }

    fn by_published_rates(&self, id: AreaId) -> Option<Own> {
        let years = self.published(id).yearly(Breakdown::has_ages);
        let schedules: Vec<_> =
            years.iter().flatten().map(|it| published_schedule(&it.breakdown, self.standard.grid())).collect();
        let rates = BySexAge::sum(self.standard.grid(), &schedules).scaled(ratio(1.0, schedules.len() as f64)?);
        Some(Own { rates, evidence: Evidence::new(Basis::Rates, years_covered(&years)) })
    }

    fn by_published_total(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let years = self.published(id).yearly(|_| true);
        let total = mean(years.iter().flatten().map(|it| it.breakdown.total()))?;
        let rates = FertilityRates(donor.rates.clone())
            .at_total(total)
            .unwrap_or_else(|| standard::rates(donor.rates.grid(), total))
            .0;
        let evidence = Evidence::new(Basis::TotalFertility, years_covered(&years));
        Some(Own { rates, evidence: evidence.borrowing(Loan::AgePattern, donor.pattern_from) })
    }

    /// The rates at which the women at the window's end would have borne their children under five.
    fn by_children(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let base = self.inputs.stocks.histories[id].structure_for(self.inputs.timeline.window);
        base.structure_to?;
        let grid = base.counts.grid();
        let lived = self.life_tables[id].person_years().merged(grid);
        let survival = lived.total_aged(YOUNG_CHILDREN) / (2.0 * f64::from(YOUNG_CHILDREN.width()));
        let births = ratio(base.counts.total_aged(YOUNG_CHILDREN), survival)?;
        // The women who were in a group during those years are now in it or up to five years older.
        let groups_back = grid.group_of(YOUNG_CHILDREN.to);
        let exposure = BySexAge::from_fn(grid, |sex, group| {
            let then = |back: usize| {
                let now = (group + back).min(grid.groups() - 1);
                base.counts[sex][now] * ratio(lived[sex][group], lived[sex][now]).unwrap_or(1.0)
            };
            (0..groups_back).map(|back| f64::from(grid.width()) * (then(back) + then(back + 1)) / 2.0).sum()
        });
        let level = ratio(births, donor.rates.dot(&exposure))?;
        // Children without women to match say nothing about fertility.
        (self.standard.dot(&base.counts) > 0.0).then(|| Own {
            rates: donor.rates.scaled(level),
            evidence: Evidence::new(Basis::ChildrenPerWoman, [base.year])
                .borrowing(Loan::AgePattern, donor.pattern_from),
        })
    }
}
