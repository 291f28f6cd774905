//! How wrong projections turned out, and so how far to trust the next.

mod backtest;
mod band;
mod benchmarks;
mod borrowed_ages;
mod calibration;
mod case;
mod catchment_errors;
mod error_rule;
mod intervals;
mod level;
mod past_errors;
pub mod plausibility;
mod rival;
mod score;
mod tally;
mod trial;
mod truth;
mod years;

pub use backtest::{PastProjections, TestPlan, backtest};
pub use band::Band;
pub use benchmarks::Benchmark;
pub use calibration::Calibration;
pub use case::Contender;
pub use intervals::{AreaIntervals, Intervals, WeightedSum};
pub use level::{ByLevel, Interval, Level};
pub use rival::Rival;
pub use score::{Score, SizeClass, scores};
pub use tally::IntervalTally;
pub use years::Horizons;
