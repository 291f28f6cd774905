//! A group's events, over those that it would have at the whole's rates (indirect standardisation).

use crate::model::area::{AreaId, PerArea};
use crate::model::estimate::area_base::AreaBase;
use crate::model::estimate::base::Base;
use crate::model::estimate::contrast::{Contrast, Contrasts};
use crate::model::estimate::window::is_evidence;
use crate::model::evidence::{Inputs, TableKind, Tables};
use crate::model::grid::BySexAge;
use crate::model::numeric::ratio;
use crate::model::scenario::Smoothing;

/// Events at which a group's own contrast gets half the weight, beside that in the area above.
const EVENTS_FOR_CONTRAST: f64 = 25.0;
/// Person-years added to every cell, so that ages at which nobody lives keep their rate.
const TRACE: f64 = 1e-9;
/// A factor this near 1 is rounding error.
const ALIKE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub enum Vital {
    Fertility,
    Mortality,
}

impl Vital {
    /// The one of counts first.
    pub fn tables(self) -> &'static [TableKind] {
        match self {
            Self::Fertility => &[TableKind::Births, TableKind::FertilityRates],
            Self::Mortality => &[TableKind::Deaths, TableKind::LifeTable, TableKind::LifeExpectancy],
        }
    }

    fn rates(self, area: &AreaBase, smoothing: Smoothing) -> BySexAge {
        match self {
            Self::Fertility => area.rates(smoothing).fertility.0.clone(),
            Self::Mortality => area.rates(smoothing).mortality.observed_rates(),
        }
    }

    fn exposure(self, area: &AreaBase) -> BySexAge {
        let exposure = area.exposure.map(|years| years + TRACE);
        match self {
            Self::Fertility => exposure.merged(area.population.grid()),
            Self::Mortality => exposure,
        }
    }

    /// The nearest area at or above `id` with rows in any of the `kinds`.
    pub fn source(inputs: Inputs, tables: &Tables, kinds: &[TableKind], id: AreaId) -> Option<AreaId> {
        let has_rows = |&id: &AreaId| {
            kinds.iter().flat_map(|&kind| tables[kind].of(id)).any(|it| is_evidence(it.period, &inputs.timeline))
        };
        inputs.areas.lineage(id).find(has_rows)
    }

    /// By group.
    pub fn contrasts(self, inputs: Inputs, whole: &Base, groups: &[Base]) -> Vec<Contrasts> {
        let of_group = |(group, base): (usize, &Base)| self.of_group(inputs, &inputs.groups[group].tables, whole, base);
        let mut all: Vec<Contrasts> = groups.iter().enumerate().map(of_group).collect();
        let counts = &self.tables()[..1];
        let has_counts = |tables: &Tables, id: AreaId| Self::source(inputs, tables, counts, id).is_some();
        for id in inputs.areas.ids() {
            let counting = inputs.groups.iter().filter(|group| has_counts(&group.tables, id)).count();
            let knowing = inputs
                .groups
                .iter()
                .filter(|group| Self::source(inputs, &group.tables, self.tables(), id).is_some())
                .count();
            if counting > 0 && counting == knowing && has_counts(inputs.tables, id) {
                let exposures: Vec<BySexAge> = groups.iter().map(|base| self.exposure(&base.areas[id])).collect();
                let rates = |smoothing| self.rates(&whole.areas[id], smoothing);
                add_up(
                    all.iter_mut().map(|it| &mut it.observed[id]).collect(),
                    &rates(Smoothing::AsObserved),
                    &exposures,
                );
                add_up(
                    all.iter_mut().map(|it| &mut it.smoothed[id]).collect(),
                    &rates(Smoothing::TowardParent),
                    &exposures,
                );
            }
        }
        let is_alike = |it: &Contrast| {
            it.extra.total() == 0.0 && it.factors.values().iter().all(|factor| (factor - 1.0).abs() < ALIKE)
        };
        for by_area in all.iter_mut().flat_map(|it| [&mut it.observed, &mut it.smoothed]) {
            by_area.change_in_parallel(|_, contrast| drop(contrast.take_if(|it| is_alike(it))));
        }
        all
    }

    fn of_group(self, inputs: Inputs, tables: &Tables, whole: &Base, own: &Base) -> Contrasts {
        let areas = inputs.areas;
        let events = PerArea::bottom_up(areas, |id, parts: Vec<&Events>| {
            let exposure = self.exposure(&own.areas[id]).scaled(inputs.timeline.window.length());
            let sum = |of: fn(&Events) -> &BySexAge| BySexAge::sum(exposure.grid(), parts.iter().map(|part| of(part)));
            if !parts.is_empty() {
                return Events {
                    observed: sum(|it| &it.observed),
                    expected: sum(|it| &it.expected),
                    exposure: sum(|it| &it.exposure),
                };
            }
            let at_rates_of = |base: &Base| self.rates(&base.areas[id], Smoothing::AsObserved).times(&exposure);
            Events { observed: at_rates_of(own), expected: at_rates_of(whole), exposure }
        });
        let shrunk = PerArea::top_down(areas, |id, done: &PerArea<BySexAge>| {
            events[id].shrunk(areas[id].parent.map(|parent| &done[parent]))
        });
        let source = |id: AreaId| Self::source(inputs, tables, self.tables(), id);
        let is_counted = |id: AreaId| Self::source(inputs, tables, &self.tables()[..1], id) == Some(id);
        let smoothed = |source: AreaId| match is_counted(source) {
            true => Contrast { factors: shrunk[source].clone(), extra: shrunk[source].scaled(0.0) },
            false => events[source].contrast(),
        };
        Contrasts {
            observed: PerArea::new(areas, |id| Some(events[source(id)?].contrast())),
            smoothed: PerArea::new(areas, |id| source(id).map(smoothed)),
        }
    }
}

/// In the whole window.
struct Events {
    observed: BySexAge,
    expected: BySexAge,
    exposure: BySexAge,
}

impl Events {
    fn contrast(&self) -> Contrast {
        let rates = self.observed.zip_with(&self.exposure, |events, years| events / years);
        Contrast {
            factors: self
                .observed
                .zip_with(&self.expected, |observed, expected| ratio(observed, expected).unwrap_or(1.0)),
            extra: rates.zip_with(&self.expected, |rate, expected| if expected > 0.0 { 0.0 } else { rate }),
        }
    }

    /// First the level, then each age about the pattern of the area above at that level.
    fn shrunk(&self, above: Option<&BySexAge>) -> BySexAge {
        let prior = above.cloned().unwrap_or_else(|| self.expected.map(|_| 1.0));
        let level = (self.observed.total() + EVENTS_FOR_CONTRAST) / (self.expected.dot(&prior) + EVENTS_FOR_CONTRAST);
        BySexAge::from_fn(prior.grid(), |sex, group| {
            let prior = level * prior[sex][group];
            (self.observed[sex][group] + EVENTS_FOR_CONTRAST * prior)
                / (self.expected[sex][group] + EVENTS_FOR_CONTRAST)
        })
    }
}

/// The groups' events come to the whole's. Those without figures have what the others leave.
fn add_up(mut contrasts: Vec<&mut Option<Contrast>>, rates: &BySexAge, exposures: &[BySexAge]) {
    let (mut all, mut known, mut unknown) = (0.0, 0.0, 0.0);
    for (contrast, exposure) in contrasts.iter().zip(exposures) {
        all += rates.dot(exposure);
        match contrast {
            Some(contrast) => known += contrast.applied_to(rates).dot(exposure),
            None => unknown += rates.dot(exposure),
        }
    }
    let has_rest = unknown > ALIKE.sqrt() * all;
    let of_known = ratio(all, known).filter(|_| !has_rest || known > all).unwrap_or(1.0);
    let of_unknown = ratio((all - known).max(0.0), unknown).filter(|_| has_rest).unwrap_or(1.0);
    for contrast in &mut contrasts {
        **contrast = Some(match contrast.take() {
            Some(Contrast { factors, extra }) => {
                Contrast { factors: factors.scaled(of_known), extra: extra.scaled(of_known) }
            }
            None => Contrast { factors: rates.map(|_| of_unknown), extra: rates.scaled(0.0) },
        });
    }
}
