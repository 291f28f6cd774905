//! The ends of the intervals, as indicators.

use super::definition::{End, Indicator, Meaning, Scale};
use super::typology::Typology;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evaluate::{Band, BandSizes, Calibration, Level};
use crate::model::grid::Year;
use crate::model::projection::Projection;

fn key_of(band: Band) -> &'static str {
    match band {
        Band::All => "population",
        Band::Young => "population_0_19",
        Band::Working => "population_20_64",
        Band::Old => "population_65_plus",
    }
}

/// For each band and level its lower and upper end, then what they rest on.
pub fn indicators() -> Vec<Indicator> {
    let mut bounds = Vec::new();
    for of in Band::EACH.map(key_of) {
        for level in Level::BOTH {
            for (end, word) in [(End::Lower, "lower"), (End::Upper, "upper")] {
                let key = format!("{of}_{word}_{}", level.percent);
                bounds.push(Indicator {
                    key,
                    meaning: Meaning::Bound { of, level, end },
                    scale: Scale::Sequential,
                    of_period: false,
                });
            }
        }
    }
    let scale = Scale::Categories(Typology::IntervalBasis);
    bounds.push(Indicator { key: "interval_basis".into(), meaning: Meaning::IntervalBasis, scale, of_period: false });
    bounds
}

/// The ends of one band's intervals, in the order of [`indicators`].
type Ends = [f64; 2 * Level::BOTH.len()];

/// Every area's intervals at one date.
pub struct Bounds {
    /// By band.
    ends: PerArea<[Ends; Band::EACH.len()]>,
    basis: f64,
}

impl Bounds {
    /// No end of a part passes the same end of the whole: the area's total, or the band in the area above.
    pub fn new(
        areas: &Hierarchy,
        projection: &Projection,
        calibration: &Calibration,
        date: usize,
        horizon: Year,
    ) -> Self {
        let sizes = BandSizes::at(areas, projection, date);
        let deviations = Band::EACH.map(|band| calibration.deviations(areas, &sizes, horizon, band));
        let ends = PerArea::top_down(areas, |id, done: &PerArea<[Ends; Band::EACH.len()]>| {
            let mut ends = [Ends::default(); Band::EACH.len()];
            for band in Band::EACH {
                let people = sizes.of(id, band);
                let factors = Level::BOTH.map(|level| (level.half_width * deviations[band as usize][id]).exp());
                let of_parent = areas[id].parent.filter(|_| horizon > 0).map(|parent| done[parent][band as usize]);
                let of_total = (band != Band::All).then(|| ends[Band::All as usize]);
                for (index, end) in
                    factors.into_iter().flat_map(|factor| [people / factor, people * factor]).enumerate()
                {
                    ends[band as usize][index] =
                        of_parent.iter().chain(&of_total).fold(end, |end, whole| end.min(whole[index]));
                }
            }
            ends
        });
        Self { ends, basis: if horizon == 0 { f64::NAN } else { f64::from(calibration.reach(horizon) as u8) } }
    }

    /// In the order of [`indicators`].
    pub fn values(&self, id: AreaId) -> impl Iterator<Item = f64> {
        self.ends[id].into_iter().flatten().chain([self.basis])
    }
}
