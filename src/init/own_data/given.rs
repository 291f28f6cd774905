//! The user's files: copied into the project, and told apart as boundaries, areas and tables.

use std::path::{Path, PathBuf};

use crate::error::{Error, Location, Result};
use crate::input::{Archive, Diagnostics, Files, OtherAreas, Sketch, TableSource, read_areas, read_file, sketch};
use crate::output::Folder;
use crate::project::PROJECT_FILE;

const SHAPEFILE_PARTS: [&str; 4] = ["dbf", "shx", "prj", "cpg"];
const SHAPE_FORMATS: [&str; 7] = ["shp", "gpkg", "geojson", "topojson", "fgb", "kml", "gml"];

#[derive(Default)]
pub struct Given {
    pub boundaries: Vec<String>,
    pub areas: Option<String>,
    pub tables: Vec<(TableSource, Sketch)>,
}

pub fn table_source(path: &str) -> TableSource {
    let mut source = TableSource::plain(path, Location::in_file(PROJECT_FILE));
    source.mapping.other_areas = Some(OtherAreas::Skip);
    source
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_shapefile_part(path: &Path) -> bool {
    SHAPEFILE_PARTS.contains(&extension(path).as_str())
}

impl Given {
    /// By its name in the project.
    pub(super) fn add(&mut self, name: String, files: &mut Files) -> Result<()> {
        let source = table_source(&name);
        if SHAPE_FORMATS.contains(&extension(name.as_ref()).as_str())
            || has_shapes(&files.bytes(&name, &source.named_at)?)
        {
            self.boundaries.push(name);
        } else if self.areas.is_none()
            && read_areas(std::slice::from_ref(&source), files, &mut Diagnostics::default()).is_ok()
        {
            self.areas = Some(name);
        } else {
            let sketch = sketch(&source, files)?;
            self.tables.push((source, sketch));
        }
        Ok(())
    }
}

pub fn copy(paths: &[PathBuf], root: &Path, folder: &Folder, files: &mut Files) -> Result<Given> {
    let home = if root.join("data").exists() { "input" } else { "data" };
    let mut given = Given::default();
    let copied = |path: &Path| {
        let bytes = read_file(path).map_err(|cause| Error::cannot("read this file", path, cause))?;
        let name = format!("{home}/{}", path.file_name().unwrap_or_default().to_string_lossy());
        if folder.path(&name)?.exists() {
            return Err(
                Error::cannot("copy it", path, "another of the files has the same name").with_help("rename one.")
            );
        }
        folder.write(&name, &bytes).map(|()| name)
    };
    for path in paths.iter().filter(|path| !is_shapefile_part(path)) {
        let name = copied(path)?;
        for part in SHAPEFILE_PARTS.iter().filter(|_| extension(path) == "shp") {
            let spellings = [part.to_lowercase(), part.to_uppercase()].map(|part| path.with_extension(part));
            spellings.iter().find(|part| part.is_file()).map(|part| copied(part)).transpose()?;
        }
        given.add(name, files)?;
    }
    Ok(given)
}

fn has_shapes(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let is_zipped = |archive: Archive| archive.names().iter().any(|name| name.to_lowercase().ends_with(".shp"));
    ["\"FeatureCollection\"", "\"Topology\"", "\"features\""].iter().any(|mark| start.contains(mark))
        || (bytes.starts_with(b"PK") && Archive::open(bytes).is_ok_and(is_zipped))
}
