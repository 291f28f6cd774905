//! From observations to base rates, with a record of what was borrowed.

mod age_rates;
mod ageing;
mod ages_by_stocks;
mod area_base;
mod base;
mod base_migration;
mod base_stock;
mod breaks;
mod caveats;
mod checks;
mod contrast;
mod exposure;
mod fertility;
mod flows;
mod from_totals;
mod groups;
mod growth;
mod held;
mod history;
mod inputs;
mod linking;
mod male_surplus;
mod migration;
mod mortality;
mod national;
mod net_totals;
mod one_population;
mod own_growth;
mod passage;
mod peers;
mod planning;
mod pooled;
mod provenance;
mod published_table;
mod reconcile;
mod recount;
mod renewal;
mod residual;
mod series;
mod single_ages;
mod smooth;
mod smooth_migration;
mod spread;
mod standards;
mod steady_weight;
mod stocks;
mod transfers;
mod trends;
mod vital;
mod window;

use super::evidence::Inputs;
use super::finding::Finding;
use crate::error::Result;

pub use age_rates::AgeRates;
pub use ages_by_stocks::OLDEST_MIGRANT_SIGNAL;
pub use area_base::{AreaBase, Rates};
pub use base::{Base, GroupBase};
pub use fertility::{by_mothers_age, check_fertility_rates, published_schedule};
pub use planning::{Institutions, Usage};
pub use pooled::PooledRates;
pub use provenance::{Basis, Borrowed, Component, Donor, Evidence, Loan};
pub use published_table::{check_life_table, rates_like};
pub use series::Series;
pub use spread::{spread, spread_migrants};
pub use transfers::{Passage, Transfers};
pub use window::{InWindow, is_evidence, may_be_none};

pub fn estimate(inputs: Inputs, findings: &mut Vec<Finding>) -> Result<Base> {
    let mut whole = one_population::estimate(inputs, findings)?;
    whole.groups = groups::estimate(inputs, &whole, findings)?;
    Ok(whole)
}
