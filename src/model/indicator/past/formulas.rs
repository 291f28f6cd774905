//! The indicators that counts give without a model.

use super::by_age::{ByAge, five_year_groups};
use super::counted::Counted;
use super::yearly::Yearly;
use crate::model::area::AreaId;
use crate::model::estimate::published_schedule;
use crate::model::evaluate::Band;
use crate::model::evidence::{Breakdown, Flow, Inputs, TableKind};
use crate::model::grid::{AgeGrid, AgeRange, BySexAge, Sex, Year};
use crate::model::indicator::definition::{Indicator, Meaning};
use crate::model::indicator::subject::{CHILDREN, OLD, WORKING, YOUNG, per_hundred};
use crate::model::indicator::sums::PRODUCERS;
use crate::model::mortality::LifeTable;
use crate::model::numeric::ratio;

/// With less detail, what lies in the open group would decide a mean age or a life expectancy.
const LEAST_OPEN_AGE: u16 = 85;
/// Of one sex. One year's deaths among fewer say little about life expectancy.
const FEWEST_FOR_LIFE_TABLE: f64 = 5000.0;

pub struct PastYear<'a> {
    pub inputs: Inputs<'a>,
    pub id: AreaId,
    pub year: Year,
    pub counted: &'a Counted,
    pub next: &'a Counted,
    pub base_people: f64,
    pub square_km: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum PastFormula {
    Aged(AgeRange),
    Other(fn(&PastYear) -> Option<f64>),
}

impl PastFormula {
    /// None for an indicator that only a model can give.
    pub fn new(indicator: &Indicator, inputs: Inputs) -> Option<Self> {
        matches!(indicator.meaning, Meaning::BuiltIn).then_some(())?;
        if let Some(ages) = Band::EACH.into_iter().find(|band| band.key() == indicator.key).and_then(Band::ages) {
            return Some(Self::Aged(ages));
        }
        Some(Self::Other(match indicator.key.as_str() {
            "change" => |y| Some(y.people()? - y.base_people),
            "change_percent" => |y| per_hundred(y.people()? - y.base_people, y.base_people),
            "density" => |y| ratio(y.people()?, y.square_km?),
            "mean_age" => |y| y.mean_age(),
            "median_age" => |y| y.median_age(),
            "share_0_14" => |y| y.per_hundred(CHILDREN, AgeRange::ALL),
            "share_0_19" => |y| y.per_hundred(YOUNG, AgeRange::ALL),
            "share_20_64" => |y| y.per_hundred(WORKING, AgeRange::ALL),
            "share_65_plus" => |y| y.per_hundred(OLD, AgeRange::ALL),
            "share_80_plus" => |y| y.per_hundred(AgeRange::open(80), AgeRange::ALL),
            "ageing_index" => |y| y.per_hundred(OLD, CHILDREN),
            "young_dependency_ratio" => |y| y.per_hundred(YOUNG, WORKING),
            "old_dependency_ratio" => |y| y.per_hundred(OLD, WORKING),
            "total_dependency_ratio" => |y| Some(y.per_hundred(YOUNG, WORKING)? + y.per_hundred(OLD, WORKING)?),
            "support_ratio" if !inputs.planning.has_age_weights() => |y| y.per_hundred(PRODUCERS, AgeRange::ALL),
            "births_per_year" => |y| y.counted.births.total(),
            "deaths_per_year" => |y| y.counted.deaths.total(),
            "net_migration_per_year" => |y| y.counted.net_migration,
            "birth_rate" => |y| y.crude_rate(y.counted.births.total()?),
            "death_rate" => |y| y.crude_rate(y.counted.deaths.total()?),
            "natural_change_rate" => |y| y.crude_rate(y.counted.births.total()? - y.counted.deaths.total()?),
            "net_migration_rate" => |y| y.crude_rate(y.counted.net_migration?),
            "tfr" => |y| y.total_fertility(),
            "e0_male" => |y| y.expectancy(Sex::Male, 0),
            "e0_female" => |y| y.expectancy(Sex::Female, 0),
            "e65_male" => |y| y.expectancy(Sex::Male, 65),
            "e65_female" => |y| y.expectancy(Sex::Female, 65),
            _ => return None,
        }))
    }

    pub(super) fn of(self, year: &PastYear) -> Option<f64> {
        match self {
            Self::Aged(ages) => year.aged(ages),
            Self::Other(formula) => formula(year),
        }
    }
}

impl PastYear<'_> {
    fn all(&self) -> Option<&ByAge> {
        self.counted.people.both.as_ref()
    }

    fn people(&self) -> Option<f64> {
        self.counted.people.total()
    }

    fn aged(&self, ages: AgeRange) -> Option<f64> {
        self.all()?.aged(ages)
    }

    fn per_hundred(&self, ages: AgeRange, of: AgeRange) -> Option<f64> {
        per_hundred(self.aged(ages)?, self.aged(of)?)
    }

    fn crude_rate(&self, events: f64) -> Option<f64> {
        per_hundred(10.0 * events, self.people()?.midpoint(self.next.people.total()?))
    }

    fn person_years(&self, sex: Sex, ages: AgeRange) -> Option<f64> {
        let [start, end] = [self.counted, self.next].map(|it| it.people.by_sex[sex].as_ref()?.aged(ages));
        Some(start?.midpoint(end?))
    }

    fn mean_age(&self) -> Option<f64> {
        let open_age = Some(self.all()?.detail_to()).filter(|&age| age >= LEAST_OPEN_AGE)?;
        let groups = five_year_groups(0, open_age).chain([AgeRange::open(open_age)]);
        // The old of an open group are about a third of the way to 100.
        let middle = |ages: AgeRange| {
            if ages.is_open() { ages.middle().max((2.0 * f64::from(open_age) + 100.0) / 3.0) } else { ages.middle() }
        };
        ratio(groups.map(|ages| Some(self.aged(ages)? * middle(ages))).sum::<Option<f64>>()?, self.people()?)
    }

    fn median_age(&self) -> Option<f64> {
        let mut left = self.people()? / 2.0;
        for ages in five_year_groups(0, self.all()?.detail_to()) {
            let people = self.aged(ages)?;
            if people >= left {
                return Some(f64::from(ages.from) + f64::from(ages.width()) * ratio(left, people)?);
            }
            left -= people;
        }
        None
    }

    fn published(&self, kind: TableKind) -> Option<&Breakdown> {
        let Inputs { tables, timeline, .. } = self.inputs;
        Some(&Yearly::new(tables, kind, Flow::Net, self.id, timeline.base_year).shortest(self.year)?.breakdown)
    }

    fn total_fertility(&self) -> Option<f64> {
        let counted = || {
            let births = self.counted.births.both.as_ref()?;
            let rate = |ages| ratio(births.aged(ages)?, self.person_years(Sex::Female, ages)?);
            five_year_groups(15, 50).map(|ages| Some(f64::from(ages.width()) * rate(ages)?)).sum::<Option<f64>>()
        };
        counted().or_else(|| {
            let rates = self.published(TableKind::FertilityRates)?;
            let total = rates.cells.iter().find(|cell| cell.ages == AgeRange::ALL).map(|cell| cell.value);
            total.or_else(|| Some(published_schedule(rates, AgeGrid::full(1)).total()))
        })
    }

    fn expectancy(&self, sex: Sex, age: u16) -> Option<f64> {
        let cells = self.published(TableKind::LifeExpectancy).into_iter().flat_map(|rows| rows.cells.iter());
        let published = cells.filter(|cell| cell.sex == Some(sex)).find(|cell| cell.ages.from == age);
        published.map(|cell| cell.value).or_else(|| self.life_table(sex)?.expectancy(sex, age))
    }

    /// Of one sex, whose rates stand for both.
    fn life_table(&self, sex: Sex) -> Option<LifeTable> {
        let deaths = self.counted.deaths.by_sex[sex].as_ref()?;
        self.person_years(sex, AgeRange::ALL).filter(|&people| people >= FEWEST_FOR_LIFE_TABLE)?;
        let details = [self.counted, self.next].map(|it| it.people.by_sex[sex].as_ref().map_or(0, ByAge::detail_to));
        let open_age = Some(deaths.detail_to().min(details[0]).min(details[1])).filter(|&age| age >= LEAST_OPEN_AGE)?;
        let grid = AgeGrid::life_table(5);
        let rate = |ages: AgeRange| {
            // Infants take the rate of all under five.
            let from = ages.from / 5 * 5;
            let ages = if from < open_age { AgeRange::new(from, from + 5) } else { AgeRange::open(open_age) };
            ratio(deaths.aged(ages)?, self.person_years(sex, ages)?)
        };
        let rates: Vec<f64> = grid.ranges().map(rate).collect::<Option<_>>()?;
        Some(LifeTable::from_observed_rates(&BySexAge::from_fn(grid, |_, group| rates[group])))
    }
}
