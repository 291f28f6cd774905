//! Coordinate reference systems, and the way from each to WGS 84 and back.

mod datum;
mod esri;
mod listed;
mod method;
mod wkt;

use geo::Coord;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::with_gdal;
use crate::error::{Error, Result};
use datum::Datum;
use wkt::Node;

pub const WGS84: u32 = 4326;

#[derive(Debug, Clone)]
pub struct Crs {
    pub name: String,
    pub epsg: Option<u32>,
    pub wkt: String,
    /// None if only GDAL knows the system.
    built_in: Option<Box<BuiltIn>>,
}

#[derive(Debug, Clone)]
struct BuiltIn {
    /// The map projection, and the plain coordinates on its ellipsoid.
    projection: Option<[Proj; 2]>,
    south_west: bool,
    /// Metres or degrees in one unit of the file.
    unit: f64,
    prime_meridian: f64,
    datum: Datum,
    wgs84: Proj,
}

impl Crs {
    /// An EPSG code in any usual spelling, or well-known text.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.contains('[') {
            return Self::from_wkt(text);
        }
        let upper = text.to_uppercase();
        let code = upper.rsplit([':', '/', '#']).next().and_then(|code| code.trim().parse().ok());
        match code {
            _ if upper.ends_with("CRS84") => Self::from_epsg(WGS84),
            // ESRI's and Google's numbers from before these had EPSG codes.
            Some(102_067) => Self::from_epsg(5514),
            Some(102_100 | 900_913) => Self::from_epsg(3857),
            Some(code) if upper.contains("EPSG") || !upper.contains(':') => Self::from_epsg(code),
            _ => Self::from_gdal(
                text,
                None,
                Error::new(format!("\"{text}\" is not an EPSG code such as EPSG:5514, nor well-known text")),
            ),
        }
    }

    pub fn from_epsg(code: u32) -> Result<Self> {
        let definition = listed::definition(code);
        let definition =
            definition.ok_or_else(|| Error::new(format!("EPSG:{code} is not among the built-in coordinate systems")));
        definition
            .and_then(|definition| Self::built_in(&definition))
            .or_else(|error| Self::from_gdal(&format!("EPSG:{code}"), Some(code), error))
    }

    fn from_wkt(text: &str) -> Result<Self> {
        let listed = Node::parse(text)?.epsg().and_then(|code| Self::from_epsg(code).ok());
        listed.map_or_else(|| Self::built_in(text).or_else(|error| Self::from_gdal(text, None, error)), Ok)
    }

    fn from_gdal(definition: &str, epsg: Option<u32>, otherwise: Error) -> Result<Self> {
        let wkt = with_gdal::crs_as_wkt(definition, otherwise)?;
        Ok(Self { name: Node::parse(&wkt)?.name().to_owned(), epsg, wkt, built_in: None })
    }

    fn built_in(text: &str) -> Result<Self> {
        let root = Node::parse(text)?;
        let unusable = |cause: &dyn std::fmt::Display| {
            Error::new(format!("the coordinate system \"{}\" cannot be used: {cause}", root.name()))
        };
        let geographic = root.find("GEOGCS").ok_or_else(|| unusable(&"it is not WKT 1 and has no known EPSG code"))?;
        let datum = geographic.child("DATUM").ok_or_else(|| unusable(&"it has no datum"))?;
        let axes = datum.child("SPHEROID").and_then(|spheroid| spheroid.number(1).zip(spheroid.number(2)));
        let (radius, inverse_flattening) = axes.ok_or_else(|| unusable(&"it has no ellipsoid"))?;
        let sphere = format!("+a={radius} +b={radius}");
        let ellipsoid =
            if inverse_flattening == 0.0 { sphere.clone() } else { format!("+a={radius} +rf={inverse_flattening}") };
        let unit_of = |node: &Node| node.child("UNIT").and_then(|unit| unit.number(1)).filter(|&unit| unit > 0.0);
        // Degrees are written with too few digits to come back as exactly 1.
        let degrees = unit_of(geographic).map_or(1.0, |radians| (radians.to_degrees() * 1e9).round() / 1e9);
        let proj = |definition: &str| Proj::from_proj_string(definition).map_err(|cause| unusable(&cause));

        let mut built_in = BuiltIn {
            projection: None,
            south_west: false,
            unit: degrees,
            prime_meridian: geographic.child("PRIMEM").and_then(|meridian| meridian.number(1)).unwrap_or(0.0),
            datum: Datum::of(datum, &ellipsoid),
            wgs84: proj("+proj=longlat +datum=WGS84")?,
        };
        if let Some(projected) = root.find("PROJCS") {
            built_in.unit = unit_of(projected).unwrap_or(1.0);
            let method = method::of(projected, degrees, built_in.unit)?;
            let surface = if method.on_sphere { &sphere } else { &ellipsoid };
            built_in.projection =
                Some([proj(&format!("{} {surface}", method.proj))?, proj(&format!("+proj=longlat {surface}"))?]);
            built_in.south_west = method.south_west;
        }
        Ok(Self {
            name: root.name().to_owned(),
            epsg: root.epsg(),
            wkt: text.to_owned(),
            built_in: Some(Box::new(built_in)),
        })
    }

    /// The name of the datum, if positions at a place in degrees are off because its shift there is not known.
    pub fn doubtful_datum(&self, place: Coord) -> Option<&str> {
        let datum = &self.built_in.as_ref()?.datum;
        datum.is_doubtful_at(place.x, place.y).then_some(&datum.name)
    }

    /// The code that has replaced this withdrawn one, if it is another grid.
    pub fn replacement(&self) -> Option<u32> {
        listed::differing_replacement(self.epsg?)
    }

    #[cfg(test)]
    pub fn is_built_in(&self) -> bool {
        self.built_in.is_some()
    }

    pub fn esri_wkt(&self) -> String {
        esri::esri_wkt(&self.wkt)
    }

    /// Easting and northing to longitude and latitude.
    pub fn to_wgs84(&self, points: &mut [Coord]) -> Result<()> {
        self.convert(points, true)?;
        // Pacific offices count on beyond 180°.
        match points.iter().find(|point| point.x.abs() > 360.0 || point.y.abs() > 90.0) {
            Some(point) => Err(self.out_of_range(*point)),
            None => Ok(()),
        }
    }

    pub fn out_of_wgs84(&self, points: &mut [Coord]) -> Result<()> {
        self.convert(points, false)
    }

    fn convert(&self, points: &mut [Coord], to_wgs84: bool) -> Result<()> {
        let Some(built_in) = &self.built_in else { return with_gdal::convert(&self.wkt, points, to_wgs84) };
        for point in points {
            let converted = match self.epsg {
                Some(WGS84) => Some(*point),
                _ if to_wgs84 => built_in.inverse(*point),
                _ => built_in.forward(*point),
            };
            *point = converted
                .filter(|point| point.x.is_finite() && point.y.is_finite())
                .ok_or_else(|| self.out_of_range(*point))?;
        }
        Ok(())
    }

    fn out_of_range(&self, point: Coord) -> Error {
        Error::new(format!("the point {}, {} is outside the coordinate system {}", point.x, point.y, self.name))
            .with_help("check the coordinate system; `crs = \"EPSG:…\"` sets it.")
    }
}

impl BuiltIn {
    fn inverse(&self, point: Coord) -> Option<Coord> {
        let point = self.turned(point) * self.unit;
        let mut place = match &self.projection {
            Some([projected, plain]) => degrees(transform_xy(projected, plain, point.x, point.y).ok()?),
            None => point,
        };
        place.x += self.prime_meridian;
        match self.datum.at(place.x, place.y) {
            Some(shift) => {
                transform_xy(shift, &self.wgs84, place.x.to_radians(), place.y.to_radians()).ok().map(degrees)
            }
            None => Some(place),
        }
    }

    fn forward(&self, mut place: Coord) -> Option<Coord> {
        if let Some(shift) = self.datum.at(place.x, place.y) {
            place = degrees(transform_xy(&self.wgs84, shift, place.x.to_radians(), place.y.to_radians()).ok()?);
        }
        place.x -= self.prime_meridian;
        if let Some([projected, plain]) = &self.projection {
            place = transform_xy(plain, projected, place.x.to_radians(), place.y.to_radians()).ok()?.into();
        }
        Some(self.turned(place / self.unit))
    }

    fn turned(&self, point: Coord) -> Coord {
        if self.south_west { Coord { x: -point.y, y: -point.x } } else { point }
    }
}

fn degrees((longitude, latitude): (f64, f64)) -> Coord {
    Coord { x: longitude.to_degrees(), y: latitude.to_degrees() }
}
