use rexx_language::{Charset, CodePage, Comparison, Numeric, Quoted, Relation};
use rexx_syntax::ast::{Expr, ExprKind, Span};
use rexx_value::{Value, collate};

use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Set, constant, hosts};

pub static RULE: Rule = Rule {
    code: "L010",
    name: "ebcdic-order",
    title: "Comparison that depends on the order of EBCDIC",
    explanation: "In EBCDIC small letters come before capitals, and those before digits. In the \
        native character set it is the other way round. The rule finds two constants that the \
        sets put in different orders, a range from one kind of character to another, and a \
        test of whether a character is before or after all the letters or digits. It applies \
        only to the dialects tso and cms, without --charset ebcdic.",
    source: "TSO/E REXX Reference, chapter 2, \"Comparison\"",
    wrong: "parse arg name\nif left(name, 1) > 'Z' then say 'a digit'",
    right: "parse arg name\nif datatype(left(name, 1), 'W') then say 'a digit'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

const EBCDIC: Charset = Charset::Ebcdic(CodePage::US);
const HINT: &str = "Build with --charset ebcdic, or test with DATATYPE or VERIFY";

/// A comparison of something unknown with one letter or digit.
struct Bound<'a> {
    span: Span,
    subject: &'a Expr,
    character: u8,
    /// With the subject on its left.
    comparison: Comparison,
}

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    if !hosts::expects_ebcdic(unit) {
        return;
    }
    let mut in_range: Set<Span> = Set::default();
    unit.for_each_expr(|expr| match &expr.kind {
        ExprKind::Logical(..) => {
            let mut bounds = Vec::new();
            collect_bounds(unit, expr, &mut bounds);
            for pair in bounds.windows(2).filter(|pair| is_range(unit, &pair[0], &pair[1])) {
                in_range.extend([pair[0].span, pair[1].span]);
            }
        }
        ExprKind::Comparison(comparison, operands) if !comparison.relation.is_equality() => {
            let bound = Bound::of(unit, expr).filter(|it| !in_range.contains(&it.span));
            let message = match bound {
                Some(bound) => bound.doubt(unit),
                None => differs(unit, *comparison, operands),
            };
            found.extend(message.map(|message| Warning::new(expr.span, message, HINT)));
        }
        _ => {}
    });
    for (call, _) in unit.builtin_calls().filter(|(_, builtin)| builtin.name == "XRANGE") {
        if let [Some(first), Some(last)] = &call.arguments[..]
            && let (Some(first), Some(last)) = (character(unit, first), character(unit, last))
            && (first <= last) != (EBCDIC.code(first) <= EBCDIC.code(last))
        {
            let message = "These two characters are in the other order in EBCDIC";
            found.push(Warning::new(
                call.name_span,
                message,
                "Build with --charset ebcdic, or write the characters out",
            ));
        }
    }
}

fn differs(unit: &Unit, comparison: Comparison, operands: &[Expr; 2]) -> Option<String> {
    let value = |operand: &Expr| {
        let is_coded =
            matches!(operand.span.of(unit.text), [.., b'\'' | b'"', b'x' | b'X' | b'b' | b'B']);
        constant::value(unit.program, operand)
            .filter(|it| it.is_ascii() && !is_coded)
            .map(|it| Value::new(&it))
    };
    let (left, right, numeric) =
        (value(&operands[0])?, value(&operands[1])?, Numeric::new(unit.dialect));
    let holds = |charset| collate::apply(charset, comparison, &numeric, &left, &right).ok();
    let (there, here) = (holds(EBCDIC)?, holds(Charset::Native)?);
    (there != here).then(|| format!("This is {there} in EBCDIC, but {here} in this build"))
}

fn character(unit: &Unit, expr: &Expr) -> Option<u8> {
    match expr.span.of(unit.text) {
        [b'\'' | b'"', character, _] if character.is_ascii_alphanumeric() => Some(*character),
        _ => None,
    }
}

fn collect_bounds<'a>(unit: &Unit, expr: &'a Expr, bounds: &mut Vec<Bound<'a>>) {
    match &expr.kind {
        ExprKind::Logical(_, operands) => {
            operands.iter().for_each(|it| collect_bounds(unit, it, bounds))
        }
        _ => bounds.extend(Bound::of(unit, expr)),
    }
}

/// Whether they enclose some digits, or some letters of one case.
fn is_range(unit: &Unit, one: &Bound, other: &Bound) -> bool {
    let kind =
        |bound: &Bound| (bound.character.is_ascii_digit(), bound.character.is_ascii_lowercase());
    let is_lower = |bound: &Bound| {
        matches!(bound.comparison.relation, Relation::Greater | Relation::GreaterOrEqual)
    };
    kind(one) == kind(other)
        && is_lower(one) != is_lower(other)
        && one.subject.span.of(unit.text).eq_ignore_ascii_case(other.subject.span.of(unit.text))
}

impl<'a> Bound<'a> {
    fn of(unit: &Unit, expr: &'a Expr) -> Option<Self> {
        let ExprKind::Comparison(comparison, operands) = &expr.kind else { return None };
        let (subject, character, relation) =
            match (character(unit, &operands[0]), character(unit, &operands[1])) {
                (None, Some(character)) => (&operands[0], character, comparison.relation),
                (Some(character), None) => {
                    (&operands[1], character, comparison.relation.mirrored())
                }
                _ => return None,
            };
        let comparison = Comparison { relation, ..*comparison };
        (!relation.is_equality() && constant::value(unit.program, subject).is_none())
            .then_some(Self { span: expr.span, subject, character, comparison })
    }

    fn doubt(&self, unit: &Unit) -> Option<String> {
        let bound = Quoted(&[self.character]).to_string();
        let is_outermost = matches!(
            (self.character, self.comparison.relation),
            (b'A' | b'a' | b'0', Relation::Less | Relation::GreaterOrEqual)
                | (b'Z' | b'z' | b'9', Relation::Greater | Relation::LessOrEqual)
        );
        let others = match self.character {
            _ if !is_outermost => return None,
            b'A'.. => "Digits come after",
            // A digit is mostly compared as a number.
            _ if self.comparison.strict || is_one_character(unit, self.subject) => {
                "Letters come before"
            }
            _ => return None,
        };
        Some(format!("{others} {bound} in EBCDIC, but not in this build"))
    }
}

/// Whether it cuts one character from a string, or is a variable that is given such a one.
fn is_one_character(unit: &Unit, subject: &Expr) -> bool {
    let is_cut = |expr: &Expr| {
        let ExprKind::Call(call) = &expr.kind else { return false };
        let length = match unit.program.literal(call.name) {
            b"LEFT" | b"RIGHT" => call.arguments.get(1),
            b"SUBSTR" => call.arguments.get(2),
            _ => None,
        };
        matches!(length, Some(Some(length)) if length.span.of(unit.text) == b"1")
    };
    match &subject.kind {
        ExprKind::Variable(variable) => unit.clauses().any(|(_, clause)| {
            matches!(&clause.kind, rexx_syntax::ast::ClauseKind::Assign { target, value }
                if target.name == variable.name && is_cut(value))
        }),
        _ => is_cut(subject),
    }
}
