//! How wrong projections turned out, and so how far to trust the next.

mod backtest;
mod benchmarks;
mod case;
mod error_rule;
mod intervals;
mod past_errors;
pub mod plausibility;
mod score;
mod trial;

pub use backtest::{PastProjections, backtest};
pub use benchmarks::Benchmark;
pub use case::Contender;
pub use error_rule::{Band, BandSizes, Level};
pub use intervals::Calibration;
pub use score::{Score, SizeClass, scores};
