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

/// Totals of Alfa and Beta, by year.
fn totals(rows: &[(i32, f64, f64)], more: &str) -> Sandbox {
    let population: String = rows.iter().map(|(year, a, b)| format!("A,{year},,,{a}\nB,{year},,,{b}\n")).collect();
    Sandbox::project(AREAS, &[("population", &population)], more)
}

fn errors(sandbox: &Sandbox, arguments: &[&str]) -> Table {
    sandbox.kohorta(&[&["backtest", "project.toml"], arguments].concat()).succeeded();
    sandbox.table("backtest_errors")
}

#[test]
fn lin_exp_and_csp_vsg_worked_by_hand() {
    let sandbox = totals(&[(2000, 1000.0, 2000.0), (2010, 1600.0, 1600.0), (2020, 2000.0, 1400.0)], "");
    let errors = errors(&sandbox, &["--bases", "2010"]);
    // Alfa gains 600 again, and Beta loses a fifth again.
    assert_eq!(errors.with("method", "LIN/EXP").numbers("projected"), [2200.0, 1280.0]);
    // The nation reaches 3,400: 1,700 each by constant shares. The 80 too many of LIN/EXP come off as 600 to 320.
    let by_growth = [2200.0 - 80.0 * 600.0 / 920.0, 1280.0 - 80.0 * 320.0 / 920.0];
    for (projected, by_growth) in errors.with("method", "CSP-VSG").numbers("projected").into_iter().zip(by_growth) {
        assert_near(projected, (1700.0 + by_growth) / 2.0, 1e-3);
    }
    let no_change = &sandbox.table("backtest").with("size", "all").with("method", "no change").rows[0];
    assert_near(no_change.number("mape_ratio_lin_exp"), (0.2 + 2.0 / 14.0) / (0.1 + 1.2 / 14.0), 1e-3);
}

#[test]
fn any_horizon_that_the_data_have_is_scored() {
    let horizons = |years: &[i32], arguments: &[&str]| {
        let sandbox = totals(&years.iter().map(|&year| (year, f64::from(year), 500.0)).collect::<Vec<_>>(), "");
        let errors = errors(&sandbox, arguments).with("area", "A");
        // Alfa gains one person a year.
        assert!(errors.with("method", "LIN/EXP").numbers("error_percent").iter().all(|error| error.abs() < 1e-3));
        errors.with("method", "recommended").numbers("horizon")
    };
    assert_eq!(horizons(&[2002, 2011, 2020], &[]), [9.0]);
    let yearly: Vec<i32> = (2000..=2020).collect();
    assert_eq!(horizons(&yearly, &["--bases", "2008"]), [5.0, 10.0, 12.0]);
    assert_eq!(horizons(&yearly, &["--bases", "2008", "--horizon", "3"]), [3.0]);
    assert_eq!(horizons(&yearly, &["--bases", "2017", "--every-year"]), [1.0, 2.0, 3.0]);
}

#[test]
fn a_break_is_taken_out_and_the_span_kept() {
    // Alfa grows by 1% a year, and a census finds a tenth more in 2013.
    let true_size = |year: i32| 1000.0 * 1.01_f64.powi(year - 2000);
    let counted = |year: i32| (year, true_size(year) * if year >= 2013 { 1.1 } else { 1.0 }, 500.0);
    let sandbox = totals(&(2000..=2020).map(counted).collect::<Vec<_>>(), "breaks = [2013]\n");
    let errors = errors(&sandbox, &["--bases", "2010,2015"]).with("area", "A").with("method", "LIN/EXP");
    let expected = [true_size(2015), true_size(2020), 1.1 * true_size(2020)];
    assert_eq!(errors.rows.len(), 3);
    errors.numbers("observed").into_iter().zip(expected).for_each(|(observed, size)| assert_near(observed, size, 1e-3));
    let without_jump = 1.1 * (1.5 * true_size(2015) - 0.5 * true_size(2005));
    assert_near(errors.rows[2].number("projected"), without_jump, 1e-3);
}

#[test]
fn ages_are_not_scored_across_a_large_jump_and_hamilton_perry_starts_after_one() {
    let history: String = (2005..=2020)
        .map(|year| flat("A", year, if year < 2013 { 100.0 } else { 110.0 }) + &flat("B", year, 50.0))
        .collect();
    let sandbox = Sandbox::project(AREAS, &[("population", &history)], "breaks = [2013]\n");
    let errors = errors(&sandbox, &["--bases", "2010,2015", "--horizon", "5"]).with("method", "Hamilton-Perry");
    let ages: Vec<&str> = errors.rows.iter().map(|row| row.text("age_error")).collect();
    assert_eq!(ages, ["", "0.0000", "0.0000", "0.0000"]);
}

#[test]
fn a_jump_that_cannot_be_measured_costs_only_its_area() {
    let rows = [(2005, 900.0, 500.0), (2010, 950.0, 510.0), (2015, 1000.0, 520.0), (2020, 2000.0, 530.0)];
    let sandbox = totals(&rows, "breaks = [{ year = 2018, areas = [\"A\"] }]\n");
    let said = sandbox.kohorta(&["backtest", "project.toml", "--bases", "2015"]).succeeded().stderr;
    assert!(said.contains("(A) cannot be scored"), "{said}");
    assert_eq!(sandbox.table("backtest_errors").with("method", "no change").numbers("observed"), [530.0]);
}

#[test]
fn another_projection_is_scored_with_all_methods_on_its_own_areas() {
    let sandbox =
        totals(&[(2010, 900.0, 500.0), (2015, 950.0, 500.0), (2019, 1000.0, 400.0), (2020, 990.0, 400.0)], "");
    sandbox.write(
        "theirs.csv",
        "base_year,scenario,area,year,value\n2015,low,A,2019,900\n2015,high,A,2019,1200\n2015,low,Z,2019,7\n",
    );
    let scored = errors(&sandbox, &["--against", "theirs.csv"]);
    assert!(scored.rows.iter().all(|row| row.key(&["area", "base_year", "horizon"]) == "A|2015|4"));
    for (method, error) in [("theirs.csv: low", -10.0), ("theirs.csv: high", 20.0), ("no change", -5.0)] {
        assert_near(scored.with("method", method).rows[0].number("error_percent"), error, 1e-3);
    }

    sandbox.write("men.csv", "base_year,area,year,sex,value\n2015,A,2019,m,500\n");
    assert!(
        sandbox.kohorta(&["backtest", "project.toml", "--against", "men.csv"]).refused().contains("no row for women")
    );

    sandbox.write("nation.csv", "area;year;population\nT;2020;1,529\n");
    let against = "{ path = \"nation.csv\", decimal = \",\", unit = 1000 }";
    assert!(sandbox.kohorta(&["backtest", "project.toml", "--against", against]).refused().contains("from which year"));
    let scored = errors(&sandbox, &["--against", against, "--bases", "2015"]);
    assert_near(scored.with("method", "nation.csv").rows[0].number("error_percent"), 10.0, 1e-3);
    assert_eq!(scored.with("method", "no change").numbers("projected"), [1450.0]);
}

#[test]
fn the_intervals_that_are_scored_are_those_that_a_run_would_have_given() {
    let sandbox = country("");
    sandbox.kohorta(&["backtest", "project.toml", "--bases", "2010", "--horizon", "10"]).succeeded();
    let scored = sandbox.table("backtest_intervals").with("horizon", 10);
    let observed = country("").projected();
    let past = country("");
    past.edit("project.toml", "base_year = 2020", "base_year = 2010");
    let past = past.projected();
    for key in ["population", "population_5_14", "population_80_plus"] {
        let score = |area: &str| {
            let truth = observed.indicator(area, 2020, key);
            let [lower, upper] = ["lower", "upper"].map(|end| past.indicator(area, 2020, &format!("{key}_{end}_80")));
            100.0 * (upper - lower + 10.0 * (lower - truth).max(truth - upper).max(0.0)) / truth
        };
        let mean = ["A", "B", "C", "D"].map(score).iter().sum::<f64>() / 4.0;
        assert_near(scored.with("indicator", key).rows[0].number("interval_score_80"), mean, 1e-2);
    }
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

#[test]
#[ignore = "needs ../shared/data"]
fn finlands_official_projection_has_its_known_error() {
    let panel = shared("panels/fi-kunnat");
    let sandbox = Sandbox::empty();
    let [areas, population, official] =
        ["areas", "population", "official"].map(|name| format!("{}/{name}.csv", panel.display()));
    sandbox.write(
        "project.toml",
        format!("base_year = 2019\nend_year = 2024\n[data]\nareas = '{areas}'\npopulation = '{population}'\n"),
    );
    sandbox.kohorta(&["backtest", "project.toml", "--against", &official]).succeeded();
    let scores = sandbox.table("backtest").with("size", "all").with("method", "official.csv").with("horizon", 4);
    assert_near(scores.sum("mape"), 1.68, 0.005);
}
