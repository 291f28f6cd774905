//! The mapping's `fixed`, which overrules what a publisher's file says or leaves unsaid.

use crate::error::{Error, Result};
use crate::input::labels;
use crate::input::labels::{AgeLabel, Time};
use crate::input::reading::Reading;
use crate::input::row::{Place, Row};
use crate::input::sheet::Sheet;
use crate::input::source::Role;
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::Sex;

pub struct Fixed {
    pub place: Option<Place>,
    time: Option<Time>,
    sex: Option<Option<Sex>>,
    age: Option<AgeLabel>,
    flow: Option<Flow>,
}

impl Fixed {
    pub fn new(sheet: &Sheet, reading: &Reading) -> Result<Self> {
        let label = |role: Role| reading.source.mapping.fixed_in(role.key(), sheet);
        let mut places = reading.places();
        let mut read = || {
            Ok(Self {
                place: label(Role::Area)
                    .map(|area| places.find(area)?.ok_or_else(|| places.unknown(area)))
                    .transpose()?,
                time: label(Role::Year).map(labels::time).transpose()?,
                sex: label(Role::Sex).map(labels::sex).transpose()?,
                age: label(Role::Age).map(labels::age).transpose()?,
                flow: label(Role::Flow)
                    .filter(|_| reading.kind == TableKind::Migration)
                    .map(labels::flow)
                    .transpose()?,
            })
        };
        read().map_err(|error: Error| error.at(&reading.source.named_at))
    }

    pub fn onto(&self, row: Row) -> Row {
        Row {
            period: self.time.map_or(row.period, |time| time.period),
            part: self.time.map_or(row.part, |time| time.part),
            sex: self.sex.unwrap_or(row.sex),
            age: self.age.unwrap_or(row.age),
            flow: self.flow.unwrap_or(row.flow),
            ..row
        }
    }
}
