//! `kohorta brief`: two pages about one area.

use std::path::PathBuf;

use super::console;
use super::progress::Bar;
use crate::error::{Error, Result};
use crate::output::page::{self, Backdrop};
use crate::output::{View, replace_own_file};
use crate::project::Project;
use crate::project::file::Language;

#[derive(clap::Args)]
pub struct Brief {
    /// The project file, or its folder
    #[arg(default_value = ".")]
    project: PathBuf,
    /// The area, by code or name
    #[arg(long)]
    area: String,
    /// The file to write, which prints on two pages
    #[arg(long, default_value = "brief.html", value_name = "FILE")]
    out: PathBuf,
    /// The scenario that the sentences are about [default: the first]
    #[arg(long)]
    scenario: Option<String>,
    /// The year that it looks ahead to [default: the last]
    #[arg(long)]
    year: Option<i32>,
    /// The language of the wording
    #[arg(long)]
    language: Option<Language>,
}

impl Brief {
    pub fn execute(self) -> Result<()> {
        let extension = self.out.extension().unwrap_or_default().to_ascii_lowercase();
        if extension != "html" && extension != "htm" {
            let error = Error::cannot("write a brief", &self.out, "its name must end in .html");
            return Err(error.with_help("open it in a browser, and print it to get a PDF."));
        }
        let project = Project::load(&self.project)?;
        let (area, namesakes) = project.areas.find_reported(&self.area)?;
        let scenario = self.scenario.as_deref().map_or(Ok(0), |name| project.scenario_position(name))?;
        let date = project.date(self.year.unwrap_or(project.end_year()))?;
        if date == 0 {
            return Err(Error::new(format!("{} is the base year", project.base_year())).with_help("name a later one."));
        }
        let results = Bar::default().run(project)?;
        let mut view = View::new(&results, None, false)?;
        view.language = self.language.unwrap_or(view.language);
        let brief = page::Brief { view: &view, backdrop: &Backdrop::new(&results)?, area, scenario, date };
        replace_own_file(&self.out, &brief.page()?)?;

        let areas = view.hierarchy();
        console::warn(view.warnings().filter(|it| it.area().is_none_or(|code| code == areas[area].code)));
        let name = &results.project.scenarios[scenario].name;
        let (sentences, others) = (brief.sentences(), console::namesakes(areas, &namesakes));
        console::print(&format!("{}, {name}: {sentences}\n{others}Wrote {}\n", areas[area], self.out.display()))
    }
}
