use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::grid::Sex;
use crate::output::chart::{Chart, SEX_COLOURS, Series};
use crate::output::{Folder, TableColumn, write_columns};
use crate::project::Project;
use crate::text::grouped;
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
    pub(super) fn table(&self, name: &str, header: &str, rows: Vec<Vec<String>>) -> Result<()> {
        self.folder.write_rows(&format!("{}/{name}.csv", self.command), header, rows)
    }

    pub(super) fn columns(&self, name: &str, columns: &[TableColumn], decimals: usize) -> Result<()> {
        write_columns(&self.folder, &format!("{}/{name}.csv", self.command), columns, decimals)
    }

    pub(super) fn chart(&self, name: &str, title: &str, unit: &str, axis: Axis, series: Vec<Series>) -> Result<()> {
        let chart = Chart {
            title: title.into(),
            subtitle: format!("{} · {unit}", self.project.areas[self.id].name),
            logarithmic: axis == Axis::Logarithmic,
            series,
        };
        let source = format!(
            "Source: {}. Calculation: Kohorta.",
            self.project.settings.source.as_deref().unwrap_or(self.project.name())
        );
        chart.draw(&source).write_both(&self.folder, &format!("{}/{name}", self.command))
    }
}

pub fn shown(value: Option<f64>) -> String {
    value.map_or_else(|| "-".into(), |value| grouped(value, 2))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Linear,
    Logarithmic,
}

pub fn colour_of(sex: Sex) -> &'static str {
    SEX_COLOURS[sex as usize]
}
