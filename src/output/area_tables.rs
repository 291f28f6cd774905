//! What is known of each area apart from its figures, as data frames.

use geozero::{CoordDimensions, ToWkb};
use polars::prelude::{BinaryChunked, DataFrame, IntoColumn, NewChunkedArray};

use super::columns::{TableColumn, cannot_build, data_frame};
use super::view::View;
use super::wording::provenance;
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::project::file::Language;
use crate::results::Results;

impl Results {
    /// `area` and `geometry`: each area's outline or point as WKB in WGS 84, or nothing if it has neither.
    ///
    /// ```
    /// let shapes = kohorta::Project::load("examples/czech-regions")?.run()?.shapes()?;
    /// assert_eq!(shapes.column("geometry")?.null_count(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the project has no boundaries.
    pub fn shapes(&self) -> Result<DataFrame> {
        let view = View::new(self, None, true)?;
        let shapes = view.drawn_shapes()?;
        let encoded = |&id: &AreaId| shapes[id].geometry().map(|it| it.to_wkb(CoordDimensions::xy())).transpose();
        let geometries: Vec<Option<Vec<u8>>> = (view.areas.iter().map(encoded).collect::<geozero::error::Result<_>>())
            .map_err(|cause| Error::new(format!("cannot encode a shape: {cause}")))?;
        let codes = view.areas.iter().map(|&id| view.hierarchy()[id].code.as_str());
        let geometry = BinaryChunked::from_iter_options("geometry".into(), geometries.into_iter()).into_column();
        data_frame(vec![TableColumn::text("area", codes)])?.hstack(&[geometry]).map_err(cannot_build)
    }

    /// `area`, `component` and `evidence`: in words, what was observed in each area and what was borrowed from where.
    ///
    /// ```
    /// let evidence = kohorta::Project::load("examples/czech-regions")?.run()?.evidence()?;
    /// assert!(evidence.column("evidence")?.str()?.iter().flatten().any(|words| words.contains("Česko")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If polars cannot hold the table.
    pub fn evidence(&self) -> Result<DataFrame> {
        let areas = &self.project.areas;
        let rows: Vec<(AreaId, Component)> =
            areas.reported().flat_map(|id| Component::ALL.map(|component| (id, component))).collect();
        let words: Vec<String> =
            rows.iter().map(|&(id, component)| provenance::of_area(self, id, component, Language::English)).collect();
        data_frame(vec![
            TableColumn::text("area", rows.iter().map(|&(id, _)| areas[id].code.as_str())),
            TableColumn::text("component", rows.iter().map(|(_, component)| component.key())),
            TableColumn::text("evidence", words.iter().map(String::as_str)),
        ])
    }

    /// What holds for all figures, such as the project's own `notes` and what the intervals rest on.
    pub fn remarks(&self) -> Vec<String> {
        self.notes_with_intervals().into_iter().map(|note| note.en).collect()
    }
}
