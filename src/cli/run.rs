//! `kohorta run`: the whole job.

use std::path::PathBuf;

use super::console;
use super::progress::Reporting;
use crate::error::Result;
use crate::gis::{Crs, LayerFormat};
use crate::model::estimate::Component;
use crate::output::wording::dates::dating_in_words;
use crate::output::wording::provenance;
use crate::output::{Output, Selection, WriteOptions};
use crate::parallel;
use crate::project::Project;
use crate::project::file::Language;
use crate::results::Results;
use crate::text::{count_of, grouped};

const SUMMARISED_ROOTS: usize = 5;

#[derive(clap::Args)]
pub struct Run {
    /// The project file, or its folder
    project: PathBuf,
    /// The folder for the results
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
    /// Write only these, separated by commas
    #[arg(long, value_delimiter = ',', value_name = "OUTPUTS")]
    only: Vec<Output>,
    /// Limit layers, maps, report and workbook to this area (name or code) and what lies in it
    #[arg(long)]
    area: Option<String>,
    /// Limit all but report.html to these levels, separated by commas
    #[arg(long, value_delimiter = ',')]
    levels: Vec<String>,
    /// Limit all but report.html to these years, and to the steps that end in them
    #[arg(long, value_delimiter = ',')]
    years: Vec<i32>,
    /// Write the tables as Parquet too
    #[arg(long)]
    parquet: bool,
    /// The coordinate system of layers other than GeoJSON, such as EPSG:5514
    #[arg(long)]
    crs: Option<String>,
    /// The formats of layers: geojson, gpkg, shp, years (for QGIS's temporal controller), or with the feature `gdal` any other
    #[arg(long, value_delimiter = ',', value_name = "FORMATS")]
    gis_formats: Vec<String>,
    /// The language of maps, and the one that the report opens in
    #[arg(long)]
    language: Option<Language>,
    #[command(flatten)]
    reporting: Reporting,
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let mut project = Project::load(&self.project)?;
        let output = &mut project.settings.output;
        output.parquet |= self.parquet;
        output.language = self.language.unwrap_or(output.language);
        if let Some(crs) = &self.crs {
            output.crs = Some(Crs::parse(crs)?);
        }
        if !self.gis_formats.is_empty() {
            output.gis_formats = self.gis_formats.iter().map(|name| LayerFormat::named(name)).collect::<Result<_>>()?;
        }
        // A slip should not cost a whole run.
        Selection::new(&project, &self.levels, &self.years)?;
        let results = self.reporting.bar().run(project)?;
        let options = WriteOptions { only: self.only, area: self.area, levels: self.levels, years: self.years };
        let bar = self.reporting.bar();
        let on_block = |file: &str, done, of| bar.counting(&format!("Writing {file}"), done, of);
        let (written, summary) =
            parallel::join(|| results.write_with_progress(&self.out, &options, &on_block), || summary(&results));
        let written = written?;
        console::warn(&written.warnings);
        let summary = summary?;
        // The process is about to end, which frees millions of small tables at once.
        std::mem::forget(results);
        console::print(&format!(
            "{summary}\nWrote {} to {}\n",
            count_of(written.files.len(), "file"),
            self.out.display()
        ))
    }
}

fn summary(results: &Results) -> Result<String> {
    let project = &results.project;
    let (areas, timeline) = (&project.areas, &project.timeline);
    let mut text = format!(
        "{}\n{} projected from {} to {}, with the rates of {}\n",
        project.name(),
        count_of(areas.leaves().count(), "area"),
        timeline.base_year,
        timeline.end_year,
        timeline.window
    );
    for root in areas.roots().take(SUMMARISED_ROOTS) {
        let mut rows = vec![vec![
            areas[root].name.clone(),
            timeline.base_year.to_string(),
            timeline.end_year.to_string(),
            "change".into(),
        ]];
        for name in project.scenario_names() {
            let value = |year, key, decimals| {
                Ok(results
                    .value(name, &areas[root].code, year, key)?
                    .map_or("-".into(), |value| grouped(value, decimals)))
            };
            let cells: [Result<String>; 3] = [
                value(timeline.base_year, "population", 0),
                value(timeline.end_year, "population", 0),
                value(timeline.end_year, "change_percent", 1),
            ];
            let [start, end, change] = cells;
            rows.push(vec![format!("  {name}"), start?, end?, change? + "%"]);
        }
        text += &format!("\n{}", console::columns(&rows));
    }
    text += "\nThe date of each file's populations\n";
    for same in project.datings.chunk_by(|a, b| (&a.days, &a.basis) == (&b.days, &b.basis)) {
        let files: Vec<&str> = same.iter().map(|dating| dating.file.as_str()).collect();
        text += &format!("  {}: {}\n", files.join(", "), dating_in_words(&same[0], Language::English));
    }
    text += "\nWhat was observed, and what was borrowed (run.json has it for each area)\n";
    for component in Component::ALL {
        text += &format!("  {}\n", provenance::component_name(component).en);
        for line in provenance::summary(results, &results.areas_within(None)?, component, Language::English) {
            text += &format!("    {line}\n");
        }
    }
    for note in results.notes_with_intervals() {
        text += &format!("Note: {}\n", note.en);
    }
    Ok(text)
}
