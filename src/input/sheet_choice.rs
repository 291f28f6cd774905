//! Which sheets of a workbook to read.

use super::labels;
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Location, Result};
use crate::text::{fold, suggest};

/// The sheets that the mapping names; else the only one, the one called `title`, or of those that `fit` the only one or the only family.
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
        if let Some(parts) = by_sex(&filled).or_else(|| by_year(&filled)) {
            return Ok(parts);
        }
        if filled.len() != 1 {
            let example = filled.first().and_then(|sheet| sheet.name.as_deref()).or(names.first().copied());
            let help = format!(
                "the sheets are \"{}\". Name it with `sheet`, as in {{ path = \"…\", sheet = \"{}\" }}.",
                names.join("\", \""),
                example.unwrap_or_default()
            );
            return Err(Location::in_file(&source.path)
                .error(format!("it is not clear which of the {} sheets to read", names.len()))
                .with_help(help));
        }
    }
    if filled.is_empty() { Err(Location::in_file(&source.path).error("the file is empty")) } else { Ok(filled) }
}

/// The two sheets whose names differ only in the sex, if no other name has one.
fn by_sex<'s>(sheets: &[&'s Sheet]) -> Option<Vec<&'s Sheet>> {
    let named = sheets.iter().filter_map(|&sheet| Some((labels::sex_in_name(sheet.name.as_deref()?)?, sheet)));
    match &named.collect::<Vec<_>>()[..] {
        [((sex, rest), first), ((other, other_rest), second)] if sex != other && rest == other_rest => {
            Some(vec![first, second])
        }
        _ => None,
    }
}

/// All of them, if each is named for a year.
fn by_year<'s>(sheets: &[&'s Sheet]) -> Option<Vec<&'s Sheet>> {
    let is_year = |sheet: &&Sheet| sheet.name.as_deref().is_some_and(|name| labels::time(name).is_ok());
    (sheets.len() > 1 && sheets.iter().all(is_year)).then(|| sheets.to_vec())
}
