//! One indicator of all areas, and the classes that its maps share in every year and scenario.

use serde_json::{Value, json};

use super::packing::{in_units, pack};
use crate::model::area::AreaId;
use crate::model::indicator::{Indicator, Scale, Values};
use crate::output::legend::{Classes, Classing};
use crate::output::view::View;

/// Round breaks need no more values than this.
const SAMPLE: usize = 3000;
const FEWEST_SAMPLED_AREAS: usize = 20;
/// More than a lone map has, since they must cover all years.
const CLASSES: usize = 7;
const CLASSES_ABOUT_ZERO: usize = 10;
/// With more, the differences of all pairs share their classes.
const MOST_PAIRED_SCENARIOS: usize = 12;

/// `position` is that of the indicator among the `scenarios`' values.
pub fn layer(view: &View, indicator: usize, scenarios: &[&Values], position: usize) -> Value {
    let layer = Layer { indicator: &view.results.table.indicators[indicator], scenarios, position };
    let levels = view.levels();
    let mut json = json!({
        "legends": levels.iter().map(|(_, areas)| legend(&layer.classes(areas))).collect::<Vec<_>>(),
        "differences": levels.iter().map(|(_, areas)| layer.differences(areas)).collect::<Vec<_>>(),
    });
    json["values"] = pack(layer.gathered(&view.areas).into_iter().map(in_units(layer.indicator)), 1.0).into();
    json
}

/// The page words it itself.
fn legend(classes: &Classes) -> Value {
    json!([classes.breaks, classes.colours])
}

/// Infinite if there are no numbers.
fn least_and_most(values: &[f64]) -> [f64; 2] {
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for &value in values {
        // Quicker than `min` and `max`, and NaN fails both tests.
        least = if value < least { value } else { least };
        most = if value > most { value } else { most };
    }
    [least, most]
}

pub struct Layer<'a> {
    pub indicator: &'a Indicator,
    pub scenarios: &'a [&'a Values],
    pub position: usize,
}

impl Layer<'_> {
    fn series(&self, id: AreaId, scenario: usize) -> &[f64] {
        self.scenarios[scenario].series(id, self.position)
    }

    /// By area, scenario and date. The series lie far apart, and a loop that only copies can wait for many at once.
    fn gathered(&self, areas: &[AreaId]) -> Vec<f64> {
        let scenarios = || 0..self.scenarios.len();
        let all: Vec<&[f64]> = areas.iter().flat_map(|&id| scenarios().map(move |it| self.series(id, it))).collect();
        all.concat()
    }

    /// Evenly spread, so that with all their dates in so many scenarios they fill the sample.
    fn sampled(&self, areas: &[AreaId], scenarios: usize) -> Vec<AreaId> {
        let wanted = (SAMPLE / (scenarios * self.series(areas[0], 0).len())).max(FEWEST_SAMPLED_AREAS);
        areas.iter().copied().step_by(areas.len().div_ceil(wanted)).collect()
    }

    pub fn classes(&self, areas: &[AreaId]) -> Classes {
        let sampled = self.sampled(areas, self.scenarios.len());
        let mut values = self.gathered(&sampled);
        if sampled.len() < areas.len() {
            values.extend(least_and_most(&self.gathered(areas)));
        }
        values.retain(|value| value.is_finite());
        let is_two_sided = matches!(self.indicator.scale, Scale::Diverging) && values.iter().any(|&value| value < 0.0);
        let classes = if is_two_sided { CLASSES_ABOUT_ZERO } else { CLASSES };
        let classing = Classing { classes: Some(classes), ..Classing::default() };
        Classes::of_sample(values, self.indicator.scale, &classing)
    }

    /// For the pairs (1, 0), (2, 0), (2, 1) and so on, or one for them all.
    fn differences(&self, areas: &[AreaId]) -> Vec<Value> {
        let count = if self.indicator.is_category() { 0 } else { self.scenarios.len() };
        let pairs = (1..count.min(if count > MOST_PAIRED_SCENARIOS { 2 } else { count }))
            .flat_map(|one| (0..one).map(move |other| (one, other)));
        pairs.map(|(one, other)| legend(&self.classes_of_difference(areas, one, other))).collect()
    }

    pub fn classes_of_difference(&self, areas: &[AreaId], one: usize, other: usize) -> Classes {
        let pairs = match self.scenarios.len() {
            count if count > MOST_PAIRED_SCENARIOS => (1..count).map(|one| (one, 0)).collect(),
            _ => vec![(one, other)],
        };
        let mut sizes = Vec::new();
        for id in self.sampled(areas, pairs.len()) {
            for &(one, other) in &pairs {
                sizes.extend(self.series(id, one).iter().zip(self.series(id, other)).map(|(a, b)| (a - b).abs()));
            }
        }
        Classes::of_differences(sizes, self.indicator.decimals())
    }
}
