use std::ops::{Index, IndexMut};

use rayon::prelude::*;

use super::hierarchy::{AreaId, Hierarchy};
use crate::error::Result;

/// Handing fewer to another thread costs more than it saves.
pub const AREAS_PER_TASK: usize = 16;

/// One value for each area of a hierarchy.
#[derive(Debug, Clone)]
pub struct PerArea<T>(Vec<T>);

impl<T> PerArea<T> {
    pub fn new(areas: &Hierarchy, value: impl FnMut(AreaId) -> T) -> Self {
        Self(areas.ids().map(value).collect())
    }

    pub fn in_parallel(areas: &Hierarchy, value: impl Fn(AreaId) -> T + Sync) -> Self
    where
        T: Send,
    {
        Self(
            (0..areas.len())
                .into_par_iter()
                .with_min_len(AREAS_PER_TASK)
                .map(|index| value(AreaId::at(index)))
                .collect(),
        )
    }

    /// Each value is made with those of the area's ancestors at hand.
    pub fn top_down(areas: &Hierarchy, mut value: impl FnMut(AreaId, &Self) -> T) -> Self {
        let mut done = Self(Vec::with_capacity(areas.len()));
        for id in areas.ids() {
            let next = value(id, &done);
            done.0.push(next);
        }
        done
    }

    /// Each value is made from those of the area's parts, of which a leaf has none.
    pub fn bottom_up(areas: &Hierarchy, mut value: impl FnMut(AreaId, Vec<&T>) -> T) -> Self {
        let mut reversed: Vec<T> = Vec::with_capacity(areas.len());
        for id in areas.ids().rev() {
            let parts = areas[id].parts.iter().map(|part| &reversed[areas.len() - 1 - part.index()]);
            let next = value(id, parts.collect());
            reversed.push(next);
        }
        reversed.reverse();
        Self(reversed)
    }

    /// As [`top_down`](Self::top_down), a generation at a time.
    pub fn top_down_in_parallel(areas: &Hierarchy, value: impl Fn(AreaId, &Self) -> T + Sync) -> Self
    where
        T: Send + Sync,
    {
        let mut done = Self(Vec::with_capacity(areas.len()));
        for generation in areas.generations() {
            let values: Vec<T> = generation.into_par_iter().map(|index| value(AreaId::at(index), &done)).collect();
            done.0.extend(values);
        }
        done
    }

    /// As [`bottom_up`](Self::bottom_up), a generation at a time.
    pub fn bottom_up_in_parallel(areas: &Hierarchy, value: impl Fn(AreaId, Vec<&T>) -> T + Sync) -> Self
    where
        T: Send + Sync,
    {
        let mut reversed: Vec<T> = Vec::with_capacity(areas.len());
        for generation in areas.generations().into_iter().rev() {
            let of_area = |id: AreaId| {
                value(id, areas[id].parts.iter().map(|part| &reversed[areas.len() - 1 - part.index()]).collect())
            };
            let values: Vec<T> = generation.into_par_iter().rev().map(AreaId::at).map(of_area).collect();
            reversed.extend(values);
        }
        reversed.reverse();
        Self(reversed)
    }

    /// Adds a value for each catchment that has none yet, made with those of the areas at hand.
    pub fn with_catchments(mut self, areas: &Hierarchy, mut value: impl FnMut(AreaId, &Self) -> T) -> Self {
        for id in areas.reported().skip(self.0.len()) {
            let next = value(id, &self);
            self.0.push(next);
        }
        self
    }

    /// For areas and catchments alike.
    pub fn of_reported(areas: &Hierarchy, value: impl Fn(AreaId) -> T + Sync) -> Self
    where
        T: Send,
    {
        Self::in_parallel(areas, &value).with_catchments(areas, |id, _| value(id))
    }

    pub fn change_in_parallel(&mut self, change: impl Fn(AreaId, &mut T) + Sync)
    where
        T: Send,
    {
        self.0
            .par_iter_mut()
            .with_min_len(AREAS_PER_TASK)
            .enumerate()
            .for_each(|(index, value)| change(AreaId::at(index), value));
    }

    /// Freeing the small tables of thousands of areas is work too.
    pub fn drop_in_parallel(self)
    where
        T: Send,
    {
        self.0.into_par_iter().with_min_len(8 * AREAS_PER_TASK).for_each(drop);
    }

    /// None for a catchment, unless these are values of catchments too.
    pub fn get(&self, id: AreaId) -> Option<&T> {
        self.0.get(id.index())
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }
}

impl<T> PerArea<Result<T>> {
    /// The first error in area order, so that threads cannot change which one is shown.
    pub fn transpose(self) -> Result<PerArea<T>> {
        self.0.into_iter().collect::<Result<_>>().map(PerArea)
    }
}

impl<T> Index<AreaId> for PerArea<T> {
    type Output = T;

    fn index(&self, id: AreaId) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<AreaId> for PerArea<T> {
    fn index_mut(&mut self, id: AreaId) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<T> IntoIterator for PerArea<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
