//! Adding up the rows that differ only in a column of the key `sum`, or in labels that were translated to the same.

use std::collections::BTreeMap;

use super::labels::{has_word_for_total, is_of_which, is_total};
use super::reading::Reading;
use super::row::{Cell, Row};
use crate::error::Result;
use crate::model::evidence::TableKind;
use crate::notice::Notice;

pub struct Summand<'a> {
    /// Its value is NaN where the figure is missing, and so is the sum then.
    pub row: Row,
    /// Its labels in the summed columns.
    pub summed: Vec<&'a str>,
    /// Its area, age and flow, where they were translated.
    pub merged: [&'a str; 3],
}

impl Summand<'_> {
    /// Two rows with the same are the same figure twice.
    pub fn identity(&self) -> (Cell, &[&str], [&str; 3]) {
        (self.row.cell(), &self.summed, self.merged)
    }

    fn labels(&self) -> String {
        let labels = self.summed.iter().chain(&self.merged).filter(|label| !label.is_empty());
        labels.copied().collect::<Vec<_>>().join(", ")
    }
}

/// Whether a label was as much as all others together, in every cell so far.
type Suspicions = BTreeMap<String, bool>;

/// `is_cut` says of each summed column whether `exclude` leaves out some of its labels, so that its total is too large.
pub fn added(mut summands: Vec<Summand>, is_cut: &[bool], reading: &mut Reading) -> Result<Vec<Row>> {
    let kind = reading.kind;
    if summands.iter().all(|it| it.summed.is_empty() && it.merged == [""; 3]) {
        return Ok(summands.into_iter().map(|summand| summand.row).collect());
    }
    summands.sort_by(|a, b| a.identity().cmp(&b.identity()));
    let mut rows = Vec::new();
    let mut suspicions = Suspicions::new();
    for same_cell in summands.chunk_by(|a, b| a.row.cell() == b.row.cell()) {
        let mut parts: Vec<&Summand> = same_cell.iter().collect();
        parts.dedup_by(|a, b| a.identity() == b.identity() && a.row.value.total_cmp(&b.row.value).is_eq());
        if let Some(twice) = parts.windows(2).find(|pair| pair[0].identity() == pair[1].identity()) {
            // The check of all rows names both lines.
            rows.extend(twice.iter().map(|part| part.row.clone()));
            continue;
        }
        let uncut = is_cut.contains(&true).then(|| sum(&without_overlaps(parts.clone(), &vec![false; is_cut.len()])));
        let parts = without_hidden_total(without_overlaps(parts, is_cut), &mut suspicions);
        if let Some(total) = uncut.filter(|&total| kind != TableKind::Migration && sum(&parts) > 1.01 * total + 1.0) {
            let message =
                format!("the rows that `exclude` leaves add up to {}, but their total is {total}", sum(&parts));
            return Err(parts[0].row.location.error(message).with_help("exclude their subtotals too."));
        }
        if parts.len() > 1 && !kind.holds_counts() {
            return Err(parts[1]
                .row
                .location
                .error(format!("`{}` holds no counts, so its rows cannot be added up", kind.key()))
                .with_help("choose one of them with `filter`."));
        }
        rows.push(Row { value: sum(&parts), ..parts[0].row.clone() });
    }
    for (label, _) in suspicions.into_iter().filter(|(label, always)| *always && !label.is_empty()) {
        reading.warn(Notice::SuspectSummand { file: reading.source.path.clone(), label });
    }
    Ok(rows)
}

fn sum(parts: &[&Summand]) -> f64 {
    parts.iter().map(|part| part.row.value).sum()
}

/// A total stands in place of its parts, and "of which" is a part of another row. At least one row is left.
fn without_overlaps<'s, 'a>(mut parts: Vec<&'s Summand<'a>>, is_cut: &[bool]) -> Vec<&'s Summand<'a>> {
    let is_sum = |label: &str| label.is_empty() || is_total(label);
    let mut keep_if_any = |is_kept: &dyn Fn(&Summand) -> bool| {
        if parts.iter().any(|part| is_kept(part)) {
            parts.retain(|part| is_kept(part));
        }
    };
    for (column, &is_cut) in is_cut.iter().enumerate() {
        keep_if_any(&|part| !(is_sum(part.summed[column]) && (is_cut || part.row.value.is_nan())));
        keep_if_any(&|part| !is_of_which(part.summed[column]));
    }
    let mut by_reach: Vec<(Vec<bool>, &Summand)> =
        parts.into_iter().map(|part| (part.summed.iter().map(|label| is_sum(label)).collect(), part)).collect();
    by_reach.sort_by_key(|(sums, _)| std::cmp::Reverse((sums.iter().filter(|&&is_sum| is_sum).count(), sums.clone())));
    let mut kept: Vec<&(Vec<bool>, &Summand)> = Vec::new();
    for candidate @ (own_sums, part) in &by_reach {
        let overlaps = |(sums, other): &&(Vec<bool>, &Summand)| {
            let shares =
                |column: usize| sums[column] || own_sums[column] || other.summed[column] == part.summed[column];
            other.merged == part.merged && (0..sums.len()).all(shares)
        };
        if !kept.iter().take_while(|(sums, _)| sums.contains(&true)).any(overlaps) {
            kept.push(candidate);
        }
    }
    kept.into_iter().map(|&(_, part)| part).collect()
}

/// A row that is as much as all others is their total, if its label allows that: "All citizenships", or `net` itself
/// beside labels that were translated to it. Otherwise it may be chance, and is only noted.
fn without_hidden_total<'s, 'a>(parts: Vec<&'s Summand<'a>>, suspicions: &mut Suspicions) -> Vec<&'s Summand<'a>> {
    let all = sum(&parts);
    if parts.len() < 3 || all == 0.0 || all.is_nan() {
        return parts;
    }
    let is_half = |part: &Summand| (all - 2.0 * part.row.value).abs() <= 1e-3 * all.abs();
    let has_translated_flows = parts.iter().any(|part| !part.merged[2].is_empty());
    let may_be_total = |part: &Summand| {
        part.summed.iter().any(|label| has_word_for_total(label) && !is_total(label))
            || (has_translated_flows && part.merged[2].is_empty())
    };
    if let Some(&total) = parts.iter().find(|part| is_half(part) && may_be_total(part)) {
        return vec![total];
    }
    for part in &parts {
        *suspicions.entry(part.labels()).or_insert(true) &= is_half(part);
    }
    parts
}
