//! `gross_migration.csv`: arrivals and departures, for the areas and scenarios whose model has them.

use std::io::Write;

use super::decimal::push_decimal;
use super::folder::Folder;
use super::language::Phrase;
use super::selection::Selection;
use super::table_files::label_cell;
use crate::error::Result;
use crate::model::migration::GrossBasis;
use crate::results::Results;

pub fn write(results: &Results, selection: &Selection, folder: &Folder) -> Result<()> {
    let areas = &results.project.areas;
    let years = results.dates();
    folder.write_with("gross_migration.csv", |file| {
        writeln!(file, "scenario,area,level,start_year,end_year,arrivals,departures,net_abroad,basis")?;
        let mut text = Vec::new();
        for (scenario, projection) in results.project.scenario_names().zip(&results.projections) {
            for &id in selection.areas.iter().filter(|&&id| projection[id].iter().any(|state| state.gross.is_some())) {
                let labels = [scenario, &areas[id].code, &areas[id].level].map(label_cell).concat();
                for &end in &selection.dates {
                    let Some(gross) = projection[id][end].gross else { continue };
                    write!(text, "{labels}{},{}", years[end - 1], years[end])?;
                    for value in [Some(gross.arrivals), Some(gross.departures), gross.known_net_abroad()] {
                        text.push(b',');
                        value.into_iter().for_each(|value| push_decimal(&mut text, value));
                    }
                    writeln!(text, ",{}", basis_words(gross.basis).0)?;
                }
                file.write_all(&text)?;
                text.clear();
            }
        }
        Ok::<_, std::io::Error>(())
    })
}

/// Its key, and what it means.
pub fn basis_words(basis: GrossBasis) -> (&'static str, Phrase) {
    match basis {
        GrossBasis::Modelled => {
            ("modelled", Phrase::new("a usual turnover, not observed", "obvyklý obrat, nepozorováno"))
        }
        GrossBasis::Observed => {
            ("observed", Phrase::new("own arrivals and departures", "vlastní přistěhovalí a vystěhovalí"))
        }
        GrossBasis::Matrix => ("matrix", Phrase::new("moves between pairs of areas", "stěhování mezi dvojicemi území")),
        GrossBasis::Given => ("given", Phrase::new("a table, with moves abroad", "zadaná tabulka, včetně zahraničí")),
    }
}
