//! Every key of the schema changes what a run writes, or is refused, or is said to have no effect.
//!
//! The keys come from the schema, so a new one fails here until it has a value to be tried with.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{HEADER, Sandbox, by_age, country, squares};

fn schema() -> Value {
    serde_json::from_str(include_str!("../docs/project.schema.json")).unwrap()
}

/// The country with a short history of populations, so that no run spends its time on intervals, and with tables to name.
fn project() -> Sandbox {
    let sandbox = country("");
    for name in ["population.csv", "deaths.csv", "births.csv"] {
        let text = sandbox.read(name);
        let later = text.lines().filter(|line| line.split(',').nth(1).unwrap() >= "2007");
        sandbox.write(name, later.map(|line| format!("{line}\n")).collect::<String>());
    }
    let population = sandbox.read("population.csv");
    let recent = population.lines().filter(|line| ["area,", ",2015,", ",2020,"].iter().any(|year| line.contains(year)));
    sandbox.write("recent.csv", recent.map(|line| format!("{line}\n")).collect::<String>());
    let rates = |area: &str, level: f64| -> String {
        (15..50).step_by(5).map(|age| format!("{area},2019,,{age}-{},{}\n", age + 4, level * f64::from(age))).collect()
    };
    let dying = |area, level: f64| by_age(area, 2019, 100, |_, age| level * (f64::from(age) / 12.0).exp());
    let of_country = |name: &str| {
        sandbox.read(name).lines().filter(|line| !line.starts_with(['B', 'C', 'D', 'X'])).collect::<Vec<_>>().join("\n")
    };
    let orders = sandbox.read("births.csv").lines().skip(1).map(|line| format!("1,{line}5\n")).collect::<String>();
    sandbox.write("d.csv", of_country("deaths.csv")).write("e.csv", of_country("population.csv"));
    sandbox.write("orders.csv", format!("order,{HEADER}{orders}"));
    sandbox
        .write("moves.csv", "origin,destination,year,value\nA,B,2019,500\n")
        .write("r.csv", "age,value\n6-14,1\n")
        .write("r2.csv", "age,value\n6-9,1\n");
    sandbox.write("changes.csv", "old,new,share,year\nA,A,0.75,2017\nA,B,0.25,2017\nB,B,1,2017\n");
    let codes = ["A", "B", "C", "D"].into_iter().zip(["B", "A", "D", "C"]).zip(["Alfa", "Beta", "C", "D"]);
    let features: Vec<Value> = codes
        .map(|((code, other), mixed)| serde_json::json!({ "code": code, "other": other, "mixed": mixed }))
        .collect();
    sandbox.write("shapes.geojson", squares(&features)).write("fewer.geojson", squares(&features[..3]));
    sandbox.write("wards.csv", "area,group\nA,x\n").write("wards2.csv", "area,group\nB,x\n");
    sandbox.write("few.csv", "area,year,group,value\nT,2020,b,9000\n");
    let tables = [
        ("f.csv", rates("T", 0.001) + &rates("N", 0.0012)),
        ("f2.csv", rates("T", 0.002) + &rates("B", 0.002)),
        ("q.csv", dying("T", 1e-4) + &dying("N", 1.5e-4)),
        ("q2.csv", dying("T", 2e-4) + &dying("B", 2e-4)),
        ("m.csv", "T,2019,,,900\n".into()),
        ("m2.csv", "T,2019,,,-900\nB,2019,,,70\n".into()),
        ("e0.csv", "T,2019,,,70\n".into()),
        ("stock.csv", "B,2020,,,8000\n".into()),
        ("old_stock.csv", "B,2019,,,7000\n".into()),
        ("plan.csv", "B,2030,,,9000\n".into()),
        ("plan2.csv", "B,2030,,,9500\n".into()),
        ("halls.csv", "B,2020,,20-24,500\n".into()),
        ("c.csv", "T,2025,,,500000\n".into()),
    ];
    tables.iter().fold(sandbox, |sandbox, (name, rows)| sandbox.with_table(name, rows))
}

const DATA: &str = "data.areas = \"areas.csv\"\ndata.population = \"recent.csv\"\n";
const STOCKS: &str = "data.dwellings = \"stock.csv\"\ndata.households = \"stock.csv\"\ndata.jobs = \"stock.csv\"\n";
const WITH_HISTORY: &str =
    "data.deaths = \"deaths.csv\"\ndata.births = \"births.csv\"\ndata.exposure = \"population.csv\"\n";

/// Later lines replace earlier ones with the same key. None if the project is refused.
fn outcome(sandbox: &Sandbox, lines: &str, only: &str) -> Option<String> {
    let lines = format!("end_year = 2030\n{DATA}{lines}");
    let mut keys = BTreeSet::new();
    let lines: Vec<&str> = lines.lines().rev().filter(|line| keys.insert(line.split(" = ").next())).collect();
    sandbox.write("project.toml", lines.into_iter().rev().collect::<Vec<_>>().join("\n"));
    let run = sandbox.run(only);
    if run.status == Some(1) {
        assert!(!run.stderr.contains("unknown key") && !run.stderr.contains("valid TOML"), "{}", run.stderr);
        return None;
    }
    run.succeeded();
    // Not the record itself, which only repeats the settings.
    let record = sandbox.json("out/run.json");
    let files = record["outputs"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
    let contents = files.map(|name| {
        String::from_utf8_lossy(&std::fs::read(sandbox.path(&format!("out/{name}"))).unwrap()).into_owned()
    });
    Some(contents.chain(sandbox.warnings("unused_key")).collect())
}

/// The value of a key that a model needs, and another one.
fn values(component: &str, model: &str, key: &str) -> [&'static str; 2] {
    match (component, model, key) {
        (_, "decline", "male" | "female") => ["", "0.8"],
        (_, _, "male" | "female") => ["80", "85"],
        ("mortality", _, "table") => ["\"q.csv\"", "\"q2.csv\""],
        ("fertility", _, "table" | "schedule") => ["\"f.csv\"", "\"f2.csv\""],
        (_, "housing" | "jobs", "table") => ["\"plan.csv\"", "\"plan2.csv\""],
        (_, _, "weight" | "vacancy" | "commuting") => ["", "0.5"],
        (_, _, "unemployment") => ["", "{ 2020 = 0.1, 2030 = 0.2 }"],
        (_, _, "trend") => ["", "\"none\""],
        (_, _, "counts") => ["", "\"completions\""],
        (_, _, "profile") => ["", "\"students\""],
        ("migration", _, "table") => ["\"m.csv\"", "\"m2.csv\""],
        (_, "potential", "populations") => ["[\"C\"]", "[\"B\"]"],
        (_, "linear", "target_year") => ["2028", "2025"],
        (_, _, "tfr") => ["1.5", "2"],
        (_, _, "populations") => ["", "{ deaths = \"d.csv\", exposure = \"e.csv\" }"],
        (_, _, "smooth" | "hold_parent") => ["", "true"],
        (_, _, "rotate") => ["", "false"],
        (_, _, "on" | "reference") => ["", "\"N\""],
        (_, _, "difference_half_life" | "half_life" | "fewest_years") => ["", "3"],
        (_, _, "lambda" | "long_run_share" | "pace" | "target_tfr") => ["", "0.5"],
        (_, _, "refit") => ["", "\"none\""],
        (_, _, "jump_off") => ["", "\"observed\""],
        (_, _, "excess") => ["", "\"converging\""],
        (_, _, "first_year" | "last_year") => ["", "2010"],
        (_, _, "ends" | "ends_for_infants" | "target_year") => ["", "2025"],
        (_, _, "mean_age") => ["", "33"],
        (_, _, "births_by_order") => ["", "\"orders.csv\""],
        (_, _, "matrix") => ["", "\"moves.csv\""],
        _ => panic!("`{key}` of the {component} model {model} needs a value to be tried with"),
    }
}

fn try_models(component: &str) {
    let sandbox = project();
    let mut idle = Vec::new();
    for model in schema()["$defs"][component]["oneOf"].as_array().unwrap() {
        let name = model["properties"]["model"]["const"].as_str().unwrap();
        let keys: Vec<&String> =
            model["properties"].as_object().unwrap().keys().filter(|key| *key != "model").collect();
        let line = |key: &str, value: &str| format!("scenarios.s.{component}.{key} = {value}\n");
        let mut needed = format!("{WITH_HISTORY}{}", line("model", &format!("{name:?}")));
        needed.extend(["housing", "jobs"].contains(&name).then_some(STOCKS));
        for (key, [value, _]) in keys.iter().map(|key| (key, values(component, name, key))) {
            needed.extend((!value.is_empty()).then(|| line(key, value)));
        }
        let without = outcome(&sandbox, &needed, "tables").unwrap_or_else(|| panic!("{needed}"));
        for key in keys {
            let with = format!("{needed}{}", line(key, values(component, name, key)[1]));
            if outcome(&sandbox, &with, "tables").unwrap_or_else(|| panic!("{with}")) == without {
                idle.push(format!("{name}.{key}"));
            }
        }
    }
    assert_eq!(idle, Vec::<String>::new());
}

#[test]
fn every_key_of_a_mortality_model_has_an_effect() {
    try_models("mortality");
}

#[test]
fn every_key_of_a_fertility_model_has_an_effect() {
    try_models("fertility");
}

#[test]
fn every_key_of_a_migration_model_has_an_effect() {
    try_models("migration");
}

const SHAPES: &str = "boundaries.path = \"shapes.geojson\"\nboundaries.key = \"code\"\n";
const BIRTHS: &str = "data.births.path = \"births.csv\"\n";
const PUPILS: &str = "derived.pupils.rates = \"r.csv\"\n";
const HOMES: &str = "scenarios.s.developments.area = \"A\"\nscenarios.s.developments.years = 2021\n\
    scenarios.s.developments.from = \"outside\"\nscenarios.s.developments.dwellings = 100\n\
    scenarios.s.developments.people_per_dwelling = 2\n";
const GROUPS: &str = "data.population = [\"recent.csv\", \"few.csv\"]\ngroups.a = {}\ngroups.b.newborn = \"b\"\nscenarios.s.areas = {}\n";
const POLYGONS: &str = "boundaries.path = \"shapes.geojson\"\nboundaries.key = \"code\"\ngroupings.g.polygons.path = \"shapes.geojson\"\ngroupings.g.polygons.key = \"code\"\n";
const BREAK: &str = "data.breaks.year = 2018\ndata.breaks.areas = \"A\"\n";
const FOREIGN: &str = "data.deaths = \"deaths.csv\"\ndata.exposure = \"population.csv\"\nscenarios.s.mortality.model = \"improvement\"\n\
    scenarios.s.mortality.populations.deaths = \"d.csv\"\nscenarios.s.mortality.populations.exposure = \"e.csv\"\n";

/// Where the schema has the keys, the lines that they need around them, what is written, and a line for each.
const TRIALS: &[(&str, &str, &str, &[&str])] = &[
    ("", "", "report", &["format = 2", "name = \"N\"", "source = \"S\"", "notes = \"N\""]),
    (
        "",
        "",
        "tables",
        &[
            "base_year = 2015",
            "end_year = 2025",
            "step = 1",
            "years_between = true",
            "open_age = 80",
            "country = \"AU\"",
            "male_share_of_births = 0.45",
        ],
    ),
    ("", "step = 1\n", "tables", &["years_between = true"]),
    (
        "data",
        "",
        "tables",
        &[
            "data.areas = \"m.csv\"",
            "data.changes = \"changes.csv\"",
            "data.breaks = 2018",
            "data.breaks = 2021",
            "data.population = \"population.csv\"",
            "data.births = \"births.csv\"",
            "data.fertility_rates = \"f.csv\"",
            "data.deaths = \"deaths.csv\"",
            "data.life_table = \"q.csv\"",
            "data.life_expectancy = \"e0.csv\"",
            "data.migration = \"by_age.csv\"",
        ],
    ),
    (
        "data",
        "data.deaths = \"deaths.csv\"\n",
        "tables",
        &["data.window = [2018, 2019]", "data.exposure = \"population.csv\""],
    ),
    (
        "table",
        BIRTHS,
        "tables",
        &[
            "data.births.path = \"m.csv\"",
            "data.births.rows = [{ area = \"A\", year = 2019, value = 5 }]",
            "data.births.member = \"b.csv\"",
            "data.births.encoding = \"utf-16le\"",
            "data.births.sheet = \"S\"",
            "data.births.header = 2",
            "data.births.columns = { value = \"year\" }",
            "data.births.fixed = { area = \"A\" }",
            "data.births.filter = { area = \"A\" }",
            "data.births.exclude = { area = \"A\" }",
            "data.births.sum = \"year\"",
            "data.births.open_age = 40",
            "data.births.unit = 2",
            "data.births.date = \"12-31\"",
        ],
    ),
    (
        "labels",
        BIRTHS,
        "tables",
        &[
            "data.births.labels.area = { A = \"skip\" }",
            "data.births.labels.year = { 2019 = 2001 }",
            "data.births.labels.sex = { 1 = \"m\" }",
            "data.births.labels.age = { 99 = \"total\" }",
            "data.births.labels.flow = { 1 = \"in\" }",
        ],
    ),
    (
        "table",
        "data.births.path = \"odd.csv\"\ndata.births.other_areas = \"skip\"\ndata.births.dash = \"missing\"\ndata.births.decimal = \".\"\n",
        "tables",
        &[
            "data.births.other_areas = \"refuse\"",
            "data.births.dash = \"zero\"",
            "data.births.decimal = \",\"",
            "data.births.level = \"region\"",
        ],
    ),
    ("break", BREAK, "tables", &["data.breaks.year = 2001", "data.breaks.areas = \"C\""]),
    (
        "boundaries",
        SHAPES,
        "tables",
        &[
            "boundaries.path = \"fewer.geojson\"",
            "boundaries.layer = \"L\"",
            "boundaries.level = \"region\"",
            "boundaries.crs = \"EPSG:3857\"",
            "boundaries.encoding = \"utf-8\"",
        ],
    ),
    (
        "boundaries",
        "boundaries.path = \"shapes.geojson\"\nboundaries.key = \"mixed\"\n",
        "tables",
        &["boundaries.match_names = true", "boundaries.labels = { Alfa = \"A\" }"],
    ),
    ("boundaries", SHAPES, "report", &["boundaries.source = \"S\"", "boundaries.key = \"other\""]),
    (
        "output",
        "boundaries.path = \"shapes.geojson\"\nboundaries.key = \"code\"\noutput.gis_formats = \"shp\"\n",
        "gis",
        &["output.crs = \"EPSG:5514\"", "output.gis_formats = \"geojson\""],
    ),
    ("output", "", "tables", &["output.crs = \"EPSG:5514\"", "output.gis_formats = \"gpkg\"", "output.parquet = true"]),
    ("output", "", "report", &["output.language = \"cs\""]),
    (
        "derived",
        PUPILS,
        "report",
        &["derived.pupils.rates = \"r2.csv\"", "derived.pupils.label = \"L\"", "derived.pupils.unit = \"U\""],
    ),
    (
        "scenario",
        "scenarios.t.migration.model = \"none\"\nscenarios.s.areas = {}\n",
        "tables",
        &["scenarios.s.extends = \"t\""],
    ),
    (
        "shift",
        "scenarios.s.extends = \"t\"\nscenarios.t = {}\n",
        "tables",
        &["scenarios.s.shift.tfr = 0.2", "scenarios.s.shift.e0_male = 1", "scenarios.s.areas.A.shift.e0_female = -1"],
    ),
    (
        "areas",
        "scenarios.s.extends = \"t\"\nscenarios.t = {}\n",
        "tables",
        &[
            "scenarios.s.areas.A.mortality = { model = \"decline\", male = 1 }",
            "scenarios.s.areas.A.fertility = { model = \"converge\" }",
            "scenarios.s.areas.A.migration = { model = \"none\" }",
        ],
    ),
    (
        "constraint",
        "scenarios.s.areas.C.migration.model = \"none\"\n",
        "tables",
        &[
            "scenarios.s.constraints.table = \"c.csv\"",
            "scenarios.s.constraints.area = \"S\"",
            "scenarios.s.constraints.area = \"A\"",
            "scenarios.s.constraints.level = \"region\"",
        ],
    ),
    (
        "data",
        "",
        "tables",
        &[
            "data.dwellings = \"stock.csv\"",
            "data.households = \"stock.csv\"",
            "data.jobs = \"stock.csv\"",
            "data.headship = \"r.csv\"",
            "data.activity = \"r.csv\"",
            "data.production = \"r.csv\"",
            "data.consumption = \"r.csv\"",
            "data.hold_institutions = true",
        ],
    ),
    (
        "data",
        "data.dwellings = \"old_stock.csv\"\n",
        "tables",
        &["data.completions = \"m2.csv\"", "data.institutions = \"halls.csv\""],
    ),
    ("data", "data.institutions = \"halls.csv\"\n", "tables", &["data.hold_institutions = true"]),
    (
        "group",
        GROUPS,
        "tables",
        &["groups.b.labels = \"a\"", "groups.b.newborn = \"a\"", "groups.b.becomes = { a = 0.1 }"],
    ),
    (
        "groups",
        GROUPS,
        "tables",
        &[
            "scenarios.s.groups.b.mortality = { model = \"decline\", male = 1 }",
            "scenarios.s.groups.b.fertility = { model = \"target\", tfr = 3 }",
            "scenarios.s.groups.b.migration = { model = \"none\" }",
            "scenarios.s.groups.b.newborn = \"a\"",
            "scenarios.s.groups.b.becomes = { a = 0.1 }",
        ],
    ),
    (
        "grouping",
        "groupings.g.table = \"wards.csv\"\n",
        "tables",
        &["groupings.g.table = \"wards2.csv\"", "groupings.g.polygons = { path = \"shapes.geojson\", key = \"code\" }"],
    ),
    (
        "polygons",
        POLYGONS,
        "tables",
        &[
            "groupings.g.polygons.path = \"fewer.geojson\"",
            "groupings.g.polygons.key = \"other\"",
            "groupings.g.polygons.layer = \"L\"",
            "groupings.g.polygons.crs = \"EPSG:3857\"",
        ],
    ),
    (
        "development",
        HOMES,
        "tables",
        &[
            "scenarios.s.developments.area = \"B\"",
            "scenarios.s.developments.years = 2026",
            "scenarios.s.developments.people = 5",
            "scenarios.s.developments.dwellings = 5",
            "scenarios.s.developments.people_per_dwelling = 3",
            "scenarios.s.developments.profile = \"flats\"",
            "scenarios.s.developments.from = \"parent\"",
        ],
    ),
    (
        "population",
        FOREIGN,
        "tables",
        &[
            "scenarios.s.mortality.populations.deaths = \"e.csv\"",
            "scenarios.s.mortality.populations.exposure = \"d.csv\"",
        ],
    ),
];

/// As `place.key`, but for the models, and for the keys that only hold other keys. A table's column names are its reader's.
fn keys_in(schema: &Value, place: &str, all: &mut BTreeSet<String>) {
    let mut holds_keys = |inner: &Value, place: &str| {
        let known = all.len();
        keys_in(inner, place, all);
        all.len() > known
    };
    let forms = schema["anyOf"].as_array().into_iter().flatten();
    forms.chain(["items", "additionalProperties"].iter().filter_map(|keyword| schema.get(keyword))).for_each(|inner| {
        holds_keys(inner, place);
    });
    let mut plain = Vec::new();
    for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
        if ["columns", "fixed"].contains(&key.as_str()) || !holds_keys(inner, key) {
            plain.push(format!("{place}.{key}"));
        }
    }
    all.extend(plain);
}

#[test]
fn every_other_key_has_an_effect_or_is_refused() {
    let schema = schema();
    let mut untried = BTreeSet::new();
    keys_in(&schema, "", &mut untried);
    schema["$defs"].as_object().unwrap().iter().for_each(|(name, definition)| keys_in(definition, name, &mut untried));
    // These hold keys that are defined, and tried, apart.
    for holder in [
        ".boundaries",
        ".scenarios",
        ".groups",
        ".groupings",
        "areas.shift",
        "scenario.shift",
        "scenario.constraints",
        "scenario.developments",
        "scenario.mortality",
        "scenario.fertility",
        "scenario.migration",
    ] {
        assert!(untried.remove(holder), "{holder}");
    }

    let sandbox = project().with_table("by_age.csv", &by_age("B", 2019, 100, |_, _| 9.0));
    sandbox.write("odd.csv", "area;year;value\nAlfa;2019;1.500\nB;2019;-\nZ;2019;5\n");
    let mut idle = Vec::new();
    for (place, around, only, lines) in TRIALS {
        let without = outcome(&sandbox, around, only).unwrap_or_else(|| panic!("{around}"));
        for line in *lines {
            let key = line.split(" = ").next().and_then(|path| path.rsplit('.').next()).unwrap();
            untried.remove(&format!("{place}.{key}"));
            if outcome(&sandbox, &format!("{around}{line}"), only).is_some_and(|with| with == without) {
                idle.push(*line);
            }
        }
    }
    assert_eq!((idle, untried), Default::default());
}

#[test]
fn keys_hold_for_publishers_files_too() {
    let migrants = |table: &str, content: &str| {
        let sandbox = Sandbox::basic(&format!("migration = {table}\n"));
        sandbox.write("m.txt", content).run("tables").succeeded();
        (sandbox.indicator("A", 2020, "net_migration_per_year"), sandbox.warnings("unused_key").len())
    };
    let eurostat = "unit,geo\\time\t2018\t2019\nNR,A\t-\t1.200\n";
    assert_eq!(migrants("{ path = \"m.txt\", dash = \"zero\", decimal = \",\" }", eurostat), (600.0, 0));
    assert_eq!(migrants("{ path = \"m.txt\", header = 1, decimal = \",\" }", eurostat), (1200.0, 1));
    let elsewhere = "unit,geo\\time\t2019\nNR,Y\t5\nNR,Z\t70\n";
    assert_eq!(migrants("{ path = \"m.txt\", fixed.area = \"A\", filter.geo = \"Z\" }", elsewhere), (70.0, 0));
    let czso = "hodnota,uzemi_cis,uzemi_kod,rok,smer\n300,43,A,2019,sem\n100,43,A,2019,tam\n";
    let both = "[{ path = \"m.txt\", filter.smer = \"sem\", fixed.flow = \"in\" }, \
        { path = \"m.txt\", filter.smer = \"tam\", fixed.flow = \"out\" }]";
    assert_eq!(migrants(both, czso), (200.0, 0));
}

#[test]
fn keys_of_lists_have_an_effect_or_are_named() {
    let matrix = "{ path = \"m.csv\", fixed = { year = 2019, flow = \"in\" }, columns.origin = \"whence\", \
        dash = \"zero\", other_areas = \"skip\" }";
    let scenario = format!("[scenarios.s]\nmigration = {{ model = \"rates\", matrix = {matrix} }}\n");
    let sandbox = crate::support::still::districts(&[("A", 1000.0), ("B", 1000.0)], "", &scenario);
    sandbox.write("m.csv", "whence,destination,value\nA,B,80\nB,A,-\nZ,A,7\n");
    sandbox.edit(
        "project.toml",
        "\"areas.csv\"",
        "{ path = \"areas.csv\", decimal = \",\", columns.value = \"name\" }",
    );
    assert_eq!(sandbox.figures().migrants("s", "B", 2025).round(), 80.0);
    let said = sandbox.warnings("unused_key").concat();
    assert!(["`decimal`", "`columns.value`", "`fixed.flow`"].iter().all(|key| said.contains(key)), "{said}");
    assert_eq!((sandbox.warnings("unused_key").len(), sandbox.warnings("other_areas").len()), (3, 1));
}
