//! Destination passing: a step whose result is assigned at once is given the variable, so that it
//! can reuse the string that is there.

use rexx_abi::RuntimeFn::{self, *};
use rexx_builtins::BuiltinId;

use super::{Edits, Uses};
use crate::ir::{Facts, Inst, Op, Place};

pub(super) fn rewrite(uses: &Uses, _: &mut Facts, edits: &mut Edits) {
    for (at, inst) in uses.insts.iter().enumerate() {
        let Some((store, place)) = assignment(uses, at) else { continue };
        // The step may take in the one before it too.
        let (function, first) = match inst.op {
            Op::Runtime(Join, _) => (JoinInto, at),
            Op::Builtin(BuiltinId::OVERLAY) if inst.operands.len() == 3 => (OverlayInto, at),
            Op::Runtime(ParseWord, _) => (ParseWordInto, at),
            Op::Runtime(ParseRest, _) => rest_into(uses, at),
            _ => continue,
        };
        edits.remove(at);
        let fused = Inst {
            op: Op::Runtime(function, Some(place)),
            result: None,
            ..uses.insts[first].clone()
        };
        edits.replace(first, vec![fused]);
        let is_used_again =
            inst.result.is_some_and(|value| uses.users(value).any(|user| user > store));
        let load = is_used_again.then(|| Inst::new(Op::Load(place), &[], inst.result, inst.site));
        edits.replace(store, Vec::from_iter(load));
    }
}

/// The store that takes an instruction's result, if only releases come between.
fn assignment(uses: &Uses, at: usize) -> Option<(usize, Place)> {
    let (inst, store) = (&uses.insts[at], uses.users(uses.insts[at].result?).next()?);
    let (Op::Store(place) | Op::Overwrite(place)) = uses.insts.get(store)?.op else { return None };
    let is_next = (at + 1..store).all(|between| uses.is_release(between));
    (is_next && inst.side_exit.is_none()).then_some((store, place))
}

fn rest_into(uses: &Uses, at: usize) -> (RuntimeFn, usize) {
    let step = |inst: &Inst| match inst.op {
        Op::Runtime(function, _) if function.uses_cursor() && inst.side_exit.is_none() => {
            Some(function)
        }
        _ => None,
    };
    let next = uses.insts[at + 1..].iter().find(|inst| inst.op.uses_cursor());
    let is_last = next.is_none_or(|inst| step(inst) == Some(ParseBegin));
    match at.checked_sub(1).and_then(|before| step(&uses.insts[before])) {
        Some(ParseFind) => (ParseFindInto, at - 1),
        Some(ParseAbsolute) => (ParseAbsoluteInto, at - 1),
        Some(ParseForward) => (ParseForwardInto, at - 1),
        Some(ParseEnd) if is_last => (ParseEndInto, at - 1),
        _ if is_last => (ParseLastInto, at),
        _ => (ParseRestInto, at),
    }
}
