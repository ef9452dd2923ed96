//! Constant folding. It calls what the running program would call, so the two cannot disagree.
//! An operation that fails is left for run time.

use rexx_abi::RuntimeFn;
use rexx_builtins::{Implementation, dbcs};
use rexx_language::{Numeric, Whitespace};
use rexx_value::template::{self, Cursor};
use rexx_value::{Shape, Value, collate, concatenate, number};

use super::evaluate::{Evaluator, Verdict};
use crate::ir::{Inst, Kinds, Op};

/// These keep folding quick and the program small.
const LONGEST_STRING: usize = 256;
const MOST_DIGITS: u32 = 100;
const LARGEST_ARGUMENT: i64 = 1000;

impl Evaluator<'_, '_, '_> {
    pub(super) fn fold(&mut self, inst: &mut Inst) -> Option<Verdict> {
        let constant = |&operand: &_| {
            let fact = self.fact(operand);
            if fact.kinds == Kinds::ABSENT { Some(None) } else { fact.constant().map(Some) }
        };
        let operands: Option<Vec<Option<Value>>> = inst.operands.iter().map(constant).collect();
        if let Op::Runtime(entry, _) = inst.op
            && entry.uses_cursor()
        {
            return self.fold_parse(
                entry,
                inst,
                operands.and_then(|operands| operands.into_iter().next()?),
            );
        }
        let operands = operands.filter(|operands| !operands.is_empty())?;
        let numeric = self.settings(inst);
        let result = match (&inst.op, &operands[..]) {
            (Op::Arithmetic(operator) | Op::Whole(operator), [Some(left), Some(right)]) => {
                let result = number::apply(*operator, &numeric?, left, right).ok()?;
                // What follows a guard relies on its result being whole.
                Some(result).filter(|result| {
                    matches!(inst.op, Op::Arithmetic(_)) || result.as_small_whole().is_some()
                })?
            }
            (Op::Compare(comparison), [Some(left), Some(right)]) => {
                let is_text = |value| !number::is_number(Whitespace, value);
                let by_text = comparison.strict || is_text(left) || is_text(right);
                let numeric = numeric.or(by_text.then_some(*self.environment.context.numeric()))?;
                let charset = self.environment.context.charset;
                return collate::apply(charset, *comparison, &numeric, left, right)
                    .ok()
                    .map(Verdict::Flag);
            }
            (Op::Builtin(id), arguments) => {
                let Implementation::Pure(function) = id.get().implementation else { return None };
                let numeric = numeric?;
                // The first argument is never a length, so only an exponent makes it ask for much.
                let first_is_plain = arguments[0].as_ref().and_then(number::as_operand).is_some();
                let mut sizes = arguments[usize::from(first_is_plain)..].iter().flatten();
                // Whether a string with shifts is a symbol depends on OPTIONS ETMODE.
                if !sizes.all(|it| is_modest(it) && !dbcs::has_shifts(it)) {
                    return None;
                }
                self.environment.context.set_numeric(numeric);
                function(&mut self.environment.context, arguments).ok()?
            }
            (Op::Runtime(RuntimeFn::Join, _), [Some(blanks), terms @ ..]) => concatenate::join(
                &terms.iter().flatten().cloned().collect::<Vec<_>>(),
                blanks.as_small_whole()? as u32,
            )
            .ok()?,
            (Op::Runtime(RuntimeFn::Upper, _), [Some(text)]) => text.to_upper().ok()?,
            (Op::Runtime(RuntimeFn::Lower, _), [Some(text)]) => text.to_lower().ok()?,
            (Op::Runtime(RuntimeFn::Repetitions, _), [Some(count), _])
                if self.fact(inst.operands[0]).is_exact_whole() =>
            {
                count.as_small_whole().filter(|&count| count >= 0)?.into()
            }
            _ => return None,
        };
        // As plain text, so that it is the same value as a literal with that spelling.
        (result.len() <= LONGEST_STRING)
            .then(|| Verdict::Constant(Some(Value::new(&result.text()))))
    }

    fn settings(&self, inst: &Inst) -> Option<Numeric> {
        let numeric = inst.numeric.complete(self.environment.context.dialect)?;
        let trap_lost_digits = self.environment.features.lost_digits_trap;
        Some(Numeric { trap_lost_digits, ..numeric })
            .filter(|numeric| numeric.fuzz < numeric.digits && numeric.digits <= MOST_DIGITS)
    }

    /// The steps stay, in case a later one is not constant. They are dead code if none is.
    fn fold_parse(
        &mut self,
        entry: RuntimeFn,
        inst: &Inst,
        operand: Option<Value>,
    ) -> Option<Verdict> {
        if entry == RuntimeFn::ParseBegin {
            self.cursor = operand.map(Cursor::new);
            return None;
        }
        let numeric = self.settings(inst);
        let position = || template::position(&numeric?, operand.as_ref()?).ok();
        let mut cursor = self.cursor.take()?;
        let (mut piece, blanks) = (None, self.environment.context.numeric().blanks);
        match entry {
            RuntimeFn::ParseFind => cursor.find(operand.as_ref()?),
            RuntimeFn::ParseFindCaseless => cursor.find_caseless(operand.as_ref()?),
            RuntimeFn::ParseAbsolute => cursor.absolute(position()?),
            RuntimeFn::ParseForward => cursor.forward(position()?),
            RuntimeFn::ParseBackward => cursor.backward(position()?),
            RuntimeFn::ParseEnd => cursor.end(),
            RuntimeFn::ParseSkipWord => drop(cursor.skip_word(blanks)),
            RuntimeFn::ParseWord => {
                piece = Some(cursor.word(blanks));
                self.insert(Inst::new(Op::runtime(RuntimeFn::ParseSkipWord), &[], None, inst.site));
            }
            _ => piece = Some(cursor.rest()),
        }
        self.cursor = Some(cursor);
        piece.map(|piece| Verdict::Constant(Some(piece)))
    }
}

/// Whether an argument is too small to ask for a long result.
fn is_modest(argument: &Value) -> bool {
    match argument.shape() {
        Shape::Whole(coefficient) => coefficient.abs() <= LARGEST_ARGUMENT,
        Shape::Decimal { coefficient, scale } => {
            coefficient.abs() / 10_i64.pow(scale.min(16)) <= LARGEST_ARGUMENT
        }
        Shape::Long(_) | Shape::Text => !number::is_number(Whitespace, argument),
    }
}
