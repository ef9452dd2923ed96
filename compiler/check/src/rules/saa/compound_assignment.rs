use rexx_syntax::Token;
use rexx_syntax::TokenKind::{Close, Open, Operator};
use rexx_syntax::ast::{ClauseKind, Expr, ExprKind};

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::shown;
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S020",
    name: "compound-assignment",
    title: "Assignment with an operator",
    explanation: "The ansi dialect has += and its like. In SAA such a clause is a syntax error, \
        or for /= a comparison that is sent to the host.",
    source: super::EXTENSION,
    wrong: "total += 1",
    right: "total = total + 1",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for (_, clause) in unit.clauses() {
        let ClauseKind::Assign { target, value } = &clause.kind else { continue };
        let tokens = unit.tokens_of(clause);
        let operator: String = (tokens.iter().skip(1))
            .map_while(|token| match token.kind {
                Operator(character) if character != b'=' => Some(char::from(character)),
                _ => None,
            })
            .collect();
        if !operator.is_empty() {
            let name = shown(target.span.of(unit.text));
            let hint = format!("Write {name} = {name} {operator} (...)");
            let warning = Warning::new(clause.span, format!("SAA has no {operator}="), hint);
            let title = format!("Write out the {operator}=");
            found.push(warning.fix(title, fix(unit, tokens, &operator, value)));
        }
    }
}

fn fix(unit: &Unit, tokens: &[Token], operator: &str, value: &Expr) -> Option<Vec<Edit>> {
    let ([name, first_sign, ..], [equals, first, ..], [.., last]) =
        (tokens, &tokens[1 + operator.len()..], tokens)
    else {
        return None;
    };
    let blank = if first_sign.after_blank { " " } else { "" };
    let name = Edit::copy(unit, name.span)?;
    let mut edits = vec![
        Edit::insert(first_sign.span.start, format!("={blank}{name}{blank}")),
        Edit::replace(equals.span, ""),
    ];
    let operand = match &value.kind {
        ExprKind::Arithmetic(_, operands) | ExprKind::Logical(_, operands) => &operands[1],
        ExprKind::Concatenation(terms) => &terms.last()?.term,
        _ => return None,
    };
    let is_term =
        matches!(operand.kind, ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Call(_))
            || first.kind == Open && closes_at_end(&tokens[2 + operator.len()..]);
    if !is_term {
        edits.extend([Edit::insert(first.span.start, "("), Edit::insert(last.span.end, ")")]);
    }
    Some(edits)
}

/// Whether the parenthesis that opens `tokens` is closed by the last of them.
fn closes_at_end(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let closing = tokens.iter().position(|token| {
        depth += i32::from(token.kind == Open) - i32::from(token.kind == Close);
        depth == 0
    });
    closing == Some(tokens.len() - 1)
}
