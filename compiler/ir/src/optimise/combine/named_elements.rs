//! Strength reduction of VALUE and SYMBOL: a name that is joined from a stem's and a tail becomes
//! an access to that stem.

use rexx_abi::RuntimeFn;
use rexx_builtins::BuiltinId;
use rexx_language::symbol::{self, SymbolKind};
use rexx_value::Value;

use super::{Edits, Uses, constant};
use crate::ir::{Facts, Inst, Op};

pub(super) fn rewrite(uses: &Uses, facts: &mut Facts, edits: &mut Edits) {
    for (at, call) in uses.insts.iter().enumerate() {
        let (function, name, new) = match (&call.op, &call.operands[..]) {
            (Op::Builtin(BuiltinId::SYMBOL), &[name]) => (RuntimeFn::SymbolInStem, name, None),
            (Op::Builtin(BuiltinId::VALUE), &[name]) => (RuntimeFn::ValueInStem, name, None),
            (Op::Builtin(BuiltinId::VALUE), &[name, new]) => {
                (RuntimeFn::ValueInStem, name, Some(new))
            }
            _ => continue,
        };
        let Some(&from) = uses.definitions.get(&name) else { continue };
        let (Op::Runtime(RuntimeFn::Join, _), &[blanks, stem, tail]) =
            (&uses.insts[from].op, &uses.insts[from].operands[..])
        else {
            continue;
        };
        let text = facts[stem].constant().map(|it| it.text().to_ascii_uppercase());
        let text = text.filter(|text| symbol::classify(text) == Some(SymbolKind::Stem));
        let Some(slot) = text.and_then(|text| uses.names.iter().position(|it| **it == *text))
        else {
            continue;
        };
        if facts[blanks].whole_constant() != Some(0)
            || !uses.users(name).filter(|&user| !uses.is_release(user)).eq([at])
            || !uses.is_quiet(from, at)
            || (from..at).any(|between| edits.has(between))
        {
            continue;
        }
        let mut insts = Vec::new();
        let slot = constant(Some(Value::from(slot)), call.site, facts, &mut insts);
        let mut fused = Inst {
            op: Op::runtime(function),
            operands: [slot, stem, tail][..].into(),
            ..call.clone()
        };
        if function == RuntimeFn::ValueInStem {
            fused
                .operands
                .push(new.unwrap_or_else(|| constant(None, call.site, facts, &mut insts)));
        }
        insts.push(fused);
        edits.remove(from);
        uses.users(name).filter(|&user| user != at).for_each(|user| edits.remove(user));
        insts.extend(edits.postpone_releases(uses, from..at));
        edits.replace(at, insts);
    }
}
