//! The words and colours of the typologies.

use crate::model::indicator::Typology;

#[derive(Debug)]
pub struct Category {
    pub code: &'static str,
    pub en: &'static str,
    pub cs: &'static str,
    pub colour: &'static str,
}

const fn category(code: &'static str, en: &'static str, cs: &'static str, colour: &'static str) -> Category {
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

const BASES: &[Category] = &[
    category("tested", "from past errors at this horizon", "z minulých chyb na tomto horizontu", "#44bb99"),
    category("extended", "extended from other horizons", "odvozeno z jiných horizontů", "#eedd88"),
    category("assumed", "a rule of thumb, for want of history", "orientační, chybí historie", "#ee8866"),
];

const WINDOW: &[Category] = &[
    category("not_yet", "30% or more are aged 0–14", "alespoň 30 % ve věku 0–14", "#eedd88"),
    category(
        "open",
        "under 30% aged 0–14 and under 15% aged 65+",
        "pod 30 % ve věku 0–14 a pod 15 % ve věku 65+",
        "#44bb99",
    ),
    category("closed", "15% or more are aged 65+", "alespoň 15 % ve věku 65+", "#ee8866"),
];

/// In the order of the typology's codes.
pub fn categories(typology: Typology) -> &'static [Category] {
    match typology {
        Typology::Ossan => OSSAN,
        Typology::Webb => WEBB,
        Typology::IntervalBasis => BASES,
        Typology::Window => WINDOW,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_its_words() {
        for typology in [Typology::Ossan, Typology::Webb, Typology::IntervalBasis, Typology::Window] {
            assert_eq!(categories(typology).iter().map(|it| it.code).collect::<Vec<_>>(), typology.codes());
        }
    }
}
