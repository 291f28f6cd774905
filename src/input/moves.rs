//! An origin-destination table: `origin,destination,year,sex,age,value`.

use std::collections::{BTreeMap, BTreeSet};

use super::figures::Figures;
use super::labels::{AgeLabel, NumberStyle, Part};
use super::named_columns::Columns;
use super::reconcile::reconciled;
use super::row::{Place, Row};
use super::side_tables::SideTables;
use super::source::{Key, TableSource};
use super::{bare_ages, labels};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::model::area::{AreaId, Hierarchy};
use crate::model::evidence::{Flow, Moves, Observation, TableKind};
use crate::notice::Notice;
use crate::warning::Warning;

const COLUMNS: Columns<6> = Columns {
    titles: [
        &["origin", "from", "odkud"],
        &["destination", "to", "kam"],
        &["year", "rok"],
        &["value", "hodnota"],
        &["sex", "pohlavi"],
        &["age", "vek"],
    ],
    required: 4,
};

impl SideTables<'_> {
    pub fn moves(&self, sources: &[TableSource]) -> Result<Moves> {
        self.read_moves(sources).map_err(|error| error.of_kind(ErrorKind::Table))
    }

    fn read_moves(&self, sources: &[TableSource]) -> Result<Moves> {
        let areas = self.reader.areas;
        let mut by_destination: BTreeMap<AreaId, Vec<Row>> = BTreeMap::new();
        for source in sources {
            for (destination, row) in self.rows_of_moves(source)? {
                by_destination.entry(destination).or_default().push(row);
            }
        }
        let mut moves = Moves::new();
        for (destination, mut rows) in by_destination {
            bare_ages::resolve(&mut rows, TableKind::Migration);
            rows.sort_by_key(|row| (row.series(), row.age));
            for rows in rows.chunk_by(|a, b| a.observation() == b.observation()) {
                let (Place::Area(origin), period, flow) = rows[0].observation() else { continue };
                let breakdown = reconciled(
                    &rows.iter().collect::<Vec<_>>(),
                    TableKind::Migration,
                    &areas[origin],
                    &mut self.warnings.borrow_mut(),
                )?;
                moves.entry((origin, destination)).or_default().push(Observation { period, flow, breakdown });
            }
        }
        let in_place =
            moves.iter().filter(|((origin, destination), _)| origin == destination).flat_map(|(_, rows)| rows);
        if let Some(row) = in_place.into_iter().find(|it| it.breakdown.total() > 0.0) {
            self.warn(Warning::new(Notice::MovesInPlace { location: row.breakdown.location.clone() }));
        }
        moves.retain(|(origin, destination), _| origin != destination);
        Ok(moves)
    }

    /// Each with its destination.
    fn rows_of_moves(&self, source: &TableSource) -> Result<Vec<(AreaId, Row)>> {
        let areas = self.reader.areas;
        if !self.groups.is_empty() && self.has_column(&["group"], source) {
            return Err(source
                .named_at
                .error(format!("{} has a column `group`, but moves between areas are those of all groups", source.path))
                .with_help("add up its rows."));
        }
        let listed = self.list(&COLUMNS, source)?;
        let is_used = |key: Key| COLUMNS.uses(key) || matches!(key, Key::Decimal | Key::Dash | Key::OtherAreas);
        source.idle_keys(is_used).into_iter().for_each(|warning| self.warn(warning));
        let values = listed.iter().map(|(_, [_, _, _, value, ..])| value.as_str());
        let mut figures = Figures::new(&source.mapping, || NumberStyle::detect(values, true, false));
        let mut other_areas = BTreeSet::new();
        let mut rows = Vec::new();
        for (location, [origin, destination, year, value, sex, age]) in &listed {
            let unknown = [origin, destination].into_iter().find(|code| areas.require(code).is_err());
            if let Some(code) = unknown.filter(|_| source.mapping.skips_other_areas()) {
                other_areas.insert(code.clone());
                continue;
            }
            let mut row = || {
                let row = Row {
                    value: figures
                        .read(value, location.line().unwrap_or(0))?
                        .ok_or_else(|| Error::new("the row has no number of moves"))?,
                    place: Place::Area(counted_leaf(areas, origin)?),
                    period: labels::period(year, TableKind::Migration)?,
                    part: Part::Whole,
                    flow: Flow::Out,
                    sex: labels::sex(sex)?,
                    age: labels::age(age).and_then(|label| settled(label, age))?,
                    is_beside_missing: false,
                    location: location.clone(),
                };
                row.check(TableKind::Migration)?;
                Ok((counted_leaf(areas, destination)?, row))
            };
            rows.push(row().map_err(|error: Error| error.at(location))?);
        }
        if let Some(notice) = figures.guesses(&Location::in_file(&source.path)) {
            self.warn(Warning::new(notice));
        }
        if !other_areas.is_empty() {
            let areas = other_areas.into_iter().collect();
            self.warn(Warning::new(Notice::OtherAreas { file: source.path.clone(), areas }));
        }
        Ok(rows)
    }
}

fn settled(label: AgeLabel, text: &str) -> Result<AgeLabel> {
    match label {
        AgeLabel::UpTo(_) | AgeLabel::Above(_) => {
            Err(Error::new(format!("\"{text}\" may or may not include that age")).with_help("write it as 0-19 or 40+."))
        }
        label => Ok(label),
    }
}

fn counted_leaf(areas: &Hierarchy, code: &str) -> Result<AreaId> {
    let id = areas.require(code)?;
    if areas[id].is_leaf() && areas.is_counted(id) {
        return Ok(id);
    }
    let area = &areas[id];
    Err(Error::new(format!("moves must be between the lowest areas that add up to the whole, and {area} is not one")))
}
