//! Changing the total of a pattern of net migration at its own ages, so that no flow appears where there was none.

use super::by_cohort::{ByCohort, Values};
use super::net::{NetMigration, StepPart};
use super::profile::{ADULTS, InAndOut, MoverProfile, in_families};
use crate::model::grid::{BySex, Sex};
use crate::model::numeric::{ratio, sum_by, sum_of_pairs};

/// What the cohorts that gain add up to, and what those that lose do. Neither is negative.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sides {
    pub gains: f64,
    pub losses: f64,
}

impl Sides {
    pub const fn both(value: f64) -> Self {
        Self { gains: value, losses: value }
    }

    pub fn of(net: &ByCohort<impl Values>) -> Self {
        let sum = |sign: f64| sum_by(net.values(), |net| if sign * net > 0.0 { sign * net } else { 0.0 });
        Self { gains: sum(1.0), losses: sum(-1.0) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { gains: self.gains + other.gains, losses: self.losses + other.losses }
    }

    /// As far as the two sides cancel they stay, as a student town's do, and one side carries the whole `total`.
    pub fn with_total(self, total: f64) -> Self {
        let turnover = self.gains.min(self.losses);
        Self { gains: turnover + total.max(0.0), losses: turnover + (-total).max(0.0) }
    }

    /// The factors that bring the sides to `total`. Where one side would pass its `most`, the other shrinks instead.
    fn factors_for(self, total: f64, most: Self) -> Self {
        let wanted = self.with_total(total);
        let too_many_gains = (wanted.gains - most.gains * self.gains).max(0.0);
        let too_many_losses = (wanted.losses - most.losses * self.losses).max(0.0);
        let factor =
            |wanted: f64, own: f64| ratio((wanted - too_many_gains - too_many_losses).max(0.0), own).unwrap_or(1.0);
        Self { gains: factor(wanted.gains, self.gains), losses: factor(wanted.losses, self.losses) }
    }
}

/// The factor on each cohort that brings `net` to `total`, or as near as it gets with no factor above `most`.
fn along_own_ages(net: &ByCohort, total: f64, most: Sides) -> ByCohort {
    let factors = Sides::of(net).factors_for(total, most);
    net.map(|net| match net {
        0.0 => 1.0,
        net if net > 0.0 => factors.gains,
        _ => factors.losses,
    })
}

/// With only a part of its total `left`. Gains and losses that cancel fade too, but only as far as the pattern is one-sided.
///
/// So a retirement coast fades as a whole, and a student town that neither grows nor shrinks stays as it is.
pub(crate) fn faded(net: &ByCohort<impl Values>, left: f64) -> ByCohort {
    let Sides { gains, losses } = Sides::of(net);
    let one_sidedness = ratio((gains - losses).abs(), gains.max(losses)).unwrap_or(0.0).powi(2);
    let kept = 1.0 - (1.0 - left) * one_sidedness;
    let factors =
        Sides { gains: kept * gains, losses: kept * losses }.factors_for(left * net.total(), Sides::both(1.0));
    net.map(|net| net * kept * if net > 0.0 { factors.gains } else { factors.losses })
}

/// A `change` in the total, divided like `weights`. No cohort takes more than twice its own flow, so some may be left out.
pub(crate) fn among_own_flows(net: &ByCohort<impl Values>, change: f64, weights: &ByCohort) -> ByCohort {
    const MOST_PER_FLOW: f64 = 2.0;
    let room = net.map(|net| MOST_PER_FLOW * net.abs());
    // Each round fills the cohorts that have too little room, which leaves more for the others.
    let mut per_weight = 0.0;
    loop {
        let is_full = |room: f64, weight: f64| room <= weight * per_weight;
        let (rooms, weights) = (room.values(), weights.values());
        let in_full_cohorts =
            sum_of_pairs(rooms, weights, |room, weight| if is_full(room, weight) { room } else { 0.0 });
        let open_weight = sum_of_pairs(rooms, weights, |room, weight| if is_full(room, weight) { 0.0 } else { weight });
        match ratio(change.abs() - in_full_cohorts, open_weight) {
            Some(next) if next > per_weight => per_weight = next,
            _ => break,
        }
    }
    weights.zip_with(&room, |weight, room| (weight * per_weight).min(room).copysign(change))
}

/// Net migrants without ages.
#[derive(Debug, Clone, Copy)]
pub(crate) enum NetTotal {
    Together(f64),
    BySex(BySex<f64>),
}

impl NetTotal {
    /// From the men less the women, if that is known.
    pub fn new(people: f64, male_surplus: Option<f64>) -> Self {
        match male_surplus {
            Some(surplus) => Self::BySex(BySex { male: (people + surplus) / 2.0, female: (people - surplus) / 2.0 }),
            None => Self::Together(people),
        }
    }

    pub fn of(net: &NetMigration, by_sex: bool) -> Self {
        if by_sex { Self::BySex(net.totals_by_sex()) } else { Self::Together(net.total()) }
    }

    pub fn people(self) -> f64 {
        match self {
            Self::Together(people) => people,
            Self::BySex(BySex { male, female }) => male + female,
        }
    }
}

/// The `pattern` at another total: at its own ages up to the factors `most`, and beyond that at those of the `profiles`.
pub(crate) fn with_total(
    pattern: &NetMigration,
    total: NetTotal,
    most: Sides,
    profiles: &InAndOut<MoverProfile>,
) -> NetMigration {
    let grid = pattern.grid();
    let profile_for = |shortfall: f64| if shortfall > 0.0 { &profiles.arrivals } else { &profiles.departures };
    let first_goal = match total {
        NetTotal::Together(people) => people,
        NetTotal::BySex(wanted) => pattern.total() + in_families(wanted) - in_families(pattern.totals_by_sex()),
    };
    let mut net = along_own_ages(&ByCohort::of(pattern), first_goal, most).applied_to(pattern);
    let shortfall = first_goal - net.total();
    net = net.plus(&NetMigration::from_ages(&profile_for(shortfall).of(shortfall).merged(grid)));

    // That has settled the children. The rest of each sex is adults, at the ages that they had at first.
    let NetTotal::BySex(wanted) = total else { return net };
    let is_adult = |cohort: usize| cohort >= grid.group_of(ADULTS.from);
    let adults_of = |sex: Sex, like: Sex| {
        let movers = |of: Sex, cohort| pattern.of_cohort(like, cohort).scaled(f64::from(of == sex && is_adult(cohort)));
        NetMigration::by_cohort(grid, movers)
    };
    net = ByCohort::from_fn(grid, |_, cohort| f64::from(!is_adult(cohort))).applied_to(&net);
    for sex in Sex::BOTH {
        let mut adults = adults_of(sex, sex);
        if Sides::of(&ByCohort::of(&adults)) == Sides::both(0.0) {
            let of_other_sex = adults_of(sex, sex.other());
            let one_way = |net: f64| f64::from(net * wanted[sex] > 0.0);
            adults = ByCohort::of(&of_other_sex).map(one_way).applied_to(&of_other_sex);
        }
        let factors = along_own_ages(&ByCohort::of(&adults), wanted[sex] - net.total_of(sex), most);
        net = net.plus(&factors.applied_to(&adults));
        let shortfall = wanted[sex] - net.total_of(sex);
        let more = profile_for(shortfall).of_adults(BySex::from_fn(|of| if of == sex { shortfall } else { 0.0 }));
        net = net.plus(&NetMigration::from_ages(&more.merged(grid)));
    }
    net
}

/// The part that moves people between ages and changes no total.
pub(crate) fn without_total(net: &NetMigration, in_each_sex: bool) -> NetMigration {
    let balanced = |net: &NetMigration, is_included: &dyn Fn(Sex) -> bool| {
        let included = ByCohort::from_fn(net.grid(), |sex, cohort| {
            f64::from(is_included(sex)) * net.of_cohort(sex, cohort).total()
        });
        along_own_ages(&included, 0.0, Sides::both(1.0)).applied_to(net)
    };
    if in_each_sex {
        Sex::BOTH.into_iter().fold(net.clone(), |net, sex| balanced(&net, &|other| other == sex))
    } else {
        balanced(net, &|_| true)
    }
}

/// In a closed country, no more than this is [unmatched](unmatched_share).
pub(crate) const UNMATCHED_BY_NOISE: f64 = 0.05;

/// What is left when these areas' gains and losses in each cohort are set against each other, as a share of the gains.
pub(crate) fn unmatched_share<'a>(nets: impl IntoIterator<Item = &'a NetMigration>, part: StepPart) -> f64 {
    let mut gains = 0.0;
    let mut sum: Option<ByCohort> = None;
    for net in nets.into_iter().map(|net| ByCohort::of(&net.during(part))) {
        gains += Sides::of(&net).gains;
        sum = Some(sum.map_or_else(|| net.clone(), |sum| sum.plus(&net)));
    }
    let unmatched = sum.map_or(0.0, |sum| sum.size());
    if unmatched == 0.0 { 0.0 } else { unmatched / gains }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STUDENT_TOWN: Sides = Sides { gains: 1000.0, losses: 800.0 };

    #[test]
    fn a_gain_fades_from_the_gains_and_the_turnover_stays() {
        assert_eq!(STUDENT_TOWN.factors_for(0.0, Sides::both(2.0)), Sides { gains: 0.8, losses: 1.0 });
        assert_eq!(STUDENT_TOWN.factors_for(-200.0, Sides::both(2.0)), Sides { gains: 0.8, losses: 1.25 });
    }

    #[test]
    fn past_its_bound_a_side_leaves_the_rest_to_the_other() {
        assert_eq!(STUDENT_TOWN.factors_for(1600.0, Sides::both(2.0)), Sides { gains: 2.0, losses: 0.5 });
        assert_eq!(STUDENT_TOWN.factors_for(9000.0, Sides::both(2.0)), Sides { gains: 2.0, losses: 0.0 });
    }
}
