//! Checking settings against the schema of a type, and reading them as that type.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::schema::marked_schema;
use super::setting::{Given, Setting};
use super::values::{APART, PLACED, Place};
use crate::error::{Error, ErrorKind, Result};
use crate::input::Held;
use crate::text::suggest;

const CODE: &str = "#/$defs/code";
const YEAR: &str = "#/$defs/year";

/// What came of reading, apart from the keys.
#[derive(Default)]
pub struct ByProducts {
    /// In the parts that are [`Apart`](super::values::Apart).
    pub errors: Vec<Error>,
    /// Tables that were given in place of paths, by the names that now stand there.
    pub tables: Vec<(String, Held)>,
}

/// A setting, and what messages call it.
pub struct Spot<'a> {
    setting: &'a Setting,
    /// None for a whole file.
    key: Option<&'a str>,
    /// The keys that lead to it. It stands in for the file and line of a setting that has none.
    path: String,
}

impl<'a> Spot<'a> {
    pub fn root(setting: &'a Setting) -> Self {
        Self { setting, key: None, path: String::new() }
    }

    /// The setting of one key, in the keys at the path `within`.
    pub fn of_key(within: &str, key: &'a str, setting: &'a Setting) -> Self {
        Self { setting, key: Some(key), path: if within.is_empty() { key.into() } else { format!("{within}.{key}") } }
    }

    pub fn place(&self) -> Place {
        let (file, line) = match &self.setting.location {
            Some(location) => (location.file(), location.line()),
            None if self.path.is_empty() => ("the project", None),
            None => (self.path.as_str(), None),
        };
        Place { file: file.into(), line, key: self.key.unwrap_or_default().into(), found: self.setting.found() }
    }

    pub fn read<T: DeserializeOwned + JsonSchema>(&self, by_products: &mut ByProducts) -> Result<T> {
        let schema = marked_schema::<T>();
        let checked = Check { whole_schema: &schema, by_products }.value(&schema, self);
        checked
            .and_then(|value| {
                serde_json::from_value(value).map_err(|cause| self.place().location().error(cause.to_string()))
            })
            .map_err(|error| error.of_kind(ErrorKind::Settings))
    }

    /// Names all unknown keys at once.
    pub fn refuse_keys_other_than(&self, known: &[&str]) -> Result<()> {
        let Given::Keys(keys) = &self.setting.value else { return Ok(()) };
        let unknown = keys.iter().filter(|(key, _)| !known.contains(&key.as_str())).map(|(key, setting)| {
            let location = Self::of_key(&self.path, key, setting).place().location();
            location.error(format!("unknown key `{key}` in {}", self.title())).with_help(suggest(key, known))
        });
        Error::any(unknown)
    }

    fn title(&self) -> String {
        match self.key {
            Some(key) => format!("`{key}`"),
            None if self.setting.location.is_some() => "the project file".into(),
            None => "the project".into(),
        }
    }

    fn needs(&self, key: &str) -> Error {
        self.place().location().error(format!("{} needs `{key}`", self.title()))
    }
}

struct Check<'a> {
    whole_schema: &'a Value,
    by_products: &'a mut ByProducts,
}

impl<'a> Check<'a> {
    /// The setting as JSON for serde, with what the schema's marks ask for.
    fn value(&mut self, schema: &'a Value, spot: &Spot) -> Result<Value> {
        let mut outcome = self.unmarked(schema, spot);
        if schema.get(PLACED).is_some() {
            outcome = outcome.map(|value| json!({ "value": value, "place": spot.place() }));
        }
        match outcome {
            Err(error) if schema.get(APART).is_some() => {
                self.by_products.errors.push(error.of_kind(ErrorKind::Settings));
                Ok(Value::Null)
            }
            outcome => outcome,
        }
    }

    fn unmarked(&mut self, schema: &'a Value, spot: &Spot) -> Result<Value> {
        if let (Some(CODE), Given::Spelt { as_written, .. }) = (schema["$ref"].as_str(), &spot.setting.value) {
            return Ok(json!(as_written));
        }
        // A year that keeps its place is checked later, against the narrower range that the project allows.
        if schema["$ref"] == YEAR && schema.get(PLACED).is_some() {
            return match spot.setting.value {
                Given::Whole(year) | Given::Spelt { whole: Some(year), .. } if i16::try_from(year).is_ok() => {
                    Ok(json!(year))
                }
                _ => Err(spot.place().must_be("a year")),
            };
        }
        if let Some(definition) = self.definition(schema) {
            return self.value(definition, spot);
        }
        if let Some(forms) = schema["anyOf"].as_array() {
            // If none is of the right kind, the simplest says what is expected.
            let fitting = forms.iter().find(|form| self.is_of_kind(form, spot.setting));
            let simplest = forms.iter().find(|form| form["type"] != "array");
            return self.value(fitting.or(simplest).unwrap_or(&forms[0]), spot);
        }
        if let Some(models) = schema["oneOf"].as_array() {
            return self.keys(chosen_model(models, spot)?, spot);
        }
        match (schema["type"].as_str(), &spot.setting.value) {
            (Some("object"), _) => self.keys(schema, spot),
            (Some("array"), Given::List(items)) => {
                let item = |(index, setting)| Spot { setting, key: spot.key, path: format!("{}[{index}]", spot.path) };
                Error::all(items.iter().enumerate().map(|pair| self.value(&schema["items"], &item(pair))))
                    .map(Value::Array)
            }
            (Some("string"), Given::InMemory(table)) => {
                let name = spot.path.trim_end_matches(".path");
                let table = table.clone().map_err(|error| error.in_file(name).of_kind(ErrorKind::Table))?;
                self.by_products.tables.push((name.into(), table));
                Ok(name.into())
            }
            _ => plain_value(schema, spot),
        }
    }

    fn definition(&self, schema: &Value) -> Option<&'a Value> {
        self.whole_schema.pointer(schema["$ref"].as_str()?.strip_prefix('#')?)
    }

    fn is_of_kind(&self, schema: &Value, setting: &Setting) -> bool {
        let schema = self.definition(schema).unwrap_or(schema);
        if let Some(forms) = schema["anyOf"].as_array() {
            return forms.iter().any(|form| self.is_of_kind(form, setting));
        }
        matches!(
            (schema["type"].as_str(), &setting.value),
            (Some("string"), Given::Text(_))
                | (Some("integer" | "number"), Given::Whole(_) | Given::Spelt { .. })
                | (Some("number"), Given::Real { .. })
                | (Some("boolean"), Given::Flag(_))
                | (Some("array"), Given::List(_))
                | (Some("object"), Given::Keys(_))
        )
    }

    fn keys(&mut self, schema: &'a Value, spot: &Spot) -> Result<Value> {
        let Given::Keys(given) = &spot.setting.value else { return Err(spot.place().must_be("a table of keys")) };
        let others = &schema["additionalProperties"];
        if *others == false {
            let known: Vec<&str> =
                schema["properties"].as_object().into_iter().flat_map(Map::keys).map(String::as_str).collect();
            spot.refuse_keys_other_than(&known)?;
        }
        let mut required = schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
        if let Some(missing) = required.find(|&key| !given.contains_key(key)) {
            return Err(spot.needs(missing));
        }
        let pairs = given.iter().map(|(key, setting)| {
            let schema = schema["properties"].get(key).unwrap_or(others);
            Ok((key.clone(), self.value(schema, &Spot::of_key(&spot.path, key, setting))?))
        });
        Error::all(pairs).map(Value::from_iter)
    }
}

/// The one of the `models` that the key `model` names.
fn chosen_model<'s>(models: &'s [Value], spot: &Spot) -> Result<&'s Value> {
    let names: Vec<&str> = models.iter().filter_map(|model| model["properties"]["model"]["const"].as_str()).collect();
    if !matches!(spot.setting.value, Given::Keys(_)) {
        return Err(spot.place().must_be(&format!("a table such as {{ model = \"{}\" }}", names[0])));
    }
    let setting = spot.setting.get("model").ok_or_else(|| spot.needs("model"))?;
    let place = Spot::of_key(&spot.path, "model", setting).place();
    let Given::Text(name) = &setting.value else { return Err(place.must_be("text in quotes")) };
    let position =
        names.iter().position(|known| *known == name.as_str()).ok_or_else(|| place.not_among(name, &names))?;
    Ok(&models[position])
}

fn plain_value(schema: &Value, spot: &Spot) -> Result<Value> {
    let value = match (schema["type"].as_str(), &spot.setting.value) {
        (Some("string"), Given::Text(text)) => Some(json!(text)),
        (Some("boolean"), Given::Flag(flag)) => Some(json!(flag)),
        (Some("integer" | "number"), Given::Whole(number) | Given::Spelt { whole: Some(number), .. }) => {
            Some(json!(number))
        }
        (Some("number"), Given::Real { number, .. }) if number.is_finite() => Some(json!(number)),
        _ => None,
    };
    let choices = schema["enum"].as_array();
    let is_allowed = |value: &Value| {
        choices.is_none_or(|choices| choices.contains(value))
            && schema["minimum"].as_f64().is_none_or(|least| value.as_f64() >= Some(least))
            && schema["maximum"].as_f64().is_none_or(|most| value.as_f64() <= Some(most))
    };
    match value {
        Some(value) if is_allowed(&value) => Ok(value),
        Some(Value::String(word)) => {
            let words: Vec<&str> = choices.into_iter().flatten().filter_map(Value::as_str).collect();
            Err(spot.place().not_among(&word, &words))
        }
        _ => Err(spot.place().must_be(&expected(schema))),
    }
}

fn expected(schema: &Value) -> String {
    let bounds = schema["minimum"].as_f64().zip(schema["maximum"].as_f64());
    let range = bounds.map_or_else(String::new, |(least, most)| format!(" from {least} to {most}"));
    match (schema["type"].as_str(), schema["enum"].as_array()) {
        (Some("integer"), Some(choices)) => choices.iter().map(Value::to_string).collect::<Vec<_>>().join(" or "),

        (Some("integer"), None) => format!("a whole number{range}"),
        (Some("number"), _) => format!("a number{range}"),
        (Some("boolean"), _) => "true or false".into(),
        (Some("array"), _) => "a list".into(),
        _ => "text in quotes".into(),
    }
}
