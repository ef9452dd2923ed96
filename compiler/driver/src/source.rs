//! Reads one source file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rexx_check::Inclusions;
use rexx_syntax::ast::Program;
use rexx_syntax::{DecodeError, Encoding, decode, decode_for, parse_in};

use crate::cli::Reading;
use crate::failure::Failure;
use crate::{include, timestamp};

/// Enough to tell a binary file, so that a huge or endless one is not read to its end.
const OPENING: u64 = 64 << 10;

pub struct SourceFile {
    /// Decoded.
    pub text: Vec<u8>,
    pub program: Program,
    pub inclusions: Inclusions,
}

pub enum Unusable {
    Unreadable(io::Error),
    Undecodable(DecodeError),
    /// A directive has failed. The message says where.
    Directive(String),
}

impl SourceFile {
    pub fn read(path: &Path, reading: &Reading) -> Result<Self, Unusable> {
        Self::of_bytes(path, &contents(path, reading.encoding)?, reading)
    }

    pub fn of_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Self, Unusable> {
        let own = decoded(path, bytes, reading.encoding, reading)?;
        let (text, inclusions) = include::expand(path, own, reading, &|it| text(it, reading))?;
        Ok(Self { program: parse(&text, reading), text, inclusions })
    }

    /// `None` if the file is something other than REXX.
    pub fn read_if_exec(path: &Path, reading: &Reading) -> Result<Option<Self>, Unusable> {
        if rexx_check::has_rexx_extension(path) {
            return Self::read(path, reading).map(Some);
        }
        let bytes = match contents(path, reading.encoding) {
            Err(Unusable::Undecodable(_)) => return Ok(None),
            other => other?,
        };
        let recognise = |encoding| {
            let text = decode(&bytes, encoding)?.text;
            let program = rexx_check::parse_if_exec(path, &bytes, &text, reading.dialect);
            Ok(program.map(|program| Self { text, program, inclusions: Inclusions::default() }))
        };
        match recognise(reading.encoding) {
            // The user must hear of an exec that needs --encoding, but not of prose that has "!!".
            Err(error @ DecodeError::ExclamationOperator { .. })
                if matches!(recognise(Some(Encoding::Bytes)), Ok(Some(_))) =>
            {
                Err(Unusable::Undecodable(error))
            }
            Ok(Some(file))
                if !reading.charset().is_native()
                    || include::is_used(&file.text, reading.dialect)
                    || timestamp::is_used(&file.text, reading.dialect) =>
            {
                Self::read(path, reading).map(Some)
            }
            other => Ok(other.unwrap_or(None)),
        }
    }
}

pub fn parse(text: &[u8], reading: &Reading) -> Program {
    parse_in(reading.charset(), text, reading.dialect)
}

/// A file, with those that it includes.
pub fn whole_text(path: &Path, reading: &Reading) -> Result<(Vec<u8>, Inclusions), Unusable> {
    include::expand(path, text(path, reading)?, reading, &|it| text(it, reading))
}

pub fn text(path: &Path, reading: &Reading) -> Result<Vec<u8>, Unusable> {
    decoded(path, &contents(path, reading.encoding)?, reading.encoding, reading)
}

/// One file, decoded, and with the date and time where it asks for them.
pub fn decoded(
    path: &Path,
    bytes: &[u8],
    encoding: Option<Encoding>,
    reading: &Reading,
) -> Result<Vec<u8>, Unusable> {
    let text = decode_for(reading.charset(), bytes, encoding).map_err(Unusable::Undecodable)?;
    let text = rexx_syntax::end_lines_as_in(reading.dialect, text);
    timestamp::expand(path, text, reading.dialect).map_err(Unusable::Directive)
}

pub fn contents(path: &Path, encoding: Option<Encoding>) -> Result<Vec<u8>, Unusable> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    if file.by_ref().take(OPENING).read_to_end(&mut bytes)? as u64 == OPENING {
        if decode(&bytes, encoding) == Err(DecodeError::Binary) {
            return Err(Unusable::Undecodable(DecodeError::Binary));
        }
        file.take(rexx_syntax::LARGEST_FILE as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

impl From<io::Error> for Unusable {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

impl Unusable {
    pub fn into_failure(self, path: &Path) -> Failure {
        let path = path.display();
        match self {
            Self::Unreadable(error) => Failure::cannot(format_args!("read {path}"), &error),
            Self::Undecodable(error @ DecodeError::ExclamationOperator { .. }) => {
                Failure::Program(format!("{path}: {error}"))
            }
            Self::Undecodable(error) => Failure::Call(format!("{path}: {error}")),
            Self::Directive(message) => Failure::Program(message),
        }
    }
}
