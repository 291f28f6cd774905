//! Finding a table's header, and what each column holds: long or wide, by recognition or by the mapping.

use super::labels;
use super::labels::{VALUE_TITLES, is_titled, rank_of_title};
use super::places::Places;
use super::sheet::{Record, Sheet};
use super::source::{Mapping, Role};
use crate::error::{Error, Result};
use crate::model::evidence::TableKind;
use crate::text::{fold, suggest};

/// The header is looked for in this many rows from the top.
pub const TITLE_ROWS: usize = 50;

/// A column of figures, with the labels that its header gives them.
pub struct ValueColumn<'a> {
    pub column: usize,
    pub labels: [Option<&'a str>; 5],
}

pub struct Layout<'a> {
    pub header: Header<'a>,
    /// The column of each role that has one.
    pub keys: [Option<usize>; 5],
    pub values: Vec<ValueColumn<'a>>,
    pub filters: Vec<(usize, &'a [String])>,
}

pub struct Header<'a> {
    pub rows: Vec<Record<'a>>,
    /// The row after it.
    pub end: usize,
}

impl<'a> Header<'a> {
    /// The rows that the mapping names, or else each single row from the top.
    pub fn candidates(sheet: &'a Sheet, mapping: &Mapping) -> Vec<Self> {
        let Some((first, last)) = mapping.header else {
            return (0..sheet.len().min(TITLE_ROWS))
                .map(|row| Self { rows: vec![sheet.record(row)], end: row + 1 })
                .collect();
        };
        let above: Vec<Record> = sheet.records(0).take_while(|record| record.line <= last).collect();
        let header = Self { end: above.len(), rows: above.into_iter().filter(|record| record.line >= first).collect() };
        Some(header).filter(|header| !header.rows.is_empty()).into_iter().collect()
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Record::len).max().unwrap_or(0)
    }

    /// The columns with a title that passes the test.
    pub fn titled(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.width()).filter(|&column| self.rows.iter().any(|row| test(row.cell(column)))).collect()
    }

    pub fn error(&self, message: String) -> Error {
        self.rows[0].location().error(message)
    }

    /// By its title, or else by its letters as in a spreadsheet.
    pub fn named(&self, name: &str) -> Result<usize> {
        let is_letters = (1..=2).contains(&name.len()) && name.bytes().all(|letter| letter.is_ascii_uppercase());
        match self.titled(|title| fold(title) == fold(name))[..] {
            [column] => Ok(column),
            [] if is_letters => Ok(name.bytes().fold(0, |number, letter| 26 * number + usize::from(letter - b'@')) - 1),
            [] => {
                let titles: Vec<&str> =
                    self.rows.iter().flat_map(|row| row.cells()).filter(|title| !title.is_empty()).take(30).collect();
                Err(self.error(format!("there is no column \"{name}\"")).with_help(suggest(name, &titles)))
            }
            _ => Err(self
                .error(format!("several columns are called \"{name}\""))
                .with_help("remove one, or name the column by its letter.")),
        }
    }

    pub fn filters<'m>(&self, mapping: &'m Mapping) -> Result<Vec<(usize, &'m [String])>> {
        mapping.filter.iter().map(|(name, kept)| Ok((self.named(name)?, &kept[..]))).collect()
    }

    /// The best-titled column of a role. Two equally good ones are an error.
    fn key(&self, role: Role, mapping: &Mapping) -> Result<Option<usize>> {
        if mapping.fixed(role).is_some() {
            return Ok(None);
        }
        let titles = self.rows.iter().flat_map(|row| row.cells());
        let best = titles.filter_map(|title| Some((rank_of_title(title, role)?, title))).min().map(|(_, title)| title);
        mapping.column(role.key()).or(best).map(|name| self.named(name)).transpose()
    }
}

pub fn passes(record: Record, filters: &[(usize, &[String])]) -> bool {
    filters.iter().all(|(column, kept)| kept.iter().any(|value| value.eq_ignore_ascii_case(record.cell(*column))))
}

/// The first header that works, or the error of the row that looks most like one.
pub fn first_fit<'a, T>(sheet: &'a Sheet, mapping: &Mapping, fit: impl FnMut(Header<'a>) -> Result<T>) -> Result<T> {
    let likeness = |header: &Header| {
        header
            .titled(|title| {
                Role::ALL.iter().any(|&role| rank_of_title(title, role).is_some())
                    || is_titled(title, &VALUE_TITLES)
                    || mapping.columns.iter().any(|column| column.1 == title)
            })
            .len()
    };
    let candidates = Header::candidates(sheet, mapping);
    let likenesses: Vec<usize> = candidates.iter().map(likeness).collect();
    let mut best: Option<(usize, Error)> = None;
    for (outcome, likeness) in candidates.into_iter().map(fit).zip(likenesses) {
        match outcome {
            // A row of data can pass for a header of ages, so nothing after a likely header is tried as one.
            Ok(found) if best.as_ref().is_none_or(|best| best.0 < 2 || likeness > best.0) => return Ok(found),
            Err(error) if best.as_ref().is_none_or(|best| likeness > best.0) => best = Some((likeness, error)),
            _ => {}
        }
    }
    Err(best.map_or_else(|| sheet.location.error("the table is empty"), |best| best.1))
}

impl<'a> Layout<'a> {
    pub fn find(sheet: &'a Sheet, mapping: &'a Mapping, kind: TableKind, places: &mut Places) -> Result<Self> {
        first_fit(sheet, mapping, |header| Self::of(header, sheet, mapping, kind, places))
    }

    fn of(
        header: Header<'a>,
        sheet: &'a Sheet,
        mapping: &'a Mapping,
        kind: TableKind,
        places: &mut Places,
    ) -> Result<Self> {
        let mut keys = [None; 5];
        for role in Role::ALL {
            keys[role as usize] = header.key(role, mapping)?;
        }
        let mut layout = Self { filters: header.filters(mapping)?, header, keys, values: Vec::new() };
        layout.values = layout.named_values(mapping, kind)?;
        if layout.values.is_empty() {
            layout.values = layout.values_across(mapping, kind, places);
        }
        for role in Role::ALL {
            let fixed = mapping.fixed_in(role.key(), sheet);
            let otherwise = mapping.otherwise.iter().find(|it| it.0 == role && keys[role as usize].is_none());
            let fixed = fixed.or(otherwise.map(|it| it.1.as_str()));
            layout
                .values
                .iter_mut()
                .for_each(|column| column.labels[role as usize] = column.labels[role as usize].or(fixed));
        }
        let lacks = |role: Role| {
            layout.keys[role as usize].is_none()
                && layout.values.first().is_none_or(|column| column.labels[role as usize].is_none())
        };
        let missing = [("area", lacks(Role::Area)), ("value", layout.values.is_empty()), ("year", lacks(Role::Year))]
            .into_iter()
            .find(|missing| missing.1);
        match missing {
            Some((name, _)) => Err(layout.header.error(format!("there is no column `{name}`")).with_help(
                "title the columns area, year, sex, age and value, or describe the table with `columns` and `fixed` in the project file.",
            )),
            None => Ok(layout),
        }
    }

    /// Those of the mapping, or the one whose title says that it holds the values.
    fn named_values(&self, mapping: &'a Mapping, kind: TableKind) -> Result<Vec<ValueColumn<'a>>> {
        let mut columns = Vec::new();
        for (name, title) in &mapping.columns {
            let mut labels = [None; 5];
            match name.as_str() {
                "m" | "f" => labels[Role::Sex as usize] = Some(name.as_str()),
                "in" | "out" | "net" => labels[Role::Flow as usize] = Some(name.as_str()),
                "value" => {}
                _ => continue,
            }
            columns.push(ValueColumn { column: self.header.named(title)?, labels });
        }
        let own_name = kind.key().replace('_', " ");
        let titles =
            VALUE_TITLES.into_iter().chain([own_name.as_str()]).chain((kind == TableKind::LifeTable).then_some("qx"));
        let titled = titles
            .map(|wanted| self.header.titled(|title| is_titled(title, &[wanted])))
            .find(|columns| !columns.is_empty());
        match titled.as_deref().filter(|_| columns.is_empty() && self.header.rows.len() == 1) {
            Some(&[column]) => columns.push(ValueColumn { column, labels: [None; 5] }),
            Some(_) => {
                return Err(self
                    .header
                    .error("several columns hold values".into())
                    .with_help("remove one, or name the right one with `columns`."));
            }
            None => {}
        }
        Ok(columns)
    }

    /// In a wide table, each header row spreads one role across the columns.
    fn values_across(&self, mapping: &Mapping, kind: TableKind, places: &mut Places) -> Vec<ValueColumn<'a>> {
        let mut fits = |role: Role, title: &str| match role {
            _ if title.is_empty() => false,
            Role::Area => places.find(title).is_ok_and(|place| place.is_some()),
            Role::Year => labels::period(title, kind).is_ok(),
            Role::Sex => labels::sex(title).is_ok(),
            Role::Age => labels::age(title).is_ok() || labels::age_from_date(title).is_some(),
            Role::Flow => kind == TableKind::Migration && labels::flow(title).is_ok(),
        };
        let free = (0..self.header.width()).filter(|&column| !self.keys.contains(&Some(column)));
        let mut columns: Vec<ValueColumn> = free.map(|column| ValueColumn { column, labels: [None; 5] }).collect();
        let mut open_roles: Vec<Role> = Role::ALL
            .into_iter()
            .filter(|&role| self.keys[role as usize].is_none() && mapping.fixed(role).is_none())
            .collect();
        let mut any_spread = false;
        for (index, row) in self.header.rows.iter().enumerate() {
            let mut votes = |role: Role| {
                columns
                    .iter()
                    .map(|it| row.cell(it.column))
                    .filter(|title| !labels::is_total(title) && fits(role, title))
                    .count()
            };
            let Some((_, role)) =
                open_roles.iter().map(|&role| (votes(role), role)).filter(|vote| vote.0 > 0).max_by_key(|vote| vote.0)
            else {
                continue;
            };
            open_roles.retain(|&other| other != role);
            any_spread = true;
            // Above the last row, a title stands for the empty cells to its right, as merged cells do.
            let (merges, mut title) = (index + 1 < self.header.rows.len(), "");
            columns.retain_mut(|it| {
                title = Some(row.cell(it.column)).filter(|cell| !cell.is_empty() || !merges).unwrap_or(title);
                it.labels[role as usize] = Some(title);
                // What starts like its neighbours is kept, so that a slip in it is an error and not a lost column.
                fits(role, title) || (title.starts_with(|first: char| first.is_ascii_digit()) && role != Role::Sex)
            });
        }
        if any_spread { columns } else { Vec::new() }
    }
}
