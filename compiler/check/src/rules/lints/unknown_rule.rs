use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{shown, suppression};

pub static RULE: Rule = Rule {
    code: "L011",
    name: "unknown-rule",
    title: "Unknown rule in a comment",
    explanation: "A comment that switches rules off names one that does not exist, so that word \
        has no effect. Without --lint, check says so in a note on standard error, which does not \
        change its status.",
    source: "This compiler's manual, on checking",
    wrong: "say 'hello' /* rexx-aot: allow W03 */",
    right: "say 'hello' /* rexx-aot: allow W003 */",
    has_fix: false,
    reach: Reach::File,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for span in suppression::directives(unit).into_iter().flat_map(|it| it.unknown) {
        let word = span.of(unit.text);
        let hint = match (Rule::nearest(word), word) {
            (Some(rule), _) => format!("Is {} meant?", rule.name),
            (_, [b'E' | b'e', b'0'..=b'9', ..]) => "Errors cannot be switched off".to_owned(),
            _ => {
                "Write allow or allow-file, and then rules; rexx-aot explain lists them".to_owned()
            }
        };
        found.push(Warning::new(
            span,
            format!("Unknown rule {} in this comment", shown(word)),
            hint,
        ));
    }
}
