//! The typologies: sectors of the triangular diagram, Webb's types, and what an interval rests on.

use crate::model::numeric::noise_among;

/// Differences below this are rounding error.
const TIE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Typology {
    Ossan,
    Webb,
    IntervalBasis,
    Window,
}

impl Typology {
    /// From a value in the table of indicators.
    pub fn code_of(self, value: f64) -> Option<&'static str> {
        self.codes().get(value as usize).copied()
    }

    /// In the order of [`OssanSector`], [`WebbType`] , the intervals' `Reach` and [`Window`].
    pub fn codes(self) -> &'static [&'static str] {
        match self {
            Self::Ossan => &["Y", "YW", "W", "WO", "O", "YO"],
            Self::Webb => &["A", "B", "C", "D", "E", "F", "G", "H"],
            Self::IntervalBasis => &["tested", "extended", "assumed"],
            Self::Window => &["not_yet", "open", "closed"],
        }
    }
}

/// In percent.
#[derive(Debug, Clone, Copy)]
pub struct BroadShares {
    pub young: f64,
    pub working: f64,
    pub old: f64,
}

/// Named for the groups whose share is above the nation's.
#[derive(Debug, Clone, Copy)]
pub enum OssanSector {
    Young,
    YoungAndWorking,
    Working,
    WorkingAndOld,
    Old,
    YoungAndOld,
}

/// None at the national point itself.
pub fn ossan_sector(own: BroadShares, nation: BroadShares) -> Option<OssanSector> {
    match (own.young > nation.young + TIE, own.working > nation.working + TIE, own.old > nation.old + TIE) {
        (true, false, false) => Some(OssanSector::Young),
        (true, true, false) => Some(OssanSector::YoungAndWorking),
        (false, true, false) => Some(OssanSector::Working),
        (false, true, true) => Some(OssanSector::WorkingAndOld),
        (false, false, true) => Some(OssanSector::Old),
        (true, false, true) => Some(OssanSector::YoungAndOld),
        _ => None,
    }
}

/// A to D grow, and E to H shrink.
#[derive(Debug, Clone, Copy)]
pub enum WebbType {
    A,
    B,
    C,
    D,
    E,
    F,
    G,
    H,
}

/// A component of zero goes with the other, and equal sizes count as natural. None if nothing changes.
pub fn webb_type(natural: f64, migration: f64, people: f64) -> Option<WebbType> {
    // In people. An area that ended where it began must not get its type from rounding error.
    const EQUAL_WITHIN: f64 = 1e-6;
    let noise = noise_among(people);
    let mainly_natural = natural.abs() >= migration.abs() - EQUAL_WITHIN.max(noise).min(migration.abs() / 2.0);
    let (larger, smaller) = if mainly_natural { (natural, migration) } else { (migration, natural) };
    let opposed = smaller.abs() > noise && (smaller > 0.0) != (larger > 0.0);
    let (if_growing, if_shrinking) = match (mainly_natural, opposed) {
        (true, true) => (WebbType::A, WebbType::E),
        (true, false) => (WebbType::B, WebbType::F),
        (false, false) => (WebbType::C, WebbType::G),
        (false, true) => (WebbType::D, WebbType::H),
    };
    (larger.abs() > noise).then_some(if larger > 0.0 { if_growing } else { if_shrinking })
}

/// The demographic window, in which few are young and few are old.
#[derive(Debug, Clone, Copy)]
pub enum Window {
    NotYet,
    Open,
    Closed,
}

/// From the shares aged 0–14 and 65+, in percent.
pub fn window(children: f64, old: f64) -> Window {
    match (children < 30.0 - TIE, old < 15.0 - TIE) {
        (_, false) => Window::Closed,
        (true, true) => Window::Open,
        (false, true) => Window::NotYet,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn webb_types_go_round_the_diagram() {
        let points =
            [(2.0, -1.0), (2.0, 1.0), (1.0, 2.0), (-1.0, 2.0), (-2.0, 1.0), (-2.0, -1.0), (-1.0, -2.0), (1.0, -2.0)];
        let codes: String = points
            .iter()
            .map(|&(natural, migration)| Typology::Webb.codes()[webb_type(natural, migration, 100.0).unwrap() as usize])
            .collect();
        assert_eq!(codes, "ABCDEFGH");
        assert_eq!(Typology::Webb.codes()[webb_type(-3.0, 0.0, 100.0).unwrap() as usize], "F");
        assert!(webb_type(0.0, 0.0, 100.0).is_none());
        for error in [-1e-12, 0.0, 1e-12] {
            assert_eq!(Typology::Webb.codes()[webb_type(-1.6, 1.6 + error, 100.0).unwrap() as usize], "E");
        }
    }

    #[test]
    fn the_rounding_error_of_billions_picks_no_webb_type() {
        let code =
            |natural, migration| webb_type(natural, migration, 8e9).map(|it| Typology::Webb.codes()[it as usize]);
        assert_eq!(code(2e8, -2e8 - 4e-6), Some("A"));
        assert_eq!(code(2e8, -4e-6), Some("B"));
        assert_eq!(code(4e-6, 0.0), None);
        assert_eq!(code(2e8, -2e8 - 1.0), Some("H"));
    }

    #[test]
    fn an_ossan_sector_names_the_groups_above_the_nation() {
        let nation = [20.0, 60.0, 20.0];
        let shares = |[young, working, old]: [f64; 3]| BroadShares { young, working, old };
        let sector =
            |own| ossan_sector(shares(own), shares(nation)).map(|sector| Typology::Ossan.codes()[sector as usize]);
        assert_eq!(sector([24.0, 58.0, 18.0]), Some("Y"));
        assert_eq!(sector([18.0, 61.0, 21.0]), Some("WO"));
        assert_eq!(sector([21.0, 58.0, 21.0]), Some("YO"));
        assert_eq!(sector(nation), None);
    }
}
