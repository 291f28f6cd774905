//! The simple methods that a projection has to beat. All but Hamilton-Perry keep the ages of the base.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::{AreaBase, Base};
use crate::model::fertility::CHILDBEARING_AGES;
use crate::model::grid::{AgeGrid, BySexAge, Sex, Year};
use crate::model::numeric::ratio;

/// Trends are those of this many years, or of as many as are known.
const TREND_YEARS: Year = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Benchmark {
    NoChange,
    Linear,
    HamiltonPerry,
    LinExp,
    CspVsg,
}

impl Benchmark {
    pub const ALL: [Self; 5] = [Self::NoChange, Self::Linear, Self::HamiltonPerry, Self::LinExp, Self::CspVsg];

    /// None for an area that lacks the history that the method needs.
    pub fn project(self, areas: &Hierarchy, base: &Base, base_year: Year, horizon: Year) -> PerArea<Option<BySexAge>> {
        let trends = PerArea::new(areas, |id| Trend::of(&base.areas[id], base_year, horizon));
        let shared = (self == Self::CspVsg).then(|| csp_vsg(areas, &trends));
        let of_leaf = |id: AreaId| {
            let area = &base.areas[id];
            let total = match self {
                Self::HamiltonPerry => return hamilton_perry(area, horizon),
                Self::NoChange => area.population.total(),
                Self::Linear => trends[id]?.linear(),
                Self::LinExp => trends[id]?.lin_exp(),
                Self::CspVsg => shared.as_ref()?[id]?,
            };
            Some(area.population.scaled(ratio(total, area.population.total()).unwrap_or(0.0)))
        };
        PerArea::bottom_up(areas, |id, parts: Vec<&Option<BySexAge>>| {
            let parts: Vec<&BySexAge> = parts.into_iter().map(Option::as_ref).collect::<Option<_>>()?;
            parts.first().map_or_else(|| of_leaf(id), |first| Some(BySexAge::sum(first.grid(), parts.clone())))
        })
    }
}

#[derive(Clone, Copy)]
struct Trend {
    now: f64,
    then: f64,
    /// The horizon over the years since then.
    spans_ahead: f64,
}

impl Trend {
    fn of(area: &AreaBase, base_year: Year, horizon: Year) -> Option<Self> {
        let mut earlier = area.past_totals.iter().filter(|past| past.year < base_year);
        let then = earlier.clone().find(|past| past.year >= base_year - TREND_YEARS).or(earlier.next_back())?;
        let spans_ahead = f64::from(horizon) / f64::from(base_year - then.year);
        Some(Self { now: area.population.total(), then: then.people, spans_ahead })
    }

    fn linear(self) -> f64 {
        (self.now + (self.now - self.then) * self.spans_ahead).max(0.0)
    }

    /// Gains on a straight line, and losses at a constant rate.
    fn lin_exp(self) -> f64 {
        if self.now >= self.then { self.linear() } else { self.now * (self.now / self.then).powf(self.spans_ahead) }
    }
}

/// Wilson's mean of a constant share of the nation's population and a variable share of its growth.
///
/// The nation's own total comes from LIN/EXP, so that the benchmark owes nothing to the models that it judges.
fn csp_vsg(areas: &Hierarchy, trends: &PerArea<Option<Trend>>) -> PerArea<Option<f64>> {
    let mut totals = PerArea::new(areas, |_| None);
    for root in areas.roots() {
        let leaves: Vec<(AreaId, Trend)> =
            areas.leaves_in(root).into_iter().filter_map(|id| Some((id, trends[id]?))).collect();
        let sum = |term: fn(Trend) -> f64| leaves.iter().map(|&(_, trend)| term(trend)).sum::<f64>();
        let Some(spans_ahead) = ratio(sum(|it| it.now * it.spans_ahead), sum(|it| it.now)) else { continue };
        let nation = Trend { now: sum(|it| it.now), then: sum(|it| it.then), spans_ahead };
        // The plus-minus method: what the areas' own trends lack is shared by the size of their gains and losses.
        let lacking = nation.lin_exp() - sum(Trend::lin_exp);
        let correction = ratio(lacking, sum(|it| (it.lin_exp() - it.now).abs())).unwrap_or(0.0);
        for &(id, trend) in &leaves {
            let by_population = nation.lin_exp() * trend.now / nation.now;
            let by_growth = (trend.lin_exp() + correction * (trend.lin_exp() - trend.now).abs()).max(0.0);
            totals[id] = Some((by_population + by_growth) / 2.0);
        }
    }
    totals
}

/// The cohort ratios of the last five years, the child-woman ratio, and no constraint. A straight line joins its steps.
fn hamilton_perry(base: &AreaBase, horizon: Year) -> Option<BySexAge> {
    let grid = AgeGrid::new(5, base.population.grid().open_age() / 5 * 5).ok()?;
    let before = base.five_years_earlier.as_ref()?.merged(grid);
    let now = base.population.merged(grid);
    let open = grid.groups() - 1;
    let source = |people: &BySexAge, sex: Sex, group: usize| match group {
        0 => people[Sex::Female][grid.groups_in(CHILDBEARING_AGES)].iter().sum(),
        _ if group == open => people[sex][open - 1] + people[sex][open],
        _ => people[sex][group - 1],
    };
    let ratios = BySexAge::from_fn(grid, |sex, group| {
        ratio(now[sex][group], source(if group == 0 { &now } else { &before }, sex, group))
            .unwrap_or(f64::from(group > 0))
    });
    let five_years_on = |people: &BySexAge| {
        let mut next = BySexAge::from_fn(grid, |sex, group| ratios[sex][group] * source(people, sex, group));
        for sex in Sex::BOTH {
            next[sex][0] = ratios[sex][0] * source(&next, sex, 0);
        }
        next
    };
    let mut people = now;
    for _ in 0..horizon / 5 {
        people = five_years_on(&people);
    }
    Some(people.towards(&five_years_on(&people), f64::from(horizon % 5) / 5.0))
}
