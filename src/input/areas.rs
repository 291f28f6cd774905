//! The `areas` table.

use super::czech_codes::add_czech_aliases;
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::labels::yes_or_no;
use super::named_columns::Columns;
use super::sheet::Record;
use super::source::{Key, TableSource};
use super::{format, publisher};
use crate::error::{Error, Result};
use crate::model::area::{AreaRecord, Hierarchy};

const AREAS: Columns<6> = Columns {
    titles: [
        &["code", "kod", "area", "uzemi"],
        &["name", "nazev"],
        &["parent", "nadrazene", "nadrazene uzemi", "rodic"],
        &["level", "uroven"],
        &["aliases", "alias", "aliasy"],
        &["partial", "castecne"],
    ],
    required: 4,
};

pub fn read_areas(sources: &[TableSource], files: &mut Files, diagnostics: &mut Diagnostics) -> Result<Hierarchy> {
    let mut records = Vec::new();
    for source in sources {
        let sheets = format::open(source, files, diagnostics)?;
        for sheet in AREAS.choose(&sheets, source, "areas")? {
            let before = records.len();
            let structure = publisher::territorial_structure(sheet, source)?;
            diagnostics.warn_once(source.idle_keys(|key| match structure {
                Some(_) => matches!(key, Key::Filter | Key::Exclude | Key::Level),
                None => AREAS.uses(key),
            }));
            match structure {
                Some(structure) => records.extend(structure),
                None => records.extend(Error::all(
                    AREAS
                        .rows(sheet, &source.mapping)?
                        .into_iter()
                        .filter_map(|(record, cells)| area(record, cells).transpose()),
                )?),
            }
            if records.len() == before {
                return Err(sheet.location.error("the table lists no areas"));
            }
        }
    }
    let mut areas = Hierarchy::build(records)?;
    add_czech_aliases(&mut areas);
    Ok(areas)
}

/// None for a footnote that a separator has split.
fn area(record: Record, [code, name, parent, level, aliases, partial]: [&str; 6]) -> Result<Option<AreaRecord>> {
    let location = record.location();
    match (code, level) {
        (_, "") if code.is_empty() || code.contains([' ', ':']) => return Ok(None),
        ("", _) => return Err(location.error("the area has no code")),
        (_, "") => return Err(location.error(format!("\"{code}\" has no level"))),
        _ => {}
    }
    let is_blank = ["", "-", "NA", "N/A", "NULL", "null"].contains(&parent);
    Ok(Some(AreaRecord {
        code: code.into(),
        name: if name.is_empty() { code } else { name }.into(),
        parent: (!is_blank).then(|| parent.into()),
        level: level.into(),
        aliases: aliases
            .split('|')
            .map(str::trim)
            .filter(|alias| !["", "-", "NA", "N/A", "NULL"].contains(alias))
            .map(str::to_owned)
            .collect(),
        partial: yes_or_no(partial).map_err(|error| error.at(&location))?,
        location,
    }))
}
