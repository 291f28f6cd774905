//! One map as a layer, with its classes as the style.

use std::path::Path;

use geo::Geometry;

use super::geometries::in_crs;
use super::geopackage::{self, Cell, Column, FIRST_COLUMNS, Table};
use super::qgis_style::Style;
use crate::error::{Error, Result};
use crate::gis::{Crs, WGS84};
use crate::output::map::Request;
use crate::output::names::{distinct, file_names};
use crate::output::single_file::write_new_file;

const DIFFERENCE: &str = "difference";

/// It has a column for the scenario, and for a difference also one for the other scenario and one for the result.
pub fn write_map_layer(request: &Request, path: &Path) -> Result<()> {
    let (view, indicator) = (request.view, request.indicator());
    let (&[scenario], &[date], false) = (&request.scenarios[..], &request.dates[..], indicator.is_category()) else {
        return Err(Error::new("a map's layer holds one indicator that is a number, in one scenario and year")
            .with_help("`kohorta run` writes layers with all of them."));
    };
    if request.title.is_some() {
        return Err(Error::new("a layer has no title").with_help("leave it out, or write an SVG or PNG."));
    }
    let (results, (mut panels, legend)) = (view.results, request.panels_and_legend()?);
    let shown = panels.swap_remove(0).values;
    let legend = legend.limited_to(shown.iter().flatten().copied());

    let scenarios: Vec<usize> = [scenario].into_iter().chain(request.minus).collect();
    let of_scenario = |&scenario: &usize| {
        let figures = results.figures(scenario);
        request.areas.iter().map(|&id| figures.get(id, date, request.indicator)).collect()
    };
    let values: Vec<Vec<Option<f64>>> = scenarios.iter().map(of_scenario).chain([shown]).collect();
    let taken = FIRST_COLUMNS.into_iter().chain([DIFFERENCE]).map(String::from);
    let own = file_names(scenarios.iter().map(|&scenario| results.project.scenarios[scenario].name.as_str()));
    let mut names = distinct(taken.chain(own), usize::MAX).split_off(FIRST_COLUMNS.len() + 1);
    names.extend(request.minus.map(|_| DIFFERENCE.into()));

    let wgs84 = Crs::from_epsg(WGS84)?;
    let crs = results.project.settings.output.crs.as_ref().unwrap_or(&wgs84);
    let geometries = in_crs(view, view.drawn_shapes()?, crs)?;
    let has_polygons = request.areas.iter().any(|&id| matches!(geometries[id], Some(Geometry::MultiPolygon(_))));
    let (field, language) = (&names[names.len() - 1], view.language);
    let table = Table {
        name: &file_names([format!("{}_{}", indicator.key, results.dates()[date]).as_str()])[0],
        crs,
        style: Style { field, legend: &legend, unit: request.unit(), language, has_polygons, span: None },
        features: request.areas.iter().map(|&id| (&view.hierarchy()[id], geometries[id].as_ref())).collect(),
        columns: names.iter().map(|name| Column::of_indicator(name.clone(), indicator)).collect(),
        cell: Box::new(|feature, column| Cell::Real(values[column][feature])),
    };
    write_new_file(path, |draft| geopackage::write(draft, [table]))
}
