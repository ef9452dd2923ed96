//! What the table says about each function.

use rexx_language::symbol::{self, SymbolKind};
use rexx_language::{Charset, Dialect, ErrorCode, Numeric, Result, shift};
use rexx_value::Value;
use rexx_value::number::fast_path::Limits;

use crate::character_tables::CharacterTables;
use crate::table::ROWS;
use crate::word_index::WordIndexes;
use crate::{BUILTINS, Caller};

/// `None` is an omitted argument. The last is never omitted.
pub type Arguments = [Option<Value>];

pub struct Builtin {
    pub name: &'static str,
    /// The name of its row, which the runtime's symbols have.
    pub row: &'static str,
    /// This many leading arguments must be given.
    pub required: usize,
    /// `usize::MAX` for a list of any length.
    pub most: usize,
    pub origin: Origin,
    pub returns: Returns,
    pub implementation: Implementation,
    /// Gives the same result sooner for the commonest arguments, and declines the rest.
    pub fast_path: fn(&mut Context, &Arguments) -> Option<Value>,
}

/// Which definitions of the language have a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// All of them.
    Core,
    /// Only TSO/E and VM.
    Mainframe,
    /// SAA Level 2 and ANSI.
    Streams,
    /// Only ANSI.
    Ansi,
    /// None, but many interpreters do.
    Extension,
}

/// An implementation may assume that [`Builtin::check_arguments`] has passed.
#[derive(Clone, Copy)]
pub enum Implementation {
    /// The result depends only on the arguments and the context, so a call may be folded.
    Pure(fn(&mut Context, &Arguments) -> Result<Value>),
    Stateful(fn(&mut dyn Caller, &Arguments) -> Result<Value>, Effect),
}

/// What a stateful function needs of the program that calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing that compiled code keeps to itself: RANDOM, QUEUED, CONDITION, SOURCELINE.
    None,
    /// The routine's arguments: ARG.
    Arguments,
    /// The clause's instant and the elapsed-time clock: DATE, TIME.
    Clock,
    /// It may raise NOTREADY.
    Stream,
    /// It may change the trace setting.
    Trace,
    /// It reads or writes variables by name: SYMBOL, VALUE.
    Variables,
}

/// What the optimiser may assume about a result. It must hold for every call that succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// `0` or `1`.
    Boolean,
    /// A whole number from 0 to `rexx_value::word::MAX_LENGTH`, in the whole-number form.
    Count,
    /// A number, which is most likely whole if the arguments are: ABS, MAX, C2D, RANDOM.
    Number,
    Anything,
}

/// What a pure function may look at. The machine keeps one up to date.
pub struct Context {
    pub dialect: Dialect,
    pub charset: Charset,
    numeric: Numeric,
    limits: Limits,
    /// OPTIONS ETMODE is on, so a symbol may have double-byte characters.
    pub etmode: bool,
    pub(crate) word_indexes: WordIndexes,
    pub(crate) character_tables: CharacterTables,
}

impl Context {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            charset: Charset::Native,
            numeric: Numeric::new(dialect),
            limits: Limits::new(&Numeric::new(dialect)),
            etmode: false,
            word_indexes: WordIndexes::default(),
            character_tables: CharacterTables::default(),
        }
    }

    #[inline(always)]
    pub fn numeric(&self) -> &Numeric {
        &self.numeric
    }

    #[inline(always)]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn set_numeric(&mut self, numeric: Numeric) {
        (self.numeric, self.limits) = (numeric, Limits::new(&numeric));
    }

    pub fn set_digits(&mut self, digits: u32) {
        self.set_numeric(Numeric { digits, ..self.numeric });
    }

    #[inline]
    pub(crate) fn classify(&self, text: &[u8]) -> Option<SymbolKind> {
        symbol::classify(text).or_else(|| self.etmode.then(|| shift::classify(text))?)
    }
}

/// A row of the table: one of [`BUILTINS`], or a dialect's own form of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct BuiltinId(pub u32);

impl BuiltinId {
    /// `name` must be in upper case to match.
    pub fn find(name: &[u8]) -> Option<Self> {
        let index = BUILTINS.binary_search_by(|builtin| builtin.name.as_bytes().cmp(name)).ok()?;
        Some(Self(index as u32))
    }

    /// The same, for a call in a dialect.
    pub fn find_in(dialect: Dialect, name: &[u8]) -> Option<Self> {
        Some(Self::find(name)?.in_dialect(dialect))
    }

    /// The dialect's own form of the function, if it has one.
    pub fn in_dialect(self, dialect: Dialect) -> Self {
        if dialect != Dialect::Regina {
            return self;
        }
        let own = ROWS[BUILTINS.len()..].binary_search_by(|row| row.name.cmp(self.get().name));
        own.map_or(self, |index| Self((BUILTINS.len() + index) as u32))
    }

    #[inline]
    pub fn get(self) -> &'static Builtin {
        &ROWS[self.0 as usize]
    }
}

impl Builtin {
    /// Error 40 unless the right arguments are given. `given` says, for each, whether it is.
    pub fn check_arguments(&self, given: impl ExactSizeIterator<Item = bool>) -> Result<()> {
        let Self { name, required, most, .. } = *self;
        let count = given.len();
        let fail = |subcode, detail| Err(ErrorCode::IncorrectCall.with(subcode, detail));
        if count < required {
            return fail(3, format!("{name} needs {}, but has {count}", arguments(required)));
        }
        if count > most {
            return fail(4, format!("{name} takes at most {}, but has {count}", arguments(most)));
        }
        // In a list of any length, as for MAX, there can be no gaps.
        let needed = if most == usize::MAX { count } else { required };
        match given.take(needed).position(|is_given| !is_given) {
            Some(index) => fail(5, format!("{name} argument {} cannot be omitted", index + 1)),
            None => Ok(()),
        }
    }

    /// Whether the dialect's own interpreter has this function. If not, a user's exec wins over it.
    pub fn is_native_to(&self, dialect: Dialect) -> bool {
        match self.origin {
            Origin::Core => true,
            // Regina has all but these two.
            Origin::Mainframe => {
                dialect.is_mainframe() || !matches!(self.name, "EXTERNALS" | "LINESIZE")
            }
            Origin::Streams | Origin::Ansi | Origin::Extension => !dialect.is_mainframe(),
        }
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
