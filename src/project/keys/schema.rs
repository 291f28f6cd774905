//! The JSON Schema of a type of keys.

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::Value;

use super::values::{APART, PLACED};

/// With the marks that the check needs.
pub fn marked_schema<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft2020_12().with_transform(RecursiveTransform(for_toml));
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

/// For editors.
pub fn published_schema<T: JsonSchema>() -> String {
    let unmark = |schema: &mut Schema| {
        if let Some(keywords) = schema.as_object_mut() {
            keywords.retain(|keyword, _| keyword != PLACED && keyword != APART);
        }
    };
    let settings = SchemaSettings::draft2020_12()
        .with_transform(RecursiveTransform(for_toml))
        .with_transform(RecursiveTransform(unmark));
    format!("{:#}\n", serde_json::json!(settings.into_generator().into_root_schema_for::<T>()))
}

/// TOML has no null and no sizes of number, and an unknown key is a mistake.
fn for_toml(schema: &mut Schema) {
    let Some(keywords) = schema.as_object_mut() else { return };
    keywords.retain(|keyword, value| keyword != "format" && !value.is_null());
    for keyword in ["type", "enum", "anyOf"] {
        if let Some(Value::Array(choices)) = keywords.get_mut(keyword) {
            choices.retain(|choice| !(choice.is_null() || choice == "null" || choice["type"] == "null"));
        }
    }
    if let Some([only]) = keywords.get("type").and_then(Value::as_array).map(Vec::as_slice) {
        keywords["type"] = only.clone();
    }
    if let Some([Value::Object(only)]) = keywords.get("anyOf").and_then(Value::as_array).map(Vec::as_slice) {
        let only = only.clone();
        keywords.shift_remove("anyOf");
        keywords.extend(only);
    }
    if keywords.contains_key("properties") {
        keywords.entry("additionalProperties").or_insert(false.into());
    }
}
