//! Result layers: one for each scenario and level, in each format.

mod dbf;
mod geojson;
mod geopackage;
mod qgis_style;
mod shapefile;

use geo::{Coord, CoordsIter, Geometry, MapCoordsInPlace};
use rayon::prelude::*;

use super::crs::{Crs, WGS84};
use super::{Shapes, with_gdal};
use crate::area::{Area, AreaId, PerArea};
use crate::error::Result;
use crate::grid::Year;
use crate::indicator::{Column, Indicator};
use crate::report::names::{distinct, file_names};
use crate::report::{Folder, Legend, View};
use crate::warning::Warning;

/// SQLite allows 2,000 columns.
const MAX_FIELDS: usize = 1990;
const STYLED_INDICATOR: &str = "change_percent";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LayerFormat {
    GeoJson,
    GeoPackage,
    Shapefile,
    /// By its file extension.
    Gdal(String),
}

impl LayerFormat {
    pub const BUILT_IN: [Self; 3] = [Self::GeoJson, Self::GeoPackage, Self::Shapefile];

    pub fn named(name: &str) -> Result<Self> {
        match name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "").as_str() {
            "geojson" => Ok(Self::GeoJson),
            "gpkg" | "geopackage" => Ok(Self::GeoPackage),
            "shp" | "shapefile" => Ok(Self::Shapefile),
            other => with_gdal::check_format(other).map(|()| Self::Gdal(other.into())),
        }
    }
}

pub struct Field<'a> {
    /// `INDICATOR_YEAR`
    pub name: String,
    pub indicator: &'a Indicator,
    pub year: Year,
    position: usize,
    date: usize,
}

pub struct Record<'a> {
    id: AreaId,
    pub area: &'a Area,
    pub geometry: Option<&'a Geometry>,
}

pub struct Layer<'a> {
    /// `SCENARIO_LEVEL`
    pub name: String,
    folder: String,
    stem: String,
    pub crs: &'a Crs,
    pub fields: &'a [Field<'a>],
    pub records: Vec<Record<'a>>,
    view: &'a View<'a>,
    scenario: usize,
    /// The field that is coloured, and the classes of its map.
    styled: &'a Field<'a>,
    legend: &'a Legend,
}

impl Layer<'_> {
    pub fn value(&self, record: &Record, field: &Field) -> Option<f64> {
        let value = self
            .view
            .results
            .table
            .get(record.id, Column { scenario: self.scenario, date: field.date, indicator: field.position })?;
        // The decimals of the tables; adding zero drops the sign of a rounded-away negative.
        Some((value * 1e4).round() / 1e4 + 0.0)
    }

    fn has_polygons(&self) -> bool {
        self.records.iter().any(|record| matches!(record.geometry, Some(Geometry::MultiPolygon(_))))
    }

    fn has_points(&self) -> bool {
        self.records.iter().any(|record| matches!(record.geometry, Some(Geometry::Point(_))))
    }
}

pub fn write_layers(view: &View, folder: &Folder) -> Result<Vec<Warning>> {
    let Some(shapes) = view.shapes else { return Ok(Vec::new()) };
    let (project, mut warnings) = (&view.results.project, Vec::new());
    let fields = fields(view, &mut warnings);
    let indicator = view.results.table.position(STYLED_INDICATOR)?;
    let Some(styled) = fields.iter().rfind(|field| field.position == indicator) else { return Ok(warnings) };
    let levels = view.levels();
    let legends: Vec<Legend> =
        levels.iter().map(|(_, areas)| view.default_legend(areas, styled.date, indicator)).collect();
    let (folders, stems) = (file_names(project.scenario_names()), file_names(levels.iter().map(|level| level.0)));
    let names = distinct(
        folders.iter().flat_map(|folder| stems.iter().map(move |stem| format!("{folder}_{stem}"))),
        usize::MAX,
    );

    let wgs84 = Crs::from_epsg(WGS84)?;
    let chosen = project.settings.output.crs.as_ref().unwrap_or(&wgs84);
    let formats = &project.settings.output.gis_formats;
    let (in_degrees, in_chosen) = (geometries(view, shapes, &wgs84)?, geometries(view, shapes, chosen)?);
    let write_format = |format: &LayerFormat| {
        let (crs, geometries) =
            if *format == LayerFormat::GeoJson { (&wgs84, &in_degrees) } else { (chosen, &in_chosen) };
        let layer = |(index, name): (usize, &String)| {
            let (scenario, level) = (index / levels.len(), index % levels.len());
            let record = |&id: &AreaId| Record { id, area: &project.areas[id], geometry: geometries[id].as_ref() };
            Layer {
                name: name.clone(),
                folder: format!("gis/{}", folders[scenario]),
                stem: stems[level].clone(),
                crs,
                fields: &fields,
                records: levels[level].1.iter().map(record).collect(),
                view,
                scenario,
                styled,
                legend: &legends[level],
            }
        };
        let layers: Vec<Layer> = names.iter().enumerate().map(layer).collect();
        match format {
            LayerFormat::GeoJson => layers.par_iter().try_for_each(|layer| geojson::write(layer, folder)),
            LayerFormat::GeoPackage => geopackage::write(&layers, folder),
            LayerFormat::Shapefile => layers.par_iter().try_for_each(|layer| shapefile::write(layer, folder)),
            LayerFormat::Gdal(extension) => {
                layers.iter().filter(|layer| layer.has_polygons() || layer.has_points()).try_for_each(|layer| {
                    let name = format!("{}/{extension}/{}.{extension}", layer.folder, layer.stem);
                    with_gdal::write(layer, &folder.path(&name)?).map_err(|cause| folder.failure(&name, cause))
                })
            }
        }
    };
    let once = formats.iter().enumerate().filter(|(index, format)| !formats[..*index].contains(format));
    once.collect::<Vec<_>>().into_par_iter().try_for_each(|(_, format)| write_format(format))?;
    Ok(warnings)
}

/// Every indicator at every date, or at as many evenly spaced dates as fit.
fn fields<'a>(view: &View<'a>, warnings: &mut Vec<Warning>) -> Vec<Field<'a>> {
    let (dates, indicators) = (view.results.dates(), &view.results.table.indicators);
    let kept = |every: usize| {
        (0..dates.len()).filter(|date| date % every == 0 || *date == dates.len() - 1).collect::<Vec<_>>()
    };
    let every = [1, 5, 10, 25]
        .into_iter()
        .find(|&every| kept(every).len() * indicators.len() <= MAX_FIELDS)
        .unwrap_or(dates.len());
    if every > 1 {
        warnings.push(Warning::new(
            "layer_years",
            format!("layers hold only every {every}th date, as they can have no more than {MAX_FIELDS} fields"),
        ));
    }
    let of_indicator = |(position, indicator): (usize, &'a Indicator)| {
        let field = |date: usize| Field {
            name: format!("{}_{}", indicator.key, dates[date]),
            indicator,
            year: dates[date],
            position,
            date,
        };
        kept(every).into_iter().map(field).collect::<Vec<_>>()
    };
    indicators.iter().enumerate().flat_map(of_indicator).collect()
}

fn geometries(view: &View, shapes: &PerArea<Shapes>, crs: &Crs) -> Result<PerArea<Option<Geometry>>> {
    let convert = |id: AreaId| {
        let Shapes { outline, point } = &shapes[id];
        let geometry = outline.clone().map(Geometry::MultiPolygon).or(point.map(Geometry::Point));
        let Some(mut geometry) = geometry.filter(|_| view.holds(id)) else { return Ok(None) };
        let mut points: Vec<Coord> = geometry.coords_iter().collect();
        crs.out_of_wgs84(&mut points)?;
        let converted = std::cell::RefCell::new(points.into_iter());
        geometry.map_coords_in_place(|point| converted.borrow_mut().next().unwrap_or(point));
        Ok(Some(geometry))
    };
    PerArea::in_parallel(&view.results.project.areas, convert).transpose()
}
