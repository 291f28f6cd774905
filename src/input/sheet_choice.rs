//! Which sheets of a workbook to read.

use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Location, Result};
use crate::text::{fold, suggest};

/// The sheets that the mapping names; else the only one, the one called `title`, or the only one that `fits`.
pub fn choose_sheets<'s>(
    sheets: &'s [Sheet],
    source: &TableSource,
    title: &str,
    fits: impl Fn(&Sheet) -> bool,
) -> Result<Vec<&'s Sheet>> {
    let names: Vec<&str> = sheets.iter().filter_map(|sheet| sheet.name.as_deref()).collect();
    let called =
        |name: &str| sheets.iter().find(|sheet| sheet.name.as_deref().is_some_and(|own| fold(own) == fold(name)));
    if !source.mapping.sheets.is_empty() {
        let missing = |name: &str| {
            source.named_at.error(format!("{} has no sheet \"{name}\"", source.path)).with_help(suggest(name, &names))
        };
        return source.mapping.sheets.iter().map(|name| called(name).ok_or_else(|| missing(name))).collect();
    }
    let mut filled: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.len() > 0).collect();
    if filled.len() > 1 {
        filled =
            called(title).map_or_else(|| filled.into_iter().filter(|sheet| fits(sheet)).collect(), |sheet| vec![sheet]);
        if filled.len() != 1 {
            let help = format!(
                "name it with `sheet`, as in {{ path = \"…\", sheet = \"{}\" }}.",
                names.first().unwrap_or(&"")
            );
            return Err(Location::in_file(&source.path)
                .error(format!("it is not clear which of the {} sheets to read", names.len()))
                .with_help(help));
        }
    }
    if filled.is_empty() { Err(Location::in_file(&source.path).error("the file is empty")) } else { Ok(filled) }
}
