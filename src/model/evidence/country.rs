//! Each country's bundled ages, deaths and births. `regions/README.md` names their source.

use std::fmt;

use crate::error::{Error, Result};
use crate::model::grid::{AgeGrid, BySex, BySexAge, Sex, Year};

const TABLE: &str = include_str!("../../../regions/countries.csv");
/// Eurostat's own codes, and those of ISO 3166.
const OTHER_CODES: [(&str, &str); 2] = [("EL", "GR"), ("UK", "GB")];

/// By its two letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Country(&'static str);

/// A bundled figure, and the year that it is for.
pub struct OfYear<T> {
    pub year: Year,
    pub figure: T,
}

impl Country {
    /// The 27 members together, for projects that name no country. It has only ages.
    pub const EU: Self = Self("EU");

    pub fn new(code: &str) -> Result<Self> {
        let upper = code.to_uppercase();
        let wanted = OTHER_CODES.iter().find(|codes| codes.0 == upper).map_or(upper.as_str(), |codes| codes.1);
        let known = TABLE.lines().skip(1).filter_map(|line| line.get(..2)).find(|known| *known == wanted);
        known.map(Self).ok_or_else(|| {
            Error::new(format!("there are no bundled figures for the country \"{code}\"")).with_help(
                "give its two letters of ISO 3166, such as \"AU\"; for a very small one, those of a neighbour.",
            )
        })
    }

    /// Shares of all people, in five-year groups, in `year` or the nearest before it.
    pub fn ages_by(self, year: Year) -> Option<OfYear<BySexAge>> {
        self.by_sex("people", year, AgeGrid::full(5))
    }

    /// On the ages of an abridged life table.
    pub fn death_rates_by(self, year: Year) -> Option<OfYear<BySexAge>> {
        self.by_sex("deaths", year, AgeGrid::life_table(5))
    }

    /// Births in a year for each person.
    pub fn birth_rate_by(self, year: Year) -> Option<OfYear<f64>> {
        let OfYear { year, figure } = self.series("births", year)?;
        Some(OfYear { year, figure: *figure.first()? })
    }

    fn by_sex(self, series: &str, year: Year, grid: AgeGrid) -> Option<OfYear<BySexAge>> {
        let of = |sex: Sex| {
            self.series(&format!("{series}_{}", sex.code()), year).filter(|it| it.figure.len() == grid.groups())
        };
        let both = BySex { male: of(Sex::Male)?, female: of(Sex::Female)? };
        Some(OfYear { year: both.male.year, figure: BySexAge::from_fn(grid, |sex, group| both[sex].figure[group]) })
    }

    /// The latest up to `year`, so that no later knowledge enters; else the earliest.
    fn series(self, name: &str, year: Year) -> Option<OfYear<Vec<f64>>> {
        let row = |line: &'static str| match line.split(',').collect::<Vec<_>>()[..] {
            [_, year, series, figures] if series == name => Some((year.parse::<Year>().ok()?, figures)),
            _ => None,
        };
        let rows: Vec<(Year, &str)> = TABLE.lines().filter(|line| line.starts_with(self.0)).filter_map(row).collect();
        let &(year, figures) = rows.iter().rfind(|row| row.0 <= year).or(rows.first())?;
        let figure = figures.split(' ').map(|figure| Some(figure.parse::<f64>().ok()? / 1e6)).collect::<Option<_>>()?;
        Some(OfYear { year, figure })
    }
}

impl fmt::Display for Country {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}
