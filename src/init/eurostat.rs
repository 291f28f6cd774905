//! A country's NUTS 3 regions, from Eurostat's tables and GISCO's boundaries.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::fetch::Fetcher;
use super::scenarios::SCENARIOS;
use crate::error::{Error, Location, Result};
use crate::input::{Files, TableSource, eurostat_totals};
use crate::model::grid::Year;
use crate::output::Folder;
use crate::project::PROJECT_FILE;

const HORIZON: Year = 30;
/// The regions must hold this nearly all of the country, so that none is missing or there twice under two editions of NUTS.
const TOLERANCE: f64 = 0.005;

pub const TERMS: &str = "# Eurostat's data may be reused with credit, and with a statement that they were changed:
# https://ec.europa.eu/eurostat/help/copyright-notice";

pub fn build(country: &str, folder: &Folder, fetcher: &mut Fetcher) -> Result<()> {
    let country = match country.to_uppercase() {
        iso if iso == "GR" => "EL".into(),
        iso if iso == "GB" => "UK".into(),
        code if code.len() == 2 && code.bytes().all(|letter| letter.is_ascii_uppercase()) => code,
        _ => {
            return Err(
                Error::new(format!("\"{country}\" is not a country code")).with_help("give two letters, such as AT.")
            );
        }
    };
    let population = fetcher.required_table("eurostat_population", folder)?;
    let mut files = Files::beside(&folder.path(PROJECT_FILE)?, &[]);
    let totals =
        eurostat_totals(&TableSource::plain(&population, Location::in_file(PROJECT_FILE)), &mut files, &country)?;
    let events = fetcher.event_tables(folder)?;
    let mut shapes = fetcher.json("nuts_boundaries", false)?.unwrap_or_default();
    let features = shapes["features"].as_array().cloned().unwrap_or_default();
    let named = |feature: &Value| {
        Some((
            code_of(feature)?.to_owned(),
            feature["properties"]["NAME_LATN"].as_str().or(feature["properties"]["NUTS_NAME"].as_str())?.to_owned(),
        ))
    };
    let names: BTreeMap<String, String> = features.iter().filter_map(named).collect();

    let (base_year, regions) = totals
        .iter()
        .rev()
        .find_map(|(&year, totals)| Some((year, regions(totals, &country, &names)?)))
        .ok_or_else(|| {
            Error::new(format!("Eurostat's table has no year in which NUTS 3 regions with ages add up to {country}"))
                .with_help("check the country code.")
        })?;
    write_areas(&regions, &names, folder)?;
    let kept: Vec<Value> =
        features.into_iter().filter(|feature| code_of(feature).is_some_and(|code| regions.contains(code))).collect();
    let boundaries = if kept.is_empty() {
        fetcher.warn_absent("nuts_boundaries");
        ""
    } else {
        shapes["features"] = kept.into();
        folder.write("boundaries.geojson", shapes.to_string())?;
        "
# GISCO's boundaries are for non-commercial use, with this credit on every map:
# https://ec.europa.eu/eurostat/web/gisco/geodata/statistical-units
[boundaries]
path = \"boundaries.geojson\"
source = \"© EuroGeographics for the administrative boundaries\"
"
    };
    let name = toml::Value::from(format!("NUTS 3 regions of {}", names.get(&country).unwrap_or(&country)));
    let end_year = base_year + HORIZON;
    let project = format!(
        "{TERMS}\nformat = 1\nname = {name}\nsource = \"Eurostat (population, births, deaths, fertility rates); the projection is not Eurostat's\"\n\
         base_year = {base_year}\nend_year = {end_year}\n\n# The tables are as Eurostat publishes them. Migration is what they leave unexplained.\n\
         [data]\nareas = \"areas.csv\"\npopulation = \"{population}\"\n{events}{boundaries}{SCENARIOS}"
    );
    folder.write(PROJECT_FILE, project)
}

fn code_of(feature: &Value) -> Option<&str> {
    feature["properties"]["NUTS_ID"].as_str().or(feature["id"].as_str())
}

/// All NUTS 3 codes with people, or else those of the boundaries' edition, if they add up to the country.
fn regions(
    totals: &BTreeMap<String, f64>,
    country: &str,
    mapped: &BTreeMap<String, String>,
) -> Option<BTreeSet<String>> {
    let whole = totals.get(country)?;
    // Codes in X and Z hold people of no region.
    let is_region = |code: &&String| {
        code.len() == 5
            && !code.ends_with("XXX")
            && !code.ends_with("ZZZ")
            && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let all: BTreeSet<String> = totals.keys().filter(is_region).filter(|code| totals[*code] > 0.0).cloned().collect();
    let on_map = all.iter().filter(|code| mapped.contains_key(*code)).cloned().collect();
    let miss = |codes: &BTreeSet<String>| (codes.iter().map(|code| totals[code]).sum::<f64>() - whole).abs();
    [all, on_map]
        .into_iter()
        .filter(|codes| miss(codes) <= TOLERANCE * whole)
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
}

fn write_areas(regions: &BTreeSet<String>, names: &BTreeMap<String, String>, folder: &Folder) -> Result<()> {
    let codes: BTreeSet<(usize, &str)> =
        regions.iter().flat_map(|code| (2..=5).map(|length| (length, &code[..length]))).collect();
    let row = |(length, code): (usize, &str)| {
        let (name, parent) =
            (names.get(code).map_or(code, String::as_str), if length > 2 { &code[..length - 1] } else { "" });
        [code, name, parent, ["country", "nuts1", "nuts2", "nuts3"][length - 2]].map(String::from).into()
    };
    folder.write_rows("areas.csv", "code,name,parent,level", codes.into_iter().map(row))
}
