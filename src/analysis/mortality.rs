//! `kohorta mortality`: a fitted model's parameters, errors and forecast.

use std::collections::BTreeMap;

use super::forecast::MortalityForecast;
use super::study::{Axis, Study, Summary, colour_of, shown};
use crate::error::Result;
use crate::model::assumption::Mortality;
use crate::model::grid::{AgeRange, BySex, Period, Sex, Year};
use crate::model::mortality::forecast::{Fit, Forecast, Parameter};
use crate::model::mortality::period_table::expectancy;
use crate::output::chart::{Mark, Series};
use crate::output::csv_row;

/// Standard errors of k for the limits of life expectancy.
const DEVIATIONS_80: f64 = 1.281_551_6;
const DEVIATIONS_95: f64 = 1.959_964;

/// Life expectancy at birth in one year of the forecast.
struct Expectancy {
    year: Year,
    expected: f64,
    /// None if the method has no intervals.
    within_80: Option<Limits>,
    within_95: Option<Limits>,
}

#[derive(Clone, Copy)]
struct Limits {
    lower: f64,
    upper: f64,
}

pub fn study_mortality(study: &mut Study, model: &Mortality) -> Result<Summary> {
    let forecast = MortalityForecast::new(study.project, study.id, model)?;
    study.warnings.extend_from_slice(forecast.warnings());
    write_parameters(study, &forecast.forecast)?;
    forecast.with_columns(|columns| study.columns("forecast", &columns, 10))?;

    let paths = BySex::from_fn(|sex| expectancies(&forecast, sex));
    write_expectancies(study, &forecast, &paths)?;
    let at_end = format!("e0 in {}", study.project.end_year());
    let mut summary = vec![["", "fitted to", "MAPE, %", &at_end, "80% from", "to"].map(String::from).into()];
    summary.extend(Sex::BOTH.into_iter().map(|sex| summary_row(sex, &forecast.forecast.fits[sex], paths[sex].last())));
    Ok(summary)
}

fn expectancies(forecast: &MortalityForecast, sex: Sex) -> Vec<Expectancy> {
    let in_year = |year| {
        let at = |deviations: f64| forecast.table(sex, year, deviations).lines[0].expectancy;
        let limits = |deviations: f64| {
            forecast.forecast.is_stochastic.then(|| Limits { lower: at(deviations), upper: at(-deviations) })
        };
        Expectancy { year, expected: at(0.0), within_80: limits(DEVIATIONS_80), within_95: limits(DEVIATIONS_95) }
    };
    forecast.years.clone().map(in_year).collect()
}

fn ends(limits: Option<Limits>) -> [Option<f64>; 2] {
    [limits.map(|it| it.lower), limits.map(|it| it.upper)]
}

fn summary_row(sex: Sex, fit: &Fit, last: Option<&Expectancy>) -> Vec<String> {
    let span = fit.periods.first().zip(fit.periods.last());
    let span = span.map_or_else(String::new, |(first, last)| format!("{}-{}", first.first, last.last));
    let [lower, upper] = ends(last.and_then(|last| last.within_80));
    let figures = [fit.errors.map(|errors| 100.0 * errors.mape), last.map(|last| last.expected), lower, upper];
    [sex.people().into(), span].into_iter().chain(figures.map(shown)).collect()
}

fn write_expectancies(study: &Study, forecast: &MortalityForecast, paths: &BySex<Vec<Expectancy>>) -> Result<()> {
    let mut rows = Vec::new();
    let mut marks = Vec::new();
    for sex in Sex::BOTH {
        let mut observed = Vec::new();
        for counts in &forecast.history.periods {
            let years = expectancy(&forecast.history.ages, &counts.positive_rates(sex), sex);
            rows.push(csv_row(
                [counts.period.to_string(), sex.code().into()],
                [Some(years), None, None, None, None, None],
                4,
            ));
            observed.push((counts.period.centre() - 0.5, years));
        }
        let path = &paths[sex];
        for it in path {
            let figures = [[None, Some(it.expected)], ends(it.within_80), ends(it.within_95)].concat();
            rows.push(csv_row([it.year.to_string(), sex.code().into()], figures, 4));
        }
        let unlabelled = |mark, points| Series { label: String::new(), colour: colour_of(sex), mark, points };
        let line = path.iter().map(|it| (f64::from(it.year), it.expected)).collect();
        marks.extend([
            unlabelled(Mark::Band, outline(path, |it| it.within_80)),
            unlabelled(Mark::Band, outline(path, |it| it.within_95)),
            unlabelled(Mark::Dots, observed),
            Series { label: sex.people().into(), ..unlabelled(Mark::Line, line) },
        ]);
    }
    study.table("life_expectancy", "year,sex,observed,forecast,lower_80,upper_80,lower_95,upper_95", rows)?;
    let unit = if forecast.forecast.is_stochastic {
        "years; shaded: 80% and 95% intervals from the uncertainty of k alone"
    } else {
        "years"
    };
    study.chart("life_expectancy", "Life expectancy at birth", unit, Axis::Linear, marks)
}

/// Along the lower limit, and back along the upper.
fn outline(path: &[Expectancy], limits: fn(&Expectancy) -> Option<Limits>) -> Vec<(f64, f64)> {
    let lower = path.iter().filter_map(|it| Some((f64::from(it.year), limits(it)?.lower)));
    lower.chain(path.iter().rev().filter_map(|it| Some((f64::from(it.year), limits(it)?.upper)))).collect()
}

/// Where a value of a parameter belongs: at an age, or in a period.
struct Position {
    on_axis: f64,
    age: String,
    year: String,
}

fn write_parameters(study: &Study, forecast: &Forecast) -> Result<()> {
    let at_age = |ages: &AgeRange| Position { on_axis: ages.middle(), age: ages.to_string(), year: String::new() };
    let in_period =
        |period: &Period| Position { on_axis: period.centre() - 0.5, age: String::new(), year: period.to_string() };
    let ages: Vec<Position> = forecast.ages.iter().map(at_age).collect();
    let mut rows = Vec::new();
    let mut errors = Vec::new();
    let mut charts: BTreeMap<&str, Vec<Series>> = BTreeMap::new();
    for sex in Sex::BOTH {
        let fit = &forecast.fits[sex];
        let periods: Vec<Position> = fit.periods.iter().map(in_period).collect();
        for (parameters, positions) in [(&fit.by_age, &ages), (&fit.by_period, &periods)] {
            for Parameter { name, values } in parameters {
                let mut points = Vec::new();
                for (Position { on_axis, age, year }, &value) in positions.iter().zip(values) {
                    rows.push(csv_row([sex.code(), name, age, year].map(String::from), [Some(value)], 10));
                    points.push((*on_axis, value));
                }
                let line = Series { label: sex.people().into(), colour: colour_of(sex), mark: Mark::Line, points };
                charts.entry(name).or_default().push(line);
            }
        }
        errors
            .extend(fit.errors.map(|it| csv_row([sex.code().into()], [it.mpe, it.mape, it.ipe, it.iape].map(Some), 6)));
    }
    study.table("parameters", "sex,parameter,age,year,value", rows)?;
    study.table("errors", "sex,mpe,mape,ipe,iape", errors)?;
    for (name, series) in charts {
        let title = format!("Parameter {}", name.replace('_', " "));
        study.chart(&format!("parameter_{name}"), &title, "as fitted", Axis::Linear, series)?;
    }
    Ok(())
}
