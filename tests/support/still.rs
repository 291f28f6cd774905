//! A world that stays exactly as it is unless people move: nobody dies before 100, and each woman has a boy and a girl.

use super::{HEADER, Sandbox, Table, by_age};

/// `size` people in every cell, and half as many in the open group.
pub fn people(area: &str, year: i32, size: f64) -> String {
    people_with(area, year, size, |_, _| 0.0)
}

pub fn people_with(area: &str, year: i32, size: f64, more: impl Fn(&str, u32) -> f64) -> String {
    by_age(area, year, 100, |sex, age| more(sex, age) + if age == 100 { size / 2.0 } else { size })
}

/// Of each sex in a year, at these ages.
pub fn migrants(area: &str, year: impl std::fmt::Display, at: &[(u32, f64)]) -> String {
    by_age(area, year, 100, |_, age| at.iter().filter(|it| it.0 == age).fold(0.0, |sum, it| sum + it.1))
}

/// From 2020 to 2050, under a top area `T`. Mothers are 30 to 49, so that students do not count among them.
pub fn world(areas: &str, tables: &[(&str, &str)], more: &str) -> Sandbox {
    let immortal = by_age("T", "2000-2019", 100, |_, age| f64::from(age == 100));
    let rate = |age: u32| if age < 30 { 0.0 } else { 0.1 };
    let fertility: String =
        (15..50).step_by(5).map(|age| format!("T,2000-2019,,{age}-{},{}\n", age + 4, rate(age))).collect();
    let sandbox = Sandbox::project(
        areas,
        &[&[("life_table", &*immortal), ("fertility_rates", &*fertility)], tables].concat(),
        more,
    );
    sandbox.edit("project.toml", "end_year = 2030", "end_year = 2050\nmale_share_of_births = 0.5");
    sandbox
}

/// Districts with these sizes, and a table of migration if it has rows.
pub fn districts(sizes: &[(&str, f64)], migration: &str, more: &str) -> Sandbox {
    let population: String = sizes.iter().map(|&(area, size)| people(area, 2020, size)).collect();
    let tables = [("population", population.as_str()), ("migration", migration)];
    world(&areas(sizes.iter().map(|it| it.0)), &tables[..2 - usize::from(migration.is_empty())], more)
}

/// Codes from X on are cities in A.
pub fn areas<'a>(codes: impl IntoIterator<Item = &'a str>) -> String {
    let row = |code: &str| {
        if code >= "X" { format!("{code},{code},A,city,yes\n") } else { format!("{code},{code},T,district,\n") }
    };
    "code,name,parent,level,partial\nT,T,,country,\n".to_owned() + &codes.into_iter().map(row).collect::<String>()
}

pub struct Figures(Table);

impl Figures {
    #[track_caller]
    pub fn of(&self, scenario: &str, area: &str, year: i32, key: &str) -> f64 {
        let wanted = format!("{scenario}|{area}|{year}");
        self.0.rows.iter().find(|row| row.key(&["scenario", "area", "year"]) == wanted).expect(&wanted).number(key)
    }

    #[track_caller]
    pub fn people(&self, scenario: &str, area: &str, year: i32) -> f64 {
        self.of(scenario, area, year, "population")
    }

    #[track_caller]
    pub fn migrants(&self, scenario: &str, area: &str, year: i32) -> f64 {
        self.of(scenario, area, year, "net_migration_per_year")
    }
}

impl Sandbox {
    /// Runs the project, checks what holds for every run, and gives its indicators.
    #[track_caller]
    pub fn figures(&self) -> Figures {
        self.run("tables").succeeded();
        super::assert_sound(self, &Table::read(&self.path("areas.csv")));
        Figures(self.table("indicators"))
    }

    pub fn with_table(self, name: &str, rows: &str) -> Self {
        self.write(name, format!("{HEADER}{rows}"));
        self
    }

    pub fn with_step(self, step: u32) -> Self {
        self.edit("project.toml", "[data]", &format!("step = {step}\n[data]"));
        self
    }
}
