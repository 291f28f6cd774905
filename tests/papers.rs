//! Zones of suburbanisation, and marriage.

use crate::support::{Sandbox, Table, assert_near, shared, squares};

/// Code, people, completions in 2009–2016, and in-migrants from the cores K1 to K4 and from the village R.
const PLACES: [(&str, u32, u32, [u32; 5], &str); 18] = [
    ("K1", 10_000, 0, [0; 5], "core"),
    ("K2", 20_000, 900, [50, 0, 0, 0, 7], "core"),
    ("K3", 20_000, 0, [0; 5], "core"),
    ("K4", 20_000, 0, [0; 5], "core"),
    ("R", 9999, 0, [0; 5], "rural"),
    ("Kuřim", 11_000, 500, [90, 0, 0, 0, 10], "zone_2"),
    ("on_all_of_zone_1", 425, 34, [30, 0, 0, 0, 70], "zone_1"),
    ("too_slow_for_1", 426, 34, [30, 0, 0, 0, 70], "zone_2"),
    ("too_few_for_1", 100, 33, [30, 0, 0, 0, 70], "zone_2"),
    ("on_all_of_zone_2", 500, 20, [30, 0, 0, 0, 70], "zone_2"),
    ("too_slow_for_2", 501, 20, [30, 0, 0, 0, 70], "zone_3"),
    ("too_few_for_2", 100, 19, [30, 0, 0, 0, 70], "zone_3"),
    ("on_zone_3", 5000, 14, [30, 0, 0, 0, 70], "zone_3"),
    ("too_few_for_3", 100, 13, [30, 0, 0, 0, 70], "rural"),
    ("too_few_from_one", 100, 50, [29, 10, 0, 0, 61], "rural"),
    ("three_cores", 100, 50, [14, 13, 13, 0, 60], "zone_1"),
    ("four_cores", 100, 50, [13, 13, 13, 13, 48], "rural"),
    ("former", 100, 0, [0; 5], "zone_4"),
];

fn hinterland() -> Sandbox {
    let mut areas = "code,name,parent,level\nT,T,,country\n".to_owned();
    let mut population = String::new();
    let mut completions = "former,1997-2008,,,20\n".to_owned();
    let mut moves = "origin,destination,year,value\nK1,former,1997-2008,5\n".to_owned();
    for (code, people, built, arrivals, _) in PLACES {
        areas += &format!("{code},{code},T,town\n");
        population += &format!("{code},2020,,,{people}\n");
        completions += &format!("{code},2009-2016,,,{built}\n");
        moves.extend(
            PLACES
                .iter()
                .zip(arrivals)
                .filter(|(_, count)| *count > 0)
                .map(|(from, count)| format!("{},{code},2009-2016,{count}\n", from.0)),
        );
    }
    let sandbox = Sandbox::project(
        &areas,
        &[("population", &population), ("completions", &completions)],
        "[boundaries]\npath = \"shapes.geojson\"\n",
    );
    sandbox
        .write("moves.csv", moves)
        .write("shapes.geojson", squares(&PLACES.map(|it| serde_json::json!({ "code": it.0 }))));
    sandbox
}

fn zones(sandbox: &Sandbox, more: &[&str]) -> Table {
    sandbox
        .kohorta(&[&["zones", "project.toml", "--moves", "moves.csv", "--years", "1997-2008,2009-2016"], more].concat())
        .succeeded();
    sandbox.table("zones/zones")
}

#[test]
fn each_threshold_of_the_paper_parts_two_zones() {
    let sandbox = hinterland();
    let found = zones(&sandbox, &[]);
    for (code, .., zone) in PLACES {
        assert_eq!(found.with("area", code).rows[0].text("group"), zone, "{code}");
    }
    assert_eq!(
        sandbox.table("zones/structure").with("zone", "suburbs").rows[0].key(&["1997-2008", "2009-2016"]),
        "1|9"
    );
    let first = &sandbox.table("zones/characteristics").with("period", "2009-2016").with("zone", "zone_1").rows[0];
    assert_near(first.number("in_migrants_a_year_per_1000"), 1000.0 * 200.0 / 8.0 / 525.0, 1e-3);
    let streams = sandbox.table("zones/streams").with("period", "2009-2016");
    assert_eq!(
        (streams.rows.len(), streams.with("process", "suburbanisation").sum("moves")),
        (9, 90.0 + 7.0 * 30.0 + 40.0)
    );
    assert!(sandbox.read("out/zones/zones.svg").contains("formerly a suburb"));
    sandbox.append("project.toml", "[groupings.zone]\ntable = \"out/zones/zones.csv\"\n").run("tables").succeeded();
    assert_near(sandbox.indicator("zone_1", 2020, "population"), 525.0, 1e-3);
}

#[test]
fn thresholds_and_exceptions_are_settings() {
    let sandbox = hinterland();
    let cases: [(&[&str], &str, &str); 6] = [
        (&["--not-cores"], "Kuřim", "core"),
        (&["--not-cores", "K2"], "K2", "zone_2"),
        (&["--core", "9999"], "R", "core"),
        (&["--from-cores", "30,39"], "four_cores", "zone_1"),
        (&["--intensity", "9,5"], "too_slow_for_1", "zone_1"),
        (&["--completions", "34,20,13"], "too_few_for_3", "zone_3"),
    ];
    for (more, area, zone) in cases {
        assert_eq!(zones(&sandbox, more).with("area", area).rows[0].text("group"), zone, "{more:?}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn finlands_nine_streams_hold_all_its_moves() {
    let [areas, population, flows] =
        ["areas.csv", "population.csv", "flows.csv.gz"].map(|name| shared(&format!("panels/fi-kunnat/{name}")));
    let sandbox = Sandbox::empty();
    sandbox.write("project.toml", format!("[data]\nareas = {areas:?}\npopulation = {population:?}\n"));
    sandbox.kohorta(&["zones", "project.toml", "--moves", flows.to_str().unwrap(), "--years", "2009-2016"]).succeeded();
    sandbox.write("flows.csv", sandbox.tool("gzip", &["-dc", flows.to_str().unwrap()]));
    let moves = Table::read(&sandbox.path("flows.csv"))
        .filter(|row| (2009.0..=2016.0).contains(&row.number("year")) && row.text("origin") != row.text("destination"));
    assert_near(sandbox.table("zones/streams").sum("moves"), moves.sum("value"), 1e-3);
    assert_eq!(sandbox.table("zones/zones").with("name", "Helsinki").rows[0].text("group"), "core");
}

fn rows(header: &str, rows: impl Iterator<Item = String>) -> String {
    format!("{header}\n{}", rows.map(|row| row + "\n").collect::<String>())
}

fn total(sandbox: &Sandbox, measure: &str) -> [f64; 2] {
    ["total_rate", "mean"].map(|key| sandbox.table("marriage/totals").with("measure", measure).sum(key))
}

#[test]
fn a_constant_rate_of_first_marriage_gives_the_exponential_table() {
    for width in [1, 5] {
        let sandbox = Sandbox::empty();
        let by_age =
            |header, cells: &str| rows(header, (20..60).step_by(width).map(|age| format!("2019,f,{age},{cells}")));
        sandbox.write("m.csv", by_age("year,sex,age,status,value", "single,50") + "2019,f,30,divorced,999\n");
        sandbox
            .write("s.csv", by_age("year,sex,age,value", "1000"))
            .write("p.csv", by_age("year,sex,age,value", "2000"));
        sandbox
            .kohorta(&["marriage", "--marriages", "m.csv", "--singles", "s.csv", "--population", "p.csv"])
            .succeeded();
        let single = (-0.05f64 * 30.0).exp();
        let [rate, mean] = total(&sandbox, "first_marriage_table");
        assert_near(rate, 100.0 * (1.0 - single), 1e-3);
        assert_near(mean, 20.0 + 1.0 / 0.05 - 30.0 * single / (1.0 - single), 1e-3);
        assert_eq!(total(&sandbox, "first_marriage_reduced"), [75.0, 35.0]);
    }
}

#[test]
fn divorces_and_remarriages_are_set_against_their_own_cohorts() {
    let sandbox = Sandbox::empty();
    let weddings = |year: i32| 1000 + 200 * (year - 2000);
    sandbox.write("m.csv", rows("year,value", (2000..=2019).map(|year| format!("{year},{}", weddings(year)))));
    // 4% at each of ten durations, of the mean of the two cohorts that reach it.
    let by_duration = (0..10)
        .map(|duration| format!("2019,{duration},{}", (weddings(2019 - duration) + weddings(2018 - duration)) / 50));
    sandbox.write(
        "d.csv",
        rows("year,duration,value", by_duration.chain((2000..2019).map(|year| format!("{year},,500")))),
    );
    sandbox.write("r.csv", "year,sex,duration,value\n2018,m,0-4,150\n2018,m,5-9,50\n");
    let days = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    sandbox.write(
        "months.csv",
        rows(
            "year,month,value",
            (1..).zip(days).map(|(month, days)| format!("2020,{month},{}", days * if month == 6 { 4 } else { 1 })),
        ),
    );
    sandbox
        .kohorta(&[
            "marriage",
            "--marriages",
            "m.csv",
            "--divorces",
            "d.csv",
            "--remarriages",
            "r.csv",
            "--months",
            "months.csv",
        ])
        .succeeded();
    assert_eq!(total(&sandbox, "divorces"), [40.0, 5.0]);
    assert_eq!(total(&sandbox, "remarriages"), [40.0, 3.75]);
    assert_near(sandbox.table("marriage/months").with("month", 2).sum("index"), 366.0 / 456.0, 1e-4);
    sandbox.edit("months.csv", "2020,12,31\n", "");
    assert!(sandbox.kohorta(&["marriage", "--months", "months.csv"]).refused().contains("each `month`"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn new_zealands_brides_marry_later_and_later() {
    let sandbox = Sandbox::empty();
    let [marriages, divorces] = ["marriages", "divorces"].map(|name| shared(&format!("panels/nz-marriage/{name}.csv")));
    sandbox
        .kohorta(&["marriage", "--marriages", marriages.to_str().unwrap(), "--divorces", divorces.to_str().unwrap()])
        .succeeded();
    let brides = sandbox.table("marriage/totals").with("measure", "first_marriages").with("sex", "f");
    let given = Table::read(&marriages)
        .filter(|row| row.key(&["year", "sex"]) == "2019|f" && row.text("status").starts_with("Never"));
    assert_eq!(brides.with("year", 2019).sum("events"), given.sum("value"));
    assert!(brides.with("year", 2019).sum("mean") > brides.with("year", 1998).sum("mean") + 2.0);
}
