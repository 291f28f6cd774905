//! `kohorta map`: one figure, to order.

use std::path::PathBuf;

use super::console;
use super::progress::Reporting;
use crate::error::Result;
use crate::output::breaks::Method;
use crate::output::svg::DEFAULT_PNG_WIDTH;
use crate::output::{MapOptions, Palette, View};
use crate::project::Project;
use crate::project::file::Language;

#[derive(clap::Args)]
pub struct Map {
    /// The project file, or its folder
    project: PathBuf,
    /// The file to write, ending in .svg or .png, or in .gpkg for a styled layer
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
    #[command(flatten)]
    reporting: Reporting,
}

impl Map {
    pub fn execute(self) -> Result<()> {
        let options = MapOptions {
            indicator: Some(self.indicator),
            years: self.year,
            scenarios: self.scenario,
            minus: self.minus,
            level: self.level,
            area: self.area,
            method: self.method,
            classes: self.classes,
            breaks: self.breaks,
            palette: self.palette,
            diagram: self.diagram,
            title: self.title,
            language: self.language,
        };
        options.check()?;
        let results = self.reporting.bar().run(Project::load(&self.project)?)?;
        if self.out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gpkg")) && !options.diagram {
            results.write_map_layer(&options, &self.out)?;
        } else {
            results.map(&options)?.save(&self.out, self.width)?;
        }
        console::warn(View::new(&results, options.area.as_deref(), false)?.warnings());
        console::print(&format!("Wrote {}\n", self.out.display()))
    }
}
