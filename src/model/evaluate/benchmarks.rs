//! The simple methods that a projection has to beat.

use crate::model::estimate::AreaBase;
use crate::model::fertility::CHILDBEARING_AGES;
use crate::model::grid::{AgeGrid, BySexAge, Sex, Year};
use crate::model::numeric::ratio;

const LINEAR_YEARS: Year = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Benchmark {
    NoChange,
    Linear,
    HamiltonPerry,
}

impl Benchmark {
    pub const ALL: [Self; 3] = [Self::NoChange, Self::Linear, Self::HamiltonPerry];

    /// None if the area lacks the history that the method needs.
    pub fn project(self, base: &AreaBase, base_year: Year, horizon: Year) -> Option<BySexAge> {
        match self {
            Self::NoChange => Some(base.population.clone()),
            Self::Linear => linear(base, base_year, horizon),
            Self::HamiltonPerry => hamilton_perry(base, horizon),
        }
    }
}

/// The last ten years' change in people, or as many as are known, on the base structure.
fn linear(base: &AreaBase, base_year: Year, horizon: Year) -> Option<BySexAge> {
    let then = base.past_totals.iter().find(|past| (base_year - LINEAR_YEARS..base_year).contains(&past.year))?;
    let now = base.population.total();
    let total = (now + (now - then.people) * f64::from(horizon) / f64::from(base_year - then.year)).max(0.0);
    Some(base.population.scaled(ratio(total, now).unwrap_or(0.0)))
}

/// The cohort ratios of the last five years, the child-woman ratio, and no constraint.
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
    let mut people = now;
    for _ in 0..horizon / 5 {
        let mut next = BySexAge::from_fn(grid, |sex, group| ratios[sex][group] * source(&people, sex, group));
        for sex in Sex::BOTH {
            next[sex][0] = ratios[sex][0] * source(&next, sex, 0);
        }
        people = next;
    }
    Some(people)
}
