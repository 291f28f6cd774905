//! Which area each feature of a boundary file belongs to.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::raw::Feature;
use super::source::BoundarySource;
use crate::error::{Error, Result};
use crate::input::ruian_prague;
use crate::model::area::{AreaId, AreaIndex, Hierarchy, loose_code};
use crate::text::{fold, some_of, suggest};

pub struct Join {
    pub key: String,
    /// For each feature.
    pub areas: Vec<Option<AreaId>>,
    exact: usize,
    /// The key was found, not named, and may be no more than a row number.
    pub doubtful: bool,
}

impl Join {
    /// More areas first, then more codes that match to the letter.
    fn merit(&self) -> (usize, usize) {
        (self.areas.iter().flatten().collect::<HashSet<_>>().len(), self.exact)
    }
}

struct Matcher<'a> {
    areas: &'a Hierarchy,
    level: Option<&'a str>,
    by_loose_code: HashMap<String, Vec<AreaId>>,
    by_name: HashMap<String, Vec<AreaId>>,
    by_hand: HashMap<&'a str, AreaId>,
}

pub fn join(features: &[Feature], source: &BoundarySource, areas: &Hierarchy) -> Result<Join> {
    let matcher = Matcher::new(areas, source)?;
    let mut seen = HashSet::new();
    let fields: Vec<&str> = features
        .iter()
        .flat_map(|feature| &feature.properties)
        .map(|(name, _)| name.as_str())
        .filter(|name| seen.insert(*name))
        .collect();
    if fields.is_empty() {
        return Err(Error::new("the file has no features with attributes"));
    }
    let Some(key) = &source.key else { return best_field(features, &fields, &matcher) };
    let field = fields
        .iter()
        .find(|field| *field == key)
        .or_else(|| fields.iter().find(|field| field.eq_ignore_ascii_case(key)));
    let field = field.ok_or_else(|| {
        source.named_at.error(format!("{} has no field \"{key}\"", source.path)).with_help(suggest(key, &fields))
    })?;
    let join = matcher.join(features, field);
    if join.merit().0 > 0 {
        return Ok(join);
    }
    let help = best_field(features, &fields, &matcher)
        .map_or_else(|_| NO_MATCH_HELP.into(), |better| format!("the field \"{}\" does match.", better.key));
    let values = some_of(features.iter().filter_map(|feature| feature.property(field)).take(3));
    Err(source
        .named_at
        .error(format!("no value of \"{field}\" in {} (such as {values}) is the code of an area", source.path))
        .with_help(help))
}

const NO_MATCH_HELP: &str = "list the file's codes in the `aliases` column, or set `match_names = true`.";

fn best_field(features: &[Feature], fields: &[&str], matcher: &Matcher) -> Result<Join> {
    let mut joins: Vec<Join> =
        fields.iter().map(|field| matcher.join(features, field)).filter(|join| join.merit().0 > 0).collect();
    joins.sort_by_cached_key(|join| std::cmp::Reverse(join.merit()));
    let mut joins = joins.into_iter();
    let mut best = joins.next().ok_or_else(|| {
        Error::new(format!("no field holds codes of the areas: {}", some_of(fields))).with_help(NO_MATCH_HELP)
    })?;
    if let Some(rival) = joins.find(|rival| rival.merit() == best.merit() && rival.areas != best.areas) {
        let message =
            format!("the fields \"{}\" and \"{}\" match the areas equally well, but differently", best.key, rival.key);
        return Err(Error::new(message).with_help("name the right one with `key`."));
    }
    let numbers: Option<Vec<i64>> = features.iter().map(|feature| feature.property(&best.key)?.parse().ok()).collect();
    best.doubtful = numbers.is_some_and(|numbers| {
        numbers.len() > 1
            && (0..=1).contains(&numbers[0])
            && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    });
    Ok(best)
}

impl<'a> Matcher<'a> {
    fn new(areas: &'a Hierarchy, source: &'a BoundarySource) -> Result<Self> {
        let AreaIndex { by_loose_code, by_folded_name } = areas.index(source.level.as_deref());
        let by_name = if source.match_names { by_folded_name } else { HashMap::new() };
        let mut by_hand = HashMap::new();
        for (label, (code, location)) in &source.labels {
            by_hand.insert(label.as_str(), areas.require(code).map_err(|error| error.at(location))?);
        }
        Ok(Self { areas, level: source.level.as_deref(), by_loose_code, by_name, by_hand })
    }

    fn allows(&self, id: AreaId) -> bool {
        self.level.is_none_or(|level| self.areas[id].level == level)
    }

    fn exact(&self, value: &str) -> Option<AreaId> {
        self.areas.get(value).filter(|&id| self.allows(id))
    }

    /// The areas that a value may mean, by the strictest rule that gives any.
    fn candidates(&self, value: &str, padded: bool) -> Vec<AreaId> {
        let unpadded = || {
            // One zero more makes another number, not a padded one.
            let fewest = if value.bytes().all(|byte| byte.is_ascii_digit()) { 2 } else { 1 };
            let zeros = value.len() - value.trim_end_matches('0').len();
            let found: Vec<AreaId> =
                (fewest..=zeros).filter_map(|cut| self.exact(&value[..value.len() - cut])).collect();
            Some(found).filter(|found| padded && !found.is_empty())
        };
        (self.exact(value).map(|id| vec![id]))
            .or_else(|| self.by_loose_code.get(&loose_code(value)).cloned())
            .or_else(unpadded)
            .or_else(|| self.by_name.get(&fold(value)).cloned())
            .unwrap_or_default()
    }

    /// A value that fits areas on several levels means the one on the level of most other features.
    fn join(&self, features: &[Feature], field: &str) -> Join {
        let values: Vec<Option<&str>> = features.iter().map(|feature| feature.property(field)).collect();
        let padded = values.iter().flatten().map(|value| value.len()).collect::<HashSet<_>>().len() == 1;
        let prague = |value: &str| ruian_prague(self.areas, value, values.iter().flatten().copied());
        let known = |value: &str| self.by_hand.get(value).copied().or_else(|| prague(value));
        let candidates = |value: &str| known(value).map_or_else(|| self.candidates(value, padded), |id| vec![id]);
        let candidates: Vec<Vec<AreaId>> = values.iter().map(|value| value.map_or_else(Vec::new, candidates)).collect();
        let mut votes: BTreeMap<&str, usize> = BTreeMap::new();
        candidates.iter().flatten().for_each(|&id| *votes.entry(&self.areas[id].level).or_default() += 1);
        let choose = |candidates: &Vec<AreaId>| {
            let rank = |id: &&AreaId| (votes[self.areas[**id].level.as_str()], self.areas.lineage(**id).count());
            let best = candidates.iter().max_by_key(rank)?;
            (candidates.iter().filter(|other| rank(other) == rank(&best)).count() == 1).then_some(*best)
        };
        let exact = values
            .iter()
            .flatten()
            .filter(|value| self.exact(value).is_some_and(|id| self.areas[id].code == **value))
            .count();
        Join { key: field.into(), areas: candidates.iter().map(choose).collect(), exact, doubtful: false }
    }
}
