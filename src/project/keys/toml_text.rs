//! From TOML to settings that know their lines.

use toml::de::{DeTable, DeValue};

use super::setting::{Given, Setting};
use crate::error::{ErrorKind, Location, Result};

pub fn parse_toml(text: &str, file: &Location) -> Result<Setting> {
    let lines = Lines { file, starts: text.match_indices('\n').map(|(offset, _)| offset + 1).collect() };
    match DeTable::parse(text) {
        Ok(root) => Ok(Setting { value: lines.keys(root.get_ref()), location: Some(file.clone()) }),
        Err(cause) => {
            let line = lines.line_at(cause.span().map_or(0, |span| span.start));
            let help = advice(text.lines().nth(line - 1).unwrap_or_default());
            let error = file.at_line(line).error(format!("this is not valid TOML: {}", cause.message()));
            Err(error.with_help(help).of_kind(ErrorKind::Settings))
        }
    }
}

fn advice(faulty_line: &str) -> &'static str {
    if faulty_line.contains(['“', '”', '„', '‘', '’']) {
        "use straight quotes (\"), not typographic ones."
    } else if faulty_line.contains('\\') {
        "write paths with / between folders."
    } else {
        "put text in \"quotes\", write decimals with a point, and give each key once."
    }
}

struct Lines<'a> {
    file: &'a Location,
    /// The offset of each line but the first.
    starts: Vec<usize>,
}

impl Lines<'_> {
    fn line_at(&self, offset: usize) -> usize {
        1 + self.starts.partition_point(|&start| start <= offset)
    }

    fn keys(&self, table: &DeTable) -> Given {
        let mut pairs: Vec<_> = table.iter().collect();
        pairs.sort_by_key(|(key, _)| key.span().start);
        let settings = pairs
            .into_iter()
            .map(|(key, value)| (key.get_ref().to_string(), self.setting(value.get_ref(), key.span().start)));
        Given::Keys(settings.collect())
    }

    fn setting(&self, value: &DeValue, offset: usize) -> Setting {
        let value = match value {
            DeValue::String(text) => Given::Text(text.to_string()),
            // Any other spelling, such as +420 or more digits than a number holds, may be meant as a code.
            DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
                Ok(whole) if whole.to_string() == number.to_string() => Given::Whole(whole),
                whole => Given::Spelt { whole: whole.ok(), as_written: number.to_string() },
            },
            DeValue::Float(number) => {
                Given::Real { number: number.as_str().parse().unwrap_or(f64::NAN), as_written: number.to_string() }
            }
            DeValue::Boolean(flag) => Given::Flag(*flag),
            DeValue::Array(items) => {
                Given::List(items.iter().map(|item| self.setting(item.get_ref(), item.span().start)).collect())
            }
            DeValue::Table(table) => self.keys(table),
            DeValue::Datetime(_) => Given::Other("a datetime".into()),
        };
        Setting { value, location: Some(self.file.at_line(self.line_at(offset))) }
    }
}
