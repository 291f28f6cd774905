//! Warnings come by rank and in the reader's language, and every label is true.

use crate::support::still::{self, districts};
use crate::support::{AREAS, EXAMPLE, Sandbox, assert_near, by_age, flat, mapped};

const TWO: [(&str, f64); 2] = [("A", 1000.0), ("B", 1000.0)];

#[test]
fn run_warns_of_the_implausible_first_and_keeps_trifles_for_the_record() {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 1000.0) + "B,2018,,,32000\nB,2019,,,32300\n";
    let births = "A,2019,,,0.2\nB,2019,,,400\nB,2021,,,4000\n";
    // Half a person more than the two cohorts of that age have.
    let leaving = by_age("A", 2019, 100, |sex, age| if (sex, age) == ("m", 20) { -400.1 } else { 0.0 });
    let migration = leaving + "B,2019,,,90\n";
    let immortal = by_age("T", 2019, 100, |_, age| f64::from(age == 100));
    let tables =
        [("population", population.as_str()), ("life_table", &immortal), ("births", births), ("migration", &migration)];
    let sandbox = Sandbox::project(AREAS, &tables, "[scenarios.s]\nmigration.model = \"constant\"\n");
    let said = sandbox.edit("project.toml", "2030", "2025").run("tables").succeeded().stderr;
    let places = ["jumps from 32,300 to 42,000", "the TFR is 0.001", "births.csv, line 4: rows like this are not used"]
        .map(|text| said.find(text).expect(text));
    assert!(places.is_sorted() && !said.contains("less than one person") && !said.contains("to 4,000"), "{said}");
    let record = sandbox.json("out/run.json");
    let last = record["warnings"].as_array().unwrap().last().unwrap();
    assert_eq!([&last["kind"], &last["rank"]], ["outflow_cut_slightly", "trifle"], "{}", record["warnings"]);
}

#[test]
fn the_example_opens_with_no_trifle() {
    let said = Sandbox::empty().run_project(EXAMPLE, "tables").succeeded().stderr;
    assert!(!said.contains("less than one person"), "{said}");
}

#[test]
fn the_report_has_its_warnings_in_czech() {
    let sandbox = Sandbox::basic("[output]\nlanguage = \"cs\"\n");
    sandbox.run("report").succeeded();
    assert!(sandbox.read("out/report.html").contains("chybějí údaje o úmrtnosti"));
}

#[test]
fn back_tests_and_side_tables_keep_their_warnings() {
    let history: String = [2010, 2015, 2020].map(|year| flat("A", year, 1000.0) + &flat("B", year, 500.0)).concat();
    let sandbox = Sandbox::project(AREAS, &[("population", &history), ("deaths", "A,2019,,,900\nB,2019,,,450\n")], "");
    let said = sandbox.kohorta(&["backtest", "project.toml"]).succeeded().stderr;
    assert!(said.contains("from 2015: no data on mortality"), "{said}");
    assert!(sandbox.read("out/report.html").contains("from 2015: no data on mortality"));

    let sandbox = Sandbox::basic("[scenarios.s]\nmigration = { model = \"rates\", matrix = \"m.csv\" }\n");
    sandbox.write("m.csv", b"origin,destination,year,value,pozn\xe1mka\nA,B,2019,5,\nA,A,2019,7,\nB,A,2001,5,\n");
    let said = sandbox.run("tables").succeeded().stderr;
    assert!(["m.csv: read as", "m.csv, line 3", "m.csv, line 4"].iter().all(|text| said.contains(text)), "{said}");
}

#[test]
fn rows_for_an_area_that_no_model_asks_for_are_reported() {
    let sandbox = districts(&TWO, "", "[scenarios.s]\nareas.A.migration = { model = \"flows\", table = \"f.csv\" }\n");
    let said = sandbox.with_table("f.csv", "A,2020,,,5\nB,2020,,,5\n").projected().warnings("unused_rows");
    assert!(said.len() == 1 && said[0].starts_with("f.csv, line 3"), "{said:?}");
}

#[test]
fn webbs_type_counts_what_a_constraint_took() {
    let scenario = "[scenarios.s]\nmigration.model = \"constant\"\nconstraints = [{ table = \"c.csv\" }]\n";
    let sandbox = districts(&TWO, "A,2019,,,100\n", scenario).with_table("c.csv", "A,2025,,,35000\n").projected();
    assert_eq!(sandbox.table("indicators").with("area", "A").with("year", 2025).rows[0].text("webb_type"), "H");
}

#[test]
fn intervals_follow_a_groups_projected_size() {
    // A's 4,000 aged 55 to 64 are all that it has over 65 by 2030, just as B has 4,000.
    let old = |area, from: u32| by_age(area, 2020, 100, |_, age| if age < from + 10 { 1000.0 } else { 0.0 });
    let scenario = "[scenarios.s]\nmigration.model = \"none\"\n";
    let figures = still::world(AREAS, &[("population", &(old("A", 55) + &old("B", 55)))], scenario).figures();
    assert_near(figures.of("s", "A", 2030, "population_65_plus"), 4000.0, 0.01);
    assert!(figures.of("s", "A", 2030, "population_65_plus_upper_95") < 1.3 * 4000.0);
}

#[test]
fn only_horizons_with_past_errors_are_called_tested() {
    let history: String = [1990, 2000, 2010, 2020]
        .map(|year| still::people("A", year, 1000.0) + &still::people("B", year, 900.0))
        .concat();
    let sandbox = still::world(AREAS, &[("population", &history)], "").projected();
    let rows = sandbox.table("indicators").with("area", "A").rows;
    let labels: Vec<&str> = rows.iter().map(|row| row.text("interval_basis")).collect();
    assert_eq!(labels, ["", "extended", "tested", "extended", "tested", "extended", "extended"]);
}

#[test]
fn a_map_says_what_is_not_computed_in_it() {
    let sandbox = mapped("");
    sandbox.edit("project.toml", "[data]", "years_between = true\n[data]");
    let notes = |year: &str, indicator: &str| {
        sandbox
            .kohorta(&["map", "project.toml", "--year", year, "--indicator", indicator, "--out", "map.svg"])
            .succeeded();
        let text = sandbox.read("map.svg");
        ["straight line", "rule of thumb", "general standard"].map(|note| text.contains(note))
    };
    assert_eq!(notes("2022", "population"), [true, false, true]);
    assert_eq!(notes("2025", "population_upper_80"), [false, true, true]);
}

#[test]
fn a_fixed_year_that_a_column_contradicts_is_said() {
    let sandbox = Sandbox::project(AREAS, &[("population", &(flat("A", 2021, 9.0) + &flat("B", 2021, 9.0)))], "");
    sandbox.edit("project.toml", "\"population.csv\"", "{ path = \"population.csv\", fixed = { year = 2020 } }");
    sandbox.run("tables").succeeded();
    assert!(
        sandbox.warnings("year_overruled")[0].contains("as of 2020, as `fixed` says, but the column year says 2021")
    );
    sandbox.write("population.csv", sandbox.read("population.csv").replace("2021", "2020")).run("tables").succeeded();
    assert!(sandbox.warnings("year_overruled").is_empty());
}

#[test]
fn a_model_or_shift_that_reaches_no_area_is_said() {
    let sandbox = Sandbox::basic(
        "[scenarios.parts]\nareas.A = { migration = { model = \"none\" }, shift = { tfr = 0.1 } }\n\
         areas.B = { migration = { model = \"none\" }, shift = { tfr = 0.1 } }\n\
         [scenarios.whole]\nextends = \"parts\"\nshift = { tfr = 0.5, e0_male = 1 }\nareas.T.migration = { model = \"constant\" }\n\
         [scenarios.heir]\nextends = \"whole\"\n",
    );
    assert_eq!(
        sandbox.projected().warnings("overridden"),
        [
            "scenario whole: the `migration` for Total (T) moves no total, since each part has its own",
            "scenario whole: the `shift` for all areas moves no total, since each part has its own",
        ]
    );
}

#[test]
fn a_target_for_an_area_without_deaths_names_the_cause_and_a_remedy_that_works() {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 1.0);
    let tables = [("population", &*population), ("deaths", "A,2015-2019,,,2500\nB,2015-2019,,,0\n")];
    let target = "[scenarios.s]\nareas.B.mortality = { model = \"target\", male = 80, female = 85 }\n";
    let sandbox = Sandbox::project(AREAS, &tables, target);
    let said = sandbox.run("tables").refused();
    assert!(said.contains("no deaths in the window") && said.contains("`smooth = true`"), "{said}");
    sandbox.edit("project.toml", "female = 85", "female = 85, smooth = true");
    assert_near(sandbox.projected().indicator("B", 2025, "e0_male"), 80.0, 0.01);
}
