//! The ages of an area's migrants where only their number is known.

use super::base_migration::{BaseMigration, Lender, profiles};
use super::flows::Flows;
use super::inputs::EstimateInputs;
use super::net_totals::NetTotals;
use super::provenance::{Donor, Loan};
use crate::model::area::AreaId;
use crate::model::migration::{ByCohort, InAndOut, MoverProfile, NetMigration, NetTotal, Sides, with_total};
use crate::model::numeric::ratio;

/// Any area may have this many times its share of the flows that its lender observed.
const USUAL_SCALING: f64 = 2.0;

/// Starts from the area's gross totals or its lender's rates, and brings these to its net total.
pub fn estimate(inputs: &EstimateInputs, id: AreaId, totals: &NetTotals, lender: Option<Lender>) -> BaseMigration {
    let grid = inputs.stocks.grid;
    let Some(total) = totals.per_step(inputs.timeline.step) else {
        return BaseMigration::new(NetMigration::none(grid), totals.evidence.clone(), None);
    };
    let profiles = profiles(inputs, id, lender);
    let people = |id: AreaId| inputs.people(id).merged(grid);
    let gross = Flows::of(inputs, id).gross_totals().filter(|_| lender.is_none_or(|it| it.migration.gross.is_some()));
    let net = match (gross, lender) {
        (Some(InAndOut { arrivals, departures }), _) => {
            let on = |profile: &MoverProfile, total| match total {
                NetTotal::Together(people) => inputs.per_step(&profile.of(people)),
                NetTotal::BySex(people) => inputs.per_step(&profile.of_sexes(people)),
            };
            let start = on(&profiles.arrivals, arrivals).less(&on(&profiles.departures, departures));
            with_total(&start, total, Sides::both(USUAL_SCALING), &profiles)
        }
        (None, Some(lender)) => {
            let share = lender.migration.net.at_same_rates(&people(lender.id), &people(id));
            with_total(&share, total, most_scaling(&share, &lender.migration.net, total.people()), &profiles)
        }
        (None, None) => with_total(&NetMigration::none(grid), total, Sides::both(1.0), &profiles),
    };
    let donor = lender.map_or(Donor::Standard, |lender| Donor::Area(lender.id));
    BaseMigration::new(net, totals.evidence.clone().borrowing(Loan::AgePattern, donor), totals.observed_in)
}

/// An area that makes much of its lender's flow must have that flow's ages. Of a village in it they say little.
fn most_scaling(share: &NetMigration, lender: &NetMigration, total: f64) -> Sides {
    let [share, lender] = [share, lender].map(|net| Sides::of(&ByCohort::of(net)));
    let wanted = share.with_total(total);
    let most = |wanted: f64, share: f64, lender: f64| {
        let part_of_lender = ratio(wanted, lender).unwrap_or(0.0);
        let at_its_ages = wanted.min(lender) * (2.0 * part_of_lender).min(1.0);
        ratio(at_its_ages, share).unwrap_or(0.0).max(USUAL_SCALING)
    };
    Sides {
        gains: most(wanted.gains, share.gains, lender.gains),
        losses: most(wanted.losses, share.losses, lender.losses),
    }
}
