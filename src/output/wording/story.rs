//! An area's figures in a few plain sentences.

use crate::model::area::AreaId;
use crate::model::estimate::{Component, Loan};
use crate::model::grid::{AgeRange, Year};
use crate::model::projection::{Ledger, State};
use crate::output::decimal::as_in_tables;
use crate::project::file::Language;
use crate::results::Results;

const CHILDREN: AgeRange = AgeRange::new(0, 15);
const OLD: AgeRange = AgeRange::open(65);

/// In English and Czech. `{0}` and so on stand for figures, and `{from}` and `{to}` for the two years.
pub type Template = [&'static str; 2];

const GROWS: Template = [
    "Between {from} and {to} the population grows from {0} to {1}, or by {2}%.",
    "Mezi lety {from} a {to} vzroste počet obyvatel z {0} na {1}, tedy o {2} %.",
];
const FALLS: Template = [
    "Between {from} and {to} the population falls from {0} to {1}, or by {2}%.",
    "Mezi lety {from} a {to} klesne počet obyvatel z {0} na {1}, tedy o {2} %.",
];
const IS: Template =
    ["The population is {0} in {from} and {1} in {to}.", "Počet obyvatel je {0} v roce {from} a {1} v roce {to}."];
/// By whether births fall short of deaths, and then by whether migration takes people away.
const CAUSES: [[Template; 2]; 2] = [
    [
        [
            "Births outnumber deaths by {0}, and migration adds {1}.",
            "Narozených bude o {0} více než zemřelých a migrace přidá {1}.",
        ],
        [
            "Births outnumber deaths by {0}, but migration takes away {1}.",
            "Narozených bude o {0} více než zemřelých, ale migrace ubere {1}.",
        ],
    ],
    [
        [
            "Deaths outnumber births by {0}, while migration adds {1}.",
            "Zemřelých bude o {0} více než narozených, zatímco migrace přidá {1}.",
        ],
        [
            "Deaths outnumber births by {0}, and migration takes away {1}.",
            "Zemřelých bude o {0} více než narozených a migrace ubere {1}.",
        ],
    ],
];
const CONSTRAINT: [Template; 2] = [
    ["Scaling to the scenario's constraints adds {0}.", "Dorovnání na omezení scénáře přidá {0}."],
    ["Scaling to the scenario's constraints takes away {0}.", "Dorovnání na omezení scénáře ubere {0}."],
];
const HELD: [Template; 2] = [
    [
        "Keeping it within the area around it, and to any constraints, adds {0}.",
        "Udržení v mezích nadřazeného území a případných omezení přidá {0}.",
    ],
    [
        "Keeping it within the area around it, and to any constraints, takes away {0}.",
        "Udržení v mezích nadřazeného území a případných omezení ubere {0}.",
    ],
];
const AGES: Template = [
    "The number of children under 15 goes from {0} to {1}, and that of people aged 65 or over from {2} to {3}.",
    "Počet dětí do 15 let se změní z {0} na {1} a počet lidí ve věku 65 a více let z {2} na {3}.",
];
const SHARE_OF_OLD: Template = [
    "The old are then {1}% of all, against {0}% at the start.",
    "Senioři pak budou tvořit {1} % obyvatel, oproti {0} % na začátku.",
];
const BORROWED_AGES: Template = [
    "The ages at the start are at least partly borrowed or modelled, so these figures by age are rough.",
    "Výchozí věková struktura je přinejmenším zčásti převzatá či modelovaná, takže údaje podle věku jsou jen přibližné.",
];
const LIKELY: Template = [
    "Four times in five, the population in {to} should lie between {0} and {1}.",
    "Ve čtyřech případech z pěti by měl počet obyvatel v roce {to} ležet mezi {0} a {1}.",
];
const BELOW: Template = ["This scenario lies below that range.", "Tento scénář leží pod tímto rozpětím."];
const ABOVE: Template = ["This scenario lies above that range.", "Tento scénář leží nad tímto rozpětím."];
const TESTED: Template = [
    "The range comes from the past errors of the recommended projection.",
    "Rozpětí vychází z minulých chyb doporučené projekce.",
];
const BEYOND: Template = [
    "The range is that of the recommended projection, and reaches further ahead than its errors could be measured.",
    "Rozpětí patří k doporučené projekci a sahá dál, než bylo možné změřit její chyby.",
];
const UNTESTED: Template = [
    "The range is that of the recommended projection, and only a rule of thumb: there is too little history to test it.",
    "Rozpětí patří k doporučené projekci a je jen orientační: na jeho ověření je historie příliš krátká.",
];

/// Its figures are already rounded.
pub struct Sentence {
    pub template: Template,
    pub figures: Vec<f64>,
}

impl Sentence {
    fn new<const N: usize>(template: Template, figures: [f64; N]) -> Self {
        Self { template, figures: figures.into() }
    }

    pub fn in_words(&self, language: Language, [from, to]: [Year; 2]) -> String {
        let [english, czech] = self.template;
        let mut text =
            language.pick(english, czech).replace("{from}", &from.to_string()).replace("{to}", &to.to_string());
        for (position, &figure) in self.figures.iter().enumerate() {
            text = text.replace(&format!("{{{position}}}"), &language.short(figure));
        }
        text
    }
}

fn whole(people: f64) -> f64 {
    as_in_tables(people.abs()).round()
}

fn percent(part: f64, of: f64) -> f64 {
    (10.0 * as_in_tables(100.0 * part.abs() / of)).round() / 10.0
}

/// From the base to a later date. `likely` is the recommended projection's 80% interval then.
pub fn story(results: &Results, id: AreaId, scenario: usize, date: usize, likely: [f64; 2]) -> Vec<Sentence> {
    let path = &results.projections[scenario][id][..=date];
    let mut sentences = vec![change(&path[0], &path[date])];
    if path.iter().all(|state| whole(state.population.total()) == 0.0) {
        return sentences;
    }
    sentences.extend(causes(&path[1..]));
    sentences.extend(ages(&path[0], &path[date]));
    sentences.extend(has_borrowed_ages(results, id).then(|| Sentence::new(BORROWED_AGES, [])));
    sentences.extend(certainty(results, date, path[date].population.total(), likely));
    sentences
}

fn change(base: &State, end: &State) -> Sentence {
    let [before, after] = [base, end].map(|state| state.population.total());
    let by = percent(after - before, before);
    if whole(before) == 0.0 || whole(before) == whole(after) || by == 0.0 {
        return Sentence::new(IS, [whole(before), whole(after)]);
    }
    Sentence::new(if after > before { GROWS } else { FALLS }, [whole(before), whole(after), by])
}

fn causes(steps: &[State]) -> Vec<Sentence> {
    let mut all = Ledger::default();
    for step in steps {
        all.add(&step.ledger);
    }
    let is_loss = |people: f64| usize::from(people < 0.0 && whole(people) > 0.0);
    let natural = all.births - all.deaths;
    let template = CAUSES[is_loss(natural)][is_loss(all.net_migration)];
    let mut sentences = vec![Sentence::new(template, [whole(natural), whole(all.net_migration)])];
    if whole(all.adjustment) > 0.0 {
        let cause = if all.held_back > 0.0 { HELD } else { CONSTRAINT };
        sentences.push(Sentence::new(cause[is_loss(all.adjustment)], [whole(all.adjustment)]));
    }
    sentences
}

fn ages(base: &State, end: &State) -> Vec<Sentence> {
    let [children, old, all] =
        [CHILDREN, OLD, AgeRange::ALL].map(|ages| [base, end].map(|state| state.population.total_aged(ages)));
    let mut sentences = vec![Sentence::new(AGES, [children[0], children[1], old[0], old[1]].map(whole))];
    if all.iter().all(|&people| whole(people) > 0.0) {
        sentences.push(Sentence::new(SHARE_OF_OLD, [percent(old[0], all[0]), percent(old[1], all[1])]));
    }
    sentences
}

fn has_borrowed_ages(results: &Results, id: AreaId) -> bool {
    let has_loan = |id: AreaId| {
        let evidence = results.base.areas.get(id).map(|area| area.evidence(Component::Population));
        evidence.is_some_and(|evidence| evidence.donor_of(Loan::AgePattern).is_some())
    };
    let areas = &results.project.areas;
    if areas[id].is_leaf() { has_loan(id) } else { areas.leaves_in(id).into_iter().any(has_loan) }
}

fn certainty(results: &Results, date: usize, people: f64, likely: [f64; 2]) -> Vec<Sentence> {
    let [lower, upper] = likely.map(whole);
    // The recommended projection of an empty area says nothing of one that a scenario settles.
    if upper == 0.0 {
        return Vec::new();
    }
    let years_ahead = date as Year * Year::from(results.project.timeline.reported_step);
    let basis = match results.calibration.tested_years() {
        0 => UNTESTED,
        tested if tested < years_ahead => BEYOND,
        _ => TESTED,
    };
    let outside = [(whole(people) < lower, BELOW), (whole(people) > upper, ABOVE)];
    let mut sentences = vec![Sentence::new(LIKELY, [lower, upper])];
    sentences.extend(outside.into_iter().filter(|it| it.0).map(|(_, template)| Sentence::new(template, [])));
    sentences.push(Sentence::new(basis, []));
    sentences
}
