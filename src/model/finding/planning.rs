//! What is borrowed or assumed for housing, jobs and population groups.

use crate::model::area::AreaLabel;
use crate::model::evidence::TableKind;
use crate::model::grid::Year;

#[derive(Debug, Clone, PartialEq)]
pub struct PlanningFinding {
    pub what: Assumed,
    pub areas: Vec<AreaLabel>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Assumed {
    StandardHeadship,
    StandardActivity,
    /// Nothing tells households from dwellings.
    NoVacancy,
    /// The figure is of an earlier year, and was moved with the population.
    CarriedToBase(TableKind),
    SharedFromAbove(TableKind),
    /// The area's parts have more than it has, and were followed.
    PartsHaveMore(TableKind),
    InstitutionsWithoutAges,
    InstitutionsCapped,
    InstitutionsOutnumber {
        scenario: String,
    },
    /// Years without a row count as none, or the rows are those of an area above.
    PatchyCompletions,
    MoreHouseholdsThanDwellings,
    GroupHeldInDistrict {
        scenario: String,
    },
    TrendAfterPlan {
        scenario: String,
        year: Year,
    },
    /// Their shares of the groups are those of an area above, of an earlier year, or alike at all ages.
    GroupShares,
    /// The group has no rows of these, and takes the rates of the whole.
    RatesOfWhole {
        group: String,
        table: TableKind,
    },
}

impl PlanningFinding {
    pub fn kind(&self) -> &'static str {
        match self.what {
            Assumed::StandardHeadship | Assumed::NoVacancy => "standard_households",
            Assumed::MoreHouseholdsThanDwellings => "implausible_rate",
            Assumed::GroupHeldInDistrict { .. } => "exceeds_parent",
            Assumed::StandardActivity => "standard_activity",
            Assumed::CarriedToBase(_) | Assumed::SharedFromAbove(_) | Assumed::PatchyCompletions => "borrowed_stock",
            Assumed::PartsHaveMore(_) => "parts_differ",
            Assumed::InstitutionsWithoutAges | Assumed::InstitutionsCapped | Assumed::InstitutionsOutnumber { .. } => {
                "institutions"
            }
            Assumed::TrendAfterPlan { .. } => "plan_ends",
            Assumed::GroupShares | Assumed::RatesOfWhole { .. } => "group_borrowed",
        }
    }
}
