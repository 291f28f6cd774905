//! Long runs of numbers as short text. `unpack` in `script/data.js` is the inverse.

use base64::Engine;

use crate::model::indicator::Indicator;
use crate::output::decimal::rounded;

/// Rounds down to a digit more than is shown, so that the page rounds and classes each value as the tables would.
pub fn in_units(indicator: &Indicator) -> impl Fn(f64) -> Option<f64> + use<> {
    let precision = 10f64.powi(indicator.decimals() as i32 + 1);
    move |value| {
        let units = rounded(value * 1e4) * precision / 1e4;
        // `floor` is a call into the system's library.
        let nearest = rounded(units);
        value.is_finite().then_some(nearest - f64::from(nearest > units))
    }
}

/// Each value, in whole units, as its difference from the one before: zigzag, plus one, seven bits to a byte. Zero is a gap.
pub fn pack(values: impl IntoIterator<Item = Option<f64>>, units_per_one: f64) -> String {
    let (mut bytes, mut previous) = (Vec::new(), 0i64);
    for value in values {
        let mut code = value.map_or(0, |value| {
            // Within this, JavaScript's numbers are exact.
            let units = (value * units_per_one).clamp(-1e15, 1e15);
            // Halves go up, as in a spreadsheet. `round` is a call into the system's library.
            let whole = (units + 0.5f64.copysign(units)) as i64;
            let difference = whole - std::mem::replace(&mut previous, whole);
            ((difference << 1) ^ (difference >> 63)) as u64 + 1
        });
        while code >= 1 << 21 {
            bytes.push(code as u8 | 0x80);
            code >>= 7;
        }
        // The last three without a branch on their number, which is hard to foresee.
        let goes_on = [code >= 1 << 7, code >= 1 << 14].map(u8::from);
        let end = bytes.len() + usize::from(1 + goes_on[0] + goes_on[1]);
        bytes.extend([
            code as u8 & 0x7f | goes_on[0] << 7,
            (code >> 7) as u8 & 0x7f | goes_on[1] << 7,
            (code >> 14) as u8,
        ]);
        bytes.truncate(end);
    }
    base64::engine::general_purpose::STANDARD.encode(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_as_in_a_spreadsheet() {
        assert_eq!(pack([216.5, 217.5, -2.5].map(Some), 1.0), pack([217.0, 218.0, -3.0].map(Some), 1.0));
    }
}
