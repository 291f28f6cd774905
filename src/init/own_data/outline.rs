//! The areas and their hierarchy, from the population's table and the boundaries.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use geo::Coord;

use super::fields::{Column, larger_areas};
use super::tree::{Node, Tree};
use crate::gis::BoundarySource;
use crate::input::{Attributes, is_of_which};
use crate::model::area::loose_code;
use crate::output::Phrase;
use crate::text::{count_of, fold};

const TOP_CODE: &str = "ALL";

#[derive(Default)]
pub struct Outline {
    pub tree: Tree,
    pub guesses: Vec<Phrase>,
    pub lacks_unshaped: bool,
}

/// A boundary file's fields, matched to the areas.
pub struct Matched<'a> {
    pub key: Column<'a>,
    pub by_name: bool,
    /// The row of each area that has one.
    pub rows: HashMap<String, usize>,
}

impl Matched<'_> {
    /// Of shapes, since namesakes share one.
    pub fn count(&self) -> usize {
        self.rows.values().collect::<BTreeSet<_>>().len()
    }
}

impl Outline {
    /// All side by side. The list's first column has the labels.
    pub fn flat(list: &Attributes, file: &str) -> Self {
        let mut outline = Self::default();
        let Some(labels) = Column::all(list).next() else { return outline };
        let is_own_code = |it: &Column| it.has_codes() && it.distinct() == list.rows.len();
        let codes = Column::all(list).find(is_own_code).unwrap_or(labels);
        let names = codes.names().unwrap_or(labels);
        let split: Option<Vec<(&str, &str)>> = codes.cells().map(code_and_name).collect();
        let split = split.filter(|pairs| pairs.iter().map(|pair| pair.0).collect::<BTreeSet<_>>().len() == pairs.len());
        for row in 0..list.rows.len() {
            let (code, name) = split.as_ref().map_or((codes.cell(row), names.cell(row)), |split| split[row]);
            let name = code_and_name(name).filter(|pair| pair.0 == code).map_or(name, |pair| pair.1);
            let name = if name.is_empty() { code } else { name };
            outline.tree.0.insert(code.into(), Node { name: name.into(), ..Node::default() });
        }
        let (codes, names) = (codes.title(), names.title());
        let [named, named_in_czech] = match names == codes {
            true => Default::default(),
            false => [format!(", and their names in \"{names}\""), format!(" a jejich názvy ze sloupce „{names}“")],
        };
        outline.guesses.push(Phrase::new(
            format!("The areas are those in the column \"{codes}\" of {file}{named}."),
            format!("Území pocházejí ze sloupce „{codes}“ souboru {file}{named_in_czech}."),
        ));
        outline
    }

    /// Adds a guess, with some of the areas in place of its `{}`.
    fn list(&mut self, en: &str, cs: &str, areas: &[String]) {
        self.guesses
            .push(Phrase::in_each(|language| language.pick(en, cs).replacen("{}", &language.some_of(areas), 1)));
    }

    pub fn leave_out_parts(&mut self) {
        let names = self.tree.0.values().map(|node| node.name.clone());
        let parts: Vec<String> = names.filter(|name| is_of_which(name)).collect();
        if !parts.is_empty() && parts.len() < self.tree.0.len() {
            self.tree.0.retain(|_, node| !is_of_which(&node.name));
            self.list(
                "Left out, since they are parts of other rows: {}. To project one, add it to areas.csv with `partial` set to yes.",
                "Vynechána, protože jsou částí jiných řádků: {}. Chcete-li některé projektovat, přidejte je do areas.csv s `partial` = yes.",
                &parts,
            );
        }
    }

    pub fn nest(&mut self) {
        self.tree.nest_by_codes();
        self.tree.nest_by_sums();
        let parents = self.tree.parents();
        if !parents.is_empty() {
            self.list(
                "These are the sums of other rows, and so their parents: {}.",
                "Tato území jsou součtem jiných řádků, a jsou jim tedy nadřazena: {}.",
                &Vec::from_iter(parents),
            );
        }
    }

    /// The field that the `source` names, or that has most of the areas, by code or else by name.
    pub fn matched<'a>(&self, shapes: &'a Attributes, source: Option<&BoundarySource>) -> Option<Matched<'a>> {
        let matched = |(key, by_name): (Column<'a>, bool)| {
            let plain = |text: &str| if by_name { fold(text) } else { loose_code(text) };
            let known: HashMap<String, usize> = key.cells().map(plain).zip(0..).collect();
            let row = |(code, node): (&String, &Node)| {
                Some((code.clone(), *known.get(&plain(if by_name { &node.name } else { code }))?))
            };
            let labels =
                source.iter().flat_map(|source| &source.labels).filter(|(_, (code, _))| self.tree.0.contains_key(code));
            let by_hand = labels.filter_map(|(label, (code, _))| Some((code.clone(), *known.get(&plain(label))?)));
            Matched { key, by_name, rows: self.tree.0.iter().filter_map(row).chain(by_hand).collect() }
        };
        let named = source.and_then(|source| source.key.as_deref());
        let keys = || Column::all(shapes).filter(|key| named.is_none_or(|named| key.title() == named));
        let fields = [false, true].into_iter().flat_map(|by_name| keys().map(move |key| (key, by_name)));
        let is_row_number = |key: Column| key.cells().zip(1..).all(|(cell, row): (_, usize)| cell == row.to_string());
        let merit = |it: &Matched| (std::cmp::Reverse(it.rows.len()), is_row_number(it.key), it.by_name);
        fields.map(matched).filter(|it| !it.rows.is_empty()).min_by_key(merit)
    }

    /// Keeps the areas that have a shape or lie above one.
    pub fn limit_to(&mut self, matched: &Matched, file: &str) {
        let tree = &mut self.tree;
        let lineage = |code: &String| {
            std::iter::successors(Some(code.clone()), |code| tree.0[code].parent.clone()).collect::<Vec<_>>()
        };
        let above: BTreeSet<String> = matched.rows.keys().flat_map(lineage).collect();
        let parents = tree.parents();
        // A few that lack a shape are still part of the whole.
        let without: Vec<String> = tree
            .0
            .keys()
            .filter(|code| !parents.contains(*code) && lineage(code).iter().all(|it| !matched.rows.contains_key(it)))
            .cloned()
            .collect();
        if 10 * without.len() > matched.rows.len() {
            let dropped: BTreeSet<String> = without.iter().cloned().collect();
            // A sum that loses parts is no longer the table's own.
            let broken: BTreeSet<String> = dropped.iter().flat_map(lineage).collect();
            tree.0.retain(|code, _| !broken.contains(code) && (above.contains(code) || !dropped.contains(code)));
            tree.0
                .values_mut()
                .for_each(|node| node.parent = node.parent.take().filter(|parent| !broken.contains(parent)));
            self.lacks_unshaped = true;
            let en = format!("Left out, since {file} has no shape for them: {{}}.");
            self.list(&en, &format!("Vynechána, protože pro ně {file} nemá hranice: {{}}."), &without);
        }
    }

    /// For the areas that have only a code.
    pub fn take_names(&mut self, matched: &Matched) {
        if let Some(names) = matched.key.names() {
            for (code, &row) in &matched.rows {
                if let Some(node) = self.tree.0.get_mut(code).filter(|node| node.name == *code) {
                    node.name = names.cell(row).into();
                }
            }
        }
    }

    /// From the fields of a list, which has `places` if it is of boundaries.
    pub fn group_by_fields(&mut self, matched: &Matched, places: &[Coord], file: &str) {
        let mut rows = matched.rows.clone();
        for level in larger_areas(matched.key, places) {
            let (roots, names) = (self.tree.roots(), level.names().unwrap_or(level));
            let groups: BTreeSet<&str> = roots.iter().filter_map(|code| Some(level.cell(*rows.get(code)?))).collect();
            let larger = |code: &str| rows.get(code).map(|&row| (level.cell(row).into(), names.cell(row).into()));
            if groups.len() < roots.len() && self.tree.group(&level_name(level.title()), larger) {
                let parent_rows: Vec<_> =
                    roots.iter().filter_map(|code| Some((self.tree.0[code].parent.clone()?, rows[code]))).collect();
                rows.extend(parent_rows);
                let (count, title) = (groups.len(), level.title());
                self.guesses.push(Phrase::new(
                    format!("They are grouped into {} by \"{title}\" in {file}.", count_of(count, "larger area")),
                    format!("Do větších území ({count}) jsou seskupena podle „{title}“ v souboru {file}."),
                ));
            }
        }
    }

    /// By the other columns of the table that lists the areas, and then by their codes.
    pub fn group_as_listed(&mut self, list: &Attributes, file: &str) {
        if let Some(own) = self.matched(list, None) {
            self.group_by_fields(&own, &[], file);
        }
        self.group_by_codes();
    }

    /// As NUTS codes do at each character, and many national ones at the second digit.
    fn group_by_codes(&mut self) {
        let roots = self.tree.roots();
        let Some(length) = roots
            .first()
            .map(String::len)
            .filter(|&length| roots.iter().all(|code| code.len() == length && code.is_ascii()))
        else {
            return;
        };
        let is_nuts = |code: &String| code.bytes().take(2).all(|byte| byte.is_ascii_uppercase());
        let lengths: Vec<usize> = match length {
            3..=6 if roots.iter().all(is_nuts) => (2..length).rev().collect(),
            4..=8 if counts_anew(&roots) => vec![2],
            _ => return,
        };
        for length in lengths {
            let roots = self.tree.roots();
            let groups = roots.iter().filter_map(|code| code.get(..length)).collect::<BTreeSet<_>>().len();
            let level = match length {
                _ if groups == 1 => "total".into(),
                2 => "region".into(),
                _ => format!("nuts{}", length - 2),
            };
            let larger = |code: &str| code.get(..length).map(|start| (start.into(), start.into()));
            if groups < roots.len() && (groups > 1 || length == 2) && self.tree.group(&level, larger) {
                self.guesses.push(Phrase::new(
                    format!("Codes with the same first {length} characters are one larger area."),
                    format!("Kódy se stejným začátkem (počet znaků: {length}) tvoří jedno větší území."),
                ));
            }
        }
    }

    pub fn add_top(&mut self) {
        if self.tree.roots().len() > 1 {
            self.tree.group("total", |_| Some((TOP_CODE.into(), "All areas".into())));
            self.guesses.push(Phrase::new(
                format!("{TOP_CODE} was added as the sum of them all."),
                format!("Jako součet všech bylo přidáno území {TOP_CODE}."),
            ));
        }
    }
}

fn code_and_name(label: &str) -> Option<(&str, &str)> {
    let (code, name) = label.split_once([' ', '-'])?;
    (code.contains(|character: char| character.is_ascii_digit()) && name.contains(char::is_alphabetic))
        .then(|| (code, name.trim_matches([' ', '-'])))
}

/// Whether the digits after the first two start low in each group and leave most numbers unused, unlike a serial number's.
fn counts_anew(codes: &[String]) -> bool {
    let mut groups: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for code in codes {
        let Ok(rest) = format!("0.{}", &code[2..]).parse() else { return false };
        groups.entry(&code[..2]).or_default().push(rest);
    }
    let starts_low = |rests: &&Vec<f64>| {
        rests.iter().any(|rest| *rest < 0.2) && rests.iter().filter(|rest| **rest > 0.9).count() * 20 <= rests.len()
    };
    (2..=codes.len() / 2).contains(&groups.len()) && 3 * groups.values().filter(starts_low).count() >= 2 * groups.len()
}

fn level_name(title: &str) -> String {
    let folded = fold(title);
    let words = folded
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !["", "code", "kod", "id", "name"].contains(word));
    Some(words.collect::<Vec<_>>().join("_"))
        .filter(|name| !name.is_empty() && name != "area")
        .unwrap_or_else(|| "region".into())
}
