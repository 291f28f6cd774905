//! One map, or several small ones with the same classes.

use std::fmt::Write;
use std::sync::{Arc, OnceLock};

use super::key;
use super::labels::{Labeller, cities};
use super::layout::{Layout, UNITS};
use super::outline::Outline;
use super::tracing::{BORDER, Fill, LAND, OUTLINE, Tracing};
use crate::model::area::AreaId;
use crate::output::breaks::ticks;
use crate::output::language::Phrase;
use crate::output::legend::Legend;
use crate::output::names::markup_text;
use crate::output::svg::{Drawing, Figure, INK, INNER_WIDTH, MARGIN, MUTED, Type, WIDTH};
use crate::output::view::View;
use crate::project::file::Language;

const GUTTER: f64 = 20.0;
/// More region outlines than this would hide the colours.
const MOST_OUTLINES: usize = 110;
const MOST_NAMES: usize = 30;

pub struct Panel {
    pub title: String,
    /// In the order of the map's areas.
    pub values: Vec<Option<f64>>,
}

pub struct Choropleth<'a> {
    pub title: String,
    pub subtitle: String,
    pub notes: Vec<Phrase>,
    pub areas: &'a [AreaId],
    pub panels: Vec<Panel>,
    pub legend: Legend,
    /// How a value reads when the pointer rests on its area.
    pub words: &'a (dyn Fn(f64) -> String + Sync),
}

/// The nearest ancestors in the view, of which there are few enough to draw over `areas`.
pub fn regions_over(view: &View, areas: &[AreaId]) -> Vec<AreaId> {
    let mut regions: Vec<AreaId> = areas.iter().copied().filter(|&id| !view.hierarchy()[id].is_catchment()).collect();
    for _ in view.hierarchy().levels() {
        regions = regions.iter().filter_map(|&id| view.hierarchy()[id].parent).filter(|&id| view.holds(id)).collect();
        regions.sort();
        regions.dedup();
        if regions.len() <= MOST_OUTLINES {
            break;
        }
    }
    regions
}

impl Choropleth<'_> {
    pub fn draw(&self, view: &View, layout: &Layout) -> Drawing {
        let language = view.language;
        let mut figure = Figure::new(&self.title, &self.subtitle);
        let shaped = |index: usize| {
            view.shapes.is_some_and(|shapes| {
                shapes[self.areas[index]].outline.is_some() || shapes[self.areas[index]].point.is_some()
            })
        };
        let any_missing = self
            .panels
            .iter()
            .any(|panel| panel.values.iter().enumerate().any(|(index, value)| value.is_none() && shaped(index)));
        let values = self.panels.iter().flat_map(|panel| panel.values.iter().enumerate());
        let shown = self.legend.limited_to(values.filter_map(|(index, value)| value.filter(|_| shaped(index))));
        key::draw(&mut figure, &shown, language, any_missing);

        let columns = match self.panels.len() {
            0 | 1 => 1,
            2 | 4 => 2,
            3..=9 => 3,
            _ => 4,
        };
        let width = (INNER_WIDTH - GUTTER * (columns - 1) as f64) / columns as f64;
        let scale = width / UNITS;
        let drawn = Drawn::new(self, view, layout, scale, columns == 1);
        if any_missing {
            figure.markup(&key::hatching("hatched-area", scale));
        }
        for row in self.panels.chunks(columns) {
            figure.y += if columns > 1 { 26.0 } else { 0.0 };
            for (column, panel) in row.iter().enumerate() {
                let x = MARGIN + column as f64 * (width + GUTTER);
                if columns > 1 {
                    figure.text(x, figure.y - 6.0, &panel.title, Type { bold: true, size: 14.0, ..Type::BODY });
                }
                drawn.panel(&mut figure, panel, x);
            }
            figure.y += layout.height * scale;
        }
        scale_bar(&mut figure, layout.frames[0].units_per_km * scale, width, language);

        let mut notes = vec![
            language
                .pick(
                    "Equal-area projection. A value on a break is in the class above it.",
                    "Plochojevné zobrazení. Hodnota na hranici patří do vyšší třídy.",
                )
                .to_owned(),
        ];
        if self.legend.range.is_none() {
            notes[0] = language.pick("Equal-area projection.", "Plochojevné zobrazení.").into();
        }
        if layout.frames.len() > 1 {
            notes[0] += language.pick(" Insets have scales of their own.", " Výřezy mají vlastní měřítka.");
        }
        let unshown: Vec<_> = (0..self.areas.len())
            .filter(|&index| !shaped(index))
            .map(|index| &view.hierarchy()[self.areas[index]].name)
            .collect();
        if !unshown.is_empty() {
            notes.push(format!(
                "{}: {}.",
                language.pick("Not shown, for lack of a boundary", "Chybí hranice, nezobrazeno"),
                language.some_of(unshown)
            ));
        }
        notes.extend(self.notes.iter().map(|note| note.of(language).to_owned()));
        notes.push(view.source_line().of(language).into());
        figure.finish(&notes)
    }
}

/// The geometry that all panels share.
struct Drawn<'a> {
    map: &'a Choropleth<'a>,
    view: &'a View<'a>,
    layout: &'a Layout,
    scale: f64,
    /// A lone map has names, and lines of the full width.
    is_alone: bool,
    tracing: Arc<Tracing>,
}

fn fineness(is_alone: bool) -> f64 {
    if is_alone { 1.0 } else { 0.6 }
}

fn trace(areas: &[AreaId], view: &View, layout: &Layout, scale: f64, is_alone: bool) -> Tracing {
    let outline = |id: &AreaId| Some(layout.trace(view.shapes?[*id].outline.as_ref()?, 0.2 / scale));
    let tops = view.areas.iter().filter(|&&id| view.hierarchy()[id].parent.is_none_or(|parent| !view.holds(parent)));
    let outlines: Vec<Option<Outline>> = areas.iter().map(outline).collect();
    let width = |pixels: f64| pixels * fineness(is_alone) / scale;
    Tracing {
        paths: outlines.iter().map(|outline| outline.as_ref().map(Outline::path_data)).collect(),
        areas: outlines,
        regions: regions_over(view, areas).iter().filter_map(outline).collect(),
        land: tops.filter_map(outline).collect(),
        border_width: width(if areas.len() > 1000 { 0.12 } else { 0.6 }),
        outline_width: width(1.0),
        size: (UNITS, layout.height),
        stencil: OnceLock::new(),
    }
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn from_hex(colour: &str) -> [u8; 3] {
    let [_, red, green, blue] = u32::from_str_radix(&colour[1..], 16).unwrap_or(0).to_be_bytes();
    [red, green, blue]
}

impl<'a> Drawn<'a> {
    fn new(map: &'a Choropleth<'a>, view: &'a View<'a>, layout: &'a Layout, scale: f64, is_alone: bool) -> Self {
        let tracing = layout.tracings.get(map.areas, scale, || trace(map.areas, view, layout, scale, is_alone));
        Self { map, view, layout, scale, is_alone, tracing }
    }

    fn tooltip(&self, id: AreaId, value: Option<f64>) -> String {
        format!("{}: {}", self.view.hierarchy()[id].name, value.map_or_else(|| "–".into(), self.map.words))
    }

    /// The land, the areas in their colours, and the regions' outlines.
    fn fill(&self, figure: &mut Figure, panel: &Panel, left: f64) {
        let (Self { map, view, scale, tracing, .. }, top) = (self, figure.y);
        let paths = |outlines: &[Outline]| outlines.iter().map(Outline::path_data).collect::<String>();
        let (land, regions) = (paths(&tracing.land), paths(&tracing.regions));
        let mut markup = format!(
            r#"<g transform="translate({left:.1} {top:.1}) scale({scale:.6})" stroke-linejoin="round" fill-rule="evenodd">
<path d="{land}" fill="{}"/>
<g stroke="{}" stroke-width="{:.1}">
"#,
            hex(LAND),
            hex(BORDER),
            tracing.border_width
        );
        for ((&id, &value), path) in map.areas.iter().zip(&panel.values).zip(&tracing.paths) {
            let Some(path) = path else { continue };
            let code = markup_text(&view.hierarchy()[id].code);
            let colour = if value.is_some() { map.legend.colour(value) } else { "url(#hatched-area)" };
            let tooltip = markup_text(&self.tooltip(id, value));
            let _ = writeln!(
                markup,
                r#"<path data-area="{code}" fill="{colour}" d="{path}"><title>{tooltip}</title></path>"#
            );
        }
        let (colour, width) = (hex(OUTLINE), tracing.outline_width);
        markup +=
            &format!(r#"</g><path d="{regions}{land}" fill="none" stroke="{colour}" stroke-width="{width:.1}"/></g>"#);

        let fill =
            |&value: &Option<f64>| Fill { colour: from_hex(map.legend.colour(value)), is_hatched: value.is_none() };
        let fills: Vec<Fill> = panel.values.iter().map(fill).collect();
        let (tracing, scale) = (tracing.clone(), *scale);
        figure.painted(&markup, move |page, zoom| {
            let pixel = |position: f64| (position * zoom).round() as usize;
            tracing.paint(page, (pixel(left), pixel(top)), (scale * zoom) as f32, &fills);
        });
    }

    fn panel(&self, figure: &mut Figure, panel: &Panel, left: f64) {
        let (Self { map, view, layout, scale, is_alone, .. }, top) = (self, figure.y);
        let on_page = |at: geo::Coord| (left + at.x * scale, top + at.y * scale);
        let members = || map.areas.iter().zip(&panel.values).zip(&self.tracing.paths);
        self.fill(figure, panel, left);
        for inset in &layout.frames[1..] {
            let ((x, y), size) = (on_page(inset.window.min()), inset.window.width() * scale);
            figure.rectangle(x, y, size, size, "none", MUTED);
        }
        let mut radius = 2.6;
        for ((&id, &value), _) in members().filter(|(_, path)| path.is_none()) {
            let Some(point) = view.shapes.and_then(|shapes| shapes[id].point) else { continue };
            radius = 9.0 * fineness(*is_alone);
            let fill = if value.is_some() { map.legend.colour(value) } else { key::HATCHED };
            figure.dot(on_page(layout.place(point)), radius, fill, INK, &self.tooltip(id, value));
        }
        if *is_alone && !map.areas.iter().any(|&id| view.hierarchy()[id].is_catchment()) {
            self.name_places(figure, on_page, radius);
        }
        self.name_catchments(figure, on_page);
    }

    /// No reader knows them by their shapes.
    fn name_catchments(&self, figure: &mut Figure, on_page: impl Fn(geo::Coord) -> (f64, f64)) {
        let (mut labeller, areas) = (Labeller::default(), self.view.hierarchy());
        for &id in self.map.areas.iter().filter(|&&id| areas[id].is_catchment() && self.map.areas.len() <= MOST_NAMES) {
            if let Some(at) = self.view.shapes.and_then(|shapes| self.layout.anchor(&shapes[id])) {
                labeller.add(figure, on_page(at), 0.0, &areas[id].name);
            }
        }
    }

    fn name_places(&self, figure: &mut Figure, on_page: impl Fn(geo::Coord) -> (f64, f64), radius: f64) {
        let (mut labeller, areas) = (Labeller::default(), self.view.hierarchy());
        for city in cities(self.view, self.layout) {
            let is_symbol =
                self.map.areas.binary_search(&city.id).is_ok_and(|index| self.tracing.paths[index].is_none());
            if city.is_point && !is_symbol {
                figure.dot(on_page(city.at), 2.6, INK, "white", &areas[city.id].name);
            }
            labeller.add(
                figure,
                on_page(city.at),
                if is_symbol && city.is_point { radius } else { 2.6 * f64::from(city.is_point) },
                &areas[city.id].name,
            );
        }
        for frame in &self.layout.frames[1..] {
            let inside = |id: &&AreaId| {
                self.view
                    .shapes
                    .and_then(|shapes| self.layout.anchor(&shapes[**id]))
                    .is_some_and(|at| geo::Intersects::intersects(&frame.window, &at))
            };
            // The highest area that lies in this inset alone names it.
            let alone = |id: &&AreaId| inside(id) && areas[**id].parts.iter().all(|part| inside(&part));
            if let Some(&id) = self.view.areas.iter().find(alone) {
                let (x, y) = on_page(frame.window.min());
                figure.text(
                    x + 4.0,
                    y + 12.0,
                    &areas[id].name.chars().take(22).collect::<String>(),
                    Type { size: 10.0, halo: true, ..Type::SMALL },
                );
            }
        }
    }
}

fn scale_bar(figure: &mut Figure, pixels_per_km: f64, panel_width: f64, language: Language) {
    let Some(&km) = ticks(0.0, 0.3 * panel_width / pixels_per_km, 5).get(1) else { return };
    let (right, y) = (WIDTH - MARGIN, figure.y + 16.0);
    let left = right - km * pixels_per_km;
    figure.line(&[(left, y - 4.0), (left, y), (right, y), (right, y - 4.0)], INK, 1.0);
    figure.text(left - 6.0, y + 1.0, &format!("{} km", language.short(km)), Type::SMALL.anchored("end"));
    figure.y += 12.0;
}
