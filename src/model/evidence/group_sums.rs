//! The rows of the whole population, where a table has only those of its groups.

use std::collections::{BTreeMap, BTreeSet};

use super::breakdown::Breakdown;
use super::cell_list::{Cell, CellList};
use super::observations::{Observation, Observations};
use super::table_kind::{Flow, TableKind};
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::grid::{BySex, Period};
use crate::model::numeric::ratio;

/// One table, divided.
pub struct ByGroup {
    pub whole: Observations,
    pub groups: Vec<Observations>,
    /// Whether a file marks figures as missing. What a group lacks is then not known to be zero.
    pub has_missing_values: bool,
}

impl ByGroup {
    /// Counts are added up, and rates weighted by the groups' `populations`, or alike without any. The whole's own rows come first.
    pub fn completed(mut self, areas: &Hierarchy, populations: &[&Observations]) -> Result<Self> {
        let kind = self.whole.kind;
        let covered: Vec<BTreeSet<(&str, Period, Flow)>> =
            self.groups.iter().map(|table| coverage(table, areas)).collect();
        for id in areas.ids() {
            let keys: BTreeSet<(Period, Flow)> =
                self.groups.iter().flat_map(|table| table.of(id)).map(|it| (it.period, it.flow)).collect();
            for (period, flow) in keys {
                let own: Vec<Option<Breakdown>> =
                    self.groups.iter().map(|table| table.find(id, period, flow).cloned()).collect();
                let present: Vec<&Breakdown> = own.iter().flatten().collect();
                // Offices leave out the rows of a group that has nobody in an area.
                let is_zero = |group: usize| {
                    kind == TableKind::Institutions
                        || (kind.holds_counts() && covered[group].contains(&(areas[id].level.as_str(), period, flow)))
                };
                if !(0..own.len()).all(|group| own[group].is_some() || is_zero(group)) {
                    continue;
                }
                let is_ragged = || {
                    present.len() < own.len() || present.iter().any(|rows| rows.cells.len() != present[0].cells.len())
                };
                if self.has_missing_values && is_ragged() {
                    continue;
                }
                let needs_whole = self.whole.find(id, period, flow).is_none();
                let whole = match kind.holds_counts() {
                    true => sum(&present).map(Some).or_else(|error| if needs_whole { Err(error) } else { Ok(None) })?,
                    false => weighted_mean(&present, |group, cell| {
                        populations.get(group).map_or(0.0, |table| people_in(table, areas, id, period, cell))
                    }),
                };
                let Some(whole) = whole else { continue };
                for (table, own) in self.groups.iter_mut().zip(&own).filter(|_| kind.holds_counts()) {
                    let zeros = whole.scaled(0.0);
                    let breakdown = own.as_ref().map_or(Ok(zeros.clone()), |own| sum(&[own, &zeros]))?;
                    table.set(id, Observation { period, flow, breakdown });
                }
                if needs_whole {
                    self.whole.set(id, Observation { period, flow, breakdown: whole });
                }
            }
        }
        Ok(self)
    }
}

fn coverage<'a>(table: &Observations, areas: &'a Hierarchy) -> BTreeSet<(&'a str, Period, Flow)> {
    areas
        .ids()
        .flat_map(|id| table.of(id).iter().map(move |it| (areas[id].level.as_str(), it.period, it.flow)))
        .collect()
}

/// Of at least one. They may lack cells, but those that they have must not cut across each other.
fn sum(all: &[&Breakdown]) -> Result<Breakdown> {
    let mut sums = BTreeMap::new();
    for cell in all.iter().flat_map(|rows| rows.cells.iter()) {
        *sums.entry((cell.sex, cell.ages)).or_insert(0.0) += cell.value;
    }
    let cells: Vec<Cell> = sums.into_iter().map(|((sex, ages), value)| Cell { sex, ages, value }).collect();
    let cut_across =
        |[one, next]: &[Cell; 2]| if one.sex == next.sex { next.ages.from < one.ages.to } else { one.sex.is_none() };
    if cells.array_windows().any(cut_across) {
        let message = format!(
            "the groups' rows differ in their ages or sexes, here and at {}, so they cannot be added up",
            all[all.len() - 1].location
        );
        return Err(all[0]
            .location
            .error(message)
            .with_help("give all groups the same ones, or add rows for the whole with a blank group."));
    }
    let add = |sum: BySex<f64>, rows: &&Breakdown| rows.sex_totals.map(|own| BySex::from_fn(|sex| sum[sex] + own[sex]));
    Ok(Breakdown {
        cells: CellList::new(&cells),
        sex_totals: all.iter().try_fold(BySex::default(), add),
        confirmed: all.iter().all(|rows| rows.confirmed),
        has_missing: all.iter().any(|rows| rows.has_missing),
        location: all[0].location.clone(),
    })
}

/// None unless all have the same cells.
fn weighted_mean(all: &[&Breakdown], weight: impl Fn(usize, &Cell) -> f64) -> Option<Breakdown> {
    let mut mean = Breakdown::sum_of_alike(all, all[0].location.clone())?;
    for (position, (cell, sum)) in all[0].cells.iter().zip(mean.cells.values_mut()).enumerate() {
        let weights: Vec<f64> = (0..all.len()).map(|group| weight(group, &cell)).collect();
        let values = || all.iter().map(|rows| rows.cells.values()[position]);
        let weighted = ratio(values().zip(&weights).map(|(value, weight)| value * weight).sum(), weights.iter().sum());
        // Rounding must not move a probability of 1, which marks the end of a life table.
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        *sum = weighted.unwrap_or(*sum / all.len() as f64).clamp(least, most);
    }
    Some(mean)
}

/// At the nearest date, in the area, or else in its leaves, or else in the nearest one above.
fn people_in(population: &Observations, areas: &Hierarchy, id: AreaId, period: Period, cell: &Cell) -> f64 {
    let of_area = |id: AreaId| {
        let nearest = population.of(id).iter().min_by_key(|it| (it.period.first - period.last).abs())?;
        let alike =
            nearest.breakdown.cells.iter().filter(|it| it.sexes().any(|sex| cell.sex.is_none_or(|own| own == sex)));
        let overlapping = alike.filter(|it| it.ages.from < cell.ages.to && cell.ages.from < it.ages.to);
        Some(overlapping.map(|it| it.value).sum::<f64>())
    };
    let of_leaves = || areas.leaves_in(id).into_iter().filter_map(of_area).reduce(|sum, people| sum + people);
    of_area(id).or_else(of_leaves).or_else(|| areas.ancestors(id).find_map(of_area)).unwrap_or(0.0)
}
