//! Groupings that cut across the hierarchy.

use geo::Area;
use serde_json::json;

use crate::support::{Sandbox, assert_near, country, mapped, outlines, squares};

fn schools(rows: &str) -> Sandbox {
    let sandbox = country("[groupings.school]\ntable = \"schools.csv\"\n[derived.pupils]\nrates = \"pupils.csv\"\n");
    sandbox.write("schools.csv", format!("area,group,share\n{rows}")).write("pupils.csv", "age,value\n6-14,1\n");
    sandbox
}

#[test]
fn a_catchment_is_its_shares_of_areas_and_changes_none_of_them() {
    let sandbox = schools("A,east,0.25\nA,west,0.75\nB,east,\nC,east,1\nD,west,\n").projected();
    for key in ["population", "pupils", "births_per_year", "population_80_plus"] {
        let of = |area| sandbox.indicator(area, 2030, key);
        assert_near(of("east"), 0.25 * of("A") + of("B") + of("C"), 1e-3);
        assert_near(of("east") + of("west"), of("T"), 1e-3);
    }
    assert_near(
        sandbox.table("population").with("level", "school").with("year", 2030).sum("population"),
        sandbox.indicator("T", 2030, "population"),
        0.01,
    );
    assert_eq!(sandbox.table("components").with("level", "school").rows.len(), 4);
    let plain = country("[derived.pupils]\nrates = \"pupils.csv\"\n");
    plain.write("pupils.csv", "age,value\n6-14,1\n");
    assert_eq!(
        sandbox.table("indicators").filter(|row| row.text("level") != "school"),
        plain.projected().table("indicators")
    );
}

#[test]
fn a_catchment_that_is_an_area_has_its_rates_and_intervals() {
    let sandbox = schools("A,A,\nC,south,\nD,south,\n").projected();
    for (catchment, area) in [("school:A", "A"), ("south", "S")] {
        for key in
            ["population_upper_80", "population_5_14_lower_95", "pupils_upper_80", "tfr", "e0_male", "median_age"]
        {
            assert_near(sandbox.indicator(catchment, 2030, key), sandbox.indicator(area, 2030, key), 1e-3);
        }
    }
    assert!(sandbox.warnings("grouping")[0].contains("Beta"));
    assert!(
        sandbox
            .kohorta(&["compare", "project.toml", "--area", "south"])
            .succeeded()
            .stdout
            .contains("added up from Gamma, Delta")
    );
}

#[test]
fn nobody_is_in_a_grouping_twice() {
    for (rows, words) in [
        ("A,x,\nA,y,\n", "add up to 2"),
        ("N,x,\nB,y,0.5\n", "add up to 1.5"),
        ("A,x,40\n", "between 0 and 1"),
        ("Q,x,\n", "is not in"),
        ("A,East,\nB,EAST,\n", "is nearly"),
    ] {
        let message = schools(rows).run("tables").refused();
        assert!(message.contains("schools.csv, line") && message.contains(words), "{message}");
    }
}

#[test]
fn shapes_are_dissolved_and_polygons_divide_areas_by_overlap() {
    let sandbox = mapped(
        "[groupings.both]\ntable = \"both.csv\"\n[groupings.ring]\npolygons = { path = \"rings.geojson\", key = \"name\" }\n",
    );
    let rings = squares(&[json!({ "name": "inner" }), json!({ "name": "outer" })]).replace("15.0", "14.25");
    sandbox.write("both.csv", "area,group\nA,all\nB,all\n").write("rings.geojson", rings);
    sandbox.kohorta(&["run", "project.toml"]).succeeded();
    let people = |area| sandbox.indicator(area, 2030, "population");
    assert_near(people("inner"), 0.25 * people("A"), 1e-3);
    assert_near(people("outer"), 0.75 * people("A") + people("B"), 1e-3);
    let both = &outlines(&sandbox, "out/gis/baseline/both.geojson", "code")["all"];
    assert!(both.0.len() == 1 && (both.unsigned_area() - 2.0).abs() < 1e-6);
    assert_near(outlines(&sandbox, "out/gis/baseline/ring.geojson", "code")["inner"].unsigned_area(), 0.25, 1e-6);
    assert!(sandbox.read("out/maps/by_ring.svg").contains("data-area=\"outer\""));
    assert!(sandbox.read("out/report.html").contains("\"name\":\"ring\""));
    assert!(
        sandbox
            .edit("rings.geojson", "[14.25,50.0],[14.25,51.0]", "[14.5,50.0],[14.5,51.0]")
            .run("tables")
            .refused()
            .contains("overlap")
    );
}

#[test]
fn the_report_has_catchments_beside_a_constraint() {
    let sandbox = Sandbox::basic(
        "[groupings.school]\ntable = \"schools.csv\"\n[scenarios.s]\nconstraints = [{ table = \"given.csv\" }]\n",
    );
    sandbox.write("schools.csv", "area,group\nA,X\nB,Y\n").write("given.csv", "area,year,value\nA,2025,36000\n");
    sandbox.run("tables,report").succeeded();
    assert!(sandbox.read("out/report.html").contains("scaled to given figures for Alfa"));
    assert_near(sandbox.indicator("X", 2025, "population"), 36_000.0, 1e-3);
}
