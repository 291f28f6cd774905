//! Maps and the diagrams of the typologies.

mod choropleth;
mod diagrams;
pub mod key;
mod labels;
mod layout;
mod outline;
mod request;
mod tracing;

pub use choropleth::{Choropleth, Panel, regions_over};
pub use labels::{City, cities};
pub use layout::{Frame, Layout, UNITS};
pub use request::Request;

use super::folder::Folder;
use super::legend::Classing;
use super::names::file_names;
use super::view::View;
use crate::error::Result;
use crate::model::indicator::{Indicator, Meaning};
use crate::parallel;

const MOST_SCENARIOS_SIDE_BY_SIDE: usize = 12;

fn is_mapped_if_present(indicator: &Indicator) -> bool {
    match indicator.meaning {
        Meaning::BuiltIn => ["household_size", "labour_force"].contains(&indicator.key.as_str()),
        Meaning::GroupShare(_) => true,
        _ => false,
    }
}

/// Population change in each scenario and in all; ageing; the first two scenarios' difference; and the typologies.
pub fn write_default_set(view: &View, folder: &Folder) -> Result<()> {
    let Some(layout) = Layout::new(view) else { return Ok(()) };
    let (results, (_, areas)) = (view.results, view.main_level());
    let names = file_names(results.project.scenario_names());
    let thirds = [0, 1, 2, 3].map(|third| view.dates[third * (view.dates.len() - 1) / 3]);
    let [first, .., last] = thirds;
    let request = |key: &str, scenarios: Vec<usize>, mut dates: Vec<usize>| {
        dates.dedup();
        let indicator = results.table.position(key)?;
        Ok(Request {
            view,
            areas: &areas,
            indicator,
            scenarios,
            dates,
            minus: None,
            classing: Classing::default(),
            title: None,
        })
    };
    let levels = view.levels();
    let mut maps: Vec<(String, Request)> = Vec::new();
    for (scenario, name) in names.iter().enumerate() {
        maps.push((format!("change_{name}"), request("change_percent", vec![scenario], vec![last])?));
    }
    if names.len() > 1 {
        let all = (0..names.len().min(MOST_SCENARIOS_SIDE_BY_SIDE)).collect();
        maps.push(("scenarios_compared".into(), request("change_percent", all, vec![last])?));
        maps.push((
            format!("difference_{}_{}", names[1], names[0]),
            Request { minus: Some(0), ..request("change_percent", vec![1], vec![last])? },
        ));
    }
    maps.push((format!("share_65_plus_{}", names[0]), request("share_65_plus", vec![0], thirds.into())?));
    for key in ["ossan_sector", "webb_type"] {
        maps.push((key.into(), request(key, vec![0], vec![first])?));
    }
    let side_by_side = || (0..names.len().min(MOST_SCENARIOS_SIDE_BY_SIDE)).collect();
    let groupings: Vec<_> = levels.iter().filter(|(_, areas)| view.hierarchy()[areas[0]].is_catchment()).collect();
    for ((_, areas), stem) in groupings.iter().zip(file_names(groupings.iter().map(|level| level.0))) {
        maps.push((format!("by_{stem}"), Request { areas, ..request("change_percent", side_by_side(), vec![last])? }));
    }
    for key in results.table.indicators.iter().filter(|it| is_mapped_if_present(it)).map(|it| &it.key) {
        maps.push((key.clone(), request(key, side_by_side(), vec![last])?));
    }
    if last == 0 {
        // In the base year nothing has changed yet.
        maps.retain(|(_, request)| results.table.indicators[request.indicator].key != "change_percent");
    }
    parallel::try_each(&maps, |(name, request)| {
        request.map(&layout)?.write_both(folder, &format!("maps/{name}"))?;
        if results.table.indicators[request.indicator].is_category() {
            request.diagram()?.write_both(folder, &format!("maps/{name}_diagram"))?;
        }
        Ok(())
    })
}
