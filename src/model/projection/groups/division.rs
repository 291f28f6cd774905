//! Dividing one area's migrants among its groups.

use crate::model::grid::BySexAge;
use crate::model::migration::{ByCohort, NetMigration};
use crate::model::projection::step::{Step, advance_noting_cuts};
use crate::model::projection::vital_plans::VitalRates;

/// The share of people who usually move in a year. Beside a group's net flows, it says how many of any further movers are its.
const USUAL_TURNOVER: f64 = 0.025;
/// Keeps a cohort without people in the sharing.
const TRACE: f64 = 1e-9;
const HANDING_ROUNDS: usize = 4;

/// One group in one area and step.
pub struct Part<'a> {
    pub people: &'a BySexAge,
    pub vitals: &'a VitalRates,
    /// What the scenario has left of its net migrants in the window, if those are known.
    pub as_before: Option<NetMigration>,
    /// By a model of its own.
    pub own: Option<NetMigration>,
}

impl Part<'_> {
    fn size(&self) -> ByCohort {
        let overall = TRACE * (self.people.total() + TRACE);
        ByCohort::sizes(self.people).map(|people| people + overall)
    }

    fn mobility(&self) -> ByCohort {
        let turnover = self.size().scaled(USUAL_TURNOVER * f64::from(self.people.grid().width()));
        self.as_before.as_ref().map_or_else(|| turnover.clone(), |net| turnover.plus(&ByCohort::of(net).map(f64::abs)))
    }
}

/// Each group's part of any further movers.
pub fn shares(parts: &[Part]) -> Vec<ByCohort> {
    let weights: Vec<ByCohort> = parts.iter().map(Part::mobility).collect();
    let all = weights.iter().skip(1).fold(weights[0].clone(), |sum, weight| sum.plus(weight));
    weights.iter().map(|weight| weight.over(&all)).collect()
}

/// Adds to the `nets` of those groups that have a weight what it takes to make all add up to `whole`.
fn make_up(nets: &mut [NetMigration], whole: &NetMigration, weights: &[Option<ByCohort>]) {
    let lacking = nets.iter().fold(whole.clone(), |rest, net| rest.less(net));
    let all = weights.iter().flatten().fold(ByCohort::zeros(whole.grid()), |sum, weight| sum.plus(weight));
    for (net, weight) in nets.iter_mut().zip(weights) {
        weight.iter().for_each(|weight| *net = net.plus(&weight.over(&all).applied_to(&lacking)));
    }
}

/// Each group goes on `as_before`, and all share what the `whole` then has more. A model of its own replaces a group's part;
/// the others make up for that only if the whole `is_given`.
pub fn divide(
    parts: &[Part],
    whole: &NetMigration,
    whole_as_before: &NetMigration,
    is_given: bool,
) -> Vec<NetMigration> {
    let weights = |weight: &dyn Fn(&Part) -> Option<ByCohort>| parts.iter().map(weight).collect::<Vec<_>>();
    let mut nets: Vec<NetMigration> =
        parts.iter().map(|part| part.as_before.clone().unwrap_or_else(|| NetMigration::none(whole.grid()))).collect();
    make_up(&mut nets, whole_as_before, &weights(&|part| part.as_before.is_none().then(|| part.size())));
    make_up(&mut nets, whole, &weights(&|part| Some(part.mobility())));
    for (net, own) in nets.iter_mut().zip(parts).filter_map(|(net, part)| Some((net, part.own.as_ref()?))) {
        *net = own.clone();
    }
    if is_given {
        make_up(&mut nets, whole, &weights(&|part| part.own.is_none().then(|| part.mobility())));
    }
    nets
}

/// Each group's step, with its `nets` and its part of what else has come into the `whole` since they were divided.
pub fn steps(parts: &[Part], mut nets: Vec<NetMigration>, whole: &NetMigration, male_share: f64) -> Vec<Step> {
    let grid = whole.grid();
    make_up(&mut nets, whole, &parts.iter().map(|part| Some(part.mobility())).collect::<Vec<_>>());
    let mut round = 0;
    loop {
        let mut cuts = vec![ByCohort::zeros(grid); parts.len()];
        let mut steps = Vec::new();
        for ((part, net), cuts) in parts.iter().zip(&nets).zip(&mut cuts) {
            let VitalRates { survival, fertility, .. } = part.vitals;
            let note = |sex, cohort, cut| cuts.set(sex, cohort, cut * f64::from(part.own.is_none()));
            steps.push(advance_noting_cuts(part.people, survival, fertility, net, male_share, note));
        }
        // The whole's departures stand, so where a group has nobody left to make them, others go.
        let all_cuts = cuts.iter().fold(ByCohort::zeros(grid), |sum, cuts| sum.plus(cuts));
        round += 1;
        if all_cuts.total() < TRACE || round == HANDING_ROUNDS {
            return steps;
        }
        let room = |group: usize| {
            let end = &steps[group].population;
            ByCohort::from_fn(grid, |sex, cohort| {
                let can_go = parts[group].own.is_none() && cuts[group].get(sex, cohort) == 0.0;
                f64::from(can_go) * end[sex][cohort.min(grid.groups() - 1)]
            })
        };
        let rooms: Vec<ByCohort> = (0..parts.len()).map(room).collect();
        let all_room = rooms.iter().fold(ByCohort::zeros(grid), |sum, room| sum.plus(room));
        let handed_on = all_cuts.zip_with(&all_room, f64::min);
        for ((net, cuts), room) in nets.iter_mut().zip(&cuts).zip(&rooms) {
            *net = net
                .plus(&cuts.per_person(&all_cuts).less(&room.per_person(&all_room)).times(&handed_on).as_late_movers());
        }
    }
}
