use rexx_syntax::TokenKind;

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Set, shown};

pub static RULE: Rule = Rule {
    code: "S015",
    name: "national-character",
    title: "@, #, $ or ¢ in a symbol",
    explanation: "TSO/E and VM allow these four characters in symbols, and SAA does not, since \
        their codes differ between countries. Each name is reported once, where it \
        first stands.",
    source: "A 1990 post from IBM to comp.lang.rexx",
    wrong: "#lines = 0",
    right: "line_count = 0",
    has_fix: false,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    // The cent sign is the only character of a symbol that is not ASCII.
    let is_national = |byte: &u8| matches!(byte, b'@' | b'#' | b'$' | 0x80..);
    let mut seen = Set::default();
    for token in unit.tokens().filter(|token| token.kind == TokenKind::Symbol) {
        let symbol = token.text(unit.text);
        // Each part of a compound symbol is a name of its own.
        let parts = symbol.split(|&byte| byte == b'.').filter(|part| part.iter().any(is_national));
        let fresh: Vec<_> = parts.filter(|part| seen.insert(part.to_ascii_uppercase())).collect();
        if let Some(name) = fresh.first() {
            let message =
                format!("{} has a character that SAA does not allow in symbols", shown(symbol));
            let hint = "Use only letters, digits, the period, !, ? and _";
            found.push(Warning::new(token.span, message, hint).about(name));
        }
    }
}
