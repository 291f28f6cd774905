//! The values of one small table, whose loops the compiler can vectorise.
//!
//! They are on the heap: held in place, copying the tables took longer than allocating them does.

use std::ops::{Deref, DerefMut};

const CACHE_LINE_BYTES: usize = 64;

/// A list of a fixed length.
#[derive(Debug, Clone, PartialEq)]
pub struct Cells<T>(Box<[T]>);

impl<T: Copy + Default> Cells<T> {
    #[inline]
    pub fn zeros(length: usize) -> Self {
        Self(vec![T::default(); length].into())
    }

    /// Asks for the values to be brought into the processor's cache, and does not wait for them. With thousands of areas
    /// most tables are not there, and waiting for one takes longer than the arithmetic on it.
    #[inline]
    pub fn fetch(&self) {
        const NEAREST_CACHE: i32 = 0;
        // The values need not start where a line does.
        for value in self.iter().step_by(CACHE_LINE_BYTES / size_of::<T>()).chain(self.last()) {
            branches::prefetch_read_data::<T, NEAREST_CACHE>(value);
        }
    }

    #[inline]
    pub fn map<U>(&self, function: impl Fn(T) -> U) -> Cells<U> {
        Cells(self.iter().map(|&value| function(value)).collect())
    }

    #[inline]
    pub fn zip_with<U: Copy>(&self, others: &[U], function: impl Fn(T, U) -> T) -> Self {
        Self(self.iter().zip(others).map(|(&value, &other)| function(value, other)).collect())
    }

    /// As [`zip_with`](Self::zip_with), in place.
    #[inline]
    pub fn change_with<U: Copy>(&mut self, others: &[U], function: impl Fn(T, U) -> T) {
        for (cell, &other) in self.iter_mut().zip(others) {
            *cell = function(*cell, other);
        }
    }
}

impl<T> FromIterator<T> for Cells<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Deref for Cells<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Cells<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
