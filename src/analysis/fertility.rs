//! Observed and projected fertility, by period and by cohort.

use super::{Study, Summary, shown};
use crate::area::PerArea;
use crate::assumption::{FertilityModel, Ground};
use crate::error::{Error, Result};
use crate::estimate;
use crate::fertility::CHILDBEARING_AGES;
use crate::fertility::by_order::{completed_by_order, parity_shares};
use crate::grid::{AgeGrid, Period, Year};
use crate::report::chart::{Mark, SEX_COLOURS, Series};
use crate::report::csv_row;
use crate::report::names::csv_text;
use crate::warning::Warning;

pub fn fertility(study: &mut Study, model: &FertilityModel) -> Result<Summary> {
    let FertilityModel::Carried(crate::assumption::Carried { source, .. }) = model else {
        return Err(Error::new("this model has no path of its own for one area")
            .with_help("choose trend, linear, target or table."));
    };
    let (project, timeline) = (study.project, &study.project.timeline);
    let base = estimate::estimate(project, timeline, &mut Vec::new())?;
    let ground = Ground { project, timeline, base: &base, is_projected: &PerArea::new(&project.areas, |_| false) };
    let mut years = source.history(ground, study.id);
    let first_projected = years.last_key_value().map_or(timeline.base_year, |(last, _)| last + 1);
    years.extend(source.yearly(ground, study.id, Period { first: first_projected, last: timeline.end_year })?);

    let order_name = |order: usize, orders: usize| {
        source
            .births_by_order()
            .filter(|known| orders > 1 && known.len() == orders)
            .map_or("all".into(), |known| csv_text(&known[order].0).into_owned())
    };
    let (mut rates, mut periods, mut points) = (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
    let mut summary = vec![["", "TFR", "mean age"].map(String::from).into()];
    for (&year, by_order) in &years {
        for (order, by_age) in by_order.0.iter().enumerate() {
            let row = |(age, &rate): (u16, &f64)| {
                csv_row([year.to_string(), order_name(order, by_order.0.len()), age.to_string()], [Some(rate)], 8)
            };
            rates.extend((CHILDBEARING_AGES.from..).zip(by_age).map(row));
        }
        let (all, is_projected) = (by_order.on_grid(AgeGrid::full(1)), year >= first_projected);
        periods.push(csv_row(
            [year.to_string(), if is_projected { "projected" } else { "observed" }.into()],
            [Some(all.total()), all.mean_age()],
            4,
        ));
        points[usize::from(is_projected)].push((f64::from(year), all.total()));
        if year == first_projected - 1 || (is_projected && year % 10 == 0) {
            summary.push(vec![year.to_string(), shown(Some(all.total())), shown(all.mean_age())]);
        }
    }
    study.table("rates", "year,order,age,rate", rates)?;
    study.table("periods", "year,status,tfr,mean_age", periods)?;

    let orders = source.births_by_order().map_or(1, |orders| orders.len());
    let (mut cohorts, mut completed, mut impossible) = (Vec::new(), Vec::new(), Vec::new());
    for cohort in years.keys().map(|year| year - Year::from(CHILDBEARING_AGES.from)) {
        let Some(by_order) = completed_by_order(&years, cohort) else { continue };
        let (total, shares) = (by_order.iter().sum::<f64>(), parity_shares(&by_order));
        impossible.extend((shares.is_none() && by_order.len() > 1).then_some(cohort));
        let shares = (0..orders)
            .filter(|_| orders > 1)
            .map(|parity| shares.as_ref().and_then(|shares| Some(100.0 * shares.get(parity)?)));
        cohorts.push(csv_row([cohort.to_string()], [Some(total)].into_iter().chain(shares), 4));
        completed.push((f64::from(cohort + 30), total));
    }
    if !impossible.is_empty() {
        let message = format!(
            "the rates by order give no true parity distribution, so it is blank, for women born in {}",
            crate::text::some_of(impossible)
        );
        study.warnings.push(Warning::new("parity", message));
    }
    let parity = |parity: usize| {
        if parity == 0 {
            ",childless".into()
        } else {
            format!(",with_{parity}{}", if parity + 1 == orders { "_or_more" } else { "" })
        }
    };
    study.table(
        "cohorts",
        &format!("cohort,completed_fertility{}", (0..orders).filter(|_| orders > 1).map(parity).collect::<String>()),
        cohorts,
    )?;

    let [observed, projected] = points;
    let series = vec![
        Series { label: String::new(), colour: SEX_COLOURS[0], mark: Mark::Dots, points: observed },
        Series { label: "total fertility rate".into(), colour: SEX_COLOURS[0], mark: Mark::Line, points: projected },
        Series {
            label: "completed fertility of women who are 30 in that year".into(),
            colour: SEX_COLOURS[1],
            mark: Mark::Line,
            points: completed,
        },
    ];
    study.chart("fertility", "Period and cohort fertility", "children per woman; dots are observed", false, series)?;
    Ok(summary)
}
