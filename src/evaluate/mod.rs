//! How wrong projections turned out, and so how far to trust the next.

mod backtest;
mod benchmarks;
mod intervals;
mod trial;

pub use backtest::{Backtest, RECOMMENDED, Score};
pub use intervals::{Calibration, GROUPS, LEVELS};
