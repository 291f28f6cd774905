//! Evidence that is patchy, inconsistent or loosely written must not turn into trends.

use serde_json::json;

use crate::support::still::{self, districts, people};
use crate::support::{AREAS, Sandbox, assert_near, by_age, country, flat};

const TWO: [(&str, f64); 2] = [("A", 1000.0), ("B", 1000.0)];
const CONSTANT: &str = "[scenarios.s]\nmigration.model = \"constant\"\n";

fn two_with(population: &str, tables: &[(&str, &str)], more: &str) -> Sandbox {
    let population = people("A", 2020, 1000.0) + &people("B", 2020, 1000.0) + population;
    still::world(AREAS, &[&[("population", population.as_str())], tables].concat(), more)
}

#[test]
fn a_parents_own_rows_are_not_spliced_onto_its_parts() {
    // The country has a third district, which the project leaves out.
    let births = [("births", "T,2015-2019,,,6000\n")];
    let scenarios = format!("{CONSTANT}[scenarios.recommended]\n");
    let linked = two_with("T,2015,,,123000\nT,2020,,,123000\n", &births, &scenarios);
    let unlinked = two_with("T,2010,,,123000\nT,2015,,,123000\n", &[], &scenarios);
    for sandbox in [&linked, &unlinked] {
        let figures = sandbox.figures();
        ["s", "recommended"].into_iter().for_each(|name| assert_near(figures.people(name, "A", 2050), 41_000.0, 0.1));
    }
    assert_eq!((linked.warnings("parts_differ").len(), unlinked.warnings("unlinked_series").len()), (2, 1));
}

#[test]
fn a_year_of_refugees_is_counted_once_and_only_in_the_window() {
    let earlier = "A,2015,,,39000\n";
    let events = "A,2015-2019,,,2000\n";
    let tables = [("migration", "A,2019,,,2000\n"), ("births", events), ("deaths", events)];
    assert_near(two_with(earlier, &tables, CONSTANT).figures().migrants("s", "A", 2020), 400.0, 1e-3);

    let period = [("migration", "A,2015-2019,,,2040\nA,2019,,,2000\n")];
    let sandbox = two_with("", &period, &format!("window = [2015, 2018]\n{CONSTANT}"));
    assert_near(sandbox.figures().migrants("s", "A", 2025), 10.0, 1e-3);
    assert_eq!(sandbox.evidence("A", "migration")["years"], json!([2015, 2016, 2017, 2018]));
}

#[test]
fn the_record_has_all_years_of_a_period() {
    let sandbox = two_with("", &[("births", "A,2013-2019,,,2800\n")], "").projected();
    assert_eq!(sandbox.evidence("A", "fertility")["years"], json!((2013..2020).collect::<Vec<_>>()));
}

#[test]
fn a_parents_life_table_is_that_of_its_pooled_deaths() {
    // The deaths of each age all fall in one of the two villages, which makes their own tables wild.
    let deaths = |area, share: &dyn Fn(u32) -> f64| {
        by_age(area, 2019, 100, |_, age| share(age) * (f64::from(age) / 9.0 - 8.0).exp())
    };
    let in_parts = deaths("A", &|age| f64::from(age % 10 == 0)) + &deaths("B", &|age| f64::from(age % 10 != 0));
    let parts = Sandbox::project(
        AREAS,
        &[("population", &(flat("A", 2020, 10.0) + &flat("B", 2020, 10.0))), ("deaths", &in_parts)],
        "",
    );
    let whole = Sandbox::project(
        &still::areas([]),
        &[("population", &flat("T", 2020, 20.0)), ("deaths", &deaths("T", &|_| 1.0))],
        "",
    );
    assert_near(
        parts.projected().indicator("T", 2020, "e0_male"),
        whole.projected().indicator("T", 2020, "e0_male"),
        1e-3,
    );
}

#[test]
fn a_rate_for_under_twenty_is_that_of_five_years_and_sets_the_level_of_the_parts() {
    let sandbox = districts(&TWO, "", "");
    let rates =
        ["<20", "20-24", "25-29", "30-34", "35-39", "40-44"].map(|age| format!("T,2019,,{age},0.05\n")).concat();
    assert_near(
        sandbox.with_table("fertility_rates.csv", &rates).figures().of("baseline", "T", 2020, "tfr"),
        1.5,
        1e-3,
    );
}

#[test]
fn fertility_returns_to_its_long_run_from_the_level_of_the_window() {
    let children = |year| if year == 2020 { 200.0 } else { 0.0 };
    let history: String = (2000..=2020)
        .step_by(5)
        .map(|year| still::people_with("T", year, 1000.0, |_, age| f64::from(age == 0) * children(year)))
        .collect();
    let tables = [("population", history.as_str()), ("births", "T,2000-2014,,,6000\nT,2015-2019,,,2400\n")];
    let sandbox = still::world(&still::areas([]), &tables, "window = [2000, 2019]\n");
    sandbox.edit("project.toml", "fertility_rates = \"fertility_rates.csv\"\n", "");
    assert!((2.0..2.2).contains(&sandbox.figures().of("baseline", "T", 2050, "tfr")));
}

#[test]
fn one_missing_year_drops_no_history() {
    let scenario =
        "[scenarios.s]\nmortality.model = \"lee_carter\"\nfertility.model = \"trend\"\n[scenarios.recommended]\n";
    let whole = country(scenario).figures();
    for (file, year) in [("deaths.csv", 2016), ("deaths.csv", 2018), ("births.csv", 2015), ("population.csv", 2015)] {
        let sandbox = country(scenario);
        let text = sandbox.read(file);
        let kept = text.lines().filter(|line| !line.starts_with(&format!("B,{year},")));
        let figures = sandbox.write(file, kept.map(|line| format!("{line}\n")).collect::<String>()).figures();
        assert_near(figures.of("s", "T", 2030, "e0_male"), whole.of("s", "T", 2030, "e0_male"), 0.05);
        assert_near(figures.of("s", "T", 2030, "tfr"), whole.of("s", "T", 2030, "tfr"), 0.005);
        assert_near(figures.people("recommended", "B", 2030) / whole.people("recommended", "B", 2030), 1.0, 0.005);
        assert_eq!(sandbox.warnings("history_gap").is_empty(), file == "births.csv");
    }
}

#[test]
fn each_area_moves_to_its_own_schedule_from_whichever_file_has_it() {
    let schedule = |area: &str, tfr: f64| {
        let rows = (15..50).step_by(5).map(|age| format!("{area},2030,{age}-{},1,{}\n", age + 4, tfr / 35.0));
        "area,year,age,order,value\n".to_owned() + &rows.collect::<String>()
    };
    let sandbox = districts(
        &TWO,
        "",
        "[scenarios.s]\nfertility = { model = \"linear\", schedule = [\"a.csv\", \"b.csv\"], target_year = 2030 }\n",
    );
    let figures = sandbox.write("a.csv", schedule("A", 1.2)).write("b.csv", schedule("B", 2.4)).figures();
    assert_eq!(["A", "B"].map(|area| figures.of("s", area, 2040, "tfr")), [1.2, 2.4]);
}

#[test]
fn smoothing_works_alike_with_either_step_and_wherever_the_model_is_set() {
    let scenarios = "births = \"births.csv\"\n[scenarios.s]\nmigration = { model = \"constant\", smooth = true }\n\
        fertility = { model = \"target\", mean_age = 38, smooth = true }\n\
        [scenarios.own]\nareas.A.fertility = { model = \"target\", mean_age = 38, smooth = true }\n";
    let [five, one] = [5, 1].map(|step| {
        let sandbox = districts(&[("A", 20.0), ("B", 2000.0)], "A,2019,,,10\nB,2019,,,0\n", scenarios);
        sandbox.with_table("births.csv", "A,2019,,,16\nB,2019,,,800\n").with_step(step).figures()
    });
    assert!(five.migrants("s", "A", 2025) < 5.0);
    assert_near(one.migrants("s", "A", 2025), five.migrants("s", "A", 2025), 0.1);
    assert_near(five.migrants("s", "T", 2025), 10.0, 1e-3);
    assert_near(five.of("own", "A", 2025, "tfr"), five.of("s", "A", 2025, "tfr"), 0.02);
}

#[test]
fn derived_rates_may_mix_sexes_and_name_one_age() {
    let value = |rows: &str| {
        let sandbox = districts(&TWO, "", "[derived.pupils]\nrates = \"r.csv\"\n").with_step(1);
        sandbox.write("r.csv", format!("sex,age,value\n{rows}")).figures().of("baseline", "A", 2020, "pupils")
    };
    assert_near(value(",5-14,1\nm,15-19,0.7\nf,15-19,0.8\n"), 5500.0, 0.1);
    assert_near(value(",15,1\n"), 400.0, 0.5);
}

#[test]
fn a_stationary_student_town_stays_so_however_far_apart_its_censuses_are() {
    let hump =
        |area, year, students: f64| still::people_with(area, year, 1000.0, |_, age| f64::from(age == 20) * students);
    let scenarios =
        ["constant", "rates", "recommended"].map(|it| format!("[scenarios.{it}]\nmigration.model = {it:?}\n"));
    let cells = |census: i32| {
        let population = [census, 2020].map(|year| hump("A", year, 600.0) + &hump("B", year, -600.0)).concat();
        still::world(AREAS, &[("population", &population)], &scenarios.concat()).projected().table("population")
    };
    let regular = cells(2015);
    for census in [2013, 2011, 2010, 2005] {
        let cells = cells(census);
        // The recommended model smooths a little, but no more than with five years between the censuses.
        for (scenario, like_in) in [("constant", 2020), ("rates", 2020), ("recommended", 2050)] {
            let expected = regular.with("scenario", scenario).with("year", like_in).numbers("population");
            let found = cells.with("scenario", scenario).with("year", 2050).numbers("population");
            found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 0.01));
        }
    }
}

#[test]
fn a_wave_of_large_cohorts_between_distant_censuses_is_no_migration() {
    let wave = |year, at: u32| still::people_with("A", year, 1000.0, |_, age| f64::from(age == at) * 600.0);
    let population = wave(2010, 55) + &wave(2020, 65) + &people("B", 2020, 1000.0);
    let cells = still::world(AREAS, &[("population", &population)], CONSTANT).projected().table("population");
    for row in &cells.with("area", "A").with("year", 2030).filter(|row| row.number("age") < 100.0).rows {
        assert_near(row.number("population"), if row.number("age") == 75.0 { 1600.0 } else { 1000.0 }, 0.01);
    }
}
