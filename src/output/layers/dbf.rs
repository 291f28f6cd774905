//! A shapefile's table, in dBase III. The `dbase` crate formats numbers too slowly for thousands of wide rows.

use std::io::Write;

use super::layer::{Layer, Named, Record};
use crate::model::indicator::Typology;
use crate::text::push_decimal;

const LONGEST_TEXT: usize = 254;
const BLOCK: usize = 32;
/// A fixed date of last change, so that the same results give the same bytes.
const VERSION_AND_DATE: [u8; 4] = [3, 100, 1, 1];

struct Column<'a> {
    name: &'a str,
    is_number: bool,
    /// That of its longest value, so that no digit is ever cut.
    width: usize,
}

fn texts<'a>(record: &Record<'a>) -> [&'a str; 2] {
    [&record.area.code, &record.area.name].map(|text| &text[..text.floor_char_boundary(LONGEST_TEXT)])
}

fn columns<'a>(layer: &Layer, records: &[&Record], fields: &'a [Named]) -> Vec<Column<'a>> {
    let label = |(index, name): (usize, &'a str)| Column {
        name,
        is_number: false,
        width: records.iter().map(|record| texts(record)[index].len()).fold(1, usize::max),
    };
    let mut largest = vec![0.0f64; fields.len()];
    for record in records {
        largest
            .iter_mut()
            .zip(fields)
            .for_each(|(largest, (_, field))| *largest = largest.max(layer.value(record, field).map_or(0.0, f64::abs)));
    }
    let measure = |((name, field), largest): (&'a Named, f64)| {
        let longest_code =
            field.indicator.typology().into_iter().flat_map(Typology::codes).map(|code| code.len()).max();
        Column {
            name,
            is_number: longest_code.is_none(),
            width: longest_code.unwrap_or_else(|| format!("-{largest:.4}").len()),
        }
    };
    ["code", "name"].into_iter().enumerate().map(label).chain(fields.iter().zip(largest).map(measure)).collect()
}

pub fn write(layer: &Layer, records: &[&Record], fields: &[Named], file: &mut impl Write) -> std::io::Result<()> {
    let columns = columns(layer, records, fields);
    let mut bytes = Vec::from(VERSION_AND_DATE);
    bytes.extend((records.len() as u32).to_le_bytes());
    bytes.extend(((BLOCK * (columns.len() + 1) + 1) as u16).to_le_bytes());
    bytes.extend((1 + columns.iter().map(|column| column.width).sum::<usize>() as u16).to_le_bytes());
    bytes.resize(BLOCK, 0);
    for column in &columns {
        let mut block = [0; BLOCK];
        block[..column.name.len()].copy_from_slice(column.name.as_bytes());
        [block[11], block[16], block[17]] =
            if column.is_number { [b'N', column.width as u8, 4] } else { [b'C', column.width as u8, 0] };
        bytes.extend(block);
    }
    bytes.push(b'\r');
    file.write_all(&bytes)?;
    let mut cell = Vec::new();
    for record in records {
        bytes.clear();
        bytes.push(b' ');
        for (index, column) in columns.iter().enumerate() {
            cell.clear();
            match index.checked_sub(2).map(|index| fields[index].1).map(|field| (field, layer.value(record, field))) {
                None => cell.extend(texts(record)[index].bytes()),
                Some((_, None)) => {}
                Some((_, Some(value))) if column.is_number => push_decimal(&mut cell, value),
                Some((field, Some(value))) => {
                    cell.extend(field.indicator.category_code(value).unwrap_or_default().bytes())
                }
            }
            let start = bytes.len() + if column.is_number { column.width - cell.len() } else { 0 };
            bytes.resize(bytes.len() + column.width, b' ');
            bytes[start..][..cell.len()].copy_from_slice(&cell);
        }
        file.write_all(&bytes)?;
    }
    file.write_all(&[0x1a])
}
