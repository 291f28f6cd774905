//! The text of a project file.

use crate::model::evidence::{Flow, TableKind};

const WIDTH: usize = 110;

pub struct Entry {
    pub kind: TableKind,
    pub path: String,
    pub flow: Option<Flow>,
    pub skips_other_areas: bool,
    pub remarks: Vec<String>,
    /// An entry that cannot be read is written as a comment, unless it is the population.
    pub is_readable: bool,
}

pub fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

pub fn comment(text: &str) -> String {
    let mut lines = vec![String::from("#")];
    for word in text
        .split(|character: char| character.is_whitespace() || character.is_control())
        .filter(|word| !word.is_empty())
    {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("#   {word}")),
        }
    }
    lines.join("\n") + "\n"
}

impl Entry {
    pub fn text(&self) -> String {
        let mut keys = vec![format!("[[data.{}]]", self.kind.key()), format!("path = {}", quoted(&self.path))];
        keys.extend(self.flow.map(|flow| format!("fixed.flow = \"{}\"", flow.key())));
        keys.extend(self.skips_other_areas.then(|| "other_areas = \"skip\"".into()));
        let mark = if self.is_readable || self.kind == TableKind::Population { "" } else { "# " };
        let remarks: String = self.remarks.iter().map(|remark| comment(remark)).collect();
        format!("\n{remarks}{}", keys.iter().map(|key| format!("{mark}{key}\n")).collect::<String>())
    }
}
