//! Local dates and times, for listings and for SORT's constants.

use std::time::{SystemTime, UNIX_EPOCH};

#[derive(Clone, Copy, Default)]
pub struct LocalTime {
    pub year: i32,
    pub month: i32,
    pub day: i32,
    pub day_of_year: i32,
    pub hour: i32,
    pub minute: i32,
    pub second: i32,
}

impl LocalTime {
    pub fn of(time: SystemTime) -> Self {
        Self::at(time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as i64)
    }

    /// The same time of day, so many days from today.
    pub fn in_days(days: i64) -> Self {
        const DAY: i64 = 24 * 60 * 60;
        let seconds =
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as i64;
        let now = Self::at(seconds);
        // From noon, a change of the clocks cannot reach another date.
        let then = Self::at(seconds + i64::from(12 - now.hour) * 3600 + days * DAY);
        Self { hour: now.hour, minute: now.minute, second: now.second, ..then }
    }

    fn at(seconds: i64) -> Self {
        rexx_system::local_time(seconds).map_or_else(Self::default, |time| Self {
            year: time.tm_year + 1900,
            month: time.tm_mon + 1,
            day: time.tm_mday,
            day_of_year: time.tm_yday + 1,
            hour: time.tm_hour,
            minute: time.tm_min,
            second: time.tm_sec,
        })
    }
}
