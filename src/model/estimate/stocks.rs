//! Populations by sex and age at the base date and before it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::base_stock::{BaseStock, BaseStocks, Known};
use super::checks::check_areas;
use super::history::{Around, History, Snapshot};
use super::linking::Link;
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::spread::{spread, spread_stock};
use super::standards::Standards;
use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::{Breakdown, Observations};
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, AgeRange, BySex, BySexAge, Sex, Year};

pub struct Stocks {
    /// The age groups of the projection.
    pub grid: AgeGrid,
    pub histories: PerArea<History>,
    pub evidence: PerArea<Evidence>,
    pub links: PerArea<Link>,
}

pub struct StockInputs<'a> {
    pub areas: &'a Hierarchy,
    pub population: &'a Observations,
    pub base_year: Year,
    pub open_age: Option<u16>,
    pub standards: &'a Standards,
    /// A stationary population, to split open groups where nothing better is known.
    pub standard: &'a BySexAge,
}

impl<'a> StockInputs<'a> {
    pub fn estimate(&self, findings: &mut Vec<Finding>) -> Result<Stocks> {
        let areas = self.areas;
        let (known, links) = PerArea::bottom_up_in_parallel(areas, |id, parts: Vec<&(Known, Link)>| {
            self.known(id, &parts.into_iter().map(|(known, _)| known).collect::<Vec<_>>())
        })
        .unzip();
        let bases = BaseStocks {
            areas,
            known: &known,
            base_year: self.base_year,
            standards: self.standards,
            stationary: self.standard,
        }
        .all();
        let has_base = |id| {
            if areas[id].is_leaf() && bases[id].is_none() { Err(self.missing_base(id)) } else { Ok(()) }
        };
        check_areas(areas, findings, |id, _| self.check_complete(id).and_then(|()| has_base(id)))?;
        let open_ages = || areas.counted_leaves().flat_map(|id| &bases[id]).map(|base| base.open_age);
        let lowest = open_ages().min().unwrap_or(AgeGrid::HIGHEST_OPEN_AGE);
        let grid = AgeGrid::new(self.standard.grid().width(), self.open_age.unwrap_or(lowest))?;
        if self.open_age.is_none() && open_ages().any(|age| age > lowest) {
            findings.push(Finding::OpenAgesDiffer { lowest });
        }
        let counts = PerArea::bottom_up_in_parallel(areas, |id, parts| match &bases[id] {
            Some(base) if parts.is_empty() => base.counts.clone(),
            _ => BySexAge::sum(self.standard.grid(), parts),
        });
        for id in areas.ids() {
            findings.extend(links[id].finding(&areas[id], self.base_year));
        }
        let histories = PerArea::top_down_in_parallel(areas, |id, done: &PerArea<History>| {
            self.history(&known[id], &counts[id], areas[id].parent.map(|parent| &done[parent]))
        });
        let evidence = PerArea::in_parallel(areas, |id| self.evidence(id, &known[id], &bases, grid));
        Ok(Stocks { grid, histories, evidence, links })
    }

    fn own_rows(&self, id: AreaId) -> impl Iterator<Item = (Year, &'a Breakdown)> {
        let dated = self.population.of(id).iter().map(|observation| (observation.period.first, &observation.breakdown));
        dated.filter(|(year, _)| *year <= self.base_year)
    }

    fn check_complete(&self, id: AreaId) -> Result<()> {
        for (year, breakdown) in self.own_rows(id) {
            for sex in Sex::BOTH {
                if let Some(gap) = breakdown.gaps(sex, AgeRange::ALL).first() {
                    let ages = if *gap == AgeRange::ALL { String::new() } else { format!(" aged {gap}") };
                    let help = match breakdown
                        .cells
                        .iter()
                        .map(|cell| cell.ages.from)
                        .max()
                        .filter(|_| gap.is_open() && gap.from > 0)
                    {
                        Some(last) => format!(
                            "end with an open group such as 85+; if the last age stands for all above it, set the table's open_age = {last}."
                        ),
                        None => "give every age, with 0 where there is nobody, and end with an open group such as 85+."
                            .into(),
                    };
                    return Err(breakdown
                        .location
                        .error(format!(
                            "the population of {} in {year} has no row for {}{ages}",
                            self.areas[id],
                            sex.people()
                        ))
                        .with_help(help));
                }
            }
        }
        Ok(())
    }

    /// The parts' structures come first, then the area's own rows at the level of its parts, then the parts' totals.
    fn known(&self, id: AreaId, parts: &[&Known<'a>]) -> (Known<'a>, Link) {
        let mut known: Known = self.own_rows(id).map(|(year, breakdown)| (year, Cow::Borrowed(breakdown))).collect();
        let in_all_parts =
            |&year: &Year| Some((year, parts.iter().map(|part| part.get(&year)).collect::<Option<Vec<_>>>()?));
        let of_parts: BTreeMap<Year, Vec<&Cow<Breakdown>>> =
            parts.first().iter().flat_map(|part| part.keys()).filter_map(in_all_parts).collect();
        let sums = of_parts.iter().map(|(&year, all)| (year, all.iter().map(|part| part.total()).sum())).collect();
        let link = Link::new(&self.own_rows(id).collect(), &sums);
        for (&year, rows) in &mut known {
            if let Some(factor) = link.factor_in(year) {
                *rows = Cow::Owned(rows.scaled(factor));
            }
        }
        for (year, all) in of_parts {
            let location = self.areas[id].location.clone();
            let open_age = all.iter().map(|part| part.structure_to()).min().flatten();
            let own_open_age = known.get(&year).and_then(|own| own.structure_to());
            let grid = open_age.and_then(|age| AgeGrid::new(self.standard.grid().width(), age).ok());
            if let Some(grid) = grid.filter(|_| open_age >= own_open_age) {
                let counts: Vec<_> = all.iter().map(|part| spread(part, &[self.standard])).collect();
                let sum = BySexAge::sum(self.standard.grid(), &counts).merged(grid);
                known.insert(year, Cow::Owned(Breakdown::from_counts(&sum, location)));
            } else if let Some(sum) = self.sum_of_irregular(&all, id).filter(|_| own_open_age.is_none()) {
                known.insert(year, Cow::Owned(sum));
            } else {
                let add = |sum: BySex<f64>, part: &&Cow<Breakdown>| {
                    part.totals_by_sex().map(|own| BySex::from_fn(|sex| sum[sex] + own[sex]))
                };
                let totals = Breakdown::from_totals(sums[&year], all.iter().try_fold(BySex::default(), add), location);
                known.entry(year).or_insert(Cow::Owned(totals));
            }
        }
        (known, link)
    }

    fn sum_of_irregular(&self, parts: &[&Cow<Breakdown>], id: AreaId) -> Option<Breakdown> {
        parts.first()?.detail_to()?;
        Breakdown::sum_of_alike(
            &parts.iter().map(|part| part.as_ref()).collect::<Vec<_>>(),
            self.areas[id].location.clone(),
        )
    }

    fn missing_base(&self, id: AreaId) -> Error {
        let area = &self.areas[id];
        area.location
            .error(format!("{area} has no population for the base year, {}", self.base_year))
            .with_help("add at least its total, with 0 if nobody lives there, or take it out of the areas.")
    }

    /// A date with totals alone takes the area's nearest structures, aged as its parent's did.
    fn history(&self, known: &Known, base: &BySexAge, parent: Option<&History>) -> History {
        let snapshot = |year: Year, prior: &BySexAge| {
            let rows = known.get(&year);
            let counts = match rows {
                Some(rows) if year != self.base_year => spread_stock(rows, &[prior, self.standard]),
                _ => base.clone(),
            };
            let by_sex = rows.is_some_and(|rows| rows.totals_by_sex().is_some());
            let single_ages = rows.is_some_and(|rows| rows.has_single_ages());
            Snapshot { year, counts, structure_to: rows.and_then(|rows| rows.detail_to()), by_sex, single_ages }
        };
        let earlier = known.range(..self.base_year);
        let (detailed, coarse): (Vec<_>, Vec<_>) = earlier.partition(|(_, rows)| rows.detail_to().is_some());
        let anchor_years = detailed.iter().map(|(year, _)| **year).chain([self.base_year]);
        let anchors = History::new(anchor_years.map(|year| snapshot(year, base)).collect());
        let drifted = |year: Year| {
            let own = anchors.at(year);
            let Some(parent) = parent else { return own };
            let Around { before, after, progress } = anchors.around(year);
            let expected = parent.at(before.year).towards(&parent.at(after.year), progress);
            own.times(
                &parent
                    .at(year)
                    .zip_with(&expected, |real, expected| if expected > 0.0 { real / expected } else { 1.0 }),
            )
        };
        let others: Vec<_> = coarse.iter().map(|(year, _)| snapshot(**year, &drifted(**year))).collect();
        anchors.with(others)
    }

    fn evidence(&self, id: AreaId, known: &Known, bases: &PerArea<Option<BaseStock>>, grid: AgeGrid) -> Evidence {
        let (Some(base), Some(rows), true) = (&bases[id], known.get(&self.base_year), self.areas[id].is_leaf()) else {
            return Evidence::new(Basis::SumOfParts, []);
        };
        let mut evidence = base.evidence(id, rows, self.base_year);
        let open_age = if base.owner == Donor::Area(id) { rows.open_age() / 5 * 5 } else { base.open_age };
        if open_age < grid.open_age() {
            let finer = self.areas.ancestors(id).flat_map(|id| &bases[id]).find(|donor| donor.open_age > open_age);
            evidence.borrow(Loan::OldAges, finer.map_or(Donor::Standard, |donor| donor.owner));
        }
        evidence
    }
}
