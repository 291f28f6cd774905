//! From the keys of a project to its areas, tables and scenarios.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::file::{FORMAT, ProjectFile, ScenarioKeys, TableFiles};
use super::groups;
use super::idle::{idle_key, idle_keys};
use super::keys::{Apart, ByProducts, Given, OneOrMany, Placed, Setting, Spot, parse_toml};
use super::layer::Layer;
use super::loaded::Project;
use super::locate::project_file;
use super::scenarios::{BASELINE, ComposedScenario, MAX_SCENARIOS, too_many_scenarios};
use super::settings::{Settings, timeline};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::gis::Geography;
use crate::input::{
    Diagnostics, Files, Reader, TableSource, decode, read_areas, read_changes, read_file, read_tables_by_group,
};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Group, GroupRules, PlanningTables, TableKind};
use crate::model::grid::{Day, Year};
use crate::model::stop::Stop;
use crate::notice::{Dating, Idle, Notice};
use crate::parallel;
use crate::warning::Warning;

impl Project {
    /// Reads a project file and its tables. In a folder, the file is `project.toml`, or else the only TOML file.
    ///
    /// # Errors
    /// If a file cannot be read or holds anything wrong or ambiguous. The error names file and line.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        strictly(|diagnostics| Self::load_leniently(path.as_ref(), diagnostics))
    }

    /// Leaves out what is wrong and goes on, where it can. The project is only fit for finding further problems.
    pub(crate) fn load_leniently(path: &Path, diagnostics: &mut Diagnostics) -> Result<Self> {
        let path = project_file(path)?;
        let bytes = read_file(&path).map_err(|cause| Error::cannot("read the project file", &path, cause))?;
        let file = Location::in_file(path.display().to_string());
        let keys = parse_toml(&decode(&bytes, &file).map_err(settings_error)?, &file)?;
        let default_name = path.file_stem().unwrap_or_default().to_string_lossy();
        Self::from_keys(&keys, &default_name, Files::beside(&path, &bytes), diagnostics)
    }

    /// From the keys of a file that may not be saved yet.
    pub(crate) fn of_draft(path: &Path, keys: &Setting, files: Files) -> Result<Self> {
        let default_name = path.file_stem().unwrap_or_default().to_string_lossy();
        strictly(|diagnostics| Self::from_keys(keys, &default_name, files, diagnostics))
    }

    pub(super) fn from_keys(
        keys: &Setting,
        default_name: &str,
        mut files: Files,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self> {
        check_format(keys).map_err(settings_error)?;
        let mut by_products = ByProducts::default();
        let file = Spot::root(keys).read::<ProjectFile>(&mut by_products);
        diagnostics.errors.extend(by_products.errors);
        let file = file?;
        files.hold(by_products.tables);
        diagnostics.warnings.extend(idle_keys(&file, keys));
        let place = Spot::root(keys).place().location();
        let mut project = Self::with_data(&file, default_name, files, diagnostics)
            .map_err(|error| settings_error(error.at(&place)))?;

        let planning = project.with_side_tables(|context| file.data.planning(context));
        project.planning = diagnostics.keep(planning.map_err(settings_error)).unwrap_or_default();
        for (position, keys) in file.groups.values().enumerate() {
            let changes = project.with_side_tables(|context| keys.rules.changes(position, context));
            diagnostics
                .keep(changes.map_err(settings_error))
                .unwrap_or_default()
                .lay_over(&mut project.groups[position].rules);
        }
        for (level, keys) in file.groupings.0.iter().flatten() {
            diagnostics.keep(project.add_grouping(level, keys).map_err(settings_error));
        }
        project.scenarios =
            diagnostics.keep(project.read_scenarios(&file, keys).map_err(settings_error)).unwrap_or_default();
        let derived = project.read_derived(&file);
        diagnostics.keep(derived.map_err(settings_error));
        diagnostics.keep(project.check_size(project.scenarios.len()).map_err(|error| settings_error(error.at(&place))));
        let declared = file.data.breaks.0.iter().flat_map(OneOrMany::items);
        if declared.into_iter().any(|keys| keys.year() > project.base_year()) {
            project.warnings.push(idle_key(keys, &["data", "breaks"], Idle::AfterBase));
        }
        project.files.let_go();
        diagnostics.warnings = project.warnings();
        Ok(project)
    }

    /// Everything but scenarios and derived forecasts.
    fn with_data(
        file: &ProjectFile,
        default_name: &str,
        mut files: Files,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self> {
        let settings = Settings::new(file, default_name)?;
        let mut sources = Vec::new();
        for kind in TableKind::ALL {
            sources.extend(sources_of(file.data.table(kind))?.into_iter().map(|source| (kind, source)));
        }
        let area_sources = file.data.areas.sources()?;
        let change_sources = sources_of(file.data.changes.as_ref())?;

        let areas = read_areas(&area_sources, &mut files, diagnostics).map_err(table_error)?;
        let changes = read_changes(&change_sources, &areas, &mut files, diagnostics).map_err(table_error)?;
        let group_labels = groups::labels(&file.groups).map_err(settings_error)?;
        let reader = Reader { areas: &areas, changes: &changes };
        // Boundaries can take as long to read as all tables.
        let (mut shape_files, mut shape_warnings) = (files.fresh(), Vec::new());
        let (tables, geography) = parallel::join(
            || read_tables_by_group(&sources, &group_labels, reader, &mut files, diagnostics),
            || read_boundaries(file, &areas, &mut shape_files, &mut shape_warnings),
        );
        files.absorb(shape_files);
        let (mut tables, of_groups) = tables.map_err(table_error)?;
        let group = |(name, tables): (&String, _)| Group { name: name.clone(), tables, rules: GroupRules::default() };
        diagnostics.errors = diagnostics.errors.drain(..).map(table_error).collect();
        for keys in file.data.breaks.0.iter().flat_map(OneOrMany::items) {
            tables.breaks.extend(diagnostics.keep(keys.breaks(&areas).map_err(settings_error)).unwrap_or_default());
        }
        diagnostics.warnings.extend(shape_warnings);
        let geography = diagnostics.keep(geography).flatten();
        let timeline = timeline(file, &areas, &tables[TableKind::Population])?;
        diagnostics.warnings.extend(mixed_days(&diagnostics.datings, timeline.base_year).map(Warning::new));
        Ok(Self {
            timeline,
            datings: diagnostics.datings.clone(),
            settings,
            areas,
            tables,
            planning: PlanningTables::default(),
            groups: file.groups.keys().zip(of_groups).map(group).collect(),
            group_labels,
            scenarios: Vec::new(),
            derived: Vec::new(),
            geography,
            changes,
            files,
            warnings: diagnostics.warnings.clone(),
            stop: Stop::default(),
        })
    }

    /// In the order of the file. There are none if the keys of any are faulty, which has been reported.
    fn read_scenarios(&self, file: &ProjectFile, keys: &Setting) -> Result<Vec<ComposedScenario>> {
        let written =
            |name: &str| keys.get("scenarios").and_then(|all| all.get(name)).cloned().unwrap_or_else(Setting::keys);
        let read = |name: &str, keys: &Placed<ScenarioKeys>| {
            Layer::read(name, keys, written(name), &self.timeline, self.side_tables(Vec::new())).map(Arc::new)
        };
        let empty = Placed::nowhere(ScenarioKeys::default());
        if file.scenarios.is_empty() {
            return ComposedScenario::all(&[read(BASELINE, &empty)?], &self.groups);
        }
        if let Some((_, Apart(Some(one_too_many)))) = file.scenarios.get_index(MAX_SCENARIOS) {
            return Err(too_many_scenarios().at(&one_too_many.location()));
        }
        // An empty layer stands in for a faulty one, so that what the others extend is still checked.
        let mut errors = Vec::new();
        let mut layers = Vec::new();
        for (name, Apart(keys)) in &file.scenarios {
            let layer = read(name, keys.as_ref().unwrap_or(&empty)).map_err(|error| errors.push(error));
            layers.extend(layer.ok().or_else(|| read(name, &empty).ok()));
        }
        let scenarios = ComposedScenario::all(&layers, &self.groups);
        Error::any(errors.into_iter().chain(scenarios.as_ref().err().cloned()))?;
        if file.scenarios.values().all(|Apart(keys)| keys.is_some()) { scenarios } else { Ok(Vec::new()) }
    }

    fn read_derived(&mut self, file: &ProjectFile) -> Result<()> {
        let all = file.derived.0.iter().flatten();
        self.derived =
            self.with_side_tables(|context| Error::all(all.map(|(name, keys)| keys.derived(name, context))))?;
        Ok(())
    }
}

/// Fails if anything is wrong, with all that is.
pub(super) fn strictly(load: impl FnOnce(&mut Diagnostics) -> Result<Project>) -> Result<Project> {
    let mut diagnostics = Diagnostics::default();
    let project = load(&mut diagnostics);
    Error::any(diagnostics.errors.into_iter().chain(project.as_ref().err().cloned()))?;
    project
}

/// Before all else, since a later format may have keys that this one does not know.
fn check_format(keys: &Setting) -> Result<()> {
    match keys.get("format") {
        Some(format) if !matches!(format.value, Given::Whole(FORMAT)) => {
            let error = Spot::of_key("", "format", format).place().must_be(&FORMAT.to_string());
            Err(error.with_help("a project in a later format needs a newer Kohorta."))
        }
        _ => Ok(()),
    }
}

/// Unless all populations up to the base are of the same time of year.
fn mixed_days(datings: &[Dating], base_year: Year) -> Option<Notice> {
    let mut files: Vec<(String, Day)> = Vec::new();
    for dating in datings {
        let days: BTreeSet<Day> = dating.years.range(..=base_year).map(|(_, &day)| day).collect();
        files.extend(days.into_iter().map(|day| (dating.file.clone(), day)));
    }
    // The end of a month is as good as the start of the next.
    let month = |day: Day| (day.month + u8::from(day.day > 15)) % 12;
    files.windows(2).any(|pair| month(pair[0].1) != month(pair[1].1)).then_some(Notice::MixedDays { files })
}

fn sources_of(table: Option<&TableFiles>) -> Result<Vec<TableSource>> {
    table.map_or(Ok(Vec::new()), TableFiles::sources)
}

fn read_boundaries(
    file: &ProjectFile,
    areas: &Hierarchy,
    files: &mut Files,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Geography>> {
    let Apart(Some(boundaries)) = &file.boundaries else { return Ok(None) };
    let sources = boundaries.try_map(|keys| keys.source(areas)).map_err(settings_error)?;
    let geography = (!sources.is_empty()).then(|| Geography::read(&sources, areas, files, warnings));
    geography.transpose().map_err(|error| error.of_kind(ErrorKind::Boundaries))
}

pub(super) fn settings_error(error: Error) -> Error {
    error.of_kind(ErrorKind::Settings)
}

fn table_error(error: Error) -> Error {
    error.of_kind(ErrorKind::Table)
}
