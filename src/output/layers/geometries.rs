//! The shapes of a view's areas in a coordinate system.

use geo::{Coord, CoordsIter, Geometry, MapCoordsInPlace};

use crate::error::Result;
use crate::gis::{Crs, Shapes};
use crate::model::area::{AreaId, PerArea};
use crate::output::view::View;

pub fn in_crs(view: &View, shapes: &PerArea<Shapes>, crs: &Crs) -> Result<PerArea<Option<Geometry>>> {
    let convert = |id: AreaId| {
        let Some(mut geometry) = view.holds(id).then(|| shapes[id].geometry()).flatten() else { return Ok(None) };
        let mut points: Vec<Coord> = geometry.coords_iter().collect();
        crs.out_of_wgs84(&mut points)?;
        let converted = std::cell::RefCell::new(points.into_iter());
        geometry.map_coords_in_place(|point| converted.borrow_mut().next().unwrap_or(point));
        Ok(Some(geometry))
    };
    PerArea::of_reported(&view.results.project.areas, convert).transpose()
}
