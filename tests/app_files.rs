//! From dropped files to a project.

use serde_json::{Value, json};

use crate::support::app::App;
use crate::support::*;

const PEOPLE: &str = "town;year;kind;sex;people\nAlfa;2020;own;x;900\nAlfa;2020;own;f;1000\nAlfa;2020;other;x;90\nAlfa;2020;other;f;10\n\
                      Beta;2020;own;x;400\nBeta;2020;own;f;500\nBeta;2020;other;x;60\nBeta;2020;other;f;40\n";

fn preview(app: &App, kind: &str) -> Value {
    app.call("preview", json!({ "entry": { "kind": kind, "position": 0 } }))
}

#[test]
fn faults_are_at_their_rows_until_columns_labels_and_shapes_are_corrected() {
    let sandbox = Sandbox::empty();
    let app = App::start(&sandbox, ".");
    let shapes = squares(&["Alfa", "Old Beta"].map(|name| json!({ "name": name })));
    let dropped = app.drop_files(&[("population.csv", PEOPLE.as_bytes()), ("towns.geojson", shapes.as_bytes())]);
    assert!(
        dropped["project"]["results"].is_null() && app.call("save", json!({ "overwrite": true }))["fault"].is_object()
    );
    assert!(preview(&app, "population")["faults"][0]["line"].is_u64());

    let entry = json!({ "path": "data/population.csv", "sum": ["kind"], "labels": { "sex": { "x": "m" } }, "other_areas": "skip" });
    assert_eq!(app.set("data.population", json!([entry]))["project"]["lacksUnshaped"], true);
    app.call("keep_unshaped", json!({ "keep": true }));
    let table = preview(&app, "population");
    let uses: Vec<&Value> = table["columns"].as_array().unwrap().iter().map(|column| &column["readAs"]).collect();
    assert_eq!(uses, ["area", "year", "sum", "sex", "value"]);
    assert_eq!(table["columns"][3]["labels"][0]["figure"]["sex"], "m");
    assert_eq!(table["summary"], json!({ "years": "2020", "latest": "2020", "total": 3000.0, "areas": 2 }));

    let shapes = preview(&app, "boundaries");
    assert_eq!([&shapes["unshaped"], &shapes["unmatched"]], [&json!([["Beta", "Beta"]]), &json!([["Old Beta"]])]);
    app.set("boundaries", json!([{ "path": "data/towns.geojson", "key": "name", "labels": { "Old Beta": "Beta" } }]));
    assert_eq!(preview(&app, "boundaries")["unshaped"], json!([]));
    let shown = app.people("baseline", "Beta", 2050);
    assert!(!sandbox.path("project.toml").exists());
    app.save();

    sandbox.run("tables,gis").succeeded();
    assert_eq!(sandbox.indicator("ALL", 2020, "population"), 3000.0);
    assert_near(sandbox.indicator("Beta", 2050, "population"), shown + 0.05, 0.0501);
    assert_eq!(outlines(&sandbox, "out/gis/baseline/area.geojson", "code").len(), 2);
    assert!(sandbox.read("project.toml").contains("# The areas are those in the column \"town\""));
}

#[test]
fn dropped_files_replace_nothing_and_what_is_no_table_is_left_unused() {
    let sandbox = Sandbox::basic("");
    sandbox.write("data/births.csv", "mine");
    let app = App::start(&sandbox, ".");
    let births = format!("{HEADER}A,2019,,,400\nB,2019,,,200\n");
    let project =
        app.drop_files(&[("births.csv", births.as_bytes()), ("photo.png", b"\x89PNG\0\0\xff")])["project"].take();
    assert_eq!(sandbox.read("data/births.csv"), "mine");
    assert_eq!(project["keys"]["data"]["births"][0]["path"], "data-2/births.csv");
    assert!(project["results"].is_object() && project["offered"][1] == "data-2/photo.png");

    let corrected = app.drop_files(&[("births.csv", births.replace("400", "450").as_bytes())])["project"].take();
    assert_eq!(corrected["keys"]["data"]["births"], json!([{ "path": "data-3/births.csv", "other_areas": "skip" }]));
    assert_eq!(preview(&app, "births")["summary"]["total"], 650.0);

    app.call("close", json!({}));
    let started = app.drop_files(&[("population.csv", sandbox.read("population.csv").as_bytes())]);
    assert!(started["project"]["isNew"] == true && sandbox.path("projection/data/population.csv").exists());
    app.call("open_example", json!({}));
    assert_eq!(app.people("decay", "CZ", 2020), 10_693_939.0);
    assert_eq!(app.call("close", json!({}))["projects"], json!(["project.toml", "example/project.toml"]));
}

#[test]
fn a_district_is_not_taken_for_the_town_of_its_name() {
    let towns = ["Alfa", "Ash", "Aspen", "Beta", "Birch", "Box"].iter().enumerate();
    let rows: String =
        towns.map(|(nth, name)| format!("XY{}01;{};{name};{}\n", nth / 3 + 1, 700 + 7 * nth, 100 + nth)).collect();
    let sandbox = Sandbox::empty();
    sandbox.write("population.csv", format!("district code;code;name;2020\n{rows}"));
    let districts = [("XY101", "Alfa"), ("XY201", "Beta")].map(|(code, name)| json!({ "code": code, "name": name }));
    sandbox.write("districts.geojson", squares(&districts));
    sandbox.kohorta(&["init", "new", "--data", "population.csv", "districts.geojson"]).succeeded();
    sandbox.run_project("new", "tables").succeeded();
    assert_eq!(["XY101", "XY201"].map(|code| sandbox.indicator(code, 2020, "population")), [303.0, 312.0]);
    assert!(sandbox.read("new/areas.csv").contains("XY201,Beta,"));
}

#[test]
fn a_new_edition_of_a_file_does_not_keep_the_old_ones_year() {
    let sandbox = Sandbox::empty();
    let app = App::start(&sandbox, ".");
    app.drop_files(&[("population.csv", b"area,value\nAlfa,900\nBeta,400\n")]);
    app.set("data.population", json!([{ "path": "data/population.csv", "fixed": { "year": 2019 } }]));
    assert_eq!(preview(&app, "population")["summary"]["latest"], "2019");
    app.drop_files(&[("population.csv", b"area,year,value\nAlfa,2020,950\nBeta,2020,420\n")]);
    assert_eq!(preview(&app, "population")["summary"]["latest"], "2020");
}
