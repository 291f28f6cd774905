//! Base fertility rates.

use super::Inputs;
use super::evidence::{Basis, Evidence, Loan};
use super::vital::{self, Method, Own, Schedule, Vital};
use super::window::{InWindow, check_omitted_ages};
use crate::area::{AreaId, PerArea};
use crate::error::Result;
use crate::fertility::{CHILDBEARING_AGES, standard};
use crate::grid::{AgeGrid, AgeRange, BySexAge, Sex};
use crate::input::{Breakdown, Cell, Flow, Observation, TableKind};
use crate::mortality::LifeTable;
use crate::numeric::ratio;
use crate::warning::Warning;

const YOUNG_CHILDREN: AgeRange = AgeRange::new(0, 5);

struct Fertility<'a> {
    inputs: &'a Inputs<'a>,
    life_tables: &'a PerArea<LifeTable>,
    births: PerArea<Vec<Observation>>,
    standard: BySexAge,
}

pub fn estimate(
    inputs: &Inputs,
    life_tables: &PerArea<LifeTable>,
    warnings: &mut Vec<Warning>,
) -> Result<PerArea<Vital>> {
    let Inputs { areas, tables, timeline, .. } = inputs;
    let sexes = |sex| tables.births.all().any(|it| it.breakdown.cells.iter().any(|cell| cell.sex == Some(sex)));
    if sexes(Sex::Female) && !sexes(Sex::Male) {
        warnings.push(Warning::new(
            "births_sex",
            "`births` has the sex f but never m, so it was read as the mother's, not the child's",
        ));
    }
    let births = PerArea::new(areas, |id| tables.births.of(id).iter().map(by_mothers_age).collect());
    let standard = standard::rates(AgeGrid::full(timeline.step), standard::TOTAL).0;
    let method = Fertility { inputs, life_tables, births, standard };
    for id in areas.ids() {
        let expected = method.standard.times(&method.exposure(id)[0]);
        method.counts(id).check_periods(false)?;
        for observation in method.counts(id).observations() {
            check_omitted_ages(observation, &expected, TableKind::Births, &areas[id], warnings)?;
        }
    }
    Ok(vital::estimate(&method, areas, timeline.window, warnings))
}

/// Boys and girls together, with the youngest and oldest mothers in the nearest group.
fn by_mothers_age(observation: &Observation) -> Observation {
    let AgeRange { from: youngest, to: end } = CHILDBEARING_AGES;
    let moved = |cell: &Cell| match cell.ages {
        AgeRange::ALL => Cell { sex: None, ..*cell },
        AgeRange { from, to } => {
            Cell { sex: None, ages: AgeRange::new(from.clamp(youngest, end - 1), to.clamp(youngest + 1, end)), ..*cell }
        }
    };
    let mut cells: Vec<Cell> = observation.breakdown.cells.iter().map(moved).collect();
    cells.sort_by_key(|cell| cell.ages);
    Observation { breakdown: Breakdown { cells, sex_totals: None, ..observation.breakdown.clone() }, ..*observation }
}

impl Method for Fertility<'_> {
    const EVENTS: &'static str = "births";

    fn counts(&self, id: AreaId) -> InWindow<'_> {
        InWindow::new(&self.births[id], Flow::Net, self.inputs.timeline)
    }

    fn exposure(&self, id: AreaId) -> &[BySexAge] {
        &self.inputs.exposure[id]
    }

    fn standard(&self) -> &BySexAge {
        &self.standard
    }

    fn by_age(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let observations = self.counts(id).yearly(Breakdown::has_ages);
        let observed = self.observed_rates(id, &observations, &donor.rates)?;
        let evidence =
            observed.evidence(&observations, self.inputs.timeline.window, &self.standard, donor.pattern_from);
        Some(Own { rates: observed.rates, evidence })
    }

    /// The rates at which the women of the base population would have borne its children under five.
    fn indirect(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let base = self.inputs.stocks.histories[id].base();
        base.structure_to?;
        let (grid, lived) = (base.counts.grid(), self.life_tables[id].person_years());
        let lived = lived.merged(grid);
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
