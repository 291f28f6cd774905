//! A GeoPackage of layers, each with its QGIS style.

use std::path::Path;

use geo::{BoundingRect, CoordsIter, Geometry, MultiPoint};
use geozero::{CoordDimensions, ToWkb};
use rusqlite::{Connection, params};

use super::qgis_style::Style;
use super::spatial_index;
use crate::gis::{Crs, WGS84};
use crate::model::area::Area;
use crate::model::indicator::Indicator;
use crate::output::decimal::as_in_tables;

/// Those that every layer starts with.
pub const FIRST_COLUMNS: [&str; 4] = ["fid", "geom", "code", "name"];
/// For a coordinate system without an EPSG code.
const OWN_SRS_ID: u32 = 100_000;

/// The tables of GeoPackage 1.2, and the one in which QGIS looks for styles. The file is staged, so it needs no journal.
const SCHEMA: &str = "
pragma application_id = 1196444487; pragma user_version = 10200;
pragma page_size = 16384; pragma journal_mode = off; pragma synchronous = off;
begin;
create table gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
create table gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
  description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
create table gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
  column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
create table gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
  scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));
create table layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT,
  f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN,
  description TEXT, owner TEXT, ui TEXT, update_time DATETIME);
insert into gpkg_spatial_ref_sys values
  ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', null), ('Undefined geographic', 0, 'NONE', 0, 'undefined', null);
insert into gpkg_contents (table_name, data_type, identifier) values ('layer_styles', 'attributes', 'layer_styles');
";

type Outcome = std::result::Result<(), Box<dyn std::error::Error>>;

/// Its name and those of its columns are plain by construction; all that a user wrote goes in as parameters.
pub struct Table<'a> {
    pub name: &'a str,
    pub crs: &'a Crs,
    pub style: Style<'a>,
    pub features: Vec<(&'a Area, Option<&'a Geometry>)>,
    pub columns: Vec<Column>,
    /// By feature and column.
    pub cell: Box<dyn Fn(usize, usize) -> Cell<'a> + 'a>,
}

pub struct Column {
    pub name: String,
    pub sql_type: &'static str,
}

impl Column {
    pub fn of_indicator(name: String, indicator: &Indicator) -> Self {
        Self { name, sql_type: if indicator.is_category() { "TEXT" } else { "REAL" } }
    }
}

pub enum Cell<'a> {
    Whole(i32),
    Real(Option<f64>),
    Text(&'a str),
}

impl Cell<'_> {
    #[inline]
    pub fn of_indicator(value: Option<f64>, indicator: &Indicator) -> Self {
        value.and_then(|value| indicator.category_code(value)).map_or(Self::Real(value), Self::Text)
    }
}

/// Into a file that is not there yet.
pub fn write<'a>(path: &Path, tables: impl IntoIterator<Item = Table<'a>>) -> Outcome {
    let database = Connection::open(path)?;
    database.execute_batch(SCHEMA)?;
    add_crs(&database, &Crs::from_epsg(WGS84)?)?;
    tables.into_iter().try_for_each(|table| add_table(&database, &table))?;
    Ok(database.execute_batch("commit")?)
}

fn add_crs(database: &Connection, crs: &Crs) -> rusqlite::Result<u32> {
    let (organization, id) = crs.epsg.map_or(("NONE", OWN_SRS_ID), |code| ("EPSG", code));
    database.execute(
        "insert or ignore into gpkg_spatial_ref_sys values (?1, ?2, ?3, ?2, ?4, null)",
        params![crs.name, id, organization, crs.wkt],
    )?;
    Ok(id)
}

fn add_table(database: &Connection, table: &Table) -> Outcome {
    let (name, srs_id) = (table.name, add_crs(database, table.crs)?);
    let geometries: Vec<Option<&Geometry>> = table.features.iter().map(|&(_, geometry)| geometry).collect();
    let has_points = geometries.iter().any(|geometry| matches!(geometry, Some(Geometry::Point(_))));
    let kind = match (table.style.has_polygons, has_points) {
        (true, true) => "GEOMETRY",
        (false, true) => "POINT",
        (_, false) => "MULTIPOLYGON",
    };
    let columns: String = table.columns.iter().map(|it| format!(", \"{}\" {}", it.name, it.sql_type)).collect();
    database.execute_batch(&format!("create table \"{name}\" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}, code TEXT, name TEXT{columns})"))?;

    let corners = geometries
        .iter()
        .filter_map(|&geometry| geometry?.bounding_rect())
        .flat_map(|bounds| bounds.coords_iter().collect::<Vec<_>>());
    let bounds = corners.collect::<MultiPoint>().bounding_rect();
    let [min, max] = [bounds.map(|bounds| bounds.min()), bounds.map(|bounds| bounds.max())];
    database.execute(
        "insert into gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) values (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6)",
        params![name, min.map(|it| it.x), min.map(|it| it.y), max.map(|it| it.x), max.map(|it| it.y), srs_id],
    )?;
    database
        .execute("insert into gpkg_geometry_columns values (?1, 'geom', ?2, ?3, 0, 0)", params![name, kind, srs_id])?;
    database.execute(
        "insert into layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, useAsDefault)
         values ('', '', ?1, 'geom', ?1, ?2, 1)",
        params![name, table.style.qml()],
    )?;

    let mut insert = database
        .prepare(&format!("insert into \"{name}\" values (null, ?, ?, ?{})", ", ?".repeat(table.columns.len())))?;
    for (feature, (area, geometry)) in table.features.iter().enumerate() {
        let blob = geometry.map(|geometry| {
            let envelope = geometry
                .bounding_rect()
                .map_or_else(Vec::new, |it| vec![it.min().x, it.max().x, it.min().y, it.max().y]);
            geometry.to_gpkg_wkb(CoordDimensions::xy(), Some(srs_id as i32), envelope)
        });
        insert.raw_bind_parameter(1, blob.transpose()?)?;
        insert.raw_bind_parameter(2, &area.code)?;
        insert.raw_bind_parameter(3, &area.name)?;
        for (index, column) in (4usize..).zip(0..table.columns.len()) {
            match (table.cell)(feature, column) {
                Cell::Whole(number) => insert.raw_bind_parameter(index, number)?,
                Cell::Real(value) => insert.raw_bind_parameter(index, value.map(as_in_tables))?,
                Cell::Text(text) => insert.raw_bind_parameter(index, text)?,
            }
        }
        insert.raw_execute()?;
    }
    Ok(spatial_index::add(database, name, &geometries)?)
}
