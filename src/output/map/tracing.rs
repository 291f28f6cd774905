//! What all maps of the same areas and size share: their outlines, and for PNG a stencil that only needs colouring.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use resvg::tiny_skia::{BlendMode, FillRule, LineJoin, Paint, Pixmap, Stroke, Transform};

use super::outline::Outline;
use crate::model::area::AreaId;

pub const BORDER: [u8; 3] = [0xff, 0xff, 0xff];
pub const OUTLINE: [u8; 3] = [0x32, 0x3b, 0x44];
pub const LAND: [u8; 3] = [0xec, 0xee, 0xef];
const PAPER: [u8; 3] = [0xff, 0xff, 0xff];

/// Of hatching, on the whole page.
const STRIPES_ACROSS: usize = 140;

#[derive(Clone, Copy)]
pub struct Fill {
    pub colour: [u8; 3],
    pub is_hatched: bool,
}

/// By the areas and the bits of the scale.
#[derive(Default)]
pub struct Tracings(Mutex<HashMap<(Vec<AreaId>, u64), Pending>>);

type Pending = Arc<OnceLock<Arc<Tracing>>>;

impl Tracings {
    /// `trace` must not start parallel work, since other threads may be waiting for it.
    pub fn get(&self, areas: &[AreaId], scale: f64, trace: impl FnOnce() -> Tracing) -> Arc<Tracing> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = all.entry((areas.to_vec(), scale.to_bits())).or_default().clone();
        drop(all);
        known.get_or_init(|| trace().into()).clone()
    }
}

/// In the units of the layout.
pub struct Tracing {
    pub areas: Vec<Option<Outline>>,
    /// The same for SVG.
    pub paths: Vec<Option<String>>,
    pub regions: Vec<Outline>,
    pub land: Vec<Outline>,
    pub border_width: f64,
    pub outline_width: f64,
    pub size: (f64, f64),
    /// For the size at which it was first painted.
    pub stencil: OnceLock<Option<Stencil>>,
}

/// The areas are filled without smoothing their edges, since the lines lie over those.
pub struct Stencil {
    pixels_per_unit: f32,
    /// Each pixel's colour is a number: 0 for paper, 1 for land, and then the areas.
    places: Pixmap,
    lines: Pixmap,
}

impl Tracing {
    /// Onto white paper, with the top left corner at this pixel.
    pub fn paint(&self, page: &mut Pixmap, (left, top): (usize, usize), pixels_per_unit: f32, fills: &[Fill]) {
        let kept = self.stencil.get_or_init(|| self.cut_stencil(pixels_per_unit)).as_ref();
        let kept = kept.filter(|stencil| stencil.pixels_per_unit == pixels_per_unit);
        let other = kept.is_none().then(|| self.cut_stencil(pixels_per_unit)).flatten();
        let Some(Stencil { places, lines, .. }) = kept.or(other.as_ref()) else { return };
        let palette = [&[PAPER, LAND].map(|colour| Fill { colour, is_hatched: false }), fills].concat();
        let period = (page.width() as usize / STRIPES_ACROSS).max(4);
        let (width, page_width) = (places.width() as usize, page.width() as usize);
        let stencil_rows = places.data().chunks(4 * width).zip(lines.data().chunks(4 * width));
        for (y, (row, (places, lines))) in
            page.data_mut().chunks_mut(4 * page_width).skip(top).zip(stencil_rows).enumerate()
        {
            let stencil = places.as_chunks().0.iter().zip(lines.as_chunks().0);
            let pixels = row.as_chunks_mut().0.iter_mut().skip(left);
            for (x, (pixel, (&[low, middle, high, _], &line))) in pixels.zip(stencil).enumerate() {
                let Fill { colour, is_hatched } = palette[u32::from_le_bytes([low, middle, high, 0]) as usize];
                *pixel = under(line, if is_hatched && (x + y) % period > period / 4 { PAPER } else { colour });
            }
        }
    }

    fn cut_stencil(&self, pixels_per_unit: f32) -> Option<Stencil> {
        let pixels = |units: f64| (units as f32 * pixels_per_unit).ceil() as u32;
        let mut places = Pixmap::new(pixels(self.size.0), pixels(self.size.1))?;
        let mut lines = places.clone();
        let to_pixels = Transform::from_scale(pixels_per_unit, pixels_per_unit);
        let mut fill = |outline: &Outline, number: u32| {
            let [low, middle, high, _] = number.to_le_bytes();
            let exact = Paint { anti_alias: false, blend_mode: BlendMode::Source, ..paint([low, middle, high]) };
            outline.path().iter().for_each(|path| places.fill_path(path, &exact, FillRule::EvenOdd, to_pixels, None));
        };
        self.land.iter().for_each(|outline| fill(outline, 1));
        for (number, outline) in (2..).zip(&self.areas) {
            outline.iter().for_each(|outline| fill(outline, number));
        }
        let mut draw = |outline: &Outline, colour: [u8; 3], width: f64| {
            let stroke = Stroke { width: width as f32, line_join: LineJoin::Bevel, ..Stroke::default() };
            outline.path().iter().for_each(|path| lines.stroke_path(path, &paint(colour), &stroke, to_pixels, None));
        };
        self.areas.iter().flatten().for_each(|outline| draw(outline, BORDER, self.border_width));
        self.regions.iter().chain(&self.land).for_each(|outline| draw(outline, OUTLINE, self.outline_width));
        Some(Stencil { pixels_per_unit, places, lines })
    }
}

fn paint([red, green, blue]: [u8; 3]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

/// The `line`'s colours are already multiplied by its opacity.
fn under(line: [u8; 4], [red, green, blue]: [u8; 3]) -> [u8; 4] {
    if line[3] == 0 {
        return [red, green, blue, u8::MAX];
    }
    let showing = |fill: u8| (u16::from(fill) * u16::from(u8::MAX - line[3]) / u16::from(u8::MAX)) as u8;
    [
        line[0].saturating_add(showing(red)),
        line[1].saturating_add(showing(green)),
        line[2].saturating_add(showing(blue)),
        u8::MAX,
    ]
}
