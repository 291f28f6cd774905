//! `run.json`: what a run was given, assumed, borrowed and wrote.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::folder::Folder;
use super::pieces::Pieces;
use super::selection::Selection;
use super::wording::dates::dating_in_words;
use super::wording::provenance;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::estimate::{AreaBase, Component};
use crate::model::grid::Day;
use crate::notice::Dating;
use crate::project::file::{FORMAT, Language};
use crate::results::Results;
use crate::warning::Warning;

/// The last and by far the longest part, which can be made before the warnings are known.
pub struct EvidenceJson(Pieces);

impl EvidenceJson {
    pub fn new(results: &Results) -> Result<Self, serde_json::Error> {
        let mut text = Pieces::default();
        serde_json::to_writer_pretty(&mut text, &BTreeMap::from([("evidence", EvidenceRecord(results))]))?;
        Ok(Self(text))
    }
}

pub fn write(
    results: &Results,
    selection: &Selection,
    warnings: &[Warning],
    evidence: Result<EvidenceJson, serde_json::Error>,
    folder: &Folder,
) -> crate::error::Result<()> {
    let head = head(results, selection, warnings, &folder.names()?);
    folder.write_with("run.json", |file| {
        // Two objects become one without the braces between them.
        write!(file, "{},", serde_json::to_string_pretty(&head)?.strip_suffix("\n}").unwrap_or_default())?;
        for (nth, piece) in evidence?.0.iter().enumerate() {
            file.write_all(if nth == 0 { &piece[1..] } else { piece })?;
        }
        Ok::<_, std::io::Error>(())
    })
}

/// Written an area at a time, since there may be very many.
struct EvidenceRecord<'a>(&'a Results);

impl Serialize for EvidenceRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (areas, base) = (&self.0.project.areas, &self.0.base);
        serializer.collect_map(areas.ids().map(|id: AreaId| (&areas[id].code, AreaRecord(&base.areas[id], areas))))
    }
}

struct AreaRecord<'a>(&'a AreaBase, &'a Hierarchy);

impl Serialize for AreaRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(area, areas) = self;
        serializer.collect_map(Component::ALL.map(|it| (it.key(), provenance::record(area.evidence(it), areas))))
    }
}

fn month_and_day(day: Day) -> String {
    format!("{:02}-{:02}", day.month, day.day)
}

fn dating_record(dating: &Dating) -> Value {
    let days: Vec<String> = dating.days.iter().copied().map(month_and_day).collect();
    json!({ "path": dating.file, "days": days, "reading": dating_in_words(dating, Language::English) })
}

fn head(results: &Results, selection: &Selection, warnings: &[Warning], outputs: &BTreeSet<String>) -> Value {
    let project = &results.project;
    let (settings, timeline) = (&project.settings, &project.timeline);
    let years = results.dates();
    let scenarios: Map<_, _> =
        project.scenarios.iter().map(|it| (it.name.clone(), it.record(&project.areas))).collect();
    json!({
        "format": FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "name": settings.name,
        "source": settings.source,
        "notes": results.notes().iter().map(|note| &note.en).collect::<Vec<_>>(),
        "settings": {
            "base_year": timeline.base_year,
            "base_day": month_and_day(project.base_day()),
            "end_year": timeline.end_year,
            "step": timeline.step,
            "years_between": settings.years_between,
            "window": [timeline.window.first, timeline.window.last],
            "open_age": results.base.grid.open_age(),
            "country": settings.country.map(|country| country.to_string()),
            "male_share_of_births": settings.male_share_of_births,
            "scenarios": scenarios,
        },
        "intervals": {
            "tested_years": results.calibration.tested_years(),
            "note": results.interval_note().en,
            "tested_horizons": results.calibration.tested_horizons,
        },
        "inputs": project.files().read.iter().map(|file| json!({ "path": file.name, "sha256": file.sha256 })).collect::<Vec<_>>(),
        "dates": project.datings.iter().map(dating_record).collect::<Vec<_>>(),
        "outputs": outputs,
        "written": { "levels": selection.levels, "years": selection.dates.iter().map(|&date| years[date]).collect::<Vec<_>>() },
        "warnings": warnings,
        "boundaries": project.geography.as_ref().map(|geography| &geography.joins),
    })
}
