//! Net migration, and how it changes over a projection.

mod decay;
mod net;
pub(crate) mod rogers_castro;

pub(crate) use decay::Decay;
pub(crate) use net::Movers;
pub use net::NetMigration;

/// A scenario's assumption about migration.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MigrationModel {
    Constant,
    Decay(Decay),
    None,
}

impl MigrationModel {
    /// The migrants of a step `elapsed` years after the centre of the data window.
    pub fn migrants(&self, base: &NetMigration, elapsed: f64) -> NetMigration {
        base.scaled(match self {
            Self::Constant => 1.0,
            Self::Decay(decay) => decay.factor(elapsed),
            Self::None => 0.0,
        })
    }
}
