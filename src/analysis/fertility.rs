//! `kohorta fertility`: observed and projected fertility, by period and by cohort.

use super::study::{Axis, Study, Summary, shown};
use crate::error::{Error, Result};
use crate::model::assumption::Fertility;
use crate::model::assumption::fertility::{OfOrder, observed_fertility};
use crate::model::estimate::estimate;
use crate::model::fertility::CHILDBEARING_AGES;
use crate::model::fertility::by_order::{FertilityHistory, OrderRates, completed_by_order, parity_shares};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, Period, Year};
use crate::notice::Notice;
use crate::output::chart::{Mark, SEX_COLOURS, Series};
use crate::output::csv_row;
use crate::output::names::csv_text;
use crate::warning::Warning;

/// A cohort is drawn at the year in which it has this age.
const AGE_IN_CHART: Year = 30;

pub fn study_fertility(study: &mut Study, model: &Fertility) -> Result<Summary> {
    let source = model.source().ok_or_else(|| {
        Error::new("this model has no path of its own for one area").with_help("choose trend, linear, target or table.")
    })?;
    let inputs = study.project.inputs();
    let mut findings = Vec::new();
    let base = estimate(inputs, &mut findings)?;
    findings.retain(|finding| matches!(finding, Finding::StandardFertility { .. } | Finding::BirthsOfOneSex));
    study.warnings.extend(Warning::of_findings(findings));
    let mut years = observed_fertility(inputs, study.id, source.births_by_order());
    let first_projected = years.last_key_value().map_or(inputs.timeline.base_year, |(last, _)| last + 1);
    years.extend(source.yearly(
        inputs,
        &base.areas[study.id].observed.fertility,
        study.id,
        Period { first: first_projected, last: inputs.timeline.end_year },
    )?);

    let orders = source.births_by_order().unwrap_or_default();
    write_rates(study, &years, orders)?;
    let summary = write_periods(study, &years, first_projected)?;
    let completed = write_cohorts(study, &years, orders.len())?;

    let point = |(&year, rates): (&Year, &OrderRates)| (f64::from(year), rates.on_grid(AgeGrid::full(1)).total());
    let [period_colour, cohort_colour] = SEX_COLOURS;
    let line = |label: &str, colour, points| Series { label: label.into(), colour, mark: Mark::Line, points };
    let series = vec![
        Series { mark: Mark::Dots, ..line("", period_colour, years.range(..first_projected).map(point).collect()) },
        line("total fertility rate", period_colour, years.range(first_projected..).map(point).collect()),
        line(&format!("completed fertility of women who are {AGE_IN_CHART} in that year"), cohort_colour, completed),
    ];
    study.chart(
        "fertility",
        "Period and cohort fertility",
        "children per woman; dots are observed",
        Axis::Linear,
        series,
    )?;
    Ok(summary)
}

fn write_rates(study: &Study, years: &FertilityHistory, orders: &[OfOrder]) -> Result<()> {
    let mut rows = Vec::new();
    for (year, OrderRates(by_order)) in years {
        let has_orders = by_order.len() > 1 && by_order.len() == orders.len();
        for (order, by_age) in by_order.iter().enumerate() {
            let name = if has_orders { csv_text(&orders[order].label) } else { "all".into() };
            for (age, &rate) in (CHILDBEARING_AGES.from..).zip(by_age) {
                rows.push(csv_row([year.to_string(), name.to_string(), age.to_string()], [Some(rate)], 8));
            }
        }
    }
    study.table("rates", "year,order,age,rate", rows)
}

fn write_periods(study: &Study, years: &FertilityHistory, first_projected: Year) -> Result<Summary> {
    let mut rows = Vec::new();
    let mut summary = vec![["", "TFR", "mean age"].map(String::from).into()];
    for (&year, by_order) in years {
        let all = by_order.on_grid(AgeGrid::full(1));
        let is_projected = year >= first_projected;
        let status = if is_projected { "projected" } else { "observed" };
        rows.push(csv_row([year.to_string(), status.into()], [Some(all.total()), all.mean_age()], 4));
        if year == first_projected - 1 || (is_projected && year % 10 == 0) {
            summary.push(vec![year.to_string(), shown(Some(all.total())), shown(all.mean_age())]);
        }
    }
    study.table("periods", "year,status,tfr,mean_age", rows)?;
    Ok(summary)
}

/// Returns the points of completed fertility, for the chart.
fn write_cohorts(study: &mut Study, years: &FertilityHistory, orders: usize) -> Result<Vec<(f64, f64)>> {
    let parities = if orders > 1 { 0..orders } else { 0..0 };
    let mut rows = Vec::new();
    let mut points = Vec::new();
    let mut impossible = Vec::new();
    for cohort in years.keys().map(|year| year - Year::from(CHILDBEARING_AGES.from)) {
        let Some(by_order) = completed_by_order(years, cohort) else { continue };
        let total = by_order.iter().sum::<f64>();
        let shares = parity_shares(&by_order);
        if shares.is_none() && by_order.len() > 1 {
            impossible.push(cohort);
        }
        let percents = parities.clone().map(|parity| Some(100.0 * shares.as_ref()?.get(parity)?));
        rows.push(csv_row([cohort.to_string()], [Some(total)].into_iter().chain(percents), 4));
        points.push((f64::from(cohort + AGE_IN_CHART), total));
    }
    if !impossible.is_empty() {
        study.warnings.push(Warning::new(Notice::NoParities { cohorts: impossible }));
    }
    let title = |parity: usize| match parity {
        0 => ",childless".into(),
        last if last + 1 == orders => format!(",with_{last}_or_more"),
        _ => format!(",with_{parity}"),
    };
    study.table("cohorts", &format!("cohort,completed_fertility{}", parities.map(title).collect::<String>()), rows)?;
    Ok(points)
}
