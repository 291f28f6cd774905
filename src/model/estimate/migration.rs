//! Base net migration by sex and cohort.

use super::flows::Flows;
use super::inputs::EstimateInputs;
use super::mover_profile::MoverProfile;
use super::net_totals::NetTotals;
use super::provenance::{Basis, Donor, Evidence, Loan};
use super::residual;
use super::spread::spread;
use super::window::{InWindow, Yearly, check_omitted_ages, years_with};
use crate::error::{Error, Result};
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Breakdown, TableKind};
use crate::model::fertility::FertilityRates;
use crate::model::finding::Finding;
use crate::model::grid::{AgeGrid, BySex, BySexAge};
use crate::model::migration::{NetMigration, rogers_castro};
use crate::model::mortality::LifeTable;
use crate::model::numeric::{mean, ratio};

/// Years between two age structures that still give a residual, where none are closer.
const CENSUS_GAPS: std::ops::RangeInclusive<i32> = 6..=15;
pub struct Migration<'a> {
    pub inputs: &'a EstimateInputs<'a>,
    pub totals: &'a PerArea<NetTotals>,
    pub life_tables: &'a PerArea<LifeTable>,
    pub fertility: &'a PerArea<FertilityRates>,
}

/// The net migrants of one step at the window's level.
#[derive(Clone)]
pub struct BaseMigration {
    pub net: NetMigration,
    /// If they were given apart, and by age.
    gross: Option<InAndOut<BySexAge>>,
    pub evidence: Evidence,
}

/// Per year.
#[derive(Clone)]
struct InAndOut<T> {
    arrivals: T,
    departures: T,
}

/// The nearest ancestor that observed its migration by age.
#[derive(Clone, Copy)]
struct Lender<'a> {
    id: AreaId,
    migration: &'a BaseMigration,
}

impl Migration<'_> {
    pub fn estimate(&self, findings: &mut Vec<Finding>) -> Result<PerArea<BaseMigration>> {
        let areas = self.inputs.areas;
        let propensity = rogers_castro::rates(AgeGrid::full(self.inputs.timeline.step));
        // Net migration can be zero at any age, so a missing row is never an error.
        let few = propensity.scaled(f64::EPSILON);
        Error::all(areas.ids().map(|id| {
            let flows = Flows::of(self.inputs, id);
            flows.check(self.inputs, id)?;
            let mut all =
                flows.net.observations().chain(flows.inflow.observations()).chain(flows.outflow.observations());
            all.try_for_each(|it| check_omitted_ages(it, &few, TableKind::Migration, &areas[id], findings))
        }))?;
        let by_age = PerArea::in_parallel(areas, |id| {
            self.given_by_age(id, &propensity).or_else(|| self.residual(id, &propensity))
        });
        Ok(PerArea::in_parallel(areas, |id| match &by_age[id] {
            Some(own) => own.clone(),
            None => self.met_by_profiles(id, &by_age, &propensity),
        }))
    }

    fn per_step(&self, per_year: &BySexAge) -> NetMigration {
        NetMigration::from_ages(&per_year.scaled(self.inputs.timeline.step.into()).merged(self.inputs.stocks.grid))
    }

    fn given_by_age(&self, id: AreaId, propensity: &BySexAge) -> Option<BaseMigration> {
        let flows = Flows::of(self.inputs, id);
        let movers = propensity.times(&self.inputs.people(id));
        let yearly = |flow: &InWindow| -> Yearly<BySexAge> {
            let years = flow.yearly(Breakdown::has_ages).into_iter();
            years
                .map(|it| it.map(|it| spread(&it.breakdown, &[&movers, propensity]).scaled(1.0 / it.period.length())))
                .collect()
        };
        let mut net = yearly(&flows.net);
        let inflow = yearly(&flows.inflow);
        let outflow = yearly(&flows.outflow);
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
        Some(BaseMigration {
            net: self.per_step(&per_year),
            gross: mean_year(&inflow)
                .zip(mean_year(&outflow))
                .map(|(arrivals, departures)| InAndOut { arrivals, departures }),
            evidence: if fine {
                Evidence::new(Basis::ByAge, years)
            } else {
                Evidence::new(Basis::BroadAges, years).borrowing(Loan::AgePattern, Donor::Standard)
            },
        })
    }

    fn residual(&self, id: AreaId, propensity: &BySexAge) -> Option<BaseMigration> {
        let EstimateInputs { stocks, timeline, male_share_of_births, .. } = self.inputs;
        let broken = |start, end| self.inputs.breaks.between(id, start, end);
        let history = &stocks.histories[id];
        // Between graduated groups, a year's residual by single age would be mostly an artefact.
        let spans = if timeline.step == 1 && history.snapshots().iter().filter(|it| it.single_ages).count() > 1 {
            [1, 5]
        } else {
            [5, timeline.step.into()]
        };
        let pairs = spans
            .into_iter()
            .chain(CENSUS_GAPS)
            .map(|years| residual::pairs(history, years, timeline.window, broken))
            .find(|pairs| !pairs.is_empty())?;
        let years = pairs.first()?.start.year..pairs.last()?.end.year;
        let survival = self.life_tables[id].survival(stocks.grid);
        let fertility = FertilityRates(self.fertility[id].0.merged(stocks.grid));
        let each = pairs
            .iter()
            .map(|pair| residual::between(pair.start, pair.end, &survival, &fertility, *male_share_of_births));
        let mut net = each.reduce(|sum, next| sum.plus(&next))?.scaled(1.0 / pairs.len() as f64);
        // Where a break or a long gap takes the pairs outside the window, the level comes from the window's sound years.
        let is_long = pairs.iter().any(|pair| CENSUS_GAPS.contains(&(pair.end.year - pair.start.year)));
        if let Some(total) =
            self.totals[id].per_year().filter(|_| is_long || broken(timeline.window.first, timeline.window.last + 1))
        {
            let movers = propensity.times(&self.inputs.people(id));
            let shortfall = total - net.total() / f64::from(timeline.step);
            net = net.plus(&self.per_step(&movers.scaled(ratio(shortfall, movers.total()).unwrap_or(0.0))));
        }
        Some(BaseMigration { net, gross: None, evidence: Evidence::new(Basis::Residual, years) })
    }

    /// Starts from the nearest ancestor's migration by age, and adds arrivals or departures until the total is met.
    fn met_by_profiles(
        &self,
        id: AreaId,
        by_age: &PerArea<Option<BaseMigration>>,
        propensity: &BySexAge,
    ) -> BaseMigration {
        let totals = &self.totals[id];
        let evidence = totals.evidence.clone();
        let Some(total) = totals.per_year() else {
            return BaseMigration { net: NetMigration::none(self.inputs.stocks.grid), gross: None, evidence };
        };
        let lender =
            self.inputs.areas.ancestors(id).find_map(|id| Some(Lender { id, migration: by_age[id].as_ref()? }));
        let profiles = self.profiles(id, lender, propensity);
        let start = self.before_meeting_total(id, lender, &profiles);

        let profile_for = |shortfall: f64| if shortfall > 0.0 { &profiles.arrivals } else { &profiles.departures };
        let step = f64::from(self.inputs.timeline.step);
        let addition = match totals.male_surplus {
            Some(surplus) => {
                let targets = BySex { male: (total + surplus) / 2.0, female: (total - surplus) / 2.0 };
                let shortfalls = BySex::from_fn(|sex| targets[sex] - start.total_of(sex) / step);
                BySexAge::from_fn(propensity.grid(), |sex, group| {
                    shortfalls[sex] * profile_for(shortfalls[sex]).within_sex[sex][group]
                })
            }
            None => {
                let shortfall = total - start.total() / step;
                profile_for(shortfall).of(shortfall)
            }
        };
        let donor = lender.map_or(Donor::Standard, |lender| Donor::Area(lender.id));
        let net = start.plus(&self.per_step(&addition));
        BaseMigration { net, gross: None, evidence: evidence.borrowing(Loan::AgePattern, donor) }
    }

    /// The lender's, if it has gross flows; else the model schedule on the people around the area, and in it.
    fn profiles(&self, id: AreaId, lender: Option<Lender>, propensity: &BySexAge) -> InAndOut<MoverProfile> {
        let people = self.inputs.people(id);
        let surroundings = propensity.times(&self.inputs.people(self.inputs.areas[id].parent.unwrap_or(id)));
        let movers = match lender {
            Some(Lender { id: owner, migration: BaseMigration { gross: Some(gross), .. } }) => {
                let rate = |leaving, people| ratio(leaving, people).unwrap_or(0.0);
                let rates = gross.departures.zip_with(&self.inputs.people(owner), rate);
                InAndOut { arrivals: gross.arrivals.clone(), departures: rates.times(&people) }
            }
            _ => InAndOut { arrivals: surroundings.clone(), departures: propensity.times(&people) },
        };
        let standard = propensity.times(&self.inputs.standard_population.merged(propensity.grid()));
        InAndOut {
            arrivals: MoverProfile::new(&[&movers.arrivals, &surroundings], &standard),
            departures: MoverProfile::new(&[&movers.departures, &surroundings], &standard),
        }
    }

    /// The area's own gross totals on the profiles, or else the lender's net rates.
    fn before_meeting_total(
        &self,
        id: AreaId,
        lender: Option<Lender>,
        profiles: &InAndOut<MoverProfile>,
    ) -> NetMigration {
        let grid = self.inputs.stocks.grid;
        let flows = Flows::of(self.inputs, id);
        let per_year = |flow: &InWindow| mean(flow.totals().into_iter().flatten());
        if let (Some(inflow), Some(outflow)) = (per_year(&flows.inflow), per_year(&flows.outflow))
            && lender.is_none_or(|lender| lender.migration.gross.is_some())
        {
            return self
                .per_step(&profiles.arrivals.of(inflow))
                .plus(&self.per_step(&profiles.departures.of(-outflow)));
        }
        let people = |id: AreaId| self.inputs.people(id).merged(grid);
        match lender {
            Some(lender) => lender.migration.net.at_same_rates(&people(lender.id), &people(id)),
            None => NetMigration::none(grid),
        }
    }
}
