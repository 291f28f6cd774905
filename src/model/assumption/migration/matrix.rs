//! Moves between pairs of areas.

use std::collections::{BTreeMap, BTreeSet};

use super::abroad::from_abroad;
use super::ledger::MigrationLedger;
use super::origins::Origins;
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
use crate::model::migration::{Account, ByCohort, GrossBasis, InAndOut, Leaving, NetMigration, rogers_castro};
use crate::model::numeric::ratio;

/// From an origin to a destination: counts, or shares of all who leave the origin.
struct Stream {
    origin: AreaId,
    destination: AreaId,
    moving: ByCohort,
}

pub struct Matrix {
    streams: Vec<Stream>,
    leaving: PerArea<Option<Leaving>>,
    base_at_risk: AtRisk,
    /// What the matrix leaves of each area's net migration.
    rests: PerArea<Option<Rest>>,
}

struct Rest {
    abroad: ByCohort,
    /// Moves that the matrix missed, or whose ages it does not have. Over the country they add up to zero.
    within: ByCohort,
}

impl Matrix {
    pub fn new(scope: &Scope, moves: &Moves, others: &Others, findings: &mut Vec<Finding>) -> Result<Self> {
        let ground = scope.ground;
        let mut streams = counts_per_step(ground, moves, findings)?;
        let has_ages = moves.values().flatten().any(|it| it.breakdown.has_ages());
        let rests = rests(scope, &crossings(ground, &streams, |stream| Some(stream.moving.clone())), has_ages);
        streams
            .retain(|it| [it.origin, it.destination].iter().all(|&end| others.linkages[end] != Linkage::NobodyMoves));

        let base_at_risk = at_risk_in_window(ground, scope.smoothing);
        let mut departures = PerArea::new(ground.areas(), |_| ByCohort::zeros(ground.base.grid));
        for stream in &streams {
            departures[stream.origin].add_scaled(&stream.moving, 1.0);
        }
        for stream in &mut streams {
            stream.moving = stream.moving.over(&departures[stream.origin]);
        }
        let leaving =
            PerArea::new(ground.areas(), |id| Some(Leaving::new(&departures[id], base_at_risk[id].as_ref()?)));
        Ok(Self { streams, leaving, base_at_risk, rests })
    }

    /// What comes from abroad is scaled by `abroad_left`.
    pub fn enter(&self, scope: &Scope, at_risk: &AtRisk, abroad_left: f64, ledger: &mut MigrationLedger) {
        let ground = scope.ground;
        let departures =
            PerArea::in_parallel(ground.areas(), |id| Some(self.leaving[id].as_ref()?.of(at_risk[id].as_ref()?)));
        let moves =
            crossings(ground, &self.streams, |stream| Some(stream.moving.times(departures[stream.origin].as_ref()?)));
        ledger.enter(scope, |id| {
            let InAndOut { arrivals, departures } = moves[id].as_ref()?;
            let Rest { abroad, within } = self.rests[id].as_ref()?;
            let abroad =
                from_abroad(abroad, self.base_at_risk[id].as_ref()?, at_risk[id].as_ref()?).scaled(abroad_left);
            let net = arrivals.less(departures).plus(within);
            // Other ages are no reason for more moves.
            let turnover = (departures.total() - net.losses().total()).max(0.0);
            let each_way = arrivals.zip_with(departures, f64::min).at_total(turnover);
            let moves = InAndOut { arrivals: each_way.plus(&net.gains()), departures: each_way.plus(&net.losses()) };
            Some(Account::of_gross(&moves, &abroad, ground.areas().is_counted(id).then_some(GrossBasis::Matrix)))
        });
    }
}

/// A move counts for each projected area that holds one of its ends but not the other.
fn crossings(
    ground: Ground,
    streams: &[Stream],
    movers: impl Fn(&Stream) -> Option<ByCohort>,
) -> PerArea<Option<InAndOut<ByCohort>>> {
    let areas = ground.areas();
    let nobody = || ByCohort::zeros(ground.base.grid);
    let mut all = ground.each_projected(|_| InAndOut { arrivals: nobody(), departures: nobody() });
    let only_around = |end: AreaId, other: AreaId| areas.lineage(end).take_while(move |&id| !areas.holds(id, other));
    for stream in streams {
        let Some(movers) = movers(stream) else { continue };
        for id in only_around(stream.origin, stream.destination) {
            all[id].iter_mut().for_each(|moves| moves.departures.add_scaled(&movers, 1.0));
        }
        for id in only_around(stream.destination, stream.origin) {
            all[id].iter_mut().for_each(|moves| moves.arrivals.add_scaled(&movers, 1.0));
        }
    }
    all
}

/// Only what was observed is set against the matrix. Modelled ages and borrowed totals would cancel its real moves.
fn rests(scope: &Scope, moves: &PerArea<Option<InAndOut<ByCohort>>>, matrix_has_ages: bool) -> PerArea<Option<Rest>> {
    let ground = scope.ground;
    let areas = ground.areas();
    let by_matrix = PerArea::new(areas, |id| moves[id].as_ref().map(|it| it.arrivals.less(&it.departures)));
    let totals = totals_from_abroad(scope, &by_matrix);
    let propensity = ByCohort::propensity(ground.base.grid);
    let likely_movers = |id: AreaId| {
        let people = &ground.base.areas[id].movers_from;
        propensity
            .times(&ByCohort::from_fn(people.grid(), |sex, cohort| NetMigration::cohort_size(people, sex, cohort)))
    };
    let closed: BTreeSet<AreaId> = areas.roots().filter(|&root| ground.base.is_closed(areas, root)).collect();
    let mut rests = PerArea::in_parallel(areas, |id| {
        let area = &ground.base.areas[id];
        let own = ByCohort::of(&scope.base_rates(id).migration);
        let rest = own.less(by_matrix[id].as_ref()?);
        let nothing = ByCohort::zeros(own.grid());
        let side = |net: &ByCohort| if totals[id] > 0.0 { net.gains() } else { net.losses() }.at_total(totals[id]);
        let root = areas.root_of(id);
        Some(match (area.has_own_migrant_ages, matrix_has_ages) {
            // In a closed country, the rest is moves that the matrix missed.
            (true, _) if closed.contains(&root) => Rest { abroad: nothing, within: rest },
            (false, _) if closed.contains(&root) => {
                Rest { abroad: nothing, within: likely_movers(root).at_total(totals[id]) }
            }
            (true, true) => Rest { abroad: rest, within: nothing },
            (true, false) => Rest { within: rest.less(&side(&rest)), abroad: side(&rest) },
            (false, _) if own.total() * totals[id] > 0.0 => Rest { abroad: side(&own), within: nothing },
            (false, _) => Rest { abroad: likely_movers(id).at_total(totals[id]), within: nothing },
        })
    });
    let corrections = PerArea::new(areas, |id| rests[id].as_ref().map(|rest| rest.within.clone()));
    let origins = Origins::of(ground, &corrections);
    for id in ground.projected() {
        if let Some(Rest { abroad, within }) = &mut rests[id] {
            let unmatched = within.times(&origins.unmatched(ground, id, within));
            abroad.add_scaled(&unmatched, 1.0);
            within.add_scaled(&unmatched, -1.0);
        }
    }
    rests
}

/// Areas whose totals are shares of one observed total share, by size, what the matrix leaves of it.
fn totals_from_abroad(scope: &Scope, by_matrix: &PerArea<Option<ByCohort>>) -> PerArea<f64> {
    #[derive(Default)]
    struct Group {
        people: f64,
        rest: f64,
    }
    let areas = scope.ground.areas();
    let bases = &scope.ground.base.areas;
    let rest =
        |id: AreaId| scope.base_rates(id).migration.total() - by_matrix[id].as_ref().map_or(0.0, ByCohort::total);
    let mut groups: BTreeMap<AreaId, Group> = BTreeMap::new();
    for id in areas.counted_leaves() {
        if let Some(observed_in) = bases[id].migration_observed_in {
            let group = groups.entry(observed_in).or_default();
            group.people += bases[id].exposure.total();
            group.rest += rest(id);
        }
    }
    let mut totals = PerArea::new(areas, |id| match bases[id].migration_observed_in {
        None => 0.0,
        Some(whole) if whole != id && areas.is_counted(id) => {
            groups.get(&whole).and_then(|it| ratio(it.rest * bases[id].exposure.total(), it.people)).unwrap_or(0.0)
        }
        Some(_) => rest(id),
    });
    for id in areas.ids().rev().filter(|&id| !areas[id].is_leaf()) {
        totals[id] = areas[id].parts.iter().map(|&part| totals[part]).sum();
    }
    totals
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
        let likely_movers = propensity.times(&ground.base.areas[origin].exposure.merged(full));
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
