//! Migration in each step.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Ground;
use super::exchange::{AtRisk, Exchange};
use super::flows::{FlowPlan, Flows};
use super::recommended_migration::{self, Outlook};
use crate::area::{AreaId, PerArea};
use crate::error::Result;
use crate::input::Moves;
use crate::migration::{Decay, NetMigration};
use crate::project::ByArea;

#[derive(Debug, Clone)]
pub enum MigrationModel {
    Constant,
    Decay(Decay),
    None,
    Flows(Flows),
    Rates { international: Option<Decay>, matrix: Option<Arc<Moves>> },
    Recommended,
}

pub struct MigrationPlan<'a> {
    ground: Ground<'a>,
    assumptions: &'a ByArea<MigrationModel>,
    flows: FlowPlan,
    /// By the area that the assumption was declared for. Each is worked out for the whole country.
    exchanges: BTreeMap<AreaId, (Exchange, bool)>,
}

impl<'a> MigrationPlan<'a> {
    pub fn new(ground: Ground<'a>, assumptions: &'a ByArea<MigrationModel>) -> Result<Self> {
        let declared = |id: AreaId| assumptions.declared_for(ground.areas(), id);
        let flows = FlowPlan::new(ground, |id| {
            if let MigrationModel::Flows(flows) = &declared(id).1.model { Some((declared(id).0, flows)) } else { None }
        })?;
        let mut exchanges = BTreeMap::new();
        for (area, assumption) in ground.projected().map(declared).collect::<BTreeMap<_, _>>() {
            match &assumption.model {
                MigrationModel::Rates { matrix, .. } => {
                    exchanges.insert(area, (Exchange::new(ground, assumption.smooth, false, matrix.as_deref())?, false))
                }
                MigrationModel::Recommended => exchanges.insert(area, (Exchange::new(ground, true, true, None)?, true)),
                _ => None,
            };
        }
        Ok(Self { ground, assumptions, flows, exchanges })
    }

    /// Whether migration depends on the populations of the step.
    pub fn needs_survivors(&self) -> bool {
        !self.exchanges.is_empty()
    }

    pub fn needs_outlooks(&self) -> bool {
        self.exchanges.values().any(|exchange| exchange.1)
    }

    pub fn migrants(
        &self,
        step: usize,
        at_risk: &AtRisk,
        outlooks: &PerArea<Option<Outlook>>,
    ) -> PerArea<Option<NetMigration>> {
        let (ground, elapsed) = (self.ground, self.ground.timeline.elapsed_in(step));
        let exchange = |(exchange, is_recommended): &(Exchange, bool)| match is_recommended {
            true => recommended_migration::migrants(ground, exchange, step, at_risk, outlooks),
            false => exchange.internal(ground, at_risk),
        };
        let exchanged: BTreeMap<AreaId, _> =
            self.exchanges.iter().map(|(&area, plan)| (area, exchange(plan))).collect();
        ground.each_projected(|id| {
            let (declared, assumption) = self.assumptions.declared_for(ground.areas(), id);
            let (base, moves) =
                (&ground.base.areas[id].rates(assumption.smooth).migration, || exchanged.get(&declared)?[id].clone());
            let migrants = match &assumption.model {
                MigrationModel::Constant => Some(base.clone()),
                MigrationModel::Decay(decay) => Some(base.scaled(decay.factor(elapsed))),
                MigrationModel::None => None,
                MigrationModel::Flows(flows) => Some(self.flows.migrants(ground, flows, id, step)),
                MigrationModel::Recommended => moves().map(|net| net.migrants()),
                MigrationModel::Rates { international, .. } => {
                    moves().zip(at_risk[id].as_ref()).and_then(|(mut net, at_risk)| {
                        let foreign = self.exchanges.get(&declared)?.0.foreign(id, at_risk, ground.base.grid)?;
                        net.add_scaled(&foreign, international.as_ref().map_or(1.0, |decay| decay.factor(elapsed)));
                        Some(net.migrants())
                    })
                }
            };
            migrants.unwrap_or_else(|| NetMigration::none(ground.base.grid))
        })
    }
}
