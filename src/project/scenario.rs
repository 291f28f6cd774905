//! Scenarios: inheritance, and overrides for parts of the hierarchy.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::models::{Assumption, Context, Model};
use super::section::{Entry, Section};
use crate::area::{AreaId, Hierarchy};
use crate::error::{Error, Result};
use crate::fertility::FertilityModel;
use crate::migration::MigrationModel;
use crate::mortality::MortalityModel;
use crate::text::suggest;

const COMPONENTS: [&str; 3] = ["mortality", "fertility", "migration"];

/// One component's assumption for the whole project, and the areas that depart from it.
#[derive(Debug, Clone)]
pub struct ByArea<M> {
    general: Assumption<M>,
    overrides: BTreeMap<AreaId, Assumption<M>>,
}

impl<M: Model> ByArea<M> {
    fn recommended() -> Self {
        Self { general: Assumption::recommended(), overrides: BTreeMap::new() }
    }

    /// The nearest override at or above the area wins.
    pub fn of(&self, areas: &Hierarchy, id: AreaId) -> &Assumption<M> {
        areas.lineage(id).find_map(|id| self.overrides.get(&id)).unwrap_or(&self.general)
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

    fn describe(&self, key: &str, scenario: &mut Value, context: Context) {
        scenario[key] = self.general.describe(context);
        for (&id, assumption) in &self.overrides {
            scenario["areas"][&context.areas[id].code][key] = assumption.describe(context);
        }
    }
}

#[derive(Debug, Clone)]
pub struct Scenario {
    pub name: String,
    pub mortality: ByArea<MortalityModel>,
    pub fertility: ByArea<FertilityModel>,
    pub migration: ByArea<MigrationModel>,
}

impl Scenario {
    pub fn recommended(name: &str) -> Self {
        Self {
            name: name.into(),
            mortality: ByArea::recommended(),
            fertility: ByArea::recommended(),
            migration: ByArea::recommended(),
        }
    }

    /// All scenarios of a project file, in its order.
    pub fn read_all(root: &Section, context: Context) -> Result<Vec<Self>> {
        let entries = root.read("scenarios", Entry::section)?.map_or_else(Vec::new, |section| section.entries());
        if entries.is_empty() {
            return Ok(vec![Self::recommended("baseline")]);
        }
        let read = |entry: &Entry| {
            if entry.key.trim().is_empty() {
                return Err(entry.location.error("a scenario needs a name"));
            }
            let mut scenario = Self::recommended(entry.key);
            for section in lineage(entry, &entries)?.iter().rev() {
                scenario.apply(section, context)?;
            }
            Ok(scenario)
        };
        Error::all(entries.iter().map(read))
    }

    fn apply(&mut self, section: &Section, context: Context) -> Result<()> {
        section.allow(&[&COMPONENTS[..], &["extends", "areas"]].concat())?;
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
    pub fn describe(&self, context: Context) -> Value {
        let mut description = json!(Map::new());
        self.mortality.describe("mortality", &mut description, context);
        self.fertility.describe("fertility", &mut description, context);
        self.migration.describe("migration", &mut description, context);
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
