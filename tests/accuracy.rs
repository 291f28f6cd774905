//! What the recommended models take from peers and events, and the intervals that are planned on.

use serde_json::json;

use crate::support::{AREAS, HEADER, Sandbox, assert_near, country, flat, squares, still};

/// Totals from 2010 to 2020 for areas under `T`, each with its size in 2020 and its yearly growth.
fn villages(all: &[(f64, f64)], more: &str) -> Sandbox {
    let mut areas = "code,name,parent,level\nT,T,,country\n".to_owned();
    let mut population = String::new();
    for (index, (size, growth)) in all.iter().enumerate() {
        areas += &format!("V{index},V{index},T,village\n");
        for year in 2010..=2020 {
            population += &format!("V{index},{year},,,{:.5}\n", size * (growth * f64::from(year - 2020)).exp());
        }
    }
    let sandbox = Sandbox::project(&areas, &[("population", &population)], more);
    sandbox.write(
        "shapes.geojson",
        squares(&(0..all.len()).map(|it| json!({ "code": format!("V{it}") })).collect::<Vec<_>>()),
    );
    sandbox
}

#[test]
fn a_hamlet_leans_on_its_neighbours_and_a_town_on_itself() {
    // The west grows and the east shrinks. Each has a hamlet and a town that have stood still.
    let mut row: Vec<(f64, f64)> = (0..24).map(|index| (2000.0, if index < 12 { 0.015 } else { -0.015 })).collect();
    (row[3], row[20], row[7], row[16]) = ((40.0, 0.0), (40.0, 0.0), (50_000.0, 0.0), (50_000.0, 0.0));
    let west_less_east = |sandbox: &Sandbox, west: &str, east: &str| {
        sandbox.indicator(west, 2030, "change_percent") - sandbox.indicator(east, 2030, "change_percent")
    };
    assert_near(west_less_east(&villages(&row, "").projected(), "V3", "V20"), 0.0, 1e-3);
    let mapped = villages(&row, "[boundaries]\npath = \"shapes.geojson\"\n").projected();
    // Their neighbours part by 30 points in ten years, if nothing fades.
    assert!((8.0..30.0).contains(&west_less_east(&mapped, "V3", "V20")));
    assert!(west_less_east(&mapped, "V7", "V16").abs() < 1.0);
}

#[test]
fn a_hamlet_is_expected_to_fare_like_other_small_places() {
    let mut row = vec![(300.0, -0.015); 15];
    row.extend([(30_000.0, 0.01); 15]);
    row[0] = (20.0, 0.0);
    let sandbox = villages(&row, "").projected();
    assert!(sandbox.indicator("T", 2030, "change_percent") > 3.0);
    assert!(sandbox.indicator("V0", 2030, "change_percent") < -5.0);
}

/// Alfa has 10,000 people and no change but a recount of `jump` in 2018, which its events do not show.
fn recounted(jump: i32, more: &str) -> Sandbox {
    let rows = |last: i32, value: &dyn Fn(&str, i32) -> i32| -> String {
        let cells = ["A", "B"].into_iter().flat_map(|area| (2010..=last).map(move |year| (area, year)));
        cells.map(|(area, year)| format!("{area},{year},,,{}\n", value(area, year))).collect()
    };
    let population = rows(2020, &|area, year| 10_000 + if area == "A" && year >= 2018 { jump } else { 0 });
    let [events, migrants] = [100, 0].map(|count| rows(2019, &|_, _| count));
    let tables = [("population", &*population), ("births", &events), ("deaths", &events), ("migration", &migrants)];
    Sandbox::project(AREAS, &tables, more)
}

#[test]
fn a_recount_that_the_events_do_not_show_is_spread_and_is_suggested_as_a_break() {
    let (plain, jumped) = (recounted(0, "").projected(), recounted(200, "").projected());
    // Spread over ten years it is 0.2% a year. Those years have 56% of the memory, and 80% lasts: 0.9 points.
    let lead = |sandbox: &Sandbox| {
        sandbox.indicator("A", 2030, "change_percent") - sandbox.indicator("B", 2030, "change_percent")
    };
    assert_near(lead(&plain), 0.0, 1e-3);
    assert_near(lead(&jumped), 0.9, 0.15);
    assert!(plain.warnings("suspected_break").is_empty());
    let advice = "breaks = [{ year = 2018, areas = [\"A\"] }]";
    let said = jumped.warnings("suspected_break");
    assert!(said.len() == 1 && said[0].contains("200 higher") && said[0].ends_with(advice), "{said:?}");
    assert!(recounted(200, advice).projected().warnings("suspected_break").is_empty());
}

#[test]
fn a_declared_break_or_a_new_boundary_is_no_trend_in_any_area() {
    let plain = recounted(0, "").projected();
    for (jump, more) in [(1000, "breaks = [{ year = 2018, areas = [\"A\"] }]"), (-1000, "breaks = [2018]"), (2500, "")]
    {
        let jumped = recounted(jump, more).projected();
        for area in ["A", "B"] {
            assert_near(
                jumped.indicator(area, 2030, "change_percent"),
                plain.indicator(area, 2030, "change_percent"),
                0.4,
            );
        }
    }
}

#[test]
fn migrants_counted_in_groups_take_their_cohorts_partly_from_the_populations() {
    // In five years, 5,000 of each sex moved from B to A at 20 to 24, and all of them are still that old.
    let moved = |people: f64| move |_: &str, age: u32| if age == 20 { people } else { 0.0 };
    let population = [
        still::people("A", 2015, 1e5),
        still::people("B", 2015, 1e5),
        still::people_with("A", 2020, 1e5, moved(5000.0)),
        still::people_with("B", 2020, 1e5, moved(-5000.0)),
    ];
    // Nobody moves the other way, so there is no turnover. The counts reach back beyond the window.
    let mut migration = "area,year,sex,age,value,flow\n".to_owned();
    for (area, flow, people) in [("A", "in", 2e4), ("A", "out", 0.0), ("B", "in", 0.0), ("B", "out", 2e4)] {
        migration += &still::migrants(area, "2000-2019", &[(20, people)]).replace('\n', &format!(",{flow}\n"));
    }
    let tables = [("population", &*population.concat()), ("migration", &migration)];
    let scenarios = "[scenarios.recommended]\n[scenarios.constant]\nmigration = { model = \"constant\" }";
    let people = still::world(&still::areas(["A", "B"]), &tables, scenarios).projected().table("population");
    let share_of_younger = |scenario: &str| {
        let women = people.with("scenario", scenario).with("area", "A").with("year", 2025).with("sex", "f");
        let younger = women.with("age", 20).sum("population") - 1e5;
        younger / (younger + women.with("age", 25).sum("population") - 105_000.0)
    };
    assert_near(share_of_younger("constant"), 0.5, 1e-6);
    // Two fifths of the pattern are the residual's: 3,500 to 1,500. B's older cohort is now 5% smaller, and sends fewer.
    assert_near(share_of_younger("recommended"), 3500.0 / (3500.0 + 0.95 * 1500.0), 0.02);
}

#[test]
fn where_no_move_was_counted_no_recount_or_change_of_fertility_or_of_old_age_makes_one() {
    let same = |_: &str, _: u32| 0.0;
    let fewer_children = |_: &str, age: u32| if age == 0 { -2000.0 } else { 0.0 };
    let fewer_old = |_: &str, age: u32| if age == 100 { -2000.0 } else { 0.0 };
    let changed = |more: &dyn Fn(&str, u32) -> f64, size_of_a: f64| {
        still::people_with("A", 2020, size_of_a, more) + &still::people_with("B", 2020, 1e4, more)
    };
    for last in [changed(&same, 11_000.0), changed(&fewer_children, 1e4), changed(&fewer_old, 1e4)] {
        let population = still::people("A", 2015, 1e4) + &still::people("B", 2015, 1e4) + &last;
        let migration = still::migrants("A", "2000-2019", &[]) + &still::migrants("B", "2000-2019", &[]);
        let tables = [("population", &*population), ("migration", &migration)];
        let figures = still::world(&still::areas(["A", "B"]), &tables, "").figures();
        for area in ["A", "B", "T"] {
            assert_near(figures.migrants("baseline", area, 2025), 0.0, 1e-3);
        }
    }
}

#[test]
fn borrowed_ages_are_unsure_from_the_start() {
    let population = flat("T", 2020, 2000.0) + "A,2020,,,42000\nB,2020,,,42000\n";
    let (borrowed, own) =
        (Sandbox::project(AREAS, &[("population", &population)], "").projected(), Sandbox::basic("").projected());
    let width = |sandbox: &Sandbox, area: &str, year: i32| {
        sandbox.indicator(area, year, "population_80_plus_upper_80")
            / sandbox.indicator(area, year, "population_80_plus")
    };
    assert_near(width(&borrowed, "A", 2020), (1.2816_f64 * 0.28).exp(), 1e-4);
    assert_near(width(&borrowed, "T", 2020), 1.0, 1e-6);
    assert!(width(&borrowed, "A", 2025) > 1.2 * width(&own, "A", 2025));
}

#[test]
fn a_derived_forecast_of_everybody_has_the_interval_of_the_total() {
    let sandbox = Sandbox::basic("[derived.half]\nrates = \"rates.csv\"\n");
    sandbox.write("rates.csv", "age,value\n0+,0.5\n");
    for row in &sandbox.projected().table("indicators").rows {
        assert_near(2.0 * row.number("half_upper_80"), row.number("population_upper_80"), 0.01);
    }
}

#[test]
fn fertility_starts_nearer_to_its_last_year_than_to_the_mean() {
    let first_tfr = |births: [i32; 5]| {
        let rows: String = (2015..).zip(births).map(|(year, born)| format!("T,{year},,,{born}\n")).collect();
        let population = flat("A", 2020, 1e5) + &flat("B", 2020, 1e5);
        Sandbox::project(AREAS, &[("population", &population), ("births", &rows)], "")
            .projected()
            .indicator("T", 2025, "tfr")
    };
    let [rising, flat, falling] =
        [[8, 9, 10, 11, 12], [10; 5], [12, 11, 10, 9, 8]].map(|all| first_tfr(all.map(|it| it * 6000)));
    // The weighted last years are 11.6% from the mean, 3.84 years before the step's centre, so 59% of that is left.
    assert_near(rising / flat, 1.068, 0.003);
    assert_near(falling / flat, 0.932, 0.003);
}

#[test]
fn a_boom_is_not_expected_to_last_but_a_trickle_is() {
    let kept = |growth: f64| {
        let history = (2005..=2020)
            .step_by(5)
            .map(|year| still::people("A", year, 1e4 * (growth * f64::from(year - 2020)).exp()));
        let population: String = history.collect();
        let figures = still::world(&still::areas(["A"]), &[("population", &population)], "").figures();
        figures.of("baseline", "T", 2025, "change_percent") / (500.0 * growth)
    };
    assert!((0.9..1.1).contains(&kept(0.002)) && (0.4..0.7).contains(&kept(0.03)), "{} {}", kept(0.002), kept(0.03));
}

#[test]
fn what_schools_and_care_are_planned_on_has_intervals() {
    let sandbox = country("[derived.pupils]\nrates = \"pupils.csv\"\n[derived.starters]\nrates = \"starters.csv\"\n");
    sandbox.write("pupils.csv", "age,value\n5-14,0.5\n").write("starters.csv", "age,value\n5-9,0.2\n");
    let sandbox = sandbox.projected();
    let cells = sandbox.table("population").with("area", "C").with("year", 2030);
    let figure = |key: &str| sandbox.indicator("C", 2030, key);
    for (key, ages) in
        [("population_0_4", &[0][..]), ("population_5_14", &[5, 10]), ("population_80_plus", &[80, 85, 90])]
    {
        assert_near(figure(key), ages.iter().map(|age| cells.with("age", age).sum("population")).sum(), 0.01);
    }
    let keys = ["population_0_4", "population_5_14", "population_80_plus", "births_per_year", "pupils", "starters"];
    for row in &sandbox.table("indicators").rows {
        for key in keys {
            let ends =
                ["_lower_95", "_lower_80", "", "_upper_80", "_upper_95"].map(|end| row.number(&format!("{key}{end}")));
            assert!(ends.is_sorted() && (ends[0] == ends[4]) == (row.text("year") == "2020"), "{key}: {ends:?}");
        }
        assert!(row.number("population_80_plus_upper_95") <= row.number("population_65_plus_upper_95"));
    }
    // Half of a band has half of its interval. A part of it is less sure than the whole.
    assert_near(figure("pupils_upper_80"), figure("population_5_14_upper_80") / 2.0, 0.01);
    assert!(figure("starters_upper_80") / figure("starters") > figure("pupils_upper_80") / figure("pupils"));
}

#[test]
fn children_who_are_born_already_are_surer_than_those_to_come() {
    let sandbox = Sandbox::basic("").projected();
    let width =
        |key: &str| sandbox.indicator("T", 2025, &format!("{key}_upper_80")) / sandbox.indicator("T", 2025, key) - 1.0;
    assert!(width("population_0_4") > 1.5 * width("population_5_14"));
}

#[test]
fn calm_years_do_not_make_a_nation_sure() {
    let history: String = (1990..=2020).step_by(5).map(|year| flat("A", year, 1e5) + &flat("B", year, 1e5)).collect();
    for sandbox in [Sandbox::project(AREAS, &[("population", &history)], ""), Sandbox::basic("")] {
        let sandbox = sandbox.projected();
        assert!(
            sandbox.indicator("T", 2025, "population_upper_80") > 1.015 * sandbox.indicator("T", 2025, "population")
        );
    }
}

#[test]
fn a_derived_forecast_keeps_a_name_that_is_also_an_indicators() {
    let sandbox = Sandbox::basic("[derived.population_0_4]\nrates = \"rates.csv\"\n");
    sandbox.write("rates.csv", format!("{HEADER}T,2020,,0-4,0.5\n"));
    let sandbox = sandbox.projected();
    assert_near(sandbox.indicator("A", 2020, "population_0_4"), 1000.0, 1e-6);
    assert_eq!(sandbox.read("out/indicators.csv").matches(",population_0_4,").count(), 1);
}
