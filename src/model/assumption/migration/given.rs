//! An area's rows in a scenario's table of flows, as the migrants of each step.

use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::assumption::ground::Ground;
use crate::model::estimate::spread_migrants;
use crate::model::evidence::{Breakdown, Flow, Observation, Observations};
use crate::model::grid::{AgeGrid, BySex, BySexAge, Dated};
use crate::model::migration::{InAndOut, MoverProfile, NetMigration, NetTotal, Sides, rogers_castro, with_total};

pub struct Given {
    pub net: GivenNet,
    /// The smaller of the two directions, if they were given apart.
    pub each_way: Option<f64>,
}

pub enum GivenNet {
    ByAge(NetMigration),
    WithoutAges(NetTotal),
}

impl GivenNet {
    pub fn people(&self) -> f64 {
        match self {
            Self::ByAge(net) => net.total(),
            Self::WithoutAges(total) => total.people(),
        }
    }

    pub fn less(&self, others: &NetMigration) -> Self {
        match self {
            Self::ByAge(net) => Self::ByAge(net.less(others)),
            Self::WithoutAges(NetTotal::Together(people)) => {
                Self::WithoutAges(NetTotal::Together(people - others.total()))
            }
            Self::WithoutAges(NetTotal::BySex(people)) => {
                Self::WithoutAges(NetTotal::BySex(BySex::from_fn(|sex| people[sex] - others.total_of(sex))))
            }
        }
    }
}

/// How far observed ages may be scaled up to meet a total. What is still lacking gets model ages.
pub const MOST_SCALING: Sides = Sides::both(10.0);

/// The model's ages for those who move to or from an area.
pub fn model_ages(ground: Ground, id: AreaId) -> InAndOut<MoverProfile> {
    let movers = likely_movers(ground, id);
    InAndOut { arrivals: MoverProfile::new(&[&movers]), departures: MoverProfile::new(&[&movers]) }
}

/// By age, on no particular scale.
pub fn likely_movers(ground: Ground, id: AreaId) -> BySexAge {
    let full = AgeGrid::full(ground.timeline().step);
    rogers_castro::rates(full).times(&ground.base.areas[id].exposure.merged(full))
}

/// Each flow is interpolated on its own, since their years may differ.
pub fn given_by_step(ground: Ground, table: &Observations, id: AreaId) -> Result<Vec<Given>> {
    let rows = table.of(id);
    let path = |flow: Flow| path_of(ground, id, &rows.iter().filter(|it| it.flow == flow).collect::<Vec<_>>());
    let none = || Dated::always(NetMigration::none(ground.base.grid));
    let (inflow, outflow, is_gross) = match (path(Flow::Net), path(Flow::In), path(Flow::Out)) {
        (Some(net), None, None) => (net, none(), false),
        (None, Some(inflow), Some(outflow)) => (inflow, outflow, true),
        _ => {
            let message = format!("the flows of {} must be `net`, or both `in` and `out`", ground.areas()[id]);
            return Err(rows[0].breakdown.location.error(message));
        }
    };
    let has_ages = rows.iter().any(|it| it.breakdown.has_ages());
    let has_sexes = rows.iter().any(|it| it.breakdown.totals_by_sex().is_some());
    // A direction without ages takes those of the other.
    let at_best_ages = |flow: Flow, own: &NetMigration, other: &NetMigration| {
        let of_flow = || rows.iter().filter(move |it| it.flow == flow).map(|it| &it.breakdown);
        if !is_gross || !has_ages || of_flow().any(Breakdown::has_ages) {
            return own.clone();
        }
        with_total(other, NetTotal::of(own, of_flow().any(Breakdown::by_sex)), MOST_SCALING, &model_ages(ground, id))
    };
    let in_step = |period| {
        let own = InAndOut { arrivals: inflow.mean_over(period), departures: outflow.mean_over(period) };
        let arrivals = at_best_ages(Flow::In, &own.arrivals, &own.departures);
        let departures = at_best_ages(Flow::Out, &own.departures, &own.arrivals);
        let net = arrivals.less(&departures);
        Given {
            each_way: is_gross.then(|| arrivals.total().min(departures.total())),
            net: if has_ages { GivenNet::ByAge(net) } else { GivenNet::WithoutAges(NetTotal::of(&net, has_sexes)) },
        }
    };
    Ok(ground.timeline().steps().map(in_step).collect())
}

/// Per step. A year with only a total takes the ages of the years around it, if any has them.
fn path_of(ground: Ground, id: AreaId, rows: &[&Observation]) -> Option<Dated<NetMigration>> {
    let movers = likely_movers(ground, id);
    let propensity = rogers_castro::rates(movers.grid());
    let per_step = |it: &Observation| {
        let factor = f64::from(ground.timeline().step) / it.period.length();
        let by_age = spread_migrants(&it.breakdown, &[&movers, &propensity]).scaled(factor);
        NetMigration::from_ages(&by_age.merged(ground.base.grid))
    };
    let with_ages = Dated::new(rows.iter().filter(|it| it.breakdown.has_ages()).map(|it| (it.period, per_step(it))));
    let at_best_ages = |it: &Observation| {
        let own = per_step(it);
        let Some(with_ages) = with_ages.as_ref().filter(|_| !it.breakdown.has_ages()) else { return own };
        let total = NetTotal::of(&own, it.breakdown.totals_by_sex().is_some());
        with_total(&with_ages.mean_over(it.period), total, MOST_SCALING, &model_ages(ground, id))
    };
    Dated::new(rows.iter().map(|it| (it.period, at_best_ages(it))))
}
