//! Tables in Kohorta's own layout: `area,year,sex,age,value`.

use super::labels;
use super::observations::{Row, TableKind};
use super::sheet::{Record, Sheet};
use crate::area::Hierarchy;
use crate::error::Result;

pub fn rows(sheet: &Sheet, kind: TableKind, areas: &Hierarchy) -> Result<Vec<Row>> {
    let (area, year, value) = (sheet.require("area")?, sheet.require("year")?, sheet.require("value")?);
    let (sex, age) = (sheet.column("sex"), sheet.column("age"));
    let flow = sheet.column("flow").filter(|_| kind == TableKind::Migration);
    let row = |record: &Record| {
        Ok(Row {
            area: areas.require(record.cell(area))?,
            period: labels::period(record.cell(year))?,
            flow: labels::flow(record.cell(flow))?,
            sex: labels::sex(record.cell(sex))?,
            age: labels::age(record.cell(age))?,
            value: labels::number(record.cell(value))?,
            location: record.location.clone(),
        })
    };
    sheet.records.iter().map(|record| row(record).map_err(|error: crate::Error| error.at(&record.location))).collect()
}
