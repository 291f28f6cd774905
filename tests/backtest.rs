//! Back-tests and intervals.

use crate::support::{AREAS, Sandbox, Table, assert_near, country, flat, shared};

fn backtest(sandbox: &Sandbox, project: &str, bases: &str) -> Table {
    sandbox.kohorta(&["backtest", project, "--bases", bases, "--horizon", "10"]).succeeded();
    sandbox.table("backtest").with("size", "all")
}

#[test]
fn later_data_cannot_change_a_projection() {
    let sandbox = country(
        "[scenarios.fitted]\nmortality = { model = \"lee_carter\" }\nfertility = { model = \"trend\" }\nmigration = { model = \"rates\" }\n",
    );
    let errors = || (backtest(&sandbox, "project.toml", "2010"), sandbox.table("backtest_errors")).1;
    let before = errors();
    for (name, first_later) in [("population.csv", 2011), ("births.csv", 2010), ("deaths.csv", 2010)] {
        let is_later = |line: &str| line.split(',').nth(1).unwrap().parse().is_ok_and(|year: i32| year >= first_later);
        sandbox.write(
            name,
            sandbox
                .read(name)
                .lines()
                .map(|line| format!("{line}{}\n", if is_later(line) { "7" } else { "" }))
                .collect::<String>(),
        );
    }
    let after = errors();
    after.with("method", "scenario fitted");
    assert_eq!(before.numbers("projected"), after.numbers("projected"));
    assert_ne!(before.numbers("observed"), after.numbers("observed"));
}

#[test]
fn benchmarks_and_scores_of_a_case_worked_by_hand() {
    let history = [(2010, 80.0), (2015, 100.0), (2020, 125.0)]
        .map(|(year, people)| flat("A", year, people) + &flat("B", year, 1000.0));
    let sandbox = Sandbox::project(AREAS, &[("population", &history.concat())], "");
    let scores = backtest(&sandbox, "project.toml", "2015");
    // Beta never changes. Alfa stays at 100 or gains another 20, where it reached 125.
    for (method, miss) in [("no change", 20.0), ("linear", 4.0), ("Hamilton-Perry", 0.0)] {
        let score = &scores.with("method", method).rows[0];
        for (key, expected) in [("mape", miss / 2.0), ("bias", -miss / 2.0), ("age_error", miss / 2.0)] {
            assert_near(score.number(key), expected, 1e-3);
        }
    }
    assert!(sandbox.read("out/report.html").contains("\"backtest\":[{"));
}

#[test]
fn a_project_without_a_past_is_told_so() {
    assert!(Sandbox::basic("").kohorta(&["backtest", "project.toml"]).refused().contains("no past to test on"));
}

#[test]
fn intervals_nest_widen_and_say_what_they_rest_on() {
    let sandbox = country("");
    sandbox.edit("project.toml", "2030", "2060");
    let indicators = sandbox.projected().table("indicators");
    for (row, group) in
        indicators.rows.iter().flat_map(|row| ["population", "population_65_plus"].map(|group| (row, group)))
    {
        assert!(
            ["_lower_95", "_lower_80", "", "_upper_80", "_upper_95"]
                .map(|end| row.number(&format!("{group}{end}")))
                .is_sorted()
        );
    }
    let at = |area: &str, year: i32| indicators.with("area", area).with("year", year).rows[0].clone();
    let width =
        |area, year| at(area, year).number("population_upper_80") - at(area, year).number("population_lower_80");
    assert!(width("A", 2020) == 0.0 && width("A", 2030) < width("A", 2060));
    // Errors of areas neither cancel as if they were independent, nor simply add up.
    let parts = [width("A", 2030), width("B", 2030)];
    assert!(parts[0].hypot(parts[1]) < width("N", 2030) && width("N", 2030) < parts[0] + parts[1]);
    assert_eq!([2045, 2050].map(|year| at("A", year).text("interval_basis").to_owned()), ["tested", "extended"]);
    assert_eq!(
        Sandbox::basic("").projected().table("indicators").with("year", 2025).rows[0].text("interval_basis"),
        "assumed"
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_recommended_models_beat_hamilton_perry_with_honest_intervals() {
    let countries =
        [("france/france.toml", "1990,1995,2000,2005,2010"), ("sweden/sweden.toml", "1986,1991,1996,2001,2006")];
    let scores = countries.map(|(project, bases)| {
        backtest(&Sandbox::empty(), shared(project).to_str().unwrap(), bases).with("method", "recommended")
    });
    for (horizon, totals, ages) in [(5, 0.90, 0.95), (10, 0.85, 0.92)] {
        let both = |key: &str| scores.each_ref().map(|scores| scores.with("horizon", horizon).sum(key));
        assert!(both("mape_ratio").iter().sum::<f64>() / 2.0 <= totals);
        assert!(both("age_error_ratio").iter().sum::<f64>() / 2.0 <= ages);
        assert!(both("coverage_80").iter().all(|share| (70.0..=90.0).contains(share)), "{:?}", both("coverage_80"));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_recommended_models_beat_insees_projection_from_2013() {
    let sandbox = Sandbox::empty();
    backtest(&sandbox, shared("france/france.toml").to_str().unwrap(), "2013");
    let ours = sandbox.table("backtest_errors").with("method", "recommended").with("horizon", 5);
    let official =
        Table::read(&shared("france/insee_projection_2013.csv")).with("year", 2018).sums(&["area"], "population");
    let miss = |projected: &dyn Fn(&crate::support::Row) -> f64| {
        ours.rows.iter().map(|row| (projected(row) / row.number("observed") - 1.0).abs()).sum::<f64>()
    };
    assert!(miss(&|row| row.number("projected")) < miss(&|row| official[row.text("area")]));
}
