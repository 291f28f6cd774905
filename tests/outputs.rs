//! The files of a run, and the care of the folder they go to.

use calamine::{Data, Reader, Xlsx};
use kohorta::polars::prelude::{ParquetReader, SerReader};

use crate::support::*;

#[test]
fn tables_have_the_columns_of_the_contract() {
    let sandbox = Sandbox::basic("").projected();
    let header = |table: &str| sandbox.read(&format!("out/{table}.csv")).lines().next().unwrap().to_owned();
    assert_eq!(header("population"), "scenario,area,level,year,sex,age,population");
    assert_eq!(
        header("components"),
        "scenario,area,level,start_year,end_year,population_start,births,deaths,net_migration,adjustment,population_end"
    );
    assert!(header("indicators").starts_with("scenario,area,name,level,year,population,"));
    assert!(sandbox.read("out/population.csv").contains("\nbaseline,T,country,2020,m,0,1500.0000\n"));
}

#[test]
fn the_record_holds_settings_and_checksums() {
    let sandbox = Sandbox::basic("births = \"births.csv\"\n");
    sandbox.write("births.csv", HEADER);
    let record = sandbox.projected().json("out/run.json");
    assert_eq!(record["settings"]["window"], serde_json::json!([2015, 2019]));
    // From sha256sum.
    assert_eq!(
        record["inputs"][3],
        serde_json::json!({ "path": "births.csv", "sha256": "3c18a0dba13ef702555361a469ec10f90040ccec3d20e9a3709cdd1339edacb5" })
    );
}

#[test]
fn a_failed_run_leaves_earlier_output_as_it_was() {
    let sandbox = mapped("");
    sandbox.run("tables,gis").succeeded();
    let before = [sandbox.read("out/population.csv"), sandbox.read("out/run.json")];
    sandbox.edit("population.csv", "1000", "2000").write("out/maps", "a file where a folder must go");
    sandbox.run("tables,maps").refused();
    assert_eq!(before, [sandbox.read("out/population.csv"), sandbox.read("out/run.json")]);
    assert!(sandbox.path("out/gis/baseline/district.geojson").exists());
}

#[test]
fn a_rerun_clears_its_own_stale_files_and_no_others() {
    let sandbox = mapped("[scenarios.old]\n");
    sandbox.run("gis").succeeded();
    sandbox
        .write("out/gis/mine.txt", "mine")
        .edit("project.toml", "scenarios.old", "scenarios.new")
        .run("gis")
        .succeeded();
    assert!(!sandbox.path("out/gis/old").exists() && sandbox.path("out/gis/new").exists());
    assert_eq!(sandbox.read("out/gis/mine.txt"), "mine");
}

#[test]
fn an_input_table_is_never_overwritten() {
    let sandbox = Sandbox::basic("");
    let before = sandbox.read("population.csv");
    assert!(
        sandbox.kohorta(&["run", "project.toml", "--out", ".", "--only", "tables"]).refused().contains("in the way")
    );
    assert_eq!(sandbox.read("population.csv"), before);
}

#[test]
fn parquet_holds_the_rows_of_the_csv() {
    let sandbox = Sandbox::basic("[output]\nparquet = true\n").projected();
    let frame =
        ParquetReader::new(std::fs::File::open(sandbox.path("out/population.parquet")).unwrap()).finish().unwrap();
    let people: Vec<f64> = frame.column("population").unwrap().f64().unwrap().into_no_null_iter().collect();
    assert_eq!(people.len(), 3 * 3 * 42);
    people
        .iter()
        .zip(sandbox.table("population").numbers("population"))
        .for_each(|(&exact, rounded)| assert_near(exact, rounded, 1e-4));
}

#[test]
fn one_area_limits_workbook_layers_and_report() {
    let sandbox = mapped("");
    sandbox.kohorta(&["run", "project.toml", "--area", "B", "--only", "gis,report"]).succeeded();
    let mut workbook: Xlsx<_> = calamine::open_workbook(sandbox.path("out/results.xlsx")).unwrap();
    assert_eq!(
        workbook.sheet_names(),
        ["summary", "assumptions", "evidence", "indicators", "components", "population"]
    );
    let indicators = workbook.worksheet_range("indicators").unwrap();
    assert_eq!(
        (indicators.height(), &indicators[(1, 2)], &indicators[(1, 5)]),
        (4, &Data::String("Beta".into()), &Data::Float(21_000.0))
    );
    assert_eq!(outlines(&sandbox, "out/gis/baseline/district.geojson", "code").into_keys().collect::<Vec<_>>(), ["B"]);
    assert!(!sandbox.read("out/report.html").contains("\"name\":\"Alfa\""));
}

#[test]
fn names_stay_text_wherever_they_go() {
    let name = "=cmd()</script><b>'; drop table x; --";
    let sandbox = mapped("[scenarios.\"../up\\\"<i>\"]\n");
    sandbox.edit("areas.csv", "Alfa", name).write("areas.csv", sandbox.read("areas.csv").replace("district", "a/../b"));
    sandbox.kohorta(&["run", "project.toml"]).succeeded();
    assert_eq!(sandbox.table("indicators").with("area", "A").rows[0].text("name"), format!("'{name}"));
    assert_eq!(sandbox.json("out/gis/up__i/a____b.geojson")["features"][0]["properties"]["name"], name);
    for file in ["out/report.html", "out/maps/change_up__i.svg"] {
        assert!(!sandbox.read(file).contains("</script><b>") && !sandbox.read(file).contains("<i>"));
    }
    let mut workbook: Xlsx<_> = calamine::open_workbook(sandbox.path("out/results.xlsx")).unwrap();
    assert_eq!(workbook.worksheet_range("summary").unwrap()[(5, 1)], Data::String(name.into()));
    assert!(workbook.worksheet_formula("summary").unwrap().is_empty());
    let database = rusqlite::Connection::open(sandbox.path("out/gis/results.gpkg")).unwrap();
    assert_eq!(database.query_row("select name from up__i_a____b", [], |row| row.get::<_, String>(0)).unwrap(), name);
}
