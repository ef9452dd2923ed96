//! Speculative inlining of small routines that only work out a value.
//!
//! The inlined code has no activation, so it must not raise. Where it would, it takes a side exit,
//! and the fallback makes the real call, with the right traps and traceback.
//!
//! A routine's branches are unfolded into a tree, so its variables are plain values, and the only
//! merge is at the continuation: the block that has the rest of the caller's.

use rexx_abi::{Effect, EntryPoint, RuntimeFn, Slot};

use super::simplify_cfg;
use crate::ir::{
    Block, BlockId, Edge, Fact, Function, Inst, Module, Op, Operands, Parameter, Place, References,
    Terminator, Tier, Type, ValueId, recount_references,
};
use crate::{Map, Set};

/// In instructions: the most for one call, and for a whole program.
const LARGEST_BODY: usize = 120;
const BUDGET: usize = 20_000;

const SIGL: [Place; 2] = [Place::Shared(Slot::SIGL), Place::Private(Slot::SIGL)];

/// A path through a routine, up to its next branch. It changes only the routine's own variables.
struct Body {
    insts: Vec<Inst>,
    end: End,
}

enum End {
    Return(ValueId),
    Branch(ValueId, Box<[Body; 2]>),
    /// The path ends in an error or an EXIT, which is left to the real call.
    SideExit,
}

impl Body {
    fn at(function: &Function, mut id: BlockId, room: &mut usize) -> Option<Self> {
        let mut insts = Vec::new();
        loop {
            let block = &function[id];
            *room = room.checked_sub(1)?;
            if block.terminator == Terminator::Unreachable {
                let goes_on = |it: &Inst| {
                    matches!(it.op, Op::Jump(_) | Op::Runtime(RuntimeFn::SignalValue, _))
                };
                return (!block.insts.iter().any(goes_on))
                    .then_some(Self { insts: Vec::new(), end: End::SideExit });
            }
            *room = room.checked_sub(block.insts.len())?;
            for inst in block.insts.iter().filter(|inst| inst.op != Op::Bind) {
                insts.push(can_inline(&inst.op).then(|| inst.clone())?);
            }
            let end = match &block.terminator {
                Terminator::Return(result) => End::Return(*result),
                Terminator::Branch(flag, [then, otherwise]) => {
                    let arms = [
                        Self::at(function, then.target, room)?,
                        Self::at(function, otherwise.target, room)?,
                    ];
                    End::Branch(*flag, arms.into())
                }
                jump => {
                    id = jump.edges()[0].target;
                    continue;
                }
            };
            return Some(Self { insts, end });
        }
    }

    fn returns(&self) -> bool {
        match &self.end {
            End::Return(_) => true,
            End::Branch(_, arms) => arms.iter().any(Self::returns),
            End::SideExit => false,
        }
    }
}

fn can_inline(op: &Op) -> bool {
    let is_own = op.place().is_some_and(Place::is_local) && !matches!(op, Op::Runtime(..));
    (is_own || op.effect() == Effect::None) && !op.uses_cursor() && !reads_sigl(op)
}

fn reads_sigl(op: &Op) -> bool {
    matches!(op, Op::Load(place) if SIGL.contains(place))
}

/// Whether the clause can still be started again after `insts[index]`. Setting SIGL for a call
/// does no harm, unless the clause has read it.
pub(super) fn is_repeatable(insts: &[Inst], index: usize) -> bool {
    match insts[index].op {
        Op::Store(place) if SIGL.contains(&place) => {
            !insts[..index].iter().any(|it| reads_sigl(&it.op))
        }
        ref op => op.effect() == Effect::None,
    }
}

/// Whether `insts[index]` retains an argument only so that the next can store it. The caller
/// keeps its arguments alive for longer than any local.
pub(super) fn retains_argument(insts: &[Inst], index: usize) -> bool {
    let is_argument =
        |value| insts.iter().any(|it| it.result == Some(value) && it.op == Op::OrEmpty);
    matches!(&insts[index..], [retain @ Inst { op: Op::Retain, .. }, store @ Inst { op: Op::Store(_) | Op::Overwrite(_), .. }, ..]
        if retain.operands == store.operands && is_argument(retain.operands[0]))
}

pub(super) struct Inliner {
    /// Each has its size.
    bodies: Map<EntryPoint, (Body, usize)>,
    budget: usize,
}

impl Inliner {
    pub fn new(module: &Module) -> Self {
        let mut bodies = Map::default();
        for (index, function) in (0..).zip(&module.functions) {
            for (entry, &block) in (0..).zip(&function.entries) {
                let mut room = LARGEST_BODY;
                if let Some(body) = Body::at(function, block, &mut room).filter(Body::returns) {
                    bodies
                        .insert(EntryPoint { function: index, entry }, (body, LARGEST_BODY - room));
                }
            }
        }
        Self { bodies, budget: BUDGET }
    }

    /// Inlines the calls in the part of a block that can be started again. It gives the blocks that
    /// it adds, each before its successors.
    pub fn expand(
        &mut self,
        function: &mut Function,
        mut id: BlockId,
        fallback: BlockId,
    ) -> Vec<BlockId> {
        let (mut added, mut index) = (Vec::new(), 0);
        if function[id].insts.iter().any(|inst| reads_sigl(&inst.op)) {
            return added;
        }
        while let Some(inst) = function[id].insts.get(index) {
            if is_repeatable(&function[id].insts, index) {
                index += 1;
                continue;
            }
            let Op::Call { target, as_function, .. } = inst.op else { break };
            let Some((body, size)) = self.bodies.get(&target).filter(|it| it.1 <= self.budget)
            else {
                break;
            };
            let site = inst.site;
            let Some((frame, continuation)) = split(function, id, index) else { break };
            self.budget -= size;
            let mut call =
                Call { function, site, as_function, fallback, continuation, added: &mut added };
            call.emit(body, frame, id);
            if let End::Return(_) = body.end {
                index = function[id].insts.len();
                simplify_cfg::merge_successor(function, id);
            } else {
                added.push(continuation);
                (id, index) = (continuation, 0);
            }
        }
        added
    }
}

/// The values that are live at some point of the inlined code.
#[derive(Clone)]
struct Frame {
    /// Those that the caller needs after the call.
    carried: Vec<Parameter>,
    arguments: Vec<Parameter>,
    variables: Vec<(Place, Parameter)>,
}

impl Frame {
    fn values_mut(&mut self) -> impl Iterator<Item = &mut Parameter> {
        let variables = self.variables.iter_mut().map(|(_, variable)| variable);
        self.carried.iter_mut().chain(&mut self.arguments).chain(variables)
    }
}

/// Takes out the call at `index`, and moves what follows to a new block. Its parameters are the
/// values that it needs, and then the result.
fn split(function: &mut Function, id: BlockId, index: usize) -> Option<(Frame, BlockId)> {
    let block = &function[id];
    let (call, rest) = block.insts[index..].split_first()?;
    let used: Set<_> = rest
        .iter()
        .flat_map(|it| it.operands.iter().copied())
        .chain(block.terminator.uses())
        .collect();
    let results = block.insts[..index].iter().filter_map(|it| it.result.zip(it.op.result_type()));
    let mut carried = Vec::new();
    for (value, kind) in block.parameters.iter().map(|it| (it.value, it.kind)).chain(results) {
        match (call.held.iter().filter(|&&held| held == value).count(), kind) {
            (0, _) if !used.contains(&value) => {}
            (0, Type::Flag) => carried.push(Parameter { value, kind }),
            (0, _) => carried.push(Parameter { value, kind: Type::Lent }),
            (1, _) => carried.push(Parameter { value, kind: Type::Owned }),
            _ => return None,
        }
    }
    let arguments =
        call.operands.iter().map(|&value| Parameter { value, kind: Type::Lent }).collect();
    let result = Parameter { value: call.result?, kind: Type::Owned };

    let mut continuation = Block {
        parameters: carried.clone(),
        insts: function[id].insts.drain(index..).skip(1).collect(),
        terminator: std::mem::take(&mut function[id].terminator),
        tier: Tier::Hot,
    };
    let renamed: Map<_, _> =
        carried.iter().map(|it| (it.value, function.copy_value(it.value))).collect();
    continuation.parameters.iter_mut().for_each(|it| it.value = renamed[&it.value]);
    continuation.parameters.push(result);
    continuation
        .uses_mut()
        .for_each(|value| *value = renamed.get(value).copied().unwrap_or(*value));
    Some((Frame { carried, arguments, variables: Vec::new() }, function.new_block(continuation)))
}

/// A call that is being inlined.
struct Call<'a> {
    function: &'a mut Function,
    site: u32,
    as_function: bool,
    fallback: BlockId,
    continuation: BlockId,
    added: &'a mut Vec<BlockId>,
}

impl Call<'_> {
    fn emit(&mut self, body: &Body, mut frame: Frame, id: BlockId) {
        let mut renamed = Map::default();
        for (index, inst) in body.insts.iter().enumerate() {
            let borrows = |index| retains_argument(&body.insts, index);
            if borrows(index) {
                continue;
            }
            let operands: Operands = inst.operands.iter().map(|operand| renamed[operand]).collect();
            let kind = if index > 0 && borrows(index - 1) { Type::Lent } else { Type::Owned };
            let result = self.inst(id, &inst.op, &operands, kind, &mut frame);
            renamed.extend(inst.result.zip(result));
        }
        self.function[id].terminator = match &body.end {
            End::Return(result) => {
                let arguments =
                    frame.carried.iter().map(|it| it.value).chain([renamed[result]]).collect();
                Terminator::Jump(Edge { target: self.continuation, arguments })
            }
            End::Branch(flag, arms) => Terminator::Branch(
                renamed[flag],
                arms.each_ref().map(|arm| self.arm(arm, frame.clone())),
            ),
            End::SideExit => {
                let held =
                    References::at_end(&self.function[id], &self.function.facts).held().clone();
                held.iter().for_each(|&value| _ = self.add(id, Op::Release, &[value]));
                self.function[id].tier = Tier::Fallback;
                Terminator::jump(self.fallback)
            }
        };
        recount_references(&mut self.function.blocks[id], &self.function.facts);
    }

    fn arm(&mut self, body: &Body, mut frame: Frame) -> Edge {
        let (mut block, mut arguments) =
            (Block { tier: Tier::Hot, ..Block::default() }, Operands::new());
        for parameter in frame.values_mut() {
            arguments.push(parameter.value);
            parameter.value = self.function.copy_value(parameter.value);
            block.parameters.push(*parameter);
        }
        let target = self.function.new_block(block);
        self.added.push(target);
        self.emit(body, frame, target);
        Edge { target, arguments }
    }

    /// `kind` is how a variable holds what is stored in it.
    fn inst(
        &mut self,
        id: BlockId,
        op: &Op,
        operands: &[ValueId],
        kind: Type,
        frame: &mut Frame,
    ) -> Option<ValueId> {
        let variable = frame.variables.iter().position(|&(place, _)| Some(place) == op.place());
        let known = match *op {
            Op::Argument(index) => frame.arguments.get(index as usize),
            Op::Load(place) if place.is_local() => variable.map(|index| &frame.variables[index].1),
            Op::ArgumentCount => {
                return self.add(id, Op::Constant(Some(frame.arguments.len().into())), &[]);
            }
            Op::CalledAsFunction => return self.add(id, Op::Flag(self.as_function), &[]),
            Op::Store(place) | Op::Discard(place) => {
                let old = variable.map(|index| frame.variables.remove(index).1);
                if let Some(Parameter { value, kind: Type::Owned }) = old {
                    self.add(id, Op::Release, &[value]);
                }
                frame
                    .variables
                    .extend(operands.first().map(|&value| (place, Parameter { value, kind })));
                return None;
            }
            _ => return self.add(id, op.clone(), operands),
        };
        known.map(|it| it.value).or_else(|| self.add(id, Op::Constant(None), &[]))
    }

    fn add(&mut self, id: BlockId, op: Op, operands: &[ValueId]) -> Option<ValueId> {
        let fact =
            if let Op::Constant(value) = &op { Fact::of(value.as_ref()) } else { Fact::UNKNOWN };
        let result = op.result_type().map(|_| self.function.facts.push(fact));
        let side_exit = op.raises().then(|| self.fallback.into());
        self.function[id]
            .insts
            .push(Inst { side_exit, ..Inst::new(op, operands, result, self.site) });
        result
    }
}
