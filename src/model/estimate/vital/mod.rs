//! What the estimates of fertility and mortality share: borrowing down the hierarchy.
//!
//! Each area gets an age schedule from its best evidence. Its yearly totals are then
//! completed from its parent's, and the schedule is scaled to the whole window.

mod method;
mod pass;
mod pools;
mod remainders;
mod schedule;

pub use method::Method;
pub use schedule::{Own, Schedule, Vital};

use super::window::{Sign, check_omitted_ages, sum_of_parts};
use crate::error::Result;
use crate::model::area::{Area, AreaId, Hierarchy, PerArea};
use crate::model::finding::Finding;
use crate::model::grid::Period;
use pass::Pass;
use pools::Pools;

/// Refuses counts that contradict each other or leave out ages.
pub fn check<M: Method>(method: &M, id: AreaId, area: &Area, findings: &mut Vec<Finding>) -> Result<()> {
    let counts = method.counts(id);
    counts.check_periods(Sign::NeverNegative)?;
    let expected = method.standard().times(&method.exposure(id)[0]);
    for observation in counts.observations() {
        check_omitted_ages(observation, &expected, M::EVENTS, area, findings)?;
    }
    Ok(())
}

pub fn estimate(
    method: &impl Method,
    areas: &Hierarchy,
    window: Period,
    findings: &mut Vec<Finding>,
) -> PerArea<Vital> {
    let totals = PerArea::bottom_up_in_parallel(areas, |id, parts| {
        let own = method.counts(id).totals().into_iter().enumerate();
        own.map(|(year, total)| total.or_else(|| sum_of_parts(&parts, year))).collect()
    });
    // Parents without rows lend what their parts observed, which takes a first pass to know.
    let first = Pass { method, areas, window, totals: &totals, pools: None };
    let unpooled = first.run(&mut Vec::new());
    let pools = Pools::new(method, areas, &unpooled);
    unpooled.drop_in_parallel();
    let vitals = Pass { pools: Some(&pools), ..first }.run(findings);
    pools.drop_in_parallel();
    vitals
}
