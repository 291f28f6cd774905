use std::sync::{Arc, LazyLock};

use super::fertility::{FertilityModel, RecommendedFertility};
use super::migration::{MigrationModel, RecommendedMigration};
use super::mortality::MortalityModel;
use crate::model::area::{Hierarchy, PerArea};
use crate::model::evidence::GroupRules;
use crate::model::mortality::Decline;
use crate::model::scenario::{Assumption, ByArea, Constraint, Development, Shifts};

pub type Mortality = Arc<dyn MortalityModel>;
pub type Fertility = Arc<dyn FertilityModel>;
pub type Migration = Arc<dyn MigrationModel>;

/// All that is assumed of the future.
#[derive(Debug, Clone)]
pub struct Scenario {
    pub name: String,
    pub mortality: ByArea<Assumption<Mortality>>,
    pub fertility: ByArea<Assumption<Fertility>>,
    pub migration: ByArea<Assumption<Migration>>,
    pub shifts: Shifts,
    pub constraints: Vec<Constraint>,
    pub developments: Vec<Development>,
    /// By group, or empty if it says nothing of any.
    pub groups: Vec<GroupScenario>,
}

/// What a scenario assumes of one population group apart from the whole.
#[derive(Debug, Clone)]
pub struct GroupScenario {
    /// They count only where the flags below say so. Elsewhere the group follows the whole.
    pub models: Scenario,
    pub has_mortality: ByArea<bool>,
    pub has_fertility: ByArea<bool>,
    pub has_migration: ByArea<bool>,
    pub rules: GroupRules,
}

impl GroupScenario {
    pub fn has_models(&self) -> bool {
        [&self.has_mortality, &self.has_fertility, &self.has_migration]
            .iter()
            .any(|flags| flags.all().any(|&flag| flag))
    }
}

/// The recommended models throughout.
pub static RECOMMENDED: LazyLock<Scenario> = LazyLock::new(|| Scenario {
    name: "recommended".into(),
    mortality: ByArea::everywhere(Assumption::recommended(Arc::new(Decline::default()))),
    fertility: ByArea::everywhere(Assumption::recommended(Arc::new(RecommendedFertility))),
    migration: ByArea::everywhere(Assumption::recommended(Arc::new(RecommendedMigration))),
    shifts: Shifts::none(),
    constraints: Vec::new(),
    developments: Vec::new(),
    groups: Vec::new(),
});

impl Scenario {
    pub fn is_recommended(&self) -> bool {
        self.mortality.all().all(|it| it.is_recommended)
            && self.fertility.all().all(|it| it.is_recommended)
            && self.migration.all().all(|it| it.is_recommended)
            && self.shifts.are_none()
            && self.constraints.is_empty()
            && self.developments.is_empty()
            && self.groups.is_empty()
    }

    /// Whether it sets figures for calendar years, which someone at an earlier date would not have had.
    pub fn has_dated_figures(&self) -> bool {
        self.mortality.all().any(|it| it.model.has_dated_figures())
            || self.fertility.all().any(|it| it.model.has_dated_figures())
            || self.migration.all().any(|it| it.model.has_dated_figures())
            || self.constraints.iter().any(|it| matches!(it, Constraint::Table(_)))
            || !self.shifts.are_none()
            || !self.developments.is_empty()
            || self.groups.iter().any(|group| group.models.has_dated_figures())
    }

    /// Whether they have the very same mortality and fertility, as one has that extends the other, in the same areas.
    pub fn shares_vital_rates(&self, other: &Self) -> bool {
        let wholes =
            |it: &Self| it.constraints.iter().flat_map(Constraint::own_projections).copied().collect::<Vec<_>>();
        are_same(&self.mortality, &other.mortality)
            && are_same(&self.fertility, &other.fertility)
            && self.shifts.are_none()
            && other.shifts.are_none()
            && wholes(self) == wholes(other)
    }

    /// See [`Ground::is_projected`].
    pub fn projected_areas(&self, areas: &Hierarchy) -> PerArea<bool> {
        let mut is_projected = PerArea::new(areas, |id| areas[id].is_leaf());
        for &id in self.constraints.iter().flat_map(Constraint::own_projections) {
            is_projected[id] = true;
        }
        is_projected
    }
}

fn are_same<M: ?Sized>(one: &ByArea<Assumption<Arc<M>>>, other: &ByArea<Assumption<Arc<M>>>) -> bool {
    let is_same = |(one, other): (&Assumption<Arc<M>>, &Assumption<Arc<M>>)| {
        one.smoothing == other.smoothing
            && (Arc::ptr_eq(&one.model, &other.model) || (one.is_recommended && other.is_recommended))
    };
    one.overrides.keys().eq(other.overrides.keys()) && one.all().zip(other.all()).all(is_same)
}
