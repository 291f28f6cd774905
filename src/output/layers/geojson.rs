//! RFC 7946 GeoJSON, streamed a feature to a line.

use std::io::Write;

use super::layer::{Layer, Record};
use crate::error::Result;
use crate::output::folder::Folder;
use crate::output::text_buffer::{Snippet, TextBuffer};
use crate::parallel;

/// Of the same areas.
pub fn write(layers: &[&Layer], folder: &Folder) -> Result<()> {
    let encode = |record: &Record| serde_json::to_vec(&record.geometry.map(geojson::Geometry::from));
    let geometries: Vec<Vec<u8>> =
        (parallel::map(&layers[0].records, encode).into_iter().collect::<serde_json::Result<_>>())
            .map_err(|cause| folder.failure(&layers[0].folder, cause))?;
    parallel::try_each(layers, |layer| {
        let path = format!("{}/{}", layer.folder, layer.stem);
        folder.write_with(&format!("{path}.geojson"), |file| collection(layer, &geometries, file))?;
        folder.write(&format!("{path}.qml"), layer.style(&layer.styled.name).qml())
    })
}

fn collection(layer: &Layer, geometries: &[Vec<u8>], file: &mut impl Write) -> std::io::Result<()> {
    let keys: Vec<Snippet> = layer.fields.iter().map(|field| Snippet::new(&format!(",\"{}\":", field.name))).collect();
    write!(file, r#"{{"type":"FeatureCollection","name":"{}","features":["#, layer.name)?;
    let mut properties = TextBuffer::default();
    for (index, (record, geometry)) in layer.records.iter().zip(geometries).enumerate() {
        let [code, name] = [&record.area.code, &record.area.name].map(|text| serde_json::Value::from(text.as_str()));
        write!(
            file,
            "{}\n{{\"type\":\"Feature\",\"properties\":{{\"code\":{code},\"name\":{name}",
            if index > 0 { "," } else { "" }
        )?;
        properties.clear();
        for (field, key) in layer.fields.iter().zip(&keys) {
            properties.push_snippet(key);
            let value = record.value(field);
            match (value, value.and_then(|value| field.indicator.category_code(value))) {
                (_, Some(code)) => ["\"", code, "\""].iter().for_each(|piece| properties.push_bytes(piece.as_bytes())),
                // By its decimal, readers know a field of real numbers.
                (Some(value), None) => properties.push_trimmed(value),
                (None, None) => properties.push_bytes(b"null"),
            }
        }
        for piece in [properties.as_bytes(), b"},\"geometry\":", geometry, b"}"] {
            file.write_all(piece)?;
        }
    }
    file.write_all(b"\n]}\n")
}
