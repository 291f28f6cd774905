//! How far the recommended models were off in a project's own past.

use super::error_rule::{Band, BandSizes, growth_with, magnitude, own_deviation};
use super::trial::{SPAN, Trial, Truth, horizons, past_bases, truth};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::assumption::RECOMMENDED;
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::grid::{BySexAge, Year};
use crate::model::numeric::ratio;
use crate::model::progress::OnProgress;

const MOST_PAST_BASES: usize = 5;
const LONGEST_HORIZON: Year = 25;
/// Added to both counts, so that an empty band has a logarithm.
const HALF_A_PERSON: f64 = 0.5;

/// An area's own error, apart from its parent's.
#[derive(Debug, Clone, Copy)]
pub struct PastError {
    pub known_in: Year,
    pub horizon: Year,
    pub band: Band,
    /// Of the area's population; none for the top area.
    pub magnitude: Option<i32>,
    /// Over the standard deviation by the rule of thumb.
    pub size: f64,
}

pub fn calibration_bases(inputs: Inputs, base_year: Year) -> Vec<Year> {
    past_bases(inputs, base_year, MOST_PAST_BASES)
}

/// From one base year, up to `latest`. Empty if the models cannot run from there.
pub fn past_errors(inputs: Inputs, base_year: Year, latest: Year, on_progress: OnProgress) -> Vec<PastError> {
    let areas = inputs.areas;
    let longest = (latest - base_year).min(LONGEST_HORIZON) / SPAN * SPAN;
    let Ok(trial) = Trial::new(inputs, base_year, longest) else { return Vec::new() };
    let Ok(projection) = trial.project(&RECOMMENDED, longest, &mut Vec::new(), on_progress) else { return Vec::new() };
    let telling: Vec<AreaId> = areas.ids().filter(|&id| has_error_of_its_own(areas, &trial.base, id)).collect();
    let mut errors = Vec::new();
    for horizon in horizons(longest) {
        let Some(truths) = truth(inputs, base_year, base_year + horizon) else { continue };
        let sizes = BandSizes::at(areas, &projection, trial.date(horizon));
        for band in Band::EACH {
            let miss =
                |id: AreaId| log_miss(truths[id].as_ref()?, &projection[id][trial.date(horizon)].population, band);
            let own_error = |&id: &AreaId| {
                let own = miss(id)? - areas[id].parent.map_or(Some(0.0), miss)?;
                let size = ratio(own.abs(), own_deviation(areas, &sizes, id, band) * growth_with(horizon))?;
                let magnitude = areas[id].parent.map(|_| magnitude(&trial.base, id));
                Some(PastError { known_in: base_year + horizon, horizon, band, magnitude, size })
            };
            errors.extend(telling.iter().filter_map(own_error));
        }
    }
    errors
}

/// Partial areas are left out, so that adding a city changes no other area's interval.
fn has_error_of_its_own(areas: &Hierarchy, base: &Base, id: AreaId) -> bool {
    areas.is_counted(id)
        && base.areas[id].population.total() > 0.0
        && areas[id].parent.is_none_or(|parent| areas[parent].parts.len() > 1)
}

/// None for a band whose true size is not known.
fn log_miss(truth: &Truth, projected: &BySexAge, band: Band) -> Option<f64> {
    let size = |people: &BySexAge| people.total_aged(band.ages()) + HALF_A_PERSON;
    (band == Band::All || truth.open_age.is_some()).then(|| (size(&truth.counts) / size(projected)).ln())
}
