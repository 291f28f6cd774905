//! Headings of several roles in one column, each of which holds for the rows beneath it.

use std::collections::BTreeMap;

use super::header::Header;
use super::survey::Survey;
use crate::input::labels::{self, is_figure, is_figure_or_gap};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::Role;

/// Nesting shows within this many rows, or in a heading that stands alone.
const LOOKED_AT: usize = 500;

#[derive(Clone, Copy)]
struct Heading<'a> {
    record: Record<'a>,
    label: &'a str,
    /// None for a total, and for what is not known.
    role: Option<Role>,
    has_figures: bool,
}

pub struct Stub<'s> {
    pub column: usize,
    /// The role that it was found for.
    pub home: Role,
    /// Those that nothing else in the table has.
    pub open_roles: &'s [Role],
    pub values: &'s [usize],
}

/// The sheet with a column for each role, if the stub has several.
pub fn unfolded<'a>(survey: &mut Survey<'a, '_>, header: &Header<'a>, stub: &Stub) -> Option<Sheet> {
    let sheet = survey.sheet;
    let mut roles_of_labels = BTreeMap::new();
    let mut heading = |record: Record<'a>| {
        let lone =
            record.filled().next().filter(|_| record.filled().count() == 1 && !is_figure(record.cell(stub.values[0])));
        let label = lone.unwrap_or(record.cell(stub.column));
        let role = *roles_of_labels.entry(label).or_insert_with(|| role_of(survey, label, stub));
        let has_figures = lone.is_none() && stub.values.iter().any(|&column| is_figure_or_gap(record.cell(column)));
        Heading { record, label, role, has_figures }
    };
    let lone_rows = sheet.records(header.end + LOOKED_AT).filter(Record::is_lone);
    let seen: Vec<Heading> = sheet.records(header.end).take(LOOKED_AT).chain(lone_rows).map(&mut heading).collect();
    let mut roles = nested_roles(&seen, stub, sheet.last_line());
    if roles.is_empty() {
        return None;
    }
    // The first block's heading may stand above the titles.
    let above = header.start().checked_sub(1).map(|row| heading(sheet.record(row)));
    let above = above.filter(|it| it.record.filled().count() == 1 && it.role.is_some_and(|role| roles.contains(&role)));
    let is_title_row = |record: &Record| header.rows.iter().any(|row| row.cells().eq(record.cells()));
    let body = sheet.records(header.end).filter(|record| !is_title_row(record)).map(&mut heading);
    let mut headings: Vec<Heading> = above.into_iter().chain(body).collect();
    for heading in &mut headings {
        heading.role = heading.role.filter(|role| *role == stub.home || roles.contains(role));
    }
    let depths = by_indent(&mut headings, stub.home).unwrap_or_else(|| by_order(&mut headings, stub.home));
    roles.insert(0, stub.home);
    Some(written_out(sheet, header, stub, &roles, headings.iter().zip(depths)))
}

fn role_of(survey: &mut Survey, label: &str, stub: &Stub) -> Option<Role> {
    let is_letter = label.len() == 1 && !is_figure(label);
    let open = stub.open_roles.iter().filter(|&&role| role == Role::Area || !is_letter);
    // What a spreadsheet makes of "5-9" is also a code of five digits.
    let is_sound = |role: Role| role != Role::Age || labels::age(label).is_ok();
    [stub.home].iter().chain(open).copied().find(|&role| survey.shows(role, label) && is_sound(role))
}

/// Numbers beside figures may be the codes of other areas, unless the areas themselves are headings.
fn nested_roles(seen: &[Heading], stub: &Stub, last_line: usize) -> Vec<Role> {
    let at_home = || seen.iter().filter(|it| it.role == Some(stub.home));
    let is_home_heading = at_home().next().is_some() && at_home().all(|it| !it.has_figures);
    let is_indented = seen.iter().any(|it| it.record.indent() > 0);
    let is_nested = |&role: &Role| {
        let of_role = || seen.iter().filter(move |it| it.role == Some(role));
        of_role().any(|it| {
            !it.has_figures && it.record.line < last_line && (role != Role::Age || !is_figure(it.label) || is_indented)
        }) || of_role().filter(|it| !is_figure(it.label) || is_home_heading || it.record.indent() > 0).nth(1).is_some()
    };
    stub.open_roles.iter().copied().filter(is_nested).collect()
}

/// Totals, numbers and unknown labels take the usual role of their indent.
fn by_indent(headings: &mut [Heading], home: Role) -> Option<Vec<usize>> {
    let mut votes: BTreeMap<usize, [usize; 5]> = BTreeMap::new();
    for heading in headings.iter() {
        if let Some(role) = heading.role {
            votes.entry(heading.record.indent()).or_default()[role as usize] += 1;
        }
    }
    let usual =
        |indent: usize| Role::ALL.into_iter().max_by_key(|&role| votes.get(&indent).map(|votes| votes[role as usize]));
    let usual = |indent: usize| usual(indent).filter(|_| votes.contains_key(&indent)).unwrap_or(home);
    let first = usual(*votes.keys().next()?);
    if votes.keys().all(|&indent| usual(indent) == first) {
        return None;
    }
    for heading in headings.iter_mut().filter(|it| it.role.is_none() || is_figure(it.label)) {
        heading.role = Some(usual(heading.record.indent()));
    }
    Some(headings.iter().map(|heading| heading.record.indent()).collect())
}

/// Without indents, the role that changes least often is the outermost.
fn by_order(headings: &mut [Heading], home: Role) -> Vec<usize> {
    let is_total = |heading: &Heading| labels::is_total(heading.label);
    for heading in headings.iter_mut().filter(|it| it.role.is_none() && !is_total(it)) {
        heading.role = Some(home);
    }
    let rows_of = |role: Role| headings.iter().filter(|it| it.role == Some(role)).count();
    let mut order: Vec<Role> = Role::ALL.into_iter().filter(|&role| rows_of(role) > 0).collect();
    order.sort_by_key(|&role| (rows_of(role), headings.iter().position(|it| it.role == Some(role))));
    let depth_of = |role: Role| order.iter().position(|&it| it == role).unwrap_or(0);
    let has_figures_at = |depth: usize| headings.iter().any(|it| it.has_figures && it.role == Some(order[depth]));
    let carries_figures: Vec<bool> = (0..order.len()).map(has_figures_at).collect();
    let innermost = order.len() - 1;
    let mut depths = vec![innermost; headings.len()];
    for position in (0..headings.len()).rev() {
        let heading = headings[position];
        let above_next = depths.get(position + 1).and_then(|next| next.checked_sub(1));
        depths[position] = match (heading.role, above_next) {
            (Some(role), _) => depth_of(role),
            (None, Some(depth))
                if carries_figures[depth] == heading.has_figures && !follows_heading(headings, position) =>
            {
                depth
            }
            (None, Some(depth)) if !heading.has_figures => depth,
            (None, _) => innermost,
        };
    }
    for (heading, &depth) in headings.iter_mut().zip(&depths) {
        heading.role = Some(order[depth]);
    }
    depths
}

/// Whether the row before is a bare heading, so that a total here lies within it.
fn follows_heading(headings: &[Heading], position: usize) -> bool {
    position > 0 && !headings[position - 1].has_figures
}

/// The first of the `roles` keeps the stub's column, and the others get new ones.
fn written_out<'h>(
    sheet: &Sheet,
    header: &Header<'h>,
    stub: &Stub,
    roles: &[Role],
    headings: impl Iterator<Item = (&'h Heading<'h>, usize)>,
) -> Sheet {
    let width = header.width().max(stub.column + 1);
    let padded = |record: Record<'h>| (0..width).map(move |column| record.cell(column));
    let mut flat = sheet.start_of(header.end - 1);
    let titles = padded(header.last()).enumerate();
    let names_other_role = |title: &str| roles[1..].iter().any(|&role| labels::rank_of_title(title, role).is_some());
    let titles = titles.map(|(column, title)| {
        if column == stub.column && (title.is_empty() || names_other_role(title)) { stub.home.key() } else { title }
    });
    flat.push(header.last().line, titles.chain(roles[1..].iter().map(|role| role.key())));
    let mut open: Vec<(&Heading, usize)> = Vec::new();
    for (heading, depth) in headings.filter(|(heading, _)| heading.has_figures || !heading.label.is_empty()) {
        open.retain(|&(_, outer)| outer < depth);
        open.push((heading, depth));
        let label = |role: Role| open.iter().rev().find(|(it, _)| it.role == Some(role)).map_or("", |(it, _)| it.label);
        if heading.has_figures {
            let mut cells: Vec<&str> =
                padded(heading.record).chain(roles[1..].iter().map(|&role| label(role))).collect();
            cells[stub.column] = label(stub.home);
            flat.push(heading.record.line, cells);
        }
    }
    // The notes may speak of the date.
    for note in sheet.notes() {
        flat.push(note.line, note.cells());
    }
    flat
}
