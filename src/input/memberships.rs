//! The table of a grouping: `area,group`, and optionally `share` and `group_name`.

use std::collections::BTreeSet;

use super::figures::Figures;
use super::labels::NumberStyle;
use super::named_columns::Columns;
use super::places::Places;
use super::row::Place;
use super::side_tables::SideTables;
use super::source::{Key, TableSource};
use crate::error::{Error, ErrorKind, Result};
use crate::model::area::{Member, Membership};
use crate::notice::Notice;
use crate::warning::Warning;

const COLUMNS: Columns<4> = Columns {
    titles: [&["area", "code", "kod"], &["group", "skupina"], &["share", "podil"], &["group_name", "group name"]],
    required: 2,
};

impl SideTables<'_> {
    pub fn memberships(&self, source: &TableSource) -> Result<Vec<Membership>> {
        let listed = self.list(&COLUMNS, source)?;
        let is_used = |key: Key| COLUMNS.uses(key) || matches!(key, Key::Decimal | Key::OtherAreas | Key::Level);
        source.idle_keys(is_used).into_iter().for_each(|warning| self.warn(warning));
        let shares = listed.iter().map(|(_, [_, _, share, _])| share.as_str());
        let mut figures = Figures::new(&source.mapping, || NumberStyle::detect(shares, false, false));
        let mut places = Places::new(self.reader.areas, self.reader.changes, source.mapping.level.as_deref());
        let mut other_areas = BTreeSet::new();
        let mut rows = Vec::new();
        for (location, [area, group, share, name]) in &listed {
            let mut row = || {
                let id = match places.find(area)? {
                    Some(Place::Area(id)) => id,
                    None if source.mapping.skips_other_areas() => {
                        other_areas.insert(area.clone());
                        return Ok(None);
                    }
                    _ => return Err(places.unknown(area)),
                };
                if group.is_empty() {
                    return Err(Error::new("the row has no group").with_help("remove it if the area is in none."));
                }
                let share = if share.is_empty() { Some(1.0) } else { figures.read(share, 0)? };
                let share = share.filter(|share| (0.0..=1.0).contains(share));
                let share = share
                    .ok_or_else(|| Error::new("a share must be between 0 and 1").with_help("write 40% as 0.4."))?;
                let name = Some(name.clone()).filter(|name| !name.is_empty());
                Ok(Some(Membership {
                    group: group.clone(),
                    name,
                    member: Member { id, share },
                    location: location.clone(),
                }))
            };
            rows.extend(row().map_err(|error: Error| error.at(location).of_kind(ErrorKind::Table))?);
        }
        if !other_areas.is_empty() {
            self.warn(Warning::new(Notice::OtherAreas {
                file: source.path.clone(),
                areas: other_areas.into_iter().collect(),
            }));
        }
        Ok(rows)
    }
}
