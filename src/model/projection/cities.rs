//! Keeping partial areas within the area that they lie in. What this takes is the ledger's `adjustment`.

use super::leaf_state::{Events, VitalEvent};
use super::start::Populations;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::Ground;
use crate::model::grid::BySexAge;

/// In every cell. Cities that a constraint binds are served first. Returns by how many each leaf would have exceeded.
pub fn keep_within(ground: Ground, is_bound: impl Fn(AreaId) -> bool, people: &mut Populations) -> PerArea<f64> {
    let areas = ground.areas();
    let mut held_back = PerArea::new(areas, |_| 0.0);
    for parent in areas.ids().filter(|&id| !areas[id].partial_children.is_empty()) {
        for cities in sets_side_by_side(ground, parent) {
            let (bound, free): (Vec<AreaId>, Vec<AreaId>) = cities.into_iter().partition(|&id| is_bound(id));
            let mut room = sum_of(ground, &areas.leaves_in(parent), people);
            for cities in [bound, free] {
                let leaves: Vec<AreaId> = cities.iter().flat_map(|&city| areas.leaves_in(city)).collect();
                hold(ground, &leaves, &room, people, &mut held_back);
                room = room.zip_with(&sum_of(ground, &leaves, people), |room, taken| (room - taken).max(0.0));
            }
        }
    }
    held_back
}

/// The same for births and deaths. Those that are too many are added to `held_back`.
pub fn keep_events_within(ground: Ground, events: &mut PerArea<Option<Events>>, held_back: &mut PerArea<f64>) {
    let areas = ground.areas();
    for parent in areas.ids().filter(|&id| !areas[id].partial_children.is_empty()) {
        let in_parent = areas.leaves_in(parent);
        for cities in sets_side_by_side(ground, parent) {
            let in_cities: Vec<AreaId> = cities.iter().flat_map(|&city| areas.leaves_in(city)).collect();
            for kind in [VitalEvent::Birth, VitalEvent::Death] {
                let count = |leaves: &[AreaId]| -> f64 {
                    leaves.iter().flat_map(|&leaf| &events[leaf]).map(|events| events.count(kind)).sum()
                };
                let (room, sum) = (count(&in_parent), count(&in_cities));
                if sum <= room {
                    continue;
                }
                for &leaf in &in_cities {
                    let Some(own) = &mut events[leaf] else { continue };
                    let excess = own.count(kind) * (1.0 - room / sum);
                    own.take_back(kind, excess);
                    held_back[leaf] += excess;
                }
            }
        }
    }
}

/// Cities that already have more people than their district must overlap, as a town and its agglomeration do.
fn sets_side_by_side(ground: Ground, parent: AreaId) -> Vec<Vec<AreaId>> {
    let cities = &ground.areas()[parent].partial_children;
    if ground.base.cities_overlap(ground.areas(), parent) {
        cities.iter().map(|&city| vec![city]).collect()
    } else {
        vec![cities.clone()]
    }
}

fn sum_of(ground: Ground, leaves: &[AreaId], people: &Populations) -> BySexAge {
    BySexAge::sum(ground.base.grid, leaves.iter().flat_map(|&leaf| &people[leaf]))
}

fn hold(ground: Ground, leaves: &[AreaId], room: &BySexAge, people: &mut Populations, held_back: &mut PerArea<f64>) {
    let sum = sum_of(ground, leaves, people);
    let kept = sum.zip_with(room, |sum, room| if sum > room { room / sum } else { 1.0 });
    let spare = room.zip_with(&sum, |room, sum| (room - sum).max(0.0));
    let excess = sum.total() - sum.dot(&kept);
    if excess <= 0.0 {
        return;
    }
    // What is taken off goes to the cells that have room, as far as they do.
    for &leaf in leaves {
        let Some(own) = &mut people[leaf] else { continue };
        held_back[leaf] = own.total() - own.dot(&kept);
        *own = own.times(&kept);
        own.add_scaled(&spare, held_back[leaf] / excess.max(spare.total()));
    }
}
