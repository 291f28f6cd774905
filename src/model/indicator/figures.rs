//! The indicators of one scenario, worked out when they are asked for.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::columns::{Count, Source};
use super::definition::End;
use super::derived::derived_values;
use super::subject::{Before, Subject, broad_shares, cumulate, per_hundred};
use super::sums::{Sums, sums};
use super::table::IndicatorTable;
use super::typology::BroadShares;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::Scenario;
use crate::model::estimate::Base;
use crate::model::evaluate::{AreaIntervals, Band, Calibration, Intervals, WeightedSum};
use crate::model::evidence::Inputs;
use crate::model::grid::Year;
use crate::model::projection::Projection;
use crate::model::scenario::Derived;

/// What the indicators of every scenario draw on, besides its projection.
pub struct Background<'a> {
    pub table: &'a IndicatorTable,
    pub inputs: Inputs<'a>,
    pub base: &'a Base,
    pub calibration: &'a Calibration,
    pub derived: &'a [Derived],
    pub square_km: Option<&'a PerArea<Option<f64>>>,
}

/// Dates and indicators are positions. NaN marks what is undefined, and is never written.
pub struct Figures<'a> {
    pub background: Background<'a>,
    pub scenario: &'a Scenario,
    pub projection: &'a Projection,
    pub kept: &'a Kept,
}

/// What has been worked out of one projection so far.
#[derive(Debug, Default)]
pub struct Kept {
    common: OnceLock<Common>,
    all: OnceLock<Values>,
}

/// Some indicators of all areas at all dates.
#[derive(Debug)]
pub struct Values {
    dates: usize,
    by_area: PerArea<Vec<f64>>,
}

impl Values {
    /// By indicator, then date.
    pub fn of(&self, id: AreaId) -> &[f64] {
        &self.by_area[id]
    }

    /// By date.
    pub fn series(&self, id: AreaId, indicator: usize) -> &[f64] {
        &self.by_area[id][indicator * self.dates..][..self.dates]
    }
}

/// What an area's indicators need of other areas.
#[derive(Debug)]
struct Common {
    /// By forecast, area and date.
    derived: Vec<PerArea<Vec<WeightedSum>>>,
    sums: Option<PerArea<Vec<Sums>>>,
    dates: Vec<AtDate>,
}

#[derive(Debug)]
struct AtDate {
    /// The length of the period before it.
    years: f64,
    intervals: Intervals,
    interval_basis: Option<f64>,
    /// By top area.
    national_shares: BTreeMap<AreaId, Option<BroadShares>>,
}

impl<'a> Figures<'a> {
    /// None where the indicator is undefined, as the mean age of nobody is.
    pub fn get(&self, id: AreaId, date: usize, indicator: usize) -> Option<f64> {
        let value = match self.kept.all.get() {
            Some(all) => all.series(id, indicator)[date],
            None => self.row(id, date).value(self.background.table.sources[indicator])?,
        };
        value.is_finite().then_some(value)
    }

    /// Adds all indicators at each of these dates.
    pub fn push_rows(&self, values: &mut Vec<f64>, id: AreaId, dates: &[usize]) {
        let sources = &self.background.table.sources;
        for &date in dates {
            if let Some(all) = self.kept.all.get() {
                values.extend(all.of(id)[date..].iter().step_by(all.dates));
            } else {
                let row = self.row(id, date);
                values.extend(sources.iter().map(|&source| row.value(source).unwrap_or(f64::NAN)));
            }
        }
    }

    /// Every value, which is then kept, for outputs that read each several times.
    pub fn all(&self) -> &'a Values {
        // Not `get_or_init` alone: a thread that waits there for parallel work may be handed a task that asks again.
        self.kept.all.get().unwrap_or_else(|| {
            let values = self.values_of(&(0..self.background.table.sources.len()).collect::<Vec<_>>());
            self.kept.all.get_or_init(|| values)
        })
    }

    pub fn values_of(&self, indicators: &[usize]) -> Values {
        let dates = self.common().dates.len();
        let of_area = |id: AreaId| {
            let mut values = vec![0.0; indicators.len() * dates];
            for date in 0..dates {
                let row = self.row(id, date);
                for (series, &indicator) in values.chunks_exact_mut(dates).zip(indicators) {
                    series[date] = row.value(self.background.table.sources[indicator]).unwrap_or(f64::NAN);
                }
            }
            values
        };
        Values { dates, by_area: PerArea::of_reported(self.background.inputs.areas, of_area) }
    }

    /// Nothing here is done in parallel, so that threads can safely wait for it.
    fn common(&self) -> &'a Common {
        let Self { background: Background { inputs, base, derived, .. }, scenario, projection, kept } = *self;
        kept.common.get_or_init(|| Common {
            derived: derived.iter().map(|it| derived_values(it, inputs, base, projection)).collect(),
            sums: sums(inputs, base, scenario, projection),
            dates: inputs.timeline.dates().enumerate().map(|(date, year)| self.at_date(date, year)).collect(),
        })
    }

    fn at_date(&self, date: usize, year: Year) -> AtDate {
        let Background { inputs: Inputs { areas, timeline, .. }, calibration, .. } = self.background;
        let horizon = year - timeline.base_year;
        let state = |id: AreaId| &self.projection[id][date];
        let shares = |root: AreaId| (root, broad_shares(|ages| state(root).population.total_aged(ages)));
        AtDate {
            years: timeline.period_before(year).length(),
            intervals: Intervals::new(areas, calibration, horizon, state),
            interval_basis: (horizon > 0).then(|| f64::from(calibration.reach(horizon) as u8)),
            national_shares: areas.roots().map(shares).collect(),
        }
    }

    fn row(&self, id: AreaId, date: usize) -> Row<'_> {
        let (common, path) = (self.common(), &self.projection[id]);
        let sums = |date: usize| common.sums.as_ref().map(|sums| &sums[id][date]);
        let root = self.background.inputs.areas.root_of(id);
        let subject = Subject {
            sums: sums(date),
            before: date.checked_sub(1).map(|date| Before { state: &path[date], sums: sums(date) }),
            state: &path[date],
            base: &path[0],
            national_shares: common.dates[date].national_shares.get(&root).copied().flatten(),
            years: common.dates[date].years,
            square_km: self.background.square_km.and_then(|square_km| square_km[id]),
            younger: cumulate(&path[date]),
        };
        Row { id, date, subject, background: &self.background, common, intervals: OnceCell::new() }
    }
}

/// One area at one date.
struct Row<'a> {
    id: AreaId,
    date: usize,
    subject: Subject<'a>,
    background: &'a Background<'a>,
    common: &'a Common,
    intervals: OnceCell<AreaIntervals>,
}

impl Row<'_> {
    #[inline(always)]
    fn value(&self, source: Source) -> Option<f64> {
        match source {
            Source::Formula(built_in) => (built_in.formula)(&self.subject),
            Source::Count(Count::Band(band)) => Some(self.intervals().size(band)),
            Source::Count(Count::Derived(position)) => Some(self.derived(position).total()),
            Source::Bound { of, level, end } => Some(self.bound(of, level, end)),
            Source::GroupSize(group) => Some(self.subject.state.groups[group].total()),
            Source::GroupShare(group) => per_hundred(self.subject.state.groups[group].total(), self.subject.people()),
            Source::IntervalBasis => self.common.dates[self.date].interval_basis,
        }
    }

    fn derived(&self, position: usize) -> &WeightedSum {
        &self.common.derived[position][self.id][self.date]
    }

    #[inline(always)]
    fn intervals(&self) -> &AreaIntervals {
        self.intervals.get_or_init(|| {
            let Background { inputs, calibration, .. } = self.background;
            self.common.dates[self.date].intervals.of(inputs.areas, calibration, self.id, self.subject.state)
        })
    }

    #[inline(always)]
    fn bound(&self, of: Count, level: usize, end: End) -> f64 {
        let own = self.intervals();
        let interval = match of {
            Count::Band(band) => own.of_band(band)[level],
            Count::Derived(position) => {
                self.common.dates[self.date].intervals.of_sum(own, self.derived(position))[level]
            }
        };
        let bound = match end {
            End::Lower => interval.lower,
            End::Upper => interval.upper,
        };
        // The band of births holds those of a period, and their indicator those of a year.
        if matches!(of, Count::Band(Band::Births)) { bound / self.subject.years } else { bound }
    }
}
