//! Projects one population for fifty years with rates of your own: `cargo run --example own_rates`.

use kohorta::{AgeGrid, BySexAge, FertilityRates, LifeTable, NetMigration};

fn main() -> kohorta::Result<()> {
    let grid = AgeGrid::new(5, 85)?;
    let life_table = LifeTable::from_death_rates(5, |_sex, age| 1e-4 * (0.085 * f64::from(age)).exp())?;
    let survival = life_table.survival_ratios(grid)?;
    let fertility = FertilityRates::new(grid, |age| if (25..35).contains(&age) { 0.17 } else { 0.0 })?;
    let mut people = BySexAge::from_fn(grid, |_, _| 1000.0);
    for year in (2025..=2070).step_by(5) {
        people = kohorta::step(&people, &survival, &fertility, &NetMigration::none(grid), 0.515)?.population;
        println!("{year}: {:.0}", people.total());
    }
    Ok(())
}
