//! The key `labels`, which translates a file's labels to ours.

use super::labels::is_total;
use super::source::{Mapping, Role};

/// The target of a label whose rows are left out.
const SKIP: &str = "skip";

pub struct Translator<'a> {
    mapping: &'a Mapping,
    /// For each role, whether any label was translated.
    pub is_used: [bool; 5],
}

impl<'a> Translator<'a> {
    pub fn new(mapping: &'a Mapping) -> Self {
        Self { mapping, is_used: [false; 5] }
    }

    /// None if its rows are to be left out.
    pub fn of(&mut self, role: Role, label: &'a str) -> Option<&'a str> {
        let Some(target) = self.mapping.translation(role, label) else { return Some(label) };
        self.is_used[role as usize] = true;
        Some(target).filter(|target| *target != SKIP)
    }

    /// Of a row's area, age and flow, those that are translated. Rows that differ in them are parts of their target.
    pub fn merged(&self, label_of: impl Fn(Role) -> &'a str) -> [&'a str; 3] {
        [Role::Area, Role::Age, Role::Flow].map(|role| {
            let label = label_of(role);
            if self.mapping.translation(role, label).is_some_and(|target| !is_total(target)) { label } else { "" }
        })
    }
}
