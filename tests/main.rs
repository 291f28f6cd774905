//! All integration tests are one binary, because linking is slow.
//!
//! Those that need more than a clone are ignored, with what they need as the reason. `.ci/run` runs them too.

mod accuracy;
mod any_layout;
mod architecture;
mod as_saved;
mod backtest;
mod bad_input;
mod boundaries;
mod catchments;
mod compatibility;
mod consistency;
mod evidence;
mod fuzz;
mod gdal_checked;
mod groups;
mod init;
mod invariants;
mod key_effects;
mod ledger;
mod library;
mod maps;
mod method;
mod misreads;
mod models;
mod offices;
mod official;
mod outputs;
mod own_data;
mod papers;
mod patchy_ages;
mod plans;
mod project_file;
mod properties;
mod publishers;
mod real_data;
mod reference_steps;
mod report;
mod robustness;
mod rounding;
mod said;
mod selection;
mod sexes_and_ages;
mod shortcuts;
mod sound_evidence;
mod support;
