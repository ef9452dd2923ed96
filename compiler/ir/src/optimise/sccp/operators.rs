//! Range inference and strength reduction for operators and calls.

use rexx_abi::{Output, RuntimeFn};
use rexx_builtins::{BuiltinId, Returns};
use rexx_language::{Arithmetic, Comparison, Logical, Relation};
use rexx_value::word::{MAX_LENGTH, MAX_SHORT, MAX_WHOLE, WHOLE_DIGITS};

use super::evaluate::{Evaluator, Verdict};
use crate::ir::{Fact, Inst, Kinds, Op, whole_range};

const IMMEDIATE: Fact = Fact::of_kinds(Kinds::VALUE.without(Kinds::HEAP));
const COUNT: Fact = Fact::whole(0, MAX_LENGTH as i64);

impl Evaluator<'_, '_, '_> {
    pub(super) fn operator(&mut self, inst: &mut Inst) -> Verdict {
        if let Some(verdict) = self.fold(inst) {
            return verdict;
        }
        let facts: smallvec::SmallVec<[Fact; 2]> =
            inst.operands.iter().take(2).map(|&operand| self.fact(operand).clone()).collect();
        match (&inst.op, &facts[..]) {
            (&Op::Arithmetic(operator) | &Op::Whole(operator), [left, right]) => {
                arithmetic(inst, operator, left, right)
            }
            (&Op::Compare(comparison), [left, right]) => compare(inst, comparison, left, right),
            (&Op::CompareWords(relation), [left, right]) => compare_words(relation, left, right),
            (Op::Truth(_), _)
                if let Some(boolean) = self.definition(inst.operands[0])
                    && boolean.op == Op::Boolean =>
            {
                Verdict::Same(boolean.operands[0])
            }
            (Op::Truth(_), [value]) => match value.whole_constant() {
                Some(known @ (0 | 1)) => Verdict::Flag(known == 1),
                _ => Verdict::Keep(Fact::BOOLEAN),
            },
            (Op::Boolean, [flag]) => flag
                .constant()
                .map_or(Verdict::Keep(Fact::BOOLEAN), |known| Verdict::Constant(Some(known))),
            (Op::Not, [flag]) => flag
                .whole_constant()
                .map_or(Verdict::Keep(Fact::BOOLEAN), |known| Verdict::Flag(known == 0)),
            (&Op::Logical(operator), [left, right]) => logical(inst, operator, left, right),
            (&Op::Flag(flag), _) => Verdict::Flag(flag),
            (Op::CountDown, _) | (Op::Runtime(RuntimeFn::Repetitions, _), _) => {
                Verdict::Keep(Fact::whole(0, MAX_WHOLE))
            }
            (Op::ArgumentCount, _) => Verdict::Keep(COUNT),
            (&Op::Builtin(id), _) => Verdict::Keep(self.builtin_result(inst, id)),
            (Op::Element(_) | Op::Call { as_function: true, .. }, _) => Verdict::Keep(Fact::VALUE),
            (Op::Runtime(RuntimeFn::Symbol, _), _) => Verdict::Keep(Fact::of_kinds(Kinds::SHORT)),
            (Op::Runtime(RuntimeFn::NewStem, _), _) => Verdict::Keep(Fact::of_kinds(Kinds::HEAP)),
            (
                Op::Runtime(
                    RuntimeFn::CallExec
                    | RuntimeFn::CallExternal
                    | RuntimeFn::CallNamed
                    | RuntimeFn::Carried,
                    _,
                ),
                _,
            ) => Verdict::Keep(Fact::UNKNOWN),
            (Op::Runtime(entry, _), _) if entry.signature().output == Output::Owned => {
                Verdict::Keep(Fact::VALUE)
            }
            _ => Verdict::Keep(Fact::UNKNOWN),
        }
    }

    fn builtin_result(&self, inst: &Inst, id: BuiltinId) -> Fact {
        let facts: Vec<_> = inst.operands.iter().map(|&operand| self.fact(operand)).collect();
        let of_length = |index: usize| match facts.get(index).filter(|length| length.is_whole()) {
            Some(length) if length.whole_constant() == Some(1) => Fact::CHARACTER,
            Some(length) if length.high <= MAX_SHORT as i64 => IMMEDIATE,
            _ => Fact::VALUE,
        };
        if inst.op.picks_number() && facts.iter().all(|fact| fact.is_exact_whole()) {
            let any = facts.iter().fold(facts[0].clone(), |any, fact| any.join(fact));
            let (low, high) = match id.get().name {
                "MAX" => (facts.iter().map(|fact| fact.low).fold(any.low, i64::max), any.high),
                "MIN" => (any.low, facts.iter().map(|fact| fact.high).fold(any.high, i64::min)),
                _ => (0, any.high.max(-any.low)),
            };
            return Fact::whole(low, high).as_exact_whole(inst.numeric);
        }
        match (id.get().returns, id.get().name) {
            (Returns::Boolean, _) => Fact::BOOLEAN,
            (Returns::Count, _) => COUNT,
            (_, "LEFT" | "RIGHT") => of_length(1),
            (_, "SUBSTR") => of_length(2),
            _ => Fact::VALUE,
        }
    }
}

fn arithmetic(inst: &mut Inst, operator: Arithmetic, left: &Fact, right: &Fact) -> Verdict {
    let numeric = inst.numeric;
    let exact = |low, high| Fact::whole(low, high).as_exact_whole(numeric);
    let is_guarded = matches!(inst.op, Op::Whole(_));
    let range = whole_range(operator, left, right)
        .filter(|_| is_guarded || left.is_exact_whole() && right.is_exact_whole());
    let Some((low, high)) = range else {
        let always_whole = operator == Arithmetic::IntegerDivide
            && numeric.digits.is_some_and(|digits| digits <= WHOLE_DIGITS);
        return Verdict::Keep(if always_whole {
            exact(-MAX_WHOLE, MAX_WHOLE)
        } else {
            Fact::result(numeric)
        });
    };
    let is_division = matches!(operator, Arithmetic::IntegerDivide | Arithmetic::Remainder);
    let keeps = |value: &Fact, other: &Fact, neutral| {
        other.whole_constant() == Some(neutral) && value.is_exact_whole()
    };
    match operator {
        Arithmetic::Add | Arithmetic::Subtract if keeps(left, right, 0) => {
            return Verdict::Same(inst.operands[0]);
        }
        Arithmetic::Add if keeps(right, left, 0) => return Verdict::Same(inst.operands[1]),
        _ => {}
    }
    let surely = i128::from(numeric.surely_exact());
    let safe = if is_division { !right.may_be_zero() } else { -surely <= low && high <= surely };
    let clamp = |bound: i128| bound.clamp((-MAX_WHOLE).into(), MAX_WHOLE.into()) as i64;
    let whole = exact(clamp(low), clamp(high));
    if safe {
        (inst.op, inst.side_exit) = (Op::Whole(operator), None);
    } else if is_guarded
        && (whole.low > whole.high || is_division && right.whole_constant() == Some(0))
    {
        return Verdict::SideExit;
    } else if !is_guarded && !is_division {
        // It may overflow into an exponent, or into digits that the word has no room for.
        return Verdict::Keep(Fact::result(numeric));
    }
    Verdict::Keep(whole)
}

fn compare(
    inst: &mut Inst,
    Comparison { relation, strict }: Comparison,
    left: &Fact,
    right: &Fact,
) -> Verdict {
    let by_word = if strict {
        relation.is_equality() && !(left.may_be(Kinds::HEAP) && right.may_be(Kinds::HEAP))
    } else {
        left.is_exact_whole() && right.is_exact_whole() && inst.numeric.has_no_fuzz()
    };
    if !by_word {
        return Verdict::Keep(Fact::BOOLEAN);
    }
    (inst.op, inst.side_exit) = (Op::CompareWords(relation), None);
    compare_words(relation, left, right)
}

fn compare_words(relation: Relation, left: &Fact, right: &Fact) -> Verdict {
    // The relation is settled if it is the same for every order that the ranges allow.
    let (least, most) = (left.low.cmp(&right.high), left.high.cmp(&right.low));
    let outcome = relation.holds(least);
    let settled = left.is_whole()
        && right.is_whole()
        && relation.holds(most) == outcome
        && relation.holds(std::cmp::Ordering::Equal.clamp(least, most)) == outcome;
    if settled { Verdict::Flag(outcome) } else { Verdict::Keep(Fact::BOOLEAN) }
}

fn logical(inst: &Inst, operator: Logical, left: &Fact, right: &Fact) -> Verdict {
    let (known, other) = match (left.whole_constant(), right.whole_constant()) {
        (Some(left), Some(right)) => return Verdict::Flag(operator.apply(left == 1, right == 1)),
        (Some(known), None) => (known == 1, inst.operands[1]),
        (None, Some(known)) => (known == 1, inst.operands[0]),
        (None, None) => return Verdict::Keep(Fact::BOOLEAN),
    };
    match (operator.apply(known, false), operator.apply(known, true)) {
        (false, true) => Verdict::Same(other),
        (true, false) => Verdict::Keep(Fact::BOOLEAN),
        (outcome, _) => Verdict::Flag(outcome),
    }
}
