//! What a parent's known total leaves over goes to the parts whose own is unknown.

use super::schedule::Vital;
use crate::model::estimate::provenance::{Basis, Donor, Loan};
use crate::model::grid::{Period, Year};
use crate::model::numeric::{mean, ratio};

/// Returns the years in which nothing was left to share, because the counted parts exceed the whole.
pub fn share_remainders(parent: &Vital, parts: &mut [Vital], window: Period) -> Vec<Year> {
    let never_counted: Vec<bool> = parts.iter().map(|part| !part.has_any_count()).collect();
    let mut factors = Vec::new();
    let mut exceeded = Vec::new();
    for (index, year) in window.years().enumerate().filter(|&(index, _)| parent.firm[index]) {
        let counted: f64 = parts.iter().filter(|part| part.firm[index]).map(|part| part.events[index]).sum();
        let estimated: f64 = parts.iter().filter(|part| !part.firm[index]).map(|part| part.events[index]).sum();
        let Some(factor) = ratio(parent.events[index] - counted, estimated) else { continue };
        if factor < 0.0 {
            exceeded.push(year);
            continue;
        }
        for part in parts.iter_mut().filter(|part| !part.firm[index]) {
            part.events[index] *= factor;
            part.firm[index] = true;
        }
        factors.push(factor);
    }

    // A share of a count says more than an indirect estimate, also about the other years.
    let usual_factor = mean(factors).unwrap_or(1.0);
    let some_have_evidence = parts.iter().any(|part| part.evidence.basis != Basis::Nothing);
    for (part, never_counted) in parts.iter_mut().zip(never_counted) {
        for (events, &is_firm) in part.events.iter_mut().zip(&part.firm) {
            if never_counted && !is_firm {
                *events *= usual_factor;
            }
        }
        if part.evidence.basis == Basis::Nothing && some_have_evidence && part.has_any_count() {
            part.evidence.basis = Basis::Remainder;
        }
    }
    exceeded
}

/// Children per woman tell how areas differ. Their level is better told by a parent's published rates.
pub fn follow_published_level(parent: &Vital, donor: Donor, parts: &mut [Vital], partial: &mut [Vital]) {
    if !parent.has_published_level || parent.has_any_count() {
        return;
    }
    let sum = |vital: &Vital| vital.events.iter().sum::<f64>();
    let Some(factor) = ratio(sum(parent), parts.iter().map(sum).sum()) else { return };
    for child in parts.iter_mut().chain(partial).filter(|child| !child.has_any_count()) {
        child.has_published_level = true;
        if child.evidence.basis == Basis::ChildrenPerWoman && (factor - 1.0).abs() > 1e-9 {
            child.events.iter_mut().for_each(|events| *events *= factor);
            child.evidence.borrow(Loan::Level, donor);
        }
    }
}
