//! The counts of all areas, year by year.

use std::collections::BTreeSet;

use super::counted::Counted;
use super::formulas::{PastFormula, PastYear};
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Inputs, TableKind};
use crate::model::grid::{AgeGrid, BySexAge, Year};

/// More would squeeze the projection in a chart.
const MOST_YEARS: Year = 30;
/// An area's own rows are of other people than its parts' if they differ by more than this, and this again for each year between them.
const SAME_PEOPLE: f64 = 0.005;
const FASTEST_GROWTH: f64 = 0.02;

#[derive(Debug)]
pub struct Past {
    pub first_year: Year,
    /// By year, up to and including the base year.
    counts: PerArea<Vec<Counted>>,
}

impl Past {
    pub fn new(inputs: Inputs) -> Self {
        let Inputs { areas, tables, timeline, .. } = inputs;
        let base_year = timeline.base_year;
        let starts = TableKind::ALL.into_iter().filter_map(|kind| Some(tables[kind].span()?.first));
        let first_year = starts.min().unwrap_or(base_year).clamp(base_year - MOST_YEARS, base_year);
        let years = (base_year - first_year + 1) as usize;
        let sum = |parts: &[(&Vec<Counted>, f64)]| -> Vec<Counted> {
            (0..years).map(|year| Counted::sum(parts.iter().map(|&(part, share)| (&part[year], share)))).collect()
        };
        let counts = PerArea::bottom_up_in_parallel(areas, |id, parts: Vec<&Vec<Counted>>| {
            let own = Counted::own(tables, id, first_year, base_year);
            if parts.is_empty() {
                return own;
            }
            let of_parts = sum(&parts.into_iter().map(|part| (part, 1.0)).collect::<Vec<_>>());
            if are_other_people(&own, &of_parts) {
                return of_parts;
            }
            of_parts.into_iter().zip(own).map(|(of_parts, own)| of_parts.or(own)).collect()
        });
        let counts = counts.with_catchments(areas, |id, all| {
            sum(&areas[id].members.iter().map(|member| (&all[member.id], member.share)).collect::<Vec<_>>())
        });
        Self { first_year, counts }
    }

    /// By year before the base: on its first day, or in the course of it.
    pub fn series<'a>(
        &'a self,
        inputs: Inputs<'a>,
        id: AreaId,
        formula: PastFormula,
        (base_people, square_km): (f64, Option<f64>),
    ) -> impl Iterator<Item = Option<f64>> {
        self.counts[id].array_windows().zip(self.first_year..).map(move |([counted, next], year)| {
            let past = PastYear { inputs, id, year, counted, next, base_people, square_km };
            formula.of(&past).filter(|value| value.is_finite())
        })
    }

    /// The years whose population is not comparable with that of the year before, in the area or any part of it.
    pub fn breaks(&self, Inputs { areas, tables, timeline, .. }: Inputs, id: AreaId) -> BTreeSet<Year> {
        let wholes: Vec<AreaId> = areas[id].members.iter().map(|member| member.id).collect();
        let wholes = if wholes.is_empty() { vec![id] } else { wholes };
        let touches = |broken: AreaId| {
            wholes
                .iter()
                .any(|&whole| areas.holds(broken, whole) || areas.counted_in(broken).any(|above| above == whole))
        };
        let past = tables.breaks.iter().filter(|it| self.first_year < it.year && it.year <= timeline.base_year);
        past.filter(|it| it.area.is_none_or(touches)).map(|it| it.year).collect()
    }

    /// The earliest population before the base that has all groups of the grid.
    pub fn earliest_structure(&self, id: AreaId, grid: AgeGrid) -> Option<(Year, BySexAge)> {
        let (_, earlier) = self.counts[id].split_last()?;
        let grid = AgeGrid::new(5, grid.open_age() / 5 * 5).ok()?;
        let structure = |counted: &Counted| {
            let aged = |sex, group| counted.people.by_sex[sex].as_ref()?.aged(grid.range(group));
            counted.people.by_sex.male.as_ref()?;
            let people = BySexAge::from_fn(grid, |sex, group| aged(sex, group).unwrap_or(f64::NAN));
            people.total().is_finite().then_some(people)
        };
        (self.first_year..).zip(earlier).find_map(|(year, counted)| Some((year, structure(counted)?)))
    }
}

/// By the two populations that are nearest in time. Joined, such series would show a change that never was.
fn are_other_people(own: &[Counted], of_parts: &[Counted]) -> bool {
    let totals = |years: &[Counted]| -> Vec<(usize, f64)> {
        years.iter().enumerate().rev().filter_map(|(year, it)| Some((year, it.people.total()?))).collect()
    };
    let (own, sums) = (totals(own), totals(of_parts));
    let pairs = own.iter().flat_map(|own| sums.iter().map(move |sum| (own.0.abs_diff(sum.0), own.1, sum.1)));
    pairs.min_by_key(|pair| pair.0).is_some_and(|(years_apart, own, sum)| {
        (own - sum).abs() > sum * (SAME_PEOPLE + FASTEST_GROWTH * years_apart as f64)
    })
}
