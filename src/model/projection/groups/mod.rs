//! Population groups within one projection.
//!
//! The whole is projected as ever. Each group takes its rates at its own contrast, and a part of its migrants, unless the
//! scenario gives the group a model. The step is then taken by group, and the whole is their sum.

mod division;
mod in_cities;
mod member;
mod mixing;
mod residents;
mod stepping;

pub use stepping::{GroupStep, Groups};
