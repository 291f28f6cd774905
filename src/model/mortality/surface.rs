//! One population's deaths and exposure by sex, age and period: what forecasts are fitted to.

use crate::error::{Error, Result};
use crate::model::grid::{AgeRange, BySex, Period, Sex};

/// Rates by sex, then age.
pub type Schedule = BySex<Vec<f64>>;

#[derive(Debug, Clone)]
pub struct Counts {
    pub period: Period,
    pub deaths: Schedule,
    pub exposure: Schedule,
}

#[derive(Debug, Clone)]
pub struct Surface {
    /// From 0 without gaps, the last of them open.
    pub ages: Vec<AgeRange>,
    /// In order of time.
    pub periods: Vec<Counts>,
}

/// The groups between the given lower bounds.
pub fn ages_from(bounds: &[u16]) -> Vec<AgeRange> {
    (0..bounds.len())
        .map(|index| {
            bounds.get(index + 1).map_or(AgeRange::open(bounds[index]), |&next| AgeRange::new(bounds[index], next))
        })
        .collect()
}

impl Counts {
    /// With half a death where there were none, since a forecast needs logarithms. A cell without exposure follows the age before.
    pub fn positive_rates(&self, sex: Sex) -> Vec<f64> {
        const WITHOUT_ANY_EXPOSURE: f64 = 1e-4;
        let mut previous = WITHOUT_ANY_EXPOSURE;
        let rate = |(&deaths, &exposure): (&f64, &f64)| {
            if exposure > 0.0 {
                previous = if deaths > 0.0 { deaths / exposure } else { (0.5 / exposure).min(1.0) };
            }
            previous
        };
        self.deaths[sex].iter().zip(&self.exposure[sex]).map(rate).collect()
    }

    /// Exposure changes on a straight line, and rates by a constant factor.
    fn towards(&self, other: &Self, period: Period, progress: f64) -> Self {
        let exposure: Schedule = BySex::from_fn(|sex| {
            self.exposure[sex]
                .iter()
                .zip(&other.exposure[sex])
                .map(|(from, to)| from + (to - from) * progress)
                .collect()
        });
        let deaths = BySex::from_fn(|sex| {
            let ends = self.positive_rates(sex).into_iter().zip(other.positive_rates(sex));
            ends.zip(&exposure[sex])
                .map(|((from, to), exposure)| from * (to / from).powf(progress) * exposure)
                .collect()
        });
        Self { period, deaths, exposure }
    }

    pub fn sum<'a>(all: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let add = |sum: &mut Schedule, more: &Schedule| {
            for sex in Sex::BOTH {
                for (sum, more) in sum[sex].iter_mut().zip(&more[sex]) {
                    *sum += more;
                }
            }
        };
        let mut all = all.into_iter();
        let mut sum = all.next()?.clone();
        for next in all {
            add(&mut sum.deaths, &next.deaths);
            add(&mut sum.exposure, &next.exposure);
            sum.period =
                Period { first: sum.period.first.min(next.period.first), last: sum.period.last.max(next.period.last) };
        }
        Some(sum)
    }
}

impl Surface {
    /// By period, then age.
    pub fn log_rates(&self, sex: Sex) -> Vec<Vec<f64>> {
        self.periods.iter().map(|counts| counts.positive_rates(sex).into_iter().map(f64::ln).collect()).collect()
    }

    pub fn cells_without_deaths(&self) -> usize {
        self.periods
            .iter()
            .flat_map(|counts| counts.deaths.male.iter().chain(&counts.deaths.female))
            .filter(|&&deaths| deaths == 0.0)
            .count()
    }

    pub fn last(&self) -> &Counts {
        &self.periods[self.periods.len() - 1]
    }

    /// The last five years together, or the last period if that is longer.
    pub fn recent(&self) -> Counts {
        let from = self.last().period.last - 4;
        Counts::sum(self.periods.iter().filter(|counts| counts.period.first >= from))
            .unwrap_or_else(|| self.last().clone())
    }

    pub fn starting_at(&self, first: usize) -> Self {
        Self { ages: self.ages.clone(), periods: self.periods[first..].to_vec() }
    }

    /// Years from one period to the next.
    pub fn spacing(&self) -> f64 {
        match &self.periods[..] {
            [.., before, last] => last.period.centre() - before.period.centre(),
            _ => self.last().period.length(),
        }
    }

    /// Fills the gaps in an otherwise even series from the periods on either side, and says which it filled.
    ///
    /// A series that would be mostly made up stays as it is.
    pub fn fill_gaps(&mut self) -> Vec<Period> {
        let apart = |before: &Counts, after: &Counts| {
            (before.period.length() == after.period.length()).then_some(after.period.first - before.period.first)
        };
        let Some(spacing) = self.periods.array_windows().filter_map(|[before, after]| apart(before, after)).min()
        else {
            return Vec::new();
        };
        let mut fillings = Vec::new();
        for [before, after] in self.periods.array_windows() {
            let Some(gap) = apart(before, after).filter(|gap| gap % spacing == 0) else { continue };
            for years in (spacing..gap).step_by(spacing as usize) {
                let period = Period { first: before.period.first + years, last: before.period.last + years };
                fillings.push(before.towards(after, period, f64::from(years) / f64::from(gap)));
            }
        }
        if fillings.len() > self.periods.len() {
            return Vec::new();
        }
        let filled = fillings.iter().map(|counts| counts.period).collect();
        self.periods.extend(fillings);
        self.periods.sort_by_key(|counts| counts.period);
        filled
    }

    /// The latest run of evenly spaced periods.
    pub fn regular(&self) -> Self {
        let is_uneven = |pair: &[Counts]| pair[1].period.centre() - pair[0].period.centre() != self.spacing();
        self.starting_at(self.periods.windows(2).rposition(is_uneven).map_or(0, |index| index + 1))
    }

    /// In the wider groups that start at those of its bounds that are kept.
    pub fn regrouped(&self, keep: impl Fn(u16) -> bool) -> Self {
        let bounds: Vec<u16> = self.ages.iter().map(|ages| ages.from).filter(|&from| from == 0 || keep(from)).collect();
        let ages = ages_from(&bounds);
        let merge = |values: &Vec<f64>| {
            ages.iter()
                .map(|wide| {
                    self.ages
                        .iter()
                        .zip(values)
                        .filter(|(narrow, _)| wide.contains(**narrow))
                        .map(|(_, value)| value)
                        .sum()
                })
                .collect()
        };
        let merged = |counts: &Counts| Counts {
            period: counts.period,
            deaths: counts.deaths.map(merge),
            exposure: counts.exposure.map(merge),
        };
        Self { periods: self.periods.iter().map(merged).collect(), ages }
    }

    /// All on the ages and periods that they have in common.
    pub fn aligned(all: &[&Self]) -> Result<Vec<Self>> {
        let align = |surface: &&Self| {
            let mut aligned =
                surface.regrouped(|from| all.iter().all(|other| other.ages.iter().any(|ages| ages.from == from)));
            aligned.periods.retain(|counts| {
                all.iter().all(|other| other.periods.iter().any(|theirs| theirs.period == counts.period))
            });
            if aligned.periods.is_empty() {
                Err(Error::new("the populations have no year in common"))
            } else {
                Ok(aligned.regular())
            }
        };
        all.iter().map(align).collect()
    }

    /// Of aligned surfaces, of which there is at least one.
    pub fn pooled(all: &[Self]) -> Self {
        let periods = (0..all[0].periods.len())
            .filter_map(|index| Counts::sum(all.iter().map(|surface| &surface.periods[index])));
        Self { ages: all[0].ages.clone(), periods: periods.collect() }
    }
}
