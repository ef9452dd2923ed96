//! Reference count elision: a compound variable that is used before any variable changes is
//! borrowed from its stem.

use rexx_abi::{LENT_NAMES, RuntimeFn};

use super::{Edits, Uses};
use crate::ir::{Facts, Inst, Op};

pub(super) fn rewrite(uses: &Uses, _: &mut Facts, edits: &mut Edits) {
    for (at, inst) in uses.insts.iter().enumerate() {
        let (Op::Element(slot), Some(value)) = (&inst.op, inst.result) else { continue };
        let readers = || uses.users(value).filter(|&user| !uses.is_release(user));
        let last = readers().last().unwrap_or(at + 1);
        let elements =
            || uses.insts[at..last].iter().filter(|inst| matches!(inst.op, Op::Element(_)));
        if readers().all(|user| uses.insts.get(user).is_some_and(only_reads))
            && uses.is_quiet(at, last)
            && elements().nth(LENT_NAMES - 1).is_none()
        {
            edits.replace(at, vec![Inst { op: Op::Peek(*slot), ..inst.clone() }]);
            uses.users(value)
                .filter(|&user| uses.is_release(user))
                .for_each(|user| edits.remove(user));
        }
    }
}

/// Whether it is done with its operands before a stem can change, and gives no alias of one.
fn only_reads(inst: &Inst) -> bool {
    use RuntimeFn::*;
    match inst.op {
        Op::Builtin(_) => inst.op.effect() != rexx_abi::Effect::Variables,
        Op::Arithmetic(_)
        | Op::Compare(_)
        | Op::CompareWords(_)
        | Op::Truth(_)
        | Op::GuardWhole => true,
        Op::Runtime(function, _) => matches!(
            function,
            Join | JoinFields | JoinInto | OverlayInto | Append | Upper | ParseBegin | Repetitions
        ),
        _ => false,
    }
}
