//! What a table counts, where none of its words say so.

use super::builder::Builder;
use super::given::Given;
use super::outline::Outline;
use crate::input::{Files, TableSource, says_forecast};
use crate::model::evidence::{Flow, Observations, TableKind};
use crate::model::grid::AgeRange;
use crate::notice::Notice;
use crate::warning::Warning;

const MOTHERS: AgeRange = AgeRange::new(10, 60);
/// Of deaths, most are at these ages; of the living, far fewer.
const OLD: AgeRange = AgeRange::open(60);

/// Tells apart files that are in a project's folder already. Those that cannot be read are left out.
pub fn identify(names: &[String], files: Files, has_population: bool) -> Given {
    let (mut builder, mut given) = (Builder { files, warnings: Vec::new() }, Given::default());
    for name in names {
        let _ = given.add(name.clone(), &mut builder.files);
    }
    builder.leave_out_forecasts(&mut given);
    builder.tell_kinds_by_figures(&mut given, has_population);
    given
}

impl Builder {
    /// A projection beside the observed figures would move the base year into the future.
    pub fn leave_out_forecasts(&mut self, given: &mut Given) {
        let is_forecast = |source: &TableSource| says_forecast(source.file_name());
        if given.tables.iter().any(|(source, sketch)| sketch.counts_people() && !is_forecast(source)) {
            for (source, _) in given.tables.extract_if(.., |(source, _)| is_forecast(source)) {
                self.warnings.push(Warning::new(Notice::ForecastLeftOut { file: source.path }));
            }
        }
    }

    /// Of the tables that no word explains, the one with the largest figures is the population, if none is yet.
    pub fn tell_kinds_by_figures(&mut self, given: &mut Given, has_population: bool) {
        let mut guesses = Vec::new();
        for (position, (source, sketch)) in
            given.tables.iter().enumerate().filter(|(_, (_, sketch))| sketch.kinds.is_empty())
        {
            let areas = Outline::flat(&sketch.areas, &source.path).tree.hierarchy();
            let table = areas.ok().map(|areas| self.read(TableKind::Migration, source, &areas).0);
            let largest = table.iter().flat_map(Observations::all).map(|it| it.breakdown.total()).fold(0.0, f64::max);
            guesses.push((position, largest, table.as_ref().and_then(by_figures)));
        }
        guesses.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (position, _, guess) in guesses {
            let is_lacking = !has_population && !given.tables.iter().any(|(_, sketch)| sketch.counts_people());
            let guess = match guess {
                Some((TableKind::Population, _)) if !is_lacking => None,
                None if is_lacking => Some((TableKind::Population, "it has the largest figures")),
                guess => guess,
            };
            given.tables[position].1.kinds.extend(guess.map(|(kind, why)| (kind, why.into())));
        }
    }
}

/// From its figures, read as migration since that may have any sign. With the reason.
fn by_figures(table: &Observations) -> Option<(TableKind, &'static str)> {
    let cells = || table.all().flat_map(|it| it.breakdown.cells.iter());
    let with_ages = || cells().filter(|cell| cell.ages != AgeRange::ALL);
    let share = |ages: AgeRange| {
        with_ages().filter(|cell| ages.contains(cell.ages)).map(|cell| cell.value).sum::<f64>()
            / with_ages().map(|cell| cell.value).sum::<f64>()
    };
    if cells().any(|cell| cell.value < 0.0) || table.all().any(|it| it.flow != Flow::Net) {
        Some((TableKind::Migration, "it has flows or negative figures"))
    } else if with_ages().next().is_none() || cells().all(|cell| cell.value <= 1.0) {
        None
    } else if with_ages()
        .filter(|cell| !cell.ages.is_open() && cell.ages.from > 0)
        .all(|cell| MOTHERS.contains(cell.ages))
        && share(MOTHERS) > 0.8
    {
        Some((TableKind::Births, "its ages are those of mothers"))
    } else if share(OLD) > 0.6 {
        Some((TableKind::Deaths, "most of its people are old"))
    } else {
        Some((TableKind::Population, "it has people of all ages"))
    }
}
