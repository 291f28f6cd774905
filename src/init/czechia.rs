//! The Czech districts, with the regional cities or all municipalities, from CZSO, Eurostat and RÚIAN.

use std::collections::BTreeSet;

use serde_json::Value;

use super::eurostat;
use super::fetch::Fetcher;
use super::scenarios::SCENARIOS;
use crate::error::{Error, Location, Result};
use crate::input::{Changes, Diagnostics, Files, Reader, TableSource, read_areas, read_tables};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Observations, TableKind};
use crate::model::grid::{AgeRange, Sex, Year};
use crate::notice::Notice;
use crate::output::Folder;
use crate::project::PROJECT_FILE;
use crate::text::some_of;
use crate::warning::Warning;

const DISTRICTS: &str = include_str!("../../regions/czechia_districts.csv");
const CITIES: &str = include_str!("../../regions/czechia_cities.csv");
const CITY_POINTS: &str = include_str!("../../shapes/czech_regional_cities.geojson");
const PRAGUE_DISTRICT: i64 = 3100;
const TOWNS: &str = "czso_municipalities";
const TOWNS_FILE: &str = "data/municipalities.csv";
const RUIAN: &str = "\n# RÚIAN is open data of ČÚZK under CC BY 4.0.\n[[boundaries]]\npath = \"boundaries.geojson\"\nsource = \"© ČÚZK\"\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lowest {
    Districts,
    Municipalities,
}

pub fn build(lowest: Lowest, folder: &Folder, fetcher: &mut Fetcher) -> Result<()> {
    let districts = fetcher.required_table("czso_population", folder)?;
    let (name, areas, has_towns, boundaries) = match lowest {
        Lowest::Districts => {
            let has_cities = add_cities(&districts, folder, fetcher)?;
            ("Czech districts", "areas.csv".into(), has_cities, district_boundaries(has_cities, folder, fetcher)?)
        }
        Lowest::Municipalities => {
            let areas = fetcher.required_table("czso_structure", folder)?;
            write_towns(&areas, "municipality", &districts, folder, fetcher)?;
            ("Czech municipalities", areas, true, municipal_boundaries(folder, fetcher)?)
        }
    };
    let population = match has_towns {
        true => format!(
            "# The second is an extract from CZSO's table of municipalities, dated 1 January.\npopulation = [\"{districts}\", \"{TOWNS_FILE}\"]"
        ),
        false => format!("population = \"{districts}\""),
    };
    let mut events = fetcher.event_tables(folder)?;
    if let Some(path) = fetcher.table("czso_life_expectancy", folder)? {
        events += &format!("life_expectancy = \"{path}\"\n");
    }
    let project = format!(
        "# The Czech Statistical Office's data may be reused with credit; the terms are at https://csu.gov.cz\n{}\n\
         format = 1\nname = \"{name}\"\nsource = \"Czech Statistical Office; Eurostat; the projection is neither's\"\n\
         # Without `base_year` and `end_year`, the projection runs for 30 years from the latest population.\n\n\
         # The tables are as they are published. Births and deaths are by region, and are shared among its parts.\n\
         [data]\nareas = \"{areas}\"\n{population}\n{events}{boundaries}{SCENARIOS}",
        eurostat::TERMS
    );
    folder.write(PROJECT_FILE, project)
}

/// Writes the areas. The districts do without the cities if their population cannot be had.
fn add_cities(districts: &str, folder: &Folder, fetcher: &mut Fetcher) -> Result<bool> {
    let with_empty_partial = DISTRICTS.lines().skip(1).map(|line| format!("{line},\n"));
    folder.write("areas.csv", CITIES.to_owned() + &with_empty_partial.collect::<String>())?;
    let Err(error) = write_towns("areas.csv", "city", districts, folder, fetcher) else { return Ok(true) };
    fetcher.warnings.push(Warning::new(Notice::CitiesLeftOut { cause: error.message().into() }));
    folder.write("areas.csv", DISTRICTS).map(|()| false)
}

/// The rows of one level. The whole table has millions, and repeats the districts in coarser ages.
fn write_towns(areas: &str, level: &str, districts: &str, folder: &Folder, fetcher: &Fetcher) -> Result<()> {
    let mut files = Files::beside(&folder.path(PROJECT_FILE)?, &[]);
    let source = |path: &str| TableSource::plain(path, Location::in_file(PROJECT_FILE));
    let areas = read_areas(&[source(areas)], &mut files, &mut Diagnostics::default())?;
    files.hold_bytes(TOWNS, fetcher.required_bytes(TOWNS)?);
    let mut read = |path: &str| {
        let (reader, mut diagnostics) =
            (Reader { areas: &areas, changes: &Changes::default() }, Diagnostics::default());
        let tables = read_tables(&[(TableKind::Population, source(path))], reader, &mut files, &mut diagnostics);
        Error::any(diagnostics.errors).map(|()| tables[TableKind::Population].clone())
    };
    let (towns, latest) = (read(TOWNS)?, read(districts)?.span().map(|span| span.last));
    let ids: Vec<AreaId> = areas.ids().filter(|&id| areas[id].level == level).collect();
    let years = |id: AreaId| towns.of(id).iter().map(|it| it.period.last).collect::<BTreeSet<Year>>();
    let lacking: Vec<_> = ids
        .iter()
        .filter(|&&id| latest.is_none_or(|latest| !years(id).contains(&latest)))
        .map(|&id| &areas[id])
        .collect();
    if !lacking.is_empty() {
        return Err(Error::new(format!(
            "{TOWNS} has no population in the districts' latest year for {}",
            some_of(lacking)
        ))
        .with_help("use the same year's edition of each of CZSO's files."));
    }
    let rows = ids.iter().flat_map(|&id| rows_of(&towns, &areas, id)).filter(|(year, _)| Some(*year) <= latest);
    folder.write_rows(TOWNS_FILE, "area,year,sex,age,value", rows.map(|(_, cells)| cells))
}

fn rows_of(table: &Observations, areas: &Hierarchy, id: AreaId) -> Vec<(Year, Vec<String>)> {
    let mut rows = Vec::new();
    for observation in table.of(id) {
        let (year, breakdown) = (observation.period.last, &observation.breakdown);
        let by_sex =
            breakdown.sex_totals.iter().flat_map(|totals| Sex::BOTH.map(|sex| (Some(sex), AgeRange::ALL, totals[sex])));
        for (sex, ages, people) in breakdown.cells.iter().map(|cell| (cell.sex, cell.ages, cell.value)).chain(by_sex) {
            let ages = if ages == AgeRange::ALL { String::new() } else { ages.to_string() };
            rows.push((
                year,
                vec![
                    areas[id].code.clone(),
                    year.to_string(),
                    sex.map_or("", Sex::code).into(),
                    ages,
                    people.to_string(),
                ],
            ));
        }
    }
    rows
}

fn district_boundaries(has_cities: bool, folder: &Folder, fetcher: &mut Fetcher) -> Result<String> {
    let Some(mut districts) = fetcher.json("ruian_districts", true)? else {
        fetcher.warn_absent("ruian_districts");
        return Ok(String::new());
    };
    add_prague(&mut districts, fetcher)?;
    folder.write("boundaries.geojson", districts.to_string())?;
    if !has_cities {
        return Ok(RUIAN.into());
    }
    folder.write("cities.geojson", CITY_POINTS)?;
    Ok(format!(
        "{RUIAN}\n# From GeoNames, under CC BY 4.0.\n[[boundaries]]\npath = \"cities.geojson\"\nkey = \"code\"\nsource = \"GeoNames\"\n"
    ))
}

fn municipal_boundaries(folder: &Folder, fetcher: &mut Fetcher) -> Result<String> {
    let Some(municipalities) = fetcher.json("ruian_municipalities", true)? else {
        fetcher.warn_absent("ruian_municipalities");
        return Ok(String::new());
    };
    folder.write("boundaries.geojson", municipalities.to_string())?;
    Ok(format!("{RUIAN}level = \"municipality\"\n"))
}

fn add_prague(districts: &mut Value, fetcher: &Fetcher) -> Result<()> {
    let Some(features) = districts.get_mut("features").and_then(Value::as_array_mut) else { return Ok(()) };
    let code = |feature: &Value| feature["properties"]["kod"].as_i64();
    if features.iter().all(|feature| code(feature).is_some_and(|code| code != PRAGUE_DISTRICT))
        && let Some(region) = fetcher.json("ruian_prague", false)?
        && let Some(mut prague) = region["features"].get(0).filter(|feature| feature["properties"].is_object()).cloned()
    {
        prague["properties"]["kod"] = PRAGUE_DISTRICT.into();
        features.push(prague);
    }
    Ok(())
}
