//! What a back-test writes: its scores, every error, a map, and the report with a section on them.

use super::map::{Choropleth, Classing, Layout, Legend, Panel};
use super::names::csv_text;
use super::{Folder, View, csv_row, page};
use crate::area::PerArea;
use crate::error::Result;
use crate::evaluate::{Backtest, Score};
use crate::indicator::Scale;
use crate::numeric::mean;

pub fn write(view: &View, test: &Backtest, scores: &[Score], folder: &Folder) -> Result<()> {
    let score = |it: &Score| {
        let numbers =
            [Some(it.mean), Some(it.median), Some(it.bias), it.age].into_iter().chain(it.ratios).chain(it.coverage);
        csv_row([it.method.clone(), it.horizon.to_string(), it.size.into(), it.cases.to_string()], numbers, 4)
    };
    let header =
        "method,horizon,size,cases,mape,median_ape,bias,age_error,mape_ratio,age_error_ratio,coverage_80,coverage_95";
    folder.write_rows("backtest.csv", header, scores.iter().map(score))?;
    let cases = test.cases.iter().map(|it| {
        let labels = [
            test.methods[it.method].clone(),
            csv_text(&view.hierarchy()[it.area].code).into(),
            it.base_year.to_string(),
            it.horizon.to_string(),
        ];
        csv_row(labels, [Some(it.projected), Some(it.observed), Some(it.error()), it.age_error], 4)
    });
    folder.write_rows(
        "backtest_errors.csv",
        "method,area,base_year,horizon,projected,observed,error_percent,age_error",
        cases,
    )?;
    error_map(view, test, folder)?;
    page::write(view, Some(scores), folder)
}

/// The mean error of the recommended models at ten years, or at five if that is all there is.
fn error_map(view: &View, test: &Backtest, folder: &Folder) -> Result<()> {
    let Some(layout) = Layout::new(view) else { return Ok(()) };
    let horizon = test.cases.iter().map(|case| case.horizon).min_by_key(|horizon| (horizon - 10).abs()).unwrap_or(5);
    let mut errors = PerArea::new(view.hierarchy(), |_| Vec::new());
    test.cases
        .iter()
        .filter(|case| (case.method, case.horizon) == (0, horizon))
        .for_each(|case| errors[case.area].push(case.error()));
    let (language, areas) = (
        view.language,
        view.areas
            .iter()
            .copied()
            .filter(|&id| view.hierarchy()[id].is_leaf() && view.hierarchy().is_counted(id))
            .collect::<Vec<_>>(),
    );
    let values: Vec<Option<f64>> = areas.iter().map(|&id| mean(errors[id].iter().copied())).collect();
    let map = Choropleth {
        title: language.pick(
            format!("Mean error of past projections after {horizon} years"),
            format!("Průměrná chyba minulých projekcí po {horizon} letech"),
        ),
        subtitle: format!(
            "{} · {}",
            view.title(),
            language.pick(
                "recommended models · percent; above zero, too high",
                "doporučené modely · v procentech; nad nulou nadhodnoceno"
            )
        ),
        areas: &areas,
        legend: Legend::new(values.iter().flatten().copied().collect(), Scale::Diverging, 1, &Classing::default()),
        panels: vec![Panel { title: String::new(), values }],
        words: &|value| language.number(value, 1),
    };
    map.draw(view, &layout).write_both(folder, "maps/backtest_error")
}
