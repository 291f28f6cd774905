//! The data of a report or of the app, read as its script does.

use base64::Engine;
use serde_json::Value;

pub fn data_of(page: &str) -> Value {
    let json = page.split("id=\"data\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(json).unwrap()
}

pub fn unpack(packed: &Value) -> Vec<Option<f64>> {
    let bytes = base64::engine::general_purpose::STANDARD.decode(packed.as_str().unwrap()).unwrap();
    let mut whole = 0i64;
    let value = |bytes: &[u8]| {
        let code = bytes.iter().rev().fold(0i64, |code, byte| code << 7 | i64::from(byte & 127));
        whole += if code % 2 == 1 { (code - 1) / 2 } else { -code / 2 };
        (code > 0).then_some(whole as f64)
    };
    bytes.split_inclusive(|byte| *byte < 128).map(value).collect()
}

/// Of the item of a list that has this value for a key.
pub fn position(list: &Value, key: &str, value: &str) -> usize {
    list.as_array().unwrap().iter().position(|item| item[key] == value).expect(value)
}

/// So many of an indicator's packed units are one.
pub fn units(frame: &Value, indicator: usize) -> f64 {
    10f64.powf(frame["indicators"][indicator]["decimals"].as_f64().unwrap() + 1.0)
}
