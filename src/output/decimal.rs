//! Numbers with the four decimals of the result tables. The standard formatter would take most of a run's time.

use std::io::Write;

/// Smaller numbers are written from the table of digits.
const SHORT_BELOW: f64 = 99_999_999.0;
/// The most that such a number needs, with some to spare.
pub const ROOM: usize = 24;
/// Adding this drops a number's fraction, to the nearest even, and leaves the whole number in the low bits.
const NO_FRACTION: f64 = (3u64 << 51) as f64;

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

/// Returns the length, or none if the number is large or not finite. What lies after it in `room` is spoilt.
#[inline(always)]
pub fn write_short(room: &mut [u8; ROOM], value: f64) -> Option<usize> {
    let units =
        (value.abs() < SHORT_BELOW).then(|| (value.abs() * 1e4 + NO_FRACTION).to_bits() - NO_FRACTION.to_bits())?;
    let (whole, decimals) = ((units / 10_000) as usize, (units % 10_000) as usize);
    room[0] = b'-';
    let mut length = usize::from(value < 0.0 && units > 0);
    let first = if whole < 10_000 { whole } else { whole / 10_000 % 10_000 };
    // Four bytes are copied whatever the length, which spares a branch that is hard to foresee.
    let zeros = usize::from(first < 10) + usize::from(first < 100) + usize::from(first < 1000);
    room[length..][..4].copy_from_slice(&(u32::from_le_bytes(FOUR_DIGITS[first]) >> (8 * zeros)).to_le_bytes());
    length += 4 - zeros;
    if whole >= 10_000 {
        room[length..][..4].copy_from_slice(&FOUR_DIGITS[whole % 10_000]);
        length += 4;
    }
    room[length] = b'.';
    room[length + 1..][..4].copy_from_slice(&FOUR_DIGITS[decimals]);
    Some(length + 5)
}

/// Never as -0.0000.
#[inline]
pub fn push_decimal(text: &mut Vec<u8>, value: f64) {
    let start = text.len();
    text.extend_from_slice(&[0; ROOM]);
    let length = text.last_chunk_mut().and_then(|room| write_short(room, value));
    text.truncate(start + length.unwrap_or(0));
    if length.is_none() {
        push_long(text, value, 0);
    }
}

/// After as many spaces as make it `width` long.
#[inline]
pub fn push_aligned(text: &mut Vec<u8>, value: f64, width: usize) {
    let size = rounded(value.abs() * 1e4);
    if value.abs() >= SHORT_BELOW || width > ROOM {
        return push_long(text, as_in_tables(value), width);
    }
    let more_digits = [1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11].iter().filter(|&&power| size >= power).count();
    let length = usize::from(value < 0.0 && size > 0.0) + "0.0000".len() + more_digits;
    let start = text.len() + width.saturating_sub(length);
    text.extend_from_slice(&[b' '; ROOM]);
    text.truncate(start);
    push_decimal(text, value);
}

#[cold]
fn push_long(text: &mut Vec<u8>, value: f64, width: usize) {
    // Writing to memory cannot fail.
    let _ = write!(text, "{value:>width$.4}");
}

/// With the four decimals of the result tables. Adding zero drops the sign of a rounded-away negative.
#[inline]
pub fn as_in_tables(value: f64) -> f64 {
    rounded(value * 1e4) / 1e4 + 0.0
}

/// As `f64::round_ties_even`, which is a call into the system's library on most processors.
#[inline]
pub fn rounded(value: f64) -> f64 {
    if value.abs() < 1e15 { (value + NO_FRACTION) - NO_FRACTION } else { value.round_ties_even() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_those_of_the_standard_formatter() {
        let large = [10_693_939.012_34, -99_999_998.999_99, 99_999_999.999_99, 1_400_000_000.25, 3e15];
        for value in
            [0.0, 0.03125, 0.00006, -0.0123, 9.99996, 99.5, 100.0, -1234.5, 9999.99996].into_iter().chain(large)
        {
            let mut text = Vec::new();
            push_decimal(&mut text, value);
            push_aligned(&mut text, value, 15);
            push_aligned(&mut text, value, 30);
            assert_eq!(String::from_utf8(text).unwrap(), format!("{value:.4}{value:>15.4}{value:>30.4}"));
        }
    }

    #[test]
    fn what_rounds_to_zero_has_no_sign() {
        let mut text = Vec::new();
        push_decimal(&mut text, -0.00004);
        push_aligned(&mut text, -0.00004, 7);
        push_aligned(&mut text, -0.00004, 17);
        assert_eq!(text, b"0.0000 0.0000           0.0000");
    }
}
