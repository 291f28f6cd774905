//! Writing the results of a run.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::folder::Folder;
use super::layers::write_layers;
use super::table_files::OnBlock;
use super::tables::Table;
use super::view::View;
use super::{dispersion, gross_flows, map, page, run_record, table_files, workbook};
use crate::error::Result;
use crate::notice::Notice;
use crate::results::Results;
use crate::warning::Warning;

/// A group of output files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Output {
    /// population.csv, components.csv, indicators.csv, dispersion.csv and gross_migration.csv
    Tables,
    /// The layers in gis/
    Gis,
    /// The maps and diagrams in maps/
    Maps,
    /// report.html and results.xlsx
    Report,
}

/// What [`Results::write`] writes. The default is everything, for all areas.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// If not empty, only these. `run.json` is always written.
    pub only: Vec<Output>,
    /// Limits all but the tables to one area, by name or code, and what lies in it.
    pub area: Option<String>,
}

/// What [`Results::write`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// Relative to the output folder.
    pub files: Vec<PathBuf>,
    /// Those of the run, and those that came up in writing.
    pub warnings: Vec<Warning>,
}

impl Results {
    /// Writes the results into a folder, in place of those of an earlier run.
    ///
    /// ```
    /// use kohorta::{Output, Project, WriteOptions};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let mut options = WriteOptions::default();
    /// options.only = vec![Output::Tables];
    /// Project::load("examples/czech-regions/project.toml")?.run()?.write(folder.path(), &options)?;
    /// assert!(folder.path().join("population.csv").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a file cannot be written, or one that Kohorta did not write is in the way. Earlier results then stay as they were.
    pub fn write(&self, folder: impl AsRef<Path>, options: &WriteOptions) -> Result<Written> {
        self.write_with_progress(folder.as_ref(), options, &|_, _, _| {})
    }

    pub(crate) fn write_with_progress(
        &self,
        folder: &Path,
        options: &WriteOptions,
        on_block: OnBlock,
    ) -> Result<Written> {
        let wanted = |output| options.only.is_empty() || options.only.contains(&output);
        let drawn = [Output::Gis, Output::Maps, Output::Report].into_iter().any(wanted);
        let view = View::new(self, options.area.as_deref(), drawn)?;
        let folder = Folder::stage(folder, "run")?;
        let quietly = |done: Result<()>| done.map(|()| Vec::new());
        type Job<'a> = &'a (dyn Fn() -> Result<Vec<Warning>> + Sync);
        let jobs: [(Output, Job); 5] = [
            (Output::Tables, &|| quietly(self.write_tables(&folder, on_block))),
            (Output::Gis, &|| write_layers(&view, &folder)),
            (Output::Maps, &|| quietly(map::write_default_set(&view, &folder))),
            (Output::Report, &|| quietly(page::write(&view, None, &[], &folder))),
            (Output::Report, &|| workbook::write(&view, &folder)),
        ];
        let mut warnings = self.warnings().to_vec();
        if view.shapes.is_none() && options.only.iter().any(|output| matches!(output, Output::Gis | Output::Maps)) {
            warnings.push(Warning::new(Notice::NoBoundaries));
        }
        for outcome in jobs.par_iter().filter(|job| wanted(job.0)).map(|job| job.1()).collect::<Vec<_>>() {
            warnings.extend(outcome?);
        }
        warnings.sort_by_key(Warning::rank);
        let record = run_record::RunRecord::new(self, &warnings, folder.names()?);
        folder.write_with("run.json", |file| serde_json::to_writer_pretty(file, &record))?;
        Ok(Written { files: folder.commit()?.into_iter().map(PathBuf::from).collect(), warnings })
    }

    fn write_tables(&self, folder: &Folder, on_block: OnBlock) -> Result<()> {
        let write = |table: Table| {
            if !self.project.settings.output.parquet {
                return table_files::write_csv(table, self, folder, on_block);
            }
            // Parquet takes longer, so it is the one to show.
            let (csv, parquet) = rayon::join(
                || table_files::write_csv(table, self, folder, &|_, _, _| {}),
                || table_files::write_parquet(table, self, folder, on_block),
            );
            csv.and(parquet)
        };
        let lesser = || dispersion::write(self, folder).and_then(|()| gross_flows::write(self, folder));
        let (main, lesser) = rayon::join(|| Table::all_of(self).try_for_each(write), lesser);
        main.and(lesser)
    }
}
