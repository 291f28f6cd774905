//! A hierarchy of areas while it is being guessed.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use crate::error::{Location, Result};
use crate::model::area::{AreaRecord, Hierarchy};

pub const AREAS_FILE: &str = "areas.csv";
/// Published sums differ from their parts by rounding, and by people of no area.
const SUM_TOLERANCE: f64 = 0.002;
/// Among small numbers, a sum may be met by chance.
const LEAST_TELLING_SUM: f64 = 1000.0;

#[derive(Clone, Default)]
pub struct Node {
    pub name: String,
    pub parent: Option<String>,
    /// None where only its height can name it.
    pub level: Option<String>,
    pub people: Option<f64>,
    /// A part of them, such as the men, which must add up too.
    pub some_people: f64,
    /// A year earlier, when a true sum was one too.
    pub earlier_people: Option<f64>,
}

/// By code, in the order of the file.
#[derive(Clone, Default)]
pub struct Tree(pub IndexMap<String, Node>);

impl Tree {
    pub fn roots(&self) -> Vec<String> {
        self.0.iter().filter(|(_, node)| node.parent.is_none()).map(|(code, _)| code.clone()).collect()
    }

    pub fn parents(&self) -> BTreeSet<String> {
        self.0.values().filter_map(|node| node.parent.clone()).collect()
    }

    fn people(&self, code: &str) -> f64 {
        self.0[code].people.unwrap_or(f64::NAN)
    }

    /// True unless the year before shows otherwise. Boundaries may have changed a little since.
    fn was_sum_before<'a>(&self, whole: &str, parts: impl Iterator<Item = &'a String>) -> bool {
        let sum: Option<f64> = parts.map(|part| self.0[part].earlier_people).sum();
        sum.zip(self.0[whole].earlier_people).is_none_or(|(sum, own)| (sum - own).abs() <= 0.01 * own)
    }

    fn adopt(&mut self, parent: &str, children: &[String]) {
        for child in children {
            self.0[child].parent = Some(parent.into());
        }
    }

    /// An area is the parent of those whose codes continue its own, if they add up to it.
    pub fn nest_by_codes(&mut self) {
        let stem =
            |code: &str, padded: bool| if padded { code.trim_end_matches('0').to_owned() } else { code.to_owned() };
        let padded = self.0.keys().map(String::len).collect::<BTreeSet<_>>().len() == 1;
        let mut codes: Vec<String> = self.0.keys().cloned().collect();
        codes.sort_by_key(|code| std::cmp::Reverse(stem(code, padded).len()));
        let mut roots: BTreeSet<String> = codes.iter().cloned().collect();
        for code in codes {
            let own = stem(&code, padded);
            // The zeros that pad a code may also end its own part, as in 10000.
            let stems = (own.len().max(1)..=code.len()).rev().filter_map(|length| code.get(..length));
            let below = |stem: &str| -> Vec<String> {
                roots
                    .range(stem.to_owned()..)
                    .take_while(|it| it.starts_with(stem))
                    .filter(|it| **it != code)
                    .cloned()
                    .collect()
            };
            let adds_up = |parts: &Vec<String>| {
                let sum: f64 = parts.iter().map(|part| self.people(part)).sum();
                !parts.is_empty() && sum > 0.0 && (sum - self.people(&code)).abs() <= SUM_TOLERANCE * sum
            };
            if let Some(parts) = stems.map(below).find(adds_up) {
                for part in &parts {
                    roots.remove(part);
                }
                self.adopt(&code, &parts);
            }
        }
    }

    /// An area is the parent of those that follow it, of those before it, or of all others, if they add up to it.
    pub fn nest_by_sums(&mut self) {
        let downwards = self.roots();
        let upwards = downwards.iter().rev().cloned().collect();
        let nestings = [downwards, upwards].map(|order| {
            let mut nested = self.clone();
            nested.adopt_what_follows(order);
            nested
        });
        // In a long list a few sums are met by chance, but a table with subtotals has them throughout.
        let is_thorough = |nested: &Self| 2 * nested.roots().len() <= self.roots().len();
        if let Some(nested) = nestings.into_iter().filter(is_thorough).min_by_key(|nested| nested.roots().len()) {
            *self = nested;
        }
        let mut roots = self.roots();
        let all: f64 = roots.iter().map(|code| self.people(code)).sum();
        let is_whole = |code: &String| {
            roots.len() > 3
                && (all - 2.0 * self.people(code)).abs() <= SUM_TOLERANCE * self.people(code)
                && self.was_sum_before(code, roots.iter().filter(|it| *it != code))
        };
        if let Some(position) = roots.iter().position(is_whole) {
            let whole = roots.remove(position);
            self.adopt(&whole, &roots);
        }
    }

    fn adopt_what_follows(&mut self, order: Vec<String>) {
        let mut following: Vec<String> = Vec::new();
        for code in order.into_iter().rev() {
            let own = self.people(&code);
            let sums = following.iter().rev().scan(0.0, |sum, part| {
                *sum += self.people(part);
                Some(*sum)
            });
            let parts = sums.take_while(|sum| *sum < own + 0.5).enumerate().filter(|(_, sum)| *sum > own - 0.5).last();
            // Two equal neighbours are more often twins than a city that is its own region.
            let is_telling = |last: usize| {
                own >= LEAST_TELLING_SUM && (last > 0 || own % 10.0 != 0.0 && own >= 50.0 * LEAST_TELLING_SUM)
            };
            let agrees = |last: usize| {
                let some: f64 = following.iter().rev().take(last + 1).map(|part| self.0[part].some_people).sum();
                (some - self.0[&code].some_people).abs() < 0.5
                    && self.was_sum_before(&code, following.iter().rev().take(last + 1))
            };
            if let Some((last, _)) = parts.filter(|(last, _)| is_telling(*last) && agrees(*last)) {
                let parts = following.split_off(following.len() - last - 1);
                self.adopt(&code, &parts);
            }
            following.push(code);
        }
    }

    /// Areas that may hold others, which would then be counted twice: by their size, or by their codes.
    pub fn suspect_sums(&self) -> Vec<String> {
        let roots: BTreeSet<String> = self.roots().into_iter().collect();
        let all: f64 = roots.iter().map(|code| self.people(code)).sum();
        let is_large = |code: &String| {
            let is_whole_share = |times: f64| (all - times * self.people(code)).abs() <= 0.02 * self.people(code);
            (roots.len() > 5 && (2..=5).any(|times| is_whole_share(times.into())))
                || (roots.len() > 2 && 2.0 * self.people(code) > all)
        };
        let holds_codes = |code: &String| {
            let below = |stem: &str| -> f64 {
                let codes = roots.range(stem.to_owned()..).take_while(|it| it.starts_with(stem));
                codes.filter(|it| *it != code).map(|it| self.people(it)).sum()
            };
            let own = self.people(code);
            // A code that ends in a zero by chance is seldom nearly the sum of the next nine.
            let is_padded_sum = (0.8 * own..=own).contains(&below(code.trim_end_matches('0')));
            own > 0.0 && (is_padded_sum || (code.len() > 2 && (f64::MIN_POSITIVE..=own).contains(&below(code))))
        };
        roots.iter().filter(|code| is_large(code) || holds_codes(code)).cloned().collect()
    }

    /// Puts the areas without a parent into larger ones, each a code and a name. Nothing happens unless all have one.
    pub fn group(&mut self, level: &str, larger: impl Fn(&str) -> Option<(String, String)>) -> bool {
        let roots = self.roots();
        let Some(groups) = roots.iter().map(|code| larger(code)).collect::<Option<Vec<_>>>() else { return false };
        let is_taken = groups.iter().any(|(code, _)| self.0.contains_key(code));
        let levels: BTreeSet<String> = self.0.values().filter_map(|node| node.level.clone()).collect();
        let level = if levels.contains(level) { format!("{level}_{}", levels.len()) } else { level.to_owned() };
        for (child, (code, name)) in roots.iter().zip(groups) {
            let code = if is_taken { format!("{level}-{code}") } else { code };
            self.0.entry(code.clone()).or_insert(Node { name, level: Some(level.clone()), ..Node::default() });
            self.0[child].parent = Some(code);
        }
        true
    }

    fn records(&self) -> Vec<AreaRecord> {
        let mut heights: BTreeMap<&str, usize> = BTreeMap::new();
        for code in self.0.keys() {
            let lineage = std::iter::successors(Some(code), |code| self.0[*code].parent.as_ref());
            for (height, code) in lineage.enumerate() {
                heights.entry(code).and_modify(|known| *known = height.max(*known)).or_insert(height);
            }
        }
        let is_top = |node: &Node| node.parent.is_none() && self.roots().len() == 1;
        let record = |(code, node): (&String, &Node)| AreaRecord {
            code: code.clone(),
            name: node.name.clone(),
            parent: node.parent.clone(),
            level: node.level.clone().unwrap_or_else(|| match heights[code.as_str()] {
                0 => "area".into(),
                _ if is_top(node) => "total".into(),
                1 => "region".into(),
                height => format!("region_{height}"),
            }),
            aliases: Vec::new(),
            partial: false,
            location: Location::in_file(AREAS_FILE),
        };
        self.0.iter().map(record).collect()
    }

    pub fn hierarchy(&self) -> Result<Hierarchy> {
        Hierarchy::build(self.records())
    }

    pub fn to_csv(&self) -> Vec<u8> {
        let mut text = b"code,name,parent,level\n".to_vec();
        for AreaRecord { code, name, parent, level, .. } in self.records() {
            let mut row = csv::Writer::from_writer(&mut text);
            // Writing to memory cannot fail.
            let _ = row.write_record([code, name, parent.unwrap_or_default(), level]);
        }
        text
    }
}
