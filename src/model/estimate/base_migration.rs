//! The net migrants of one step at the window's level, and what they rest on.

use super::inputs::EstimateInputs;
use super::provenance::{Basis, Evidence};
use crate::model::area::AreaId;
use crate::model::grid::BySexAge;
use crate::model::migration::{ByCohort, InAndOut, MoverProfile, NetMigration, rogers_castro};
use crate::model::numeric::ratio;

#[derive(Clone)]
pub struct BaseMigration {
    pub net: NetMigration,
    /// Per year, if they were given apart and by age.
    pub gross: Option<InAndOut<BySexAge>>,
    /// The arrivals that as many departures cancel, if both were observed.
    pub each_way: Option<ByCohort>,
    pub evidence: Evidence,
    /// The area itself, or the one whose total this is a share of.
    pub observed_in: Option<AreaId>,
}

impl BaseMigration {
    pub fn new(net: NetMigration, evidence: Evidence, observed_in: Option<AreaId>) -> Self {
        Self { net, gross: None, each_way: None, evidence, observed_in }
    }

    pub fn has_own_ages(&self) -> bool {
        matches!(self.evidence.basis, Basis::ByAge | Basis::BroadAges | Basis::Residual)
    }
}

/// The nearest ancestor that observed its migration by age.
#[derive(Clone, Copy)]
pub struct Lender<'a> {
    pub id: AreaId,
    pub migration: &'a BaseMigration,
}

/// The lender's, if it has gross flows; else the model schedule on the people around the area, and in it.
pub fn profiles(inputs: &EstimateInputs, id: AreaId, lender: Option<Lender>) -> InAndOut<MoverProfile> {
    let people = inputs.people(id);
    let propensity = rogers_castro::rates(people.grid());
    let surroundings = propensity.times(&inputs.people(inputs.areas[id].parent.unwrap_or(id)));
    let movers = match lender {
        Some(Lender { id: owner, migration: BaseMigration { gross: Some(gross), .. } }) => {
            let rates = gross
                .departures
                .zip_with(&inputs.people(owner), |leaving, people| ratio(leaving, people).unwrap_or(0.0));
            InAndOut { arrivals: gross.arrivals.clone(), departures: rates.times(&people) }
        }
        _ => InAndOut { arrivals: surroundings.clone(), departures: propensity.times(&people) },
    };
    let standard = propensity.times(&inputs.standard_population.merged(propensity.grid()));
    InAndOut {
        arrivals: MoverProfile::new(&[&movers.arrivals, &surroundings, &standard]),
        departures: MoverProfile::new(&[&movers.departures, &surroundings, &standard]),
    }
}
