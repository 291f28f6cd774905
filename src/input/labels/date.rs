//! The numbers in a date, as spreadsheets in English and Czech print it.

const MONTHS: [&[&str]; 12] = [
    &["i", "jan", "led"],
    &["ii", "feb", "uno"],
    &["iii", "mar", "bre"],
    &["iv", "apr", "dub"],
    &["v", "may", "kve"],
    &["vi", "jun", "cvn"],
    &["vii", "jul", "cvc"],
    &["viii", "aug", "srp"],
    &["ix", "sep", "zar"],
    &["x", "oct", "rij"],
    &["xi", "nov", "lis"],
    &["xii", "dec", "pro"],
];

/// Day, month and year in the order written, from folded text. Two or three of them, or it is no date.
pub fn parts(text: &str) -> Option<Vec<i32>> {
    if let Some(date) = of_serial(text) {
        return Some(date.into());
    }
    let text = text.trim_end_matches("t00:00:00").trim_end_matches(" 00:00:00").trim_end_matches(" 0:00");
    let month = |word: &str| {
        (1..)
            .zip(MONTHS)
            .find(|(_, names)| names[0] == word || names[1..].iter().any(|name| word.starts_with(name)))
            .map(|month| month.0)
    };
    let words = text.split(['.', '/', '-', ' ', ',']).filter(|word| !word.is_empty());
    words
        .map(|word| word.parse().ok().or_else(|| month(word)))
        .collect::<Option<Vec<i32>>>()
        .filter(|parts| (2..=3).contains(&parts.len()))
}

/// Year, month and day. A spreadsheet counts days from 1900; every fourth year is a leap year in the range that we take.
pub fn of_serial(text: &str) -> Option<[i32; 3]> {
    let serial = text.parse::<i32>().ok().filter(|serial| (20_000..=60_000).contains(serial))?;
    // Days since 1 March 1900, so that the leap day ends a year.
    let days = serial - 61;
    let years = (4 * days + 3) / 1461;
    let day_of_year = days - 1461 * years / 4;
    let months = (5 * day_of_year + 2) / 153;
    Some([1900 + years + months / 10, (months + 2) % 12 + 1, day_of_year - (153 * months + 2) / 5 + 1])
}
