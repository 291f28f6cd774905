//! Each refusal names the file, the line and the cause.

use crate::support::*;

/// The refusals that each edit of a sound project brings, one after another.
fn refusals(file: &str, edits: &[(&str, &str)]) -> String {
    let refusal = |&(from, to): &(&str, &str)| {
        let sandbox = Sandbox::basic(
            "births = \"births.csv\"\nwindow = [2015, 2019]\n[scenarios.s]\nmigration = { model = \"decay\", half_life = 10 }\n",
        );
        sandbox.write("births.csv", format!("{HEADER}A,2019,,,300\nB,2019,,,150\n")).edit(file, from, to);
        let message = sandbox.run("tables").refused();
        assert!(!sandbox.path("out").exists());
        message
    };
    edits.iter().map(refusal).collect::<Vec<_>>().join("\n")
}

#[test]
fn mistakes_in_the_project_file() {
    insta::assert_snapshot!(refusals(
        "project.toml",
        &[
            ("base_year", "base_yaer"),
            ("base_year = 2020", "base_year = 2019"),
            ("base_year = 2020", "base_year = \"soon\""),
            ("base_year = 2020", "format = 2"),
            ("end_year = 2030", "end_year = 2032"),
            ("end_year = 2030", "end_year = 2010"),
            ("end_year = 2030", "open_age = 87"),
            ("\"areas.csv\"", "“areas.csv”"),
            ("population = \"population.csv\"", ""),
            ("2019]", "2020]"),
            ("[2015, 2019]", "[2019, 2015]"),
            ("\"decay\"", "\"decey\""),
            ("half_life = 10", "halflife = 10"),
            ("half_life = 10", "half_life = nan"),
            ("half_life = 10", "half_life = 10, lambda = 0.1"),
            ("[scenarios.s]", "[scenarios.s]\nextends = \"t\""),
            ("[scenarios.s]", "[scenarios.t]\nextends = \"s\"\n[scenarios.s]\nextends = \"t\""),
            ("[scenarios.s]", "[scenarios.s.areas.Alfa]"),
        ]
    ));
}

#[test]
fn mistakes_in_the_areas() {
    insta::assert_snapshot!(refusals(
        "areas.csv",
        &[
            ("A,Alfa,T", "A,Alfa,Q"),
            ("T,Total,,", "T,Total,A,"),
            ("B,Beta,T,district", "B,Beta,T,district\nB,Other,T,district"),
            ("B,Beta,T,district", "B,Beta,T,district\nC,Gama,T,district"),
            ("code,", "kind,"),
        ]
    ));
}

#[test]
fn mistakes_in_the_population() {
    let row = "A,2020,m,10-14,1000\n";
    insta::assert_snapshot!(refusals(
        "population.csv",
        &[
            (row, "Z,2020,m,10-14,1000\n"),
            (row, "A,2020,m,10-14,-4\n"),
            (row, "A,2020,m,10-14,many\n"),
            (row, "A,2020,m,10-14,NaN\n"),
            (row, "A,2020,m,10-14,1e300\n"),
            (row, "A,2020,x,10-14,1000\n"),
            (row, "A,2020,m,14-10,1000\n"),
            (row, "A,20,m,10-14,1000\n"),
            (row, "A,2020,m,10-14,1000,5\n"),
            (row, ""),
            (row, "A,2020,m,8-14,1000\n"),
            (row, "A,2020,m,10-14,1000\n\nA,2020,m,10-14,999\n"),
            (row, "A,2020,m,10-14,1000\nA,2020,m,,5\n"),
        ]
    ));
}

#[test]
fn mistakes_in_the_events() {
    insta::assert_snapshot!(refusals(
        "births.csv",
        &[("A,2019,,,300", "A,2019,,20-24,300"), ("A,2019,,,300", "A,2019,,,300\nA,2018,,,300\nA,2018-2019,,,300"),]
    ));
}

#[test]
fn a_missing_table_is_named_with_its_line() {
    let message = Sandbox::basic("deaths = \"nowhere.csv\"\n").run("tables").refused();
    assert!(message.starts_with("error: project.toml, line 6: cannot read \"nowhere.csv\""), "{message}");
}

#[test]
fn the_same_cell_twice_with_one_value_is_accepted() {
    let sandbox = Sandbox::basic("");
    sandbox.append("population.csv", &flat("A", 2020, 1000.0));
    assert_eq!(sandbox.projected().indicator("A", 2020, "population"), 42_000.0);
}

#[test]
fn wrong_usage_has_status_two() {
    assert_eq!(Sandbox::basic("").run("everything").status, Some(2));
}
