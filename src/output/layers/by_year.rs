//! Layers in long form, with a feature for each area and year, which QGIS's temporal controller steps through.

use super::geopackage::{Cell, Column, FIRST_COLUMNS, Table};
use super::layer::Layer;
use super::qgis_style::Style;
use crate::model::area::AreaId;
use crate::model::grid::{Day, Year};
use crate::output::legend::{Classing, Legend};
use crate::output::names::distinct;
use crate::output::view::View;

const TIME_COLUMNS: [(&str, &str); 3] = [("year", "MEDIUMINT"), ("valid_from", "DATE"), ("valid_to", "DATE")];
/// More than a lone map has, since they must cover all years.
const CLASSES: usize = 10;

/// The classes of an indicator in all years and scenarios, so that colours keep their meaning.
pub fn steady_legend(view: &View, areas: &[AreaId], position: usize) -> Legend {
    let values = view.dates.iter().flat_map(|&date| view.values_of_all_scenarios(areas, date, position));
    let indicator = &view.results.table.indicators[position];
    let classing = Classing { classes: Some(CLASSES), ..Classing::default() };
    Legend::new(values.collect(), indicator.scale, indicator.decimals(), &classing)
}

pub struct Calendar {
    /// Of the results.
    dates_in_all: usize,
    shown: Vec<Span>,
}

/// A year's figures hold for one step of the results, even if the next year is not shown.
struct Span {
    date: usize,
    year: Year,
    from: String,
    to: String,
}

impl Calendar {
    pub fn new(view: &View) -> Self {
        let (project, years) = (&view.results.project, view.results.dates());
        let Day { month, day } = project.base_day();
        // Not every year has a 29 February.
        let day = if month == 2 { day.min(28) } else { day };
        let in_words = |year: Year| format!("{year:04}-{month:02}-{day:02}");
        let span = |&date: &usize| {
            let year = years[date];
            Span { date, year, from: in_words(year), to: in_words(year + Year::from(project.timeline.reported_step)) }
        };
        Self { dates_in_all: years.len(), shown: view.dates.iter().map(span).collect() }
    }

    pub fn table<'a>(&'a self, layer: &'a Layer, legend: &'a Legend) -> Table<'a> {
        let (indicators, years) = (&layer.view.results.table.indicators, self.shown.len());
        let taken = FIRST_COLUMNS.into_iter().chain(TIME_COLUMNS.map(|(name, _)| name)).map(String::from);
        let mut names = distinct(taken.chain(indicators.iter().map(|it| it.key.clone())), usize::MAX);
        let names = names.split_off(names.len() - indicators.len());
        let of_time = TIME_COLUMNS.map(|(name, sql_type)| Column { name: name.into(), sql_type });
        let of_indicators = names.into_iter().zip(indicators).map(|(name, it)| Column::of_indicator(name, it));
        let span = Some([TIME_COLUMNS[1].0, TIME_COLUMNS[2].0]);
        Table {
            name: &layer.name,
            crs: layer.crs,
            style: Style { legend, span, ..layer.style(&layer.styled.indicator.key) },
            features: layer.records.iter().flat_map(|it| std::iter::repeat_n((it.area, it.geometry), years)).collect(),
            columns: of_time.into_iter().chain(of_indicators).collect(),
            cell: Box::new(move |feature, column| {
                let (record, span) = (&layer.records[feature / years], &self.shown[feature % years]);
                match column {
                    0 => Cell::Whole(span.year),
                    1 => Cell::Text(&span.from),
                    2 => Cell::Text(&span.to),
                    _ => {
                        let position = column - TIME_COLUMNS.len();
                        Cell::of_indicator(record.at(position * self.dates_in_all + span.date), &indicators[position])
                    }
                }
            }),
        }
    }
}
