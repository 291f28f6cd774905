//! A further variable, such as citizenship or the indicator, which gives the same people several rows.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::input::labels::{self, Part, Title};
use crate::input::layout::{Layout, Selection};
use crate::input::row::Cell;
use crate::input::sheet::Record;
use crate::input::source::Role;
use crate::input::sums::Summand;
use crate::model::evidence::TableKind;
use crate::text::some_of;

/// The labels to keep of such a variable: its total, or what the table is to count. It is an error if there is neither.
pub fn choose(entries: &[(Summand, Record)], layout: &Layout, kind: TableKind) -> Result<Option<Selection>> {
    let spare = layout.spare_columns();
    let mut sorted: Vec<&(Summand, Record)> = entries.iter().collect();
    sorted.sort_by(|a, b| in_year(&a.0).cmp(&in_year(&b.0)));
    let clashes = sorted.chunk_by(|a, b| in_year(&a.0) == in_year(&b.0)).filter(|same| is_clash(same));
    for clash in clashes {
        let labels_in = |column: usize| clash.iter().map(|entry| entry.1.cell(column)).collect::<BTreeSet<&str>>();
        // A variable repeats its labels, which another column of figures does not.
        let is_variable = |column: usize| {
            !layout.sample.has_figures(column) || 2 * layout.sample.labels(column).len() <= layout.sample.0.len()
        };
        let mut telling: Vec<usize> =
            spare.iter().copied().filter(|&column| labels_in(column).len() > 1 && is_variable(column)).collect();
        telling.sort_by_key(|&column| layout.sample.has_figures(column));
        let Some(&first) = telling.first() else { continue };
        let is_subject = |label: &str| Title::read(label, kind).is_whole_subject();
        let tests: [&dyn Fn(&str) -> bool; 2] = [&is_subject, &labels::is_total];
        for test in tests {
            for &column in &telling {
                let all: BTreeSet<&str> = entries.iter().map(|entry| entry.1.cell(column)).collect();
                let kept: Vec<String> = all.iter().filter(|label| test(label)).map(ToString::to_string).collect();
                let (passing, failing): (Vec<&str>, Vec<&str>) =
                    labels_in(column).into_iter().partition(|label| test(label));
                if !passing.is_empty() && !failing.is_empty() {
                    return Ok(Some((column, kept)));
                }
            }
        }
        let (name, labels) = (layout.header.name(first), labels_in(first));
        let example = labels.iter().next().copied().unwrap_or_default();
        let is_hinted = |role: &Role| {
            layout.keys[*role as usize].is_none()
                && layout.header.titles(first).any(|title| labels::hints_at(title, *role))
        };
        let adding =
            if kind.holds_counts() { format!("add them up with sum = [\"{name}\"], or ") } else { String::new() };
        let listed = some_of(labels.iter().map(|label| format!("\"{label}\"")));
        let help = match [Role::Year, Role::Sex, Role::Age].into_iter().find(is_hinted).map(Role::key) {
            Some(role) => format!(
                "if it is the {role}, say what its codes mean, as in labels = {{ {role} = {{ \"{example}\" = \"…\" }} }}."
            ),
            None => format!("{adding}choose one, as in filter = {{ \"{name}\" = \"{example}\" }}."),
        };
        let message = format!("the column \"{name}\" gives the same area, year, sex and age several rows: {listed}");
        return Err(clash[1].1.location().error(message).with_help(help));
    }
    Ok(None)
}

/// A row's identity, but for its day.
fn in_year<'s>(summand: &'s Summand) -> (Cell, &'s [&'s str], [&'s str; 3]) {
    let ((observation, part, sex, age), summed, merged) = summand.identity();
    let part = if matches!(part, Part::Day(_)) { Part::Whole } else { part };
    ((observation, part, sex, age), summed, merged)
}

/// Two different figures, unless they are stocks of two different days.
fn is_clash(same: &[&(Summand, Record)]) -> bool {
    let rows = || same.iter().map(|entry| &entry.0.row).filter(|row| !row.value.is_nan());
    rows().any(|a| rows().any(|b| a.value != b.value && (a.part == b.part || a.part == Part::Whole)))
}
