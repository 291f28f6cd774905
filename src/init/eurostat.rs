//! A country's NUTS 3 regions, from Eurostat's tables and GISCO's boundaries.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::fetch::Fetcher;
use super::recoding::recodings;
use super::scenarios::SCENARIOS;
use crate::error::{Error, Location, Result};
use crate::input::{Files, Headcount, TableSource, eurostat_totals};
use crate::model::grid::Year;
use crate::notice::Notice;
use crate::output::Folder;
use crate::project::PROJECT_FILE;
use crate::warning::Warning;

const HORIZON: Year = 30;
/// The regions must hold this nearly all of the country, so that none is missing or there twice under two editions of NUTS.
const TOLERANCE: f64 = 0.005;

type Counts = BTreeMap<Year, BTreeMap<String, Headcount>>;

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
    let Edition { mut shapes, names, base_year, regions } = best_edition(&totals, &country, fetcher)?;
    write_areas(&regions, &names, &totals[&base_year], folder)?;
    let changes = write_changes(&totals, &regions, folder, fetcher)?;
    let mut kept = shapes["features"].as_array().cloned().unwrap_or_default();
    kept.retain(|feature| {
        code_of(feature).is_some_and(|code| regions.contains(code)) && feature["properties"].is_object()
    });
    for feature in &mut kept {
        feature["properties"]["NUTS_ID"] = code_of(feature).into();
    }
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
key = \"NUTS_ID\"
source = \"© EuroGeographics for the administrative boundaries\"
"
    };
    let name = toml::Value::from(format!("NUTS 3 regions of {}", names.get(&country).unwrap_or(&country)));
    let end_year = base_year + HORIZON;
    let project = format!(
        "{TERMS}\nformat = 1\nname = {name}\nsource = \"Eurostat (population, births, deaths, fertility rates); the projection is not Eurostat's\"\n\
         base_year = {base_year}\nend_year = {end_year}\n\n# The tables are as Eurostat publishes them. Migration is what they leave unexplained.\n\
         [data]\nareas = \"areas.csv\"\npopulation = \"{population}\"\n{events}{changes}{boundaries}{SCENARIOS}"
    );
    folder.write(PROJECT_FILE, project)
}

/// An edition of NUTS, and the latest regions that it can show.
struct Edition {
    shapes: Value,
    names: BTreeMap<String, String>,
    base_year: Year,
    regions: BTreeSet<String>,
}

impl Edition {
    fn new(shapes: Value, counts: &Counts, country: &str) -> Option<Self> {
        let named = |feature: &Value| {
            let name = feature["properties"]["NAME_LATN"].as_str().or(feature["properties"]["NUTS_NAME"].as_str());
            Some((code_of(feature)?.to_owned(), name.or(code_of(feature))?.to_owned()))
        };
        let names = shapes["features"].as_array().into_iter().flatten().filter_map(named).collect();
        let (base_year, regions) =
            counts.iter().rev().find_map(|(&year, counts)| Some((year, regions(counts, country, &names)?)))?;
        Some(Self { shapes, names, base_year, regions })
    }

    fn unmapped(&self) -> usize {
        self.regions.iter().filter(|code| !self.names.contains_key(*code)).count()
    }
}

/// The first that has a shape for every region, or else the one that lacks fewest.
fn best_edition(counts: &Counts, country: &str, fetcher: &Fetcher) -> Result<Edition> {
    let mut best = Edition::new(Value::Null, counts, country);
    for (shapes, position) in fetcher.editions("nuts_boundaries").zip(0..) {
        // An older edition that cannot be had leaves the newer.
        let shapes = match shapes {
            Err(_) if position > 0 => continue,
            shapes => shapes?,
        };
        let merit = |edition: &Edition| (edition.base_year, std::cmp::Reverse(edition.unmapped()));
        if let Some(edition) =
            Edition::new(shapes, counts, country).filter(|it| best.as_ref().is_none_or(|best| merit(it) > merit(best)))
        {
            best = Some(edition);
        }
        if best.as_ref().is_some_and(|best| best.unmapped() == 0) {
            break;
        }
    }
    best.ok_or_else(|| {
        Error::new(format!("Eurostat's table has no year in which NUTS 3 regions with ages add up to {country}"))
            .with_help("check the country code.")
    })
}

/// Returns the keys for `[data]`.
fn write_changes(
    counts: &Counts,
    regions: &BTreeSet<String>,
    folder: &Folder,
    fetcher: &mut Fetcher,
) -> Result<String> {
    let recodings = recodings(counts, regions);
    if recodings.is_empty() {
        return Ok(String::new());
    }
    folder.write_rows("changes.csv", "old,new", recodings.iter().map(|it| vec![it.old.clone(), it.new.clone()]))?;
    let breaks: String =
        recodings.iter().map(|it| format!("  {{ year = {}, areas = \"{}\" }},\n", it.year, it.new)).collect();
    fetcher
        .warnings
        .push(Warning::new(Notice::Recoded { regions: recodings.into_iter().map(|it| (it.old, it.new)).collect() }));
    Ok(format!(
        "# Recoded regions were matched to their earlier codes by size and ages. Borders may have moved a little too.\n\
         changes = \"changes.csv\"\nbreaks = [\n{breaks}]\n"
    ))
}

fn code_of(feature: &Value) -> Option<&str> {
    feature["properties"]["NUTS_ID"].as_str().or(feature["id"].as_str())
}

/// All NUTS 3 codes with people, or else those of the boundaries' edition, if they add up to the country.
fn regions(
    totals: &BTreeMap<String, Headcount>,
    country: &str,
    mapped: &BTreeMap<String, String>,
) -> Option<BTreeSet<String>> {
    let whole = totals.get(country)?.total;
    // Codes in X and Z hold people of no region.
    let is_region = |code: &&String| {
        code.len() == 5
            && !code.ends_with("XXX")
            && !code.ends_with("ZZZ")
            && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let all: BTreeSet<String> =
        totals.keys().filter(is_region).filter(|code| totals[*code].total > 0.0).cloned().collect();
    let on_map = all.iter().filter(|code| mapped.contains_key(*code)).cloned().collect();
    let miss = |codes: &BTreeSet<String>| (codes.iter().map(|code| totals[code].total).sum::<f64>() - whole).abs();
    [all, on_map]
        .into_iter()
        .filter(|codes| miss(codes) <= TOLERANCE * whole)
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
}

fn write_areas(
    regions: &BTreeSet<String>,
    names: &BTreeMap<String, String>,
    published: &BTreeMap<String, Headcount>,
    folder: &Folder,
) -> Result<()> {
    // Where a region has more than nine parts, their codes run over into the next digit: UKN10 lies in UKN0.
    let parent = |code: &String| {
        let start = code.get(..code.len() - 1).filter(|start| start.len() >= 2)?;
        let mut siblings =
            published.keys().filter(|other| other.len() == start.len() && other.starts_with(&start[..start.len() - 1]));
        let nearest = siblings.rfind(|other| other.as_str() <= start && !other.ends_with(['X', 'Z']));
        Some(
            nearest
                .filter(|_| !published.contains_key(start) && !names.contains_key(start))
                .map_or(start, String::as_str)
                .to_owned(),
        )
    };
    let lineages = regions.iter().flat_map(|code| std::iter::successors(Some(code.clone()), parent));
    let codes: BTreeSet<(usize, String)> = lineages.map(|code| (code.len(), code)).collect();
    let row = |(length, code): (usize, String)| {
        let level = ["country", "nuts1", "nuts2", "nuts3"][length - 2];
        vec![code.clone(), names.get(&code).unwrap_or(&code).clone(), parent(&code).unwrap_or_default(), level.into()]
    };
    folder.write_rows("areas.csv", "code,name,parent,level", codes.into_iter().map(row))
}
