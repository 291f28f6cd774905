//! The ends of the intervals, as indicators.

use super::typology::{Category, category};
use super::{Indicator, Scale, Subject};
use crate::area::AreaId;
use crate::evaluate::{Calibration, GROUPS, LEVELS};
use crate::grid::Year;
use crate::language::Phrase;

/// In the order of `Reach`.
const BASES: &[Category] = &[
    category("tested", "from past errors at this horizon", "z minulých chyb na tomto horizontu", "#44bb99"),
    category("extended", "extended from shorter horizons", "prodlouženo z kratších horizontů", "#eedd88"),
    category("assumed", "a rule of thumb, for want of history", "orientační, chybí historie", "#ee8866"),
];

/// For each group and level its lower and upper end, then what they rest on.
pub fn indicators(others: &[Indicator]) -> Vec<Indicator> {
    let mut bounds = Vec::new();
    for group in GROUPS.iter().filter_map(|group| others.iter().find(|it| it.key == group.0)) {
        for (level, _) in LEVELS {
            bounds.extend([("lower", "dolní"), ("upper", "horní")].map(|(en, cs)| Indicator {
                key: format!("{}_{en}_{level}", group.key),
                label: Phrase::new(
                    format!("{}: {en} end of the {level}% interval", group.label.en),
                    format!("{}: {cs} mez {level}% intervalu", group.label.cs),
                ),
                is_bound: true,
                ..group.clone()
            }));
        }
    }
    bounds.push(Indicator {
        key: "interval_basis".into(),
        label: Phrase::new("What the intervals rest on", "Podklad intervalů"),
        unit: Phrase::new("", ""),
        decimals: 0,
        scale: Scale::Categories(BASES),
        of_period: false,
        is_bound: true,
    });
    bounds
}

pub fn add_values(values: &mut Vec<f64>, subject: &Subject, calibration: &Calibration, id: AreaId, horizon: Year) {
    for (group, (_, ages, _)) in GROUPS.into_iter().enumerate() {
        let (people, deviation) = (subject.aged(ages), calibration.deviation(id, group, horizon));
        values.extend(
            LEVELS
                .into_iter()
                .map(|(_, width)| (width * deviation).exp())
                .flat_map(|factor| [people / factor, people * factor]),
        );
    }
    values.push(if horizon == 0 { f64::NAN } else { f64::from(calibration.reach(horizon) as u8) });
}
