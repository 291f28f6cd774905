//! Small helpers for wording messages and matching what people type.

/// Lower case without accents or outer spaces, so that "plzen" finds "Plzeň".
pub fn fold(text: &str) -> String {
    let on_one_line = if text.contains('\n') { &text.replace('\n', " ") } else { text };
    deunicode::deunicode(on_one_line).trim().to_lowercase()
}

/// The candidate most like `word`, if any is close enough to be a slip.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = fold(word);
    let likeness = |candidate: &str| strsim::normalized_damerau_levenshtein(&word, &fold(candidate));
    candidates
        .into_iter()
        .map(|candidate| (likeness(candidate), candidate))
        .filter(|(likeness, _)| *likeness >= 0.5)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, candidate)| candidate)
}

/// A remedy for an unknown word: the nearest choice, or else all of them.
pub fn suggest(word: &str, choices: &[&str]) -> String {
    match nearest(word, choices.iter().copied()) {
        Some(choice) => format!("did you mean `{choice}`?"),
        None => format!("the choices are {}.", choices.join(", ")),
    }
}

/// The first few, and how many more there are.
pub fn some_of<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    first_few(items, |more| format!("and {more} more"))
}

pub fn first_few<T: std::fmt::Display>(items: impl IntoIterator<Item = T>, rest: impl Fn(usize) -> String) -> String {
    const SHOWN: usize = 6;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} {}", rest(more)),
    }
}

/// "1 area", "2 areas".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A number with thousands separators and no negative zero.
pub fn grouped(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::new();
    if value < 0.0 && digits.bytes().any(|digit| matches!(digit, b'1'..=b'9')) {
        text.push('-');
    }
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// The fewest decimals, up to six, that show a number in full.
pub fn decimals_needed(value: f64) -> usize {
    let is_whole = |scaled: f64| (scaled - scaled.round()).abs() < 1e-6 && (scaled.round() != 0.0 || value == 0.0);
    (0..6).find(|&decimals| is_whole(value * 10f64.powi(decimals as i32))).unwrap_or(6)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_zero_has_no_sign() {
        assert_eq!(grouped(10_693_939.2, 0), "10,693,939");
        assert_eq!(grouped(-1234.56, 1), "-1,234.6");
        assert_eq!(grouped(-0.04, 1), "0.0");
    }

    #[test]
    fn only_a_near_word_is_suggested() {
        assert_eq!(nearest("halflife", ["model", "half_life"]), Some("half_life"));
        assert_eq!(nearest("colour", ["model", "half_life"]), None);
    }
}
