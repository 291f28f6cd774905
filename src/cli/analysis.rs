//! `kohorta life-table`, `kohorta mortality` and `kohorta fertility`.

use std::path::PathBuf;

use super::console;
use crate::analysis::{LifeTableRequest, Study, TableOptions, study_fertility, study_life_table, study_mortality};
use crate::error::{Error, Location, Result};
use crate::input::{TableSource, period};
use crate::model::area::AreaId;
use crate::model::evidence::TableKind;
use crate::model::grid::Period;
use crate::model::mortality::period_table::InfantRule;
use crate::model::scenario::ByArea;
use crate::output::Folder;
use crate::project::file::ModelKeys;
use crate::project::keys::parse_toml;
use crate::project::{Chosen, ComposedScenario, Project};
use crate::text::count_of;

#[derive(clap::Args)]
struct Subject {
    /// The project file, or its folder
    project: PathBuf,
    /// The area's name or code [default: the top one]
    #[arg(long)]
    area: Option<String>,
    /// The folder for the tables and charts
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
}

impl Subject {
    /// `work` writes its files, and returns a summary.
    fn study(&self, command: &'static str, work: impl FnOnce(&mut Study) -> Result<String>) -> Result<()> {
        let project = Project::load(&self.project)?;
        let top = || project.areas.roots().next().ok_or_else(|| Error::new("the project has no areas"));
        let id: AreaId = self.area.as_ref().map_or_else(top, |area| Ok(project.areas.find(area)?.0))?;
        let mut study = Study {
            project: &project,
            id,
            folder: Folder::stage(&self.out, command)?,
            command,
            warnings: project.warnings(),
        };
        let summary = work(&mut study)?;
        let files = study.folder.commit()?;
        console::warn(&study.warnings);
        console::print(&format!(
            "{}\n{summary}\nWrote {} to {}\n",
            project.areas[id],
            count_of(files.len(), "file"),
            self.out.join(command).display()
        ))
    }
}

#[derive(clap::Args)]
pub struct LifeTable {
    #[command(flatten)]
    subject: Subject,
    /// A year, or a period such as 2015-2019 [default: the latest]
    #[arg(long, value_parser = years)]
    years: Option<Period>,
    /// An earlier year or period; the change since then is divided among the ages
    #[arg(long, value_parser = years)]
    against: Option<Period>,
    /// A table of deaths with a column `cause`, to divide the change among causes too
    #[arg(long, value_name = "FILE", requires = "against")]
    causes: Option<String>,
    /// In five-year groups, even if the data have single ages
    #[arg(long)]
    abridged: bool,
    /// Smooth the rates over age with P-splines
    #[arg(long)]
    smooth: bool,
    /// Replace the rates from this age on with a Kannisto curve, up to 110+
    #[arg(long, value_name = "AGE", value_parser = clap::value_parser!(u16).range(60..=105))]
    kannisto: Option<u16>,
    /// How long infants who die have lived
    #[arg(long, default_value = "andreev-kingkade")]
    infants: Infants,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Infants {
    AndreevKingkade,
    CoaleDemeny,
}

fn years(text: &str) -> std::result::Result<Period, String> {
    period(text, TableKind::Deaths).map_err(|error| error.message().to_owned())
}

impl LifeTable {
    pub fn execute(self) -> Result<()> {
        let Self { subject, years, against, causes, abridged, smooth, kannisto, infants } = self;
        let causes = causes.map(|path| TableSource::plain(path, Location::in_file("--causes")));
        let infants = match infants {
            Infants::AndreevKingkade => InfantRule::AndreevKingkade,
            Infants::CoaleDemeny => InfantRule::CoaleDemeny,
        };
        let request =
            LifeTableRequest { years, against, causes, options: TableOptions { abridged, smooth, kannisto, infants } };
        subject.study("life-table", |study| Ok(console::columns(&study_life_table(study, &request)?)))
    }
}

#[derive(clap::Args)]
pub struct Forecast {
    #[command(flatten)]
    subject: Subject,
    /// A model, as a scenario would name it [default: lee_carter for mortality, trend for fertility]
    #[arg(long)]
    model: Option<String>,
    /// One of the model's settings, such as first_year=1990; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Take the model from this scenario instead
    #[arg(long, conflicts_with_all = ["model", "set"])]
    scenario: Option<String>,
}

impl Forecast {
    pub fn mortality(self) -> Result<()> {
        self.subject.study("mortality", |study| {
            let model = self.model(study, "lee_carter", |scenario| &scenario.mortality)?;
            Ok(console::columns(&study_mortality(study, &model)?))
        })
    }

    pub fn fertility(self) -> Result<()> {
        self.subject.study("fertility", |study| {
            let model = self.model(study, "trend", |scenario| &scenario.fertility)?;
            Ok(console::columns(&study_fertility(study, &model)?))
        })
    }

    /// The settings are read as a project file's would be, so that both have the same keys and checks.
    fn model<K: ModelKeys>(
        &self,
        study: &mut Study,
        default: &str,
        of: fn(&ComposedScenario) -> &ByArea<Chosen<K>>,
    ) -> Result<K::Model> {
        let project = study.project;
        if let Some(name) = &self.scenario {
            let scenario = &project.scenarios[project.scenario_position(name)?];
            return Ok(of(scenario).of(&project.areas, study.id).assumption.model.clone());
        }
        let mut text =
            format!("[{}]\nmodel = {}\n", K::COMPONENT, toml::Value::from(self.model.as_deref().unwrap_or(default)));
        for setting in &self.set {
            let (key, value) = setting
                .split_once('=')
                .ok_or_else(|| Error::new(format!("--set needs KEY=VALUE, not \"{setting}\"")))?;
            text += &format!("{key} = {}\n", value.parse().unwrap_or_else(|_| toml::Value::from(value)));
        }
        let mut keys = parse_toml(&text, &Location::in_file("--model and --set"))?;
        project.read_model::<K>(keys.entry(K::COMPONENT), &mut study.warnings)
    }
}
