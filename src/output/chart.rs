//! Line and bar charts, for the commands that analyse one area.

use super::breaks::ticks;
use super::map::key;
use super::svg::{Drawing, Figure, MARGIN, MUTED, Type, WIDTH};
use crate::project::file::Language;

pub const SEX_COLOURS: [&str; 2] = ["#0072b2", "#d55e00"];
const HEIGHT: f64 = 440.0;
const LEFT: f64 = MARGIN + 56.0;

pub enum Mark {
    Line,
    Dots,
    /// With the offset from their x.
    Bars(f64),
    /// The points go round it.
    Band,
}

pub struct Series {
    /// Left out of the legend if empty.
    pub label: String,
    pub colour: &'static str,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

pub struct Chart {
    pub title: String,
    pub subtitle: String,
    pub logarithmic: bool,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn draw(&self, source: &str) -> Drawing {
        let mut figure = Figure::new(&self.title, &self.subtitle);
        key::swatches(
            &mut figure,
            &self
                .series
                .iter()
                .filter(|it| !it.label.is_empty())
                .map(|it| (it.colour, it.label.as_str()))
                .collect::<Vec<_>>(),
        );
        let scaled = |series: &Series| -> Vec<(f64, f64)> {
            series
                .points
                .iter()
                .map(|&(x, y)| (x, if self.logarithmic { y.log10() } else { y }))
                .filter(|point| point.1.is_finite())
                .collect()
        };
        let all: Vec<(f64, f64)> = self.series.iter().flat_map(scaled).collect();
        let has_bars = self.series.iter().any(|series| matches!(series.mark, Mark::Bars(_)));
        let range = |values: Vec<f64>, padding: f64| {
            let (low, high) =
                values.into_iter().fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
            if low < high {
                (low - padding * (high - low), high + padding * (high - low))
            } else {
                (low.min(1e9) - 1.0, low.min(1e9) + 1.0)
            }
        };
        let (left, right) = range(all.iter().map(|point| point.0).collect(), 0.03);
        let (bottom, top) = range(all.iter().map(|point| point.1).chain(has_bars.then_some(0.0)).collect(), 0.05);
        let (y0, width) = (figure.y + 8.0, WIDTH - MARGIN - LEFT);
        let place =
            |(x, y): (f64, f64)| (LEFT + width * (x - left) / (right - left), y0 + HEIGHT * (top - y) / (top - bottom));

        let marks = if self.logarithmic {
            (bottom.ceil() as i32..=top.floor() as i32).map(f64::from).collect()
        } else {
            ticks(bottom, top, 9)
        };
        for mark in marks {
            let (y, value) = (place((left, mark)).1, if self.logarithmic { 10f64.powf(mark) } else { mark });
            figure.line(&[(LEFT, y), (LEFT + width, y)], if value == 0.0 { MUTED } else { "#dde2e7" }, 0.8);
            figure.text(LEFT - 8.0, y + 4.0, &Language::English.short(value), Type::SMALL.anchored("end"));
        }
        for mark in ticks(left, right, 13) {
            figure.text(place((mark, top)).0, y0 + HEIGHT + 18.0, &mark.to_string(), Type::SMALL.anchored("middle"));
        }
        for series in &self.series {
            let points: Vec<(f64, f64)> = scaled(series).into_iter().map(place).collect();
            match series.mark {
                Mark::Line => figure.line(&points, series.colour, 2.2),
                Mark::Band => figure.polygon(&points, series.colour, 0.13),
                Mark::Dots => points.iter().for_each(|&at| figure.dot(at, 2.4, series.colour, "white", &series.label)),
                Mark::Bars(offset) => {
                    let (bar, zero) = (0.36 * width / points.len().max(12) as f64, place((left, 0.0)).1);
                    points.iter().for_each(|&(x, y)| {
                        figure.rectangle(
                            x + (offset - 1.0) * bar,
                            y.min(zero),
                            bar,
                            (y - zero).abs(),
                            series.colour,
                            "none",
                        )
                    });
                }
            }
        }
        figure.y = y0 + HEIGHT + 24.0;
        figure.finish(&[source.into()])
    }
}
