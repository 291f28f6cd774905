//! Tables with a column `group`, read as one table for each group and one for the whole.

use super::diagnostics::Diagnostics;
use super::files::Files;
use super::format;
use super::labels::is_total;
use super::named_columns::Columns;
use super::observations::{read_table, read_tables};
use super::reader::Reader;
use super::source::TableSource;
use crate::error::{Error, Result};
use crate::model::evidence::{ByGroup, Observations, TableKind, Tables};
use crate::notice::Notice;
use crate::text::{fold, suggest};
use crate::warning::Content;

const COLUMN: &str = "group";

/// A group's name, and the other labels that files have for it or its parts.
#[derive(Debug, Clone)]
pub struct GroupLabels {
    pub name: String,
    pub labels: Vec<String>,
}

impl GroupLabels {
    pub fn has(&self, label: &str) -> bool {
        self.labels.iter().chain([&self.name]).any(|own| fold(own) == fold(label))
    }
}

/// The files of one table, each with a filter for its rows.
pub struct Split {
    whole: Vec<TableSource>,
    groups: Vec<Vec<TableSource>>,
}

impl Split {
    pub fn new(sources: &[TableSource], groups: &[GroupLabels], files: &mut Files) -> Result<Self> {
        let mut split = Self { whole: Vec::new(), groups: vec![Vec::new(); groups.len()] };
        for source in sources {
            if groups.is_empty() {
                split.whole.push(source.clone());
            } else {
                split.add(source, groups, files)?;
            }
        }
        Ok(split)
    }

    fn add(&mut self, source: &TableSource, groups: &[GroupLabels], files: &mut Files) -> Result<()> {
        let position = |label: &str| groups.iter().position(|group| group.has(label));
        let unknown = |label: &str| {
            let names: Vec<&str> = groups.iter().map(|group| group.name.as_str()).collect();
            Error::new(format!("\"{label}\" is none of the groups"))
                .with_help(format!("{} A group can list other `labels`.", suggest(label, &names)))
        };
        let mut plain = source.clone();
        plain.mapping.columns.retain(|(name, _)| name != COLUMN);
        plain.mapping.fixed.retain(|(name, _)| name != COLUMN);
        if let Some((_, label)) = source.mapping.fixed.iter().find(|(name, _)| name == COLUMN) {
            self.groups[position(label).ok_or_else(|| unknown(label).at(&source.named_at))?].push(plain);
            return Ok(());
        }
        let title = source.mapping.column(COLUMN).unwrap_or(COLUMN);
        let mut probe = source.clone();
        probe.mapping.columns = vec![(COLUMN.into(), title.into())];
        // Whatever is wrong with the file itself is said when it is read.
        let sheets = format::open(source, files, &mut Diagnostics::default());
        let rows =
            match sheets.and_then(|sheets| Columns { titles: [&[COLUMN]], required: 1 }.list(&sheets, &probe, "")) {
                Ok(rows) if !source.mapping.sum.iter().any(|name| name == title) => rows,
                Err(error) if source.mapping.column(COLUMN).is_some() => return Err(error),
                _ => {
                    self.whole.push(plain);
                    return Ok(());
                }
            };
        // The whole's come last.
        let mut labels: Vec<Vec<String>> = vec![Vec::new(); groups.len() + 1];
        for (location, [label]) in rows {
            if !labels.iter().flatten().any(|known| *known == label) {
                let of_whole = (label.is_empty() || is_total(&label)).then_some(groups.len());
                labels[position(&label).or(of_whole).ok_or_else(|| unknown(&label).at(&location))?].push(label);
            }
        }
        for (position, labels) in labels.into_iter().enumerate().filter(|(_, labels)| !labels.is_empty()) {
            let mut own = plain.clone();
            let has_parts = position < groups.len() && labels.iter().any(|label| fold(label) != fold(&labels[0]));
            own.mapping.sum.extend(has_parts.then(|| title.to_owned()));
            own.mapping.filter.push((title.into(), labels));
            self.groups.get_mut(position).unwrap_or(&mut self.whole).push(own);
        }
        Ok(())
    }

    pub fn has_groups(&self) -> bool {
        self.groups.iter().any(|sources| !sources.is_empty())
    }

    pub fn has_whole(&self) -> bool {
        !self.whole.is_empty()
    }

    pub fn read(
        &self,
        kind: TableKind,
        reader: Reader,
        files: &mut Files,
        diagnostics: &mut Diagnostics,
    ) -> Result<ByGroup> {
        let mut read = |sources: &Vec<TableSource>| read_table(kind, sources, reader, files, diagnostics);
        let (whole, groups) = (read(&self.whole), self.groups.iter().map(read).collect());
        let has_missing_values = has_missing_values(self.groups.iter().flatten(), diagnostics);
        ByGroup { whole, groups, has_missing_values }.completed(reader.areas, &[])
    }
}

/// The tables of `[data]`: those of the whole, and those of each group.
pub fn read_tables_by_group(
    sources: &[(TableKind, TableSource)],
    groups: &[GroupLabels],
    reader: Reader,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Result<(Tables, Vec<Tables>)> {
    let mut of_whole = Vec::new();
    let mut of_groups = vec![Vec::new(); groups.len()];
    for (kind, source) in sources {
        let split = Split::new(std::slice::from_ref(source), groups, files)?;
        of_whole.extend(split.whole.into_iter().map(|source| (*kind, source)));
        for (all, own) in of_groups.iter_mut().zip(split.groups) {
            all.extend(own.into_iter().map(|source| (*kind, source)));
        }
    }
    let mut whole = read_tables(&of_whole, reader, files, diagnostics);
    let mut tables: Vec<Tables> =
        of_groups.iter().map(|sources| read_tables(sources, reader, files, diagnostics)).collect();
    for kind in TableKind::ALL.into_iter().filter(|_| !groups.is_empty()) {
        let of_kind = of_groups.iter().flatten().filter(|(own, _)| *own == kind).map(|(_, source)| source);
        let populations: Vec<&Observations> = tables.iter().map(|own| &own[TableKind::Population]).collect();
        let divided = ByGroup {
            has_missing_values: has_missing_values(of_kind, diagnostics),
            whole: whole[kind].clone(),
            groups: tables.iter().map(|own| own[kind].clone()).collect(),
        };
        let completed = divided.completed(reader.areas, &populations)?;
        whole[kind] = completed.whole;
        tables.iter_mut().zip(completed.groups).for_each(|(tables, own)| tables[kind] = own);
    }
    whole.breaks.extend(tables.iter().flat_map(|own| &own.breaks));
    for dating in std::mem::take(&mut diagnostics.datings) {
        if !diagnostics.datings.contains(&dating) {
            diagnostics.datings.push(dating);
        }
    }
    Ok((whole, tables))
}

fn has_missing_values<'a>(mut sources: impl Iterator<Item = &'a TableSource>, diagnostics: &Diagnostics) -> bool {
    sources.any(|source| {
        diagnostics.warnings.iter().any(|warning| {
            matches!(&warning.content, Content::Notice(Notice::MissingValues { file, .. }) if file.file().starts_with(&source.path))
        })
    })
}
