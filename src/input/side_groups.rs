//! Whose rows are read from a table outside `[data]` that has a column `group`.

use super::diagnostics::Diagnostics;
use super::groups::Split;
use super::side_tables::{SideTables, Whose};
use super::source::TableSource;
use crate::error::{Error, ErrorKind, Result};
use crate::model::evidence::{Observations, TableKind};
use crate::notice::Notice;
use crate::text::suggest;
use crate::warning::Warning;

impl SideTables<'_> {
    pub fn group_names(&self) -> Vec<&str> {
        self.groups.iter().map(|group| group.name.as_str()).collect()
    }

    pub fn group_named(&self, name: &str) -> Result<usize> {
        let names = self.group_names();
        let help = if names.is_empty() { "declare it as [groups.NAME].".into() } else { suggest(name, &names) };
        names
            .iter()
            .position(|known| *known == name)
            .ok_or_else(|| Error::new(format!("there is no group \"{name}\"")).with_help(help))
    }

    /// For what will be read for each group as well.
    pub fn beside_groups<T>(&self, read: impl FnOnce() -> T) -> T {
        self.as_of(Whose::WholeBesideGroups, read).0
    }

    /// A table without the column is then the group's.
    pub fn only_for<T>(&self, group: usize, read: impl FnOnce() -> T) -> T {
        self.as_of(Whose::Only(group), read).0
    }

    /// None unless a table had rows of the group. The others give the whole's.
    pub fn if_it_has_rows<T>(&self, group: usize, read: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let (outcome, whose) = self.as_of(Whose::Rather { group, was_found: false }, read);
        Ok(Some(outcome?).filter(|_| matches!(whose, Whose::Rather { was_found: true, .. })))
    }

    /// For what no group can have by itself.
    pub fn for_all_groups<T>(&self, read: impl FnOnce() -> T) -> T {
        self.as_of(Whose::Whole, read).0
    }

    fn as_of<T>(&self, whose: Whose, read: impl FnOnce() -> T) -> (T, Whose) {
        let before = self.whose.replace(whose);
        (read(), self.whose.replace(before))
    }

    /// Never empty.
    pub fn read(&self, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        self.read_by_group(kind, sources).map_err(|error| error.of_kind(ErrorKind::Table))
    }

    fn read_by_group(&self, kind: TableKind, sources: &[TableSource]) -> Result<Observations> {
        let split = Split::new(sources, self.groups, &mut self.files.borrow_mut())?;
        let Some(first) = sources.first().filter(|_| split.has_groups()) else {
            return self.read_with(self.reader, kind, sources);
        };
        let mut diagnostics = Diagnostics::default();
        let table = split.read(kind, self.reader, &mut self.files.borrow_mut(), &mut diagnostics);
        Error::any(diagnostics.errors)?;
        diagnostics.warnings.into_iter().for_each(|warning| self.warn(warning));
        let mut table = table?;
        let refusal =
            |problem: &str, help: &str| Err(first.named_at.error(format!("{} {problem}", first.path)).with_help(help));
        match self.whose.get() {
            Whose::Only(group) | Whose::Rather { group, .. } if table.groups[group].span().is_some() => {
                self.whose.update(|whose| {
                    if let Whose::Only(_) = whose { whose } else { Whose::Rather { group, was_found: true } }
                });
                Ok(table.groups.swap_remove(group))
            }
            Whose::Only(group) => refusal(
                &format!("has no rows of the group {}", self.groups[group].name),
                "add them, or remove its column `group`.",
            ),
            Whose::Whole if !kind.holds_counts() && !split.has_whole() => {
                refusal("has rates by group, where only the whole's can be used", "add rows with a blank group.")
            }
            _ if table.whole.span().is_none() => refusal(
                "has rows of some groups, but neither of the others nor of the whole",
                "add those rows. A model for one group can instead be set under [scenarios.NAME.groups.GROUP].",
            ),
            whose => {
                if whose == Whose::Whole {
                    self.warn(Warning::new(Notice::GroupsTogether { file: first.path.clone() }));
                }
                Ok(table.whole)
            }
        }
    }
}
