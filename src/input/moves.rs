//! An origin-destination table: `origin,destination,year,sex,age,value`.

use std::collections::BTreeMap;

use super::labels::{NumberStyle, Value};
use super::named_columns::Columns;
use super::reconcile::reconciled;
use super::row::{Place, Row};
use super::side_tables::SideTables;
use super::source::TableSource;
use super::{bare_ages, labels};
use crate::error::{Error, ErrorKind, Result};
use crate::model::area::AreaId;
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
        let leaf = |code: &str| {
            let id = areas.require(code)?;
            let is_usable = areas[id].is_leaf() && areas.is_counted(id);
            is_usable.then_some(id).ok_or_else(|| {
                Error::new(format!(
                    "moves must be between the lowest areas that add up to the whole, and {} is not one",
                    areas[id]
                ))
            })
        };
        let mut by_destination: BTreeMap<AreaId, Vec<Row>> = BTreeMap::new();
        for source in sources {
            let listed = self.list(&COLUMNS, source)?;
            let numbers = source.mapping.decimal.map_or_else(
                || NumberStyle::detect(listed.iter().map(|row| row.1[3].as_str()), true, false),
                NumberStyle::with_decimal,
            );
            for (location, [origin, destination, year, value, sex, age]) in &listed {
                let row = || {
                    let Value::Number(value) = numbers.read(value)? else {
                        return Err(Error::new("the row has no number of moves"));
                    };
                    let (place, period) = (Place::Area(leaf(origin)?), labels::period(year, TableKind::Migration)?);
                    let row = Row {
                        place,
                        period,
                        flow: Flow::Out,
                        sex: labels::sex(sex)?,
                        age: labels::age(age)?,
                        value,
                        location: location.clone(),
                    };
                    row.check(TableKind::Migration).and(Ok((leaf(destination)?, row)))
                };
                let (destination, row) = row().map_err(|error: Error| error.at(location))?;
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
}
