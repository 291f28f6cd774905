//! `kohorta check`: all problems in one go, and the evidence.

use std::path::PathBuf;

use super::console;
use crate::error::{Error, Result};
use crate::estimate::{self, Base, Component};
use crate::input::Diagnostics;
use crate::language::Language;
use crate::plausibility;
use crate::project::Project;
use crate::report::provenance;
use crate::text::count_of;

#[derive(clap::Args)]
pub struct Check {
    /// The project file
    project: PathBuf,
}

impl Check {
    pub fn execute(self) -> Result<()> {
        let mut diagnostics = Diagnostics::default();
        let project = Project::load_leniently(&self.project, &mut diagnostics);
        if let Some(project) = diagnostics.keep(project) {
            diagnostics.warnings.extend(plausibility::of_tables(&project));
            let base = estimate::estimate(&project, &project.timeline, &mut diagnostics.warnings);
            if let Some(base) = diagnostics.keep(base) {
                diagnostics.warnings.extend(plausibility::of_rates(&project, &base));
                console::print(&evidence(&project, &base))?;
            }
        }
        let Diagnostics { errors, warnings } = diagnostics;
        warnings.iter().for_each(|warning| console::tell(&format!("warning: {warning}")));
        let errors: Vec<&Error> = errors.iter().flat_map(|error| [error].into_iter().chain(error.others())).collect();
        errors.iter().for_each(|error| console::tell(&format!("error: {error}")));
        let findings = format!("{} and {}", count_of(errors.len(), "error"), count_of(warnings.len(), "warning"));
        if errors.is_empty() {
            console::print(&format!("The project can run: {findings}\n"))
        } else {
            Err(Error::new(format!("the project cannot run: {findings}")))
        }
    }
}

fn evidence(project: &Project, base: &Base) -> String {
    let mut text = format!("{}: base {}, rates of {}\n", project.name(), project.base_year(), project.timeline.window);
    for id in project.areas.leaves() {
        text += &format!("{}\n", project.areas[id]);
        for component in Component::ALL {
            let evidence = provenance::describe(base.areas[id].evidence(component), &project.areas, Language::English);
            text += &format!("  {:<11} {evidence}\n", component.key());
        }
    }
    text
}
