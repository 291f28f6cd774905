//! Finding the earlier code of a region that a new edition of NUTS has recoded.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::Headcount;
use crate::model::grid::Year;

/// The same region in the next year differs by less, in total and summed over its age groups.
const MOST_CHANGE: f64 = 0.03;
const MOST_CHANGE_BY_AGE: f64 = 0.07;

pub struct Recoding {
    pub old: String,
    pub new: String,
    /// The first of the new code.
    pub year: Year,
}

/// Pairs of an ended and a begun series that are each other's nearest in size and ages.
pub fn recodings(counts: &BTreeMap<Year, BTreeMap<String, Headcount>>, regions: &BTreeSet<String>) -> Vec<Recoding> {
    let mut found = Vec::new();
    for ((_, before), (&year, after)) in counts.iter().zip(counts.iter().skip(1)) {
        let begun: Vec<_> =
            after.iter().filter(|(code, _)| regions.contains(*code) && !before.contains_key(*code)).collect();
        let has_ended = |code: &String| code.len() == 5 && !regions.contains(code) && !after.contains_key(code);
        let ended: Vec<_> = before.iter().filter(|(code, _)| has_ended(code)).collect();
        for &(new, now) in &begun {
            let Some(&(old, then)) = ended.iter().min_by(|a, b| distance(a.1, now).total_cmp(&distance(b.1, now)))
            else {
                continue;
            };
            let is_nearest = begun.iter().all(|other| distance(then, other.1) >= distance(then, now));
            if is_nearest
                && distance(then, now) < MOST_CHANGE_BY_AGE
                && (now.total / then.total - 1.0).abs() < MOST_CHANGE
            {
                found.push(Recoding { old: old.clone(), new: new.clone(), year });
            }
        }
    }
    found
}

fn distance(then: &Headcount, now: &Headcount) -> f64 {
    now.by_age.iter().map(|(age, people)| (people - then.by_age.get(age).unwrap_or(&0.0)).abs()).sum::<f64>()
        / now.by_age.values().sum::<f64>()
}
