use std::collections::BTreeMap;

use crate::model::area::{AreaId, Hierarchy};

/// One value for the whole project, and the areas that depart from it.
#[derive(Debug, Clone)]
pub struct ByArea<T> {
    pub general: T,
    pub overrides: BTreeMap<AreaId, T>,
}

impl<T> ByArea<T> {
    pub fn everywhere(general: T) -> Self {
        Self { general, overrides: BTreeMap::new() }
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        [&self.general].into_iter().chain(self.overrides.values())
    }

    /// The area that the value of `id` was set for: the nearest at or above it with an override, or else the top one.
    pub fn declared_for(&self, areas: &Hierarchy, id: AreaId) -> AreaId {
        if self.overrides.is_empty() {
            return areas.root_of(id);
        }
        areas.lineage(id).find(|id| self.overrides.contains_key(id)).unwrap_or_else(|| areas.root_of(id))
    }

    pub fn of(&self, areas: &Hierarchy, id: AreaId) -> &T {
        if self.overrides.is_empty() {
            return &self.general;
        }
        areas.lineage(id).find_map(|id| self.overrides.get(&id)).unwrap_or(&self.general)
    }

    pub fn map<U>(&self, function: impl Fn(&T) -> U) -> ByArea<U> {
        let overrides = self.overrides.iter().map(|(&id, value)| (id, function(value))).collect();
        ByArea { general: function(&self.general), overrides }
    }
}
