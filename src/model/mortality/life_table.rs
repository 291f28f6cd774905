//! The life table of the classic method: straight lines between survivors, and nobody past 105.

use std::sync::LazyLock;

use super::period_table::{PROSPECTIVE_YEARS, YearsLeft, prospective_threshold};
use super::survival::SurvivalRatios;
use crate::error::{Error, Result};
use crate::model::grid::{AgeGrid, AgeRange, BySex, BySexAge, Sex};
use crate::model::numeric::{dot, ratio, sum};

/// α of the method: the part of their first year that infants who die do not live.
const INFANT_SEPARATION: f64 = 0.85;

/// The constant of Reed and Merrell's formula.
const REED_MERRELL: f64 = 0.008;

/// The probability of dying in a group, from its observed death rate.
///
/// Reed and Merrell's formula stays below 1 at any rate; the straight-line one passes it from 0.4.
pub(crate) fn probability_from_rate(rate: f64, ages: AgeRange) -> f64 {
    let width = f64::from(ages.width());
    match ages.from {
        0 if ages.width() == 1 => (rate / (1.0 + INFANT_SEPARATION * rate)).min(1.0),
        _ => -(-width * rate - REED_MERRELL * width.powi(3) * rate * rate).exp_m1(),
    }
}

/// The inverse of [`probability_from_rate`].
pub(crate) fn rate_from_probability(probability: f64, ages: AgeRange) -> f64 {
    if ages == AgeRange::new(0, 1) {
        return probability / (1.0 - INFANT_SEPARATION * probability);
    }
    let width = f64::from(ages.width());
    // Certain death has no finite rate.
    let hazard = -(-probability.min(1.0 - 1e-12)).ln_1p();
    2.0 * hazard / (width + (width * width + 4.0 * REED_MERRELL * width.powi(3) * hazard).sqrt())
}

/// Years of a group that those who die in it do not live.
fn years_lost(ages: AgeRange) -> f64 {
    if ages.from == 0 { INFANT_SEPARATION } else { f64::from(ages.width()) / 2.0 }
}

/// What the formulas need of a group, in years.
struct Span {
    width: f64,
    years_lost: f64,
}

/// Worked out once, since a run makes millions of tables on the same two grids.
struct Groups {
    spans: Vec<Span>,
    middles: Vec<f64>,
}

impl Groups {
    fn of(grid: AgeGrid) -> &'static Self {
        static SINGLE_AGES: LazyLock<Groups> = LazyLock::new(|| Groups::new(AgeGrid::life_table(1)));
        static FIVE_YEARS: LazyLock<Groups> = LazyLock::new(|| Groups::new(AgeGrid::life_table(5)));
        debug_assert_eq!(grid, AgeGrid::life_table(grid.width()));
        if grid.width() == 1 { &SINGLE_AGES } else { &FIVE_YEARS }
    }

    fn new(grid: AgeGrid) -> Self {
        let span = |ages: AgeRange| Span { width: ages.width().into(), years_lost: years_lost(ages) };
        Self { spans: grid.ranges().map(span).collect(), middles: grid.ranges().map(AgeRange::middle).collect() }
    }
}

impl Span {
    /// By each who enters it.
    fn years_lived(&self, probability: f64) -> f64 {
        self.width - self.years_lost * probability
    }
}

/// The life table that projections use: both sexes, with age 0 apart and nobody past 105.
///
/// ```
/// use kohorta::{AgeGrid, BySexAge, FertilityRates, LifeTable, NetMigration, Sex};
///
/// // Nobody dies but a tenth of those who reach 60.
/// let table = LifeTable::from_probabilities(5, |_sex, age| if age == 60 { 0.1 } else { 0.0 })?;
/// assert_eq!(table.life_expectancy(Sex::Male, 0), Some(0.1 * 62.5 + 0.9 * 102.5));
///
/// let grid = AgeGrid::new(5, 85)?;
/// let people = BySexAge::from_fn(grid, |_, _| 1000.0);
/// let childless = FertilityRates::new(grid, |_| 0.0)?;
/// let step = kohorta::step(&people, &table.survival_ratios(grid)?, &childless, &NetMigration::none(grid), 0.515)?;
/// assert_eq!(step.population[Sex::Male][12].round(), 950.0);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LifeTable {
    probabilities: BySexAge,
    person_years: BySexAge,
}

impl LifeTable {
    /// Asks for the probability of dying in each group below 100, by its youngest age: 0, 1, 5, 10, … if `width` is 5.
    ///
    /// # Errors
    /// If the width is not 1 or 5, or a probability is not between 0 and 1.
    pub fn from_probabilities(width: u16, probability: impl Fn(Sex, u16) -> f64) -> Result<Self> {
        let probabilities = asked_by_age(width, probability)?;
        match probabilities.values().iter().find(|q| !(0.0..=1.0).contains(*q)) {
            Some(q) => Err(Error::new(format!("a probability of dying must be between 0 and 1, not {q}"))),
            None => Ok(Self::new(probabilities)),
        }
    }

    /// As [`from_probabilities`](Self::from_probabilities), from deaths per person-year.
    ///
    /// ```
    /// let table = kohorta::LifeTable::from_death_rates(1, |_sex, age| 3e-5 * (0.095 * f64::from(age)).exp())?;
    /// assert_eq!(table.life_expectancy(kohorta::Sex::Female, 0).map(f64::round), Some(79.0));
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the width is not 1 or 5, or a rate is negative or not a number.
    pub fn from_death_rates(width: u16, rate: impl Fn(Sex, u16) -> f64) -> Result<Self> {
        let rates = asked_by_age(width, rate)?;
        match rates.values().iter().find(|rate| !(rate.is_finite() && **rate >= 0.0)) {
            Some(rate) => Err(Error::new(format!("a death rate must be zero or more, not {rate}"))),
            None => Ok(Self::from_observed_rates(&rates)),
        }
    }

    /// The years left at an age. None if the age starts no group, or nobody reaches it.
    pub fn life_expectancy(&self, sex: Sex, age: u16) -> Option<f64> {
        let grid = self.probabilities.grid();
        self.expectancy(sex, age).filter(|_| grid.lower_bound(grid.group_of(age)) == age)
    }

    /// What [`step`](crate::step) needs for a population with these age groups.
    ///
    /// # Errors
    /// If they are single ages, and the table's are five years wide.
    pub fn survival_ratios(&self, grid: AgeGrid) -> Result<SurvivalRatios> {
        if grid.width() < self.probabilities.grid().width() {
            return Err(Error::new("a life table in five-year groups gives no survival ratios for single ages"));
        }
        Ok(self.survival(grid))
    }

    /// From probabilities of dying on a life-table grid. The last is taken as 1, and none as more.
    pub(crate) fn new(mut probabilities: BySexAge) -> Self {
        let grid = probabilities.grid();
        let spans = &Groups::of(grid).spans;
        let mut person_years = probabilities.clone();
        for sex in Sex::BOTH {
            probabilities[sex][spans.len() - 1] = 1.0;
            let mut alive = 1.0;
            for ((q, lived), span) in probabilities[sex].iter_mut().zip(&mut person_years[sex]).zip(spans) {
                *q = q.min(1.0);
                *lived = alive * span.years_lived(*q);
                alive *= 1.0 - *q;
            }
        }
        Self { probabilities, person_years }
    }

    /// From death rates measured on a real population.
    pub(crate) fn from_observed_rates(rates: &BySexAge) -> Self {
        let grid = rates.grid();
        Self::new(BySexAge::from_fn(grid, |sex, group| probability_from_rate(rates[sex][group], grid.range(group))))
    }

    /// The inverse of [`Self::from_observed_rates`]. The last group, whose rate is lost, repeats the one before.
    pub(crate) fn observed_rates(&self) -> BySexAge {
        let grid = self.probabilities.grid();
        BySexAge::from_fn(grid, |sex, group| {
            let group = group.min(grid.groups() - 2);
            rate_from_probability(self.probabilities[sex][group], grid.range(group))
        })
    }

    /// The inverse of [`Self::table_rates`].
    pub(crate) fn from_table_rates(rates: &BySexAge) -> Self {
        let grid = rates.grid();
        Self::new(BySexAge::from_fn(grid, |sex, group| {
            let rate = rates[sex][group];
            let ages = grid.range(group);
            f64::from(ages.width()) * rate / (1.0 + years_lost(ages) * rate)
        }))
    }

    /// The table's own deaths per person-year. Unlike observed rates they are bounded, so they can be pooled.
    pub(crate) fn table_rates(&self) -> BySexAge {
        let spans = &Groups::of(self.probabilities.grid()).spans;
        let mut rates = self.probabilities.clone();
        for sex in Sex::BOTH {
            rates[sex].iter_mut().zip(spans).for_each(|(q, span)| *q /= span.years_lived(*q));
        }
        rates
    }

    /// Those at the [table's rates](Self::table_rates).
    pub(crate) fn add_deaths(&self, exposure: &BySexAge, deaths: &mut BySexAge) {
        let spans = &Groups::of(self.probabilities.grid()).spans;
        for sex in Sex::BOTH {
            let rates = self.probabilities[sex].iter().zip(spans).map(|(q, span)| q / span.years_lived(*q));
            for ((deaths, rate), years) in deaths[sex].iter_mut().zip(rates).zip(&exposure[sex]) {
                *deaths += rate * years;
            }
        }
    }

    /// The same table, whose survivors fall in a straight line within each group.
    pub(crate) fn by_single_age(&self) -> Self {
        let grid = self.probabilities.grid();
        Self::new(BySexAge::from_fn(AgeGrid::life_table(1), |sex, age| {
            let group = grid.group_of(age as u16);
            let ages = grid.range(group);
            let dying_each_year = self.probabilities[sex][group] / f64::from(ages.width());
            dying_each_year / (1.0 - dying_each_year * f64::from(age as u16 - ages.from))
        }))
    }

    pub(crate) fn with_probabilities_times(&self, factors: BySex<f64>) -> Self {
        let mut probabilities = self.probabilities.clone();
        for sex in Sex::BOTH {
            probabilities[sex].iter_mut().for_each(|q| *q *= factors[sex]);
        }
        Self::new(probabilities)
    }

    pub(crate) fn set_to(&mut self, other: &Self) {
        let Self { probabilities, person_years } = other;
        self.probabilities.set_to(probabilities);
        self.person_years.set_to(person_years);
    }

    #[inline]
    pub(crate) fn fetch(&self) {
        self.probabilities.fetch();
        self.person_years.fetch();
    }

    pub(crate) fn probabilities(&self) -> &BySexAge {
        &self.probabilities
    }

    /// L(x), which is also the age structure of the table's stationary population.
    pub(crate) fn person_years(&self) -> &BySexAge {
        &self.person_years
    }

    /// Years left at `age`, which starts a group; none if nobody reaches it.
    pub(crate) fn expectancy(&self, sex: Sex, age: u16) -> Option<f64> {
        let group = self.probabilities.grid().group_of(age);
        let alive = self.probabilities[sex][..group].iter().map(|q| 1.0 - q).product();
        ratio(sum(&self.person_years[sex][group..]), alive)
    }

    /// The sum of the ages of `people`, who are on the table's grid.
    pub(crate) fn years_of_age(people: &BySexAge) -> f64 {
        let middles = &Groups::of(people.grid()).middles;
        dot(&people[Sex::Male], middles) + dot(&people[Sex::Female], middles)
    }

    /// The age at which the mean of men's and women's life expectancy is 15 years.
    pub(crate) fn prospective_threshold(&self) -> Option<f64> {
        let grid = self.probabilities.grid();
        let mut left = BySex::<f64>::default();
        let mut older = None;
        for (group, span) in Groups::of(grid).spans.iter().enumerate().rev() {
            for sex in Sex::BOTH {
                let q = self.probabilities[sex][group];
                left[sex] = span.years_lived(q) + (1.0 - q) * left[sex];
            }
            let here = YearsLeft { age: grid.lower_bound(group).into(), years: left.mean() };
            if here.years >= PROSPECTIVE_YEARS {
                return prospective_threshold(&[here, older?]);
            }
            older = Some(here);
        }
        None
    }

    pub(crate) fn survival(&self, grid: AgeGrid) -> SurvivalRatios {
        let full = self.person_years.merged(AgeGrid::full(grid.width()));
        let open = grid.groups() - 1;
        let surviving = |next: f64, this: f64| if this > 0.0 { (next / this).min(1.0) } else { 0.0 };
        // The table's last group is five years wide whatever the step, and its survivors fall in a straight line.
        let parts = 5.0 / f64::from(grid.width());
        let first_part = (2.0 * parts - 1.0) / (parts * parts);
        let mut ageing = BySexAge::zeros(grid);
        for sex in Sex::BOTH {
            let (lived, ratios) = (&full[sex], &mut ageing[sex]);
            for (ratio, [this, next]) in ratios.iter_mut().zip(lived.array_windows()) {
                *ratio = surviving(*next, *this);
            }
            let in_first_step = lived[open] * if open == lived.len() - 1 { first_part } else { 1.0 };
            let later = (lived[open] - in_first_step) + sum(&lived[open + 1..]);
            ratios[open - 1] = surviving(in_first_step, lived[open - 1]);
            ratios[open] = surviving(later, in_first_step + later);
        }
        let newborn = BySex::from_fn(|sex| (full[sex][0] / f64::from(grid.width())).min(1.0));
        SurvivalRatios::of_parts(newborn, ageing)
    }
}

/// Everybody dies in the open group, so that is not asked for.
fn asked_by_age(width: u16, value: impl Fn(Sex, u16) -> f64) -> Result<BySexAge> {
    let grid = AgeGrid::life_table(AgeGrid::new(width, AgeGrid::HIGHEST_OPEN_AGE)?.width());
    Ok(BySexAge::from_fn(
        grid,
        |sex, group| if grid.range(group).is_open() { 1.0 } else { value(sex, grid.lower_bound(group)) },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: AgeGrid = AgeGrid::life_table(5);

    #[test]
    fn without_early_deaths_everybody_dies_in_the_last_group() {
        let table = LifeTable::new(BySexAge::zeros(GRID));
        assert_eq!(table.expectancy(Sex::Male, 0), Some(102.5));
        assert_eq!(table.expectancy(Sex::Female, 65), Some(37.5));
    }

    #[test]
    fn infant_deaths_count_in_life_expectancy() {
        let table = LifeTable::new(BySexAge::from_fn(GRID, |_, group| if group == 0 { 0.1 } else { 0.0 }));
        let expected = 0.9 * 102.5 + 0.1 * 0.15;
        assert!((table.expectancy(Sex::Male, 0).unwrap() - expected).abs() < 1e-12);
    }

    #[test]
    fn a_lower_open_age_uses_the_years_left_above_it() {
        let survival = LifeTable::new(BySexAge::zeros(GRID)).survival(AgeGrid::new(5, 85).unwrap());
        assert_eq!(survival.ageing[Sex::Male][16..], [1.0, 12.5 / 17.5]);
    }

    #[test]
    fn no_rate_gives_a_probability_above_one() {
        for ages in GRID.ranges() {
            assert!(probability_from_rate(50.0, ages) <= 1.0);
            let back = rate_from_probability(probability_from_rate(0.6, ages), ages);
            assert!((back - 0.6).abs() < 1e-9);
        }
    }
}
