//! Moves between pairs of areas.

use super::model::AtRisk;
use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::estimate::{InWindow, spread};
use crate::model::evidence::{Flow, Moves};
use crate::model::grid::{AgeGrid, BySexAge};
use crate::model::migration::{ByCohort, NetMigration, rogers_castro};
use crate::model::numeric::ratio;

/// From an origin to a destination: counts, or rates on those who could leave.
struct Stream {
    origin: AreaId,
    destination: AreaId,
    moving: ByCohort,
}

pub struct MatrixRates(Vec<Stream>);

impl MatrixRates {
    pub fn new(ground: Ground, moves: &Moves, at_risk: &AtRisk) -> Result<Self> {
        let streams = counts_per_step(ground, moves)?;
        let mut leaving = PerArea::new(ground.areas(), |_| ByCohort::zeros(ground.base.grid));
        for stream in &streams {
            leaving[stream.origin].add_scaled(&stream.moving, 1.0);
        }
        let as_rates = |stream: Stream| {
            let leaving = &leaving[stream.origin];
            let moving = stream.moving.over(leaving).times(&leaving.leaving_rates(at_risk[stream.origin].as_ref()?));
            Some(Stream { moving, ..stream })
        };
        Ok(Self(streams.into_iter().filter_map(as_rates).collect()))
    }

    /// A move counts for each projected area that holds one of its ends but not the other.
    pub fn add_moves(&self, areas: &Hierarchy, at_risk: &AtRisk, net: &mut PerArea<Option<ByCohort>>, factor: f64) {
        for stream in &self.0 {
            let Some(people) = &at_risk[stream.origin] else { continue };
            let moving = stream.moving.times(people);
            for (end, factor) in [(stream.origin, -factor), (stream.destination, factor)] {
                for id in areas.lineage(end) {
                    if let Some(net) = &mut net[id] {
                        net.add_scaled(&moving, factor);
                    }
                }
            }
        }
    }
}

/// A pair without a row in a year that the table covers had no moves.
fn counts_per_step(ground: Ground, moves: &Moves) -> Result<Vec<Stream>> {
    let timeline = ground.timeline();
    let by_pair: Vec<_> =
        moves.values().map(|rows| InWindow::new(rows, Flow::Out, &timeline).yearly(|_| true)).collect();
    let is_covered = |year: &usize| by_pair.iter().any(|years| years[*year].is_some());
    let covered_years = (0..timeline.window.years().count()).filter(is_covered).count();
    let per_step = ratio(timeline.step.into(), covered_years as f64)
        .ok_or_else(|| Error::new(format!("the matrix has no moves in the data window, {}", timeline.window)))?;

    let full = AgeGrid::full(timeline.step);
    let propensity = rogers_castro::rates(full);
    let mut streams = Vec::new();
    for (&(origin, destination), years) in moves.keys().zip(&by_pair) {
        let likely_movers = propensity.times(&ground.base.areas[origin].exposure.merged(full));
        let mut counts = BySexAge::zeros(full);
        for given in years.iter().flatten() {
            counts.add_scaled(
                &spread(&given.breakdown, &[&likely_movers, &propensity]),
                per_step / given.period.length(),
            );
        }
        let moving = ByCohort::of(&NetMigration::from_ages(&counts.merged(ground.base.grid)));
        streams.push(Stream { origin, destination, moving });
    }
    Ok(streams)
}
