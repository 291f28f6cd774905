//! RFC 7946 GeoJSON, streamed a feature to a line.

use std::io::Write;

use super::layer::Layer;
use super::qgis_style;
use crate::error::Result;
use crate::output::folder::Folder;

pub fn write(layer: &Layer, folder: &Folder) -> Result<()> {
    let path = format!("{}/{}", layer.folder, layer.stem);
    folder.write_with(&format!("{path}.geojson"), |file| collection(layer, file))?;
    folder.write(&format!("{path}.qml"), qgis_style::qml(layer, &layer.styled.name, layer.has_polygons()))
}

fn collection(layer: &Layer, file: &mut impl Write) -> std::io::Result<()> {
    let keys: Vec<String> = layer.fields.iter().map(|field| format!(",\"{}\":", field.name)).collect();
    write!(file, r#"{{"type":"FeatureCollection","name":"{}","features":["#, layer.name)?;
    for (index, record) in layer.records.iter().enumerate() {
        let [code, name] = [&record.area.code, &record.area.name].map(|text| serde_json::Value::from(text.as_str()));
        write!(
            file,
            "{}\n{{\"type\":\"Feature\",\"properties\":{{\"code\":{code},\"name\":{name}",
            if index > 0 { "," } else { "" }
        )?;
        for (field, key) in layer.fields.iter().zip(&keys) {
            file.write_all(key.as_bytes())?;
            let value = layer.value(record, field);
            match value.and_then(|value| field.indicator.category_code(value)) {
                Some(code) => serde_json::to_writer(&mut *file, code)?,
                None => serde_json::to_writer(&mut *file, &value)?,
            }
        }
        file.write_all(b"},\"geometry\":")?;
        serde_json::to_writer(&mut *file, &record.geometry.map(geojson::Geometry::from))?;
        file.write_all(b"}")?;
    }
    file.write_all(b"\n]}\n")
}
