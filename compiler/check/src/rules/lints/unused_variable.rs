use rexx_builtins::Implementation;
use rexx_sema::{Access, Callee, for_each_mention};
use rexx_syntax::ast::{ClauseIndex, ClauseKind, Span};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{nearest, shown};

pub static RULE: Rule = Rule {
    code: "L005",
    name: "unused-variable",
    title: "Variable that is assigned and never read",
    explanation: "Nothing reads this variable, and no string names it for a command, INTERPRET or \
        VALUE. The targets of PARSE, the control variables of loops and the variables of included \
        files are passed over. So is a variable that only takes a result which is not wanted, as \
        in x = OUTTRAP('OFF'), and one that a panel, a message, a table or a skeleton may read. \
        Each name is reported once.",
    source: "TSO/E REXX Reference, \"Assignments and symbols\"",
    wrong: "limit = 10\nsay 10",
    right: "limit = 10\nsay limit",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let program = unit.program;
    let mut is_read = vec![false; program.names.len()];
    let mut first_assignment: Vec<Option<Span>> = vec![None; program.names.len()];
    for (index, clause) in program.clauses.iter().enumerate() {
        for_each_mention(clause, &mut |mention| {
            is_read[mention.name.0 as usize] |=
                matches!(mention.access, Access::Read | Access::Tail);
        });
        if let ClauseKind::Assign { target, .. } = &clause.kind
            && first_assignment[target.name.0 as usize].is_none()
            && unit.is_code(index)
            && !has_effect(unit, index)
            && !unit.is_included(target.span)
        {
            first_assignment[target.name.0 as usize] = Some(target.span);
        }
    }
    let unset = || {
        let names = program.names.iter().zip(&is_read).zip(unit.is_set());
        names.filter(|&((_, &is_read), &is_set)| is_read && !is_set).map(|((name, _), _)| &name[..])
    };
    for ((name, &is_read), span) in program.names.iter().zip(&is_read).zip(first_assignment) {
        if let Some(span) = span
            && !is_read
            && !matches!(&name[..], b"RC" | b"RESULT" | b"SIGL")
            && !unit.indirect().may_read(name)
        {
            let hint = match nearest::among(name, unset()).filter(|_| name.len() > 3) {
                Some(near) => format!("{} is read and never set; are they one?", shown(near)),
                None => "Remove the assignment, or use the variable".to_owned(),
            };
            let message = format!("{} is set, but never read", shown(name));
            found.push(Warning::new(span, message, hint).about(name));
        }
    }
}

/// Whether a clause has a call that is made for more than its result.
fn has_effect(unit: &Unit, index: ClauseIndex) -> bool {
    unit.calls_in(index).any(|site| match site.callee {
        Callee::Builtin(builtin) => {
            matches!(builtin.get().implementation, Implementation::Stateful(..))
                && !matches!(site.name, b"ADDRESS" | b"ARG" | b"DATE" | b"QUEUED" | b"SOURCELINE")
        }
        Callee::Label(_) | Callee::External => true,
    })
}
