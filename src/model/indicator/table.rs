use super::columns::{Columns, Count, Source};
use super::definition::{End, Indicator};
use super::derived::derived_values;
use super::subject::{Before, Subject, cumulate, per_hundred};
use super::sums::sums;
use crate::error::{Error, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::Scenario;
use crate::model::estimate::Base;
use crate::model::evaluate::{Band, BandSizes, Calibration, Intervals, WeightedSum};
use crate::model::evidence::{Group, Inputs, PlanningTables};
use crate::model::projection::Projection;
use crate::model::scenario::Derived;
use crate::text::suggest;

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
    fn values(&self, scenario: &Scenario, projection: &Projection, sources: &[Source]) -> PerArea<Vec<f64>> {
        let Inputs { areas, timeline, .. } = self.inputs;
        let derived: Vec<_> =
            self.derived.iter().map(|it| derived_values(it, self.inputs, self.base, projection)).collect();
        let sums = sums(self.inputs, self.base, scenario, projection);
        let mut values = PerArea::of_reported(areas, |id| Vec::with_capacity(projection[id].len() * sources.len()));
        for (index, date) in timeline.dates().enumerate() {
            let horizon = date - timeline.base_year;
            let sizes = BandSizes::new(areas, |id| &projection[id][index]);
            let intervals = Intervals::new(areas, sizes, self.calibration, horizon);
            let basis = (horizon > 0).then(|| f64::from(self.calibration.reach(horizon) as u8));
            values.change_in_parallel(|id, values| {
                let sums = |index: usize| sums.as_ref().map(|sums| &sums[id][index]);
                let subject = Subject {
                    sums: sums(index),
                    before: index
                        .checked_sub(1)
                        .map(|index| Before { state: &projection[id][index], sums: sums(index) }),
                    state: &projection[id][index],
                    base: &projection[id][0],
                    root: &projection[areas.root_of(id)][index],
                    years: timeline.period_before(date).length(),
                    square_km: self.square_km.and_then(|square_km| square_km[id]),
                    younger: &cumulate(&projection[id][index]),
                };
                let derived: Vec<&WeightedSum> = derived.iter().map(|all| &all[id][index]).collect();
                let row = Row { id, subject, derived, intervals: &intervals, basis };
                values.extend(sources.iter().map(|&source| row.value(source).unwrap_or(f64::NAN)));
            });
        }
        values
    }
}

/// One area at one date.
struct Row<'a> {
    id: AreaId,
    subject: Subject<'a>,
    derived: Vec<&'a WeightedSum>,
    intervals: &'a Intervals,
    basis: Option<f64>,
}

impl Row<'_> {
    fn value(&self, source: Source) -> Option<f64> {
        match source {
            Source::Formula(built_in) => (built_in.formula)(&self.subject),
            Source::Count(Count::Band(band)) => Some(self.intervals.size(self.id, band)),
            Source::Count(Count::Derived(position)) => Some(self.derived[position].total()),
            Source::Bound { of, level, end } => {
                let interval = match of {
                    Count::Band(band) => self.intervals.of_band(self.id, band)[level],
                    Count::Derived(position) => self.intervals.of_sum(self.id, self.derived[position])[level],
                };
                // The band of births holds those of a period, and their indicator those of a year.
                let years = if matches!(of, Count::Band(Band::Births)) { self.subject.years } else { 1.0 };
                Some(match end {
                    End::Lower => interval.lower / years,
                    End::Upper => interval.upper / years,
                })
            }
            Source::GroupSize(group) => Some(self.subject.state.groups[group].total()),
            Source::GroupShare(group) => per_hundred(self.subject.state.groups[group].total(), self.subject.people()),
            Source::IntervalBasis => self.basis,
        }
    }
}

#[derive(Debug, Clone)]
pub struct IndicatorTable {
    pub indicators: Vec<Indicator>,
    /// So many of them come before those for planning.
    pub main_indicators: usize,
    sources: Vec<Source>,
    /// By scenario.
    values: Vec<PerArea<Vec<f64>>>,
}

impl IndicatorTable {
    /// With no scenario yet.
    pub fn new(derived: &[Derived], planning: &PlanningTables, groups: &[Group]) -> Self {
        let Columns { indicators, sources, main } = Columns::new(derived, planning, groups);
        Self { indicators, main_indicators: main, sources, values: Vec::new() }
    }

    pub fn values_of(
        &self,
        background: &Background,
        scenario: &Scenario,
        projection: &Projection,
    ) -> PerArea<Vec<f64>> {
        background.values(scenario, projection, &self.sources)
    }

    pub fn copy_of(&self, scenario: usize) -> PerArea<Vec<f64>> {
        self.values[scenario].clone()
    }

    /// Replaces a scenario's values, or adds those of the next.
    pub fn set_scenario(&mut self, position: usize, values: PerArea<Vec<f64>>) {
        match self.values.get_mut(position) {
            Some(old) => *old = values,
            None => self.values.push(values),
        }
    }

    /// None where the indicator is undefined, as the mean age of nobody is.
    pub fn get(&self, area: AreaId, column: Column) -> Option<f64> {
        Some(self.values[column.scenario][area][column.date * self.indicators.len() + column.indicator])
            .filter(|value| value.is_finite())
    }

    /// One indicator of some areas: by area, scenario and date.
    pub fn series(&self, areas: &[AreaId], indicator: usize) -> Vec<Option<f64>> {
        let mut series = Vec::new();
        for &id in areas {
            for values in &self.values {
                let dates = values[id][indicator..].iter().step_by(self.indicators.len());
                series.extend(dates.map(|&value| value.is_finite().then_some(value)));
            }
        }
        series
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
