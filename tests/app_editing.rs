//! Changing, saving and exporting a project through the app.

use std::io::Cursor;

use serde_json::{Value, json};

use crate::support::app::App;
use crate::support::still::districts;
use crate::support::*;

const SCENARIOS: &str = r#"
# The trend.
[scenarios.trend]   # as ever
migration = { model = "decay", half_life = 10.0 }   # agreed in May

# Nobody moves.
[scenarios.closed]
migration = {model="none"}

[output]
language = 'cs'
"#;

/// A has 41,000 people and loses 100 a year to B.
fn project() -> Sandbox {
    districts(&[("A", 1000.0), ("B", 700.0)], "A,2015-2019,,,-500\nB,2015-2019,,,500\n", SCENARIOS)
}

fn migrants(area: &str, value: f64) -> Value {
    json!({ "model": "flows", "table": { "rows": [{ "area": area, "year": 2020, "value": value }] } })
}

#[test]
fn saving_changes_only_what_was_changed_and_a_run_gives_the_figures_shown() {
    for line_end in ["\n", "\r\n"] {
        let sandbox = project();
        let before = sandbox.read("project.toml");
        sandbox.write("project.toml", before.replace('\n', line_end));
        let app = App::start(&sandbox, "project.toml");
        app.set("scenarios.trend.migration", json!({ "half_life": 5, "model": "decay" }));
        app.set("scenarios.more", json!({ "extends": "closed" }));
        app.set("scenarios.more.areas.A.migration", migrants("A", 40.5));
        assert_eq!(sandbox.read("project.toml"), before.replace('\n', line_end));
        app.save();

        let added = "[scenarios.more]\nextends = \"closed\"\nareas.A.migration = { model = \"flows\", table = { rows = [{ area = \"A\", year = 2020, value = 40.5 }] } }\n\n[output]";
        let expected = before.replace("half_life = 10.0", "half_life = 5").replace("[output]", added);
        assert_eq!(sandbox.read("project.toml"), expected.replace('\n', line_end));
        let figures = sandbox.figures();
        assert_near(figures.migrants("more", "A", 2045), 40.5, 1e-3);
        for (scenario, area) in [("trend", "A"), ("trend", "B"), ("closed", "T"), ("more", "A")] {
            assert_near(app.people(scenario, area, 2050) + 0.05, figures.people(scenario, area, 2050), 0.0501);
        }
    }
}

#[test]
fn a_drag_is_one_step_and_undoing_everything_gives_the_text_back() {
    let sandbox = project();
    let app = App::start(&sandbox, ".");
    let at_first = app.people("trend", "A", 2050);
    for years in [4, 3, 2] {
        let changes = json!([{ "path": ["scenarios", "trend", "migration", "half_life"], "value": years }]);
        app.call("edit", json!({ "changes": changes, "gesture": "drag" }));
    }
    let dragged = app.people("trend", "A", 2050);
    app.set("scenarios.trend", Value::Null);
    assert_eq!(app.people("closed", "A", 2050), 41_000.0);
    app.call("undo", json!({}));
    assert!(app.people("trend", "A", 2050) == dragged && dragged > at_first);
    let project = app.call("undo", json!({}))["project"].take();
    assert_eq!([&project["isSaved"], &project["canUndo"]], [true, false]);
    assert_eq!([app.people("trend", "A", 2050), app.people("closed", "A", 2050)], [at_first, 41_000.0]);
    app.call("redo", json!({}));
    assert_eq!(app.people("trend", "A", 2050), dragged);
}

#[test]
fn a_failed_or_superseded_run_has_no_figures() {
    let sandbox = project();
    let app = App::start(&sandbox, ".");
    let asked = json!({ "revision": app.status()["revision"], "indicator": 0, "areas": [0] });
    let failed = app.set("scenarios.trend.migration.half_life", json!(-1))["project"].take();
    assert!(failed["results"].is_null() && failed["faults"][0]["message"].as_str().unwrap().contains("half_life"));
    assert!(app.call("figures", asked)["superseded"].is_object());
    assert!(app.call("figures", json!({ "indicator": 0, "areas": [0] }))["fault"].is_object());
    app.call("undo", json!({}));
    for wrong in [json!({ "indicator": 999, "areas": [0] }), json!({ "indicator": 0, "areas": [999] })] {
        assert!(app.call("figures", wrong)["fault"].is_object());
    }

    sandbox.write(
        "population.csv",
        format!("{HEADER}{}{}", still::people("A", 2020, 20.0), still::people("B", 2020, 700.0)),
    );
    assert_eq!(app.people("closed", "A", 2050), 820.0);
}

#[test]
fn an_edit_made_outside_is_taken_in_or_else_never_overwritten_unasked() {
    let sandbox = project();
    let app = App::start(&sandbox, ".");
    app.status();
    sandbox.edit("project.toml", "end_year = 2050", "end_year = 2060");
    assert_eq!(app.people("closed", "A", 2060), 41_000.0);

    app.set("name", json!("Mine"));
    sandbox.append("project.toml", "# Theirs.\n");
    assert_eq!(app.status()["project"]["isChangedOutside"], true);
    assert!(app.call("save", json!({ "overwrite": false }))["fault"].is_object());
    assert!(sandbox.read("project.toml").contains("Theirs") && !sandbox.read("project.toml").contains("Mine"));
    assert!(app.call("reload", json!({}))["project"]["keys"].get("name").is_none());
    app.call("undo", json!({}));
    app.save();
    assert!(sandbox.read("project.toml").contains("name = \"Mine\""));
}

#[test]
fn scenarios_in_any_style_can_be_changed() {
    for (start, middle) in [
        ("scenarios = { s = { migration = { model = \"none\" } } } # kept\n", ""),
        ("# kept\nscenarios.s.migration.model = \"none\"\n", ""),
        ("", "# kept\n[scenarios.s.migration]\nmodel = \"none\"\n"),
        (
            "",
            "[scenarios.s.migration]\nmodel = \"none\"\n# kept\n[[scenarios.s.developments]]\narea = \"B\"\nyears = 2021\npeople = 0\nfrom = \"outside\"\n",
        ),
    ] {
        let sandbox = districts(&[("A", 1000.0), ("B", 700.0)], "", middle);
        sandbox.write("project.toml", format!("{start}{}", sandbox.read("project.toml")));
        let app = App::start(&sandbox, ".");
        app.set("scenarios.t", json!({ "extends": "s", "areas": { "A": { "migration": migrants("A", 10.0) } } }));
        app.set("scenarios.s.areas.B.migration", migrants("B", -20.0));
        app.save();
        let figures = sandbox.figures();
        assert_near(figures.migrants("t", "T", 2025), -10.0, 1e-3);
        assert!(sandbox.read("project.toml").contains("# kept"), "{}", sandbox.read("project.toml"));
    }
}

#[test]
fn exports_have_the_unsaved_scenario_and_leave_nothing_behind() {
    let sandbox = mapped("");
    let app = App::start(&sandbox, ".");
    app.set(
        "scenarios",
        json!({ "baseline": {}, "fresh": { "areas": { "A": { "migration": migrants("A", 300.0) } } } }),
    );
    let export = |kind: &str| {
        let view = json!({ "kind": kind, "language": "en", "indicator": 0, "scenario": 1, "minus": 0, "level": 1, "date": 2, "area": 1 });
        app.call_for_bytes("export", json!({ "export": view }))
    };
    let text = |kind: &str| String::from_utf8(export(kind)).unwrap();
    assert_eq!(page::data_of(&text("report"))["run"]["scenarios"], json!(["baseline", "fresh"]));
    assert_eq!(page::data_of(&text("brief"))["areas"][0]["name"], "Alfa");
    assert!(text("svg").contains("scenario fresh minus baseline") && export("png").starts_with(b"\x89PNG"));
    for (kind, member) in
        [("workbook", "xl/workbook.xml"), ("layers", "gis/fresh/district.geojson"), ("tables", "indicators.csv")]
    {
        assert!(zip::ZipArchive::new(Cursor::new(export(kind))).unwrap().by_name(member).is_ok(), "{kind}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 4);
}

#[test]
fn rows_in_the_project_file_are_read_as_a_file_is_and_errors_name_their_line() {
    let plan = "[scenarios.s.migration]\nmodel = \"flows\"\ntable.rows = [\n  { area = \"A\", year = 2020, value = 1.500 },\n  { area = \"B\", year = 2020, sex = \"f\", value = 20 },\n  { area = \"B\", year = 2020, sex = \"m\", value = 0 },\n]\n";
    let sandbox = districts(&[("A", 1000.0), ("B", 700.0)], "", plan);
    assert_near(sandbox.figures().migrants("s", "T", 2030), 21.5, 1e-3);
    let line = 1 + sandbox.read("project.toml").lines().position(|line| line.contains("1.500")).unwrap();
    sandbox.edit("project.toml", "area = \"A\"", "area = \"Q\"");
    assert!(sandbox.run("tables").refused().contains(&format!("project.toml, line {line}: area \"Q\"")));
    sandbox.edit("project.toml", "area = \"Q\"", "area = \"A\", sx = \"f\"");
    assert!(sandbox.run("tables").refused().contains(&format!("line {line}: unknown key `sx`")));
}
