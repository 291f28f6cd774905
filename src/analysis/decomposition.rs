//! A change in life expectancy, divided among ages and causes.

use super::observed::{PeriodLifeTable, ShownSex, TableOptions, plain_rates, within};
use super::study::{Axis, Study, colour_of};
use crate::error::Result;
use crate::input::TableSource;
use crate::model::evidence::TableKind;
use crate::model::grid::{AgeRange, BySex, Sex};
use crate::model::mortality::decomposition::{arriaga, by_cause, pressat};
use crate::model::mortality::surface::Surface;
use crate::output::chart::{Mark, Series};
use crate::output::csv_row;
use crate::output::names::csv_text;

pub struct Decomposition<'a> {
    first: &'a PeriodLifeTable,
    second: &'a PeriodLifeTable,
    ages: Vec<AgeRange>,
    /// Each age's contribution in years.
    arriaga: BySex<Vec<f64>>,
}

impl<'a> Decomposition<'a> {
    pub fn new(first: &'a PeriodLifeTable, second: &'a PeriodLifeTable) -> Self {
        let arriaga = BySex::from_fn(|sex| arriaga(&first.by_sex[sex], &second.by_sex[sex]));
        Self { first, second, ages: first.ages(), arriaga }
    }

    pub fn write_by_age(&self, study: &Study) -> Result<()> {
        let mut rows = Vec::new();
        let mut bars = Vec::new();
        for ShownSex { sex, code, people } in self.first.sexes() {
            let pressat = pressat(&self.first.by_sex[sex], &self.second.by_sex[sex]);
            for (index, ages) in self.ages.iter().enumerate() {
                let figures = [self.arriaga[sex][index], pressat[index]].map(Some);
                rows.push(csv_row([code.into(), ages.to_string()], figures, 6));
            }
            let in_group = |from: u16| (f64::from(from), self.contribution(sex, |ages| ages.from / 5 * 5 == from));
            let points = (0..=self.ages[self.ages.len() - 1].from).step_by(5).map(in_group).collect();
            bars.push(Series {
                label: people.into(),
                colour: colour_of(sex),
                mark: Mark::Bars(f64::from(sex as u8)),
                points,
            });
        }
        study.table("decomposition", "sex,age,arriaga,pressat", rows)?;
        let title = format!("Change in life expectancy by age, {} to {}", self.first.period, self.second.period);
        study.chart("decomposition", &title, "years, by five-year group (Arriaga)", Axis::Linear, bars)
    }

    /// On the ages that all causes share. `history` is that of all deaths.
    pub fn write_by_cause(
        &self,
        study: &mut Study,
        options: &TableOptions,
        history: &Surface,
        source: &TableSource,
    ) -> Result<()> {
        let tables = study.project.side_tables(Vec::new());
        let causes = tables.read_by(&["cause"], TableKind::Deaths, std::slice::from_ref(source))?;
        study.warnings.extend(tables.finish().warnings);
        if causes.is_empty() {
            return Err(source.named_at.error(format!("{} has no column `cause`", source.path)));
        }
        let histories = causes
            .iter()
            .map(|(cause, deaths)| match options.history(study.project, study.id, deaths)? {
                it if it.is_by_sex == (self.first.sexes().len() == 2) => Ok(it.surface),
                _ => Err(source
                    .named_at
                    .error(format!("the deaths from {cause} and all deaths must both be by sex, or both not"))),
            })
            .collect::<Result<Vec<_>>>()?;
        let is_shared = |from: u16| {
            let mut groupings = histories.iter().map(|it| &it.ages).chain([&self.ages, &history.ages]);
            groupings.all(|grouping| grouping.iter().any(|ages| ages.from == from))
        };
        let all_causes = history.regrouped(is_shared);
        let names = causes.iter().map(|(name, _)| csv_text(name).into_owned()).chain(["(not listed)".into()]);
        let mut rows = Vec::new();
        for ShownSex { sex, code, .. } in self.first.sexes() {
            let whole = self.changes_in_rates(&all_causes, sex)?;
            let of_causes = histories
                .iter()
                .map(|it| self.changes_in_rates(&it.regrouped(is_shared), sex))
                .collect::<Result<Vec<_>>>()?;
            for (index, group) in all_causes.ages.iter().enumerate() {
                let mut changes: Vec<f64> = of_causes.iter().map(|changes| changes[index]).collect();
                changes.push(whole[index] - changes.iter().sum::<f64>());
                let parts = by_cause(self.contribution(sex, |ages| group.contains(ages)), &changes);
                for (name, part) in names.clone().zip(parts) {
                    rows.push(csv_row([code.into(), group.to_string(), name], [Some(part)], 6));
                }
            }
        }
        study.table("causes", "sex,age,cause,contribution", rows)
    }

    fn contribution(&self, sex: Sex, is_wanted: impl Fn(AgeRange) -> bool) -> f64 {
        self.ages.iter().zip(&self.arriaga[sex]).filter(|(ages, _)| is_wanted(**ages)).map(|(_, years)| years).sum()
    }

    fn changes_in_rates(&self, history: &Surface, sex: Sex) -> Result<Vec<f64>> {
        let before = plain_rates(&within(history, self.first.period)?, sex);
        let after = plain_rates(&within(history, self.second.period)?, sex);
        Ok(after.iter().zip(before).map(|(after, before)| after - before).collect())
    }
}
