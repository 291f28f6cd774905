//! The Czech words for what was noticed in files.

use super::dates::{dating_in_words, day_in_words};
use crate::notice::{Idle, Notice, Sense};
use crate::project::file::Language;

pub fn in_czech(notice: &Notice) -> String {
    let cs = Language::Czech;
    let quoted = |texts: &[String]| cs.some_of(texts.iter().map(|text| format!("„{text}“")));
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
        Notice::DoubtfulDecimals { file, example, lines } => format!(
            "{}, řádek {}: oddělovač v „{example}“ byl přečten jako desetinný, ale může oddělovat tisíce; pokud ano, odstraňte jej, a pokud ne, uveďte jej v klíči `decimal`",
            cs.place(file),
            cs.some_of(lines)
        ),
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
        Notice::UnusedColumns { file, columns, .. } => {
            format!("{}: nepoužité sloupce: {}", cs.place(file), quoted(columns))
        }
        Notice::PassedOver { file, lines } => {
            format!(
                "{}: vynechány nadpisy, poznámky a součty za území či roky na řádku {}",
                cs.place(file),
                cs.some_of(lines)
            )
        }
        Notice::ChosenRows { file, column, labels } => {
            format!("{}: ze sloupce „{column}“ se čte jen {}", cs.place(file), quoted(labels))
        }
        Notice::GuessedValues { file, table, columns } => {
            format!(
                "{}: jediné údaje, ve sloupci {}, jsou čteny jako `{}`",
                cs.place(file),
                quoted(columns),
                table.key()
            )
        }
        Notice::OtherSubject { file, table, words } => {
            format!("{}: čteno jako `{}`, ač má název „{words}“", cs.place(file), table.key())
        }
        Notice::SexCodes { file } => {
            format!("{}: pohlaví 1 je čteno jako muži a 2 jako ženy, podle ISO 5218", cs.place(file))
        }
        Notice::LastAge { file, age, is_open: true } => {
            format!("{}: poslední věk {age} je podle počtů čten jako {age}+", cs.place(file))
        }
        Notice::LastAge { file, age, is_open: false } => {
            format!(
                "{}: poslední věk {age} je čten jako jeden rok; jde-li o {age}+, nastavte u tabulky open_age = {age}",
                cs.place(file)
            )
        }
        Notice::TouchingAges { file } => {
            format!("{file}: věkové skupiny na sebe navazují, „5-10“ je tedy čteno jako 5 až 9")
        }
        Notice::CaptionedYear { file, year, words } => {
            format!("{}: rok {year} je převzat z textu „{words}“", cs.place(file))
        }
        Notice::ReadAs { file, words, sense } => {
            let sense = match sense {
                Sense::Thousands => "tisíce",
                Sense::Arrivals => "přistěhovalí",
                Sense::Departures => "vystěhovalí",
            };
            format!("{file}: údaje jsou podle slov „{words}“ čteny jako {sense}")
        }
        Notice::FractionsOfPeople { file, example } => {
            format!("{file}: malá desetinná čísla jako {example} jsou čtena jako osoby; pro tisíce uveďte unit = 1000")
        }
        Notice::SuspectSummand { file, label } => {
            format!(
                "{file}: „{label}“ se rovná součtu ostatních řádků; je-li jejich úhrnem, vynechte jej klíčem `exclude`"
            )
        }
        Notice::ForecastLeftOut { file } => format!("{file} zřejmě obsahuje projekci, a proto se nepoužije"),
        Notice::DoubtfulDate { file, words } => {
            format!("{file}: „{words}“ uvádí jiný den, než jaký byl přečten; určete jej klíčem `date`")
        }
        Notice::Dated(dating) => format!("{}: {}", dating.file, dating_in_words(dating, cs)),
        Notice::OtherDays { file, kept } => {
            format!("{file}: použity jsou jen stavy z {}", cs.some_of(kept.iter().map(|&day| day_in_words(day, cs))))
        }
        Notice::MixedDays { files } => {
            let files = cs.some_of(files.iter().map(|(file, day)| format!("{} v {file}", day_in_words(*day, cs))));
            format!("stavy jsou z různých dnů, ale počítá se, jako by je dělily celé roky: {files}")
        }
        Notice::OneDirection { file, has_arrivals } => {
            let given = if *has_arrivals { "přistěhovalé" } else { "vystěhovalé" };
            format!("{file}: `migration` obsahuje jen {given}, opačný směr je tedy nulový")
        }
        Notice::SoleChildren { areas } => {
            format!("území, která tvoří celé nadřazené území, přebírají jeho údaje: {}", cs.some_of(areas))
        }
        Notice::IncompleteYears { file, years } => {
            format!("{file}: chybějí měsíce či čtvrtletí, nepoužije se tedy rok {}", cs.some_of(years))
        }
        Notice::BreaksInFile { file, years } => {
            format!(
                "{file}: územní změna či sčítání jsou čteny jako zlom řady, ne jako migrace, v roce {}",
                cs.some_of(years)
            )
        }
        Notice::SourceAbsent { source, names, .. } => {
            format!("soubor pro {source} nebyl nalezen: jeho název má obsahovat „{}“", names.join("“ nebo „"))
        }
        Notice::UnknownTable { file } => format!("{file}: není jasné, co tabulka udává"),
        Notice::UnreadTable { file, cause } => format!("{file} potřebuje klíč v souboru projektu: {cause}"),
        Notice::NoFieldMatches { file } => format!("{file}: žádné pole neobsahuje kódy ani názvy území"),
        Notice::SuspectSum { file, area } => format!("{file}: {area} může být součtem jiných řádků"),
        Notice::SumsNotSought { file } => format!("{file}: součtové řádky nebyly hledány"),
        Notice::CitiesLeftOut { cause } => format!("krajská města jsou vynechána: {cause}"),
        Notice::Recoded { regions } => {
            format!(
                "dřívější kódy byly přiřazeny dnešním regionům: {}",
                cs.some_of(regions.iter().map(|(old, new)| format!("{old} → {new}")))
            )
        }
        Notice::UnusedKey { location, key, why } => {
            let why = match why {
                Idle::Without(setting) => format!("bez `{setting}`"),
                Idle::With(setting) => format!("spolu s `{setting}`"),
                Idle::InThisFile => "u souboru tohoto druhu".into(),
                Idle::OnLeaf => "u území bez částí, není-li omezeno území nad nimi".into(),
                Idle::AfterBase => "po výchozím datu, kromě zpětného testu".into(),
                Idle::NoSuchLabel => "– soubor takové označení nemá".into(),
                Idle::NoSuchLevel => "– žádné území tuto úroveň nemá".into(),
            };
            format!("{}: `{key}` nemá účinek {why}", cs.place(location))
        }
        Notice::YearOverruled { file, fixed, column, own } => {
            format!(
                "{}: všechny řádky se podle `fixed` berou za rok {fixed}, ale sloupec {column} uvádí {own}",
                cs.place(file)
            )
        }
        Notice::Overridden { scenario, key, area } => {
            let whole = area.as_ref().map_or_else(|| "všechna území".into(), ToString::to_string);
            format!("scénář {scenario}: nastavení `{key}` pro {whole} nemění žádný součet, každá část má své vlastní")
        }
        Notice::ShapeTwice { file, area } => format!("{area} má obrys ve dvou souborech; ten v {file} se nepoužije"),
        Notice::UnknownDatum { file, datum } => {
            format!("{file}: pro datum {datum} není znám posun, tvary mohou být o stovky metrů jinde; nastavte `crs`")
        }
        Notice::WithdrawnCrs { file, replacement } => {
            format!(
                "{file}: kód EPSG byl pro chyby zrušen; leží-li tvary špatně, nastavte crs = \"EPSG:{replacement}\""
            )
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
            format!(
                "vrstvy obsahují u některých či všech ukazatelů jen každé {every}. datum, protože mohou mít nejvýše {most_fields} polí"
            )
        }
        Notice::FewerFields { first, most_fields } => {
            format!(
                "ve vrstvách chybějí pole od {first} dál, protože jich může být nejvýše {most_fields}; omezte je volbou --years"
            )
        }
        Notice::NoDeathsInOpenGroup { period, oldest } => {
            format!("v otevřené skupině v období {period} nikdo nezemřel, počítá se tedy s dožitím {oldest} let")
        }
        Notice::GroupsTogether { file } => {
            format!("{file} má řádky podle skupin, ale použije se jen za všechny skupiny dohromady")
        }
        Notice::RatesOfOneSex { file } => format!("{file} má míry jen za jedno pohlaví, u druhého jsou proto nulové"),
        Notice::RatesLacking { file, areas } => {
            format!("{file} nemá řádky pro tato ani nadřazená území, míry tam proto chybějí: {}", cs.some_of(areas))
        }
        Notice::OutsideGrouping { level, areas } => {
            format!("úroveň {level} zcela či zčásti vynechává: {}", cs.some_of(areas))
        }
        Notice::DividedAreas { level, areas } => {
            format!(
                "úroveň {level} dělí území {}; každý díl si drží svůj podíl ve všech věcích a letech",
                cs.some_of(areas)
            )
        }
        Notice::DeathsOfBothSexes => "zemřelí či expozice nejsou podle pohlaví, tabulka je proto za obě pohlaví".into(),
        Notice::NoParities { cohorts } => {
            format!("míry podle pořadí nedávají platné rozložení podle počtu dětí pro ročníky {}", cs.some_of(cohorts))
        }
    }
}
