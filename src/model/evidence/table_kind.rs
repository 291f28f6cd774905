//! What a table can hold.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    Population,
    Births,
    FertilityRates,
    Deaths,
    Exposure,
    LifeTable,
    LifeExpectancy,
    Migration,
    /// Rates by sex and age, as of a derived forecast. This and the rest are not among [`Self::ALL`].
    Shares,
    Dwellings,
    Completions,
    Households,
    Institutions,
    Jobs,
}

impl TableKind {
    /// Those that the base rates rest on.
    pub const ALL: [Self; 8] = [
        Self::Population,
        Self::Births,
        Self::FertilityRates,
        Self::Deaths,
        Self::Exposure,
        Self::LifeTable,
        Self::LifeExpectancy,
        Self::Migration,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Population => "population",
            Self::Births => "births",
            Self::FertilityRates => "fertility_rates",
            Self::Deaths => "deaths",
            Self::Exposure => "exposure",
            Self::LifeTable => "life_table",
            Self::LifeExpectancy => "life_expectancy",
            Self::Migration => "migration",
            Self::Shares => "rates",
            Self::Dwellings => "dwellings",
            Self::Completions => "completions",
            Self::Households => "households",
            Self::Institutions => "institutions",
            Self::Jobs => "jobs",
        }
    }

    /// Counted on a day, not over a year.
    pub fn is_stock(self) -> bool {
        matches!(self, Self::Population | Self::Dwellings | Self::Households | Self::Institutions | Self::Jobs)
    }

    /// Counts can be added up; rates, probabilities and expectancies cannot.
    pub fn holds_counts(self) -> bool {
        !matches!(self, Self::FertilityRates | Self::LifeTable | Self::LifeExpectancy | Self::Shares)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    /// Also the flow of every table that is not about migration.
    Net,
    In,
    Out,
}

impl Flow {
    /// As in the column `flow`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Net => "net",
            Self::In => "in",
            Self::Out => "out",
        }
    }
}
