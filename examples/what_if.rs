//! A made-up town and its countryside, from data frames, under ever faster fading migration.

use kohorta::polars::df;
use kohorta::{Model, Project, Scenario, Table};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let areas = df!(
        "code" => ["R", "T", "C"],
        "name" => ["Region", "Town", "Countryside"],
        "parent" => ["", "R", "R"],
        "level" => ["region", "district", "district"],
    )?;
    let migration = df!("area" => ["T", "C"], "year" => [2024, 2024], "value" => [300, -120])?;
    let mut population = Table::new(&["area", "year", "sex", "age", "value"]);
    for (area, in_each_group) in [("T", 1500), ("C", 600)] {
        for sex in ["m", "f"] {
            for age in (0..=85).step_by(5) {
                population = population.row(&[&area, &2025, &sex, &age, &in_each_group]);
            }
        }
    }
    let project = Project::builder()
        .set("end_year", 2050)
        .data("areas", areas)
        .data("population", population)
        .data("migration", migration)
        .build()?;

    let mut results = project.run()?;
    for half_life in [40, 20, 10, 5] {
        results.set_scenario(Scenario::new("fading").migration(Model::new("decay").set("half_life", half_life)))?;
        if let Some(people) = results.value("fading", "Town", 2050, "population")? {
            println!("half-life of {half_life} years: {people:.0} people in the town in 2050");
        }
    }
    for warning in results.warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
