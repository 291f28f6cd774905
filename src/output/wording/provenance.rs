//! Saying what was observed and what was borrowed.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::model::area::{AreaId, Hierarchy};
use crate::model::estimate::{Basis, Borrowed, Component, Donor, Evidence, Loan};
use crate::model::grid::Year;
use crate::output::language::Phrase;
use crate::project::file::Language;
use crate::results::Results;

fn basis_words(basis: Basis) -> (&'static str, &'static str, &'static str) {
    match basis {
        Basis::ByAge => ("by_age", "own figures by age", "vlastní údaje podle věku"),
        Basis::BroadAges => ("broad_ages", "own figures in broad groups", "vlastní údaje v širokých skupinách"),
        Basis::LifeTable => ("life_table", "own life table", "vlastní úmrtnostní tabulka"),
        Basis::Rates => ("rates", "own rates by age", "vlastní míry podle věku"),
        Basis::TotalFertility => ("tfr", "own total fertility rate", "vlastní úhrnná plodnost"),
        Basis::Residual => ("residual", "residual of two age structures", "reziduum dvou věkových struktur"),
        Basis::Total => ("total", "own totals", "vlastní úhrny"),
        Basis::LifeExpectancy => ("life_expectancy", "own life expectancy", "vlastní naděje dožití"),
        Basis::ChildrenPerWoman => ("children_per_woman", "own children per woman", "vlastní počet dětí na ženu"),
        Basis::PopulationChange => {
            ("population_change", "own change less natural change", "vlastní celkový přírůstek bez přirozeného")
        }
        Basis::Remainder => ("remainder", "a share of the parent's total", "podíl na úhrnu nadřazeného území"),
        Basis::Nothing => ("nothing", "no own data", "bez vlastních údajů"),
        Basis::SumOfParts => ("sum_of_parts", "sum of its parts", "součet částí"),
    }
}

fn loan_words(loan: Loan) -> (&'static str, &'static str, &'static str) {
    match loan {
        Loan::AgePattern => ("age_pattern", "age structure", "věková struktura"),
        Loan::Level => ("level", "level", "úroveň"),
        Loan::IrregularAges => ("irregular_ages", "division of irregular groups", "rozdělení nepravidelných skupin"),
        Loan::OldAges => ("old_ages", "oldest ages", "nejvyšší věky"),
        Loan::EmptyAges => ("empty_ages", "rates of empty ages", "míry neobsazených věků"),
        Loan::OtherYears => ("other_years", "missing years", "chybějící roky"),
        Loan::OtherDirection => ("other_direction", "ages of one direction", "věk v jednom směru stěhování"),
        Loan::Sexes => ("sexes", "division by sex", "rozdělení podle pohlaví"),
    }
}

pub fn component_name(component: Component) -> Phrase {
    let czech = ["Výchozí obyvatelstvo", "Plodnost", "Úmrtnost", "Migrace"][component as usize];
    Phrase::new(["Base population", "Fertility", "Mortality", "Migration"][component as usize], czech)
}

/// "own totals; age structure borrowed from …", with areas worded by `name_of`.
fn sentence(evidence: &Evidence, years: &str, language: Language, name_of: impl Fn(AreaId) -> String) -> String {
    let (_, en, cs) = basis_words(evidence.basis);
    let mut text = format!("{}{years}", language.pick(en, cs));
    for &Borrowed { loan, donor } in &evidence.borrowed {
        let (_, en, cs) = loan_words(loan);
        let source = match donor {
            Donor::Area(id) => format!("{} {}", language.pick("borrowed from", "– převzato z:"), name_of(id)),
            Donor::Earlier(id, year) => {
                let name = name_of(id);
                language
                    .pick(format!("aged from that of {name} in {year}"), format!("– posunuto z roku {year}: {name}"))
            }
            Donor::Standard => {
                language.pick("borrowed from the bundled standard", "– převzato z vestavěného standardu").into()
            }
            Donor::Kannisto => language.pick("modelled with the Kannisto curve", "– Kannistův model").into(),
        };
        text += &format!("; {} {source}", language.pick(en, cs));
    }
    text
}

pub fn describe(evidence: &Evidence, areas: &Hierarchy, language: Language) -> String {
    let runs = evidence.years.chunk_by(|a, b| a + 1 == *b);
    let runs: Vec<String> = runs
        .map(|run| if run.len() == 1 { run[0].to_string() } else { format!("{}–{}", run[0], run[run.len() - 1]) })
        .collect();
    let years = if runs.is_empty() { String::new() } else { format!(" ({})", runs.join(", ")) };
    sentence(evidence, &years, language, |id| areas[id].name.clone())
}

/// The same for any area of the results.
pub fn of_area(results: &Results, id: AreaId, component: Component, language: Language) -> String {
    let areas = &results.project.areas;
    if areas[id].is_catchment() {
        let names = areas[id].members.iter().map(|member| &areas[member.id].name);
        return format!("{} {}", language.pick("added up from", "sečteno z území"), language.some_of(names));
    }
    describe(results.base.areas[id].evidence(component), areas, language)
}

/// As `run.json` has it.
#[derive(Serialize)]
pub struct Record<'a> {
    observed: &'static str,
    years: &'a [Year],
    borrowed: Vec<LoanRecord<'a>>,
}

#[derive(Serialize)]
struct LoanRecord<'a> {
    what: &'static str,
    source: &'static str,
    from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    year: Option<Year>,
}

pub fn record<'a>(evidence: &'a Evidence, areas: &'a Hierarchy) -> Record<'a> {
    let loan = |&Borrowed { loan, donor }| {
        let (source, from, year) = match donor {
            Donor::Area(id) => ("area", Some(id), None),
            Donor::Earlier(id, year) => ("area", Some(id), Some(year)),
            Donor::Standard => ("standard", None, None),
            Donor::Kannisto => ("kannisto", None, None),
        };
        LoanRecord { what: loan_words(loan).0, source, from: from.map(|id| areas[id].code.as_str()), year }
    };
    let borrowed = evidence.borrowed.iter().map(loan).collect();
    Record { observed: basis_words(evidence.basis).0, years: &evidence.years, borrowed }
}

/// The kinds of evidence among the projected `areas`, each with its level and number of areas.
pub fn summary(results: &Results, areas: &[AreaId], component: Component, language: Language) -> Vec<String> {
    let hierarchy = &results.project.areas;
    let mut counts: BTreeMap<(&str, String), usize> = BTreeMap::new();
    let evidence = |id: AreaId| results.base.areas[id].evidence(component);
    let leaves: Vec<AreaId> = areas.iter().copied().filter(|&id| hierarchy[id].is_leaf()).collect();
    // Neighbours mostly have the same, which is then worded once.
    let is_own_donor = |id: AreaId| {
        evidence(id)
            .borrowed
            .iter()
            .any(|it| matches!(it.donor, Donor::Area(from) | Donor::Earlier(from, _) if from == id))
    };
    let read_alike = |&one: &AreaId, &other: &AreaId| {
        hierarchy[one].level == hierarchy[other].level
            && evidence(one) == evidence(other)
            && !is_own_donor(one)
            && !is_own_donor(other)
    };
    for alike in leaves.chunk_by(read_alike) {
        let id = alike[0];
        let level_of = |donor: AreaId| {
            if donor == id {
                return language.pick("the area itself", "totéž území").into();
            }
            language.pick(format!("its {}", hierarchy[donor].level), format!("úroveň {}", hierarchy[donor].level))
        };
        let text = sentence(evidence(id), "", language, level_of);
        *counts.entry((&hierarchy[id].level, text)).or_default() += alike.len();
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts.into_iter().map(|((level, text), count)| format!("{count} × {level}: {text}")).collect()
}
