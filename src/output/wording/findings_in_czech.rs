//! The Czech words for what the model found.

use std::ops::RangeInclusive;

use super::keys::break_key;
use crate::model::area::AreaLabel;
use crate::model::evidence::{Country, TableKind};
use crate::model::finding::{Attempt, Demand, Disuse, Finding};
use crate::model::grid::{BySex, Sex};
use crate::project::file::Language;

const CZECH: Language = Language::Czech;

fn people(count: f64) -> String {
    CZECH.number(count, 0)
}

fn counted(areas: &[AreaLabel]) -> String {
    format!("počet území {}: {}", areas.len(), CZECH.some_of(areas))
}

fn range(usual: &RangeInclusive<f64>) -> String {
    format!("mimo obvyklé rozmezí {} až {}", CZECH.short(*usual.start()), CZECH.short(*usual.end()))
}

fn sex(sex: Sex) -> &'static str {
    BySex { male: "muži", female: "ženy" }[sex]
}

pub fn in_czech(finding: &Finding) -> String {
    match finding {
        Finding::OpenAgesDiffer { lowest } => {
            format!(
                "výchozí populace mají různé otevřené skupiny, proto se všude počítá s {lowest}+; jinou zvolí `open_age`"
            )
        }
        Finding::Planning(finding) => super::planning::in_words(finding, CZECH),
        Finding::OldestAgesModelled => {
            "věky končí skupinou 75+, podíl 80+ je proto odvozen z úmrtnostní tabulky".into()
        }
        Finding::BaseDiffersFromParts { area, location, own, sum } => format!(
            "{}: {area} má obyvatel {}, ale součet částí je {}; použije se součet a vlastní řádky se na něj přepočtou",
            CZECH.place(location),
            people(*own),
            people(*sum)
        ),
        Finding::SeriesBreak { areas, year } => format!(
            "{}: řada počtu obyvatel má zlom k roku {year}, změna během roku {} se proto nepovažuje za migraci",
            CZECH.some_of(areas),
            year - 1
        ),
        Finding::OutsideWindow { table, covers, window } => {
            format!("`{}` pokrývá {covers} a nepoužije se: výchozí období je {window}", table.key())
        }
        Finding::BirthsOfOneSex => "`births` uvádí jen pohlaví f, čte se proto jako pohlaví matky, ne dítěte".into(),
        Finding::OmittedAges { area, table, period, location, gaps } => {
            let gaps = CZECH.some_of(gaps.iter().map(|gap| format!("{} {}", sex(gap.sex), gap.ages)));
            format!(
                "{}: {area}: v `{}` za {period} chybějí řádky ({gaps}); počítají se jako nuly",
                CZECH.place(location),
                table.key()
            )
        }
        Finding::PartsExceedWhole { area, table, year } => {
            format!(
                "{area}: některé části mají v `{}` za rok {year} více než celek, jeho úhrn se proto nedělí mezi ostatní",
                table.key()
            )
        }
        Finding::StandardAges { areas, year, country } => format!(
            "chybí obyvatelstvo podle pohlaví a pětiletých skupin, úhrny a širší skupiny se dělí podle struktury {} z roku {year} od OSN ({})",
            country.unwrap_or(Country::EU),
            counted(areas)
        ),
        Finding::LateHistory { areas } => format!(
            "některé řady obyvatel začínají později než ostatní, jejich migrace se proto opírá o méně let či o nadřazené území ({})",
            counted(areas)
        ),
        Finding::AgedStructure { areas, year } => {
            format!(
                "ve výchozím roce chybí věk, použije se struktura z roku {year}, posunutá k výchozímu datu ({})",
                counted(areas)
            )
        }
        Finding::UnisexLifeTable { location } => {
            format!(
                "{}: úmrtnostní tabulka je za obě pohlaví, muži a ženy mají proto stejnou úmrtnost",
                CZECH.place(location)
            )
        }
        Finding::StandardMortality { areas, year, country } => {
            format!(
                "chybějí údaje o úmrtnosti, použije se vestavěný standard: míry {} z roku {year} ({})",
                country.unwrap_or(Country::EU),
                counted(areas)
            )
        }
        Finding::StandardFertility { areas, tfr, .. } => {
            format!("chybějí údaje o plodnosti, použije se úhrnná plodnost {} ({})", CZECH.short(*tfr), counted(areas))
        }
        Finding::NoMigration { areas } => {
            format!(
                "chybějí údaje o migraci i dřívější počet obyvatel, výchozí migrace je proto nulová a stěhování určují jen tabulky scénářů ({})",
                counted(areas)
            )
        }
        Finding::Unlinked { area, year } => {
            format!(
                "{area}: vlastní počet obyvatel a součet částí nemají společné datum, změna do roku {year} se proto nepoužije"
            )
        }
        Finding::CitiesOverlap { area } => {
            format!("{area}: dílčí území mají více obyvatel než celek, považují se proto za překrývající se")
        }
        Finding::TotalOverruled { area, given, used } => {
            format!(
                "{area}: `migration` udává ročně {}, ale použije se {} podle dvou věkových struktur",
                people(*given),
                people(*used)
            )
        }
        Finding::UnusedRows { locations, why } => format!("{}: řádky {}", CZECH.places(locations), disuse(*why)),
        Finding::MatrixOverruled { areas } => {
            format!("matice nedává pozorované saldo migrace, a použije se proto to ({})", counted(areas))
        }
        Finding::YearsFilledIn { area, periods } => {
            format!(
                "{area}: míry úmrtnosti za {} chybějí a pro odhad modelu byly interpolovány",
                CZECH.some_of(periods)
            )
        }
        Finding::YearsLeftOut { area, periods } => format!(
            "{area}: model úmrtnosti potřebuje pravidelná období společná všem populacím, a vynechává proto {}",
            CZECH.some_of(periods)
        ),
        Finding::GaveWay { scenario, area, demand, year, attempt } => {
            format!(
                "scénář {scenario}: {area}: {}, poprvé v kroku do roku {year} ({})",
                gave_way(*demand),
                miss(*attempt)
            )
        }
        Finding::CellsWithoutDeaths { area, cells } => {
            format!("{area}: buňky bez úmrtí ({cells}) se při odhadu modelu počítají jako půl úmrtí")
        }
        Finding::ShortHistory { area, first_year } => {
            format!("{area}: úmrtnost se extrapoluje z řady, která začíná až rokem {first_year}")
        }
        Finding::OutflowCut { area, people: cuts, .. } => {
            let cuts: Vec<_> =
                cuts.iter().map(|it| format!("{} ve scénáři {}", people(it.value), it.scenario)).collect();
            format!("{area}: vystěhování převýšilo velikost kohorty a bylo zkráceno (osob: {})", cuts.join("; "))
        }
        Finding::OutflowCutSlightly { areas } => {
            format!("vystěhování převýšilo velikost kohorty a bylo zkráceno o méně než osobu: {}", CZECH.some_of(areas))
        }
        Finding::ExceedsParent { area, parent, since } => {
            let cases: Vec<_> = since.iter().map(|it| format!("{} od roku {}", it.scenario, it.value)).collect();
            format!(
                "{area} by v některém věku nebo v počtu narozených či zemřelých přerostlo území {parent}, a je proto drženo v jeho mezích ({})",
                cases.join("; ")
            )
        }
        Finding::InPast { base_years, finding } => {
            format!("od roku {}: {}", CZECH.some_of(base_years), in_czech(finding))
        }
        Finding::Hindsight { scenario } => {
            format!("scénář {scenario} zadává údaje pro určité roky, a může tak těžit z pozdější znalosti")
        }
        Finding::NoLaterPopulation { base_year } => {
            format!("rok {base_year} je vynechán: v horizontu nenásleduje žádný počet obyvatel")
        }
        Finding::NotScored { areas } => format!(
            "{}: nelze hodnotit ve všech horizontech, chybí počet obyvatel nebo nelze změřit skok ve zlomu řady",
            CZECH.some_of(areas)
        ),
        Finding::Recounted { year, areas, people: unexplained, is_general } => format!(
            "{}: počet obyvatel v roce {year} neodpovídá narozeným, zemřelým a migraci roku {} ({}: o {} {}). \
             Doporučené trendy rozdíl rozkládají do předchozích deseti let, není-li velmi velký; jde-li o nové sčítání, uveďte {}",
            CZECH.some_of(areas),
            year - 1,
            areas[0].name,
            people(unexplained.abs()),
            if *unexplained > 0.0 { "více" } else { "méně" },
            break_key(*year, areas, *is_general)
        ),
        // Errors are in English alone.
        Finding::CannotEstimate { base_year, cause } => format!("rok {base_year} je vynechán: {cause}"),
        Finding::CannotProject { scenario, base_year, cause } => {
            format!("scénář {scenario} nelze spustit od roku {base_year}: {cause}")
        }
        Finding::UnusualFertility { area, tfr, usual } => {
            format!("{area}: úhrnná plodnost je {}, {}", CZECH.number(*tfr, 3), range(usual))
        }
        Finding::UnusualFertilityAhead { scenario, areas, usual } => {
            format!("scénář {scenario} vede k úhrnné plodnosti {} ({})", range(usual), counted(areas))
        }
        Finding::UnusualExpectancy { area, sex: of, years, usual } => {
            format!("{area}: naděje dožití ({}) je {}, {}", sex(*of), CZECH.number(*years, 2), range(usual))
        }
        Finding::TotalsDifferFromParts { area, table, mismatches } => {
            let years = mismatches
                .iter()
                .rev()
                .map(|it| format!("{} ({} proti {})", it.period, people(it.sum_of_parts), people(it.own)));
            format!("{area}: součet částí v `{}` se liší od celku za {}", table.key(), CZECH.some_of(years))
        }
        Finding::Jumps { area, table, jumps } => {
            let jumps = jumps.iter().map(|it| format!("z {} na {} v roce {}", people(it.from), people(it.to), it.year));
            let advice = match table {
                TableKind::Population => {
                    "; jde-li o nové sčítání nebo změnu hranic, uveďte to v `breaks` nebo `changes`"
                }
                _ => "",
            };
            format!("{area}: v `{}` je skok {}{advice}", table.key(), CZECH.some_of(jumps))
        }
    }
}

fn disuse(why: Disuse) -> String {
    match why {
        Disuse::AfterBase(year) => {
            format!("jako tento se nepoužijí, protože jsou pozdější než výchozí datum v roce {year}")
        }
        Disuse::OutsideWindow(window) => format!("nedávají výchozí míry, protože leží mimo výchozí období {window}"),
        Disuse::OutsideHorizon => "se nepoužijí, protože leží mimo roky projekce".into(),
        Disuse::OtherArea => "se nepoužijí, protože z nich žádné území s tímto modelem nečerpá".into(),
        Disuse::OffStep => "se nepoužijí, protože omezení platí jen na konci kroku".into(),
        Disuse::OnlyGuides => "nejsou dodrženy, protože omezení platí jen na konci kroku; slouží k interpolaci".into(),
    }
}

fn gave_way(demand: Demand) -> &'static str {
    match demand {
        Demand::Population => "zadaný počet obyvatel ustoupil jinému omezení nebo okolnímu území",
        Demand::OwnProjection => "vlastní projekce ustoupila jinému omezení nebo okolnímu území",
        Demand::Flows => "zadané toky ustoupily počtu osob, které mohou odejít, nebo údajům za části",
        Demand::Migration => "saldo migrace ustoupilo tomu, co ostatní území vysílají a přijímají",
        Demand::Development => "pro novou výstavbu není v okolí dost lidí",
        Demand::Plan => "plán ustoupil omezení, plánům částí území nebo počtu lidí v okolí",
    }
}

fn miss(Attempt { wanted, reached, misplaced }: Attempt) -> String {
    if (wanted - reached).abs() >= 1.0 {
        format!("{} proti {}", people(reached), people(wanted))
    } else {
        format!("{} jiného věku či pohlaví", people(misplaced / 2.0))
    }
}
