//! A table's layout, put together from its header, keys and columns of figures.

use super::across::ValueColumn;
use super::caption::Caption;
use super::filters::Filters;
use super::header::{Header, first_fit};
use super::keys::{self, Keys};
use super::nesting::{self, Stub};
use super::survey::{Sample, Survey};
use super::{leftovers, staircase, values};
use crate::error::{Error, Result};
use crate::input::labels::{self, Part, Time, is_figure, is_figure_or_gap, names_other_subject, rank_of_title};
use crate::input::sheet::{Record, Sheet};
use crate::input::source::Role;
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Period, Year};

/// The youngest age of a table of mothers.
const LATEST_FIRST_AGE: u16 = 20;

pub struct Layout<'a> {
    pub header: Header<'a>,
    pub keys: Keys,
    pub values: Vec<ValueColumn<'a>>,
    /// They are the only figures, but their titles do not say what they count.
    pub values_are_guessed: bool,
    pub filters: Filters,
    /// The columns of the key `sum`.
    pub summed: Vec<usize>,
    pub caption: Caption<'a>,
    /// Where only the caption has the year, with its text.
    pub captioned_year: Option<(Year, &'a str)>,
    /// Where only the caption has the direction of migration.
    pub captioned_flow: Option<(Flow, &'a str)>,
    pub sample: Sample<'a>,
}

pub enum Found<'a> {
    Layout(Box<Layout<'a>>),
    /// The table had nested headings. This one has them on every row, and is to be read instead.
    Unfolded(Sheet),
}

impl<'a> Layout<'a> {
    pub fn find(survey: &mut Survey<'a, '_>) -> Result<Found<'a>> {
        first_fit(survey.sheet, survey.mapping, |header| Self::of(header, survey))
    }

    /// None if the header goes on in the next row.
    fn of(mut header: Header<'a>, survey: &mut Survey<'a, '_>) -> Result<Option<Found<'a>>> {
        let (sheet, mapping) = (survey.sheet, survey.mapping);
        let is_own = header.last().column(&["area"]).and(header.last().column(&["value"])).is_some();
        if mapping.header.is_none() && !is_own {
            if next_row(sheet, &header).is_some_and(|next| goes_on(survey, &header, next)) {
                return Ok(None);
            }
            let sample = survey.sample(header.end, &Filters::default());
            let is_key =
                |column| Role::ALL.into_iter().any(|role| rank_of_title(header.last().cell(column), role).is_some());
            let figures: Vec<usize> =
                (0..header.width()).filter(|&column| sample.has_figures(column) && !is_key(column)).collect();
            header = header.grown(sheet, &figures);
        }
        let mut filters = Filters::new(&header, mapping)?;
        filters.kept.extend_from_slice(survey.chosen);
        let mut sample = survey.sample(header.end, &filters);
        if sample.0.is_empty() {
            sample = survey.sample(header.end, &Filters::default());
        }
        let keys = keys::find(survey, &header, &sample)?;
        let found = values::find(survey, &header, &sample, &keys)?;
        let mut layout = Self {
            summed: mapping.sum.iter().map(|name| header.named(name)).collect::<Result<_>>()?,
            caption: Caption::new(sheet, &header, keys.iter().flatten().copied()),
            values: found.columns,
            values_are_guessed: found.are_guessed,
            captioned_year: None,
            captioned_flow: None,
            header,
            keys,
            filters,
            sample,
        };
        for role in Role::ALL {
            if let Some(fixed) = mapping.fixed_in(role.key(), sheet) {
                layout.label_all(role, fixed);
            }
        }
        if let Some(unfolded) = layout.unfolded(survey) {
            return Ok(Some(Found::Unfolded(unfolded)));
        }
        layout.add_from_outside(survey);
        layout.check(survey)?;
        Ok(Some(Found::Layout(Box::new(layout))))
    }

    fn lacks(&self, role: Role) -> bool {
        self.keys[role as usize].is_none() && !self.values.iter().any(|column| column.has(role))
    }

    fn label_all(&mut self, role: Role, label: &'a str) {
        for column in &mut self.values {
            column.labels[role as usize].get_or_insert(label);
        }
    }

    fn unfolded(&self, survey: &mut Survey<'a, '_>) -> Option<Sheet> {
        let values: Vec<usize> = self.values.iter().map(|value| value.column).collect();
        staircase::filled_down(survey.sheet, &self.header, &self.keys, &values).or_else(|| {
            let keyed = Role::ALL.into_iter().filter_map(|role| Some((self.keys[role as usize]?, role)));
            let (column, home) = keyed.min_by_key(|&(column, _)| column)?;
            let mut open_roles: Vec<Role> = Role::ALL.into_iter().filter(|&role| self.lacks(role)).collect();
            open_roles.retain(|&role| role != Role::Flow || survey.kind == TableKind::Migration);
            let stub = Stub { column, home, open_roles: &open_roles, values: &values };
            (!open_roles.is_empty() && !values.is_empty()).then(|| nesting::unfolded(survey, &self.header, &stub))?
        })
    }

    /// What the table itself does not say.
    fn add_from_outside(&mut self, survey: &Survey<'a, '_>) {
        for (role, label) in &survey.mapping.otherwise {
            if self.lacks(*role) {
                self.label_all(*role, label);
            }
        }
        self.captioned_year = self.caption.year().filter(|_| self.lacks(Role::Year));
        let lacks_flow = survey.kind == TableKind::Migration && self.lacks(Role::Flow);
        self.captioned_flow = self.caption.flow().filter(|&(flow, _)| lacks_flow && flow != Flow::Net);
        // In a table of births, "women" are the mothers.
        let has_sexes = !matches!(survey.kind, TableKind::Births | TableKind::FertilityRates | TableKind::Shares);
        let named_sex =
            survey.sheet.name.as_deref().and_then(labels::sex_in_name).filter(|_| has_sexes && self.lacks(Role::Sex));
        for title in self.values.iter_mut().map(|column| &mut column.title) {
            title.time = title
                .time
                .or(self.captioned_year.map(|(year, _)| Time { period: Period::of_year(year), part: Part::Whole }));
            title.flow = title.flow.or(self.captioned_flow.map(|(flow, _)| flow));
            title.sex = title.sex.or(named_sex.as_ref().map(|named| named.0));
        }
    }

    fn check(&self, survey: &Survey) -> Result<()> {
        let is_free = |column: &usize| !self.keys.contains(&Some(*column));
        let example = |has_figures: bool| {
            let mut columns = (0..self.header.width())
                .filter(is_free)
                .filter(|&column| self.sample.has_figures(column) == has_figures);
            let first = columns.next();
            // Of several columns of figures, or of one that counts something else, any guess may be the wrong one.
            let is_doubtful =
                columns.next().is_some() || first.is_some_and(|it| self.header.titles(it).any(names_other_subject));
            if has_figures && is_doubtful { "…".into() } else { self.header.name(first.unwrap_or(0)) }
        };
        if !survey.mapping.names_figures() {
            let mut spare = self.spare_columns();
            spare.retain(|&column| self.sample.has_figures(column));
            leftovers::check(&self.header, &self.values, &spare, survey.kind)?;
        }
        let (name, remedy) = if self.lacks(Role::Area) && survey.mapping.fixed(Role::Area).is_none() {
            (
                "area",
                format!(
                    "Name it, as in columns = {{ area = \"{}\" }}, or give the one area with fixed = {{ area = \"…\" }}",
                    example(false)
                ),
            )
        } else if self.values.is_empty() {
            ("value", format!("Name it, as in columns = {{ value = \"{}\" }}", example(true)))
        } else if self.lacks(Role::Year) {
            (
                "year",
                "Give the one year, as in fixed = { year = 2020 }, or name the column with columns = { year = \"…\" }"
                    .into(),
            )
        } else {
            return Ok(());
        };
        Err(self.missing(name, &remedy))
    }

    fn missing(&self, name: &str, remedy: &str) -> Error {
        let help = format!("the titles are {}. {remedy}.", self.header.listed_titles());
        self.header.error(format!("there is no column `{name}`")).with_help(help)
    }

    /// The columns that nothing is read from.
    pub fn spare_columns(&self) -> Vec<usize> {
        let is_used = |column: usize| {
            self.keys.contains(&Some(column))
                || self.values.iter().any(|value| value.column == column)
                || self.summed.contains(&column)
        };
        (0..self.header.width()).filter(|&column| !is_used(column)).collect()
    }
}

fn next_row<'a>(sheet: &'a Sheet, header: &Header) -> Option<Record<'a>> {
    sheet.records(header.end).find(|record| record.filled().nth(1).is_some())
}

/// Whether the next row has titles too: no area, and no figures but years or ages in their order.
fn goes_on(survey: &mut Survey, header: &Header, next: Record) -> bool {
    let has_area = next.filled().filter(|cell| !is_figure(cell) && survey.shows(Role::Area, cell)).count() == 1;
    let figures: Vec<&str> = next.filled().filter(|cell| is_figure_or_gap(cell)).collect();
    let starts_with_figure = next.filled().next().is_some_and(is_figure_or_gap) && !next.cell(0).is_empty();
    let are_years = figures.len() >= 2
        && figures.iter().all(|cell| labels::time(cell).is_ok())
        && header.last().filled().all(|cell| labels::time(cell).is_err());
    let ages: Vec<u16> = figures.iter().map_while(|cell| cell.trim_end_matches(".0").parse().ok()).collect();
    let are_ages = ages.len() > 3
        && ages[0] != 1
        && ages[0] <= LATEST_FIRST_AGE
        && ages[..4].windows(2).all(|pair| [1, 4, 5, 10].contains(&pair[1].wrapping_sub(pair[0])));
    let has_more_rows =
        survey.sheet.records(header.end).any(|record| record.line > next.line && record.cells().any(is_figure));
    !has_area && has_more_rows && (figures.is_empty() || (!starts_with_figure && (are_years || are_ages)))
}
