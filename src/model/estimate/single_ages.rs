//! The residual between dates that are no whole number of steps apart. In five-year groups, a large cohort that passes from
//! one group to the next would look like migration, so single ages are followed where the tables have them.

use super::history::Snapshot;
use super::inputs::EstimateInputs;
use super::residual::Pair;
use super::spread::spread_cells;
use crate::model::area::AreaId;
use crate::model::evidence::TableKind;
use crate::model::fertility::FertilityRates;
use crate::model::grid::{AgeGrid, BySex, BySexAge, Sex, Year};
use crate::model::migration::{Movers, NetMigration};
use crate::model::mortality::LifeTable;

const SINGLE: AgeGrid = AgeGrid::full(1);

/// The migrants of one step. None if the step's own groups will do, or there are no finer ones.
pub fn residual(
    inputs: &EstimateInputs,
    id: AreaId,
    pair: &Pair,
    mortality: &LifeTable,
    fertility: &FertilityRates,
) -> Option<NetMigration> {
    let grid = inputs.stocks.grid;
    if (pair.end.year - pair.start.year) % Year::from(grid.width()) == 0 {
        return None;
    }
    let refined = |snapshot: &Snapshot| {
        let counts = snapshot.counts.split_like(&people(inputs, id, snapshot.year)?);
        Some(Snapshot { counts, single_ages: true, ..*snapshot })
    };
    let (start, end) = (refined(pair.start)?, refined(pair.end)?);
    let fine_grid = AgeGrid::new(1, grid.open_age()).ok()?;
    let rate = |sex: Sex, age: usize| fertility.0[sex][fertility.0.grid().group_of(age as u16)];
    let per_year = Pair { start: &start, end: &end }.residual(
        &mortality.by_single_age().survival(fine_grid),
        &FertilityRates(BySexAge::from_fn(fine_grid, rate)),
        inputs.male_share_of_births,
    );
    Some(over_a_step(&per_year, grid))
}

/// The area's own rows, or else those of all its parts.
fn people(inputs: &EstimateInputs, id: AreaId, year: Year) -> Option<BySexAge> {
    let own = inputs.tables[TableKind::Population].of(id).iter().find(|it| it.period.first == year);
    if let Some(own) = own.filter(|it| it.breakdown.has_single_ages() && it.breakdown.by_sex()) {
        return Some(spread_cells(&own.breakdown.cells, &[], SINGLE));
    }
    let parts: Vec<BySexAge> =
        inputs.areas[id].parts.iter().map(|&id| people(inputs, id, year)).collect::<Option<_>>()?;
    (!parts.is_empty()).then(|| BySexAge::sum(SINGLE, &parts))
}

/// The same migrants come in each year of the step, and grow older in the years that are left of it.
fn over_a_step(per_year: &NetMigration, grid: AgeGrid) -> NetMigration {
    let width = usize::from(grid.width());
    let open_cohort = per_year.grid().groups();
    let mut cohorts = BySex::from_fn(|_| vec![Movers::default(); grid.groups() + 1]);
    for sex in Sex::BOTH {
        for (age, years_left) in (0..=open_cohort).flat_map(|age| (0..width).map(move |years| (age, years))) {
            let cohort = if age == open_cohort { grid.groups() } else { (age + years_left) / width };
            let Movers { early, late } = per_year.of_cohort(sex, age);
            for (age_at_move, people) in [(age.saturating_sub(1), early), (age, late)] {
                let movers = &mut cohorts[sex][cohort];
                if grid.group_of(age_at_move as u16) == cohort {
                    movers.late += people;
                } else {
                    movers.early += people;
                }
            }
        }
    }
    NetMigration::by_cohort(grid, |sex, cohort| cohorts[sex][cohort])
}
