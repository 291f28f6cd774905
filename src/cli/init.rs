//! `kohorta init`: a project to start from.

use std::path::PathBuf;

use super::console;
use super::progress::Bar;
use crate::error::Result;
use crate::init;
use crate::init::{Fetcher, Lowest, Template};
use crate::project::PROJECT_FILE;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("publisher").args(["eurostat", "czechia"]))]
pub struct Init {
    /// The folder for the new project
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Build the NUTS 3 regions of a country, such as AT, from Eurostat's data
    #[arg(long, value_name = "CC")]
    eurostat: Option<String>,
    /// Build the 77 Czech districts and the regional cities from the data of CZSO, Eurostat and RÚIAN
    #[arg(long)]
    czechia: bool,
    /// With --czechia, go down to all municipalities
    #[arg(long, requires = "czechia", conflicts_with = "eurostat")]
    municipalities: bool,
    /// Build the project from your own tables and boundaries
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["publisher", "municipalities"])]
    data: Vec<PathBuf>,
    /// Take files that you downloaded from this folder, and use no network; may be repeated
    #[arg(long, value_name = "DIR", requires = "publisher")]
    from: Vec<PathBuf>,
    /// A TOML file of addresses to use in place of the built-in ones
    #[arg(long, value_name = "FILE", requires = "publisher")]
    sources: Option<PathBuf>,
}

impl Init {
    pub fn execute(self) -> Result<()> {
        let template = match &self.eurostat {
            Some(country) => Template::Eurostat(country),
            None if self.municipalities => Template::Czechia(Lowest::Municipalities),
            None if self.czechia => Template::Czechia(Lowest::Districts),
            None if !self.data.is_empty() => Template::OwnData(&self.data),
            None => Template::Example,
        };
        let bar = Bar::default();
        let on_bytes = Box::new(move |title: &str, bytes, length| bar.downloading(title, bytes, length));
        let warnings =
            init::create(&self.folder, template, Fetcher::new(self.sources.as_deref(), self.from, on_bytes)?)?;
        console::warn(&warnings);
        let project = self.folder.join(PROJECT_FILE);
        let advice = if self.data.is_empty() { "" } else { ", whose comments say what was guessed" };
        console::print(&format!("Wrote {0}{advice}\nNext: kohorta run {0}\n", project.display()))
    }
}
