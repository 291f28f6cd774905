//! Files of many statistical offices, as they were published, against the totals in each folder's SOURCE.txt.

use crate::support::{Sandbox, assert_near, shared};

const NO_KEYS: &str = "";

fn project(folder: &str, keys: &str) -> Sandbox {
    let folder = shared(&format!("as-published/offices/{folder}"));
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let table = files.into_iter().find(|path| !path.ends_with("SOURCE.txt") && !path.ends_with("areas.csv")).unwrap();
    let sandbox = Sandbox::empty();
    let areas = folder.join("areas.csv");
    sandbox.write(
        "project.toml",
        format!("[data]\nareas = {areas:?}\n[data.population]\npath = {table:?}\nother_areas = \"skip\"\n{keys}"),
    );
    sandbox
}

fn coded_ages(codes: impl Iterator<Item = (u32, u32)>) -> String {
    codes.map(|(code, age)| format!("labels.age.{code} = {age}\n")).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn each_gives_its_true_total_on_the_right_date() {
    let nomis = format!("fixed.year = 2016\ndate = \"06-30\"\n{}", coded_ages((101..=191).zip(0..)));
    let census_bureau = format!(
        "filter.YEAR = 12\nlabels.year.12 = \"2019-07-01\"\nlabels.age.0 = \"total\"\n{}",
        coded_ages((1..=18).zip((0..).step_by(5)))
    );
    for (folder, keys, top, year, day, total) in [
        ("cz-datastat", NO_KEYS, "CZ041", 2026, "01-01", 292_027),
        ("cz-datastat-ages", NO_KEYS, "CZ", 2026, "01-01", 740_637),
        ("cz-obce-2020", NO_KEYS, "CZ0411", 2020, "01-01", 91_634),
        ("cz-obce-db", NO_KEYS, "CZ0411", 2020, "01-01", 91_634),
        ("cz-vdb", NO_KEYS, "CZ", 2024, "01-01", 10_900_555),
        ("de-ffcsv", NO_KEYS, "01", 2025, "01-01", 565_883),
        ("de-genesis", NO_KEYS, "01", 2020, "01-01", 553_488),
        ("es-ine-tsv", NO_KEYS, "ES", 2017, "01-01", 2_234_196),
        ("no-ssb", NO_KEYS, "NO", 2020, "01-01", 5_367_580),
        ("uk-ons", NO_KEYS, "E11000007", 2019, "07-01", 1_141_469),
        ("ch-aargau", "sum = [\"nat\"]", "AG", 2025, "01-01", 743_643),
        ("es-ine-px", "fixed.year = 2005", "42", 2005, "01-01", 3711),
        ("pl-bdl", "date = \"12-31\"", "PL", 2024, "01-01", 4_875_274),
        ("uk-nomis", &nomis, "TV", 2016, "06-30", 336_040),
        ("us-ccest", &census_bureau, "CA", 2019, "07-01", 1_712_210),
    ] {
        let sandbox = project(folder, keys).projected();
        let settings = &sandbox.json("out/run.json")["settings"];
        assert_eq!((&settings["base_year"], &settings["base_day"]), (&year.into(), &day.into()), "{folder}");
        assert_near(sandbox.indicator(top, year, "population"), total.into(), 0.01);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn swedish_births_are_read_from_their_path_alone() {
    let sandbox = project("se-pxcsv", NO_KEYS);
    let areas = std::fs::read_to_string(shared("as-published/offices/se-pxcsv/areas.csv")).unwrap();
    let counties =
        areas.lines().filter(|line| line.contains("nuts3")).map(|line| format!("{},2016,400000\n", &line[..5]));
    sandbox.write("p.csv", format!("area,year,value\n{}", counties.collect::<String>()));
    sandbox.edit("project.toml", "[data.population]", "population = \"p.csv\"\nwindow = [2015, 2015]\n[data.births]");
    assert_near(sandbox.projected().indicator("SE", 2016, "births_per_year"), 114_870.0, 0.01);
}

#[test]
#[ignore = "needs ../shared/data"]
fn one_czech_workbook_gives_stocks_events_and_breaks() {
    let sandbox = project("cz-obce-db", NO_KEYS);
    let table = sandbox.read("project.toml").split("[data.population]").nth(1).unwrap().to_owned();
    sandbox.edit("project.toml", "[data.population]", "window = [2019, 2019]\n[data.population]");
    sandbox.append(
        "project.toml",
        &["births", "deaths", "migration"].map(|kind| format!("[data.{kind}]{table}")).concat(),
    );
    let sandbox = sandbox.projected();
    // The row of Aš for 2019.
    for (indicator, published) in
        [("births_per_year", 136.0), ("deaths_per_year", 120.0), ("net_migration_per_year", -44.0)]
    {
        assert_near(sandbox.indicator("554499", 2020, indicator), published, 0.01);
    }
    assert_eq!(sandbox.warnings("breaks_in_file").len(), 1);
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_download_that_lacks_an_age_is_refused() {
    assert!(project("dk-folk1a", NO_KEYS).run("tables").refused().contains("has no row for men aged 38"));
}
