//! Lifetime extension: a result that is to be used again is owned by a local, and lent to its users.

use rexx_abi::RuntimeFn;

use crate::ir::{Block, Function, Inst, Op, Place, Terminator, ValueId};

/// Whether an operation costs more than keeping its result does.
pub(super) fn is_costly(op: &Op) -> bool {
    use RuntimeFn::{Join, JoinFields, Lower, Upper};
    match op {
        Op::Builtin(_) => !op.picks_number(),
        Op::Arithmetic(_) | Op::Runtime(Join | JoinFields | Upper | Lower, _) => true,
        _ => false,
    }
}

/// Suits a block to a value that it owned, and that is only lent to it from `from` on.
pub(super) fn lend(block: &mut Block, value: ValueId, from: usize) {
    let ends_reference =
        |it: &Inst| it.moved() == Some(value) || it.op == Op::GuardWhole && it.operands[0] == value;
    let end = block.insts[from..].iter().position(ends_reference).map(|index| from + index);
    match end.map(|end| (end, &block.insts[end].op)) {
        Some((end, Op::Release)) => drop(block.insts.remove(end)),
        Some((_, Op::GuardWhole)) => {}
        _ => block
            .insts
            .insert(from, Inst::new(Op::Retain, &[value], None, block.insts[from - 1].site)),
    }
}

/// Releases new locals before each return.
pub(super) fn discard_on_return(function: &mut Function, places: &[Place]) {
    for block in
        function.blocks.values_mut().filter(|it| matches!(it.terminator, Terminator::Return(_)))
    {
        let site = block.site();
        block
            .insts
            .extend(places.iter().map(|&place| Inst::new(Op::Discard(place), &[], None, site)));
    }
}
