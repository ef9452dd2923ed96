//! The IR: functions of basic blocks in SSA form, with block parameters.
//!
//! A REXX variable is a *place*, which is loaded and stored, and every assignment is stored at once.
//! So an error, a trap or an INTERPRET finds all variables where they belong, and a failed guard
//! can restart its clause in a generic copy with nothing to spill.
//!
//! Until `mem2reg` has run, a block uses only its own parameters and values. Afterwards it may use
//! any value whose definition is on every path to it.
//!
//! A place owns its value, and a load only borrows it. [`verify`] lists the invariants.

mod block;
mod display;
mod fact;
mod instruction;
mod range;
mod references;
mod verify;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rexx_abi::{EntryPoint, FunctionImage, PrivateScope, Site, Slot};
use rexx_language::{Charset, Dialect};

pub use block::{Block, Edge, Parameter, Position, Terminator, Tier};
pub use fact::{Fact, Kinds, KnownNumeric};
pub use instruction::{Inst, MOST_INLINE_PARTS, Op, Operands, Place, Type};
pub use range::whole_range;
pub use references::{References, recount_references};
pub use verify::{assert_valid, verify};

pub struct Module {
    pub dialect: Dialect,
    pub charset: Charset,
    /// The encoding of execs that are found at run time, if it is not to be detected.
    pub encoding: Option<String>,
    /// Each word of the command line is an argument of its own.
    pub separate_arguments: bool,
    /// Cleared by the driver if nothing that it does could reach TSO/E, CMS or ISPF.
    pub needs_hosts: bool,
    /// In a suite, how many of the first execs are its commands. Otherwise 0.
    pub commands: usize,
    pub linkage: crate::Linkage,
    /// By slot.
    pub names: Vec<Box<[u8]>>,
    pub execs: Vec<ExecInfo>,
    pub functions: Vec<Function>,
}

pub struct ExecInfo {
    pub name: Vec<u8>,
    pub path: Vec<u8>,
    pub source: Vec<u8>,
    pub start: EntryPoint,
    /// The labels that may be looked up at run time.
    pub labels: Vec<Label>,
    /// By clause: where to go on when tracing has stopped.
    pub resumptions: Vec<(u32, EntryPoint)>,
    pub sites: Vec<Site>,
    /// These two are for the image, and are filled in by whoever read the source.
    pub origins: Vec<rexx_abi::Origin>,
    pub notices: Vec<u8>,
    pub presets: rexx_language::Presets,
    pub features: Features,
}

pub struct Label {
    pub name: Box<[u8]>,
    pub clause: u32,
    pub target: EntryPoint,
    pub procedure: Option<u32>,
}

/// What an exec may do, anywhere in it. One that has INTERPRET may do all of it.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// It may find any label by name.
    pub dynamic_labels: bool,
    /// It may reach any variable by name.
    pub dynamic_variables: bool,
    /// A trap may run in the middle of any routine.
    pub traps: bool,
    /// A CALL ON trap may run at a poll, and come back.
    pub call_traps: bool,
    pub no_value_trap: bool,
    pub lost_digits_trap: bool,
    pub sets_digits: bool,
    pub sets_fuzz: bool,
    pub sets_form: bool,
}

impl Features {
    pub const ALL: Self = Self {
        dynamic_labels: true,
        dynamic_variables: true,
        traps: true,
        call_traps: true,
        no_value_trap: true,
        lost_digits_trap: true,
        sets_digits: true,
        sets_fuzz: true,
        sets_form: true,
    };
}

/// A stretch of one exec. A routine is one function, unless it is long or runs into the next.
pub struct Function {
    /// For listings and profilers.
    pub name: String,
    pub exec: usize,
    /// By entry number.
    pub entries: Vec<BlockId>,
    pub blocks: PrimaryMap<BlockId, Block>,
    pub facts: Facts,
    /// By entry number, for each entry that is a PROCEDURE with only constant names after EXPOSE.
    pub exposes: Vec<Option<Vec<Slot>>>,
    /// It is one such procedure, and keeps its other variables in [`Place::Private`].
    pub private: bool,
    /// A routine that it calls may need its private variables by name, so the runtime must be able
    /// to find its frame.
    pub escapes: bool,
    /// How many numbers [`Self::number_place`] has given out.
    pub numbered_places: u32,
}

/// What is known about each value.
pub type Facts = PrimaryMap<ValueId, Fact>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(u32);
entity_impl!(ValueId, "v");

impl Function {
    pub fn new_value(&mut self) -> ValueId {
        self.facts.push(Fact::UNKNOWN)
    }

    /// A new value of which the same is known.
    pub fn copy_value(&mut self, value: ValueId) -> ValueId {
        self.facts.push(self.facts[value].clone())
    }

    pub fn new_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block)
    }

    /// A number for a new [`Place::Kept`] or [`Place::Register`].
    pub fn number_place(&mut self) -> u32 {
        self.numbered_places += 1;
        self.numbered_places - 1
    }

    /// Where each edge into a block starts.
    pub fn incoming_edges(&self) -> SecondaryMap<BlockId, Vec<Position>> {
        let mut incoming = SecondaryMap::<_, Vec<_>>::new();
        for (id, block) in &self.blocks {
            for (index, edge) in block.edges() {
                incoming[edge.target].push(Position { block: id, index });
            }
        }
        incoming
    }

    pub fn edge_at(&self, Position { block, index }: Position) -> &Edge {
        self[block].edge_at(index).expect("an edge starts there")
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.values().flat_map(|block| &block.insts)
    }

    /// Every place that it names, in order: so shared ones first, then private, saved and the rest.
    pub fn places(&self) -> Vec<Place> {
        let mut places: Vec<_> = self.insts().filter_map(|inst| inst.op.place()).collect();
        places.extend(self.insts().filter_map(|inst| match inst.op {
            Op::Save(slot) => Some(Place::Saved(slot)),
            _ => None,
        }));
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The places that own a value and live in its stack frame, in the order that they lie there.
    pub fn locals(&self) -> Vec<Place> {
        self.places().into_iter().filter(|place| place.is_local()).collect()
    }

    /// Whether it needs an activation while all goes well, and so cannot be called directly.
    pub fn needs_activation(&self) -> bool {
        self.insts().any(|inst| inst.op.needs_activation())
    }

    /// Whether it is a private procedure only if its lists for EXPOSE are as predicted.
    pub fn is_guarded(&self) -> bool {
        self.insts().any(|inst| matches!(inst.op, Op::Restart(_)))
    }

    pub fn image(&self) -> FunctionImage {
        let places = self.places();
        let shared = places.iter().filter_map(|place| place.shared()).collect();
        let hidden = places.iter().filter_map(|place| match place {
            Place::Private(slot) => Some(*slot),
            _ => None,
        });
        let saved = places.iter().filter_map(|place| match place {
            Place::Saved(slot) => Some(*slot),
            _ => None,
        });
        let private = self.private.then(|| PrivateScope {
            exposed: self.exposes[0].clone().unwrap_or_default(),
            hidden: hidden.collect(),
            saved: saved.collect(),
        });
        FunctionImage {
            shared,
            private,
            locals: places.iter().filter(|place| place.is_local()).count() as u32,
        }
    }
}

impl std::ops::Index<BlockId> for Function {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id]
    }
}

impl std::ops::IndexMut<BlockId> for Function {
    fn index_mut(&mut self, id: BlockId) -> &mut Block {
        &mut self.blocks[id]
    }
}

impl Module {
    /// Whether the routine may go on after `function` has raised, and see its variables.
    pub fn is_resumable(&self, function: &Function) -> bool {
        let leaves = |op: &Op| op.is_jump() && !matches!(op, Op::Restart(_));
        self.execs[function.exec].features.traps
            || function.escapes
            || function.insts().any(|inst| leaves(&inst.op))
    }
}
