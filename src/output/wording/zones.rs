//! The words and colours of the zones of suburbanisation.

use crate::model::zones::{Settlement, Zone};

/// Key, English, Czech and colour.
pub fn words(zone: Zone) -> [&'static str; 4] {
    match zone {
        Zone::Core => ["core", "core city", "jádrové město", "#3b4a6b"],
        Zone::First => ["zone_1", "zone 1", "zóna 1", "#a63603"],
        Zone::Second => ["zone_2", "zone 2", "zóna 2", "#f16913"],
        Zone::Third => ["zone_3", "zone 3", "zóna 3", "#fdc38d"],
        Zone::Ungraded => ["suburb", "suburb, by migration alone", "suburbium, jen podle migrace", "#f16913"],
        Zone::Fourth => ["zone_4", "zone 4: formerly a suburb", "zóna 4: dřívější suburbium", "#c5b8dc"],
        Zone::Rural => ["rural", "rural", "venkov", "#e3eedb"],
    }
}

pub fn zone_key(zone: Zone) -> &'static str {
    words(zone)[0]
}

pub fn settlement_key(settlement: Settlement) -> &'static str {
    ["city", "suburb", "countryside"][settlement as usize]
}

pub fn stream_name(from: Settlement, to: Settlement) -> &'static str {
    match (from, to) {
        (Settlement::City, Settlement::City) => "inter-city migration",
        (Settlement::City, Settlement::Suburb) => "suburbanisation",
        (Settlement::Suburb, Settlement::City) => "reurbanisation",
        (Settlement::Suburb, Settlement::Suburb) => "tangential migration",
        (Settlement::Countryside, Settlement::Countryside) => "rural migration",
        (Settlement::Countryside, _) => "urbanisation",
        (_, Settlement::Countryside) => "counterurbanisation",
    }
}
