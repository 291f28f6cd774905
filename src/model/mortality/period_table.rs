//! The usual period life table, complete or abridged, with a true open group.
//!
//! Projections use the simpler table of the classic method; this one is for analysis and for fitting.

use crate::model::grid::{AgeRange, Sex};
use crate::model::numeric::ratio;

/// Without deaths the open group would live for ever; on average it lives to this age at most.
pub const OLDEST: u16 = 110;
/// Where no slope can be measured: death rates double in about seven years of age.
const USUAL_SLOPE: f64 = 0.095;
pub const PROSPECTIVE_YEARS: f64 = 15.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum InfantRule {
    #[default]
    AndreevKingkade,
    CoaleDemeny,
}

#[derive(Debug, Clone, Copy)]
pub struct Line {
    pub ages: AgeRange,
    /// m
    pub rate: f64,
    /// a: years lived in the group by those who die in it.
    pub lived_by_dying: f64,
    /// q
    pub probability: f64,
    /// l, from a radix of 1.
    pub survivors: f64,
    /// L
    pub person_years: f64,
    /// e
    pub expectancy: f64,
}

#[derive(Debug, Clone)]
pub struct PeriodTable {
    pub lines: Vec<Line>,
}

/// e(0) under the default rules.
pub fn expectancy(ages: &[AgeRange], rates: &[f64], sex: Sex) -> f64 {
    PeriodTable::new(ages, rates, sex, InfantRule::default()).lines[0].expectancy
}

#[derive(Debug, Clone, Copy)]
pub struct YearsLeft {
    pub age: f64,
    pub years: f64,
}

/// The age at which 15 years are left, from points in rising order of age.
pub fn prospective_threshold(points: &[YearsLeft]) -> Option<f64> {
    let is_crossing = |pair: &&[YearsLeft]| pair[0].years >= PROSPECTIVE_YEARS && pair[1].years < PROSPECTIVE_YEARS;
    let &[before, after] = points.windows(2).rfind(is_crossing)? else { return None };
    Some(before.age + (after.age - before.age) * (before.years - PROSPECTIVE_YEARS) / (before.years - after.years))
}

/// Coale and Demeny's rules are flat from this infant death rate on.
const HIGH_INFANT_RATE: f64 = 0.107;

/// a(0), by the published piecewise lines in the infant death rate.
fn infant_years(m0: f64, sex: Sex, rule: InfantRule) -> f64 {
    use InfantRule::{AndreevKingkade, CoaleDemeny};
    match (rule, sex, m0) {
        (AndreevKingkade, Sex::Female, ..0.01724) => 0.14903 - 2.05527 * m0,
        (AndreevKingkade, Sex::Female, ..0.06891) => 0.04667 + 3.88089 * m0,
        (AndreevKingkade, Sex::Female, _) => 0.31411,
        (AndreevKingkade, Sex::Male, ..0.0230) => 0.14929 - 1.99545 * m0,
        (AndreevKingkade, Sex::Male, ..0.08307) => 0.02832 + 3.26021 * m0,
        (AndreevKingkade, Sex::Male, _) => 0.29915,
        (CoaleDemeny, Sex::Female, ..HIGH_INFANT_RATE) => 0.053 + 2.8 * m0,
        (CoaleDemeny, Sex::Female, _) => 0.35,
        (CoaleDemeny, Sex::Male, ..HIGH_INFANT_RATE) => 0.045 + 2.684 * m0,
        (CoaleDemeny, Sex::Male, _) => 0.33,
    }
}

/// a(1–4), by Coale and Demeny.
fn early_childhood_years(m0: f64, sex: Sex) -> f64 {
    match (sex, m0) {
        (Sex::Female, ..HIGH_INFANT_RATE) => 1.522 - 1.518 * m0,
        (Sex::Female, _) => 1.361,
        (Sex::Male, ..HIGH_INFANT_RATE) => 1.651 - 2.816 * m0,
        (Sex::Male, _) => 1.352,
    }
}

/// a(x) of a wide group of adults, from the slope of the rates around it.
fn greville_years(ages: &[AgeRange], rates: &[f64], index: usize) -> f64 {
    let width = f64::from(ages[index].width());
    // The open group's rate belongs to no one age, so the last closed group keeps the slope before it.
    let centre = index.min(ages.len().saturating_sub(3)).max(1);
    let slope = Some((rates[centre + 1] / rates[centre - 1]).ln() / (2.0 * width)).filter(|slope| slope.is_finite());
    let years = width / 2.0 - width * width / 12.0 * (rates[index] - slope.unwrap_or(USUAL_SLOPE));
    let fewest_years = if ages[index].from >= 45 { 0.97 } else { 0.1 };
    years.clamp(fewest_years, width)
}

fn lived_by_dying(ages: &[AgeRange], rates: &[f64], index: usize, sex: Sex, rule: InfantRule) -> f64 {
    let rate = rates[index];
    let width = f64::from(ages[index].width());
    let usual = match (ages[index].from, ages[index].width()) {
        (0, 1) => infant_years(rate, sex, rule),
        // Most of the group's deaths are those of infants.
        (0, _) => 0.1 * width,
        (1, 4) => early_childhood_years(rates[0], sex),
        (_, 1) | (..15, _) => width / 2.0,
        _ => greville_years(ages, rates, index),
    };
    // Beyond this, q would pass 1. A constant hazard never does.
    if usual * rate < 0.99 { usual } else { 1.0 / rate - width / (width * rate).exp_m1() }
}

impl PeriodTable {
    pub fn new(ages: &[AgeRange], rates: &[f64], sex: Sex, rule: InfantRule) -> Self {
        let mut alive = 1.0;
        let mut lines = Vec::with_capacity(ages.len());
        for (index, (&group, &rate)) in ages.iter().zip(rates).enumerate() {
            let width = f64::from(group.width());
            let (lived_by_dying, probability) = if group.is_open() {
                ((1.0 / rate).min((f64::from(OLDEST) - f64::from(group.from)).max(5.0)), 1.0)
            } else {
                let years = lived_by_dying(ages, rates, index, sex, rule);
                (years, (width * rate / (1.0 + (width - years) * rate)).min(1.0))
            };
            let lived_each = (1.0 - probability) * width + probability * lived_by_dying;
            lines.push(Line {
                ages: group,
                rate,
                lived_by_dying,
                probability,
                survivors: alive,
                person_years: alive * lived_each,
                expectancy: lived_each,
            });
            alive *= 1.0 - probability;
        }
        // From the top down, so that it is defined even where nobody is left.
        for index in (1..lines.len()).rev() {
            lines[index - 1].expectancy += (1.0 - lines[index - 1].probability) * lines[index].expectancy;
        }
        Self { lines }
    }

    pub fn expectancy_at(&self, age: u16) -> Option<f64> {
        self.lines.iter().find(|line| line.ages.from == age).map(|line| line.expectancy)
    }

    /// None if it lies in the open group.
    pub fn median_age_at_death(&self) -> Option<f64> {
        let line = self
            .lines
            .iter()
            .find(|line| line.survivors * (1.0 - line.probability) <= 0.5)
            .filter(|line| !line.ages.is_open())?;
        Some(
            f64::from(line.ages.from)
                + f64::from(line.ages.width()) * (line.survivors - 0.5) / (line.survivors * line.probability),
        )
    }

    /// The top of a parabola through the adult group with most deaths and its neighbours. None if the closed groups show no peak.
    pub fn modal_age_at_death(&self) -> Option<f64> {
        let adults: Vec<&Line> = self.lines.iter().filter(|line| line.ages.from >= 5 && !line.ages.is_open()).collect();
        let deaths = |index: usize| {
            adults.get(index).map(|line| line.survivors * line.probability / f64::from(line.ages.width()))
        };
        let peak = (0..adults.len()).max_by(|&a, &b| deaths(a).unwrap_or(0.0).total_cmp(&deaths(b).unwrap_or(0.0)))?;
        let rise = deaths(peak)? - deaths(peak.checked_sub(1)?)?;
        let fall = deaths(peak)? - deaths(peak + 1)?;
        Some(f64::from(adults[peak].ages.from) + f64::from(adults[peak].ages.width()) * ratio(rise, rise + fall)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::grid::AgeGrid;
    use crate::model::mortality::surface::ages_from;

    #[test]
    fn wild_or_zero_rates_keep_the_table_sound() {
        for (width, rate) in [(5, 0.0), (5, 0.9), (5, 40.0), (1, 0.0), (1, 3.0)] {
            let ages: Vec<_> = AgeGrid::life_table(width).ranges().collect();
            let table = PeriodTable::new(&ages, &vec![rate; ages.len()], Sex::Male, InfantRule::default());
            assert!(table.lines.iter().all(|line| (0.0..=1.0).contains(&line.probability)
                && line.survivors >= 0.0
                && line.expectancy.is_finite()));
        }
    }

    #[test]
    fn a_constant_rate_gives_its_inverse_whatever_the_open_age() {
        for open_age in [1, 5, 85] {
            let bounds: Vec<u16> = [0, 1].into_iter().chain((5..=open_age).step_by(5)).collect();
            let ages = ages_from(&bounds);
            assert!((expectancy(&ages, &vec![0.04; ages.len()], Sex::Female) - 25.0).abs() < 1e-9);
        }
    }

    #[test]
    fn the_mode_and_median_of_a_gompertz_law() {
        let (slope, mode) = (0.1, 82.3);
        let ages: Vec<_> = AgeGrid::life_table(1).ranges().collect();
        let rates: Vec<f64> = ages.iter().map(|ages| slope * (slope * (ages.middle() - mode)).exp()).collect();
        let table = PeriodTable::new(&ages, &rates, Sex::Male, InfantRule::default());
        assert!((table.modal_age_at_death().unwrap() - mode).abs() < 0.05);
        assert!((table.median_age_at_death().unwrap() - (mode + 2f64.ln().ln() / slope)).abs() < 0.05);
    }
}
