//! `kohorta compare`: one area's scenarios side by side.

use std::path::PathBuf;

use super::console;
use super::progress::Bar;
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::indicator::Column;
use crate::model::projection::Ledger;
use crate::output::wording::provenance;
use crate::project::Project;
use crate::project::file::Language;
use crate::results::Results;
use crate::text::grouped;

const AT_THE_END: [&str; 11] = [
    "population_lower_80",
    "population_upper_80",
    "change",
    "change_percent",
    "median_age",
    "share_0_14",
    "share_65_plus",
    "old_dependency_ratio",
    "tfr",
    "e0_male",
    "e0_female",
];

#[derive(clap::Args)]
pub struct Compare {
    /// The project file, or its folder
    project: PathBuf,
    /// The area's name or code
    #[arg(long)]
    area: String,
    /// The indicator to follow through the years
    #[arg(long, default_value = "population")]
    indicator: String,
}

impl Compare {
    pub fn execute(self) -> Result<()> {
        let project = Project::load(&self.project)?;
        let (id, namesakes) = project.areas.find_reported(&self.area)?;
        let results = Bar::default().run(project)?;
        let areas = &results.project.areas;
        let area = &areas[id];
        let within = area.parent.map_or_else(String::new, |parent| format!(" in {}", areas[parent].name));
        let mut text = format!("{area}, {}{within}\n", area.level);
        text += &console::namesakes(areas, &namesakes);
        text += &format!("\n{}\n{}\nEvidence\n", console::columns(&self.rows(&results, id)?), likely(&results, id)?);
        for component in Component::ALL {
            let evidence = provenance::of_area(&results, id, component, Language::English);
            text += &format!("  {}: {evidence}\n", provenance::component_name(component).en);
        }
        for note in results.notes_with_intervals() {
            text += &format!("Note: {}\n", note.en);
        }
        console::warn(results.warnings().iter().filter(|warning| warning.area().is_none_or(|code| code == area.code)));
        console::print(&text)
    }

    fn rows(&self, results: &Results, id: AreaId) -> Result<Vec<Vec<String>>> {
        let (table, dates) = (&results.table, results.dates());
        let row = |title: String, cell: &dyn Fn(usize) -> String| {
            std::iter::once(title).chain((0..results.projections.len()).map(cell)).collect()
        };
        let values = |title: String, date: usize, indicator: usize| {
            row(format!("  {title}"), &|scenario| {
                let (value, indicator) =
                    (results.get(id, Column { scenario, date, indicator }), &table.indicators[indicator]);
                value.map_or_else(
                    || "-".into(),
                    |value| {
                        indicator
                            .category_code(value)
                            .map_or_else(|| grouped(value, indicator.decimals()), str::to_owned)
                    },
                )
            })
        };
        let title = |indicator: usize| match &table.indicators[indicator] {
            indicator if indicator.unit().en == "%" => format!("{}, %", indicator.label().en),
            indicator => indicator.label().en,
        };
        let followed = table.position(&self.indicator)?;
        let mut rows = vec![row(title(followed), &|scenario| results.project.scenarios[scenario].name.clone())];
        rows.extend(dates.iter().enumerate().map(|(date, year)| values(year.to_string(), date, followed)));

        let (first, last) = (dates[0], dates[dates.len() - 1]);
        rows.push(vec![format!("From {first} to {last}")]);
        let sum = |scenario: usize, event: fn(&Ledger) -> f64| {
            grouped(results.projections[scenario][id][1..].iter().map(|state| event(&state.ledger)).sum(), 0)
        };
        rows.push(row("  Births".into(), &|scenario| sum(scenario, |ledger| ledger.births)));
        rows.push(row("  Deaths".into(), &|scenario| sum(scenario, |ledger| ledger.deaths)));
        rows.push(row("  Net migration".into(), &|scenario| sum(scenario, |ledger| ledger.net_migration)));
        if results
            .projections
            .iter()
            .flat_map(|projection| &projection[id])
            .any(|state| state.ledger.adjustment.abs() >= 0.5)
        {
            rows.push(row("  Adjustment".into(), &|scenario| sum(scenario, |ledger| ledger.adjustment)));
        }
        rows.push(vec![format!("In {last}")]);
        for key in AT_THE_END.into_iter().chain(results.project.derived.iter().map(|derived| derived.key.as_str())) {
            let indicator = table.position(key)?;
            rows.push(values(title(indicator), dates.len() - 1, indicator));
        }
        Ok(rows)
    }
}

/// What the scenarios are to be read against.
fn likely(results: &Results, id: AreaId) -> Result<String> {
    let date = results.dates().len() - 1;
    let keys = ["population", "population_lower_80", "population_upper_80"];
    let indicators = keys.iter().map(|key| results.table.position(key)).collect::<Result<Vec<_>>>()?;
    let people: Vec<String> = results.with_recommended(|figures| {
        indicators.iter().map(|&indicator| grouped(figures.get(id, date, indicator).unwrap_or(0.0), 0)).collect()
    })?;
    Ok(format!(
        "The recommended projection has {} people in {}, with an 80% interval of {} to {}.\n",
        people[0],
        results.project.end_year(),
        people[1],
        people[2]
    ))
}
