//! Scenarios: inheritance, and overrides for parts of the hierarchy.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::models::{Assumption, Context, Model};
use super::planning;
use super::section::{Entry, Section};
use crate::area::{AreaId, Hierarchy};
use crate::assumption::development::Development;
use crate::assumption::fertility::FertilitySource;
use crate::assumption::mortality::MortalitySource;
use crate::assumption::{FertilityModel, MigrationModel, MortalityModel};
use crate::error::{Error, Result};
use crate::grid::Timeline;
use crate::projection::Constraint;
use crate::text::suggest;

const MAX_SCENARIOS: usize = 200;
const COMPONENTS: [&str; 3] = ["mortality", "fertility", "migration"];

/// One component's assumption for the whole project, and the areas that depart from it.
#[derive(Debug, Clone)]
pub struct ByArea<M> {
    general: Assumption<M>,
    overrides: BTreeMap<AreaId, Assumption<M>>,
}

impl<M: Model> ByArea<M> {
    fn recommended(areas: &Hierarchy, timeline: &Timeline) -> Self {
        Self { general: Assumption::recommended(areas, timeline), overrides: BTreeMap::new() }
    }

    fn all(&self) -> impl Iterator<Item = &Assumption<M>> {
        [&self.general].into_iter().chain(self.overrides.values())
    }

    /// The area's assumption, and the area that it was made for.
    pub fn declared_for(&self, areas: &Hierarchy, id: AreaId) -> (AreaId, &Assumption<M>) {
        let nearest = areas.lineage(id).find_map(|id| Some((id, self.overrides.get(&id)?)));
        nearest.unwrap_or_else(|| (areas.root_of(id), &self.general))
    }

    /// The nearest override at or above the area wins.
    pub fn of(&self, areas: &Hierarchy, id: AreaId) -> &Assumption<M> {
        self.declared_for(areas, id).1
    }

    fn update(&mut self, entry: Option<Entry>, area: Option<AreaId>, context: Context) -> Result<()> {
        let Some(entry) = entry else { return Ok(()) };
        let assumption = Assumption::read(&entry, context)?;
        match area {
            Some(area) => drop(self.overrides.insert(area, assumption)),
            None => self.general = assumption,
        }
        Ok(())
    }

    fn describe(&self, key: &str, scenario: &mut Value, areas: &Hierarchy) {
        scenario[key] = self.general.settings.clone();
        for (&id, assumption) in &self.overrides {
            scenario["areas"][&areas[id].code][key] = assumption.settings.clone();
        }
    }
}

#[derive(Debug, Clone)]
pub struct Scenario {
    pub name: String,
    pub mortality: ByArea<MortalityModel>,
    pub fertility: ByArea<FertilityModel>,
    pub migration: ByArea<MigrationModel>,
    pub constraints: Vec<Constraint>,
    pub developments: Vec<Development>,
    /// Those two as written.
    planning: Map<String, Value>,
}

impl Scenario {
    pub fn recommended(name: &str, areas: &Hierarchy, timeline: &Timeline) -> Self {
        Self {
            name: name.into(),
            mortality: ByArea::recommended(areas, timeline),
            fertility: ByArea::recommended(areas, timeline),
            migration: ByArea::recommended(areas, timeline),
            constraints: Vec::new(),
            developments: Vec::new(),
            planning: Map::new(),
        }
    }

    pub fn is_recommended(&self) -> bool {
        self.mortality.all().all(Assumption::is_recommended)
            && self.fertility.all().all(Assumption::is_recommended)
            && self.migration.all().all(Assumption::is_recommended)
            && self.constraints.is_empty()
            && self.developments.is_empty()
    }

    /// Whether it sets figures for calendar years, which someone at an earlier date would not have had.
    pub fn has_dated_figures(&self) -> bool {
        self.mortality.all().any(|it| matches!(&it.model, MortalityModel::Carried(model) if !matches!(model.source, MortalitySource::Fitted(_))))
            || self.fertility.all().any(|it| matches!(&it.model, FertilityModel::Carried(model) if !matches!(model.source, FertilitySource::Trend { .. })))
            || self.migration.all().any(|it| matches!(it.model, MigrationModel::Flows(_)))
            || self.constraints.iter().any(|it| matches!(it, Constraint::Table(_)))
            || !self.developments.is_empty()
    }

    /// All scenarios of a project file, in its order.
    pub fn read_all(root: &Section, context: Context) -> Result<Vec<Self>> {
        let entries = root.read("scenarios", Entry::section)?.map_or_else(Vec::new, |section| section.entries());
        if entries.is_empty() {
            return Ok(vec![Self::recommended("baseline", context.areas, context.timeline)]);
        }
        if let Some(entry) = entries.get(MAX_SCENARIOS) {
            return Err(entry.location.error(format!("a project can have {MAX_SCENARIOS} scenarios at most")));
        }
        let read = |entry: &Entry| {
            if entry.key.trim().is_empty() {
                return Err(entry.location.error("a scenario needs a name"));
            }
            let mut scenario = Self::recommended(entry.key, context.areas, context.timeline);
            for section in lineage(entry, &entries)?.iter().rev() {
                scenario.apply(section, context)?;
            }
            Ok(scenario)
        };
        Error::all(entries.iter().map(read))
    }

    fn apply(&mut self, section: &Section, context: Context) -> Result<()> {
        section.allow(&[&COMPONENTS[..], &["extends", "areas", "constraints", "developments"]].concat())?;
        // A list replaces an inherited one, so that an empty list takes it away.
        if let Some(entry) = section.get("constraints") {
            self.constraints = entry.list(|item| planning::constraint(item, context))?;
            self.planning.insert(entry.key.into(), entry.json());
        }
        if let Some(entry) = section.get("developments") {
            self.developments = entry.list(|item| planning::development(item, context))?;
            self.planning.insert(entry.key.into(), entry.json());
        }
        self.update(section, None, context)?;
        let mut seen = Vec::new();
        for entry in section.read("areas", Entry::section)?.iter().flat_map(Section::entries) {
            let area = context.areas.require(entry.key).map_err(|error| error.at(&entry.location))?;
            if seen.contains(&area) {
                return Err(entry.location.error(format!("{} is named twice in this scenario", context.areas[area])));
            }
            seen.push(area);
            let section = entry.section()?;
            section.allow(&COMPONENTS)?;
            self.update(&section, Some(area), context)?;
        }
        Ok(())
    }

    fn update(&mut self, section: &Section, area: Option<AreaId>, context: Context) -> Result<()> {
        self.mortality.update(section.get("mortality"), area, context)?;
        self.fertility.update(section.get("fertility"), area, context)?;
        self.migration.update(section.get("migration"), area, context)
    }

    /// With inheritance and defaults resolved.
    pub fn describe(&self, areas: &Hierarchy) -> Value {
        let mut description = json!(self.planning);
        self.mortality.describe("mortality", &mut description, areas);
        self.fertility.describe("fertility", &mut description, areas);
        self.migration.describe("migration", &mut description, areas);
        description
    }
}

/// The scenario's section, then the one it extends, and so on.
fn lineage<'a>(scenario: &Entry<'a>, all: &[Entry<'a>]) -> Result<Vec<Section<'a>>> {
    let mut chain = vec![scenario.section()?];
    while let Some(extends) = chain[chain.len() - 1].get("extends") {
        let name = extends.text()?;
        let mut names: Vec<&str> = chain.iter().map(|section| section.name).collect();
        if names.contains(&name.as_str()) {
            names.push(&name);
            return Err(extends
                .location
                .error(format!("scenarios extend each other in a cycle: {}", names.join(" → "))));
        }
        let parent = all.iter().find(|entry| entry.key == name).ok_or_else(|| {
            let names: Vec<&str> = all.iter().map(|entry| entry.key).collect();
            extends
                .location
                .error(format!("there is no scenario \"{name}\" to extend"))
                .with_help(suggest(&name, &names))
        })?;
        chain.push(parent.section()?);
    }
    Ok(chain)
}
