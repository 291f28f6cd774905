//! An area's base population by sex and age: its own rows, on the best pattern that there is.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::ageing::{MOST_YEARS_AGED, aged, aged_in_area};
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::spread::spread_stock;
use super::standards::Standards;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::Breakdown;
use crate::model::grid::{AgeGrid, BySexAge, Year};
use crate::model::numeric::ratio;

/// What is known of an area at each date, from its own rows or as the sum of its parts.
pub type Known<'a> = BTreeMap<Year, Cow<'a, Breakdown>>;

pub struct BaseStock {
    pub counts: BySexAge,
    /// Up to which somebody observed its structure.
    pub open_age: u16,
    /// Who observed it.
    pub owner: Donor,
    /// Whose pattern divides its own groups, if these are irregular or of both sexes.
    pub pattern: Donor,
    /// Its people less those of its parts that have ages of their own, where only some have.
    unclaimed: Option<BySexAge>,
}

pub struct BaseStocks<'a> {
    pub areas: &'a Hierarchy,
    pub known: &'a PerArea<Known<'a>>,
    pub base_year: Year,
    pub standards: &'a Standards,
    /// The standard life table's population, on the grid of the results.
    pub stationary: &'a BySexAge,
}

impl BaseStocks<'_> {
    /// None for an area without a population in the base year.
    pub fn all(&self) -> PerArea<Option<BaseStock>> {
        let ages = &self.standards.ages;
        let national = ages.figure.split_like(self.stationary);
        let national = aged(&national, self.base_year - ages.year, self.stationary);
        PerArea::top_down_in_parallel(self.areas, |id, done| self.of(id, &national, done))
    }

    fn of(&self, id: AreaId, national: &BySexAge, done: &PerArea<Option<BaseStock>>) -> Option<BaseStock> {
        let rows = self.known[id].get(&self.base_year)?;
        let above: Vec<(AreaId, &BaseStock)> =
            self.areas.ancestors(id).filter_map(|id| Some((id, done[id].as_ref()?))).collect();
        let nearest = above.first().map(|&(_, stock)| stock);
        let earlier = if rows.detail_to().is_none() { self.own_earlier(id, &above) } else { None };
        // A parent that has no row in the base year may still have earlier ages.
        let earlier = earlier.or_else(|| {
            let is_needed = rows.structure_to().is_none() && nearest.is_none_or(|it| it.owner == Donor::Standard);
            self.areas.ancestors(id).filter(|_| is_needed).find_map(|id| self.own_earlier(id, &[]))
        });
        let lenders = earlier.iter().chain(above.iter().map(|&(_, stock)| stock));
        // Within the open group of a full structure, the life table is the better guide.
        let national = Some(national).filter(|_| rows.structure_to().is_none());
        let is_part = self.areas[id].parent == above.first().map(|it| it.0) && !self.areas[id].partial;
        let unclaimed =
            nearest.and_then(|it| it.unclaimed.as_ref()).filter(|_| is_part && earlier.is_none() && national.is_some());
        let priors: Vec<&BySexAge> = unclaimed
            .into_iter()
            .chain(lenders.map(|it| &it.counts))
            .chain(national)
            .chain([self.stationary])
            .collect();
        let counts = spread_stock(rows, &priors);

        let lender = earlier.as_ref().or(nearest);
        let pattern = lender.map_or(Donor::Standard, |it| it.owner);
        let own = Donor::Area(id);
        Some(match (rows.structure_to(), rows.detail_to()) {
            (Some(open_age), _) => {
                BaseStock { unclaimed: self.unclaimed(id, &counts), counts, open_age, owner: own, pattern: own }
            }
            (None, Some(_)) => {
                let own_open_age = (rows.open_age() / 5 * 5).max(AgeGrid::LOWEST_OPEN_AGE);
                let open_age = lender.filter(|it| it.owner != Donor::Standard).map_or(own_open_age, |it| it.open_age);
                BaseStock {
                    counts,
                    open_age,
                    owner: own,
                    pattern: lender.map_or(Donor::Standard, |it| it.pattern),
                    unclaimed: None,
                }
            }
            (None, None) => BaseStock {
                counts,
                open_age: lender.map_or(AgeGrid::HIGHEST_OPEN_AGE, |it| it.open_age),
                owner: pattern,
                pattern,
                unclaimed: None,
            },
        })
    }

    /// None if the parts have so many more at some ages that the figures cannot be of the same count.
    fn unclaimed(&self, id: AreaId, counts: &BySexAge) -> Option<BySexAge> {
        const MOST_EXCESS: f64 = 0.02;
        let parts = &self.areas[id].parts;
        let rows = parts.iter().filter_map(|&part| self.known[part].get(&self.base_year));
        let with_ages: Vec<_> = rows.filter(|rows| rows.structure_to().is_some()).collect();
        if with_ages.is_empty() || with_ages.len() == parts.len() {
            return None;
        }
        let mut left = counts.clone();
        for rows in with_ages {
            left = left.zip_with(&spread_stock(rows, &[counts, self.stationary]), |left, part| left - part);
        }
        let excess = left.map(|people| (-people).max(0.0)).total();
        (excess < MOST_EXCESS * left.total()).then(|| left.map(|people| people.max(0.0)))
    }

    /// The area's latest ages, aged to the base. Where an area `above` has both dates, it shows what ageing alone misses.
    fn own_earlier(&self, id: AreaId, above: &[(AreaId, &BaseStock)]) -> Option<BaseStock> {
        let years = self.base_year - MOST_YEARS_AGED..self.base_year;
        let (&year, rows) =
            self.known[id].range(years).rfind(|(_, rows)| rows.detail_to().is_some() && rows.total() > 0.0)?;
        let brought_forward = |id: AreaId| {
            let rows = self.known[id].get(&year).filter(|rows| rows.detail_to().is_some())?;
            let people = spread_stock(rows, &[self.stationary]);
            Some(aged_in_area(&people, self.base_year - year, self.stationary))
        };
        let mut counts = brought_forward(id)?;
        let observed = above.iter().find(|(id, stock)| stock.owner == Donor::Area(*id));
        if let Some((expected, actual)) = observed.and_then(|&(id, stock)| Some((brought_forward(id)?, &stock.counts)))
        {
            counts =
                counts.times(&actual.zip_with(&expected, |actual, expected| ratio(actual, expected).unwrap_or(1.0)));
        }
        let own_open_age = (rows.open_age() / 5 * 5).max(AgeGrid::LOWEST_OPEN_AGE);
        let owner = Donor::Earlier(id, year);
        Some(BaseStock {
            counts,
            open_age: observed.map_or(own_open_age, |(_, it)| it.open_age),
            owner,
            pattern: owner,
            unclaimed: None,
        })
    }
}

impl BaseStock {
    pub fn evidence(&self, id: AreaId, rows: &Breakdown, base_year: Year) -> Evidence {
        let basis = match (rows.has_regular_ages(), rows.has_ages()) {
            (true, _) => Basis::ByAge,
            (false, true) => Basis::BroadAges,
            (false, false) => Basis::Total,
        };
        let mut evidence = Evidence::new(basis, [base_year]);
        if self.owner != Donor::Area(id) {
            return evidence.borrowing(Loan::AgePattern, self.pattern);
        }
        if rows.has_straddling_ages() {
            evidence.borrow(Loan::IrregularAges, self.pattern);
        }
        if !rows.by_sex() {
            evidence.borrow(Loan::Sexes, self.pattern);
        }
        evidence
    }
}
