//! What a back-test writes: its scores, every error, a map, and the report with a section on them.

use super::columns::TableColumn;
use super::folder::Folder;
use super::legend::{Classing, Legend};
use super::map::{Choropleth, Layout, Panel};
use super::page;
use super::table_files::write_columns;
use super::view::View;
use super::wording::{ScoreRow, contender_name};
use crate::error::Result;
use crate::model::area::{Hierarchy, PerArea};
use crate::model::evaluate::{Contender, IntervalTally, PastProjections};
use crate::model::indicator::Scale;
use crate::model::numeric::mean;
use crate::warning::Warning;

pub fn write(view: &View, test: &PastProjections, warnings: &[Warning], folder: &Folder) -> Result<()> {
    let scores = ScoreRow::all(test);
    write_columns(folder, "backtest.csv", &score_columns(&scores), 4)?;
    let names: Vec<String> = test.contenders.iter().map(contender_name).collect();
    write_columns(folder, "backtest_errors.csv", &error_columns(test, &names, view.hierarchy()), 4)?;
    write_columns(folder, "backtest_intervals.csv", &interval_columns(test), 4)?;
    error_map(view, test, folder)?;
    page::write(view, Some(&scores), warnings, folder)
}

pub fn score_columns(scores: &[ScoreRow]) -> Vec<TableColumn<'_>> {
    let real = |title, value: fn(&ScoreRow) -> Option<f64>| TableColumn::real(title, scores.iter().map(value));
    vec![
        TableColumn::text("method", scores.iter().map(|it| it.method.as_str())),
        TableColumn::whole("horizon", scores.iter().map(|it| it.horizon)),
        TableColumn::text("size", scores.iter().map(|it| it.size.as_str())),
        TableColumn::whole("cases", scores.iter().map(|it| it.cases as i32)),
        real("mape", |it| Some(it.mean)),
        real("median_ape", |it| Some(it.median)),
        real("bias", |it| Some(it.bias)),
        real("age_error", |it| it.age),
        real("mape_ratio", |it| it.mean_ratio),
        real("age_error_ratio", |it| it.age_ratio),
        real("coverage_80", |it| it.within_80),
        real("coverage_95", |it| it.within_95),
        real("mape_ratio_lin_exp", |it| it.lin_exp_ratio),
        real("interval_score_80", |it| it.interval_score_80),
        real("interval_score_95", |it| it.interval_score_95),
    ]
}

pub fn interval_columns(test: &PastProjections) -> Vec<TableColumn<'static>> {
    let tallies = || test.intervals.values();
    let real = |title, value: fn(&IntervalTally) -> Option<f64>| TableColumn::real(title, tallies().map(value));
    vec![
        TableColumn::text("indicator", test.intervals.keys().map(|(band, _)| band.key())),
        TableColumn::whole("horizon", test.intervals.keys().map(|&(_, horizon)| horizon)),
        TableColumn::whole("cases", tallies().map(|it| it.cases as i32)),
        real("mape", IntervalTally::mean_error),
        real("coverage_80", |it| it.coverage()[0]),
        real("coverage_95", |it| it.coverage()[1]),
        real("interval_score_80", |it| it.mean_score()[0]),
        real("interval_score_95", |it| it.mean_score()[1]),
    ]
}

/// `names` are those of the contenders.
pub fn error_columns<'a>(test: &PastProjections, names: &'a [String], areas: &'a Hierarchy) -> Vec<TableColumn<'a>> {
    let cases = || test.cases.iter();
    vec![
        TableColumn::text("method", cases().map(|it| names[it.contender].as_str())),
        TableColumn::text("area", cases().map(|it| areas[it.area].code.as_str())),
        TableColumn::whole("base_year", cases().map(|it| it.base_year)),
        TableColumn::whole("horizon", cases().map(|it| it.horizon)),
        TableColumn::real("projected", cases().map(|it| Some(it.projected))),
        TableColumn::real("observed", cases().map(|it| Some(it.observed))),
        TableColumn::real("error_percent", cases().map(|it| Some(it.error()))),
        TableColumn::real("age_error", cases().map(|it| it.age_error)),
    ]
}

/// The mean error of the recommended models at ten years, or at the nearest horizon.
fn error_map(view: &View, test: &PastProjections, folder: &Folder) -> Result<()> {
    let Some(layout) = Layout::new(view) else { return Ok(()) };
    let horizon = test.cases.iter().map(|case| case.horizon).min_by_key(|horizon| (horizon - 10).abs()).unwrap_or(5);
    let mut errors = PerArea::new(view.hierarchy(), |_| Vec::new());
    for case in
        test.cases.iter().filter(|it| test.contenders[it.contender] == Contender::Recommended && it.horizon == horizon)
    {
        errors[case.area].push(case.error());
    }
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
        notes: view.results.authors_notes(),
        areas: &areas,
        legend: Legend::new(values.iter().flatten().copied().collect(), Scale::Diverging, 1, &Classing::default()),
        panels: vec![Panel { title: String::new(), values }],
        words: &|value| language.number(value, 1),
    };
    map.draw(view, &layout).write_both(folder, "maps/backtest_error")
}
