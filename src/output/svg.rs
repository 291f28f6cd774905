//! A figure being drawn, and its way to SVG and PNG.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use resvg::{tiny_skia, usvg};

use super::folder::Folder;
use super::names::markup_text;
use super::single_file::{SIGNATURE, replace_own_file};
use crate::error::{Error, Result};

pub const WIDTH: f64 = 1000.0;
pub const MARGIN: f64 = 36.0;
pub const INNER_WIDTH: f64 = WIDTH - 2.0 * MARGIN;
pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#5b6672";
pub const DEFAULT_PNG_WIDTH: u32 = 2000;
const MAX_PIXELS: u64 = 200_000_000;

static FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(notosans::REGULAR_TTF.into());
    fonts.load_font_data(notosans::BOLD_TTF.into());
    Arc::new(fonts)
});

#[derive(Debug, Clone, Copy)]
pub struct Type {
    pub size: f64,
    pub colour: &'static str,
    pub bold: bool,
    /// "start", "middle" or "end".
    pub anchor: &'static str,
    pub halo: bool,
}

impl Type {
    pub const BODY: Self = Self { size: 13.0, colour: INK, bold: false, anchor: "start", halo: false };
    pub const SMALL: Self = Self { size: 11.5, colour: MUTED, ..Self::BODY };

    pub fn anchored(self, anchor: &'static str) -> Self {
        Self { anchor, ..self }
    }

    /// An estimate that errs on the wide side, since the viewer chooses the font.
    pub fn width_of(self, text: &str) -> f64 {
        text.chars().count() as f64 * self.size * if self.bold { 0.58 } else { 0.53 }
    }
}

/// Draws straight onto the pixels of a PNG, which has so many to a unit of the figure.
type Painter = Box<dyn Fn(&mut tiny_skia::Pixmap, f64) + Send + Sync>;

/// Drawn from the top down.
pub struct Figure {
    title: String,
    body: String,
    /// The body without what the painters draw.
    unpainted: String,
    painters: Vec<Painter>,
    /// Where the next thing goes.
    pub y: f64,
}

impl Figure {
    pub fn new(title: &str, subtitle: &str) -> Self {
        let mut figure =
            Self { title: title.into(), body: String::new(), unpainted: String::new(), painters: Vec::new(), y: 22.0 };
        figure.paragraph(title, Type { size: 24.0, bold: true, ..Type::BODY });
        figure.paragraph(subtitle, Type { size: 15.0, ..Type::SMALL });
        figure.y += 18.0;
        figure
    }

    pub fn markup(&mut self, markup: &str) {
        for body in [&mut self.body, &mut self.unpainted] {
            *body += markup;
            body.push('\n');
        }
    }

    /// Markup that a PNG gets more quickly from `painter`. All else is drawn over it.
    pub fn painted(&mut self, markup: &str, painter: impl Fn(&mut tiny_skia::Pixmap, f64) + Send + Sync + 'static) {
        self.body += markup;
        self.body.push('\n');
        self.painters.push(Box::new(painter));
    }

    pub fn text(&mut self, x: f64, y: f64, text: &str, style: Type) {
        let Type { size, colour, anchor, .. } = style;
        let weight = if style.bold { r#" font-weight="bold""# } else { "" };
        let halo = if style.halo {
            r#" stroke="white" stroke-width="3.2" stroke-linejoin="round" paint-order="stroke""#
        } else {
            ""
        };
        self.markup(&format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}" text-anchor="{anchor}"{weight}{halo}>{}</text>"#, markup_text(text)));
    }

    pub fn paragraph(&mut self, text: &str, style: Type) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if style.width_of(&format!("{line} {word}")) <= INNER_WIDTH => *line += &format!(" {word}"),
                _ => lines.push(word.into()),
            }
        }
        for line in lines {
            self.y += 1.45 * style.size;
            self.text(MARGIN, self.y, &line, style);
        }
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64, fill: &str, stroke: &str) {
        self.markup(&format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}" stroke="{stroke}" stroke-width="0.6"/>"#));
    }

    pub fn line(&mut self, points: &[(f64, f64)], stroke: &str, width: f64) {
        self.markup(&format!(
            r#"<polyline points="{}" fill="none" stroke="{stroke}" stroke-width="{width}" stroke-linejoin="round"/>"#,
            point_list(points)
        ));
    }

    pub fn polygon(&mut self, points: &[(f64, f64)], fill: &str, opacity: f64) {
        self.markup(&format!(r#"<polygon points="{}" fill="{fill}" fill-opacity="{opacity}"/>"#, point_list(points)));
    }

    pub fn dot(&mut self, (x, y): (f64, f64), radius: f64, fill: &str, stroke: &str, tooltip: &str) {
        let tooltip = markup_text(tooltip);
        self.markup(&format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{stroke}" stroke-width="0.8"><title>{tooltip}</title></circle>"#));
    }

    pub fn finish(mut self, footnotes: &[String]) -> Drawing {
        self.y += 8.0;
        footnotes.iter().for_each(|note| self.paragraph(note, Type::SMALL));
        let (height, title) = ((self.y + 24.0).ceil(), markup_text(&self.title));
        let head = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}" role="img" font-family="'Noto Sans', 'Segoe UI', Helvetica, Arial, sans-serif">
<!-- {SIGNATURE} -->
<title>{title}</title>
"#
        );
        Drawing {
            svg: format!("{head}<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n", self.body),
            unpainted: format!("{head}{}</svg>", self.unpainted),
            painters: self.painters,
        }
    }
}

fn point_list(points: &[(f64, f64)]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect()
}

/// A finished figure.
pub struct Drawing {
    svg: String,
    /// Without the paper, and without what the painters draw.
    unpainted: String,
    painters: Vec<Painter>,
}

impl Drawing {
    pub fn svg(&self) -> &str {
        &self.svg
    }

    pub fn into_svg(self) -> String {
        self.svg
    }

    /// With the bundled font, whatever the machine has.
    pub fn png(&self, width: u32) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot draw the PNG: {cause}"));
        let fonts = usvg::FontdbResolver::new(|| FONTS.clone());
        let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&self.unpainted, &usvg::Options::default(), &resolvers)
            .map_err(|cause| failed(&cause))?;
        let scale = width as f32 / tree.size().width();
        let height = (tree.size().height() * scale).ceil() as u32;
        let allowed = u64::from(width) * u64::from(height) <= MAX_PIXELS;
        let too_large = || {
            failed(&format!("{width} × {height} is more than the limit of {} million pixels", MAX_PIXELS / 1_000_000))
        };
        let mut pixels = allowed.then(|| tiny_skia::Pixmap::new(width, height)).flatten().ok_or_else(too_large)?;
        pixels.data_mut().fill(u8::MAX);
        self.painters.iter().for_each(|paint| paint(&mut pixels, scale.into()));
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());

        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        (encoder.add_text_chunk("Software".into(), SIGNATURE.into()))
            .and_then(|()| encoder.write_header()?.write_image_data(pixels.data()))
            .map_err(|cause| failed(&cause))?;
        Ok(bytes)
    }

    /// As both SVG and PNG; `name` has no extension.
    pub fn write_both(&self, folder: &Folder, name: &str) -> Result<()> {
        folder.write(&format!("{name}.svg"), &self.svg)?;
        folder.write(&format!("{name}.png"), self.png(DEFAULT_PNG_WIDTH)?)
    }

    /// In the format of the extension, and over an existing file only if that is a figure of ours.
    pub fn save(&self, path: &Path, png_width: u32) -> Result<()> {
        let bytes = match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("svg") => self.svg.clone().into_bytes(),
            Some("png") => self.png(png_width)?,
            _ => return Err(Error::cannot("write this file", path, "its name must end in .svg or .png")),
        };
        replace_own_file(path, &bytes)
    }
}
