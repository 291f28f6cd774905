//! Scaling areas to totals from elsewhere. What this adds or takes is the ledger's `adjustment`.
//!
//! Constraints that can all be met are met, by proportional fitting. Where they cannot, the highest area's holds.

use super::binding::{Binding, rows_around, sum_of};
use super::start::Populations;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::Observation;
use crate::model::finding::{Attempt, Demand, Disuse, Finding};
use crate::model::grid::{BySexAge, Period, Timeline, Year};
use crate::model::numeric::ratio;
use crate::model::scenario::Constraint;

const MOST_ROUNDS: usize = 200;
/// As shares of an area's people: the change at which fitting has come to rest, and the miss that shows a conflict.
const AT_REST: f64 = 1e-10;
const CONFLICT: f64 = 1e-4;

/// What became of a figure that a scenario asked for.
pub struct Demanded {
    pub area: AreaId,
    pub demand: Demand,
    pub attempt: Attempt,
}

/// All that a scenario's constraints ask at one date.
pub struct Bindings<'a> {
    areas: &'a Hierarchy,
    /// From the bottom up.
    all: Vec<Binding<'a>>,
    /// Positions in `all`.
    of_area: PerArea<Vec<usize>>,
    /// Whether an area or any of its parts has a binding.
    is_bound: PerArea<bool>,
}

fn distance(one: &BySexAge, other: &BySexAge) -> f64 {
    one.zip_with(other, |one, other| (one - other).abs()).total()
}

impl<'a> Bindings<'a> {
    pub fn at(date: Year, constraints: &'a [Constraint], areas: &'a Hierarchy, people: &Populations) -> Self {
        let mut all = Vec::new();
        let mut of_area = PerArea::new(areas, |_| Vec::new());
        for id in areas.ids().rev() {
            for binding in constraints.iter().filter_map(|it| Binding::new(it, areas, id, date, people)) {
                of_area[id].push(all.len());
                all.push(binding);
            }
        }
        let is_bound =
            PerArea::bottom_up(areas, |id, parts: Vec<&bool>| !of_area[id].is_empty() || parts.contains(&&true));
        Self { areas, all, of_area, is_bound }
    }

    pub fn binds(&self, id: AreaId) -> bool {
        self.is_bound[id]
    }

    pub fn meet(&self, people: &mut Populations) {
        let mut has_given_way = vec![false; self.all.len()];
        for (position, top) in self.all.iter().enumerate() {
            let Some(start) = sum_of(&self.areas.leaves_in(top.area), people) else { continue };
            let total = top.wanted(&start).total();
            for &earlier in self.of_area[top.area].iter().filter(|&&earlier| earlier < position) {
                has_given_way[earlier] |= (self.all[earlier].wanted(&start).total() - total).abs() > CONFLICT * total;
            }
            let (mut lower, free) = self.within(top.area, &has_given_way);
            lower.retain(|&other| other < position);
            if !self.fit(top, &lower, &free, people) {
                lower.iter().for_each(|&other| has_given_way[other] = true);
            }
        }
    }

    /// In the order in which they were met.
    pub fn attempts(&self, people: &Populations) -> Vec<Demanded> {
        let attempt = |binding: &Binding| {
            let reached = sum_of(&self.areas.leaves_in(binding.area), people)?;
            let wanted = binding.wanted(&reached);
            let attempt = Attempt::with_misplaced(wanted.total(), reached.total(), distance(&wanted, &reached));
            Some(Demanded { area: binding.area, demand: binding.demand, attempt })
        };
        self.all.iter().filter_map(attempt).collect()
    }

    /// The bindings that still hold in an area, from the bottom up, and its leaves that none below it reaches.
    fn within(&self, whole: AreaId, has_given_way: &[bool]) -> (Vec<usize>, Vec<AreaId>) {
        let mut bindings = Vec::new();
        let mut free = Vec::new();
        let mut open = vec![(whole, false)];
        while let Some((id, is_reached)) = open.pop() {
            let known = bindings.len();
            bindings.extend(self.of_area[id].iter().filter(|&&position| !has_given_way[position]));
            let is_reached = is_reached || (id != whole && bindings.len() > known);
            if self.areas[id].is_leaf() && !is_reached {
                free.push(id);
            }
            open.extend(self.areas[id].parts.iter().map(|&part| (part, is_reached)));
        }
        bindings.sort_unstable();
        (bindings, free)
    }

    /// Meets `top`. False if the `lower` bindings could hold only by emptying the `free` leaves, and so gave way.
    fn fit(&self, top: &Binding, lower: &[usize], free: &[AreaId], people: &mut Populations) -> bool {
        let leaves = self.areas.leaves_in(top.area);
        let copy =
            |people: &Populations| -> Vec<BySexAge> { leaves.iter().flat_map(|&leaf| people[leaf].clone()).collect() };
        let touched = self.scaled_with(&leaves, Some(top.area));
        let before: Vec<Option<BySexAge>> = touched.iter().map(|&id| people[id].clone()).collect();
        let size: f64 = copy(people).iter().map(BySexAge::total).sum::<f64>().max(1.0);
        for _ in 0..MOST_ROUNDS {
            let previous = copy(people);
            if free.len() < leaves.len() {
                self.fill_from_free(top, lower, free, people);
            }
            self.apply(top, people);
            lower.iter().for_each(|&position| self.apply(&self.all[position], people));
            if previous.iter().zip(copy(people)).map(|(then, now)| distance(then, &now)).sum::<f64>() < AT_REST * size {
                break;
            }
        }
        let miss = sum_of(&leaves, people).map_or(0.0, |sum| distance(&top.wanted(&sum), &sum));
        let holds = free.is_empty() || miss <= CONFLICT * size;
        if !holds {
            touched.into_iter().zip(before).for_each(|(id, before)| people[id] = before);
        }
        self.apply(top, people);
        holds
    }

    /// A short cut: what the bound leaves lack or have too many is left to the free ones at once.
    fn fill_from_free(&self, top: &Binding, lower: &[usize], free: &[AreaId], people: &mut Populations) {
        let (Some(all), Some(own)) = (sum_of(&self.areas.leaves_in(top.area), people), sum_of(free, people)) else {
            return;
        };
        let lacking = top.wanted(&all).zip_with(&all, |wanted, all| wanted - all);
        let is_exact = |binding: &Binding| binding.fixes_every_cell(all.grid());
        let target = if is_exact(top) && lower.iter().all(|&position| is_exact(&self.all[position])) {
            own.zip_with(&lacking, |own, lacking| own + lacking)
        } else {
            own.scaled(1.0 + ratio(lacking.total(), own.total()).unwrap_or(0.0))
        };
        if target.values().iter().all(|&people| people >= 0.0) {
            self.scale(free, None, &own, &target, people);
        }
    }

    fn apply(&self, binding: &Binding, people: &mut Populations) {
        let leaves = self.areas.leaves_in(binding.area);
        if let Some(sum) = sum_of(&leaves, people) {
            self.scale(&leaves, Some(binding.area), &sum, &binding.wanted(&sum), people);
        }
    }

    fn scale(
        &self,
        leaves: &[AreaId],
        whole: Option<AreaId>,
        sum: &BySexAge,
        target: &BySexAge,
        people: &mut Populations,
    ) {
        let even_share = 1.0 / leaves.len() as f64;
        for id in self.scaled_with(leaves, whole) {
            let Some(own) = &mut people[id] else { continue };
            // Where nobody is, the people wanted go by the size of the areas.
            let by_size = ratio(own.total(), sum.total()).unwrap_or(even_share);
            *own = target.times(&own.zip_with(sum, |own, sum| ratio(own, sum).unwrap_or(by_size)));
        }
    }

    /// The leaves, and the cities in them or in the `whole` that they make, unless those have a binding of their own.
    fn scaled_with(&self, leaves: &[AreaId], whole: Option<AreaId>) -> Vec<AreaId> {
        let mut open = whole.map_or_else(|| leaves.to_vec(), |whole| vec![whole]);
        let mut all = Vec::new();
        while let Some(id) = open.pop() {
            let area = &self.areas[id];
            open.extend(area.parts.iter().chain(area.partial_children.iter().filter(|&&city| !self.is_bound[city])));
            all.extend(area.is_leaf().then_some(id));
        }
        all
    }
}

/// A table binds only where a step ends.
pub fn rows_off_step(constraint: &Constraint, areas: &Hierarchy, timeline: &Timeline) -> Vec<Finding> {
    let Constraint::Table(table) = constraint else { return Vec::new() };
    let ends: Vec<Year> = timeline.steps().map(|period| period.last + 1).collect();
    let mut unused = Vec::new();
    let mut only_guiding = Vec::new();
    for rows in areas.ids().map(|id| table.of(id)) {
        let used: Vec<Period> =
            ends.iter().filter_map(|&end| rows_around(rows, end)).flatten().map(|it| it.period).collect();
        for Observation { period, breakdown, .. } in rows {
            let is_between =
                (timeline.base_year + 1..timeline.end_year).contains(&period.first) && !ends.contains(&period.first);
            match used.contains(period) {
                false => unused.push(&breakdown.location),
                true if is_between => only_guiding.push(&breakdown.location),
                true => {}
            }
        }
    }
    let findings =
        [Finding::unused_rows(unused, Disuse::OffStep), Finding::unused_rows(only_guiding, Disuse::OnlyGuides)];
    findings.into_iter().flatten().collect()
}
