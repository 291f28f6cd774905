//! `report.html`: one file with its data, style and script inside.

mod content;
mod packing;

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
    // No `<` is left, so no name can end the script element that holds the data.
    let data = content::content(view, scores, more_warnings)?.to_string().replace('<', "\\u003c");
    let (title, language) = (markup_text(&view.title()), view.language.pick("en", "cs"));
    let page = format!(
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
{BODY}<script type="application/json" id="data">{data}</script>
<script>
"use strict";
{SCRIPT}</script>
</body>
</html>
"#
    );
    folder.write(NAME, page)
}
