//! From the rows of an areas table to a checked hierarchy.

use std::collections::HashMap;

use super::hierarchy::{Area, AreaId, Hierarchy};
use super::lookup::loose_code;
use crate::error::{Error, Location, Result};
use crate::text::{nearest, some_of};

const MAX_DEPTH: usize = 32;
const MAX_AREAS: usize = 1_000_000;

#[derive(Debug, Clone)]
pub struct AreaRecord {
    pub code: String,
    pub name: String,
    pub parent: Option<String>,
    pub level: String,
    pub aliases: Vec<String>,
    pub partial: bool,
    pub location: Location,
}

impl AreaRecord {
    fn same_as(&self, other: &Self) -> bool {
        (&self.name, &self.parent, &self.level, &self.aliases, self.partial)
            == (&other.name, &other.parent, &other.level, &other.aliases, other.partial)
    }
}

impl Hierarchy {
    pub fn build(records: Vec<AreaRecord>) -> Result<Self> {
        let records = without_repeats(records)?;
        if let Some(record) = records.get(MAX_AREAS) {
            return Err(record.location.error(format!("a project can have at most {MAX_AREAS} areas")));
        }
        let rows = rows_by_code(&records)?;
        let parents = Error::all(records.iter().map(|record| parent_row(record, &records, &rows)))?;
        let mut order = (0..records.len())
            .map(|row| Ok((depth(row, &records, &parents)?, &records[row].code, row)))
            .collect::<Result<Vec<_>>>()?;
        order.sort();

        let mut ids = vec![AreaId::at(0); records.len()];
        let mut areas: Vec<Area> = Vec::with_capacity(records.len());
        for (_, _, row) in order {
            let id = AreaId::at(areas.len());
            let record = records[row].clone();
            ids[row] = id;
            let parent = parents[row].map(|row| ids[row]);
            match parent {
                Some(parent) if record.partial => areas[parent.index()].partial_children.push(id),
                Some(parent) => areas[parent.index()].parts.push(id),
                None => {}
            }
            areas.push(Area {
                code: record.code,
                name: record.name,
                level: record.level,
                aliases: record.aliases,
                parent,
                partial: record.partial,
                parts: Vec::new(),
                partial_children: Vec::new(),
                members: Vec::new(),
                location: record.location,
            });
        }
        let by_code = rows.into_iter().map(|(code, row)| (code.to_owned(), ids[row])).collect();
        Ok(Self::of_sorted(areas, by_code))
    }
}

fn without_repeats(records: Vec<AreaRecord>) -> Result<Vec<AreaRecord>> {
    let mut rows: HashMap<String, usize> = HashMap::new();
    let mut unique: Vec<AreaRecord> = Vec::new();
    for record in records {
        match rows.get(&record.code).map(|&row| &unique[row]) {
            Some(first) if first.same_as(&record) => {}
            Some(first) => {
                let message = format!("code \"{}\" is already used at {}", record.code, first.location);
                return Err(record.location.error(message).with_help("give every area a code of its own."));
            }
            None => {
                rows.insert(record.code.clone(), unique.len());
                unique.push(record);
            }
        }
    }
    Ok(unique)
}

fn rows_by_code(records: &[AreaRecord]) -> Result<HashMap<&str, usize>> {
    let mut rows: HashMap<&str, usize> =
        records.iter().enumerate().map(|(row, record)| (record.code.as_str(), row)).collect();
    for (row, record) in records.iter().enumerate() {
        for alias in &record.aliases {
            let owner = *rows.entry(alias).or_insert(row);
            if owner != row {
                let other = &records[owner];
                let message = format!("alias \"{alias}\" already stands for {} at {}", other.name, other.location);
                return Err(record.location.error(message).with_help("a code or alias can mean only one area."));
            }
        }
    }
    Ok(rows)
}

fn parent_row(record: &AreaRecord, records: &[AreaRecord], rows: &HashMap<&str, usize>) -> Result<Option<usize>> {
    let Some(parent) = &record.parent else {
        if record.partial {
            let message = format!("\"{}\" is partial but has no parent", record.code);
            return Err(record.location.error(message).with_help("name the area that it lies in."));
        }
        return Ok(None);
    };
    // A spreadsheet may have changed the letter case or dropped zeros in one column only.
    let loosely = || {
        let mut alike = (0..records.len()).filter(|&row| loose_code(&records[row].code) == loose_code(parent));
        alike.next().filter(|_| alike.next().is_none())
    };
    rows.get(parent.as_str()).copied().or_else(loosely).map(Some).ok_or_else(|| {
        let help = match nearest(parent, records.iter().map(|record| record.code.as_str())) {
            Some(code) => format!("did you mean \"{code}\"?"),
            None => "add a row for it, or leave `parent` blank for the top area.".into(),
        };
        let message = format!("parent \"{parent}\" of \"{}\" is not in this table", record.code);
        record.location.error(message).with_help(help)
    })
}

fn depth(row: usize, records: &[AreaRecord], parents: &[Option<usize>]) -> Result<usize> {
    let mut path = vec![row];
    while let Some(parent) = parents[path[path.len() - 1]] {
        if let Some(start) = path.iter().position(|&row| row == parent) {
            let cycle = some_of(path[start..].iter().map(|&row| &records[row].code));
            let message = format!("the hierarchy has a cycle: \"{}\" is its own ancestor", records[parent].code);
            return Err(records[parent].location.error(message).with_help(format!("check the parents of {cycle}.")));
        }
        if path.len() == MAX_DEPTH {
            let message = format!("the hierarchy is more than {MAX_DEPTH} levels deep, or has a cycle");
            return Err(records[row].location.error(message));
        }
        path.push(parent);
    }
    Ok(path.len())
}
