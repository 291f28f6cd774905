//! Where each source is to be had: built in, and as the user overrides it.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::download::Patience;
use crate::error::{Error, Location, Result};
use crate::input::{decode, read_file};
use crate::project::Setting;
use crate::project::keys::{ByProducts, OneOrMany, Spot, parse_toml};

const BUILT_IN: &str = include_str!("../../regions/sources.toml");

#[derive(Deserialize, JsonSchema)]
struct SourcesFile {
    #[serde(default)]
    network: NetworkKeys,
    #[serde(flatten)]
    sources: IndexMap<String, SourceKeys>,
}

#[derive(Default, Deserialize, JsonSchema)]
struct NetworkKeys {
    #[schemars(range(min = 0, max = 3600))]
    timeout_seconds: Option<f64>,
    #[schemars(range(min = 1, max = 10))]
    attempts: Option<u32>,
    #[schemars(range(min = 0, max = 3600))]
    pause_seconds: Option<f64>,
}

#[derive(Deserialize, JsonSchema)]
struct SourceKeys {
    url: Option<String>,
    editions: Option<OneOrMany<u16>>,
    files: Option<OneOrMany<String>>,
}

#[derive(Default)]
pub struct Source {
    pub url: Option<String>,
    /// The years that `{edition}` in the address stands for.
    editions: Vec<u16>,
    pub files: Vec<String>,
}

impl Source {
    pub fn addresses(&self) -> Vec<String> {
        let editions =
            self.editions.iter().filter_map(|year| Some(self.url.as_ref()?.replace("{edition}", &year.to_string())));
        let mut addresses: Vec<String> =
            if self.editions.is_empty() { self.url.iter().cloned().collect() } else { editions.collect() };
        addresses.dedup();
        addresses
    }
}

pub struct Sources {
    pub by_name: BTreeMap<String, Source>,
    pub patience: Patience,
}

impl Sources {
    pub fn new(overrides: Option<&Path>) -> Result<Self> {
        let patience = Patience { timeout: Duration::ZERO, attempts: 1, pause: Duration::ZERO };
        let mut sources = Self { by_name: BTreeMap::new(), patience };
        sources.update(&parse_toml(BUILT_IN, &Location::in_file("the built-in sources"))?)?;
        if let Some(path) = overrides {
            let bytes = read_file(path).map_err(|cause| Error::cannot("read this file", path, cause))?;
            let file = Location::in_file(path.display().to_string());
            let keys = parse_toml(&decode(&bytes, &file)?, &file)?;
            let known: Vec<&str> = sources.by_name.keys().map(String::as_str).chain(["network"]).collect();
            Spot::root(&keys).refuse_keys_other_than(&known)?;
            sources.update(&keys)?;
        }
        Ok(sources)
    }

    fn update(&mut self, keys: &Setting) -> Result<()> {
        let SourcesFile { network, sources } = Spot::root(keys).read(&mut ByProducts::default())?;
        self.patience = Patience {
            timeout: network.timeout_seconds.map_or(self.patience.timeout, Duration::from_secs_f64),
            attempts: network.attempts.unwrap_or(self.patience.attempts),
            pause: network.pause_seconds.map_or(self.patience.pause, Duration::from_secs_f64),
        };
        for (name, SourceKeys { url, editions, files }) in sources {
            let source = self.by_name.entry(name).or_default();
            source.url = url.or(source.url.take());
            if let Some(editions) = editions {
                source.editions = editions.items().to_vec();
            }
            if let Some(files) = files {
                source.files = files.items().to_vec();
            }
        }
        Ok(())
    }
}
