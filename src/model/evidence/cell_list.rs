//! The figures of one area and period, apart from their sexes and ages, which most areas and periods have in common.

use std::sync::Arc;

use crate::model::grid::{AgeRange, Sex};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cell {
    /// None for both sexes together.
    pub sex: Option<Sex>,
    pub ages: AgeRange,
    pub value: f64,
}

impl Cell {
    pub fn sexes(&self) -> impl Iterator<Item = Sex> + use<> {
        let sex = self.sex;
        Sex::BOTH.into_iter().filter(move |&each| sex.is_none_or(|sex| sex == each))
    }
}

/// With shared labels, it takes half the memory of a plain list.
#[derive(Debug, Clone)]
pub struct CellList {
    labels: Arc<[(Option<Sex>, AgeRange)]>,
    /// One for each label.
    values: Box<[f64]>,
}

impl CellList {
    pub fn new(cells: &[Cell]) -> Self {
        Self {
            labels: cells.iter().map(|cell| (cell.sex, cell.ages)).collect(),
            values: cells.iter().map(|cell| cell.value).collect(),
        }
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Cell> + Clone {
        self.labels.iter().zip(&self.values).map(|(&(sex, ages), &value)| Cell { sex, ages, value })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// Whether both have the same sexes and ages, in the same order.
    pub fn is_labelled_like(&self, other: &Self) -> bool {
        self.labels == other.labels
    }

    /// Gives up its own copy of the labels, if the other has the same. Returns whether it did.
    pub fn share_labels_of(&mut self, other: &Self) -> bool {
        let are_same = self.is_labelled_like(other);
        if are_same {
            self.labels = other.labels.clone();
        }
        are_same
    }
}

impl FromIterator<Cell> for CellList {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        Self::new(&cells.into_iter().collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(sex: Option<Sex>, split_at: u16, values: [f64; 2]) -> Vec<Cell> {
        let ages = [AgeRange::new(0, split_at), AgeRange::open(split_at)];
        ages.into_iter().zip(values).map(|(ages, value)| Cell { sex, ages, value }).collect()
    }

    #[test]
    fn labels_are_shared_only_if_they_are_the_same_and_no_cell_changes() {
        let first = CellList::new(&cells(Some(Sex::Male), 15, [1.0, 2.0]));
        let alike = cells(Some(Sex::Male), 15, [3.0, 4.0]);
        for (own, is_alike) in [
            (alike.clone(), true),
            (alike[..1].to_vec(), false),
            (cells(Some(Sex::Female), 15, [3.0, 4.0]), false),
            (cells(None, 15, [3.0, 4.0]), false),
            (cells(Some(Sex::Male), 20, [3.0, 4.0]), false),
        ] {
            let mut list = CellList::new(&own);
            assert_eq!(list.share_labels_of(&first), is_alike);
            assert_eq!(Arc::ptr_eq(&list.labels, &first.labels), is_alike);
            assert_eq!(list.iter().collect::<Vec<_>>(), own);
        }
    }
}
