//! Effect analysis: the sets of abstract locations that an instruction reads and writes.
//!
//! Two instructions may change places if neither writes what the other reads or writes, and neither
//! may leave. One that writes nothing gives the same result again until what it reads is written.

use rexx_abi::{Effect, RuntimeFn};
use rexx_builtins::Implementation;
use smallvec::SmallVec;

use super::{Loop, ModRef};
use crate::ir::{Features, Function, Module, Op, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    /// What a place holds. For a stem, that takes in its compound variables.
    Content(Place),
    /// The nodes of a stem's trie. An assignment to a compound variable keeps those that exist.
    Rows(Place),
    /// The content and rows of every shared place.
    AllShared,
    /// The same for every private one.
    AllPrivate,
    /// NUMERIC, OPTIONS, the traps, and whatever else is saved across calls.
    Settings,
    /// The position of the PARSE in progress.
    Cursor,
    /// Files, the queue, the clock, and all other state of the machine.
    Outside,
}

impl Location {
    /// The wider location that it is part of.
    fn class(self) -> Self {
        match self {
            Self::Content(Place::Shared(_)) | Self::Rows(Place::Shared(_)) => Self::AllShared,
            Self::Content(Place::Private(_)) | Self::Rows(Place::Private(_)) => Self::AllPrivate,
            _ => self,
        }
    }
}

/// A sorted set.
#[derive(Clone, Default)]
pub struct Locations(SmallVec<[Location; 3]>);

impl FromIterator<Location> for Locations {
    fn from_iter<I: IntoIterator<Item = Location>>(locations: I) -> Self {
        let mut sorted = SmallVec::from_iter(locations);
        sorted.sort_unstable();
        sorted.dedup();
        Self(sorted)
    }
}

impl Locations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, location: Location) -> bool {
        [location, location.class()].iter().any(|wanted| self.0.binary_search(wanted).is_ok())
    }

    /// `reads` must name its places, as those of an instruction that writes nothing do.
    pub fn overlaps(&self, reads: &Self) -> bool {
        reads.0.iter().any(|&location| self.contains(location))
    }
}

/// The effects of the instructions of one function.
#[derive(Clone, Copy)]
pub struct Effects<'a> {
    mod_ref: &'a ModRef,
    features: Features,
    /// See [`Function::escapes`].
    escapes: bool,
}

impl<'a> Effects<'a> {
    pub fn new(module: &Module, function: usize, mod_ref: &'a ModRef) -> Self {
        let Function { exec, escapes, .. } = module.functions[function];
        Self { mod_ref, features: module.execs[exec].features, escapes }
    }

    /// All that an operation's result depends on besides its operands, if it writes nothing.
    pub fn reads(op: &Op) -> Option<Locations> {
        use Location::*;
        use RuntimeFn::{Join, JoinFields, Lower, Upper};
        let read: &[Location] = match *op {
            Op::Load(place) => &[Content(place)],
            Op::Row(place) => &[Rows(place)],
            Op::Element(slot) | Op::Peek(slot) => {
                &[Content(Place::Shared(slot)), Content(Place::Private(slot)), Settings]
            }
            Op::Builtin(id) if matches!(id.get().implementation, Implementation::Pure(_)) => {
                &[Settings]
            }
            Op::Defined(_) | Op::GuardWhole | Op::Arithmetic(_) | Op::Compare(_) => &[Settings],
            Op::Runtime(Join | JoinFields | Upper | Lower, _)
            | Op::Constant(_)
            | Op::Flag(_)
            | Op::Argument(_)
            | Op::OrEmpty
            | Op::OrName(_)
            | Op::Refine
            | Op::Whole(_)
            | Op::CompareWords(_)
            | Op::Boolean
            | Op::Not
            | Op::Logical(_) => &[],
            _ => return None,
        };
        Some(read.iter().copied().collect())
    }

    /// What may have changed when control goes on to the next instruction.
    pub fn writes(&self, op: &Op) -> Locations {
        use Location::*;
        let whole = |place| [Content(place), Rows(place)];
        let mut written = SmallVec::<[Location; 4]>::new();
        match *op {
            Op::Runtime(RuntimeFn::SetElement, Some(place)) => written.push(Content(place)),
            Op::Store(place) | Op::Overwrite(place) | Op::Discard(place) | Op::Once(place, _) => {
                written.extend(whole(place))
            }
            Op::Save(slot) | Op::Restore(slot) => written
                .extend([Place::Shared(slot), Place::Saved(slot)].into_iter().flat_map(whole)),
            Op::Bind => written.push(AllShared),
            Op::Poll if self.features.call_traps => {
                written.extend([AllShared, AllPrivate, Cursor, Outside])
            }
            Op::Call { target, .. } => {
                match self.mod_ref.written_by(target) {
                    Some(slots) => {
                        written.extend(slots.into_iter().map(Place::Shared).flat_map(whole))
                    }
                    None => written.push(AllShared),
                }
                let may_reveal = self.escapes && self.mod_ref.exposed(target).is_none();
                written.extend(may_reveal.then_some(AllPrivate));
                written.extend([Cursor, Outside]);
            }
            _ => {
                written.extend(op.written_place().into_iter().flat_map(whole));
                written.extend(op.uses_cursor().then_some(Cursor));
                let levels = [
                    (Effect::World, Outside),
                    (Effect::Settings, Settings),
                    (Effect::Variables, AllShared),
                ];
                written.extend(levels.iter().filter(|it| op.effect() >= it.0).map(|it| it.1));
            }
        }
        written.into_iter().collect()
    }

    pub fn writes_in(&self, function: &Function, found: &Loop) -> Locations {
        found.insts(function).flat_map(|inst| self.writes(&inst.op).0).collect()
    }
}
