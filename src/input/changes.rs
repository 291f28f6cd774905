//! Putting history on today's boundaries: areas that were merged, split or recoded.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::diagnostics::Diagnostics;
use super::row::{Place, Row};
use crate::error::{Error, Location, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Period, Year};
use crate::notice::Notice;
use crate::warning::Warning;

/// Longer chains of recodings are a cycle.
const LONGEST_CHAIN: usize = 16;

#[derive(Debug, Clone)]
pub struct Change {
    pub new: Place,
    pub share: f64,
    /// The first year on the new boundaries.
    pub year: Option<Year>,
    pub location: Location,
}

#[derive(Debug, Clone, Default)]
pub struct Changes {
    former: HashMap<String, usize>,
    by_old: BTreeMap<Place, Vec<Change>>,
}

impl Changes {
    /// The codes that are no longer among the areas.
    pub(super) fn with_retired_codes(codes: impl Iterator<Item = String>) -> Self {
        Self { former: codes.zip(0..).collect(), by_old: BTreeMap::new() }
    }

    pub(super) fn add(&mut self, old: Place, change: Change) {
        self.by_old.entry(old).or_default().push(change);
    }

    pub(super) fn check_all(&self) -> Result<()> {
        Error::all(self.by_old.iter().map(|(&old, parts)| self.check(old, parts))).map(drop)
    }

    pub(super) fn former(&self, code: &str) -> Option<Place> {
        self.former.get(code).map(|&index| Place::Former(index as u32))
    }

    fn check(&self, old: Place, parts: &[Change]) -> Result<()> {
        let (first, sum) = (&parts[0], parts.iter().map(|part| part.share).sum::<f64>());
        if (sum - 1.0).abs() > 0.002 || parts.iter().any(|part| part.year != first.year) {
            let message =
                format!("the rows of this old area must have one year, and shares that add up to 1, not {sum:.3}");
            return Err(first
                .location
                .error(message)
                .with_help("list every new area that took a part of it, itself included."));
        }
        if matches!(old, Place::Area(_)) && first.year.is_none() && parts.iter().any(|part| part.new != old) {
            return Err(first.location.error("this old code is still in use, so the change needs its `year`"));
        }
        self.successors(old, Year::MIN, 0).map(drop)
    }

    /// Today's areas that hold what `place` was in `year`, with their shares.
    fn successors(&self, place: Place, year: Year, depth: usize) -> Result<Vec<(AreaId, f64)>> {
        let parts = self
            .by_old
            .get(&place)
            .filter(|parts| matches!(place, Place::Former(_)) || parts[0].year.is_some_and(|from| year < from));
        let Some(parts) = parts else {
            return Ok(if let Place::Area(id) = place { vec![(id, 1.0)] } else { Vec::new() });
        };
        if depth > LONGEST_CHAIN {
            return Err(parts[0].location.error("the changes lead round in a cycle"));
        }
        let (whole, mut successors) = (parts.iter().map(|part| part.share).sum::<f64>(), BTreeMap::new());
        for part in parts {
            for (id, share) in self.successors(part.new, part.year.unwrap_or(year).max(year), depth + 1)? {
                *successors.entry(id).or_insert(0.0) += share * part.share / whole;
            }
        }
        Ok(successors.into_iter().collect())
    }

    /// Replaces the rows of old areas by those of today's.
    pub(super) fn apply(
        &self,
        rows: &mut Vec<Row>,
        kind: TableKind,
        areas: &Hierarchy,
        diagnostics: &mut Diagnostics,
    ) -> Result<()> {
        if self.by_old.is_empty() {
            return Ok(());
        }
        let mut moved: BTreeMap<(AreaId, Period, Flow), BTreeMap<Place, Vec<Row>>> = BTreeMap::new();
        let targets: BTreeSet<Place> = self.by_old.values().flatten().map(|change| change.new).collect();
        for row in rows.extract_if(.., |row| self.by_old.contains_key(&row.place) || targets.contains(&row.place)) {
            for (id, share) in self.successors(row.place, row.period.first, 0)? {
                let value = if kind.holds_counts() { share * row.value } else { row.value };
                moved.entry((id, row.period, row.flow)).or_default().entry(row.place).or_default().push(Row {
                    place: Place::Area(id),
                    value,
                    ..row.clone()
                });
            }
        }
        let mut left_out = BTreeSet::new();
        for ((id, period, _), sources) in moved {
            let feeds = |old: &Place| {
                self.successors(*old, period.first, 0).is_ok_and(|next| next.iter().any(|next| next.0 == id))
            };
            // A code that came between two changes is not expected beside those that it replaced, nor they beside it.
            let related = |a: Place, b: Place| self.leads_to(a, b, 0) || self.leads_to(b, a, 0);
            let own = Place::Area(id);
            let is_absent = |old: &Place| {
                !sources.keys().any(|&source| source == *old || (source != own && *old != own && related(source, *old)))
            };
            let only_own = sources.keys().all(|&source| source == own);
            let before_change = |old: &Place| self.by_old[old][0].year.map_or(!only_own, |year| period.first < year);
            if sources.contains_key(&own) && !only_own && !self.by_old.contains_key(&own) {
                let message = format!(
                    "{} has figures of its own for {period}, and so have the areas that it replaced",
                    areas[id]
                );
                let help = "if its own are on its old boundary, list it in the changes as both old and new; else remove the old areas' rows.";
                diagnostics.errors.push(sources[&own][0].location.error(message).with_help(help));
            } else if (self.by_old.keys().any(|old| before_change(old) && is_absent(old) && feeds(old))
                && (!only_own || self.by_old.contains_key(&own)))
                || (sources.len() > 1 && !kind.holds_counts())
            {
                left_out.insert(format!("{} in {period}", areas[id]));
            } else {
                rows.extend(summed(sources));
            }
        }
        if !left_out.is_empty() {
            diagnostics.warnings.push(Warning::new(Notice::IncompleteChange {
                table: kind,
                cases: left_out.iter().map(ToString::to_string).collect(),
            }));
        }
        Ok(())
    }

    fn leads_to(&self, from: Place, to: Place, depth: usize) -> bool {
        let next = self.by_old.get(&from).into_iter().flatten().map(|change| change.new).filter(|&new| new != from);
        depth <= LONGEST_CHAIN && next.into_iter().any(|new| new == to || self.leads_to(new, to, depth + 1))
    }
}

/// Adds up the cells of different sources. Repeats within one source stay, for the usual check of duplicates.
fn summed(sources: BTreeMap<Place, Vec<Row>>) -> Vec<Row> {
    let mut sums: Vec<Row> = Vec::new();
    for mut rows in sources.into_values() {
        rows.sort_by_key(|row| (row.sex, row.age));
        rows.dedup_by(|a, b| (a.sex, a.age, a.value) == (b.sex, b.age, b.value));
        let (earlier, mut last) = (sums.len(), None);
        for row in rows {
            let is_repeat = last.replace((row.sex, row.age)) == Some((row.sex, row.age));
            match sums[..earlier].iter_mut().find(|sum| (sum.sex, sum.age) == (row.sex, row.age) && !is_repeat) {
                Some(sum) => sum.value += row.value,
                None => sums.push(row),
            }
        }
    }
    sums
}
