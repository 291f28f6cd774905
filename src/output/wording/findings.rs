//! The words for what the model found.

use std::ops::RangeInclusive;

use super::keys::break_key;
use crate::model::area::AreaLabel;
use crate::model::evidence::TableKind;
use crate::model::finding::{Attempt, Demand, Disuse, Finding};
use crate::output::language::Phrase;
use crate::project::file::Language;
use crate::text::{count_of, grouped, some_of};

pub fn in_words(finding: &Finding) -> Phrase {
    Phrase::new(in_english(finding), super::findings_in_czech::in_czech(finding))
}

fn counted(areas: &[AreaLabel]) -> String {
    format!("{}: {}", count_of(areas.len(), "area"), some_of(areas))
}

fn outside(value: f64, usual: &RangeInclusive<f64>) -> String {
    let decimals = if value < 0.1 { 3 } else { 2 };
    format!("{value:.decimals$}, outside the usual {} to {}", usual.start(), usual.end())
}

fn in_english(finding: &Finding) -> String {
    let people = |count: f64| grouped(count, 0);
    match finding {
        Finding::OpenAgesDiffer { lowest } => format!(
            "the base populations have different open ages, so all are projected with {lowest}+; set `open_age` for another"
        ),
        Finding::Planning(finding) => super::planning::in_words(finding, Language::English),
        Finding::OldestAgesModelled => "ages end at 75+, so the share aged 80+ is modelled from the life table".into(),
        Finding::BaseDiffersFromParts { area, location, own, sum } => {
            format!(
                "{location}: {area} has {} people, but its parts add up to {}, which is used; its own rows are scaled to that",
                people(*own),
                people(*sum)
            )
        }
        Finding::SeriesBreak { areas, year } => format!(
            "the population series of {} breaks at {year}, so the change during {} is not taken for migration",
            some_of(areas),
            year - 1
        ),
        Finding::OutsideWindow { table, covers, window } => {
            format!("`{}` covers {covers} and was not used: the data window is {window}", table.key())
        }
        Finding::BirthsOfOneSex => {
            "`births` has the sex f but never m, so it was read as the mother's, not the child's".into()
        }
        Finding::OmittedAges { area, table, period, location, gaps } => {
            let gaps = some_of(gaps.iter().map(|gap| format!("{} aged {}", gap.sex.people(), gap.ages)));
            format!("{location}: `{}` for {area} in {period} has no rows for {gaps}; they count as zero", table.key())
        }
        Finding::PartsExceedWhole { area, table, year } => format!(
            "some parts of {area} have more {} in {year} than all of it, so its total was not shared among the rest",
            table.key()
        ),
        Finding::StandardAges { areas, year, country } => {
            let whose = country.map_or("the EU's".into(), |country| format!("{country}'s"));
            let remedy = if country.is_none() { "; `country` chooses a nearer one" } else { "" };
            format!(
                "no population by sex and five-year ages, so totals and wider groups are divided like {whose} ages of {year}, from the UN, aged to the base ({}){remedy}",
                counted(areas)
            )
        }
        Finding::LateHistory { areas } => format!(
            "some populations start later than the others, so their migration rests on fewer years or on the area above; if they had other codes, list those in `changes` ({})",
            counted(areas)
        ),
        Finding::AgedStructure { areas, year } => {
            format!(
                "no ages in the base year, so those of {year} are aged to it and scaled to its totals ({})",
                counted(areas)
            )
        }
        Finding::UnisexLifeTable { location } => {
            format!("{location}: the life table is for both sexes together, so men and women die at the same rates")
        }
        Finding::StandardMortality { areas, year, country } => format!(
            "no data on mortality, so the bundled standard is used: {}'s death rates of {year} ({})",
            country.map_or("the EU".into(), |country| country.to_string()),
            counted(areas)
        ),
        Finding::StandardFertility { areas, tfr, country } => {
            let source = country.map_or_else(String::new, |country| format!(", which gives {country}'s birth rate"));
            format!("no data on fertility, so a standard TFR of {tfr} is used{source} ({})", counted(areas))
        }
        Finding::NoMigration { areas } => {
            format!(
                "no data on migration and no earlier population, so the base migration is zero, and only a scenario's own tables move anybody ({})",
                counted(areas)
            )
        }
        Finding::CellsWithoutDeaths { area, cells } => {
            format!("{area}: {cells} cells without deaths count as half a death in the fit of mortality")
        }
        Finding::ShortHistory { area, first_year } => {
            format!("{area}: mortality is extrapolated from a history that starts only in {first_year}")
        }
        Finding::OutflowCut { area, people: cuts, .. } => {
            let cuts: Vec<_> = cuts.iter().map(|it| format!("{} in {}", people(it.value), it.scenario)).collect();
            format!("{area}: an outflow exceeded its cohort and was cut (people: {})", cuts.join("; "))
        }
        Finding::OutflowCutSlightly { areas } => {
            format!("an outflow exceeded its cohort and was cut by less than one person in {}", some_of(areas))
        }
        Finding::ExceedsParent { area, parent, since } => {
            let cases: Vec<_> = since.iter().map(|it| format!("{} from {}", it.scenario, it.value)).collect();
            format!(
                "{area} would exceed {parent} at some ages, or in births or deaths, and is held within it ({})",
                cases.join("; ")
            )
        }
        Finding::Unlinked { area, year } => format!(
            "no date has both the own population of {area} and that of all its parts, so the change up to {year} is not used"
        ),
        Finding::CitiesOverlap { area } => {
            format!("the partial areas in {area} have more people than it has, so they are taken to overlap")
        }
        Finding::TotalOverruled { area, given, used } => format!(
            "{area}: `migration` gives {} a year, but the two age structures give {}, which is used",
            people(*given),
            people(*used)
        ),
        Finding::UnusedRows { locations, why } => {
            let why = match why {
                Disuse::AfterBase(year) => {
                    format!("like this are not used, since they are later than the base date in {year}")
                }
                Disuse::OutsideWindow(window) => {
                    format!("give no base rates, since they lie outside the data window, {window}")
                }
                Disuse::OutsideHorizon => "are not used, since they lie outside the years of the projection".into(),
                Disuse::OtherArea => "are not used, since no area with this model takes its figures from theirs".into(),
                Disuse::OffStep => "are not used, since a constraint binds only where a step ends".into(),
                Disuse::OnlyGuides => {
                    "are not met, since a constraint binds only where a step ends; they guide the line".into()
                }
            };
            format!("{}: rows {why}", Language::English.places(locations))
        }
        Finding::MatrixOverruled { areas } => {
            format!("the matrix does not give the observed net migration, which is used ({})", counted(areas))
        }
        Finding::YearsFilledIn { area, periods } => {
            format!("{area}: the death rates of {} are missing, and were interpolated for the fit", some_of(periods))
        }
        Finding::YearsLeftOut { area, periods } => format!(
            "{area}: the fit of mortality needs evenly spaced periods that all its populations have, and leaves out {}",
            some_of(periods)
        ),
        Finding::GaveWay { scenario, area, demand, year, attempt: Attempt { wanted, reached, misplaced } } => {
            let (what, why) = match demand {
                Demand::Population => ("the given population", "another constraint or the area around it"),
                Demand::OwnProjection => ("the own projection", "another constraint or the area around it"),
                Demand::Flows => ("the given flows", "the people who can leave, or the figures of its parts"),
                Demand::Migration => ("the net migration", "what the other areas send and take"),
                Demand::Plan => ("the plan", "a constraint, the plans of its parts, or the people around it"),
                Demand::Development => ("the development", "the people who live around it"),
            };
            let miss = if (wanted - reached).abs() >= 1.0 {
                format!("{} against {}", people(*reached), people(*wanted))
            } else {
                format!("{} at other ages or of the other sex", people(misplaced / 2.0))
            };
            format!("scenario {scenario}: {what} of {area} gave way to {why}, first in the step to {year} ({miss})")
        }
        Finding::InPast { base_years, finding } => format!("from {}: {}", some_of(base_years), in_english(finding)),
        Finding::UnusualFertilityAhead { scenario, areas, usual } => {
            format!(
                "scenario {scenario} takes the TFR outside the usual {} to {} ({})",
                usual.start(),
                usual.end(),
                counted(areas)
            )
        }
        Finding::Hindsight { scenario } => {
            format!("scenario {scenario} sets figures for given years, which may hold hindsight")
        }
        Finding::NoLaterPopulation { base_year } => {
            format!("{base_year} is left out: no later population follows within the horizon")
        }
        Finding::NotScored { areas } => format!(
            "{} cannot be scored at every horizon, for lack of a population or for a break whose jump cannot be measured",
            some_of(areas)
        ),
        Finding::Recounted { year, areas, people: unexplained, is_general } => format!(
            "the population of {} in {year} does not follow from the births, deaths and migration of {}: in {} it is {} {}. \
             The recommended trends spread that over the ten years before, unless it is very large; if it is a new count, declare {}",
            some_of(areas),
            year - 1,
            areas[0].name,
            people(unexplained.abs()),
            if *unexplained > 0.0 { "higher" } else { "lower" },
            break_key(*year, areas, *is_general)
        ),
        Finding::CannotEstimate { base_year, cause } => format!("{base_year} is left out: {cause}"),
        Finding::CannotProject { scenario, base_year, cause } => {
            format!("scenario {scenario} cannot run from {base_year}: {cause}")
        }
        Finding::UnusualFertility { area, tfr, usual } => format!("{area}: the TFR is {}", outside(*tfr, usual)),
        Finding::UnusualExpectancy { area, sex, years, usual } => {
            format!("{area}: the life expectancy of {} is {}", sex.people(), outside(*years, usual))
        }
        Finding::TotalsDifferFromParts { area, table, mismatches } => {
            let latest_first = mismatches.iter().rev();
            let years = latest_first
                .map(|it| format!("{} ({} against {})", it.period, people(it.sum_of_parts), people(it.own)));
            format!("`{}` of the parts of {area} do not add up to its own in {}", table.key(), some_of(years))
        }
        Finding::Jumps { area, table, jumps } => {
            let jumps =
                some_of(jumps.iter().map(|it| format!("from {} to {} in {}", people(it.from), people(it.to), it.year)));
            let advice = match table {
                TableKind::Population => "; if it is a new count or boundary, declare it in `breaks` or `changes`",
                _ => "",
            };
            format!("`{}` of {area} jumps {jumps}{advice}", table.key())
        }
    }
}
