//! `--levels` and `--years`: less is written, and nothing changes.

use calamine::{Reader, Xlsx};

use crate::support::*;

const TOWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/school-places");

#[test]
fn the_tables_keep_just_the_chosen_rows() {
    let (all, some) = (Sandbox::empty(), Sandbox::empty());
    all.kohorta(&["run", TOWN, "--only", "tables"]).succeeded();
    some.kohorta(&["run", TOWN, "--only", "tables", "--levels", "catchment,ward", "--years", "2040,2025"]).succeeded();
    for name in ["population", "components", "indicators", "dispersion", "gross_migration"] {
        let chosen = all.table(name).filter(|row| {
            ["catchment", "ward"].contains(&row.text("level"))
                && matches!(row.get("year").or(row.get("end_year")), Some("2025" | "2040"))
        });
        assert!(!chosen.rows.is_empty() && chosen.rows.len() < all.table(name).rows.len(), "{name}");
        assert_eq!(some.table(name), chosen, "{name}");
    }
    let written = serde_json::json!({ "levels": ["ward", "catchment"], "years": [2025, 2040] });
    assert_eq!(some.json("out/run.json")["written"], written);
}

#[test]
fn layers_maps_and_workbook_follow_and_the_report_stays_whole() {
    let sandbox = mapped("");
    sandbox.kohorta(&["run", "project.toml", "--levels", "country", "--years", "2025", "--parquet"]).succeeded();
    assert!(!sandbox.path("out/gis/baseline/district.geojson").exists());
    let layer = sandbox.json("out/gis/baseline/country.geojson");
    let properties = layer["features"][0]["properties"].as_object().unwrap();
    assert!(properties.keys().skip(2).all(|field| field.ends_with("_2025")));
    assert_eq!(properties["population_2025"], sandbox.indicator("T", 2025, "population"));
    let map = sandbox.read("out/maps/change_baseline.svg");
    assert!(map.contains("2020–2025") && map.contains("data-area=\"T\"") && !map.contains("data-area=\"A\""));
    let mut workbook: Xlsx<_> = calamine::open_workbook(sandbox.path("out/results.xlsx")).unwrap();
    let heights =
        ["indicators", "components", "population", "evidence"].map(|it| workbook.worksheet_range(it).unwrap().height());
    assert_eq!(heights, [2, 2, 43, 3]);
    let report = sandbox.read("out/report.html");
    assert!(report.contains("\"name\":\"Alfa\"") && report.contains("[2020,2025,2030]"));
}

#[test]
fn the_base_year_alone_has_no_step_and_no_map_of_change() {
    let sandbox = mapped("");
    sandbox.kohorta(&["run", "project.toml", "--years", "2020", "--parquet"]).succeeded();
    assert_eq!((sandbox.table("components").rows.len(), sandbox.table("indicators").rows.len()), (0, 3));
    assert!(!sandbox.path("out/maps/change_baseline.svg").exists());
    assert!(sandbox.read("out/maps/share_65_plus_baseline.svg").contains("2020"));
}

#[test]
fn what_is_not_there_is_refused() {
    let sandbox = mapped("");
    let refusal = |options: &[&str]| sandbox.kohorta(&[&["run", "project.toml"], options].concat()).refused();
    assert!(refusal(&["--levels", "districts"]).contains("did you mean `district`?"));
    assert!(refusal(&["--years", "2027"]).contains("from 2020 to 2030 in steps of 5"));
    assert!(refusal(&["--levels", "country", "--area", "A"]).contains("Alfa (A) has no area on the chosen levels"));
    assert!(!sandbox.path("out/run.json").exists());
}

#[test]
fn a_year_without_results_is_told_the_step_of_those_that_have_them() {
    let sandbox = Sandbox::basic("");
    let said = || sandbox.kohorta(&["run", "project.toml", "--years", "1999"]).refused();
    assert!(said().contains("from 2020 to 2030 in steps of 5."));
    sandbox.edit("project.toml", "[data]", "years_between = true\n[data]");
    assert!(said().contains("from 2020 to 2030 in steps of 1."));
}
