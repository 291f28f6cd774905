//! `kohorta check`: all problems in one go, and the evidence.

use std::path::PathBuf;

use super::console;
use crate::error::{Error, Result};
use crate::input::Diagnostics;
use crate::model::estimate::{Base, Component, estimate};
use crate::model::evaluate::plausibility;
use crate::output::wording::provenance;
use crate::project::Project;
use crate::project::file::Language;
use crate::text::count_of;
use crate::warning::Warning;

#[derive(clap::Args)]
pub struct Check {
    /// The project file, or its folder
    project: PathBuf,
}

impl Check {
    pub fn execute(self) -> Result<()> {
        let mut diagnostics = Diagnostics::default();
        let project = Project::load_leniently(&self.project, &mut diagnostics);
        if let Some(project) = diagnostics.keep(project) {
            let mut findings = plausibility::of_tables(&project.areas, &project.tables);
            let base = estimate(project.inputs(), &mut findings);
            if let Some(base) = diagnostics.keep(base) {
                findings.extend(plausibility::of_rates(&project.areas, &base));
                console::print(&evidence(&project, &base))?;
            }
            diagnostics.warnings.extend(Warning::of_findings(findings));
        }
        let Diagnostics { errors, warnings, .. } = diagnostics;
        let warnings = console::ranked(&warnings);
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
