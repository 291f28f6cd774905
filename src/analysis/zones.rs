//! `kohorta zones`: the tables and the map of a delimitation of suburbs.

use std::collections::BTreeMap;

use super::study::Summary;
use super::zone_evidence::places;
use crate::error::Result;
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::Moves;
use crate::model::grid::Period;
use crate::model::numeric::ratio;
use crate::model::zones::{Settlement, Thresholds, Zone, Zoned, delimit, streams};
use crate::output::map::{Choropleth, Layout, Panel};
use crate::output::names::csv_text;
use crate::output::wording::zones::{settlement_key, stream_name, words, zone_key};
use crate::output::{Class, Folder, Legend, Phrase, View, csv_row};
use crate::project::Project;
use crate::text::grouped;

/// By period, from the earliest on.
pub struct Delimitations(Vec<(Period, BTreeMap<AreaId, Zoned>)>);

impl Delimitations {
    pub fn new(project: &Project, moves: &Moves, periods: &[Period], thresholds: &Thresholds) -> Result<Self> {
        let mut all: Vec<(Period, BTreeMap<AreaId, Zoned>)> = Vec::new();
        for &period in periods {
            let zoned = delimit(
                &places(project, moves, period)?,
                period.length(),
                thresholds,
                all.last().map(|(_, zoned)| zoned),
            );
            all.push((period, zoned));
        }
        Ok(Self(all))
    }

    /// Returns the municipalities by zone and period.
    pub fn write_tables(&self, areas: &Hierarchy, folder: &Folder) -> Result<Summary> {
        self.write_grouping(areas, folder)?;
        self.write_characteristics(folder)?;
        self.write_streams(folder)?;
        let count = |label: &str, is_meant: &dyn Fn(Zone) -> bool| {
            let counts =
                self.0.iter().map(|(_, zoned)| zoned.values().filter(|it| is_meant(it.zone)).count().to_string());
            [label.to_owned()].into_iter().chain(counts).collect::<Vec<_>>()
        };
        let mut rows: Summary =
            self.zones().into_iter().map(|zone| count(zone_key(zone), &|own| own == zone)).collect();
        rows.push(count("suburbs", &|zone| zone.settlement() == Settlement::Suburb));
        let header: Vec<String> =
            ["zone".into()].into_iter().chain(self.0.iter().map(|(period, _)| period.to_string())).collect();
        folder.write_rows("zones/structure.csv", &header.join(","), rows.clone())?;
        Ok([vec![header], rows].concat())
    }

    /// Those that can occur.
    fn zones(&self) -> Vec<Zone> {
        let is_graded = self.0.iter().flat_map(|(_, zoned)| zoned.values()).all(|it| it.place.completions.is_some());
        let can_occur = |zone: &Zone| zone.settlement() != Settlement::Suburb || is_graded == (*zone != Zone::Ungraded);
        Zone::ALL.into_iter().filter(can_occur).collect()
    }

    /// Of the last period.
    fn write_grouping(&self, areas: &Hierarchy, folder: &Folder) -> Result<()> {
        let row = |(&id, it): (&AreaId, &Zoned)| {
            let labels = [
                areas[id].code.as_str(),
                zone_key(it.zone),
                &areas[id].name,
                it.core.map_or("", |core| &areas[core].code),
            ];
            let figures = [
                it.place.people,
                it.place.arrivals.values().sum(),
                it.percent_from_one_core,
                it.percent_from_several_cores,
            ];
            csv_row(
                labels.map(|label| csv_text(label).into()),
                figures.map(Some).into_iter().chain([it.place.completions, it.intensity]),
                4,
            )
        };
        let header = "area,group,name,main_core,population,in_migrants,percent_from_main_core,percent_from_three_cores,completions,completions_per_1000";
        folder.write_rows("zones/zones.csv", header, self.0.last().into_iter().flat_map(|(_, zoned)| zoned).map(row))
    }

    fn write_characteristics(&self, folder: &Folder) -> Result<()> {
        let mut rows = Vec::new();
        let suburbs: Vec<Zone> =
            self.zones().into_iter().filter(|zone| zone.settlement() == Settlement::Suburb).collect();
        for (period, zoned) in &self.0 {
            for (label, zones) in
                suburbs.chunks(1).map(|one| (zone_key(one[0]), one)).chain([("suburbs", &suburbs[..])])
            {
                let places = || zoned.values().filter(|it| zones.contains(&it.zone)).map(|it| &it.place);
                let people: f64 = places().map(|it| it.people).sum();
                let arrivals: f64 = places().flat_map(|it| it.arrivals.values()).sum();
                let yearly = ratio(1000.0 * arrivals / period.length(), places().map(|it| it.mean_people).sum());
                let labels = [period.to_string(), label.into(), places().count().to_string()];
                rows.push(csv_row(labels, [Some(people), ratio(100.0 * arrivals, people), yearly], 4));
            }
        }
        folder.write_rows(
            "zones/characteristics.csv",
            "period,zone,municipalities,population,in_migrants_per_100,in_migrants_a_year_per_1000",
            rows,
        )
    }

    fn write_streams(&self, folder: &Folder) -> Result<()> {
        let mut rows = Vec::new();
        for (period, zoned) in &self.0 {
            let streams = streams(zoned);
            let all: f64 = streams.values().sum();
            for (&(from, to), &moves) in &streams {
                let labels = [&period.to_string(), settlement_key(from), settlement_key(to), stream_name(from, to)];
                rows.push(csv_row(labels.map(String::from), [Some(moves), ratio(100.0 * moves, all)], 4));
            }
        }
        folder.write_rows("zones/streams.csv", "period,from,to,process,moves,percent", rows)
    }

    /// Of the last period.
    pub fn write_map(&self, view: &View, thresholds: &Thresholds, folder: &Folder) -> Result<()> {
        let (Some(layout), Some((period, zoned))) = (Layout::new(view), self.0.last()) else { return Ok(()) };
        let (language, people) = (view.language, grouped(thresholds.core_population, 0));
        let map = Choropleth {
            title: format!(
                "{}, {}–{}",
                language.pick("Zones of residential suburbanisation", "Zóny rezidenční suburbanizace"),
                period.first,
                period.last
            ),
            subtitle: format!(
                "{} · {}",
                view.title(),
                language.pick(
                    format!("cores have {people} people or more"),
                    format!("jádra od {} obyvatel", language.short(thresholds.core_population))
                )
            ),
            notes: view.results.authors_notes(),
            areas: &zoned.keys().copied().collect::<Vec<_>>(),
            panels: vec![Panel {
                title: String::new(),
                values: zoned.values().map(|it| Some(f64::from(it.zone as u8))).collect(),
            }],
            legend: legend(&self.zones()),
            words: &|value| zone_key(Zone::ALL[value as usize]).into(),
        };
        map.draw(view, &layout).write_both(folder, "zones/zones")
    }
}

/// A zone's value is its position among all.
fn legend(zones: &[Zone]) -> Legend {
    let class = |&zone: &Zone| {
        let ([_, en, cs, colour], from) = (words(zone), f64::from(zone as u8));
        Class { from, to: from + 1.0, colour: colour.into(), label: Phrase::new(en, cs) }
    };
    Legend { classes: zones.iter().map(class).collect(), range: None }
}
