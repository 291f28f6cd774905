//! What to map, and the words that go with it.

use super::choropleth::{Choropleth, Panel};
use super::diagrams::Diagram;
use super::layout::Layout;
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::indicator::{Column, Indicator, Scale};
use crate::output::language::Phrase;
use crate::output::legend::{Classes, Classing, Legend};
use crate::output::svg::Drawing;
use crate::output::view::View;

const MOST_PANELS: usize = 36;

/// Scenarios, dates and the indicator are positions in the results. There is a panel for each scenario and date.
#[derive(Clone)]
pub struct Request<'a> {
    pub view: &'a View<'a>,
    pub areas: &'a [AreaId],
    pub indicator: usize,
    pub scenarios: Vec<usize>,
    pub dates: Vec<usize>,
    /// The scenario that is taken away.
    pub minus: Option<usize>,
    pub classing: Classing,
    pub title: Option<String>,
}

impl Request<'_> {
    pub fn map(&self, layout: &Layout) -> Result<Drawing> {
        let (view, indicator) = (self.view, self.indicator());
        let (panels, legend) = self.panels_and_legend()?;
        let words = |value: f64| {
            indicator
                .category_code(value)
                .map_or_else(|| view.language.number(value, indicator.decimals()), str::to_owned)
        };
        Ok(Choropleth {
            title: self.title(),
            subtitle: self.subtitle(),
            notes: self.notes(),
            areas: self.areas,
            panels,
            legend,
            words: &words,
        }
        .draw(view, layout))
    }

    pub fn panels_and_legend(&self) -> Result<(Vec<Panel>, Legend)> {
        let indicator = self.indicator();
        if self.minus.is_some() && indicator.is_category() {
            return Err(Error::new(format!("`{}` is a type, so scenarios cannot be subtracted", indicator.key))
                .with_help("name both with --scenario."));
        }
        if self.scenarios.len() * self.dates.len() > MOST_PANELS {
            return Err(Error::new(format!("a figure holds at most {MOST_PANELS} maps"))
                .with_help("name fewer years or scenarios."));
        }
        let panels: Vec<Panel> = self
            .scenarios
            .iter()
            .flat_map(|&scenario| self.dates.iter().map(move |&date| self.panel(scenario, date)))
            .collect();
        let legend = if self.minus.is_some() { self.legend_of_differences(&panels) } else { self.shared_legend() };
        Ok((panels, legend))
    }

    pub fn diagram(&self) -> Result<Drawing> {
        let (&[scenario], &[date], None) = (&self.scenarios[..], &self.dates[..], self.minus) else {
            return Err(Error::new("a diagram shows one scenario in one year"));
        };
        let column = Column { scenario, date, indicator: self.indicator };
        Diagram { view: self.view, areas: self.areas, column, legend: self.shared_legend() }.draw(
            &self.title(),
            &self.subtitle(),
            &self.notes(),
        )
    }

    fn notes(&self) -> Vec<Phrase> {
        self.view.results.notes_on_figure(self.indicator(), self.areas, &self.dates)
    }

    pub fn indicator(&self) -> &Indicator {
        &self.view.results.table.indicators[self.indicator]
    }

    /// Unless other classes are asked for, the middle one is neutral, so that an area without any is not coloured as a gain.
    fn legend_of_differences(&self, panels: &[Panel]) -> Legend {
        let values: Vec<f64> = panels.iter().flat_map(|panel| &panel.values).flatten().copied().collect();
        let (mut classing, decimals) = (self.classing.clone(), self.indicator().decimals());
        if classing.method.is_none() && classing.classes.is_none() && classing.breaks.is_empty() {
            classing.breaks = Classes::of_differences(values.iter().map(|it| it.abs()).collect(), decimals).breaks;
        }
        Legend::new(values, Scale::Diverging, decimals, &classing)
    }

    fn shared_legend(&self) -> Legend {
        let values =
            self.dates.iter().flat_map(|&date| self.view.values_of_all_scenarios(self.areas, date, self.indicator));
        Legend::new(values.collect(), self.indicator().scale, self.indicator().decimals(), &self.classing)
    }

    fn panel(&self, scenario: usize, date: usize) -> Panel {
        let value =
            |id: AreaId, scenario| self.view.results.get(id, Column { scenario, date, indicator: self.indicator });
        let shown = |&id: &AreaId| Some(value(id, scenario)? - self.minus.map_or(Some(0.0), |minus| value(id, minus))?);
        let parts = [
            (self.scenarios.len() > 1).then(|| self.scenario_name(scenario).to_owned()),
            (self.dates.len() > 1).then(|| self.when(date)),
        ];
        Panel {
            title: parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
            values: self.areas.iter().map(shown).collect(),
        }
    }

    fn scenario_name(&self, scenario: usize) -> &str {
        &self.view.results.project.scenarios[scenario].name
    }

    fn when(&self, date: usize) -> String {
        let (timeline, year) = (&self.view.results.project.timeline, self.view.results.dates()[date]);
        match self.indicator() {
            indicator if indicator.of_period => timeline.period_before(year).to_string().replace('-', "–"),
            indicator if indicator.key.starts_with("change") => format!("{}–{year}", timeline.base_year),
            _ => year.to_string(),
        }
    }

    fn title(&self) -> String {
        let label = self.indicator().label();
        let label = label.of(self.view.language);
        self.title.clone().unwrap_or_else(|| {
            if let [date] = self.dates[..] { format!("{label}, {}", self.when(date)) } else { label.into() }
        })
    }

    pub fn unit(&self) -> String {
        let language = self.view.language;
        match (self.indicator().unit().of(language), self.minus) {
            ("%", Some(_)) => language.pick("percentage points", "procentní body").into(),
            (unit, _) => unit.into(),
        }
    }

    fn subtitle(&self) -> String {
        let (language, unit) = (self.view.language, self.unit());
        let unit = if unit == "%" { language.pick("percent", "v procentech") } else { &unit };
        let scenario = match self.scenarios[..] {
            [only] if self.dates != [0] || self.minus.is_some() => {
                format!("{} {}", language.pick("scenario", "scénář"), self.scenario_name(only))
            }
            [_] => language.pick("base data", "výchozí data").into(),
            _ => language.pick("by scenario", "podle scénářů").into(),
        };
        let minus = self.minus.map_or_else(String::new, |minus| format!(" minus {}", self.scenario_name(minus)));
        [&self.view.title(), &(scenario + &minus), unit]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" · ")
    }
}
