//! The bundled Czech code systems (NUTS/LAU, CZSO, RÚIAN), as aliases of the areas that they name.

use std::sync::LazyLock;

use crate::model::area::{AreaId, Hierarchy};
use crate::text::fold;

struct Unit {
    nuts: &'static str,
    name: &'static str,
    czso_list: &'static str,
    czso: &'static str,
    ruian: &'static str,
    other: &'static str,
}

static UNITS: LazyLock<Vec<Unit>> = LazyLock::new(|| {
    let unit = |line: &'static str| match line.split(',').collect::<Vec<_>>()[..] {
        [nuts, name, czso_list, czso, ruian, other] => Some(Unit { nuts, name, czso_list, czso, ruian, other }),
        _ => None,
    };
    include_str!("../../regions/czechia_codes.csv").lines().skip(1).filter_map(unit).collect()
});

/// The country for CZSO, and Prague for RÚIAN.
const SHARED_CODE: &str = "19";

/// A project's own codes and aliases always come first.
pub fn add_czech_aliases(areas: &mut Hierarchy) {
    for unit in UNITS.iter() {
        // A bare number makes an area Czech only together with the name.
        let by_number = [unit.czso, unit.ruian]
            .into_iter()
            .filter_map(|code| areas.get(code))
            .find(|&id| fold(&areas[id].name) == fold(unit.name));
        let Some(id) = areas.get(unit.nuts).or(by_number) else { continue };
        let ruian = Some(unit.ruian).filter(|&code| code != SHARED_CODE);
        for code in
            [unit.nuts, unit.czso].into_iter().chain(ruian).chain(unit.other.split('|')).filter(|code| !code.is_empty())
        {
            areas.add_alias(id, code);
        }
    }
}

/// CZSO's codes are unique only within a code list, so those of other lists count only as an area's own code.
pub fn by_czso_code(areas: &Hierarchy, list: &str, code: &str) -> Option<AreaId> {
    match UNITS.iter().find(|unit| unit.czso_list == list && unit.czso == code) {
        Some(unit) => areas.get(unit.nuts),
        None => areas
            .get(code)
            .filter(|&id| areas[id].code == code && !UNITS.iter().any(|unit| areas.get(unit.nuts) == Some(id))),
    }
}

/// The usual code of a unit, where CZSO's own is unique only within its list.
pub fn usual_code<'a>(list: &str, code: &'a str) -> &'a str {
    UNITS.iter().find(|unit| unit.czso_list == list && unit.czso == code).map_or(code, |unit| unit.nuts)
}

/// Prague's region for the code 19, if its companions in a file are RÚIAN's codes of regions.
pub fn ruian_prague<'a>(
    areas: &Hierarchy,
    code: &str,
    companions: impl IntoIterator<Item = &'a str>,
) -> Option<AreaId> {
    let is_region = |code: &str| {
        UNITS
            .iter()
            .any(|unit| unit.czso_list == "100" && unit.ruian == code && areas.get(code) == areas.get(unit.nuts))
    };
    areas
        .get("CZ010")
        .filter(|_| code == SHARED_CODE && companions.into_iter().any(|other| other != SHARED_CODE && is_region(other)))
}
