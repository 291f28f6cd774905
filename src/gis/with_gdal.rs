//! What the cargo feature `gdal` adds: any vector format and any coordinate system.

use std::path::Path;

use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, SpatialRef};
use gdal::vector::{LayerAccess, LayerOptions, OGRFieldType, ToGdal};
use gdal::{Dataset, DriverManager, DriverType};
use geo::Coord;
use geozero::GeozeroGeometry;
use geozero::wkb::Wkb;

use super::outgoing::{FieldValue, OutgoingLayer};
use super::raw::{Feature, RawLayer, choose_layer};
use super::wkb::ShapeBuilder;
use crate::error::{Error, Result};

fn failed(cause: gdal::errors::GdalError) -> Error {
    Error::new(format!("GDAL: {cause}"))
}

/// GDAL prints its errors as well as returning them.
fn silence() {
    gdal::config::set_error_handler(|_, _, _| {});
}

fn spatial_ref(definition: &str) -> Result<SpatialRef> {
    silence();
    let mut crs = SpatialRef::from_definition(definition).map_err(failed)?;
    crs.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
    Ok(crs)
}

pub fn crs_as_wkt(definition: &str, otherwise: Error) -> Result<String> {
    spatial_ref(definition).and_then(|crs| crs.to_wkt().map_err(failed)).map_err(|_| otherwise)
}

pub fn convert(wkt: &str, points: &mut [Coord], to_wgs84: bool) -> Result<()> {
    let (own, wgs84) = (spatial_ref(wkt)?, spatial_ref("EPSG:4326")?);
    let transform = if to_wgs84 { CoordTransform::new(&own, &wgs84) } else { CoordTransform::new(&wgs84, &own) };
    let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = points.iter().map(Coord::x_y).unzip();
    transform.and_then(|transform| transform.transform_coords(&mut xs, &mut ys, &mut [])).map_err(failed)?;
    points.iter_mut().zip(xs.into_iter().zip(ys)).for_each(|(point, converted)| *point = converted.into());
    Ok(())
}

pub fn read(path: &Path, wanted: Option<&str>) -> Result<RawLayer> {
    silence();
    let dataset = Dataset::open(path).map_err(failed)?;
    let names: Vec<String> = dataset.layers().map(|layer| layer.name()).collect();
    let mut layer = dataset.layer(choose_layer(&names, wanted)?).map_err(failed)?;
    let crs = layer.spatial_ref().map(|crs| crs.to_wkt()).transpose().map_err(failed)?;
    let fields: Vec<String> = layer.defn().fields().map(|field| field.name()).collect();
    let feature = |feature: gdal::vector::Feature| {
        let text = |(index, name): (usize, &String)| Some((name.clone(), feature.field_as_string(index).ok()??));
        let mut builder = ShapeBuilder::default();
        if let Some(geometry) = feature.geometry().filter(|geometry| !geometry.is_empty()) {
            let mut flat = geometry.clone();
            flat.flatten_to_2d();
            Wkb(flat.wkb().map_err(failed)?)
                .process_geom(&mut builder)
                .map_err(|cause| Error::new(cause.to_string()))?;
        }
        let shape = builder.shape;
        Ok(Feature { properties: fields.iter().enumerate().filter_map(text).collect(), shape })
    };
    Ok(RawLayer { features: layer.features().map(feature).collect::<Result<_>>()?, crs, idle_keys: &["encoding"] })
}

pub fn check_format(extension: &str) -> Result<()> {
    driver(Path::new(&format!("layer.{extension}"))).map(drop)
}

fn driver(path: &Path) -> Result<gdal::Driver> {
    silence();
    DriverManager::get_output_driver_for_dataset_name(path, DriverType::Vector).ok_or_else(|| {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        Error::new(format!("GDAL writes no vector format with the extension \"{extension}\""))
    })
}

pub fn write(layer: &OutgoingLayer, path: &Path) -> Result<()> {
    let mut dataset = driver(path)?.create_vector_only(path).map_err(failed)?;
    let crs = spatial_ref(layer.crs_wkt)?;
    let mut write = || {
        let target =
            dataset.create_layer(LayerOptions { name: layer.name, srs: Some(&crs), ..LayerOptions::default() })?;
        let kind = |is_text| if is_text { OGRFieldType::OFTString } else { OGRFieldType::OFTReal };
        let fields: Vec<_> = layer.fields.iter().map(|field| (field.name, kind(field.is_text))).collect();
        target.create_defn_fields(&fields)?;
        // Some drivers put fields of their own first.
        let first = target.defn().fields().count().saturating_sub(fields.len());
        for record in &layer.features {
            let mut feature = gdal::vector::Feature::new(target.defn())?;
            if let Some(geometry) = record.geometry {
                feature.set_geometry(geometry.to_gdal()?)?;
            }
            for (index, value) in (first..).zip(&record.values) {
                match value {
                    Some(FieldValue::Text(text)) => feature.set_field_string(index, text)?,
                    Some(FieldValue::Number(number)) => feature.set_field_double(index, *number)?,
                    None => {}
                }
            }
            feature.create(&target)?;
        }
        Ok(())
    };
    write().and_then(|()| dataset.close()).map_err(failed)
}
