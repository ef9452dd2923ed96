//! Fusion of LEFT, RIGHT and SUBSTR into the concatenation that uses them.

use rexx_abi::RuntimeFn;
use rexx_builtins::BuiltinId;
use rexx_value::word::MAX_SHORT;
use rexx_value::{Field, Value};

use super::{Edits, Uses, constant};
use crate::ir::{Facts, Inst, Op, ValueId};

pub(super) fn rewrite(uses: &Uses, facts: &mut Facts, edits: &mut Edits) {
    for (at, join) in uses.insts.iter().enumerate() {
        if join.op != Op::runtime(RuntimeFn::Join) {
            continue;
        }
        let fusable = |&term: &ValueId| {
            let from = *uses.definitions.get(&term)?;
            let is_only_use = uses.users(term).filter(|&user| !uses.is_release(user)).eq([at]);
            let field = field(&uses.insts[from], facts)?;
            (is_only_use && uses.is_quiet(from, at)).then_some((from, field))
        };
        let fields = Vec::from_iter(join.operands[1..].iter().map(fusable));
        // A short piece needs no allocation as it is.
        if fields.iter().flatten().all(|(_, field)| usize::from(field.width) <= MAX_SHORT) {
            continue;
        }
        let first = fields.iter().flatten().map(|&(from, _)| from).min().unwrap_or(at);
        // An inner concatenation that has been fused has moved its releases already.
        if (first..at).any(|between| edits.has(between)) {
            continue;
        }
        let (mut fused, mut insts) =
            (Inst { op: Op::runtime(RuntimeFn::JoinFields), ..join.clone() }, Vec::new());
        for (index, field) in (1..).zip(&fields) {
            if let Some((from, _)) = *field {
                edits.remove(from);
                uses.users(join.operands[index])
                    .filter(|&user| user != at)
                    .for_each(|user| edits.remove(user));
                fused.operands[index] = uses.insts[from].operands[0];
            }
            let code = field.map_or(Value::ZERO, |(_, field)| field.encode());
            fused.operands.push(constant(Some(code), join.site, facts, &mut insts));
        }
        insts.push(fused);
        insts.extend(edits.postpone_releases(uses, first..at));
        edits.replace(at, insts);
    }
}

/// The field that a call makes, if all its arguments but the string are constants.
fn field(call: &Inst, facts: &Facts) -> Option<Field> {
    let fact = |value: &ValueId| &facts[*value];
    let (skipped, width, pad) = match (&call.op, &call.operands[..]) {
        (Op::Builtin(BuiltinId::LEFT), [_, width, pad @ ..]) => (Some(0), width, pad),
        (Op::Builtin(BuiltinId::RIGHT), [_, width, pad @ ..]) => (None, width, pad),
        (Op::Builtin(BuiltinId::SUBSTR), [_, start, width, pad @ ..]) => {
            (Some(u16::try_from(fact(start).whole_constant()? - 1).ok()?), width, pad)
        }
        _ => return None,
    };
    let pad = match pad {
        [pad] => <[u8; 1]>::try_from(&*fact(pad).constant()?.text()).ok()?[0],
        _ => b' ',
    };
    let width = u8::try_from(fact(width).whole_constant()?).ok().filter(|&width| width > 0)?;
    Some(Field { width, pad, skipped })
}
