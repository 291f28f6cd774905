//! The words for what was noticed in files.

use crate::notice::{Idle, Notice};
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
            format!("{file}: in {} the ages are incomplete, and only the total is used", count_of(*cases, "case"))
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
        Notice::SourceAbsent { source, names, address } => source_absent(source, names, address.as_deref()),
        Notice::UnusedKey { location, key, why } => {
            let why = match why {
                Idle::Without(setting) => format!("without `{setting}`"),
                Idle::With(setting) => format!("with `{setting}`"),
                Idle::InThisFile => "on a file of this kind".into(),
                Idle::OnLeaf => "on areas without parts, unless an area above is constrained".into(),
                Idle::AfterBase => "after the base date, but in a back-test".into(),
                Idle::NoSuchLevel => "since no area has that level".into(),
            };
            format!("{location}: `{key}` has no effect {why}")
        }
        Notice::ShapeTwice { file, area } => {
            format!("{area} has an outline in two files, and the one in {file} is not used")
        }
        Notice::UnknownDatum { file, datum } => {
            format!(
                "{file}: no shift is known for the datum {datum}, so shapes may be some hundred metres off; set `crs`"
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
            format!("layers hold only every {every}th date, as they can have no more than {most_fields} fields")
        }
        Notice::NoDeathsInOpenGroup { period, oldest } => format!(
            "nobody died in the open group in {period}, so it is taken to live to {oldest}; --kannisto models it instead"
        ),
        Notice::NoParities { cohorts } => format!(
            "the rates by order give no true parity distribution, so it is blank, for women born in {}",
            some_of(cohorts)
        ),
    }
}

fn source_absent(source: &str, names: &[String], address: Option<&str>) -> String {
    let address = address.map_or_else(String::new, |address| format!("; it is at {address}"));
    format!("no file for {source} was found: its name should contain \"{}\"{address}", names.join("\" or \""))
}

fn in_czech(notice: &Notice) -> String {
    let cs = Language::Czech;
    match notice {
        Notice::Encoding { file, name } => {
            format!("{}: čteno v kódování {name}; vypadají-li názvy špatně, nastavte `encoding`", cs.place(file))
        }
        Notice::EmptyTable { file } => format!("{file} neobsahuje údaj pro žádné z území"),
        Notice::OtherAreas { file, areas } => format!("{file}: vynecháno, co není mezi územími: {}", cs.some_of(areas)),
        Notice::AgesAsDates { file, ages } => {
            format!(
                "{}: věky, které tabulkový procesor změnil na data, byly obnoveny: {}",
                cs.place(file),
                cs.some_of(ages)
            )
        }
        Notice::MissingValues { file, cells, lines } => {
            format!("{}: chybí hodnota (buněk: {cells}) na řádku {}", cs.place(file), cs.some_of(lines))
        }
        Notice::UnknownAges { location, people } => {
            format!(
                "{}: osoby neznámého věku ({}) byly rozděleny mezi známé věky",
                cs.place(location),
                cs.number(*people, 0)
            )
        }
        Notice::BeyondRows { location, people, area } => {
            format!(
                "{}: {area}: osoby bez věku či pohlaví ({people:.0}) byly rozděleny mezi ostatní",
                cs.place(location)
            )
        }
        Notice::UnlistedAges { file, cases } => {
            format!("{file}: osoby neznámého či neuvedeného věku byly rozděleny mezi známé věky (případů: {cases})")
        }
        Notice::IncompleteAges { file, cases } => {
            format!("{file}: věky jsou neúplné, použit je jen úhrn (případů: {cases})")
        }
        Notice::LoneAge { location, age } => {
            format!("{}: věk {age} je čten jako jeden rok; pro skupinu napište {age}-{}", cs.place(location), age + 4)
        }
        Notice::AreaAssumed { file, country, area } => {
            format!("{file}: údaje za {country} byly přiřazeny území {area}")
        }
        Notice::IncompleteChange { table, cases } => {
            format!("`{}` nelze složit z původních území, a proto se nepoužije: {}", table.key(), cs.some_of(cases))
        }
        Notice::MovesInPlace { location } => {
            format!("{}: stěhování uvnitř téhož území se nepoužije", cs.place(location))
        }
        Notice::SourceAbsent { source, names, .. } => {
            format!("soubor pro {source} nebyl nalezen: jeho název má obsahovat „{}“", names.join("“ nebo „"))
        }
        Notice::UnusedKey { location, key, why } => {
            let why = match why {
                Idle::Without(setting) => format!("bez `{setting}`"),
                Idle::With(setting) => format!("spolu s `{setting}`"),
                Idle::InThisFile => "u souboru tohoto druhu".into(),
                Idle::OnLeaf => "u území bez částí, není-li omezeno území nad nimi".into(),
                Idle::AfterBase => "po výchozím datu, kromě zpětného testu".into(),
                Idle::NoSuchLevel => "– žádné území tuto úroveň nemá".into(),
            };
            format!("{}: `{key}` nemá účinek {why}", cs.place(location))
        }
        Notice::ShapeTwice { file, area } => format!("{area} má obrys ve dvou souborech; ten v {file} se nepoužije"),
        Notice::UnknownDatum { file, datum } => {
            format!("{file}: pro datum {datum} není znám posun, tvary mohou být o stovky metrů jinde; nastavte `crs`")
        }
        Notice::DoubtfulKey { file, key } => {
            format!("{file}: spojeno podle „{key}“, což může být jen číslo řádku; potvrďte v `key`")
        }
        Notice::ShapesWithoutArea { file, shapes } => {
            format!("{file}: tvary bez území ({}): {}", shapes.len(), cs.some_of(shapes))
        }
        Notice::AreasWithoutShape { level, areas } => {
            format!("území úrovně {level} bez tvaru ({}): {}", areas.len(), cs.some_of(areas))
        }
        Notice::IncompleteShapes { areas } => {
            format!("v obrysu chybějí části a hustota se neuvádí: {}", cs.some_of(areas))
        }
        Notice::NoBoundaries => "projekt nemá `[boundaries]`, a tedy ani vrstvy a mapy".into(),
        Notice::SheetFull { sheet, file, levels } => {
            format!(
                "na list {sheet} v {file} se nevejde úroveň {}; použijte soubory CSV nebo --area",
                levels.join(", ")
            )
        }
        Notice::FewerDates { every, most_fields } => {
            format!("vrstvy obsahují jen každé {every}. datum, protože mohou mít nejvýše {most_fields} polí")
        }
        Notice::NoDeathsInOpenGroup { period, oldest } => {
            format!("v otevřené skupině v období {period} nikdo nezemřel, počítá se tedy s dožitím {oldest} let")
        }
        Notice::NoParities { cohorts } => {
            format!("míry podle pořadí nedávají platné rozložení podle počtu dětí pro ročníky {}", cs.some_of(cohorts))
        }
    }
}
