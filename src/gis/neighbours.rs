//! Which of the lowest areas lie near each other.

use std::collections::BTreeMap;

use geo::Point;
use rstar::primitives::GeomWithData;
use rstar::{PointDistance, RTree};

use crate::model::area::{AreaId, Hierarchy, Neighbour, Neighbours, PerArea};

/// Closeness falls as a bell curve, whose width is the distance to this many neighbours. It thus suits dense and sparse regions.
const NEAREST: usize = 12;
/// Those are at most one in this many of a country's areas, so that a small country still has near and far.
const AREAS_FOR_EACH_NEAREST: usize = 4;
/// In squared widths. Beyond it a neighbour would count for under a twentieth.
const REACH: f64 = 3.0;
const MOST_NEIGHBOURS: usize = 60;

/// On a globe of radius 1, where neither the poles nor 180° need care.
type Place = [f64; 3];

pub fn neighbours(areas: &Hierarchy, centre: impl Fn(AreaId) -> Option<Point> + Sync) -> Neighbours {
    let places =
        PerArea::in_parallel(areas, |id| (areas[id].is_leaf() && areas.is_counted(id)).then(|| centre(id))?.map(place));
    let tree = |root: AreaId| {
        let placed = areas.leaves_in(root).into_iter().filter_map(|id| Some(GeomWithData::new(places[id]?, id)));
        (root, RTree::bulk_load(placed.collect()))
    };
    let trees: BTreeMap<AreaId, _> = areas.roots().map(tree).collect();
    PerArea::in_parallel(areas, |id| {
        places[id].and_then(|place| around(id, place, &trees[&areas.root_of(id)])).unwrap_or_default()
    })
}

/// None in a country of too few areas, or where many share one place.
fn around(id: AreaId, place: Place, tree: &RTree<GeomWithData<Place, AreaId>>) -> Option<Vec<Neighbour>> {
    let nearest = NEAREST.min(tree.size() / AREAS_FOR_EACH_NEAREST);
    let by_distance = tree.nearest_neighbor_iter_with_distance_2(place).filter(|(other, _)| other.data != id);
    let squared_width =
        by_distance.take(nearest).last().map(|(_, squared)| squared).filter(|&squared| squared > 0.0)?;
    let reach = REACH * squared_width;
    let mut near: Vec<_> =
        tree.locate_within_distance(place, reach).map(|other| (other, other.distance_2(&place))).collect();
    near.retain(|&(other, squared)| other.data != id && squared < reach);
    near.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.data.cmp(&b.0.data)));
    near.truncate(MOST_NEIGHBOURS);
    let neighbours =
        near.iter().map(|(other, squared)| Neighbour { id: other.data, closeness: (-squared / squared_width).exp() });
    Some(neighbours.collect())
}

fn place(point: Point) -> Place {
    let (longitude, latitude) = point.to_radians().x_y();
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}
