//! The years between the steps, on a straight line. Each has its step's rates and an even part of its events.

use super::State;

pub fn every_year(path: Vec<State>, step: u16) -> Vec<State> {
    let in_year = |pair: &[State], year: u16| {
        let (start, end, progress) = (&pair[0], &pair[1], f64::from(year) / f64::from(step));
        State {
            population: start.population.towards(&end.population, progress),
            ages: start.ages.towards(&end.ages, progress),
            ledger: end.ledger.scaled(1.0 / f64::from(step)),
            rates: end.rates,
        }
    };
    path.iter()
        .take(1)
        .cloned()
        .chain(path.windows(2).flat_map(|pair| (1..=step).map(move |year| in_year(pair, year))))
        .collect()
}
