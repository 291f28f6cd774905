//! Which columns hold a table's figures.

use std::collections::BTreeSet;

use super::across::{self, ValueColumn};
use super::header::Header;
use super::keys::Keys;
use super::survey::{Sample, Survey};
use crate::error::Result;
use crate::input::labels::{self, AgeLabel, Title, VALUE_TITLES, is_titled, names_other_subject};
use crate::input::source::Role;
use crate::model::evidence::TableKind;
use crate::model::grid::Sex;

/// Fewer columns of ages beside a total are remarks on it, such as "of which infants".
const FEWEST_AGE_COLUMNS: usize = 3;

#[derive(Default)]
pub struct Values<'a> {
    pub columns: Vec<ValueColumn<'a>>,
    /// They are the only figures, but their titles do not say what they count.
    pub are_guessed: bool,
}

pub fn find<'a>(survey: &mut Survey<'a, '_>, header: &Header<'a>, sample: &Sample, keys: &Keys) -> Result<Values<'a>> {
    let named = named(survey, header)?;
    if !named.is_empty() {
        return Ok(Values { columns: named, are_guessed: false });
    }
    let mut columns = across::columns(survey, header, keys);
    columns.retain(|it| sample.has_figures(it.column) || it.labels.iter().any(Option::is_some) || sample.0.is_empty());
    let is_summed =
        |column: usize| survey.mapping.sum.iter().any(|name| header.named(name).is_ok_and(|it| it == column));
    columns.retain(|it| !is_summed(it.column));
    let lone = titled(header, survey.kind)?.filter(|lone| !keys.contains(&Some(lone.column)));
    let values = recognised(columns, sample, keys);
    match lone {
        Some(lone) if !sexes_add_up_to(lone.column, &values.columns, sample) => {
            Ok(Values { columns: vec![lone], are_guessed: false })
        }
        _ => check_distinct(&values.columns, header, sample).map(|()| values),
    }
}

/// Those of the mapping. Their titles may still tell the date.
fn named<'a>(survey: &Survey<'a, '_>, header: &Header<'a>) -> Result<Vec<ValueColumn<'a>>> {
    let mut columns = Vec::new();
    for (name, title) in &survey.mapping.columns {
        let mut labels = [None; 5];
        match name.as_str() {
            "m" | "f" => labels[Role::Sex as usize] = Some(name.as_str()),
            "in" | "out" | "net" => labels[Role::Flow as usize] = Some(name.as_str()),
            "value" => {}
            _ => continue,
        }
        columns.push(ValueColumn { labels, ..dated(header, header.named(title)?, survey.kind) });
    }
    Ok(columns)
}

fn dated<'a>(header: &Header, column: usize, kind: TableKind) -> ValueColumn<'a> {
    let mut title = Title::default();
    for Title { time, day, .. } in header.titles(column).map(|text| Title::read(text, kind)) {
        title.add(Title { time, day, ..Title::default() });
    }
    ValueColumn { column, labels: [None; 5], title }
}

/// The one whose title says that it holds the values.
fn titled<'a>(header: &Header, kind: TableKind) -> Result<Option<ValueColumn<'a>>> {
    let own_name = kind.key().replace('_', " ");
    let titles =
        VALUE_TITLES.into_iter().chain([own_name.as_str()]).chain((kind == TableKind::LifeTable).then_some("qx"));
    // "Population (men)" is not all of it.
    let is_plain =
        |title: &str| [Role::Sex, Role::Age, Role::Year].into_iter().all(|role| !Title::read(title, kind).has(role));
    let titled = titles
        .map(|wanted| header.titled(|title| is_titled(title, &[wanted]) && is_plain(title)))
        .find(|columns| !columns.is_empty());
    match titled.as_deref().filter(|_| header.rows.len() == 1) {
        Some(&[column]) => Ok(Some(dated(header, column, kind))),
        Some(columns) => Err(several(header, columns[0], columns[1])),
        None => Ok(None),
    }
}

/// Those whose titles have no unknown word; else those that all have the same; else the only one.
fn recognised<'a>(columns: Vec<ValueColumn<'a>>, sample: &Sample, keys: &Keys) -> Values<'a> {
    let contradicts_key = |it: &ValueColumn| {
        [Role::Sex, Role::Age, Role::Flow].into_iter().any(|role| keys[role as usize].is_some() && it.has(role))
    };
    let is_plain = |it: &&ValueColumn| {
        it.title.rest.is_empty()
            && (it.title.says_something() || it.labels.iter().any(Option::is_some))
            && !contradicts_key(it)
    };
    let mut chosen: Vec<ValueColumn> = columns.iter().filter(is_plain).cloned().collect();
    let are_guessed = chosen.is_empty();
    if are_guessed {
        let is_code = |it: &&ValueColumn| keys.iter().flatten().any(|&key| sample.follows(it.column, key));
        chosen = columns.iter().filter(|it| it.is_labelled()).cloned().collect();
        if chosen.is_empty() {
            chosen = columns.iter().filter(|it| columns.len() == 1 || !is_code(it)).cloned().collect();
        }
        let subjects: BTreeSet<&str> = chosen.iter().map(|it| it.title.rest.as_str()).collect();
        let is_one_subject = subjects.len() == 1 && (chosen.len() == 1 || chosen[0].is_labelled());
        if !is_one_subject || subjects.iter().any(|subject| names_other_subject(subject)) {
            return Values::default();
        }
    }
    // A sum over years or areas is no figure of any.
    for role in [Role::Area, Role::Year] {
        if keys[role as usize].is_none() && chosen.iter().any(|it| it.narrows(role)) {
            chosen.retain(|it| it.narrows(role));
        }
    }
    if chosen.iter().any(|it| it.narrows(Role::Flow)) {
        chosen.retain(|it| it.narrows(Role::Flow));
    }
    drop_stray_ages(&mut chosen);
    Values { columns: chosen, are_guessed }
}

fn drop_stray_ages(columns: &mut Vec<ValueColumn>) {
    let with_ages = columns.iter().filter(|it| it.narrows(Role::Age)).count();
    if with_ages >= FEWEST_AGE_COLUMNS {
        return;
    }
    if with_ages < columns.len() {
        columns.retain(|it| it.title.age.is_none());
    }
    // The number of a footnote.
    for column in columns.iter_mut().filter(|it| matches!(it.title.age, Some(AgeLabel::Bare(_)))) {
        column.title.age = None;
    }
}

fn sexes_add_up_to(total: usize, columns: &[ValueColumn], sample: &Sample) -> bool {
    let sex =
        |it: &ValueColumn| it.labels[Role::Sex as usize].and_then(|label| labels::sex(label).ok()?).or(it.title.sex);
    let of_sex = |wanted: Sex| columns.iter().find(|it| sex(it) == Some(wanted)).map(|it| it.column);
    let (Some(male), Some(female), 3) = (of_sex(Sex::Male), of_sex(Sex::Female), columns.len()) else { return false };
    sample.0.iter().all(|record| {
        let figure = |column: usize| record.cell(column).replace([' ', '\u{a0}', ',', '.'], "").parse::<i64>().ok();
        figure(total)
            .is_some_and(|total| figure(male).zip(figure(female)).is_some_and(|(male, female)| male + female == total))
    })
}

fn check_distinct(columns: &[ValueColumn], header: &Header, sample: &Sample) -> Result<()> {
    let says = |it: &ValueColumn| {
        let Title { time, day, sex, age, flow, .. } = it.title;
        (
            it.labels.map(|label| label.filter(|label| !labels::is_total(label)).map(str::to_owned)),
            time,
            day,
            sex,
            age,
            flow,
        )
    };
    let said: Vec<_> = columns.iter().map(says).collect();
    for (position, column) in columns.iter().enumerate() {
        let Some(twin) = said[..position].iter().position(|earlier| *earlier == said[position]) else { continue };
        if sample.0.iter().any(|record| record.cell(column.column) != record.cell(columns[twin].column)) {
            return Err(several(header, columns[twin].column, column.column));
        }
    }
    Ok(())
}

fn several(header: &Header, first: usize, second: usize) -> crate::error::Error {
    let (first, second) = (header.name(first), header.name(second));
    header.error(format!("several columns hold values, among them \"{first}\" and \"{second}\"")).with_help(format!(
        "remove one, or name the right one, as in columns = {{ value = \"{first}\" }}. If a row above tells them apart, give both lines in `header`."
    ))
}
