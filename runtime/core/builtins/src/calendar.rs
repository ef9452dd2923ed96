//! The Gregorian calendar, and the instant that DATE and TIME share.

use std::time::{SystemTime, UNIX_EPOCH};

use rexx_language::{ErrorCode, Result};

use crate::{Caller, host};

pub const MICROSECONDS: i64 = 1_000_000;
pub const DAY_SECONDS: i64 = 24 * 60 * 60;
/// The base date of 1 January 1970.
const EPOCH: i64 = Date::new_year(1970);

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// From the day of base date 0.
pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The time of the running clause, in microseconds since 1970 UTC.
pub fn instant(caller: &mut dyn Caller) -> i64 {
    let clock = caller.clock();
    *clock.instant.get_or_insert_with(|| {
        clock.clause_elapsed_since = clock.elapsed_since;
        match SystemTime::now().duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_micros() as i64,
            Err(before) => -(before.duration().as_micros() as i64),
        }
    })
}

pub fn today(caller: &mut dyn Caller) -> Result<Date> {
    match local(instant(caller).div_euclid(MICROSECONDS)) {
        Some((date, _)) => Ok(date),
        None => {
            Err(ErrorCode::SystemService.with(1, "The system clock is outside the years 1 to 9999"))
        }
    }
}

/// The local date, and the seconds since its midnight, at `ticks` seconds since 1970 UTC.
pub fn local(ticks: i64) -> Option<(Date, i64)> {
    let seconds = ticks.checked_add(host::utc_offset(ticks))?;
    let date = Date::from_base(EPOCH + seconds.div_euclid(DAY_SECONDS))?;
    Some((date, seconds.rem_euclid(DAY_SECONDS)))
}

/// The inverse of [`local`].
pub fn ticks(date: Date, seconds: i64) -> i64 {
    let local = (date.base() - EPOCH) * DAY_SECONDS + seconds;
    local - host::utc_offset(local - host::utc_offset(local))
}

/// A day in the years 1 to 9999.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Date {
    pub fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let valid = (1..=9999).contains(&year)
            && (1..=12).contains(&month)
            && (1..=month_length(year, month)).contains(&day);
        valid.then_some(Self { year, month, day })
    }

    /// The base date of the first day of `year`.
    pub const fn new_year(year: i64) -> i64 {
        let past = year - 1;
        past * 365 + past.div_euclid(4) - past.div_euclid(100) + past.div_euclid(400)
    }

    pub fn from_base(base: i64) -> Option<Self> {
        if !(0..Self::new_year(10_000)).contains(&base) {
            return None;
        }
        let year =
            (base * 400 / Self::new_year(401)..).find(|&year| Self::new_year(year + 1) > base)?;
        let (mut month, mut day) = (1, base - Self::new_year(year) + 1);
        while day > month_length(year, month) {
            day -= month_length(year, month);
            month += 1;
        }
        Some(Self { year, month, day })
    }

    /// The days since 1 January 0001.
    pub fn base(self) -> i64 {
        Self::new_year(self.year) + self.day_of_year() - 1
    }

    pub fn day_of_year(self) -> i64 {
        (1..self.month).map(|month| month_length(self.year, month)).sum::<i64>() + self.day
    }
}

fn month_length(year: i64, month: i64) -> i64 {
    match month {
        2 => Date::new_year(year + 1) - Date::new_year(year) - 337,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The value of a field of a date or time, which must be all digits.
pub fn field(digits: &[u8]) -> Option<i64> {
    let valid = (1..=18).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    valid.then(|| digits.iter().fold(0, |n, digit| n * 10 + i64::from(digit - b'0')))
}

/// As [`field`], with an optional minus sign.
pub fn signed_field(text: &[u8]) -> Option<i64> {
    match text {
        [b'-', digits @ ..] => field(digits).map(|size| -size),
        _ => field(text),
    }
}
