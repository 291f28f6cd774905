//! Class breaks at round numbers.

/// How the classes of a map are found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// About as many areas in each class
    Quantile,
    /// Classes of one width
    Equal,
    /// Natural breaks: the least variance within classes
    Jenks,
}

/// How far a quantile may move for the sake of a round number, as a part of one class.
const LEEWAY: f64 = 0.25;

/// Ascending breaks for at most `classes` classes. Each has a value below it, and one at or above it.
pub fn breaks(sorted: &[f64], method: Method, classes: usize) -> Vec<f64> {
    let (Some(&least), Some(&most)) = (sorted.first(), sorted.last()) else { return Vec::new() };
    if least == most {
        return Vec::new();
    }
    let mut breaks = match method {
        Method::Quantile => quantiles(sorted, classes),
        Method::Equal => equal(least, most, classes),
        Method::Jenks => jenks(sorted, classes),
    };
    breaks.retain(|&value| least < value && value <= most);
    breaks.sort_by(f64::total_cmp);
    if method != Method::Equal {
        breaks.dedup_by_key(|value| sorted.partition_point(|other| other < value));
    }
    breaks
}

fn quantiles(sorted: &[f64], classes: usize) -> Vec<f64> {
    let size = sorted.len() as f64 / classes as f64;
    let at = |rank: f64| sorted[(rank.max(0.0) as usize).min(sorted.len() - 1)];
    let near = |class: usize| {
        let rank = (class as f64 * size).round();
        let (low, high) = (at((rank - 1.0 - LEEWAY * size).ceil()), at(rank + LEEWAY * size));
        if low < high {
            return Some(roundest(low, high));
        }
        // Equal values stay together: the break goes after them, or before them if they are the largest.
        let (below, above) = (sorted.iter().rfind(|&&value| value < low), sorted.iter().find(|&&value| value > low));
        above.map(|&above| roundest(low, above)).or(below.map(|&below| roundest(below, low)))
    };
    (1..classes).filter_map(near).collect()
}

fn equal(least: f64, most: f64, classes: usize) -> Vec<f64> {
    let fits = |step: &f64| (most / step).ceil() - (least / step).floor() <= classes as f64;
    let step = round_steps((most - least) / classes as f64).find(fits).unwrap_or(most - least);
    multiples(least, most, step).into_iter().filter(|&value| value < most).collect()
}

fn jenks(sorted: &[f64], classes: usize) -> Vec<f64> {
    let distinct = sorted.chunk_by(|a, b| a == b).count();
    let clusters = ckmeans::ckmeans(sorted, classes.min(distinct) as u8).unwrap_or_default();
    let between = |pair: &[Vec<f64>]| Some((*pair[0].last()?, *pair[1].first()?)).filter(|(low, high)| low < high);
    clusters.windows(2).filter_map(between).map(|(low, high)| roundest(low, high)).collect()
}

/// Round steps in ascending order, from the power of ten at or below `size`.
fn round_steps(size: f64) -> impl Iterator<Item = f64> {
    let power = size.log10().floor() as i32;
    (power..power + 3).flat_map(|power| [1.0, 2.0, 2.5, 3.0, 4.0, 5.0].map(|step| step * 10f64.powi(power)))
}

/// Round values for an axis: at most `most` of them from `low` to `high`.
pub fn ticks(low: f64, high: f64, most: usize) -> Vec<f64> {
    let size = (high - low) / (most - 1) as f64;
    let power = 10f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|step| step * power)
        .find(|&step| step >= size && step > 0.0)
        .map_or_else(Vec::new, |step| multiples(low, high, step))
}

fn multiples(low: f64, high: f64, step: f64) -> Vec<f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|count| tidied(count as f64 * step)).collect()
}

/// 0.30000000000000004 as 0.3, so that a value on a break falls in the class that the legend says.
fn tidied(value: f64) -> f64 {
    format!("{value:.12e}").parse::<f64>().unwrap_or(value) + 0.0
}

/// The number with the fewest digits that is above `low` and not above `high`.
fn roundest(low: f64, high: f64) -> f64 {
    let top = low.abs().max(high.abs()).log10().ceil() as i32;
    let nearest_middle = |(power, step): (i32, f64)| {
        // Dividing by a whole power of ten gives the very number that its decimals say.
        let scale = 10f64.powi(power.abs());
        let multiple = |count: f64| if power < 0 { count * step / scale } else { count * step * scale };
        let count = ((low + high) / 2.0 / multiple(1.0)).round();
        [count, count + 1.0].map(multiple).into_iter().find(|&value| low < value && value <= high)
    };
    let mut steps = (top - 13..=top).rev().flat_map(|power| [(power, 1.0), (power, 0.5)]);
    steps.find_map(nearest_middle).map_or(high, |value| value + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_round_and_balanced() {
        let values: Vec<f64> = (0..100).map(|index| f64::from(index) + 0.37).collect();
        assert_eq!(breaks(&values, Method::Quantile, 5), [20.0, 40.0, 60.0, 80.0]);
    }

    #[test]
    fn equal_classes_have_one_round_width() {
        assert_eq!(breaks(&[0.13, 0.2, 0.58], Method::Equal, 5), [0.2, 0.3, 0.4, 0.5]);
    }

    #[test]
    fn jenks_breaks_fall_in_the_gaps() {
        assert_eq!(breaks(&[1.0, 1.2, 1.3, 8.1, 8.2, 8.8, 31.0, 32.0], Method::Jenks, 3), [5.0, 20.0]);
    }

    #[test]
    fn ties_and_single_values_make_no_empty_class() {
        for method in [Method::Quantile, Method::Jenks] {
            assert_eq!(breaks(&[2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 7.0], method, 5), [5.0]);
            assert!(breaks(&[3.0], method, 5).is_empty());
            assert!(breaks(&[], method, 5).is_empty());
        }
    }
}
