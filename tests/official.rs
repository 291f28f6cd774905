//! The Czech Statistical Office's methods, against the figures that it published.

use crate::support::{Sandbox, Table, assert_near, shared};

fn national() -> String {
    shared("czechia-national/czso2018.toml").to_str().unwrap().into()
}

/// Demografie 61(4), appendices 1 and 3: the medium variant in 2030, 2040, … 2090.
const TOTALS: [f64; 7] = [10_783_895., 10_742_630., 10_736_254., 10_678_941., 10_504_663., 10_411_955., 10_447_883.];
const OLD: [f64; 7] = [2_403_273., 2_698_767., 3_075_587., 3_195_858., 2_938_579., 2_931_216., 3_047_133.];

#[test]
#[ignore = "needs ../shared/data"]
fn the_medium_variant_of_2018_is_met_with_both_steps() {
    // The misses that the manual states, with their rounding.
    for (step, of_total, of_old) in [(5, 0.00225, 0.00385), (1, 0.00205, 0.00325)] {
        let sandbox = Sandbox::empty();
        for file in std::fs::read_dir(shared("czechia-national")).unwrap().map(Result::unwrap) {
            sandbox.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
        }
        sandbox
            .edit("czso2018.toml", "[data]", &format!("step = {step}\n[data]"))
            .run_project("czso2018.toml", "tables")
            .succeeded();
        for (key, published, tolerance) in [("population", TOTALS, of_total), ("population_65_plus", OLD, of_old)] {
            let misses = (2030..)
                .step_by(10)
                .zip(published)
                .map(|(year, figure)| (sandbox.indicator("CZ", year, key) / figure - 1.0).abs());
            let worst = misses.fold(0.0, f64::max);
            println!("step {step}, {key}: {:.2}% at worst", 100.0 * worst);
            assert!(worst < tolerance);
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn life_expectancy_matches_the_hmd_tables() {
    let (sandbox, mut worst) = (Sandbox::empty(), 0.0f64);
    for (first, second) in [("1960", "1975"), ("1990", "2005"), ("2010", "2017")] {
        sandbox.kohorta(&["life-table", &national(), "--against", first, "--years", second]).succeeded();
        for row in sandbox.table("life-table/summary").rows {
            let published =
                std::fs::read_to_string(shared(&format!("as-published/hmd/CZE.{}ltper_5x1.txt", row.text("sex"))))
                    .unwrap();
            let mut lines = published.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
            let e0: f64 = lines.find(|cells| cells.starts_with(&[row.text("year"), "0"])).unwrap()[9].parse().unwrap();
            worst = worst.max((row.number("e0") - e0).abs());
        }
    }
    println!("{worst:.3} years at worst");
    assert!(worst < 0.025);
}

/// Morávek and Langhamrová, table 1, and the threshold of 2019.
#[test]
#[ignore = "needs ../shared/data"]
fn the_gains_since_1989_lie_at_the_published_ages() {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&["life-table", &national(), "--against", "1989"]).succeeded();
    for (sex, published) in [("m", [0.66, 0.44, 0.86, 3.19, 2.89, 0.14]), ("f", [0.47, 0.19, 0.36, 1.62, 3.61, 0.38])] {
        let gains = sandbox.table("life-table/decomposition").with("sex", sex).numbers("arriaga");
        for (ages, figure) in [0..1, 1..25, 25..45, 45..65, 65..85, 85..101].into_iter().zip(published) {
            assert_near(gains[ages].iter().sum(), figure, 0.05);
        }
    }
    assert_near(
        sandbox.table("life-table/summary").with("year", 2019).rows[0].number("prospective_threshold"),
        69.25,
        0.05,
    );
    sandbox.run_project(national(), "tables").succeeded();
    // The window, 2017 to 2019, is centred a year earlier.
    assert_near(sandbox.indicator("CZ", 2020, "prospective_threshold"), 69.25, 0.4);
}

/// Pechholdová, table 1. The paper names neither its refit nor its open age, so the test is that each figure is in our 80% interval.
#[test]
#[ignore = "needs ../shared/data"]
fn lee_carter_depends_on_its_base_period_as_published() {
    let (sandbox, mut before) = (Sandbox::empty(), [0.0; 2]);
    for (first, published) in
        [(1960, [85.07, 89.06]), (1970, [88.23, 90.94]), (1980, [90.12, 92.27]), (1990, [91.47, 92.35])]
    {
        sandbox
            .kohorta(&["mortality", &national(), "--set", &format!("first_year={first}"), "--set", "last_year=2017"])
            .succeeded();
        for (sex, row) in sandbox.table("mortality/life_expectancy").with("year", 2100).rows.iter().enumerate() {
            assert!((row.number("lower_80")..row.number("upper_80")).contains(&published[sex]));
            assert!(row.number("forecast") > std::mem::replace(&mut before[sex], row.number("forecast")));
        }
    }
}

#[test]
fn the_example_variants_meet_their_assumptions() {
    let sandbox = Sandbox::empty();
    sandbox
        .run_project(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/czso-variants/project.toml"), "tables")
        .succeeded();
    let nation: Table = sandbox.table("indicators").with("area", "CZ").with("year", 2060);
    for (scenario, tfr, migrants) in
        [("low_2018", 1.40, 18_000.0), ("medium_2018", 1.74, 26_000.0), ("high_2023", 1.75, 26_000.0)]
    {
        let row = &nation.with("scenario", scenario).rows[0];
        assert_near(row.number("tfr"), tfr, 0.02);
        assert_near(row.number("net_migration_per_year"), migrants, 20.0);
    }
}
