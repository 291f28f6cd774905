use std::sync::Arc;

use serde_json::{Value, json};

use super::{Model, Named, carried, half_life};
use crate::area::Hierarchy;
use crate::assumption::MigrationModel;
use crate::error::Result;
use crate::grid::Timeline;
use crate::input::TableKind;
use crate::migration::Decay;
use crate::project::section::Section;
use crate::project::sources::table_sources;

const DECAY: &str = "half_life lambda long_run_share";

impl Model for MigrationModel {
    const NAMED: &[Named<Self>] = &[
        ("constant", &[], |_, _| Ok(Self::Constant)),
        ("decay", &[DECAY], |section, _| decay(section).map(Self::Decay)),
        ("none", &[], |_, _| Ok(Self::None)),
        ("flows", &["table difference_half_life"], |section, context| {
            let table = context.tables.read(TableKind::Migration, &table_sources(&section.require("table")?)?)?;
            carried(Arc::new(table), section, context).map(Self::Flows)
        }),
        ("rates", &[DECAY, "matrix"], |section, context| {
            let decays = DECAY.split(' ').any(|key| section.get(key).is_some());
            let matrix = section.read("matrix", |entry| context.tables.moves(&table_sources(entry)?))?;
            Ok(Self::Rates { international: decays.then(|| decay(section)).transpose()?, matrix: matrix.map(Arc::new) })
        }),
    ];

    fn recommended() -> Self {
        Self::Recommended
    }

    fn resolved(&self, _: &Hierarchy, _: &Timeline) -> Value {
        match self {
            Self::Decay(decay) | Self::Rates { international: Some(decay), .. } => {
                json!({ "half_life": decay.half_life, "long_run_share": decay.long_run_share })
            }
            _ => Value::Null,
        }
    }
}

fn decay(section: &Section) -> Result<Decay> {
    if let (Some(_), Some(lambda)) = (section.get("half_life"), section.get("lambda")) {
        return Err(lambda
            .location
            .error("`half_life` and `lambda` set the same thing")
            .with_help("keep one of them."));
    }
    let lambda = section.read("lambda", |entry| entry.number(0.0..=100.0))?;
    let (default, from_lambda) =
        (Decay::default(), lambda.map(|lambda| (std::f64::consts::LN_2 / lambda).min(f64::MAX)));
    Ok(Decay {
        half_life: section.read("half_life", half_life)?.or(from_lambda).unwrap_or(default.half_life),
        long_run_share: section
            .read("long_run_share", |entry| entry.number(-5.0..=5.0))?
            .unwrap_or(default.long_run_share),
    })
}
