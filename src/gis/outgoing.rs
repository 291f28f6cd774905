//! A layer for GDAL to write.
#![cfg_attr(not(feature = "gdal"), expect(dead_code, reason = "only GDAL reads these"))]

use geo::Geometry;

pub struct OutgoingLayer<'a> {
    pub name: &'a str,
    pub crs_wkt: &'a str,
    pub fields: Vec<OutgoingField<'a>>,
    pub features: Vec<OutgoingFeature<'a>>,
}

pub struct OutgoingField<'a> {
    pub name: &'a str,
    pub is_text: bool,
}

pub struct OutgoingFeature<'a> {
    pub geometry: Option<&'a Geometry>,
    /// In the order of the fields.
    pub values: Vec<Option<FieldValue<'a>>>,
}

pub enum FieldValue<'a> {
    Text(&'a str),
    Number(f64),
}
