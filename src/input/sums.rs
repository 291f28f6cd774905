//! Adding up the rows that differ only in a column of the key `sum`, or in labels that were translated to the same.

use super::labels::is_total;
use super::row::{Cell, Row};
use crate::error::Result;
use crate::model::evidence::TableKind;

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
}

pub fn added(mut summands: Vec<Summand>, kind: TableKind) -> Result<Vec<Row>> {
    if summands.iter().all(|it| it.summed.is_empty() && it.merged == [""; 3]) {
        return Ok(summands.into_iter().map(|summand| summand.row).collect());
    }
    summands.sort_by(|a, b| a.identity().cmp(&b.identity()));
    let mut rows = Vec::new();
    for same_cell in summands.chunk_by(|a, b| a.row.cell() == b.row.cell()) {
        let mut parts: Vec<&Summand> = same_cell.iter().collect();
        // A total is the sum already.
        for column in 0..parts[0].summed.len() {
            let is_sum = |part: &&Summand| {
                (part.summed[column].is_empty() || is_total(part.summed[column])) && !part.row.value.is_nan()
            };
            if parts.iter().any(is_sum) {
                parts.retain(is_sum);
            }
        }
        parts.dedup_by(|a, b| a.identity() == b.identity() && a.row.value.total_cmp(&b.row.value).is_eq());
        if let Some(twice) = parts.windows(2).find(|pair| pair[0].identity() == pair[1].identity()) {
            // The check of all rows names both lines.
            rows.extend(twice.iter().map(|part| part.row.clone()));
        } else if parts.len() > 1 && !kind.holds_counts() {
            return Err(parts[1]
                .row
                .location
                .error(format!("`{}` holds no counts, so its rows cannot be added up", kind.key()))
                .with_help("choose one of them with `filter`."));
        } else {
            rows.push(Row { value: parts.iter().map(|part| part.row.value).sum(), ..parts[0].row.clone() });
        }
    }
    Ok(rows)
}
