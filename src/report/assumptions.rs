//! A scenario's assumptions in words.

use serde_json::Value;

use crate::area::AreaId;
use crate::assumption::fertility::FertilitySource;
use crate::assumption::mortality::MortalitySource;
use crate::assumption::{Carried, FertilityModel, MigrationModel, MortalityModel};
use crate::grid::Dated;
use crate::language::{Language, Phrase};
use crate::migration::Decay;
use crate::project::{Assumption, Model, Project, Scenario};
use crate::projection::Constraint;

/// Fertility, mortality, migration, and what comes besides, as they apply to an area.
pub fn in_words(project: &Project, scenario: &Scenario, id: AreaId) -> [Phrase; 4] {
    let areas = &project.areas;
    let (mortality_for, mortality) = scenario.mortality.declared_for(areas, id);
    let (fertility_for, fertility) = scenario.fertility.declared_for(areas, id);
    let wording = |language| Wording { project, id, language };
    [
        phrase(fertility, |language| wording(language).fertility(fertility, fertility_for)),
        phrase(mortality, |language| wording(language).mortality(mortality, mortality_for)),
        phrase(scenario.migration.of(areas, id), |language| {
            wording(language).migration(&scenario.migration.of(areas, id).model)
        }),
        Phrase::in_each(|language| wording(language).besides(scenario)),
    ]
}

fn phrase<M: Model>(assumption: &Assumption<M>, words: impl Fn(Language) -> String) -> Phrase {
    Phrase::in_each(|language| {
        let smoothed = language.pick("; smoothed toward the parent area", "; vyhlazeno k nadřazenému území");
        words(language) + if assumption.smooth { smoothed } else { "" }
    })
}

struct Wording<'a> {
    project: &'a Project,
    id: AreaId,
    language: Language,
}

impl Wording<'_> {
    fn fertility(&self, assumption: &Assumption<FertilityModel>, declared: AreaId) -> String {
        let (Self { project, language, .. }, areas) = (self, &self.project.areas);
        let model = match &assumption.model {
            FertilityModel::Recommended => {
                return language
                    .pick(
                        "recommended: slowly nears the nation's, which returns to its long run",
                        "doporučená: zvolna se blíží celostátní, a ta svému dlouhodobému průměru",
                    )
                    .into();
            }
            FertilityModel::Converge(converge) => {
                let reference = &areas[converge.reference.unwrap_or_else(|| areas.root_of(self.id))].name;
                let year = converge.target_year.unwrap_or(project.timeline.end_year);
                let target = converge.target_tfr.map_or_else(String::new, |tfr| {
                    format!(", {} {}", language.pick("at a TFR of", "při úhrnné plodnosti"), language.short(tfr))
                });
                return language.pick(
                    format!("converges by {year} to that of {reference}{target}"),
                    format!("do roku {year} se přiblíží území {reference}{target}"),
                );
            }
            FertilityModel::Carried(model) => model,
        };
        let words = match &model.source {
            FertilitySource::Target { tfr, mean_age } => {
                let paths = [
                    (language.pick("TFR", "úhrnná plodnost"), tfr),
                    (language.pick("mean age", "průměrný věk"), mean_age),
                ];
                paths
                    .iter()
                    .filter_map(|(name, path)| Some(format!("{name} {}", self.path(path.as_ref()?))))
                    .collect::<Vec<_>>()
                    .join(", ")
            }
            FertilitySource::Table(_) => return self.table(model),
            FertilitySource::Trend { until, .. } => {
                language.pick(format!("logarithmic trend until {until}"), format!("logaritmický trend do roku {until}"))
            }
            FertilitySource::Linear { target_year, .. } => language.pick(
                format!("moves to a given schedule by {target_year}"),
                format!("do roku {target_year} přejde k zadanému profilu"),
            ),
        };
        words + &self.anchor(model, declared)
    }

    fn mortality(&self, assumption: &Assumption<MortalityModel>, declared: AreaId) -> String {
        let language = self.language;
        let model = match &assumption.model {
            MortalityModel::Decline(decline) => {
                let [male, female] = [decline.male, decline.female].map(|factor| language.short(factor));
                return language.pick(
                    format!("probabilities of dying × {male} for men and × {female} for women every five years"),
                    format!("pravděpodobnosti úmrtí každých pět let × {male} u mužů a × {female} u žen"),
                );
            }
            MortalityModel::Carried(model) => model,
        };
        let words = match &model.source {
            MortalitySource::Target(paths) => {
                let [male, female] = paths.each_ref().map(|path| self.path(path));
                language.pick(
                    format!("life expectancy of men {male}, of women {female}"),
                    format!("naděje dožití mužů {male}, žen {female}"),
                )
            }
            MortalitySource::Table(_) => return self.table(model),
            MortalitySource::Fitted(_) => {
                let name = assumption.settings.get("model").and_then(Value::as_str).unwrap_or_default();
                language.pick(format!("extrapolated by the model {name}"), format!("extrapolace modelem {name}"))
            }
        };
        words + &self.anchor(model, declared)
    }

    fn migration(&self, model: &MigrationModel) -> String {
        let language = self.language;
        let steady = language.pick("stays as in the data window", "zůstává jako ve výchozím období");
        match model {
            MigrationModel::Constant => steady.into(),
            MigrationModel::None => language.pick("none", "žádná").into(),
            MigrationModel::Decay(decay) => self.decay(decay),
            MigrationModel::Flows(flows) => self.table(flows),
            MigrationModel::Rates { international, matrix } => {
                let through = if matrix.is_some() { language.pick("between pairs of areas", "mezi dvojicemi území") } else { language.pick("through a shared pool", "přes společný fond") };
                let abroad = international.as_ref().map_or_else(|| steady.into(), |decay| self.decay(decay));
                language.pick(format!("rates of moving {through}; migration from abroad {abroad}"), format!("míry stěhování {through}; zahraniční migrace {abroad}"))
            }
            MigrationModel::Recommended => language
                .pick("recommended: the nation's long run, and a fading departure from it, averaged with past growth", "doporučená: dlouhodobá celostátní úroveň a slábnoucí odchylka od ní, zprůměrováno s minulým růstem")
                .into(),
        }
    }

    /// Constraints at or above the area, and developments in it.
    fn besides(&self, scenario: &Scenario) -> String {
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
        constraints.chain(developments).collect::<Vec<_>>().join("; ")
    }

    fn decay(&self, decay: &Decay) -> String {
        let [years, share] =
            [decay.half_life.min(1e9), 100.0 * decay.long_run_share].map(|value| self.language.short(value));
        self.language.pick(
            format!("fades toward {share}% of its base, with a half-life of {years} years"),
            format!("slábne k {share} % výchozí úrovně s poločasem {years} let"),
        )
    }

    /// Its first and last value.
    fn path(&self, path: &Dated<f64>) -> String {
        let point = |&(year, value): &(f64, f64)| format!("{} ({year})", self.language.short(value));
        match path.given() {
            [first, .., last] => format!("{} → {}", point(first), point(last)),
            given => given.iter().map(|only| self.language.short(only.1)).collect(),
        }
    }

    fn table<S>(&self, model: &Carried<S>) -> String {
        format!("{}{}", self.language.pick("as given in a table", "podle zadané tabulky"), self.difference(model))
    }

    fn anchor<S>(&self, model: &Carried<S>, declared: AreaId) -> String {
        format!(" ({}){}", self.project.areas[model.on.unwrap_or(declared)].name, self.difference(model))
    }

    fn difference<S>(&self, model: &Carried<S>) -> String {
        match model.difference_half_life.map(|years| self.language.short(years)) {
            _ if self.project.areas.len() == 1 => String::new(),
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
