//! Adding a project's groupings to its areas and shapes.

use std::collections::BTreeMap;

use super::file::{GroupingKeys, GroupingSource};
use super::keys::Placed;
use super::loaded::Project;
use crate::error::{Error, ErrorKind, Result};
use crate::gis::{Overlap, overlap};
use crate::model::area::AreaId;
use crate::notice::Notice;
use crate::warning::Warning;

impl Project {
    pub(super) fn add_grouping(&mut self, level: &str, keys: &Placed<GroupingKeys>) -> Result<()> {
        let Overlap { rows, mut outlines } = match keys.source()? {
            GroupingSource::Table(sources) => {
                let rows = self
                    .with_side_tables(|context| Error::all(sources.iter().map(|it| context.tables.memberships(it))))?;
                Overlap { rows: rows.concat(), outlines: BTreeMap::new() }
            }
            GroupingSource::Polygons(source) => {
                let geography =
                    self.geography.as_ref().ok_or_else(|| keys.error("`polygons` needs the areas' [boundaries]"))?;
                overlap(&source, &self.areas, geography, &mut self.files, &mut self.warnings)
                    .map_err(|error| error.of_kind(ErrorKind::Boundaries))?
            }
        };
        let grouping = keys.placing(self.areas.add_grouping(level, &rows))?;
        if grouping.catchments.is_empty() {
            return Err(keys.error(format!("the grouping \"{level}\" holds none of the areas")));
        }
        if let Some(geography) = &mut self.geography {
            let own = grouping.catchments.iter().filter_map(|(label, &id)| Some((id, outlines.remove(label)?)));
            geography.add_catchments(&self.areas, own.collect());
        }
        let labels = |ids: &[AreaId]| ids.iter().map(|&id| self.areas[id].label()).collect::<Vec<_>>();
        let mut divided: Vec<AreaId> = rows
            .iter()
            .filter(|row| row.member.share > 0.0 && row.member.share < 1.0)
            .map(|row| row.member.id)
            .collect();
        divided.sort();
        divided.dedup();
        let level = || level.to_owned();
        let notices = [
            (!grouping.left_out.is_empty())
                .then(|| Notice::OutsideGrouping { level: level(), areas: labels(&grouping.left_out) }),
            (!divided.is_empty()).then(|| Notice::DividedAreas { level: level(), areas: labels(&divided) }),
            (!outlines.is_empty())
                .then(|| Notice::ShapesWithoutArea { file: level(), shapes: outlines.into_keys().collect() }),
        ];
        self.warnings.extend(notices.into_iter().flatten().map(Warning::new));
        Ok(())
    }
}
