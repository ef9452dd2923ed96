use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S004",
    name: "function-option",
    title: "Option of a built-in function that SAA lacks",
    explanation: "The function is in SAA, but this option or argument is not. DATE('C') and \
        DATE('J') are IBM's own; the others came later.",
    source: "For DATE C and J, a 1990 post from IBM to comp.lang.rexx. The others are in \
        neither the TSO/E manual nor the VM one",
    wrong: "say date('J')",
    right: "say substr(date('S'), 3, 2) || right(date('D'), 3, 0)",
    has_fix: false,
    reach: Reach::Both,
    check,
};

/// The function, the index of its argument, the letter or any, and the portable way.
const OPTIONS: &[(&str, usize, Option<u8>, &str)] = &[
    ("CHARS", 1, None, "Leave it out, and test only whether the result is 0"),
    ("CONDITION", 0, Some(b'E'), "Use RC, which holds the error's number"),
    ("DATE", 0, Some(b'C'), "Count days with DATE('B')"),
    ("DATE", 0, Some(b'I'), "Write TRANSLATE('abcd-ef-gh', DATE('S'), 'abcdefgh')"),
    ("DATE", 0, Some(b'J'), "Write SUBSTR(DATE('S'), 3, 2) || RIGHT(DATE('D'), 3, 0)"),
    ("DATE", 0, Some(b'T'), "Compute it from DATE('B') and TIME('S')"),
    ("ERRORTEXT", 1, None, "Leave it out"),
    ("LINES", 1, None, "Leave it out, and test only whether the result is 0"),
    ("TIME", 0, Some(b'O'), "Pass the offset from UTC in as an argument"),
    ("TIME", 0, Some(b'T'), "Compute it from DATE('B') and TIME('S')"),
];

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (call, builtin) in unit.builtin_calls() {
        for &(name, index, letter, hint) in OPTIONS.iter().filter(|row| row.0 == builtin.name) {
            let Some(Some(argument)) = call.arguments.get(index) else { continue };
            let message = match letter {
                None => format!("In SAA, {name} has no argument {}", index + 1),
                Some(letter)
                    if constant::option(unit.program, argument, unit.is_set()) == Some(letter) =>
                {
                    format!("In SAA, {name} has no option {}", char::from(letter))
                }
                Some(_) => continue,
            };
            found.push(Warning::new(argument.span, message, hint));
        }
    }
}
