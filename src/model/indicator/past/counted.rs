//! What was counted in one area in one year.

use super::by_age::ByAge;
use crate::model::area::AreaId;
use crate::model::estimate::by_mothers_age;
use crate::model::evidence::{Breakdown, Flow, TableKind, Tables};
use crate::model::grid::{BySex, Sex, Year};

/// People or events.
#[derive(Debug, Clone, Default)]
pub struct Count {
    pub both: Option<ByAge>,
    /// Only where they have ages.
    pub by_sex: BySex<Option<ByAge>>,
}

impl Count {
    /// `share` is the part of the rows that falls in one year.
    fn new(rows: Option<(&Breakdown, f64)>) -> Self {
        let Some((rows, share)) = rows else { return Self::default() };
        let scaled = (share != 1.0).then(|| rows.scaled(share));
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

/// The rows of the shortest period that holds the year, and that year's share of it. None reaches into the base year.
pub fn rows_in(
    tables: &Tables,
    (kind, flow): (TableKind, Flow),
    id: AreaId,
    year: Year,
    base_year: Year,
) -> Option<(&Breakdown, f64)> {
    let is_past = |last: Year| last < base_year || kind == TableKind::Population;
    let rows = tables[kind].of(id).iter().filter(|it| it.flow == flow && it.period.contains(year));
    let shortest = rows.filter(|it| is_past(it.period.last)).min_by_key(|it| it.period.last - it.period.first)?;
    Some((&shortest.breakdown, 1.0 / shortest.period.length()))
}

impl Counted {
    /// From the area's own rows. The events of several years are shared evenly among them.
    pub fn own(tables: &Tables, id: AreaId, year: Year, base_year: Year) -> Self {
        let rows = |kind: TableKind, flow: Flow| rows_in(tables, (kind, flow), id, year, base_year);
        let migrants = |flow: Flow| rows(TableKind::Migration, flow).map(|(rows, share)| share * rows.total());
        let births = rows(TableKind::Births, Flow::Net).map(|(rows, share)| (by_mothers_age(rows), share));
        Self {
            people: Count::new(rows(TableKind::Population, Flow::Net)),
            births: Count::new(births.as_ref().map(|(rows, share)| (rows, *share))),
            deaths: Count::new(rows(TableKind::Deaths, Flow::Net)),
            net_migration: migrants(Flow::Net).or_else(|| Some(migrants(Flow::In)? - migrants(Flow::Out)?)),
        }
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
