//! The two typologies: sectors of the triangular diagram, and Webb's types.

#[derive(Debug)]
pub struct Category {
    pub code: &'static str,
    pub en: &'static str,
    pub cs: &'static str,
    pub colour: &'static str,
}

pub const fn category(code: &'static str, en: &'static str, cs: &'static str, colour: &'static str) -> Category {
    Category { code, en, cs, colour }
}

/// Named for the groups (Young, Working, Old) whose share is above the nation's. Tol's light, colour-blind-safe colours.
pub const OSSAN: &[Category] = &[
    category("Y", "more aged 0–19", "více osob 0–19", "#44bb99"),
    category("YW", "more aged 0–19 and 20–64", "více osob 0–19 a 20–64", "#99ddff"),
    category("W", "more aged 20–64", "více osob 20–64", "#77aadd"),
    category("WO", "more aged 20–64 and 65+", "více osob 20–64 a 65+", "#ffaabb"),
    category("O", "more aged 65+", "více osob 65+", "#ee8866"),
    category("YO", "more aged 0–19 and 65+", "více osob 0–19 a 65+", "#eedd88"),
];

/// Blue types grow and red ones shrink; the dark ones do so on both counts.
pub const WEBB: &[Category] = &[
    category("A", "natural gain above migration loss", "přirozený přírůstek převyšuje migrační úbytek", "#d1e5f0"),
    category("B", "both gain, mainly natural", "obojí přírůstek, hlavně přirozený", "#4393c3"),
    category("C", "both gain, mainly migration", "obojí přírůstek, hlavně migrační", "#1b5a9c"),
    category("D", "migration gain above natural loss", "migrační přírůstek převyšuje přirozený úbytek", "#92c5de"),
    category("E", "natural loss above migration gain", "přirozený úbytek převyšuje migrační přírůstek", "#f4a582"),
    category("F", "both lose, mainly natural", "obojí úbytek, hlavně přirozený", "#d6604d"),
    category("G", "both lose, mainly migration", "obojí úbytek, hlavně migrační", "#9c1127"),
    category("H", "migration loss above natural gain", "migrační úbytek převyšuje přirozený přírůstek", "#fddbc7"),
];

/// Differences below this are rounding error.
const TIE: f64 = 1e-9;

/// None at the national point itself.
pub fn ossan_sector(shares: [f64; 3], national: [f64; 3]) -> Option<usize> {
    match [0, 1, 2].map(|group| shares[group] > national[group] + TIE) {
        [true, false, false] => Some(0),
        [true, true, false] => Some(1),
        [false, true, false] => Some(2),
        [false, true, true] => Some(3),
        [false, false, true] => Some(4),
        [true, false, true] => Some(5),
        _ => None,
    }
}

/// A component of zero goes with the other, and equal sizes count as natural. None if nothing changes.
pub fn webb_type(natural: f64, migration: f64) -> Option<usize> {
    let mainly_natural = natural.abs() >= migration.abs();
    let (larger, smaller) = if mainly_natural { (natural, migration) } else { (migration, natural) };
    let opposed = smaller.abs() > TIE && (smaller > 0.0) != (larger > 0.0);
    let growing_type = match (mainly_natural, opposed) {
        (true, true) => 0,
        (true, false) => 1,
        (false, false) => 2,
        (false, true) => 3,
    };
    (larger.abs() > TIE).then_some(if larger > 0.0 { growing_type } else { growing_type + 4 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn webb_types_go_round_the_diagram() {
        let points =
            [(2.0, -1.0), (2.0, 1.0), (1.0, 2.0), (-1.0, 2.0), (-2.0, 1.0), (-2.0, -1.0), (-1.0, -2.0), (1.0, -2.0)];
        let codes: String =
            points.iter().map(|&(natural, migration)| WEBB[webb_type(natural, migration).unwrap()].code).collect();
        assert_eq!(codes, "ABCDEFGH");
        assert_eq!(WEBB[webb_type(-3.0, 0.0).unwrap()].code, "F");
        assert_eq!(webb_type(0.0, 0.0), None);
    }

    #[test]
    fn an_ossan_sector_names_the_groups_above_the_nation() {
        let nation = [20.0, 60.0, 20.0];
        let sector = |shares| ossan_sector(shares, nation).map(|sector| OSSAN[sector].code);
        assert_eq!(sector([24.0, 58.0, 18.0]), Some("Y"));
        assert_eq!(sector([18.0, 61.0, 21.0]), Some("WO"));
        assert_eq!(sector([21.0, 58.0, 21.0]), Some("YO"));
        assert_eq!(sector(nation), None);
    }
}
