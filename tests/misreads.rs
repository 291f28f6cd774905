//! Files that a careless reading would turn into wrong figures. Each gives the right one, a warning, or a refusal.

use crate::support::{AREAS, Sandbox, assert_near, by_age};

/// `keys` are those of the table, after its path.
fn with(table: &str, text: &str, keys: &str) -> Sandbox {
    let population = if table == "population" { "" } else { "population = \"people.csv\"\n" };
    let sandbox = Sandbox::empty();
    sandbox
        .write("areas.csv", AREAS)
        .write("people.csv", "area,year,value\nA,2020,50000\nB,2020,50000\n")
        .write("file.txt", text)
        .write(
            "project.toml",
            format!("[data]\nareas = \"areas.csv\"\n{population}{table} = {{ path = \"file.txt\"{keys} }}\n"),
        );
    sandbox
}

fn people(text: &str, keys: &str) -> f64 {
    with("population", text, keys).projected().indicator("A", 2020, "population")
}

fn migrants(text: &str, keys: &str) -> f64 {
    with("migration", text, keys).projected().indicator("A", 2020, "net_migration_per_year")
}

/// The rows, with `{}` for the area, for both districts.
fn both(header: &str, rows: &str) -> String {
    format!("{header}\n{}\n{}\n", rows.replace("{}", "A"), rows.replace("{}", "B"))
}

/// The keys that a refusal's help gives after "write".
fn advised(refusal: &str) -> String {
    let keys = refusal.split_once("write ").expect(refusal).1;
    format!(", {}", keys[..keys.find("} }").expect(keys) + 3].replace(" and ", ", "))
}

#[test]
fn m_beside_another_letter_is_not_taken_for_men() {
    for header in ["Município;Ano;HM;H;M", "Savivaldybė;Metai;Iš viso;V;M", "Gemeente;Jaar;Totaal;M;V"] {
        let text = both(header, "{};2020;5000;3000;2000");
        let keys = advised(&with("population", &text, "").run("tables").refused());
        let population = with("population", &text, &keys).projected().table("population");
        assert_near(population.with("area", "A").with("year", 2020).with("sex", "m").sum("population"), 3000.0, 0.01);
    }
}

#[test]
fn thousands_are_multiplied_out_wherever_the_file_says_so() {
    let px = "TITLE=\"Population\";\nUNITS=\"Thousand\";\nSTUB=\"region\";\nHEADING=\"year\";\n\
        VALUES(\"region\")=\"Alfa\",\"Beta\";\nVALUES(\"year\")=\"2020\";\nDATA=\n125.5 125.5;";
    let json = r#"{"id": ["region", "what", "year"], "value": [125.5, 125.5], "dimension": {
        "region": {"category": {"index": ["A", "B"]}}, "year": {"category": {"index": ["2020"]}},
        "what": {"category": {"index": ["P"], "unit": {"P": {"label": "Thousand"}}}}}}"#;
    for text in [
        both("Region,Year,UNIT,VALUE", "{},2020,Thousand,125.5"),
        both("area;year;Population (in thousands)", "{};2020;125,5"),
        both("Bevölkerung in 1 000\narea;year;value", "{};2020;125,5"),
        px.into(),
        json.into(),
    ] {
        let sandbox = with("population", &text, "").projected();
        assert_near(sandbox.indicator("A", 2020, "population"), 125_500.0, 0.01);
        assert_eq!(sandbox.warnings("read_as").len(), 1, "{text}");
        assert_near(people(&text, ", unit = 1"), 125.5, 0.01);
    }
    let unsaid = both("area;year;value", "{};2020;125,5");
    assert_eq!(with("population", &unsaid, "").projected().warnings("fractions").len(), 1);
    assert_near(people(&unsaid, ", unit = 1000"), 125_500.0, 0.01);
}

#[test]
fn a_village_named_like_a_unit_is_no_unit() {
    let text = "code;name;year;value\nA;Tis;2020;375\nB;Lhota;2020;420\n";
    assert_near(people(text, ""), 375.0, 0.01);
}

#[test]
fn a_namesake_with_another_code_is_another_area() {
    let sandbox = with("population", "region;2020\n3001 Halden;31373\n1514 Sande;2461\n", "");
    sandbox.write("areas.csv", "code,name,parent,level\nT,Total,,all\n3001,Halden,T,town\n0713,Sande,T,town\n");
    assert!(sandbox.run("tables").refused().contains("1514 Sande"));
}

#[test]
fn no_flow_is_lost_doubled_or_turned_round() {
    let four =
        both("area;year;Internal in-migration;Internal out-migration;Immigration;Emigration", "{};2019;300;350;200;50");
    let keys = advised(&with("migration", &four, "").run("tables").refused());
    assert_near(migrants(&four, &keys), 100.0, 0.01);

    assert_near(migrants(&both("Emigration by region\narea;year;value", "{};2019;400"), ""), -400.0, 0.01);

    let nets = both("area;year;flow;value", "{};2019;inside;-50\n{};2019;abroad;150\n{};2019;net;100");
    assert_near(migrants(&nets, ", labels.flow = { inside = \"net\", abroad = \"net\" }"), 100.0, 0.01);

    let kinds = both("area;year;kind;value", "{};2019;Moves in from towns;500\n{};2019;Moves out to towns;400");
    let keys = advised(&with("migration", &kinds, ", sum = \"kind\"").run("tables").refused());
    assert_near(migrants(&kinds, &keys), 100.0, 0.01);
}

#[test]
fn a_sum_counts_everybody_once() {
    let table = |rows: &[&str]| {
        both(
            "area;year;kind;state;value",
            &rows.iter().map(|row| format!("{{}};2020;{row}")).collect::<Vec<_>>().join("\n"),
        )
    };
    let sum = ", sum = [\"kind\", \"state\"]";
    for rows in [
        &["ours;x;4000", "theirs;x;1000", "All citizenships;x;5000"][..],
        &["ours;x;4000", "theirs;x;1000", "darunter EU;x;400"],
        &["ours;total;4000", "ours;x;3000", "ours;y;1000", "theirs;x;600", "theirs;y;400"],
        &["ours;total;4000", "theirs;total;1000", "total;x;3600", "total;y;1400", "ours;x;3000"],
    ] {
        assert_near(people(&table(rows), sum), 5000.0, 0.01);
    }
    let cut = table(&["homes;x;4000", "halls;x;600", "prisons;x;400", "Total;x;5000"]);
    assert_near(people(&cut, &format!("{sum}, exclude.kind = \"prisons\"")), 4600.0, 0.01);
    let unnamed = table(&["ours;x;4000", "theirs;x;1000", "residents;x;5000"]);
    assert!(with("population", &unnamed, sum).projected().warnings("suspect_sum")[0].contains("residents"));

    let months = |year: i32, months: i32| (1..=months).map(move |month| format!("{{}};{year};{month};30"));
    let births =
        both("area;year;month;value", &months(2018, 12).chain(months(2019, 11)).collect::<Vec<_>>().join("\n"));
    let sandbox = with("births", &births, ", sum = \"month\"").projected();
    assert!(sandbox.warnings("incomplete_years")[0].contains("2019"));
    assert_near(sandbox.indicator("A", 2020, "births_per_year"), 360.0, 0.5);
}

#[test]
fn known_ages_are_kept() {
    let students = |age: u32| if age == 20 { 3000.0 } else { 500.0 };
    let aged_20 = |sandbox: &Sandbox, area: &str| {
        sandbox.table("population").with("area", area).with("year", 2020).with("age", 20).sum("population")
    };
    let together = by_age("{}", 2020, 85, |sex, age| 2.0 * students(age) * f64::from(sex == "m"));
    let together: String =
        together.lines().filter(|row| row.contains(",m,")).map(|row| row.replace(",m,", ",,") + "\n").collect();
    let broad = ["m", "f"]
        .map(|sex| format!("{{}},2020,{sex},0-14,1500\n{{}},2020,{sex},15-64,7500\n{{}},2020,{sex},65+,2500\n"));
    let sandbox = with("population", &both("area,year,sex,age,value", &(together + &broad.concat())), "").projected();
    assert_near(aged_20(&sandbox, "A"), 6000.0, 0.01);

    // Beta has only a total, and so is the whole less Alfa.
    let rows = by_age("T", 2020, 85, |_, age| 400.0 + students(age)) + &by_age("A", 2020, 85, |_, age| students(age));
    let sandbox = Sandbox::project(AREAS, &[("population", &(rows + "B,2020,,,14400\n"))], "").projected();
    assert_near(aged_20(&sandbox, "B"), 800.0, 0.01);
}

#[test]
fn a_stated_day_is_read_or_doubted() {
    let titled = |title: &str| with("population", &both(&format!("{title}\narea;year;value"), "{};2020;5000"), "");
    for (title, day) in [
        ("Folkmängden den 1 november", "1 November"),
        ("Bevölkerung am 30.09.", "30 September"),
        ("Population. Last updated 31.12.2020", "1 January"),
    ] {
        let summary = titled(title).run("tables").succeeded().stdout;
        assert!(summary.contains(&format!("file.txt: {day}")) && summary.contains("from 2020"), "{summary}");
    }
    let months = with("population", &both("area;year;month;value", "{};2020;December;5000"), "").projected();
    assert_eq!(months.warnings("doubtful_date").len(), 1);
}

#[test]
fn init_counts_no_area_twice_in_silence() {
    let init = |files: &[(&str, &str)]| {
        let sandbox = Sandbox::empty();
        files.iter().for_each(|(name, text)| _ = sandbox.write(name, text));
        let names = files.iter().map(|file| file.0);
        sandbox.kohorta(&["init", "p", "--data"].into_iter().chain(names).collect::<Vec<_>>()).succeeded();
        sandbox.run_project("p", "tables").succeeded();
        (sandbox.read("p/project.toml").contains("CHECK"), sandbox.indicator("ALL", 2020, "population"))
    };
    for text in [
        "region;2020\nRiket;10327589\n0114 Väsby;46786\n0115 Vallentuna;34090\n",
        "AGS;Name;2020\n03241;Region;900\n03241001;Stadt;500\n03251;Diepholz;800\n03252;Hameln;700\n",
        "code;name;2020\n1100;X;6000\n1101;Aa;2500\n1102;Bb;3200\n2100;Y;5000\n3100;Z;4000\n",
    ] {
        assert!(init(&[("population.csv", text)]).0, "{text}");
    }
    let parts = "Gebiet;2020\nKreis Aa;4100\ndarunter Stadt Aa;2500\nKreis Bb;2700\nKreis Cc;3200\n";
    let chance = "Area;2019;2020\nAa;2990;3000\nBb;1010;1000\nCc;2050;2000\nDd;5900;6000\n";
    let projection = ("population_projection.csv", "Gebiet;2030\nKreis Aa;1\nKreis Bb;2\nKreis Cc;4\n");
    assert_near(init(&[("population.csv", parts), projection]).1, 10_000.0, 0.01);
    assert_near(init(&[("population.csv", chance)]).1, 12_000.0, 0.01);
}
