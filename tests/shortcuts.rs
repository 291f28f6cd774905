//! What is shared, put off or written by a quicker way must come out as it would the plain way.

use calamine::{Data, Reader, Xlsx};
use kohorta::{Model, Output, Project, WriteOptions};
use resvg::{tiny_skia, usvg};

use crate::support::*;

const TOWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/school-places");

#[test]
fn a_scenario_is_the_same_alone_and_among_others() {
    let scenarios = [
        ("a", "mortality = { model = \"decline\", male = 0.8 }\nmigration = { model = \"constant\" }"),
        ("b", "extends = \"a\"\nmigration = { model = \"decay\" }"),
        ("c", "extends = \"a\"\nareas.B.mortality = { model = \"decline\", male = 0.99 }"),
        ("d", "extends = \"a\"\nfertility = { model = \"target\", tfr = 2.4 }"),
        ("e", "mortality = { model = \"decline\", male = 0.8, smooth = true }"),
        ("f", ""),
        ("g", "migration = { model = \"none\" }"),
        ("h", "extends = \"a\"\nmigration = { model = \"rates\" }"),
    ];
    let keys = |(name, keys): &(&str, &str)| format!("[scenarios.{name}]\n{keys}\n");
    let sandbox = country(&scenarios.iter().map(keys).collect::<String>()).projected();
    let together = sandbox.table("indicators");
    let mut results = Project::load(sandbox.path("project.toml")).unwrap().run().unwrap();
    for (name, own) in &scenarios {
        // A scenario that is set afterwards is projected by itself, or first of those that extend it.
        results.set_scenario(results.project().scenario(name).unwrap()).unwrap();
        for row in &together.with("scenario", name).with("year", 2030).rows {
            for key in ["population", "e0_male", "tfr", "population_upper_80"] {
                let alone = results.value(name, row.text("area"), 2030, key).unwrap().unwrap();
                assert!((alone - row.number(key)).abs() < 6e-5, "{own}: {key} of {}", row.text("area"));
            }
        }
    }
}

#[test]
fn a_single_value_is_that_of_the_table_and_is_never_stale() {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&["run", TOWN, "--only", "tables,gis"]).succeeded();
    let mut results = Project::load(TOWN).unwrap().run().unwrap();
    let header = sandbox.read("out/indicators.csv").lines().next().unwrap().to_owned();
    let mut compared = 0;
    for row in &sandbox.table("indicators").rows {
        for key in header.split(',').skip(5) {
            let Ok(value) = results.value(row.text("scenario"), row.text("area"), row.number("year") as i32, key)
            else {
                continue;
            };
            assert_near(value.unwrap_or(-7.0), row.text(key).parse().unwrap_or(-7.0), 6e-5);
            compared += 1;
        }
    }
    assert!(compared > 5000);

    let mut options = WriteOptions::default();
    options.only = vec![Output::Gis];
    results.write(sandbox.path("layers"), &options).unwrap();
    results.set_scenario(results.project().scenario("plan").unwrap().migration(Model::new("recommended"))).unwrap();
    let area = sandbox.table("indicators").rows[0].text("area").to_owned();
    let pupils = |scenario| results.value(scenario, &area, 2040, "pupils_upper_80").unwrap();
    assert_eq!(pupils("plan"), pupils("trend"));
}

#[test]
fn the_workbook_has_every_cell_of_the_tables() {
    let sandbox = mapped("[scenarios.\"a_x0041_ & <b>\"]\n[scenarios.other]\n");
    sandbox.edit("areas.csv", "Alfa", "Žďár & <Alfa>");
    sandbox.run("tables,report").succeeded();
    let mut workbook: Xlsx<_> = calamine::open_workbook(sandbox.path("out/results.xlsx")).unwrap();
    for name in ["indicators", "components", "population"] {
        let (sheet, table) = (workbook.worksheet_range(name).unwrap(), sandbox.table(name));
        assert_eq!(sheet.height(), table.rows.len() + 1);
        let titles = sheet.headers().unwrap();
        for (cells, row) in sheet.rows().skip(1).zip(&table.rows) {
            for (cell, title) in cells.iter().zip(&titles) {
                let expected = match row.text(title) {
                    "" => Data::Empty,
                    text => text.parse().map_or_else(|_| Data::String(text.into()), Data::Float),
                };
                assert_eq!(*cell, expected, "{name}: {title}");
            }
        }
    }
}

#[test]
fn a_png_looks_as_its_svg_does() {
    let sandbox = Sandbox::empty();
    for file in ["map.svg", "map.png"] {
        sandbox.kohorta(&["map", EXAMPLE, "--year", "2030,2070", "--width", "1000", "--out", file]).succeeded();
    }
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(sandbox.path("map.png")).unwrap())).read_info().unwrap();
    let mut painted = vec![0; reader.output_buffer_size().unwrap()];
    let size = reader.next_frame(&mut painted).unwrap();

    let mut fonts = usvg::fontdb::Database::new();
    [notosans::REGULAR_TTF, notosans::BOLD_TTF].into_iter().for_each(|font| fonts.load_font_data(font.into()));
    let fonts = std::sync::Arc::new(fonts);
    let resolver = usvg::FontdbResolver::new(move || fonts.clone());
    let resolvers = usvg::Resolvers { font: &resolver, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(&sandbox.read("map.svg"), &usvg::Options::default(), &resolvers).unwrap();
    let mut rendered = tiny_skia::Pixmap::new(size.width, size.height).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut rendered.as_mut());

    // Only lines may differ, by where they fall within a pixel.
    let (width, rendered) = (size.width as usize, rendered.data().as_chunks::<4>().0);
    let is_flat = |at: usize| {
        [1, width - 1, width, width + 1]
            .iter()
            .all(|by| rendered[at - by] == rendered[at] && rendered[at + by] == rendered[at])
    };
    let coloured: Vec<usize> =
        (2 * width..rendered.len() - 2 * width).filter(|&at| is_flat(at) && rendered[at] != [255; 4]).collect();
    let differing = coloured.iter().filter(|&&at| painted.as_chunks::<4>().0[at] != rendered[at]).count();
    assert!(coloured.len() > 80_000 && differing * 200 < coloured.len(), "{differing} of {}", coloured.len());
}

#[test]
fn the_spatial_index_finds_the_area_at_a_place() {
    let sandbox = mapped("");
    sandbox.run("gis").succeeded();
    let database = rusqlite::Connection::open(sandbox.path("out/gis/results.gpkg")).unwrap();
    let query = "select group_concat(code) from baseline_district join rtree_baseline_district_geom on fid = id
                 where minx < ?1 and ?1 < maxx and miny < 50.5 and 50.5 < maxy";
    let at = |longitude: f64| database.query_row(query, [longitude], |row| row.get::<_, Option<String>>(0)).unwrap();
    assert_eq!([at(14.5), at(15.5), at(16.5)], [Some("A".into()), Some("B".into()), None]);
}

#[test]
fn threads_change_no_digit_where_sums_go_by_blocks() {
    let codes: Vec<String> = (0..600).map(|index| format!("A{index}")).collect();
    let rows = |(index, code): (usize, &String)| {
        let size = |year: i32| {
            20.0 + (index * 37 % 101) as f64 * if year == 2020 { 1.0 + (index % 7) as f64 / 90.0 } else { 1.03 }
        };
        [2015, 2020]
            .map(|year| by_age(code, year, 85, |_, age| (size(year) * (1.0 - f64::from(age) / 120.0)).round()))
            .concat()
    };
    let population: String = codes.iter().enumerate().map(rows).collect();
    let areas = still::areas(codes.iter().map(String::as_str));
    let sandbox = Sandbox::project(&areas, &[("population", &population)], "");
    let with = |threads: usize| {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        threads.install(|| Project::load(sandbox.path("project.toml")).unwrap().run().unwrap().components().unwrap())
    };
    assert!(with(1).equals_missing(&with(5)));
}

#[test]
fn fields_that_find_no_room_are_reported() {
    let forecasts: String = (0..200).map(|number| format!("[derived.need{number}]\nrates = \"rates.csv\"\n")).collect();
    let sandbox = mapped(&forecasts);
    sandbox.write("rates.csv", format!("{HEADER}T,2020,,65+,0.1\n"));
    sandbox.kohorta(&["run", "project.toml", "--only", "gis", "--gis-formats", "gpkg"]).succeeded();
    assert!(sandbox.warnings("layer_fields")[0].contains("layers lack the fields from need"));
    sandbox.kohorta(&["run", "project.toml", "--only", "gis", "--gis-formats", "gpkg", "--years", "2030"]).succeeded();
    assert!(sandbox.warnings("layer_fields").is_empty());
}

/// Long enough to be read in parts. The children of area N were N in each year, and everybody else is 10.
fn long_table(change: impl Fn(usize, String) -> String) -> Sandbox {
    let codes = || (1..=400).map(|number| (number, format!("A{number}")));
    let areas: String = codes().map(|(_, code)| format!("{code},{code},N,district\n")).collect();
    let of_area = |(number, code): (i32, String)| {
        let people = |_: &str, age: u32| if age == 0 { f64::from(number) } else { 10.0 };
        (2016..=2020).map(|year| by_age(&code, year, 85, people)).collect::<String>()
    };
    let rows: String = codes().map(of_area).collect();
    let rows: String = (2..).zip(rows.lines()).map(|(line, row)| change(line, format!("{row}\n"))).collect();
    let none = "[scenarios.none]\nmigration = { model = \"none\" }\n";
    Sandbox::project(&format!("code,name,parent,level\nN,N,,nation\n{areas}"), &[("population", &rows)], none)
}

fn checked_on_threads(sandbox: &Sandbox, threads: &str) -> String {
    let output = sandbox.command(&["check", "project.toml"]).env("RAYON_NUM_THREADS", threads).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn a_long_table_is_read_whole_and_in_order() {
    let sandbox = long_table(|_, row| row);
    let mut run = sandbox.command(&["run", "project.toml", "--only", "tables", "--years", "2020"]);
    Outcome::of(run.env("RAYON_NUM_THREADS", "3")).succeeded();
    let table = sandbox.table("indicators").with("level", "district");
    assert_eq!(table.rows.len(), 400);
    for row in &table.rows {
        let number: f64 = row.text("area")[1..].parse().unwrap();
        assert_near(row.number("population"), 2.0 * (number + 170.0), 1e-4);
    }
}

#[test]
fn rows_that_differ_only_in_age_are_read_as_in_any_order_of_columns() {
    let rows = by_age("A", 2020, 85, |sex, age| f64::from(age) + if sex == "m" { 0.5 } else { 100.0 })
        + &by_age("B", 2020, 85, |_, _| 7.0);
    let age_first = |row: &str| match row.split(',').collect::<Vec<_>>()[..] {
        [area, year, sex, age, value] => format!("{area},{age},{year},{sex},{value}\n"),
        _ => unreachable!(),
    };
    let turned = "area,age,year,sex,value\n".to_owned() + &rows.lines().map(age_first).collect::<String>();
    let [usual, turned] = [rows, turned].map(|rows| Sandbox::project(AREAS, &[("population", &rows)], "").projected());
    // Each sex has 0 + 5 + … + 85 = 765, and 18 groups.
    assert_near(usual.indicator("A", 2020, "population"), 2.0 * 765.0 + 18.0 * 100.5, 1e-4);
    assert_eq!(usual.read("out/population.csv"), turned.read("out/population.csv"));
}

#[test]
fn what_is_said_of_a_long_table_does_not_depend_on_where_it_was_divided() {
    let with_value = |row: &str, value: &str| format!("{},{value}\n", row.rsplit_once(',').unwrap().0);
    let faulty = long_table(|line, row| match line {
        30_000 | 70_000 => with_value(&row, "many"),
        40_000 | 71_000 => row.replacen('A', "Elsewhere", 1).replace(char::is_numeric, "1"),
        _ => row,
    });
    let said = checked_on_threads(&faulty, "3");
    assert!(said.contains("line 30000") && said.contains("line 70000"), "{said}");
    assert_eq!(said.matches("\"Elsewhere111\"").count(), 1, "{said}");
    assert_eq!(said, checked_on_threads(&faulty, "1"));

    let with_notes = long_table(|line, row| if line % 30_000 == 0 { format!("See the notes\n{row}") } else { row });
    let mut run = with_notes.command(&["run", "project.toml", "--only", "tables", "--years", "2020"]);
    Outcome::of(run.env("RAYON_NUM_THREADS", "3")).succeeded();
    let said = with_notes.warnings("passed_over").concat();
    assert!(said.contains("30000") && said.contains("60001"), "{said}");
}
