//! One map, to order.

use std::fmt;
use std::path::Path;

use super::breaks::Method;
use super::layers::write_map_layer;
use super::legend::{Classing, Palette};
use super::map::{Layout, Request};
use super::svg::Drawing;
use super::view::View;
use crate::error::{Error, Result, check_within};
use crate::model::area::AreaId;
use crate::project::file::Language;
use crate::results::Results;
use crate::text::suggest;

const MOST_CLASSES: u8 = 12;

/// What [`Results::map`] draws. The default is the population change of the first scenario, to its last year.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MapOptions {
    /// A column of `indicators.csv`.
    pub indicator: Option<String>,
    /// Several give small maps with shared classes.
    pub years: Vec<i32>,
    /// Several give small maps with shared classes.
    pub scenarios: Vec<String>,
    /// Maps the difference from this scenario.
    pub minus: Option<String>,
    /// By default the one with the most outlines.
    pub level: Option<String>,
    /// Shows only this area, by name or code, and what lies in it.
    pub area: Option<String>,
    /// By default quantiles, or equal steps about zero.
    pub method: Option<Method>,
    /// The most to make, from 2 to 12.
    pub classes: Option<u8>,
    /// Your own, in rising order, in place of `method` and `classes`.
    pub breaks: Vec<f64>,
    /// By default one that suits the indicator.
    pub palette: Option<Palette>,
    /// Draws the diagram of `ossan_sector` or `webb_type` instead of its map.
    pub diagram: bool,
    /// In place of the indicator's name and the year.
    pub title: Option<String>,
    /// By default the project's.
    pub language: Option<Language>,
}

/// A finished map or diagram, from [`Results::map`].
pub struct Map(Drawing);

impl Map {
    /// The text of an SVG file.
    pub fn svg(&self) -> &str {
        self.0.svg()
    }

    /// The bytes of a PNG file that is so many pixels wide.
    ///
    /// # Errors
    /// If it would have no pixels, or over 200 million.
    pub fn png(&self, width: u32) -> Result<Vec<u8>> {
        self.0.png(width)
    }

    /// As SVG or PNG, by the file's extension.
    ///
    /// # Errors
    /// If the file cannot be written, or is there already and is no figure of Kohorta's.
    pub fn save(&self, path: impl AsRef<Path>, png_width: u32) -> Result<()> {
        self.0.save(path.as_ref(), png_width)
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map").finish_non_exhaustive()
    }
}

impl Results {
    /// Draws what `kohorta map` does.
    ///
    /// ```
    /// let mut options = kohorta::MapOptions::default();
    /// options.indicator = Some("share_65_plus".into());
    /// options.years = vec![2050];
    /// let map = kohorta::Project::load("examples/czech-regions")?.run()?.map(&options)?;
    /// assert!(map.svg().contains("<title>Share aged 65+, 2050</title>"));
    /// # Ok::<(), kohorta::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the options name what the results do not have, or none of the areas has a shape.
    pub fn map(&self, options: &MapOptions) -> Result<Map> {
        let draw = |request: Request| if options.diagram { request.diagram() } else { request.map(&layout(&request)?) };
        options.with_request(self, draw).map(Map)
    }

    /// The same map as a styled layer, in a new GeoPackage.
    pub(crate) fn write_map_layer(&self, options: &MapOptions, path: &Path) -> Result<()> {
        options.with_request(self, |request| check_shapes(&request).and_then(|()| write_map_layer(&request, path)))
    }
}

impl MapOptions {
    /// As far as that can be done without results.
    pub(crate) fn check(&self) -> Result<()> {
        let (breaks, most) = (&self.breaks, usize::from(MOST_CLASSES) - 1);
        if breaks.len() > most || !breaks.is_sorted_by(|a, b| a < b) || breaks.iter().any(|value| !value.is_finite()) {
            return Err(Error::new(format!("the breaks must be at most {most} numbers in rising order")));
        }
        if !breaks.is_empty() && (self.method.is_some() || self.classes.is_some()) {
            return Err(Error::new("with breaks of your own, no method or number of classes can be chosen"));
        }
        self.classes
            .map_or(Ok(()), |classes| check_within("the number of classes", classes.into(), 2..=MOST_CLASSES.into()))
    }

    fn with_request<T>(&self, results: &Results, make: impl FnOnce(Request) -> Result<T>) -> Result<T> {
        self.check()?;
        let project = &results.project;
        let mut view = View::new(results, self.area.as_deref(), !self.diagram)?;
        view.language = self.language.unwrap_or(view.language);
        let or_default =
            |positions: Vec<usize>, default: usize| if positions.is_empty() { vec![default] } else { positions };
        let scenarios = self.scenarios.iter().map(|name| project.scenario_position(name));
        let dates = self.years.iter().map(|&year| project.date(year));
        make(Request {
            view: &view,
            areas: &self.areas(&view)?,
            indicator: results.table.position(self.indicator.as_deref().unwrap_or("change_percent"))?,
            scenarios: or_default(scenarios.collect::<Result<_>>()?, 0),
            dates: or_default(dates.collect::<Result<_>>()?, results.dates().len() - 1),
            minus: self.minus.as_deref().map(|name| project.scenario_position(name)).transpose()?,
            classing: Classing {
                method: self.method,
                classes: self.classes.map(usize::from),
                breaks: self.breaks.clone(),
                palette: self.palette,
            },
            title: self.title.clone(),
        })
    }

    fn areas(&self, view: &View) -> Result<Vec<AreaId>> {
        let Some(wanted) = &self.level else { return Ok(view.main_level().1) };
        let levels = view.levels();
        let names: Vec<&str> = levels.iter().map(|level| level.0).collect();
        let level = levels.into_iter().find(|level| level.0 == wanted);
        level
            .map(|level| level.1)
            .ok_or_else(|| Error::new(format!("there is no level \"{wanted}\"")).with_help(suggest(wanted, &names)))
    }
}

fn no_shapes() -> Error {
    Error::new("none of these areas has a boundary or a point")
        .with_help("name a file for them under `[boundaries]` in the project.")
}

fn check_shapes(Request { view, areas, .. }: &Request) -> Result<()> {
    let has_shape =
        |&id: &AreaId| view.shapes.is_some_and(|shapes| shapes[id].outline.is_some() || shapes[id].point.is_some());
    areas.iter().any(has_shape).then_some(()).ok_or_else(no_shapes)
}

fn layout(request: &Request) -> Result<Layout> {
    check_shapes(request)?;
    Layout::new(request.view).ok_or_else(no_shapes)
}
