//! What a scenario sets for areas that all have their own, so that it reaches none.

use super::file::ModelKeys;
use super::layer::Departures;
use super::scenarios::ComposedScenario;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::scenario::ByArea;
use crate::notice::Notice;
use crate::warning::Warning;

/// Only of what it says itself, since replacing all that is inherited is no slip.
pub fn overridden(scenario: &ComposedScenario, areas: &Hierarchy) -> Vec<Warning> {
    let (own, assumed) = (scenario.own_layer(), &scenario.assumed);
    let is_projected = assumed.projected_areas(areas);
    let counted: Vec<AreaId> = areas.ids().filter(|&id| is_projected[id] && areas.is_counted(id)).collect();
    let check = Check { scenario: &scenario.name, areas, counted };
    let shifts = own.shifts.iter().filter_map(|&(what, area, _)| check.warning("shift", assumed.shifts.of(what), area));
    let mut warnings = check.component(&own.mortality, &assumed.mortality);
    warnings.extend(check.component(&own.fertility, &assumed.fertility));
    warnings.extend(check.component(&own.migration, &assumed.migration));
    warnings.extend(shifts);
    warnings
}

struct Check<'a> {
    scenario: &'a str,
    areas: &'a Hierarchy,
    /// The areas that are projected, without cities: what reaches only those moves no total.
    counted: Vec<AreaId>,
}

impl Check<'_> {
    fn component<K: ModelKeys, T>(&self, own: &Departures<K>, composed: &ByArea<T>) -> Vec<Warning> {
        own.places().filter_map(|area| self.warning(K::COMPONENT, composed, area)).collect()
    }

    /// `area` is none for all areas.
    fn warning<T>(&self, key: &'static str, composed: &ByArea<T>, area: Option<AreaId>) -> Option<Warning> {
        let areas = self.areas;
        let is_reached = |&id: &AreaId| areas.lineage(id).find(|id| composed.overrides.contains_key(id)) == area;
        if area.is_some_and(|id| areas[id].is_leaf() || !areas.is_counted(id)) || self.counted.iter().any(is_reached) {
            return None;
        }
        let label = area.map(|id| areas[id].label());
        let warning = Warning::new(Notice::Overridden { scenario: self.scenario.into(), key, area: label });
        Some(match area {
            Some(id) => warning.about(&areas[id].code),
            None => warning,
        })
    }
}
