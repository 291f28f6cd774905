use super::crs::Crs;
use crate::error::Location;

/// One `[boundaries]` table of the project file.
#[derive(Debug, Clone)]
pub struct BoundarySource {
    pub path: String,
    pub key: Option<String>,
    pub layer: Option<String>,
    pub level: Option<String>,
    pub crs: Option<Crs>,
    pub encoding: Option<String>,
    pub match_names: bool,
    pub credit: Option<String>,
    pub named_at: Location,
}

impl BoundarySource {
    pub fn plain(path: &str, named_at: Location) -> Self {
        Self {
            path: path.into(),
            key: None,
            layer: None,
            level: None,
            crs: None,
            encoding: None,
            match_names: false,
            credit: None,
            named_at,
        }
    }
}
