//! What QGIS and Python rest on: layers by year, a map as a layer, progress in lines, and stopping.

use kohorta::{ErrorKind, Model, Project, Scenario, Stop, WriteOptions};
use rusqlite::Connection;

use crate::support::*;

const CLOSED: &str = "[scenarios.closed]\nmigration = { model = \"none\" }\n";

fn rows(sandbox: &Sandbox, file: &str, columns: &str, from: &str) -> Vec<String> {
    let joined = columns.replace(", ", " || ' ' || ");
    let database = Connection::open(sandbox.path(file)).unwrap();
    let mut query = database.prepare(&format!("select cast({joined} as text) from {from}")).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

#[test]
fn the_layer_by_year_has_the_figures_of_the_wide_one_and_only_on_request() {
    let sandbox = mapped(CLOSED);
    sandbox.run("gis").succeeded();
    assert!(!sandbox.path("out/gis/years.gpkg").exists());
    sandbox.kohorta(&["run", ".", "--only", "gis", "--gis-formats", "gpkg,years", "--years", "2020,2030"]).succeeded();
    let long =
        |columns, which| rows(&sandbox, "out/gis/years.gpkg", columns, &format!("closed_district where {which}"));
    assert_eq!(
        long("year, valid_from, valid_to", "code = 'A'"),
        ["2020 2020-01-01 2025-01-01", "2030 2030-01-01 2035-01-01"]
    );
    assert_eq!(long("population", "code = 'A' and year = 2020"), ["42000.0"]);
    assert_eq!(
        long("code, median_age, webb_type, hex(geom)", "year = 2030"),
        rows(&sandbox, "out/gis/results.gpkg", "code, median_age_2030, webb_type_2030, hex(geom)", "closed_district")
    );
}

#[test]
fn a_year_is_valid_from_the_day_that_its_people_are_counted_on() {
    let sandbox = mapped(&format!("{CLOSED}[output]\ngis_formats = \"years\"\n"));
    sandbox.edit("project.toml", "\"population.csv\"", "{ path = \"population.csv\", date = \"07-01\" }");
    sandbox.run("gis").succeeded();
    assert_eq!(rows(&sandbox, "out/gis/years.gpkg", "valid_from", "closed_district")[0], "2020-07-01");
}

#[test]
fn a_map_is_written_as_a_layer_over_no_other_file() {
    let sandbox = mapped(&format!(
        "{CLOSED}[scenarios.name]\nextends = \"closed\"\nareas.A.migration = {{ model = \"flows\", \
         table = {{ rows = [{{ area = \"A\", year = 2020, value = 70 }}] }} }}\n"
    ));
    let map = "map . --scenario name --minus closed --indicator net_migration_per_year --year 2025 --out more.gpkg";
    let map: Vec<&str> = map.split(' ').collect();
    sandbox.kohorta(&map).succeeded();
    let figures = rows(&sandbox, "more.gpkg", "code, name_2, closed, difference", "net_migration_per_year_2025");
    assert_eq!(figures, ["A 70.0 0.0 70.0", "B 0.0 0.0 0.0"]);
    assert!(rows(&sandbox, "more.gpkg", "styleQML", "layer_styles")[0].contains("attr=\"difference\""));
    assert!(sandbox.kohorta(&map).refused().contains("in the way"));
    assert!(sandbox.kohorta(&["map", ".", "--title", "Mine", "--out", "titled.gpkg"]).refused().contains("no title"));
    let of_two_years = ["map", ".", "--year", "2025,2030", "--out", "two.gpkg"];
    assert!(sandbox.kohorta(&of_two_years).refused().contains("one scenario and year"));
}

#[test]
fn progress_comes_in_lines_only_on_request() {
    let sandbox = Sandbox::basic(CLOSED);
    assert!(!sandbox.run("tables").succeeded().stderr.contains("progress"));
    let told = sandbox.kohorta(&["run", ".", "--only", "tables", "--progress"]).succeeded().stderr;
    for line in ["0% Projecting closed", "100% Projecting closed", "100% Writing population.csv"] {
        assert!(told.lines().any(|told| told == format!("progress: {line}")), "{told}");
    }
}

#[test]
fn stopped_work_fails_and_changes_nothing() {
    let sandbox = country(CLOSED);
    let (mut project, stop) = (Project::load(sandbox.path("")).unwrap(), Stop::default());
    project.set_stop(stop.clone());
    let mut results = project.clone().run().unwrap();
    stop.request();
    // Without base years, it passes over those that fail.
    assert_eq!(project.backtest(&[], 10).unwrap_err().kind(), ErrorKind::Stopped);
    let open = || Scenario::new("closed").migration(Model::new("constant"));
    assert_eq!(results.set_scenario(open()).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(results.value("closed", "A", 2025, "net_migration_per_year").unwrap(), Some(0.0));
    assert_eq!(results.write(sandbox.path("out"), &WriteOptions::default()).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 0);

    results.set_stop(Stop::default());
    results.set_scenario(open()).unwrap();
    assert_ne!(results.value("closed", "A", 2025, "net_migration_per_year").unwrap(), Some(0.0));
}
