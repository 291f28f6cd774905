//! The one definition of the project file: its schema, its messages, and its record in `run.json`.

use serde_json::{Value, json};

use crate::support::{Sandbox, fixture};

#[test]
fn the_schema_in_the_manual_is_the_derived_one() {
    let derived = Sandbox::empty().kohorta(&["schema"]).succeeded().stdout;
    assert!(derived == include_str!("../docs/project.schema.json"), "run `kohorta schema > docs/project.schema.json`");
    assert!(!derived.contains("\"x-") && !derived.contains("null"));
}

#[test]
fn the_record_keeps_the_settings_of_format_1() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(fixture("format-1"), "tables").succeeded();
    let stored: Value = serde_json::from_str(include_str!("fixtures/format-1/results/run.json")).unwrap();
    fn assert_kept(stored: &Value, now: &Value) {
        match stored {
            Value::Object(keys) => keys.iter().for_each(|(key, value)| assert_kept(value, &now[key])),
            Value::Number(number) => assert_eq!(number.as_f64(), now.as_f64()),
            _ => assert_eq!(stored, now),
        }
    }
    assert_kept(&stored["settings"], &sandbox.json("out/run.json")["settings"]);
}

#[test]
fn the_record_has_the_defaults() {
    let sandbox = Sandbox::basic(
        "[scenarios.s]\nfertility.model = \"converge\"\nmigration = { model = \"decay\", smooth = true }\n",
    );
    assert_eq!(
        sandbox.projected().json("out/run.json")["settings"]["scenarios"]["s"],
        json!({
            "mortality": { "model": "recommended", "male": 0.92, "female": 0.93, "smooth": true },
            "fertility": { "model": "converge", "reference": "T", "target_year": 2030, "smooth": false },
            "migration": { "model": "decay", "half_life": 10, "long_run_share": 0, "smooth": true },
        })
    );
}

#[test]
fn mistakes_in_nested_keys() {
    let refusal = |more: &str| format!("{}\n{}", more, Sandbox::basic(more).run("tables").refused());
    let mistakes = [
        "births = 5",
        "births = []",
        "births = [\n  \"a.csv\",\n  { path = \"b.csv\", decimal = \";\" },\n]",
        "births = { path = \"b.csv\", columns = { yaer = \"Rok\" } }",
        "births = { sheet = 2020 }",
        "breaks = [2011, { year = 2015, areas = [\"A\", 7] }]",
        "[output]\nlanguage = \"de\"",
        "[scenarios.s]\nmigration = \"none\"",
        "[scenarios.s]\nmigration = { half_life = 5 }",
        "[scenarios.s]\nmortality = { model = \"recommended\", smooth = true }",
        "[scenarios.s]\nmortality = { model = \"recommended\", male = 0.9 }",
        "[scenarios.s.mortality]\nmodel = \"target\"\nfemale = 80\nmale.2030 = 8",
        "[scenarios.s.mortality]\nmodel = \"target\"\nfemale = 80\nmale.soon = 78",
        "[scenarios.s.mortality]\nmodel = \"bms\"\nfewest_years = 2.5",
        "[scenarios.s.mortality]\nmodel = \"li_lee\"\npopulations = [\"A\", { deaths = \"d.csv\" }]",
        "[scenarios.s.fertility]\nmodel = \"converge\"\ntarget_year = 2022",
        "[scenarios.s.areas.A]\nextends = \"t\"",
        "[[scenarios.s.developments]]\narea = \"A\"\nyears = 2025\npeople = 10\nfrom = \"outside\"\nprofile = \"flat\"",
    ];
    insta::assert_snapshot!(mistakes.map(refusal).join("\n"));
}

#[test]
fn check_goes_on_to_the_tables_past_faulty_scenarios() {
    let sandbox = Sandbox::basic(
        "[scenarios.a]\nmigration.model = \"nne\"\n[scenarios.b]\nextends = \"a\"\n[scenarios.c]\nareas.Z.migration.model = \"none\"\n",
    );
    sandbox.append("population.csv", "Q,2020,,,5\n");
    let said = sandbox.kohorta(&["check", "."]).refused();
    assert!(["\"nne\"", "area \"Z\"", "area \"Q\"", "3 errors"].iter().all(|part| said.contains(part)), "{said}");
}

#[test]
fn a_faulty_scenario_does_not_hide_what_another_extends() {
    let sandbox = Sandbox::basic(
        "[scenarios.a]\nmortality = { model = \"decline\", male = 9 }\n[scenarios.c]\nextends = \"zz\"\n",
    );
    let said = sandbox.kohorta(&["check", "."]).refused();
    assert!(["`male`", "\"zz\"", "2 errors"].iter().all(|part| said.contains(part)), "{said}");
}

#[test]
fn a_code_keeps_its_spelling_and_a_year_is_told_its_own_range() {
    let refusal = |keys: &str| {
        Sandbox::basic(&format!("[scenarios.s]\nfertility = {{ model = \"converge\", {keys} }}\n"))
            .run("tables")
            .refused()
    };
    assert!(refusal("reference = 0x10").contains("\"0x10\""));
    assert!(refusal("reference = 123456789012345678901").contains("area \"123456789012345678901\""));
    assert!(refusal("target_year = 20").contains("from 2025 to 2500"));
}

#[test]
fn a_folder_stands_for_its_project_file() {
    let sandbox = Sandbox::basic("");
    sandbox.write("other.toml", "not a project").run_project(".", "tables").succeeded();
    std::fs::rename(sandbox.path("project.toml"), sandbox.path("towns.toml")).unwrap();
    assert!(sandbox.run_project(".", "tables").refused().contains("other.toml, ./towns.toml"));
    std::fs::rename(sandbox.path("other.toml"), sandbox.path("._towns.toml")).unwrap();
    assert!(sandbox.run_project(".", "tables").succeeded().stdout.starts_with("towns\n"));
    assert!(sandbox.run_project("out", "tables").refused().contains("the folder has no TOML file"));
}
