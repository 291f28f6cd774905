use std::ops::{Index, IndexMut};

use super::hierarchy::{AREAS_AHEAD, AreaId, Hierarchy};
use crate::error::Result;
use crate::parallel;

/// Handing fewer to another thread costs more than it saves.
pub const AREAS_PER_TASK: usize = 16;

/// One value for each area of a hierarchy.
#[derive(Debug, Clone)]
pub struct PerArea<T>(Vec<T>);

impl<T> PerArea<T> {
    pub fn new(areas: &Hierarchy, value: impl FnMut(AreaId) -> T) -> Self {
        Self(areas.ids().map(value).collect())
    }

    /// From one value for each area.
    pub(super) fn in_order(values: impl Iterator<Item = T>) -> Self {
        Self(values.collect())
    }

    pub fn in_parallel(areas: &Hierarchy, value: impl Fn(AreaId) -> T + Sync) -> Self
    where
        T: Send,
    {
        Self(parallel::numbered(areas.len(), AREAS_PER_TASK, |index| value(AreaId::at(index))))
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
            let values =
                parallel::numbered(generation.len(), 1, |nth| value(AreaId::at(generation.start + nth), &done));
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
            let values = parallel::numbered(generation.len(), 1, |nth| of_area(AreaId::at(generation.end - 1 - nth)));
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
        parallel::change(&mut self.0, AREAS_PER_TASK, |index, value| change(AreaId::at(index), value));
    }

    /// The same. `fetch` is shown each value [shortly before](Hierarchy::soon_after) its turn.
    pub fn fetch_and_change(&mut self, fetch: impl Fn(AreaId, &T) + Sync, change: impl Fn(AreaId, &mut T) + Sync)
    where
        T: Send,
    {
        parallel::change_runs(&mut self.0, AREAS_PER_TASK, |start, run| {
            for nth in 0..run.len() {
                if let Some(value) = run.get(nth + AREAS_AHEAD) {
                    fetch(AreaId::at(start + nth + AREAS_AHEAD), value);
                }
                change(AreaId::at(start + nth), &mut run[nth]);
            }
        });
    }

    /// `ids` are in ascending order.
    pub fn change_some_in_parallel(&mut self, ids: &[AreaId], change: impl Fn(AreaId, &mut T) + Sync)
    where
        T: Send,
    {
        let (mut values, mut passed) = (self.0.iter_mut(), 0);
        let value_of = |id: &AreaId| {
            let between = id.index() - std::mem::replace(&mut passed, id.index() + 1);
            values.nth(between).expect("the areas are in ascending order")
        };
        let mut chosen: Vec<&mut T> = ids.iter().map(value_of).collect();
        parallel::change(&mut chosen, AREAS_PER_TASK, |nth, value| change(ids[nth], value));
    }

    /// Uses the values up, so that each is freed while it is still at hand.
    pub fn map_in_parallel<U: Send>(self, value: impl Fn(AreaId, T) -> U + Sync) -> PerArea<U>
    where
        T: Send,
    {
        PerArea(parallel::numbered_owned(self.0, AREAS_PER_TASK, |index, own| value(AreaId::at(index), own)))
    }

    /// Freeing the small tables of thousands of areas is work too.
    pub fn drop_in_parallel(self)
    where
        T: Send,
    {
        self.map_in_parallel(|_, value| drop(value));
    }

    /// None for a catchment, unless these are values of catchments too.
    pub fn get(&self, id: AreaId) -> Option<&T> {
        self.0.get(id.index())
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub fn zip<U>(self, others: PerArea<U>) -> PerArea<(T, U)> {
        PerArea(self.0.into_iter().zip(others.0).collect())
    }

    pub fn map_mut<'a, U>(&'a mut self, value: impl FnMut(&'a mut T) -> U) -> PerArea<U> {
        PerArea(self.0.iter_mut().map(value).collect())
    }
}

impl<A, B> PerArea<(A, B)> {
    pub fn unzip(self) -> (PerArea<A>, PerArea<B>) {
        let (firsts, seconds) = self.0.into_iter().unzip();
        (PerArea(firsts), PerArea(seconds))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fetching_ahead_changes_each_area_once_and_shows_it_unchanged() {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
        for count in [0, 1, 2, 3, 33, 1001] {
            let mut values = PerArea::in_order(0..count);
            threads.install(|| {
                values
                    .fetch_and_change(|id, &value| assert_eq!(value, id.index()), |id, value| *value += id.index() + 1);
            });
            assert_eq!(values.0, (0..count).map(|index| 2 * index + 1).collect::<Vec<_>>());
        }
    }
}
