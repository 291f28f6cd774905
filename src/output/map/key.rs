//! A legend, drawn.

use crate::output::legend::{Legend, NO_DATA};
use crate::output::svg::{Figure, INNER_WIDTH, MARGIN, MUTED, Type};
use crate::project::file::Language;
use crate::text::decimals_needed;

const SWATCH_HEIGHT: f64 = 13.0;

pub fn draw(figure: &mut Figure, legend: &Legend, language: Language, any_missing: bool) {
    figure.markup(r#"<g class="legend">"#);
    let missing = any_missing.then(|| (NO_DATA, language.pick("no value", "bez hodnoty")));
    if legend.range.is_some() && legend.classes.len() > 1 {
        strip(figure, legend, language, missing);
    } else {
        let classes = legend.classes.iter().map(|class| (class.colour.as_str(), class.label.of(language)));
        swatches(figure, &classes.chain(missing).collect::<Vec<_>>());
    }
    figure.markup("</g>");
}

/// Boxes in a row, with each break written where two meet.
fn strip(figure: &mut Figure, legend: &Legend, language: Language, missing: Option<(&str, &str)>) {
    let breaks: Vec<f64> = legend.classes[1..].iter().map(|class| class.from).collect();
    let digits = breaks.iter().map(|&value| decimals_needed(value)).max().unwrap_or(0);
    let (y, width) = (figure.y, ((INNER_WIDTH - 130.0) / legend.classes.len() as f64).min(72.0));
    for (index, class) in legend.classes.iter().enumerate() {
        let x = MARGIN + index as f64 * width;
        figure.rectangle(x, y, width, SWATCH_HEIGHT, &class.colour, "white");
        if index > 0 {
            figure.line(&[(x, y), (x, y + SWATCH_HEIGHT + 4.0)], MUTED, 0.8);
            figure.text(
                x,
                y + SWATCH_HEIGHT + 18.0,
                &language.number(class.from, digits),
                Type::BODY.anchored("middle"),
            );
        }
    }
    if let Some((colour, label)) = missing {
        let x = MARGIN + legend.classes.len() as f64 * width + 24.0;
        figure.rectangle(x, y, 24.0, SWATCH_HEIGHT, colour, "white");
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
