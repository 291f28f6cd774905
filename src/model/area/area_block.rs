//! A list of numbers for each area, all in one piece of memory.
//!
//! The processor reads ahead in it. Thousands of small tables of their own are scattered, and it must wait for each.

use std::ops::Index;

use super::hierarchy::{AreaId, Hierarchy};
use super::per_area::PerArea;

pub struct AreaBlock {
    /// Of each area's list.
    length: usize,
    values: Vec<f64>,
}

impl AreaBlock {
    pub fn zeros(areas: &Hierarchy, length: usize) -> Self {
        Self { length, values: vec![0.0; areas.len() * length] }
    }

    /// Each area's list, as what `wrap` makes of it. They can be changed in parallel.
    pub fn lists<'a, T>(&'a mut self, wrap: impl Fn(&'a mut [f64]) -> T) -> PerArea<T> {
        PerArea::in_order(self.values.chunks_exact_mut(self.length).map(wrap))
    }
}

impl Index<AreaId> for AreaBlock {
    type Output = [f64];

    #[inline]
    fn index(&self, id: AreaId) -> &[f64] {
        &self.values[id.index() * self.length..][..self.length]
    }
}
