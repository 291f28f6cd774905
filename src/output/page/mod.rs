//! `report.html`: one file with its data, style and script inside.

mod content;
mod packing;

use std::io::Write;

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::folder::Folder;
use super::names::markup_text;
use super::view::View;
use super::wording::ScoreRow;
use crate::error::Result;
use crate::warning::Warning;

const NAME: &str = "report.html";
const BODY: &str = include_str!("body.html");
const STYLE: &str = include_str!("style.css");
/// One script, in the order in which its parts need each other.
const SCRIPT: &str = concat!(
    include_str!("script/data.js"),
    include_str!("script/words.js"),
    include_str!("script/dom.js"),
    include_str!("script/state.js"),
    include_str!("script/charts.js"),
    include_str!("script/map.js"),
    include_str!("script/area.js"),
    include_str!("script/about.js"),
    include_str!("script/controls.js"),
);

pub fn write(view: &View, scores: Option<&[ScoreRow]>, more_warnings: &[Warning], folder: &Folder) -> Result<()> {
    let data = content::content(view, scores, more_warnings)?;
    let (title, language) = (markup_text(&view.title()), view.language.pick("en", "cs"));
    let head = format!(
        r#"<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
{BODY}<script type="application/json" id="data">"#
    );
    let tail = format!(
        r#"</script>
<script>
"use strict";
{SCRIPT}</script>
</body>
</html>
"#
    );
    folder.write_with(NAME, |file| {
        file.write_all(head.as_bytes())?;
        data.serialize(&mut Serializer::with_formatter(&mut *file, WithinScript))?;
        file.write_all(tail.as_bytes())
    })
}

/// JSON without a `<`, so that no name can end the script element that holds it.
struct WithinScript;

impl Formatter for WithinScript {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, file: &mut W, text: &str) -> std::io::Result<()> {
        let text = if text.contains('<') { &text.replace('<', "\\u003c") } else { text };
        file.write_all(text.as_bytes())
    }
}
