//! Basic blocks, and the edges that pass arguments to their parameters.
//!
//! A block is entered only at its top, but a side exit may leave it from any instruction.

use super::{BlockId, Inst, Op, Operands, Type, ValueId};

#[derive(Clone, Default)]
pub struct Block {
    pub parameters: Vec<Parameter>,
    pub insts: Vec<Inst>,
    pub terminator: Terminator,
    pub tier: Tier,
}

/// An owned parameter takes over a reference from each edge.
#[derive(Clone, Copy)]
pub struct Parameter {
    pub value: ValueId,
    pub kind: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: BlockId,
    pub arguments: Operands,
}

/// An instruction, by its index in a block. The terminator's edges are numbered on from the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub block: BlockId,
    pub index: usize,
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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Terminator {
    Jump(Edge),
    /// The first edge is taken if the flag is true.
    Branch(ValueId, [Edge; 2]),
    /// The value is owned, or absent.
    Return(ValueId),
    /// One of the instructions always raises.
    #[default]
    Unreachable,
}

impl From<BlockId> for Edge {
    fn from(target: BlockId) -> Self {
        Self { target, arguments: Operands::new() }
    }
}

impl Terminator {
    pub fn jump(target: BlockId) -> Self {
        Self::Jump(target.into())
    }

    pub fn branch(flag: ValueId, then: BlockId, otherwise: BlockId) -> Self {
        Self::Branch(flag, [then.into(), otherwise.into()])
    }

    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            Self::Return(_) | Self::Unreachable => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        self.parts_mut().1
    }

    fn parts_mut(&mut self) -> (Option<&mut ValueId>, &mut [Edge]) {
        match self {
            Self::Jump(edge) => (None, std::slice::from_mut(edge)),
            Self::Branch(flag, edges) => (Some(flag), edges),
            Self::Return(value) => (Some(value), &mut []),
            Self::Unreachable => (None, &mut []),
        }
    }

    pub fn operand(&self) -> Option<ValueId> {
        match *self {
            Self::Branch(value, _) | Self::Return(value) => Some(value),
            Self::Jump(_) | Self::Unreachable => None,
        }
    }

    /// Its operand and the arguments of its edges.
    pub fn uses(&self) -> impl Iterator<Item = ValueId> {
        let arguments = self.edges().iter().flat_map(|edge| &edge.arguments);
        self.operand().into_iter().chain(arguments.copied())
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut ValueId> {
        let (operand, edges) = self.parts_mut();
        operand.into_iter().chain(edges.iter_mut().flat_map(|edge| &mut edge.arguments))
    }
}

impl Block {
    /// Each way out, with its index: the terminator's edges, then the side exits.
    pub fn edges(&self) -> impl Iterator<Item = (usize, &Edge)> {
        let exits = self.insts.iter().enumerate();
        let exits = exits.filter_map(|(index, inst)| Some((index, inst.side_exit.as_ref()?)));
        (self.insts.len()..).zip(self.terminator.edges()).chain(exits)
    }

    pub fn edge_at(&self, index: usize) -> Option<&Edge> {
        match self.insts.get(index) {
            Some(inst) => inst.side_exit.as_ref(),
            None => self.terminator.edges().get(index - self.insts.len()),
        }
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        let exits = self.insts.iter_mut().filter_map(|inst| inst.side_exit.as_mut());
        self.terminator.edges_mut().iter_mut().chain(exits)
    }

    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.edges().map(|(_, edge)| edge.target)
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut ValueId> {
        self.insts.iter_mut().flat_map(Inst::uses_mut).chain(self.terminator.uses_mut())
    }

    /// The values that it defines.
    pub fn values(&self) -> impl Iterator<Item = ValueId> {
        let results = self.insts.iter().filter_map(|inst| inst.result);
        self.parameters.iter().map(|parameter| parameter.value).chain(results)
    }

    /// The arguments of an edge to this block that hand over a reference.
    pub fn owned_arguments(&self, edge: &Edge) -> impl Iterator<Item = ValueId> {
        let pairs = self.parameters.iter().zip(&edge.arguments);
        pairs.filter(|(parameter, _)| parameter.kind == Type::Owned).map(|(_, &argument)| argument)
    }

    /// An instruction, still without a result, that finds the row for the access at `index`.
    pub fn row_of(&self, index: usize) -> Option<Inst> {
        let access =
            Some(&self.insts[index]).filter(|it| it.row.is_none() && self.tier == Tier::Hot)?;
        let parts = access.row_parts()?;
        let loads_stem = |inst: &&Inst| {
            inst.result == Some(access.operands[0]) && matches!(inst.op, Op::Load(_))
        };
        let place = access
            .op
            .place()
            .or_else(|| self.insts[..index].iter().rfind(loads_stem)?.op.place())?;
        Some(Inst::new(Op::Row(place), parts, None, access.site))
    }

    /// A site for an instruction that is added, and that cannot raise.
    pub fn site(&self) -> u32 {
        self.insts.first().map_or(0, |inst| inst.site)
    }
}
