//! Checking the evidence of all areas.

use crate::error::{Error, Result};
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::model::finding::Finding;

/// In parallel. Findings and errors come in the order of the areas.
pub fn check_areas(
    areas: &Hierarchy,
    findings: &mut Vec<Finding>,
    check: impl Fn(AreaId, &mut Vec<Finding>) -> Result<()> + Sync,
) -> Result<()> {
    let checked = PerArea::in_parallel(areas, |id| {
        let mut own = Vec::new();
        (check(id, &mut own), own)
    });
    let outcomes = checked.into_iter().map(|(outcome, own)| {
        findings.extend(own);
        outcome
    });
    Error::all(outcomes).map(drop)
}
