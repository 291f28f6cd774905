//! A QGIS style (QML) with the classes and colours of the layer's map.

use crate::output::legend::Legend;
use crate::output::names::markup_text;
use crate::project::file::Language;

/// Stands for "no limit": scenarios share their classes, so the outer ones are open.
const FAR: f64 = 1e15;
/// QGIS puts a value on a break into the class below, and we into the one above. Values have four decimals.
const NUDGE: f64 = 1e-6;

pub struct Style<'a> {
    /// The field that is coloured.
    pub field: &'a str,
    pub legend: &'a Legend,
    pub unit: String,
    pub language: Language,
    pub has_polygons: bool,
    /// The fields with each feature's first day and the day after its last, for the temporal controller.
    pub span: Option<[&'a str; 2]>,
}

impl Style<'_> {
    pub fn qml(&self) -> String {
        let (mut ranges, mut symbols) = (String::new(), String::new());
        for (index, class) in self.legend.classes.iter().enumerate() {
            let [lower, upper] = [class.from, class.to].map(|edge| edge.clamp(-FAR, FAR) - NUDGE);
            let label = markup_text(&format!("{} {}", class.label.of(self.language), self.unit));
            ranges += &format!(
                "      <range lower=\"{lower}\" upper=\"{upper}\" symbol=\"{index}\" label=\"{label}\" render=\"true\"/>\n"
            );
            symbols += &symbol(index, &class.colour, self.has_polygons);
        }
        let (field, temporal) = (self.field, self.span.map(temporal).unwrap_or_default());
        let categories = if self.span.is_some() { "Symbology|Temporal" } else { "Symbology" };
        let (is_ordered, order) = self.span.map(|[start, _]| drawing_order(start)).unwrap_or_default();
        format!(
            r#"<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="{categories}">
{temporal}  <renderer-v2 type="graduatedSymbol" attr="{field}" graduatedMethod="GraduatedColor"{is_ordered}>
{order}    <ranges>
{ranges}    </ranges>
    <symbols>
{symbols}    </symbols>
  </renderer-v2>
</qgis>
"#
        )
    }
}

/// The renderer's attribute and element. Without the controller, chance would decide which of an area's years is on top.
fn drawing_order(field: &str) -> (&'static str, String) {
    (r#" enableorderby="1""#, format!("    <orderby><orderByClause asc=\"1\">{field}</orderByClause></orderby>\n"))
}

/// Mode 4 takes start and end from expressions. Straight from fields, QGIS 3.22 would compare a date with the bounds
/// of a frame as text, and draw the next year's figures over this one's.
fn temporal(fields: [&str; 2]) -> String {
    let [start, end] = fields.map(|field| format!("to_datetime({field})"));
    format!("  <temporal enabled=\"1\" mode=\"4\" startExpression=\"{start}\" endExpression=\"{end}\"/>\n")
}

fn symbol(index: usize, colour: &str, polygons: bool) -> String {
    let (kind, class, form) =
        if polygons { ("fill", "SimpleFill", ("style", "solid")) } else { ("marker", "SimpleMarker", ("size", "3.5")) };
    let options = [("color", colour), ("outline_color", "#707070"), ("outline_width", "0.15"), form];
    let options: String = options
        .iter()
        .map(|(name, value)| format!(r#"<Option type="QString" name="{name}" value="{value}"/>"#))
        .collect();
    format!(
        "      <symbol type=\"{kind}\" name=\"{index}\" alpha=\"1\"><layer class=\"{class}\" enabled=\"1\"><Option type=\"Map\">{options}</Option></layer></symbol>\n"
    )
}
