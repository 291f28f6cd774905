use super::by_sex_age::BySexAge;
use super::time::Period;
use crate::model::numeric::ratio;

/// What can be mixed with another of its kind.
pub(crate) trait Blend: Clone {
    fn blend(&self, other: &Self, weight: f64) -> Self;
}

impl Blend for f64 {
    fn blend(&self, other: &Self, weight: f64) -> Self {
        self + (other - self) * weight
    }
}

impl Blend for BySexAge {
    fn blend(&self, other: &Self, weight: f64) -> Self {
        self.towards(other, weight)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct InYear<T> {
    pub year: f64,
    pub value: T,
}

/// Values given for some years: interpolated between them, and held outside them.
#[derive(Debug, Clone)]
pub(crate) struct Dated<T>(Vec<InYear<T>>);

impl<T: Blend> Dated<T> {
    /// A period's value holds from its first year to its last. None if there is no value.
    pub fn new(values: impl IntoIterator<Item = (Period, T)>) -> Option<Self> {
        let mut given = Vec::new();
        for (period, value) in values {
            given.push(InYear { year: period.first.into(), value: value.clone() });
            given.push(InYear { year: period.last.into(), value });
        }
        given.sort_by(|a, b| a.year.total_cmp(&b.year));
        given.dedup_by_key(|point| point.year);
        (!given.is_empty()).then_some(Self(given))
    }

    pub fn always(value: T) -> Self {
        Self(vec![InYear { year: 0.0, value }])
    }

    /// In order of time.
    pub fn given(&self) -> &[InYear<T>] {
        &self.0
    }

    pub fn in_year(&self, year: f64) -> T {
        let next = self.0.partition_point(|point| point.year <= year);
        let before = &self.0[next.saturating_sub(1)];
        let after = &self.0[next.min(self.0.len() - 1)];
        before.value.blend(&after.value, ratio(year - before.year, after.year - before.year).unwrap_or(0.0))
    }

    pub fn mean_over(&self, period: Period) -> T {
        let mut mean = self.in_year(period.first.into());
        for (count, year) in (2..).zip(period.years().skip(1)) {
            mean = mean.blend(&self.in_year(year.into()), 1.0 / f64::from(count));
        }
        mean
    }
}
