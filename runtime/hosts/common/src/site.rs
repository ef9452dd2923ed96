//! Facts about this machine and this process, in a mainframe's terms.

use std::io::{IsTerminal, stdin};
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{env, fs};

use rexx_builtins::calendar::{self, Date};
use rexx_builtins::host;
pub use rexx_builtins::host::{terminal_size, user_id};
use rustix::time::{ClockId, clock_gettime};

/// What the site has set for `name`, in the environment variable `REXX_name`.
pub fn setting(name: &str) -> Option<String> {
    env::var(format!("REXX_{name}")).ok()
}

pub fn system_name() -> String {
    setting("SYSNAME").unwrap_or_else(|| {
        let name = kernel("hostname");
        host::mainframe_name(name.split('.').next().unwrap_or_default().as_bytes())
    })
}

pub fn job_name() -> String {
    setting("JOBNAME").unwrap_or_else(user_id)
}

pub fn job_id() -> String {
    format!("{}{:07}", if is_foreground() { 'T' } else { 'J' }, std::process::id())
}

/// The one volume that everything is on.
pub fn volume() -> String {
    setting("VOLUME").unwrap_or_else(|| "LINUX1".to_owned())
}

pub fn kernel(fact: &str) -> String {
    fs::read_to_string(format!("/proc/sys/kernel/{fact}")).unwrap_or_default().trim().to_owned()
}

pub fn is_foreground() -> bool {
    stdin().is_terminal() && terminal_size().is_some()
}

/// The machine's memory in bytes, up to the most that 31 bits can address.
pub fn storage_size() -> u32 {
    let facts = fs::read_to_string("/proc/meminfo").unwrap_or_default();
    let kibibytes = facts.split_whitespace().nth(1).and_then(|it| it.parse::<u64>().ok());
    (kibibytes.unwrap_or(0) << 10).min(2047 << 20) as u32
}

pub fn cpu_time() -> Duration {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// A local date and time.
#[derive(Clone, Copy)]
pub struct Moment {
    pub date: Date,
    pub seconds: i64,
}

impl Moment {
    pub fn now() -> Self {
        Self::of(SystemTime::now())
    }

    pub fn now_in_utc() -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let shifted = now.saturating_add_signed(-host::utc_offset(now as i64));
        Self::of(UNIX_EPOCH + Duration::from_secs(shifted))
    }

    pub fn of(time: SystemTime) -> Self {
        let ticks = time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let epoch = (Date { year: 1970, month: 1, day: 1 }, 0);
        let (date, seconds) = calendar::local(ticks as i64).unwrap_or(epoch);
        Self { date, seconds }
    }

    /// `yyyy`, the separator, and `ddd`.
    pub fn julian(self, separator: &str) -> String {
        format!("{}{separator}{:03}", self.date.year, self.date.day_of_year())
    }

    /// `mm/dd/yy`.
    pub fn usa(self) -> String {
        format!("{:02}/{:02}/{:02}", self.date.month, self.date.day, self.date.year % 100)
    }

    pub fn time(self, separator: &str) -> String {
        clock(self.seconds as u64, separator)
    }
}

/// Hours, minutes and seconds, in two digits each.
pub fn clock(seconds: u64, separator: &str) -> String {
    [seconds / 3600, seconds / 60 % 60, seconds % 60].map(|it| format!("{it:02}")).join(separator)
}
