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
        // In a year that starts in March, the leap day comes last and the months follow one rule.
        let quarter_days = 4 * (base as u32 + MARCH_TO_JANUARY) + 3;
        let (century, in_century) =
            (quarter_days / DAYS_IN_400_YEARS, (quarter_days % DAYS_IN_400_YEARS) | 3);
        let (year, day) =
            (100 * century + in_century / DAYS_IN_4_YEARS, in_century % DAYS_IN_4_YEARS / 4);
        let month = (5 * day + 2) / 153;
        Some(Self {
            year: (year + u32::from(month >= 10)).into(),
            month: ((month + 2) % 12 + 1).into(),
            day: (day - days_before(month) + 1).into(),
        })
    }

    /// The days since 1 January 0001.
    pub fn base(self) -> i64 {
        let (year, month) =
            (self.year as u32 - u32::from(self.month < 3), (self.month as u32 + 9) % 12);
        let march = year * DAYS_IN_4_YEARS / 4 - year / 100 + year / 400;
        i64::from(march + days_before(month)) + self.day - 1 - i64::from(MARCH_TO_JANUARY)
    }

    pub fn day_of_year(self) -> i64 {
        self.base() - Self::new_year(self.year) + 1
    }
}

const MARCH_TO_JANUARY: u32 = 306;
const DAYS_IN_4_YEARS: u32 = 1461;
const DAYS_IN_400_YEARS: u32 = 146_097;

/// The days from 1 March to the start of a month, where March is 0.
const fn days_before(month: u32) -> u32 {
    (153 * month + 2) / 5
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

/// The last digit of the first number stays.
pub fn without_leading_zeros(mut text: &[u8]) -> &[u8] {
    while let [b'0', b'0'..=b'9', ..] = text {
        text = &text[1..];
    }
    text
}

/// As [`field`], with an optional minus sign.
pub fn signed_field(text: &[u8]) -> Option<i64> {
    match text {
        [b'-', digits @ ..] => field(digits).map(|size| -size),
        _ => field(text),
    }
}
