//! Moves along a matrix between top areas. They are arrivals and departures only as far as both ends have them.

use std::collections::BTreeMap;

use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::migration::{Account, InAndOut};
use crate::model::numeric::ratio;

/// By origin and destination: the departures by the model of the one, and the arrivals by that of the other.
pub type BorderMoves = BTreeMap<(AreaId, AreaId), InAndOut<f64>>;

#[derive(Default)]
struct Tally {
    asked: f64,
    matched: f64,
}

/// What has no counterpart at the other end stays in the account, as migration abroad.
pub fn keep_matched(ground: Ground, moves: &BorderMoves, accounts: &mut PerArea<Option<Account>>) {
    if moves.is_empty() {
        return;
    }
    let areas = ground.areas();
    let mut tallies = PerArea::new(areas, |_| InAndOut::<Tally>::default());
    for (&(origin, destination), &InAndOut { arrivals, departures }) in moves {
        let matched = arrivals.min(departures);
        areas.lineage(origin).for_each(|id| tallies[id].departures.add(departures, matched));
        areas.lineage(destination).for_each(|id| tallies[id].arrivals.add(arrivals, matched));
    }
    for id in ground.projected() {
        // A city has its share of the moves of the area around it.
        if let (Some(around), Some(account)) = (areas.nearest_counted(id), &mut accounts[id]) {
            account.across_borders.arrivals *= tallies[around].arrivals.matched_share();
            account.across_borders.departures *= tallies[around].departures.matched_share();
        }
    }
}

impl Tally {
    fn add(&mut self, asked: f64, matched: f64) {
        self.asked += asked;
        self.matched += matched;
    }

    fn matched_share(&self) -> f64 {
        ratio(self.matched, self.asked).unwrap_or(0.0)
    }
}
