//! Net men less net women, where only some years or some areas tell the sexes apart.

use super::window::Yearly;
use crate::model::migration::NetTotal;
use crate::model::numeric::{mean, ratio};

/// The migrants of a step, from each year's net `people` and `surplus` of men.
pub fn total_per_step(people: &Yearly<f64>, surplus: &Yearly<f64>, step: u16) -> Option<NetTotal> {
    let per_year = mean(people.iter().flatten().copied())?;
    let years = f64::from(step);
    Some(NetTotal::new(years * per_year, surplus_at(per_year, people, surplus).map(|surplus| years * surplus)))
}

/// In a year with this `total`. What it has more or less than the years with sexes is divided like their migrants.
pub fn surplus_at(total: f64, people: &Yearly<f64>, surplus: &Yearly<f64>) -> Option<f64> {
    let known_total = mean(people.iter().zip(surplus).filter_map(|(&people, surplus)| surplus.and(people)))?;
    let known_surplus = mean(surplus.iter().flatten().copied())?;
    // Where the sexes move in opposite directions, the surplus says less and less about further migrants.
    let per_person = ratio(known_surplus * known_total, known_surplus.powi(2).max(known_total.powi(2)));
    Some(known_surplus + per_person.unwrap_or(0.0) * (total - known_total))
}

/// An area that has no figure by sex.
pub struct Sharer {
    /// Its net migrants, without the sign.
    pub movers: f64,
    pub people: f64,
}

/// As far as it can, a `surplus` goes to those who move anyway, and the rest by population.
pub fn shares_of(surplus: f64, sharers: &[Sharer]) -> Vec<f64> {
    let movers: f64 = sharers.iter().map(|it| it.movers).sum();
    let among_movers = surplus.clamp(-movers, movers);
    let per_mover = ratio(among_movers, movers).unwrap_or(0.0);
    let per_person = ratio(surplus - among_movers, sharers.iter().map(|it| it.people).sum()).unwrap_or(0.0);
    sharers.iter().map(|it| per_mover * it.movers + per_person * it.people).collect()
}
