//! Tables outside `[data]`: those of scenarios and commands.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::labels::{VALUE_TITLES, is_total};
use super::named_columns::Columns;
use super::{Changes, Diagnostics, Files, Observations, Reader, TableKind, TableSource, format};
use crate::area::{AreaId, AreaRecord, Hierarchy};
use crate::error::{Error, Location, Result};
use crate::warning::Warning;

const LONE_CODE: &str = "the population";

pub struct SideTables<'a> {
    pub reader: Reader<'a>,
    pub files: RefCell<Files>,
    pub warnings: RefCell<Vec<Warning>>,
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

impl SideTables<'_> {
    /// Never empty.
    pub fn read(&self, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        self.read_with(self.reader, kind, sources)
    }

    /// Every row is taken as that of the one area of `lone`.
    pub fn read_foreign(&self, lone: &Hierarchy, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        let mut sources = sources.to_vec();
        sources.iter_mut().for_each(|source| source.mapping.fixed.insert(0, ("area".into(), LONE_CODE.into())));
        self.read_with(Reader { areas: lone, changes: &Changes::default() }, kind, &sources)
    }

    fn read_with(&self, reader: Reader, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        let mut diagnostics = Diagnostics::default();
        let table = Observations::read(kind, sources, reader, &mut self.files.borrow_mut(), &mut diagnostics);
        Error::all(diagnostics.errors.into_iter().map(Err::<(), _>))?;
        let mut warnings = self.warnings.borrow_mut();
        diagnostics.warnings.retain(|warning| !warnings.contains(warning));
        warnings.extend(diagnostics.warnings);
        match sources.first().filter(|_| table.span().is_none()) {
            Some(source) => Err(source.named_at.error(format!("{} has no figure for any of the areas", source.path))),
            None => Ok(table),
        }
    }

    /// The cells of some named columns, row by row.
    pub fn list<const N: usize>(
        &self,
        columns: &Columns<N>,
        source: &TableSource,
    ) -> Result<Vec<(Location, [String; N])>> {
        let sheets = format::open(source, &mut self.files.borrow_mut(), &mut Diagnostics::default())?;
        columns.list(&sheets, source, "")
    }

    /// One table for each label in a further column, such as `order` or `cause`, but for its total. Labels are in natural order.
    ///
    /// Empty if there is no such column.
    pub fn read_by(
        &self,
        column: &'static [&'static str; 1],
        kind: TableKind,
        source: &TableSource,
    ) -> Result<Vec<(String, Observations)>> {
        let rows = self.list(&Columns { titles: [column, &VALUE_TITLES], required: 0 }, source)?;
        let labels =
            rows.into_iter().map(|(_, [label, _])| label).filter(|label| !label.is_empty() && !is_total(label));
        let number = |label: &str| label.trim_end_matches('+').parse::<u32>().unwrap_or(u32::MAX);
        let read = |(_, label): (u32, String)| {
            let mut source = source.clone();
            source.mapping.filter.push((column[0].into(), vec![label.clone()]));
            Ok((label, self.read(kind, &[source])?))
        };
        labels.map(|label| (number(&label), label)).collect::<BTreeSet<_>>().into_iter().map(read).collect()
    }
}
