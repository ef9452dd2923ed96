//! How a service ends.

use std::fmt::Display;

use rexx_datasets::Fault;
use rexx_editor::Failure;
use rexx_machine::Unwind;

/// By default, a return code that needs no message.
pub type ServiceResult<T = i32> = Result<T, Stop>;

pub enum Stop {
    Failed(Failure),
    Unwind(Unwind),
}

pub fn failure(rc: i32, id: &'static str, short: &'static str, long: impl Display) -> Stop {
    Stop::Failed(Failure::new(rc, id, short, long))
}

pub fn invalid(long: impl Display) -> Stop {
    failure(20, "ISPS105", "Invalid parameter", long)
}

/// Gives the failure of a service the return code that it has there.
pub trait WithRc<T> {
    fn with_rc(self, rc: i32) -> ServiceResult<T>;
}

impl<T, E: Into<Stop>> WithRc<T> for Result<T, E> {
    fn with_rc(self, rc: i32) -> ServiceResult<T> {
        self.map_err(|error| match error.into() {
            Stop::Failed(Failure { id, short, long, is_lack, .. }) => {
                Stop::Failed(Failure { is_lack, ..Failure::new(rc, id, short, long) })
            }
            unwind => unwind,
        })
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Unwind> for Stop {
    fn from(unwind: Unwind) -> Self {
        Self::Unwind(unwind)
    }
}

impl From<rexx_language::Error> for Stop {
    fn from(error: rexx_language::Error) -> Self {
        Self::Unwind(error.into())
    }
}

impl From<rexx_host_common::Stop> for Stop {
    fn from(stop: rexx_host_common::Stop) -> Self {
        match stop {
            rexx_host_common::Stop::Refused(_, text) => {
                invalid(text.trim_start_matches("IKJ56712I "))
            }
            rexx_host_common::Stop::Absent(_, text) => {
                Failure::lack("ISPS105", "Invalid parameter", text).into()
            }
            rexx_host_common::Stop::Unwind(unwind) => Self::Unwind(unwind),
        }
    }
}

impl From<rexx_datasets::Error> for Stop {
    fn from(error: rexx_datasets::Error) -> Self {
        let (id, short) = match error.fault() {
            Fault::InvalidName | Fault::InvalidMember | Fault::InvalidDd => {
                ("ISRD001", "Invalid name")
            }
            Fault::NotFound | Fault::NoGroup => ("ISRD028", "Data set not cataloged"),
            Fault::MemberNotFound => ("ISRD002", "Member not found"),
            Fault::NotAllocated => ("ISRD003", "File not allocated"),
            Fault::InUse => ("ISRD004", "Data set in use"),
            Fault::NotLibrary | Fault::IsLibrary => ("ISRD005", "Invalid organization"),
            _ => ("ISRD000", "Data set error"),
        };
        failure(20, id, short, error)
    }
}
