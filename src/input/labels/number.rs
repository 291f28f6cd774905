//! Numbers with a decimal point or comma. Which it is, is decided once for a whole file.

use crate::error::{Error, Result};

const MISSING: [&str; 10] = ["", ":", "…", "x", "na", "n/a", "#n/a", "null", "none", "n.a."];
const DASHES: [&str; 3] = ["-", "–", "—"];
/// PX files tell six reasons for a missing figure apart by the number of dots.
const MOST_DOTS: usize = 6;
/// This many figures of the form 1,234, with none like 1,23 or 1234, are no accident of decimals.
const CONVINCING: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value {
    Number(f64),
    Missing,
    /// Zero in Czech tables, and a missing figure in many others.
    Dash,
}

#[derive(Debug, Clone, Copy)]
pub struct NumberStyle {
    decimal: char,
    certainty: Certainty,
}

/// Of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Certainty {
    Known,
    /// Each mark could set off thousands, but other figures have no separator there.
    Guessed,
    /// Separators could be read either way, so figures that have one are refused.
    Ambiguous,
}

fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(text))
        || (text.len() <= MOST_DOTS && text.bytes().all(|byte| byte == b'.'))
}

/// Whether a cell could be a number in some style.
pub fn is_figure(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '−', '–', '+']);
    let is_plain = |character: char| character.is_ascii_digit() || is_space(character) || ".,".contains(character);
    digits.contains(|character: char| character.is_ascii_digit())
        && (digits.chars().all(is_plain) || digits.parse::<f64>().is_ok())
}

/// Or a mark in place of one.
pub fn is_figure_or_gap(text: &str) -> bool {
    is_figure(text) || DASHES.contains(&text) || (!text.is_empty() && is_missing(text))
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\'' | '’')
}

/// Whether the digits are grouped in threes, as thousands are.
fn is_grouped<'a>(mut groups: impl Iterator<Item = &'a str>) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && digits(group))
}

impl NumberStyle {
    pub fn with_decimal(decimal: char) -> Self {
        Self { decimal, certainty: Certainty::Known }
    }

    /// From a file's values. Only `counts` can have thousands; `continental` files, with semicolons, may group them with points.
    pub fn detect<'a>(cells: impl Iterator<Item = &'a str>, counts: bool, continental: bool) -> Self {
        // Figures like 1,234 and like 1.234.
        let (mut doubtful, mut has_small, mut has_long) = ([0, 0], false, false);
        for cell in cells {
            let starts_with_digit = |cell: &str| cell.as_bytes().first().is_some_and(u8::is_ascii_digit);
            let cell = if starts_with_digit(cell) { cell } else { cell.trim_start_matches(['-', '+', '−']) };
            if !starts_with_digit(cell) {
                continue;
            }
            let Some(position) = cell.bytes().rposition(|byte| matches!(byte, b',' | b'.')) else {
                has_small |= cell.len() <= 3;
                has_long |= cell.len() > 3;
                continue;
            };
            let mark = char::from(cell.as_bytes()[position]);
            match (counts && is_grouped(cell.split(mark)), cell.matches(mark).count()) {
                (true, 1) => doubtful[usize::from(mark == '.')] += 1,
                (true, _) => return Self::with_decimal(if mark == ',' { '.' } else { ',' }),
                // A workbook's own numbers say nothing about those typed as text.
                _ if cell.contains('e') || !cell.ends_with(|last: char| last.is_ascii_digit()) => {}
                _ => return Self::with_decimal(mark),
            }
        }
        let grouping = |doubtful: usize, decimal: char| {
            let certainty = if has_small && doubtful >= CONVINCING { Certainty::Known } else { Certainty::Ambiguous };
            Self { decimal, certainty }
        };
        match doubtful {
            [0, 0] => Self::with_decimal('.'),
            [0, _] if has_long => Self { decimal: '.', certainty: Certainty::Guessed },
            [_, 0] if has_long => Self { decimal: ',', certainty: Certainty::Guessed },
            [0, points] => grouping(if continental { points } else { 0 }, ','),
            [commas, 0] => grouping(commas, '.'),
            _ => grouping(0, '.'),
        }
    }

    /// Whether a number's value rests on a guess of the decimal mark.
    pub fn guesses(self, number: &str) -> bool {
        self.certainty == Certainty::Guessed && number.contains(self.decimal) && !number.contains('e')
    }

    pub fn read(self, text: &str) -> Result<Value> {
        let is_ambiguous = self.certainty == Certainty::Ambiguous;
        if let Ok(whole) = text.parse::<i32>() {
            return Ok(Value::Number(whole.into()));
        }
        if let Some(number) = text
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite() && (text.contains('e') || (self.decimal == '.' && !is_ambiguous)))
        {
            return Ok(Value::Number(number));
        }
        if DASHES.contains(&text) {
            return Ok(Value::Dash);
        }
        if is_missing(text) {
            return Ok(Value::Missing);
        }
        if is_ambiguous && text.contains([',', '.']) {
            return Err(Error::new(format!("\"{text}\" may have decimals or thousands")).with_help(
                "name the decimal mark, as in { path = \"…\", decimal = \",\" }, or remove the thousands separators.",
            ));
        }
        self.written_out(text).map(Value::Number).ok_or_else(|| {
            let error = Error::new(format!("\"{text}\" is not a number"));
            if text.contains([',', '.']) {
                error.with_help(format!("the rest of this file has \"{}\" as its decimal mark.", self.decimal))
            } else {
                error
            }
        })
    }

    fn written_out(self, text: &str) -> Option<f64> {
        let (sign, digits) = text
            .strip_prefix(['-', '−', '–'])
            .map_or(("", text.trim_start_matches('+')), |digits| ("-", digits.trim_start()));
        let (whole, fraction) = digits.split_once(self.decimal).unwrap_or((digits, "0"));
        let separator = |character: char| is_space(character) || matches!(character, ',' | '.');
        if whole.contains(separator) && !is_grouped(whole.split(separator))
            || !digits.contains(|character: char| character.is_ascii_digit())
        {
            return None;
        }
        format!("{sign}{}.{fraction}", whole.replace(separator, ""))
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(cells: &[&str], continental: bool) -> Option<Value> {
        NumberStyle::detect(cells.iter().copied(), true, continental).read(cells[0]).ok()
    }

    #[test]
    fn the_rest_of_the_file_settles_a_separator() {
        assert_eq!(first(&["1,234", "0,5"], true), Some(Value::Number(1.234)));
        assert_eq!(first(&["1,234", "1,234,567"], false), Some(Value::Number(1234.0)));
        assert_eq!(first(&["1.234", "12.345,5"], true), Some(Value::Number(1234.0)));
        assert_eq!(first(&["−1\u{202f}234\u{a0}567,5"], true), Some(Value::Number(-1_234_567.5)));
        assert_eq!(first(&["1.234", "2000"], false), Some(Value::Number(1.234)));
    }

    #[test]
    fn what_could_be_either_is_refused() {
        assert_eq!(first(&["1,234", "17"], true), None);
        assert_eq!(first(&["1.234", "17"], true), None);
        assert_eq!(first(&["2.566", "2.708"], false), None);
        assert_eq!(first(&["12 34"], true), None);
        assert_eq!(NumberStyle::with_decimal('.').read("1,5").ok(), None);
    }
}
