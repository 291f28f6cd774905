//! Column titles.

use crate::input::source::Role;
use crate::text::fold;

/// For each role, in order of preference: codes before names.
const TITLES: [&[&str]; 5] = [
    &[
        "area",
        "area code",
        "code",
        "kod",
        "kod uzemi",
        "uzemi kod",
        "geo",
        "nuts",
        "lau",
        "kod obce",
        "kod okresu",
        "kod kraje",
        "uzemi",
        "region",
        "district",
        "municipality",
        "obec",
        "okres",
        "kraj",
        "oblast",
        "area name",
        "name",
        "nazev",
    ],
    &["year", "rok", "time", "time period", "period", "obdobi", "date", "datum"],
    &["sex", "pohlavi", "gender"],
    &["age", "vek", "age group", "agegroup", "vekova skupina", "age of mother", "vek matky"],
    &["flow", "direction", "smer", "tok", "proud"],
];

pub const VALUE_TITLES: [&str; 9] =
    ["value", "rate", "hodnota", "obs value", "count", "number", "pocet", "persons", "pocet osob"];

/// Without case, accents, underscores, or a remark in brackets.
fn simplified(title: &str) -> String {
    let folded = fold(title);
    let words =
        folded.split(['(', '[']).next().unwrap_or_default().split(|character: char| !character.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Lower is better; none if the title does not name the role.
pub fn rank_of_title(title: &str, role: Role) -> Option<usize> {
    let title = simplified(title);
    TITLES[role as usize].iter().position(|known| *known == title)
}

pub fn is_titled(title: &str, titles: &[&str]) -> bool {
    titles.contains(&simplified(title).as_str())
}
