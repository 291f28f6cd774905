//! One table of indicators that every output draws on.

mod catalogue;
mod subject;
pub mod typology;

use crate::area::{AreaId, PerArea};
use crate::error::{Error, Result};
use crate::language::Phrase;
use crate::project::Project;
use crate::projection::Projection;
use crate::text::suggest;
use subject::Subject;
use typology::Category;

#[derive(Debug, Clone, Copy)]
pub enum Scale {
    Sequential,
    /// Zero divides gain from loss.
    Diverging,
    /// The value is an index into these.
    Categories(&'static [Category]),
}

#[derive(Debug, Clone)]
pub struct Indicator {
    pub key: String,
    pub label: Phrase,
    pub unit: Phrase,
    /// For maps, reports and workbooks.
    pub decimals: usize,
    pub scale: Scale,
    /// Describes the period before its date, not the date itself.
    pub of_period: bool,
}

impl Indicator {
    pub fn category(&self, value: f64) -> Option<&'static Category> {
        match self.scale {
            Scale::Categories(categories) => categories.get(value as usize),
            _ => None,
        }
    }

    pub fn is_category(&self) -> bool {
        matches!(self.scale, Scale::Categories(_))
    }
}

/// Which value of an area: by position in the table's own lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub scenario: usize,
    pub date: usize,
    pub indicator: usize,
}

#[derive(Debug, Clone)]
pub struct IndicatorTable {
    pub indicators: Vec<Indicator>,
    /// Per scenario and area, by date and then indicator. NaN marks what is undefined, and never leaves.
    values: Vec<PerArea<Vec<f64>>>,
}

impl IndicatorTable {
    pub fn new(project: &Project, projections: &[Projection]) -> Self {
        let (indicators, formulas): (Vec<_>, Vec<_>) = catalogue::all().into_iter().unzip();
        let of_area = |projection: &Projection, id: AreaId| {
            let mut values = Vec::with_capacity(projection[id].len() * formulas.len());
            for (index, date) in project.timeline.dates().enumerate() {
                let subject = Subject {
                    state: &projection[id][index],
                    base: &projection[id][0],
                    root: &projection[project.areas.root_of(id)][index],
                    years: project.timeline.period_before(date).length(),
                    square_km: project.geography.as_ref().and_then(|geography| geography.square_km[id]),
                };
                values.extend(formulas.iter().map(|formula| formula(&subject).unwrap_or(f64::NAN)));
            }
            values
        };
        let values =
            projections.iter().map(|projection| PerArea::in_parallel(&project.areas, |id| of_area(projection, id)));
        Self { values: values.collect(), indicators }
    }

    /// None where the indicator is undefined, as the mean age of nobody is.
    pub fn get(&self, area: AreaId, column: Column) -> Option<f64> {
        Some(self.values[column.scenario][area][column.date * self.indicators.len() + column.indicator])
            .filter(|value| value.is_finite())
    }

    pub fn position(&self, key: &str) -> Result<usize> {
        self.indicators.iter().position(|indicator| indicator.key == key).ok_or_else(|| {
            let keys: Vec<&str> = self.indicators.iter().map(|indicator| indicator.key.as_str()).collect();
            Error::new(format!("there is no indicator \"{key}\"")).with_help(suggest(key, &keys))
        })
    }
}
