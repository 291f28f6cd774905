//! Keys as `run.json` records them.

use serde::Serialize;
use serde_json::Value;

/// Format 1 has these as null where they are not set. All others are then left out.
const ALWAYS_RECORDED: [&str; 3] = ["ends", "ends_for_infants", "reference"];
/// Up to here a real number holds every whole one.
const LARGEST_WHOLE: f64 = 9e15;

pub fn record(keys: &impl Serialize) -> Value {
    let mut value = serde_json::json!(keys);
    as_people_write(&mut value);
    value
}

fn as_people_write(value: &mut Value) {
    match value {
        Value::Object(keys) => {
            keys.retain(|key, value| !value.is_null() || ALWAYS_RECORDED.contains(&key.as_str()));
            keys.values_mut().for_each(as_people_write);
        }
        Value::Array(items) => items.iter_mut().for_each(as_people_write),
        _ => {
            if let Some(number) = value.as_f64().filter(|number| number.fract() == 0.0 && number.abs() < LARGEST_WHOLE)
            {
                *value = (number as i64).into();
            }
        }
    }
}
