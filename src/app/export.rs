//! Files for the browser to download. They leave the project's own results as they are.

use std::io::{Cursor, Write};
use std::path::Path;

use serde::Deserialize;
use zip::write::SimpleFileOptions;

use super::activity::Activity;
use super::figures::{at, values_of};
use super::session::{Run, Session};
use crate::error::{Error, Result};
use crate::output::map::{Layout, Request};
use crate::output::page::layers::Layer;
use crate::output::page::{self, Brief};
use crate::output::svg::{DEFAULT_PNG_WIDTH, Drawing};
use crate::output::{Classing, Folder, Output, View, WriteOptions, no_boundaries, workbook};
use crate::project::file::Language;

/// With the view of the page, as positions in the frame.
#[derive(Deserialize)]
pub struct Export {
    kind: Kind,
    language: Language,
    indicator: usize,
    scenario: usize,
    minus: Option<usize>,
    level: usize,
    date: usize,
    area: usize,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Report,
    Brief,
    Workbook,
    Tables,
    Layers,
    Png,
    Svg,
}

pub fn export(session: &Session, export: &Export, activity: &Activity) -> Result<Vec<u8>> {
    let run @ Run { results, backdrop, backtest, .. } = session.current()?;
    let mut view = View::new(results, None, true)?;
    view.language = export.language;
    for &scenario in export.minus.iter().chain([&export.scenario]) {
        at(&results.projections, scenario)?;
    }
    at(&view.dates, export.date)?;
    let in_folder = |write: &dyn Fn(&Path) -> Result<Vec<u8>>| {
        let home = session.draft.folder();
        let folder = tempfile::Builder::new().prefix(".kohorta-export-").tempdir_in(home);
        let folder = folder.map_err(|cause| Error::cannot("write to this folder", home, cause))?;
        activity.writing(folder.path());
        write(folder.path())
    };
    match export.kind {
        Kind::Report => page::write_to(&view, backdrop, backtest.as_ref().map(|(scores, _)| &scores[..])),
        Kind::Brief => {
            let date = if export.date == 0 { view.dates.len() - 1 } else { export.date };
            Brief { view: &view, backdrop, area: *at(&view.areas, export.area)?, scenario: export.scenario, date }
                .page()
        }
        Kind::Workbook => in_folder(&|root| {
            let folder = Folder::stage(root, "export")?;
            workbook::write(&view, &folder)?;
            read(&folder.path(workbook::NAME)?)
        }),
        Kind::Tables => in_folder(&|root| zipped(run, Output::Tables, root)),
        Kind::Layers if view.shapes.is_none() => Err(no_boundaries()),
        Kind::Layers => in_folder(&|root| zipped(run, Output::Gis, root)),
        Kind::Png => map(&view, export)?.png(DEFAULT_PNG_WIDTH),
        Kind::Svg => Ok(map(&view, export)?.into_svg().into_bytes()),
    }
}

fn read(file: &Path) -> Result<Vec<u8>> {
    std::fs::read(file).map_err(|cause| Error::cannot("read this file", file, cause))
}

fn zipped(run: &Run, output: Output, root: &Path) -> Result<Vec<u8>> {
    let written = run.results.write(root, &WriteOptions { only: vec![output], ..WriteOptions::default() })?;
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot make the archive: {cause}"));
    let path = root.join("export.zip");
    let mut archive =
        zip::ZipWriter::new(std::io::BufWriter::new(std::fs::File::create(&path).map_err(|cause| failed(&cause))?));
    for name in written.files {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file_from_path(&name, options).map_err(|cause| failed(&cause))?;
        std::io::copy(&mut Cursor::new(read(&root.join(name))?), &mut archive).map_err(|cause| failed(&cause))?;
    }
    archive.finish().map_err(|cause| failed(&cause))?.flush().map_err(|cause| failed(&cause))?;
    read(&path)
}

/// With the classes that the page shows.
fn map(view: &View, export: &Export) -> Result<Drawing> {
    let Export { indicator: position, scenario, level, date, .. } = *export;
    let (values, levels) = (values_of(view.results, position)?, view.levels());
    let ((_, areas), indicator) = (at(&levels, level)?, &view.results.table.indicators[position]);
    let layer = Layer { indicator, scenarios: &values.iter().collect::<Vec<_>>(), position: 0 };
    let minus = export.minus.filter(|&minus| minus != scenario && !indicator.is_category());
    let classes =
        minus.map_or_else(|| layer.classes(areas), |minus| layer.classes_of_difference(areas, scenario, minus));
    let classing = Classing { breaks: classes.breaks, ..Classing::default() };
    Request {
        view,
        areas,
        indicator: position,
        scenarios: vec![scenario],
        dates: vec![date],
        minus,
        classing,
        title: None,
    }
    .map(&Layout::new(view).ok_or_else(no_boundaries)?)
}
