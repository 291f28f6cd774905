use std::path::Path;

use super::outgoing::OutgoingLayer;
use super::with_gdal;
use crate::error::Result;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LayerFormat {
    GeoJson,
    GeoPackage,
    Shapefile,
    /// A GeoPackage with a feature for each area and year.
    Years,
    /// By its file extension.
    Gdal(String),
}

impl LayerFormat {
    pub const BUILT_IN: [Self; 3] = [Self::GeoJson, Self::GeoPackage, Self::Shapefile];

    /// For [`Self::Gdal`], whose extension ends the path.
    pub fn write_with_gdal(layer: &OutgoingLayer, path: &Path) -> Result<()> {
        with_gdal::write(layer, path)
    }

    pub fn named(name: &str) -> Result<Self> {
        match name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "").as_str() {
            "geojson" => Ok(Self::GeoJson),
            "gpkg" | "geopackage" => Ok(Self::GeoPackage),
            "shp" | "shapefile" => Ok(Self::Shapefile),
            "years" => Ok(Self::Years),
            other => with_gdal::check_format(other).map(|()| Self::Gdal(other.into())),
        }
    }
}
