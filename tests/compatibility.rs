//! A project in format 1, and the results that it gave. Neither is ever edited: new columns and keys may join them.

use crate::support::{Sandbox, Table, assert_near, fixture};

#[test]
fn a_format_1_project_gives_its_stored_results() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(fixture("format-1/project.toml"), "tables").succeeded();
    for name in ["population", "components", "indicators", "dispersion"] {
        let path = fixture(&format!("format-1/results/{name}.csv"));
        let (stored, now, text) = (Table::read(&path), sandbox.table(name), std::fs::read_to_string(&path).unwrap());
        let now = if name == "dispersion" {
            now.filter(|row| text.contains(&format!(",{},", row.text("indicator"))))
        } else {
            now
        };
        assert_eq!(stored.rows.len(), now.rows.len());
        for (stored, now) in stored.rows.iter().zip(&now.rows) {
            for column in text.lines().next().unwrap().split(',') {
                match stored.text(column).parse() {
                    // Chance was corrected to go by a group's projected size, which moves these ends a little.
                    Ok(number) if column.contains("_lower_") || column.contains("_upper_") => {
                        let centre = stored.number(&column[..column.len() - "_lower_80".len()]);
                        assert_near(now.number(column), number, 1e-3 + 0.01 * (number - centre).abs());
                    }
                    Ok(number) => assert_near(now.number(column), number, 1e-3),
                    Err(_) => assert_eq!(now.text(column), stored.text(column)),
                }
            }
        }
    }
    let stored: serde_json::Value = serde_json::from_str(include_str!("fixtures/format-1/results/run.json")).unwrap();
    let now = sandbox.json("out/run.json");
    assert!(stored.as_object().unwrap().keys().all(|key| now.get(key).is_some()));
}

#[test]
fn the_schema_has_no_model_or_key_that_the_reader_lacks() {
    let schema: serde_json::Value =
        serde_json::from_str(&Sandbox::empty().kohorta(&["schema"]).succeeded().stdout).unwrap();
    for component in ["mortality", "fertility", "migration"] {
        for model in schema["$defs"][component]["oneOf"].as_array().unwrap() {
            let keys = model["properties"]
                .as_object()
                .unwrap()
                .keys()
                .filter(|key| *key != "model")
                .map(|key| format!("{key} = 1\n"));
            let sandbox = Sandbox::basic(&format!(
                "[scenarios.s.{component}]\nmodel = {}\n{}",
                model["properties"]["model"]["const"],
                keys.collect::<String>()
            ));
            let said = sandbox.kohorta(&["check", "project.toml"]).stderr;
            assert!(!said.contains("unknown key") && !said.contains("`model` cannot be"), "{said}");
        }
    }
}
