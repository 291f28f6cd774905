//! `kohorta map`: one figure, to order.

use std::path::PathBuf;

use super::console;
use super::progress::run_with_bar;
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::output::breaks::Method;
use crate::output::map::{Layout, Request};
use crate::output::svg::DEFAULT_PNG_WIDTH;
use crate::output::{Classing, Palette, View};
use crate::project::Project;
use crate::project::file::Language;
use crate::text::suggest;

const MOST_BREAKS: usize = 11;

#[derive(clap::Args)]
pub struct Map {
    /// The project file, or its folder
    project: PathBuf,
    /// The file to write, ending in .svg or .png
    #[arg(long, default_value = "map.svg", value_name = "FILE")]
    out: PathBuf,
    /// A column of indicators.csv
    #[arg(long, default_value = "change_percent")]
    indicator: String,
    /// The year; several, separated by commas, give small maps with shared classes [default: the last]
    #[arg(long, value_delimiter = ',')]
    year: Vec<i32>,
    /// The scenario; several give small maps likewise [default: the first]
    #[arg(long, value_delimiter = ',')]
    scenario: Vec<String>,
    /// Map the difference from this scenario
    #[arg(long, value_name = "SCENARIO")]
    minus: Option<String>,
    /// The level of areas [default: the one with the most outlines]
    #[arg(long)]
    level: Option<String>,
    /// Show only this area (name or code) and what lies in it
    #[arg(long)]
    area: Option<String>,
    /// How to find the class breaks [default: quantile, or equal steps about zero]
    #[arg(long)]
    method: Option<Method>,
    /// The most classes to make
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=12))]
    classes: Option<u8>,
    /// Your own breaks, such as -10,0,10
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["method", "classes"])]
    breaks: Vec<f64>,
    /// The colours; the last three turn at zero
    #[arg(long)]
    palette: Option<Palette>,
    /// Draw the diagram of ossan_sector or webb_type instead of its map
    #[arg(long)]
    diagram: bool,
    /// A title of your own
    #[arg(long)]
    title: Option<String>,
    /// The language of the wording
    #[arg(long)]
    language: Option<Language>,
    /// The width of a PNG in pixels
    #[arg(long, default_value_t = DEFAULT_PNG_WIDTH, value_parser = clap::value_parser!(u32).range(100..))]
    width: u32,
}

impl Map {
    pub fn execute(self) -> Result<()> {
        if self.breaks.len() > MOST_BREAKS
            || !self.breaks.is_sorted_by(|a, b| a < b)
            || self.breaks.iter().any(|value| !value.is_finite())
        {
            return Err(Error::new(format!("--breaks must be at most {MOST_BREAKS} numbers in rising order")));
        }
        let results = run_with_bar(Project::load(&self.project)?)?;
        let mut view = View::new(&results, self.area.as_deref(), !self.diagram)?;
        view.language = self.language.unwrap_or(view.language);
        let areas = self.areas(&view)?;
        let or_default =
            |positions: Vec<usize>, default: usize| if positions.is_empty() { vec![default] } else { positions };
        let request = Request {
            view: &view,
            areas: &areas,
            indicator: results.table.position(&self.indicator)?,
            scenarios: or_default(
                self.scenario.iter().map(|name| results.project.scenario_position(name)).collect::<Result<_>>()?,
                0,
            ),
            dates: or_default(
                self.year.iter().map(|&year| results.project.date(year)).collect::<Result<_>>()?,
                results.dates().len() - 1,
            ),
            minus: self.minus.as_deref().map(|name| results.project.scenario_position(name)).transpose()?,
            classing: Classing {
                method: self.method,
                classes: self.classes.map(usize::from),
                breaks: self.breaks,
                palette: self.palette,
            },
            title: self.title,
        };
        let drawing = if self.diagram { request.diagram()? } else { request.map(&layout(&view, &areas)?)? };
        drawing.save(&self.out, self.width)?;
        console::warn(view.warnings());
        console::print(&format!("Wrote {}\n", self.out.display()))
    }

    fn areas(&self, view: &View) -> Result<Vec<AreaId>> {
        let Some(wanted) = &self.level else { return Ok(view.main_level().1) };
        let levels = view.levels();
        let names: Vec<&str> = levels.iter().map(|level| level.0).collect();
        let level = levels.into_iter().find(|level| level.0 == wanted);
        level
            .map(|level| level.1)
            .ok_or_else(|| Error::new(format!("there is no level \"{wanted}\"")).with_help(suggest(wanted, &names)))
    }
}

fn layout(view: &View, areas: &[AreaId]) -> Result<Layout> {
    let has_shape =
        |&id: &AreaId| view.shapes.is_some_and(|shapes| shapes[id].outline.is_some() || shapes[id].point.is_some());
    Layout::new(view).filter(|_| areas.iter().any(has_shape)).ok_or_else(|| {
        Error::new("none of these areas has a boundary or a point")
            .with_help("name a file for them under `[boundaries]` in the project.")
    })
}
