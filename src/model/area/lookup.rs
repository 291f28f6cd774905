//! Finding an area from what a table or a person calls it.

use std::collections::{HashMap, HashSet};

use super::hierarchy::{AreaId, Hierarchy};
use crate::error::{Error, Result};
use crate::text::{fold, nearest, some_of};

/// Without case, spaces and, for numbers, leading zeros or a ".0".
pub fn loose_code(code: &str) -> String {
    let code = code.trim().to_uppercase();
    let whole = code.strip_suffix(".0").unwrap_or(&code);
    if !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{:0>1}", whole.trim_start_matches('0'))
    } else {
        code
    }
}

#[derive(Default)]
pub struct AreaIndex {
    /// Aliases are among the codes.
    pub by_loose_code: HashMap<String, Vec<AreaId>>,
    pub by_folded_name: HashMap<String, Vec<AreaId>>,
}

impl Hierarchy {
    /// Of the areas of one level, or of all.
    pub fn index(&self, level: Option<&str>) -> AreaIndex {
        let mut index = AreaIndex::default();
        for id in self.ids().filter(|&id| level.is_none_or(|level| self[id].level == level)) {
            let area = &self[id];
            let codes: HashSet<String> = area.aliases.iter().chain([&area.code]).map(|code| loose_code(code)).collect();
            for code in codes {
                index.by_loose_code.entry(code).or_default().push(id);
            }
            index.by_folded_name.entry(fold(&area.name)).or_default().push(id);
        }
        index
    }

    /// By code or alias.
    pub fn get(&self, code: &str) -> Option<AreaId> {
        self.by_code.get(code).copied()
    }

    /// By code or alias, with a suggestion if there is none.
    pub fn require(&self, code: &str) -> Result<AreaId> {
        self.get(code).ok_or_else(|| self.unknown(code, "Old codes can be listed in the `aliases` column."))
    }

    /// By code, alias or name. Of nested namesakes the innermost is meant, and the others are returned with it.
    pub fn find(&self, wanted: &str) -> Result<(AreaId, Vec<AreaId>)> {
        if let Some(id) = self.get(wanted.trim()) {
            return Ok((id, Vec::new()));
        }
        let mut matches: Vec<AreaId> = self.ids().filter(|&id| self[id].name == wanted).collect();
        if matches.is_empty() {
            let folded = fold(wanted);
            let alike = |id: &AreaId| fold(&self[*id].name) == folded || fold(&self[*id].code) == folded;
            matches = self.ids().filter(alike).collect();
        }
        let innermost = matches.pop().ok_or_else(|| self.unknown(wanted, "Give a name or a code."))?;
        if matches.iter().all(|&other| self.ancestors(innermost).any(|id| id == other)) {
            return Ok((innermost, matches));
        }
        let choices = matches.iter().chain([&innermost]).map(|&id| match self[id].parent {
            Some(parent) => format!("{} (in {})", self[id].code, self[parent].name),
            None => self[id].code.clone(),
        });
        Err(Error::new(format!("{} areas are called \"{wanted}\"", matches.len() + 1))
            .with_help(format!("give one of their codes: {}.", some_of(choices))))
    }

    pub fn unknown(&self, wanted: &str, advice: &str) -> Error {
        let labels = self.areas.iter().flat_map(|area| [area.code.as_str(), area.name.as_str()]);
        let guess = nearest(wanted, labels)
            .and_then(|label| self.areas.iter().rfind(|area| area.code == label || area.name == label));
        let help = match guess {
            Some(area) => format!("did you mean \"{}\" ({})? {advice}", area.code, area.name),
            None => advice.to_owned(),
        };
        let table = self.areas.first().map_or("the areas table", |area| area.location.file());
        Error::new(format!("area \"{wanted}\" is not in {table}")).with_help(help)
    }
}
