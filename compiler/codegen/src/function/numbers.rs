//! Tagged integer arithmetic, inline, with range checks that interval analysis has not removed.
//!
//! The numbers stay tagged as `2n + 1`. Machine arithmetic gives REXX's answer exactly when both
//! operands and the result have no more than DIGITS digits, so those are the three checks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rexx_abi::{Register, RuntimeFn};
use rexx_ir::ir::{Fact, Inst, Kinds, KnownNumeric, ValueId, whole_range};
use rexx_language::Arithmetic;
use rexx_value::word;

use super::Translator;

const fn entry(operator: Arithmetic) -> RuntimeFn {
    match operator {
        Arithmetic::Add => RuntimeFn::Add,
        Arithmetic::Subtract => RuntimeFn::Subtract,
        Arithmetic::Multiply => RuntimeFn::Multiply,
        Arithmetic::Divide => RuntimeFn::Divide,
        Arithmetic::IntegerDivide => RuntimeFn::IntegerDivide,
        Arithmetic::Remainder => RuntimeFn::Remainder,
        Arithmetic::Power => RuntimeFn::Power,
    }
}

/// A word with what is known about it.
#[derive(Clone)]
struct Known {
    value: Value,
    fact: Fact,
}

impl Translator<'_, '_> {
    fn known(&self, id: ValueId) -> Known {
        Known { value: self.value(id), fact: self.fact(id).clone() }
    }

    fn pair(&self, inst: &Inst) -> [Known; 2] {
        [0, 1].map(|index| self.known(inst.operands[index]))
    }

    pub(super) fn guard_whole(&mut self, inst: &Inst) -> Value {
        let side_exit = self.side_exit(inst);
        self.check_exact(self.known(inst.operands[0]), inst.numeric, side_exit).value
    }

    pub(super) fn whole(&mut self, inst: &Inst, operator: Arithmetic) -> Value {
        let miss = inst.side_exit.is_some().then(|| self.side_exit(inst));
        self.calculate(operator, self.pair(inst), inst.numeric, miss)
    }

    pub(super) fn arithmetic(&mut self, inst: &Inst, operator: Arithmetic) -> Value {
        let (operands, words) = (self.pair(inst), self.operands(inst));
        let general = |this: &mut Self| [this.runtime(inst, entry(operator), &words)];
        if !self.is_hot()
            || matches!(operator, Arithmetic::Divide | Arithmetic::Power)
            || !may_be_whole(&operands)
        {
            return general(self)[0];
        }
        let fast = |this: &mut Self, slow| {
            let operands = operands.map(|operand| this.check_exact(operand, inst.numeric, slow));
            [this.calculate(operator, operands, inst.numeric, Some(slow))]
        };
        self.fast_or_slow(fast, general)[0]
    }

    /// Leaves for `miss` unless the operand is a whole number that is exact under DIGITS less FUZZ.
    pub(super) fn check_comparable(
        &mut self,
        operand: ValueId,
        numeric: KnownNumeric,
        miss: Block,
    ) {
        let operand = self.known(operand);
        if numeric.has_no_fuzz() {
            self.check_exact(operand, numeric, miss);
        } else if !(operand.fact.is_whole() && -9 <= operand.fact.low && operand.fact.high <= 9) {
            let largest = self.register(Register::LargestComparable);
            self.check_within(operand.value, largest, miss);
        }
    }

    /// Leaves for `miss` unless the operand is a whole number that is exact under DIGITS.
    fn check_exact(
        &mut self,
        Known { value, fact }: Known,
        numeric: KnownNumeric,
        miss: Block,
    ) -> Known {
        match (fact.is_whole(), fact.exact) {
            (true, true) => {}
            (true, false) => {
                self.check_range(value, (fact.low.into(), fact.high.into()), numeric, miss)
            }
            (false, true) => {
                let whole = self.builder.ins().band_imm_u(value, word::WHOLE as i64);
                self.leave_unless(whole, miss);
            }
            (false, false) => {
                let largest = self.largest(numeric);
                self.check_within(value, largest, miss);
            }
        }
        Known { value, fact: fact.as_exact_whole(numeric) }
    }

    /// The word of the largest exact whole number.
    fn largest(&mut self, numeric: KnownNumeric) -> Value {
        match numeric.largest_whole() {
            Some(largest) => self.number(largest),
            None => self.register(Register::LargestWhole),
        }
    }

    /// Checks the tag and both bounds at once. Counted from the lowest number, a whole number's
    /// word is even, and rotating any other word puts it far out of range.
    fn check_within(&mut self, value: Value, largest: Value, miss: Block) {
        let (bias, span) = (
            self.builder.ins().iadd_imm_s(largest, -2),
            self.builder.ins().iadd_imm_s(largest, -1),
        );
        let biased = self.builder.ins().iadd(value, bias);
        let rotated = self.builder.ins().rotr_imm_u(biased, 1);
        let outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, rotated, span);
        self.leave_if(outside, miss);
    }

    /// Checks those bounds of a whole number that its range does not settle.
    fn check_range(
        &mut self,
        value: Value,
        (low, high): (i128, i128),
        numeric: KnownNumeric,
        miss: Block,
    ) {
        let surely = i128::from(numeric.surely_exact());
        let largest = self.largest(numeric);
        let outside = match (low < -surely, high > surely) {
            (false, false) => return,
            (false, true) => self.builder.ins().icmp(IntCC::SignedGreaterThan, value, largest),
            (true, false) => {
                let two = self.word(2);
                let smallest = self.builder.ins().isub(two, largest);
                self.builder.ins().icmp(IntCC::SignedLessThan, value, smallest)
            }
            (true, true) => return self.check_within(value, largest, miss),
        };
        self.leave_if(outside, miss);
    }

    /// On exact whole numbers. Without `miss`, the result is known to be one too.
    fn calculate(
        &mut self,
        operator: Arithmetic,
        [left, right]: [Known; 2],
        numeric: KnownNumeric,
        miss: Option<Block>,
    ) -> Value {
        let (mut low, mut high) = whole_range(operator, &left.fact, &right.fact)
            .expect("the operator keeps numbers whole");
        let result = match operator {
            Arithmetic::Add | Arithmetic::Subtract => {
                // An exact number stays within the bound that it moves away from, whatever that is.
                let rises = if operator == Arithmetic::Add {
                    right.fact.high > 0
                } else {
                    right.fact.low < 0
                };
                let falls = if operator == Arithmetic::Add {
                    right.fact.low < 0
                } else {
                    right.fact.high > 0
                };
                (low, high) = (if falls { low } else { 0 }, if rises { high } else { 0 });
                let doubled = self.builder.ins().iadd_imm_s(right.value, -1);
                if operator == Arithmetic::Add {
                    self.builder.ins().iadd(left.value, doubled)
                } else {
                    self.builder.ins().isub(left.value, doubled)
                }
            }
            Arithmetic::Multiply => {
                let may_overflow = low.abs().max(high.abs()) >= 1 << 62;
                let [tagged, plain] = if left.fact.whole_constant().is_some() {
                    [right, left]
                } else {
                    [left, right]
                };
                self.multiply(tagged.value, plain.value, miss.filter(|_| may_overflow))
            }
            _ => return self.divide(operator, [left, right], miss),
        };
        if let Some(miss) = miss {
            self.check_range(result, (low, high), numeric, miss);
        }
        result
    }

    fn multiply(&mut self, left: Value, right: Value, on_overflow: Option<Block>) -> Value {
        let (doubled, factor) = (self.builder.ins().iadd_imm_s(left, -1), self.untag(right));
        let product = match on_overflow {
            None => self.builder.ins().imul(doubled, factor),
            Some(miss) => {
                let (product, overflowed) = self.builder.ins().smul_overflow(doubled, factor);
                self.leave_if(overflowed, miss);
                product
            }
        };
        self.builder.ins().iadd_imm_s(product, 1)
    }

    fn divide(&mut self, operator: Arithmetic, operands: [Known; 2], miss: Option<Block>) -> Value {
        if let Some(miss) = miss.filter(|_| operands[1].fact.may_be_zero()) {
            let zero = self.is(operands[1].value, word::whole(0));
            self.leave_if(zero, miss);
        }
        let natural = |operand: &Known| operand.fact.low >= 0;
        if natural(&operands[0])
            || operands[1].fact.whole_constant().is_none_or(|divisor| divisor <= 0)
        {
            let unsigned = operands.iter().all(natural);
            return self.quotient_or_remainder(operator, operands, unsigned);
        }
        // Few dividends are negative, and the others take far fewer steps without a sign.
        let unsigned = |this: &mut Self, negative| {
            let is_negative =
                this.builder.ins().icmp_imm_s(IntCC::SignedLessThan, operands[0].value, 0);
            this.leave_if(is_negative, negative);
            [this.quotient_or_remainder(operator, operands.clone(), true)]
        };
        self.fast_or_slow(unsigned, |this| {
            [this.quotient_or_remainder(operator, operands.clone(), false)]
        })[0]
    }

    fn quotient_or_remainder(
        &mut self,
        operator: Arithmetic,
        operands: [Known; 2],
        unsigned: bool,
    ) -> Value {
        let divisor = operands[1].fact.whole_constant().map(i64::unsigned_abs);
        if let Some(power) = divisor.filter(|divisor| unsigned && divisor.is_power_of_two()) {
            if operator == Arithmetic::Remainder {
                return self.builder.ins().band_imm_u(operands[0].value, 2 * power as i64 - 1);
            }
            let shifted =
                self.builder.ins().ushr_imm_u(operands[0].value, i64::from(power.ilog2()));
            return self.builder.ins().bor_imm_u(shifted, word::WHOLE as i64);
        }
        let narrow = operands.iter().all(|operand| {
            operand.fact.low > i32::MIN.into() && operand.fact.high <= i32::MAX.into()
        });
        let [dividend, divisor] = operands.map(|operand| {
            let number = if unsigned {
                self.builder.ins().ushr_imm_u(operand.value, 1)
            } else {
                self.untag(operand.value)
            };
            if narrow { self.builder.ins().ireduce(I32, number) } else { number }
        });
        let result = match (operator, unsigned) {
            (Arithmetic::Remainder, true) => self.builder.ins().urem(dividend, divisor),
            (Arithmetic::Remainder, false) => self.builder.ins().srem(dividend, divisor),
            (_, true) => self.builder.ins().udiv(dividend, divisor),
            (_, false) => self.builder.ins().sdiv(dividend, divisor),
        };
        let result = if narrow { self.builder.ins().sextend(I64, result) } else { result };
        self.tag(result)
    }
}

fn may_be_whole(operands: &[Known; 2]) -> bool {
    operands.iter().all(|operand| operand.fact.may_be(Kinds::WHOLE))
}
