//! The observed past, the sentences, and `kohorta brief`.

use serde_json::Value;

use crate::support::page::{data_of, position, units, unpack};
use crate::support::still::districts;
use crate::support::*;

fn report(sandbox: &Sandbox) -> Value {
    sandbox.run("report").succeeded();
    data_of(&sandbox.read("out/report.html"))
}

/// Each year that has a figure.
fn past(data: &Value, area: &str, key: &str) -> Vec<(i64, f64)> {
    let (sheet, indicator) =
        (&data["sheets"][position(&data["areas"], "code", area)], position(&data["indicators"], "key", key));
    let Some(row) = sheet["observed"].as_array().unwrap().iter().position(|it| *it == indicator) else {
        return Vec::new();
    };
    let (first, base) = (data["firstPastYear"].as_i64().unwrap(), data["years"][0].as_i64().unwrap());
    let values = unpack(&sheet["past"]).into_iter().skip(row * (base - first) as usize);
    (first..base).zip(values).filter_map(|(year, value)| Some((year, value? / units(data, indicator)))).collect()
}

#[test]
fn the_past_is_what_was_counted_and_nothing_borrowed() {
    let earlier = "A,2018,,0-14,8000\nA,2018,,15-64,22000\nA,2018,,65+,10000\nA,2019,,,41000\nB,2019,,,20000\n";
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + earlier + &flat("A", 2021, 9.0);
    let births = "A,2016-2017,,,900\nA,2019,,,415\nB,2019,,,200\nA,2020,,,1\n";
    let migration = "area,year,flow,value\nA,2019,in,700\nA,2019,out,200\n";
    let data = report(&Sandbox::project(
        AREAS,
        &[("population", &population), ("births", births), ("migration", migration)],
        "",
    ));
    assert_eq!(past(&data, "A", "population"), [(2018, 40_000.0), (2019, 41_000.0)]);
    assert_eq!(past(&data, "T", "population"), [(2019, 61_000.0)]);
    assert_eq!(past(&data, "A", "share_65_plus"), [(2018, 25.0)]);
    assert_eq!(past(&data, "A", "births_per_year"), [(2016, 450.0), (2017, 450.0), (2019, 415.0)]);
    assert_eq!(past(&data, "A", "birth_rate"), [(2019, 10.0)]);
    assert_eq!(past(&data, "A", "net_migration_per_year"), [(2019, 500.0)]);
    for (area, key) in [
        ("A", "share_0_19"),
        ("B", "share_65_plus"),
        ("T", "net_migration_per_year"),
        ("A", "tfr"),
        ("A", "deaths_per_year"),
    ] {
        assert_eq!(past(&data, area, key), [], "{area} {key}");
    }
}

#[test]
fn a_parents_rows_of_other_people_are_no_past_of_its_parts() {
    let with_totals = |totals: &str| {
        let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + totals;
        past(&report(&Sandbox::project(AREAS, &[("population", &population)], "")), "T", "population")
    };
    assert_eq!(with_totals("T,2015,,,60000\nT,2020,,,63000\n"), [(2015, 60_000.0)]);
    assert_eq!(with_totals("T,2015,,,600000\nT,2020,,,630000\n"), []);
}

#[test]
fn past_fertility_and_life_expectancy_come_from_events_by_age() {
    let population: String =
        [2019, 2020].iter().map(|&year| flat("A", year, 1000.0) + &flat("B", year, 500.0)).collect();
    let births: String = (15..50).step_by(5).map(|age| format!("A,2019,,{age}-{},50\n", age + 4)).collect();
    let deaths = by_age("A", 2019, 100, |_, _| 20.0);
    let data =
        report(&Sandbox::project(AREAS, &[("population", &population), ("births", &births), ("deaths", &deaths)], ""));
    assert_near(past(&data, "A", "tfr")[0].1, 35.0 * 0.05, 0.002);
    // A constant hazard up to 100. Those who are left die evenly within the table's last five years.
    let centenarians = (-0.02f64 * 100.0).exp();
    assert_near(past(&data, "A", "e0_male")[0].1, (1.0 - centenarians) / 0.02 + 2.5 * centenarians, 0.1);
    assert_eq!(past(&data, "A", "median_age"), [(2019, 52.5)]);
}

#[test]
fn a_brief_says_how_much_from_what_and_how_sure() {
    let scenario = "[scenarios.still]\nmigration.model = \"none\"\n[scenarios.built]\nextends = \"still\"\n\
        developments = { area = \"A\", years = [2020, 2024], people = 4100, profile = { \"70-74\" = 1 }, from = \"outside\" }\n";
    let sandbox = districts(&[("A", 1000.0), ("B", 700.0)], "", scenario);
    let said = sandbox.kohorta(&["brief", "--area", "A", "--scenario", "built", "--year", "2025"]).succeeded().stdout;
    for sentence in [
        "Between 2020 and 2025 the population grows from 41,000 to 45,100, or by 10%.",
        "and migration adds 4,100.",
        "children under 15 goes from 6,000 to 6,000, and that of people aged 65 or over from 15,000 to 19,100.",
        "The old are then 42.4% of all, against 36.6% at the start.",
        "This scenario lies above that range.",
        "only a rule of thumb",
    ] {
        assert!(said.contains(sentence) && sandbox.read("brief.html").contains(sentence), "{sentence}\n{said}");
    }
    assert_eq!(data_of(&sandbox.read("brief.html"))["areas"].as_array().unwrap().len(), 1);
    let czech = sandbox.kohorta(&["brief", "--area", "A", "--language", "cs"]).succeeded().stdout;
    assert!(czech.contains("Počet obyvatel je 41\u{a0}000 v roce 2020 a 41\u{a0}000 v roce 2050."), "{czech}");

    sandbox.write("mine.html", "mine");
    for wrong in [["--out", "mine.html"], ["--out", "brief.pdf"], ["--year", "2020"], ["--scenario", "none"]] {
        sandbox.kohorta(&[&["brief", "--area", "A"], &wrong[..]].concat()).refused();
    }
    assert_eq!(sandbox.read("mine.html"), "mine");
}

#[test]
fn a_break_is_marked_in_its_area_and_in_the_sums_above_it() {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + "A,2015,,,30000\nB,2015,,,20000\n";
    let data =
        report(&Sandbox::project(AREAS, &[("population", &population)], "breaks = { year = 2018, areas = \"A\" }\n"));
    let breaks =
        ["T", "A", "B"].map(|area| data["sheets"][position(&data["areas"], "code", area)]["breaks"].to_string());
    assert_eq!(breaks, ["[2018]", "[2018]", "[]"]);
}

#[test]
fn the_past_leaves_out_incomplete_years_and_takes_single_years_off_their_period() {
    let of_year = |year: &str, [young, old]: [&str; 2]| format!("A,{year},,15-29,{young}\nA,{year},,30-49,{old}\n");
    let births = [
        of_year("2009", ["3", "2"]),
        of_year("2010", ["3", ".."]),
        // No older mother is believable here, but not in 2013.
        "A,2011,,15-29,4\n".into(),
        of_year("2012", ["3", "2"]) + "A,2012,,,..\n",
        "A,2013,,15-29,100\n".into(),
        of_year("2014", ["100", "100"]),
        "A,2015-2019,,,500\nA,2019,,,300\n".into(),
    ];
    let migration = "area,year,sex,flow,value\nA,2012,m,in,9\nA,2012,f,in,9\nA,2012,m,out,5\nA,2012,f,out,..\n\
                     A,2013,m,in,9\nA,2013,f,in,9\nA,2013,m,out,5\nA,2013,f,out,6\n";
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
    let tables = [("population", &*population), ("births", &births.concat()), ("migration", migration)];
    let data = report(&Sandbox::project(AREAS, &tables, ""));
    let early = [(2009, 5.0), (2011, 4.0), (2012, 5.0), (2014, 200.0)];
    let late = [(2015, 50.0), (2016, 50.0), (2017, 50.0), (2018, 50.0), (2019, 300.0)];
    assert_eq!(past(&data, "A", "births_per_year"), [&early[..], &late].concat());
    assert_eq!(past(&data, "A", "net_migration_per_year"), [(2013, 7.0)]);
}

#[test]
fn an_empty_area_that_is_settled_gets_no_range() {
    let more = "[scenarios.built]\ndevelopments = [{ area = \"B\", years = [2020, 2024], people = 900, from = \"outside\" }]\n";
    let sandbox = Sandbox::project(AREAS, &[("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 0.0)))], more);
    let said = sandbox.kohorta(&["brief", ".", "--area", "B"]).succeeded().stdout;
    assert!(said.contains("The population is 0 in 2020") && !said.contains("range"), "{said}");
}

#[test]
fn half_a_person_who_leaves_is_no_gain() {
    for people in [300, 500, 700, 1100, 2300] {
        let tables = [("population", &*format!("A,2020,,,{people}\n")), ("migration", "A,2010-2019,,,-1\n")];
        let more = "window = [2010, 2019]\n[scenarios.s]\nmigration.model = \"constant\"\n";
        let sandbox = Sandbox::project("code,name,parent,level\nA,A,,district\n", &tables, more);
        let said = sandbox.kohorta(&["brief", "--area", "A", "--year", "2025"]).succeeded().stdout;
        assert!(said.contains("migration takes away 1."), "{said}");
    }
}

#[test]
fn a_city_that_is_held_within_its_district_is_said_to_be() {
    let scenario = "[scenarios.s]\nmigration.model = \"constant\"\n";
    let sandbox = districts(&[("A", 1000.0), ("X", 1000.0)], "A,2015-2019,,,0\nX,2015-2019,,,500\n", scenario);
    let said = sandbox.kohorta(&["brief", "--area", "X", "--year", "2025"]).succeeded().stdout;
    assert!(said.contains("Keeping it within the area around it, and to any constraints, takes away 500."), "{said}");
}
