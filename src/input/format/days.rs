//! Dates and timestamps, as the days that they fall on.

use chrono::{DateTime, FixedOffset, NaiveDate, Utc};
use polars::prelude::TimeUnit;

const SECONDS_IN_A_DAY: i64 = 86_400;

/// Where a timestamp's day is told.
#[derive(Clone, Copy)]
pub enum Zone {
    Named(chrono_tz::Tz),
    Offset(FixedOffset),
}

impl Zone {
    /// A timestamp without a zone reads as it was written, which is the same as in UTC.
    pub const NONE: Self = Self::Named(chrono_tz::UTC);

    /// None if there is no such zone.
    pub fn named(name: &str) -> Option<Self> {
        if name == "Z" || name.eq_ignore_ascii_case("utc") {
            return Some(Self::NONE);
        }
        // pandas puts the name of its library in front.
        let named = name.trim_start_matches("dateutil/").parse().map(Self::Named);
        named.or_else(|_| name.parse().map(Self::Offset)).ok()
    }

    fn day_of(self, moment: DateTime<Utc>) -> NaiveDate {
        match self {
            Self::Named(zone) => moment.with_timezone(&zone).date_naive(),
            Self::Offset(offset) => moment.with_timezone(&offset).date_naive(),
        }
    }
}

pub fn of_date(days_since_1970: i64) -> String {
    of_seconds(days_since_1970 * SECONDS_IN_A_DAY, Zone::NONE)
}

pub fn of_timestamp(since_1970: i64, unit: TimeUnit, zone: Zone) -> String {
    let per_second = match unit {
        TimeUnit::Milliseconds => 1_000,
        TimeUnit::Microseconds => 1_000_000,
        TimeUnit::Nanoseconds => 1_000_000_000,
    };
    of_seconds(since_1970.div_euclid(per_second), zone)
}

/// Databases write the largest number that they have for "no end".
fn of_seconds(since_1970: i64, zone: Zone) -> String {
    const TEN_THOUSAND_YEARS: u64 = 10_000 * 366 * SECONDS_IN_A_DAY.unsigned_abs();
    let moment = DateTime::from_timestamp(since_1970, 0).filter(|_| since_1970.unsigned_abs() < TEN_THOUSAND_YEARS);
    moment.map_or_else(|| "(a date out of range)".into(), |moment| zone.day_of(moment).to_string())
}
