//! One pass from the top of the hierarchy down.

use super::method::Method;
use super::pools::Pools;
use super::remainders::{follow_published_level, share_remainders};
use super::schedule::{Own, Schedule, Vital};
use crate::model::area::{AREAS_PER_TASK, AreaId, Hierarchy, PerArea};
use crate::model::estimate::provenance::{Basis, Donor, Evidence, Loan};
use crate::model::estimate::window::{Yearly, years_with};
use crate::model::finding::Finding;
use crate::model::grid::{BySexAge, Period};
use crate::model::numeric::ratio;
use crate::parallel;

pub struct Pass<'a, M> {
    pub method: &'a M,
    pub areas: &'a Hierarchy,
    pub window: Period,
    /// Counted in the area itself, or in all its parts.
    pub totals: &'a PerArea<Yearly<f64>>,
    pub pools: Option<&'a Pools>,
}

struct Children {
    vitals: Vec<(AreaId, Vital)>,
    findings: Vec<Finding>,
}

impl<M: Method> Pass<'_, M> {
    pub fn run(&self, findings: &mut Vec<Finding>) -> PerArea<Vital> {
        let standard = Vital::standard(self.method.standard(), self.window.years().count());
        let mut done = PerArea::new(self.areas, |_| None);
        let mut parents: Vec<(AreaId, Vital)> =
            self.areas.roots().map(|root| (root, self.scaled_to_events(root, self.draft(root, &standard)))).collect();
        while !parents.is_empty() {
            parents.sort_by_key(|(id, _)| *id);
            let children = parallel::map(&parents, |(parent, vital)| self.children(*parent, vital));
            std::mem::take(&mut parents).into_iter().for_each(|(id, vital)| done[id] = Some(vital));
            for Children { vitals, findings: own } in children {
                findings.extend(own);
                for (id, vital) in vitals {
                    if self.areas[id].is_leaf() && self.areas[id].partial_children.is_empty() {
                        done[id] = Some(vital);
                    } else {
                        parents.push((id, vital));
                    }
                }
            }
        }
        PerArea::new(self.areas, |id| done[id].take().unwrap_or_else(|| standard.clone()))
    }

    fn children(&self, parent: AreaId, of_parent: &Vital) -> Children {
        let area = &self.areas[parent];
        let drafts =
            |ids: &[AreaId]| parallel::numbered(ids.len(), AREAS_PER_TASK, |nth| self.draft(ids[nth], of_parent));
        let mut parts = drafts(&area.parts);
        let mut partial = drafts(&area.partial_children);
        let exceeded = share_remainders(of_parent, &mut parts, self.window).into_iter();
        let findings =
            exceeded.map(|year| Finding::PartsExceedWhole { area: area.label(), table: M::EVENTS, year }).collect();
        follow_published_level(of_parent, Donor::Area(parent), &mut parts, &mut partial);
        let drafts = area.parts.iter().chain(&area.partial_children).zip(parts.into_iter().chain(partial));
        Children { vitals: drafts.map(|(&id, draft)| (id, self.scaled_to_events(id, draft))).collect(), findings }
    }

    /// The area's best schedule, and its events before its siblings' are looked at.
    fn draft(&self, id: AreaId, parent: &Vital) -> Vital {
        let pooled = self.pools.and_then(|pools| pools.better_than(&parent.schedule, self.method, self.areas, id));
        let donor = pooled.as_ref().unwrap_or(&parent.schedule);
        let Own { rates, mut evidence } = self.own(id, donor).unwrap_or_else(|| Own {
            rates: donor.rates.clone(),
            evidence: Evidence::new(Basis::Nothing, [])
                .borrowing(Loan::Level, donor.level_from)
                .borrowing(Loan::AgePattern, donor.pattern_from),
        });

        let totals = &self.totals[id];
        let follows_parent = totals.contains(&None) && parent.has_any_count() && is_rescaled(evidence.basis);
        if let Some(parent) = self.areas[id].parent.filter(|_| follows_parent) {
            let loan = if evidence.basis == Basis::ChildrenPerWoman { Loan::Level } else { Loan::OtherYears };
            evidence.borrow(loan, Donor::Area(parent));
        }
        Vital {
            events: self.events(id, &rates, &parent.year_factors),
            schedule: Schedule {
                rates,
                pattern_from: evidence.donor_of(Loan::AgePattern).unwrap_or(Donor::Area(id)),
                level_from: if evidence.basis == Basis::Nothing { donor.level_from } else { Donor::Area(id) },
            },
            has_published_level: matches!(evidence.basis, Basis::Rates | Basis::TotalFertility),
            evidence,
            firm: totals.iter().map(Option::is_some).collect(),
            year_factors: parent.year_factors.clone(),
        }
    }

    /// Years without a count follow the parent's course, at the level of the years with one.
    fn events(&self, id: AreaId, rates: &BySexAge, year_factors: &[f64]) -> Vec<f64> {
        let totals = &self.totals[id];
        let years = self.method.exposure(id).iter().zip(year_factors);
        let expected: Vec<f64> = years.map(|(exposure, factor)| rates.dot(exposure) * factor).collect();
        let in_known_years = totals.iter().zip(&expected).filter_map(|(total, expected)| total.map(|_| expected)).sum();
        let level = ratio(totals.iter().flatten().sum(), in_known_years).unwrap_or(1.0);
        totals.iter().zip(&expected).map(|(total, expected)| total.unwrap_or(level * expected)).collect()
    }

    fn own(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        self.method.by_age(id, donor).or_else(|| self.by_total(id, donor)).or_else(|| self.method.indirect(id, donor))
    }

    fn by_total(&self, id: AreaId, donor: &Schedule) -> Option<Own> {
        let years: Vec<_> = years_with(&self.totals[id], self.window).chain(self.method.counts(id).years()).collect();
        let exposure = self.method.total_exposure(id);
        if years.is_empty() || self.method.standard().dot(exposure) == 0.0 {
            return None;
        }
        // A donor without events has no pattern.
        let (pattern, from) = if donor.rates.dot(exposure) > 0.0 {
            (&donor.rates, donor.pattern_from)
        } else {
            (self.method.standard(), Donor::Standard)
        };
        let by_sex = self.method.counts(id).yearly(|breakdown| breakdown.totals_by_sex().is_some());
        let rates =
            self.method.observed_rates(id, &by_sex, pattern).map_or_else(|| pattern.clone(), |observed| observed.rates);
        Some(Own { rates, evidence: Evidence::new(Basis::Total, years).borrowing(Loan::AgePattern, from) })
    }

    fn scaled_to_events(&self, id: AreaId, mut vital: Vital) -> Vital {
        let rates = &vital.schedule.rates;
        let level = ratio(vital.events.iter().sum(), rates.dot(self.method.total_exposure(id))).unwrap_or(1.0);
        let years = vital.events.iter().zip(self.method.exposure(id));
        vital.year_factors =
            years.map(|(&events, exposure)| ratio(events, level * rates.dot(exposure)).unwrap_or(1.0)).collect();
        if is_rescaled(vital.evidence.basis) {
            vital.schedule.rates = rates.scaled(level);
        }
        vital
    }
}

/// Published tables and rates, and rates taken over whole, stay as they are.
fn is_rescaled(basis: Basis) -> bool {
    !matches!(basis, Basis::LifeTable | Basis::LifeExpectancy | Basis::Rates | Basis::TotalFertility | Basis::Nothing)
}
