use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::ops::Index;

use crate::error::Location;

/// Far enough for memory to answer, and near enough that what it sends is still in the cache.
pub(super) const AREAS_AHEAD: usize = 2;

/// An area's place in its hierarchy. Parents come before their children.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AreaId(u32);

impl AreaId {
    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone)]
pub struct Area {
    pub code: String,
    pub name: String,
    pub level: String,
    pub aliases: Vec<String>,
    pub parent: Option<AreaId>,
    /// Covers only a piece of its parent and is left out of its sum: a city in its district.
    pub partial: bool,
    /// The children that add up to this area.
    pub parts: Vec<AreaId>,
    pub partial_children: Vec<AreaId>,
    /// Of a catchment, which is in none of its parent's lists.
    pub members: Vec<Member>,
    pub location: Location,
}

/// An area, or a piece of one, in a catchment.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub id: AreaId,
    pub share: f64,
}

impl Area {
    /// Leaves are projected; all other areas are sums.
    pub fn is_leaf(&self) -> bool {
        self.parts.is_empty() && !self.is_catchment()
    }

    pub fn is_catchment(&self) -> bool {
        !self.members.is_empty()
    }

    pub fn label(&self) -> AreaLabel {
        AreaLabel { code: self.code.clone(), name: self.name.clone() }
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.label().fmt(f)
    }
}

/// How a message names an area, away from its hierarchy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AreaLabel {
    pub code: String,
    pub name: String,
}

impl fmt::Display for AreaLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.name == self.code { f.write_str(&self.code) } else { write!(f, "{} ({})", self.name, self.code) }
    }
}

/// All areas, ordered by depth and code so that the order of input rows cannot matter.
#[derive(Debug, Clone)]
pub struct Hierarchy {
    pub(super) areas: Vec<Area>,
    /// Their ids follow those of the areas. Only results have them.
    pub(super) catchments: Vec<Area>,
    pub(super) by_code: HashMap<String, AreaId>,
    /// By area. This and the next are asked for in every step.
    roots: Vec<AreaId>,
    leaves_by_root: BTreeMap<AreaId, Vec<AreaId>>,
}

impl Hierarchy {
    pub(super) fn of_sorted(areas: Vec<Area>, by_code: HashMap<String, AreaId>) -> Self {
        let mut all =
            Self { areas, catchments: Vec::new(), by_code, roots: Vec::new(), leaves_by_root: BTreeMap::new() };
        all.roots = all.ids().map(|id| all.root_of(id)).collect();
        for leaf in all.counted_leaves().collect::<Vec<_>>() {
            all.leaves_by_root.entry(all.root_of(leaf)).or_default().push(leaf);
        }
        all
    }

    /// The leaves that add up to each top area.
    pub fn leaves_by_root(&self) -> &BTreeMap<AreaId, Vec<AreaId>> {
        &self.leaves_by_root
    }

    pub fn len(&self) -> usize {
        self.areas.len()
    }

    /// A code that is already in use keeps its meaning.
    pub fn add_alias(&mut self, id: AreaId, code: &str) {
        if !self.by_code.contains_key(code) {
            self.by_code.insert(code.into(), id);
            self.areas[id.index()].aliases.push(code.into());
        }
    }

    /// From the top down.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = AreaId> + use<> {
        (0..self.areas.len()).map(AreaId::at)
    }

    /// The positions of the top areas, then those of their children, and so on.
    pub(super) fn generations(&self) -> Vec<std::ops::Range<usize>> {
        let (mut generations, mut start) = (Vec::new(), 0);
        while start < self.len() {
            let end = self.areas.partition_point(|area| area.parent.is_none_or(|parent| parent.index() < start));
            generations.push(start..end);
            start = end;
        }
        generations
    }

    /// The top areas, then their children, and so on.
    pub fn by_generation(&self) -> impl Iterator<Item = Vec<AreaId>> {
        self.generations().into_iter().map(|generation| generation.map(AreaId::at).collect())
    }

    pub fn roots(&self) -> impl Iterator<Item = AreaId> {
        self.ids().take_while(|&id| self[id].parent.is_none())
    }

    pub fn leaves(&self) -> impl Iterator<Item = AreaId> {
        self.ids().filter(|&id| self[id].is_leaf())
    }

    /// The area itself, then its parent, and so on up.
    pub fn lineage(&self, id: AreaId) -> impl Iterator<Item = AreaId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    pub fn ancestors(&self, id: AreaId) -> impl Iterator<Item = AreaId> {
        self.lineage(id).skip(1)
    }

    pub fn root_of(&self, id: AreaId) -> AreaId {
        self.roots.get(id.index()).copied().or_else(|| self.lineage(id).last()).unwrap_or(id)
    }

    /// The area whose tables are to be fetched while this one is worked on, in a pass over all.
    #[inline]
    pub fn soon_after(&self, id: AreaId) -> Option<AreaId> {
        Some(id.index() + AREAS_AHEAD).filter(|&index| index < self.len()).map(AreaId::at)
    }

    pub fn is_root(&self, id: AreaId) -> bool {
        self.root_of(id) == id
    }

    /// The area itself if it counts, or else the nearest around it that does, as a city's district.
    pub fn nearest_counted(&self, id: AreaId) -> Option<AreaId> {
        self.lineage(id).find(|&id| self.is_counted(id))
    }

    /// Whether `id` is `whole` or lies in it.
    pub fn holds(&self, whole: AreaId, id: AreaId) -> bool {
        self.lineage(id).any(|id| id == whole)
    }

    /// Whether its country has people outside it.
    pub fn has_neighbours(&self, id: AreaId) -> bool {
        self.lineage(id)
            .any(|id| self[id].parent.is_some_and(|parent| self[id].partial || self[parent].parts.len() != 1))
    }

    /// Whether the area's people are part of its root's sum.
    pub fn is_counted(&self, id: AreaId) -> bool {
        self.lineage(id).all(|id| !self[id].partial)
    }

    /// The leaves that add up to the roots.
    pub fn counted_leaves(&self) -> impl Iterator<Item = AreaId> {
        self.leaves().filter(|&id| self.is_counted(id))
    }

    /// The area itself, and each above it whose sum it is part of.
    pub fn counted_in(&self, id: AreaId) -> impl Iterator<Item = AreaId> {
        std::iter::successors(Some(id), |&id| self[id].parent.filter(|_| !self[id].partial))
    }

    /// The leaves that add up to the area.
    pub fn leaves_in(&self, id: AreaId) -> Vec<AreaId> {
        let mut leaves = Vec::new();
        self.gather_leaves(id, &mut leaves);
        leaves
    }

    fn gather_leaves(&self, id: AreaId, leaves: &mut Vec<AreaId>) {
        leaves.extend(self[id].is_leaf().then_some(id));
        let members = self[id].members.iter().map(|member| &member.id);
        self[id].parts.iter().chain(members).for_each(|&part| self.gather_leaves(part, leaves));
    }

    /// Level names from the top down.
    pub fn levels(&self) -> Vec<&str> {
        let mut levels = Vec::new();
        let (counted, partial): (Vec<_>, Vec<_>) = self.ids().partition(|&id| self.is_counted(id));
        for id in counted.into_iter().chain(partial) {
            if !levels.contains(&self[id].level.as_str()) {
                levels.push(&self[id].level);
            }
        }
        levels
    }
}

impl Index<AreaId> for Hierarchy {
    type Output = Area;

    fn index(&self, id: AreaId) -> &Area {
        self.areas.get(id.index()).unwrap_or_else(|| &self.catchments[id.index() - self.areas.len()])
    }
}
