//! A shapefile's table, in dBase III. The `dbase` crate formats numbers too slowly for thousands of wide rows.

use std::io::Write;

use super::layer::{Named, Record};
use crate::model::indicator::Typology;
use crate::output::decimal::{as_in_tables, push_aligned};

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

fn columns<'a>(records: &[&Record], fields: &'a [Named]) -> Vec<Column<'a>> {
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
            .for_each(|(largest, (_, field))| *largest = largest.max(record.value(field).map_or(0.0, f64::abs)));
    }
    let measure = |((name, field), largest): (&'a Named, f64)| {
        let longest_code =
            field.indicator.typology().into_iter().flat_map(Typology::codes).map(|code| code.len()).max();
        Column {
            name,
            is_number: longest_code.is_none(),
            width: longest_code.unwrap_or_else(|| format!("-{:.4}", as_in_tables(largest)).len()),
        }
    };
    ["code", "name"].into_iter().enumerate().map(label).chain(fields.iter().zip(largest).map(measure)).collect()
}

pub fn write(records: &[&Record], fields: &[Named], file: &mut impl Write) -> std::io::Result<()> {
    let columns = columns(records, fields);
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
    let (label_columns, field_columns) = columns.split_at(2);
    for record in records {
        bytes.clear();
        bytes.push(b' ');
        for (text, column) in texts(record).into_iter().zip(label_columns) {
            push_text(&mut bytes, text, column.width);
        }
        for ((_, field), column) in fields.iter().zip(field_columns) {
            match record.value(field) {
                Some(value) if column.is_number => push_aligned(&mut bytes, value, column.width),
                value => {
                    let code = value.and_then(|value| field.indicator.category_code(value));
                    push_text(&mut bytes, code.unwrap_or_default(), column.width);
                }
            }
        }
        file.write_all(&bytes)?;
    }
    file.write_all(&[0x1a])
}

fn push_text(bytes: &mut Vec<u8>, text: &str, width: usize) {
    let end = bytes.len() + width;
    bytes.extend_from_slice(text.as_bytes());
    bytes.resize(end, b' ');
}
