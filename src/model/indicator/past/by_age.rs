//! A count, with as much of its division into five-year groups as its table tells.

use crate::model::evidence::Cell;
use crate::model::grid::AgeRange;

pub const WIDTH: u16 = 5;
/// The ages 0, 5 and so on to 100.
const BOUNDS: usize = 21;

#[derive(Debug, Clone)]
pub struct ByAge {
    pub total: f64,
    /// Those under each bound. NaN where a group of the table straddles it.
    younger: Option<Box<[f64; BOUNDS]>>,
}

impl ByAge {
    pub fn new(cells: impl Iterator<Item = Cell> + Clone) -> Self {
        let total = cells.clone().map(|cell| cell.value).sum();
        if cells.clone().all(|cell| cell.ages == AgeRange::ALL) {
            return Self { total, younger: None };
        }
        let (mut younger, mut is_straddled) = ([0.0; BOUNDS], [false; BOUNDS]);
        for cell in cells {
            let [first_above, first_past] =
                [cell.ages.from / WIDTH + 1, cell.ages.to.div_ceil(WIDTH)].map(|bound| usize::from(bound).min(BOUNDS));
            is_straddled[first_above.min(first_past)..first_past].fill(true);
            if let Some(sum) = younger.get_mut(first_past) {
                *sum += cell.value;
            }
        }
        let mut sum = 0.0;
        for (count, is_straddled) in younger.iter_mut().zip(is_straddled) {
            sum += *count;
            *count = if is_straddled { f64::NAN } else { sum };
        }
        Self { total, younger: Some(Box::new(younger)) }
    }

    /// None unless all parts are known. Each comes with its share.
    pub fn sum<'a>(parts: impl Iterator<Item = (Option<&'a Self>, f64)>) -> Option<Self> {
        let (mut total, mut younger) = (0.0, Some([0.0; BOUNDS]));
        for (part, share) in parts {
            total += share * part?.total;
            match (&mut younger, &part?.younger) {
                (Some(sums), Some(own)) => sums.iter_mut().zip(own.iter()).for_each(|(sum, own)| *sum += share * own),
                _ => younger = None,
            }
        }
        Some(Self { total, younger: younger.map(Box::new) })
    }

    pub fn has_ages(&self) -> bool {
        self.younger.is_some()
    }

    fn under(&self, age: u16) -> Option<f64> {
        let count = self.younger.as_ref()?.get(usize::from(age / WIDTH)).filter(|_| age.is_multiple_of(WIDTH))?;
        count.is_finite().then_some(*count)
    }

    pub fn aged(&self, ages: AgeRange) -> Option<f64> {
        let under_end = if ages.is_open() { self.total } else { self.under(ages.to)? };
        Some(under_end - if ages.from == 0 { 0.0 } else { self.under(ages.from)? })
    }

    /// The age up to which every five-year group is known.
    pub fn detail_to(&self) -> u16 {
        (1..BOUNDS as u16).map(|bound| bound * WIDTH).take_while(|&age| self.under(age).is_some()).last().unwrap_or(0)
    }
}

/// From `first` up to `end`.
pub fn five_year_groups(first: u16, end: u16) -> impl Iterator<Item = AgeRange> {
    (first..end).step_by(WIDTH.into()).map(|from| AgeRange::new(from, from + WIDTH))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bounds_that_no_group_straddles_are_known() {
        let groups = [(AgeRange::new(0, 3), 1.0), (AgeRange::new(3, 15), 10.0), (AgeRange::new(15, 65), 100.0)];
        let cells: Vec<Cell> = (groups.into_iter().chain([(AgeRange::open(65), 1000.0)]))
            .map(|(ages, value)| Cell { sex: None, ages, value })
            .collect();
        let people = ByAge::new(cells.iter().copied());
        assert_eq!(people.aged(AgeRange::new(0, 15)), Some(11.0));
        assert_eq!(people.aged(AgeRange::open(65)), Some(1000.0));
        assert_eq!(
            [AgeRange::new(0, 5), AgeRange::new(0, 20), AgeRange::open(80)].map(|it| people.aged(it)),
            [None; 3]
        );
    }
}
