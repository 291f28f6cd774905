//! `kohorta life-table`: life tables, their summaries, and a chart.

use super::decomposition::Decomposition;
use super::observed::{PeriodLifeTable, ShownSex, TableOptions, with_table_columns};
use super::study::{Axis, Study, Summary, colour_of, shown};
use crate::error::Result;
use crate::input::TableSource;
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeRange, Period, Sex};
use crate::model::mortality::kannisto::{Kannisto, RateAtAge};
use crate::model::mortality::period_table::{YearsLeft, prospective_threshold};
use crate::output::chart::{Mark, Series};
use crate::output::csv_row;

/// The paper's ages for the fit with a background term.
const ADULTS: AgeRange = AgeRange::new(20, 91);

pub struct LifeTableRequest {
    /// By default the latest.
    pub years: Option<Period>,
    /// An earlier period, to divide the change since.
    pub against: Option<Period>,
    pub causes: Option<TableSource>,
    pub options: TableOptions,
}

pub fn study_life_table(study: &mut Study, request: &LifeTableRequest) -> Result<Summary> {
    let options = &request.options;
    let history = options.history(study.project, study.id, &study.project.tables[TableKind::Deaths])?;
    let periods = request.against.into_iter().chain([request.years.unwrap_or(history.surface.last().period)]);
    let tables = periods.map(|period| options.table(&history, period)).collect::<Result<Vec<_>>>()?;
    study.warnings.extend(tables.iter().flat_map(PeriodLifeTable::warnings).cloned());
    with_table_columns(&tables, |columns| study.columns("life_table", &columns, 8))?;
    let summary = write_summary(study, &tables)?;
    draw_rates(study, &tables[tables.len() - 1])?;
    if let [first, second] = &tables[..] {
        let change = Decomposition::new(first, second);
        change.write_by_age(study)?;
        if let Some(causes) = &request.causes {
            change.write_by_cause(study, options, &history.surface, causes)?;
        }
    }
    Ok(summary)
}

fn write_summary(study: &Study, tables: &[PeriodLifeTable]) -> Result<Summary> {
    let mut rows = Vec::new();
    let mut summary = vec![["", "e0", "e65", "median", "mode", "15 years left"].map(String::from).into()];
    for table in tables {
        let of_both = table.by_sex.male.lines.iter().zip(&table.by_sex.female.lines);
        let years_left = of_both.map(|(men, women)| YearsLeft {
            age: men.ages.from.into(),
            years: (men.expectancy + women.expectancy) / 2.0,
        });
        let threshold = prospective_threshold(&years_left.collect::<Vec<_>>());
        for ShownSex { sex, code, people } in table.sexes() {
            let own = &table.by_sex[sex];
            let ages = [
                own.expectancy_at(0),
                own.expectancy_at(65),
                own.median_age_at_death(),
                own.modal_age_at_death(),
                threshold,
            ];
            let fit = Kannisto::with_background(&observed_within(table, sex, ADULTS)).map_or([None; 4], |fit| {
                [fit.curve.intercept.exp(), fit.curve.slope, fit.background, fit.r_squared].map(Some)
            });
            rows.push(csv_row([table.period.to_string(), code.into()], ages.into_iter().chain(fit), 10));
            summary.push([format!("{}, {people}", table.period)].into_iter().chain(ages.map(shown)).collect());
        }
    }
    let header = "year,sex,e0,e65,median_age_at_death,modal_age_at_death,prospective_threshold,kannisto_alpha,kannisto_beta,background,r_squared";
    study.table("summary", header, rows)?;
    Ok(summary)
}

fn observed_within(table: &PeriodLifeTable, sex: Sex, wanted: AgeRange) -> Vec<RateAtAge> {
    let cells = table.observed_ages.iter().zip(&table.observed_rates[sex]).filter(|(ages, _)| wanted.contains(**ages));
    cells.map(|(ages, &rate)| RateAtAge { age: ages.middle(), rate }).collect()
}

fn draw_rates(study: &Study, table: &PeriodLifeTable) -> Result<()> {
    let mut marks = Vec::new();
    for ShownSex { sex, people, .. } in table.sexes() {
        let colour = colour_of(sex);
        let dots = observed_within(table, sex, AgeRange::ALL).iter().map(|it| (it.age, it.rate)).collect();
        let line = table.by_sex[sex].lines.iter().map(|it| (it.ages.middle(), it.rate)).collect();
        marks.push(Series { label: String::new(), colour, mark: Mark::Dots, points: dots });
        marks.push(Series { label: people.into(), colour, mark: Mark::Line, points: line });
    }
    let title = format!("Death rates by age, {}", table.period);
    study.chart("death_rates", &title, "deaths per person-year; dots are observed", Axis::Logarithmic, marks)
}
