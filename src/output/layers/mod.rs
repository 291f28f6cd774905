//! Result layers: one for each scenario and level, in each format.

mod by_year;
mod dbf;
mod geojson;
mod geometries;
mod geopackage;
mod layer;
mod of_map;
mod qgis_style;
mod shapefile;
mod spatial_index;

use super::folder::Folder;
use super::legend::Legend;
use super::names::{distinct, file_names};
use super::view::View;
use crate::error::Result;
use crate::gis::{Crs, LayerFormat, WGS84};
use crate::model::area::AreaId;
use crate::model::indicator::Indicator;
use crate::notice::Notice;
use crate::parallel;
use crate::warning::Warning;
use by_year::{Calendar, steady_legend};
use layer::{Field, Layer, Record};
pub use of_map::write_map_layer;

/// SQLite allows 2,000 columns.
const MAX_FIELDS: usize = 1990;
const STYLED_INDICATOR: &str = "change_percent";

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
    let in_degrees = geometries::in_crs(view, shapes, &wgs84)?;
    let in_other = project.settings.output.crs.as_ref().map(|crs| geometries::in_crs(view, shapes, crs)).transpose()?;
    let in_chosen = in_other.as_ref().unwrap_or(&in_degrees);
    let write_format = |format: &LayerFormat| {
        let (crs, geometries) =
            if *format == LayerFormat::GeoJson { (&wgs84, &in_degrees) } else { (chosen, in_chosen) };
        let layer = |(index, name): (usize, &String)| {
            let (scenario, level) = (index / levels.len(), index % levels.len());
            let values = view.results.figures(scenario).all();
            let record = |&id: &AreaId| Record {
                area: &project.areas[id],
                geometry: geometries[id].as_ref(),
                values: values.of(id),
            };
            Layer {
                name: name.clone(),
                folder: format!("gis/{}", folders[scenario]),
                stem: stems[level].clone(),
                crs,
                fields: &fields,
                records: levels[level].1.iter().map(record).collect(),
                view,
                styled,
                legend: &legends[level],
            }
        };
        let layers: Vec<Layer> = names.iter().enumerate().map(layer).collect();
        // The scenarios of a level share their geometry, which is encoded once.
        let by_level: Vec<Vec<&Layer>> =
            (0..levels.len()).map(|level| layers[level..].iter().step_by(levels.len()).collect()).collect();
        match format {
            LayerFormat::GeoJson => parallel::try_each(&by_level, |layers| geojson::write(layers, folder)),
            LayerFormat::GeoPackage => {
                write_package(folder, "gis/results.gpkg", layers.iter().map(Layer::for_geopackage))
            }
            LayerFormat::Years => {
                let calendar = Calendar::new(view);
                let steady: Vec<Legend> =
                    levels.iter().map(|(_, areas)| steady_legend(view, areas, indicator)).collect();
                let tables = layers.iter().zip(steady.iter().cycle());
                write_package(folder, "gis/years.gpkg", tables.map(|(layer, legend)| calendar.table(layer, legend)))
            }
            LayerFormat::Shapefile => parallel::try_each(&by_level, |layers| shapefile::write(layers, folder)),
            LayerFormat::Gdal(extension) => {
                layers.iter().filter(|layer| layer.has_polygons() || layer.has_points()).try_for_each(|layer| {
                    let name = format!("{}/{extension}/{}.{extension}", layer.folder, layer.stem);
                    LayerFormat::write_with_gdal(&layer.for_gdal(), &folder.path(&name)?)
                        .map_err(|cause| folder.failure(&name, cause))
                })
            }
        }
    };
    let once = formats.iter().enumerate().filter(|(index, format)| !formats[..*index].contains(format));
    parallel::try_each(&once.collect::<Vec<_>>(), |&(_, format)| write_format(format))?;
    Ok(warnings)
}

fn write_package<'a>(folder: &Folder, name: &str, tables: impl Iterator<Item = geopackage::Table<'a>>) -> Result<()> {
    geopackage::write(&folder.path(name)?, tables).map_err(|cause| folder.failure(name, cause))
}

/// Every indicator at every date, or at as many evenly spaced dates as fit. Those for planning get the room that is left.
fn fields<'a>(view: &View<'a>, warnings: &mut Vec<Warning>) -> Vec<Field<'a>> {
    let (dates, table) = (view.results.dates(), &view.results.table);
    let kept = |every: usize| {
        let is_kept = |&(rank, _): &(usize, &usize)| rank % every == 0 || rank == view.dates.len() - 1;
        view.dates.iter().enumerate().filter(is_kept).map(|(_, &date)| date).collect::<Vec<_>>()
    };
    let mut fields = Vec::new();
    let mut widest = 1;
    for positions in [0..table.main_indicators, table.main_indicators..table.indicators.len()] {
        let fits = |&every: &usize| fields.len() + kept(every).len() * positions.len() <= MAX_FIELDS;
        widest = [1, 5, 10, 25].into_iter().filter(|&every| every >= widest).find(fits).unwrap_or(dates.len());
        for position in positions {
            let indicator: &Indicator = &table.indicators[position];
            fields.extend(kept(widest).into_iter().map(|date| Field {
                name: format!("{}_{}", indicator.key, dates[date]),
                indicator,
                year: dates[date],
                position,
                date,
                offset: position * dates.len() + date,
            }));
        }
    }
    if widest > 1 {
        warnings.push(Warning::new(Notice::FewerDates { every: widest, most_fields: MAX_FIELDS }));
    }
    if let Some(first) = fields.get(MAX_FIELDS) {
        warnings.push(Warning::new(Notice::FewerFields { first: first.name.clone(), most_fields: MAX_FIELDS }));
        fields.truncate(MAX_FIELDS);
    }
    fields
}
