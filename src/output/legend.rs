//! Classes with their colours and labels.

use serde::Serialize;

use super::breaks::{Method, breaks};
use super::decimal::as_in_tables;
use super::language::Phrase;
use super::wording::categories;
use crate::model::indicator::Scale;
use crate::project::file::Language;
use crate::text::decimals_needed;

/// Maps draw it as stripes of this grey.
pub const NO_DATA: &str = "#9aa3ac";
const EXTREME_ONE_IN: usize = 20;
const DIFFERENCE_STEPS: usize = 4;
const SAMPLE: usize = 2000;
const NEUTRAL: &str = "#f5f3ee";

/// ColorBrewer's colour-blind-safe schemes, and two of matplotlib's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Palette {
    YellowBlue,
    YellowBrown,
    Blues,
    Greens,
    Purples,
    Viridis,
    Cividis,
    RedBlue,
    BrownGreen,
    OrangePurple,
}

impl Palette {
    fn is_diverging(self) -> bool {
        matches!(self, Self::RedBlue | Self::BrownGreen | Self::OrangePurple)
    }

    /// From 0 to 1: light to dark, or loss to gain.
    fn colour(self, position: f64) -> String {
        let (gradient, reversed) = match self {
            Self::YellowBlue => (colorous::YELLOW_GREEN_BLUE, false),
            Self::YellowBrown => (colorous::YELLOW_ORANGE_BROWN, false),
            Self::Blues => (colorous::BLUES, false),
            Self::Greens => (colorous::GREENS, false),
            Self::Purples => (colorous::PURPLES, false),
            Self::Viridis => (colorous::VIRIDIS, true),
            Self::Cividis => (colorous::CIVIDIS, true),
            Self::RedBlue => (colorous::RED_BLUE, false),
            Self::BrownGreen => (colorous::BROWN_GREEN, false),
            Self::OrangePurple => (colorous::PURPLE_ORANGE, true),
        };
        format!("#{:x}", gradient.eval_continuous(if reversed { 1.0 - position } else { position }))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Classing {
    /// By default quantiles; about zero, equal steps that leave the extremes to the outer classes.
    pub method: Option<Method>,
    pub classes: Option<usize>,
    /// Given by the user, in ascending order.
    pub breaks: Vec<f64>,
    pub palette: Option<Palette>,
}

/// Holds `from` but not `to`. In JSON an open end is null.
#[derive(Debug, Clone, Serialize)]
pub struct Class {
    pub from: f64,
    pub to: f64,
    pub colour: String,
    pub label: Phrase,
}

#[derive(Debug, Clone, Serialize)]
pub struct Legend {
    pub classes: Vec<Class>,
    /// The least and the greatest value; none for categories.
    #[serde(skip)]
    pub range: Option<(f64, f64)>,
}

impl Legend {
    pub fn new(values: Vec<f64>, scale: Scale, decimals: usize, classing: &Classing) -> Self {
        if let Scale::Categories(typology) = scale {
            let classes = (0..).map(f64::from).zip(categories(typology)).map(|(from, category)| Class {
                from,
                to: from + 1.0,
                colour: category.colour.into(),
                label: Phrase::in_each(|language| {
                    format!("{}: {}", category.code, language.pick(category.en, category.cs))
                }),
            });
            return Self { classes: classes.collect(), range: None };
        }
        let Classes { breaks, colours, range } = Classes::new(values, scale, classing);
        let edges = edges(&breaks);
        let digits = breaks.iter().map(|&value| decimals_needed(value)).max().unwrap_or(decimals);
        let class = |(edge, colour): (&[f64], String)| Class {
            from: edge[0],
            to: edge[1],
            colour,
            label: Phrase::in_each(|language| label(edge, range, digits, language)),
        };
        Self { classes: edges.windows(2).zip(colours).map(class).collect(), range }
    }

    pub fn colour(&self, value: Option<f64>) -> &str {
        value.and_then(|value| self.position(value)).map_or(NO_DATA, |class| &self.classes[class].colour)
    }

    fn position(&self, value: f64) -> Option<usize> {
        let value = as_in_tables(value);
        self.classes.iter().position(|class| class.from <= value && value < class.to)
    }

    /// Without the classes that none of the values falls in.
    pub fn limited_to(&self, values: impl Iterator<Item = f64>) -> Self {
        let mut is_used = vec![false; self.classes.len()];
        for class in values.filter_map(|value| self.position(value)) {
            is_used[class] = true;
        }
        let used = self.classes.iter().zip(is_used).filter(|(_, is_used)| *is_used);
        Self { classes: used.map(|(class, _)| class.clone()).collect(), range: self.range }
    }
}

/// A legend without its words.
pub struct Classes {
    pub breaks: Vec<f64>,
    pub colours: Vec<String>,
    range: Option<(f64, f64)>,
}

impl Classes {
    pub fn new(values: Vec<f64>, scale: Scale, classing: &Classing) -> Self {
        Self::of_sample(if classing.method.is_none() { thinned(values) } else { values }, scale, classing)
    }

    pub fn of_sample(mut values: Vec<f64>, scale: Scale, classing: &Classing) -> Self {
        if let Scale::Categories(typology) = scale {
            let colours: Vec<String> = categories(typology).iter().map(|category| category.colour.into()).collect();
            return Self { breaks: (1..colours.len()).map(|rank| rank as f64).collect(), colours, range: None };
        }
        // So that rounding error makes no class.
        values.iter_mut().for_each(|value| *value = as_in_tables(*value));
        values.sort_unstable_by(f64::total_cmp);
        let range = values.first().copied().zip(values.last().copied());
        let default_palette = if matches!(scale, Scale::Diverging) { Palette::RedBlue } else { Palette::YellowBlue };
        let palette = classing.palette.unwrap_or(default_palette);
        let breaks = match palette.is_diverging() {
            _ if !classing.breaks.is_empty() => classing.breaks.clone(),
            true => about_zero(&values, classing),
            false => breaks(&values, classing.method.unwrap_or(Method::Quantile), classing.classes.unwrap_or(6)),
        };
        let colours = if palette.is_diverging() {
            diverging(&edges(&breaks), range, palette)
        } else {
            sequential(breaks.len() + 1, palette)
        };
        Self { breaks, colours, range }
    }

    /// Alike on both sides of a neutral class. Each is about three times the last, since a change in one area makes
    /// small ones in all others.
    pub fn of_differences(mut sizes: Vec<f64>, decimals: usize) -> Self {
        sizes.retain(|size| size.is_finite());
        sizes.sort_unstable_by(f64::total_cmp);
        let large = sizes.iter().rev().nth(sizes.len() / 200).copied().unwrap_or(0.0);
        let rung = |nth: usize| [1.0, 3.0][nth % 2] * 10f64.powi((nth / 2) as i32) / 10f64.powi(decimals as i32);
        let rungs = (0..).take_while(|&nth| rung(nth) <= large).count().max(DIFFERENCE_STEPS);
        let upper = (rungs - DIFFERENCE_STEPS..rungs).map(rung);
        let breaks: Vec<f64> = upper.clone().rev().map(|size| -size).chain(upper).collect();
        Self { colours: diverging(&edges(&breaks), None, Palette::RedBlue), breaks, range: None }
    }
}

fn edges(breaks: &[f64]) -> Vec<f64> {
    [&[f64::NEG_INFINITY], breaks, &[f64::INFINITY]].concat()
}

/// Round breaks need no more than an even sample, with the least and the greatest.
fn thinned(values: Vec<f64>) -> Vec<f64> {
    let every = values.len() / SAMPLE;
    if every < 2 {
        return values;
    }
    let widen = |[least, most]: [f64; 2], &value: &f64| [least.min(value), most.max(value)];
    let extremes = values.iter().fold([values[0]; 2], widen);
    values.into_iter().step_by(every).chain(extremes).collect()
}

/// Breaks of the sizes, mirrored, so that equal gains and losses are equally dark.
fn about_zero(sorted: &[f64], classing: &Classing) -> Vec<f64> {
    let (Some(&least), Some(&most)) = (sorted.first(), sorted.last()) else { return Vec::new() };
    let two_sided = least < 0.0 && most >= 0.0;
    let mut sizes: Vec<f64> = sorted.iter().map(|value| value.abs()).collect();
    let method = classing.method.unwrap_or(Method::Equal);
    sizes.extend((two_sided && method == Method::Equal).then_some(0.0));
    sizes.sort_unstable_by(f64::total_cmp);
    if classing.method.is_none() {
        sizes.truncate(sizes.len() - sizes.len() / EXTREME_ONE_IN);
    }
    let per_side = if two_sided { classing.classes.unwrap_or(8).div_ceil(2) } else { classing.classes.unwrap_or(5) };
    let sizes = breaks(&sizes, method, per_side);
    let mirrored = sizes.iter().rev().map(|size| -size).chain([0.0]).chain(sizes.iter().copied());
    mirrored.filter(|&value| least < value && value <= most).collect()
}

fn sequential(classes: usize, palette: Palette) -> Vec<String> {
    let position = |class: usize| if classes == 1 { 0.45 } else { 0.08 + 0.8 * class as f64 / (classes - 1) as f64 };
    (0..classes).map(|class| palette.colour(position(class))).collect()
}

fn diverging(edges: &[f64], range: Option<(f64, f64)>, palette: Palette) -> Vec<String> {
    let (least, most) = range.unwrap_or_default();
    let side = |edge: &[f64]| match (edge[0], edge[1]) {
        (_, to) if to <= 0.0 => -1,
        (from, _) if from >= 0.0 => 1,
        (from, _) if from.is_infinite() && least >= 0.0 && most > 0.0 => 1,
        (_, to) if to.is_infinite() && most <= 0.0 && least < 0.0 => -1,
        _ => 0,
    };
    let sides: Vec<i32> = edges.windows(2).map(side).collect();
    let count = |side: i32| sides.iter().filter(|&&other| other == side).count();
    let (losses, steps) = (count(-1), count(-1).max(count(1)).max(2) as f64);
    let shade = |rank: usize| 0.09 + 0.32 * rank as f64 / (steps - 1.0);
    let colour = |(class, side): (usize, &i32)| match side {
        -1 => palette.colour(0.5 - shade(losses - 1 - class)),
        1 => palette.colour(0.5 + shade(class - losses - count(0))),
        _ => NEUTRAL.into(),
    };
    sides.iter().enumerate().map(colour).collect()
}

fn label(edge: &[f64], range: Option<(f64, f64)>, digits: usize, language: Language) -> String {
    let number = |value: f64| language.number(value, digits);
    match (edge[0].is_finite(), edge[1].is_finite(), range) {
        (true, true, _) => format!("{} {} {}", number(edge[0]), language.pick("to <", "až <"), number(edge[1])),
        (false, true, _) => format!("< {}", number(edge[1])),
        (true, false, _) => format!("≥ {}", number(edge[0])),
        (false, false, Some((least, most))) if number(least) == number(most) => number(least),
        (false, false, _) => language.pick("all values", "všechny hodnoty").into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_red(colour: &str) -> bool {
        colour[1..3] > colour[5..7]
    }

    #[test]
    fn diverging_classes_turn_at_zero_however_lopsided_the_values() {
        let values: Vec<f64> = (-40..5).map(|value| f64::from(value) + 0.5).collect();
        let legend = Legend::new(values.clone(), Scale::Diverging, 1, &Classing::default());
        assert!(legend.classes.iter().any(|class| class.from == 0.0));
        assert!(values.iter().all(|&value| is_red(legend.colour(Some(value))) == (value < 0.0)));
    }

    #[test]
    fn losses_alone_are_all_red_and_no_change_is_neutral() {
        let legend = Legend::new(vec![-30.0, -20.0, -10.0], Scale::Diverging, 1, &Classing::default());
        assert!(legend.classes.iter().all(|class| is_red(&class.colour)));
        let legend = Legend::new(vec![0.0, 1e-12], Scale::Diverging, 1, &Classing::default());
        assert_eq!((legend.colour(Some(0.0)), legend.colour(None)), (NEUTRAL, NO_DATA));
    }
}
