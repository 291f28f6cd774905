use std::ops::{Index, IndexMut};

/// The two sexes of population statistics.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sex {
    /// Men and boys.
    Male,
    /// Women and girls.
    Female,
}

impl Sex {
    pub(crate) const BOTH: [Self; 2] = [Self::Male, Self::Female];

    pub(crate) fn code(self) -> &'static str {
        BySex { male: "m", female: "f" }[self]
    }

    pub(crate) fn people(self) -> &'static str {
        BySex { male: "men", female: "women" }[self]
    }

    pub(crate) fn other(self) -> Self {
        BySex { male: Self::Female, female: Self::Male }[self]
    }
}

/// One value for men and one for women.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct BySex<T> {
    pub male: T,
    pub female: T,
}

impl<T> BySex<T> {
    pub fn from_fn(mut value: impl FnMut(Sex) -> T) -> Self {
        Self { male: value(Sex::Male), female: value(Sex::Female) }
    }

    pub fn map<U>(&self, mut function: impl FnMut(&T) -> U) -> BySex<U> {
        BySex::from_fn(|sex| function(&self[sex]))
    }
}

impl BySex<f64> {
    pub fn mean(self) -> f64 {
        (self.male + self.female) / 2.0
    }
}

impl<T> Index<Sex> for BySex<T> {
    type Output = T;

    fn index(&self, sex: Sex) -> &T {
        match sex {
            Sex::Male => &self.male,
            Sex::Female => &self.female,
        }
    }
}

impl<T> IndexMut<Sex> for BySex<T> {
    fn index_mut(&mut self, sex: Sex) -> &mut T {
        match sex {
            Sex::Male => &mut self.male,
            Sex::Female => &mut self.female,
        }
    }
}
