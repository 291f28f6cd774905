//! Checking rows that describe the same people twice, and keeping the finest of them.

use super::row::Row;
use crate::error::{Error, Result};
use crate::model::area::Area;
use crate::model::evidence::{Breakdown, Cell, CellList, Flow, TableKind};
use crate::model::grid::{AgeRange, BySex, Sex};
use crate::notice::Notice;
use crate::warning::Warning;

/// A total may exceed its parts by this much, as people of unknown age or sex.
const MOST_UNKNOWN: f64 = 0.05;

/// From the sorted rows of one area, period and flow.
pub fn reconciled(rows: &[&Row], kind: TableKind, area: &Area, warnings: &mut Vec<Warning>) -> Result<Breakdown> {
    if rows.array_windows().all(|[earlier, later]| are_apart(earlier, later)) {
        return Ok(as_they_are(rows));
    }
    Reconciler { kind, area, warnings }.breakdown(rows)
}

/// Whether nobody is in both of two sorted rows.
fn are_apart(earlier: &Row, later: &Row) -> bool {
    let (younger, older) = (earlier.ages(), later.ages());
    if earlier.sex == later.sex { younger.from < older.from && younger.to <= older.from } else { earlier.sex.is_some() }
}

/// Most tables have neither totals nor repeats, and so nothing to reconcile.
fn as_they_are(rows: &[&Row]) -> Breakdown {
    let cells: Vec<Cell> = rows.iter().map(|row| Cell { sex: row.sex, ages: row.ages(), value: row.value }).collect();
    let has_total = |sex: Option<Sex>| cells.iter().any(|cell| cell.sex == sex && cell.ages == AgeRange::ALL);
    Breakdown {
        confirmed: !has_ages(&cells) && (has_total(None) || Sex::BOTH.into_iter().all(|sex| has_total(Some(sex)))),
        cells: CellList::new(&cells),
        sex_totals: None,
        has_missing: rows.iter().any(|row| row.is_beside_missing),
        location: rows[0].location.clone(),
    }
}

struct Reconciler<'a> {
    kind: TableKind,
    area: &'a Area,
    warnings: &'a mut Vec<Warning>,
}

/// The finest rows of one sex, or of both together.
#[derive(Default)]
struct Series<'a> {
    cells: Vec<Cell>,
    first_row: Option<&'a Row>,
    has_total: bool,
}

fn sum(cells: &[Cell]) -> f64 {
    cells.iter().map(|cell| cell.value).sum()
}

fn has_ages(cells: &[Cell]) -> bool {
    cells.iter().any(|cell| cell.ages != AgeRange::ALL)
}

/// Five-year groups of both sexes together say more than a few broad ones of each.
fn are_finer(together: &[Cell], by_sex: &[Cell]) -> bool {
    let is_broad = |cell: &Cell| !cell.ages.is_open() && cell.ages.width() > 10;
    by_sex.iter().any(is_broad) && !together.iter().any(is_broad) && together.len() > by_sex.len()
}

/// Whether rounding each of `parts` figures explains the difference.
fn within_rounding(total: f64, sum: f64, parts: usize) -> bool {
    (total - sum).abs() <= (0.5 * (parts as f64 + 1.0)).min(1e-3 * total.abs()).max(1e-6)
}

impl Reconciler<'_> {
    fn breakdown(&mut self, rows: &[&Row]) -> Result<Breakdown> {
        let mut all: [Series; 3] = Default::default();
        for rows in rows.chunk_by(|a, b| a.sex == b.sex) {
            all[rows[0].sex.map_or(2, |sex| sex as usize)] = self.series(rows)?;
        }
        let [male, female, both] = all;
        let confirmed = both.has_total || (male.has_total && female.has_total);
        let location = rows[0].location.clone();
        let lone_sex = male.cells.is_empty() != female.cells.is_empty();
        let mut cells = [male.cells, female.cells].concat();
        let mut sex_totals = None;
        match both.first_row {
            None => {}
            Some(_) if cells.is_empty() || !self.kind.holds_counts() => cells.extend(both.cells),
            Some(row) => {
                if lone_sex {
                    self.complete_other_sex(&mut cells, &both.cells, row)?;
                }
                self.match_total(&mut cells, sum(&both.cells), row)?;
                if has_ages(&both.cells) && (!has_ages(&cells) || are_finer(&both.cells, &cells)) {
                    let of_sex = |sex: Sex| cells.iter().filter(|it| it.sex == Some(sex)).map(|it| it.value).sum();
                    sex_totals = Some(BySex::from_fn(of_sex));
                    cells = both.cells;
                }
            }
        }
        let has_missing = rows.iter().any(|row| row.is_beside_missing);
        Ok(Breakdown { cells: CellList::new(&cells), sex_totals, confirmed, has_missing, location })
    }

    fn series<'r>(&mut self, rows: &[&'r Row]) -> Result<Series<'r>> {
        let mut distinct: Vec<&Row> = Vec::with_capacity(rows.len());
        for &row in rows {
            match distinct.last() {
                Some(first) if first.age == row.age && first.value == row.value => {}
                Some(first) if first.age == row.age => return Err(self.conflict(first, row)),
                _ => distinct.push(row),
            }
        }
        // Narrow groups first, so that a wide one meets all of its parts.
        distinct.sort_by_key(|row| (row.ages().to, std::cmp::Reverse(row.ages().from)));
        let mut series =
            Series { first_row: rows.first().copied(), cells: Vec::with_capacity(distinct.len()), has_total: false };
        let mut kept: Vec<&Row> = Vec::with_capacity(distinct.len());
        for row in distinct {
            let ages = row.ages();
            let is_before = |cell: &Cell| cell.ages.to <= ages.from;
            let follows_all = series.cells.last().is_none_or(is_before);
            let first_part = if follows_all { series.cells.len() } else { series.cells.partition_point(is_before) };
            series.has_total |= ages == AgeRange::ALL;
            if first_part == kept.len() || self.kind == TableKind::LifeExpectancy {
                series.cells.push(Cell { sex: row.sex, ages, value: row.value });
                kept.push(row);
                continue;
            }
            // The TFR beside the rates that it sums adds nothing.
            if self.kind == TableKind::FertilityRates && ages == AgeRange::ALL {
                continue;
            }
            let parts = &mut series.cells[first_part..];
            let is_subtotal = ages.contains(parts[0].ages) && within_rounding(row.value, sum(parts), parts.len());
            if self.kind.holds_counts() && ages == AgeRange::ALL {
                self.match_total(parts, row.value, row)?;
            } else if !(self.kind.holds_counts() && is_subtotal) {
                let other = kept[first_part];
                return Err(row
                    .location
                    .error(format!(
                        "ages {ages} of {} overlap ages {} at {}",
                        self.subject(row),
                        other.ages(),
                        other.location
                    ))
                    .with_help(
                        "keep one of the two groupings, and leave out the other with `exclude`; a subtotal is accepted only if its parts add up to it.",
                    ));
            }
        }
        Ok(series)
    }

    /// One sex and the total give the other, if they have the same ages or the one has none.
    fn complete_other_sex(&self, cells: &mut Vec<Cell>, both: &[Cell], row: &Row) -> Result<()> {
        let other = cells[0].sex.map(Sex::other);
        let same_ages = cells.len() == both.len() && cells.iter().zip(both).all(|(one, all)| one.ages == all.ages);
        let rest: Vec<Cell> = if same_ages {
            cells
                .iter()
                .zip(both)
                .map(|(one, all)| Cell { sex: other, ages: all.ages, value: all.value - one.value })
                .collect()
        } else {
            vec![Cell { sex: other, ages: AgeRange::ALL, value: sum(both) - sum(cells) }]
        };
        if !self.signed(row) && rest.iter().any(|cell| cell.value < 0.0) {
            return Err(row.location.error(format!("one sex of {} is more than both together", self.subject(row))));
        }
        cells.extend(rest);
        cells.sort_by_key(|cell| (cell.sex, cell.ages));
        Ok(())
    }

    /// Spreads a small excess of the total over its parts, and refuses any other difference.
    fn match_total(&mut self, parts: &mut [Cell], total: f64, row: &Row) -> Result<()> {
        let sum = sum(parts);
        if within_rounding(total, sum, parts.len()) {
            // A published population is nearer the truth than the sum of its rounded cells.
            if self.kind == TableKind::Population && (total - sum).abs() >= 0.5 && sum > 0.0 {
                parts.iter_mut().for_each(|cell| cell.value *= total / sum);
            }
            return Ok(());
        }
        let (subject, excess) = (self.subject(row), total - sum);
        if self.signed(row) || excess < 0.0 || excess > (MOST_UNKNOWN * total).max(2.0) || sum == 0.0 {
            let sum = (sum * 1e3).round() / 1e3;
            return Err(row
                .location
                .error(format!("the total of {subject} is {total}, but its rows by sex and age add up to {sum}"))
                .with_help("look for a missing or mistyped row, or remove the total."));
        }
        parts.iter_mut().for_each(|cell| cell.value *= total / sum);
        let notice = Notice::BeyondRows { location: row.location.clone(), people: excess, area: self.area.label() };
        self.warnings.push(Warning::new(notice).about(&self.area.code));
        Ok(())
    }

    fn conflict(&self, first: &Row, second: &Row) -> Error {
        let ages = Some(second.ages()).filter(|&ages| ages != AgeRange::ALL);
        let ages = ages.map_or_else(String::new, |ages| format!(", age {ages}"));
        let message = format!(
            "{}{ages} is {} here, but {} at {}",
            self.subject(second),
            second.value,
            first.value,
            first.location
        );
        second.location.error(message).with_help("keep the row that is right.")
    }

    fn signed(&self, row: &Row) -> bool {
        (self.kind, row.flow) == (TableKind::Migration, Flow::Net)
    }

    fn subject(&self, row: &Row) -> String {
        let sex = row.sex.map_or_else(String::new, |sex| format!(", {}", sex.people()));
        format!("`{}` for {} in {}{sex}", self.kind.key(), self.area, row.period)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Location;
    use crate::input::labels::AgeLabel;

    /// Every table that some of these rows make, among them totals, subtotals, overlaps and repeats.
    #[test]
    fn the_short_way_gives_what_the_full_one_does() {
        let location = Location::in_file("test");
        let area = Area {
            code: "A".into(),
            name: "A".into(),
            level: "district".into(),
            aliases: Vec::new(),
            parent: None,
            partial: false,
            parts: Vec::new(),
            partial_children: Vec::new(),
            members: Vec::new(),
            location: location.clone(),
        };
        let ages = [AgeRange::new(0, 5), AgeRange::ALL, AgeRange::open(5), AgeRange::open(5)];
        let row = |sex: Option<Sex>, ages: AgeRange| {
            let people = if sex.is_some() { 10.0 } else { 20.0 };
            let value = if ages == AgeRange::ALL { 2.0 * people } else { people };
            Row { sex, age: AgeLabel::Range(ages), value, ..Row::blank(location.clone()) }
        };
        let sexes = [None, Some(Sex::Male), Some(Sex::Female)];
        let all: Vec<Row> = sexes.into_iter().flat_map(|sex| ages.map(|ages| row(sex, ages))).collect();
        for kind in [TableKind::Population, TableKind::LifeExpectancy, TableKind::FertilityRates] {
            for chosen in 1..1 << all.len() {
                let rows: Vec<&Row> =
                    (0..all.len()).filter(|nth| chosen >> nth & 1 == 1).map(|nth| &all[nth]).collect();
                let in_full = Reconciler { kind, area: &area, warnings: &mut Vec::new() }.breakdown(&rows);
                assert_eq!(format!("{:?}", reconciled(&rows, kind, &area, &mut Vec::new())), format!("{in_full:?}"));
            }
        }
    }
}
