//! GeoPackage, opened from memory so that nothing is written beside the user's file.

use geozero::GeozeroGeometry;
use geozero::wkb::GpkgWkb;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, Row};

use crate::error::{Error, Result};
use crate::gis::raw::{Feature, RawLayer, RawShape, choose_layer, damaged};
use crate::gis::wkb::ShapeBuilder;

const LAYERS: &str = "select table_name, column_name, organization, organization_coordsys_id, definition
    from gpkg_geometry_columns left join gpkg_spatial_ref_sys using (srs_id) order by table_name";

/// In the flags of a geometry's header.
const EMPTY: u8 = 0x10;

fn failed(cause: rusqlite::Error) -> Error {
    damaged("GeoPackage", cause)
}

/// None for a SQLite file of another kind.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Option<RawLayer>> {
    let mut bytes = bytes.to_vec();
    // QGIS leaves files in write-ahead mode, which a database in memory cannot be in.
    bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
    let mut database = Connection::open_in_memory().map_err(failed)?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true).map_err(failed)?;
    if !database.table_exists(None, "gpkg_geometry_columns").map_err(failed)? {
        return Ok(None);
    }
    let describe = |row: &Row| Ok((row.get(0)?, (row.get(1)?, crs(row)?)));
    let layers = database
        .prepare(LAYERS)
        .and_then(|mut query| query.query_map([], describe)?.collect::<rusqlite::Result<Vec<_>>>());
    let (names, mut details): (Vec<String>, Vec<(String, _)>) = layers.map_err(failed)?.into_iter().unzip();
    let chosen = choose_layer(&names, wanted)?;
    let (geometry_column, crs) = details.swap_remove(chosen);

    let mut query =
        database.prepare(&format!("select * from \"{}\"", names[chosen].replace('"', "\"\""))).map_err(failed)?;
    let columns: Vec<String> = query.column_names().map(str::to_owned).collect();
    let (mut rows, mut features) = (query.query([]).map_err(failed)?, Vec::new());
    while let Some(row) = rows.next().map_err(failed)? {
        features.push(feature(row, &columns, &geometry_column)?);
    }
    Ok(Some(RawLayer { features, crs, idle_keys: &["encoding"] }))
}

/// The text where there is one, since it also serves for codes that are not built in.
fn crs(row: &Row) -> rusqlite::Result<Option<String>> {
    let (organization, code, definition): (Option<String>, Option<u32>, Option<String>) =
        (row.get(2)?, row.get(3).ok(), row.get(4)?);
    let listed = code
        .filter(|_| organization.is_some_and(|name| name.eq_ignore_ascii_case("EPSG")))
        .map(|code| format!("EPSG:{code}"));
    Ok(definition.filter(|text| text.contains('[')).or(listed))
}

fn feature(row: &Row, columns: &[String], geometry_column: &str) -> Result<Feature> {
    let mut feature = Feature { properties: Vec::new(), shape: RawShape::default() };
    for (index, name) in columns.iter().enumerate() {
        let text = match row.get_ref(index).map_err(failed)? {
            ValueRef::Integer(number) => number.to_string(),
            ValueRef::Real(number) => number.to_string(),
            ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
            ValueRef::Blob(blob)
                if name.eq_ignore_ascii_case(geometry_column)
                    && blob.get(3).is_some_and(|flags| flags & EMPTY == 0) =>
            {
                let mut builder = ShapeBuilder::default();
                GpkgWkb(blob).process_geom(&mut builder).map_err(|cause| damaged("GeoPackage", cause))?;
                feature.shape = builder.shape;
                continue;
            }
            _ => continue,
        };
        feature.properties.push((name.clone(), text));
    }
    Ok(feature)
}
