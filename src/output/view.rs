//! The part of the results that layers, maps, report and workbook show.

use super::language::Phrase;
use super::legend::{Classing, Legend};
use super::selection::Selection;
use crate::error::{Error, Result};
use crate::gis::Shapes;
use crate::model::area::{AreaId, Hierarchy, PerArea};
use crate::project::file::Language;
use crate::results::Results;
use crate::warning::{Rank, Warning};

#[derive(Clone)]
pub struct View<'a> {
    pub results: &'a Results,
    /// From the top down.
    pub areas: Vec<AreaId>,
    /// The levels and dates that get layers, maps and rows. Evidence and warnings are given for all `areas`.
    shown_levels: Vec<&'a str>,
    pub dates: Vec<usize>,
    pub shapes: Option<&'a PerArea<Shapes>>,
    pub language: Language,
}

impl<'a> View<'a> {
    /// Of all areas, or of `top` and what lies in it. Shapes are dissolved only if they will be `drawn`.
    pub fn new(results: &'a Results, top: Option<&str>, drawn: bool) -> Result<Self> {
        let project = &results.project;
        let shapes = drawn.then(|| Self::shapes_of(results)).flatten();
        let Selection { levels, dates, .. } = Selection::all(project);
        let (areas, language) = (results.areas_within(top)?, project.settings.output.language);
        Ok(Self { results, areas, shown_levels: levels, dates, shapes, language })
    }

    pub fn shapes_of(results: &Results) -> Option<&PerArea<Shapes>> {
        Some(results.project.geography.as_ref()?.shapes(&results.project.areas))
    }

    pub fn drawn_shapes(&self) -> Result<&'a PerArea<Shapes>> {
        self.shapes.ok_or_else(no_boundaries)
    }

    pub fn with_shapes(self, shapes: Option<&'a PerArea<Shapes>>) -> Self {
        Self { shapes, ..self }
    }

    pub fn of_lone_area(&self, id: AreaId) -> Self {
        Self { areas: vec![id], shapes: None, ..self.clone() }
    }

    pub fn limited_to(&self, selection: &Selection<'a>) -> Result<Self> {
        let limited = Self { shown_levels: selection.levels.clone(), dates: selection.dates.clone(), ..self.clone() };
        if limited.levels().is_empty() {
            let own: Vec<&str> = self.levels().into_iter().map(|(level, _)| level).collect();
            return Err(Error::new(format!("{} has no area on the chosen levels", self.hierarchy()[self.areas[0]]))
                .with_help(format!("its levels are {}.", own.join(", "))));
        }
        Ok(limited)
    }

    pub fn hierarchy(&self) -> &'a Hierarchy {
        &self.results.project.areas
    }

    pub fn holds(&self, id: AreaId) -> bool {
        self.position(id).is_some()
    }

    pub fn position(&self, id: AreaId) -> Option<usize> {
        self.areas.binary_search(&id).ok()
    }

    /// The project's name, and the area's if the view is limited to one.
    pub fn title(&self) -> String {
        let (name, whole) = (self.results.project.name(), self.areas.len() == self.hierarchy().reported_len());
        if whole { name.into() } else { format!("{name}: {}", self.hierarchy()[self.areas[0]].name) }
    }

    /// From the top down, each with its areas.
    pub fn levels(&self) -> Vec<(&'a str, Vec<AreaId>)> {
        let on_level = |level: &'a str| {
            (level, self.areas.iter().copied().filter(|&id| self.hierarchy()[id].level == level).collect::<Vec<_>>())
        };
        self.shown_levels.iter().copied().map(on_level).filter(|(_, areas)| !areas.is_empty()).collect()
    }

    /// The level with the most outlines, or else with the most areas.
    pub fn main_level(&self) -> (&'a str, Vec<AreaId>) {
        let outlines = |areas: &[AreaId]| {
            areas.iter().filter(|&&id| self.shapes.is_some_and(|shapes| shapes[id].outline.is_some())).count()
        };
        let is_nested = |areas: &[AreaId]| !self.hierarchy()[areas[0]].is_catchment();
        self.levels()
            .into_iter()
            .max_by_key(|(_, areas)| (is_nested(areas), outlines(areas), areas.len()))
            .unwrap_or_default()
    }

    /// All scenarios share their classes, so that their maps can be compared.
    pub fn values_of_all_scenarios(&self, areas: &[AreaId], date: usize, indicator: usize) -> Vec<f64> {
        let mut values = Vec::with_capacity(areas.len() * self.results.projections.len());
        for scenario in 0..self.results.projections.len() {
            let figures = self.results.figures(scenario);
            values.extend(areas.iter().filter_map(|&id| figures.get(id, date, indicator)));
        }
        values
    }

    pub fn default_legend(&self, areas: &[AreaId], date: usize, indicator: usize) -> Legend {
        let (values, indicator) =
            (self.values_of_all_scenarios(areas, date, indicator), &self.results.table.indicators[indicator]);
        Legend::new(values, indicator.scale, indicator.decimals(), &Classing::default())
    }

    /// The run's warnings, but for trifles and those about areas outside the view.
    pub fn warnings(&self) -> impl Iterator<Item = &'a Warning> {
        let inside = |code: &str| self.hierarchy().get(code).is_none_or(|id| self.holds(id));
        self.results
            .warnings()
            .iter()
            .filter(move |warning| warning.rank() < Rank::Trifle && warning.area().is_none_or(inside))
    }

    pub fn source_line(&self) -> Phrase {
        let project = &self.results.project;
        let (name, version) = (project.name(), env!("CARGO_PKG_VERSION"));
        let source = project.settings.source.as_deref().map(|source| source.trim_end_matches('.'));
        let credits = project
            .geography
            .as_ref()
            .map(|geography| geography.credits.join("; "))
            .filter(|credits| !credits.is_empty());
        let boundaries =
            |word: &str| credits.as_ref().map_or_else(String::new, |credits| format!(" {word}: {credits}."));
        Phrase::new(
            format!(
                "Source: {}. Projection: Kohorta {version}.{}",
                source.map_or_else(|| format!("project “{name}”"), str::to_owned),
                boundaries("Boundaries")
            ),
            format!(
                "Zdroj: {}. Projekce: Kohorta {version}.{}",
                source.map_or_else(|| format!("projekt „{name}“"), str::to_owned),
                boundaries("Hranice")
            ),
        )
    }
}

pub fn no_boundaries() -> Error {
    Error::new("the project has no boundaries").with_help("add a file of them to its data.")
}
