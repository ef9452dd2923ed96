//! The numbered errors of the language.

use std::fmt;

use crate::{Condition, Dialect, MessageStyle};

macro_rules! error_codes {
    ($($number:literal $name:ident $dms:literal $ibm:literal $(ansi $ansi:literal)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum ErrorCode {
            $($name = $number,)*
        }

        impl ErrorCode {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The number in the CMS message identifier, or 0 where CMS has none.
            pub const fn cms_message(self) -> u16 {
                match self {
                    $(Self::$name => $dms,)*
                }
            }

            /// What ERRORTEXT returns.
            pub fn text(self, dialect: Dialect) -> &'static str {
                let wordings: &[&str] = match self {
                    $(Self::$name => &[$ibm $(, $ansi)?],)*
                };
                match dialect.rules().messages {
                    MessageStyle::Irx | MessageStyle::Dms => wordings[0],
                    MessageStyle::Ansi => wordings[wordings.len() - 1],
                }
            }
        }
    };
}

// Programs print and compare these texts, so they are the ones that their dialects use.
error_codes! {
    3 Unreadable 451 "Program is unreadable" ansi "Failure during initialization";
    4 Interrupted 452 "Program interrupted";
    5 StorageExhausted 450 "Machine storage exhausted" ansi "System resources exhausted";
    6 UnmatchedDelimiter 453 "Unmatched \"/*\" or quote";
    7 WhenExpected 454 "WHEN or OTHERWISE expected";
    8 UnexpectedThenOrElse 455 "Unexpected THEN or ELSE";
    9 UnexpectedWhen 456 "Unexpected WHEN or OTHERWISE";
    10 UnexpectedEnd 457 "Unexpected or unmatched END";
    11 ControlStackFull 458 "Control stack full";
    12 ClauseTooLong 459 "Clause too long";
    13 InvalidCharacter 460 "Invalid character in program";
    14 IncompleteBlock 461 "Incomplete DO/SELECT/IF";
    15 InvalidHexOrBinary 462 "Invalid hexadecimal or binary string";
    16 LabelNotFound 463 "Label not found";
    17 UnexpectedProcedure 465 "Unexpected PROCEDURE";
    18 ThenExpected 491 "THEN expected";
    19 StringOrSymbolExpected 482 "String or symbol expected";
    20 SymbolExpected 483 "Symbol expected" ansi "Name expected";
    21 DataOnEndOfClause 464 "Invalid data on end of clause";
    22 InvalidCharacterString 449 "Invalid character string";
    23 InvalidMixedString 0 "Invalid SBCS/DBCS mixed string" ansi "Invalid data string";
    24 InvalidTrace 484 "Invalid TRACE request";
    25 InvalidSubkeyword 485 "Invalid sub-keyword found";
    26 InvalidWholeNumber 466 "Invalid whole number";
    27 InvalidDo 467 "Invalid DO syntax";
    28 InvalidLeave 486 "Invalid LEAVE or ITERATE";
    29 EnvironmentNameTooLong 487 "Environment name too long";
    30 NameTooLong 468 "Name or string > 250 characters" ansi "Name or string too long";
    31 NameStartsWithNumber 469 "Name starts with number or \".\"";
    32 InvalidStem 492 "Invalid use of stem";
    33 InvalidResult 488 "Invalid expression result";
    34 NotLogical 470 "Logical value not 0 or 1" ansi "Logical value not \"0\" or \"1\"";
    35 InvalidExpression 471 "Invalid expression";
    36 UnmatchedParenthesis 472 "Unmatched \"(\" in expression";
    37 UnexpectedCommaOrParenthesis 473 "Unexpected \",\" or \")\"";
    38 InvalidTemplate 489 "Invalid template or pattern";
    39 EvaluationStackOverflow 474 "Evaluation stack overflow";
    40 IncorrectCall 475 "Incorrect call to routine";
    41 BadArithmetic 476 "Bad arithmetic conversion";
    42 Overflow 477 "Arithmetic overflow/underflow";
    43 RoutineNotFound 478 "Routine not found";
    44 NoResult 479 "Function did not return data";
    45 NoDataOnReturn 480 "No data specified on function RETURN";
    46 InvalidVariableReference 0 "Invalid variable reference";
    47 UnexpectedLabel 0 "Unexpected label";
    48 SystemService 490 "Failure in system service";
    49 InternalFailure 481 "Interpreter failure" ansi "Interpretation Error";
    53 InvalidOption 0 "Invalid option";
    54 InvalidStemValue 0 "Invalid STEM value";
}

impl ErrorCode {
    pub const fn number(self) -> u8 {
        self as u8
    }

    pub fn from_number(number: i64) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| i64::from(code.number()) == number)
    }

    /// An error with the ANSI `subcode` (0 for none) and one sentence that says what went wrong.
    #[cold]
    pub fn with(self, subcode: u8, detail: impl Into<String>) -> Error {
        Error(Box::new(Cause::Numbered { code: self, subcode, detail: detail.into() }))
    }
}

/// Why a clause cannot go on. It is one pointer, so a `Result<Value>` comes back in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Cause>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Raises SYNTAX.
    Numbered { code: ErrorCode, subcode: u8, detail: String },
    /// Another condition, which SIGNAL ON is known to be trapping.
    Trapped { condition: Condition, description: Vec<u8> },
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[cold]
    pub fn trapped(condition: Condition, description: &[u8]) -> Self {
        Self(Box::new(Cause::Trapped { condition, description: description.to_vec() }))
    }

    #[cold]
    pub fn out_of_memory() -> Self {
        ErrorCode::StorageExhausted.with(1, "There is not enough memory for the result")
    }

    pub fn cause(&self) -> &Cause {
        &self.0
    }

    pub fn code(&self) -> Option<ErrorCode> {
        match *self.0 {
            Cause::Numbered { code, .. } => Some(code),
            Cause::Trapped { .. } => None,
        }
    }
}

/// Errors of control flow, which the compiler and the interpreter each find for themselves.
impl Error {
    pub fn misplaced_procedure() -> Self {
        ErrorCode::UnexpectedProcedure
            .with(1, "PROCEDURE must be the first instruction after a call")
    }

    pub fn no_otherwise() -> Self {
        ErrorCode::WhenExpected.with(3, "No WHEN is true, and there is no OTHERWISE")
    }

    pub fn inactive_end() -> Self {
        ErrorCode::UnexpectedEnd.with(1, "The DO or SELECT of this END is not active")
    }

    pub fn no_loop(keyword: &str) -> Self {
        let subcode = if keyword == "LEAVE" { 1 } else { 2 };
        ErrorCode::InvalidLeave.with(subcode, format!("{keyword} matches no active loop"))
    }

    pub fn no_data_on_return() -> Self {
        ErrorCode::NoDataOnReturn
            .with(1, "A routine that is called as a function must return a value")
    }

    pub fn no_label(name: &[u8]) -> Self {
        ErrorCode::LabelNotFound.with(1, format!("There is no label {}", Quoted(name)))
    }
}

/// Shows a program's data inside a message: in quotes, and cut when it is long.
pub struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 60;
        if let (Ok(short), ..=LONGEST) = (std::str::from_utf8(self.0), self.0.len()) {
            return ["\"", short, "\""].into_iter().try_for_each(|part| f.write_str(part));
        }
        // What is not UTF-8 is most likely Latin-1, as every string is under EBCDIC.
        let mut characters = self.0.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        });
        let shown: String = characters.by_ref().take(LONGEST).collect();
        let more = if characters.next().is_some() { "..." } else { "" };
        write!(f, "\"{shown}{more}\"")
    }
}
