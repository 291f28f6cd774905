//! What was counted in one area in one year.

use super::by_age::ByAge;
use super::yearly::{InYear, Yearly};
use crate::model::area::AreaId;
use crate::model::estimate::by_mothers_age;
use crate::model::evidence::{Flow, TableKind, Tables};
use crate::model::grid::{BySex, Sex, Year};
use crate::model::numeric::ratio;

/// People or events.
#[derive(Debug, Clone, Default)]
pub struct Count {
    pub both: Option<ByAge>,
    /// Only where they have ages.
    pub by_sex: BySex<Option<ByAge>>,
}

impl Count {
    /// Nothing where single years hold more than the period that they lie in.
    fn new(rows: Option<InYear>) -> Self {
        let Some(InYear { rows, total }) = rows.filter(|it| it.total >= 0.0) else { return Self::default() };
        let scaled = ratio(total, rows.total()).filter(|&share| share != 1.0).map(|share| rows.scaled(share));
        let cells = &scaled.as_ref().unwrap_or(rows).cells;
        let has_both = rows.by_sex() && rows.has_ages();
        let of_sex = |sex: Sex| has_both.then(|| ByAge::new(cells.iter().filter(|cell| cell.sex == Some(sex))));
        Self { both: Some(ByAge::new(cells.iter())), by_sex: BySex::from_fn(of_sex) }
    }

    fn sum<'a>(parts: impl Iterator<Item = (&'a Self, f64)> + Clone) -> Self {
        Self {
            both: ByAge::sum(parts.clone().map(|(part, share)| (part.both.as_ref(), share))),
            by_sex: BySex::from_fn(|sex| {
                ByAge::sum(parts.clone().map(|(part, share)| (part.by_sex[sex].as_ref(), share)))
            }),
        }
    }

    pub fn total(&self) -> Option<f64> {
        self.both.as_ref().map(|all| all.total)
    }

    fn detail(&self) -> (bool, bool, bool) {
        (self.both.is_some(), self.both.as_ref().is_some_and(ByAge::has_ages), self.by_sex.male.is_some())
    }

    fn or(self, other: Self) -> Self {
        if other.detail() > self.detail() { other } else { self }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Counted {
    /// At its start.
    pub people: Count,
    /// By the mother's age.
    pub births: Count,
    pub deaths: Count,
    pub net_migration: Option<f64>,
}

impl Counted {
    /// From the area's own rows, for each year from the first to the base year.
    pub fn own(tables: &Tables, id: AreaId, first_year: Year, base_year: Year) -> Vec<Self> {
        let yearly = |kind: TableKind, flow: Flow| Yearly::new(tables, kind, flow, id, base_year);
        let [people, births, deaths] =
            [TableKind::Population, TableKind::Births, TableKind::Deaths].map(|kind| yearly(kind, Flow::Net));
        let [net, arrivals, departures] =
            [Flow::Net, Flow::In, Flow::Out].map(|flow| yearly(TableKind::Migration, flow));
        let of_year = |year: Year| {
            let migrants = |flow: &Yearly| Some(flow.of(year)?.total);
            let of_mothers = births.of(year).map(|it| (by_mothers_age(it.rows), it.total));
            Self {
                people: Count::new(people.of(year)),
                births: Count::new(of_mothers.as_ref().map(|(rows, total)| InYear { rows, total: *total })),
                deaths: Count::new(deaths.of(year)),
                net_migration: migrants(&net).or_else(|| Some(migrants(&arrivals)? - migrants(&departures)?)),
            }
        };
        (first_year..=base_year).map(of_year).collect()
    }

    /// Of what every part has. Each comes with its share.
    pub fn sum<'a>(parts: impl Iterator<Item = (&'a Self, f64)> + Clone) -> Self {
        let sum = |count: fn(&Self) -> &Count| Count::sum(parts.clone().map(|(part, share)| (count(part), share)));
        Self {
            people: sum(|it| &it.people),
            births: sum(|it| &it.births),
            deaths: sum(|it| &it.deaths),
            net_migration: parts.clone().map(|(part, share)| Some(share * part.net_migration?)).sum(),
        }
    }

    /// Each count is the other's only where that has more detail.
    pub fn or(self, other: Self) -> Self {
        Self {
            people: self.people.or(other.people),
            births: self.births.or(other.births),
            deaths: self.deaths.or(other.deaths),
            net_migration: self.net_migration.or(other.net_migration),
        }
    }
}
