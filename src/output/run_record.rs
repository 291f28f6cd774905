//! `run.json`: what a run was given, assumed, borrowed and wrote.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::wording::dates::dating_in_words;
use super::wording::provenance;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::grid::Day;
use crate::notice::Dating;
use crate::project::file::{FORMAT, Language};
use crate::results::Results;
use crate::warning::Warning;

#[derive(Serialize)]
pub struct RunRecord<'a> {
    #[serde(flatten)]
    head: Value,
    evidence: EvidenceRecord<'a>,
}

impl<'a> RunRecord<'a> {
    pub fn new(results: &'a Results, warnings: &[Warning], outputs: BTreeSet<String>) -> Self {
        Self { head: head(results, warnings, &outputs), evidence: EvidenceRecord(results) }
    }
}

const AREAS_AT_A_TIME: usize = 256;

/// Written a few areas at a time, since there may be very many.
struct EvidenceRecord<'a>(&'a Results);

impl Serialize for EvidenceRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (areas, base) = (&self.0.project.areas, &self.0.base);
        let of_area = |&id: &AreaId| {
            let record = |component: Component| {
                (component.key().to_owned(), provenance::as_json(base.areas[id].evidence(component), areas))
            };
            (&areas[id].code, Component::ALL.into_iter().map(record).collect::<Map<_, _>>())
        };
        let ids: Vec<AreaId> = areas.ids().collect();
        serializer
            .collect_map(ids.chunks(AREAS_AT_A_TIME).flat_map(|ids| ids.par_iter().map(of_area).collect::<Vec<_>>()))
    }
}

fn month_and_day(day: Day) -> String {
    format!("{:02}-{:02}", day.month, day.day)
}

fn dating_record(dating: &Dating) -> Value {
    let days: Vec<String> = dating.days.iter().copied().map(month_and_day).collect();
    json!({ "path": dating.file, "days": days, "reading": dating_in_words(dating, Language::English) })
}

fn head(results: &Results, warnings: &[Warning], outputs: &BTreeSet<String>) -> Value {
    let project = &results.project;
    let (settings, timeline) = (&project.settings, &project.timeline);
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
        "warnings": warnings,
        "boundaries": project.geography.as_ref().map(|geography| &geography.joins),
    })
}
