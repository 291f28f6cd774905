//! Column titles: those that name a role, and those that say what a column of figures counts.

use super::age::{AgeLabel, age};
use super::days::{take_day_in_words, written_day};
use super::phrase::Phrase;
use super::remembered::Remembered;
use super::time::{Time, take_time};
use super::vocabulary::{Word, plain};
use super::words::says_thousands;
use crate::input::source::Role;
use crate::model::evidence::{Flow, TableKind};
use crate::model::grid::{Day, Sex};

/// A column with one of these titles is the table's only column of figures. The first is preferred.
pub const VALUE_TITLES: [&str; 9] =
    ["value", "rate", "hodnota", "obs value", "count", "number", "pocet", "persons", "pocet osob"];

thread_local! {
    static TITLES: Remembered<Title> = Remembered::default();
    static RANKS: Remembered<Option<usize>> = Remembered::default();
}

/// Without case, accents, underscores, or a remark in brackets.
fn simplified(title: &str) -> String {
    plain(title.split(['(', '[']).next().unwrap_or_default())
}

pub fn is_titled(title: &str, titles: &[&str]) -> bool {
    titles.contains(&simplified(title).as_str())
}

/// In order of preference: codes before names, and years before dates.
fn words_for(role: Role) -> &'static [Word] {
    match role {
        Role::Area => &[Word::Code, Word::Area, Word::Name],
        Role::Year => &[Word::Year, Word::Time],
        Role::Sex => &[Word::Sex],
        Role::Age => &[Word::Age],
        Role::Flow => &[Word::Flow],
    }
}

/// Lower is better, and 0 is our own title. None if the title has other words than those for the role.
pub fn rank_of_title(title: &str, role: Role) -> Option<usize> {
    RANKS.with(|known| known.get(title, role as u8, || rank_anew(title, role)))
}

fn rank_anew(title: &str, role: Role) -> Option<usize> {
    let title = simplified(title);
    if title == role.key() {
        return Some(0);
    }
    let mut phrase = Phrase::new(&title);
    let rank = words_for(role).iter().position(|&word| phrase.has(word))?;
    phrase.take_any(words_for(role));
    phrase.is_spent().then_some(1 + rank)
}

/// Whether a word for the role is among others, as in "C_AGE".
pub fn hints_at(title: &str, role: Role) -> bool {
    let phrase = Phrase::new(title);
    words_for(role).iter().any(|&word| phrase.has(word))
}

/// What a title, or the label of a row, says of its figures: "2017 Males", "Stav 31.12." or "POP_F_0_4".
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Title {
    pub time: Option<Time>,
    /// Of a stock, where the year is said elsewhere.
    pub day: Option<Day>,
    pub sex: Option<Sex>,
    pub age: Option<AgeLabel>,
    pub flow: Option<Flow>,
    /// It has a word for what the table counts, or for figures as such.
    pub names_subject: bool,
    pub is_total: bool,
    /// The words that are none of these, so that the figures may be of something else.
    pub rest: String,
}

impl Title {
    pub fn read(text: &str, kind: TableKind) -> Self {
        TITLES.with(|known| known.get(text, kind as u8, || Self::read_anew(text, kind)))
    }

    fn read_anew(text: &str, kind: TableKind) -> Self {
        let mut phrase = Phrase::new(text);
        let mut title = Self { time: take_time(&mut phrase), ..Self::default() };
        if kind.is_stock() {
            title.day = take_day(&mut phrase);
        }
        // Before single words, since these may be part of them: "z toho", "men and women".
        phrase.take_if(|text| text.contains(' ') && Word::Filler.is_plain(text));
        phrase.take(Word::OfWhich);
        if says_thousands(text) {
            phrase.take(Word::Thousands);
        }
        title.is_total = phrase.take(Word::Total);
        title.sex = take_sex(&mut phrase);
        if kind == TableKind::Migration {
            title.flow = take_flow(&mut phrase);
        }
        let has_subject = phrase.take_if(|text| names_subject(text, kind));
        title.names_subject = phrase.take(Word::Value) || has_subject || title.day.is_some() || title.flow.is_some();
        let bare = phrase.rest().replace(['(', ')', '[', ']', ',', ';', ':', '|', '/'], " ");
        let bare = bare.trim_matches([' ', '_', '.']).trim_start_matches("- ");
        title.age = age(bare).ok().filter(|_| !phrase.is_spent());
        if title.age.is_none() {
            phrase.take_any(&[Word::Filler, Word::Year, Word::Sex, Word::Age]);
            title.rest = plain(phrase.rest());
        }
        title
    }

    pub fn has(&self, role: Role) -> bool {
        match role {
            Role::Area => false,
            Role::Year => self.time.is_some(),
            Role::Sex => self.sex.is_some(),
            Role::Age => self.age.is_some(),
            Role::Flow => self.flow.is_some(),
        }
    }

    /// Whether it has any word that a title of figures has.
    pub fn says_something(&self) -> bool {
        self.names_subject || self.is_total || Role::ALL.into_iter().any(|role| self.has(role))
    }

    /// Whether figures under it are what the table holds, and nothing narrower.
    pub fn is_whole_subject(&self) -> bool {
        self.names_subject && self.rest.is_empty() && self.sex.is_none() && self.age.is_none()
    }

    /// With the title beneath it.
    pub fn add(&mut self, lower: Self) {
        *self = Self {
            time: lower.time.or(self.time),
            day: lower.day.or(self.day),
            sex: lower.sex.or(self.sex),
            age: lower.age.or(self.age),
            flow: lower.flow.or(self.flow),
            names_subject: lower.names_subject || self.names_subject,
            is_total: lower.is_total || self.is_total,
            rest: format!("{} {}", self.rest, lower.rest).trim().into(),
        };
    }
}

fn take_day(phrase: &mut Phrase) -> Option<Day> {
    let in_words = take_day_in_words(phrase);
    let written = written_day(phrase).inspect(|mention| phrase.remove(mention.span.clone()));
    written.map(|mention| mention.day).or(in_words)
}

/// The one sex that a phrase names in words, or by the letters m, f or w.
pub(super) fn take_sex(phrase: &mut Phrase) -> Option<Sex> {
    let mut rest = phrase.clone();
    let mut take = |word: Word| rest.take_if(|text| word.is_plain(text) && !["k", "z"].contains(&text));
    let sex = match (take(Word::Male), take(Word::Female)) {
        (true, false) => Sex::Male,
        (false, true) => Sex::Female,
        _ => return None,
    };
    *phrase = rest;
    Some(sex)
}

fn take_flow(phrase: &mut Phrase) -> Option<Flow> {
    let flows = [(Word::Net, Flow::Net), (Word::Departures, Flow::Out), (Word::Arrivals, Flow::In)];
    flows.into_iter().find(|&(word, _)| phrase.take(word)).map(|(_, flow)| flow)
}

/// The one direction of migration that running text speaks of.
pub fn lone_flow(text: &str) -> Option<Flow> {
    let has = |word: Word| Phrase::new(text).find(|words| words.len() > 3 && word.is_plain(words)).is_some();
    match (has(Word::Net), has(Word::Arrivals), has(Word::Departures)) {
        (true, ..) => Some(Flow::Net),
        (_, true, false) => Some(Flow::In),
        (_, false, true) => Some(Flow::Out),
        _ => None,
    }
}

fn names_subject(text: &str, kind: TableKind) -> bool {
    text == kind.key().replace('_', " ")
        || match kind {
            TableKind::Population => Word::Population.is_plain(text),
            TableKind::Exposure => Word::Population.is_plain(text) || Word::MidYear.is_plain(text),
            TableKind::Births => Word::Births.is_plain(text),
            TableKind::Deaths => Word::Deaths.is_plain(text),
            TableKind::LifeTable => text == "qx",
            TableKind::Dwellings => text == "stock",
            TableKind::Institutions => Word::Population.is_plain(text),
            _ => false,
        }
}

pub fn names_own_subject(text: &str, kind: TableKind) -> bool {
    Phrase::new(text).find(|words| names_subject(words, kind)).is_some()
}

/// Whether a text names what some other kind of table counts.
pub fn names_other_subject(text: &str) -> bool {
    let phrase = Phrase::new(text);
    let subjects = [Word::Population, Word::Births, Word::Deaths, Word::Arrivals, Word::Departures, Word::Net];
    phrase.find(|text| !["in", "out"].contains(&text) && subjects.iter().any(|word| word.is_plain(text))).is_some()
}

/// The sex in the name of a sheet, and what else the name has.
pub fn sex_in_name(name: &str) -> Option<(Sex, String)> {
    let mut phrase = Phrase::new(name);
    take_sex(&mut phrase).map(|sex| (sex, plain(phrase.rest())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::grid::AgeRange;

    #[test]
    fn a_title_may_join_variables() {
        let read = |text| Title::read(text, TableKind::Population);
        let title = read("2017 Males");
        assert_eq!((title.time.unwrap().period.first, title.sex, title.rest.as_str()), (2017, Some(Sex::Male), ""));
        for text in ["POP_F_0_4", "Frauen, 0 bis unter 5 Jahre", "AGE_0_TO_4_FEMALE", "2020 ženy (0–4)"] {
            let title = read(text);
            assert_eq!(
                (title.sex, title.age),
                (Some(Sex::Female), Some(AgeLabel::Range(AgeRange::new(0, 5)))),
                "{text}"
            );
        }
        assert_eq!(read("Počet obyvatel\n- koncový stav").day, Some(Day::LAST));
        assert!(
            read("Počet obyvatel k 31. 12.").is_whole_subject()
                && read("Počet obyvatel   Population").is_whole_subject()
        );
        assert!(!read("Population density").is_whole_subject() && !read("Zemřelí").is_whole_subject());
        assert_eq!(read("WA_MALE").rest, "wa");
    }
}
