//! The step against other implementations, given their survival ratios.

use kohorta::{AgeGrid, BySexAge, FertilityRates, NetMigration, Sex, SurvivalRatios};

use crate::support::*;

#[test]
#[ignore = "needs ../shared/data"]
fn agrees_with_ccmpp_over_eighty_years() {
    let [expected, rates] =
        ["population", "rates"].map(|name| Table::read(&shared(&format!("reference/ccmpp/cz_closed_{name}.csv"))));
    let grid = AgeGrid::new(5, 100).unwrap();
    let of_year = |year: i32| {
        let columns = ["male", "female"].map(|sex| expected.with("year", year).numbers(sex));
        BySexAge::from_fn(grid, |sex, group| columns[sex as usize][group])
    };
    let mut people = of_year(2020);
    for year in (2020..2100).step_by(5) {
        let rates = rates.with("period_start", year);
        let into = ["survival_into_male", "survival_into_female"].map(|column| rates.numbers(column));
        let ageing = BySexAge::from_fn(grid, |sex, group| into[sex as usize][(group + 1).min(20)]);
        let survival = SurvivalRatios::new(into[0][0], into[1][0], ageing).unwrap();
        let fertility = FertilityRates::new(grid, |age| rates.with("age", age).sum("asfr")).unwrap();
        let boys = rates.rows[0].number("males_per_female");
        people = kohorta::step(&people, &survival, &fertility, &NetMigration::none(grid), boys / (1.0 + boys))
            .unwrap()
            .population;
        for sex in [Sex::Male, Sex::Female] {
            people[sex]
                .iter()
                .zip(&of_year(year + 5)[sex])
                .for_each(|(&actual, &expected)| assert_near(actual, expected, 1e-4));
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn agrees_with_box_6_1_of_preston() {
    let [input, expected] =
        ["input", "box6_1_closed"].map(|name| Table::read(&shared(&format!("reference/preston/{name}.csv"))));
    let (grid, lived) = (AgeGrid::new(5, 85).unwrap(), input.numbers("Lx"));
    let ageing = BySexAge::from_fn(grid, |_, group| {
        if group < 16 { lived[group + 1] / lived[group] } else { lived[17] / (lived[16] + lived[17]) }
    });
    let survival = SurvivalRatios::new(0.0, lived[0] / 500_000.0, ageing).unwrap();
    let fertility = FertilityRates::new(grid, |age| input.with("age", age).sum("asfr")).unwrap();
    let mut people = BySexAge::from_fn(grid, |_, group| input.rows[group].number("females_1993"));
    for column in ["females_1998", "females_2003"] {
        people =
            kohorta::step(&people, &survival, &fertility, &NetMigration::none(grid), 1.05 / 2.05).unwrap().population;
        people[Sex::Female]
            .iter()
            .zip(expected.numbers(column))
            .for_each(|(&actual, expected)| assert_near(actual, expected, 1e-4));
    }
}
