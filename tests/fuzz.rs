//! Damaged copies of sound files: each is refused or gives sound results. `PROPTEST_CASES` sets how many are tried.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::support::{HEADER, Sandbox, by_age, mapped};

const TOPOLOGY: &str = r#"{"type":"Topology","transform":{"scale":[1,1],"translate":[14,50]},"arcs":[[[1,0],[0,1]],[[1,1],[-1,0],[0,-1],[1,0]],[[1,0],[1,0],[0,1],[-1,0]]],
"objects":{"o":{"type":"GeometryCollection","geometries":[{"type":"Polygon","arcs":[[0,1]],"properties":{"code":"A"}},{"type":"Polygon","arcs":[[2,-1]],"properties":{"code":"B"}}]}}}"#;
const SETTINGS: &str = r#"crs = 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
[[boundaries]]
path = "shapes.topojson"
[scenarios.a]
fertility = { model = "target", tfr = { 2020 = 1.5, 2030 = 2 }, mean_age = 31 }
mortality = { model = "target", male = 80, female = 84, difference_half_life = 9 }
migration = { model = "flows", table = "flows.csv" }
developments = [{ area = "B", years = [2021, 2024], people = 50, from = "parent", profile = { "20-39" = 1 } }]
[derived.pupils]
rates = "shares.csv"
"#;
const FILES: [&str; 9] = [
    "project.toml",
    "areas.csv",
    "population.csv",
    "deaths.csv",
    "births.csv",
    "flows.csv",
    "shares.csv",
    "shapes.geojson",
    "shapes.topojson",
];
const PIECES: [&str; 36] = [
    "",
    "",
    "0",
    "-",
    "9",
    "99",
    "65535",
    "99999999999999999999",
    "1e308",
    "e-300",
    "nan",
    "inf",
    "+",
    ".",
    ",",
    ";",
    "\t",
    "\n",
    "\"",
    " ",
    "[",
    "]",
    "{",
    "}",
    "null",
    "Y_LT",
    "Y_GE",
    "<",
    " a více",
    "–",
    "ž",
    "\u{0}",
    "total",
    "T",
    "2015-",
    "-2147483648",
];

fn sound_project() -> Sandbox {
    let sandbox = mapped(SETTINGS);
    sandbox.edit("project.toml", "[boundaries]", "deaths = \"deaths.csv\"\nbirths = \"births.csv\"\n[[boundaries]]");
    sandbox.write("deaths.csv", HEADER.to_owned() + &by_age("T", "2015-2019", 85, |_, age| f64::from(age * age / 9)));
    sandbox.write("births.csv", "Území;2018;2019\nA;400;410\nB;1 200;190,5\n");
    sandbox.write("flows.csv", "area,year,flow,value\nT,2020,in,100\nT,2025,out,70\n");
    sandbox.write("shares.csv", "age,value\n6-14,0.9\n85+,0.1\n").write("shapes.topojson", TOPOLOGY);
    sandbox
}

fn load(sandbox: &Sandbox) -> kohorta::Result<kohorta::Results> {
    kohorta::Project::load(sandbox.path("project.toml"))?.run()
}

#[test]
fn the_undamaged_project_runs() {
    assert_eq!(load(&sound_project()).unwrap().value("a", "T", 2020, "population").unwrap(), Some(63_000.0));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damage_never_panics(name in select(&FILES[..]), edits in prop::collection::vec((any::<Index>(), 0..4usize, select(&PIECES[..])), 1..4)) {
        let sandbox = sound_project();
        let mut bytes = sandbox.read(name).into_bytes();
        for (place, removed, piece) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..(start + removed).min(bytes.len()), piece.bytes());
        }
        match load(sandbox.write(name, bytes)) {
            Ok(results) => {
                let table = results.population().unwrap();
                let people = table.column("population").unwrap().f64().unwrap();
                prop_assert!(people.iter().all(|count| count.is_some_and(|count| count >= 0.0)));
            }
            Err(error) => prop_assert!(!error.message().is_empty()),
        }
    }
}
