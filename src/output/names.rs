//! Names from a project, made safe for the places where they go.

use std::borrow::Cow;
use std::collections::HashSet;

const LONGEST_FILE_NAME: usize = 48;

/// Distinct names of plain letters, digits, `-` and `_`, also where letter case is ignored.
pub fn file_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let plain = |name: &str| {
        let ascii = deunicode::deunicode(name).replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
        let short: String = ascii.trim_matches(['_', '-']).chars().take(LONGEST_FILE_NAME).collect();
        if short.is_empty() || is_reserved(&short.to_lowercase()) { format!("x_{short}") } else { short }
    };
    distinct(names.into_iter().map(plain), usize::MAX)
}

/// Devices on Windows, and the prefixes of SQLite's and GeoPackage's own tables.
fn is_reserved(name: &str) -> bool {
    let stem = name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit());
    ["con", "prn", "aux", "nul", "com", "lpt", "sqlite", "gpkg", "rtree", "layer"].contains(&stem)
}

/// Numbers the repeats among ASCII names, keeping each within `longest` characters.
pub fn distinct(names: impl IntoIterator<Item = String>, longest: usize) -> Vec<String> {
    let mut taken = HashSet::new();
    let free = |name: String| {
        let numbered = |suffix: String| format!("{}{suffix}", &name[..name.len().min(longest - suffix.len())]);
        let mut candidates =
            std::iter::once(String::new()).chain((2..).map(|number: u32| format!("_{number}"))).map(numbered);
        candidates.find(|candidate| taken.insert(candidate.to_lowercase())).unwrap_or_default()
    };
    names.into_iter().map(free).collect()
}

/// Spreadsheets run a CSV cell that starts like a formula; an apostrophe keeps it text.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}").into() } else { text.into() }
}

/// Text for XML and HTML, in content or in an attribute.
pub fn markup_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_hold_no_path_and_do_not_collide() {
        let names = file_names(["../../etc", "vysoká", "Vysoka", "..", "CON", "high_2"]);
        assert_eq!(names, ["etc", "vysoka", "Vysoka_2", "x_", "x_CON", "high_2"]);
    }

    #[test]
    fn numbered_names_keep_to_their_length() {
        assert_eq!(distinct(["population_a", "population_b"].map(String::from), 10), ["population", "populati_2"]);
    }
}
