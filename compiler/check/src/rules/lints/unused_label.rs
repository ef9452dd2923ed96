use rexx_sema::for_each_call;
use rexx_syntax::ast::ClauseKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "L004",
    name: "unused-label",
    title: "Label that nothing goes to",
    explanation: "No call, SIGNAL or trap names this label, and no string that INTERPRET, SIGNAL \
        VALUE or CALL (name) may be given. An exec that computes a whole name is passed over. So \
        is a label that starts the exec, which only names it, and one in an included file, which \
        other execs may use.",
    source: "TSO/E REXX Reference, \"Clauses and instructions\"",
    wrong: "say 'hello'\nexit\nbye: say 'bye'; return",
    right: "say 'hello'\ncall bye\nexit\nbye: say 'bye'; return",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let program = unit.program;
    let mut is_used = vec![false; program.literals.len()];
    for clause in &program.clauses {
        if let ClauseKind::Signal { label, .. } | ClauseKind::Trap { label: Some(label), .. } =
            clause.kind
        {
            is_used[label.0 as usize] = true;
        }
        for_each_call(clause, &mut |call, _| is_used[call.name.0 as usize] |= !call.quoted);
    }
    for (id, index) in program.labels() {
        let (name, span) = (program.literal(id), program.clauses[index].span);
        let is_judged = index > 0 && unit.is_code(index) && !unit.is_included(span);
        if is_judged && !is_used[id.0 as usize] && !unit.indirect().may_call(name) {
            let message = format!("Nothing goes to the label {}", shown(name));
            let hint = match rexx_language::Condition::ALL
                .iter()
                .find(|it| it.name().as_bytes() == name)
            {
                Some(condition) => {
                    format!("Set the trap with SIGNAL ON {}, or remove the label", condition.name())
                }
                None => "Remove it, with any code that only it leads to".to_owned(),
            };
            found.push(Warning::new(span, message, hint).about(name));
        }
    }
}
