//! Tables outside `[data]`: those of scenarios and commands.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use super::changes::Changes;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::format;
use super::groups::GroupLabels;
use super::labels::{VALUE_TITLES, is_total};
use super::named_columns::Columns;
use super::observations::read_table;
use super::reader::Reader;
use super::source::TableSource;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::model::area::{AreaId, AreaRecord, Hierarchy};
use crate::model::evidence::{Observations, TableKind};
use crate::warning::Warning;

const LONE_CODE: &str = "the population";

pub struct SideTables<'a> {
    pub reader: Reader<'a>,
    pub(super) groups: &'a [GroupLabels],
    pub(super) whose: Cell<Whose>,
    pub(super) files: RefCell<Files>,
    pub(super) warnings: RefCell<Vec<Warning>>,
}

/// Whose rows are wanted of a table that has population groups.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Whose {
    Whole,
    WholeBesideGroups,
    Only(usize),
    /// The group's if it has any, and else the whole's.
    Rather {
        group: usize,
        was_found: bool,
    },
}

/// What was read of them, and noticed.
#[derive(Debug, Clone, Default)]
pub struct SideReading {
    pub files: Files,
    pub warnings: Vec<Warning>,
}

/// A hierarchy of one area, for the tables of a population that is not in the project.
pub fn lone_area(location: &Location) -> Result<(Hierarchy, AreaId)> {
    let record = AreaRecord {
        code: LONE_CODE.into(),
        name: LONE_CODE.into(),
        parent: None,
        level: "population".into(),
        aliases: Vec::new(),
        partial: false,
        location: location.clone(),
    };
    let areas = Hierarchy::build(vec![record])?;
    let id = areas.require(LONE_CODE)?;
    Ok((areas, id))
}

impl<'a> SideTables<'a> {
    pub fn new(reader: Reader<'a>, groups: &'a [GroupLabels], files: Files) -> Self {
        Self {
            reader,
            groups,
            whose: Cell::new(Whose::Whole),
            files: files.holding_what_it_reads().into(),
            warnings: RefCell::default(),
        }
    }

    pub fn finish(self) -> SideReading {
        let mut files = self.files.into_inner();
        files.let_go_of_unread();
        SideReading { files, warnings: self.warnings.into_inner() }
    }

    pub fn warn(&self, warning: Warning) {
        let mut warnings = self.warnings.borrow_mut();
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Every row is taken as that of the one area of `lone`.
    pub fn read_foreign(&self, lone: &Hierarchy, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        let mut sources = sources.to_vec();
        sources.iter_mut().for_each(|source| source.mapping.fixed.insert(0, ("area".into(), LONE_CODE.into())));
        self.read_with(Reader { areas: lone, changes: &Changes::default() }, kind, &sources)
    }

    pub(super) fn read_with(&self, reader: Reader, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        let mut diagnostics = Diagnostics::default();
        let table = read_table(kind, sources, reader, &mut self.files.borrow_mut(), &mut diagnostics);
        Error::any(diagnostics.errors).map_err(|error| error.of_kind(ErrorKind::Table))?;
        diagnostics.warnings.into_iter().for_each(|warning| self.warn(warning));
        match sources.first().filter(|_| table.span().is_none()) {
            Some(source) => Err(source
                .named_at
                .error(format!("{} has no figure for any of the areas", source.path))
                .of_kind(ErrorKind::Table)),
            None => Ok(table),
        }
    }

    /// The cells of some named columns, row by row.
    pub fn list<const N: usize>(
        &self,
        columns: &Columns<N>,
        source: &TableSource,
    ) -> Result<Vec<(Location, [String; N])>> {
        let mut diagnostics = Diagnostics::default();
        let sheets = format::open(source, &mut self.files.borrow_mut(), &mut diagnostics);
        diagnostics.warnings.into_iter().for_each(|warning| self.warn(warning));
        sheets.and_then(|sheets| columns.list(&sheets, source, "")).map_err(|error| error.of_kind(ErrorKind::Table))
    }

    pub fn has_column(&self, titles: &'static [&'static str], source: &TableSource) -> bool {
        self.list(&Columns { titles: [titles], required: 1 }, source).is_ok()
    }

    /// The combinations of labels in two further columns, blank for one that is lacking. None if the table has neither.
    pub fn labels_in(
        &self,
        titles: [&'static [&'static str]; 2],
        source: &TableSource,
    ) -> Option<BTreeSet<[String; 2]>> {
        let rows = self.list(&Columns { titles, required: 0 }, source).ok()?;
        Some(rows.into_iter().map(|(_, labels)| labels).collect())
    }

    /// One table for each label in a further column, such as `order` or `cause`, but for its total. Labels are in natural order.
    ///
    /// Empty if there is no such column.
    pub fn read_by(
        &self,
        column: &'static [&'static str; 1],
        kind: TableKind,
        sources: &[TableSource],
    ) -> Result<Vec<(String, Observations)>> {
        let number = |label: &str| label.trim_end_matches('+').parse::<u32>().unwrap_or(u32::MAX);
        let mut by_label: BTreeMap<(u32, String), Vec<TableSource>> = BTreeMap::new();
        let mut unlabelled = None;
        for source in sources {
            let rows = self.list(&Columns { titles: [column, &VALUE_TITLES], required: 0 }, source)?;
            let labels: BTreeSet<String> = rows
                .into_iter()
                .map(|(_, [label, _])| label)
                .filter(|label| !label.is_empty() && !is_total(label))
                .collect();
            if labels.is_empty() {
                unlabelled = Some(source);
            }
            for label in labels {
                let mut source = source.clone();
                source.mapping.filter.push((column[0].into(), vec![label.clone()]));
                by_label.entry((number(&label), label)).or_default().push(source);
            }
        }
        if let Some(source) = unlabelled.filter(|_| !by_label.is_empty()) {
            return Err(source
                .named_at
                .error(format!("{} has no column `{}`, though others in its list do", source.path, column[0])));
        }
        by_label
            .into_iter()
            .map(|((_, label), sources)| Ok((label, self.read_with(self.reader, kind, &sources)?)))
            .collect()
    }
}
