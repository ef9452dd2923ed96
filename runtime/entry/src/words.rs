//! The types of the words that cross between compiled code and the runtime.

use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use rexx_abi::Slot;
use rexx_machine::{Machine, Unwind};
use rexx_value::{Stem, Value, word};

/// A value that the caller keeps.
pub type Lent = ManuallyDrop<Value>;
pub type MaybeLent = ManuallyDrop<Option<Value>>;

/// A plain number, which travels as a whole-number value.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Number(u64);

impl Number {
    #[inline]
    pub fn get(self) -> u32 {
        (self.0 >> 1) as u32
    }

    #[inline]
    pub fn is_true(self) -> bool {
        self.get() != 0
    }

    #[inline]
    pub fn slot(self) -> Slot {
        Slot(self.get())
    }
}

/// The address of some words in the caller's stack frame. Only compiled code can make one.
#[repr(transparent)]
pub struct List<T>(NonNull<T>);

/// The length of the one [`List`] that a function is given. Only compiled code can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Count(usize);

impl<T> List<T> {
    #[inline]
    pub fn take(&mut self, Count(count): Count) -> &mut [T] {
        // SAFETY: compiled code has written that many, and leaves them alone during the call.
        unsafe { std::slice::from_raw_parts_mut(self.0.as_ptr(), count) }
    }
}

/// The address of a compiled function's local variables. Only compiled code can make one.
#[repr(transparent)]
pub struct Locals(List<Option<Value>>);

/// The index of the function whose [`Locals`] come with it. Only compiled code can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Function(usize);

impl Function {
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }
}

impl Locals {
    #[inline]
    pub fn take(&mut self, machine: &Machine, function: Function) -> &mut [Option<Value>] {
        self.0.take(Count(machine.local_count(function.0)))
    }
}

/// What an entry that may raise returns.
#[repr(transparent)]
pub struct Returned(u64);

impl Returned {
    #[inline]
    pub fn of(result: impl IntoWord) -> Self {
        Self(result.into_word())
    }
}

pub trait IntoWord {
    fn into_word(self) -> u64;
}

impl IntoWord for () {
    #[inline]
    fn into_word(self) -> u64 {
        word::ABSENT
    }
}

impl IntoWord for Value {
    #[inline]
    fn into_word(self) -> u64 {
        self.into_word()
    }
}

impl IntoWord for Option<Value> {
    #[inline]
    fn into_word(self) -> u64 {
        self.map_or(word::ABSENT, Value::into_word)
    }
}

/// The word of a value that something else keeps alive.
impl IntoWord for u64 {
    #[inline]
    fn into_word(self) -> u64 {
        self
    }
}

/// Runs a step, and leaves the reason with the machine if it fails.
#[inline(always)]
pub fn attempt<T: IntoWord, E: Into<Unwind>>(
    machine: &mut Machine,
    step: impl FnOnce(&mut Machine) -> Result<T, E>,
) -> Returned {
    match step(machine) {
        Ok(result) => Returned::of(result),
        Err(reason) => raise(machine, reason),
    }
}

#[cold]
#[inline(never)]
pub fn raise(machine: &mut Machine, reason: impl Into<Unwind>) -> Returned {
    machine.unwinding = Some(reason.into());
    Returned(word::RAISED)
}

/// A stem that compiled code has found. Only compiled code can make one.
#[repr(transparent)]
pub struct StemWord(u64);

impl StemWord {
    #[inline(always)]
    pub fn get(&mut self) -> &mut Stem {
        // SAFETY: it is the word of a stem, and nothing else runs during the call.
        unsafe { Stem::from_word(self.0) }
    }
}

/// A heap object whose count compiled code has brought to 0. Only compiled code can make one.
#[repr(transparent)]
pub struct DeadWord(u64);

impl DeadWord {
    #[inline(always)]
    pub fn free(self) {
        // SAFETY: nothing refers to the object.
        unsafe { rexx_value::free(self.0) }
    }
}
