//! Files as people save them give the result of the clean file.

use std::io::Write;

use crate::support::*;

fn people(area: &str, sex: &str, age: u32) -> f64 {
    1000.5 + f64::from(age) * 7.0 + f64::from(u8::from(sex == "f")) * 50.0 + f64::from(u8::from(area == "B")) * 2000.0
}

fn clean() -> String {
    format!(
        "{HEADER}{}{}",
        by_age("A", 2020, 85, |sex, age| people("A", sex, age)),
        by_age("B", 2020, 85, |sex, age| people("B", sex, age))
    )
}

fn result(content: impl AsRef<[u8]>, mapping: &str) -> Sandbox {
    let sandbox = Sandbox::project(AREAS, &[("population", "")], "");
    sandbox.write("population.csv", content).edit(
        "project.toml",
        "\"population.csv\"",
        &format!("{{ path = \"population.csv\"{mapping} }}"),
    );
    sandbox
}

#[track_caller]
fn assert_same(content: impl AsRef<[u8]>, mapping: &str) -> Sandbox {
    let sandbox = result(content, mapping).projected();
    assert_eq!(sandbox.read("out/population.csv"), result(clean(), "").projected().read("out/population.csv"));
    sandbox
}

fn czech() -> String {
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let (sex, age) =
            (if cells[2] == "m" { "Muži" } else { "ženy" }, cells[3].replace('-', " – ").replace('+', " a více"));
        format!(
            "{}\u{a0}{};{age};{sex};31.12.2019;{};x\r\n",
            &cells[4][..1],
            cells[4][1..].replace('.', ","),
            cells[0].to_lowercase()
        )
    };
    format!(
        "Počet obyvatel, stav k 31. 12.\r\n\r\nHodnota;Věk;POHLAVÍ;Rok;Území;poznámka\r\n{}\r\nZdroj: ČSÚ; 2020\r\n",
        clean().lines().skip(1).map(row).collect::<String>()
    )
}

fn age_label(age: u32) -> String {
    if age == 85 { "85+".into() } else { format!("{age}-{}", age + 4) }
}

#[test]
fn a_czech_spreadsheet_in_any_encoding() {
    assert_same(format!("\u{feff}{}", czech()), "");
    assert_same(encoding_rs::WINDOWS_1250.encode(&czech()).0, "");
    assert_same(
        format!("\u{feff}{}", czech().replace(';', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        "",
    );
    assert_same(czech().encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), "");
    assert_same(clean().replace('\n', "\r"), "");
}

#[test]
fn western_names_survive_windows_1252() {
    let sandbox = Sandbox::basic("");
    sandbox.write(
        "areas.csv",
        encoding_rs::WINDOWS_1252.encode(&AREAS.replace("Alfa", "Ardèche").replace("Beta", "Côte-d'Or")).0,
    );
    assert_eq!(sandbox.projected().table("indicators").with("area", "A").rows[0].text("name"), "Ardèche");
}

#[test]
fn total_rows_names_and_repeated_headers_change_nothing() {
    let men: f64 = (0..=85).step_by(5).map(|age| people("A", "m", age)).sum();
    assert_same(
        format!("{}{HEADER}A,2020,m,celkem,{men}\nTotal,,,,99999\n,,,,5\n", clean().replace("\nB,", "\nBeta,"))
            .replace("Total,,", "Celkem,,"),
        "",
    );
}

#[test]
fn ages_years_or_sexes_may_run_across() {
    let ages = || (0..=85).step_by(5);
    let cells = || ["A", "B"].into_iter().flat_map(|area| ["m", "f"].map(|sex| (area, sex)));
    let row = |(area, sex)| {
        format!(
            "{area},2020,{sex},{}\n",
            ages().map(|age| people(area, sex, age).to_string()).collect::<Vec<_>>().join(",")
        )
    };
    assert_same(
        format!(
            "area,year,sex,{}\n{}",
            ages().map(age_label).collect::<Vec<_>>().join(","),
            cells().map(row).collect::<String>()
        ),
        "",
    );
    let rows: String = cells()
        .flat_map(|(area, sex)| {
            ages().map(move |age| format!("{area},{sex},{},{},1\n", age_label(age), people(area, sex, age)))
        })
        .collect();
    assert_same(format!("area,sex,age,2020,2021\n{rows}"), "");
    let rows: String = ["A", "B"]
        .iter()
        .flat_map(|area| {
            ages().map(move |age| format!("{area},{age},{},{}\n", people(area, "m", age), people(area, "f", age)))
        })
        .collect();
    assert_same(format!("území,věk,muži,ženy\n{rows}"), ", fixed = { year = 2020 }");
}

#[test]
fn ages_that_became_dates_are_recovered_or_named() {
    assert_eq!(
        assert_same(clean().replace(",5-9,", ",05.IX,").replace(",10-14,", ",Oct-14,"), "")
            .warnings("ages_as_dates")
            .len(),
        1
    );
    assert!(
        result(clean().replace(",5-9,", ",2020-03-07,"), "").run("tables").refused().contains("turned it into a date")
    );
}

#[test]
fn archives_and_other_formats_are_known_by_content() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(clean().as_bytes()).unwrap();
    assert_same(gzip.finish().unwrap(), "");

    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [("readme.txt", "About".into()), ("data/p.csv", clean())] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    assert_same(zip.finish().unwrap().into_inner(), "");

    let earlier = result(clean(), "");
    earlier.kohorta(&["run", "project.toml", "--only", "tables", "--parquet"]).succeeded();
    assert_same(
        std::fs::read(earlier.path("out/population.parquet")).unwrap(),
        ", filter = { year = 2020, level = \"district\" }",
    );
}

#[test]
fn a_workbook_with_a_sheet_per_year_and_merged_titles() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().set_name("About").unwrap().write(0, 0, "Notes").unwrap();
    let sheet = workbook.add_worksheet().set_name("2020").unwrap();
    sheet.write(0, 1, "Population").unwrap().write(2, 2, "Males").unwrap().write(2, 20, "Females").unwrap();
    for (column, (sex, age)) in
        (2..).zip(["m", "f"].into_iter().flat_map(|sex| (0..=85).step_by(5).map(move |age| (sex, age))))
    {
        sheet.write(3, column, age_label(age)).unwrap();
        for (row, area) in [(4, "A"), (6, "B"), (7, "Elsewhere")] {
            sheet.write(row, 1, area).unwrap().write(row, column, people(area, sex, age)).unwrap();
        }
    }
    let mapping = ", header = [3, 4], columns = { area = \"B\" }, fixed = { year = \"sheet\" }";
    let bytes = workbook.save_to_buffer().unwrap();
    assert!(
        result(&bytes, mapping)
            .run("tables")
            .refused()
            .contains("population.csv, sheet \"2020\", line 8: area \"Elsewhere\"")
    );
    assert_same(bytes, &format!("{mapping}, other_areas = \"skip\""));
}

#[test]
fn what_is_ambiguous_is_refused_until_it_is_settled() {
    let with_births = |value: &str, mapping: &str| {
        let sandbox = Sandbox::basic(&format!("births = {{ path = \"births.csv\"{mapping} }}\n"));
        sandbox.write("births.csv", format!("area;year;value\nA;2019;{value}\nB;2019;90\n"));
        sandbox
    };
    assert!(
        with_births("1,234", "")
            .run("tables")
            .refused()
            .contains("births.csv, line 2: \"1,234\" may have decimals or thousands")
    );
    assert_eq!(with_births("1,234", ", decimal = \".\"").projected().indicator("A", 2020, "births_per_year"), 1234.0);
    assert!(with_births("-", "").run("tables").refused().contains("a dash may mean"));
    assert_eq!(with_births("-", ", dash = \"zero\"").projected().indicator("A", 2020, "births_per_year"), 0.0);
    assert!(
        result(clean().replacen("\nB,", "\n\"B,", 1), "").run("tables").refused().contains("line 38: a quotation mark")
    );
}

#[test]
fn history_is_put_on_todays_boundaries() {
    let births = "X,2019,,,100\nY,2019,,,400\nA,2018,,,300\n";
    let sandbox = Sandbox::project(
        AREAS,
        &[("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0))), ("births", births)],
        "changes = \"changes.csv\"\n",
    );
    sandbox.write("changes.csv", "old,new,share,year\nX,A,,\nY,A,0.25,\nY,Z,75%,\nZ,B,,\n");
    let sandbox = sandbox.projected();
    assert_eq!(["A", "B"].map(|area| sandbox.indicator(area, 2020, "births_per_year")), [250.0, 300.0]);
    // One of two predecessors is not the whole.
    sandbox.edit("births.csv", "X,2019,,,100\n", "").run("tables").succeeded();
    assert_eq!(
        (sandbox.indicator("A", 2020, "births_per_year"), sandbox.warnings("incomplete_change").len()),
        (300.0, 1)
    );
    assert!(sandbox.edit("changes.csv", "0.25", "0.5").run("tables").refused().contains("changes.csv, line 3"));
}

#[test]
fn land_that_changed_hands_is_not_migration() {
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + "A,2015,,,56000\nB,2015,,,7000\n";
    let none = "A,2015-2019,,,0\nB,2015-2019,,,0\n";
    let sandbox = Sandbox::project(
        AREAS,
        &[("population", &population), ("births", none), ("deaths", none)],
        "changes = \"changes.csv\"\n",
    );
    sandbox
        .write("changes.csv", "old,new,share,year\nA,A,0.75,2017\nA,B,0.25,2017\nB,B,1,2017\n")
        .run("tables")
        .succeeded();
    assert_eq!(["A", "B"].map(|area| sandbox.indicator(area, 2020, "net_migration_per_year")), [0.0, 0.0]);
}

#[test]
fn a_declared_break_is_not_migration() {
    let totals: String = [(2015, 43_800), (2016, 43_850), (2017, 43_900), (2018, 41_900), (2019, 41_950)]
        .map(|(year, total)| format!("A,{year},,,{total}\n"))
        .concat();
    let (population, none) = (flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0) + &totals, "A,2015-2019,,,0\n");
    let sandbox = Sandbox::project(AREAS, &[("population", &population), ("births", none), ("deaths", none)], "");
    assert!(
        sandbox.kohorta(&["check", "project.toml"]).succeeded().stderr.contains("jumps from 43,900 to 41,900 in 2018")
    );
    sandbox.append("project.toml", "breaks = [2018]\n").run("tables").succeeded();
    assert_eq!(
        (sandbox.indicator("A", 2020, "net_migration_per_year"), sandbox.warnings("series_break").len()),
        (50.0, 1)
    );
}

#[test]
fn check_lists_every_problem_at_once() {
    let sandbox = Sandbox::basic("births = \"births.csv\"\n[scenarios.s]\nmigration = { model = \"fast\" }\n");
    sandbox.write("births.csv", format!("{HEADER}A,2019,,,-3\nQ,2019,,,5\nB,2019,,,x7\n")).edit(
        "population.csv",
        "B,2020,f,40-44,500\n",
        "",
    );
    let report = sandbox.kohorta(&["check", "project.toml"]).refused();
    for part in [
        "births.csv, line 2",
        "births.csv, line 3",
        "births.csv, line 4",
        "project.toml, line 8",
        "women aged 40-44",
        "5 errors",
    ] {
        assert!(report.contains(part), "{part} in {report}");
    }
}

#[test]
fn check_shows_evidence_and_flags_the_implausible() {
    let sandbox = Sandbox::basic("births = \"births.csv\"\n");
    let outcome = sandbox
        .write("births.csv", format!("{HEADER}A,2019,,,3000\nB,2019,,,150\nT,2019,,,450\n"))
        .kohorta(&["check", "project.toml"])
        .succeeded();
    assert!(
        outcome.stdout.contains("Beta (B)\n  population  own figures by age (2020)\n  fertility   own totals (2019)"),
        "{}",
        outcome.stdout
    );
    assert!(
        outcome.stderr.contains("Alfa (A): the TFR is 15.00") && outcome.stderr.contains("2019 (3,150 against 450)"),
        "{}",
        outcome.stderr
    );
}

/// Written by pyarrow. Each has 1,000 people in every cell of A and 2.5 in every cell of B, on 1 January 2020.
#[test]
fn parquet_columns_of_any_usual_type_are_read() {
    for name in [
        "date_decimal_i8",
        "timestamp_category_u8",
        "zoned_timestamp_u16",
        "i16",
        "half_hour_zone",
        "odd_unused_columns",
    ] {
        let sandbox = Sandbox::basic("");
        sandbox.write("people.parquet", std::fs::read(fixture(&format!("parquet/{name}.parquet"))).unwrap());
        sandbox.edit("project.toml", "population.csv", "people.parquet");
        let sandbox = sandbox.projected();
        assert_eq!(["A", "B"].map(|area| sandbox.indicator(area, 2020, "population")), [42_000.0, 105.0], "{name}");
    }
}

#[test]
fn a_mark_that_is_only_guessed_to_be_decimal_is_warned_of() {
    let with_births = |value: &str, mapping: &str| {
        let sandbox = Sandbox::basic(&format!("births = {{ path = \"births.csv\"{mapping} }}\n"));
        sandbox.write("births.csv", format!("area;year;age;value\nA;2019;0-29;1200\nA;2019;30+;{value}\nB;2019;;90\n"));
        sandbox.projected().warnings("doubtful_decimals")
    };
    for value in ["1.185", "1,185"] {
        let said = with_births(value, "");
        assert!(said[0].starts_with(&format!("births.csv, line 3: the mark in \"{value}\"")), "{said:?}");
    }
    assert!(with_births("1.185", ", decimal = \".\"").is_empty());
    assert!(with_births("1.18", "").is_empty());
}
