//! What can go wrong, in terms that each host turns into its own codes and messages.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use crate::paths;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub struct Error(Box<(Fault, String)>);

#[derive(Debug)]
pub enum Fault {
    InvalidName,
    InvalidMember,
    InvalidDd,
    NotFound,
    MemberNotFound,
    /// A generation is named, of a group that does not exist.
    NoGroup,
    NotLibrary,
    /// Records were asked of a whole library.
    IsLibrary,
    /// A folder holds more than members.
    NotPlain,
    Exists,
    /// Another process has it.
    InUse,
    DdInUse,
    DdOpen,
    NotAllocated,
    EmptyInConcatenation,
    /// The rest of a sentence about the subject.
    Unusable(String),
    System(io::Error),
}

impl Fault {
    #[cold]
    pub fn of(self, subject: impl Display) -> Error {
        Error(Box::new((self, subject.to_string())))
    }
}

impl Error {
    #[cold]
    pub fn unusable(subject: impl Display, predicate: impl Into<String>) -> Self {
        Fault::Unusable(predicate.into()).of(subject)
    }

    #[cold]
    pub fn unusable_file(path: &Path, predicate: impl Into<String>) -> Self {
        Self::unusable(paths::as_given(path).display(), predicate)
    }

    pub fn fault(&self) -> &Fault {
        &self.0.0
    }

    /// The name of the data set, member, DD or file.
    pub fn subject(&self) -> &str {
        &self.0.1
    }

    pub fn is_denied(&self) -> bool {
        matches!(self.fault(), Fault::System(it) if it.kind() == io::ErrorKind::PermissionDenied)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let predicate = match self.fault() {
            Fault::InvalidName => "is not a valid data set name",
            Fault::InvalidMember => "is not a valid member name",
            Fault::InvalidDd => "is not a valid DD name",
            Fault::NotFound | Fault::MemberNotFound => "does not exist",
            Fault::NoGroup => "is not a generation data group; DEFINE GDG makes one",
            Fault::NotLibrary => "is not a library",
            Fault::IsLibrary => "is a library, and no member is named",
            Fault::NotPlain => "is a folder that is not a plain library",
            Fault::Exists => "exists already",
            Fault::InUse => "is in use by another process",
            Fault::DdInUse => "is allocated already",
            Fault::DdOpen => "is open",
            Fault::NotAllocated => "is not allocated",
            Fault::EmptyInConcatenation => "is empty, and part of a concatenation",
            Fault::Unusable(predicate) => predicate,
            Fault::System(error) => {
                return write!(f, "{}: {}", self.subject(), rexx_system::reason(error));
            }
        };
        write!(f, "{} {predicate}", self.subject())
    }
}

pub trait At<T> {
    /// Names the file that the system complained of.
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|error| Fault::System(error).of(paths::as_given(path).display()))
    }
}
