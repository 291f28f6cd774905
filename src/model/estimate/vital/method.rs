//! What differs between births and deaths.

use super::schedule::{Own, Schedule};
use crate::model::area::AreaId;
use crate::model::estimate::provenance::{Basis, Donor, Evidence, Loan};
use crate::model::estimate::spread::spread;
use crate::model::estimate::window::{InWindow, Yearly, years_covered};
use crate::model::evidence::{Breakdown, Observation, TableKind};
use crate::model::grid::BySexAge;
use crate::model::numeric::ratio;

/// Counts whose open group starts below the last mothers' are in broad groups.
const LOWEST_FINE_OPEN_AGE: u16 = 45;

pub trait Method: Sync {
    const EVENTS: TableKind;

    fn counts(&self, id: AreaId) -> InWindow<'_>;

    /// Person-years in each year of the window, on the grid of the rates.
    fn exposure(&self, id: AreaId) -> &[BySexAge];

    /// The same in the whole window.
    fn total_exposure(&self, id: AreaId) -> &BySexAge;

    fn standard(&self) -> &BySexAge;

    /// The evidence that ranks above a total.
    fn by_age(&self, id: AreaId, donor: &Schedule) -> Option<Own>;

    /// The evidence that ranks below a total.
    fn indirect(&self, id: AreaId, donor: &Schedule) -> Option<Own>;

    /// Events over exposure in the years that have one of `observations`. Empty cells keep the donor's rate.
    fn observed_rates(&self, id: AreaId, observations: &Yearly<&Observation>, donor: &BySexAge) -> Option<Observed> {
        let mut events = BySexAge::zeros(donor.grid());
        let mut exposed = BySexAge::zeros(donor.grid());
        for (observation, exposure) in observations.iter().zip(self.exposure(id)) {
            let Some(observation) = observation else { continue };
            let priors = [&donor.times(exposure), &self.standard().times(exposure), self.standard()];
            events.add_scaled(&spread(&observation.breakdown, &priors), 1.0 / observation.period.length());
            exposed.add(exposure);
        }
        let mut rates = events.zip_with(&exposed, |events, exposed| ratio(events, exposed).unwrap_or(f64::NAN));
        rates.change_with(donor, |own, lent| if own.is_nan() { lent } else { own });
        (self.standard().dot(&exposed) > 0.0).then_some(Observed { rates, exposure: exposed })
    }
}

pub struct Observed {
    pub rates: BySexAge,
    pub exposure: BySexAge,
}

impl Observed {
    /// The evidence of counts by age, with what had to be borrowed all the same.
    pub fn evidence(&self, observations: &Yearly<&Observation>, standard: &BySexAge, donor: Donor) -> Evidence {
        let is_fine = |breakdown: &Breakdown| {
            breakdown.cells.iter().all(|cell| cell.ages.width() <= 5) && breakdown.open_age() >= LOWEST_FINE_OPEN_AGE
        };
        let years = years_covered(observations);
        let evidence = if observations.iter().flatten().any(|observation| is_fine(&observation.breakdown)) {
            Evidence::new(Basis::ByAge, years)
        } else {
            Evidence::new(Basis::BroadAges, years).borrowing(Loan::AgePattern, donor)
        };
        let any_empty = self
            .exposure
            .values()
            .iter()
            .zip(standard.values())
            .any(|(&exposure, &rate)| exposure == 0.0 && rate > 0.0);
        if any_empty { evidence.borrowing(Loan::EmptyAges, donor) } else { evidence }
    }
}
