//! Well-known text as a tree of keywords, names and numbers.

use crate::error::{Error, Result};

const MAX_DEPTH: usize = 16;

#[derive(Debug, Clone, Default)]
pub struct Node {
    pub keyword: String,
    /// Quoted texts, numbers and bare words, in order.
    pub values: Vec<String>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn parse(text: &str) -> Result<Self> {
        let mut open: Vec<Self> = Vec::new();
        let (mut word, mut quoted) = (String::new(), false);
        for character in text.chars() {
            match character {
                '"' => quoted = !quoted,
                _ if quoted => word.push(character),
                '[' | '(' if open.len() < MAX_DEPTH => {
                    open.push(Self { keyword: std::mem::take(&mut word).to_uppercase(), ..Self::default() })
                }
                '[' | '(' => break,
                ',' | ']' | ')' => {
                    let Some(mut node) = open.pop() else { break };
                    node.values.extend(Some(std::mem::take(&mut word)).filter(|word| !word.is_empty()));
                    match open.last_mut() {
                        _ if character == ',' => open.push(node),
                        Some(parent) => parent.children.push(node),
                        None => return Ok(node),
                    }
                }
                _ if character.is_whitespace() || character == '\u{feff}' => {}
                _ => word.push(character),
            }
        }
        Err(Error::new("the coordinate system is not well-known text (WKT)"))
    }

    pub fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub fn number(&self, position: usize) -> Option<f64> {
        self.values.get(position)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn all<'a>(&'a self, keyword: &str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.keyword == keyword)
    }

    pub fn child(&self, keyword: &str) -> Option<&Self> {
        self.all(keyword).next()
    }

    /// This node if it has the keyword, or else the first below it that does.
    pub fn find(&self, keyword: &str) -> Option<&Self> {
        if self.keyword == keyword { Some(self) } else { self.children.iter().find_map(|child| child.find(keyword)) }
    }

    pub fn epsg(&self) -> Option<u32> {
        let id = self.child("AUTHORITY").or(self.child("ID")).filter(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.values.get(1)?.parse().ok()
    }
}

/// Lower-case letters and digits only, since dialects differ in the rest.
pub fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|character| character.to_ascii_lowercase()).collect()
}
