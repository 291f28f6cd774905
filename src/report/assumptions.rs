//! A scenario's assumptions in words.

use crate::area::AreaId;
use crate::fertility::FertilityModel;
use crate::language::{Language, Phrase};
use crate::migration::MigrationModel;
use crate::mortality::MortalityModel;
use crate::project::{Assumption, Project, Scenario};

/// Fertility, mortality and migration, as they apply to an area.
pub fn in_words(project: &Project, scenario: &Scenario, id: AreaId) -> [Phrase; 3] {
    let areas = &project.areas;
    [
        phrase(scenario.fertility.of(areas, id), |model, language| fertility(model, project, id, language)),
        phrase(scenario.mortality.of(areas, id), mortality),
        phrase(scenario.migration.of(areas, id), migration),
    ]
}

fn phrase<M>(assumption: &Assumption<M>, words: impl Fn(&M, Language) -> String) -> Phrase {
    Phrase::in_each(|language| {
        let smoothed = language.pick("; smoothed toward the parent area", "; vyhlazeno k nadřazenému území");
        words(&assumption.model, language) + if assumption.smooth { smoothed } else { "" }
    })
}

fn fertility(model: &FertilityModel, project: &Project, id: AreaId, language: Language) -> String {
    match model {
        FertilityModel::Converge(converge) => {
            let reference = &project.areas[converge.reference.unwrap_or_else(|| project.areas.root_of(id))].name;
            let year = converge.target_year.unwrap_or(project.timeline.end_year);
            let target = converge.target_tfr.map_or_else(String::new, |tfr| {
                format!(", {} {}", language.pick("at a TFR of", "při úhrnné plodnosti"), language.short(tfr))
            });
            language.pick(
                format!("converges by {year} to that of {reference}{target}"),
                format!("do roku {year} se přiblíží území {reference}{target}"),
            )
        }
    }
}

fn mortality(model: &MortalityModel, language: Language) -> String {
    match model {
        MortalityModel::Decline(decline) => {
            let [male, female] = [decline.male, decline.female].map(|factor| language.short(factor));
            language.pick(
                format!("probabilities of dying × {male} for men and × {female} for women every five years"),
                format!("pravděpodobnosti úmrtí každých pět let × {male} u mužů a × {female} u žen"),
            )
        }
    }
}

fn migration(model: &MigrationModel, language: Language) -> String {
    match model {
        MigrationModel::Constant => {
            language.pick("stays as in the data window", "zůstává jako ve výchozím období").into()
        }
        MigrationModel::None => language.pick("none", "žádná").into(),
        MigrationModel::Decay(decay) => {
            let (years, share) =
                (language.short(decay.half_life.min(1e9)), language.short(100.0 * decay.long_run_share));
            language.pick(
                format!("fades toward {share}% of its base, with a half-life of {years} years"),
                format!("slábne k {share} % výchozí úrovně s poločasem {years} let"),
            )
        }
    }
}
