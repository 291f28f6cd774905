//! The app's one page. Its map, charts and their words are the report's.

use serde_json::{Value, json};

use super::workspace::MAX_UPLOAD_MEGABYTES;
use crate::error::{Error, Result};
use crate::output::page::{Document, Reach};
use crate::project::file::{Language, ProjectFile};
use crate::project::keys::published_schema;

const SCRIPT: &str = concat!(
    include_str!("script/app_words.js"),
    include_str!("script/key_words.js"),
    include_str!("script/server.js"),
    include_str!("script/fields.js"),
    include_str!("script/forms.js"),
    include_str!("script/uploads.js"),
    include_str!("script/start.js"),
    include_str!("script/entries.js"),
    include_str!("script/table_preview.js"),
    include_str!("script/label_preview.js"),
    include_str!("script/shape_preview.js"),
    include_str!("script/files.js"),
    include_str!("script/evidence.js"),
    include_str!("script/scope.js"),
    include_str!("script/levers.js"),
    include_str!("script/migration_levers.js"),
    include_str!("script/vital_levers.js"),
    include_str!("script/developments.js"),
    include_str!("script/editor.js"),
    include_str!("script/results.js"),
    include_str!("script/toolbar.js"),
    include_str!("script/app.js"),
);

pub fn page() -> Result<Vec<u8>> {
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot make the page: {cause}"));
    let schema: Value = serde_json::from_str(&published_schema::<ProjectFile>()).map_err(|cause| failed(&cause))?;
    let document = Document {
        title: "Kohorta",
        language: Language::English,
        reach: Reach::OwnServer,
        body: include_str!("app.html"),
        style: include_str!("app.css"),
        script: SCRIPT,
        data: &json!({ "language": Language::English, "schema": schema, "uploadMegabytes": MAX_UPLOAD_MEGABYTES }),
    };
    let mut page = Vec::new();
    document.write(&mut page).map_err(|cause| failed(&cause))?;
    Ok(page)
}
