//! What the estimates of fertility and mortality share: borrowing down the hierarchy.
//!
//! Each area gets an age schedule from its best evidence. Its yearly totals are then
//! completed from its parent's, and the schedule is scaled to the whole window.

use super::evidence::{Basis, Donor, Evidence, Loan};
use super::spread::spread;
use super::window::{InWindow, Yearly, check_omitted_ages, sum_of_parts, years_with};
use crate::area::{Area, AreaId, Hierarchy, PerArea};
use crate::error::Result;
use crate::grid::{BySexAge, Period};
use crate::input::{Breakdown, Observation, TableKind};
use crate::numeric::{mean, ratio};
use crate::warning::Warning;

/// Parts with ages speak for their parent once they hold this much of its people.
const REPRESENTATIVE_SHARE: f64 = 0.5;

/// Rates, and whose age pattern and level they have.
#[derive(Debug, Clone)]
pub struct Schedule {
    pub rates: BySexAge,
    pub pattern_from: Donor,
    pub level_from: Donor,
}

/// An area's rates from its own evidence.
pub struct Own {
    pub rates: BySexAge,
    pub evidence: Evidence,
}

#[derive(Debug, Clone)]
pub struct Vital {
    pub schedule: Schedule,
    pub evidence: Evidence,
    /// In each year of the window: observed, or else estimated.
    pub events: Vec<f64>,
    /// Whether each year's events are a count, or a share of one.
    firm: Vec<bool>,
    /// Each year's events over those that the window's rates would give.
    year_factors: Vec<f64>,
}

pub trait Method: Sync {
    const EVENTS: &'static str;

    fn counts(&self, id: AreaId) -> InWindow<'_>;

    /// Person-years in each year of the window, on the grid of the rates.
    fn exposure(&self, id: AreaId) -> &[BySexAge];

    fn standard(&self) -> &BySexAge;

    /// The evidence that ranks above a total.
    fn by_age(&self, id: AreaId, donor: &Schedule) -> Option<Own>;

    /// The evidence that ranks below a total.
    fn indirect(&self, id: AreaId, donor: &Schedule) -> Option<Own>;

    /// Events over exposure in the years that have one of `observations`. Empty cells keep the donor's rate.
    fn observed_rates(&self, id: AreaId, observations: &Yearly<&Observation>, donor: &BySexAge) -> Option<Observed> {
        let (mut events, mut exposed) = (BySexAge::zeros(donor.grid()), BySexAge::zeros(donor.grid()));
        for (observation, exposure) in observations.iter().zip(self.exposure(id)) {
            let Some(observation) = observation else { continue };
            let priors = [&donor.times(exposure), &self.standard().times(exposure), self.standard()];
            events.add_scaled(&spread(&observation.breakdown, &priors), 1.0 / observation.period.length());
            exposed.add(exposure);
        }
        let rates = BySexAge::from_fn(donor.grid(), |sex, group| {
            ratio(events[sex][group], exposed[sex][group]).unwrap_or(donor[sex][group])
        });
        (self.standard().dot(&exposed) > 0.0).then_some(Observed { rates, exposure: exposed })
    }
}

pub struct Observed {
    pub rates: BySexAge,
    pub exposure: BySexAge,
}

impl Observed {
    /// The evidence of counts by age, with what had to be borrowed all the same.
    pub fn evidence(
        &self,
        observations: &Yearly<&Observation>,
        window: Period,
        standard: &BySexAge,
        donor: Donor,
    ) -> Evidence {
        let is_fine = |breakdown: &Breakdown| {
            breakdown.cells.iter().all(|cell| cell.ages.width() <= 5) && breakdown.open_age() >= 45
        };
        let years = years_with(observations, window);
        let evidence = if observations.iter().flatten().any(|observation| is_fine(&observation.breakdown)) {
            Evidence::new(Basis::ByAge, years)
        } else {
            Evidence::new(Basis::BroadAges, years).borrowing(Loan::AgePattern, donor)
        };
        let any_empty = self
            .exposure
            .values()
            .iter()
            .zip(standard.values())
            .any(|(&exposure, &rate)| exposure == 0.0 && rate > 0.0);
        if any_empty { evidence.borrowing(Loan::EmptyAges, donor) } else { evidence }
    }
}

/// Events and exposure of the areas below one that have evidence of their own.
#[derive(Clone)]
struct Pool {
    events: BySexAge,
    exposure: BySexAge,
}

struct Pools {
    with_ages: PerArea<Pool>,
    with_level: PerArea<Pool>,
}

struct Estimator<'a, M> {
    method: &'a M,
    areas: &'a Hierarchy,
    window: Period,
    totals: PerArea<Yearly<f64>>,
}

/// Refuses counts that contradict each other or leave out ages.
pub fn check(
    method: &impl Method,
    id: AreaId,
    kind: TableKind,
    area: &Area,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let (counts, expected) = (method.counts(id), method.standard().times(&method.exposure(id)[0]));
    counts.check_periods(false)?;
    counts.observations().try_for_each(|observation| check_omitted_ages(observation, &expected, kind, area, warnings))
}

pub fn estimate<M: Method>(
    method: &M,
    areas: &Hierarchy,
    window: Period,
    warnings: &mut Vec<Warning>,
) -> PerArea<Vital> {
    let totals = PerArea::bottom_up(areas, |id, parts| {
        let own = method.counts(id).totals().into_iter().enumerate();
        own.map(|(year, total)| total.or_else(|| sum_of_parts(&parts, year))).collect()
    });
    let estimator = Estimator { method, areas, window, totals };
    // Parents without rows lend what their parts observed, which takes a first pass to know.
    let first = estimator.pass(None, &mut Vec::new());
    let pools = Pools {
        with_ages: estimator.pool(&first, |basis| matches!(basis, Basis::ByAge | Basis::LifeTable | Basis::Rates)),
        with_level: estimator.pool(&first, |basis| basis != Basis::Nothing),
    };
    estimator.pass(Some(&pools), warnings)
}

impl<M: Method> Estimator<'_, M> {
    fn pass(&self, pools: Option<&Pools>, warnings: &mut Vec<Warning>) -> PerArea<Vital> {
        let schedule = Schedule {
            rates: self.method.standard().clone(),
            pattern_from: Donor::Standard,
            level_from: Donor::Standard,
        };
        let years = self.window.years().count();
        let standard = Vital {
            schedule,
            evidence: Evidence::new(Basis::Nothing, []),
            events: vec![0.0; years],
            firm: vec![false; years],
            year_factors: vec![1.0; years],
        };
        let mut done = PerArea::new(self.areas, |_| standard.clone());
        for root in self.areas.roots() {
            done[root] = self.finish(root, self.draft(root, &standard, pools), false);
        }
        for parent in self.areas.ids() {
            let area = &self.areas[parent];
            let drafts = |ids: &[AreaId]| {
                use rayon::prelude::*;
                ids.par_iter().map(|&id| self.draft(id, &done[parent], pools)).collect::<Vec<_>>()
            };
            let (mut parts, partial) = (drafts(&area.parts), drafts(&area.partial_children));
            let some_have_evidence = parts.iter().any(|part| part.evidence.basis != Basis::Nothing);
            self.share_remainders(parent, &done[parent], &mut parts, warnings);
            for (&id, draft) in area.parts.iter().zip(parts) {
                done[id] = self.finish(id, draft, some_have_evidence);
            }
            for (&id, draft) in area.partial_children.iter().zip(partial) {
                done[id] = self.finish(id, draft, false);
            }
        }
        done
    }

    fn draft(&self, id: AreaId, parent: &Vital, pools: Option<&Pools>) -> Vital {
        let donor =
            pools.and_then(|pools| self.pooled(id, &parent.schedule, pools)).unwrap_or_else(|| parent.schedule.clone());
        let Own { rates, mut evidence } = self.own(id, &donor).unwrap_or_else(|| Own {
            rates: donor.rates.clone(),
            evidence: Evidence::new(Basis::Nothing, [])
                .borrowing(Loan::Level, donor.level_from)
                .borrowing(Loan::AgePattern, donor.pattern_from),
        });
        let totals = &self.totals[id];
        let expected: Vec<f64> = self
            .method
            .exposure(id)
            .iter()
            .zip(&parent.year_factors)
            .map(|(exposure, factor)| rates.dot(exposure) * factor)
            .collect();
        let in_known_years = totals.iter().zip(&expected).filter_map(|(total, expected)| total.map(|_| expected)).sum();
        let level = ratio(totals.iter().flatten().sum(), in_known_years).unwrap_or(1.0);
        let events = totals.iter().zip(&expected).map(|(total, expected)| total.unwrap_or(level * expected)).collect();
        let follows_parent = totals.contains(&None) && parent.firm.contains(&true) && is_rescaled(evidence.basis);
        if let Some(parent) = self.areas[id].parent.filter(|_| follows_parent) {
            let loan = if evidence.basis == Basis::ChildrenPerWoman { Loan::Level } else { Loan::OtherYears };
            evidence.borrow(loan, Donor::Area(parent));
        }
        let schedule = Schedule {
            rates,
            pattern_from: evidence.donor_of(Loan::AgePattern).unwrap_or(Donor::Area(id)),
            level_from: if evidence.basis == Basis::Nothing { donor.level_from } else { Donor::Area(id) },
        };
        Vital {
            schedule,
            evidence,
            events,
            firm: totals.iter().map(Option::is_some).collect(),
            year_factors: parent.year_factors.clone(),
        }
    }

    fn own(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        self.method.by_age(id, donor).or_else(|| self.by_total(id, donor)).or_else(|| self.method.indirect(id, donor))
    }

    fn by_total(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let years: Vec<_> = years_with(&self.totals[id], self.window).collect();
        let exposure = self.total_exposure(id);
        if years.is_empty() || self.method.standard().dot(&exposure) == 0.0 {
            return None;
        }
        // A donor without events has no pattern.
        let (pattern, from) = if donor.rates.dot(&exposure) > 0.0 {
            (&donor.rates, donor.pattern_from)
        } else {
            (self.method.standard(), Donor::Standard)
        };
        let by_sex = self.method.counts(id).yearly(|breakdown| breakdown.totals_by_sex().is_some());
        let rates =
            self.method.observed_rates(id, &by_sex, pattern).map_or_else(|| pattern.clone(), |observed| observed.rates);
        Some(Own { rates, evidence: Evidence::new(Basis::Total, years).borrowing(Loan::AgePattern, from) })
    }

    /// What a parent's known total leaves over goes to the parts whose own is unknown.
    fn share_remainders(&self, parent_id: AreaId, parent: &Vital, parts: &mut [Vital], warnings: &mut Vec<Warning>) {
        let uncounted: Vec<bool> = parts.iter().map(|part| !part.firm.contains(&true)).collect();
        let mut factors = Vec::new();
        for (index, year) in self.window.years().enumerate().filter(|(index, _)| parent.firm[*index]) {
            let sum = |firm: bool| {
                parts.iter().filter(|part| part.firm[index] == firm).map(|part| part.events[index]).sum::<f64>()
            };
            let Some(factor) = ratio(parent.events[index] - sum(true), sum(false)) else { continue };
            if factor < 0.0 {
                let area = &self.areas[parent_id];
                let message = format!(
                    "some parts of {area} have more {} in {year} than all of it, so its total was not shared among the rest",
                    M::EVENTS
                );
                warnings.push(Warning::new("parts_differ", message).about(&area.code));
                continue;
            }
            for part in parts.iter_mut().filter(|part| !part.firm[index]) {
                part.events[index] *= factor;
                part.firm[index] = true;
            }
            factors.push(factor);
        }
        // A share of a count says more than an indirect estimate, also about the other years.
        let factor = mean(factors).unwrap_or(1.0);
        for (part, _) in parts.iter_mut().zip(uncounted).filter(|(_, uncounted)| *uncounted) {
            part.events
                .iter_mut()
                .zip(&part.firm)
                .filter(|(_, firm)| !**firm)
                .for_each(|(events, _)| *events *= factor);
        }
    }

    fn finish(&self, id: AreaId, mut vital: Vital, siblings_have_evidence: bool) -> Vital {
        if vital.evidence.basis == Basis::Nothing && siblings_have_evidence && vital.firm.contains(&true) {
            vital.evidence.basis = Basis::Remainder;
        }
        let exposure = self.total_exposure(id);
        let level = ratio(vital.events.iter().sum(), vital.schedule.rates.dot(&exposure)).unwrap_or(1.0);
        let expected = self.method.exposure(id).iter().map(|exposure| level * vital.schedule.rates.dot(exposure));
        vital.year_factors = vital
            .events
            .iter()
            .zip(expected)
            .map(|(&events, expected)| ratio(events, expected).unwrap_or(1.0))
            .collect();
        if is_rescaled(vital.evidence.basis) {
            vital.schedule.rates = vital.schedule.rates.scaled(level);
        }
        vital
    }

    fn total_exposure(&self, id: AreaId) -> BySexAge {
        BySexAge::sum(self.method.standard().grid(), self.method.exposure(id))
    }

    fn pool(&self, vitals: &PerArea<Vital>, counts: impl Fn(Basis) -> bool) -> PerArea<Pool> {
        let grid = self.method.standard().grid();
        PerArea::bottom_up(self.areas, |id, parts: Vec<&Pool>| {
            if counts(vitals[id].evidence.basis) {
                let exposure = self.total_exposure(id);
                return Pool { events: vitals[id].schedule.rates.times(&exposure), exposure };
            }
            Pool {
                events: BySexAge::sum(grid, parts.iter().map(|part| &part.events)),
                exposure: BySexAge::sum(grid, parts.iter().map(|part| &part.exposure)),
            }
        })
    }

    /// The rates that an area's parts observed, where they are better than what comes from above.
    fn pooled(&self, id: AreaId, above: &Schedule, pools: &Pools) -> Option<Schedule> {
        let (with_ages, with_level) = (&pools.with_ages[id], &pools.with_level[id]);
        let representative = with_ages.exposure.total() >= REPRESENTATIVE_SHARE * self.total_exposure(id).total();
        let (pool, pattern_from) = if self.areas[id].is_leaf() {
            return None;
        } else if with_ages.exposure.total() > 0.0 && (representative || above.pattern_from == Donor::Standard) {
            (with_ages, Donor::Area(id))
        } else if with_level.exposure.total() > 0.0 && above.level_from == Donor::Standard {
            (with_level, above.pattern_from)
        } else {
            return None;
        };
        let rates = BySexAge::from_fn(above.rates.grid(), |sex, group| {
            ratio(pool.events[sex][group], pool.exposure[sex][group]).unwrap_or(above.rates[sex][group])
        });
        Some(Schedule { rates, pattern_from, level_from: Donor::Area(id) })
    }
}

/// Published tables and rates, and rates taken over whole, stay as they are.
fn is_rescaled(basis: Basis) -> bool {
    !matches!(basis, Basis::LifeTable | Basis::LifeExpectancy | Basis::Rates | Basis::TotalFertility | Basis::Nothing)
}
