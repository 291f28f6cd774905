//! Migration of which some rows have ages or sexes and others not. Each row counts for what it says.

use crate::support::still::{self, districts, migrants};
use crate::support::{AREAS, Sandbox, assert_near, by_age};

const TWO: [(&str, f64); 2] = [("A", 1000.0), ("B", 1000.0)];
const CONSTANT: &str = "[scenarios.s]\nmigration.model = \"constant\"\n";
const FLOWS: &str = "[scenarios.s]\nmigration = { model = \"flows\", table = \"f.csv\" }\n";
const GROSS_HEADER: &str = "area,year,sex,age,value,flow\n";

/// What the first step adds to an area's men and women, at ages `from` up to `to`.
fn gain(sandbox: &Sandbox, area: &str, from: u32, to: u32) -> [f64; 2] {
    let cells = sandbox.table("population").with("area", area).with("year", 2025);
    let cells = cells.filter(|row| (from..to).contains(&(row.number("age") as u32)));
    ["m", "f"].map(|sex| cells.with("sex", sex).numbers("population").iter().map(|people| people - 1000.0).sum())
}

#[track_caller]
fn assert_gain(sandbox: &Sandbox, area: &str, (from, to): (u32, u32), expected: [f64; 2]) {
    let found = gain(sandbox, area, from, to);
    assert!((0..2).all(|sex| (found[sex] - expected[sex]).abs() < 0.01), "{found:?} is not {expected:?}");
}

fn in_direction(rows: &str, flow: &str) -> String {
    rows.lines().map(|row| format!("{row},{flow}\n")).collect()
}

#[test]
fn totals_by_sex_count_beside_the_ages_of_the_other_direction() {
    let without_sex = "A,2019,,0-69,0\nA,2019,,70-74,100\nA,2019,,75+,0\n";
    for arrivals in [&migrants("A", 2019, &[(70, 50.0)]), without_sex] {
        let rows = in_direction(arrivals, "in") + "A,2019,m,,80,out\nA,2019,f,,20,out\nB,2019,,,0,net\n";
        let sandbox = districts(&TWO, &(GROSS_HEADER.to_owned() + &rows), CONSTANT).projected();
        assert_gain(&sandbox, "A", (70, 80), [-150.0, 150.0]);
        assert_gain(&sandbox, "A", (0, 70), [0.0, 0.0]);
    }
}

#[test]
fn totals_by_sex_count_beside_the_ages_of_another_year() {
    let rows = "A,2015-2018,m,,800\nA,2015-2018,f,,0\nB,2019,,,0\n".to_owned() + &migrants("A", 2019, &[(70, 100.0)]);
    assert_gain(&districts(&TWO, &rows, CONSTANT).projected(), "A", (70, 80), [900.0, 100.0]);
}

#[test]
fn years_without_sexes_take_the_sex_ratio_of_the_others() {
    let rows = "A,2015-2018,,,0\nA,2019,m,,200\nA,2019,f,,0\nB,2019,,,0\n";
    let sandbox = districts(&TWO, rows, CONSTANT).projected();
    assert_near(gain(&sandbox, "A", 0, 100)[1], 0.0, 0.01);
    assert_near(sandbox.indicator("A", 2025, "net_migration_per_year"), 40.0, 1e-3);
}

#[test]
fn the_parts_of_a_parent_share_its_sexes() {
    let known = "T,2019,m,,200\nT,2019,f,,200\nA,2019,m,,200\nA,2019,f,,0\n";
    for of_b in ["", "B,2019,,,200\n"] {
        let sandbox = districts(&TWO, &(known.to_owned() + of_b), CONSTANT).projected();
        assert_near(gain(&sandbox, "B", 5, 100)[0], 0.0, 0.01);
        assert_near(sandbox.indicator("B", 2025, "net_migration_per_year"), 200.0, 1e-3);
    }
    let sandbox = districts(&TWO, "T,2019,m,,400\nT,2019,f,,0\nA,2019,,,400\nB,2019,,,0\n", CONSTANT).projected();
    assert_near(gain(&sandbox, "A", 0, 100)[1], 0.0, 0.01);
    assert_gain(&sandbox, "B", (0, 100), [0.0, 0.0]);
    assert_eq!(sandbox.evidence("A", "migration")["borrowed"][0]["what"], "sexes");
}

#[test]
fn a_total_of_one_sex_keeps_the_observed_ages() {
    let rows = migrants("T", 2019, &[(70, 100.0)]) + "A,2019,m,,100\nA,2019,f,,0\n";
    let sandbox = districts(&TWO, &rows, CONSTANT).projected();
    assert_gain(&sandbox, "A", (70, 80), [500.0, 0.0]);
    assert_gain(&sandbox, "B", (70, 80), [0.0, 500.0]);

    let only_men = by_age("B", 2019, 100, |sex, age| if (sex, age) == ("m", 70) { 40.0 } else { 0.0 });
    for observed in [migrants("B", 2019, &[(70, 40.0)]), only_men] {
        let table = "A,2020,,,0\nB,2020,m,,0\nB,2020,f,,80\n";
        let sandbox = districts(&TWO, &(observed + "A,2019,,,0\n"), FLOWS).with_table("f.csv", table).projected();
        assert_gain(&sandbox, "B", (70, 80), [0.0, 400.0]);
    }
}

#[test]
fn a_parents_flows_by_age_are_met_beside_the_totals_of_its_parts() {
    let observed = migrants("A", 2019, &[(20, 75.0)]) + &migrants("B", 2019, &[]);
    let whole = migrants("T", 2020, &[(70, 100.0)]);
    let sandbox =
        districts(&TWO, &observed, FLOWS).with_table("f.csv", &(whole.clone() + "A,2020,,,150\nB,2020,,,50\n"));
    let sandbox = sandbox.projected();
    assert_gain(&sandbox, "A", (70, 80), [375.0, 375.0]);
    assert_gain(&sandbox, "B", (70, 80), [125.0, 125.0]);
    assert!(sandbox.warnings("gave_way").is_empty());

    let held = FLOWS.to_owned() + "areas.B.migration.model = \"constant\"\n";
    let sandbox =
        districts(&TWO, &observed, &held).with_table("f.csv", &(whole.clone() + "A,2020,,,200\n")).projected();
    assert_gain(&sandbox, "A", (70, 80), [500.0, 500.0]);

    let own_table = FLOWS.to_owned() + "areas.A.migration = { model = \"flows\", table = \"a.csv\" }\n";
    let sandbox = districts(&TWO, "", &own_table).with_table("f.csv", &whole).with_table("a.csv", "A,2020,,,150\n");
    let sandbox = sandbox.projected();
    assert_gain(&sandbox, "A", (70, 80), [375.0, 375.0]);
    assert_gain(&sandbox, "B", (15, 30), [0.0, 0.0]);
}

#[test]
fn parts_that_move_in_opposite_directions_keep_their_totals_and_meet_the_ages() {
    let table = migrants("T", 2020, &[(70, 100.0)]) + "A,2020,,,300\nB,2020,m,,-70\nB,2020,f,,-30\n";
    let sandbox =
        districts(&TWO, &(migrants("A", 2019, &[(60, 75.0)]) + "B,2019,,,0\n"), FLOWS).with_table("f.csv", &table);
    let figures = sandbox.figures();
    assert_near(figures.migrants("s", "A", 2025), 300.0, 1e-3);
    assert_near(figures.migrants("s", "B", 2025), -100.0, 1e-3);
    let whole = sandbox.table("population").with("area", "T").with("year", 2025);
    for row in &whole.filter(|row| (5.0..100.0).contains(&row.number("age"))).rows {
        let more = if [70.0, 75.0].contains(&row.number("age")) { 250.0 } else { 0.0 };
        assert_near(row.number("population"), 2000.0 + more, 0.01);
    }
}

#[test]
fn ages_that_contradict_those_of_the_parts_are_said_to_give_way() {
    let table = migrants("T", 2020, &[(70, 100.0)]) + &migrants("A", 2020, &[(60, 100.0)]) + &migrants("B", 2020, &[]);
    let sandbox = districts(&TWO, "", FLOWS).with_table("f.csv", &table).projected();
    assert!(sandbox.warnings("gave_way")[0].contains("1,000 at other ages"));
}

#[test]
fn a_given_direction_without_ages_takes_those_of_the_other() {
    let rows = in_direction(&migrants("A", 2020, &[(70, 100.0)]), "in") + "A,2020,,,200,out\nB,2020,,,0,net\n";
    let sandbox = districts(&TWO, "", FLOWS);
    sandbox.write("f.csv", GROSS_HEADER.to_owned() + &rows);
    let sandbox = sandbox.projected();
    (0..100).step_by(5).for_each(|age| assert_gain(&sandbox, "A", (age, age + 5), [0.0, 0.0]));
}

/// 200 people of each age, as many as the still world's groups have, and 500 in the open group.
fn single_ages(area: &str, year: i32, more: impl Fn(i32) -> f64) -> String {
    let row = |sex: &str, age: i32| match age {
        100 => format!("{area},{year},{sex},100+,500\n"),
        _ => format!("{area},{year},{sex},{age},{}\n", 200.0 + more(age)),
    };
    ["m", "f"]
        .into_iter()
        .flat_map(|sex| (0..=100).map(move |age| (sex, age)))
        .map(|(sex, age)| row(sex, age))
        .collect()
}

#[test]
fn single_ages_tell_a_wave_from_migration_at_any_gap() {
    for first in [2019, 2017, 2014, 2009] {
        let wave = |year: i32| single_ages("A", year, |age| f64::from((1955..1959).contains(&(year - age))) * 150.0);
        let students = |year: i32| single_ages("B", year, |age| f64::from((20..25).contains(&age)) * 120.0);
        let population = [first, 2020].map(|year| wave(year) + &students(year)).concat();
        let sandbox = still::world(AREAS, &[("population", &population)], CONSTANT).projected();
        for age in (0..100).step_by(5) {
            // Those who are 62 to 65 in 2020.
            let wave = [(65, 450.0), (70, 150.0)].iter().find(|it| it.0 == age).map_or(0.0, |it| it.1);
            assert_gain(&sandbox, "A", (age, age + 5), [wave; 2]);
            assert_gain(&sandbox, "B", (age, age + 5), [f64::from(age == 20) * 600.0; 2]);
        }
    }
}

#[test]
fn a_wave_at_other_ages_does_not_blur_a_student_town() {
    let census =
        |year, wave: u32| still::people_with("A", year, 1000.0, |_, age| f64::from(age == 20 || age == wave) * 600.0);
    let population = census(2010, 60) + &census(2020, 70) + &still::people("B", 2020, 1000.0);
    let sandbox = still::world(AREAS, &[("population", &population)], CONSTANT).projected();
    for age in (0..100).step_by(5) {
        assert_gain(&sandbox, "A", (age, age + 5), [f64::from(age == 20 || age == 75) * 600.0; 2]);
    }
}

#[test]
fn a_level_that_no_area_has_is_said() {
    let sandbox = Sandbox::basic("");
    sandbox.edit("project.toml", "\"population.csv\"", "{ path = \"population.csv\", level = \"nope\" }");
    assert!(sandbox.run("tables").succeeded().stderr.contains("`level` has no effect since no area has that level"));
}

#[test]
fn a_fixed_age_holds_for_eurostats_totals() {
    let sandbox =
        districts(&TWO, "", &format!("migration = {{ path = \"m.tsv\", fixed = {{ age = \"70-74\" }} }}\n{CONSTANT}"));
    sandbox.write("m.tsv", "unit,geo\\time\t2019\nNR,A\t200\nNR,B\t0\n");
    assert!(!sandbox.run("tables").succeeded().stderr.contains("m.tsv:"));
    assert_gain(&sandbox, "A", (70, 80), [500.0, 500.0]);
}
