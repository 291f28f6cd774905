//! The indicators of one scenario, worked out when they are asked for.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::columns::{Count, Source};
use super::derived::derived_values;
use super::subject::{Before, Subject, broad_shares, cumulate, per_hundred};
use super::sums::{Sums, sums};
use super::table::IndicatorTable;
use super::typology::BroadShares;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::Scenario;
use crate::model::estimate::Base;
use crate::model::evaluate::{AreaIntervals, Band, ByLevel, Calibration, Interval, Intervals, WeightedSum};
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
            None => {
                let mut value = [f64::NAN];
                fill_column(value.iter_mut(), &[self.row(id, date)], self.background.table.sources[indicator]);
                value[0]
            }
        };
        value.is_finite().then_some(value)
    }

    /// Adds all indicators at each of these dates.
    pub fn push_rows(&self, values: &mut Vec<f64>, id: AreaId, dates: &[usize]) {
        let sources = &self.background.table.sources;
        if let Some(all) = self.kept.all.get() {
            dates.iter().for_each(|&date| values.extend(all.of(id)[date..].iter().step_by(all.dates)));
            return;
        }
        dates.iter().for_each(|&date| self.projection[id][date].population.fetch());
        let rows: Vec<Row> = dates.iter().map(|&date| self.row(id, date)).collect();
        let start = values.len();
        values.resize(start + rows.len() * sources.len(), 0.0);
        for (column, &source) in sources.iter().enumerate() {
            let cells = values[start..].chunks_exact_mut(sources.len()).map(|row| &mut row[column]);
            fill_column(cells, &rows, source);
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
            let rows: Vec<Row> = (0..dates).map(|date| self.row(id, date)).collect();
            for (series, &indicator) in values.chunks_exact_mut(dates).zip(indicators) {
                fill_column(series.iter_mut(), &rows, self.background.table.sources[indicator]);
            }
            values
        };
        Values { dates, by_area: PerArea::of_reported(self.background.inputs.areas, of_area) }
    }

    /// Works out what all areas need, which would otherwise keep every thread but one waiting.
    pub fn prepare(&self) {
        self.common();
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
        let people_at_base = path[0].population.total();
        let subject = Subject {
            sums: sums(date),
            before: date.checked_sub(1).map(|date| Before { state: &path[date], sums: sums(date) }),
            state: &path[date],
            people_at_base,
            change: path[date].population.total() - people_at_base,
            national_shares: common.dates[date].national_shares.get(&root).copied().flatten(),
            years: common.dates[date].years,
            square_km: self.background.square_km.and_then(|square_km| square_km[id]),
            younger: cumulate(&path[date]),
        };
        Row { id, date, subject, background: &self.background, common, intervals: OnceCell::new() }
    }
}

/// One formula many times over is quicker than many in turn.
fn fill_column<'a>(cells: impl Iterator<Item = &'a mut f64>, rows: &[Row], source: Source) {
    match source {
        Source::Formula(built_in) => fill(cells, rows, |row| (built_in.formula)(&row.subject)),
        Source::Count(Count::Band(band)) => fill(cells, rows, |row| Some(row.intervals().size(band))),
        Source::Count(Count::Derived(position)) => fill(cells, rows, |row| Some(row.derived(position).total())),
        Source::Bound { of: Count::Band(band), level, end } => {
            // The band of births holds those of a period, and their indicator those of a year.
            let per_year =
                |row: &Row, people: f64| if band == Band::Births { people / row.subject.years } else { people };
            fill(cells, rows, |row| Some(per_year(row, end.of(row.intervals().of_band(band)[level]))));
        }
        Source::Bound { of: Count::Derived(position), level, end } => {
            fill(cells, rows, |row| Some(end.of(row.intervals_of_derived(position)[level])));
        }
        Source::GroupSize(group) => fill(cells, rows, |row| Some(row.in_group(group))),
        Source::GroupShare(group) => fill(cells, rows, |row| per_hundred(row.in_group(group), row.subject.people())),
        Source::IntervalBasis => fill(cells, rows, |row| row.common.dates[row.date].interval_basis),
    }
}

#[inline(always)]
fn fill<'a>(cells: impl Iterator<Item = &'a mut f64>, rows: &[Row], value: impl Fn(&Row) -> Option<f64>) {
    for (cell, row) in cells.zip(rows) {
        *cell = value(row).unwrap_or(f64::NAN);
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
    fn in_group(&self, group: usize) -> f64 {
        self.subject.state.groups[group].total()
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

    fn intervals_of_derived(&self, position: usize) -> ByLevel<Interval> {
        self.common.dates[self.date].intervals.of_sum(self.intervals(), self.derived(position))
    }
}
