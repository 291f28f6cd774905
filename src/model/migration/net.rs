use crate::error::{Error, Result};
use crate::model::grid::{AgeGrid, Blend, BySex, BySexAge, Cells, Sex};
use crate::model::numeric::{ratio, sum_by};

/// One cohort's net migrants in a step.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Movers {
    /// Move before entering the next age group: on average a third of the way through the step.
    pub early: f64,
    /// Move after entering it: on average two thirds of the way through.
    pub late: f64,
}

impl Movers {
    /// One for each way that a cohort can move: the newborn only late, and the open group only early.
    pub fn possible(grid: AgeGrid, cohort: usize) -> Self {
        Self { early: f64::from(cohort > 0), late: f64::from(cohort < grid.groups()) }
    }

    pub fn total(self) -> f64 {
        self.early + self.late
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { early: self.early * factor, late: self.late * factor }
    }

    pub fn during(self, part: StepPart) -> Self {
        match part {
            StepPart::Whole => self,
            StepPart::Early => Self { late: 0.0, ..self },
            StepPart::Late => Self { early: 0.0, ..self },
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { early: self.early + other.early, late: self.late + other.late }
    }
}

/// A cohort's early and late movers are of different age groups.
#[derive(Debug, Clone, Copy)]
pub(crate) enum StepPart {
    Whole,
    Early,
    Late,
}

/// Net migrants in one step.
///
/// They are held by cohort, because a residual of two age structures is one: turning
/// it into ages at the move would make it swing from group to group.
///
/// ```
/// use kohorta::{AgeGrid, BySexAge, NetMigration};
///
/// let by_age = BySexAge::from_fn(AgeGrid::new(5, 85)?, |_sex, group| if group == 4 { -50.0 } else { 0.0 });
/// assert_eq!(NetMigration::by_age_at_move(&by_age)?.total(), -100.0);
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct NetMigration {
    grid: AgeGrid,
    /// Men, then women. Cohort 0 is born during the step, and cohort `c` starts it in age group `c - 1`.
    cohorts: Cells<Movers>,
}

impl NetMigration {
    /// A closed population.
    pub fn none(grid: AgeGrid) -> Self {
        Self { grid, cohorts: Cells::zeros(2 * (grid.groups() + 1)) }
    }

    /// From the step's net migrants by their age when they move.
    ///
    /// # Errors
    /// If a count is not a finite number.
    pub fn by_age_at_move(migrants: &BySexAge) -> Result<Self> {
        match migrants.values().iter().find(|count| !count.is_finite()) {
            Some(count) => Err(Error::new(format!("net migration must be a number, not {count}"))),
            None => Ok(Self::from_ages(migrants)),
        }
    }

    /// Each age group is shared equally by the two cohorts that pass through it.
    pub(crate) fn from_ages(migrants: &BySexAge) -> Self {
        Self::by_cohort(migrants.grid(), |sex, cohort| Movers {
            early: cohort.checked_sub(1).map_or(0.0, |group| migrants[sex][group] / 2.0),
            late: migrants[sex].get(cohort).map_or(0.0, |count| count / 2.0),
        })
    }

    pub(crate) fn by_cohort(grid: AgeGrid, movers: impl Fn(Sex, usize) -> Movers) -> Self {
        let mut all = Self::none(grid);
        for (sex, of_sex) in Sex::BOTH.into_iter().zip(all.cohorts.chunks_exact_mut(grid.groups() + 1)) {
            for (cohort, cell) in of_sex.iter_mut().enumerate() {
                *cell = movers(sex, cohort);
            }
        }
        all
    }

    /// Both sexes, in the order of a `ByCohort`.
    pub(crate) fn cohorts(&self) -> &Cells<Movers> {
        &self.cohorts
    }

    /// See [`Cells::fetch`].
    #[inline]
    pub(crate) fn fetch(&self) {
        self.cohorts.fetch();
    }

    pub(super) fn of_cohorts(grid: AgeGrid, cohorts: Cells<Movers>) -> Self {
        Self { grid, cohorts }
    }

    fn map(&self, function: impl Fn(Movers) -> Movers) -> Self {
        Self::of_cohorts(self.grid, self.cohorts.map(function))
    }

    fn zip_with(&self, other: &Self, function: impl Fn(Movers, Movers) -> Movers) -> Self {
        Self::of_cohorts(self.grid, self.cohorts.zip_with(&other.cohorts, function))
    }

    pub(crate) fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.change_with(other, |movers, more| movers.plus(more.scaled(factor)));
    }

    pub(super) fn change_with(&mut self, other: &Self, function: impl Fn(Movers, Movers) -> Movers) {
        self.cohorts.change_with(&other.cohorts, function);
    }

    pub(super) fn cohorts_mut(&mut self) -> &mut [Movers] {
        &mut self.cohorts
    }

    pub(crate) fn of_sex(&self, sex: Sex) -> &[Movers] {
        let cohorts = self.cohorts.len() / 2;
        &self.cohorts[sex as usize * cohorts..][..cohorts]
    }

    /// Arrivals less departures.
    pub fn total(&self) -> f64 {
        self.total_of(Sex::Male) + self.total_of(Sex::Female)
    }

    pub(crate) fn total_of(&self, sex: Sex) -> f64 {
        sum_by(self.of_sex(sex), Movers::total)
    }

    pub(crate) fn totals_by_sex(&self) -> BySex<f64> {
        BySex::from_fn(|sex| self.total_of(sex))
    }

    pub(crate) fn grid(&self) -> AgeGrid {
        self.grid
    }

    pub(crate) fn of_cohort(&self, sex: Sex, cohort: usize) -> Movers {
        self.of_sex(sex)[cohort]
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        self.map(|movers| movers.scaled(factor))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.zip_with(other, Movers::plus)
    }

    /// Those who move in one part of the step.
    pub(crate) fn during(&self, part: StepPart) -> Self {
        self.map(|movers| movers.during(part))
    }

    pub(crate) fn less(&self, other: &Self) -> Self {
        self.zip_with(other, |own, other| own.plus(other.scaled(-1.0)))
    }

    /// The size of a cohort, for rates. The youngest group stands in for the unborn.
    pub(crate) fn cohort_size(population: &BySexAge, sex: Sex, cohort: usize) -> f64 {
        population[sex][cohort.saturating_sub(1)]
    }

    /// What `borrower` would see at the rates that these migrants make in `owner`.
    pub(crate) fn at_same_rates(&self, owner: &BySexAge, borrower: &BySexAge) -> Self {
        Self::by_cohort(self.grid, |sex, cohort| {
            let relative_size = ratio(Self::cohort_size(borrower, sex, cohort), Self::cohort_size(owner, sex, cohort));
            self.of_cohort(sex, cohort).scaled(relative_size.unwrap_or(0.0))
        })
    }
}

impl Blend for NetMigration {
    fn blend(&self, other: &Self, weight: f64) -> Self {
        self.plus(&other.less(self).scaled(weight))
    }
}
