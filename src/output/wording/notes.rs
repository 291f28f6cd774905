//! What every reader of the results should know.

use super::dates::day_in_words;
use crate::model::area::AreaId;
use crate::model::estimate::{Borrowed, Component, Donor, Loan};
use crate::model::evaluate::Band;
use crate::model::grid::Day;
use crate::model::indicator::Indicator;
use crate::output::language::Phrase;
use crate::results::Results;

impl Results {
    /// The author's notes, and ours.
    pub(crate) fn notes(&self) -> Vec<Phrase> {
        let timeline = &self.project.timeline;
        let held = self.project.planning.holds_institutions.then(|| {
            Phrase::new(
                "People in institutions keep their ages and numbers. Their comings and goings count as migration, on top of a scenario's.",
                "Osoby v zařízeních si drží věk i počet. Jejich příchody a odchody se počítají jako migrace nad rámec scénáře.",
            )
        });
        let between = (timeline.reported_step < timeline.step).then(straight_line);
        self.authors_notes().into_iter().chain(self.day_note()).chain(between).chain(held).collect()
    }

    /// Readers take a population to be of 1 January, unless they are told.
    fn day_note(&self) -> Option<Phrase> {
        let day = Some(self.project.base_day()).filter(|&day| day != Day::FIRST)?;
        let Phrase { en, cs } = Phrase::in_each(|language| day_in_words(day, language));
        Some(Phrase::new(
            format!("Populations are those of {en} in each year."),
            format!("Stavy jsou v každém roce z {cs}."),
        ))
    }

    pub(crate) fn authors_notes(&self) -> Vec<Phrase> {
        self.project.settings.notes.iter().map(|note| Phrase::new(note, note)).collect()
    }

    /// A map travels alone, so it says what is not observed or computed in what it shows.
    pub(crate) fn notes_on_figure(&self, indicator: &Indicator, areas: &[AreaId], dates: &[usize]) -> Vec<Phrase> {
        let timeline = &self.project.timeline;
        let mut notes = self.authors_notes();
        notes.extend(self.day_note());
        if dates.iter().any(|date| date % usize::from(timeline.step / timeline.reported_step) != 0) {
            notes.push(straight_line());
        }
        if indicator.is_about_intervals() {
            notes.push(self.interval_note());
            notes.extend(self.scenario_interval_note());
        }
        let has_loan = |component, is_meant: fn(&Borrowed) -> bool| {
            let leaves = |&id: &AreaId| self.project.areas.leaves_in(id);
            areas
                .iter()
                .flat_map(leaves)
                .any(|leaf| self.base.areas[leaf].evidence(component).borrowed.iter().any(is_meant))
        };
        if has_loan(Component::Population, |it| it.loan == Loan::AgePattern && it.donor == Donor::Standard) {
            notes.push(Phrase::new(
                "For lack of data, ages are wholly or partly those of a general standard.",
                "Pro nedostatek údajů je věková struktura zcela či zčásti převzata z obecného standardu.",
            ));
        }
        if has_loan(Component::Population, |it| matches!(it.donor, Donor::Earlier(..))) {
            notes.push(Phrase::new(
                "Some age structures are those of an earlier year, aged to the base.",
                "Některé věkové struktury pocházejí z dřívějšího roku a jsou posunuty k výchozímu datu.",
            ));
        }
        if has_loan(Component::Population, |it| it.loan == Loan::AgePattern && matches!(it.donor, Donor::Area(_))) {
            notes.push(Phrase::new(
                "Where an area has no age structure of its own, it is borrowed from an area above.",
                "Území bez vlastní věkové struktury ji přebírají z nadřazeného území.",
            ));
        }
        if indicator.is_about_housing() && self.project.planning.headship.is_none() {
            notes.push(Phrase::new(
                "Where their heads' ages are not known, households form as in a general standard.",
                "Kde není znám věk osob v čele, vznikají domácnosti podle obecného standardu.",
            ));
        }
        if indicator.is_about_labour() && self.project.planning.activity.is_none() {
            notes.push(Phrase::new(
                "Activity rates are a general standard.",
                "Míry ekonomické aktivity jsou z obecného standardu.",
            ));
        }
        let is_standard = |it: &Borrowed| it.loan == Loan::Level && it.donor == Donor::Standard;
        if has_loan(Component::Mortality, is_standard) || has_loan(Component::Fertility, is_standard) {
            notes.push(Phrase::new(
                "For lack of data, mortality or fertility is a general standard.",
                "Pro nedostatek údajů je úmrtnost nebo plodnost převzata z obecného standardu.",
            ));
        }
        notes
    }

    pub(crate) fn notes_with_intervals(&self) -> Vec<Phrase> {
        self.notes().into_iter().chain([self.interval_note()]).chain(self.scenario_interval_note()).collect()
    }

    /// Unless all scenarios are the recommended projection.
    pub(crate) fn scenario_interval_note(&self) -> Option<Phrase> {
        self.project.scenarios.iter().any(|scenario| !scenario.assumed.is_recommended()).then(|| {
            Phrase::new(
                "A scenario's own intervals hold only if its assumptions do. What is likely lies around the recommended projection, which the report shades.",
                "Intervaly scénáře platí jen při splnění jeho předpokladů. Pravděpodobný vývoj leží kolem doporučené projekce, kterou zpráva značí pásy.",
            )
        })
    }

    /// What the intervals rest on.
    pub(crate) fn interval_note(&self) -> Phrase {
        let years = self.calibration.tested_years();
        let until = self.project.base_year() + years;
        if years == 0 {
            return Phrase::new(
                "The 80% and 95% intervals are a rule of thumb: the project has too little history to measure its errors.",
                "Intervaly 80 % a 95 % jsou jen orientační: projekt má příliš krátkou historii na změření chyb.",
            );
        }
        let mut note = Phrase::new(
            format!(
                "The 80% and 95% intervals are as wide as the recommended models' past errors up to {years} years ahead. After {until} they lie beyond the evidence."
            ),
            format!(
                "Intervaly 80 % a 95 % odpovídají minulým chybám doporučených modelů do {years} let dopředu. Po roce {until} už nejsou ověřeny."
            ),
        );
        if !self.calibration.tested_bands.contains(&Band::Old) {
            note.en += " For age groups they are a rule of thumb, scaled to the errors of totals.";
            note.cs += " U věkových skupin jsou jen orientační.";
        }
        note
    }
}

fn straight_line() -> Phrase {
    Phrase::new(
        "Years between the five-year steps lie on a straight line.",
        "Roky mezi pětiletými kroky leží na přímce.",
    )
}
