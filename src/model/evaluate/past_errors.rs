//! How far the recommended models were off in a project's own past.

use super::band::{Band, BandSizes};
use super::error_rule::{ErrorRule, magnitude, unrest};
use super::trial::Trial;
use super::truth::{Truth, truths};
use super::years::{SPAN, observed_years, past_bases, whole_spans};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::RECOMMENDED;
use crate::model::estimate::Base;
use crate::model::evidence::Inputs;
use crate::model::grid::Year;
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
    // The groups may have a shorter history, and hardly change the whole's errors.
    let inputs = Inputs { groups: &[], ..inputs };
    let areas = inputs.areas;
    let longest = (latest - base_year).min(LONGEST_HORIZON) / SPAN * SPAN;
    let Ok(trial) = Trial::new(inputs, base_year, longest) else { return Vec::new() };
    let Ok(projection) = trial.project(&RECOMMENDED, &mut Vec::new(), on_progress) else { return Vec::new() };
    let telling: Vec<AreaId> = areas.ids().filter(|&id| has_error_of_its_own(areas, &trial.base, id)).collect();
    let observed = observed_years(inputs);
    let mut errors = Vec::new();
    for horizon in whole_spans(longest).filter(|horizon| observed.contains(&(base_year + horizon))) {
        let truths = truths(inputs, base_year, trial.last_period(horizon));
        let states = trial.states(&projection, horizon);
        let sizes = BandSizes::new(areas, |id| &states[id]);
        for band in Band::EACH {
            let rule = ErrorRule::new(band, horizon);
            let misses = log_misses(areas, &truths, &sizes, band);
            let own_error = |&id: &AreaId| {
                let own = misses[id]? - areas[id].parent.map_or(Some(0.0), |parent| misses[parent])?;
                let share_in = |parent| ratio(sizes.of(id, Band::All), sizes.of(parent, Band::All)).unwrap_or(0.0);
                let by_rule = rule.own_variance(sizes.of(id, band), areas[id].parent.map(share_in)).sqrt();
                let size = ratio(own.abs(), by_rule * unrest(&trial.base, id, band))?;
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

/// Over the leaves whose true size is known.
#[derive(Clone, Copy, Default)]
struct Compared {
    observed: f64,
    projected: f64,
}

/// None for an area unless the truth is known for most of it.
fn log_misses(
    areas: &Hierarchy,
    truths: &PerArea<Option<Truth>>,
    sizes: &BandSizes,
    band: Band,
) -> PerArea<Option<f64>> {
    let compared = PerArea::bottom_up(areas, |id, parts: Vec<&Option<Compared>>| {
        if parts.is_empty() {
            return Some(Compared { observed: truths[id].as_ref()?.size(band)?, projected: sizes.of(id, band) });
        }
        let add = |a: Compared, b: Compared| Compared {
            observed: a.observed + b.observed,
            projected: a.projected + b.projected,
        };
        parts.into_iter().flatten().copied().reduce(add)
    });
    PerArea::new(areas, |id| {
        let Compared { observed, projected } = compared[id].filter(|it| it.projected >= sizes.of(id, band) / 2.0)?;
        Some(((observed + HALF_A_PERSON) / (projected + HALF_A_PERSON)).ln())
    })
}
