//! One scenario's results on one level.

use geo::Geometry;

use super::geopackage::{Cell, Column, Table};
use super::qgis_style::Style;
use crate::gis::{Crs, FieldValue, OutgoingFeature, OutgoingField, OutgoingLayer};
use crate::model::area::Area;
use crate::model::grid::Year;
use crate::model::indicator::Indicator;
use crate::output::decimal::as_in_tables;
use crate::output::legend::Legend;
use crate::output::view::View;

pub struct Field<'a> {
    /// `INDICATOR_YEAR`
    pub name: String,
    pub indicator: &'a Indicator,
    pub year: Year,
    pub position: usize,
    pub date: usize,
    /// Of its value among an area's.
    pub offset: usize,
}

pub struct Record<'a> {
    pub area: &'a Area,
    pub geometry: Option<&'a Geometry>,
    /// By indicator, then date.
    pub values: &'a [f64],
}

impl Record<'_> {
    /// Unrounded.
    #[inline]
    pub fn value(&self, field: &Field) -> Option<f64> {
        self.at(field.offset)
    }

    #[inline]
    pub fn at(&self, offset: usize) -> Option<f64> {
        Some(self.values[offset]).filter(|value| value.is_finite())
    }
}

pub struct Layer<'a> {
    /// `SCENARIO_LEVEL`
    pub name: String,
    pub folder: String,
    pub stem: String,
    pub crs: &'a Crs,
    pub fields: &'a [Field<'a>],
    pub records: Vec<Record<'a>>,
    pub view: &'a View<'a>,
    /// The field that is coloured, and the classes of its map.
    pub styled: &'a Field<'a>,
    pub legend: &'a Legend,
}

impl Layer<'_> {
    /// `field` is what the format calls the one that is coloured.
    pub fn style<'s>(&'s self, field: &'s str) -> Style<'s> {
        let language = self.view.language;
        let unit = self.styled.indicator.unit().of(language).into();
        Style { field, legend: self.legend, unit, language, has_polygons: self.has_polygons(), span: None }
    }

    pub fn for_geopackage(&self) -> Table<'_> {
        Table {
            name: &self.name,
            crs: self.crs,
            style: self.style(&self.styled.name),
            features: self.records.iter().map(|record| (record.area, record.geometry)).collect(),
            columns: self.fields.iter().map(|it| Column::of_indicator(it.name.clone(), it.indicator)).collect(),
            cell: Box::new(|feature, column| {
                let field = &self.fields[column];
                Cell::of_indicator(self.records[feature].value(field), field.indicator)
            }),
        }
    }

    pub fn for_gdal(&self) -> OutgoingLayer<'_> {
        let labels = ["code", "name"].map(|name| OutgoingField { name, is_text: true });
        let fields = self.fields.iter().map(|it| OutgoingField { name: &it.name, is_text: it.indicator.is_category() });
        let mut features = Vec::new();
        for record in &self.records {
            let mut values = vec![Some(FieldValue::Text(&record.area.code)), Some(FieldValue::Text(&record.area.name))];
            for field in self.fields {
                let typed =
                    |value| field.indicator.category_code(value).map_or(FieldValue::Number(value), FieldValue::Text);
                values.push(record.value(field).map(as_in_tables).map(typed));
            }
            features.push(OutgoingFeature { geometry: record.geometry, values });
        }
        OutgoingLayer {
            name: &self.name,
            crs_wkt: &self.crs.wkt,
            fields: labels.into_iter().chain(fields).collect(),
            features,
        }
    }

    pub fn has_polygons(&self) -> bool {
        self.records.iter().any(|record| matches!(record.geometry, Some(Geometry::MultiPolygon(_))))
    }

    pub fn has_points(&self) -> bool {
        self.records.iter().any(|record| matches!(record.geometry, Some(Geometry::Point(_))))
    }
}

/// With the short name that it has in a shapefile.
pub type Named<'a> = (String, &'a Field<'a>);
