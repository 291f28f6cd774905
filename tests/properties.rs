//! What holds for any project, on seeded random ones.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::*;

const HIERARCHY: &str = "code,name,parent,level,partial\nT,T,,country,\nR,R,T,region,\nA,A,R,district,\nB,B,R,district,\nC,C,T,district,\nX,X,A,city,yes\n";
/// Smoothing depends on the number of events by design, so it is left out here.
const NAMED: &str = "[scenarios.s]\nmortality = { model = \"decline\" }\nfertility = { model = \"converge\", reference = \"B\" }\nmigration = { model = \"constant\" }\n";

#[derive(Debug, Clone, Copy, PartialEq)]
enum Quirk {
    Ordinary,
    Empty,
    NoWomen,
    NoBirths,
    NoDeaths,
    Exodus,
}

const QUIRKS: [Quirk; 6] =
    [Quirk::Ordinary, Quirk::Empty, Quirk::NoWomen, Quirk::NoBirths, Quirk::NoDeaths, Quirk::Exodus];

#[derive(Debug, Clone)]
struct Area {
    quirk: Quirk,
    open_age: u32,
    counts: Vec<u32>,
    /// For births, deaths and migration: nothing, a total, or by age.
    detail: [u8; 3],
    has_history: bool,
}

fn area() -> impl Strategy<Value = Area> {
    let counts = prop::collection::vec(prop_oneof![1 => Just(0u32), 2 => 1..20u32, 6 => 100..3000u32], 42);
    (prop::sample::select(&QUIRKS[..]), 15..=20u32, counts, [0..3u8, 0..3u8, 0..3u8], any::<bool>()).prop_map(
        |(quirk, open, counts, detail, has_history)| Area { quirk, open_age: 5 * open, counts, detail, has_history },
    )
}

fn project(areas: &[Area], factor: f64, scenarios: &str) -> Sandbox {
    let mut tables: [String; 4] = Default::default();
    for (code, area) in ["A", "B", "C", "X"].into_iter().zip(areas) {
        let people = |sex: &str, age: u32| match area.quirk {
            Quirk::Empty => 0.0,
            Quirk::NoWomen if sex == "f" => 0.0,
            _ => factor * f64::from(area.counts[age as usize / 5 + 21 * usize::from(sex == "f")]),
        };
        tables[0] += &by_age(code, 2020, area.open_age, people);
        if area.has_history {
            tables[0] += &by_age(code, 2015, 75, people);
        }
        type Rate<'a> = &'a dyn Fn(&str, u32) -> f64;
        let rates: [Rate; 3] = [
            &|sex, age| {
                if sex == "f" && (15..50).contains(&age) && area.quirk != Quirk::NoBirths { 0.0625 } else { 0.0 }
            },
            &|_, age| if area.quirk == Quirk::NoDeaths { 0.0 } else { (f64::from(age) / 8.0 - 13.0).exp2() },
            &|_, age| if area.quirk == Quirk::Exodus { -2.0 } else { f64::from(age % 15) / 256.0 - 0.015625 },
        ];
        for ((table, rate), detail) in tables[1..].iter_mut().zip(rates).zip(area.detail) {
            let events = |sex: &str, age: u32| rate(sex, age) * people(sex, age);
            let total: f64 = (0..=area.open_age).step_by(5).map(|age| events("m", age) + events("f", age)).sum();
            *table += &[String::new(), format!("{code},2018,,,{total}\n"), by_age(code, 2018, area.open_age, events)]
                [usize::from(detail)];
        }
    }
    let named: Vec<_> =
        ["population", "births", "deaths", "migration"].into_iter().zip(tables.iter().map(String::as_str)).collect();
    let sandbox = Sandbox::project(HIERARCHY, &named, scenarios);
    // A lone 28.125 could be thousands.
    for (name, _) in named {
        sandbox.edit(
            "project.toml",
            &format!("\"{name}.csv\""),
            &format!("{{ path = \"{name}.csv\", decimal = \".\" }}"),
        );
    }
    sandbox
}

fn all_tables(sandbox: &Sandbox) -> [String; 3] {
    ["population", "components", "indicators"].map(|table| sandbox.read(&format!("out/{table}.csv")))
}

#[test]
fn every_quirk_is_survived_at_every_level_of_detail() {
    for quirk in QUIRKS {
        for detail in 0..3 {
            let area =
                Area { quirk, open_age: 85, counts: vec![200; 42], detail: [detail; 3], has_history: detail == 0 };
            let sandbox = project(&vec![area; 4], 1.0, &format!("{NAMED}[scenarios.recommended]\n")).projected();
            assert_sound(&sandbox, &Table::read(&sandbox.path("areas.csv")));
            assert!(quirk != Quirk::Empty || sandbox.table("population").sum("population") == 0.0);
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(2020), failure_persistence: None, max_shrink_iters: 40, ..Config::default() })]

    #[test]
    fn nothing_is_negative_and_everything_adds_up(areas in prop::collection::vec(area(), 4)) {
        let sandbox = project(&areas, 1.0, &format!("{NAMED}[scenarios.recommended]\n")).projected();
        assert_sound(&sandbox, &Table::read(&sandbox.path("areas.csv")));
    }

    #[test]
    fn row_order_and_threads_change_nothing(areas in prop::collection::vec(area(), 4), stride in 1..1000usize) {
        let sandbox = project(&areas, 1.0, &format!("{NAMED}[scenarios.recommended]\n"));
        let run = |threads: &str| {
            let mut command = sandbox.command(&["run", "project.toml", "--only", "tables"]);
            Outcome::of(command.env("RAYON_NUM_THREADS", threads).env("POLARS_MAX_THREADS", threads)).succeeded();
            all_tables(&sandbox)
        };
        let before = run("1");
        for name in ["areas.csv", "population.csv", "births.csv", "deaths.csv", "migration.csv"] {
            let text = sandbox.read(name);
            let mut lines: Vec<_> = text.lines().enumerate().collect();
            lines[1..].sort_by_key(|(index, _)| index * stride * 7919 % 1009);
            sandbox.write(name, lines.iter().map(|(_, line)| format!("{line}\n")).collect::<String>());
        }
        prop_assert_eq!(before, run("5"));
    }

    #[test]
    fn doubling_all_counts_doubles_the_result(areas in prop::collection::vec(area(), 4)) {
        let [once, twice] = [1.0, 2.0].map(|factor| project(&areas, factor, NAMED).projected().table("population").numbers("population"));
        once.iter().zip(twice).for_each(|(once, twice)| assert_near(twice, 2.0 * once, 1e-3));
    }
}
