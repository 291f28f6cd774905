//! Boundaries in and layers out, with GDAL's programs as the independent reader and writer.

use geo::{BoundingRect, Distance, Haversine, MultiPolygon, Point};
use serde_json::json;

use crate::support::*;

/// The larger distance, in metres, between the corners of the two bounding boxes.
fn apart(a: &MultiPolygon, b: &MultiPolygon) -> f64 {
    let (a, b) = (a.bounding_rect().unwrap(), b.bounding_rect().unwrap());
    Haversine.distance(Point(a.min()), Point(b.min())).max(Haversine.distance(Point(a.max()), Point(b.max())))
}

fn read_by_gdal(sandbox: &Sandbox, source: &[&str], key: &str) -> Vec<(String, MultiPolygon)> {
    let _ = std::fs::remove_file(sandbox.path("gdal.geojson"));
    sandbox.tool("ogr2ogr", &[&["-t_srs", "EPSG:4326", "gdal.geojson"], source].concat());
    outlines(sandbox, "gdal.geojson", key).into_iter().collect()
}

/// Runs the project on a file that GDAL makes from its squares, and compares with the squares.
fn assert_reads(sandbox: &Sandbox, file: &str, options: &[&str]) {
    sandbox.tool("ogr2ogr", &[options, &[file, "shapes.geojson"]].concat());
    sandbox.edit("project.toml", "shapes.geojson", file).run("gis").succeeded();
    let (actual, expected) =
        (outlines(sandbox, "out/gis/baseline/district.geojson", "code"), outlines(sandbox, "shapes.geojson", "code"));
    assert_eq!(actual.len(), expected.len(), "{file} {options:?}");
    for (code, outline) in expected {
        assert!(apart(&actual[&code], &outline) < 10.0, "{file} {options:?}: {} m", apart(&actual[&code], &outline));
    }
}

#[test]
#[ignore = "needs GDAL"]
fn national_grids_agree_with_gdal_within_ten_metres() {
    #[rustfmt::skip]
    let grids = [
        (5514, 14.4, 50.1), (5514, 19.5, 48.7), (5513, 14.4, 50.1), (2065, 14.4, 50.1), (3035, 24.0, 60.0), (32633, 15.0, 49.0),
        (3857, 15.0, 49.0), (3395, 15.0, 49.0), (27700, -1.5, 53.0), (2056, 7.5, 47.0), (21781, 7.5, 47.0), (28992, 5.4, 52.1),
        (31287, 14.0, 47.5), (31467, 9.0, 51.0), (2154, 2.3, 48.8), (27572, 2.3, 47.0), (31370, 4.4, 50.8), (23700, 19.0, 47.5),
        (2180, 19.0, 52.0), (3844, 25.0, 46.0), (3003, 11.0, 44.0), (23030, -3.7, 40.4), (2100, 23.7, 38.0), (3021, 15.0, 60.0),
        (29903, -8.0, 53.0), (2263, -73.9, 40.7), (5070, -96.0, 38.0), (2193, 174.8, -41.3), (4156, 14.4, 50.1),
    ];
    for (code, x, y) in grids {
        for file in ["in.shp", "in.gpkg"] {
            let ring = [[x, y], [x + 0.1, y], [x, y + 0.1], [x, y]];
            let feature = json!({ "type": "Feature", "properties": { "code": "A" }, "geometry": { "type": "Polygon", "coordinates": [ring] } });
            let sandbox = mapped("[output]\ngis_formats = \"geojson\"\n");
            sandbox.write("shapes.geojson", json!({ "type": "FeatureCollection", "features": [feature] }).to_string());
            assert_reads(&sandbox, file, &["-t_srs", &format!("EPSG:{code}")]);
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn shapefiles_may_be_zipped_or_have_z_and_m() {
    for dimensions in ["XYZ", "XYM", "XYZM"] {
        assert_reads(&mapped(""), "in.shp", &["-dim", dimensions]);
        assert_reads(&mapped(""), "in.gpkg", &["-dim", dimensions]);
    }
    assert_reads(&mapped(""), "in.shp.zip", &[]);
    assert_reads(&mapped(""), "legacy.geojson", &["-t_srs", "EPSG:3035"]);
}

#[test]
#[ignore = "needs GDAL"]
fn names_match_in_any_code_page_with_or_without_cpg() {
    for (encoding, keep_cpg) in
        ["CP1250", "CP852", "ISO-8859-2", "UTF-8"].into_iter().flat_map(|page| [(page, true), (page, false)])
    {
        let sandbox = mapped("match_names = true\n");
        sandbox.edit("areas.csv", "Alfa", "Žďár").edit("areas.csv", "Beta", "Šumperk");
        sandbox.write("shapes.geojson", squares(&[json!({ "n": "Žďár" }), json!({ "n": "Šumperk" })]));
        sandbox.tool("ogr2ogr", &["-lco", &format!("ENCODING={encoding}"), "in.shp", "shapes.geojson"]);
        if !keep_cpg {
            std::fs::remove_file(sandbox.path("in.cpg")).unwrap();
        }
        sandbox.edit("project.toml", "shapes.geojson", "in.shp").run("gis").succeeded();
        assert_eq!(outlines(&sandbox, "out/gis/baseline/district.geojson", "code").len(), 2, "{encoding} {keep_cpg}");
    }
}

#[test]
#[ignore = "needs GDAL"]
fn every_format_reads_back_in_the_chosen_system() {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&["run", EXAMPLE, "--only", "gis", "--crs", "EPSG:5514"]).succeeded();
    let source = outlines(&sandbox, concat!(env!("CARGO_MANIFEST_DIR"), "/shapes/czech_regions.geojson"), "code");
    let layers: [(&[&str], &str, &str); 3] = [
        (&["out/gis/decay/region.geojson"], "population_2020", "WGS 84"),
        (&["out/gis/results.gpkg", "decay_region"], "population_2020", "Krovak East North"),
        (&["out/gis/decay/shapefile/region.shp"], "pop2020", "Krovak East North"),
    ];
    for (layer, field, crs) in layers {
        let info = sandbox.tool("ogrinfo", &[&["-al", "-geom=no", "-where", "code = 'CZ020'"], layer].concat());
        for part in [crs, "= Středočeský kraj", &format!("{field} (Real) = 1385141")] {
            assert!(info.contains(part), "{layer:?} lacks {part}");
        }
        let read = read_by_gdal(&sandbox, layer, "code");
        assert_eq!(read.len(), 14);
        read.iter().for_each(|(code, outline)| {
            assert!(apart(outline, &source[code]) < 10.0, "{layer:?} {code}: {}", apart(outline, &source[code]))
        });
    }
    assert!(sandbox.tool("ogrinfo", &["out/gis/results.gpkg", "closed_city"]).contains("Geometry: Point"));
    assert!(
        sandbox.tool("ogrinfo", &["out/gis/results.gpkg", "layer_styles"]).contains("attr=\"change_percent_2070\"")
    );
    sandbox.tool("/usr/bin/python3", &["-m", "osgeo_utils.samples.validate_gpkg", "out/gis/results.gpkg"]);

    let dictionary = Table::read(&sandbox.path("out/gis/decay/shapefile/region.fields.csv"));
    let names: std::collections::HashSet<_> = dictionary.rows.iter().map(|row| row.text("field")).collect();
    let properties =
        sandbox.json("out/gis/decay/region.geojson")["features"][0]["properties"].as_object().unwrap().len();
    assert!(names.len() == properties - 2 && names.iter().all(|name| name.len() <= 10));
}

#[test]
#[ignore = "needs GDAL and ../shared/data"]
fn every_published_boundary_file_lands_where_gdal_puts_it() {
    let files = [
        ("NUTS_RG_01M_2016_4326_LEVL_2.shp.zip", "NUTS_ID"),
        ("NUTS_RG_20M_2021_4326_LEVL_3.geojson", "NUTS_ID"),
        ("NUTS_RG_60M_2021_3035_LEVL_3.geojson", "NUTS_ID"),
        ("data200/PolbndDistDA.shp", "SHN2"),
        ("data200/PolbndRegDA.shp", "SHN1"),
        ("kraje.geojson", "nutslau"),
        ("okresy.json", "KOD_LAU1"),
        ("orp.topo.json", "id"),
        ("swiss-cantons/g2k15.shp", "KTNR"),
        ("villages_epsg_5514.gpkg", "KOD_OBEC"),
    ];
    for (file, key) in files {
        let (sandbox, path) = (Sandbox::empty(), shared(&format!("boundaries/{file}")).display().to_string());
        let unstated: &[&str] =
            if matches!(file, "okresy.json" | "orp.topo.json") { &["-s_srs", "EPSG:4326"] } else { &[] };
        let mut expected = read_by_gdal(&sandbox, &[unstated, &["-select", key, &path]].concat(), key);
        expected.retain(|(code, _)| (key != "NUTS_ID" || code.starts_with("CZ")) && !code.starts_with("CZ0423"));
        expected.truncate(80);
        let areas: String = expected.iter().map(|(code, _)| format!("{code},{code},T,unit\n")).collect();
        let population =
            flat("T", 2020, 1.0) + &expected.iter().map(|(code, _)| format!("{code},2020,,,100\n")).collect::<String>();
        let settings = format!("[boundaries]\npath = '{path}'\n[output]\ngis_formats = \"geojson\"\n");
        let sandbox = Sandbox::project(
            &format!("code,name,parent,level\nT,T,,all\n{areas}"),
            &[("population", &population)],
            &settings,
        );
        sandbox.run("gis").succeeded();
        let actual = outlines(&sandbox, "out/gis/baseline/unit.geojson", "code");
        assert!(expected.len() >= 8);
        for (code, outline) in &expected {
            // Repair drops the spikes, without area, that rounding left in this file.
            let tolerance = if file == "kraje.geojson" { 300.0 } else { 10.0 };
            assert!(apart(&actual[code], outline) < tolerance, "{file} {code}: {} m", apart(&actual[code], outline));
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_data200_districts_are_reported_as_lacking_prague() {
    let folder = shared("czechia").display().to_string();
    let shapes = shared("boundaries/data200/PolbndDistDA.shp").display().to_string();
    let sandbox = Sandbox::empty();
    let tables = format!(
        "areas = '{folder}/areas.csv'\npopulation = ['{folder}/population_districts_2020.csv', '{folder}/population_totals.csv']"
    );
    sandbox.write("project.toml", format!("[data]\n{tables}\n[boundaries]\npath = '{shapes}'\n"));
    let warnings = sandbox.run("tables").succeeded().stderr;
    assert!(warnings.contains("no shape for 1 area of level district: Praha (CZ0100)"), "{warnings}");
    // Litoměřice, which comes in two features, has 1,032 km².
    assert_near(
        sandbox.indicator("CZ0423", 2020, "population") / sandbox.indicator("CZ0423", 2020, "density"),
        1032.0,
        10.0,
    );
}

#[test]
#[cfg(feature = "gdal")]
#[ignore = "needs GDAL"]
fn with_the_feature_any_format_and_system_is_read_and_written() {
    for file in ["in.fgb", "in.kml", "in.gml", "in.tab"] {
        assert_reads(&mapped(""), file, &["-dsco", "NameField=code"]);
    }
    // Křovák on the datum JTSK03, whose code is not built in.
    assert_reads(&mapped(""), "new.geojson", &["-t_srs", "EPSG:8353"]);
    let sandbox = mapped("[output]\ngis_formats = [\"fgb\", \"kml\"]\ncrs = 3035\n");
    sandbox.run("gis").succeeded();
    for file in ["fgb/district.fgb", "kml/district.kml"] {
        assert!(
            sandbox
                .tool("ogrinfo", &["-al", &format!("out/gis/baseline/{file}")])
                .contains("population_2020 (Real) = 42000"),
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs GDAL"]
fn arcs_are_read_from_a_geopackage() {
    // A disc of radius 10 km with a square hole of 4 km², and a half disc.
    let sandbox = mapped("");
    let disc = "MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(4690000 3000000,4710000 3000000,4690000 3000000),\
                (4699000 2999000,4701000 2999000,4701000 3001000,4699000 3001000,4699000 2999000)))";
    let half = "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(4790000 3000000,4800000 3010000,4810000 3000000),(4810000 3000000,4790000 3000000)))";
    sandbox.write("arcs.csv", format!("code,WKT\nA,\"{disc}\"\nB,\"{half}\"\n"));
    sandbox.tool("ogr2ogr", &["-a_srs", "EPSG:3035", "arcs.gpkg", "arcs.csv"]);
    sandbox.edit("project.toml", "shapes.geojson", "arcs.gpkg").run("tables").succeeded();
    for (area, square_km) in [("A", 100.0 * std::f64::consts::PI - 4.0), ("B", 50.0 * std::f64::consts::PI)] {
        assert_near(
            sandbox.indicator(area, 2020, "population") / sandbox.indicator(area, 2020, "density"),
            square_km,
            0.1,
        );
    }
}

#[test]
#[ignore = "needs GDAL"]
fn every_part_of_a_shapefile_is_styled_and_lands_in_place() {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&["run", EXAMPLE, "--only", "gis", "--crs", "EPSG:3908", "--gis-formats", "shp"]).succeeded();
    let source = outlines(&sandbox, concat!(env!("CARGO_MANIFEST_DIR"), "/shapes/czech_regions.geojson"), "code");
    for part in ["region", "region.part2"] {
        let path = format!("out/gis/decay/shapefile/{part}");
        assert!(sandbox.read(&format!("{path}.qml")).contains("chgpct2070"));
        assert!(sandbox.tool("ogrinfo", &["-so", "-al", &format!("{path}.shp")]).contains("chgpct2070"));
        // GDAL has no shift for this datum so far from the Balkans.
        let (code, outline) = &read_by_gdal(&sandbox, &[&format!("{path}.shp")], "code")[0];
        assert!(apart(outline, &source[code]) < 500.0);
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_uses_the_spatial_index_and_its_edits_keep_it_true() {
    let sandbox = mapped("");
    sandbox.run("gis").succeeded();
    let sql = |sql: &str| sandbox.tool("ogrinfo", &["out/gis/results.gpkg", "-sql", sql]);
    assert!(sql("select HasSpatialIndex('baseline_district', 'geom')").contains("= 1"));
    sql("update baseline_district set geom = (select geom from baseline_district where code = 'B') where code = 'A'");
    sql("delete from baseline_district where code = 'B'");
    let at = |west: &str, east: &str| {
        sandbox.tool("ogrinfo", &["out/gis/results.gpkg", "baseline_district", "-spat", west, "50.4", east, "50.6"])
    };
    assert!(at("15.4", "15.6").contains("code (String) = A") && at("14.4", "14.6").contains("Feature Count: 0"));
    assert!(sql("select count(*) as entries from rtree_baseline_district_geom").contains("entries (Integer) = 1"));
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_reads_the_workbook() {
    let sandbox = Sandbox::basic("");
    sandbox.run("tables,report").succeeded();
    sandbox.tool("ogr2ogr", &["-oo", "HEADERS=FORCE", "out/sheet.csv", "out/results.xlsx", "indicators"]);
    let (sheet, table) = (sandbox.table("sheet"), sandbox.table("indicators"));
    assert_eq!(sheet.rows.len(), 9);
    for key in ["year", "population", "mean_age", "support_ratio"] {
        assert_eq!(sheet.numbers(key), table.numbers(key));
    }
}
