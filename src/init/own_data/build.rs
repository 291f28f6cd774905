//! From the given files to the project.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::areas::{Joined, Unshaped};
use super::builder::Builder;
use super::given::{self, Given};
use super::tree::AREAS_FILE;
use super::writing::{Entry, comment, quoted};
use crate::error::{Error, Location, Result};
use crate::gis::BoundarySource;
use crate::init::scenarios::SCENARIOS;
use crate::input::{Diagnostics, Files, Sketch, TableSource};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Country, Flow, TableKind};
use crate::notice::Notice;
use crate::output::Folder;
use crate::output::wording::dates::dating_in_words;
use crate::project::PROJECT_FILE;
use crate::project::file::Language;
use crate::warning::{Rank, Warning};

const REMARKS_PER_KIND: usize = 3;
const NUTS_COUNTRIES: &str = "AL AT BE BG CH CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV ME MK MT NL NO PL PT \
                              RO RS SE SI SK TR UK";

/// Returns the warnings. A table that cannot be read yet is among them, and does not stop the project from being written.
pub fn build(paths: &[PathBuf], root: &Path, folder: &Folder) -> Result<Vec<Warning>> {
    let mut files = Files::beside(&folder.path(PROJECT_FILE)?, &[]);
    let mut given = given::copy(paths, root, folder, &mut files)?;
    let mut builder = Builder { files, warnings: Vec::new() };
    builder.leave_out_forecasts(&mut given);
    builder.tell_kinds_by_figures(&mut given, false);
    if !given.tables.iter().any(|(_, sketch)| sketch.counts_people()) {
        return Err(Error::new("none of the files seems to hold a population")
            .with_help("add one, or put \"population\" into its name."));
    }
    let Areas { areas, comments: about_areas, boundaries } = builder.areas(&given, folder)?;
    let mut entries = Vec::new();
    for (source, sketch) in &given.tables {
        if sketch.kinds.is_empty() {
            builder.warnings.push(Warning::new(Notice::UnknownTable { file: source.path.clone() }));
        }
        entries.extend(
            sketch
                .kinds
                .iter()
                .map(|(kind, why)| builder.entry(*kind, why, source, sketch, &areas))
                .collect::<Vec<_>>(),
        );
    }
    entries.sort_by_key(|entry| entry.kind as usize);
    let unknown = given.tables.iter().filter(|(_, sketch)| sketch.kinds.is_empty()).map(|(source, _)| {
        let remark = comment("It is not clear what this table counts. Put births, deaths or migration for the dots, and take away the #.");
        format!("\n{remark}# [[data.…]]\n# path = {}\n", quoted(&source.path))
    });
    let tables: String = entries.iter().map(Entry::text).chain(unknown).collect();
    let name = root.file_name().map_or("Projection".into(), |name| name.to_string_lossy());
    let head = format!(
        "# Each comment below is a guess from your files. Check them, and then run `kohorta check`.\nformat = 1\nname = {}\n\
         # Without `base_year` and `end_year`, the projection runs for 30 years from the latest population.\n{}",
        quoted(&name),
        country(&areas)
    );
    let areas_path = quoted(given.areas.as_deref().unwrap_or(AREAS_FILE));
    folder.write(
        PROJECT_FILE,
        format!("{head}\n[data]\n{about_areas}areas = {areas_path}\n{tables}{boundaries}{SCENARIOS}"),
    )?;
    Ok(builder.warnings)
}

/// NUTS codes start with their country's. They may be those of the lowest areas, or of the level above.
pub fn country_of(areas: &Hierarchy) -> Option<Country> {
    let start_of = |id: AreaId| {
        let (start, rest) = areas[id].code.split_at_checked(2)?;
        let is_nuts = NUTS_COUNTRIES.split(' ').any(|country| country == start);
        (is_nuts && rest.contains(|character: char| character.is_ascii_digit())).then_some(start)
    };
    let starts: BTreeSet<Option<&str>> =
        areas.leaves().map(|id| start_of(id).or_else(|| start_of(areas.ancestors(id).next()?))).collect();
    let shared = starts.first().copied().flatten().filter(|_| starts.len() == 1);
    shared.and_then(|start| Country::new(start).ok())
}

fn country(areas: &Hierarchy) -> String {
    match country_of(areas) {
        Some(country) => format!("# From the areas' codes. Its figures from the UN stand in for any that the tables lack.\ncountry = \"{country}\"\n"),
        None => "# If ages, births or deaths are lacking, name the country whose figures from the UN stand in:\n# country = \"AU\"\n".into(),
    }
}

/// A workbook with a sheet for each year would say the same of every one.
fn first_of_each_kind<'a>(warnings: impl Iterator<Item = &'a Warning>) -> Vec<String> {
    let mut by_kind: IndexMap<&str, Vec<&Warning>> = IndexMap::new();
    for warning in warnings {
        by_kind.entry(warning.kind()).or_default().push(warning);
    }
    let mut remarks = Vec::new();
    for alike in by_kind.values() {
        remarks.extend(alike.iter().take(REMARKS_PER_KIND).map(ToString::to_string));
        if alike.len() > REMARKS_PER_KIND {
            remarks.push(format!("There are {} more remarks of this kind.", alike.len() - REMARKS_PER_KIND));
        }
    }
    remarks
}

struct Areas {
    areas: Hierarchy,
    /// These two are text for the project file.
    comments: String,
    boundaries: String,
}

fn boundary_text(path: &str, joined: &Joined) -> String {
    let path = quoted(path);
    match joined {
        Joined::WhenRun => {
            format!("\n# The field with the codes is found by matching.\n[[boundaries]]\npath = {path}\n")
        }
        Joined::Never => {
            format!("\n# None of its fields has the areas' codes or names.\n# [[boundaries]]\n# path = {path}\n")
        }
        Joined::By { key, by_name } => {
            let (what, names) = if *by_name { ("names", "match_names = true\n") } else { ("codes", "") };
            let key = quoted(key);
            format!(
                "\n# This field has most of the areas' {what}.\n[[boundaries]]\npath = {path}\nkey = {key}\n{names}"
            )
        }
    }
}

impl Builder {
    /// As they are given, or else guessed and written.
    fn areas(&mut self, given: &Given, folder: &Folder) -> Result<Areas> {
        if let Some(path) = &given.areas {
            return Ok(Areas {
                areas: self.read_areas(path)?,
                comments: comment("This table has the columns code, name, parent and level."),
                boundaries: given.boundaries.iter().map(|path| boundary_text(path, &Joined::WhenRun)).collect(),
            });
        }
        let populations = given.tables.iter().filter(|(_, sketch)| sketch.counts_people());
        let populations: Vec<_> = populations.map(|(source, sketch)| (source, &sketch.areas)).collect();
        let plain = |path: &String| BoundarySource::plain(path, Location::in_file(PROJECT_FILE));
        let boundaries: Vec<_> = given.boundaries.iter().map(plain).collect();
        let guessed = self.guess_areas(&populations, &boundaries, Unshaped::LeftOutIfMany)?;
        folder.write(AREAS_FILE, &guessed.table)?;
        Ok(Areas {
            areas: guessed.areas,
            comments: guessed.guesses.iter().map(|guess| comment(&guess.en)).collect(),
            boundaries: given.boundaries.iter().zip(&guessed.joins).map(|(path, it)| boundary_text(path, it)).collect(),
        })
    }

    fn entry(&mut self, kind: TableKind, why: &str, source: &TableSource, sketch: &Sketch, areas: &Hierarchy) -> Entry {
        let flow = sketch.flow.filter(|&flow| kind == TableKind::Migration && flow != Flow::Net);
        let mut source = source.clone();
        source.mapping.fixed.extend(flow.map(|flow| ("flow".into(), flow.key().into())));
        let (table, Diagnostics { errors, warnings, datings }) = self.read(kind, &source, areas);
        let years = table.span().map_or_else(String::new, |span| format!(" for {span}"));
        let mut remarks = vec![format!("Taken as `{}`{years}, since {why}.", kind.key())];
        remarks.extend(
            datings.iter().map(|dating| format!("Its date is {}.", dating_in_words(dating, Language::English))),
        );
        let said = warnings.iter().filter(|warning| warning.rank() < Rank::Trifle && warning.kind() != "one_direction");
        remarks.extend(first_of_each_kind(said));
        if let Some(error) = errors.first() {
            let cause = format!("{}: {}", error.message(), error.help().unwrap_or_default());
            remarks.push(format!("CHECK: it cannot be read yet: {cause}"));
            self.warnings.push(Warning::new(Notice::UnreadTable { file: source.path.clone(), cause }));
        }
        let skips_other_areas = !errors.is_empty() || warnings.iter().any(|warning| warning.kind() == "other_areas");
        Entry { kind, path: source.path, flow, skips_other_areas, remarks, is_readable: errors.is_empty() }
    }
}
