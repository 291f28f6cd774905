//! RFC 7946 GeoJSON, streamed a feature to a line.

use std::io::Write;

use super::layer::Layer;
use super::qgis_style;
use crate::error::Result;
use crate::output::folder::Folder;
use crate::text::push_decimal;

pub fn write(layer: &Layer, folder: &Folder) -> Result<()> {
    let path = format!("{}/{}", layer.folder, layer.stem);
    folder.write_with(&format!("{path}.geojson"), |file| collection(layer, file))?;
    folder.write(&format!("{path}.qml"), qgis_style::qml(layer, &layer.styled.name, layer.has_polygons()))
}

fn collection(layer: &Layer, file: &mut impl Write) -> std::io::Result<()> {
    let keys: Vec<String> = layer.fields.iter().map(|field| format!(",\"{}\":", field.name)).collect();
    write!(file, r#"{{"type":"FeatureCollection","name":"{}","features":["#, layer.name)?;
    let mut properties = Vec::new();
    for (index, record) in layer.records.iter().enumerate() {
        let [code, name] = [&record.area.code, &record.area.name].map(|text| serde_json::Value::from(text.as_str()));
        write!(
            file,
            "{}\n{{\"type\":\"Feature\",\"properties\":{{\"code\":{code},\"name\":{name}",
            if index > 0 { "," } else { "" }
        )?;
        properties.clear();
        for (field, key) in layer.fields.iter().zip(&keys) {
            properties.extend_from_slice(key.as_bytes());
            let value = layer.value(record, field);
            match (value, value.and_then(|value| field.indicator.category_code(value))) {
                (_, Some(code)) => serde_json::to_writer(&mut properties, code)?,
                (Some(value), None) => push_number(&mut properties, value),
                (None, None) => properties.extend_from_slice(b"null"),
            }
        }
        file.write_all(&properties)?;
        file.write_all(b"},\"geometry\":")?;
        serde_json::to_writer(&mut *file, &record.geometry.map(geojson::Geometry::from))?;
        file.write_all(b"}")?;
    }
    file.write_all(b"\n]}\n")
}

/// Without trailing zeros, but with one decimal, by which readers know a field of real numbers.
fn push_number(text: &mut Vec<u8>, value: f64) {
    push_decimal(text, value);
    let zeros = text.iter().rev().take(3).take_while(|&&digit| digit == b'0').count();
    text.truncate(text.len() - zeros);
}
