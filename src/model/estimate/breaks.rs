//! Breaks in the population series, whose jumps must not pass for migration.

use std::collections::BTreeMap;

use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::evidence::SeriesBreak;
use crate::model::finding::Finding;
use crate::model::grid::{Timeline, Year};

pub struct Breaks(PerArea<Vec<Year>>);

impl Breaks {
    /// A break holds for its area, all in it, and all that it is summed into.
    pub fn new<'a>(
        declared: impl IntoIterator<Item = &'a SeriesBreak>,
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
        let from_below = PerArea::bottom_up(areas, |id, parts: Vec<&Vec<Year>>| {
            let mut years: Vec<Year> = parts.into_iter().flatten().chain(&own[id]).copied().collect();
            years.sort();
            years.dedup();
            years
        });
        Self(PerArea::new(areas, |id| {
            areas.ancestors(id).flat_map(|above| &own[above]).chain(&from_below[id]).copied().collect()
        }))
    }

    /// Whether the populations of the two dates are not comparable.
    pub fn between(&self, id: AreaId, start: Year, end: Year) -> bool {
        self.0[id].iter().any(|&year| start < year && year <= end)
    }
}
