//! `gross_migration.csv`: arrivals and departures, for the areas and scenarios whose model has them.

use std::io::Write;

use super::folder::Folder;
use super::language::Phrase;
use super::table_files::label_cell;
use crate::error::Result;
use crate::model::migration::GrossBasis;
use crate::results::Results;
use crate::text::push_decimal;

pub fn write(results: &Results, folder: &Folder) -> Result<()> {
    let areas = &results.project.areas;
    let dates = results.dates();
    folder.write_with("gross_migration.csv", |file| {
        writeln!(file, "scenario,area,level,start_year,end_year,arrivals,departures,net_abroad,basis")?;
        let mut text = Vec::new();
        for (scenario, projection) in results.project.scenario_names().zip(&results.projections) {
            for id in areas.leaves() {
                let labels = [scenario, &areas[id].code, &areas[id].level].map(label_cell).concat();
                for ([start, end], state) in dates.array_windows().zip(&projection[id][1..]) {
                    let Some(gross) = state.gross else { continue };
                    write!(text, "{labels}{start},{end}")?;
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
