//! From the labels of a row and its column to year, sex, age and flow.

use indexmap::IndexMap;

use crate::error::Result;
use crate::input::labels::{self, AgeLabel, Time};
use crate::input::source::Role;
use crate::input::translation::Translator;
use crate::model::evidence::Flow;
use crate::model::grid::Sex;

/// Each different label is read once. A row mostly has that of the row before, or the one that first followed it.
pub struct Memo<'a, T> {
    /// In the order in which they were met.
    known: IndexMap<&'a str, Result<T>>,
    last: usize,
}

impl<T> Default for Memo<'_, T> {
    fn default() -> Self {
        Self { known: IndexMap::new(), last: 0 }
    }
}

impl<'a, T: Copy> Memo<'a, T> {
    #[inline(always)]
    pub fn get(&mut self, label: &'a str, read: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        // Labels are too short to be worth a call to compare them.
        let is_same = |known: &str| known.len() == label.len() && known.bytes().zip(label.bytes()).all(|(a, b)| a == b);
        for likely in [self.last, self.last + 1, 0] {
            if let Some((_, Ok(value))) = self.known.get_index(likely).filter(|(known, _)| is_same(known)) {
                self.last = likely;
                return Ok(*value);
            }
        }
        self.look_up(label, read)
    }

    #[cold]
    fn look_up(&mut self, label: &'a str, read: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        let entry = self.known.entry(label);
        self.last = entry.index();
        entry.or_insert_with(|| read(label)).clone()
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

    pub fn has_remarks(&self) -> bool {
        let Self { translator, sex_codes, recovered_ages, times: _, sexes: _, ages: _, flows: _ } = self;
        translator.is_used.contains(&true) || !sex_codes.is_empty() || !recovered_ages.is_empty()
    }

    #[inline(always)]
    pub fn time(&mut self, label: &'a str) -> Result<Option<Time>> {
        self.times.get(label, |label| {
            self.translator.of(Role::Year, label).filter(|label| !labels::is_total(label)).map(labels::time).transpose()
        })
    }

    #[inline(always)]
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

    #[inline(always)]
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
    #[inline(always)]
    pub fn flow(&mut self, label: &'a str) -> Result<Option<Flow>> {
        self.flows.get(label, |label| {
            self.translator.of(Role::Flow, label).filter(|label| !labels::is_total(label)).map(labels::flow).transpose()
        })
    }
}
