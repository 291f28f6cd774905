//! `kohorta init --data`, on the user's own files.

use serde_json::json;

use crate::support::{HEADER, Sandbox, Table, by_age, flat, shared};

fn built(files: &[(&str, String)]) -> Sandbox {
    let sandbox = Sandbox::empty();
    for (name, content) in files {
        sandbox.write(name, content);
    }
    sandbox
        .kohorta(&["init", "new", "--data"].into_iter().chain(files.iter().map(|file| file.0)).collect::<Vec<_>>())
        .succeeded();
    sandbox
}

fn parents(sandbox: &Sandbox) -> Vec<String> {
    Table::read(&sandbox.path("new/areas.csv"))
        .rows
        .iter()
        .map(|row| format!("{}<{}", row.text("code"), row.text("parent")))
        .collect()
}

fn total(sandbox: &Sandbox, top: &str) -> f64 {
    sandbox.run_project("new", "tables").succeeded();
    sandbox.indicator(top, 2020, "population")
}

#[test]
fn rows_that_are_sums_become_parents_and_count_once() {
    let table = |labels: [&str; 7]| {
        let rows = labels
            .iter()
            .zip([10_210, 3107, 1004, 2103, 7103, 3001, 4102])
            .map(|(label, people)| format!("{label};{people}\n"));
        [("t.csv", format!("Region;2020\n{}", rows.collect::<String>()))]
    };
    let by_name = built(&table(["Land", "North", "Alfa", "Beta", "South", "Gama", "Delta"]));
    assert_eq!(
        parents(&by_name),
        ["Land<", "North<Land", "Alfa<North", "Beta<North", "South<Land", "Gama<South", "Delta<South"]
    );
    assert_eq!(total(&by_name, "Land"), 10_210.0);
    let by_code =
        built(&table(["0000 Land", "1000 North", "1001 Alfa", "1102 Beta", "2000 South", "2001 Gama", "2002 Delta"]));
    assert_eq!(parents(&by_code)[..4], ["0000<", "1000<0000", "1001<1000", "1102<1000"]);
    assert_eq!(total(&by_code, "0000"), 10_210.0);
    let sums_below = "Region;2020\nAlfa;1004\nBeta;2103\nNorth;3107\nGama;3001\nDelta;4102\nSouth;7103\nLand;10210\n";
    let sums_below = built(&[("t.csv", sums_below.into())]);
    assert_eq!(parents(&sums_below)[..3], ["Alfa<North", "Beta<North", "North<Land"]);
    assert_eq!(total(&sums_below, "Land"), 10_210.0);
}

#[test]
fn tables_are_told_apart_by_their_figures_and_grouped_by_their_codes() {
    let codes = ["AT111", "AT112", "AT121", "AT122"];
    let rows = |row: &dyn Fn(&str) -> String| HEADER.to_owned() + &codes.map(row).concat();
    let sandbox = built(&[
        ("a.csv", rows(&|code| by_age(code, 2019, 85, |_, age| if age >= 70 { 30.0 } else { 1.0 }))),
        ("b.csv", rows(&|code| flat(code, 2020, 1000.0))),
        ("c.csv", rows(&|code| (15..50).step_by(5).map(|age| format!("{code},2019,,{age},40\n")).collect())),
        ("d.csv", rows(&|code| format!("{code},2019,,,-20\n"))),
        ("e.csv", rows(&|code| format!("{code},2019,,,5\n"))),
    ]);
    let project = sandbox.read("new/project.toml");
    for entry in [
        "deaths]]\npath = \"data/a",
        "population]]\npath = \"data/b",
        "births]]\npath = \"data/c",
        "migration]]\npath = \"data/d",
    ] {
        assert!(project.contains(entry), "{project}");
    }
    assert!(project.contains("# path = \"data/e.csv\"") && project.contains("\ncountry = \"AT\""));
    assert_eq!(parents(&sandbox)[2..], ["AT121<AT12", "AT122<AT12", "AT11<AT", "AT12<AT", "AT<"]);
    assert_eq!(total(&sandbox, "AT"), 4.0 * 42_000.0);
}

#[test]
fn boundaries_give_names_and_the_larger_areas_that_hold_together() {
    let feature = |index: usize| {
        let x = index as f64 / 10.0 + if index < 4 { 10.0 } else { 11.0 };
        let ring = [[x, 50.0], [x + 0.1, 50.0], [x + 0.1, 50.1], [x, 50.1], [x, 50.0]];
        let [name, part, kind] = [
            format!("Town {}", char::from(b'A' + index as u8)),
            ["West", "East"][index / 4].into(),
            ["rural", "urban", "mixed"][index % 3].into(),
        ];
        let properties = json!({ "KIND": kind, "NR": 501 + 7 * index, "TOWN": name, "PART": part });
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "Polygon", "coordinates": [ring] } })
    };
    let shapes = json!({ "type": "FeatureCollection", "features": (0..8).map(feature).collect::<Vec<_>>() });
    let rows: String = (0..20).map(|index| format!("{};{}\n", 501 + 7 * index, 100 + index)).collect();
    let sandbox =
        built(&[("Einwohner.csv", format!("Gemeinde;31.12.2019\n{rows}")), ("shapes.json", shapes.to_string())]);
    assert!(
        sandbox.read("new/areas.csv").contains("501,Town A,West,area")
            && parents(&sandbox).contains(&"East<ALL".into())
    );
    assert_eq!(total(&sandbox, "ALL"), 828.0);
    assert!(sandbox.read("new/project.toml").contains("# Its date is 31 December"));
    sandbox.run_project("new", "gis").succeeded();
    assert!(sandbox.path("out/gis/baseline/part.geojson").exists());
}

#[test]
fn a_table_that_needs_a_key_still_gets_its_project() {
    let sandbox = built(&[(
        "t.csv",
        "area,year,citizen,value\nA,2020,yes,90\nA,2020,no,10\nB,2020,yes,40\nB,2020,no,5\n".into(),
    )]);
    assert!(sandbox.read("new/project.toml").contains("# CHECK: it cannot be read yet"));
    sandbox.edit("new/project.toml", "other_areas", "sum = \"citizen\"\nother_areas");
    assert_eq!(total(&sandbox, "ALL"), 145.0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn published_files_give_their_nations_totals() {
    for (file, top, year, people) in [
        ("cz-obce-2020/1300722003.xlsx", "CZ", 2020, 10_693_939.0),
        ("cz-vdb/stav_cr_23.xlsx", "Česká republika", 2024, 10_900_555.0),
        ("uk-ons/ukmidyearestimates20192020ladcodes.xls", "K02000001", 2019, 66_796_807.0),
        ("no-ssb/Personer1.csv", "ALL", 2020, 5_367_580.0),
    ] {
        let sandbox = Sandbox::empty();
        sandbox
            .kohorta(&["init", "new", "--data", shared(&format!("as-published/offices/{file}")).to_str().unwrap()])
            .succeeded();
        let project = sandbox.read("new/project.toml");
        sandbox.write(
            "new/project.toml",
            project.split("[scenarios").next().unwrap().replace("format = 1", &format!("end_year = {}", year + 5)),
        );
        sandbox.run_project("new", "tables").succeeded();
        assert_eq!(sandbox.indicator(top, year, "population"), people, "{file}");
    }
}
