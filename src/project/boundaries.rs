//! The `[boundaries]` and `[output]` tables of a project file.

use super::section::{Entry, Section};
use crate::area::Hierarchy;
use crate::error::Result;
use crate::gis::{BoundarySource, Crs, LayerFormat};
use crate::language::Language;

#[derive(Debug, Clone)]
pub struct OutputSettings {
    pub crs: Option<Crs>,
    pub gis_formats: Vec<LayerFormat>,
    pub parquet: bool,
    pub language: Language,
}

fn crs(entry: &Entry) -> Result<Crs> {
    Crs::parse(&entry.code()?).map_err(|error| error.at(&entry.location))
}

impl OutputSettings {
    pub fn read(root: &Section) -> Result<Self> {
        let default =
            Self { crs: None, gis_formats: LayerFormat::BUILT_IN.into(), parquet: false, language: Language::English };
        let Some(section) = root.read("output", Entry::section)? else { return Ok(default) };
        section.allow(&["crs", "gis_formats", "parquet", "language"])?;
        let format = |entry: &Entry| LayerFormat::named(&entry.text()?).map_err(|error| error.at(&entry.location));
        let languages = [("en", Language::English), ("cs", Language::Czech)];
        Ok(Self {
            crs: section.read("crs", crs)?,
            gis_formats: section.read("gis_formats", |formats| formats.list(format))?.unwrap_or(default.gis_formats),
            parquet: section.read("parquet", Entry::flag)?.unwrap_or(default.parquet),
            language: section.read("language", |entry| entry.choice(&languages))?.unwrap_or(default.language),
        })
    }
}

/// One table, or several as `[[boundaries]]`.
pub fn read_sources(root: &Section, areas: &Hierarchy) -> Result<Vec<BoundarySource>> {
    let levels: Vec<(&str, String)> = areas.levels().into_iter().map(|level| (level, level.to_owned())).collect();
    let source = |entry: &Entry| {
        let section = entry.section()?;
        section.allow(&["path", "key", "layer", "level", "crs", "encoding", "match_names", "source"])?;
        let path = section.require("path")?;
        Ok(BoundarySource {
            path: path.text()?,
            key: section.read("key", Entry::text)?,
            layer: section.read("layer", Entry::text)?,
            level: section.read("level", |entry| entry.choice(&levels))?,
            crs: section.read("crs", crs)?,
            encoding: section.read("encoding", Entry::code)?,
            match_names: section.read("match_names", Entry::flag)?.unwrap_or(false),
            credit: section.read("source", Entry::text)?,
            named_at: path.location,
        })
    };
    Ok(root.read("boundaries", |entry| entry.list(source))?.unwrap_or_default())
}
