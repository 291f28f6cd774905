//! A project in format 1, and the results that it gave. Neither is ever edited: new columns and keys may join them.

use crate::support::{Row, Sandbox, Table, assert_near, fixture};

/// By the manual's rule of thumb, from the stored populations.
fn interval_end(row: &Row, column: &str, stored: &Table) -> f64 {
    let (group, end) = column.split_at(column.len() - "_lower_80".len());
    let (national, local): (f64, f64) = match group {
        "population" => (0.014, 0.012),
        "population_0_19" => (0.015, 0.02),
        "population_20_64" => (0.015, 0.016),
        _ => (0.012, 0.014),
    };
    let years = row.number("year") - 2011.0;
    let growth = (years / 5.0).powf(0.9);
    let unborn = if group == "population_0_19" { years / 20.0 * ((years + 5.0) / 10.0).sqrt() } else { 0.0 };
    let areas = Table::read(&fixture("worked-case/areas.csv"));
    let at_date = stored.with("scenario", row.text("scenario")).with("year", row.text("year"));
    let size = |area: &str, group: &str| at_date.with("area", area).sum(group);
    let mut area = row.text("area").to_owned();
    let mut variance = 0.0;
    loop {
        let parent = areas.with("code", &area).rows[0].text("parent").to_owned();
        let chance = (1.5 * growth).powi(2) / size(&area, group);
        if parent.is_empty() {
            // Student's t with four degrees of freedom over the normal curve, at 90%, by Fisher's expansion.
            // The nation shrinks by natural change alone, so migration widens nothing.
            let own = (growth * national).powi(2) + (0.05 * unborn).powi(2) + chance;
            variance += own * 1.193_000_551_f64.powi(2);
            break;
        }
        let own = (growth * local).powi(2) + (0.03 * unborn).powi(2) + chance;
        variance += own * (1.0 - size(&area, "population") / size(&parent, "population"));
        area = parent;
    }
    let deviation = variance.sqrt();
    let width = deviation * if end.ends_with("80") { 1.2816 } else { 2.25 };
    row.number(group) * if end.contains("lower") { -width } else { width }.exp()
}

#[test]
fn a_format_1_project_gives_its_stored_results() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(fixture("format-1/project.toml"), "tables").succeeded();
    let stored_indicators = Table::read(&fixture("format-1/results/indicators.csv"));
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
                    // The rule of thumb was corrected: see docs/accuracy.md.
                    Ok(_) if column.contains("_lower_") || column.contains("_upper_") => {
                        assert_near(now.number(column), interval_end(stored, column, &stored_indicators), 2e-3);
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
