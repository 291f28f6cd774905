//! Shifts between a geodetic datum and WGS 84. `shapes/README.md` names the source of the tables.

use proj4rs::Proj;

use super::wkt::{Node, simplified};

const SHIFTS: &str = include_str!("../../../shapes/datum_shifts.csv");
const NAMES: &str = include_str!("../../../shapes/datum_names.csv");
const WGS84_RADIUS: f64 = 6_378_137.0;
/// In degrees. A shift is still fair this far outside its area.
const NEAR_ENOUGH: f64 = 1.0;

/// A Helmert shift and the west, south, east and north of where it holds.
#[derive(Debug, Clone)]
struct Shift {
    bounds: [f64; 4],
    proj: Proj,
}

#[derive(Debug, Clone)]
pub struct Datum {
    /// The most accurate first.
    shifts: Vec<Shift>,
    pub name: String,
    /// It is on a satellite ellipsoid, and so lies near WGS 84 unless a shift says otherwise.
    is_modern: bool,
}

impl Datum {
    /// `ellipsoid` is in PROJ's syntax. A shift stated in the text is used where no code identifies the datum.
    pub fn of(node: &Node, ellipsoid: &str) -> Self {
        let shift = |bounds: [f64; 4], parameters: &str| {
            Some(Shift {
                bounds,
                proj: Proj::from_proj_string(&format!("+proj=longlat {ellipsoid} +towgs84={parameters}")).ok()?,
            })
        };
        let listed = |code: &str| -> Vec<Shift> {
            let parse = |line: &str| {
                let mut cells = line.strip_prefix(code)?.strip_prefix(',')?.splitn(5, ',');
                let mut edge = || cells.next()?.parse().ok();
                shift([edge()?, edge()?, edge()?, edge()?], cells.next()?)
            };
            SHIFTS.lines().filter_map(parse).collect()
        };
        let name = simplified(node.name().trim_start_matches("D_"));
        let named = NAMES.lines().find_map(|line| line.strip_prefix(&name)?.strip_prefix(',')).map(listed);
        let stated =
            node.child("TOWGS84").and_then(|stated| shift([-180.0, -90.0, 180.0, 90.0], &stated.values.join(",")));
        let candidates = [node.epsg().map(|code| listed(&code.to_string())), stated.map(|shift| vec![shift]), named];
        let shifts = candidates.into_iter().flatten().find(|shifts| !shifts.is_empty()).unwrap_or_default();
        let is_modern = node.child("SPHEROID").and_then(|spheroid| spheroid.number(1)) == Some(WGS84_RADIUS);
        Self { name: node.name().to_owned(), is_modern, shifts }
    }

    /// The best shift that holds at a place in degrees, or else the nearest.
    pub fn at(&self, longitude: f64, latitude: f64) -> Option<&Proj> {
        let distance = |shift: &&Shift| shift.distance(longitude, latitude);
        self.shifts.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|shift| &shift.proj)
    }

    pub fn is_doubtful_at(&self, longitude: f64, latitude: f64) -> bool {
        !self.is_modern && self.shifts.iter().all(|shift| shift.distance(longitude, latitude) > NEAR_ENOUGH)
    }
}

impl Shift {
    /// From its area, in degrees.
    fn distance(&self, longitude: f64, latitude: f64) -> f64 {
        let [west, south, east, north] = self.bounds;
        let span = if west <= east { east - west } else { east - west + 360.0 };
        let along = (longitude - west).rem_euclid(360.0);
        let sideways = if along <= span { 0.0 } else { (along - span).min(360.0 - along) };
        sideways + (south - latitude).max(latitude - north).max(0.0)
    }
}
