//! The years between the steps, on a straight line. Each has its step's rates and an even part of its events.

use super::ledger::State;

pub fn every_year(path: &[State], step: u16) -> Vec<State> {
    let mut years = path[..1].to_vec();
    for [start, end] in path.array_windows() {
        years.extend((1..=step).map(|year| within_step(start, end, year, step)));
    }
    years
}

/// `year` years after `start`.
pub fn within_step(start: &State, end: &State, year: u16, step: u16) -> State {
    let progress = f64::from(year) / f64::from(step);
    State {
        population: start.population.towards(&end.population, progress),
        ages: start.ages.towards(&end.ages, progress),
        ledger: end.ledger.scaled(1.0 / f64::from(step)),
        rates: end.rates,
        groups: start.groups.iter().zip(&end.groups).map(|(start, end)| start.towards(end, progress)).collect(),
        gross: end.gross.map(|gross| gross.scaled(1.0 / f64::from(step))),
    }
}
