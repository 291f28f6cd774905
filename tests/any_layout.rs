//! One population in the layouts, languages and formats of many offices. Each must give the same people on the same date.

use serde_json::json;

use crate::support::{Sandbox, assert_near};

const AREAS: &str = "code,name,parent,level\n0,Land,,country\n0301,Alfa,0,district\n0302,Beta,0,district\n";
const PLACES: [(&str, &str); 2] = [("0301", "Alfa"), ("0302", "Beta")];
const GROUPS: usize = 18;

fn people(area: usize, sex: usize, group: usize) -> usize {
    3000 + 1000 * area + 300 * sex - 37 * group
}

fn sum(areas: &[usize], sexes: &[usize], groups: impl Iterator<Item = usize>) -> usize {
    groups
        .map(|group| {
            areas.iter().flat_map(|&area| sexes.iter().map(move |&sex| people(area, sex, group))).sum::<usize>()
        })
        .sum()
}

/// `{a}` and `{b}` are a group's first and last age, and `{c}` the next group's first.
fn ages(closed: &str, open: &str) -> Vec<String> {
    let label = |group: usize| {
        let form = if group + 1 == GROUPS { open } else { closed };
        let [a, b, c] = [0, 4, 5].map(|more| (5 * group + more).to_string());
        form.replace("{a}", &a).replace("{b}", &b).replace("{c}", &c)
    };
    (0..GROUPS).map(label).collect()
}

fn usual_ages() -> Vec<String> {
    ages("{a}-{b}", "{a}+")
}

fn cells() -> impl Iterator<Item = (usize, usize, usize)> {
    (0..2).flat_map(|area| (0..2).flat_map(move |sex| (0..GROUPS).map(move |group| (area, sex, group))))
}

/// A row for each cell, with `{code}`, `{name}`, `{sex}`, `{age}` and `{n}`.
fn long(header: &str, row: &str, sexes: [&str; 2], ages: &[String]) -> String {
    let line = |(area, sex, group): (usize, usize, usize)| {
        let (code, name) = PLACES[area];
        let row = row.replace("{code}", code).replace("{name}", name).replace("{sex}", sexes[sex]);
        row.replace("{age}", &ages[group]).replace("{n}", &people(area, sex, group).to_string()) + "\n"
    };
    format!("{header}\n{}", cells().map(line).collect::<String>())
}

fn plain(header: &str, row: &str) -> String {
    long(header, row, ["m", "f"], &usual_ages())
}

fn joined(cells: impl IntoIterator<Item = impl ToString>) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(";")
}

fn project(content: impl AsRef<[u8]>, keys: &str) -> Sandbox {
    let sandbox = Sandbox::empty();
    let toml = format!("[data]\nareas = \"areas.csv\"\n[data.population]\npath = \"p\"\n{keys}\n");
    sandbox.write("areas.csv", AREAS).write("p", content).write("project.toml", toml);
    sandbox
}

/// Whose base year must come out as 2020.
#[track_caller]
fn read(content: impl AsRef<[u8]>, keys: &str) -> Sandbox {
    let sandbox = project(content, keys).projected();
    assert_eq!(sandbox.json("out/run.json")["settings"]["base_year"], 2020);
    let base = sandbox.table("population").with("year", 2020);
    for (area, sex, group) in cells() {
        let cell = base.with("area", PLACES[area].0).with("sex", ["m", "f"][sex]).with("age", 5 * group);
        assert_near(cell.rows[0].number("population"), people(area, sex, group) as f64, 1e-3);
    }
    sandbox
}

#[test]
fn titles_and_labels_in_many_languages() {
    for (header, sexes, closed, open) in [
        (
            "Gebiet;Jahr;Geschlecht;Alter;Wert",
            ["männlich", "weiblich"],
            "{a} bis unter {c} Jahre",
            "{a} Jahre und mehr",
        ),
        ("Regio's;Perioden;Geslacht;Leeftijd;Aantal", ["Mannen", "Vrouwen"], "{a} tot {c} jaar", "{a} jaar of ouder"),
        ("Alue;Vuosi;Sukupuoli;Ikä;Arvo", ["Miehet", "Naiset"], "{a} - {b}", "{a} -"),
        ("Област;Година;Пол;Възраст;Брой", ["Мъже", "Жени"], "{a} - {b} години", "{a} и повече"),
        ("Δήμος;Έτος;Φύλο;Ηλικία;Τιμή", ["Άρρενες", "Θήλεις"], "{a}-{b} ετών", "{a} ετών και άνω"),
        ("Terület;Év;Nem;Korcsoport;Fő", ["Férfi", "Nő"], "{a}–{b} éves", "{a} éves és idősebb"),
        ("Sveitarfélag;Ár;Kyn;Aldur;Fjöldi", ["Karlar", "Konur"], "{a} til {b} ára", "{a} ára og eldri"),
        ("GEO;TIME;SEX;C_AGE;OBS", ["1", "2"], "AGE_{a}_TO_{b}", "AGE_{a}_PLUS"),
        ("v1;v2;v3;v4;v5", ["Hombres", "Mujeres"], "De {a} a {b} años", "{a} y más años"),
        ("area;year;sex;age;value", ["muži / Males", "ženy / Females"], "{a}-{c}", "{a}+"),
    ] {
        let rows = long(header, "{code};2020;{sex};{age};{n}", sexes, &ages(closed, open));
        // A second year shows which column of an untitled table has the years.
        let earlier = long("", "{code};2019;{sex};{age};{n}", sexes, &ages(closed, open));
        let sandbox = read(rows + &earlier, "");
        assert_eq!(sandbox.warnings("sex_codes").len(), usize::from(sexes[0] == "1"), "{header}");
    }
}

#[test]
fn an_area_may_be_code_and_name_in_one_cell() {
    for cell in
        ["{code} {name}", "{code}-{name}", "{name} ({code})", "..{name}", "K-{code} {name}", "{code} Other language"]
    {
        read(plain("region;year;sex;age;value", &format!("{cell};2020;{{sex}};{{age}};{{n}}")), "");
    }
    let crossed = project(plain("area;year;sex;age;value", "0302 {name};2020;{sex};{age};{n}"), "");
    assert!(crossed.run("tables").refused().contains("has the code of Beta (0302) but the name of Alfa (0301)"));
}

#[test]
fn the_end_of_a_year_is_the_start_of_the_next() {
    let with_title =
        |title: &str| format!("{title}\n\n{}", plain("area;year;sex;age;value", "{code};2019;{sex};{age};{n}"));
    for table in [
        with_title("Population at the end of the period"),
        with_title("Ludność, stan w dniu 31 XII"),
        with_title("Folkmängd den 31 december 2019\nExtracted 1.7.2023"),
        plain("area;year;sex;age;Stav 31.12.", "{code};2019;{sex};{age};{n}"),
        plain("area;Rok (k 31. 12.);sex;age;value", "{code};2019;{sex};{age};{n}"),
        plain("Tiedot;area;year;sex;age;value", "Väestö 31.12.;{code};2019;{sex};{age};{n}"),
        plain("Bevölkerung am 31.12.2019\narea;sex;age;Anzahl", "{code};{sex};{age};{n}"),
        plain("Stan na koniec okresu\narea;year;sex;age;value", "{code};2019Q4;{sex};{age};{n}"),
    ] {
        let sandbox = read(&table, "");
        assert_eq!(sandbox.json("out/run.json")["dates"][0]["days"], json!(["12-31"]), "{table}");
    }
    let summary = read(with_title("People"), "date = \"12-31\"").run("tables").stdout;
    assert!(summary.contains("p: 31 December, which is the next 1 January (from the key `date`)"), "{summary}");
}

#[test]
fn a_date_that_is_in_doubt_is_not_followed_in_silence() {
    let rows = plain("area;year;sex;age;value", "{code};2020;{sex};{age};{n}");
    // Whoever moved the year on has left the old title.
    assert!(read(format!("Stav k 31. 12. 2019\n{rows}"), "").warnings("doubtful_date").is_empty());
    assert_eq!(read(format!("{rows}Note: figures are for 31 December\n"), "").warnings("doubtful_date").len(), 1);
    let undated = plain("area;sex;age;Stav 31.12.", "{code};{sex};{age};{n}");
    assert_eq!(read(&undated, "fixed.year = 2020").warnings("doubtful_date").len(), 1);
    assert!(read(&undated, "fixed.year = 2019\ndate = \"12-31\"").warnings("doubtful_date").is_empty());
}

#[test]
fn a_mid_year_stock_is_not_called_1_january() {
    let sandbox = read(plain("area;year;sex;age;value", "{code};mid-2020;{sex};{age};{n}"), "");
    let run = sandbox.run("tables,report").succeeded();
    assert!(run.stdout.contains("Populations are those of 1 July in each year."));
    for output in [run.stdout, run.stderr, sandbox.read("out/run.json"), sandbox.read("out/report.html")] {
        assert!(!output.contains("1 January"));
    }
    // Beside the turn of the year, other days are left out.
    let both = plain("area;year;sex;age;value", "{code};2020Q1;{sex};{age};{n}") + "0301;2020Q3;;;7\n0302;2020Q3;;;7\n";
    assert_eq!(read(both, "").warnings("other_days").len(), 1);
}

#[test]
fn several_header_rows_and_joined_titles() {
    let figures = |area: usize| joined((0..2).flat_map(|sex| (0..GROUPS).map(move |group| people(area, sex, group))));
    let body: String =
        (0..2).map(|area| format!("{};{};{}\n", PLACES[area].0, PLACES[area].1, figures(area))).collect();
    let (groups, blanks) = (joined(usual_ages()), ";".repeat(GROUPS - 1));
    let bounds = joined(ages("{a}", "{a}"));
    let titled =
        |form: &str, sexes: [&str; 2]| {
            joined(sexes.iter().flat_map(|sex| {
                usual_ages().into_iter().map(move |age| form.replace("{sex}", sex).replace("{age}", &age))
            }))
        };
    for header in [
        format!("Table 3\n;;2020{blanks};{blanks}\n;;Men{blanks};Women{blanks}\nCode;Name;{groups};{groups}"),
        format!("Population 2020\nCode;Name;Males{blanks};Females{blanks}\n;;{bounds};{bounds}"),
        format!("Year:;;2020\n;;{}", titled("{sex} {age}", ["Menn", "Kvinner"])),
        format!("code;name;{}", titled("POP_2020_{sex}_{age}", ["M", "F"])),
        format!("kod;nazev;{}", titled("{sex}, {age} let, 31.12.2019", ["muži", "ženy"])),
    ] {
        read(format!("{header}\n{body}Source: made up\n"), "");
    }
}

#[test]
fn nested_and_blank_row_headings() {
    let labels = usual_ages();
    let nested = |indent: &str, has_sums: bool| {
        let mut table = String::from(";2020\n");
        let row = |depth: usize, label: &str, figure: Option<usize>| {
            format!("{}{label};{}\n", indent.repeat(depth), figure.map_or(String::new(), |it| it.to_string()))
        };
        for (area, (_, name)) in PLACES.iter().enumerate() {
            table += &row(0, name, has_sums.then(|| sum(&[area], &[0, 1], 0..GROUPS)));
            for (label, sexes) in [("Total", &[0, 1][..]), ("Men", &[0]), ("Women", &[1])] {
                table += &row(1, label, has_sums.then(|| sum(&[area], sexes, 0..GROUPS)));
                table += &if has_sums { String::new() } else { row(2, "Total", Some(sum(&[area], sexes, 0..GROUPS))) };
                table.extend((0..GROUPS).map(|group| row(2, &labels[group], Some(sum(&[area], sexes, group..=group)))));
            }
        }
        table
    };
    for (indent, has_sums) in [("  ", false), ("  ", true), ("", false), ("", true)] {
        read(nested(indent, has_sums), "");
    }

    let once = |(area, sex, group): (usize, usize, usize)| {
        let place = if (sex, group) == (0, 0) { PLACES[area].1 } else { "" };
        format!(
            "{place};{};{};{}\n",
            if group == 0 { ["män", "kvinnor"][sex] } else { "" },
            labels[group],
            people(area, sex, group)
        )
    };
    read(format!(";;;2020\n{}", cells().map(once).collect::<String>()), "");

    let block = |sex: usize| {
        let row =
            |area: usize| format!("{};{}\n", PLACES[area].0, joined((0..GROUPS).map(|group| people(area, sex, group))));
        format!("{}\nCode;{}\n{}{}", ["Men", "Women"][sex], joined(&labels), row(0), row(1))
    };
    read(format!("Population 2020\n{}{}", block(0), block(1)), "");
}

#[test]
fn a_further_variable_is_chosen_summed_or_refused() {
    let header = "area;year;sex;age;citizen;value";
    let part = |label: &str, figure: &str| plain("", &format!("{{code}};2020;{{sex}};{{age}};{label};{figure}"));
    let halves: String = cells()
        .map(|(area, sex, group)| {
            let start = format!("{};2020;{};{}", PLACES[area].0, ["m", "f"][sex], usual_ages()[group]);
            format!("{start};own;{}\n{start};foreign;100\n", people(area, sex, group) - 100)
        })
        .collect();
    let (parts, with_total) = (format!("{header}\n{halves}"), format!("{header}\n{halves}{}", part("Total", "{n}")));
    read(&parts, "sum = [\"citizen\"]");
    read(&with_total, "sum = [\"citizen\"]");
    assert_eq!(read(&with_total, "").warnings("chosen_rows").len(), 1);
    read(format!("{parts}{}", part("of which EU", "7")), "sum = \"citizen\"\nexclude.citizen = \"of which EU\"");
    assert!(project(&parts, "").run("tables").refused().contains("add them up with sum = [\"citizen\"]"));

    // Without one of its parts, a sum is missing and not smaller.
    let refusal = project(parts.replacen("foreign;100", "foreign;..", 1), "sum = \"citizen\"").run("tables").refused();
    assert!(refusal.contains("has no row for men aged 0-4"), "{refusal}");
    let mistyped = read(&parts, "sum = \"citizen\"\nexclude.citizen = \"foriegn\"").warnings("unused_key");
    assert!(mistyped[0].contains("exclude.citizen = \"foriegn\""));

    read(format!("{header}{}{}", part("Deaths", "3"), part("Population on 1 January", "{n}")), "");
}

#[test]
fn labels_translate_skip_and_add_up() {
    let rows = long("area;year;sex;age;value", "{name}x;Y20;{sex};{age};{n}", ["H", "M"], &usual_ages());
    let split = rows.replace(
        &format!("Betax;Y20;M;85+;{}", people(1, 1, 17)),
        &format!("Betax;Y20;M;85-89;{}\nBetax;Y20;M;90+;71", people(1, 1, 17) - 71),
    );
    let table = format!("{split}Abroad;Y20;H;0-4;5\nAlfax;Y20;H;99;{}\n", sum(&[0], &[0], 0..GROUPS));
    let keys = r#"labels.area = { Alfax = "0301", Betax = "Beta", Abroad = "skip" }
labels.year = { Y20 = 2020 }
labels.sex = { H = "m", M = "f" }
labels.age = { "85-89" = "85+", "90+" = "85+", 99 = "total" }"#;
    read(table, keys);
}

#[test]
fn px_and_json_stat() {
    let figures: Vec<usize> = cells().map(|(area, sex, group)| people(area, sex, group)).collect();
    let px = format!(
        "CHARSET=\"ANSI\";\nTITLE=\"People; by \"\n\"region\";\nSTUB=\"region\",\"kön\";\nHEADING=\"ålder\",\"tabellinnehåll\",\"år\";\n\
         VALUES(\"region\")=\"First, town\",\"Second\";\nVALUES[en](\"region\")=\"x\";\nCODES(\"region\")=\"0301\",\"0302\";\n\
         VALUES(\"kön\")=\"män\",\"kvinnor\";\nVALUES(\"ålder\")=\"{}\";\nVALUES(\"tabellinnehåll\")=\"Folkmängd\";\n\
         VALUES(\"år\")=\"2019\";\nTIMEVAL(\"år\")=TLIST(A1),\"2019\";\nREFPERIOD(\"Folkmängd\")=\"31 december\";\nDATA=\n{}\n;\n",
        usual_ages().join("\",\n\""),
        joined(&figures).replace(';', " ")
    );
    read(&px, "");
    assert!(
        project(px.replace("DATA=\n3000 ", "DATA=\n"), "")
            .run("tables")
            .refused()
            .contains("DATA has 71 figures, but the VALUES call for 72")
    );

    let dimension = json!({
        "Region": { "label": "region", "category": { "index": { "0302": 1, "0301": 0 }, "label": { "0301": "First", "0302": "Second" } } },
        "Kjonn": { "label": "kjønn", "category": { "index": ["1", "2"], "label": { "1": "Menn", "2": "Kvinner" } } },
        "Alder": { "category": { "index": usual_ages() } },
        "Tid": { "label": "år", "category": { "label": { "2020": "2020" } } },
    });
    let ids = json!(["Region", "Kjonn", "Alder", "Tid"]);
    read(json!({ "version": "2.0", "id": ids, "dimension": dimension, "value": figures }).to_string(), "");
    let mut bundled = dimension;
    bundled["id"] = ids;
    let sparse: serde_json::Map<_, _> =
        figures.iter().enumerate().map(|(at, it)| (at.to_string(), json!(it))).collect();
    read(json!({ "dataset": { "dimension": bundled, "value": sparse } }).to_string(), "");

    let coded = |codes: Vec<String>| json!({ "category": { "index": codes } });
    let dimension = json!({
        "unit": coded(vec!["NR".into()]), "geo": coded(vec!["0301".into(), "0302".into()]), "sex": coded(vec!["M".into(), "F".into()]),
        "age": coded(ages("Y{a}-{b}", "Y_GE{a}")), "time": coded(vec!["2020".into()]),
    });
    let ids = ["unit", "geo", "sex", "age", "time"];
    read(json!({ "source": "ESTAT", "id": ids, "dimension": dimension, "value": figures }).to_string(), "");
}

#[test]
fn a_sheet_for_each_sex() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, sexes) in [("T1 Persons", &[0, 1][..]), ("T1 Males", &[0]), ("T1 Females", &[1])] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 0, "Population, 1 January 2020").unwrap().write_row(2, 1, usual_ages()).unwrap();
        for (row, area) in [(3, 0), (4, 1)] {
            let figures = (0..GROUPS).map(|group| sum(&[area], sexes, group..=group) as u32);
            sheet.write(row, 0, PLACES[area].1).unwrap().write_row(row, 1, figures).unwrap();
        }
    }
    read(workbook.save_to_buffer().unwrap(), "");
}

#[test]
fn what_is_not_read_is_said() {
    let sandbox = read(
        plain("area;name;year;sex;age;value;foreigners", "{code};{name};2020;{sex};{age};{n};1{n}")
            + "Total;;2020;;;9\n",
        "",
    );
    let columns = sandbox.warnings("unused_columns");
    assert!(columns[0].contains("\"foreigners\"") && columns[1].contains("\"name\""), "{columns:?}");
    assert!(sandbox.warnings("passed_over")[0].ends_with("line 74"));

    let refusal = project("area;year;Sňatky;Rozvody\n0301;2020;5;7\n0302;2020;6;9\n", "").run("tables").refused();
    assert!(
        refusal.contains(
            "the titles are \"area\", \"year\", \"Sňatky\", \"Rozvody\". Name it, as in columns = { value = "
        ),
        "{refusal}"
    );
    let births = project("Live births by region\nregion;2020\n0301;5\n0302;6\n", "").projected();
    assert_eq!(births.warnings("other_subject").len(), 1);
}

#[test]
fn months_and_quarters_of_events_make_whole_years() {
    let sandbox = read(plain("area;year;sex;age;value", "{code};2020;{sex};{age};{n}"), "");
    let months: String = (1..=12).map(|month| format!("0301;2019M{month:02};{}\n", 100 + month)).collect();
    let quarters: String = (1..=4).map(|quarter| format!("0302;2019-Q{quarter};500\n")).collect();
    sandbox.write("b.csv", format!("area;time;value\n{months}{quarters}0301;2018M12;90\n"));
    sandbox
        .edit("project.toml", "[data]\n", "[data]\nbirths = \"b.csv\"\nwindow = [2018, 2019]\n")
        .run("tables")
        .succeeded();
    assert_near(sandbox.indicator("0301", 2020, "births_per_year"), 1278.0, 0.5);
    assert_near(sandbox.indicator("0302", 2020, "births_per_year"), 2000.0, 0.5);
    assert!(sandbox.warnings("incomplete_years")[0].contains("2018"));
}

#[test]
fn a_jump_between_31_december_and_1_january_is_no_migration() {
    // Nobody moves, but a village of 5,000 joins Alfa at the end of 2017.
    let row = |year: i32, code: &str, start: i32, end: i32| format!("{year};{code};{start};100;100;{end}\n");
    let stock = |year: i32| if year > 2017 { 15_000 } else { 10_000 };
    let rows: String =
        (2015..2020).map(|year| row(year, "0301", stock(year), stock(year)) + &row(year, "0302", 9000, 9000)).collect();
    let sandbox = project(format!("Rok;Kód;Stav 1.1.;Narození;Zemřelí;Stav 31.12.\n{rows}"), "");
    sandbox.edit("project.toml", "[data]\n", "[data]\nbirths = \"p\"\ndeaths = \"p\"\n").run("tables").succeeded();
    assert_near(sandbox.indicator("0301", 2020, "population"), 15_000.0, 1e-3);
    assert_near(sandbox.indicator("0301", 2020, "net_migration_per_year"), 0.0, 1.0);
    assert!(sandbox.warnings("breaks_in_file")[0].ends_with("2018"));
}

#[test]
fn a_last_single_age_is_open_where_the_figures_show_it() {
    let table = |last: u32, total: &str| {
        let row = |code: &str| format!("{code};2020;{total}{};{last}\n", joined([100; 90]));
        format!(
            "area;year;{}{}\n{}{}",
            if total.is_empty() { "" } else { "Total;" },
            joined(0..=90),
            row("0301"),
            row("0302")
        )
    };
    for (table, keys, people) in
        [(table(400, ""), "", 9400.0), (table(90, "9090;"), "", 9090.0), (table(90, ""), "open_age = 90", 9090.0)]
    {
        assert_near(project(table, keys).projected().indicator("0301", 2020, "population"), people, 1e-3);
    }
    assert!(project(table(90, ""), "").run("tables").refused().contains("open_age = 90"));
}

#[test]
fn an_open_age_takes_in_older_rows_where_a_file_has_them() {
    let table = |oldest: [&str; 2]| {
        let titles = joined((0..95).step_by(5).map(|age| format!("{age}-{}", age + 4)));
        let row = |code: &str, oldest: &str| format!("{code};2020;{};{oldest}\n", joined([100; 18]));
        format!("area;year;{titles};95+\n{}{}", row("0301", oldest[0]), row("0302", oldest[1]))
    };
    let projected = project(table(["40;7", "47;"]), "open_age = 90").projected();
    for area in ["0301", "0302"] {
        assert_near(projected.indicator(area, 2020, "population"), 1847.0, 1e-3);
    }
    assert!(project(table(["40;7", ";7"]), "open_age = 90").run("tables").refused().contains("first age of a group"));
}
