//! A legend, drawn.

use crate::output::legend::{Class, Legend, NO_DATA};
use crate::output::svg::{Figure, INNER_WIDTH, MARGIN, MUTED, Type};
use crate::project::file::Language;
use crate::text::decimals_needed;

const SWATCH_HEIGHT: f64 = 13.0;

/// The fill of what has no figure, once a legend has drawn it.
pub const HATCHED: &str = "url(#hatched)";

/// For a part of the figure that is drawn at this scale.
pub fn hatching(id: &str, scale: f64) -> String {
    let (period, width) = (5.0 / scale, 1.5 / scale);
    format!(
        r#"<pattern id="{id}" width="{period:.2}" height="{period:.2}" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="{period:.2}" height="{period:.2}" fill="white"/><rect width="{width:.2}" height="{period:.2}" fill="{NO_DATA}"/></pattern>"#
    )
}

pub fn draw(figure: &mut Figure, legend: &Legend, language: Language, any_missing: bool) {
    figure.markup(r#"<g class="legend">"#);
    let missing = any_missing.then(|| (HATCHED, language.pick("no data", "bez údajů")));
    if any_missing {
        figure.markup(&hatching("hatched", 1.0));
    }
    if legend.range.is_some() && legend.classes.len() > 1 {
        strip(figure, legend, language, missing);
    } else {
        let classes = legend.classes.iter().map(|class| (class.colour.as_str(), class.label.of(language)));
        swatches(figure, &classes.chain(missing).collect::<Vec<_>>());
    }
    figure.markup("</g>");
}

/// Boxes in a row, with each break written at their ends, and a gap where classes are left out.
fn strip(figure: &mut Figure, legend: &Legend, language: Language, missing: Option<(&str, &str)>) {
    let runs: Vec<&[Class]> = legend.classes.chunk_by(|class, next| class.to == next.from).collect();
    let edges = legend.classes.iter().flat_map(|class| [class.from, class.to]).filter(|edge| edge.is_finite());
    let digits = edges.map(decimals_needed).max().unwrap_or(0);
    let (y, width) = (figure.y, ((INNER_WIDTH - 160.0) / (legend.classes.len() + runs.len() - 1) as f64).min(72.0));
    let mark = |figure: &mut Figure, x: f64, edge: f64| {
        if edge.is_finite() {
            figure.line(&[(x, y), (x, y + SWATCH_HEIGHT + 4.0)], MUTED, 0.8);
            figure.text(x, y + SWATCH_HEIGHT + 18.0, &language.number(edge, digits), Type::BODY.anchored("middle"));
        }
    };
    let mut x = MARGIN;
    for run in runs {
        for class in run {
            figure.rectangle(x, y, width, SWATCH_HEIGHT, &class.colour, "white");
            mark(figure, x, class.from);
            x += width;
        }
        mark(figure, x, run[run.len() - 1].to);
        x += width;
    }
    if let Some((colour, label)) = missing {
        figure.rectangle(x, y, 24.0, SWATCH_HEIGHT, colour, MUTED);
        figure.text(x + 30.0, y + 11.0, label, Type::BODY);
    }
    figure.y += SWATCH_HEIGHT + 28.0;
}

/// Boxes with their labels, in as many columns as fit.
pub fn swatches(figure: &mut Figure, items: &[(&str, &str)]) {
    let width = items.iter().map(|(_, label)| Type::BODY.width_of(label)).fold(0.0, f64::max) + 50.0;
    let rows = items.len().div_ceil(((INNER_WIDTH / width) as usize).max(1)).max(1);
    for (index, (colour, label)) in items.iter().enumerate() {
        let (x, y) = (MARGIN + (index / rows) as f64 * width, figure.y + (index % rows) as f64 * 20.0);
        figure.rectangle(x, y, 24.0, SWATCH_HEIGHT, colour, MUTED);
        figure.text(x + 31.0, y + 11.0, label, Type::BODY);
    }
    figure.y += rows as f64 * 20.0 + 8.0;
}
