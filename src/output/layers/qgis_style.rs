//! A QGIS style (QML) with the classes and colours of the layer's map.

use super::layer::Layer;
use crate::output::names::markup_text;

/// Stands for "no limit": scenarios share their classes, so the outer ones are open.
const FAR: f64 = 1e15;
/// QGIS puts a value on a break into the class below, and we into the one above. Values have four decimals.
const NUDGE: f64 = 1e-6;

pub fn qml(layer: &Layer, field: &str, polygons: bool) -> String {
    let (mut ranges, mut symbols) = (String::new(), String::new());
    for (index, class) in layer.legend.classes.iter().enumerate() {
        let [lower, upper] = [class.from, class.to].map(|edge| edge.clamp(-FAR, FAR) - NUDGE);
        let label = markup_text(&format!(
            "{} {}",
            class.label.of(layer.view.language),
            layer.styled.indicator.unit().of(layer.view.language)
        ));
        ranges += &format!(
            "      <range lower=\"{lower}\" upper=\"{upper}\" symbol=\"{index}\" label=\"{label}\" render=\"true\"/>\n"
        );
        symbols += &symbol(index, &class.colour, polygons);
    }
    format!(
        r#"<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
  <renderer-v2 type="graduatedSymbol" attr="{field}" graduatedMethod="GraduatedColor">
    <ranges>
{ranges}    </ranges>
    <symbols>
{symbols}    </symbols>
  </renderer-v2>
</qgis>
"#
    )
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
