//! Joining and dissolving boundaries, on shapes made here.

use geo::{Area, BoundingRect, Validation, Winding};
use serde_json::{Value, json};

use crate::support::*;

const LAYER: &str = "out/gis/baseline/district.geojson";

/// The west edge of each district's outline, after a run with these properties on the squares.
fn joined(codes: [&str; 2], properties: &[Value], settings: &str) -> Vec<f64> {
    let areas = format!(
        "code,name,parent,level,aliases\nT,Total,,country,\n{},Plzeň,T,district,old\n{},Brno,T,district,\n",
        codes[0], codes[1]
    );
    let population = flat(codes[0], 2020, 9.0) + &flat(codes[1], 2020, 9.0);
    let sandbox = Sandbox::project(
        &areas,
        &[("population", &population)],
        &format!("[boundaries]\npath = \"shapes.json\"\n{settings}"),
    );
    sandbox.write("shapes.json", squares(properties)).run("gis").succeeded();
    outlines(&sandbox, LAYER, "code").values().map(|outline| outline.bounding_rect().unwrap().min().x).collect()
}

#[test]
fn keys_may_be_numbers_padded_aliases_or_names() {
    assert_eq!(joined(["01", "02"], &[json!({ "k": 2 }), json!({ "k": 1.0 })], "key = \"k\""), [15.0, 14.0]);
    assert_eq!(
        joined(["CZ010", "CZ02A"], &[json!({ "k": "CZ02A0000" }), json!({ "k": "CZ0100000" })], ""),
        [15.0, 14.0]
    );
    assert_eq!(joined(["A", "B"], &[json!({ "k": " b" }), json!({ "k": "old" })], ""), [15.0, 14.0]);
    assert_eq!(
        joined(["A", "B"], &[json!({ "k": "BRNO" }), json!({ "k": "Plzen" })], "match_names = true"),
        [15.0, 14.0]
    );
}

#[test]
fn a_row_number_does_not_beat_the_real_key() {
    assert_eq!(
        joined(["01", "02"], &[json!({ "fid": 1, "k": "02" }), json!({ "fid": 2, "k": "01" })], ""),
        [15.0, 14.0]
    );
}

#[test]
fn what_does_not_match_is_reported_both_ways() {
    let sandbox = mapped("");
    let outcome = sandbox
        .write("shapes.geojson", squares(&[json!({ "code": "A" }), json!({ "code": "Z" })]))
        .run("gis,tables")
        .succeeded();
    assert!(
        outcome.stderr.contains("no area for 1 shape: Z") && outcome.stderr.contains("Beta (B)"),
        "{}",
        outcome.stderr
    );
    assert_eq!(sandbox.json("out/run.json")["boundaries"]["areas_without_shape"], json!(["B"]));
    assert_eq!(sandbox.json(LAYER)["features"][1]["geometry"], Value::Null);
    assert_eq!(sandbox.table("indicators").with("area", "T").rows[0].text("density"), "");
}

#[test]
fn features_with_one_code_merge_and_parents_dissolve() {
    let sandbox = mapped("");
    sandbox
        .write("shapes.geojson", squares(&["A", "A", "B"].map(|code| json!({ "code": code }))))
        .run("gis,tables")
        .succeeded();
    let whole = &outlines(&sandbox, "out/gis/baseline/country.geojson", "code")["T"];
    assert_eq!((whole.0.len(), whole.unsigned_area(), whole.0[0].exterior().is_ccw()), (1, 3.0, true));
    assert_eq!(outlines(&sandbox, LAYER, "code")["A"].0.len(), 1);
    // A degree at 50.5° N is 70.95 km by 111.24 km.
    assert_near(sandbox.indicator("B", 2020, "density"), 21_000.0 / (70.95 * 111.24), 0.002);
    assert_eq!(sandbox.json(LAYER)["features"][1]["properties"]["population_2020"], 21_000.0);
}

#[test]
fn a_ring_that_crosses_itself_is_repaired() {
    let sandbox = mapped("");
    sandbox.edit("shapes.geojson", "[15.0,50.0],[15.0,51.0]", "[15.0,51.0],[15.0,50.0]").run("gis").succeeded();
    let bow_tie = &outlines(&sandbox, LAYER, "code")["A"];
    assert!(bow_tie.is_valid());
    assert_eq!(bow_tie.unsigned_area(), 0.5);
}

#[test]
fn topojson_arcs_are_scaled_and_reversed() {
    let topology = json!({
        "type": "Topology",
        "transform": { "scale": [0.5, 0.5], "translate": [14, 50] },
        "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [4, 0], [0, 2], [-4, 0]]],
        "objects": { "x": { "type": "GeometryCollection", "geometries": [
            { "type": "Polygon", "id": "A", "arcs": [[0, 1]] }, { "type": "MultiPolygon", "id": "B", "arcs": [[[2, -1]]] },
        ] } },
    });
    let sandbox = mapped("");
    sandbox.write("shapes.geojson", topology.to_string()).run("gis").succeeded();
    assert_eq!(outlines(&sandbox, LAYER, "code").values().map(Area::unsigned_area).collect::<Vec<_>>(), [1.0, 2.0]);
}

#[test]
fn metres_without_a_system_are_refused_until_one_is_given() {
    // The worked example of EPSG's guidance note 7-2 for ETRS89-LAEA: 5° E, 50° N.
    let point = json!({ "type": "Feature", "properties": { "code": "A" }, "geometry": { "type": "Point", "coordinates": [3_962_799.45, 2_999_718.85] } });
    let sandbox = mapped("");
    assert!(sandbox.write("shapes.geojson", point.to_string()).run("gis").refused().contains("crs = "));
    sandbox.append("project.toml", "crs = \"EPSG:3035\"\n").run("gis").succeeded();
    let place = &sandbox.json(LAYER)["features"][0]["geometry"]["coordinates"];
    assert_near(place[0].as_f64().unwrap(), 5.0, 1e-6);
    assert_near(place[1].as_f64().unwrap(), 50.0, 1e-6);
}

#[test]
fn a_level_may_have_its_own_file() {
    let sandbox = mapped("[[boundaries]]\npath = \"top.geojson\"\nlevel = \"country\"\n");
    sandbox
        .edit("project.toml", "[boundaries]", "[[boundaries]]")
        .write("top.geojson", squares(&[json!({ "id": "T" })]))
        .run("gis")
        .succeeded();
    assert_eq!(outlines(&sandbox, "out/gis/baseline/country.geojson", "code")["T"].unsigned_area(), 1.0);
}

#[test]
fn a_wrong_key_names_the_right_one() {
    let sandbox = mapped("key = \"other\"\n");
    sandbox.write("shapes.geojson", squares(&[json!({ "code": "A", "other": "x" })]));
    assert!(sandbox.run("gis").refused().contains("the field \"code\" does match"));
}

#[test]
#[cfg(not(feature = "gdal"))]
fn another_format_says_how_to_get_gdal() {
    assert!(mapped("").write("shapes.geojson", "<kml></kml>").run("gis").refused().contains("--features gdal"));
    assert!(mapped("[output]\ngis_formats = \"fgb\"\n").run("gis").refused().contains("--features gdal"));
}

#[test]
fn a_shape_across_180_degrees_is_cut_and_drawn_in_one_piece() {
    let square = |code: &str, west: f64, east: f64| {
        let ring = [[west, -17.0], [east, -17.0], [east, -16.0], [west, -16.0], [west, -17.0]];
        serde_json::json!({ "type": "Feature", "properties": { "code": code }, "geometry": { "type": "Polygon", "coordinates": [ring] } })
    };
    let sandbox = mapped("");
    let features = [square("A", 179.5, -179.5), square("B", 178.5, 179.5)];
    sandbox
        .write("shapes.geojson", serde_json::json!({ "type": "FeatureCollection", "features": features }).to_string());
    sandbox.run("tables,gis").succeeded();
    // The two are equally large, and A has twice the people.
    assert_near(sandbox.indicator("A", 2020, "density") / sandbox.indicator("B", 2020, "density"), 2.0, 1e-3);
    assert_eq!(outlines(&sandbox, "out/gis/baseline/district.geojson", "code")["A"].0.len(), 2);
}

#[test]
fn a_tiny_area_stays_in_every_outline_above_it_and_a_hole_in_its_neighbours() {
    let ring = |west: f64, south: f64, side: f64| {
        json!([[west, south], [west + side, south], [west + side, south + side], [west, south + side], [west, south]])
    };
    let enclave = ring(14.5, 50.5, 0.005);
    // These are tiny or thin only without what they surround.
    let (around_core, core) = (ring(14.2, 50.2, 0.014), ring(14.202, 50.202, 0.01));
    let (around_town, town) = (ring(14.7, 50.7, 0.102), ring(14.701, 50.701, 0.1));
    let features = [
        ("A", json!([ring(14.0, 50.0, 1.0), enclave, around_core, around_town])),
        ("RING", json!([around_core, core])),
        ("CORE", json!([core])),
        ("BELT", json!([around_town, town])),
        ("TOWN", json!([town])),
        ("D", json!([ring(16.0, 51.0, 1.0)])),
        ("F", json!([ring(16.0, 52.0, 1.0)])),
        ("G", json!([ring(16.0, 53.0, 1.0)])),
        ("H", json!([ring(16.0, 54.0, 1.0)])),
        ("B", json!([ring(15.0, 50.0, 1.0)])),
        ("C", json!([ring(16.0, 50.0, 1.0)])),
        ("ENCLAVE", json!([enclave])),
        ("ISLAND", json!([ring(17.5, 50.0, 0.005)])),
    ];
    let areas = "code,name,parent,level\nT,T,,country\nW,W,T,region\nE,E,T,region\nA,A,W,district\nB,B,W,district\n\
        C,C,E,district\nENCLAVE,Enclave,E,district\nISLAND,Island,E,district\nRING,Ring,E,district\nCORE,Core,W,district\n\
        BELT,Belt,E,district\nTOWN,Town,W,district\nD,D,E,district\nF,F,E,district\nG,G,E,district\nH,H,E,district\n";
    let population: String = features.iter().map(|(code, _)| flat(code, 2020, 100.0)).collect();
    let features = features.map(|(code, rings)| {
        json!({ "type": "Feature", "properties": { "code": code }, "geometry": { "type": "Polygon", "coordinates": rings } })
    });
    let sandbox = Sandbox::project(areas, &[("population", &population)], "[boundaries]\npath = \"shapes.geojson\"\n");
    sandbox.write("shapes.geojson", json!({ "type": "FeatureCollection", "features": features }).to_string());
    sandbox.run("gis").succeeded();
    let tiny = 0.005 * 0.005;
    let bands = (0.014 * 0.014 - 0.01 * 0.01) + (0.102 * 0.102 - 0.1 * 0.1);
    for (level, code, surface) in
        [("region", "W", 2.0 - tiny - bands), ("region", "E", 5.0 + 2.0 * tiny + bands), ("country", "T", 7.0 + tiny)]
    {
        let outline = &outlines(&sandbox, &format!("out/gis/baseline/{level}.geojson"), "code")[code];
        assert!(outline.is_valid());
        assert_near(outline.unsigned_area(), surface, 1e-9);
    }
}
