//! The migration that an area's own rows give in the window.

use super::inputs::EstimateInputs;
use super::window::{InWindow, Sign, Yearly};
use crate::error::Result;
use crate::model::area::AreaId;
use crate::model::evidence::{Breakdown, Flow, Observation, TableKind};
use crate::model::grid::{BySex, Sex, Year};
use crate::model::migration::{InAndOut, NetTotal};
use crate::model::numeric::{differ_beyond_rounding, mean, ratio};

/// An area's migration rows in the window.
pub struct Flows<'a> {
    pub net: InWindow<'a>,
    pub inflow: InWindow<'a>,
    pub outflow: InWindow<'a>,
}

impl<'a> Flows<'a> {
    pub fn of(inputs: &EstimateInputs<'a>, id: AreaId) -> Self {
        let flow = |flow| InWindow::new(inputs.tables[TableKind::Migration].of(id), flow, inputs.timeline);
        Self { net: flow(Flow::Net), inflow: flow(Flow::In), outflow: flow(Flow::Out) }
    }

    pub fn observations(&self) -> impl Iterator<Item = &'a Observation> {
        self.net.observations().chain(self.inflow.observations()).chain(self.outflow.observations())
    }

    pub fn check(&self, inputs: &EstimateInputs, id: AreaId) -> Result<()> {
        self.net.check_periods(Sign::Any)?;
        self.inflow.check_periods(Sign::NeverNegative)?;
        self.outflow.check_periods(Sign::NeverNegative)?;
        let [net, inflow, outflow] = [&self.net, &self.inflow, &self.outflow].map(|flow| flow.yearly(|_| true));
        let area = &inputs.areas[id];
        for (index, year) in inputs.timeline.window.years().enumerate() {
            match (net[index], inflow[index], outflow[index]) {
                (None, Some(lone), None) | (None, None, Some(lone)) => {
                    let message = format!("migration of {area} in {year} is given in one direction only");
                    return Err(lone
                        .breakdown
                        .location
                        .error(message)
                        .with_help("give both `in` and `out`, with 0 for none, or `net`."));
                }
                (Some(net), Some(inflow), Some(outflow))
                    if net.period == inflow.period && net.period == outflow.period =>
                {
                    let given = net.breakdown.total();
                    let difference = inflow.breakdown.total() - outflow.breakdown.total();
                    if differ_beyond_rounding(given, difference, inflow.breakdown.total()) {
                        let message = format!(
                            "net migration of {area} in {year} is {given}, but `in` less `out` is {difference}"
                        );
                        return Err(net
                            .breakdown
                            .location
                            .error(message)
                            .with_help("correct one of them, or leave out `net`."));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn given(&self) -> Yearly<f64> {
        Self::net_or_difference(self.net.totals(), self.inflow.totals(), self.outflow.totals())
    }

    /// Those that the totals rest on.
    pub fn years(&self) -> Vec<Year> {
        [&self.net, &self.inflow, &self.outflow].into_iter().flat_map(InWindow::years).collect()
    }

    /// Per year, if both directions are given: by sex if all years are.
    pub fn gross_totals(&self) -> Option<InAndOut<NetTotal>> {
        let per_year = |flow: &InWindow| {
            let people = mean(flow.totals().into_iter().flatten())?;
            let by_sex: Option<Vec<BySex<f64>>> = flow.observations().map(|it| it.breakdown.totals_by_sex()).collect();
            let sum = |sex: Sex| by_sex.iter().flatten().map(|totals| totals[sex]).sum::<f64>();
            Some(match ratio(people, sum(Sex::Male) + sum(Sex::Female)) {
                Some(factor) => NetTotal::BySex(BySex::from_fn(|sex| factor * sum(sex))),
                None => NetTotal::Together(people),
            })
        };
        Some(InAndOut { arrivals: per_year(&self.inflow)?, departures: per_year(&self.outflow)? })
    }

    pub fn given_male_surplus(&self) -> Yearly<f64> {
        let [net, inflow, outflow] = [&self.net, &self.inflow, &self.outflow].map(male_surplus);
        Self::net_or_difference(net, inflow, outflow)
    }

    pub fn net_or_difference(net: Yearly<f64>, inflow: Yearly<f64>, outflow: Yearly<f64>) -> Yearly<f64> {
        let differences = inflow.into_iter().zip(outflow).map(|(inflow, outflow)| Some(inflow? - outflow?));
        net.into_iter().zip(differences).map(|(net, difference)| net.or(difference)).collect()
    }
}

/// Men less women, in each year that has both.
pub fn male_surplus(flow: &InWindow) -> Yearly<f64> {
    let surplus = |it: &Observation| {
        it.breakdown.totals_by_sex().map(|BySex { male, female }| (male - female) / it.period.length())
    };
    let by_sex = |breakdown: &Breakdown| breakdown.sex_totals.is_some() || breakdown.by_sex();
    flow.yearly(by_sex).into_iter().map(|it| it.and_then(surplus)).collect()
}
