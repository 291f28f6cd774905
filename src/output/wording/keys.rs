//! Lines for the project file that a message advises.

use crate::model::area::AreaLabel;
use crate::model::grid::Year;

/// The one that declares a suspected break.
pub fn break_key(year: Year, areas: &[AreaLabel], is_general: bool) -> String {
    const MOST_CODES: usize = 5;
    if is_general {
        return format!("breaks = [{year}]");
    }
    let codes: Vec<String> = areas.iter().take(MOST_CODES).map(|area| format!("\"{}\"", area.code)).collect();
    let more = if areas.len() > MOST_CODES { ", …" } else { "" };
    format!("breaks = [{{ year = {year}, areas = [{}{more}] }}]", codes.join(", "))
}
