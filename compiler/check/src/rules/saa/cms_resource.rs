use memchr::memmem;
use rexx_builtins::{Builtin, Origin};
use rexx_syntax::ast::{Call, Expr};

use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S025",
    name: "cms-resource",
    title: "Stream or variable pool that only CMS has",
    explanation: "On VM the stream functions reach the program stack and spool files, by names \
        with CMSOBJECTS. in them, and VALUE reaches the variables of GLOBALV, in the pools GLOBAL, \
        SESSION and LASTING.",
    source: "VM/ESA REXX/VM Reference, VALUE, and \"External Data Queue—VM Extensions\"",
    wrong: "call lineout 'PROGRAM STACK CMSOBJECTS.FIFO', line",
    right: "queue line",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    found.extend(unit.builtin_calls().filter_map(|(call, builtin)| judge(unit, call, builtin)));
}

fn judge(unit: &Unit, call: &Call, builtin: &Builtin) -> Option<Warning> {
    let sketch = |argument: &Expr| constant::sketch(unit.program, argument, unit.is_set());
    if builtin.name == "VALUE" {
        let pool = call.arguments.get(2)?.as_ref()?;
        let text = sketch(pool);
        let name = constant::words(&text).next()?;
        matches!(name, b"GLOBAL" | b"SESSION" | b"LASTING").then(|| {
            let message = format!("The pool {} belongs to CMS", crate::shown(name));
            Warning::new(pool.span, message, "Keep the values in a file, or pass them as arguments")
        })
    } else {
        let name =
            call.arguments.first()?.as_ref().filter(|_| builtin.origin == Origin::Streams)?;
        memmem::find(&sketch(name), b"CMSOBJECTS.")?;
        let hint = "Use QUEUE, PUSH and PARSE PULL for the stack, and files for the rest";
        Some(Warning::new(name.span, "Only CMS has this stream", hint))
    }
}
