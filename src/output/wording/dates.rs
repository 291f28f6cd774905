//! The words for the days of stocks.

use crate::model::grid::Day;
use crate::notice::{DateBasis, Dating};
use crate::project::file::Language;

const MONTHS: [(&str, &str); 12] = [
    ("January", "ledna"),
    ("February", "února"),
    ("March", "března"),
    ("April", "dubna"),
    ("May", "května"),
    ("June", "června"),
    ("July", "července"),
    ("August", "srpna"),
    ("September", "září"),
    ("October", "října"),
    ("November", "listopadu"),
    ("December", "prosince"),
];

pub fn day_in_words(Day { month, day }: Day, language: Language) -> String {
    let (english, czech) = MONTHS[usize::from(month) - 1];
    language.pick(format!("{day} {english}"), format!("{day}. {czech}"))
}

/// Such as: 31 December, which is the next 1 January (from "Stav 31.12.").
pub fn dating_in_words(dating: &Dating, language: Language) -> String {
    let day = |&day: &Day| {
        let moved = language.pick(", which is the next 1 January", ", tedy počátek dalšího roku");
        day_in_words(day, language) + if day == Day::LAST { moved } else { "" }
    };
    let basis = match &dating.basis {
        DateBasis::Assumed => {
            language.pick("assumed; the key `date` can say otherwise", "předpoklad; lze změnit klíčem `date`").into()
        }
        DateBasis::StartOfPeriod => language
            .pick(
                "the first day of each period is assumed; date = \"12-31\" means the last",
                "předpokládá se první den období",
            )
            .into(),
        DateBasis::Labels => language.pick("from its dates", "podle dat v souboru").into(),
        DateBasis::Words(words) => language.pick(format!("from \"{words}\""), format!("podle textu „{words}“")),
        DateBasis::Key => language.pick("from the key `date`", "podle klíče `date`").into(),
        DateBasis::Publisher => language.pick("as its publisher defines it", "podle definice vydavatele").into(),
    };
    format!("{} ({basis})", dating.days.iter().map(day).collect::<Vec<_>>().join(language.pick(" and ", " a ")))
}
