use super::context::Context;
use super::file::{Choice, ModelKeys};
use super::keys::Placed;
use crate::error::Result;
use crate::model::scenario::{Assumption, Smoothing};

/// A component's keys with their defaults filled in, and the model that they make.
#[derive(Debug, Clone)]
pub struct Chosen<K: ModelKeys> {
    pub keys: Choice<K>,
    pub assumption: Assumption<K::Model>,
}

impl<K: ModelKeys> Chosen<K> {
    pub fn read(given: &Placed<Choice<K>>, context: Context) -> Result<Self> {
        let smoothing = if given.smooth { Smoothing::TowardParent } else { Smoothing::AsObserved };
        let assumption = given.model.assumption(smoothing, context, given.location())?;
        let mut keys = Choice { model: given.model.clone(), smooth: assumption.smoothing == Smoothing::TowardParent };
        keys.model.fill_in_defaults(context);
        Ok(Self { keys, assumption })
    }

    pub fn recommended(assumption: &Assumption<K::Model>) -> Self {
        Self { keys: Choice { model: K::recommended(), smooth: true }, assumption: assumption.clone() }
    }
}
