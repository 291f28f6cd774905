//! A made-up country with a history from 1990 to 2020.

use super::{Sandbox, by_age};

pub const COUNTRY: &str = "code,name,parent,level,partial\nT,Total,,country,\nN,North,T,region,\nS,South,T,region,\n\
    A,Alfa,N,district,\nB,Beta,N,district,\nC,Gamma,S,district,\nD,Delta,S,district,\nX,Town,A,city,yes\n";

/// Code, people in a young age group in 1990, and yearly growth. The town is outgrowing its district.
const AREAS: [(&str, f64, f64); 5] =
    [("A", 4000.0, 0.002), ("B", 900.0, -0.015), ("C", 300.0, 0.03), ("D", 9000.0, 0.004), ("X", 2300.0, 0.014)];

fn people(size: f64, growth: f64, year: i32, age: u32) -> f64 {
    let wave = 1.0 + 0.08 * (f64::from(year - age as i32) / 6.0 + size).sin();
    (size * wave * (growth * f64::from(year - 1990) - (f64::from(age) / 82.0).powi(7)).exp()).round()
}

/// Deaths are those of rates that fall by 2% a year; mothers are 20 to 39.
pub fn country(more: &str) -> Sandbox {
    let (mut population, mut deaths, mut births) = (String::new(), String::new(), String::new());
    for ((code, size, growth), year) in AREAS.into_iter().flat_map(|area| (1990..=2020).map(move |year| (area, year))) {
        population += &by_age(code, year, 90, |_, age| people(size, growth, year, age));
        if year < 2020 {
            let rate = |age: u32| 7e-5 * (0.088 * f64::from(age + 2) - 0.02 * f64::from(year - 1990)).exp();
            deaths += &by_age(code, year, 90, |_, age| (people(size, growth, year, age) * rate(age)).round());
            births.extend((15..50).step_by(5).map(|age| {
                format!(
                    "{code},{year},,{age}-{},{}\n",
                    age + 4,
                    (people(size, growth, year, age) * if (20..40).contains(&age) { 0.09 } else { 0.005 }).round()
                )
            }));
        }
    }
    Sandbox::project(COUNTRY, &[("population", &population), ("deaths", &deaths), ("births", &births)], more)
}
