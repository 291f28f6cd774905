//! The 77 Czech districts, from CZSO's open data, Eurostat's regional tables and RÚIAN's boundaries.

use serde_json::Value;

use super::eurostat;
use super::fetch::Fetcher;
use super::scenarios::SCENARIOS;
use crate::error::Result;
use crate::output::Folder;
use crate::project::PROJECT_FILE;

const AREAS: &str = include_str!("../../regions/czechia_districts.csv");
const PRAGUE_DISTRICT: i64 = 3100;

pub fn build(folder: &Folder, fetcher: &mut Fetcher) -> Result<()> {
    folder.write("areas.csv", AREAS)?;
    let population = fetcher.required_table("czso_population", folder)?;
    let mut events = fetcher.event_tables(folder)?;
    if let Some(path) = fetcher.table("czso_life_expectancy", folder)? {
        events += &format!("life_expectancy = \"{path}\"\n");
    }
    let boundaries = match fetcher.json("ruian_districts", true)? {
        Some(mut districts) => {
            add_prague(&mut districts, fetcher)?;
            folder.write("boundaries.geojson", districts.to_string())?;
            "\n# RÚIAN is open data of ČÚZK under CC BY 4.0.\n[boundaries]\npath = \"boundaries.geojson\"\nsource = \"© ČÚZK\"\n"
        }
        None => {
            fetcher.warn_absent("ruian_districts");
            ""
        }
    };
    let project = format!(
        "# The Czech Statistical Office's data may be reused with credit; the terms are at https://csu.gov.cz\n{}\n\
         format = 1\nname = \"Czech districts\"\nsource = \"Czech Statistical Office; Eurostat; the projection is neither's\"\n\
         # Without `base_year` and `end_year`, the projection runs for 30 years from the latest population.\n\n\
         # The tables are as they are published. Births and deaths are by region, and are shared among its districts.\n\
         [data]\nareas = \"areas.csv\"\npopulation = \"{population}\"\n{events}{boundaries}{SCENARIOS}",
        eurostat::TERMS
    );
    folder.write(PROJECT_FILE, project)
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
