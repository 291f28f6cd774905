use crate::model::evidence::Observations;

/// A forecast derived from rates by sex and age: pupils, workers, households, people who need care.
#[derive(Debug, Clone)]
pub struct Derived {
    pub key: String,
    /// As the author wrote them.
    pub label: String,
    pub unit: String,
    pub rates: Observations,
    /// By population group, for those that have rates of their own.
    pub of_groups: Vec<Option<Observations>>,
}
