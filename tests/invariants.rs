//! What stays true however models, steps, overrides, constraints, cities, windows and breaks are combined.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::support::still::{self, Figures};
use crate::support::{Sandbox, assert_near, by_age};

const MODELS: [&str; 9] = [
    "{ model = \"recommended\" }",
    "{ model = \"constant\" }",
    "{ model = \"constant\", smooth = true }",
    "{ model = \"decay\", half_life = 7 }",
    "{ model = \"decay\", long_run_share = -0.5 }",
    "{ model = \"rates\" }",
    "{ model = \"rates\", half_life = 5, smooth = true }",
    "{ model = \"rates\", matrix = \"moves.csv\" }",
    "{ model = \"none\" }",
];

/// A scenario `s` and the settings around it.
#[derive(Debug, Clone)]
struct Mix {
    model: &'static str,
    in_a: Option<&'static str>,
    in_b: Option<&'static str>,
    step: u32,
    window: [i32; 2],
    has_city: bool,
    is_constrained: bool,
    has_break: bool,
}

fn mix() -> impl Strategy<Value = Mix> {
    let model = || select(&MODELS[..]);
    let window = select(vec![[2015, 2019], [2016, 2018], [2012, 2019]]);
    let overrides = [prop::option::of(model()), prop::option::of(model())];
    (model(), overrides, select(vec![5, 5, 1]), window, any::<[bool; 3]>()).prop_map(
        |(model, [in_a, in_b], step, window, [has_city, is_constrained, has_break])| Mix {
            model,
            in_a,
            in_b,
            step,
            window,
            has_city,
            is_constrained,
            has_break,
        },
    )
}

impl Mix {
    fn everywhere(self) -> Self {
        Self { in_a: None, in_b: None, ..self }
    }

    fn is_named(&self) -> bool {
        [Some(self.model), self.in_a, self.in_b].iter().flatten().all(|model| !model.contains("recommended"))
    }

    /// Districts A, B and C, of which the tables give the rows. `moves` is the matrix of a year, without the year.
    fn project(&self, population: &str, migration: &str, moves: &[&str]) -> Sandbox {
        let mut toml = format!("window = {:?}\n", self.window);
        if self.has_break {
            toml += "breaks = [{ year = 2018, areas = [\"C\"] }]\n";
        }
        toml += &format!("[scenarios.s]\nmigration = {}\n", self.model);
        for (area, model) in [("A", self.in_a), ("B", self.in_b)] {
            toml.extend(model.map(|model| format!("areas.{area}.migration = {model}\n")));
        }
        if self.is_constrained {
            toml += "constraints = [{ area = \"T\" }]\n";
        }
        let city = if self.has_city { still::people("X", 2020, 100.0) } else { String::new() };
        let areas = still::areas(["A", "B", "C", "X"].into_iter().take(3 + usize::from(self.has_city)));
        let migration = format!("{migration}{}", if self.has_city { "X,2017,,,0\n" } else { "" });
        let sandbox =
            still::world(&areas, &[("population", &format!("{population}{city}")), ("migration", &migration)], &toml);
        let moves: String = moves.iter().map(|row| format!("{row},2017\n")).collect();
        sandbox.write("moves.csv", format!("origin,destination,value,year\n{moves}"));
        sandbox.edit("project.toml", "2050", "2040");
        sandbox.with_step(self.step)
    }
}

fn flat_districts(sizes: [f64; 3]) -> String {
    ["A", "B", "C"].into_iter().zip(sizes).map(|(area, size)| still::people(area, 2020, size)).collect()
}

/// Pensioners move from B to A, and the young from C to A and B.
fn closed_flows(old: f64, young: f64) -> String {
    still::migrants("A", 2017, &[(60, old), (20, young)])
        + &still::migrants("B", 2017, &[(60, -old), (20, young)])
        + &still::migrants("C", 2017, &[(20, -2.0 * young)])
}

#[track_caller]
fn assert_alike(one: &Figures, other: &Figures, areas: [&str; 2], share: f64) {
    for key in ["population", "population_0_19", "population_65_plus"] {
        let expected = one.of("s", areas[0], 2040, key);
        assert_near(other.of("s", areas[1], 2040, key), expected, share * expected);
    }
}

proptest! {
    #![proptest_config(Config { cases: 20, rng_seed: RngSeed::Fixed(2050), failure_persistence: None, max_shrink_iters: 20, ..Config::default() })]

    #[test]
    fn a_closed_country_has_no_net_migration(mix in mix(), old in 0.0..400.0, young in 0.0..150.0, has_ages in any::<bool>()) {
        // The larger flows empty their cohorts.
        let totals = format!("A,2017,,,{}\nB,2017,,,{}\nC,2017,,,{}\n", old + young, young - old, -2.0 * young);
        let migration = if has_ages { closed_flows(old, young) } else { totals };
        let moves = [format!("B,A,{old}"), format!("C,A,{young}"), format!("C,B,{young}")];
        let moves = moves.each_ref().map(String::as_str);
        let sandbox = mix.project(&flat_districts([1000.0, 700.0, 1500.0]), &migration, &moves);
        let figures = sandbox.figures();
        for year in [2025, 2030, 2040] {
            assert_near(figures.migrants("s", "T", year), 0.0, 0.01);
        }
    }

    #[test]
    fn a_stationary_student_town_stays_as_it_is(mix in mix(), students in 100.0..900.0f64, turnover in 0.0..0.2) {
        // They come from B in the step in which they turn 20, and go back in the next.
        let mix = Mix { model: select_steady(mix.model), step: 5, ..mix.everywhere() };
        let hump = |area, year, sign: f64| still::people_with(area, year, 1000.0, move |_, age| f64::from(age == 20) * sign * students);
        let population: String = (2012..=2020).map(|year| hump("A", year, 1.0) + &hump("B", year, -1.0) + &still::people("C", year, 500.0)).collect();
        let each_way = 41_000.0 * turnover;
        let gross = format!("area,year,sex,age,value,flow\nA,2017,,,{each_way},in\nA,2017,,,{each_way},out\n");
        let sandbox = Mix { has_city: false, ..mix }.project(&population, &gross, &[&format!("A,B,{each_way}"), &format!("B,A,{each_way}")]);
        sandbox.figures();
        let cells = sandbox.table("population");
        for (then, now) in cells.with("year", 2020).numbers("population").into_iter().zip(cells.with("year", 2040).numbers("population")) {
            assert_near(now, then, 0.02 * then.max(1000.0));
        }
    }

    #[test]
    fn twins_stay_twins_however_much_history_one_has(mix in mix(), gain in -200.0..400.0f64, first in 2012..2020) {
        let history: String = (first..2020).map(|year| format!("A,{year},,,{}\n", 41_000.0 - gain * f64::from(2020 - year))).collect();
        let yearly = |area: &str| format!("{area},2012-2019,,,{}\n", 8.0 * gain);
        let sandbox = mix.everywhere().project(&(flat_districts([1000.0; 3]) + &history), &(yearly("A") + &yearly("B") + "C,2017,,,0\n"), &["C,A,10", "C,B,10"]);
        // The same events, so that the history adds nothing to what is known of either.
        let events = "A,2012-2019,,,3200\nB,2012-2019,,,3200\nC,2012-2019,,,3200\n";
        sandbox.edit("project.toml", "[data]", "[data]\nbirths = \"events.csv\"");
        let figures = sandbox.with_table("events.csv", events).figures();
        assert_near(figures.people("s", "A", 2040) / figures.people("s", "B", 2040), 1.0, 0.015);
    }

    #[test]
    fn a_declared_recount_moves_no_area(mix in mix(), recount in 0.8..1.2) {
        let size = |area: &str, year: i32| if area == "C" && year < 2018 { 1000.0 * recount } else { 1000.0 };
        let population: String = (2010..=2020).flat_map(|year| ["A", "B", "C"].map(|area| still::people(area, year, size(area, year)))).collect();
        let sandbox = Mix { has_break: true, ..mix }.project(&population, "T,2017,,,0\n", &["A,B,50", "B,A,50"]);
        sandbox.edit("project.toml", "[data]", "[data]\nbirths = \"births.csv\"");
        let births: String = (2012..2020).flat_map(|year| ["A", "B", "C"].map(|area| format!("{area},{year},,,400\n"))).collect();
        let figures = sandbox.with_table("births.csv", &births).figures();
        for area in ["A", "B", "C"] {
            assert_near(figures.people("s", area, 2040), 41_000.0, 120.0);
        }
    }

    #[test]
    fn what_lies_outside_the_window_does_not_reach_the_named_models(mix in mix().prop_filter("named", Mix::is_named), refugees in 100.0..600.0) {
        let mix = Mix { window: [2016, 2018], ..mix };
        let run = |missing: f64| {
            let early = |year| still::people_with("A", year, 1000.0, |_, age| if age < 40 && year < 2016 { -missing } else { 0.0 });
            let population: String = (2011..=2020).map(|year| early(year) + &still::people("B", year, 800.0) + &still::people("C", year, 900.0)).collect();
            let sandbox = mix.project(&population, &format!("A,2015,,,{}\nA,2019,,,{missing}\nT,2017,,,0\n", 16.0 * missing), &["A,B,50"]);
            sandbox.edit("project.toml", "[scenarios.s]", "[scenarios.s]\nfertility = { model = \"converge\" }");
            sandbox.projected().table("population").numbers("population")
        };
        prop_assert_eq!(run(0.0), run(refugees));
    }

    #[test]
    fn both_steps_agree(mix in mix(), old in 0.0..20.0, young in 0.0..10.0) {
        let moves = [format!("B,A,{}", 2.0 * old), format!("C,A,{}", 2.0 * young), format!("C,B,{}", 2.0 * young)];
        let moves = moves.each_ref().map(String::as_str);
        let [five, one] = [5, 1].map(|step| Mix { step, ..mix.clone() }.project(&flat_districts([1000.0, 700.0, 1500.0]), &closed_flows(old, young), &moves).figures());
        for area in ["A", "B", "C"] {
            assert_alike(&five, &one, [area; 2], 0.015);
        }
    }

    #[test]
    fn a_whole_agrees_with_its_identical_parts(mix in mix(), old in -20.0..40.0, young in -20.0..40.0) {
        let mix = Mix { has_city: false, has_break: false, ..mix.everywhere() };
        let migration: String = ["A", "B", "C"].map(|area| still::migrants(area, 2017, &[(60, old), (20, young)])).concat();
        let parts = mix.project(&flat_districts([1000.0; 3]), &migration, &["A,B,9", "B,C,9", "C,A,9"]).figures();
        let whole = Mix { model: if mix.model.contains("matrix") { MODELS[5] } else { mix.model }, ..mix };
        let whole = whole.project(&still::people("T", 2020, 3000.0), &still::migrants("T", 2017, &[(60, 3.0 * old), (20, 3.0 * young)]), &[]);
        whole.write("areas.csv", still::areas([]));
        assert_alike(&parts, &whole.figures(), ["T"; 2], 1e-4);
    }

    #[test]
    fn constraints_that_agree_are_all_met(mix in mix(), factors in [0.8..1.3f64, 0.8..1.3, 0.8..1.3], has_ages in any::<bool>()) {
        let [a, b, c] = factors;
        // Also 41,000 people for each district, but younger.
let nation = by_age("T", 2030, 100, |_, age| (a + b + c) * if age < 50 { 1200.0 } else { 8500.0 / 11.0 });
        let total = if has_ages { nation } else { format!("T,2030,,,{}\n", 41_000.0 * (a + b + c)) };
        let rows = format!("{total}A,2030,,,{}\nC,2030,m,,{}\nC,2030,f,,{}\nX,2030,,,5000\n", 41_000.0 * a, 20_000.0 * c, 21_000.0 * c);
        let sandbox = Mix { has_city: true, is_constrained: false, ..mix }.project(&flat_districts([1000.0; 3]), &closed_flows(10.0, 5.0), &["A,B,50"]);
        sandbox.append("project.toml", "constraints = [{ table = \"given.csv\" }]\n");
        let sandbox = sandbox.with_table("given.csv", &rows);
        let figures = sandbox.figures();
        for (area, expected) in [("A", 41_000.0 * a), ("B", 41_000.0 * b), ("C", 41_000.0 * c), ("X", 5000.0)] {
            assert_near(figures.people("s", area, 2030), expected, 0.1);
        }
        prop_assert!(sandbox.warnings("gave_way").iter().all(|message| !message.contains("the given population")));
    }

    #[test]
    fn given_flows_are_met_whatever_the_other_areas_do(mix in mix(), given in -1500.0..1500.0) {
        let mix = Mix { model: "{ model = \"flows\", table = \"flows.csv\" }", is_constrained: false, ..mix };
        let sandbox = mix.project(&flat_districts([1000.0, 30.0, 1500.0]), &closed_flows(4.0, 5.0), &["A,B,50"]);
        let sandbox = sandbox.with_table("flows.csv", &format!("T,2020,,,{given}\n"));
        let figures = sandbox.figures();
        for year in [2025, 2035] {
            assert_near(figures.migrants("s", "T", year), given, 0.01);
        }
    }

    #[test]
    fn cities_stay_within_their_district_and_intervals_within_the_whole(mix in mix(), gain in 0.0..900.0) {
        let population = flat_districts([1000.0, 10.0, 10.0]) + &still::people("X", 2020, 500.0) + &still::people("Y", 2020, 450.0);
        let migration = format!("A,2017,,,0\nB,2017,,,0\nC,2017,,,0\nX,2017,,,{gain}\nY,2017,,,{gain}\n");
        let sandbox = Mix { has_city: false, ..mix }.project(&population, &migration, &["A,B,1"]);
        sandbox.write("areas.csv", still::areas(["A", "B", "C", "X", "Y"]));
        let figures = sandbox.figures();
        let cells = sandbox.table("population").with("year", 2040);
        let [district, one, other] = ["A", "X", "Y"].map(|area| cells.with("area", area).numbers("population"));
        prop_assert!((0..district.len()).all(|cell| one[cell] + other[cell] <= district[cell] + 1e-3));
        let steps = sandbox.table("components");
        for events in ["births", "deaths"] {
            let [district, one, other] = ["A", "X", "Y"].map(|area| steps.with("area", area).numbers(events));
            prop_assert!((0..district.len()).all(|step| one[step] + other[step] <= district[step] + 1e-3));
        }
        for (part, whole) in [("X", "A"), ("A", "T"), ("B", "T")] {
            let upper = |area, band: &str| figures.of("s", area, 2040, &format!("population{band}_upper_95"));
            for band in ["", "_0_19", "_20_64", "_65_plus"] {
                prop_assert!(upper(part, band) <= upper(whole, band).min(upper(part, "")));
            }
        }
    }
}

/// Models that fade the window's flows must move a student town, so they stand for their steady kin.
fn select_steady(model: &'static str) -> &'static str {
    if model.contains("decay") || model.contains("none") { MODELS[1] } else { model }
}
