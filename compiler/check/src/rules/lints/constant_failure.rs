use rexx_language::{Arithmetic, Cause, Error, ErrorCode, Numeric, Quoted, Result, Trace};
use rexx_sema::Callee;
use rexx_syntax::ast::{
    Clause, ClauseKind, Expr, ExprKind, FormSetting, Limit, LoopCondition, Pattern, Prefix,
    Repetitor, Span,
};
use rexx_value::compare::{self, Test};
use rexx_value::{Value, collate, number};

use crate::constant;
use crate::finding::Warning;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "L008",
    name: "constant-failure",
    title: "Constant clause that must fail",
    explanation: "The clause raises an error whenever it runs, because of its constants: a \
        division by zero, a condition that is not 0 or 1, a count or a position that is no whole \
        number, a NUMERIC or TRACE setting that does not exist, or a SIGNAL VALUE of a missing \
        label. The checker works the constants out with the runtime's own arithmetic.",
    source: "TSO/E REXX Reference, chapters 3 and 6",
    wrong: "parse arg answer\nif answer = 'Y' | 'YES' then say 'agreed'",
    right: "parse arg answer\nif answer = 'Y' | answer = 'YES' then say 'agreed'",
    has_fix: false,
    reach: Reach::Both,
    check,
};

/// A place, and the error that is raised there.
type Judged<T> = std::result::Result<T, (Span, Error)>;

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let precisions = unit.precisions();
    for (index, clause) in unit.clauses() {
        let mut faults = precisions.iter().map(|&digits| {
            let numeric = Numeric { digits, ..Numeric::new(unit.dialect) };
            let evaluator = Evaluator { unit, numeric, knows_digits: precisions.len() == 1 };
            evaluator.clause(clause).and_then(|()| evaluator.trace_calls(index)).err()
        });
        let Some(Some((span, error))) = faults.next() else { continue };
        if let Cause::Numbered { code, detail, .. } = error.cause()
            && faults.all(|other| other.is_some_and(|(place, _)| place == span))
        {
            let message = format!("{detail} (error {})", code.number());
            let hint = match code {
                ErrorCode::NotLogical => "Write a whole comparison, also on each side of & and |",
                _ => "Correct the constant",
            };
            found.push(Warning::new(span, message, hint));
        }
    }
}

struct Evaluator<'a> {
    unit: &'a Unit<'a>,
    numeric: Numeric,
    knows_digits: bool,
}

impl Evaluator<'_> {
    fn clause(&self, clause: &Clause) -> Judged<()> {
        match &clause.kind {
            ClauseKind::If { condition, .. } => self.truth(condition, Test::If).map(drop),
            ClauseKind::When { condition, .. } => self.truth(condition, Test::When).map(drop),
            ClauseKind::Do { repeat: Some(repeat), .. } => {
                match &repeat.repetitor {
                    Repetitor::Forever => {}
                    Repetitor::Count(count) => self.count(count, "The count after DO")?,
                    Repetitor::Controlled { start, limits, .. } => {
                        self.value(start)?;
                        for (limit, value) in limits {
                            match limit {
                                Limit::For => self.count(value, "The count after FOR")?,
                                Limit::To | Limit::By => drop(self.value(value)?),
                            }
                        }
                    }
                }
                match &repeat.condition {
                    Some(LoopCondition::While(test)) => self.truth(test, Test::While).map(drop),
                    Some(LoopCondition::Until(test)) => self.truth(test, Test::Until).map(drop),
                    None => Ok(()),
                }
            }
            ClauseKind::NumericDigits(Some(digits)) => self.require(digits, |value| {
                let digits = self.whole(value, "NUMERIC DIGITS", 1)?;
                let detail = format!("NUMERIC DIGITS cannot be above {}", Numeric::MAX_DIGITS);
                refuse_if(digits > Numeric::MAX_DIGITS.into(), ErrorCode::InvalidResult, detail)
            }),
            ClauseKind::NumericFuzz(Some(fuzz)) => self.require(fuzz, |value| {
                let is_too_large =
                    self.whole(value, "NUMERIC FUZZ", 0)? >= self.numeric.digits.into();
                let detail = "NUMERIC FUZZ must be below NUMERIC DIGITS".to_owned();
                refuse_if(is_too_large && self.knows_digits, ErrorCode::InvalidResult, detail)
            }),
            ClauseKind::NumericForm(FormSetting::Value(form)) => self.require(form, |value| {
                let text = value.text();
                let is_form = matches!(text[..], [b'S' | b's' | b'E' | b'e', ..]);
                let detail = format!("NUMERIC FORM cannot be {}", Quoted(&text));
                refuse_if(!is_form, ErrorCode::InvalidResult, detail)
            }),
            ClauseKind::Trace(setting) => {
                self.require(setting, |value| match number::is_number(self.numeric.blanks, value) {
                    true => self.whole(value, "A number after TRACE", i64::MIN).map(drop),
                    false => Trace::default().changed(&value.text()).map(drop),
                })
            }
            ClauseKind::SignalValue(label) => self.require(label, |value| {
                let name = value.text();
                if self.unit.has_label(&name) { Ok(()) } else { Err(Error::no_label(&name)) }
            }),
            ClauseKind::Parse(parse) => {
                for section in parse.templates.iter().flatten() {
                    if let Pattern::Absolute(at) | Pattern::Forward(at) | Pattern::Backward(at) =
                        &section.pattern
                    {
                        self.count(at, "A position in a template")?;
                    }
                }
                self.expressions(clause)
            }
            _ => self.expressions(clause),
        }
    }

    fn expressions(&self, clause: &Clause) -> Judged<()> {
        let mut outcome = Ok(());
        clause.for_each_expr(&mut |expr| {
            if outcome.is_ok() {
                outcome = self.value(expr).map(drop);
            }
        });
        outcome
    }

    fn trace_calls(&self, index: usize) -> Judged<()> {
        let calls = self.unit.calls_in(index);
        let calls =
            calls.filter(|site| site.name == b"TRACE" && matches!(site.callee, Callee::Builtin(_)));
        calls.filter_map(|site| site.call.arguments.first()?.as_ref()).try_for_each(|setting| {
            self.require(setting, |value| Trace::default().changed(&value.text()).map(drop))
        })
    }

    fn require(&self, expr: &Expr, test: impl FnOnce(&Value) -> Result<()>) -> Judged<()> {
        self.value(expr)?.map_or(Ok(()), |value| test(&value)).map_err(|error| (expr.span, error))
    }

    /// One that is no number at all is left to the rule not-a-number.
    fn count(&self, expr: &Expr, subject: &str) -> Judged<()> {
        self.require(expr, |value| match number::is_number(self.numeric.blanks, value) {
            true => self.whole(value, subject, 0).map(drop),
            false => Ok(()),
        })
    }

    fn whole(&self, value: &Value, subject: &str, least: i64) -> Result<i64> {
        number::whole(&self.numeric, value).filter(|&number| number >= least).ok_or_else(|| {
            let range = if least < 0 { String::new() } else { format!(" from {least}") };
            let found = Quoted(&value.text()).to_string();
            let detail = format!("{subject} must be a whole number{range}, but is {found}");
            ErrorCode::InvalidWholeNumber.with(0, detail)
        })
    }

    fn truth(&self, expr: &Expr, test: Test) -> Judged<Option<bool>> {
        let truth = self.value(expr)?.map(|value| compare::truth(&value, test));
        truth.transpose().map_err(|error| (expr.span, error))
    }

    /// `None` if it is not constant.
    fn value(&self, expr: &Expr) -> Judged<Option<Value>> {
        let (program, numeric) = (self.unit.program, &self.numeric);
        let digit = |truth: bool| Value::new(if truth { b"1" } else { b"0" });
        let computed = match &expr.kind {
            ExprKind::Literal(id) => Some(Ok(Value::new(program.literal(*id)))),
            ExprKind::Variable(_) => None,
            ExprKind::Call(call) => {
                call.arguments.iter().flatten().try_for_each(|it| self.value(it).map(drop))?;
                None
            }
            ExprKind::Prefix(Prefix::Not, operand) => {
                self.truth(operand, Test::RightOperand)?.map(|truth| Ok(digit(!truth)))
            }
            ExprKind::Prefix(Prefix::Plus, operand) => {
                self.operand(operand)?.map(|it| number::plus(numeric, &it))
            }
            ExprKind::Prefix(Prefix::Minus, operand) => {
                self.operand(operand)?.map(|it| number::minus(numeric, &it))
            }
            ExprKind::Arithmetic(operator, operands) => {
                match (self.operand(&operands[0])?, self.operand(&operands[1])?) {
                    (Some(left), Some(right)) => {
                        Some(number::apply(*operator, numeric, &left, &right))
                    }
                    // Zero can be the left operand of anything, unless the right one is at fault.
                    (None, Some(right)) => {
                        let left =
                            Value::new(if *operator == Arithmetic::Power { b"1" } else { b"0" });
                        number::apply(*operator, numeric, &left, &right).err().map(Err)
                    }
                    _ => None,
                }
            }
            ExprKind::Comparison(comparison, operands) => {
                self.value(&operands[0])?.zip(self.value(&operands[1])?).map(|(left, right)| {
                    collate::apply(program.charset, *comparison, numeric, &left, &right).map(digit)
                })
            }
            ExprKind::Logical(operator, operands) => {
                let left = self.truth(&operands[0], Test::LeftOperand)?;
                let right = self.truth(&operands[1], Test::RightOperand)?;
                left.zip(right).map(|(left, right)| Ok(digit(operator.apply(left, right))))
            }
            ExprKind::Concatenation(terms) => {
                let mut text = Some(Vec::new());
                for joined in terms {
                    text = text.zip(self.value(&joined.term)?).map(|(mut text, term)| {
                        text.extend(joined.blank.then_some(b' '));
                        text.extend_from_slice(&term.text());
                        text
                    });
                }
                text.map(|text| Ok(Value::new(&text)))
            }
        };
        computed.transpose().map_err(|error| (expr.span, error))
    }

    /// A literal that is no number is left to the rule not-a-number.
    fn operand(&self, expr: &Expr) -> Judged<Option<Value>> {
        let is_literal = || constant::value(self.unit.program, expr).is_some();
        Ok(self
            .value(expr)?
            .filter(|value| number::is_number(self.numeric.blanks, value) || !is_literal()))
    }
}

fn refuse_if(is_wrong: bool, code: ErrorCode, detail: String) -> Result<()> {
    if is_wrong { Err(code.with(0, detail)) } else { Ok(()) }
}
