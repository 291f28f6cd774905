//! One table of indicators that every output draws on.

mod bounds;
mod catalogue;
mod derived;
mod subject;
pub mod typology;

pub use derived::Derived;

use crate::area::{AreaId, PerArea};
use crate::error::{Error, Result};
use crate::estimate::Base;
use crate::evaluate::Calibration;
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
    /// Describes an interval around another indicator.
    pub is_bound: bool,
}

/// Whether a column of the indicators table has this name.
pub fn is_taken(key: &str) -> bool {
    let built_in: Vec<Indicator> = catalogue::all().into_iter().map(|pair| pair.0).collect();
    ["scenario", "area", "code", "name", "level", "year"].contains(&key)
        || bounds::indicators(&built_in).iter().chain(&built_in).any(|it| it.key == key)
}

impl Indicator {
    /// Empty for a number.
    pub fn categories(&self) -> &'static [Category] {
        if let Scale::Categories(categories) = self.scale { categories } else { &[] }
    }

    pub fn category(&self, value: f64) -> Option<&'static Category> {
        self.categories().get(value as usize)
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
    /// Per scenario and area, by date and then indicator. NaN marks what is undefined, and is never written.
    values: Vec<PerArea<Vec<f64>>>,
}

impl IndicatorTable {
    pub fn new(project: &Project, base: &Base, projections: &[Projection], calibration: &Calibration) -> Self {
        let (mut indicators, formulas): (Vec<_>, Vec<_>) = catalogue::all().into_iter().unzip();
        indicators.extend(project.derived.iter().map(Derived::indicator));
        indicators.extend(bounds::indicators(&indicators));
        let of_scenario = |projection: &Projection| {
            let derived: Vec<_> = project.derived.iter().map(|it| it.values(project, base, projection)).collect();
            PerArea::in_parallel(&project.areas, |id| {
                let (mut values, mut younger) =
                    (Vec::with_capacity(projection[id].len() * indicators.len()), Vec::new());
                for (index, date) in project.timeline.dates().enumerate() {
                    subject::cumulate(&projection[id][index], &mut younger);
                    let subject = Subject {
                        state: &projection[id][index],
                        base: &projection[id][0],
                        root: &projection[project.areas.root_of(id)][index],
                        years: project.timeline.period_before(date).length(),
                        square_km: project.geography.as_ref().and_then(|geography| geography.square_km[id]),
                        younger: &younger,
                    };
                    values.extend(formulas.iter().map(|formula| formula(&subject).unwrap_or(f64::NAN)));
                    values.extend(derived.iter().map(|derived| derived[id][index]));
                    bounds::add_values(&mut values, &subject, calibration, id, date - project.timeline.base_year);
                }
                values
            })
        };
        Self { values: projections.iter().map(of_scenario).collect(), indicators }
    }

    /// None where the indicator is undefined, as the mean age of nobody is.
    pub fn get(&self, area: AreaId, column: Column) -> Option<f64> {
        Some(self.values[column.scenario][area][column.date * self.indicators.len() + column.indicator])
            .filter(|value| value.is_finite())
    }

    /// By date, then indicator, with NaN for what is undefined.
    pub fn rows(&self, scenario: usize, area: AreaId) -> &[f64] {
        &self.values[scenario][area]
    }

    pub fn position(&self, key: &str) -> Result<usize> {
        self.indicators.iter().position(|indicator| indicator.key == key).ok_or_else(|| {
            let keys: Vec<&str> = self.indicators.iter().map(|indicator| indicator.key.as_str()).collect();
            Error::new(format!("there is no indicator \"{key}\"")).with_help(suggest(key, &keys))
        })
    }
}
