//! The ladder of patchy evidence, a rung at a time.

use serde_json::json;

use crate::support::*;

const NAMED: &str = "[scenarios.s]\nmortality = { model = \"decline\", male = 1, female = 1 }\nfertility = { model = \"converge\" }\nmigration = { model = \"constant\" }\n";

fn project(tables: &[(&str, &str)]) -> Sandbox {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
    let has_population = tables.iter().any(|table| table.0 == "population");
    let tables = [tables, &[("population", population.as_str())][usize::from(has_population)..]].concat();
    Sandbox::project(AREAS, &tables, NAMED).projected()
}

fn borrowed(what: &str, from: &str) -> serde_json::Value {
    json!([{ "what": what, "source": "area", "from": from }])
}

/// Deaths of 1,000 people at each age under a logistic law.
fn deaths(area: &str, open_age: u32) -> String {
    by_age(area, 2019, open_age, |_, age| {
        let odds = 2e-5 * (0.1 * (f64::from(age) + 2.5)).exp();
        1000.0 * odds / (1.0 + odds)
    })
}

#[test]
fn totals_take_the_nearest_ancestors_structure() {
    let population = by_age("T", 2020, 100, |_, age| if age < 50 { 30.0 } else { 0.0 })
        + "A,2020,m,,100\nA,2020,f,,200\nB,2020,,,300\n";
    let sandbox = project(&[("population", &population)]);
    let youngest = sandbox.table("population").with("year", 2020).with("age", 0);
    assert_eq!(youngest.with("area", "A").numbers("population"), [10.0, 20.0]);
    assert_eq!(youngest.with("area", "B").numbers("population"), [15.0, 15.0]);
    assert_eq!(sandbox.evidence("A", "population")["borrowed"], borrowed("age_pattern", "T"));
}

#[test]
fn bare_ages_are_lower_bounds_or_single_years() {
    let rows = |area: &str, step: usize| {
        ["m", "f"]
            .iter()
            .flat_map(|sex| (0..=100).step_by(step).map(move |age| format!("{area},2020,{sex},{age},10\n")))
            .collect::<String>()
    };
    let sandbox = project(&[("population", &(rows("A", 5) + &rows("B", 1)))]);
    let teens = sandbox.table("population").with("year", 2020).with("age", 15).with("sex", "f");
    assert_eq!(teens.numbers("population"), [60.0, 10.0, 50.0]);
}

#[test]
fn a_total_of_births_takes_the_ancestors_pattern() {
    let national: String = (15..50)
        .step_by(5)
        .map(|age| format!("T,2019,,{age}-{},{}\n", age + 4, if age == 25 { 400 } else { 0 }))
        .collect();
    let sandbox = project(&[("births", &(national + "A,2019,,,300\n"))]);
    assert_eq!(sandbox.indicator("A", 2020, "mean_age_childbearing"), 27.5);
    assert_eq!(sandbox.indicator("A", 2020, "tfr"), 1.5);
    assert_eq!(sandbox.evidence("A", "fertility")["observed"], "total");
    // What the parent's total leaves over is the other district's.
    assert_eq!(sandbox.indicator("B", 2020, "tfr"), 1.0);
}

#[test]
fn births_to_younger_and_older_mothers_join_the_nearest_group() {
    let ages = ["10-14", "15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49", "50+"];
    let sandbox = project(&[("births", &ages.map(|age| format!("A,2019,,{age},20\n")).concat())]);
    assert_eq!(
        (sandbox.indicator("A", 2020, "tfr"), sandbox.indicator("A", 2020, "mean_age_childbearing")),
        (0.9, 32.5)
    );
}

#[test]
fn one_year_of_births_follows_the_parents_other_years() {
    let births = "T,2015,,,150\nT,2016,,,150\nT,2017,,,300\nT,2018,,,150\nT,2019,,,150\nA,2017,,,250\nB,2017,,,50\n";
    assert_near(project(&[("births", births)]).indicator("A", 2020, "births_per_year"), 180.0 * 250.0 / 300.0, 1e-3);
}

#[test]
fn without_births_children_per_woman_give_fertility() {
    let sandbox = project(&[("deaths", &(flat("A", 2019, 0.0) + &flat("B", 2019, 0.0)))]);
    // A stationary population without early deaths replaces each woman with a boy and a girl.
    assert_near(sandbox.indicator("A", 2020, "tfr"), 2.0, 1e-3);
    assert_eq!(sandbox.evidence("A", "fertility")["observed"], "children_per_woman");
}

#[test]
fn with_a_borrowed_structure_the_ancestors_rates_are_used() {
    let sandbox = project(&[
        ("population", &(flat("T", 2020, 1000.0) + "A,2020,,,14000\nB,2020,,,28000\n")),
        ("births", "T,2019,,,340\n"),
    ]);
    assert_eq!(["A", "B"].map(|area| sandbox.indicator(area, 2020, "tfr")), [1.7, 1.7]);
    assert_eq!(sandbox.evidence("A", "fertility")["observed"], "nothing");
}

#[test]
fn zero_events_are_an_observation() {
    let sandbox = project(&[("births", "A,2019,,,0\nB,2019,,,100\n"), ("deaths", "A,2019,,,0\nB,2019,,,300\n")]);
    assert_eq!((sandbox.indicator("A", 2020, "tfr"), sandbox.indicator("A", 2020, "e0_male")), (0.0, 102.5));
}

#[test]
fn published_life_expectancy_is_met() {
    let sandbox = project(&[("life_expectancy", "A,2015-2019,m,0,71.3\nA,2015-2019,f,0,84.1\nB,2019,,,77\n")]);
    assert_eq!(["e0_male", "e0_female"].map(|key| sandbox.indicator("A", 2020, key)), [71.3, 84.1]);
    assert_near(sandbox.indicator("B", 2020, "e0_male") + sandbox.indicator("B", 2020, "e0_female"), 154.0, 1e-3);
}

#[test]
fn an_area_without_deaths_borrows_its_siblings_rates() {
    let sandbox = project(&[("deaths", &deaths("A", 100))]);
    assert_eq!(sandbox.indicator("B", 2020, "e0_male"), sandbox.indicator("A", 2020, "e0_male"));
    assert!(sandbox.warnings("standard_mortality").is_empty());
}

#[test]
fn without_any_deaths_the_standard_is_used_with_a_warning() {
    let sandbox = project(&[]);
    assert_eq!(sandbox.warnings("standard_mortality").len(), 1);
    assert_eq!(sandbox.evidence("A", "mortality")["borrowed"][0]["source"], "standard");
}

#[test]
fn a_life_table_that_ends_early_is_extended_along_its_own_curve() {
    // Exact probabilities of the logistic law, from its integrated hazard.
    let hazard = |age: u32| 10.0 * (1.0 + 2e-5 * (0.1 * f64::from(age)).exp()).ln();
    let table =
        |area, open_age| {
            by_age(area, 2019, open_age, |_, age| {
                if age == open_age { 1.0 } else { 1.0 - (hazard(age) - hazard(age + 5)).exp() }
            })
        };
    let sandbox = project(&[("life_table", &(table("A", 100) + &table("B", 80)))]);
    assert_near(sandbox.indicator("B", 2020, "e65_male"), sandbox.indicator("A", 2020, "e65_male"), 0.1);
    assert_eq!(sandbox.evidence("B", "mortality")["borrowed"][0]["source"], "kannisto");
}

#[test]
fn a_residual_finds_the_cohort_that_moved() {
    let later = by_age("A", 2020, 100, |sex, age| if (sex, age) == ("m", 60) { 1300.0 } else { 1000.0 });
    let population = flat("A", 2015, 1000.0) + &later + &flat("B", 2020, 500.0);
    let sandbox = project(&[("population", &population), ("deaths", &flat("A", 2019, 0.0))]);
    let men = sandbox.table("population").with("area", "A").with("year", 2025).with("sex", "m");
    assert_eq!([55, 60, 65].map(|age| men.with("age", age).sum("population")), [1000.0, 1300.0, 1300.0]);
    assert_eq!(sandbox.evidence("A", "migration")["observed"], "residual");
}

#[test]
fn a_net_total_is_met_whether_given_or_implied_or_zero() {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + "B,2015,,,20000\n";
    let migration = "area,year,flow,sex,age,value\nA,2018,in,,,400\nA,2018,out,,,400\n";
    let sandbox = project(&[
        ("population", &population),
        ("migration", migration),
        ("births", "B,2015-2019,,,700\n"),
        ("deaths", "B,2015-2019,,,900\n"),
    ]);
    let first_step = sandbox.table("components").with("start_year", 2020);
    assert_near(first_step.with("area", "A").sum("net_migration"), 0.0, 1e-3);
    assert_near(first_step.with("area", "B").sum("net_migration"), 1000.0 - 700.0 + 900.0, 1e-3);
}

#[test]
fn a_parents_net_total_is_shared_by_size() {
    let sandbox = project(&[("migration", "T,2019,,,90\n")]);
    assert_eq!(["A", "B"].map(|area| sandbox.indicator(area, 2025, "net_migration_per_year")), [60.0, 30.0]);
}

#[test]
fn nothing_after_the_base_date_is_evidence() {
    let earlier = project(&[("births", "A,2019,,,200\n")]);
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + &flat("A", 2021, 5.0);
    let later = project(&[("population", &population), ("births", "A,2019,,,200\nA,2020,,,9\nB,2018-2021,,,7\n")]);
    assert_eq!(earlier.read("out/population.csv"), later.read("out/population.csv"));
}

#[test]
fn smoothing_moves_a_small_area_most() {
    let areas = format!("{AREAS}C,Gama,T,district\n");
    let population = flat("A", 2020, 100_000.0) + &flat("B", 2020, 10_000.0) + &flat("C", 2020, 10.0);
    let scenario = "[scenarios.s]\nfertility = { model = \"converge\", target_year = 2500, smooth = true }\n";
    let sandbox = Sandbox::project(
        &areas,
        &[("population", &population), ("births", "A,2019,,,20000\nB,2019,,,6000\nC,2019,,,6\n")],
        scenario,
    )
    .projected();
    let (large, small) = (sandbox.indicator("B", 2025, "tfr"), sandbox.indicator("C", 2025, "tfr"));
    assert!(large > 2.8 && (1.18..1.35).contains(&small), "{large} {small}");
}

#[test]
fn two_censuses_a_decade_apart_give_the_ages_of_migrants() {
    // Nobody dies or is born, and each five years 100 men and 100 women arrive as they pass 20.
    let people =
        |age: u32, oldest: i32| if age >= 20 { 20.0 * f64::from((oldest - age as i32).clamp(0, 5)) } else { 0.0 };
    let census = |year: i32| by_age("A", year, 100, |_, age| people(age, year - 1940));
    let immortal = by_age("A", 2019, 100, |_, age| f64::from(age == 100));
    for first in [2010, 2011] {
        let tables = [("population", census(first) + &census(2020)), ("life_table", immortal.clone())];
        let tables = tables.each_ref().map(|(name, rows)| (*name, rows.as_str()));
        let scenario = "[scenarios.s]\nmigration = { model = \"constant\" }\n";
        let sandbox = Sandbox::project("code,name,parent,level\nA,Alfa,,country\n", &tables, scenario).projected();
        assert_eq!(sandbox.evidence("A", "migration")["observed"], "residual");
        let men = sandbox.table("population").with("year", 2025).with("sex", "m").numbers("population");
        // Ten years cannot tell in which of two steps a cohort came.
        assert_near(men[3..7].iter().sum(), 300.0, 30.0);
        assert_near(men[10], 100.0, 10.0);
    }
}
