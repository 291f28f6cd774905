//! Putting counts that are given in any groups onto a grid.

use crate::model::evidence::{Breakdown, Cell, CellList};
use crate::model::grid::{AgeGrid, BySex, BySexAge, Sex};
use crate::model::migration::{ADULTS, MoverProfile};
use crate::model::numeric::{mean, ratio};

/// Rounds of proportional fitting; two margins agree long before.
const FITTING_ROUNDS: usize = 50;
const GRADUATION_ROUNDS: usize = 15;

/// Divides each count among the cells that it covers, like the first of `priors` that has anybody there.
pub fn spread(breakdown: &Breakdown, priors: &[&BySexAge]) -> BySexAge {
    let grid = priors[0].grid();
    let mut counts = spread_cells(&breakdown.cells, priors, grid);
    let has_wide_groups =
        breakdown.has_ages() && breakdown.cells.iter().any(|cell| cell.ages.width() > 1 && !cell.ages.is_open());
    if grid.width() == 1 && has_wide_groups && breakdown.cells.iter().all(|cell| cell.value >= 0.0) {
        for _ in 0..GRADUATION_ROUNDS {
            counts = spread_cells(&breakdown.cells, &[&evened(&counts, priors[0]), &counts], grid);
        }
    }
    let Some(totals) = breakdown.sex_totals else { return counts };
    if breakdown.cells.iter().any(|cell| cell.value < 0.0) || totals.male < 0.0 || totals.female < 0.0 {
        // Net counts cannot be scaled, so the surplus of one sex is added where the moves are.
        let weights = counts.map(f64::abs);
        let shift = ratio(totals.male - counts.total_of(Sex::Male), weights.total()).unwrap_or(0.0);
        return BySexAge::from_fn(grid, |sex, group| {
            let moved = shift * (weights[Sex::Male][group] + weights[Sex::Female][group]);
            counts[sex][group] + if sex == Sex::Male { moved } else { -moved }
        });
    }
    for _ in 0..FITTING_ROUNDS {
        let factors = BySex::from_fn(|sex| ratio(totals[sex], counts.total_of(sex)).unwrap_or(0.0));
        let fitted = BySexAge::from_fn(grid, |sex, group| counts[sex][group] * factors[sex]);
        counts = spread_cells(&breakdown.cells, &[&fitted, &counts], grid);
    }
    counts
}

/// As [`spread`]. Groups that lie across those of the grid are graduated into single ages first.
pub fn spread_stock(breakdown: &Breakdown, priors: &[&BySexAge]) -> BySexAge {
    let grid = priors[0].grid();
    if grid.width() == 1 || !breakdown.has_straddling_ages() {
        return spread(breakdown, priors);
    }
    let even = BySexAge::from_fn(AgeGrid::full(1), |_, _| 1.0);
    let single: Vec<BySexAge> = priors.iter().map(|prior| prior.split_like(&even)).collect();
    spread(breakdown, &single.iter().collect::<Vec<_>>()).merged(grid)
}

/// The counts with their ratio to the prior averaged over neighbouring ages. Spreading by this, again and again, graduates
/// groups into single ages without steps between them and with their sums kept.
fn evened(counts: &BySexAge, prior: &BySexAge) -> BySexAge {
    BySexAge::from_fn(counts.grid(), |sex, age| {
        let near = age.saturating_sub(1)..(age + 2).min(counts.grid().groups());
        // An empty neighbour is a cliff, which would send ripples through the groups before it.
        let ratios = near.filter_map(|age| ratio(counts[sex][age], prior[sex][age])).filter(|&ratio| ratio > 0.0);
        prior[sex][age] * mean(ratios).unwrap_or(0.0)
    })
}

/// Without graduation, so that the result of a sum is the sum of the results.
pub fn spread_cells(cells: &CellList, priors: &[&BySexAge], grid: AgeGrid) -> BySexAge {
    let mut counts = BySexAge::zeros(grid);
    for cell in cells.iter() {
        let groups = grid.groups_in(cell.ages);
        if let Some(sex) = cell.sex.filter(|_| groups.start() == groups.end()) {
            counts[sex][*groups.start()] += cell.value;
            continue;
        }
        if groups.start() == groups.end() {
            let group = *groups.start();
            let mut of_sexes = priors.iter().map(|prior| BySex::from_fn(|sex| prior[sex][group]));
            let weights = of_sexes.find(|it| it.male + it.female > 0.0).unwrap_or(BySex { male: 1.0, female: 1.0 });
            for sex in Sex::BOTH {
                counts[sex][group] += cell.value * (weights[sex] / (weights.male + weights.female));
            }
            continue;
        }
        let (first, last) = groups.into_inner();
        let [first_share, last_share] = [first, last].map(|group| cell.ages.share_of(grid.range(group)));
        let weight = |prior: Option<&BySexAge>, sex: Sex, group: usize| {
            let share = if group == first {
                first_share
            } else if group == last {
                last_share
            } else {
                1.0
            };
            share * prior.map_or(1.0, |prior| prior[sex][group])
        };
        let of_sex = |prior, sex| (first..last + 1).map(|group| weight(prior, sex, group)).sum::<f64>();
        let sum = |prior| cell.sexes().map(|sex| of_sex(prior, sex)).sum::<f64>();
        let mut sums = priors.iter().map(|&prior| (Some(prior), sum(Some(prior))));
        let (prior, sum) = sums.find(|&(_, sum)| sum > 0.0).unwrap_or_else(|| (None, sum(None)));
        for sex in cell.sexes() {
            for (group, count) in (first..).zip(&mut counts[sex][first..last + 1]) {
                *count += cell.value * (weight(prior, sex, group) / sum);
            }
        }
    }
    counts
}

/// The same for migrants, whose children are as often girls as boys, whatever the sex of the adults.
pub fn spread_migrants(breakdown: &Breakdown, priors: &[&BySexAge]) -> BySexAge {
    let Some(totals) = breakdown.totals_by_sex() else { return spread(breakdown, priors) };
    if !breakdown.has_ages() {
        return MoverProfile::new(priors).of_sexes(totals);
    }
    if breakdown.sex_totals.is_none() {
        return spread(breakdown, priors);
    }
    let (children, adults): (Vec<Cell>, Vec<Cell>) =
        breakdown.cells.iter().partition(|cell| cell.ages.to <= ADULTS.from);
    let mut counts = spread(&Breakdown::complete(children, breakdown.location.clone()), priors);
    let left = BySex::from_fn(|sex| totals[sex] - counts.total_of(sex));
    // So few of one sex that some of the children must be missing too.
    if adults.is_empty() || Sex::BOTH.iter().any(|&sex| left[sex] < 0.0 && totals[sex] >= 0.0) {
        return spread(breakdown, priors);
    }
    counts.add(&spread(
        &Breakdown { cells: CellList::new(&adults), sex_totals: Some(left), ..breakdown.clone() },
        priors,
    ));
    counts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Location;
    use crate::model::grid::AgeRange;

    const GRID: AgeGrid = AgeGrid::full(5);

    fn breakdown(cells: &[(u16, u16, f64)], sex_totals: Option<BySex<f64>>) -> Breakdown {
        let cells = cells.iter().map(|&(from, to, value)| Cell { sex: None, ages: AgeRange::new(from, to), value });
        Breakdown {
            cells: cells.collect(),
            sex_totals,
            confirmed: false,
            has_missing: false,
            location: Location::in_file("test"),
        }
    }

    #[test]
    fn a_group_that_straddles_the_grid_is_divided_by_its_years() {
        let counts = spread(&breakdown(&[(0, 8, 160.0)], None), &[&BySexAge::from_fn(GRID, |_, _| 1.0)]);
        assert_eq!(counts.map(f64::round)[Sex::Male][..3], [50.0, 30.0, 0.0]);
    }

    #[test]
    fn graduation_keeps_the_sums_and_finds_a_slope() {
        let groups: Vec<_> =
            (0..20).map(|group| (5 * group, 5 * group + 5, f64::from(5 * (200 - 5 * group - 2)))).collect();
        let counts = spread(&breakdown(&groups, None), &[&BySexAge::from_fn(AgeGrid::full(1), |_, _| 1.0)]);
        assert!((counts.total_aged(AgeRange::new(40, 45)) - 790.0).abs() < 1e-9);
        assert!((20..80).all(|age| (2.0 * counts[Sex::Male][age] - (200 - age) as f64).abs() < 0.05));
    }

    #[test]
    fn ages_and_sexes_given_apart_are_both_met() {
        let prior = BySexAge::from_fn(GRID, |sex, group| 1.0 + (sex as usize * group) as f64);
        let counts = spread(
            &breakdown(&[(0, 20, 100.0), (20, 105, 300.0)], Some(BySex { male: 150.0, female: 250.0 })),
            &[&prior],
        );
        assert!((counts.total_of(Sex::Male) - 150.0).abs() < 1e-9);
        assert!((counts.total_aged(AgeRange::new(0, 20)) - 100.0).abs() < 1e-9);
    }
}
