//! The columns of the table of indicators, in their order. New ones go last, since programs may count on that order.

use super::catalogue::{ALSO_OF_PERIODS, BuiltIn, OF_DATES, OF_DIVIDEND, OF_HOUSING, OF_LABOUR, OF_PERIODS};
use super::definition::{End, Indicator, Meaning, Scale};
use super::typology::Typology;
use crate::model::evaluate::{Band, Level};
use crate::model::evidence::{Group, PlanningTables};
use crate::model::scenario::Derived;
use crate::text::fold;

const BROAD_BANDS: [Band; 4] = [Band::All, Band::Young, Band::Working, Band::Old];
/// What schools and care are planned on, with births.
const PLANNING_AGES: [Band; 3] = [Band::UnderFive, Band::School, Band::Oldest];

/// A count that has intervals.
#[derive(Debug, Clone, Copy)]
pub enum Count {
    Band(Band),
    /// By its position among the derived forecasts.
    Derived(usize),
}

/// Where a column's values come from.
#[derive(Debug, Clone, Copy)]
pub enum Source {
    Formula(&'static BuiltIn),
    Count(Count),
    /// The level is a position in [`Level::BOTH`].
    Bound {
        of: Count,
        level: usize,
        end: End,
    },
    IntervalBasis,
    /// By the position of the group.
    GroupSize(usize),
    GroupShare(usize),
}

#[derive(Default)]
pub struct Columns {
    pub indicators: Vec<Indicator>,
    pub sources: Vec<Source>,
    /// So many come before those for planning, and have the first claim on room in a layer.
    pub main: usize,
}

impl Columns {
    pub fn new(derived: &[Derived], planning: &PlanningTables, groups: &[Group]) -> Self {
        let mut columns = Self::default();
        for (list, of_period) in [(OF_DATES, false), (OF_PERIODS, true)] {
            list.iter().for_each(|it| columns.add_formula(it, of_period));
        }
        for (position, Derived { key, label, unit, .. }) in derived.iter().enumerate() {
            let meaning = Meaning::Derived { label: label.clone(), unit: unit.clone() };
            columns.add(count(key, meaning), Source::Count(Count::Derived(position)));
        }
        for band in BROAD_BANDS {
            columns.add_bounds(band.key(), Count::Band(band));
        }
        let basis = count("interval_basis", Meaning::IntervalBasis);
        columns.add(Indicator { scale: Scale::Categories(Typology::IntervalBasis), ..basis }, Source::IntervalBasis);
        columns.main = columns.indicators.len();

        // A derived forecast may have taken one of these names, and then keeps it.
        let ages: Vec<Band> = PLANNING_AGES.into_iter().filter(|band| columns.find(band.key()).is_none()).collect();
        for &band in &ages {
            columns.add(count(band.key(), Meaning::BuiltIn), Source::Count(Count::Band(band)));
        }
        for band in ages.into_iter().chain([Band::Births]) {
            columns.add_bounds(band.key(), Count::Band(band));
        }
        for (position, derived) in derived.iter().enumerate() {
            columns.add_bounds(&derived.key, Count::Derived(position));
        }
        for (list, is_wanted) in
            [(OF_DIVIDEND, true), (OF_HOUSING, planning.has_housing()), (OF_LABOUR, planning.has_labour())]
        {
            for it in list.iter().filter(|_| is_wanted) {
                columns.add_formula(it, ALSO_OF_PERIODS.contains(&it.key));
            }
        }
        for (position, Group { name, .. }) in groups.iter().enumerate() {
            let [size, share] = group_keys(name);
            columns.add(count(&size, Meaning::GroupSize(name.clone())), Source::GroupSize(position));
            columns.add(count(&share, Meaning::GroupShare(name.clone())), Source::GroupShare(position));
        }
        columns
    }

    fn add_formula(&mut self, it: &'static BuiltIn, of_period: bool) {
        self.add(
            Indicator { key: it.key.into(), meaning: Meaning::BuiltIn, scale: it.scale, of_period },
            Source::Formula(it),
        );
    }

    fn find(&self, key: &str) -> Option<&Indicator> {
        self.indicators.iter().find(|indicator| indicator.key == key)
    }

    fn add(&mut self, indicator: Indicator, source: Source) {
        if self.find(&indicator.key).is_none() {
            self.indicators.push(indicator);
            self.sources.push(source);
        }
    }

    /// For each level, its lower and upper end.
    fn add_bounds(&mut self, key: &str, count: Count) {
        let Some(of) = self.find(key).cloned() else { return };
        for (position, level) in Level::BOTH.into_iter().enumerate() {
            for (end, word) in [(End::Lower, "lower"), (End::Upper, "upper")] {
                let bound = Indicator {
                    key: format!("{key}_{word}_{}", level.percent),
                    meaning: Meaning::Bound { of: Box::new(of.clone()), level, end },
                    scale: Scale::Sequential,
                    of_period: of.of_period,
                };
                self.add(bound, Source::Bound { of: count, level: position, end });
            }
        }
    }
}

impl Indicator {
    pub fn is_about_housing(&self) -> bool {
        self.is_among(OF_HOUSING)
    }

    pub fn is_about_labour(&self) -> bool {
        self.is_among(OF_LABOUR)
    }

    fn is_among(&self, list: &[BuiltIn]) -> bool {
        matches!(self.meaning, Meaning::BuiltIn) && list.iter().any(|it| it.key == self.key)
    }
}

/// Of a population group's size and share.
pub fn group_keys(name: &str) -> [String; 2] {
    let plain = fold(name).replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    [format!("population_{plain}"), format!("share_{plain}")]
}

fn count(key: &str, meaning: Meaning) -> Indicator {
    Indicator { key: key.into(), meaning, scale: Scale::Sequential, of_period: false }
}
