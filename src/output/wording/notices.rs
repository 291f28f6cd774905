//! The words for what was noticed in files.

use super::dates::{dating_in_words, day_in_words};
use super::notices_in_czech::in_czech;
use crate::notice::{Idle, Notice, Sense};
use crate::output::language::Phrase;
use crate::project::file::Language;
use crate::text::{count_of, grouped, some_of};

pub fn in_words(notice: &Notice) -> Phrase {
    Phrase::new(in_english(notice), in_czech(notice))
}

fn in_english(notice: &Notice) -> String {
    match notice {
        Notice::Encoding { file, name } => format!("{file}: read as {name}; if names look wrong, set `encoding`"),
        Notice::EmptyTable { file } => format!("{file} has no figure for any of the areas"),
        Notice::OtherAreas { file, areas } => {
            format!("{file}: skipped what is not among the areas: {}", some_of(areas))
        }
        Notice::AgesAsDates { file, ages } => {
            format!("{file}: ages that a spreadsheet had turned into dates were turned back: {}", some_of(ages))
        }
        Notice::MissingValues { file, cells, lines } => {
            format!("{file}: no value in {}, on line {}", count_of(*cells, "cell"), some_of(lines))
        }
        Notice::DoubtfulDecimals { file, example, lines } => format!(
            "{file}, line {}: the mark in \"{example}\" was read as a decimal mark, but may set off thousands; if so, remove it, and if not, name it with the key `decimal`",
            some_of(lines)
        ),
        Notice::UnknownAges { location, people } => {
            format!("{location}: {} of unknown age were spread over the known ages", grouped(*people, 0))
        }
        Notice::BeyondRows { location, people, area } => {
            format!("{location}: {people:.0} of {area} have no age or sex, and were spread over the rest")
        }
        Notice::UnlistedAges { file, cases } => {
            let cases = count_of(*cases, "case");
            format!("{file}: in {cases}, those of unknown or unlisted age were spread over the known ages")
        }
        Notice::IncompleteAges { file, cases } => {
            format!(
                "{file}: in {} the ages are incomplete, and only the total is used, if there is one",
                count_of(*cases, "case")
            )
        }
        Notice::LoneAge { location, age } => {
            format!("{location}: the age {age} was read as a single year; for a group, write {age}-{}", age + 4)
        }
        Notice::AreaAssumed { file, country, area } => {
            format!("{file}: the figures for {country} were taken as those of {area}")
        }
        Notice::IncompleteChange { table, cases } => {
            format!(
                "`{}` cannot be put together from the old areas, and is not used, for {}",
                table.key(),
                some_of(cases)
            )
        }
        Notice::MovesInPlace { location } => {
            format!("{location}: moves that start and end in the same area are not used")
        }
        Notice::UnusedColumns { file, columns, have_figures } => {
            let remedy = if *have_figures { "; `columns` and `labels` can say what they hold" } else { "" };
            format!("{file}: columns that are not used: {}{remedy}", quoted(columns))
        }
        Notice::PassedOver { file, lines } => {
            format!(
                "{file}: headings, notes and totals over areas or years were passed over, on line {}",
                some_of(lines)
            )
        }
        Notice::ChosenRows { file, column, labels } => {
            format!(
                "{file}: of the column \"{column}\", only {} is read; `filter` or `sum` would choose otherwise",
                quoted(labels)
            )
        }
        Notice::GuessedValues { file, table, columns } => {
            format!("{file}: the only figures, under {}, were taken as `{}`", quoted(columns), table.key())
        }
        Notice::OtherSubject { file, table, words } => {
            format!("{file}: read as `{}`, though its title is \"{words}\"", table.key())
        }
        Notice::SexCodes { file } => {
            format!("{file}: the sex 1 was read as male and 2 as female, as in ISO 5218; `labels` can say otherwise")
        }
        Notice::LastAge { file, age, is_open: true } => {
            format!("{file}: the last age, {age}, was read as {age}+, as the counts show")
        }
        Notice::LastAge { file, age, is_open: false } => {
            format!(
                "{file}: the last age, {age}, was read as a single year; if it is {age}+, set the table's open_age = {age}"
            )
        }
        Notice::TouchingAges { file } => {
            format!("{file}: each age group ends where the next starts, so \"5-10\" was read as 5 to 9")
        }
        Notice::CaptionedYear { file, year, words } => format!("{file}: the year {year} was taken from \"{words}\""),
        Notice::ReadAs { file, words, sense } => {
            let (sense, key) = match sense {
                Sense::Thousands => ("thousands", "unit = 1"),
                Sense::Arrivals => ("arrivals", "fixed = { flow = \"net\" }"),
                Sense::Departures => ("departures", "fixed = { flow = \"net\" }"),
            };
            format!("{file}: the figures were read as {sense}, since it says \"{words}\"; {key} says otherwise")
        }
        Notice::FractionsOfPeople { file, example } => {
            format!(
                "{file}: small fractions such as {example} were read as people; say unit = 1000 for thousands, or unit = 1"
            )
        }
        Notice::SuspectSummand { file, label } => format!(
            "{file}: \"{label}\" is as much as the other rows of its sum together; if it is their total, `exclude` it, or they count twice"
        ),
        Notice::ForecastLeftOut { file } => format!("{file} seems to hold a projection, so it is not used as evidence"),
        Notice::DoubtfulDate { file, words } => format!(
            "{file}: \"{words}\" speaks of another day than the one that was read; say which it is with date = \"12-31\" or \"01-01\""
        ),
        Notice::Dated(dating) => format!("{}: {}", dating.file, dating_in_words(dating, Language::English)),
        Notice::OtherDays { file, kept } => {
            let days = some_of(kept.iter().map(|&day| day_in_words(day, Language::English)));
            format!("{file}: only the populations of {days} are used, and not those of other days")
        }
        Notice::MixedDays { files } => {
            let files =
                some_of(files.iter().map(|(file, day)| format!("{} in {file}", day_in_words(*day, Language::English))));
            format!("the populations are of different days, but are used as if whole years apart: {files}")
        }
        Notice::OneDirection { file, has_arrivals } => {
            let (given, lacking) = if *has_arrivals { ("arrivals", "leaves") } else { ("departures", "arrives") };
            format!("{file}: `migration` has only {given}, so nobody {lacking}; add the other direction, or give `net`")
        }
        Notice::SoleChildren { areas } => {
            format!("areas that are all of their parent, and have no population, take its figures: {}", some_of(areas))
        }
        Notice::IncompleteYears { file, years } => {
            format!("{file}: some months or quarters are missing, so {} is not used", some_of(years))
        }
        Notice::BreaksInFile { file, years } => {
            format!(
                "{file}: a change of territory or a census was read as a break, not as migration, in {}",
                some_of(years)
            )
        }
        Notice::SourceAbsent { source, names, address } => source_absent(source, names, address.as_deref()),
        Notice::UnknownTable { file } => {
            format!("{file}: it is not clear what it counts, so the project has it as a comment")
        }
        Notice::UnreadTable { file, cause } => format!("{file} cannot be used yet: {cause}"),
        Notice::NoFieldMatches { file } => {
            format!("{file}: no field has the areas' codes or names, so the project has it as a comment")
        }
        Notice::SuspectSum { file, area } => {
            format!(
                "{file}: by size or code, {area} may hold other rows; if so, make that their parent in areas.csv, or they count twice"
            )
        }
        Notice::SumsNotSought { file } => {
            format!(
                "until {file} can be read, its areas lie side by side; if one is the sum of others, make it their parent in areas.csv"
            )
        }
        Notice::CitiesLeftOut { cause } => format!("the regional cities are left out: {cause}"),
        Notice::Recoded { regions } => {
            let pairs = some_of(regions.iter().map(|(old, new)| format!("{old} as {new}")));
            format!("by their size and ages, earlier codes were taken as today's regions, in changes.csv: {pairs}")
        }
        Notice::UnusedKey { location, key, why } => {
            let why = match why {
                Idle::Without(setting) => format!("without `{setting}`"),
                Idle::With(setting) => format!("with `{setting}`"),
                Idle::InThisFile => "on a file of this kind".into(),
                Idle::OnLeaf => "on areas without parts, unless an area above is constrained".into(),
                Idle::AfterBase => "after the base date, but in a back-test".into(),
                Idle::NoSuchLabel => "since the file has no such label".into(),
                Idle::NoSuchLevel => "since no area has that level".into(),
            };
            format!("{location}: `{key}` has no effect {why}")
        }
        Notice::YearOverruled { file, fixed, column, own } => {
            format!("{file}: all rows are taken as of {fixed}, as `fixed` says, but the column {column} says {own}")
        }
        Notice::Overridden { scenario, key, area } => {
            let whole = area.as_ref().map_or_else(|| "all areas".into(), ToString::to_string);
            format!("scenario {scenario}: the `{key}` for {whole} moves no total, since each part has its own")
        }
        Notice::ShapeTwice { file, area } => {
            format!("{area} has an outline in two files, and the one in {file} is not used")
        }
        Notice::UnknownDatum { file, datum } => {
            format!(
                "{file}: no shift is known there for the datum {datum}, so shapes may be some hundred metres off; set `crs`"
            )
        }
        Notice::WithdrawnCrs { file, replacement } => {
            format!(
                "{file}: its EPSG code was withdrawn for errors; if the shapes lie wrong, set crs = \"EPSG:{replacement}\""
            )
        }
        Notice::DoubtfulKey { file, key } => {
            format!("{file}: joined by \"{key}\", which may just number the rows; confirm it with `key`")
        }
        Notice::ShapesWithoutArea { file, shapes } => {
            format!("{file}: no area for {}: {}", count_of(shapes.len(), "shape"), some_of(shapes))
        }
        Notice::AreasWithoutShape { level, areas } => {
            format!("no shape for {} of level {level}: {}", count_of(areas.len(), "area"), some_of(areas))
        }
        Notice::IncompleteShapes { areas } => {
            format!("parts are missing from the outline, and density is left blank, for {}", some_of(areas))
        }
        Notice::NoBoundaries => "the project has no `[boundaries]`, so there are no layers or maps".into(),
        Notice::SheetFull { sheet, file, levels } => {
            let levels = levels.join(", ");
            format!("the sheet {sheet} of {file} has no room for the level {levels}; use the CSV files, or --area")
        }
        Notice::FewerDates { every, most_fields } => {
            format!(
                "layers hold some or all indicators only at every {every}th date, as they can have no more than {most_fields} fields"
            )
        }
        Notice::FewerFields { first, most_fields } => format!(
            "layers lack the fields from {first} on, as they can have no more than {most_fields}; choose fewer with --years"
        ),
        Notice::NoDeathsInOpenGroup { period, oldest } => format!(
            "nobody died in the open group in {period}, so it is taken to live to {oldest}; --kannisto models it instead"
        ),
        Notice::GroupsTogether { file } => {
            format!("{file} has rows by group, but is used only for all groups together")
        }
        Notice::RatesOfOneSex { file } => format!("{file} has rates of only one sex, so those of the other are zero"),
        Notice::RatesLacking { file, areas } => {
            format!("{file} has no rows for {} or an area above, so there are no rates there", some_of(areas))
        }
        Notice::OutsideGrouping { level, areas } => {
            format!("the level {level} leaves out all or part of {}", some_of(areas))
        }
        Notice::DividedAreas { level, areas } => {
            format!(
                "the level {level} divides {}; each piece keeps its share of every age in every year",
                some_of(areas)
            )
        }
        Notice::DeathsOfBothSexes => {
            "deaths or exposure are not by sex, so the life table is for both sexes together".into()
        }
        Notice::NoParities { cohorts } => format!(
            "the rates by order give no true parity distribution, so it is blank, for women born in {}",
            some_of(cohorts)
        ),
    }
}

fn quoted(texts: &[String]) -> String {
    some_of(texts.iter().map(|text| format!("\"{text}\"")))
}

fn source_absent(source: &str, names: &[String], address: Option<&str>) -> String {
    let address = address.map_or_else(String::new, |address| format!("; it is at {address}"));
    format!("no file for {source} was found: its name should contain \"{}\"{address}", names.join("\" or \""))
}
