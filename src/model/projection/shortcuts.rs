//! What can be said of a step without taking it. Models of migration ask it of every area, several times in each step.

use super::vital_plans::VitalRates;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{BySexAge, Sex};
use crate::model::migration::{Movers, NetMigration};
use crate::model::mortality::SurvivalRatios;
use crate::model::numeric::dot;

/// Births less deaths, if nobody moves.
pub fn natural_change(start: &BySexAge, survival: &SurvivalRatios, fertility: &FertilityRates, male_share: f64) -> f64 {
    let mut births_at_end = 0.0;
    for sex in Sex::BOTH {
        let (people, ratios, rates) = (&start[sex], &survival.ageing[sex], &fertility.0[sex]);
        let older_rates = rates[1..].iter().chain(rates.last());
        births_at_end += people
            .iter()
            .zip(ratios)
            .zip(older_rates)
            .map(|((people, ratio), rate)| people * ratio * rate)
            .sum::<f64>();
    }
    let births = f64::from(start.grid().width()) * (fertility.0.dot(start) + births_at_end) / 2.0;
    let newborn = male_share * survival.newborn.male + (1.0 - male_share) * survival.newborn.female;
    births * newborn + dot(start.values(), survival.ageing.values()) - start.total()
}

/// Whether each cohort's survivors alone could make its departures, if nobody arrived. If not, it may still have enough.
pub fn surely_supplies(start: &BySexAge, rates: &VitalRates, migrants: [&NetMigration; 2], male_share: f64) -> bool {
    let losses = |net: Movers| net.early.min(0.0) + net.late.min(0.0);
    let fewest_births = f64::from(start.grid().width()) * rates.fertility.0.dot(start) / 2.0;
    [(Sex::Male, male_share), (Sex::Female, 1.0 - male_share)].into_iter().all(|(sex, share)| {
        let [some, others] = migrants.map(|movers| movers.of_sex(sex));
        let cohorts = start[sex].iter().zip(&rates.survival.ageing[sex]).zip(some[1..].iter().zip(&others[1..]));
        let newborn = fewest_births * share * rates.survival.newborn[sex] + losses(some[0]) + losses(others[0]);
        cohorts.fold(newborn >= 0.0, |all, ((people, ratio), (&some, &others))| {
            all & (people * ratio + losses(some) + losses(others) >= 0.0)
        })
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::step::advance;
    use super::*;
    use crate::model::grid::AgeGrid;
    use crate::model::mortality::LifeTable;

    proptest! {
        #[test]
        fn they_agree_with_the_step(people in 0.0..100.0, deaths in 0.0..0.02, births in 0.0..0.1, early in -3.0..1.0, late in -3.0..1.0) {
            let grid = AgeGrid::new(5, 85).unwrap();
            let start = BySexAge::from_fn(grid, |sex, group| people * (1 + (group + sex as usize) % 3) as f64);
            let fertility = FertilityRates::new(grid, |age| if (15..50).contains(&age) { births } else { 0.0 }).unwrap();
            let rates = VitalRates::new(LifeTable::from_death_rates(5, |_, _| deaths).unwrap(), fertility);
            let step = |net: &NetMigration| advance(&start, &rates.survival, &rates.fertility, net, 0.51);

            let closed = step(&NetMigration::none(grid));
            let change = natural_change(&start, &rates.survival, &rates.fertility, 0.51);
            prop_assert!((change - (closed.births - closed.deaths)).abs() < 1e-6);

            let half = NetMigration::by_cohort(grid, |_, _| Movers { early, late });
            prop_assert!(!surely_supplies(&start, &rates, [&half, &half], 0.51) || step(&half.plus(&half)).outflow_cut == 0.0);
        }
    }
}
