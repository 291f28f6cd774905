//! The `areas` table.

use super::files::{Files, TableSource};
use super::sheet::Sheet;
use crate::area::{AreaRecord, Hierarchy};
use crate::error::{Location, Result};

pub fn read_areas(sources: &[TableSource], files: &mut Files) -> Result<Hierarchy> {
    let mut records = Vec::new();
    for source in sources {
        let sheet = Sheet::open(source, files)?;
        let [code, name, parent, level] = ["code", "name", "parent", "level"].map(|title| sheet.require(title));
        let (code, name, parent, level) = (code?, name?, parent?, level?);
        if sheet.records.is_empty() {
            return Err(Location::file(&source.path).error("the table lists no areas"));
        }
        for record in &sheet.records {
            let filled = |column| Some(record.cell(column).to_owned()).filter(|text| !text.is_empty());
            let code = filled(code).ok_or_else(|| record.location.error("the area has no code"))?;
            let aliases = record.cell(sheet.column("aliases")).split('|').map(str::trim);
            records.push(AreaRecord {
                name: filled(name).unwrap_or_else(|| code.clone()),
                parent: filled(parent),
                level: filled(level).ok_or_else(|| record.location.error(format!("\"{code}\" has no level")))?,
                aliases: aliases.filter(|alias| !alias.is_empty()).map(str::to_owned).collect(),
                partial: super::labels::yes_or_no(record.cell(sheet.column("partial")))
                    .map_err(|error| error.at(&record.location))?,
                location: record.location.clone(),
                code,
            });
        }
    }
    Hierarchy::build(records)
}
