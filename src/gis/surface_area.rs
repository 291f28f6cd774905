//! Area on the WGS 84 ellipsoid, through an equal-area cylinder. Geodesic formulas agree, but are far slower.

use geo::{Area, Coord, MapCoords, MultiPolygon, Polygon};

const EQUATORIAL_RADIUS_KM: f64 = 6378.137;
const ECCENTRICITY: f64 = 0.081_819_190_842_6;

pub fn square_km(outline: &MultiPolygon) -> f64 {
    let on_cylinder = |place: Coord| {
        let sine = ECCENTRICITY * place.y.to_radians().sin();
        Coord { x: place.x.to_radians(), y: sine / (1.0 - sine * sine) + sine.atanh() }
    };
    outline.map_coords(on_cylinder).unsigned_area() * EQUATORIAL_RADIUS_KM.powi(2) * (1.0 - ECCENTRICITY.powi(2))
        / (2.0 * ECCENTRICITY)
}

/// In square degrees, which is near enough among the pieces of one area.
pub fn largest_piece<'a>(pieces: impl IntoIterator<Item = &'a Polygon>) -> Option<&'a Polygon> {
    pieces.into_iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))
}

#[cfg(test)]
mod tests {
    use geo::{GeodesicArea, polygon};

    use super::*;

    #[test]
    fn it_agrees_with_the_geodesic_area() {
        let outline = MultiPolygon(vec![polygon![(x: 14.0, y: 50.0), (x: 14.02, y: 50.01), (x: 14.01, y: 50.02)]]);
        assert!((1e6 * square_km(&outline) / outline.geodesic_area_unsigned() - 1.0).abs() < 1e-3);
    }
}
