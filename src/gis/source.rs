use std::collections::BTreeMap;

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
    /// By a value of the key: the code of its area, and where that is written.
    pub labels: BTreeMap<String, (String, Location)>,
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
            labels: BTreeMap::new(),
            credit: None,
            named_at,
        }
    }
}
