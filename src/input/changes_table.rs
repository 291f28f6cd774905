//! The table of `changes`.

use std::collections::BTreeSet;

use super::changes::{Change, Changes};
use super::diagnostics::Diagnostics;
use super::files::Files;
use super::labels::{NumberStyle, Value};
use super::named_columns::Columns;
use super::row::Place;
use super::source::TableSource;
use super::{format, labels};
use crate::error::{Error, Result};
use crate::model::area::Hierarchy;
use crate::model::evidence::TableKind;

const COLUMNS: Columns<4> = Columns {
    titles: [&["old", "from", "stary"], &["new", "to", "novy"], &["share", "podil"], &["year", "rok"]],
    required: 2,
};

pub fn read_changes(
    sources: &[TableSource],
    areas: &Hierarchy,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Result<Changes> {
    let mut listed = Vec::new();
    for source in sources {
        listed.extend(COLUMNS.list(&format::open(source, files, diagnostics)?, source, "changes")?);
        diagnostics.warn_once(source.idle_keys(|key| COLUMNS.uses(key)));
    }
    let retired: BTreeSet<&String> =
        listed.iter().map(|(_, [old, ..])| old).filter(|old| areas.get(old).is_none()).collect();
    let mut changes = Changes::with_retired_codes(retired.into_iter().cloned());
    for (location, [old, new, share, year]) in &listed {
        let place = |code: &str| changes.former(code).map_or_else(|| areas.require(code).map(Place::Area), Ok);
        let change = || {
            let year = (!year.is_empty())
                .then(|| labels::period(year, TableKind::Population))
                .transpose()?
                .map(|period| period.first);
            Ok((place(old)?, Change { new: place(new)?, share: read_share(share)?, year, location: location.clone() }))
        };
        let (old, change) = change().map_err(|error: Error| error.at(location))?;
        changes.add(old, change);
    }
    changes.check_all()?;
    Ok(changes)
}

fn read_share(text: &str) -> Result<f64> {
    let (digits, scale) = text.strip_suffix('%').map_or((text, 1.0), |digits| (digits.trim(), 0.01));
    match NumberStyle::with_decimal(if text.contains(',') { ',' } else { '.' }).read(digits)? {
        Value::Missing => Ok(1.0),
        Value::Number(share) if (0.0..=1.0).contains(&(share * scale)) => Ok(share * scale),
        _ => Err(Error::new(format!("a share must be between 0 and 1, not {text}"))),
    }
}
