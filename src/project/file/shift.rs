//! A scenario's key `shift`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::common::ByYear;
use crate::error::Result;
use crate::model::grid::Dated;
use crate::model::scenario::Shifted;

/// What is added in every area to what its models give. Each replaces an inherited one.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(rename = "shift")]
pub struct ShiftKeys {
    /// Children per woman.
    tfr: Option<ByYear<Children>>,
    /// Years of men's life expectancy.
    e0_male: Option<ByYear<Years>>,
    /// Years of women's.
    e0_female: Option<ByYear<Years>>,
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[schemars(inline)]
struct Children(#[schemars(range(min = -3, max = 3))] f64);

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[schemars(inline)]
struct Years(#[schemars(range(min = -20, max = 20))] f64);

impl From<Children> for f64 {
    fn from(children: Children) -> Self {
        children.0
    }
}

impl From<Years> for f64 {
    fn from(years: Years) -> Self {
        years.0
    }
}

impl ShiftKeys {
    /// Those that are set.
    pub fn paths(&self) -> Result<Vec<(Shifted, Dated<f64>)>> {
        let [male, female] = [&self.e0_male, &self.e0_female].map(|years| years.as_ref().map(ByYear::dated));
        let paths = Shifted::ALL.into_iter().zip([self.tfr.as_ref().map(ByYear::dated), male, female]);
        paths.filter_map(|(what, path)| Some(path?.map(|path| (what, path)))).collect()
    }
}
