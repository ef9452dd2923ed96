//! The instruction set, with the result type, effect and ownership of each instruction.

use rexx_abi::{Effect, EntryPoint, Output, Parameter, RuntimeFn, Slot};
use rexx_builtins::{BuiltinId, Implementation};
use rexx_language::{Arithmetic, Comparison, Logical, Relation};
use rexx_value::Value;
use rexx_value::compare::Test;
use smallvec::SmallVec;

use super::{Edge, Facts, KnownNumeric, ValueId};

/// A longer tail is left to the runtime.
pub const MOST_INLINE_PARTS: usize = 6;

pub type Operands = SmallVec<[ValueId; 4]>;

#[derive(Clone)]
pub struct Inst {
    pub op: Op,
    pub operands: Operands,
    pub result: Option<ValueId>,
    /// The clause that it comes from.
    pub site: u32,
    /// The references to give up if it raises or takes its side exit.
    pub held: Operands,
    /// Where to go, to start the clause again, if its guard fails or in place of raising.
    pub side_exit: Option<Edge>,
    /// For an access to a compound variable: the [`Op::Row`] of all its tail but the last part.
    pub row: Option<ValueId>,
    /// What is known about the NUMERIC settings here.
    pub numeric: KnownNumeric,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// A variable in its slot.
    Shared(Slot),
    /// A variable of a procedure that nothing else can see, in the stack frame.
    Private(Slot),
    /// What the caller had in a slot that a private procedure has taken over, in the stack frame.
    Saved(Slot),
    /// The hidden state of a loop, in the stack frame.
    Temporary(u32),
    /// A result that is to be used again, or an argument of a very long call, in the stack frame.
    Kept(u32),
    /// A word that owns nothing, on its way to becoming SSA values in `mem2reg`.
    Register(u32),
}

impl Place {
    pub const fn shared(self) -> Option<Slot> {
        match self {
            Self::Shared(slot) => Some(slot),
            _ => None,
        }
    }

    pub const fn is_local(self) -> bool {
        matches!(self, Self::Private(_) | Self::Saved(_) | Self::Temporary(_) | Self::Kept(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// A value word that this function must release or pass on.
    Owned,
    /// A value word, or none, that something else keeps alive.
    Lent,
    Flag,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `None` is the absent value.
    Constant(Option<Value>),
    Flag(bool),
    /// One of the arguments that come in registers, from 0.
    Argument(u32),
    ArgumentCount,
    CalledAsFunction,
    IsTracing,
    /// The operand, or `''` if it is absent.
    OrEmpty,
    IsPresent,
    /// The operand, with a fact of its own that holds from here on.
    Refine,
    /// The second operand if the first, a flag, is true, and else the third.
    Select,
    /// What the place holds. If that is absent, it first does the operation and keeps the result there.
    Once(Place, Box<Op>),

    Load(Place),
    /// Takes the operand, and releases the old value.
    Store(Place),
    /// The same where the old value needs no release.
    Overwrite(Place),

    /// Releases a local's value as the function returns.
    Discard(Place),
    /// Moves a slot's value to [`Place::Saved`], which leaves the variable unset.
    Save(Slot),
    /// Moves it back, and releases what the slot has.
    Restore(Slot),
    Retain,
    Release,
    /// The operand, or if it is absent then NOVALUE or the slot's name.
    Defined(Slot),
    /// The same without NOVALUE.
    OrName(Slot),
    /// Takes the stem, then the tail.
    Element(Slot),
    /// The same without a new reference, for a value that is used before any variable changes.
    Peek(Slot),
    /// The node of a stem's trie that the operands lead to. It may be absent even if there is one.
    Row(Place),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    /// A value as a flag, or error 34.
    Truth(Test),
    /// A flag as a value.
    Boolean,
    Not,
    Logical(Logical),

    /// The operand, if it is a whole number that is exact under DIGITS. Otherwise it takes the side exit.
    GuardWhole,
    /// Takes the side exit unless FUZZ is 0.
    GuardNoFuzz,
    /// Takes the side exit if HALT is pending or the stack is nearly full.
    GuardNoInterrupt,
    /// On exact whole numbers. It takes the side exit unless the result is one too, which it must be
    /// if it has no side exit.
    Whole(Arithmetic),
    /// Compares two words as signed numbers.
    CompareWords(Relation),
    /// One less than a loop's count, which DIGITS does not apply to.
    CountDown,

    Builtin(BuiltinId),
    Call {
        target: EntryPoint,
        as_function: bool,
        /// NOTREADY may be waiting for the end of this clause, and an activation has to hold it back.
        holds_condition: bool,
    },
    /// Hands the routine on to another function, by raising.
    Jump(EntryPoint),
    /// The same for a private procedure that has not begun, and so has no variables to hand on.
    Restart(EntryPoint),
    Poll,
    /// Binds the function's slots in the current scope.
    Bind,
    Runtime(RuntimeFn, Option<Place>),
}

impl Op {
    pub const fn runtime(entry: RuntimeFn) -> Self {
        Self::Runtime(entry, None)
    }

    pub fn result_type(&self) -> Option<Type> {
        use Op::*;
        match self {
            Store(_) | Overwrite(_) | Discard(_) | Retain | Release | GuardNoFuzz
            | GuardNoInterrupt | Save(_) | Restore(_) | Jump(_) | Restart(_) | Poll | Bind => None,
            Flag(_) | CalledAsFunction | IsTracing | IsPresent | Compare(_) | Truth(_) | Not
            | Logical(_) | CompareWords(_) => Some(Type::Flag),
            Element(_) | Arithmetic(_) | Builtin(_) | Call { .. } => Some(Type::Owned),
            Constant(_) | Argument(_) | ArgumentCount | OrEmpty | Load(_) | Defined(_)
            | OrName(_) | Peek(_) | Boolean | GuardWhole | Whole(_) | CountDown | Refine
            | Select | Once(..) | Row(_) => Some(Type::Lent),
            Runtime(entry, _) => match entry.signature().output {
                Output::Nothing => None,
                Output::Owned => Some(Type::Owned),
                Output::Lent => Some(Type::Lent),
            },
        }
    }

    pub fn raises(&self) -> bool {
        use Op::*;
        match self {
            Defined(_)
            | Element(_)
            | Peek(_)
            | Restart(_)
            | Arithmetic(_)
            | Truth(_)
            | Builtin(_)
            | Call { .. }
            | Jump(_)
            | Poll => true,
            Compare(comparison) => !comparison.strict,
            Once(_, op) => op.raises(),
            Runtime(entry, _) => entry.signature().raises,
            _ => false,
        }
    }

    /// What it may do besides giving a result or raising. A call does what its routine does.
    pub fn effect(&self) -> Effect {
        match self {
            Self::Store(_)
            | Self::Overwrite(_)
            | Self::Once(..)
            | Self::Discard(_)
            | Self::Call { .. }
            | Self::Save(_)
            | Self::Restore(_)
            | Self::Jump(_)
            | Self::Restart(_)
            | Self::Poll
            | Self::Bind => Effect::World,
            Self::Builtin(id) => match id.get().implementation {
                Implementation::Pure(_) => Effect::None,
                Implementation::Stateful(_, rexx_builtins::Effect::Variables) => Effect::Variables,
                Implementation::Stateful(
                    _,
                    rexx_builtins::Effect::Clock | rexx_builtins::Effect::Trace,
                ) => Effect::Settings,
                Implementation::Stateful(..) => Effect::World,
            },
            Self::Runtime(entry, _) => entry.signature().effect,
            _ => Effect::None,
        }
    }

    pub fn needs_activation(&self) -> bool {
        match self {
            Self::Builtin(id) => match id.get().implementation {
                Implementation::Stateful(_, rexx_builtins::Effect::Arguments) => true,
                _ => self.effect() == Effect::Settings,
            },
            Self::Runtime(
                RuntimeFn::ValueInStem | RuntimeFn::SymbolInStem | RuntimeFn::DropList,
                _,
            ) => false,
            _ => self.effect() >= Effect::Settings,
        }
    }

    /// The operation itself, for one that is done only once.
    pub fn inner(&self) -> &Self {
        if let Self::Once(_, op) = self { op } else { self }
    }

    /// Whether it is a step of PARSE.
    pub const fn uses_cursor(&self) -> bool {
        matches!(self, Self::Runtime(function, _) if function.uses_cursor())
    }

    /// Whether it is ABS, MAX or MIN.
    pub fn picks_number(&self) -> bool {
        matches!(self, Self::Builtin(BuiltinId::ABS | BuiltinId::MAX | BuiltinId::MIN))
    }

    /// Whether it hands the routine on to another function, or to the interpreter.
    pub const fn is_jump(&self) -> bool {
        matches!(
            self,
            Self::Jump(_)
                | Self::Restart(_)
                | Self::Runtime(RuntimeFn::SignalValue | RuntimeFn::HandOver, _)
        )
    }

    /// The entry that it calls or jumps to.
    pub const fn target(&self) -> Option<EntryPoint> {
        match *self {
            Self::Call { target, .. } | Self::Jump(target) | Self::Restart(target) => Some(target),
            _ => None,
        }
    }

    pub const fn place(&self) -> Option<Place> {
        match *self {
            Self::Load(place) | Self::Discard(place) | Self::Row(place) => Some(place),
            _ => self.written_place(),
        }
    }

    pub const fn written_place(&self) -> Option<Place> {
        match *self {
            Self::Store(place) | Self::Overwrite(place) | Self::Once(place, _) => Some(place),
            Self::Save(slot) | Self::Restore(slot) => Some(Place::Shared(slot)),
            Self::Runtime(_, place) => place,
            _ => None,
        }
    }

    /// The index of the operand whose reference it takes, if any.
    pub fn moved_operand(&self) -> Option<usize> {
        match self {
            Self::Store(_) | Self::Overwrite(_) | Self::Release => Some(0),
            Self::Runtime(entry, _) => entry
                .signature()
                .parameters
                .iter()
                .filter(|parameter| matches!(parameter, Parameter::Borrowed | Parameter::Moved))
                .position(|&parameter| parameter == Parameter::Moved),
            _ => None,
        }
    }
}

impl Inst {
    pub fn new(op: Op, operands: &[ValueId], result: Option<ValueId>, site: u32) -> Self {
        Self {
            op,
            operands: operands.into(),
            result,
            site,
            held: Operands::new(),
            side_exit: None,
            row: None,
            numeric: KnownNumeric::UNKNOWN,
        }
    }

    /// Whether it is ABS, MAX or MIN of exact whole numbers, which needs no call and cannot fail.
    pub fn is_on_exact_wholes(&self, facts: &Facts) -> bool {
        self.op.picks_number()
            && self.operands.iter().all(|operand| facts[*operand].is_exact_whole())
    }

    /// Whether control may go elsewhere than to the next instruction.
    pub fn may_leave(&self) -> bool {
        self.op.raises() || self.side_exit.is_some()
    }

    /// The operand whose reference it takes.
    pub fn moved(&self) -> Option<ValueId> {
        self.op.moved_operand().map(|index| self.operands[index])
    }

    /// If it reads or sets a compound variable in a row: all of the tail but its last part.
    pub fn row_parts(&self) -> Option<&[ValueId]> {
        let is_access =
            matches!(self.op, Op::Element(_) | Op::Peek(_) | Op::Runtime(RuntimeFn::SetElement, _));
        match &self.operands[..] {
            [_, parts @ .., _] if is_access && (1..MOST_INLINE_PARTS).contains(&parts.len()) => {
                Some(parts)
            }
            _ => None,
        }
    }

    /// Every value that it refers to.
    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut ValueId> {
        let arguments = self.side_exit.iter_mut().flat_map(|edge| &mut edge.arguments);
        self.operands.iter_mut().chain(&mut self.held).chain(&mut self.row).chain(arguments)
    }
}
