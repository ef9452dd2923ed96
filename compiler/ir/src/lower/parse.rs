//! Lowering of PARSE, ARG and PULL: each template becomes straight-line code.

use rexx_abi::RuntimeFn;
use rexx_builtins::BuiltinId;
use rexx_syntax::ast::{
    Expr, ExprKind, Fold, Joined, Parse, ParseSource, Pattern, TemplateSection, Variable,
};
use rexx_value::Value;

use super::builder::{Lowerer, Operand};
use crate::ir::Op;

impl Lowerer<'_> {
    pub(super) fn parse(&mut self, parse: &Parse) {
        if let Some((terms, targets)) = exchange(parse) {
            return self.exchange(terms, targets);
        }
        for (index, template) in parse.templates.iter().enumerate() {
            let mut source = self.source(&parse.source, index);
            if let Some(fold) = parse.fold {
                source = self.operate(
                    Op::runtime(if fold == Fold::Upper {
                        RuntimeFn::Upper
                    } else {
                        RuntimeFn::Lower
                    }),
                    &[source],
                );
            }
            match &template[..] {
                [TemplateSection { targets, .. }] if targets.len() <= 1 => match targets.first() {
                    Some(Some(variable)) => self.assign(variable, source),
                    _ => self.release(source),
                },
                sections => {
                    self.runtime(RuntimeFn::ParseBegin, &[source]);
                    sections.iter().for_each(|section| {
                        self.parse_section(section, parse.caseless, sections.len() == 1)
                    });
                }
            }
        }
    }

    fn exchange(&mut self, terms: &[Joined], targets: &[Option<Variable>]) {
        let terms = &self.terms(None, terms)[1..];
        let lent = terms.iter().map(|&term| Operand { owned: false, ..term });
        let mut operands: Vec<_> = lent.collect();
        let mut values = Vec::new();
        for index in 0..targets.len() {
            operands.splice(..index.min(1), [self.constant(index)]);
            values.push(self.operate(Op::runtime(RuntimeFn::ParseTerm), &operands));
        }
        terms.iter().for_each(|&term| self.release(term));
        targets.iter().flatten().zip(values).for_each(|(target, value)| self.assign(target, value));
    }

    fn source(&mut self, source: &ParseSource, index: usize) -> Operand {
        let entry = match source {
            ParseSource::Arg => return self.argument(index),
            _ if index > 0 => return self.constant(Value::EMPTY),
            ParseSource::Value(expr) => return self.expression(expr),
            ParseSource::Var(variable) => return self.read(variable),
            ParseSource::LineIn => {
                return self
                    .operate(Op::Builtin(BuiltinId::LINEIN.in_dialect(self.plan.dialect)), &[]);
            }
            ParseSource::Pull => RuntimeFn::Pull,
            ParseSource::External => RuntimeFn::ReadTerminal,
            ParseSource::Numeric => RuntimeFn::NumericString,
            ParseSource::Source => RuntimeFn::SourceString,
            ParseSource::Version => RuntimeFn::VersionString,
        };
        self.operate(Op::runtime(entry), &[])
    }

    fn parse_section(&mut self, section: &TemplateSection, caseless: bool, only: bool) {
        // Placeholders at the end take nothing that matters.
        let wanted = section.targets.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let pattern = match &section.pattern {
            Pattern::Text(text) if caseless => Some((RuntimeFn::ParseFindCaseless, text)),
            Pattern::Text(text) => Some((RuntimeFn::ParseFind, text)),
            Pattern::Absolute(column) => Some((RuntimeFn::ParseAbsolute, column)),
            Pattern::Forward(distance) => Some((RuntimeFn::ParseForward, distance)),
            Pattern::Backward(distance) => Some((RuntimeFn::ParseBackward, distance)),
            Pattern::End => None,
        };
        match pattern {
            Some((entry, expr)) => {
                let operand = self.expression(expr);
                self.runtime(entry, &[operand]);
            }
            None if wanted > 0 && !only => self.runtime(RuntimeFn::ParseEnd, &[]),
            None => {}
        }
        for (index, target) in section.targets[..wanted].iter().enumerate() {
            let Some(variable) = target else {
                self.runtime(RuntimeFn::ParseSkipWord, &[]);
                continue;
            };
            let entry = if index + 1 == section.targets.len() {
                RuntimeFn::ParseRest
            } else {
                RuntimeFn::ParseWord
            };
            let piece = self.operate(Op::runtime(entry), &[]);
            self.assign(variable, piece);
        }
    }
}

/// The terms and targets of `PARSE VALUE a b WITH x y`. Constants are left to be folded.
fn exchange(parse: &Parse) -> Option<(&[Joined], &[Option<Variable>])> {
    /// Each target looks at every term.
    const MOST_TERMS: usize = 4;
    let (ParseSource::Value(Expr { kind: ExprKind::Concatenation(terms), .. }), None, [template]) =
        (&parse.source, parse.fold, &parse.templates[..])
    else {
        return None;
    };
    let [TemplateSection { targets, pattern: Pattern::End }] = &template[..] else { return None };
    let matches = terms.len() == targets.len()
        && terms.len() <= MOST_TERMS
        && targets.iter().all(Option::is_some)
        && terms[1..].iter().all(|joined| joined.blank)
        && terms.iter().any(|joined| !matches!(joined.term.kind, ExprKind::Literal(_)));
    matches.then_some((terms, targets))
}
