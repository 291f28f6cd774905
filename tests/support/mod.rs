//! Small projects in temporary folders, and the command to run on them.

pub mod app;
mod country;
pub mod page;
pub mod still;
mod table;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use country::country;
pub use table::{Row, Table};

pub const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/czech-regions/project.toml");
pub const HEADER: &str = "area,year,sex,age,value\n";
pub const AREAS: &str = "code,name,parent,level\nT,Total,,country\nA,Alfa,T,district\nB,Beta,T,district\n";

/// Fails, and does not skip, where the data are missing.
pub fn shared(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(path);
    path.canonicalize().unwrap_or_else(|cause| panic!("this test needs {}: {cause}", path.display()))
}

pub fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(path)
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// Rows for both sexes in five-year groups up to an open age.
pub fn by_age(area: &str, year: impl std::fmt::Display, open_age: u32, value: impl Fn(&str, u32) -> f64) -> String {
    let label = |age: u32| if age == open_age { format!("{age}+") } else { format!("{age}-{}", age + 4) };
    let cells = ["m", "f"].into_iter().flat_map(|sex| (0..=open_age).step_by(5).map(move |age| (sex, age)));
    cells.map(|(sex, age)| format!("{area},{year},{sex},{},{}\n", label(age), value(sex, age))).collect()
}

/// The same number in every cell up to 100+.
pub fn flat(area: &str, year: i32, people: f64) -> String {
    by_age(area, year, 100, |_, _| people)
}

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output =
            command.output().unwrap_or_else(|cause| panic!("this test needs {:?}: {cause}", command.get_program()));
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    /// The message of a refusal.
    #[track_caller]
    pub fn refused(self) -> String {
        assert_eq!(self.status, Some(1), "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A project from 2020 to 2030 with these tables, which get their header if they lack one, and more TOML after `[data]`.
    pub fn project(areas: &str, tables: &[(&str, &str)], more: &str) -> Self {
        let sandbox = Self::empty();
        let mut project = "base_year = 2020\nend_year = 2030\n[data]\nareas = \"areas.csv\"\n".to_owned();
        for (name, rows) in tables {
            sandbox
                .write(&format!("{name}.csv"), format!("{}{rows}", if rows.starts_with("area") { "" } else { HEADER }));
            project += &format!("{name} = \"{name}.csv\"\n");
        }
        sandbox.write("areas.csv", areas).write("project.toml", project + more);
        sandbox
    }

    /// Two districts with 1,000 and 500 people in every cell.
    pub fn basic(more: &str) -> Self {
        Self::project(AREAS, &[("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0)))], more)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) -> &Self {
        let text = self.read(name);
        assert!(text.contains(from), "{name} has no {from:?}");
        self.write(name, text.replacen(from, to, 1))
    }

    pub fn append(&self, name: &str, more: &str) -> &Self {
        self.write(name, self.read(name) + more)
    }

    pub fn program(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        self.program(env!("CARGO_BIN_EXE_kohorta"), arguments)
    }

    pub fn kohorta(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn tool(&self, program: &str, arguments: &[&str]) -> String {
        Outcome::of(&mut self.program(program, arguments)).succeeded().stdout
    }

    pub fn run(&self, only: &str) -> Outcome {
        self.run_project("project.toml", only)
    }

    pub fn run_project(&self, project: impl AsRef<Path>, only: &str) -> Outcome {
        self.kohorta(&["run", project.as_ref().to_str().unwrap(), "--only", only])
    }

    /// Runs the project for its tables.
    #[track_caller]
    pub fn projected(self) -> Self {
        self.run("tables").succeeded();
        self
    }

    pub fn table(&self, name: &str) -> Table {
        Table::read(&self.path(&format!("out/{name}.csv")))
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// In the first scenario.
    #[track_caller]
    pub fn indicator(&self, area: &str, year: i32, key: &str) -> f64 {
        self.table("indicators").with("area", area).with("year", year).rows[0].number(key)
    }

    pub fn evidence(&self, area: &str, component: &str) -> serde_json::Value {
        self.json("out/run.json")["evidence"][area][component].clone()
    }

    pub fn warnings(&self, kind: &str) -> Vec<String> {
        let record = self.json("out/run.json");
        let of_kind = record["warnings"].as_array().unwrap().iter().filter(|warning| warning["kind"] == kind);
        of_kind.map(|warning| warning["message"].as_str().unwrap().to_owned()).collect()
    }
}

/// Checks the promises that hold for every run: no negative count, ledgers that balance, and parents that are sums.
#[track_caller]
pub fn assert_sound(sandbox: &Sandbox, areas: &Table) {
    let (population, components) = (sandbox.table("population"), sandbox.table("components"));
    assert!(population.rows.iter().all(|row| row.number("population") >= 0.0));
    let totals = population.sums(&["scenario", "area", "year"], "population");
    for row in &components.rows {
        let [start, births, deaths, migration, adjustment, end] =
            ["population_start", "births", "deaths", "net_migration", "adjustment", "population_end"]
                .map(|key| row.number(key));
        assert_near(start + births - deaths + migration + adjustment, end, 1e-3);
        assert!(births >= 0.0 && deaths >= 0.0);
        assert_near(totals[&row.key(&["scenario", "area", "end_year"])], end, 0.02);
    }
    let counted = areas.rows.iter().filter(|row| row.get("partial") != Some("yes") && !row.text("parent").is_empty());
    let parents: std::collections::HashMap<_, _> = counted.map(|row| (row.text("code"), row.text("parent"))).collect();
    let mut sums = std::collections::HashMap::<String, f64>::new();
    for row in &population.rows {
        if let Some(parent) = parents.get(row.text("area")) {
            *sums.entry(format!("{parent}|{}", row.key(&["scenario", "year", "sex", "age"]))).or_default() +=
                row.number("population");
        }
    }
    let cells = population.sums(&["area", "scenario", "year", "sex", "age"], "population");
    sums.iter().for_each(|(cell, &sum)| assert_near(cells[cell], sum, 5e-3));
    let indicators = sandbox.read("out/indicators.csv");
    assert!(!indicators.contains("NaN") && !indicators.contains(",inf"));
}

/// Unit squares in a row from 14° E, 50° N, each with these properties.
pub fn squares(properties: &[serde_json::Value]) -> String {
    let feature = |(index, properties): (usize, &serde_json::Value)| {
        let west = 14.0 + index as f64;
        let ring = [[west, 50.0], [west + 1.0, 50.0], [west + 1.0, 51.0], [west, 51.0], [west, 50.0]];
        serde_json::json!({ "type": "Feature", "properties": properties, "geometry": { "type": "Polygon", "coordinates": [ring] } })
    };
    serde_json::json!({ "type": "FeatureCollection", "features": properties.iter().enumerate().map(feature).collect::<Vec<_>>() }).to_string()
}

/// The basic project with a square for each district.
pub fn mapped(more: &str) -> Sandbox {
    let sandbox = Sandbox::basic(&format!("[boundaries]\npath = \"shapes.geojson\"\n{more}"));
    sandbox.write("shapes.geojson", squares(&["A", "B"].map(|code| serde_json::json!({ "code": code }))));
    sandbox
}

/// The outlines of a GeoJSON layer, by code.
pub fn outlines(sandbox: &Sandbox, name: &str, key: &str) -> std::collections::BTreeMap<String, geo::MultiPolygon> {
    let layer: geojson::FeatureCollection = sandbox.read(name).parse().unwrap();
    let outline = |feature: geojson::Feature| {
        let code = feature.property(key).unwrap().to_string().replace('"', "");
        Some(match geo::Geometry::try_from(feature.geometry?).unwrap() {
            geo::Geometry::Polygon(polygon) => (code, polygon.into()),
            geo::Geometry::MultiPolygon(polygons) => (code, polygons),
            _ => return None,
        })
    };
    layer.features.into_iter().filter_map(outline).collect()
}
