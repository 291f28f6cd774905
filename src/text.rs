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

/// "0000" to "9999".
static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let mut all = [[b'0'; 4]; 10_000];
    let mut number = 0;
    while number < all.len() {
        let digits = [number / 1000, number / 100 % 10, number / 10 % 10, number % 10];
        all[number] = [b'0' + digits[0] as u8, b'0' + digits[1] as u8, b'0' + digits[2] as u8, b'0' + digits[3] as u8];
        number += 1;
    }
    all
};

/// With the four decimals of the result tables, and never as -0.0000. The standard formatter is far slower.
pub fn push_decimal(text: &mut Vec<u8>, value: f64) {
    if value.abs() >= 1e14 {
        return text.extend(format!("{value:.4}").bytes());
    }
    // A processor converts to a signed number in one go.
    let units = (value.abs() * 1e4 + 0.5) as i64 as u64;
    if value < 0.0 && units > 0 {
        text.push(b'-');
    }
    let whole = (units / 10_000) as usize;
    let [a, b, c, d] = FOUR_DIGITS[(units % 10_000) as usize];
    match FOUR_DIGITS.get(whole) {
        // Four bytes are copied whatever the length, which spares a branch that is hard to foresee.
        Some(&digits) => {
            let zeros = usize::from(whole < 10) + usize::from(whole < 100) + usize::from(whole < 1000);
            text.extend_from_slice(&(u32::from_le_bytes(digits) >> (8 * zeros)).to_le_bytes());
            text.truncate(text.len() - zeros);
        }
        None => text.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes()),
    }
    text.extend_from_slice(&[b'.', a, b, c, d]);
}

/// With the four decimals of the result tables. Adding zero drops the sign of a rounded-away negative.
pub fn as_in_tables(value: f64) -> f64 {
    rounded(value * 1e4) / 1e4 + 0.0
}

/// As `f64::round`, which is a call into the system's library on most processors.
pub fn rounded(value: f64) -> f64 {
    if value.abs() < 1e15 { (value + 0.5f64.copysign(value)) as i64 as f64 } else { value.round() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_those_of_the_standard_formatter() {
        for value in [0.0, 0.00006, -0.0123, 9.99996, 99.5, 100.0, -1234.5, 9999.99996, 10_693_939.012_34, 3e15] {
            let mut text = Vec::new();
            push_decimal(&mut text, value);
            assert_eq!(text, format!("{value:.4}").into_bytes());
        }
    }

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
