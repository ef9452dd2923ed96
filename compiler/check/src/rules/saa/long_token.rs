use rexx_syntax::TokenKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S023",
    name: "long-token",
    title: "String or symbol of more than 250 characters",
    explanation: "This compiler takes a literal string or a symbol of any length. IBM's \
        interpreters raise error 30 beyond 250 characters, or for a hexadecimal or binary string \
        250 bytes. A computed string may be longer.",
    source: "TSO/E REXX Reference and VM/ESA REXX/VM Reference, \"Tokens\"",
    wrong: "say '12345678901234567890123456789012345678901234567890\
        12345678901234567890123456789012345678901234567890\
        12345678901234567890123456789012345678901234567890\
        12345678901234567890123456789012345678901234567890\
        12345678901234567890123456789012345678901234567890!'",
    right: "say copies('1234567890', 25) || '!'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

const LONGEST: usize = 250;

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for token in unit.tokens().filter(|token| token.text(unit.text).len() > LONGEST) {
        let text = unit.program.charset.to_text(token.text(unit.text));
        // On the mainframe each character is one byte.
        let characters = crate::lines::characters(&text);
        let digits = || text[..text.len() - 1].iter().filter(|it| it.is_ascii_hexdigit()).count();
        let count = |wanted: u8| text.iter().filter(|&&byte| byte == wanted).count();
        let (kind, length, units) = match token.kind {
            TokenKind::Symbol => ("symbol", characters, "characters"),
            TokenKind::String => {
                ("string", characters - 1 - count(text[0]) / 2 - count(b'\n'), "characters")
            }
            TokenKind::Hexadecimal => ("string", digits().div_ceil(2), "bytes"),
            TokenKind::Binary => ("string", digits().div_ceil(8), "bytes"),
            _ => continue,
        };
        if length > LONGEST {
            let message = format!("This {kind} has {length} {units}, and IBM allows {LONGEST}");
            let hint = if kind == "symbol" { "Shorten it" } else { "Join shorter strings with ||" };
            found.push(Warning::new(token.span, message, hint));
        }
    }
}
