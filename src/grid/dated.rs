use super::{BySexAge, Period};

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

/// Values given for some years: interpolated between them, and held outside them.
#[derive(Debug, Clone)]
pub(crate) struct Dated<T>(Vec<(f64, T)>);

impl<T: Blend> Dated<T> {
    /// A period's value holds from its first year to its last. None if there is no value.
    pub fn new(values: impl IntoIterator<Item = (Period, T)>) -> Option<Self> {
        let ends =
            |(period, value): (Period, T)| [(f64::from(period.first), value.clone()), (f64::from(period.last), value)];
        let mut values: Vec<(f64, T)> = values.into_iter().flat_map(ends).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        values.dedup_by_key(|value| value.0);
        (!values.is_empty()).then_some(Self(values))
    }

    pub fn given(&self) -> &[(f64, T)] {
        &self.0
    }

    pub fn in_year(&self, year: f64) -> T {
        let next = self.0.partition_point(|value| value.0 <= year);
        let (before, after) = (&self.0[next.saturating_sub(1)], &self.0[next.min(self.0.len() - 1)]);
        before.1.blend(&after.1, crate::numeric::ratio(year - before.0, after.0 - before.0).unwrap_or(0.0))
    }

    pub fn mean_over(&self, period: Period) -> T {
        let later = (2..).zip(period.years().skip(1));
        later.fold(self.in_year(period.first.into()), |mean, (count, year)| {
            mean.blend(&self.in_year(year.into()), 1.0 / f64::from(count))
        })
    }
}
