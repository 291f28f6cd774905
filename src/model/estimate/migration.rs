//! Base net migration by sex and cohort.

use super::base_migration::{BaseMigration, Lender, profiles};
use super::checks::check_areas;
use super::flows::{Flows, male_surplus};
use super::inputs::EstimateInputs;
use super::male_surplus::total_per_step;
use super::net_totals::NetTotals;
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::spread::{spread_cells, spread_migrants};
use super::window::{InWindow, Yearly, check_omitted_ages};
use super::{from_totals, reconcile, residual, single_ages};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Breakdown, Observation, TableKind};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySexAge, Sex, Year};
use crate::model::migration::{
    ByCohort, InAndOut, MoverProfile, NetMigration, NetTotal, Sides, StepPart, UNMATCHED_BY_NOISE, rogers_castro,
    unmatched_share, with_total,
};
use crate::model::mortality::LifeTable;
use crate::model::numeric::ratio;

/// How far ages that were observed in some years may be scaled up to the total of all.
const MOST_SCALING: Sides = Sides::both(4.0);

/// How migrants in wide age groups are divided among narrow ones.
#[derive(Clone, Copy, PartialEq)]
enum Splitting {
    LikeTheArea,
    LikeTheCountry,
}

pub struct Migration<'a> {
    pub inputs: &'a EstimateInputs<'a>,
    pub totals: &'a PerArea<NetTotals>,
    pub life_tables: &'a PerArea<LifeTable>,
    pub fertility: &'a PerArea<FertilityRates>,
}

impl Migration<'_> {
    pub fn estimate(&self, findings: &mut Vec<Finding>) -> Result<PerArea<BaseMigration>> {
        let areas = self.inputs.areas;
        let propensity = rogers_castro::rates(AgeGrid::full(self.inputs.timeline.step));
        // Net migration can be zero at any age, so a missing row is never an error.
        let few = propensity.scaled(f64::EPSILON);
        check_areas(areas, findings, |id, findings| {
            let flows = Flows::of(self.inputs, id);
            flows.check(self.inputs, id)?;
            flows
                .observations()
                .try_for_each(|it| check_omitted_ages(it, &few, TableKind::Migration, &areas[id], findings))
        })?;
        let mut all = self.nets(Splitting::LikeTheArea, &propensity);
        // Groups that cancel out as they were given must still do so when they are split.
        let unmatched = |all: &PerArea<BaseMigration>, root| {
            unmatched_share(areas.leaves_in(root).iter().map(|&leaf| &all[leaf].net), StepPart::Whole)
        };
        let doubtful: Vec<AreaId> = areas
            .roots()
            .filter(|&root| reconcile::has_no_total(areas, root, &all) && unmatched(&all, root) > 1e-9)
            .collect();
        if !doubtful.is_empty() {
            let alike = self.nets(Splitting::LikeTheCountry, &propensity);
            let is_closer =
                |&root: &AreaId| unmatched(&alike, root) < UNMATCHED_BY_NOISE.min(unmatched(&all, root) / 2.0);
            for root in doubtful.into_iter().filter(is_closer).collect::<Vec<_>>() {
                areas.ids().filter(|&id| areas.root_of(id) == root).for_each(|id| all[id] = alike[id].clone());
            }
        }
        all.change_in_parallel(|id, migration| migration.each_way = self.each_way(id, migration, &propensity));
        findings.extend(areas.leaves().filter_map(|id| self.overruled_total(id, &all[id])));
        Ok(all)
    }

    fn nets(&self, splitting: Splitting, propensity: &BySexAge) -> PerArea<BaseMigration> {
        let areas = self.inputs.areas;
        let by_age = PerArea::in_parallel(areas, |id| {
            self.given_by_age(id, splitting, propensity).or_else(|| self.residual(id))
        });
        let mut all = PerArea::in_parallel(areas, |id| {
            let lender = areas.ancestors(id).find_map(|id| Some(Lender { id, migration: by_age[id].as_ref()? }));
            by_age[id].clone().unwrap_or_else(|| from_totals::estimate(self.inputs, id, &self.totals[id], lender))
        });
        reconcile::modelled_ages(self.inputs, self.totals, &mut all);
        all
    }

    fn given_by_age(&self, id: AreaId, splitting: Splitting, propensity: &BySexAge) -> Option<BaseMigration> {
        let flows = Flows::of(self.inputs, id);
        let like = if splitting == Splitting::LikeTheArea { id } else { self.inputs.areas.root_of(id) };
        let movers = propensity.times(&self.inputs.people(like));
        let split = |breakdown: &Breakdown| match splitting {
            Splitting::LikeTheCountry if breakdown.sex_totals.is_none() => {
                spread_cells(&breakdown.cells, &[&movers, propensity], movers.grid())
            }
            _ => spread_migrants(breakdown, &[&movers, propensity]),
        };
        let yearly = |flow: &InWindow| -> Yearly<BySexAge> {
            let per_year = |it: &Observation| split(&it.breakdown).scaled(1.0 / it.period.length());
            flow.yearly(Breakdown::has_ages).into_iter().map(|it| it.map(per_year)).collect()
        };
        let mut net = yearly(&flows.net);
        let inflow = yearly(&flows.inflow);
        let outflow = yearly(&flows.outflow);
        // Years that have only a total still count towards the level.
        let total = level(&flows, &net, &inflow, &outflow, self.inputs.timeline.step)?;
        for (net, gross) in net.iter_mut().zip(inflow.iter().zip(&outflow)) {
            if let (None, (Some(inflow), Some(outflow))) = (&net, gross) {
                *net = Some(inflow.zip_with(outflow, |inflow, outflow| inflow - outflow));
            }
        }
        let mean_year = |years: &Yearly<BySexAge>| {
            let weight = ratio(1.0, years.iter().flatten().count() as f64)?;
            Some(BySexAge::sum(movers.grid(), years.iter().flatten()).scaled(weight))
        };
        let gross =
            mean_year(&inflow).zip(mean_year(&outflow)).map(|(arrivals, departures)| InAndOut { arrivals, departures });
        let (net, other_direction) = match mean_year(&net) {
            Some(per_year) => (self.at_total(id, &self.inputs.per_step(&per_year), total), None),
            None => {
                let observed = mean_year(&inflow).or_else(|| Some(mean_year(&outflow)?.scaled(-1.0)))?;
                let (net, donor) = self.with_ages_in_one_direction(id, &observed, total)?;
                (net, Some(donor))
            }
        };
        let mut evidence = if flows.observations().any(|it| it.breakdown.structure_to().is_some()) {
            Evidence::new(Basis::ByAge, flows.years())
        } else {
            Evidence::new(Basis::BroadAges, flows.years()).borrowing(Loan::AgePattern, Donor::Standard)
        };
        if let Some(donor) = other_direction {
            evidence.borrow(Loan::OtherDirection, donor);
        }
        Some(BaseMigration { gross, ..BaseMigration::new(net, evidence, Some(id)) })
    }

    /// The other direction has only a total. It takes the `observed` ages for up to twice as many people, and then the model's.
    ///
    /// Observed departures are negative.
    fn with_ages_in_one_direction(
        &self,
        id: AreaId,
        observed: &BySexAge,
        total: NetTotal,
    ) -> Option<(NetMigration, Donor)> {
        let net = total.people() / f64::from(self.inputs.timeline.step);
        let factor = ratio(net * observed.total().signum(), observed.total().abs())?;
        let mut per_year = observed.scaled(factor.max(-1.0));
        if factor < -1.0 {
            let InAndOut { arrivals, departures } = profiles(self.inputs, id, None);
            let rest = net + observed.total();
            per_year.add(&if rest > 0.0 { arrivals.of(rest) } else { departures.of(rest) });
        }
        // A surplus of one sex is among those who were seen to move.
        let observed_ages = || MoverProfile::new(&[&observed.map(f64::abs)]);
        let ages = InAndOut { arrivals: observed_ages(), departures: observed_ages() };
        let net = with_total(&self.inputs.per_step(&per_year), total, Sides::both(1.0), &ages);
        Some((net, if factor < -1.0 { Donor::Standard } else { Donor::Area(id) }))
    }

    fn residual(&self, id: AreaId) -> Option<BaseMigration> {
        let EstimateInputs { stocks, timeline, male_share_of_births, breaks, .. } = self.inputs;
        let pairs = residual::pairs(&stocks.histories[id], timeline, |start, end| breaks.between(id, start, end));
        let years: Vec<Year> = pairs.iter().flat_map(|pair| pair.period().years()).collect();
        years.first()?;
        let (mortality, fertility) = (&self.life_tables[id], &self.fertility[id]);
        let survival = mortality.survival(stocks.grid);
        let in_groups = FertilityRates(fertility.0.merged(stocks.grid));
        let net = residual::mean_of(&pairs, |pair| {
            single_ages::residual(self.inputs, id, pair, mortality, fertility)
                .unwrap_or_else(|| pair.residual(&survival, &in_groups, *male_share_of_births))
        })?;

        // The window's totals are the surer level, unless the pairs are just the window, or the totals rest on the same pairs.
        let totals = &self.totals[id];
        let is_window = years.iter().copied().eq(timeline.window.years());
        let reaches_outside = years.iter().any(|&year| !timeline.window.contains(year));
        let has_same_totals = totals.evidence == Evidence::new(Basis::PopulationChange, years.clone());
        let is_regular = pairs.iter().all(|pair| pair.is_regular(timeline.step));
        let keeps_own_level = is_regular && (is_window || (reaches_outside && has_same_totals));
        Some(match totals.per_step(timeline.step).filter(|_| !keeps_own_level) {
            Some(total) => {
                let mut evidence =
                    Evidence::new(Basis::Residual, years.into_iter().chain(totals.evidence.years.clone()));
                evidence.borrowed.clone_from(&totals.evidence.borrowed);
                BaseMigration::new(self.at_total(id, &net, total), evidence, Some(id))
            }
            None => BaseMigration::new(net, Evidence::new(Basis::Residual, years), Some(id)),
        })
    }

    fn at_total(&self, id: AreaId, net: &NetMigration, total: NetTotal) -> NetMigration {
        with_total(net, total, MOST_SCALING, &profiles(self.inputs, id, None))
    }

    /// With the net moves on top, the arrivals and departures come to the observed ones.
    fn each_way(&self, id: AreaId, migration: &BaseMigration, propensity: &BySexAge) -> Option<ByCohort> {
        let departures =
            Flows::of(self.inputs, id).gross_totals()?.departures.people() * f64::from(self.inputs.timeline.step);
        let by_cohort = |per_year: &BySexAge| ByCohort::of(&self.inputs.per_step(per_year));
        let ages = match &migration.gross {
            Some(gross) => by_cohort(&gross.arrivals).zip_with(&by_cohort(&gross.departures), f64::min),
            None => by_cohort(&propensity.times(&self.inputs.people(id))),
        };
        Some(ages.at_total((departures - ByCohort::of(&migration.net).losses().total()).max(0.0)))
    }

    /// A residual ranks above given totals, so it is said where they differ.
    fn overruled_total(&self, id: AreaId, migration: &BaseMigration) -> Option<Finding> {
        const SHARE_OF_TOTAL: f64 = 0.1;
        const SHARE_OF_PEOPLE: f64 = 2e-4;
        let totals = &self.totals[id];
        let given = totals
            .per_year()
            .filter(|_| totals.evidence.basis == Basis::Total && migration.evidence.basis == Basis::Residual)?;
        let used = migration.net.total() / f64::from(self.inputs.timeline.step);
        let tolerance = (SHARE_OF_TOTAL * given.abs()).max(SHARE_OF_PEOPLE * self.inputs.people(id).total()).max(1.0);
        ((given - used).abs() > tolerance).then(|| Finding::TotalOverruled {
            area: self.inputs.areas[id].label(),
            given,
            used,
        })
    }
}

/// The migrants of a step, from all years. By sex, if rows without ages add to what the rows by age say of the sexes.
fn level(
    flows: &Flows,
    net: &Yearly<BySexAge>,
    inflow: &Yearly<BySexAge>,
    outflow: &Yearly<BySexAge>,
    step: u16,
) -> Option<NetTotal> {
    let adds_sexes = flows.observations().any(|it| !it.breakdown.has_ages() && it.breakdown.by_sex());
    let surplus = |flow: &InWindow, by_age: &Yearly<BySexAge>| {
        let of = |people: &BySexAge| people.total_of(Sex::Male) - people.total_of(Sex::Female);
        let years = male_surplus(flow).into_iter().zip(by_age);
        years.map(|(given, by_age)| given.or(by_age.as_ref().map(of)).filter(|_| adds_sexes)).collect()
    };
    let surplus = Flows::net_or_difference(
        surplus(&flows.net, net),
        surplus(&flows.inflow, inflow),
        surplus(&flows.outflow, outflow),
    );
    total_per_step(&flows.given(), &surplus, step)
}
