//! Given departures that an area cannot supply.

use std::collections::BTreeMap;

use super::given::GivenNet;
use super::start::StepStart;
use crate::model::area::{AreaId, PerArea};
use crate::model::migration::{Account, ByCohort, NetMigration};
use crate::model::numeric::ratio;

/// Each round hands on what the one before could not place, so few are ever needed.
const MOST_ROUNDS: usize = 30;

/// They fall to the `sharers` that can, and to other ages if none were given. Returns the rest.
pub fn hand_on_shortages(
    sharers: &[AreaId],
    start: &dyn StepStart,
    given: &GivenNet,
    nets: &mut PerArea<Option<NetMigration>>,
) -> f64 {
    let mut is_exhausted: BTreeMap<AreaId, ByCohort> = BTreeMap::new();
    for round in 0..=MOST_ROUNDS {
        let shortages: BTreeMap<AreaId, ByCohort> =
            sharers.iter().filter_map(|&id| Some((id, start.shortage(id, nets[id].as_ref()?)?))).collect();
        let Some(short) = shortages.values().cloned().reduce(|sum, more| sum.plus(&more)) else { break };
        for (&id, shortage) in &shortages {
            is_exhausted.entry(id).or_insert_with(|| ByCohort::zeros(short.grid())).add(shortage);
        }
        let propensity = ByCohort::propensity(short.grid());
        let room_in = |id: AreaId| {
            let at_risk = start.at_risk()[id].as_ref()?;
            let staying = at_risk.plus(&ByCohort::of(nets[id].as_ref()?)).gains().without_noise(at_risk.total());
            let room = staying.times(&propensity);
            let open = is_exhausted.get(&id).map(|short| short.map(|people| f64::from(people == 0.0)));
            Some((id, open.map_or_else(|| room.clone(), |open| room.times(&open))))
        };
        let rooms: Vec<(AreaId, ByCohort)> = sharers.iter().filter_map(|&id| room_in(id)).collect();
        let all_room = rooms.iter().fold(ByCohort::zeros(short.grid()), |sum, (_, room)| sum.plus(room));
        let (placed, taken_per_room) = match given {
            GivenNet::ByAge(_) => (all_room.map(|room| f64::from(room > 0.0)), short.per_person(&all_room)),
            GivenNet::WithoutAges(_) => {
                let per_room = ratio(short.total(), all_room.total());
                (short.map(|_| f64::from(per_room.is_some())), short.map(|_| per_room.unwrap_or(0.0)))
            }
        };
        if round == MOST_ROUNDS || short.times(&placed).total() == 0.0 {
            return short.total();
        }
        for (id, room) in rooms {
            let mut account = nets[id].take().map(Account::from_outside);
            if let (Some(account), Some(shortage)) = (&mut account, shortages.get(&id)) {
                account.cut_departures(&shortage.times(&placed));
            }
            nets[id] = account.map(|account| account.net().less(&room.times(&taken_per_room).migrants()));
        }
    }
    0.0
}
