//! Arithmetic shared by the methods.

/// `numerator / denominator`, unless there is nothing to divide by.
pub fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator).filter(|ratio| ratio.is_finite())
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    ratio(sum, count)
}

/// Where an increasing function reaches `target`, or the nearer end of the range if it never does.
pub fn bisect(mut low: f64, mut high: f64, target: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..48 {
        let middle = (low + high) / 2.0;
        if function(middle) < target {
            low = middle;
        } else {
            high = middle;
        }
    }
    (low + high) / 2.0
}
