//! The named models, scenarios, aggregation and indicators, against figures worked out by hand.

use crate::support::*;

const CLOSED: &str = "[scenarios.s]\nmortality = { model = \"decline\", male = 1, female = 1 }\nfertility = { model = \"converge\" }\nmigration = { model = \"none\" }\n";

/// Nobody dies before 100, and 10 men a year arrive at ages 20 to 24.
fn with_arrivals(scenarios: &str) -> Sandbox {
    let both = |rows: &dyn Fn(&str) -> String| rows("A") + &rows("B");
    let arrivals =
        both(&|area| by_age(area, "2015-2019", 100, |sex, age| if (sex, age) == ("m", 20) { 50.0 } else { 0.0 }));
    let (population, deaths) = (both(&|area| flat(area, 2020, 1000.0)), both(&|area| flat(area, 2019, 0.0)));
    Sandbox::project(AREAS, &[("population", &population), ("deaths", &deaths), ("migration", &arrivals)], scenarios)
}

fn net_migration(sandbox: &Sandbox, scenario: &str, area: &str) -> Vec<f64> {
    sandbox.table("components").with("scenario", scenario).with("area", area).numbers("net_migration")
}

#[test]
fn the_worked_case_matches_in_every_cell() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(fixture("worked-case/project.toml"), "tables").succeeded();
    let cells = ["scenario", "area", "year", "sex", "age"];
    let (actual, expected) = (
        sandbox.table("population").sums(&cells, "population"),
        Table::read(&fixture("worked-case/expected_population.csv")),
    );
    assert_eq!(expected.rows.len(), 3696);
    expected.rows.iter().for_each(|row| assert_near(actual[&row.key(&cells)], row.number("population"), 0.01));
    assert_sound(&sandbox, &Table::read(&fixture("worked-case/areas.csv")));
}

#[test]
fn decay_takes_a_half_life_a_rate_or_a_floor() {
    let sandbox = with_arrivals(
        "[scenarios.half]\nmigration = { model = \"decay\", half_life = 5 }\n\
         [scenarios.rate]\nmigration = { model = \"decay\", lambda = 0.1 }\n\
         [scenarios.floor]\nmigration = { model = \"decay\", half_life = 5, long_run_share = 0.6 }\n",
    )
    .projected();
    assert_eq!(net_migration(&sandbox, "half", "A"), [25.0, 12.5]);
    assert_near(net_migration(&sandbox, "rate", "A")[1], 50.0 / std::f64::consts::E, 1e-4);
    assert_eq!(net_migration(&sandbox, "floor", "A"), [40.0, 35.0]);
}

#[test]
fn scenarios_inherit_and_the_nearest_override_wins() {
    let sandbox = with_arrivals(
        "[scenarios.child]\nextends = \"parent\"\n[scenarios.child.areas.B]\nmigration = { model = \"decay\", half_life = 5 }\n\
         [scenarios.parent]\nmigration = { model = \"none\" }\n[scenarios.parent.areas.T]\nmigration = { model = \"constant\" }\n",
    )
    .projected();
    assert_eq!(net_migration(&sandbox, "parent", "B"), [50.0, 50.0]);
    assert_eq!(net_migration(&sandbox, "child", "A"), [50.0, 50.0]);
    assert_eq!(net_migration(&sandbox, "child", "B"), [25.0, 12.5]);
}

#[test]
fn fertility_reaches_its_target_in_the_given_year_and_stays() {
    let scenario = "[scenarios.s]\nfertility = { model = \"converge\", target_tfr = 2.0, target_year = 2030 }\n";
    let births = "A,2019,,,200\nB,2019,,,200\n";
    let sandbox = Sandbox::project(
        AREAS,
        &[("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 1000.0))), ("births", births)],
        scenario,
    );
    sandbox.edit("project.toml", "end_year = 2030", "end_year = 2040");
    assert_eq!(sandbox.projected().table("indicators").with("area", "A").numbers("tfr"), [1.0, 1.5, 2.0, 2.0, 2.0]);
}

#[test]
fn a_parents_rates_are_pooled_and_not_averaged() {
    let population = flat("A", 2020, 900.0) + &flat("B", 2020, 100.0);
    let sandbox =
        Sandbox::project(AREAS, &[("population", &population), ("births", "A,2019,,,180\nB,2019,,,60\n")], CLOSED)
            .projected();
    assert_eq!(["A", "B", "T"].map(|area| sandbox.indicator(area, 2020, "tfr")), [1.0, 3.0, 1.2]);
}

#[test]
fn structure_indicators_match_a_flat_pyramid() {
    let sandbox = Sandbox::basic("").projected();
    let expected = [
        ("population", 42_000.0),
        ("mean_age", 52.5),
        ("median_age", 52.5),
        ("share_0_14", 300.0 / 21.0),
        ("share_0_19", 400.0 / 21.0),
        ("share_20_64", 900.0 / 21.0),
        ("share_65_plus", 800.0 / 21.0),
        ("share_80_plus", 500.0 / 21.0),
        ("ageing_index", 800.0 / 3.0),
        ("young_dependency_ratio", 400.0 / 9.0),
        ("old_dependency_ratio", 800.0 / 9.0),
        ("total_dependency_ratio", 1200.0 / 9.0),
    ];
    expected.into_iter().for_each(|(key, value)| assert_near(sandbox.indicator("A", 2020, key), value, 1e-4));
}

#[test]
fn yearly_events_and_crude_rates_follow_the_ledger() {
    let sandbox = with_arrivals("[scenarios.s]\nmigration = { model = \"constant\" }\n").projected();
    let step = sandbox.table("components").with("area", "A").rows[0].clone();
    let people = (step.number("population_start") + step.number("population_end")) / 2.0;
    assert_near(sandbox.indicator("A", 2025, "births_per_year"), step.number("births") / 5.0, 1e-3);
    assert_near(sandbox.indicator("A", 2025, "net_migration_rate"), 10.0 / people * 1000.0, 1e-4);
}

#[test]
fn adding_a_city_changes_no_other_figure() {
    let without = Sandbox::basic("").projected();
    let with = Sandbox::basic("births = \"births.csv\"\n");
    with.write("areas.csv", "code,name,parent,level,partial\nT,Total,,country,\nA,Alfa,T,district,\nB,Beta,T,district,\nC,City,A,city,yes\n");
    with.append("population.csv", &by_age("C", 2020, 75, |_, _| 300.0))
        .write("births.csv", format!("{HEADER}C,2019,,,500\n"));
    let with = with.projected();
    for table in ["population", "components", "indicators"] {
        assert_eq!(with.table(table).filter(|row| row.text("area") != "C"), without.table(table));
    }
    assert_eq!(with.indicator("C", 2020, "population"), 9600.0);
}

#[test]
fn every_open_age_works_and_differing_ones_meet_at_the_lowest() {
    for open_age in (75..=100).step_by(5) {
        let population = by_age("A", 2020, open_age, |_, _| 100.0) + &flat("B", 2020, 10.0);
        let sandbox = Sandbox::project(AREAS, &[("population", &population)], CLOSED).projected();
        let oldest = sandbox.table("population").with("area", "B").with("year", 2020).rows.pop().unwrap();
        assert_eq!(
            (oldest.number("age"), oldest.number("population")),
            (open_age.into(), f64::from(2 * (105 - open_age)))
        );
        assert!(sandbox.indicator("A", 2030, "share_80_plus") > 0.0);
        assert_sound(&sandbox, &Table::read(&sandbox.path("areas.csv")));
    }
}

#[test]
fn an_outflow_above_its_cohort_is_cut_and_reported_once() {
    let sandbox =
        with_arrivals("[scenarios.s]\nmigration = { model = \"constant\" }\n[scenarios.t]\nextends = \"s\"\n");
    sandbox.edit("migration.csv", "A,2015-2019,m,20-24,50", "A,2015-2019,m,20-24,-9000");
    let sandbox = sandbox.projected();
    assert_eq!(net_migration(&sandbox, "s", "A")[0], -2000.0);
    assert_eq!(sandbox.warnings("outflow_cut").len(), 1);
}

#[test]
fn compare_finds_an_area_by_name_or_code() {
    let sandbox = Sandbox::empty();
    let compare = |area| sandbox.kohorta(&["compare", EXAMPLE, "--area", area]);
    let by_name = compare("Ostrava").succeeded().stdout;
    assert_eq!(by_name, compare("554821").succeeded().stdout);
    assert!(
        by_name.lines().any(|line| line.trim().starts_with("2020") && line.matches("287,968").count() >= 3),
        "{by_name}"
    );
    assert!(compare("plzen").succeeded().stdout.starts_with("Plzeň"));
    assert!(compare("Ostarva").refused().contains("did you mean \"554821\" (Ostrava)?"));
}

#[test]
fn the_example_says_what_it_borrows() {
    let sandbox = Sandbox::empty();
    let summary = sandbox.run_project(EXAMPLE, "tables").succeeded().stdout;
    assert!(summary.contains("14 × region: own totals; age structure borrowed from its country"), "{summary}");
    assert_near(sandbox.indicator("CZ", 2020, "population"), 10_693_939.0, 1e-3);
    assert_near(sandbox.indicator("CZ", 2020, "net_migration_per_year"), (38_629.0 + 44_270.0) / 2.0, 1e-3);
}
