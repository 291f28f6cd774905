//! From the labels of a row and its column to year, sex, age and flow.

use std::collections::HashMap;

use crate::error::Result;
use crate::input::labels::{self, AgeLabel, Time};
use crate::input::source::Role;
use crate::input::translation::Translator;
use crate::model::evidence::Flow;
use crate::model::grid::Sex;

/// A column has few different labels, and neighbouring rows often the same.
pub struct Memo<'a, T> {
    known: HashMap<&'a str, Result<T>>,
    last: Option<(&'a str, T)>,
}

impl<T> Default for Memo<'_, T> {
    fn default() -> Self {
        Self { known: HashMap::new(), last: None }
    }
}

impl<'a, T: Copy> Memo<'a, T> {
    pub fn get(&mut self, label: &'a str, read: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        if let Some((_, value)) = self.last.filter(|last| last.0 == label) {
            return Ok(value);
        }
        let value = self.known.entry(label).or_insert_with(|| read(label)).clone()?;
        self.last = Some((label, value));
        Ok(value)
    }
}

/// Each method gives None for a label whose row is to be left out.
pub struct Cells<'a> {
    pub translator: Translator<'a>,
    times: Memo<'a, Option<Time>>,
    sexes: Memo<'a, Option<Option<Sex>>>,
    ages: Memo<'a, Option<AgeLabel>>,
    flows: Memo<'a, Option<Flow>>,
    /// Those of 0, 1 and 2 that were met.
    pub sex_codes: Vec<&'a str>,
    pub recovered_ages: Vec<String>,
}

impl<'a> Cells<'a> {
    pub fn new(translator: Translator<'a>) -> Self {
        Self {
            translator,
            times: Memo::default(),
            sexes: Memo::default(),
            ages: Memo::default(),
            flows: Memo::default(),
            sex_codes: Vec::new(),
            recovered_ages: Vec::new(),
        }
    }

    pub fn time(&mut self, label: &'a str) -> Result<Option<Time>> {
        self.times.get(label, |label| {
            self.translator.of(Role::Year, label).filter(|label| !labels::is_total(label)).map(labels::time).transpose()
        })
    }

    pub fn sex(&mut self, label: &'a str) -> Result<Option<Option<Sex>>> {
        self.sexes.get(label, |label| {
            let Some(label) = self.translator.of(Role::Sex, label) else { return Ok(None) };
            let sex = match label.trim_end_matches(".0") {
                // Offices use 0 for the total, which is then checked against the sum of the sexes.
                "0" => None,
                "1" => Some(Sex::Male),
                "2" => Some(Sex::Female),
                _ => return labels::sex(label).map(Some),
            };
            self.sex_codes.push(&label[..1]);
            Ok(Some(sex))
        })
    }

    pub fn age(&mut self, label: &'a str) -> Result<Option<AgeLabel>> {
        self.ages.get(label, |label| {
            let Some(label) = self.translator.of(Role::Age, label) else { return Ok(None) };
            let recovered =
                || labels::age_from_date(label).inspect(|_| self.recovered_ages.push(format!("\"{label}\"")));
            let age = labels::age(label);
            age.as_ref().ok().copied().or_else(recovered).map_or(age, Ok).map(Some)
        })
    }

    /// A total of arrivals and departures is no flow.
    pub fn flow(&mut self, label: &'a str) -> Result<Option<Flow>> {
        self.flows.get(label, |label| {
            self.translator.of(Role::Flow, label).filter(|label| !labels::is_total(label)).map(labels::flow).transpose()
        })
    }
}
