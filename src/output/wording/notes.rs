//! What every reader of the results should know.

use crate::output::language::Phrase;
use crate::results::Results;

impl Results {
    /// The author's notes, and ours.
    pub(crate) fn notes(&self) -> Vec<Phrase> {
        let timeline = &self.project.timeline;
        let between = Phrase::new(
            "Years between the five-year steps lie on a straight line.",
            "Roky mezi pětiletými kroky leží na přímce.",
        );
        let own = self.project.settings.notes.iter().map(|note| Phrase::new(note, note));
        own.chain((timeline.reported_step < timeline.step).then_some(between)).collect()
    }

    pub(crate) fn notes_with_intervals(&self) -> Vec<Phrase> {
        [self.notes(), vec![self.interval_note()]].concat()
    }

    /// What the intervals rest on.
    pub(crate) fn interval_note(&self) -> Phrase {
        let years = self.calibration.tested_years;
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
        if !self.calibration.has_ages {
            note.en += " For age groups they are a rule of thumb.";
            note.cs += " U věkových skupin jsou jen orientační.";
        }
        note
    }
}
