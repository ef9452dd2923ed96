//! The IR: functions of blocks of instructions on SSA values.
//!
//! REXX variables are not values but *places*, which are loaded and stored, and every assignment
//! is stored at once. That one choice keeps the rest simple. An error, a trap or an INTERPRET finds
//! all variables where they belong, so nothing is spilled on a cold edge. No value outlives its
//! block, so optimistic code can give up at any point and jump to a general copy of the clause.
//! What is *known* about places does flow between blocks: see [`crate::analysis`].
//!
//! A place owns its value, and a load only borrows it. [`verify`] lists the invariants.

mod display;
mod fact;
mod instruction;
mod range;
mod verify;

use rexx_abi::{EntryPoint, FunctionImage, PrivateScope, Site, Slot};
use rexx_language::{Charset, Dialect};

pub use fact::{Fact, Kinds, KnownNumeric};
pub use instruction::{Inst, Op, Operands, Place, Type};
pub use range::whole_range;
pub use verify::{assert_valid, verify};

pub struct Module {
    pub dialect: Dialect,
    pub charset: Charset,
    /// The encoding of execs that are found at run time, if it is not to be detected.
    pub encoding: Option<String>,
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
    pub blocks: Vec<Block>,
    /// By value: what is known about it.
    pub facts: Vec<Fact>,
    /// By entry number, for each entry that is a PROCEDURE with only constant names after EXPOSE.
    pub exposes: Vec<Option<Vec<Slot>>>,
    /// It is one such procedure, and keeps its other variables in [`Place::Private`].
    pub private: bool,
    /// A routine that it calls may need its private variables by name, so the runtime must be able
    /// to find its frame.
    pub escapes: bool,
    /// How many [`Place::Register`]s it has.
    pub registers: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub u32);

impl BlockId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl ValueId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Default)]
pub struct Block {
    pub insts: Vec<Inst>,
    pub terminator: Terminator,
    pub tier: Tier,
}

/// How much code a block deserves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tier {
    /// It runs seldom, so it is a row of calls.
    #[default]
    Compact,
    /// Fast paths are inline.
    Hot,
    /// The same, but out of the way: where hot code goes when a guard fails.
    Fallback,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Terminator {
    Jump(BlockId),
    Branch {
        flag: ValueId,
        then: BlockId,
        otherwise: BlockId,
    },
    /// The value is owned, or absent.
    Return(ValueId),
    /// One of the instructions always raises.
    #[default]
    Unreachable,
}

impl Terminator {
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        match self {
            Self::Jump(target) => [Some(target), None],
            Self::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Self::Return(_) | Self::Unreachable => [None, None],
        }
        .into_iter()
        .flatten()
    }

    pub fn operand_mut(&mut self) -> Option<&mut ValueId> {
        match self {
            Self::Branch { flag: value, .. } | Self::Return(value) => Some(value),
            Self::Jump(_) | Self::Unreachable => None,
        }
    }

    pub fn operand(mut self) -> Option<ValueId> {
        self.operand_mut().copied()
    }
}

impl Block {
    /// Where control may go: the terminator's targets, then the side exits.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let mut terminator = self.terminator;
        let targets: smallvec::SmallVec<[_; 2]> =
            terminator.targets_mut().map(|target| *target).collect();
        targets.into_iter().chain(self.insts.iter().filter_map(|inst| inst.side_exit))
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        self.terminator
            .targets_mut()
            .chain(self.insts.iter_mut().filter_map(|inst| inst.side_exit.as_mut()))
    }
}

impl Function {
    pub fn new_value(&mut self) -> ValueId {
        self.facts.push(Fact::UNKNOWN);
        ValueId(self.facts.len() as u32 - 1)
    }

    pub fn new_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId(self.blocks.len() as u32 - 1)
    }

    pub fn new_register(&mut self) -> Place {
        self.registers += 1;
        Place::Register(self.registers - 1)
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }

    /// Every place that it names, in order: so shared ones first, then private, saved and temporary.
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
        &self.blocks[id.index()]
    }
}

impl std::ops::IndexMut<BlockId> for Function {
    fn index_mut(&mut self, id: BlockId) -> &mut Block {
        &mut self.blocks[id.index()]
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
