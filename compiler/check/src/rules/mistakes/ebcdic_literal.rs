use rexx_language::{Charset, CodePage};
use rexx_syntax::TokenKind;
use rexx_syntax::ast::{ClauseKind, Expr, ExprKind, NameId, Span};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Map, Set, constant, hosts};

pub static RULE: Rule = Rule {
    code: "W011",
    name: "ebcdic-literal",
    title: "Hexadecimal string that looks like EBCDIC",
    explanation: "A hexadecimal string, or the constant argument of X2C, spells letters, digits or \
        blanks in EBCDIC, but the program is built for the native character set, where those \
        bytes are something else. Masks and codes are passed over: the arguments of the bit and \
        conversion functions, what a bit function is compared with, a variable that is used only \
        in those ways, and a single byte that is F0, a small letter, or any but a blank given to \
        X2C. So is UTF-8. The rule applies only to the dialects tso and cms.",
    source: "TSO/E REXX Reference, chapter 2",
    wrong: "if first == 'C1'x then say 'A'",
    right: "if first == 'A' then say 'A'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

/// They take bytes for their bits, which are the same in every character set.
const BY_BITS: [&str; 5] = ["BITAND", "BITOR", "BITXOR", "C2D", "C2X"];

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    if !hosts::expects_ebcdic(unit) {
        return;
    }
    let mut warn = |span, bytes: &[u8]| {
        found.extend(as_text(bytes).map(|text| {
            let message = format!("This is \"{text}\" in EBCDIC, but not in this build");
            Warning::new(span, message, "Build with --charset ebcdic, or write the characters")
        }));
    };
    let mut literals: Set<Span> = unit
        .tokens()
        .filter(|token| token.kind == TokenKind::Hexadecimal)
        .map(|token| token.span)
        .collect();
    for mask in masks(unit) {
        literals.remove(&mask);
    }
    for (call, _) in unit.builtin_calls().filter(|(_, builtin)| builtin.name == "X2C") {
        for argument in call.arguments.iter().flatten() {
            packed(unit, argument)
                .filter(|bytes| !matches!(bytes[..], [0x81..=0xFF]))
                .inspect(|bytes| warn(argument.span, bytes));
        }
    }
    unit.for_each_expr(|expr| {
        if let (ExprKind::Literal(id), true) = (&expr.kind, literals.remove(&expr.span)) {
            warn(expr.span, unit.program.literal(*id));
        }
    });
}

/// The terms that are used only for their bits.
fn masks(unit: &Unit) -> Set<Span> {
    let calls = unit.builtin_calls().filter(|(_, builtin)| BY_BITS.contains(&builtin.name));
    let arguments = calls.flat_map(|(call, _)| call.arguments.iter().flatten());
    let mut masks: Set<Span> = arguments.map(|argument| argument.span).collect();
    let is_bit_function = |term: &Expr| match &term.kind {
        ExprKind::Call(call) => unit.program.literal(call.name).starts_with(b"BIT"),
        _ => false,
    };
    unit.for_each_expr(|expr| {
        if let ExprKind::Comparison(_, terms) = &expr.kind
            && terms.iter().any(is_bit_function)
        {
            masks.extend(terms.iter().map(|term| term.span));
        }
    });

    let mut is_mask: Map<NameId, bool> = Map::default();
    unit.for_each_expr(|expr| {
        if let ExprKind::Variable(variable) = &expr.kind {
            *is_mask.entry(variable.name).or_insert(true) &= masks.contains(&expr.span);
        }
    });
    masks.extend(unit.clauses().filter_map(|(_, clause)| match &clause.kind {
        ClauseKind::Assign { target, value } if *is_mask.get(&target.name)? => Some(value.span),
        _ => None,
    }));
    masks
}

fn packed(unit: &Unit, digits: &Expr) -> Option<Vec<u8>> {
    let digits = constant::value(unit.program, digits)?;
    let program = rexx_syntax::parse(&[b"say '", &digits[..], b"'x"].concat(), unit.dialect);
    match &program.clauses.first()?.kind {
        ClauseKind::Say(literal) => constant::value(&program, literal).map(Into::into),
        _ => None,
    }
}

/// What the bytes say in EBCDIC, if that is the likelier reading.
fn as_text(bytes: &[u8]) -> Option<String> {
    let text = Charset::Ebcdic(CodePage::US).from_codes(bytes).into_owned();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b' ';
    let is_blanks = text.iter().all(|&byte| byte == b' ');
    let is_likelier = match bytes {
        [] | [0xF0] | [0x81..=0xA9] => false,
        _ => is_blanks || text.iter().all(is_plain) && str::from_utf8(bytes).is_err(),
    };
    is_likelier.then(|| crate::shown(&text))
}
