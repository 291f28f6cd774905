//! PX files, as PC-Axis and PxWeb write them. Of several languages the first is read.

use super::cube::{Cube, Figure, MISSING, Variable};
use crate::error::{Location, Result};
use crate::input::sheet::{Sheet, number_cell};

const FIRST_KEYWORDS: [&str; 8] =
    ["CHARSET", "AXIS-VERSION", "CODEPAGE", "LANGUAGE", "CREATION-DATE", "DECIMALS", "MATRIX", "SUBJECT-"];

/// `KEYWORD("of")="item","item";`
struct Entry {
    keyword: String,
    of: Vec<String>,
    items: Vec<String>,
}

pub fn is_px(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    first.contains('=')
        && (FIRST_KEYWORDS.iter().any(|keyword| first.starts_with(keyword)) || first.starts_with("TITLE="))
}

/// The encoding that the file declares.
pub fn code_page(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]);
    let name = start.split_once("CODEPAGE=\"")?.1.split('"').next()?;
    // Files are often saved again as UTF-8 with the old declaration.
    encoding_rs::Encoding::for_label(name.as_bytes()).filter(|_| is_px(&start) && std::str::from_utf8(bytes).is_err())
}

pub fn sheet(text: &str, file: &Location) -> Result<Sheet> {
    let (entries, data) =
        entries(text).ok_or_else(|| file.error("the PX file has no DATA").with_help("it may be cut short."))?;
    let items = |keyword: &str, of: &[&String]| {
        let entry = entries.iter().find(|entry| entry.keyword == keyword && entry.of.iter().eq(of.iter().copied()));
        entry.map_or(&[][..], |entry| &entry.items)
    };
    let variable = |name: &String| {
        let labels = items("VALUES", &[name]).to_vec();
        let periods = labels.iter().map(|label| items("REFPERIOD", &[label]).concat()).collect();
        let units = labels.iter().map(|label| items("UNITS", &[label]).concat()).collect();
        let codes = items("CODES", &[name]).to_vec();
        let companions =
            vec![(format!("{name} code"), codes), ("reference period".into(), periods), ("unit".into(), units)];
        if labels.is_empty() {
            return Err(file.error(format!("the PX file has no VALUES for \"{name}\"")));
        }
        Ok(Variable { title: name.clone(), labels, companions })
    };
    let stub = items("STUB", &[]);
    let mut captions: Vec<String> =
        ["REFPERIOD", "TITLE", "DESCRIPTION", "CONTENTS"].map(|keyword| items(keyword, &[]).concat()).into();
    // Where each of the contents has a unit, the table's own is only the first of them.
    if !entries.iter().any(|entry| entry.keyword == "UNITS" && !entry.of.is_empty()) {
        captions.push(items("UNITS", &[]).concat());
    }
    let cube = Cube {
        captions,
        variables: stub.iter().chain(items("HEADING", &[])).map(variable).collect::<Result<_>>()?,
        value_titles: &["value"],
    };
    if entries.iter().any(|entry| entry.keyword == "KEYS") {
        return Err(file
            .error("this PX file is in the sparse form, with KEYS")
            .with_help("save it from PxWeb or PxWin as an ordinary PX or CSV file."));
    }
    let first_line = 1 + text[..text.len() - data.len()].matches('\n').count();
    let cells = (first_line..).zip(data.split(';').next().unwrap_or(data).split('\n')).flat_map(|(line, cells)| {
        cells.split([' ', '\t', ',']).filter(|cell| !cell.is_empty()).map(move |cell| (line, cell))
    });
    let (found, expected) = (cells.clone().count(), cube.size().unwrap_or(usize::MAX));
    if found != expected {
        let message = format!("DATA has {found} figures, but the VALUES call for {expected}");
        return Err(file.at_line(first_line).error(message).with_help("the file may be cut short."));
    }
    let mut sheet = cube.sheet(
        cells.enumerate().map(|(position, (line, cell))| Ok::<Figure, _>((position, line, vec![figure(cell)]))),
        file,
    )?;
    for note in entries.iter().filter(|entry| ["NOTE", "NOTEX"].contains(&entry.keyword.as_str())) {
        sheet.push(sheet.last_line(), [note.items.concat()]);
    }
    Ok(sheet)
}

/// The format has a decimal point, and a dash for nil.
fn figure(cell: &str) -> String {
    match cell.trim_matches('"') {
        "-" => "0".into(),
        "" => MISSING.into(),
        cell => cell.parse().map_or_else(|_| cell.into(), number_cell),
    }
}

/// Those before DATA, and the text after it.
fn entries(text: &str) -> Option<(Vec<Entry>, &str)> {
    let (mut entries, mut rest) = (Vec::new(), text);
    loop {
        let (key, after) = split_outside_quotes(rest, '=')?;
        if key.trim() == "DATA" {
            return Some((entries, after));
        }
        let (value, after) = split_outside_quotes(after, ';')?;
        let (keyword, of) = key.split_once('(').unwrap_or((key, ""));
        entries.push(Entry { keyword: keyword.trim().into(), of: quoted_items(of), items: quoted_items(value) });
        rest = after;
    }
}

fn split_outside_quotes(text: &str, mark: char) -> Option<(&str, &str)> {
    let mut is_quoted = false;
    let (at, _) = text.char_indices().find(|&(_, character)| {
        is_quoted ^= character == '"';
        character == mark && !is_quoted
    })?;
    Some((&text[..at], &text[at + 1..]))
}

/// A long text is broken into several quoted pieces without a comma between them.
fn quoted_items(text: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    let pieces: Vec<&str> = text.split('"').collect();
    for pair in pieces.chunks_exact(2) {
        match items.last_mut().filter(|_| !pair[0].contains(',')) {
            Some(item) => *item += pair[1],
            None => items.push(pair[1].into()),
        }
    }
    items
}
