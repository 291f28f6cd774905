//! A count of dwellings, households or jobs at the base date, for every leaf.

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::estimate::area_base::AreaBase;
use crate::model::evidence::{Inputs, Observation, Observations, TableKind, past_totals};
use crate::model::finding::{Assumed, Finding};
use crate::model::grid::{Period, Year};
use crate::model::numeric::{differ_beyond_rounding, ratio};

/// The last one up to the base date.
pub fn latest(table: &Observations, id: AreaId, base_year: Year) -> Option<&Observation> {
    table.of(id).iter().rfind(|it| it.period.first <= base_year)
}

/// Of the areas that have rows. An earlier count is brought to the base by completions, or else moves with the population.
pub fn at_base(
    inputs: Inputs,
    table: &Observations,
    bases: &PerArea<AreaBase>,
    findings: &mut Vec<Finding>,
) -> PerArea<Option<f64>> {
    let base_year = inputs.timeline.base_year;
    let completions = inputs.planning.completions.as_ref().filter(|_| table.kind == TableKind::Dwellings);
    let mut carried = Vec::new();
    let mut patchy = Vec::new();
    let counts = PerArea::new(inputs.areas, |id| {
        let counted = latest(table, id, base_year)?;
        let (year, count) = (counted.period.first, counted.breakdown.total());
        if year == base_year {
            return Some(count);
        }
        let since = Period::between(year, base_year);
        if let Some(built) = completions.and_then(|table| built_in_or_around(inputs.areas, table, bases, id, since)) {
            patchy.extend((!built.is_complete).then_some(id));
            return Some((count + built.dwellings).max(0.0));
        }
        carried.push(id);
        let then = past_totals(inputs.tables, id, year).pop().filter(|it| it.year == year);
        Some(count * then.and_then(|then| ratio(bases[id].population.total(), then.people)).unwrap_or(1.0))
    });
    findings.extend(Finding::assumed(Assumed::CarriedToBase(table.kind), inputs.areas, carried));
    findings.extend(Finding::assumed(Assumed::PatchyCompletions, inputs.areas, patchy));
    counts
}

struct Built {
    dwellings: f64,
    is_complete: bool,
}

/// By its own rows or its parts', or else its share by people of the nearest area above. None without any row in the period.
fn built_in_or_around(
    areas: &Hierarchy,
    table: &Observations,
    bases: &PerArea<AreaBase>,
    id: AreaId,
    period: Period,
) -> Option<Built> {
    let people = |id: AreaId| bases[id].population.total();
    built_in(areas, table, id, period).or_else(|| {
        let (above, all) =
            areas.ancestors(id).find_map(|above| Some((above, built_by_rows(table.of(above), period)?)))?;
        let known = areas[above]
            .parts
            .iter()
            .filter_map(|&part| Some((built_in(areas, table, part, period)?.dwellings, people(part))));
        let (dwellings, rest) = known
            .fold((all.dwellings, people(above)), |(dwellings, rest), (built, own)| (dwellings - built, rest - own));
        Some(Built { dwellings: dwellings.max(0.0) * ratio(people(id), rest)?.min(1.0), is_complete: false })
    })
}

fn built_in(areas: &Hierarchy, table: &Observations, id: AreaId, period: Period) -> Option<Built> {
    built_by_rows(table.of(id), period).or_else(|| {
        let parts: Vec<Built> =
            areas[id].parts.iter().filter_map(|&part| built_in(areas, table, part, period)).collect();
        let is_complete = parts.len() == areas[id].parts.len() && parts.iter().all(|part| part.is_complete);
        (!parts.is_empty()).then(|| Built { dwellings: parts.iter().map(|part| part.dwellings).sum(), is_complete })
    })
}

fn built_by_rows(rows: &[Observation], period: Period) -> Option<Built> {
    let in_year = |year: Year| {
        let row =
            rows.iter().filter(|it| it.period.contains(year)).min_by_key(|it| it.period.last - it.period.first)?;
        Some(row.breakdown.total() / row.period.length())
    };
    let years: Vec<f64> = period.years().filter_map(in_year).collect();
    (!years.is_empty())
        .then(|| Built { dwellings: years.iter().sum(), is_complete: years.len() == period.years().count() })
}

/// What the leaves of an area have been given so far, and the weight of those that have not.
#[derive(Clone, Copy, Default)]
struct Cover {
    settled: f64,
    open_weight: f64,
}

/// Leaves without a count share by `weight` what the nearest area above has left. None with no count above.
pub fn in_leaves(
    areas: &Hierarchy,
    table: TableKind,
    counts: &PerArea<Option<f64>>,
    weight: impl Fn(AreaId) -> f64,
    findings: &mut Vec<Finding>,
) -> PerArea<Option<f64>> {
    let mut per_weight = PerArea::new(areas, |_| None);
    let mut exceeded = Vec::new();
    PerArea::bottom_up(areas, |id, parts: Vec<&Cover>| {
        let mut cover = Cover { settled: 0.0, open_weight: if parts.is_empty() { weight(id) } else { 0.0 } };
        for part in &parts {
            cover.settled += part.settled;
            cover.open_weight += part.open_weight;
        }
        let Some(count) = counts[id] else { return cover };
        if cover.settled > count && differ_beyond_rounding(cover.settled, count, count) {
            exceeded.push(id);
        }
        per_weight[id] = Some(ratio((count - cover.settled).max(0.0), cover.open_weight).unwrap_or(0.0));
        let is_sum_of_parts = cover.open_weight == 0.0 && !parts.is_empty();
        Cover { settled: if is_sum_of_parts { cover.settled } else { count.max(cover.settled) }, open_weight: 0.0 }
    });
    let of_counted = |leaf: AreaId| {
        counts[leaf].or_else(|| Some(weight(leaf) * areas.counted_in(leaf).find_map(|id| per_weight[id])?))
    };
    // A city is like the whole area that it lies in.
    let of_city = |leaf: AreaId| {
        let around = areas.leaves_in(areas[areas.counted_in(leaf).last()?].parent?);
        let count: f64 = around.iter().map(|&id| of_counted(id)).sum::<Option<f64>>()?;
        Some(weight(leaf) * ratio(count, around.iter().map(|&id| weight(id)).sum())?)
    };
    let in_leaves = PerArea::new(areas, |id| areas[id].is_leaf().then(|| of_counted(id).or_else(|| of_city(id)))?);
    let shared = areas.leaves().filter(|&id| counts[id].is_none() && in_leaves[id].is_some_and(|count| count > 0.0));
    findings.extend(Finding::assumed(Assumed::SharedFromAbove(table), areas, shared));
    findings.extend(Finding::assumed(Assumed::PartsHaveMore(table), areas, exceeded));
    in_leaves
}

/// For each leaf, its own quotient. An empty one, such as a field that is yet to be built on, takes that of the areas around it.
pub fn quotients(areas: &Hierarchy, terms: impl Fn(AreaId) -> Option<[f64; 2]>) -> PerArea<Option<f64>> {
    let sums = PerArea::bottom_up(areas, |id, parts: Vec<&[f64; 2]>| {
        let own = if parts.is_empty() { terms(id).unwrap_or_default() } else { [0.0; 2] };
        parts.iter().fold(own, |[above, below], [more_above, more_below]| [above + more_above, below + more_below])
    });
    let quotient = |id: AreaId| ratio(sums[id][0], sums[id][1]).filter(|&quotient| quotient > 0.0);
    PerArea::new(areas, |id| {
        areas[id].is_leaf().then(|| terms(id).and_then(|_| areas.lineage(id).find_map(quotient)))?
    })
}
