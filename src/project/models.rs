//! The models that a scenario can name, as written in a project file and in `run.json`.

use serde_json::{Value, json};

use super::section::{Entry, Section};
use crate::area::Hierarchy;
use crate::error::Result;
use crate::fertility::{Converge, FertilityModel};
use crate::grid::{Timeline, Year};
use crate::migration::{Decay, MigrationModel};
use crate::mortality::{Decline, MortalityModel};

/// What a model's settings are checked against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub areas: &'a Hierarchy,
    pub timeline: &'a Timeline,
}

/// A model, and whether it starts from smoothed base rates.
#[derive(Debug, Clone, PartialEq)]
pub struct Assumption<M> {
    pub model: M,
    pub smooth: bool,
    pub recommended: bool,
}

type Reader<M> = fn(&Section, Context) -> Result<M>;

pub trait Model: Sized + 'static {
    /// Each model's name, its own keys, and how to read them.
    const NAMED: &[(&str, &[&str], Reader<Self>)];

    fn recommended() -> Self;

    fn describe(&self, context: Context) -> Value;
}

impl<M: Model> Assumption<M> {
    pub fn recommended() -> Self {
        Self { model: M::recommended(), smooth: true, recommended: true }
    }

    pub fn read(entry: &Entry, context: Context) -> Result<Self> {
        if !entry.is_section() {
            return Err(entry.must_be(&format!("a table such as {{ model = \"{}\" }}", M::NAMED[0].0)));
        }
        let section = entry.section()?;
        let mut choices: Vec<_> = M::NAMED.iter().map(|&(name, keys, read)| (name, Some((keys, read)))).collect();
        choices.push(("recommended", None));
        let Some((keys, read)) = section.require("model")?.choice(&choices)? else {
            section.allow(&["model"])?;
            return Ok(Self::recommended());
        };
        section.allow(&[&["model", "smooth"], keys].concat())?;
        let smooth = section.read("smooth", Entry::flag)?.unwrap_or(false);
        Ok(Self { model: read(&section, context)?, smooth, recommended: false })
    }

    pub fn describe(&self, context: Context) -> Value {
        let mut description = self.model.describe(context);
        description["smooth"] = self.smooth.into();
        description["recommended"] = self.recommended.into();
        description
    }
}

impl Model for MortalityModel {
    const NAMED: &[(&str, &[&str], Reader<Self>)] = &[("decline", &["male", "female"], decline)];

    fn recommended() -> Self {
        Self::Decline(Decline::default())
    }

    fn describe(&self, _: Context) -> Value {
        match self {
            Self::Decline(Decline { male, female }) => json!({ "model": "decline", "male": male, "female": female }),
        }
    }
}

fn decline(section: &Section, _: Context) -> Result<MortalityModel> {
    let factor = |key: &str| section.read(key, |entry| entry.number(0.5..=1.5));
    let default = Decline::default();
    Ok(MortalityModel::Decline(Decline {
        male: factor("male")?.unwrap_or(default.male),
        female: factor("female")?.unwrap_or(default.female),
    }))
}

impl Model for FertilityModel {
    const NAMED: &[(&str, &[&str], Reader<Self>)] =
        &[("converge", &["reference", "target_tfr", "target_year"], converge)];

    fn recommended() -> Self {
        Self::Converge(Converge::default())
    }

    fn describe(&self, context: Context) -> Value {
        match self {
            Self::Converge(converge) => {
                let roots: Vec<_> = context.areas.roots().collect();
                let reference = converge.reference.or((roots.len() == 1).then(|| roots[0]));
                json!({
                    "model": "converge",
                    "reference": reference.map(|id| &context.areas[id].code),
                    "target_tfr": converge.target_tfr,
                    "target_year": converge.target_year.unwrap_or(context.timeline.end_year),
                })
            }
        }
    }
}

fn converge(section: &Section, context: Context) -> Result<FertilityModel> {
    let first_date = context.timeline.base_year + Year::from(context.timeline.step);
    let area = |entry: &Entry| entry.area(context.areas);
    let year = |entry: &Entry| entry.integer(first_date.into()..=*super::section::YEARS.end());
    Ok(FertilityModel::Converge(Converge {
        reference: section.read("reference", area)?,
        target_tfr: section.read("target_tfr", |entry| entry.number(0.0..=10.0))?,
        target_year: section.read("target_year", year)?.map(|year| year as Year),
    }))
}

impl Model for MigrationModel {
    const NAMED: &[(&str, &[&str], Reader<Self>)] = &[
        ("constant", &[], |_, _| Ok(Self::Constant)),
        ("decay", &["half_life", "lambda", "long_run_share"], decay),
        ("none", &[], |_, _| Ok(Self::None)),
    ];

    fn recommended() -> Self {
        Self::Decay(Decay::default())
    }

    fn describe(&self, _: Context) -> Value {
        match self {
            Self::Constant => json!({ "model": "constant" }),
            Self::Decay(Decay { half_life, long_run_share }) => {
                json!({ "model": "decay", "half_life": half_life, "long_run_share": long_run_share })
            }
            Self::None => json!({ "model": "none" }),
        }
    }
}

fn decay(section: &Section, _: Context) -> Result<MigrationModel> {
    if let (Some(_), Some(lambda)) = (section.get("half_life"), section.get("lambda")) {
        return Err(lambda
            .location
            .error("`half_life` and `lambda` set the same thing")
            .with_help("keep one of them."));
    }
    let half_life = section.read("half_life", |entry| entry.number(0.01..=1e9))?;
    let lambda = section.read("lambda", |entry| entry.number(0.0..=100.0))?;
    let default = Decay::default();
    let from_lambda = lambda.map(|lambda| (std::f64::consts::LN_2 / lambda).min(f64::MAX));
    Ok(MigrationModel::Decay(Decay {
        half_life: half_life.or(from_lambda).unwrap_or(default.half_life),
        long_run_share: section
            .read("long_run_share", |entry| entry.number(-5.0..=5.0))?
            .unwrap_or(default.long_run_share),
    }))
}
