//! The labels and units of indicators, and the decimals that maps, reports and workbooks show.

use crate::model::evaluate::Level;
use crate::model::indicator::{End, Indicator, Meaning};
use crate::output::language::Phrase;

struct Unit {
    en: &'static str,
    cs: &'static str,
    decimals: usize,
}

const PEOPLE: Unit = Unit { en: "people", cs: "osoby", decimals: 0 };
const PER_YEAR: Unit = Unit { en: "people a year", cs: "osoby za rok", decimals: 0 };
const PERCENT: Unit = Unit { en: "%", cs: "%", decimals: 1 };
const PER_THOUSAND: Unit = Unit { en: "per 1,000 people a year", cs: "na 1 000 obyvatel za rok", decimals: 1 };
const PER_KM2: Unit = Unit { en: "people per km²", cs: "obyvatelé na km²", decimals: 1 };
const YEARS: Unit = Unit { en: "years", cs: "roky", decimals: 1 };
const PER_WOMAN: Unit = Unit { en: "children per woman", cs: "děti na ženu", decimals: 2 };
const PER_CHILDREN: Unit = Unit { en: "65+ per 100 aged 0–14", cs: "65+ na 100 osob 0–14", decimals: 1 };
const PER_WORKING: Unit = Unit { en: "per 100 aged 20–64", cs: "na 100 osob 20–64", decimals: 1 };
const OLD_PER_CHILDREN: Unit = Unit { en: "old per 100 aged 0–14", cs: "staří na 100 osob 0–14", decimals: 1 };
const OLD_PER_ADULTS: Unit =
    Unit { en: "old per 100 other adults aged 20+", cs: "staří na 100 ostatních osob 20+", decimals: 1 };
const PER_CONSUMERS: Unit =
    Unit { en: "producers per 100 consumers", cs: "produktivní na 100 spotřebitelů", decimals: 1 };
const PERCENT_A_YEAR: Unit = Unit { en: "% a year", cs: "% za rok", decimals: 2 };
const HOUSEHOLDS: Unit = Unit { en: "households", cs: "domácnosti", decimals: 0 };
const PER_HOUSEHOLD: Unit = Unit { en: "people per household", cs: "osoby na domácnost", decimals: 2 };
const DWELLINGS: Unit = Unit { en: "dwellings", cs: "byty", decimals: 0 };
const DWELLINGS_A_YEAR: Unit = Unit { en: "dwellings a year", cs: "byty za rok", decimals: 0 };
const JOBS: Unit = Unit { en: "jobs", cs: "pracovní místa", decimals: 0 };
const NO_UNIT: Unit = Unit { en: "", cs: "", decimals: 0 };

struct Words {
    key: &'static str,
    en: &'static str,
    cs: &'static str,
    unit: Unit,
}

#[rustfmt::skip]
const WORDS: &[Words] = &[
    Words { key: "population", en: "Population", cs: "Počet obyvatel", unit: PEOPLE },
    Words { key: "change", en: "Population change in people", cs: "Změna počtu obyvatel v osobách", unit: PEOPLE },
    Words { key: "change_percent", en: "Population change", cs: "Změna počtu obyvatel", unit: PERCENT },
    Words { key: "density", en: "Population density", cs: "Hustota zalidnění", unit: PER_KM2 },
    Words { key: "mean_age", en: "Mean age", cs: "Průměrný věk", unit: YEARS },
    Words { key: "median_age", en: "Median age", cs: "Věkový medián", unit: YEARS },
    Words { key: "share_0_14", en: "Share aged 0–14", cs: "Podíl osob ve věku 0–14", unit: PERCENT },
    Words { key: "share_0_19", en: "Share aged 0–19", cs: "Podíl osob ve věku 0–19", unit: PERCENT },
    Words { key: "share_20_64", en: "Share aged 20–64", cs: "Podíl osob ve věku 20–64", unit: PERCENT },
    Words { key: "share_65_plus", en: "Share aged 65+", cs: "Podíl osob ve věku 65+", unit: PERCENT },
    Words { key: "share_80_plus", en: "Share aged 80+", cs: "Podíl osob ve věku 80+", unit: PERCENT },
    Words { key: "ageing_index", en: "Ageing index", cs: "Index stáří", unit: PER_CHILDREN },
    Words { key: "young_dependency_ratio", en: "Young-age dependency ratio", cs: "Index závislosti mladých", unit: PER_WORKING },
    Words { key: "old_dependency_ratio", en: "Old-age dependency ratio", cs: "Index závislosti seniorů", unit: PER_WORKING },
    Words { key: "total_dependency_ratio", en: "Total dependency ratio", cs: "Index ekonomické závislosti", unit: PER_WORKING },
    Words { key: "population_0_19", en: "Population aged 0–19", cs: "Počet osob ve věku 0–19", unit: PEOPLE },
    Words { key: "population_20_64", en: "Population aged 20–64", cs: "Počet osob ve věku 20–64", unit: PEOPLE },
    Words { key: "population_65_plus", en: "Population aged 65+", cs: "Počet osob ve věku 65+", unit: PEOPLE },
    Words { key: "population_0_4", en: "Population aged 0–4", cs: "Počet osob ve věku 0–4", unit: PEOPLE },
    Words { key: "population_5_14", en: "Population aged 5–14", cs: "Počet osob ve věku 5–14", unit: PEOPLE },
    Words { key: "population_80_plus", en: "Population aged 80+", cs: "Počet osob ve věku 80+", unit: PEOPLE },
    Words { key: "prospective_ageing_index", en: "Prospective ageing index", cs: "Prospektivní index stáří", unit: OLD_PER_CHILDREN },
    Words { key: "prospective_dependency_ratio", en: "Prospective old-age dependency ratio", cs: "Prospektivní index závislosti seniorů", unit: OLD_PER_ADULTS },
    Words { key: "ossan_sector", en: "Age structure against the nation", cs: "Věková struktura vůči celé zemi", unit: NO_UNIT },
    Words { key: "births_per_year", en: "Births", cs: "Narození", unit: PER_YEAR },
    Words { key: "deaths_per_year", en: "Deaths", cs: "Zemřelí", unit: PER_YEAR },
    Words { key: "net_migration_per_year", en: "Net migration", cs: "Saldo migrace", unit: PER_YEAR },
    Words { key: "birth_rate", en: "Crude birth rate", cs: "Hrubá míra porodnosti", unit: PER_THOUSAND },
    Words { key: "death_rate", en: "Crude death rate", cs: "Hrubá míra úmrtnosti", unit: PER_THOUSAND },
    Words { key: "natural_change_rate", en: "Rate of natural change", cs: "Hrubá míra přirozeného přírůstku", unit: PER_THOUSAND },
    Words { key: "net_migration_rate", en: "Rate of net migration", cs: "Hrubá míra migračního salda", unit: PER_THOUSAND },
    Words { key: "webb_type", en: "Type of population change (Webb)", cs: "Typ populačního vývoje (Webb)", unit: NO_UNIT },
    Words { key: "tfr", en: "Total fertility rate", cs: "Úhrnná plodnost", unit: PER_WOMAN },
    Words { key: "mean_age_childbearing", en: "Mean age at childbearing", cs: "Průměrný věk matek", unit: YEARS },
    Words { key: "e0_male", en: "Life expectancy at birth, men", cs: "Naděje dožití při narození, muži", unit: YEARS },
    Words { key: "e0_female", en: "Life expectancy at birth, women", cs: "Naděje dožití při narození, ženy", unit: YEARS },
    Words { key: "e65_male", en: "Life expectancy at 65, men", cs: "Naděje dožití v 65 letech, muži", unit: YEARS },
    Words { key: "e65_female", en: "Life expectancy at 65, women", cs: "Naděje dožití v 65 letech, ženy", unit: YEARS },
    Words { key: "prospective_threshold", en: "Age with 15 years of life left", cs: "Věk s 15 lety zbývajícího života", unit: YEARS },
    Words { key: "support_ratio", en: "Support ratio", cs: "Index ekonomické podpory", unit: PER_CONSUMERS },
    Words { key: "support_ratio_growth", en: "Growth of the support ratio", cs: "Růst indexu ekonomické podpory", unit: PERCENT_A_YEAR },
    Words { key: "dividend_window", en: "Demographic window", cs: "Demografické okno", unit: NO_UNIT },
    Words { key: "households", en: "Households", cs: "Počet domácností", unit: HOUSEHOLDS },
    Words { key: "household_size", en: "Mean household size", cs: "Průměrná velikost domácnosti", unit: PER_HOUSEHOLD },
    Words { key: "dwellings_needed", en: "Dwellings needed", cs: "Potřebný počet bytů", unit: DWELLINGS },
    Words { key: "new_dwellings_per_year", en: "New dwellings needed", cs: "Potřeba nových bytů", unit: DWELLINGS_A_YEAR },
    Words { key: "labour_force", en: "Labour force", cs: "Pracovní síla", unit: PEOPLE },
    Words { key: "jobs_supported", en: "Jobs that the labour force fills", cs: "Obsaditelná pracovní místa", unit: JOBS },
    Words { key: "interval_basis", en: "What the intervals rest on", cs: "Podklad intervalů", unit: NO_UNIT },
];

impl Indicator {
    pub fn label(&self) -> Phrase {
        let Words { en, cs, .. } = self.words();
        match &self.meaning {
            Meaning::BuiltIn | Meaning::IntervalBasis => Phrase::new(*en, *cs),
            Meaning::GroupSize(name) => Phrase::new(format!("Population, {name}"), format!("Počet obyvatel, {name}")),
            Meaning::GroupShare(name) => {
                Phrase::new(format!("Share of the group {name}"), format!("Podíl skupiny {name}"))
            }
            Meaning::Derived { label, .. } => Phrase::new(label, label),
            Meaning::Bound { of, end, level: Level { percent, .. } } => {
                let Phrase { en, cs } = of.label();
                let (end_en, end_cs) = match end {
                    End::Lower => ("lower", "dolní"),
                    End::Upper => ("upper", "horní"),
                };
                Phrase::new(
                    format!("{en}: {end_en} end of the {percent}% interval"),
                    format!("{cs}: {end_cs} mez {percent}% intervalu"),
                )
            }
        }
    }

    pub fn unit(&self) -> Phrase {
        match &self.meaning {
            Meaning::Derived { unit, .. } => Phrase::new(unit, unit),
            Meaning::Bound { of, .. } => of.unit(),
            _ => Phrase::new(self.words().unit.en, self.words().unit.cs),
        }
    }

    pub fn decimals(&self) -> usize {
        self.words().unit.decimals
    }

    /// For a bound, those of the indicator that it is around. A derived forecast has none.
    fn words(&self) -> &'static Words {
        let key = match &self.meaning {
            Meaning::Bound { of, .. } => &of.key,
            Meaning::GroupSize(_) => "population",
            Meaning::GroupShare(_) => "share_0_14",
            _ => &self.key,
        };
        WORDS.iter().find(|words| words.key == key).unwrap_or(&Words { key: "", en: "", cs: "", unit: NO_UNIT })
    }
}

#[cfg(test)]
mod tests {

    use crate::model::indicator::IndicatorTable;

    #[test]
    fn every_built_in_indicator_has_its_words() {
        for indicator in IndicatorTable::new(&[], &Default::default(), &[]).indicators {
            assert!(!indicator.words().en.is_empty(), "{}", indicator.key);
        }
    }
}
