//! Moves between pairs of areas.

use super::abroad::from_abroad;
use super::given::likely_movers;
use super::ledger::MigrationLedger;
use super::matrix_rest::{Rest, overruled, rests};
use super::others::{Linkage, Others};
use super::start::{AtRisk, at_risk_in_window};
use crate::error::{Error, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::ground::Ground;
use crate::model::assumption::scope::Scope;
use crate::model::estimate::{InWindow, is_evidence, spread_migrants};
use crate::model::evidence::{Flow, Moves};
use crate::model::finding::{Disuse, Finding};
use crate::model::grid::{AgeGrid, BySexAge};
use crate::model::migration::{Account, ByCohort, CohortFlow, GrossBasis, InAndOut, NetMigration, rogers_castro};
use crate::model::numeric::ratio;

/// From an origin to a destination: counts, or shares of all who leave the origin.
struct Stream {
    origin: AreaId,
    destination: AreaId,
    moving: ByCohort,
}

pub struct Matrix {
    streams: Vec<Stream>,
    leaving: PerArea<Option<CohortFlow>>,
    base_at_risk: AtRisk,
    /// What the matrix leaves of each area's net migration.
    rests: PerArea<Option<Rest>>,
}

impl Matrix {
    pub fn new(scope: &Scope, moves: &Moves, others: &Others, findings: &mut Vec<Finding>) -> Result<Self> {
        let ground = scope.ground;
        let mut streams = counts_per_step(ground, moves, findings)?;
        let has_ages = moves.values().flatten().any(|it| it.breakdown.has_ages());
        let in_window = crossings(ground, &streams, |stream| Some(stream.moving.clone()));
        let rests = rests(scope, &in_window, has_ages);
        findings.extend(overruled(ground, &in_window, &rests));
        streams
            .retain(|it| [it.origin, it.destination].iter().all(|&end| others.linkages[end] != Linkage::NobodyMoves));

        let base_at_risk = ground.each_projected(|id| at_risk_in_window(ground, id, scope.smoothing));
        let mut departures = PerArea::new(ground.areas(), |_| ByCohort::zeros(ground.base.grid));
        for stream in &streams {
            departures[stream.origin].add(&stream.moving);
        }
        for stream in &mut streams {
            stream.moving = stream.moving.over(&departures[stream.origin]);
        }
        let leaving =
            PerArea::new(ground.areas(), |id| Some(CohortFlow::leaving(&departures[id], base_at_risk[id].as_ref()?)));
        Ok(Self { streams, leaving, base_at_risk, rests })
    }

    /// What comes from abroad is scaled by `abroad_left`.
    pub fn enter(&self, scope: &Scope, at_risk: &AtRisk, abroad_left: f64, ledger: &mut MigrationLedger) {
        let ground = scope.ground;
        let areas = ground.areas();
        let leaving = PerArea::in_parallel(areas, |id| Some(self.leaving[id].as_ref()?.of(at_risk[id].as_ref()?)));
        let movers = |stream: &Stream, crosses_border: bool| {
            let is_meant = (areas.root_of(stream.origin) != areas.root_of(stream.destination)) == crosses_border;
            Some(stream.moving.times(leaving[stream.origin].as_ref().filter(|_| is_meant)?))
        };
        let [within_country, across_borders] =
            [false, true].map(|crosses| crossings(ground, &self.streams, |stream| movers(stream, crosses)));
        for stream in &self.streams {
            let Some(people) = movers(stream, true).map(|movers| movers.total()) else { continue };
            let pair = ledger.border_moves.entry((stream.origin, stream.destination)).or_default();
            if scope.holds(stream.origin) {
                pair.departures = people;
            }
            if scope.holds(stream.destination) {
                pair.arrivals = people;
            }
        }
        ledger.enter(scope, |id| {
            let InAndOut { arrivals, departures } = within_country[id].as_ref()?;
            let across = across_borders[id].as_ref()?;
            let Rest { abroad, within } = self.rests[id].as_ref()?;
            let mut abroad =
                from_abroad(abroad, self.base_at_risk[id].as_ref()?).of(at_risk[id].as_ref()?).scaled(abroad_left);
            abroad.add(&across.arrivals.less(&across.departures));

            // Moves that the matrix missed come on top of it, but other ages are no reason for more moves.
            let net = arrivals.less(departures).plus(within);
            let turnover = (departures.total() + (-within.total()).max(0.0) - net.losses().total()).max(0.0);
            let each_way = arrivals.plus(departures).at_total(turnover);
            let mut account =
                Account::of_gross(&net, &each_way, &abroad, areas.is_counted(id).then_some(GrossBasis::Matrix));
            account.across_borders =
                InAndOut { arrivals: across.arrivals.total(), departures: across.departures.total() };
            Some(account)
        });
    }
}

/// A move counts for each area that holds one of its ends but not the other. A city has its share of those around it.
fn crossings(
    ground: Ground,
    streams: &[Stream],
    movers: impl Fn(&Stream) -> Option<ByCohort>,
) -> PerArea<Option<InAndOut<ByCohort>>> {
    let areas = ground.areas();
    let nobody = || ByCohort::zeros(ground.base.grid);
    let mut all = PerArea::new(areas, |_| Some(InAndOut { arrivals: nobody(), departures: nobody() }));
    let only_around = |end: AreaId, other: AreaId| areas.lineage(end).take_while(move |&id| !areas.holds(id, other));
    for stream in streams {
        let Some(movers) = movers(stream) else { continue };
        for id in only_around(stream.origin, stream.destination) {
            all[id].iter_mut().for_each(|moves| moves.departures.add(&movers));
        }
        for id in only_around(stream.destination, stream.origin) {
            all[id].iter_mut().for_each(|moves| moves.arrivals.add(&movers));
        }
    }
    for id in ground.projected().filter(|&id| !areas.is_counted(id)) {
        let Some(around) = areas.nearest_counted(id) else { continue };
        let [own, of_all] = [id, around].map(|id| ByCohort::sizes(&ground.base.areas[id].movers_from));
        let share = own.over(&of_all);
        all[id] = all[around]
            .as_ref()
            .map(|it| InAndOut { arrivals: it.arrivals.times(&share), departures: it.departures.times(&share) });
    }
    all
}

/// A pair without a row in a year that the table covers had no moves.
fn counts_per_step(ground: Ground, moves: &Moves, findings: &mut Vec<Finding>) -> Result<Vec<Stream>> {
    let timeline = ground.timeline();
    let by_pair: Vec<_> =
        moves.values().map(|rows| InWindow::new(rows, Flow::Out, &timeline).yearly(|_| true)).collect();
    let is_covered = |year: &usize| by_pair.iter().any(|years| years[*year].is_some());
    let covered_years = (0..timeline.window.years().count()).filter(is_covered).count();
    let per_step = ratio(timeline.step.into(), covered_years as f64)
        .ok_or_else(|| Error::new(format!("the matrix has no moves in the data window, {}", timeline.window)))?;
    let unused = moves.values().flatten().filter(|it| !is_evidence(it.period, &timeline));
    findings
        .extend(Finding::unused_rows(unused.map(|it| &it.breakdown.location), Disuse::OutsideWindow(timeline.window)));

    let full = AgeGrid::full(timeline.step);
    let propensity = rogers_castro::rates(full);
    let mut streams = Vec::new();
    for (&(origin, destination), years) in moves.keys().zip(&by_pair) {
        let likely_movers = likely_movers(ground, origin);
        let mut counts = BySexAge::zeros(full);
        for given in years.iter().flatten() {
            counts.add_scaled(
                &spread_migrants(&given.breakdown, &[&likely_movers, &propensity]),
                per_step / given.period.length(),
            );
        }
        let moving = ByCohort::of(&NetMigration::from_ages(&counts.merged(ground.base.grid)));
        streams.push(Stream { origin, destination, moving });
    }
    Ok(streams)
}
