//! Zones of residential suburbanisation, after Ouředníček, Klsák and Špačková (Demografie 61, 2019).

use std::collections::{BTreeMap, BTreeSet};

use super::area::AreaId;
use super::numeric::ratio;

/// The paper's numbers of completions are for a period of this length.
const YEARS_OF_THRESHOLDS: f64 = 12.0;
/// So many cores can count together.
const MOST_CORES: usize = 3;
/// A figure on a threshold meets it, whatever the rounding.
const TIE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zone {
    Core,
    First,
    Second,
    Third,
    /// A suburb by its migrants, where nothing is known of building.
    Ungraded,
    /// It was a suburb in an earlier period.
    Fourth,
    Rural,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Settlement {
    City,
    Suburb,
    Countryside,
}

impl Zone {
    pub const ALL: [Self; 7] =
        [Self::Core, Self::First, Self::Second, Self::Third, Self::Ungraded, Self::Fourth, Self::Rural];

    pub fn settlement(self) -> Settlement {
        match self {
            Self::Core => Settlement::City,
            Self::Fourth | Self::Rural => Settlement::Countryside,
            _ => Settlement::Suburb,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Thresholds {
    pub core_population: f64,
    /// In percent of a place's in-migrants.
    pub from_one_core: f64,
    pub from_several_cores: f64,
    /// Completions a year per 1,000 people, for zones 1 and 2.
    pub intensities: [f64; 2],
    /// Completions in the period, for zones 1 to 3. By default the paper's, in proportion to its length.
    pub completions: Option<[f64; 3]>,
    /// Large enough for cores, but suburbs by their nature.
    pub not_cores: BTreeSet<AreaId>,
}

impl Thresholds {
    pub fn completions_in(&self, years: f64) -> [f64; 3] {
        self.completions.unwrap_or([50.0, 30.0, 20.0].map(|count| (count * years / YEARS_OF_THRESHOLDS - TIE).ceil()))
    }
}

/// One municipality in one period.
#[derive(Debug, Clone, Default)]
pub struct Place {
    /// At the end of the period.
    pub people: f64,
    pub mean_people: f64,
    pub completions: Option<f64>,
    /// By origin.
    pub arrivals: BTreeMap<AreaId, f64>,
}

#[derive(Debug, Clone)]
pub struct Zoned {
    pub place: Place,
    pub zone: Zone,
    /// The core that most came from.
    pub core: Option<AreaId>,
    pub percent_from_one_core: f64,
    pub percent_from_several_cores: f64,
    /// Completions a year per 1,000 people.
    pub intensity: Option<f64>,
}

/// `earlier` is the delimitation of the period before.
pub fn delimit(
    places: &BTreeMap<AreaId, Place>,
    years: f64,
    thresholds: &Thresholds,
    earlier: Option<&BTreeMap<AreaId, Zoned>>,
) -> BTreeMap<AreaId, Zoned> {
    let is_core = |id: AreaId| places[&id].people >= thresholds.core_population && !thresholds.not_cores.contains(&id);
    let zoned = |id: AreaId, place: &Place| {
        let mut from_cores: Vec<(AreaId, f64)> = place.arrivals.iter().map(|(&id, &people)| (id, people)).collect();
        from_cores.retain(|&(origin, people)| is_core(origin) && people > 0.0);
        from_cores.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        let percent = |cores: usize| {
            ratio(
                100.0 * from_cores.iter().take(cores).map(|&(_, people)| people).sum::<f64>(),
                place.arrivals.values().sum(),
            )
            .unwrap_or(0.0)
        };
        let intensity = place.completions.and_then(|built| ratio(1000.0 * built / years, place.mean_people));
        let is_fed_by_cores = !from_cores.is_empty()
            && (percent(1) + TIE >= thresholds.from_one_core
                || percent(MOST_CORES) + TIE >= thresholds.from_several_cores);
        let was_suburb = earlier.is_some_and(|earlier| !matches!(earlier[&id].zone, Zone::Core | Zone::Rural));
        let zone = match grade(place.completions, intensity, years, thresholds).filter(|_| is_fed_by_cores) {
            _ if is_core(id) => Zone::Core,
            Some(zone) => zone,
            None if was_suburb => Zone::Fourth,
            None => Zone::Rural,
        };
        let core = from_cores.first().map(|&(core, _)| core);
        Zoned {
            place: place.clone(),
            zone,
            core,
            percent_from_one_core: percent(1),
            percent_from_several_cores: percent(MOST_CORES),
            intensity,
        }
    };
    places.iter().map(|(&id, place)| (id, zoned(id, place))).collect()
}

/// None if too little was built.
fn grade(completions: Option<f64>, intensity: Option<f64>, years: f64, thresholds: &Thresholds) -> Option<Zone> {
    let Some(built) = completions else { return Some(Zone::Ungraded) };
    let [first, second] = thresholds.intensities;
    let grades = [(Zone::First, first), (Zone::Second, second), (Zone::Third, 0.0)]
        .into_iter()
        .zip(thresholds.completions_in(years));
    let mut met = grades.filter(|&((_, least_intensity), fewest)| {
        built + TIE >= fewest && intensity.unwrap_or(0.0) + TIE >= least_intensity
    });
    met.next().map(|((zone, _), _)| zone)
}

/// The moves by the kind of their origin and of their destination. All nine are there.
pub fn streams(zoned: &BTreeMap<AreaId, Zoned>) -> BTreeMap<(Settlement, Settlement), f64> {
    let kinds = [Settlement::City, Settlement::Suburb, Settlement::Countryside];
    let mut streams: BTreeMap<_, f64> = kinds.into_iter().flat_map(|from| kinds.map(|to| ((from, to), 0.0))).collect();
    for destination in zoned.values() {
        for (origin, people) in &destination.place.arrivals {
            *streams.entry((zoned[origin].zone.settlement(), destination.zone.settlement())).or_default() += people;
        }
    }
    streams
}
