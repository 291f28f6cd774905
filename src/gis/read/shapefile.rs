//! Shapefiles, loose or zipped.

use std::io::Cursor;
use std::path::Path;

use encoding_rs::WINDOWS_1252;
use geo::Coord;
use shapefile::dbase::FieldValue;
use shapefile::{Shape, ShapeReader, dbase};

use super::code_page::CodePage;
use crate::error::{Error, Result};
use crate::gis::raw::{Feature, RawLayer, RawShape, choose_layer, damaged};
use crate::gis::source::BoundarySource;
use crate::input::{Archive, Files};
use crate::model::area::Hierarchy;

/// The offset of the code page mark in a dBASE header.
const HEADER_MARK: usize = 29;

pub fn from_folder(shapes: Vec<u8>, source: &BoundarySource, areas: &Hierarchy, files: &mut Files) -> Result<RawLayer> {
    let sibling = |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_uppercase()]
            .map(|extension| Path::new(&source.path).with_extension(extension));
        let name = spellings.iter().filter_map(|name| name.to_str()).find(|name| files.path(name).is_file());
        name.map(|name| files.bytes(name, &source.named_at)).transpose()
    };
    read(shapes, sibling, source, areas)
}

/// None if the archive holds no Shapefile.
pub fn from_zip(bytes: &[u8], source: &BoundarySource, areas: &Hierarchy) -> Result<Option<RawLayer>> {
    let mut archive = Archive::open(bytes)?;
    let names = archive.names();
    let stems: Vec<&str> =
        names.iter().filter(|name| name.to_lowercase().ends_with(".shp")).map(|name| &name[..name.len() - 4]).collect();
    if stems.is_empty() {
        return Ok(None);
    }
    let layers: Vec<String> = stems.iter().map(|stem| stem.rsplit('/').next().unwrap_or(stem).to_owned()).collect();
    let stem = stems[choose_layer(&layers, source.layer.as_deref())?];
    let mut member = |extension: &str| {
        names
            .iter()
            .find(|name| name.eq_ignore_ascii_case(&format!("{stem}.{extension}")))
            .map(|name| archive.bytes(name))
            .transpose()
    };
    read(member("shp")?.unwrap_or_default(), member, source, areas).map(Some)
}

fn read(
    shapes: Vec<u8>,
    mut sibling: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
    source: &BoundarySource,
    areas: &Hierarchy,
) -> Result<RawLayer> {
    let table = sibling("dbf")?.ok_or_else(|| {
        Error::new("its .dbf file is missing").with_help("a Shapefile is several files; keep them together.")
    })?;
    let text = |bytes: Vec<u8>| Some(String::from_utf8_lossy(&bytes).trim().to_owned()).filter(|text| !text.is_empty());
    let page = match &source.encoding {
        Some(label) => Some(
            CodePage::named(label)
                .ok_or_else(|| source.named_at.error(format!("\"{label}\" is not a known encoding")))?,
        ),
        None => sibling("cpg")?.and_then(text).and_then(|label| CodePage::named(&label)),
    };
    check_sizes(&shapes)?;
    let shapes = ShapeReader::new(Cursor::new(shapes))
        .and_then(ShapeReader::read)
        .map_err(|cause| damaged("Shapefile", cause))?;
    let records = attributes(table, page, areas)?;
    if records.len() != shapes.len() {
        return Err(damaged(
            "Shapefile",
            format!("it has {} shapes but {} rows of attributes", shapes.len(), records.len()),
        ));
    }
    let features = records
        .into_iter()
        .zip(shapes)
        .filter_map(|(properties, shape)| Some(Feature { properties: properties?, shape: raw_shape(shape) }));
    Ok(RawLayer { features: features.collect(), crs: sibling("prj")?.and_then(text), idle_keys: &[] })
}

/// The crate reserves memory for as many parts and points as a record claims, so the claims are checked first.
fn check_sizes(shapes: &[u8]) -> Result<()> {
    let word = |at: usize| shapes.get(at..at + 4).and_then(|bytes| <[u8; 4]>::try_from(bytes).ok());
    let count = |at: usize| word(at).map(|bytes| u32::from_le_bytes(bytes) as usize);
    let record_end = |at: usize| {
        let length = 2 * u32::from_be_bytes(word(at + 4)?) as usize;
        let (parts, points) = match count(at + 8)? % 10 {
            3 | 5 => (count(at + 44)?, count(at + 48)?),
            8 => (0, count(at + 44)?),
            _ => (0, 0),
        };
        let fits = count(at + 8)? < 30 && at + 8 + length <= shapes.len() && 4 * parts + 16 * points <= length;
        let starts = (0..parts).map(|part| count(at + 52 + 4 * part)).chain([Some(points)]);
        (fits && starts.is_sorted()).then_some(at + 8 + length)
    };
    let mut at = 100;
    while at + 12 <= shapes.len() {
        at = record_end(at).ok_or_else(|| {
            damaged("Shapefile", format!("the record at byte {at} is cut short or is not a polygon or point"))
        })?;
    }
    Ok(())
}

/// A row of fields for each shape; none for a deleted one.
type Attributes = Vec<Option<Vec<(String, String)>>>;

fn attributes(mut table: Vec<u8>, page: Option<CodePage>, areas: &Hierarchy) -> Result<Attributes> {
    let failed = |cause| damaged("dBASE (.dbf)", cause);
    let mark = table.get_mut(HEADER_MARK).map_or(0, std::mem::take);
    let deleted = undelete(&mut table).ok_or_else(|| damaged("dBASE (.dbf)", "it is cut short"))?;
    // Windows-1252 gives every byte a character, so the bytes can be had back once the real page is known.
    let builder = dbase::ReaderBuilder::new().with_encoding(dbase::encoding::EncodingRs::from(WINDOWS_1252));
    let mut reader = builder.build(Cursor::new(table)).map_err(failed)?;
    let fields: Vec<String> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    let bytes = |text: &str| WINDOWS_1252.encode(text).0.into_owned();
    let value = |value: Option<&FieldValue>| match value {
        Some(FieldValue::Character(Some(text))) => bytes(text),
        Some(FieldValue::Numeric(Some(number)) | FieldValue::Double(number)) => number.to_string().into(),
        Some(FieldValue::Float(Some(number))) => number.to_string().into(),
        Some(FieldValue::Integer(number)) => number.to_string().into(),
        _ => Vec::new(),
    };
    let records = reader.read().map_err(failed)?;
    let cells: Vec<Vec<u8>> =
        records.iter().flat_map(|record| fields.iter().map(|field| value(record.get(field)))).collect();
    let page = page.unwrap_or_else(|| CodePage::guess(&cells, mark, areas));
    let names: Vec<String> = fields.iter().map(|field| page.decode(&bytes(field))).collect();
    let row = |cells: &[Vec<u8>]| names.iter().cloned().zip(cells.iter().map(|cell| page.decode(cell))).collect();
    Ok(cells.chunks(fields.len().max(1)).zip(deleted).map(|(cells, deleted)| (!deleted).then(|| row(cells))).collect())
}

/// Clears the marks of deleted rows and returns them. The crate would skip those rows, and shift the rest onto other shapes.
fn undelete(table: &mut [u8]) -> Option<Vec<bool>> {
    let number = |range: std::ops::Range<usize>| {
        Some(table.get(range)?.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
    };
    let (rows, start, width) = (number(4..8)?, number(8..10)?, number(10..12)?);
    if start < 33 || width == 0 {
        return None;
    }
    let rows = table.get_mut(start..start + rows * width)?.chunks_mut(width);
    Some(rows.map(|row| std::mem::replace(&mut row[0], b' ') == b'*').collect())
}

fn raw_shape(shape: Shape) -> RawShape {
    // The plain, M and Z kinds have the same members but share no trait for them.
    macro_rules! flat {
        ($points:expr) => {
            $points.iter().map(|point| Coord { x: point.x, y: point.y }).collect()
        };
    }
    macro_rules! rings {
        ($polygon:expr) => {
            RawShape {
                ring_sets: vec![$polygon.rings().iter().map(|ring| flat!(ring.points())).collect()],
                points: Vec::new(),
            }
        };
    }
    let points = |points| RawShape { ring_sets: Vec::new(), points };
    match shape {
        Shape::Polygon(polygon) => rings!(polygon),
        Shape::PolygonM(polygon) => rings!(polygon),
        Shape::PolygonZ(polygon) => rings!(polygon),
        Shape::Point(point) => points(flat!([point])),
        Shape::PointM(point) => points(flat!([point])),
        Shape::PointZ(point) => points(flat!([point])),
        Shape::Multipoint(several) => points(flat!(several.points())),
        Shape::MultipointM(several) => points(flat!(several.points())),
        Shape::MultipointZ(several) => points(flat!(several.points())),
        _ => RawShape::default(),
    }
}
