//! The simple methods that a projection has to beat.

use crate::estimate::AreaBase;
use crate::fertility::CHILDBEARING_AGES;
use crate::grid::{AgeGrid, BySexAge, Sex, Year};
use crate::numeric::ratio;

const LINEAR_YEARS: Year = 10;

pub type Benchmark = fn(&AreaBase, Year, Year) -> Option<BySexAge>;

pub const HAMILTON_PERRY: &str = "Hamilton-Perry";
pub const BENCHMARKS: [(&str, Benchmark); 3] =
    [("no change", |base, _, _| Some(base.population.clone())), ("linear", linear), (HAMILTON_PERRY, hamilton_perry)];

/// The last ten years' change in people, or as many as are known, on the base structure.
fn linear(base: &AreaBase, base_year: Year, horizon: Year) -> Option<BySexAge> {
    let (year, then) =
        base.past_totals.iter().find(|(year, _)| (base_year - LINEAR_YEARS..base_year).contains(year))?;
    let now = base.population.total();
    let total = (now + (now - then) * f64::from(horizon) / f64::from(base_year - year)).max(0.0);
    Some(base.population.scaled(ratio(total, now).unwrap_or(0.0)))
}

/// The cohort ratios of the last five years, the child-woman ratio, and no constraint.
fn hamilton_perry(base: &AreaBase, _: Year, horizon: Year) -> Option<BySexAge> {
    let grid = AgeGrid::new(5, base.population.grid().open_age() / 5 * 5).ok()?;
    let (before, now, open) =
        (base.five_years_earlier.as_ref()?.merged(grid), base.population.merged(grid), grid.groups() - 1);
    let source = |people: &BySexAge, sex: Sex, group: usize| match group {
        0 => people[Sex::Female][grid.groups_in(CHILDBEARING_AGES)].iter().sum(),
        _ if group == open => people[sex][open - 1] + people[sex][open],
        _ => people[sex][group - 1],
    };
    let ratios = BySexAge::from_fn(grid, |sex, group| {
        ratio(now[sex][group], source(if group == 0 { &now } else { &before }, sex, group))
            .unwrap_or(f64::from(group > 0))
    });
    Some((0..horizon / 5).fold(now.clone(), |people, _| {
        let mut next = BySexAge::from_fn(grid, |sex, group| ratios[sex][group] * source(&people, sex, group));
        Sex::BOTH.into_iter().for_each(|sex| next[sex][0] = ratios[sex][0] * source(&next, sex, 0));
        next
    }))
}
