//! Writing the results of a run.

use std::path::{Path, PathBuf};

use super::dispersion::Dispersion;
use super::folder::Folder;
use super::layers::write_layers;
use super::run_record::EvidenceJson;
use super::selection::Selection;
use super::table_files::OnBlock;
use super::tables::Table;
use super::view::View;
use super::{gross_flows, map, page, run_record, table_files, workbook};
use crate::error::Result;
use crate::notice::Notice;
use crate::parallel;
use crate::results::Results;
use crate::warning::Warning;

/// Writes some files, and returns what came up.
type Job<'a> = &'a (dyn Fn() -> Result<Vec<Warning>> + Sync);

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
    /// If not empty, limits all but `report.html` to these levels.
    pub levels: Vec<String>,
    /// If not empty, limits all but `report.html` to these years, and to the steps that end in them.
    pub years: Vec<i32>,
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
        let selection = Selection::new(&self.project, &options.levels, &options.years)?;
        let whole = View::new(self, options.area.as_deref(), false)?;
        let view = if drawn { whole.limited_to(&selection)? } else { whole.clone() };
        let folder = Folder::stage(folder, "run")?;
        let quietly = |done: Result<()>| done.map(|()| Vec::new());
        let run = |jobs: &[(Output, Job)]| {
            parallel::map(jobs, |(output, job)| {
                if wanted(*output) { self.project.stop.check().and_then(|()| job()) } else { Ok(Vec::new()) }
            })
        };

        // Dissolving the top area keeps one core busy, so what needs no shapes is written meanwhile.
        let without_shapes = || {
            parallel::numbered(self.projections.len(), 1, |scenario| self.figures(scenario).prepare());
            if wanted(Output::Gis) || wanted(Output::Report) {
                (0..self.projections.len()).for_each(|scenario| _ = self.figures(scenario).all());
            }
            // The tables are last, since they can be shared out to the end.
            run(&[
                (Output::Report, &|| workbook::write(&view, &folder)),
                (Output::Tables, &|| quietly(self.write_tables(&selection, &folder, on_block))),
            ])
        };
        let shapes_and_evidence = || (drawn.then(|| View::shapes_of(self)).flatten(), EvidenceJson::new(self));
        let ((shapes, evidence), outcomes) = parallel::join(shapes_and_evidence, without_shapes);
        let (whole, view) = (whole.with_shapes(shapes), view.with_shapes(shapes));
        // The report is first, since less of it can be shared out at the end.
        let more_outcomes = run(&[
            (Output::Report, &|| quietly(page::write(&whole, None, &[], &folder))),
            (Output::Gis, &|| write_layers(&view, &folder)),
            (Output::Maps, &|| quietly(map::write_default_set(&view, &folder))),
        ]);

        let mut warnings = self.warnings().to_vec();
        if shapes.is_none() && options.only.iter().any(|output| matches!(output, Output::Gis | Output::Maps)) {
            warnings.push(Warning::new(Notice::NoBoundaries));
        }
        for outcome in more_outcomes.into_iter().chain(outcomes) {
            warnings.extend(outcome?);
        }
        warnings.sort_by_key(Warning::rank);
        run_record::write(self, &selection, &warnings, evidence, &folder)?;
        self.project.stop.check()?;
        Ok(Written { files: folder.commit()?.into_iter().map(PathBuf::from).collect(), warnings })
    }

    fn write_tables(&self, selection: &Selection, folder: &Folder, on_block: OnBlock) -> Result<()> {
        let has_parquet = self.project.settings.output.parquet;
        let silent: OnBlock = &|_, _, _| {};
        let write = |table: Table| {
            // The files are written side by side, and the one that takes longest is shown.
            let on_block = if table == Table::Population { on_block } else { silent };
            let (extract, areas) = (table.at(self, &selection.dates), &selection.areas);
            let write_csv = || {
                let mut dispersion = (table == Table::Indicators).then(|| Dispersion::new(self, selection));
                table_files::write_csv(
                    extract,
                    areas,
                    folder,
                    if has_parquet { silent } else { on_block },
                    |block, values| {
                        dispersion.iter_mut().for_each(|dispersion| dispersion.add(block, values));
                    },
                )?;
                dispersion.map_or(Ok(()), |dispersion| dispersion.write(folder))
            };
            let write_parquet = || has_parquet.then(|| table_files::write_parquet(extract, areas, folder, on_block));
            let (csv, parquet) = parallel::join(write_csv, write_parquet);
            csv.and(parquet.unwrap_or(Ok(())))
        };
        let tables: Vec<Table> = Table::all_of(self).collect();
        let main = || parallel::map_owned(tables, write);
        let (main, gross) = parallel::join(main, || gross_flows::write(self, selection, folder));
        main.into_iter().chain([gross]).collect()
    }
}
