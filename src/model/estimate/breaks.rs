//! Breaks in the population series, whose jumps must not pass for migration.

use std::collections::{BTreeMap, BTreeSet};

use super::linking::Link;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::SeriesBreak;
use crate::model::finding::Finding;
use crate::model::grid::{Timeline, Year};

pub struct Breaks {
    declared: PerArea<Vec<Year>>,
    /// Where an area's own rows meet the sum of its parts, with no date that has both.
    seams: PerArea<Vec<Year>>,
}

impl Breaks {
    /// A break holds for its area, all in it, and all that it is summed into.
    pub fn new<'a>(
        declared: impl IntoIterator<Item = &'a SeriesBreak>,
        links: &PerArea<Link>,
        areas: &Hierarchy,
        timeline: &Timeline,
        findings: &mut Vec<Finding>,
    ) -> Self {
        let mut own = PerArea::new(areas, |_| Vec::new());
        let mut in_window: BTreeMap<Year, Vec<AreaId>> = BTreeMap::new();
        for SeriesBreak { area, year } in declared.into_iter().filter(|it| it.year <= timeline.base_year) {
            for id in area.map_or_else(|| areas.roots().collect(), |id| vec![id]) {
                own[id].push(*year);
                if timeline.window.contains(year - 1) {
                    in_window.entry(*year).or_default().push(id);
                }
            }
        }
        for (year, mut ids) in in_window {
            ids.sort();
            ids.dedup();
            let topmost = ids.iter().filter(|&&id| areas.ancestors(id).all(|above| ids.binary_search(&above).is_err()));
            findings.push(Finding::SeriesBreak { areas: topmost.map(|&id| areas[id].label()).collect(), year });
        }
        let from_below = with_those_of_parts(areas, |id| &own[id]);
        let declared =
            |id: AreaId| areas.ancestors(id).flat_map(|above| &own[above]).chain(&from_below[id]).copied().collect();
        Self { declared: PerArea::new(areas, declared), seams: with_those_of_parts(areas, |id| &links[id].seams) }
    }

    /// Whether the populations of the two dates are not comparable.
    pub fn between(&self, id: AreaId, start: Year, end: Year) -> bool {
        self.declared[id].iter().chain(&self.seams[id]).any(|&year| start < year && year <= end)
    }

    /// The first that was declared between the two dates.
    pub fn declared_between(&self, id: AreaId, start: Year, end: Year) -> Option<Year> {
        self.declared[id].iter().copied().filter(|&year| start < year && year <= end).min()
    }
}

fn with_those_of_parts<'a>(areas: &Hierarchy, own: impl Fn(AreaId) -> &'a Vec<Year>) -> PerArea<Vec<Year>> {
    PerArea::bottom_up(areas, |id, parts: Vec<&Vec<Year>>| {
        parts.into_iter().flatten().chain(own(id)).copied().collect::<BTreeSet<_>>().into_iter().collect()
    })
}
