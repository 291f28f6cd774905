//! Names on a figure, placed so that none covers another.

use geo::{Coord, Intersects, Rect};

use super::layout::{Layout, UNITS};
use crate::model::area::AreaId;
use crate::model::indicator::Column;
use crate::output::svg::{Figure, MARGIN, Type, WIDTH};
use crate::output::view::View;

const MOST_CITIES: usize = 16;
/// An area this many times as dense as the typical one is taken for a city.
const CITY_DENSITY: f64 = 10.0;

const SUBURB_DISTANCE: f64 = 0.04 * UNITS;

pub struct City {
    pub id: AreaId,
    pub at: Coord,
    /// Whether `at` is the place itself, and not just a spot in the area that holds it.
    pub is_point: bool,
}

/// The largest first.
pub fn cities(view: &View, layout: &Layout) -> Vec<City> {
    let (Some(shapes), Ok(indicator)) = (view.shapes, view.results.table.position("density")) else {
        return Vec::new();
    };
    let areas = view.hierarchy();
    let density = |id: AreaId| view.results.get(id, Column { scenario: 0, date: 0, indicator });
    let leaves = || view.areas.iter().copied().filter(|&id| areas[id].is_leaf());
    let mut densities: Vec<f64> = leaves().filter_map(density).collect();
    densities.sort_by(f64::total_cmp);
    let threshold = densities.get(densities.len() / 2).map_or(f64::INFINITY, |typical| CITY_DENSITY * typical);
    let is_city = |id: AreaId| {
        areas[id].partial
            || (areas[id].partial_children.is_empty()
                && (shapes[id].point.is_some() || density(id).is_some_and(|it| it > threshold)))
    };
    let mut ids: Vec<AreaId> = leaves().filter(|&id| is_city(id)).collect();
    let people = |id: &AreaId| view.results.base.areas[*id].population.total();
    ids.sort_by(|a, b| people(b).total_cmp(&people(a)));
    let city = |id: AreaId| {
        let in_parent = || layout.anchor(&shapes[areas[id].parent.filter(|&parent| areas[parent].is_leaf())?]);
        Some(City { id, at: layout.anchor(&shapes[id]).or_else(in_parent)?, is_point: shapes[id].point.is_some() })
    };
    let mut cities: Vec<City> = Vec::new();
    for city in ids.into_iter().filter_map(city) {
        // A dense area next to a larger one is its suburb.
        let is_suburb = !areas[city.id].partial
            && cities.iter().any(|larger| (larger.at - city.at).x.hypot((larger.at - city.at).y) < SUBURB_DISTANCE);
        if !is_suburb && cities.len() < MOST_CITIES {
            cities.push(city);
        }
    }
    cities
}

#[derive(Default)]
pub struct Labeller {
    taken: Vec<Rect>,
}

impl Labeller {
    pub fn keep_clear(&mut self, (x, y): (f64, f64), radius: f64) {
        self.taken.push(Rect::new((x - radius, y - radius), (x + radius, y + radius)));
    }

    /// Beside a mark of this `radius`, or on the spot if there is none. A name that finds no room is left out.
    pub fn add(&mut self, figure: &mut Figure, (x, y): (f64, f64), radius: f64, name: &str) {
        let style = Type { size: 12.0, halo: true, ..Type::BODY }.anchored("middle");
        let (half_width, half_height) = (style.width_of(name) / 2.0, 7.0);
        let (across, up) = (half_width + radius + 2.0, half_height + radius + 1.0);
        let offsets = [(0.0, 0.0), (0.0, -up), (0.0, up), (across, 0.0), (-across, 0.0)];
        let room = |&(dx, dy): &(f64, f64)| {
            Rect::new((x + dx - half_width, y + dy - half_height), (x + dx + half_width, y + dy + half_height))
        };
        let is_free = |room: &Rect| {
            room.min().x > MARGIN / 4.0
                && room.max().x < WIDTH - MARGIN / 4.0
                && !self.taken.iter().any(|taken| taken.intersects(room))
        };
        if let Some(room) = offsets[usize::from(radius > 0.0)..].iter().map(room).find(is_free) {
            figure.text(room.center().x, room.center().y + 4.2, name, style);
            self.taken.push(room);
        }
    }
}
