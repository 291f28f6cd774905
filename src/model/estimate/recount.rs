//! After a recount, the earlier populations are brought to the new level, since the events were those of the true one.

use super::breaks::Breaks;
use super::history::History;
use super::residual::Pair;
use super::window::InWindow;
use crate::model::area::{AreaId, PerArea};
use crate::model::evidence::{Flow, Inputs, TableKind};
use crate::model::grid::Year;
use crate::model::numeric::{mean, ratio};

/// A break at which births and deaths jumped with the population was a change of territory, and is left as it is.
pub fn relevel(inputs: Inputs, breaks: &Breaks, histories: &mut PerArea<History>) {
    histories.change_in_parallel(|id, history| {
        let pairs: Vec<Pair> = history.snapshots().array_windows().map(|[start, end]| Pair { start, end }).collect();
        let pairs: Vec<Pair> = pairs.into_iter().filter(|pair| pair.end.year > inputs.timeline.window.first).collect();
        let yearly_growth = |pair: &Pair| {
            Some(ratio(pair.end.counts.total(), pair.start.counts.total())?.ln() / pair.period().length())
        };
        let unbroken = pairs.iter().filter(|pair| !breaks.between(id, pair.start.year, pair.end.year));
        let usual_growth = mean(unbroken.filter_map(yearly_growth)).unwrap_or(0.0);
        let recount = |pair: &Pair| {
            let year = breaks.declared_between(id, pair.start.year, pair.end.year)?;
            let jump =
                Some((yearly_growth(pair)? - usual_growth) * pair.period().length()).filter(|jump| jump.is_finite())?;
            let events_jumped =
                jump_in_events(inputs, id, year).is_some_and(|events| (events - jump).abs() < events.abs());
            (!events_jumped).then_some((pair.end.year, pair.start.counts.total() * jump.exp_m1()))
        };
        for (year, people) in pairs.iter().filter_map(recount).collect::<Vec<_>>() {
            history.add_before(year, people);
        }
    });
}

/// The logarithm of the window's yearly births and deaths from `year` on, over those before it. None unless both are known.
fn jump_in_events(inputs: Inputs, id: AreaId, year: Year) -> Option<f64> {
    let mut before = 0.0;
    let mut after = 0.0;
    for kind in [TableKind::Births, TableKind::Deaths] {
        let totals = InWindow::new(inputs.tables[kind].of(id), Flow::Net, &inputs.timeline).totals();
        let mean_where = |is_after: bool| {
            let years = inputs.timeline.window.years().zip(&totals);
            mean(years.filter(|(each, _)| (*each >= year) == is_after).filter_map(|(_, total)| *total))
        };
        if let (Some(earlier), Some(later)) = (mean_where(false), mean_where(true)) {
            before += earlier;
            after += later;
        }
    }
    ratio(after, before).map(f64::ln)
}
