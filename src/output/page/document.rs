//! One HTML file with its style and script inside.

use std::io::Write;

use serde::Serialize;
use serde_json::Value;
use serde_json::ser::{Formatter, Serializer};

use crate::output::names::markup_text;
use crate::output::single_file::SIGNATURE;
use crate::project::file::Language;

const STYLE: &str = concat!(include_str!("style.css"), include_str!("print.css"));
const CONTROLS: &str = include_str!("controls.html");
const MAP: &str = include_str!("map.html");
/// One script, in the order in which its parts need each other.
const SCRIPT: &str = concat!(
    include_str!("script/data.js"),
    include_str!("script/words.js"),
    include_str!("script/dom.js"),
    include_str!("script/state.js"),
    include_str!("script/axes.js"),
    include_str!("script/paths.js"),
    include_str!("script/pyramids.js"),
    include_str!("script/components.js"),
    include_str!("script/layers.js"),
    include_str!("script/map.js"),
    include_str!("script/map_input.js"),
    include_str!("script/search.js"),
    include_str!("script/download.js"),
    include_str!("script/area.js"),
    include_str!("script/compare.js"),
    include_str!("script/about.js"),
    include_str!("script/controls.js"),
);

/// What a page may connect to.
#[derive(Clone, Copy)]
pub enum Reach {
    Nothing,
    OwnServer,
}

/// Its style and script come after those that all pages share.
pub struct Document<'a> {
    pub title: &'a str,
    pub language: Language,
    pub reach: Reach,
    /// `<!-- controls -->` and `<!-- map -->` stand for the shared ones.
    pub body: &'a str,
    pub style: &'a str,
    pub script: &'a str,
    pub data: &'a Value,
}

impl Document<'_> {
    pub fn write(&self, file: &mut dyn Write) -> std::io::Result<()> {
        let Self { style, script, .. } = self;
        let (title, language) = (markup_text(self.title), self.language.pick("en", "cs"));
        let body = self.body.replace("<!-- controls -->", CONTROLS).replace("<!-- map -->", MAP);
        let connections = match self.reach {
            Reach::Nothing => "",
            Reach::OwnServer => "; connect-src 'self'; form-action 'none'; base-uri 'none'",
        };
        write!(
            file,
            r#"<!doctype html>
<!-- {SIGNATURE} -->
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:{connections}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}{style}</style>
</head>
<body>
{body}<div id="tooltip" role="status" hidden></div>
<script type="application/json" id="data">"#
        )?;
        self.data.serialize(&mut Serializer::with_formatter(&mut *file, WithinScript))?;
        write!(file, "</script>\n<script>\n\"use strict\";\n{SCRIPT}{script}</script>\n</body>\n</html>\n")
    }
}

/// JSON without a `<`, so that no name can end the script element that holds it.
struct WithinScript;

impl Formatter for WithinScript {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, file: &mut W, text: &str) -> std::io::Result<()> {
        let text = if text.contains('<') { &text.replace('<', "\\u003c") } else { text };
        file.write_all(text.as_bytes())
    }
}
