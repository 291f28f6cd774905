//! The built-in indicators: name, wording and formula of each.

use super::subject::{CHILDREN, OLD, Subject, WORKING, YOUNG, broad_shares, per_hundred};
use super::typology::{OSSAN, WEBB, ossan_sector, webb_type};
use super::{Indicator, Scale};
use crate::language::Phrase;
use crate::numeric::ratio;

pub type Formula = fn(&Subject) -> Option<f64>;

/// English, Czech, and the decimals shown.
type Unit = (&'static str, &'static str, usize);

const PEOPLE: Unit = ("people", "osoby", 0);
const PER_YEAR: Unit = ("people a year", "osoby za rok", 0);
const PERCENT: Unit = ("%", "%", 1);
const PER_THOUSAND: Unit = ("per 1,000 people a year", "na 1 000 obyvatel za rok", 1);
const PER_KM2: Unit = ("people per km²", "obyvatelé na km²", 1);
const YEARS: Unit = ("years", "roky", 1);
const PER_WOMAN: Unit = ("children per woman", "děti na ženu", 2);
const PER_CHILDREN: Unit = ("65+ per 100 aged 0–14", "65+ na 100 osob 0–14", 1);
const PER_WORKING: Unit = ("per 100 aged 20–64", "na 100 osob 20–64", 1);
const OLD_PER_CHILDREN: Unit = ("old per 100 aged 0–14", "staří na 100 osob 0–14", 1);
const OLD_PER_ADULTS: Unit = ("old per 100 other adults aged 20+", "staří na 100 ostatních osob 20+", 1);
const NO_UNIT: Unit = ("", "", 0);

type Row = (&'static str, &'static str, &'static str, Unit, Scale, Formula);

use Scale::{Categories, Diverging, Sequential};

#[rustfmt::skip]
const OF_DATES: &[Row] = &[
    ("population", "Population", "Počet obyvatel", PEOPLE, Sequential, |s| Some(s.people())),
    ("change", "Population change in people", "Změna počtu obyvatel v osobách", PEOPLE, Diverging, |s| Some(s.change())),
    ("change_percent", "Population change", "Změna počtu obyvatel", PERCENT, Diverging, |s| per_hundred(s.change(), s.base.population.total())),
    ("density", "Population density", "Hustota zalidnění", PER_KM2, Sequential, |s| ratio(s.people(), s.square_km?)),
    ("mean_age", "Mean age", "Průměrný věk", YEARS, Sequential, |s| s.mean_age()),
    ("median_age", "Median age", "Věkový medián", YEARS, Sequential, |s| s.median_age()),
    ("share_0_14", "Share aged 0–14", "Podíl osob ve věku 0–14", PERCENT, Sequential, |s| s.share(CHILDREN)),
    ("share_0_19", "Share aged 0–19", "Podíl osob ve věku 0–19", PERCENT, Sequential, |s| s.share(YOUNG)),
    ("share_20_64", "Share aged 20–64", "Podíl osob ve věku 20–64", PERCENT, Sequential, |s| s.share(WORKING)),
    ("share_65_plus", "Share aged 65+", "Podíl osob ve věku 65+", PERCENT, Sequential, |s| s.share(OLD)),
    ("share_80_plus", "Share aged 80+", "Podíl osob ve věku 80+", PERCENT, Sequential, |s| per_hundred(s.state.ages.aged_80_plus, s.people())),
    ("ageing_index", "Ageing index", "Index stáří", PER_CHILDREN, Sequential, |s| per_hundred(s.aged(OLD), s.aged(CHILDREN))),
    ("young_dependency_ratio", "Young-age dependency ratio", "Index závislosti mladých", PER_WORKING, Sequential, |s| per_hundred(s.aged(YOUNG), s.aged(WORKING))),
    ("old_dependency_ratio", "Old-age dependency ratio", "Index závislosti seniorů", PER_WORKING, Sequential, |s| per_hundred(s.aged(OLD), s.aged(WORKING))),
    ("total_dependency_ratio", "Total dependency ratio", "Index ekonomické závislosti", PER_WORKING, Sequential, |s| per_hundred(s.aged(YOUNG) + s.aged(OLD), s.aged(WORKING))),
    ("population_0_19", "Population aged 0–19", "Počet osob ve věku 0–19", PEOPLE, Sequential, |s| Some(s.aged(YOUNG))),
    ("population_20_64", "Population aged 20–64", "Počet osob ve věku 20–64", PEOPLE, Sequential, |s| Some(s.aged(WORKING))),
    ("population_65_plus", "Population aged 65+", "Počet osob ve věku 65+", PEOPLE, Sequential, |s| Some(s.aged(OLD))),
    ("prospective_ageing_index", "Prospective ageing index", "Prospektivní index stáří", OLD_PER_CHILDREN, Sequential, |s| per_hundred(s.prospectively_old()?, s.aged(CHILDREN))),
    ("prospective_dependency_ratio", "Prospective old-age dependency ratio", "Prospektivní index závislosti seniorů", OLD_PER_ADULTS, Sequential, |s| s.prospectively_old().and_then(|old| per_hundred(old, s.people() - s.aged(YOUNG) - old))),
    ("ossan_sector", "Age structure against the nation", "Věková struktura vůči celé zemi", NO_UNIT, Categories(OSSAN), |s| Some(ossan_sector(broad_shares(s.state)?, broad_shares(s.root)?)? as f64)),
];

#[rustfmt::skip]
const OF_PERIODS: &[Row] = &[
    ("births_per_year", "Births", "Narození", PER_YEAR, Sequential, |s| Some(s.state.ledger.births / s.years)),
    ("deaths_per_year", "Deaths", "Zemřelí", PER_YEAR, Sequential, |s| Some(s.state.ledger.deaths / s.years)),
    ("net_migration_per_year", "Net migration", "Saldo migrace", PER_YEAR, Diverging, |s| Some(s.state.ledger.net_migration / s.years)),
    ("birth_rate", "Crude birth rate", "Hrubá míra porodnosti", PER_THOUSAND, Sequential, |s| s.crude_rate(s.state.ledger.births)),
    ("death_rate", "Crude death rate", "Hrubá míra úmrtnosti", PER_THOUSAND, Sequential, |s| s.crude_rate(s.state.ledger.deaths)),
    ("natural_change_rate", "Rate of natural change", "Hrubá míra přirozeného přírůstku", PER_THOUSAND, Diverging, |s| s.crude_rate(s.natural_change())),
    ("net_migration_rate", "Rate of net migration", "Hrubá míra migračního salda", PER_THOUSAND, Diverging, |s| s.crude_rate(s.state.ledger.net_migration)),
    ("webb_type", "Type of population change (Webb)", "Typ populačního vývoje (Webb)", NO_UNIT, Categories(WEBB), |s| Some(webb_type(s.natural_change(), s.state.ledger.net_migration)? as f64)),
    ("tfr", "Total fertility rate", "Úhrnná plodnost", PER_WOMAN, Sequential, |s| Some(s.state.rates.total_fertility)),
    ("mean_age_childbearing", "Mean age at childbearing", "Průměrný věk matek", YEARS, Sequential, |s| s.state.rates.mean_age_at_childbearing),
    ("e0_male", "Life expectancy at birth, men", "Naděje dožití při narození, muži", YEARS, Sequential, |s| s.state.rates.expectancy_at_birth[0]),
    ("e0_female", "Life expectancy at birth, women", "Naděje dožití při narození, ženy", YEARS, Sequential, |s| s.state.rates.expectancy_at_birth[1]),
    ("e65_male", "Life expectancy at 65, men", "Naděje dožití v 65 letech, muži", YEARS, Sequential, |s| s.state.rates.expectancy_at_65[0]),
    ("e65_female", "Life expectancy at 65, women", "Naděje dožití v 65 letech, ženy", YEARS, Sequential, |s| s.state.rates.expectancy_at_65[1]),
    ("prospective_threshold", "Age with 15 years of life left", "Věk s 15 lety zbývajícího života", YEARS, Sequential, |s| s.state.rates.prospective_threshold),
];

pub fn all() -> Vec<(Indicator, Formula)> {
    let rows = OF_DATES.iter().map(|row| (row, false)).chain(OF_PERIODS.iter().map(|row| (row, true)));
    rows.map(|(&(key, en, cs, (unit_en, unit_cs, decimals), scale, formula), of_period)| {
        let (label, unit) = (Phrase::new(en, cs), Phrase::new(unit_en, unit_cs));
        (Indicator { key: key.into(), label, unit, decimals, scale, of_period, is_bound: false }, formula)
    })
    .collect()
}
