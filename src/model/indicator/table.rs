use super::bounds;
use super::bounds::Bounds;
use super::catalogue::{BuiltIn, OF_DATES, OF_PERIODS};
use super::definition::{Indicator, Meaning, Scale};
use super::derived::derived_values;
use super::subject::{Subject, cumulate};
use crate::error::{Error, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::Base;
use crate::model::evaluate::Calibration;
use crate::model::evidence::Inputs;
use crate::model::grid::Year;
use crate::model::projection::Projection;
use crate::model::scenario::Derived;
use crate::text::suggest;
use rayon::prelude::*;

/// Which value of an area: by position in the table's own lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub scenario: usize,
    pub date: usize,
    pub indicator: usize,
}

/// What the indicators of every scenario draw on, besides its projection.
pub struct Background<'a> {
    pub inputs: Inputs<'a>,
    pub base: &'a Base,
    pub calibration: &'a Calibration,
    pub derived: &'a [Derived],
    pub square_km: Option<&'a PerArea<Option<f64>>>,
}

impl Background<'_> {
    /// By area, date and then indicator. NaN marks what is undefined, and is never written.
    fn values(&self, projection: &Projection, indicators: usize) -> PerArea<Vec<f64>> {
        let Inputs { areas, timeline, .. } = self.inputs;
        let derived: Vec<_> =
            self.derived.iter().map(|it| derived_values(it, self.inputs, self.base, projection)).collect();
        let horizons: Vec<Year> = timeline.dates().map(|date| date - timeline.base_year).collect();
        let bounds_at =
            |(date, &horizon): (usize, &Year)| Bounds::new(areas, projection, self.calibration, date, horizon);
        let bounds: Vec<Bounds> = horizons.par_iter().enumerate().map(bounds_at).collect();
        PerArea::in_parallel(areas, |id| {
            let mut values = Vec::with_capacity(projection[id].len() * indicators);
            let mut younger = Vec::new();
            for (index, date) in timeline.dates().enumerate() {
                cumulate(&projection[id][index], &mut younger);
                let subject = Subject {
                    state: &projection[id][index],
                    base: &projection[id][0],
                    root: &projection[areas.root_of(id)][index],
                    years: timeline.period_before(date).length(),
                    square_km: self.square_km.and_then(|square_km| square_km[id]),
                    younger: &younger,
                };
                values.extend(OF_DATES.iter().chain(OF_PERIODS).map(|it| (it.formula)(&subject).unwrap_or(f64::NAN)));
                values.extend(derived.iter().map(|derived| derived[id][index]));
                values.extend(bounds[index].values(id));
            }
            values
        })
    }
}

#[derive(Debug, Clone)]
pub struct IndicatorTable {
    pub indicators: Vec<Indicator>,
    /// By scenario.
    values: Vec<PerArea<Vec<f64>>>,
}

impl IndicatorTable {
    /// With no scenario yet.
    pub fn new(derived: &[Derived]) -> Self {
        let built_in = |it: &BuiltIn, of_period| Indicator {
            key: it.key.into(),
            meaning: Meaning::BuiltIn,
            scale: it.scale,
            of_period,
        };
        let mut indicators: Vec<Indicator> = OF_DATES.iter().map(|it| built_in(it, false)).collect();
        indicators.extend(OF_PERIODS.iter().map(|it| built_in(it, true)));
        for Derived { key, label, unit, .. } in derived {
            let meaning = Meaning::Derived { label: label.clone(), unit: unit.clone() };
            indicators.push(Indicator { key: key.clone(), meaning, scale: Scale::Sequential, of_period: false });
        }
        indicators.extend(bounds::indicators());
        Self { indicators, values: Vec::new() }
    }

    /// Replaces a scenario's values, or adds those of the next.
    pub fn set_scenario(&mut self, scenario: usize, background: &Background, projection: &Projection) {
        let values = background.values(projection, self.indicators.len());
        match self.values.get_mut(scenario) {
            Some(old) => *old = values,
            None => self.values.push(values),
        }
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
