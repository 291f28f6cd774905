//! Base populations from less than a full structure by sex and age.

use serde_json::json;

use crate::support::{AREAS, Sandbox, assert_near, by_age, flat};

fn people(sandbox: &Sandbox, area: &str, ages: std::ops::Range<u32>) -> f64 {
    let base = sandbox.table("population").with("area", area).with("year", 2020);
    let inside = base.rows.iter().filter(|row| ages.contains(&(row.number("age") as u32)));
    inside.map(|row| row.number("population")).sum()
}

fn project(population: &str, top: &str) -> Sandbox {
    let sandbox = Sandbox::project(AREAS, &[("population", population)], "");
    sandbox.edit("project.toml", "[data]", &format!("{top}\n[data]"));
    sandbox.projected()
}

#[test]
fn totals_alone_take_their_countrys_ages_and_rates() {
    let totals = "A,2020,,,100000\nB,2020,,,50000\n";
    // The UN's figures for 2020: 29% of Japanese are 65 or older, and 43% of Nigerians are under 15.
    let japan = project(totals, "country = \"JP\"");
    assert_near(japan.indicator("A", 2020, "share_65_plus"), 29.0, 1.0);
    assert_near(japan.indicator("A", 2020, "e0_female"), 86.3, 0.7);
    let nigeria = project(totals, "country = \"ng\"");
    assert_near(nigeria.indicator("B", 2020, "share_0_14"), 43.0, 1.0);
    assert_near(nigeria.indicator("B", 2020, "tfr"), 6.0, 1.0);
    assert!(nigeria.warnings("standard_ages")[0].contains("NG's ages of 2020"));

    let europe = project(totals, "");
    assert_near(europe.indicator("T", 2020, "population"), 150_000.0, 1e-3);
    assert_near(europe.indicator("T", 2020, "share_65_plus"), 20.7, 1.0);
    assert_eq!(europe.evidence("A", "population")["borrowed"][0]["source"], "standard");
    europe.edit("project.toml", "[data]", "country = \"XX\"\n[data]");
    assert!(europe.run("tables").refused().contains("no bundled figures for the country \"XX\""));
}

#[test]
fn irregular_groups_keep_their_sums_at_either_step() {
    let bounds = [0, 3, 6, 10, 15, 18, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 75];
    let group = |pair: &[u32]| format!("{}-{},{}", pair[0], pair[1] - 1, 100 * (pair[1] - pair[0]));
    let groups: Vec<String> = bounds.windows(2).map(group).chain(["75+,700".into()]).collect();
    let rows = |area: &str| {
        groups.iter().map(|group| format!("{area},2020,m,{group}\n{area},2020,f,{group}\n")).collect::<String>()
    };
    for step in [1, 5] {
        let sandbox = project(&(rows("A") + &rows("B")), &format!("step = {step}"));
        assert_near(people(&sandbox, "A", 0..10), 2000.0, 0.01);
        assert_near(people(&sandbox, "A", 0..5), 1000.0, 10.0);
        assert_near(people(&sandbox, "A", 65..75), 2000.0, 0.01);
        assert_near(people(&sandbox, "A", 75..200), 1400.0, 0.01);
        assert_eq!(sandbox.evidence("A", "population")["borrowed"][0]["what"], "irregular_ages");
    }
}

#[test]
fn ages_without_sex_still_show_who_moves() {
    // A takes in 1,000 students every five years, who then leave.
    let rows = |area: &str, year: i32, students: u32| {
        let cell = |age: u32| format!("{area},{year},,{age},{}\n", 2000 + if age == 20 { students } else { 0 });
        (0..=85).step_by(5).map(cell).collect::<String>()
    };
    let history: String = [2015, 2020].iter().map(|&year| rows("A", year, 1000) + &rows("B", year, 0)).collect();
    let sandbox = Sandbox::project(AREAS, &[("population", &history)], "[scenarios.s]\nmigration.model = \"constant\"")
        .projected();
    assert_eq!(sandbox.evidence("A", "migration")["observed"], "residual");
    assert_eq!(sandbox.evidence("A", "population")["borrowed"][0]["what"], "sexes");
    let later = sandbox.table("population").with("area", "A").with("year", 2030);
    let aged = |age: u32| later.with("age", age).rows.iter().map(|row| row.number("population")).sum::<f64>();
    assert_near(aged(20), 3000.0, 30.0);
    assert_near(aged(30), 2000.0, 30.0);
}

#[test]
fn earlier_ages_are_aged_to_the_base() {
    // Twice as many were aged 40-44 in 2015. Three quarters of that wave are taken to have stayed and aged.
    let wave = by_age("A", 2015, 100, |_, age| if age == 40 { 2000.0 } else { 1000.0 });
    let sandbox = project(&format!("{wave}{}A,2020,,,44000\nB,2020,,,21000\n", flat("B", 2015, 500.0)), "");
    let excess = |from: u32| people(&sandbox, "A", from..from + 5) / people(&sandbox, "A", 35..40) - 1.0;
    assert_near(excess(45), 0.75, 0.04);
    assert_near(excess(40), 0.25, 0.04);
    assert_near(people(&sandbox, "A", 0..200), 44_000.0, 0.01);
    let loan = json!({ "what": "age_pattern", "source": "area", "from": "A", "year": 2015 });
    assert_eq!(sandbox.evidence("A", "population")["borrowed"][0], loan);
    assert!(sandbox.warnings("aged_structure")[0].contains("2015"));
}

#[test]
fn a_sole_child_takes_its_parents_figures() {
    let areas = format!("{AREAS}A1,All of Alfa,A,town\n");
    let tables = [
        ("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0))[..]),
        ("births", "A,2019,,,400\nB,2019,,,300\n"),
    ];
    let named = "[scenarios.s]\nfertility.model = \"converge\"\nmigration.model = \"none\"";
    let sandbox = Sandbox::project(&areas, &tables, named).projected();
    let without = Sandbox::project(AREAS, &tables, named).projected();
    assert_near(sandbox.indicator("A1", 2030, "population"), without.indicator("A", 2030, "population"), 0.01);
    assert_near(sandbox.indicator("A1", 2020, "births_per_year"), 400.0, 1e-3);
    assert!(sandbox.warnings("sole_child")[0].contains("A1"));
}

#[test]
fn a_life_table_of_both_sexes_together() {
    // One in 25 dies each year, at any age.
    let rows = |value: u32| (0..=85).step_by(5).map(|age| format!("T,2019,,{age},{value}\n")).collect::<String>();
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
    let sandbox =
        Sandbox::project(AREAS, &[("population", &population), ("deaths", &rows(40)), ("exposure", &rows(1000))], "");
    let run = sandbox.kohorta(&["life-table", "project.toml", "--out", "lt"]).succeeded();
    let line = run.stdout.lines().find(|line| line.contains("both sexes")).unwrap();
    assert!(line.contains(" 25.0") && !run.stdout.contains("women"), "{}", run.stdout);
}
