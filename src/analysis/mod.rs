//! The tables and charts of the commands that look at one area's mortality or fertility.

mod fertility;
mod life_table;
mod mortality;

pub use fertility::fertility;
pub use life_table::{LifeTableOptions, life_table};
pub use mortality::mortality;

use crate::area::AreaId;
use crate::error::Result;
use crate::project::Project;
use crate::report::Folder;
use crate::report::chart::{Chart, Series};
use crate::warning::Warning;

/// Rows for the terminal.
pub type Summary = Vec<Vec<String>>;

pub struct Study<'a> {
    pub project: &'a Project,
    pub id: AreaId,
    pub folder: Folder,
    /// Also the subfolder of its files.
    pub command: &'static str,
    pub warnings: Vec<Warning>,
}

impl Study<'_> {
    fn table(&self, name: &str, header: &str, rows: Vec<Vec<String>>) -> Result<()> {
        self.folder.write_rows(&format!("{}/{name}.csv", self.command), header, rows)
    }

    fn chart(&self, name: &str, title: &str, unit: &str, logarithmic: bool, series: Vec<Series>) -> Result<()> {
        let chart = Chart {
            title: title.into(),
            subtitle: format!("{} · {unit}", self.project.areas[self.id].name),
            logarithmic,
            series,
        };
        let source = format!(
            "Source: {}. Calculation: Kohorta.",
            self.project.settings.source.as_deref().unwrap_or(self.project.name())
        );
        chart.draw(&source).write_both(&self.folder, &format!("{}/{name}", self.command))
    }
}

fn shown(value: Option<f64>) -> String {
    value.map_or_else(|| "-".into(), |value| crate::text::grouped(value, 2))
}
