//! What the cells of a table mean, in the languages of `vocabulary.toml` and the publishers' own codes.

mod age;
mod date;
mod days;
mod number;
mod phrase;
mod remembered;
mod time;
mod titles;
mod vocabulary;
mod words;

pub use age::{AgeLabel, age, age_from_date, age_range};
pub use days::{Mention, days_mentioned, is_later_month, years_mentioned};
pub use number::{NumberStyle, Value, is_figure, is_figure_or_gap};
pub use time::{Part, Time, period, time};
pub use titles::{
    Title, VALUE_TITLES, hints_at, is_titled, lone_flow, names_other_subject, names_own_subject, rank_of_title,
    sex_in_name,
};
pub use words::{
    flow, has_word_for_total, is_of_which, is_rate, is_total, says_forecast, says_thousands, sex, yes_or_no,
};
