//! Files of any container or format, as sheets of text cells.

mod cube;
mod days;
mod delimited;
mod encoding;
mod frame;
mod json_stat;
mod parquet;
mod px;
mod workbook;

use super::archive::{Archive, read_limited};
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Error, Location, Result};
use crate::text::suggest;

pub use encoding::{decode, decode_table};
pub use frame::sheet_of_frame;

const TABLE_EXTENSIONS: [&str; 11] =
    [".px", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".parquet", ".gz", ".tab"];
/// A zip of gzipped files is two.
const MOST_WRAPPINGS: usize = 3;

pub fn open(source: &TableSource, files: &mut Files, diagnostics: &mut Diagnostics) -> Result<Vec<Sheet>> {
    if let Some(sheet) = source.rows.as_deref().cloned().or_else(|| files.sheet_in_memory(&source.path)) {
        return Ok(vec![sheet]);
    }
    let file = Location::in_file(&source.path);
    let bytes = files.bytes(&source.path, &source.named_at)?;
    let mut used = UsedKeys::default();
    let sheets = sheets(bytes, source, &file, &mut used, diagnostics).map_err(|error| error.at(&file))?;
    let mapping = &source.mapping;
    for (key, is_idle) in [
        ("member", mapping.member.is_some() && !used.member),
        ("encoding", mapping.encoding.is_some() && !used.encoding),
    ] {
        diagnostics.warnings.extend(is_idle.then(|| source.idle_key(key.into())));
    }
    Ok(sheets)
}

/// The keys that apply to the kind of file that it turned out to be.
#[derive(Default)]
struct UsedKeys {
    member: bool,
    encoding: bool,
}

fn sheets(
    mut bytes: Vec<u8>,
    source: &TableSource,
    file: &Location,
    used: &mut UsedKeys,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Sheet>> {
    for _ in 0..=MOST_WRAPPINGS {
        bytes = match &bytes[..] {
            [0x1f, 0x8b, ..] => read_limited(flate2::read::MultiGzDecoder::new(&bytes[..]))
                .map_err(|cause| Error::new(format!("cannot unpack the file: {cause}")))?,
            [b'P', b'K', 3, 4, ..] => {
                let mut archive = Archive::open(&bytes)?;
                let names = archive.names();
                if names.iter().any(|name| name == "[Content_Types].xml" || name == "content.xml") {
                    archive.check_size()?;
                    return workbook::sheets(&bytes, file);
                }
                used.member = true;
                archive.bytes(member(&names, source.mapping.member.as_deref())?)?
            }
            [0xd0, 0xcf, 0x11, 0xe0, ..] => return workbook::sheets(&bytes, file),
            [b'P', b'A', b'R', b'1', ..] => return Ok(vec![parquet::sheet(&bytes, file)?]),
            _ => {
                used.encoding = true;
                return Ok(vec![text_sheet(bytes, source, file, diagnostics)?]);
            }
        };
    }
    Err(Error::new("the file is packed too many times over"))
}

fn text_sheet(bytes: Vec<u8>, source: &TableSource, file: &Location, diagnostics: &mut Diagnostics) -> Result<Sheet> {
    // A plain text is all ASCII, with nothing to decode or repair. That spares most large files several passes.
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => match source.mapping.encoding.is_none().then(|| delimited::plain_cells(&text)).flatten() {
            Some((delimiter, starts)) => return Ok(Sheet::of_plain_text(file.clone(), text, delimiter, starts)),
            None => text.into_bytes(),
        },
        Err(not_text) => not_text.into_bytes(),
    };
    let text = decode_table(&bytes, source.mapping.encoding.or_else(|| px::code_page(&bytes)), file, diagnostics)?;
    if px::is_px(&text) {
        return px::sheet(&text, file);
    }
    if json_stat::is_json_stat(&text) {
        return json_stat::sheet(&text, file);
    }
    let Some((delimiter, cell_starts)) = delimited::plain_cells(&text) else { return delimited::sheet(&text, file) };
    Ok(Sheet::of_plain_text(file.clone(), text.into_owned(), delimiter, cell_starts))
}

fn member<'a>(names: &'a [String], wanted: Option<&str>) -> Result<&'a str> {
    let is_table = |name: &&str| {
        names.len() == 1 || TABLE_EXTENSIONS.iter().any(|extension| name.to_lowercase().ends_with(extension))
    };
    let mut tables: Vec<&str> = names.iter().map(String::as_str).filter(is_table).collect();
    if let Some(wanted) = wanted {
        let found = tables.iter().find(|name| **name == wanted || name.rsplit('/').next() == Some(wanted));
        return found
            .copied()
            .ok_or_else(|| Error::new(format!("the archive has no \"{wanted}\"")).with_help(suggest(wanted, &tables)));
    }
    // Such a file beside a table is its description.
    for ending in [".json", ".txt"] {
        if tables.iter().any(|name| !name.to_lowercase().ends_with(ending)) {
            tables.retain(|name| !name.to_lowercase().ends_with(ending));
        }
    }
    match tables[..] {
        [only] => Ok(only),
        [] => Err(Error::new("the archive holds no table")),
        _ => Err(Error::new(format!("the archive holds {} tables", tables.len()))
            .with_help(format!("name one with `member`: {}.", tables.join(", ")))),
    }
}
