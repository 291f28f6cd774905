//! Reading someone else's projection.

use std::collections::BTreeSet;
use std::path::Path;

use super::file::TableFiles;
use super::keys::{ByProducts, Setting, Spot};
use super::loaded::Project;
use crate::error::Result;
use crate::input::{OtherAreas, SideTables, TableSource};
use crate::model::evaluate::Rival;
use crate::model::evidence::{Observations, TableKind};
use crate::model::grid::{YEARS, Year};
use crate::warning::Warning;

const BASE_YEAR: &str = "base_year";
const SCENARIO: &str = "scenario";

impl Project {
    /// One for each base year and scenario in the table. `asked` are the base years to keep, or the one that it lacks.
    pub(crate) fn read_rivals(
        &self,
        table: &Setting,
        asked: &[Year],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Rival>> {
        let mut by_products = ByProducts::default();
        let files: TableFiles = Spot::of_key("", "against", table).read(&mut by_products)?;
        let tables = self.side_tables(by_products.tables);
        let mut rivals = Vec::new();
        for mut source in files.sources()? {
            source.mapping.other_areas.get_or_insert(OtherAreas::Skip);
            rivals.extend(in_file(&tables, &source, asked)?);
        }
        warnings.extend(tables.finish().warnings);
        Ok(rivals)
    }
}

fn in_file(tables: &SideTables, source: &TableSource, asked: &[Year]) -> Result<Vec<Rival>> {
    let rows = tables.labels_in([&["base year"], &[SCENARIO]], source);
    let labels: BTreeSet<[String; 2]> = rows.unwrap_or_else(|| BTreeSet::from([Default::default()]));
    let file = Path::new(&source.path).file_name().unwrap_or_default().to_string_lossy();
    let mut rivals = Vec::new();
    for [base_label, scenario] in &labels {
        let base_year = base_year(base_label, source, asked)?;
        if !asked.is_empty() && !asked.contains(&base_year) {
            continue;
        }
        let mut part = source.clone();
        for (column, label) in [(BASE_YEAR, base_label), (SCENARIO, scenario)] {
            part.mapping.filter.extend((!label.is_empty()).then(|| (column.into(), vec![label.clone()])));
        }
        let name = if scenario.is_empty() { file.to_string() } else { format!("{file}: {scenario}") };
        let populations = tables.read(TableKind::Population, &[part])?;
        check_complete(&populations)?;
        rivals.push(Rival { name, base_year, populations });
    }
    if rivals.is_empty() {
        let error = source.named_at.error(format!("{} has none of the base years that were asked for", source.path));
        return Err(error.with_help("leave out --bases to take those of the file."));
    }
    Ok(rivals)
}

/// Some of the people would pass for a total that is far too low.
fn check_complete(populations: &Observations) -> Result<()> {
    let Some((rows, gap)) = populations.all().find_map(|it| Some((it, it.breakdown.first_gap()?))) else {
        return Ok(());
    };
    let message = format!("the projection for {} has no row for {} aged {}", rows.period, gap.sex.people(), gap.ages);
    Err(rows.breakdown.location.error(message).with_help("give totals, or both sexes at every age."))
}

fn base_year(label: &str, source: &TableSource, asked: &[Year]) -> Result<Year> {
    match (label, asked) {
        ("", &[only]) => Ok(only),
        ("", _) => Err(source
            .named_at
            .error(format!("{} does not say from which year it projects", source.path))
            .with_help("name that one year with --bases, or add a column `base_year`.")),
        _ => label.parse().ok().filter(|year| YEARS.contains(year)).ok_or_else(|| {
            source.named_at.error(format!("\"{label}\" in the column `base_year` of {} is not a year", source.path))
        }),
    }
}
