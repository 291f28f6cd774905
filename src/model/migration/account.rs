//! One area's page in the ledger of migration.

use super::by_cohort::ByCohort;
use super::net::NetMigration;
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
    /// None where moves abroad are not told apart.
    pub fn known_net_abroad(self) -> Option<f64> {
        (self.basis != GrossBasis::Given).then_some(self.net_abroad)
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
    within: Option<InAndOut<NetMigration>>,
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
        Self { within: Some(InAndOut::of_net(within)), ..Self::from_outside(abroad) }
    }

    pub fn of_gross(within: &InAndOut<ByCohort>, abroad: &ByCohort, basis: Option<GrossBasis>) -> Self {
        let within = InAndOut { arrivals: within.arrivals.migrants(), departures: within.departures.migrants() };
        Self { within: Some(within), basis, ..Self::from_outside(abroad.migrants()) }
    }

    pub fn net(&self) -> NetMigration {
        let Some(mut net) = self.net_within() else { return self.abroad.clone() };
        net.add_scaled(&self.abroad, 1.0);
        net
    }

    pub fn net_within(&self) -> Option<NetMigration> {
        self.within.as_ref().map(|within| within.arrivals.less(&within.departures))
    }

    /// The moves within the country, as far as they were observed or given. A modelled turnover is left out.
    pub fn known_moves_within(&self) -> Option<InAndOut<NetMigration>> {
        match self.basis {
            Some(GrossBasis::Observed | GrossBasis::Matrix) => self.within.clone(),
            _ => self.net_within().as_ref().map(InAndOut::of_net),
        }
    }

    pub fn has_counterpart(&self) -> bool {
        self.within.is_some()
    }

    pub fn gross(&self) -> Option<Gross> {
        let within = self.within.as_ref()?;
        let InAndOut { arrivals, departures } = self.across_borders;
        Some(Gross {
            arrivals: within.arrivals.total() + arrivals,
            departures: within.departures.total() + departures,
            net_abroad: self.abroad.total() - arrivals + departures,
            basis: self.basis?,
        })
    }

    /// The moves within the country stay, and those abroad make up the rest.
    pub fn set_net(&mut self, net: NetMigration) {
        self.abroad = match self.net_within() {
            Some(within) => net.less(&within),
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
        self.within_or_none().arrivals.add_scaled(movers, 1.0);
    }

    pub fn add_departures(&mut self, movers: &NetMigration) {
        self.within_or_none().departures.add_scaled(movers, 1.0);
    }

    /// Takes back net moves within the country: gains from the arrivals, and losses from the departures.
    pub fn take_back(&mut self, net: &NetMigration) {
        let by_cohort = ByCohort::of(net);
        let gains = by_cohort.map(|net| f64::from(net > 0.0)).applied_to(net);
        self.within_or_none().arrivals.add_scaled(&gains, -1.0);
        self.add_departures(&net.less(&gains));
        let Sides { gains, losses } = Sides::of(&by_cohort);
        self.taken_back = Sides { gains: self.taken_back.gains + gains, losses: self.taken_back.losses + losses };
    }

    /// What was taken back, if it is more than this share of the net moves that the model asked for.
    pub fn taken_back_beyond(&self, share: f64) -> Option<Sides> {
        let taken = self.taken_back.gains + self.taken_back.losses;
        let kept = || ByCohort::of(&self.net()).map(f64::abs).total();
        (taken >= 1.0 && taken > share * (taken + kept())).then_some(self.taken_back)
    }

    /// Strikes out the departures that the cohorts cannot supply, within the country and abroad alike.
    pub fn cut_departures(&mut self, shortage: &ByCohort) {
        let mut abroad = shortage.clone();
        if let Some(net) = self.net_within() {
            let lost_within = ByCohort::of(&net).losses();
            let within = shortage.times(&lost_within.over(&lost_within.plus(&ByCohort::of(&self.abroad).losses())));
            self.add_departures(&within.as_late_movers().scaled(-1.0));
            abroad = abroad.less(&within);
        }
        self.add_from_abroad(&abroad.as_late_movers());
        self.cut += shortage.total();
    }

    fn within_or_none(&mut self) -> &mut InAndOut<NetMigration> {
        let none = || NetMigration::none(self.abroad.grid());
        self.within.get_or_insert_with(|| InAndOut { arrivals: none(), departures: none() })
    }
}
