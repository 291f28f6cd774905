//! Where no outside result exists: known parameters come back, and identities hold.

use super::bms::Bms;
use super::coherent::CoherentMethod;
use super::forecast::{Extrapolation, FitErrors, JumpOff};
use super::improvement::Improvement;
use super::lee_carter::{LeeCarter, LeeCarterMethod, Refit};
use super::li_lee::{LiLee, LiLeeMethod};
use super::period_table::expectancy;
use super::potential::{Excess, PotentialMethod};
use super::surface::{Counts, Surface};
use crate::model::grid::{AgeGrid, BySex, Period, Sex};

fn falling(age: f64, years: f64) -> f64 {
    6e-5 * (0.088 * age - 0.02 * years).exp()
}

/// From 1990 to 2019, by age and the years since.
fn surface(rate: impl Fn(f64, f64) -> f64) -> Surface {
    let ages: Vec<_> = AgeGrid::life_table(1).ranges().collect();
    let counts = |years: i32| {
        let deaths: Vec<f64> = ages.iter().map(|ages| 1e6 * rate(ages.middle(), years.into())).collect();
        Counts {
            period: Period::between(1990 + years, 1991 + years),
            deaths: BySex::from_fn(|_| deaths.clone()),
            exposure: BySex::from_fn(|_| vec![1e6; 101]),
        }
    };
    Surface { periods: (0..30).map(counts).collect(), ages }
}

#[test]
fn every_method_continues_a_steady_fall() {
    let (history, jump_off) = (surface(falling), JumpOff::Fitted);
    let refits = [Refit::None, Refit::Deaths, Refit::DeathsByAge, Refit::LifeExpectancy]
        .map(|refit| LeeCarterMethod { refit, jump_off });
    let others: [&dyn Extrapolation; 4] = [
        &Bms { fewest_years: 20, jump_off },
        &CoherentMethod { rotate: true, jump_off },
        &LiLeeMethod { jump_off },
        &Improvement { pace: 1.0, ends: None, ends_for_infants: None },
    ];
    for method in refits.iter().map(|method| method as &dyn Extrapolation).chain(others) {
        let rate = method.forecast(&history, &[]).unwrap().rates(2050.5, 0.0).male[60];
        assert!((rate / falling(60.5, 60.0) - 1.0).abs() < 1e-3, "{method:?}");
    }
}

#[test]
fn improvement_that_ends_gives_half_its_fall() {
    let forecast =
        Improvement { pace: 1.0, ends: Some(2057), ends_for_infants: None }.forecast(&surface(falling), &[]).unwrap();
    let fall = forecast.rates(2100.0, 0.0).male[60] / forecast.rates(2017.5, 0.0).male[60];
    assert!((fall - (-0.02f64 * 39.5 / 2.0).exp()).abs() < 1e-6);
}

#[test]
fn the_refit_to_life_expectancy_matches_it() {
    let history = surface(|age, years| falling(age, years) * (1.0 + 0.2 * (age * years).sin()));
    let model = LeeCarter::fit(&history, Sex::Male, Refit::LifeExpectancy);
    for (counts, &k) in history.periods.iter().zip(&model.k) {
        let [fitted, observed] = [model.rates(k), counts.positive_rates(Sex::Male)]
            .map(|rates| expectancy(&history.ages, &rates, Sex::Male));
        assert!((fitted - observed).abs() < 1e-6);
    }
}

#[test]
fn a_specific_factor_is_found_and_dies_away() {
    let own = surface(|age, years| falling(age, years) * (age / 500.0 * (years / 3.0).cos()).exp());
    let (logs, group) = (own.log_rates(Sex::Male), surface(falling).log_rates(Sex::Male));
    let model = LiLee::fit(&logs, &group);
    assert!((model.rates(model.common.k[7], model.specific.k[7])[80].ln() - logs[7][80]).abs() < 1e-9);
    let ratio = |steps: f64| model.ahead(steps, 0.0)[80] / falling(80.5, 29.0 + steps);
    assert!((ratio(300.0) - ratio(400.0)).abs() < 1e-5 && (ratio(0.0) - ratio(400.0)).abs() > 0.05);
}

#[test]
fn the_excess_over_the_potential_stays_or_goes_as_asked() {
    let (own, others) = (
        surface(|age, years| 1.5 * falling(age, years)),
        [surface(falling), surface(|age, years| 1.2 * falling(age, years))],
    );
    let at = |excess, time: f64| {
        PotentialMethod { excess }.forecast(&own.starting_at(25), &others).unwrap().rates(time, 0.0).male.clone()
    };
    assert!((at(Excess::Constant, 2060.5)[60] / falling(60.5, 70.0) - 1.5).abs() < 0.01);
    assert!((at(Excess::Converging(2060), 2060.5)[60] / falling(60.5, 70.0) - 1.0).abs() < 0.01);
    let e0 = |rates: Vec<f64>| expectancy(&own.ages, &rates, Sex::Male);
    let gap = |time: f64| {
        e0(own.ages.iter().map(|ages| falling(ages.middle(), time - 1990.5)).collect())
            - e0(at(Excess::ConstantGap, time))
    };
    assert!((gap(2060.5) - gap(2019.5)).abs() < 0.01);
}

#[test]
fn error_measures_of_a_known_miss() {
    let errors = FitErrors::new(&[vec![1.3f64.ln(), 0.9f64.ln()]], &[vec![0.0, 0.0]]);
    for (measure, expected) in [(errors.mpe, 0.1), (errors.mape, 0.2), (errors.ipe, 0.2), (errors.iape, 0.4)] {
        assert!((measure - expected).abs() < 1e-12);
    }
}
