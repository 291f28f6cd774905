use std::fmt;

/// A calendar year; as a date, its 1 January.
pub(crate) type Year = i32;

/// The years that files and settings may name.
pub(crate) const YEARS: std::ops::RangeInclusive<Year> = 1700..=2500;

/// A day of any year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Day {
    pub month: u8,
    pub day: u8,
}

impl Day {
    pub const FIRST: Self = Self { month: 1, day: 1 };
    pub const MIDDLE: Self = Self { month: 7, day: 1 };
    pub const LAST: Self = Self { month: 12, day: 31 };

    pub fn new(month: u8, day: u8) -> Option<Self> {
        ((1..=12).contains(&month) && (1..=Self::end_of(month).day).contains(&day)).then_some(Self { month, day })
    }

    pub fn end_of(month: u8) -> Self {
        let day = match month {
            2 => 29,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Self { month, day }
    }

    pub fn is_turn_of_year(self) -> bool {
        self == Self::FIRST || self == Self::LAST
    }

    /// Whether offices usually count their stocks on it.
    pub fn is_usual(self) -> bool {
        self.is_turn_of_year() || self == Self::MIDDLE || self == Self::end_of(6)
    }
}

/// Whole calendar years, both ends included.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Period {
    pub first: Year,
    pub last: Year,
}

impl Period {
    pub fn of_year(year: Year) -> Self {
        Self { first: year, last: year }
    }

    /// From 1 January of `start` to 1 January of `end`.
    pub fn between(start: Year, end: Year) -> Self {
        Self { first: start, last: end - 1 }
    }

    pub fn years(self) -> std::ops::RangeInclusive<Year> {
        self.first..=self.last
    }

    pub fn length(self) -> f64 {
        f64::from(self.last - self.first + 1)
    }

    pub fn contains(self, year: Year) -> bool {
        self.years().contains(&year)
    }

    pub fn shared_years(self, other: Self) -> i32 {
        (self.last.min(other.last) - self.first.max(other.first) + 1).max(0)
    }

    pub fn centre(self) -> f64 {
        f64::from(self.first) + self.length() / 2.0
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last { write!(f, "{}", self.first) } else { write!(f, "{}-{}", self.first, self.last) }
    }
}

/// The data window and the dates of a projection.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Timeline {
    pub window: Period,
    pub base_year: Year,
    pub end_year: Year,
    pub step: u16,
    /// Years between the dates of the results: the step, or 1 if the years between are reported.
    pub reported_step: u16,
}

impl Timeline {
    /// The dates of the results.
    pub fn dates(&self) -> impl Iterator<Item = Year> + use<> {
        (self.base_year..=self.end_year).step_by(self.reported_step.into())
    }

    pub fn steps(&self) -> impl Iterator<Item = Period> + use<> {
        let step = Year::from(self.step);
        (self.base_year..self.end_year).step_by(self.step.into()).map(move |start| Period::between(start, start + step))
    }

    /// Δ of a step, counted from 0.
    pub fn elapsed_in(&self, step: usize) -> f64 {
        self.elapsed(self.base_year + (step as Year + 1) * Year::from(self.step))
    }

    /// Δ of the method: years from the centre of the window to the centre of the step that ends at `date`.
    pub fn elapsed(&self, date: Year) -> f64 {
        Period::between(date - Year::from(self.step), date).centre() - self.window.centre()
    }

    /// The years whose events are reported at `date`: the step before it, or the window at the base.
    pub fn period_before(&self, date: Year) -> Period {
        if date == self.base_year { self.window } else { Period::between(date - Year::from(self.reported_step), date) }
    }
}
