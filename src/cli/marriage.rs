//! `kohorta marriage`.

use std::path::PathBuf;

use super::console;
use crate::analysis::MarriageStudy;
use crate::error::Result;
use crate::input::read_events;
use crate::output::Folder;
use crate::text::count_of;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("events").required(true).multiple(true))]
pub struct Marriage {
    /// Marriages by year, sex, age and status. Yearly totals are enough for the rates of divorce
    #[arg(long, value_name = "FILE", group = "events")]
    marriages: Option<String>,
    /// The status of the never married [default: the one that starts with never, single or first]
    #[arg(long, value_name = "STATUS", requires = "marriages")]
    first: Option<String>,
    /// The never married on 1 January, by year, sex and age
    #[arg(long, value_name = "FILE", requires = "marriages")]
    singles: Option<String>,
    /// Everybody on 1 January, for reduced rates of first marriage
    #[arg(long, value_name = "FILE", requires = "marriages")]
    population: Option<String>,
    /// Divorces by year and duration of the marriage. Yearly totals are enough for the rates of remarriage
    #[arg(long, value_name = "FILE", group = "events")]
    divorces: Option<String>,
    /// Marriages of the divorced, by year, sex and duration since the divorce
    #[arg(long, value_name = "FILE", group = "events", requires = "divorces")]
    remarriages: Option<String>,
    /// Events by year and month
    #[arg(long, value_name = "FILE", group = "events")]
    months: Option<String>,
    /// Its code, if the tables have several
    #[arg(long)]
    area: Option<String>,
    /// The folder for the tables
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
}

impl Marriage {
    pub fn execute(self) -> Result<()> {
        let mut warnings = Vec::new();
        let mut read = |path: &Option<String>| {
            path.as_ref().map(|path| read_events(path, self.area.as_deref(), &mut warnings)).transpose()
        };
        let folder = Folder::stage(&self.out, "marriage")?;
        let mut study = MarriageStudy::new(&folder);
        let marriages = read(&self.marriages)?;
        if let Some(marriages) = &marriages {
            study.first_marriages(
                marriages,
                self.first.as_deref(),
                read(&self.singles)?.as_ref(),
                read(&self.population)?.as_ref(),
            )?;
        }
        let divorces = read(&self.divorces)?;
        if let Some(divorces) = &divorces {
            study.by_duration("divorces", divorces, marriages.as_ref())?;
        }
        if let Some(remarriages) = read(&self.remarriages)? {
            study.by_duration("remarriages", &remarriages, divorces.as_ref())?;
        }
        if let Some(months) = read(&self.months)? {
            study.months(&months)?;
        }
        let summary = console::columns(&study.finish()?);
        let notes: String = study.notes.iter().map(|note| format!("Note: {note}\n")).collect();
        let files = count_of(folder.commit()?.len(), "file");
        console::warn(&warnings);
        console::print(&format!("{summary}\n{notes}Wrote {files} to {}\n", self.out.join("marriage").display()))
    }
}
