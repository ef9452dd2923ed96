//! The words that compiled code reads and writes directly. They lie just below the machine, so
//! one register reaches them all:
//!
//! ```text
//! inline caches | constants | binding marks | variables | registers | Machine
//!                                                                   ^ the first parameter
//! ```

use serde::{Deserialize, Serialize};

/// A simple variable or stem. A name has one slot in the whole program, whatever the scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slot(pub u32);

impl Slot {
    pub const RC: Self = Self(0);
    pub const RESULT: Self = Self(1);
    pub const SIGL: Self = Self(2);
    /// No symbol can name it. In a private procedure it holds the variables that other routines
    /// have set for it, and that it does not name.
    pub const UNNAMED: Self = Self(3);
    /// The names of the first slots of every program.
    pub const SPECIAL_NAMES: [&str; 4] = ["RC", "RESULT", "SIGL", "(unnamed)"];

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Register {
    /// Code polls when the stack pointer is below this. An interrupt sets it to the maximum.
    StackLimit,
    /// A number that is different for every scope there has been.
    Scope,
    /// The word of the largest whole number that is exact under NUMERIC DIGITS.
    LargestWhole,
    /// The same under DIGITS less FUZZ.
    LargestComparable,
    /// NUMERIC FUZZ, as a plain number.
    Fuzz,
    /// Not zero while TRACE watches each clause, or OPTIONS EXMODE is on.
    Tracing,
    /// The address of a function's index, followed by its locals, while the variables in reach are
    /// those of a private procedure that may have to show them. Otherwise 0.
    PrivateFrame,
    /// The clause that a function was in when it returned `RAISED`.
    Site,
}

const REGISTERS: usize = Register::Site as usize + 1;

/// Each method gives an index; the word lies at [`FrameLayout::offset`] of it.
#[derive(Clone, Copy, Debug)]
pub struct FrameLayout {
    pub variables: usize,
    pub functions: usize,
    pub constants: usize,
    pub inline_caches: usize,
}

impl FrameLayout {
    #[inline]
    pub const fn offset(index: usize) -> isize {
        -8 * (index as isize + 1)
    }

    #[inline]
    pub const fn register(register: Register) -> usize {
        register as usize
    }

    #[inline]
    pub const fn variable(slot: Slot) -> usize {
        REGISTERS + slot.index()
    }

    /// Holds the scope that the function's variables were last bound in.
    #[inline]
    pub const fn binding_mark(&self, function: usize) -> usize {
        REGISTERS + self.variables + function
    }

    /// A literal that is too long to be an immediate.
    #[inline]
    pub const fn constant(&self, index: usize) -> usize {
        self.binding_mark(self.functions) + index
    }

    /// Where one access to a stem last found its key.
    pub const fn inline_cache(&self, index: usize) -> usize {
        self.constant(self.constants) + index
    }

    pub const fn words(&self) -> usize {
        self.inline_cache(self.inline_caches)
    }
}
