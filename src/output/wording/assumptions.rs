//! A scenario's assumptions in words.

use super::provenance::component_name;
use crate::model::area::AreaId;
use crate::model::estimate::Component;
use crate::model::evidence::TransitionRates;
use crate::model::grid::{Dated, InYear};
use crate::model::migration::Decay;
use crate::model::scenario::{ByArea, Constraint, Shifted};
use crate::output::language::Phrase;
use crate::project::file::{
    AreaCode, ByYear, CalendarYear, CarriedKeys, FertilityKeys, FittedKeys, HalfLife, Language, MigrationKeys,
    ModelKeys, MortalityKeys, PlanKeys, TableFiles,
};
use crate::project::keys::Placed;
use crate::project::{Chosen, ComposedScenario, Project};

/// Fertility, mortality, migration, and what comes besides, as they apply to an area.
pub fn in_words(project: &Project, scenario: &ComposedScenario, id: AreaId) -> [Phrase; 4] {
    let shifted = |mut phrase: Phrase, all: &[Shifted]| {
        for &what in all {
            let Some(path) = scenario.assumed.shifts.of(what).of(&project.areas, id) else { continue };
            phrase = Phrase::in_each(|language| format!("{}; {}", phrase.of(language), shift(what, path, language)));
        }
        phrase
    };
    [
        shifted(phrase(project, id, &scenario.fertility, Wording::fertility), &Shifted::ALL[..1]),
        shifted(phrase(project, id, &scenario.mortality, Wording::mortality), &Shifted::ALL[1..]),
        phrase(project, id, &scenario.migration, Wording::migration),
        Phrase::in_each(|language| Wording { project, id, declared_for: id, language }.besides(scenario)),
    ]
}

fn shift(what: Shifted, path: &Dated<f64>, language: Language) -> String {
    let name = match what {
        Shifted::TotalFertility => language.pick("TFR shifted by", "úhrnná plodnost posunuta o"),
        Shifted::MaleExpectancy => language.pick("men's life expectancy shifted by", "naděje dožití mužů posunuta o"),
        Shifted::FemaleExpectancy => {
            language.pick("women's life expectancy shifted by", "naděje dožití žen posunuta o")
        }
    };
    format!("{name} {}", first_and_last(path, language))
}

fn first_and_last(path: &Dated<f64>, language: Language) -> String {
    let point = |point: &InYear<f64>| format!("{} ({})", language.short(point.value), point.year);
    match path.given() {
        [first, .., last] => format!("{} → {}", point(first), point(last)),
        given => given.iter().map(|only| language.short(only.value)).collect(),
    }
}

fn phrase<'a, K: ModelKeys>(
    project: &'a Project,
    id: AreaId,
    chosen: &ByArea<Chosen<K>>,
    words: fn(&Wording<'a>, &K) -> String,
) -> Phrase {
    let keys = &chosen.of(&project.areas, id).keys;
    let declared_for = chosen.declared_for(&project.areas, id);
    Phrase::in_each(|language| {
        let smoothed = language.pick("; smoothed toward the parent area", "; vyhlazeno k nadřazenému území");
        words(&Wording { project, id, declared_for, language }, &keys.model) + if keys.smooth { smoothed } else { "" }
    })
}

struct Wording<'a> {
    project: &'a Project,
    id: AreaId,
    /// The area that the assumption was made for.
    declared_for: AreaId,
    language: Language,
}

impl Wording<'_> {
    fn fertility(&self, keys: &FertilityKeys) -> String {
        let language = self.language;
        let year = |year: &Option<Placed<CalendarYear>>| year.as_ref().map_or(self.project.end_year(), |year| year.0);
        match keys {
            FertilityKeys::Recommended => language
                .pick(
                    "recommended: slowly nears the nation's, which returns to its long run",
                    "doporučená: zvolna se blíží celostátní, a ta svému dlouhodobému průměru",
                )
                .into(),
            FertilityKeys::Converge { reference, target_tfr, target_year } => {
                let reference = self.name(reference, self.project.areas.root_of(self.id));
                let year = year(target_year);
                let target = target_tfr.map_or_else(String::new, |tfr| {
                    format!(", {} {}", language.pick("at a TFR of", "při úhrnné plodnosti"), language.short(tfr.into()))
                });
                language.pick(
                    format!("converges by {year} to that of {reference}{target}"),
                    format!("do roku {year} se přiblíží území {reference}{target}"),
                )
            }
            FertilityKeys::Target { tfr, mean_age, carried } => {
                let tfr =
                    tfr.iter().map(|tfr| format!("{} {}", language.pick("TFR", "úhrnná plodnost"), self.path(tfr)));
                let age = mean_age
                    .iter()
                    .map(|age| format!("{} {}", language.pick("mean age", "průměrný věk"), self.path(age)));
                tfr.chain(age).collect::<Vec<_>>().join(", ") + &self.anchor(carried)
            }
            FertilityKeys::Table { carried, .. } => self.table(carried.difference_half_life),
            FertilityKeys::Trend { target_year, carried, .. } => {
                let until = year(target_year);
                language.pick(format!("logarithmic trend until {until}"), format!("logaritmický trend do roku {until}"))
                    + &self.anchor(carried)
            }
            FertilityKeys::Linear { target_year, carried, .. } => {
                let CalendarYear(year) = target_year.value;
                language.pick(
                    format!("moves to a given schedule by {year}"),
                    format!("do roku {year} přejde k zadanému profilu"),
                ) + &self.anchor(carried)
            }
        }
    }

    fn mortality(&self, keys: &MortalityKeys) -> String {
        let language = self.language;
        let extrapolated = |name: &str, fitted: &FittedKeys| {
            language.pick(format!("extrapolated by the model {name}"), format!("extrapolace modelem {name}"))
                + &self.anchor(&fitted.carried)
        };
        match keys {
            MortalityKeys::Decline { male, female } | MortalityKeys::Recommended { male, female } => {
                let (male, female) = (language.short(*male), language.short(*female));
                language.pick(
                    format!("probabilities of dying × {male} for men and × {female} for women every five years"),
                    format!("pravděpodobnosti úmrtí každých pět let × {male} u mužů a × {female} u žen"),
                )
            }
            MortalityKeys::Target { male, female, carried } => {
                let (male, female) = (self.path(male), self.path(female));
                language.pick(
                    format!("life expectancy of men {male}, of women {female}"),
                    format!("naděje dožití mužů {male}, žen {female}"),
                ) + &self.anchor(carried)
            }
            MortalityKeys::Table { carried, .. } => self.table(carried.difference_half_life),
            MortalityKeys::LeeCarter { fitted, .. } => extrapolated("lee_carter", fitted),
            MortalityKeys::Bms { fitted, .. } => extrapolated("bms", fitted),
            MortalityKeys::Coherent { fitted, .. } => extrapolated("coherent", fitted),
            MortalityKeys::LiLee { fitted, .. } => extrapolated("li_lee", fitted),
            MortalityKeys::Improvement { fitted, .. } => extrapolated("improvement", fitted),
            MortalityKeys::Potential { fitted, .. } => extrapolated("potential", fitted),
        }
    }

    fn migration(&self, keys: &MigrationKeys) -> String {
        let language = self.language;
        let steady = language.pick("stays as in the data window", "zůstává jako ve výchozím období");
        match keys {
            MigrationKeys::Constant => steady.into(),
            MigrationKeys::None => language.pick("none", "žádná").into(),
            MigrationKeys::Decay { decay } => self.decay(&decay.decay().unwrap_or_default()),
            MigrationKeys::Flows { table, difference_half_life } => {
                let rows = self.written(table, Reach::AllYears);
                let given = language.pick("as given in a table", "podle zadané tabulky");
                format!("{given}{rows}{}", self.difference(*difference_half_life))
            }
            MigrationKeys::Rates { international, matrix } => {
                let through = match matrix {
                    Some(_) => language.pick("between pairs of areas", "mezi dvojicemi území"),
                    None => language.pick("through a shared pool", "přes společný fond"),
                };
                let abroad = international.decay().map_or_else(|| steady.into(), |decay| self.decay(&decay));
                language.pick(
                    format!("rates of moving {through}; migration from abroad {abroad}"),
                    format!("míry stěhování {through}; zahraniční migrace {abroad}"),
                )
            }
            MigrationKeys::Housing { plan, vacancy, .. } => {
                let vacancy = self.setting(language.pick("vacancy", "podíl neobydlených"), vacancy);
                self.plan(plan, language.pick("fills the planned dwellings", "zaplní plánované byty"), &vacancy)
            }
            MigrationKeys::Jobs { plan, unemployment, commuting } => {
                let settings = self.setting(language.pick("unemployment", "nezaměstnanost"), unemployment)
                    + &self.setting(language.pick("commuting ratio", "poměr dojížďky"), commuting);
                self.plan(plan, language.pick("fills the planned jobs", "obsadí plánovaná pracovní místa"), &settings)
            }
            MigrationKeys::Recommended => language
                .pick(
                    "recommended: the nation's long run, and a fading departure from it, averaged with past growth",
                    "doporučená: dlouhodobá celostátní úroveň a slábnoucí odchylka od ní, zprůměrováno s minulým růstem",
                )
                .into(),
        }
    }

    fn plan(&self, keys: &PlanKeys, fills: &str, settings: &str) -> String {
        let language = self.language;
        let mut text = format!("{fills}{}{settings}", self.written(&keys.table, Reach::OwnYears));
        if keys.weight < 1.0 {
            text += &format!(", {} {}", language.pick("with a weight of", "s vahou"), language.short(keys.weight));
        }
        if keys.hold_parent {
            text += language.pick(", with people from the areas around", ", a to lidmi z okolních území");
        }
        let trend = self.migration(&MigrationKeys::trend_of(keys));
        text + &language
            .pick(format!("; where and when there is no plan, {trend}"), format!("; kde a kdy plán není, {trend}"))
    }

    /// In brackets, if the table is one row of a total in the project file.
    fn written(&self, table: &TableFiles, reach: Reach) -> String {
        let words = || {
            let [row] = table.written_rows()?[..] else { return None };
            let [area, year, value] = ["area", "year", "value"].map(|key| row.get(key).filter(|_| row.len() == 3));
            let (areas, value) = (&self.project.areas, self.language.short(value?.to_string().parse().ok()?));
            let (name, years) = (&areas[areas.get(&area?.to_string())?].name, year?.to_string().replace('-', "–"));
            Some(match reach {
                Reach::AllYears if !years.contains('–') => {
                    format!(" ({name}: {value} {})", self.language.pick("in every year", "každý rok"))
                }
                _ => format!(" ({name}, {years}: {value})"),
            })
        };
        words().unwrap_or_default()
    }

    fn setting<T: Copy + Into<f64>>(&self, name: &str, figures: &Option<ByYear<T>>) -> String {
        figures.as_ref().map_or_else(String::new, |figures| format!(", {name} {}", self.path(figures)))
    }

    /// Constraints at or above the area, and developments in it.
    fn besides(&self, composed: &ComposedScenario) -> String {
        let scenario = &composed.assumed;
        let (areas, language) = (&self.project.areas, self.language);
        let constraints = areas
            .lineage(self.id)
            .flat_map(|id| scenario.constraints.iter().map(move |it| (id, it)))
            .filter_map(|(id, constraint)| {
                let name = &areas[id].name;
                match constraint {
                    Constraint::OwnProjection(wholes) => wholes.contains(&id).then(|| {
                        language.pick(
                            format!("scaled to the own projection of {name}"),
                            format!("dorovnáno na vlastní projekci území {name}"),
                        )
                    }),
                    Constraint::Table(table) => (!table.of(id).is_empty()).then(|| {
                        language.pick(
                            format!("scaled to given figures for {name}"),
                            format!("dorovnáno na zadané počty území {name}"),
                        )
                    }),
                }
            });
        let developments = scenario.developments.iter().filter(|it| it.area == self.id).map(|it| {
            let (people, years) = (language.number(it.people, 0), it.years);
            language.pick(
                format!("{people} people move into new housing in {years}"),
                format!("nová výstavba v letech {years} pro {people} osob"),
            )
        });
        constraints.chain(developments).chain(self.of_groups(composed)).collect::<Vec<_>>().join("; ")
    }

    /// Their own models, and how people change group.
    fn of_groups(&self, scenario: &ComposedScenario) -> Vec<String> {
        let (areas, language, groups) = (&self.project.areas, self.language, &self.project.groups);
        let mut all = Vec::new();
        for (position, (group, own)) in groups.iter().zip(&scenario.groups).enumerate() {
            let models = [
                (
                    Component::Fertility,
                    own.fertility.of(areas, self.id).as_ref().map(|it| self.fertility(&it.keys.model)),
                ),
                (
                    Component::Mortality,
                    own.mortality.of(areas, self.id).as_ref().map(|it| self.mortality(&it.keys.model)),
                ),
                (
                    Component::Migration,
                    own.migration.of(areas, self.id).as_ref().map(|it| self.migration(&it.keys.model)),
                ),
            ];
            for (component, words) in models.into_iter().filter_map(|(component, words)| Some((component, words?))) {
                all.push(format!("{}, {}: {words}", group.name, component_name(component).of(language).to_lowercase()));
            }
            let rules = scenario.assumed.groups.get(position).map_or(&group.rules, |own| &own.rules);
            let percent = |share: f64| format!("{}{}", language.short(100.0 * share), language.pick("%", " %"));
            for (to, rates) in &rules.transitions {
                let rates = match rates {
                    TransitionRates::Alike(share) => {
                        format!("{} {}", percent(*share), language.pick("a year", "ročně"))
                    }
                    TransitionRates::Table(_) => language.pick("as given in a table", "podle zadané tabulky").into(),
                };
                all.push(format!("{} → {}: {rates}", group.name, groups[*to].name));
            }
            for &(to, share) in &rules.newborn {
                all.push(format!(
                    "{} → {}: {} {}",
                    group.name,
                    groups[to].name,
                    percent(share),
                    language.pick("of the newborn", "narozených")
                ));
            }
        }
        all
    }

    fn decay(&self, decay: &Decay) -> String {
        let [years, share] =
            [decay.half_life.min(1e9), 100.0 * decay.long_run_share].map(|value| self.language.short(value));
        let [en, cs] = if decay.half_life == 1.0 { ["year", "roku"] } else { ["years", "let"] };
        self.language.pick(
            format!("fades toward {share}% of its base, with a half-life of {years} {en}"),
            format!("slábne k {share} % výchozí úrovně s poločasem {years} {cs}"),
        )
    }

    fn path<T: Copy + Into<f64>>(&self, figures: &ByYear<T>) -> String {
        figures.dated().map_or_else(|_| String::new(), |path| first_and_last(&path, self.language))
    }

    fn name(&self, code: &Option<AreaCode>, otherwise: AreaId) -> &str {
        let areas = &self.project.areas;
        &areas[code.as_ref().and_then(|code| code.area(areas).ok()).unwrap_or(otherwise)].name
    }

    fn table(&self, half_life: Option<HalfLife>) -> String {
        format!("{}{}", self.language.pick("as given in a table", "podle zadané tabulky"), self.difference(half_life))
    }

    fn anchor(&self, keys: &CarriedKeys) -> String {
        format!(" ({}){}", self.name(&keys.on, self.declared_for), self.difference(keys.difference_half_life))
    }

    fn difference(&self, half_life: Option<HalfLife>) -> String {
        match half_life.map(|HalfLife(years)| self.language.short(years)) {
            _ if self.project.areas[self.declared_for].is_leaf() => String::new(),
            Some(years) => self.language.pick(
                format!("; smaller areas lose their difference with a half-life of {years} years"),
                format!("; odchylka menších území slábne s poločasem {years} let"),
            ),
            None => self
                .language
                .pick("; smaller areas keep their difference", "; menší území si drží svou odchylku")
                .into(),
        }
    }
}

/// The years that a table's only row holds for.
#[derive(Clone, Copy)]
enum Reach {
    OwnYears,
    AllYears,
}
