//! The words for what was borrowed or assumed for housing, jobs and population groups.

use crate::model::finding::{Assumed, PlanningFinding};
use crate::project::file::Language;
use crate::text::count_of;

pub fn in_words(PlanningFinding { what, areas }: &PlanningFinding, language: Language) -> String {
    let count = language.pick(count_of(areas.len(), "area"), format!("počet území {}", areas.len()));
    format!("{} ({count}: {})", language.pick(in_english(what), in_czech(what)), language.some_of(areas))
}

fn in_english(what: &Assumed) -> String {
    match what {
        Assumed::InstitutionsOutnumber { scenario } => format!("scenario {scenario} has too few people of their ages to fill the institutions, whose residents then form households; `hold_institutions` keeps them"),
        Assumed::PatchyCompletions => "the stock was brought to the base by `completions` that lack some years, or are a share of an area above".into(),
        Assumed::MoreHouseholdsThanDwellings => "there are more households than dwellings at the base, and that is taken to last".into(),
        Assumed::GroupHeldInDistrict { scenario } => format!("scenario {scenario}: a group in a city would outnumber that group in its district, so the city's other groups take those people"),
        Assumed::StandardHeadship => "no `headship` rates, so households form at a bundled standard's ages, scaled to the base's households or dwellings where those are known".into(),
        Assumed::StandardActivity => "no `activity` rates, so the labour force is that of a bundled standard".into(),
        Assumed::NoVacancy => "households and dwellings are not both known, so every dwelling at the base counts as one household".into(),
        Assumed::CarriedToBase(table) => format!("`{}` has no figure for the base year, so the last is moved with the population, or kept if that is not known", table.key()),
        Assumed::SharedFromAbove(table) => format!("`{}` has no rows of their own, so they get a share of an area above", table.key()),
        Assumed::PartsHaveMore(table) => format!("`{}` gives the parts more than the whole, and the parts are used", table.key()),
        Assumed::InstitutionsWithoutAges => "`institutions` has no ages, so its people are taken to be like the other adults".into(),
        Assumed::InstitutionsCapped => "`institutions` has more people of some ages than the population, and was cut to it".into(),
        Assumed::TrendAfterPlan { scenario, year } => format!("scenario {scenario}: the plan ends in {year}, and the trend takes over; add a later row to go on with it"),
        Assumed::GroupShares => "no base population by group and age, so the groups' shares are those of an area above, of an earlier year, or of all ages".into(),
        Assumed::RatesOfWhole { group, table } => format!("group {group} has no data on {}, so it borrows from the whole population", table.key()),
    }
}

fn in_czech(what: &Assumed) -> String {
    match what {
        Assumed::InstitutionsOutnumber { scenario } => format!("scénář {scenario} nemá dost osob daného věku na zaplnění zařízení, jejichž obyvatelé pak tvoří domácnosti; udrží je `hold_institutions`"),
        Assumed::PatchyCompletions => "stav bytů byl doveden k výchozímu roku podle `completions`, kde chybějí roky nebo jde o podíl z nadřazeného území".into(),
        Assumed::MoreHouseholdsThanDwellings => "domácností je ve výchozím roce více než bytů a počítá se s tím i nadále".into(),
        Assumed::GroupHeldInDistrict { scenario } => format!("scénář {scenario}: skupina by ve městě převýšila svůj počet v okrese, tyto osoby proto připadnou ostatním skupinám"),
        Assumed::StandardHeadship => "chybí míry `headship`, domácnosti proto vznikají podle vestavěného standardu, přepočteného na výchozí počet domácností či bytů, je-li znám".into(),
        Assumed::StandardActivity => "chybí míry `activity`, pracovní síla proto odpovídá vestavěnému standardu".into(),
        Assumed::NoVacancy => "nejsou známy domácnosti i byty zároveň, každý výchozí byt se proto počítá jako jedna domácnost".into(),
        Assumed::CarriedToBase(table) => format!("`{}` nemá údaj za výchozí rok, poslední se proto mění s počtem obyvatel, je-li znám", table.key()),
        Assumed::SharedFromAbove(table) => format!("`{}` pro ně nemá řádky, dostávají proto podíl z nadřazeného území", table.key()),
        Assumed::PartsHaveMore(table) => format!("`{}` dává částem více než celku; použijí se části", table.key()),
        Assumed::InstitutionsWithoutAges => "`institutions` neuvádí věk, počítá se proto s věkem ostatních dospělých".into(),
        Assumed::InstitutionsCapped => "`institutions` má v některém věku více osob než obyvatelstvo a bylo na ně sníženo".into(),
        Assumed::TrendAfterPlan { scenario, year } => format!("scénář {scenario}: plán končí rokem {year} a dál platí trend; prodlouží ho pozdější řádek"),
        Assumed::GroupShares => "chybí výchozí obyvatelstvo podle skupiny a věku, podíly skupin jsou proto z nadřazeného území, z dřívějšího roku nebo za všechny věky".into(),
        Assumed::RatesOfWhole { group, table } => format!("skupina {group} nemá údaje `{}`, přebírá je proto z celého obyvatelstva", table.key()),
    }
}
