//! Columns of figures that would be left out, though the table would then be wrong.

use super::across::ValueColumn;
use super::header::Header;
use crate::error::Result;
use crate::input::labels::{Title, is_of_which, is_rate};
use crate::input::source::Role;
use crate::model::evidence::{Flow, TableKind};

/// For a table whose columns of figures were recognised, and not named. `spare` are the others with figures.
pub fn check(header: &Header, values: &[ValueColumn], spare: &[usize], kind: TableKind) -> Result<()> {
    check_sexes(header, values, spare)?;
    if kind == TableKind::Migration { check_flows(header, values, spare) } else { Ok(()) }
}

/// M is for women in "H, M" and in Lithuania's "V, M", and for men in the Dutch "M, V".
fn check_sexes(header: &Header, values: &[ValueColumn], spare: &[usize]) -> Result<()> {
    let letter = |column: usize| {
        let title = header.last().cell(column);
        Some(title).filter(|title| title.chars().count() == 1 && title.starts_with(char::is_alphabetic))
    };
    let with_sex: Vec<usize> = values.iter().filter(|it| it.narrows(Role::Sex)).map(|it| it.column).collect();
    let is_m = |&column: &usize| letter(column).is_some_and(|letter| letter.eq_ignore_ascii_case("m"));
    let beside = |&&other: &&usize| letter(other).is_some() && with_sex.iter().any(|&it| it.abs_diff(other) == 1);
    let Some(&other) = spare.iter().find(beside).filter(|_| with_sex.iter().all(is_m)) else { return Ok(()) };
    let [first, second] = [other.min(with_sex[0]), other.max(with_sex[0])].map(|it| letter(it).unwrap_or_default());
    Err(header.error(format!("it is not clear which of \"{first}\" and \"{second}\" are the men")).with_help(format!(
        "if they come first, write labels = {{ sex = {{ \"{first}\" = \"m\", \"{second}\" = \"f\" }} }}."
    )))
}

/// Moves abroad beside those within the country, say.
fn check_flows(header: &Header, values: &[ValueColumn], spare: &[usize]) -> Result<()> {
    let flow_of = |column: usize| {
        let title = header.titles(column).next_back().filter(|title| !is_of_which(title) && !is_rate(title))?;
        Some((title, Title::read(title, TableKind::Migration).flow?))
    };
    let read: Vec<(&str, Flow)> = values.iter().filter_map(|value| flow_of(value.column)).collect();
    let has_net = read.iter().any(|&(_, flow)| flow == Flow::Net);
    let left: Vec<(&str, Flow)> = spare.iter().filter_map(|&column| flow_of(column)).collect();
    let is_gross = |&(_, flow): &(&str, Flow)| flow != Flow::Net;
    if has_net || left.is_empty() || !(read.is_empty() || left.iter().any(is_gross)) {
        return Ok(());
    }
    let mut all = [read, left.clone()].concat();
    if all.iter().any(is_gross) {
        all.retain(is_gross);
    }
    let pairs: Vec<String> = all.iter().map(|(title, flow)| format!("\"{title}\" = \"{}\"", flow.key())).collect();
    Err(header.error(format!("the column \"{}\" holds migrants too, and may be a part or a whole", left[0].0)).with_help(format!(
        "to add the columns up, write labels = {{ flow = {{ {} }} }}; or name those to read, with columns = {{ in = \"…\", out = \"…\" }}.",
        pairs.join(", ")
    )))
}
