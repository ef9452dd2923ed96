//! The lattices of the optimiser: what it knows about a value, and about the NUMERIC settings.

use std::ops::BitOr;

use rexx_language::{Dialect, Form, Numeric};
use rexx_value::Value;
use rexx_value::word::{self, MAX_WHOLE};

/// A set of the forms of `rexx_value::word`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const ABSENT: Self = Self(1);
    pub const WHOLE: Self = Self(2);
    pub const DECIMAL: Self = Self(4);
    /// A short string of one byte.
    pub const CHARACTER: Self = Self(8);
    /// Any other short string.
    pub const PACKED: Self = Self(16);
    pub const SHORT: Self = Self(24);
    pub const HEAP: Self = Self(32);
    pub const VALUE: Self = Self(62);
    pub const ANY: Self = Self(63);

    pub const fn has(self, kind: Self) -> bool {
        self.0 & kind.0 != 0
    }

    pub const fn without(self, kind: Self) -> Self {
        Self(self.0 & !kind.0)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub kinds: Kinds,
    /// The range that it lies in, *if* it is a whole number. Empty if it cannot be.
    pub low: i64,
    pub high: i64,
    /// *If* it is a whole number, it is exact under the current DIGITS, whatever they are.
    pub exact: bool,
    /// The value, if it is known and is not a whole number. A flag counts as 0 or 1.
    text: Option<Value>,
}

impl Fact {
    pub const UNKNOWN: Self = Self::of_kinds(Kinds::ANY);
    pub const VALUE: Self = Self::of_kinds(Kinds::VALUE);
    pub const ABSENT: Self = Self::of_kinds(Kinds::ABSENT);
    pub const BOOLEAN: Self = Self::whole(0, 1);
    /// A string of one byte. A digit is a whole number.
    pub const CHARACTER: Self = Self {
        kinds: Kinds(Kinds::WHOLE.0 | Kinds::CHARACTER.0),
        low: 0,
        high: 9,
        exact: true,
        text: None,
    };

    pub const fn of_kinds(kinds: Kinds) -> Self {
        let whole = kinds.has(Kinds::WHOLE);
        let high = if whole { MAX_WHOLE } else { -MAX_WHOLE };
        Self { kinds, low: -high, high, exact: !whole, text: None }
    }

    pub const fn whole(low: i64, high: i64) -> Self {
        Self { kinds: Kinds::WHOLE, low, high, exact: -9 <= low && high <= 9, text: None }
    }

    /// Any result of arithmetic, which has been rounded to DIGITS. That makes a whole number exact,
    /// except that the engineering form writes up to three digits without an exponent.
    pub fn result(numeric: KnownNumeric) -> Self {
        let exact = numeric.form == Some(Form::Scientific) || numeric.digits >= Some(3);
        Self { exact, ..Self::VALUE }
    }

    pub fn of(value: Option<&Value>) -> Self {
        let Some(value) = value else { return Self::ABSENT };
        let kind = match value.word() & word::TAG_MASK {
            word::SHORT if value.len() == 1 => Kinds::CHARACTER,
            word::SHORT => Kinds::PACKED,
            word::DECIMAL => Kinds::DECIMAL,
            _ => Kinds::HEAP,
        };
        match value.as_small_whole() {
            Some(number) => Self::whole(number, number),
            None => Self { text: Some(value.clone()), ..Self::of_kinds(kind) },
        }
    }

    pub fn constant(&self) -> Option<Value> {
        self.whole_constant().map(Value::from).or_else(|| self.text.clone())
    }

    pub fn whole_constant(&self) -> Option<i64> {
        (self.is_whole() && self.low == self.high).then_some(self.low)
    }

    pub fn is_whole(&self) -> bool {
        self.kinds == Kinds::WHOLE
    }

    pub fn is_exact_whole(&self) -> bool {
        self.is_whole() && self.exact
    }

    pub fn may_be(&self, kind: Kinds) -> bool {
        self.kinds.has(kind)
    }

    pub fn may_be_zero(&self) -> bool {
        (self.low..=self.high).contains(&0)
    }

    /// The same, given that it is there.
    pub fn present(&self) -> Self {
        match self.kinds {
            Kinds::ABSENT => Self::VALUE,
            kinds => Self { kinds: kinds.without(Kinds::ABSENT), ..self.clone() },
        }
    }

    /// The same, given that it is a whole number that is exact under `numeric`.
    pub fn as_exact_whole(&self, numeric: KnownNumeric) -> Self {
        Self { exact: true, ..Self::whole(self.low, self.high) }.under(numeric)
    }

    /// What holds of both.
    pub fn join(&self, other: &Self) -> Self {
        Self {
            kinds: self.kinds | other.kinds,
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            exact: self.exact && other.exact,
            text: self.text.clone().filter(|_| self.text == other.text),
        }
    }

    /// Joins, and lets a bound that moves go a long way, so that loops settle.
    pub fn widen(&self, other: &Self) -> Self {
        let mut joined = self.join(other);
        if joined.low < self.low {
            joined.low = [1, 0].into_iter().find(|&low| low <= joined.low).unwrap_or(-MAX_WHOLE);
        }
        if joined.high > self.high {
            joined.high = if joined.high <= 1 { 1 } else { MAX_WHOLE };
        }
        joined
    }

    /// Makes the range and `exact` each say what the other implies.
    pub fn under(mut self, numeric: KnownNumeric) -> Self {
        let surely = numeric.surely_exact();
        self.exact |= -surely <= self.low && self.high <= surely;
        if let Some(largest) = numeric.largest_whole().filter(|_| self.exact) {
            (self.low, self.high) = (self.low.max(-largest), self.high.min(largest));
        }
        self
    }
}

/// `None` is a setting that is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KnownNumeric {
    pub digits: Option<u32>,
    pub fuzz: Option<u32>,
    pub form: Option<Form>,
}

impl KnownNumeric {
    pub const UNKNOWN: Self = Self { digits: None, fuzz: None, form: None };
    pub const DEFAULT: Self =
        Self { digits: Some(Numeric::DEFAULT_DIGITS), fuzz: Some(0), form: Some(Form::Scientific) };

    pub fn join(self, other: Self) -> Self {
        Self {
            digits: self.digits.filter(|_| self.digits == other.digits),
            fuzz: self.fuzz.filter(|_| self.fuzz == other.fuzz),
            form: self.form.filter(|_| self.form == other.form),
        }
    }

    pub fn largest_whole(self) -> Option<i64> {
        self.digits.map(word::largest_whole)
    }

    /// Whole numbers up to this are exact, even if DIGITS is not known.
    pub fn surely_exact(self) -> i64 {
        word::largest_whole(self.digits.unwrap_or(1))
    }

    pub fn has_no_fuzz(self) -> bool {
        self.fuzz == Some(0)
    }

    pub fn complete(self, dialect: Dialect) -> Option<Numeric> {
        Some(Numeric {
            digits: self.digits?,
            fuzz: self.fuzz?,
            form: self.form?,
            ..Numeric::new(dialect)
        })
    }
}
