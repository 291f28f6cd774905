//! Shapefiles, within their limits: 255 fields, names of 10 characters, and one kind of geometry.

use std::io::Cursor;

use geo::Geometry;
use shapefile::ShapeWriter;

use super::dbf;
use super::layer::{Field, Layer, Named, Record};
use super::qgis_style::Style;
use crate::error::Result;
use crate::output::folder::Folder;
use crate::output::names::{csv_text, distinct};
use crate::parallel;

/// `code`, `name` and the field that the style shows take three of the 255.
const FIELDS_PER_FILE: usize = 252;
/// What is left of ten characters after the year.
const STEM_LENGTH: usize = 6;

/// Where cutting each word would give a riddle.
const STEMS: &[(&str, &str)] = &[
    ("population", "pop"),
    ("population_0_19", "young"),
    ("population_20_64", "work"),
    ("population_65_plus", "old"),
    ("population_0_4", "under5"),
    ("population_5_14", "school"),
    ("population_80_plus", "eighty"),
    ("interval_basis", "basis"),
    ("change", "chg"),
    ("change_percent", "chgpct"),
    ("share_0_14", "s0_14_"),
    ("share_0_19", "s0_19_"),
    ("share_20_64", "s2064_"),
    ("share_65_plus", "s65pl_"),
    ("share_80_plus", "s80pl_"),
    ("ageing_index", "ageing"),
    ("births_per_year", "births"),
    ("deaths_per_year", "deaths"),
    ("net_migration_per_year", "netmig"),
    ("birth_rate", "cbr"),
    ("death_rate", "cdr"),
    ("mean_age", "meanag"),
    ("median_age", "medage"),
    ("ossan_sector", "ossan"),
    ("webb_type", "webb"),
    ("e0_male", "e0m"),
    ("e0_female", "e0f"),
    ("e65_male", "e65m"),
    ("e65_female", "e65f"),
];

/// The `.shp` and `.shx` of a layer's polygons, or of its points.
struct Encoded {
    polygons: bool,
    shapes: Vec<u8>,
    index: Vec<u8>,
}

fn records_of_kind<'a>(layer: &'a Layer, polygons: bool) -> Vec<&'a Record<'a>> {
    let is_kind =
        |record: &&Record| record.geometry.is_some_and(|geometry| matches!(geometry, Geometry::Point(_)) != polygons);
    layer.records.iter().filter(is_kind).collect()
}

fn encode(layer: &Layer, polygons: bool) -> std::result::Result<Encoded, shapefile::Error> {
    let (mut shapes, mut index) = (Vec::new(), Vec::new());
    let mut writer = ShapeWriter::with_shx(Cursor::new(&mut shapes), Cursor::new(&mut index));
    for record in records_of_kind(layer, polygons) {
        match record.geometry {
            Some(Geometry::MultiPolygon(outline)) => writer.write_shape(&shapefile::Polygon::from(outline.clone()))?,
            Some(Geometry::Point(point)) => writer.write_shape(&shapefile::Point::from(*point))?,
            _ => {}
        }
    }
    writer.finalize()?;
    drop(writer);
    Ok(Encoded { polygons, shapes, index })
}

/// Of the same areas.
pub fn write(layers: &[&Layer], folder: &Folder) -> Result<()> {
    let encode = |polygons| encode(layers[0], polygons).map_err(|cause| folder.failure(&layers[0].folder, cause));
    let kinds = [encode(true)?, encode(false)?];
    parallel::try_each(layers, |layer| write_layer(layer, &kinds, folder))
}

fn write_layer(layer: &Layer, kinds: &[Encoded], folder: &Folder) -> Result<()> {
    let named = short_names(layer.fields);
    let mut files: Vec<Vec<Named>> = vec![Vec::new()];
    for years in named.chunk_by(|a, b| a.1.position == b.1.position).flat_map(|years| years.chunks(FIELDS_PER_FILE)) {
        match files.last_mut() {
            Some(file) if file.len() + years.len() <= FIELDS_PER_FILE => file.extend_from_slice(years),
            _ => files.push(years.to_vec()),
        }
    }
    let is_styled = |named: &Named| named.1.name == layer.styled.name;
    for file in files.iter_mut().filter(|file| !file.iter().any(is_styled)) {
        file.extend(named.iter().find(|named| is_styled(named)).cloned());
    }
    let mut dictionary = Vec::new();
    for encoded in kinds {
        let records = records_of_kind(layer, encoded.polygons);
        for (number, fields) in (1..).zip(&files).filter(|_| !records.is_empty()) {
            let kind = if !encoded.polygons && layer.has_polygons() { ".points" } else { "" };
            let stem =
                format!("{}{kind}{}", layer.stem, if number > 1 { format!(".part{number}") } else { String::new() });
            write_file(layer, &records, fields, &format!("{}/shapefile/{stem}", layer.folder), encoded, folder)?;
            dictionary.extend(fields.iter().map(|(short, field)| {
                let [meaning, unit] = [field.indicator.label(), field.indicator.unit()]
                    .map(|phrase| csv_text(phrase.of(layer.view.language)).into_owned());
                [format!("{stem}.shp"), short.clone(), field.name.clone(), format!("{meaning}, {}", field.year), unit]
            }));
        }
    }
    if dictionary.is_empty() {
        return Ok(());
    }
    let name = format!("{}/shapefile/{}.fields.csv", layer.folder, layer.stem);
    folder.write_rows(&name, "file,field,full_name,meaning,unit", dictionary.into_iter().map(Vec::from))
}

fn short_names<'a>(fields: &'a [Field<'a>]) -> Vec<Named<'a>> {
    let indicators: Vec<&[Field]> = fields.chunk_by(|a, b| a.position == b.position).collect();
    let stem = |key: &str| {
        let letters = (STEM_LENGTH / key.split('_').count()).max(1);
        let cut = || key.split('_').flat_map(|word| word.chars().take(letters)).collect();
        let listed = |key: &str| STEMS.iter().find(|stem| stem.0 == key).map(|stem| stem.1);
        // `population_lower_80` becomes `pl80_`.
        let bound = |end: &str| {
            key.split_once(end).and_then(|(of, level)| Some(format!("{}{}{level}_", &listed(of)?[..1], &end[1..2])))
        };
        listed(key).map(String::from).or_else(|| bound("_lower_")).or_else(|| bound("_upper_")).unwrap_or_else(cut)
    };
    let stems = distinct(indicators.iter().map(|years| stem(&years[0].indicator.key)), STEM_LENGTH);
    indicators
        .into_iter()
        .zip(stems)
        .flat_map(|(years, stem)| years.iter().map(move |field| (format!("{stem}{}", field.year), field)))
        .collect()
}

fn write_file(
    layer: &Layer,
    records: &[&Record],
    fields: &[Named],
    path: &str,
    encoded: &Encoded,
    folder: &Folder,
) -> Result<()> {
    let name = |extension: &str| format!("{path}.{extension}");
    folder.write(&name("shp"), &encoded.shapes)?;
    folder.write(&name("shx"), &encoded.index)?;
    folder.write_with(&name("dbf"), |file| dbf::write(records, fields, file))?;
    folder.write(&name("prj"), layer.crs.esri_wkt())?;
    folder.write(&name("cpg"), "UTF-8")?;
    match fields.iter().find(|(_, field)| field.name == layer.styled.name) {
        Some((short, _)) => {
            folder.write(&name("qml"), Style { has_polygons: encoded.polygons, ..layer.style(short) }.qml())
        }
        None => Ok(()),
    }
}
