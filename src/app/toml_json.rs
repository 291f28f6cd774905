//! A project file as JSON, and back into its text, of which all that has not changed stays as it was written.

use serde_json::{Map, Value};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike};

use crate::error::{Error, Result};

pub fn to_json(document: &DocumentMut) -> Value {
    of_table(document.as_table())
}

fn of_table(table: &dyn TableLike) -> Value {
    table.iter().map(|(key, item)| (key, of_item(item))).collect()
}

fn of_item(item: &Item) -> Value {
    match item {
        Item::None => Value::Null,
        Item::Value(value) => of_value(value),
        Item::Table(table) => of_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(|table| of_table(table)).collect(),
    }
}

fn of_value(value: &toml_edit::Value) -> Value {
    use toml_edit::Value as Toml;
    match value {
        Toml::String(text) => text.value().as_str().into(),
        Toml::Integer(number) => (*number.value()).into(),
        Toml::Float(number) if number.value().is_finite() => (*number.value()).into(),
        Toml::Float(number) => number.value().to_string().into(),
        Toml::Boolean(flag) => (*flag.value()).into(),
        Toml::Datetime(date) => date.value().to_string().into(),
        Toml::Array(items) => items.iter().map(of_value).collect(),
        Toml::InlineTable(table) => of_table(table),
    }
}

/// A browser writes 1.0 as 1, and may put keys in another order.
pub fn are_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Number(one), Value::Number(other)) => one.as_f64() == other.as_f64(),
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| are_same(one, other))
        }
        (Value::Object(one), Value::Object(other)) => {
            let is_in_other = |(key, own)| other.get::<String>(key).is_some_and(|other| are_same(own, other));
            one.len() == other.len() && one.iter().all(is_in_other)
        }
        _ => one == other,
    }
}

/// Makes the document say `keys`.
pub fn merge(document: &mut DocumentMut, keys: &Value) -> Result<()> {
    if let Some(keys) = keys.as_object() {
        merge_table(document.as_table_mut(), keys, &[], Holder::Section);
    }
    // So that new tables of other keys come before the scenarios.
    if let Some((key, item)) =
        document.get("scenarios").is_some_and(is_section).then(|| document.remove_entry("scenarios")).flatten()
    {
        document.insert_formatted(&key, item);
    }
    let written = document.to_string().parse::<DocumentMut>().ok();
    match written.filter(|written| are_same(&to_json(written), keys)) {
        Some(_) => Ok(()),
        None => Err(Error::new("this change cannot be written into the project file")),
    }
}

fn is_section(item: &Item) -> bool {
    item.as_table().is_some_and(|table| !table.is_dotted())
}

/// What a key is written in.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    /// Under a `[title]`.
    Section,
    Dotted,
    Braces,
}

fn merge_table(table: &mut dyn TableLike, keys: &Map<String, Value>, path: &[&str], holder: Holder) {
    let gone: Vec<String> = table.iter().map(|(key, _)| key.to_owned()).filter(|key| !keys.contains_key(key)).collect();
    for key in &gone {
        table.remove(key);
    }
    let mut has_other_keys = !gone.is_empty();
    for (key, value) in keys {
        let path = &[path, &[key.as_str()]].concat();
        match table.get_mut(key) {
            Some(item) => merge_item(item, value, path, holder),
            None => {
                table.insert(key, new_item(value, path, holder));
                has_other_keys = true;
            }
        }
    }
    // The space before the closing brace belongs to the last value.
    let is_on_one_line = |item: &Item| !item.to_string().contains(['\n', '#']);
    if holder == Holder::Braces && has_other_keys {
        let plain = table.iter_mut().filter(|(_, item)| is_on_one_line(item));
        plain.filter_map(|(_, item)| item.as_value_mut()).for_each(|value| value.decor_mut().clear());
    }
}

fn merge_item(item: &mut Item, new: &Value, path: &[&str], holder: Holder) {
    if are_same(&of_item(item), new) {
        return;
    }
    match (&mut *item, new) {
        (Item::Table(table), Value::Object(keys)) if !(keys.is_empty() && table.is_dotted()) => {
            let holder = if table.is_dotted() { Holder::Dotted } else { Holder::Section };
            merge_table(table, keys, path, holder);
            // Or it would not be written.
            table.set_implicit(table.is_implicit() && !keys.is_empty());
        }
        (Item::ArrayOfTables(tables), Value::Array(items))
            if !items.is_empty() && items.iter().all(Value::is_object) =>
        {
            while let Some(position) = first_gone(tables.iter().map(|table| of_table(table)), items) {
                tables.remove(position);
            }
            for (position, keys) in items.iter().filter_map(Value::as_object).enumerate() {
                match tables.get_mut(position) {
                    Some(table) => merge_table(table, keys, path, Holder::Section),
                    None => tables.push(section(keys, path)),
                }
            }
        }
        (Item::Value(value), _) => merge_value(value, new, path),
        _ => *item = new_item(new, path, holder),
    }
}

fn merge_value(value: &mut toml_edit::Value, new: &Value, path: &[&str]) {
    if are_same(&of_value(value), new) {
        return;
    }
    match (&mut *value, new) {
        (toml_edit::Value::InlineTable(table), Value::Object(keys)) => {
            merge_table(table, keys, path, Holder::Braces);
            table.set_dotted(table.is_dotted() && !keys.is_empty());
        }
        (toml_edit::Value::Array(list), Value::Array(items)) => {
            while let Some(position) = first_gone(list.iter().map(of_value), items) {
                list.remove(position);
            }
            for (position, item) in items.iter().enumerate() {
                match list.get_mut(position) {
                    Some(value) => merge_value(value, item, path),
                    None => list.push(new_value(item)),
                }
            }
        }
        _ => {
            let decor = value.decor().clone();
            *value = new_value(new);
            *value.decor_mut() = decor;
        }
    }
}

/// Of a list that is to get shorter, so that the other items keep their comments.
fn first_gone(old: impl Iterator<Item = Value>, new: &[Value]) -> Option<usize> {
    let old: Vec<Value> = old.collect();
    let kept = old.iter().zip(new).take_while(|(old, new)| are_same(old, new)).count();
    (old.len() > new.len()).then_some(kept)
}

/// In the style of the manual.
fn new_item(value: &Value, path: &[&str], holder: Holder) -> Item {
    match (value, path, holder) {
        (Value::Object(keys), [_] | ["scenarios", _], Holder::Section) => {
            let mut table = section(keys, path);
            table.set_implicit(path.len() == 1 && !keys.is_empty());
            Item::Table(table)
        }
        (
            Value::Object(keys),
            ["scenarios", _, "areas"] | ["scenarios", _, "areas", _],
            Holder::Section | Holder::Dotted,
        ) if !keys.is_empty() => {
            let mut table = Table::new();
            table.set_dotted(true);
            merge_table(&mut table, keys, path, Holder::Dotted);
            Item::Table(table)
        }
        (Value::Array(items), ["boundaries"] | ["data", _] | ["scenarios", _, "developments"], Holder::Section)
            if !items.is_empty() && items.iter().all(Value::is_object) =>
        {
            let tables: ArrayOfTables =
                items.iter().filter_map(Value::as_object).map(|keys| section(keys, path)).collect();
            Item::ArrayOfTables(tables)
        }
        _ => Item::Value(new_value(value)),
    }
}

fn section(keys: &Map<String, Value>, path: &[&str]) -> Table {
    let mut table = Table::new();
    merge_table(&mut table, keys, path, Holder::Section);
    table
}

fn new_value(value: &Value) -> toml_edit::Value {
    match value {
        Value::Null => "".into(),
        Value::Bool(flag) => (*flag).into(),
        Value::Number(number) => number.as_i64().map_or_else(|| number.as_f64().unwrap_or_default().into(), Into::into),
        Value::String(text) => text.into(),
        Value::Array(items) => items.iter().map(new_value).collect::<Array>().into(),
        Value::Object(keys) => keys.iter().map(|(key, value)| (key, new_value(value))).collect::<InlineTable>().into(),
    }
}
