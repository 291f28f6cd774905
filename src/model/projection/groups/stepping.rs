//! All groups through one step.

use super::division::{self, Part};
use super::member::Member;
use super::mixing::{self, Exchanged};
use super::{in_cities, residents};
use crate::error::Result;
use crate::model::area::{AreaId, PerArea};
use crate::model::assumption::migration::{Linkage, MigrationLedger};
use crate::model::assumption::{Ground, Scenario};
use crate::model::estimate::{Institutions, Passage, PooledRates, Transfers};
use crate::model::finding::{Assumed, Attempt, Finding};
use crate::model::grid::{BySexAge, Period};
use crate::model::migration::{InAndOut, NetMigration};
use crate::model::projection::start::Populations;
use crate::model::projection::step::Step;
use crate::model::projection::vital_plans::VitalRates;

type ByArea<T> = PerArea<Option<T>>;

pub struct Groups<'a> {
    ground: Ground<'a>,
    scenario: &'a Scenario,
    members: Vec<Member<'a>>,
    transfers: Transfers<'a>,
    /// Those who are held in institutions, by group.
    residents: ByArea<Vec<BySexAge>>,
}

/// What is known of the groups while a step is drafted. Lists are by group.
pub struct GroupStep<'a> {
    groups: &'a Groups<'a>,
    step: usize,
    vitals: Vec<ByArea<VitalRates>>,
    own_ledgers: Vec<Option<MigrationLedger>>,
}

/// An area's migrants by its model, before anything is added to them.
pub struct Divided {
    by_group: Vec<NetMigration>,
    within_country: Option<NetMigration>,
}

impl<'a> Groups<'a> {
    /// None in a project without groups.
    pub fn new(ground: Ground<'a>, scenario: &'a Scenario, findings: &mut Vec<Finding>) -> Result<Option<Self>> {
        let all = ground.inputs.groups;
        let members =
            (0..all.len()).map(|position| Member::new(ground, scenario, position, findings)).collect::<Result<_>>()?;
        let rules = all
            .iter()
            .enumerate()
            .map(|(position, group)| scenario.groups.get(position).map_or(&group.rules, |own| &own.rules));
        let transfers = Transfers::new(ground.inputs, ground.base, rules);
        let residents = PerArea::new(ground.areas(), |id| residents::by_group(ground, id).filter(|_| !all.is_empty()));
        Ok((!all.is_empty()).then_some(Self { ground, scenario, members, transfers, residents }))
    }

    /// An area's people, by group.
    pub fn people(&self, id: AreaId) -> Box<[BySexAge]> {
        self.members.iter().filter_map(|member| member.people[id].clone()).collect()
    }

    /// The rates of the `whole` become those of its groups together.
    pub fn begin(&'a self, step: usize, whole: &mut ByArea<VitalRates>) -> GroupStep<'a> {
        let areas = self.ground.areas();
        let own = |member: &Member| PerArea::in_parallel(areas, |id| member.vitals(id, step, whole[id].as_ref()?));
        let mut vitals: Vec<ByArea<VitalRates>> = self.members.iter().map(own).collect();
        let differ = PerArea::new(areas, |id| vitals.iter().any(|own| own[id].is_some()));
        for own in &mut vitals {
            own.change_in_parallel(|id, rates| *rates = rates.take().or_else(|| whole[id].clone()));
        }
        whole.change_in_parallel(|id, whole| {
            if differ[id] {
                *whole = self.pooled(id, &vitals);
            }
        });
        let own_ledgers =
            self.members.iter().zip(&vitals).map(|(member, vitals)| member.own_ledger(step, vitals)).collect();
        GroupStep { groups: self, step, vitals, own_ledgers }
    }

    fn pooled(&self, id: AreaId, vitals: &[ByArea<VitalRates>]) -> Option<VitalRates> {
        let mut pooled = PooledRates::empty(self.ground.base.grid);
        for (member, vitals) in self.members.iter().zip(vitals) {
            let VitalRates { table, fertility, .. } = vitals[id].as_ref()?;
            pooled.add(fertility, table, &member.people[id].as_ref()?.split_like(table.person_years()));
        }
        Some(VitalRates::new(pooled.life_table(), pooled.fertility()))
    }

    /// What a constraint did to a cell of the `whole`, it does to all groups alike.
    pub fn finish(&mut self, ends: &ByArea<Vec<BySexAge>>, whole: &Populations, findings: &mut Vec<Finding>) {
        let mut divided =
            PerArea::in_parallel(self.ground.areas(), |id| Some(whole[id].as_ref()?.divided_like(ends[id].as_ref()?)));
        let held = in_cities::keep_within(self.ground.areas(), &mut divided);
        findings.extend(Finding::assumed(
            Assumed::GroupHeldInDistrict { scenario: self.scenario.name.clone() },
            self.ground.areas(),
            held,
        ));
        for (position, member) in self.members.iter_mut().enumerate() {
            member
                .people
                .change_in_parallel(|id, people| *people = divided[id].as_ref().map(|all| all[position].clone()));
        }
    }
}

impl GroupStep<'_> {
    /// The totals that a scenario gave a group, beside what its areas could make of them.
    pub fn totals(&self) -> impl Iterator<Item = (AreaId, Attempt)> {
        self.own_ledgers.iter().flatten().flat_map(|ledger| ledger.totals.iter().map(|(&id, &attempt)| (id, attempt)))
    }

    /// The net migrants of each group. The ledger is brought to their sum.
    pub fn divide(&self, ledger: &mut MigrationLedger) -> ByArea<Divided> {
        let Groups { ground, scenario, .. } = *self.groups;
        let mut nets = PerArea::in_parallel(ground.areas(), |id| {
            let assumed = scenario.migration.of(ground.areas(), id);
            let as_before = ground.base.areas[id].rates(assumed.smoothing).migration.scaled(self.share_of_base(id));
            Some(division::divide(
                &self.parts(id)?,
                &ledger.net(id)?,
                &as_before,
                assumed.model.linkage() == Linkage::MeetsTotals,
            ))
        });
        // Where the groups' own migration is known, it already says who goes where.
        let is_alike = |id: AreaId| {
            self.parts(id).is_some_and(|parts| parts.iter().all(|it| it.as_before.is_none() && it.own.is_none()))
        };
        self.keep_groups(&mut nets, |id| ledger.accounts[id].as_ref().filter(|_| is_alike(id))?.known_moves_within());
        ledger.accounts.change_in_parallel(|id, account| {
            let has_own = self.own_ledgers.iter().flatten().any(|ledger| ledger.accounts[id].is_some());
            let sum = nets[id].iter().flatten().cloned().reduce(|sum, net| sum.plus(&net)).filter(|_| has_own);
            account.iter_mut().zip(sum).for_each(|(account, sum)| account.set_net(sum));
        });
        let within = |id: AreaId| ledger.accounts[id].as_ref()?.net_within().cloned();
        PerArea::new(ground.areas(), |id| Some(Divided { by_group: nets[id].take()?, within_country: within(id) }))
    }

    /// Those who arrive by these `moves` are of the groups of those who leave by them.
    fn keep_groups(
        &self,
        nets: &mut ByArea<Vec<NetMigration>>,
        moves: impl Fn(AreaId) -> Option<InAndOut<NetMigration>> + Sync,
    ) {
        let areas = self.groups.ground.areas();
        let exchanged = PerArea::in_parallel(areas, |id| {
            Some(Exchanged { moves: moves(id)?, shares: division::shares(&self.parts(id)?) })
        });
        let corrections = mixing::corrections(areas, &exchanged);
        nets.change_in_parallel(|id, nets| {
            nets.iter_mut()
                .flatten()
                .zip(corrections[id].iter().flatten())
                .for_each(|(net, more)| *net = net.plus(more));
        });
    }

    /// What it takes to hold a group's people in institutions.
    fn turnover(&self, id: AreaId, position: usize) -> Option<NetMigration> {
        Some(Institutions::turnover_of(
            &self.groups.residents[id].as_ref()?[position],
            &self.vitals[position][id].as_ref()?.survival,
        ))
    }

    /// Each area's step as a whole, and its groups at the end of it.
    pub fn steps(
        &self,
        period: Period,
        divided: &ByArea<Divided>,
        ledger: &MigrationLedger,
    ) -> (ByArea<Step>, ByArea<Vec<BySexAge>>) {
        let ground = self.groups.ground;
        let male_share = ground.inputs.male_share_of_births;
        let mut nets = PerArea::in_parallel(ground.areas(), |id| {
            let with_turnover = |(position, net): (usize, &NetMigration)| {
                self.turnover(id, position).map_or_else(|| net.clone(), |more| net.plus(&more))
            };
            Some(divided[id].as_ref()?.by_group.iter().enumerate().map(with_turnover).collect())
        });
        // Plans and developments may have moved people since.
        self.keep_groups(&mut nets, |id| {
            let within = ledger.accounts[id].as_ref()?.net_within()?;
            Some(InAndOut::of_net(
                &divided[id]
                    .as_ref()?
                    .within_country
                    .as_ref()
                    .map_or_else(|| within.clone(), |before| within.less(before)),
            ))
        });
        let mut both = PerArea::in_parallel(ground.areas(), |id| {
            let (parts, account) = (self.parts(id)?, ledger.accounts[id].as_ref()?);
            let steps = division::steps(&parts, nets[id].clone()?, &account.net(), male_share);
            let mut whole = Step::sum(ground.base.grid, &steps);
            whole.outflow_cut += account.cut;
            whole.outflow_cut +=
                self.own_ledgers.iter().flatten().flat_map(|own| &own.accounts[id]).map(|own| own.cut).sum::<f64>();
            let passage = |(part, step): (&Part, Step)| {
                Passage::new(part.people, &part.vitals.survival, step.births, male_share, step.population)
            };
            let passages: Vec<Passage> = parts.iter().zip(steps).map(passage).collect();
            let gains = self.groups.transfers.gains(id, period, &passages);
            let ends = passages
                .iter()
                .zip(gains)
                .map(|(it, gains)| it.end.zip_with(&gains, |people, gained| (people + gained).max(0.0)));
            Some((whole, ends.collect::<Vec<_>>()))
        });
        let steps = PerArea::new(ground.areas(), |id| both[id].as_ref().map(|(step, _)| step.clone()));
        (steps, PerArea::new(ground.areas(), |id| both[id].take().map(|(_, ends)| ends)))
    }

    fn share_of_base(&self, id: AreaId) -> f64 {
        let Groups { ground, scenario, .. } = *self.groups;
        scenario.migration.of(ground.areas(), id).model.share_of_base(ground.timeline().elapsed_in(self.step))
    }

    fn parts(&self, id: AreaId) -> Option<Vec<Part<'_>>> {
        let part = |position: usize| {
            let member = &self.groups.members[position];
            let turnover = self.turnover(id, position).filter(|_| member.has_own_migrant_ages(id));
            let of_households =
                |net: &NetMigration| turnover.as_ref().map_or_else(|| net.clone(), |turnover| net.less(turnover));
            Some(Part {
                people: member.people[id].as_ref()?,
                vitals: self.vitals[position][id].as_ref()?,
                as_before: member.base_migration(id).map(|net| of_households(net).scaled(self.share_of_base(id))),
                own: self.own_ledgers[position].as_ref().and_then(|ledger| ledger.net(id)),
            })
        };
        (0..self.vitals.len()).map(part).collect()
    }
}
