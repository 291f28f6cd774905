//! Warnings about base rates that rest on little or nothing.

use super::evidence::{Basis, Component, Donor, Evidence, Loan};
use super::window::is_evidence;
use super::{Base, Inputs};
use crate::fertility::standard;
use crate::grid::Year;
use crate::text::{count_of, some_of};
use crate::warning::Warning;

pub(super) fn warn(inputs: &Inputs, base: &Base, standard_year: Year, warnings: &mut Vec<Warning>) {
    let Inputs { areas, tables, timeline, .. } = inputs;
    for table in tables.events() {
        if table.all().next().is_some() && !table.all().any(|it| is_evidence(it.period, timeline)) {
            let (key, years, window) = (table.kind.key(), table.years_covered(), timeline.window);
            warnings.push(Warning::new(
                "outside_window",
                format!("`{key}` covers {years} and was not used: the data window is {window}"),
            ));
        }
    }
    let mut warn_of = |kind, component, applies: &dyn Fn(&Evidence) -> bool, what: &str| {
        let affected: Vec<_> =
            areas.leaves().filter(|&id| applies(base.areas[id].evidence(component))).map(|id| &areas[id]).collect();
        if !affected.is_empty() {
            warnings.push(Warning::new(
                kind,
                format!("{what} ({}: {})", count_of(affected.len(), "area"), some_of(affected)),
            ));
        }
    };
    let standard_level = |evidence: &Evidence| evidence.donor_of(Loan::Level) == Some(Donor::Standard);
    let no_deaths =
        format!("no data on mortality, so the bundled standard is used: the EU's death rates of {standard_year}");
    warn_of("standard_mortality", Component::Mortality, &standard_level, &no_deaths);
    let no_births = format!("no data on fertility, so a standard TFR of {} is used", standard::TOTAL);
    warn_of("standard_fertility", Component::Fertility, &standard_level, &no_births);
    let nothing = |evidence: &Evidence| evidence.basis == Basis::Nothing && evidence.borrowed.is_empty();
    warn_of(
        "no_migration",
        Component::Migration,
        &nothing,
        "no data on migration and no earlier population, so the base migration is zero",
    );
    if base.grid.open_age() < 80 {
        warnings
            .push(Warning::new("open_age", "ages end at 75+, so the share aged 80+ is modelled from the life table"));
    }
}
