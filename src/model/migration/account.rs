//! One area's page in the ledger of migration.

use std::borrow::Cow;

use super::by_cohort::ByCohort;
use super::net::{Movers, NetMigration, StepPart};
use super::own_ages::Sides;
use super::profile::InAndOut;

/// What an area's gross flows rest on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GrossBasis {
    /// A usual turnover, with the net moves on top.
    Modelled,
    /// The area's own arrivals and departures in the window.
    Observed,
    Matrix,
    /// A scenario's table, which does not tell the country from abroad.
    Given,
}

/// The sums of an account.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gross {
    pub arrivals: f64,
    pub departures: f64,
    pub net_abroad: f64,
    pub basis: GrossBasis,
}

impl Gross {
    /// Some moves `each_way` that a scenario gave, and the `net` moves on top.
    pub fn given(each_way: f64, net: f64) -> Self {
        Self {
            arrivals: each_way + net.max(0.0),
            departures: each_way + (-net).max(0.0),
            net_abroad: 0.0,
            basis: GrossBasis::Given,
        }
    }

    /// None where moves abroad are not told apart.
    pub fn known_net_abroad(self) -> Option<f64> {
        (self.basis != GrossBasis::Given).then_some(self.net_abroad)
    }

    /// With departures that the step itself had to cut. Nobody in the country arrives the less for those.
    pub fn with_cut(self, people: f64) -> Self {
        match self.basis {
            GrossBasis::Given => Self { departures: self.departures - people, ..self }.with_departures_from_zero(),
            _ => Self { net_abroad: self.net_abroad + people, ..self },
        }
    }

    fn with_departures_from_zero(self) -> Self {
        Self { arrivals: self.arrivals - self.departures.min(0.0), departures: self.departures.max(0.0), ..self }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            arrivals: self.arrivals * factor,
            departures: self.departures * factor,
            net_abroad: self.net_abroad * factor,
            basis: self.basis,
        }
    }
}

/// An area's moves in a step, by sex and cohort.
#[derive(Debug, Clone)]
pub(crate) struct Account {
    /// To and from the rest of the country. None if the account has no counterpart there.
    within: Option<Within>,
    /// Net, from abroad or from nobody knows where.
    abroad: NetMigration,
    /// None if only the net moves mean anything.
    basis: Option<GrossBasis>,
    /// Departures that were assumed, but found nobody to make them.
    pub cut: f64,
    /// The net moves that balancing took back, for lack of a counterpart.
    taken_back: Sides,
    /// The part of `abroad` that is moves between the project's own top areas.
    pub across_borders: InAndOut<f64>,
}

/// The arrivals are the net moves and the departures together.
#[derive(Debug, Clone)]
struct Within {
    net: NetMigration,
    departures: f64,
    /// Only where they were observed or given. Of a modelled turnover, nobody reads more than the total.
    known_departures: Option<NetMigration>,
}

impl Within {
    fn of_net(net: NetMigration) -> Self {
        Self { departures: Sides::of(&ByCohort::of(&net)).losses, net, known_departures: None }
    }
}

impl Account {
    pub fn from_outside(net: NetMigration) -> Self {
        Self {
            within: None,
            abroad: net,
            basis: None,
            cut: 0.0,
            taken_back: Sides::both(0.0),
            across_borders: InAndOut::default(),
        }
    }

    /// From net moves within the country and abroad.
    pub fn of_net(within: &NetMigration, abroad: NetMigration) -> Self {
        Self { within: Some(Within::of_net(within.clone())), ..Self::from_outside(abroad) }
    }

    /// Within the country, some moves `each_way` and the `net` moves on top.
    pub fn of_gross(net: &ByCohort, each_way: &ByCohort, abroad: &ByCohort, basis: Option<GrossBasis>) -> Self {
        let departures = each_way.zip_with(net, |each_way, net| each_way + (-net).max(0.0));
        let are_known = matches!(basis, Some(GrossBasis::Observed | GrossBasis::Matrix));
        let known_departures = are_known.then(|| departures.migrants());
        let within = Within { net: net.migrants(), departures: departures.total(), known_departures };
        Self { within: Some(within), basis, ..Self::from_outside(abroad.migrants()) }
    }

    #[inline]
    pub fn fetch(&self) {
        self.net_within().into_iter().chain([&self.abroad]).for_each(NetMigration::fetch);
    }

    pub fn net(&self) -> Cow<'_, NetMigration> {
        match self.net_within() {
            Some(within) => Cow::Owned(within.plus(&self.abroad)),
            None => Cow::Borrowed(&self.abroad),
        }
    }

    pub fn net_within(&self) -> Option<&NetMigration> {
        self.within.as_ref().map(|within| &within.net)
    }

    /// The two parts of the net migrants, if it has both.
    pub fn within_and_abroad(&self) -> Option<[&NetMigration; 2]> {
        Some([self.net_within()?, &self.abroad])
    }

    /// The moves within the country, as far as they were observed or given. A modelled turnover is left out.
    pub fn known_moves_within(&self) -> Option<InAndOut<NetMigration>> {
        let Within { net, known_departures, .. } = self.within.as_ref()?;
        Some(match known_departures {
            Some(departures) => InAndOut { arrivals: net.plus(departures), departures: departures.clone() },
            None => InAndOut::of_net(net),
        })
    }

    pub fn has_counterpart(&self) -> bool {
        self.within.is_some()
    }

    pub fn gross(&self) -> Option<Gross> {
        let within = self.within.as_ref()?;
        let InAndOut { arrivals, departures } = self.across_borders;
        let basis = self.basis?;
        Some(Gross {
            arrivals: within.net.total() + within.departures + arrivals,
            departures: within.departures + departures,
            net_abroad: self.abroad.total() - arrivals + departures,
            basis,
        })
    }

    /// The moves within the country stay, and those abroad make up the rest.
    pub fn set_net(&mut self, net: NetMigration) {
        self.abroad = match self.net_within() {
            Some(within) => net.less(within),
            None => net,
        };
    }

    pub fn add_from_abroad(&mut self, movers: &NetMigration) {
        self.abroad.add_scaled(movers, 1.0);
    }

    /// Net moves within the country: gains are arrivals, and losses departures.
    pub fn add_within(&mut self, net: &NetMigration) {
        let InAndOut { arrivals, departures } = InAndOut::of_net(net);
        self.add_arrivals(&arrivals);
        self.add_departures(&departures);
    }

    pub fn add_arrivals(&mut self, movers: &NetMigration) {
        self.within_or_none().net.add_scaled(movers, 1.0);
    }

    pub fn add_departures(&mut self, movers: &NetMigration) {
        let within = self.within_or_none();
        within.departures += movers.total();
        within.known_departures.iter_mut().for_each(|departures| departures.add_scaled(movers, 1.0));
        within.net.add_scaled(movers, -1.0);
    }

    /// Takes back net moves within the country: gains from the arrivals, and losses from the departures.
    pub fn take_back(&mut self, net: &NetMigration) {
        let taken = Sides::of(&ByCohort::of(net));
        let within = self.within_or_none();
        within.net.add_scaled(net, -1.0);
        within.departures -= taken.losses;
        if let Some(departures) = &mut within.known_departures {
            departures.change_with(net, |departures, net| departures.plus(net.scaled(f64::from(net.total() <= 0.0))));
        }
        self.taken_back = self.taken_back.plus(taken);
    }

    /// As [`take_back`](Self::take_back): a share of each cohort that gains in this `part`, and of each that loses.
    pub fn take_back_shares(&mut self, part: StepPart, of_gains: &ByCohort, of_losses: &ByCohort) {
        let Some(Within { net, departures, known_departures }) = &mut self.within else { return };
        let mut known_departures = known_departures.as_mut().map(NetMigration::cohorts_mut);
        let shares = of_gains.values().iter().zip(of_losses.values());
        let mut taken = Sides::both(0.0);
        let Movers { early, late } = Movers { early: 1.0, late: 1.0 }.during(part);
        for (cohort, (net, (&of_gain, &of_loss))) in net.cohorts_mut().iter_mut().zip(shares).enumerate() {
            let movers = Movers { early: early * net.early, late: late * net.late };
            // A factor, since a branch would guess wrongly half of the time.
            let is_gain = f64::from(movers.total() > 0.0);
            let (gained, lost) = (is_gain * of_gain, (1.0 - is_gain) * of_loss);
            *net = net.plus(movers.scaled(-(gained + lost)));
            if let Some(departures) = &mut known_departures {
                departures[cohort] = departures[cohort].plus(movers.scaled(lost));
            }
            taken.gains += gained * movers.total();
            taken.losses -= lost * movers.total();
        }
        *departures -= taken.losses;
        self.taken_back = self.taken_back.plus(taken);
    }

    /// What was taken back, if it is more than this share of the net moves that the model asked for.
    pub fn taken_back_beyond(&self, share: f64) -> Option<Sides> {
        let taken = self.taken_back.gains + self.taken_back.losses;
        let kept = || ByCohort::of(&self.net()).size();
        (taken >= 1.0 && taken > share * (taken + kept())).then_some(self.taken_back)
    }

    /// Strikes out the departures that the cohorts cannot supply, within the country and abroad alike.
    pub fn cut_departures(&mut self, shortage: &ByCohort) {
        let mut abroad = shortage.clone();
        if let Some(net) = self.net_within() {
            let lost_within = ByCohort::of(net).losses();
            let within =
                shortage.times(&lost_within.per_person(&lost_within.plus(&ByCohort::of(&self.abroad).losses())));
            self.add_departures(&within.as_late_movers().scaled(-1.0));
            abroad = abroad.less(&within);
        }
        self.add_from_abroad(&abroad.as_late_movers());
        self.cut += shortage.total();
    }

    fn within_or_none(&mut self) -> &mut Within {
        self.within.get_or_insert_with(|| Within::of_net(NetMigration::none(self.abroad.grid())))
    }
}
