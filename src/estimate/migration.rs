//! Base net migration by sex and cohort.

use super::evidence::{Basis, Donor, Evidence, Loan};
use super::net_totals::{Flows, NetTotals};
use super::spread::spread;
use super::window::{InWindow, Yearly, check_omitted_ages, years_with};
use super::{Inputs, residual};
use crate::area::{AreaId, PerArea};
use crate::error::{Error, Result};
use crate::fertility::FertilityRates;
use crate::grid::{AgeGrid, BySexAge, Sex};
use crate::input::{Breakdown, TableKind};
use crate::migration::{NetMigration, rogers_castro};
use crate::mortality::LifeTable;
use crate::numeric::{mean, ratio};
use crate::warning::Warning;

/// Years between two age structures that still give a residual, where none are closer.
const CENSUS_GAPS: std::ops::RangeInclusive<i32> = 6..=15;
pub struct Migration<'a> {
    pub inputs: &'a Inputs<'a>,
    pub totals: &'a PerArea<NetTotals>,
    pub life_tables: &'a PerArea<LifeTable>,
    pub fertility: &'a PerArea<FertilityRates>,
}

/// Migration that an area observed by age, and can lend.
struct ByAge {
    net: NetMigration,
    /// Arrivals and departures per year, if they were given apart.
    gross: Option<[BySexAge; 2]>,
    evidence: Evidence,
}

impl Migration<'_> {
    /// The net migrants of one step at the window's level.
    pub fn estimate(&self, warnings: &mut Vec<Warning>) -> Result<PerArea<(NetMigration, Evidence)>> {
        let areas = self.inputs.areas;
        let propensity = rogers_castro::rates(AgeGrid::full(self.inputs.timeline.step));
        // Net migration can be zero at any age, so a missing row is never an error.
        let few = propensity.scaled(f64::EPSILON);
        Error::all(areas.ids().map(|id| {
            let flows = Flows::of(self.inputs, id);
            flows.check(self.inputs, id)?;
            let mut all =
                flows.net.observations().chain(flows.inflow.observations()).chain(flows.outflow.observations());
            all.try_for_each(|it| check_omitted_ages(it, &few, TableKind::Migration, &areas[id], warnings))
        }))?;
        let by_age = PerArea::in_parallel(areas, |id| {
            self.given_by_age(id, &propensity).or_else(|| self.residual(id, &propensity))
        });
        Ok(PerArea::in_parallel(areas, |id| match &by_age[id] {
            Some(own) => (own.net.clone(), own.evidence.clone()),
            None => self.met_by_profiles(id, &by_age, &propensity),
        }))
    }

    fn people(&self, id: AreaId) -> BySexAge {
        let exposure = &self.inputs.exposure[id];
        BySexAge::sum(exposure[0].grid(), exposure).scaled(1.0 / exposure.len() as f64)
    }

    fn per_step(&self, per_year: &BySexAge) -> NetMigration {
        NetMigration::from_ages(&per_year.scaled(self.inputs.timeline.step.into()).merged(self.inputs.stocks.grid))
    }

    fn given_by_age(&self, id: AreaId, propensity: &BySexAge) -> Option<ByAge> {
        let (flows, movers) = (Flows::of(self.inputs, id), propensity.times(&self.people(id)));
        let yearly = |flow: &InWindow| -> Yearly<BySexAge> {
            let years = flow.yearly(Breakdown::has_ages).into_iter();
            years
                .map(|it| it.map(|it| spread(&it.breakdown, &[&movers, propensity]).scaled(1.0 / it.period.length())))
                .collect()
        };
        let (mut net, inflow, outflow) = (yearly(&flows.net), yearly(&flows.inflow), yearly(&flows.outflow));
        for (net, gross) in net.iter_mut().zip(inflow.iter().zip(&outflow)) {
            if let (None, (Some(inflow), Some(outflow))) = (&net, gross) {
                *net = Some(inflow.zip_with(outflow, |inflow, outflow| inflow - outflow));
            }
        }
        let mean_year = |years: &Yearly<BySexAge>| {
            let weight = ratio(1.0, years.iter().flatten().count() as f64)?;
            Some(BySexAge::sum(movers.grid(), years.iter().flatten()).scaled(weight))
        };
        let mut per_year = mean_year(&net)?;
        // Years that have only a total still count towards the level.
        let given = flows.given();
        let shortfall = mean(given.iter().flatten().copied())? - per_year.total();
        per_year.add_scaled(&movers, ratio(shortfall, movers.total()).unwrap_or(0.0));

        let all = flows.net.observations().chain(flows.inflow.observations());
        let fine = all.into_iter().any(|it| it.breakdown.structure_to().is_some());
        let years = years_with(&given, self.inputs.timeline.window);
        Some(ByAge {
            net: self.per_step(&per_year),
            gross: mean_year(&inflow).zip(mean_year(&outflow)).map(Into::into),
            evidence: if fine {
                Evidence::new(Basis::ByAge, years)
            } else {
                Evidence::new(Basis::BroadAges, years).borrowing(Loan::AgePattern, Donor::Standard)
            },
        })
    }

    fn residual(&self, id: AreaId, propensity: &BySexAge) -> Option<ByAge> {
        let Inputs { stocks, timeline, male_share_of_births, .. } = self.inputs;
        let broken = |start, end| self.inputs.breaks.between(id, start, end);
        let snapshots = stocks.histories[id].snapshots();
        // Between graduated groups, a year's residual by single age would be mostly an artefact.
        let spans = if timeline.step == 1 && snapshots.iter().filter(|it| it.single_ages).count() > 1 {
            [1, 5]
        } else {
            [5, timeline.step.into()]
        };
        let pairs = spans
            .into_iter()
            .chain(CENSUS_GAPS)
            .map(|years| residual::pairs(snapshots, years, timeline.window, broken))
            .find(|pairs| !pairs.is_empty())?;
        let years = pairs.first()?.0.year..pairs.last()?.1.year;
        let survival = self.life_tables[id].survival(stocks.grid);
        let fertility = FertilityRates(self.fertility[id].0.merged(stocks.grid));
        let each = pairs
            .iter()
            .map(|(start, end)| residual::between(start, end, &survival, &fertility, *male_share_of_births));
        let mut net = each.reduce(|sum, next| sum.plus(&next))?.scaled(1.0 / pairs.len() as f64);
        // Where a break or a long gap takes the pairs outside the window, the level comes from the window's sound years.
        let is_long = pairs.iter().any(|(start, end)| CENSUS_GAPS.contains(&(end.year - start.year)));
        if let Some(total) =
            self.totals[id].per_year().filter(|_| is_long || broken(timeline.window.first, timeline.window.last + 1))
        {
            let movers = propensity.times(&self.people(id));
            let shortfall = total - net.total() / f64::from(timeline.step);
            net = net.plus(&self.per_step(&movers.scaled(ratio(shortfall, movers.total()).unwrap_or(0.0))));
        }
        Some(ByAge { net, gross: None, evidence: Evidence::new(Basis::Residual, years) })
    }

    /// Starts from the nearest ancestor's migration by age, and adds arrivals or departures until the total is met.
    fn met_by_profiles(
        &self,
        id: AreaId,
        by_age: &PerArea<Option<ByAge>>,
        propensity: &BySexAge,
    ) -> (NetMigration, Evidence) {
        let Inputs { areas, stocks, timeline, .. } = self.inputs;
        let totals = &self.totals[id];
        let Some(total) = totals.per_year() else { return (NetMigration::none(stocks.grid), totals.evidence.clone()) };
        let people = self.people(id);
        let donor = areas.ancestors(id).find_map(|id| Some((id, by_age[id].as_ref()?)));
        let gross = donor.and_then(|(id, donor)| Some((id, donor.gross.as_ref()?)));
        let surroundings = propensity.times(&self.people(areas[id].parent.unwrap_or(id)));
        let (arrivals, departures) = match gross {
            Some((donor, [inflow, outflow])) => {
                let rates =
                    outflow.zip_with(&self.people(donor), |outflow, people| ratio(outflow, people).unwrap_or(0.0));
                (inflow.clone(), rates.times(&people))
            }
            None => (surroundings.clone(), propensity.times(&people)),
        };
        let fallback = propensity.times(&self.inputs.standard_population.merged(propensity.grid()));
        let [arrivals, departures] =
            [arrivals, departures].map(|profile| Profile::new([&profile, &surroundings, &fallback]));

        let flows = Flows::of(self.inputs, id);
        let [inflow, outflow] = [&flows.inflow, &flows.outflow].map(|flow| mean(flow.totals().into_iter().flatten()));
        let start = match (donor, inflow.zip(outflow).filter(|_| donor.is_none() || gross.is_some())) {
            (_, Some((inflow, outflow))) => {
                self.per_step(&arrivals.of(inflow)).plus(&self.per_step(&departures.of(-outflow)))
            }
            (Some((owner, donor)), None) => {
                donor.net.at_same_rates(&self.people(owner).merged(stocks.grid), &people.merged(stocks.grid))
            }
            (None, None) => NetMigration::none(stocks.grid),
        };
        let profile_for = |shortfall: f64| if shortfall > 0.0 { &arrivals } else { &departures };
        let step = f64::from(timeline.step);
        let addition = match totals.male_surplus {
            Some(surplus) => {
                let targets = [(total + surplus) / 2.0, (total - surplus) / 2.0];
                let shortfalls = Sex::BOTH.map(|sex| targets[sex as usize] - start.total_of(sex) / step);
                BySexAge::from_fn(people.grid(), |sex, group| {
                    let shortfall = shortfalls[sex as usize];
                    shortfall * profile_for(shortfall).within_sex[sex][group]
                })
            }
            None => {
                let shortfall = total - start.total() / step;
                profile_for(shortfall).of(shortfall)
            }
        };
        let lender = donor.map_or(Donor::Standard, |(id, _)| Donor::Area(id));
        (start.plus(&self.per_step(&addition)), totals.evidence.clone().borrowing(Loan::AgePattern, lender))
    }
}

/// How movers in one direction divide by sex and age.
struct Profile {
    overall: BySexAge,
    within_sex: BySexAge,
}

impl Profile {
    /// From the first of the candidates that has anybody; the last must.
    fn new(candidates: [&BySexAge; 3]) -> Self {
        let first_with = |size: &dyn Fn(&BySexAge) -> f64| {
            *candidates.iter().find(|movers| size(movers) > 0.0).unwrap_or(&candidates[2])
        };
        let overall = first_with(&BySexAge::total);
        let by_sex = Sex::BOTH
            .map(|sex| first_with(&|movers| movers.total_of(sex)))
            .map(|movers| (movers, Sex::BOTH.map(|sex| movers.total_of(sex))));
        let within_sex = BySexAge::from_fn(overall.grid(), |sex, group| {
            let (movers, totals) = by_sex[sex as usize];
            movers[sex][group] / totals[sex as usize]
        });
        Self { overall: overall.scaled(1.0 / overall.total()), within_sex }
    }

    fn of(&self, movers: f64) -> BySexAge {
        self.overall.scaled(movers)
    }
}
