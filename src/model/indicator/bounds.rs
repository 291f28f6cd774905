//! The ends of the intervals, as indicators.

use super::definition::{End, Indicator, Meaning, Scale};
use super::subject::Subject;
use super::typology::Typology;
use crate::model::area::AreaId;
use crate::model::evaluate::{Band, Calibration, Level};
use crate::model::grid::Year;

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

/// In the order of [`indicators`].
pub fn add_values(values: &mut Vec<f64>, subject: &Subject, calibration: &Calibration, id: AreaId, horizon: Year) {
    for band in Band::EACH {
        let people = subject.aged(band.ages());
        let deviation = calibration.deviation(id, band, horizon);
        for level in Level::BOTH {
            let factor = (level.half_width * deviation).exp();
            values.extend([people / factor, people * factor]);
        }
    }
    values.push(if horizon == 0 { f64::NAN } else { f64::from(calibration.reach(horizon) as u8) });
}
