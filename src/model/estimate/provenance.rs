//! The record of what each base rate rests on.

use std::collections::BTreeSet;

use crate::model::area::AreaId;
use crate::model::grid::Year;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Component {
    Population,
    Fertility,
    Mortality,
    Migration,
}

impl Component {
    pub const ALL: [Self; 4] = [Self::Population, Self::Fertility, Self::Mortality, Self::Migration];

    pub fn key(self) -> &'static str {
        match self {
            Self::Population => "population",
            Self::Fertility => "fertility",
            Self::Mortality => "mortality",
            Self::Migration => "migration",
        }
    }
}

/// What was observed in the area itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    ByAge,
    BroadAges,
    LifeTable,
    Rates,
    TotalFertility,
    Residual,
    Total,
    LifeExpectancy,
    ChildrenPerWoman,
    PopulationChange,
    /// What is left of the parent's total after the areas that have one.
    Remainder,
    Nothing,
    SumOfParts,
}

impl Basis {
    /// Whether it is a count of events, which chance moves, and not a published rate or a loan.
    pub fn is_count(self) -> bool {
        matches!(self, Self::ByAge | Self::BroadAges | Self::Total | Self::Remainder | Self::ChildrenPerWoman)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loan {
    AgePattern,
    Level,
    /// The ages within a few groups that are not five-year ones.
    IrregularAges,
    /// The ages within an open group.
    OldAges,
    /// Rates for ages at which the area had nobody.
    EmptyAges,
    /// The course of the years for which the area has no figure.
    OtherYears,
    /// The ages of arrivals, where only departures have them, or the reverse.
    OtherDirection,
    /// How a total divides into men and women.
    Sexes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Donor {
    Area(AreaId),
    /// An area's ages in an earlier year, aged to the base.
    Earlier(AreaId, Year),
    Standard,
    Kannisto,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Borrowed {
    pub loan: Loan,
    pub donor: Donor,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Evidence {
    pub basis: Basis,
    /// The years that the area's own figures cover.
    pub years: Vec<Year>,
    pub borrowed: Vec<Borrowed>,
}

impl Evidence {
    pub fn new(basis: Basis, years: impl IntoIterator<Item = Year>) -> Self {
        Self { basis, years: years.into_iter().collect::<BTreeSet<_>>().into_iter().collect(), borrowed: Vec::new() }
    }

    pub fn borrowing(mut self, loan: Loan, donor: Donor) -> Self {
        self.borrow(loan, donor);
        self
    }

    pub fn borrow(&mut self, loan: Loan, donor: Donor) {
        if !self.borrowed.contains(&Borrowed { loan, donor }) {
            self.borrowed.push(Borrowed { loan, donor });
        }
    }

    pub fn donor_of(&self, loan: Loan) -> Option<Donor> {
        self.borrowed.iter().find(|borrowed| borrowed.loan == loan).map(|borrowed| borrowed.donor)
    }
}
