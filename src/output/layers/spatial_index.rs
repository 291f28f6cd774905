//! A GeoPackage layer's R-tree, by which a GIS finds the features in view.

use geo::{BoundingRect, Geometry};
use rusqlite::{Connection, params};

const DEFINITION: &str = "http://www.geopackage.org/spec120/#extension_rtree";

/// For a layer whose features have been written, with the ids 1, 2, ….
pub fn add(database: &Connection, layer: &str, geometries: &[Option<&Geometry>]) -> rusqlite::Result<()> {
    let index = format!("rtree_{layer}_geom");
    database.execute_batch(&format!("create virtual table \"{index}\" using rtree(id, minx, maxx, miny, maxy)"))?;
    let mut insert = database.prepare(&format!("insert into \"{index}\" values (?, ?, ?, ?, ?)"))?;
    for (id, geometry) in (1i64..).zip(geometries) {
        if let Some(bounds) = geometry.and_then(BoundingRect::bounding_rect) {
            insert.execute(params![id, bounds.min().x, bounds.max().x, bounds.min().y, bounds.max().y])?;
        }
    }
    database.execute(
        "insert into gpkg_extensions values (?, 'geom', 'gpkg_rtree_index', ?, 'write-only')",
        params![layer, DEFINITION],
    )?;
    database.execute_batch(&triggers(layer, &index))
}

/// The six that the standard asks for, which keep the index true when somebody edits the layer.
fn triggers(table: &str, index: &str) -> String {
    let (has_shape, has_none) =
        ("new.geom not null and not ST_IsEmpty(new.geom)", "(new.geom is null or ST_IsEmpty(new.geom))");
    let enter = format!(
        "insert or replace into \"{index}\" values
         (new.fid, ST_MinX(new.geom), ST_MaxX(new.geom), ST_MinY(new.geom), ST_MaxY(new.geom));"
    );
    let remove = |ids: &str| format!("delete from \"{index}\" where id in ({ids});");
    let trigger = |name: &str, event: &str, condition: &str, action: &str| {
        format!("create trigger \"{index}_{name}\" after {event} on \"{table}\" when {condition} begin {action} end;")
    };
    [
        trigger("insert", "insert", has_shape, &enter),
        trigger("update1", "update of geom", &format!("old.fid = new.fid and {has_shape}"), &enter),
        trigger("update2", "update of geom", &format!("old.fid = new.fid and {has_none}"), &remove("old.fid")),
        trigger("update3", "update", &format!("old.fid != new.fid and {has_shape}"), &(remove("old.fid") + &enter)),
        trigger("update4", "update", &format!("old.fid != new.fid and {has_none}"), &remove("old.fid, new.fid")),
        trigger("delete", "delete", "old.geom not null", &remove("old.fid")),
    ]
    .concat()
}
