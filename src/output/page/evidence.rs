//! How much of each base rate is the area's own, in a few grades that can be mapped.

use serde_json::{Value, json};

use crate::model::area::AreaId;
use crate::model::estimate::{Basis, Component, Donor, Evidence, Loan};
use crate::output::language::Phrase;
use crate::output::view::View;

/// From the best to the weakest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Observed,
    Inferred,
    AgesBorrowed,
    Borrowed,
    Standard,
}

/// In the order of the grades.
const WORDS: [(&str, &str, &str); 5] = [
    ("#2166ac", "observed in the area", "zjištěno v území"),
    ("#92c5de", "inferred from its population", "odvozeno z jeho obyvatelstva"),
    ("#fee090", "own level, borrowed ages", "vlastní úroveň, převzatý věk"),
    ("#f4a261", "borrowed from an area above", "převzato z nadřazeného území"),
    ("#b2182b", "no data, or a general standard", "bez údajů, nebo obecný standard"),
];

fn grade(evidence: &Evidence) -> Grade {
    match (evidence.donor_of(Loan::Level), evidence.basis) {
        (Some(Donor::Standard), _) | (None, Basis::Nothing) => Grade::Standard,
        (Some(_), _) | (_, Basis::Remainder) => Grade::Borrowed,
        (_, Basis::Residual | Basis::PopulationChange | Basis::ChildrenPerWoman) => Grade::Inferred,
        _ if evidence.donor_of(Loan::AgePattern).is_some() => Grade::AgesBorrowed,
        _ => Grade::Observed,
    }
}

/// By component and area. A larger area has the weakest grade of its parts.
pub fn grades(view: &View) -> Value {
    let of_area = |id: AreaId, component: Component| {
        let leaves = view.hierarchy().leaves_in(id).into_iter();
        leaves.map(|leaf| grade(view.results.base.areas[leaf].evidence(component)) as u8).max()
    };
    json!({
        "colours": WORDS.map(|words| words.0),
        "labels": WORDS.map(|(_, en, cs)| Phrase::new(en, cs)),
        "byComponent": Component::ALL.map(|it| view.areas.iter().map(|&id| of_area(id, it)).collect::<Vec<_>>()),
    })
}
