//! What the steps of building a project share.

use crate::input::{Changes, Diagnostics, Files, Reader, TableSource, read_tables};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Observations, TableKind};
use crate::warning::Warning;

pub struct Builder {
    pub files: Files,
    pub warnings: Vec<Warning>,
}

impl Builder {
    pub fn read(&mut self, kind: TableKind, source: &TableSource, areas: &Hierarchy) -> (Observations, Diagnostics) {
        let mut diagnostics = Diagnostics::default();
        let reader = Reader { areas, changes: &Changes::default() };
        let tables = read_tables(&[(kind, source.clone())], reader, &mut self.files, &mut diagnostics);
        (tables[kind].clone(), diagnostics)
    }
}
