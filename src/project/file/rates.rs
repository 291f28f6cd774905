//! Tables of rates by sex and age that planning and groups use.

use super::table::TableFiles;
use crate::error::Result;
use crate::model::evidence::{Breakdown, Observations};
use crate::model::grid::Sex;
use crate::notice::Notice;
use crate::project::context::Context;
use crate::warning::Warning;

impl TableFiles {
    /// For rates that have no standard to stand in where they are lacking.
    pub fn warn_of_lacking_areas(&self, rates: &Observations, Context { areas, tables, .. }: Context) -> Result<()> {
        let lacking = areas.leaves().filter(|&leaf| areas.lineage(leaf).all(|id| rates.of(id).is_empty()));
        let lacking: Vec<_> = lacking.map(|id| areas[id].label()).collect();
        if !lacking.is_empty() {
            tables.warn(Warning::new(Notice::RatesLacking { file: self.sources()?.remove(0).path, areas: lacking }));
        }
        Ok(())
    }

    pub fn read_weights(&self, context: Context) -> Result<Observations> {
        let rates = self.read_rates(context)?;
        warn_of_one_sex(&rates, context);
        self.warn_of_lacking_areas(&rates, context).map(|()| rates)
    }

    /// None can be above 1.
    pub fn read_shares(&self, context: Context) -> Result<Observations> {
        let rates = self.read_rates(context)?;
        warn_of_one_sex(&rates, context);
        let too_high = rates.all().map(|it| &it.breakdown).find(|rows| rows.cells.iter().any(|cell| cell.value > 1.0));
        match too_high.map(|rows| rows.location.clone()) {
            Some(location) => Err(location
                .error("these rates are shares of people, and one is above 1")
                .with_help("write 40% as 0.4.")),
            None => Ok(rates),
        }
    }
}

fn warn_of_one_sex(rates: &Observations, context: Context) {
    let has_one =
        |rows: &&Breakdown| Sex::BOTH.into_iter().any(|sex| rows.cells.iter().all(|cell| cell.sex == Some(sex)));
    if let Some(rows) = rates.all().map(|it| &it.breakdown).find(has_one) {
        context.tables.warn(Warning::new(Notice::RatesOfOneSex { file: rows.location.file().into() }));
    }
}
