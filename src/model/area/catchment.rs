//! Areas that cut across the hierarchy. They are never projected, only added up for the results.

use std::collections::BTreeMap;

use super::hierarchy::{Area, AreaId, Hierarchy, Member};
use crate::error::{Error, Location, Result};
use crate::text::fold;

/// Shares such as 0.33 are rounded.
const SHARE_TOLERANCE: f64 = 0.0101;

/// One row of a grouping.
#[derive(Debug, Clone)]
pub struct Membership {
    pub group: String,
    pub name: Option<String>,
    pub member: Member,
    pub location: Location,
}

/// What [`Hierarchy::add_grouping`] made.
pub struct Grouping {
    /// By the label that the rows gave them.
    pub catchments: BTreeMap<String, AreaId>,
    /// The leaves that are not wholly in its catchments.
    pub left_out: Vec<AreaId>,
}

impl Hierarchy {
    /// Adds the catchments of a new level. One whose label is already a code gets the code `LEVEL:LABEL`.
    pub fn add_grouping(&mut self, level: &str, rows: &[Membership]) -> Result<Grouping> {
        if self.reported_levels().iter().any(|known| fold(known) == fold(level)) || level.trim().is_empty() {
            return Err(
                Error::new(format!("\"{level}\" cannot name a grouping")).with_help("choose a name that no level has.")
            );
        }
        let mut by_group: BTreeMap<&str, BTreeMap<AreaId, &Membership>> = BTreeMap::new();
        let mut by_area: BTreeMap<AreaId, Vec<&Membership>> = BTreeMap::new();
        for row in rows.iter().filter(|row| row.member.share > 0.0) {
            match by_group.entry(&row.group).or_default().insert(row.member.id, row) {
                None => by_area.entry(row.member.id).or_default().push(row),
                Some(twin) if twin.member.share == row.member.share => {}
                Some(twin) => {
                    let message =
                        format!("{} has another share of \"{}\" at {}", self[row.member.id], row.group, twin.location);
                    return Err(row.location.error(message));
                }
            }
        }
        check_spelling(rows)?;
        let left_out = self.check_cover(&by_area)?;
        let mut catchments = BTreeMap::new();
        for (label, rows) in by_group {
            let rows: Vec<&Membership> = rows.into_values().collect();
            let members: Vec<Member> = rows.iter().map(|row| self.made_whole(row.member, &by_area)).collect();
            let is_taken = self.get(label).is_some() || self.catchments.iter().any(|other| other.code == label);
            catchments.insert(label.into(), AreaId::at(self.reported_len()));
            self.catchments.push(Area {
                code: if is_taken { format!("{level}:{label}") } else { label.into() },
                name: rows.iter().find_map(|row| row.name.clone()).unwrap_or_else(|| label.into()),
                level: level.into(),
                aliases: Vec::new(),
                parent: Some(self.around(&members)),
                partial: false,
                parts: Vec::new(),
                partial_children: Vec::new(),
                members,
                location: rows[0].location.clone(),
            });
        }
        Ok(Grouping { catchments, left_out })
    }

    /// Nobody may be in a grouping twice. Returns the leaves of which some people are not in it.
    fn check_cover(&self, by_area: &BTreeMap<AreaId, Vec<&Membership>>) -> Result<Vec<AreaId>> {
        let mut left_out = Vec::new();
        for leaf in self.leaves() {
            let rows: Vec<&Membership> =
                self.lineage(leaf).flat_map(|id| by_area.get(&id)).flatten().copied().collect();
            let share: f64 = rows.iter().map(|row| row.member.share).sum();
            if share > 1.0 + SHARE_TOLERANCE {
                let message = format!("the shares of {} add up to {share:.2}, with {}", self[leaf], rows[0].location);
                let help = "divide an area with the column `share`, and do not list it beside one that holds it.";
                return Err(rows[rows.len() - 1].location.error(message).with_help(help));
            }
            if share < 1.0 - SHARE_TOLERANCE && self.is_counted(leaf) {
                left_out.push(leaf);
            }
        }
        Ok(left_out)
    }

    /// Rounded shares are made to add up to 1, so that the catchments add up to the areas.
    fn made_whole(&self, member: Member, by_area: &BTreeMap<AreaId, Vec<&Membership>>) -> Member {
        let sum: f64 = by_area[&member.id].iter().map(|row| row.member.share).sum();
        if (sum - 1.0).abs() <= SHARE_TOLERANCE { Member { share: member.share / sum, ..member } } else { member }
    }

    /// The lowest area that holds them all. Across countries, the first one's.
    fn around(&self, members: &[Member]) -> AreaId {
        let holds_all = |&id: &AreaId| members.iter().all(|member| self.holds(id, member.id));
        self.lineage(members[0].id).find(holds_all).unwrap_or_else(|| self.root_of(members[0].id))
    }

    pub fn catchments(&self) -> impl Iterator<Item = AreaId> + use<> {
        (self.len()..self.reported_len()).map(AreaId::at)
    }

    pub fn reported_len(&self) -> usize {
        self.len() + self.catchments.len()
    }

    /// All areas from the top down, then the catchments.
    pub fn reported(&self) -> impl Iterator<Item = AreaId> + use<> {
        (0..self.reported_len()).map(AreaId::at)
    }

    pub fn reported_levels(&self) -> Vec<&str> {
        let mut levels = self.levels();
        levels.extend(self.catchments.chunk_by(|a, b| a.level == b.level).map(|same| same[0].level.as_str()));
        levels
    }

    /// As [`find`](Self::find), among catchments too.
    pub fn find_reported(&self, wanted: &str) -> Result<(AreaId, Vec<AreaId>)> {
        if let Some(id) = self.catchments().find(|&id| self[id].code == wanted.trim()) {
            return Ok((id, Vec::new()));
        }
        self.find(wanted).or_else(|error| {
            match self.catchments().filter(|&id| fold(&self[id].name) == fold(wanted)).collect::<Vec<_>>()[..] {
                [id] => Ok((id, Vec::new())),
                _ => Err(error),
            }
        })
    }
}

/// "East" and "EAST" would silently be two catchments.
fn check_spelling(rows: &[Membership]) -> Result<()> {
    let mut first_rows: BTreeMap<String, &Membership> = BTreeMap::new();
    for row in rows {
        let first = *first_rows.entry(fold(&row.group).trim_end_matches('.').into()).or_insert(row);
        if first.group != row.group {
            let message = format!("\"{}\" is nearly \"{}\" at {}", row.group, first.group, first.location);
            return Err(row.location.error(message).with_help("spell them alike, or tell them apart by more."));
        }
    }
    Ok(())
}
