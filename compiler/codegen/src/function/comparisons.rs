//! Comparisons, inline where comparing the two words gives the answer.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use rexx_abi::RuntimeFn;
use rexx_ir::ir::{Inst, Kinds, ValueId};
use rexx_language::{Comparison, Relation};
use rexx_value::word::{self, offset};
use rexx_value::words::BLANK;
use rexx_value::{collate, number};

use super::Translator;

pub(super) const fn condition_code(relation: Relation) -> IntCC {
    match relation {
        Relation::Equal => IntCC::Equal,
        Relation::NotEqual => IntCC::NotEqual,
        Relation::Less => IntCC::SignedLessThan,
        Relation::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Relation::Greater => IntCC::SignedGreaterThan,
        Relation::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

impl Translator<'_, '_> {
    pub(super) fn compare(
        &mut self,
        inst: &Inst,
        comparison @ Comparison { relation, strict }: Comparison,
    ) -> Value {
        let (mut words, [left, right]) =
            (self.operands(inst), [inst.operands[0], inst.operands[1]]);
        if self.is_hot() && !strict {
            (words[0], words[1]) = (self.comparand(left, right), self.comparand(right, left));
        }
        let entry = match (collate::matters(self.program.module.charset, comparison), strict) {
            (false, false) => RuntimeFn::Order,
            (false, true) if relation.is_equality() => RuntimeFn::Difference,
            (false, true) => RuntimeFn::StrictOrder,
            (true, false) => RuntimeFn::Collate,
            (true, true) => RuntimeFn::StrictCollate,
        };
        let general = |this: &mut Self| {
            let order = this.runtime(inst, entry, &words);
            [this.builder.ins().icmp_imm_s(condition_code(relation), order, word::whole(0) as i64)]
        };
        let against_word = [(left, right), (right, left)]
            .into_iter()
            .find(|&(_, constant)| self.is_plain_word(constant));
        let against_word = against_word.map(|(other, _)| other).filter(|_| relation.is_equality());
        let may_be_whole =
            [left, right].iter().all(|&operand| self.fact(operand).may_be(Kinds::WHOLE));
        if !self.is_hot()
            || !if strict { relation.is_equality() } else { may_be_whole || against_word.is_some() }
        {
            return general(self)[0];
        }
        let fast = |this: &mut Self, slow| {
            if strict {
                // Only two strings on the heap can be equal with different words.
                let common = this.builder.ins().band(words[0], words[1]);
                let on_heap = this.has_tag(common, word::HEAP);
                this.leave_if(on_heap, slow);
            } else if let Some(other) = against_word {
                this.check_no_blanks(other, slow);
            } else {
                [left, right]
                    .into_iter()
                    .for_each(|operand| this.check_comparable(operand, inst.numeric, slow));
            }
            [this.builder.ins().icmp(condition_code(relation), words[0], words[1])]
        };
        self.fast_or_slow(fast, general)[0]
    }

    /// A constant such as `1E-6` takes a number form, unless `other` may need its text.
    fn comparand(&mut self, value: ValueId, other: ValueId) -> Value {
        let features = &self.program.module.execs[self.function.exec].features;
        let constant = self.fact(value).constant().filter(|_| !features.lost_digits_trap);
        let plain = constant.and_then(|it| number::as_comparand(&it).filter(|plain| *plain != it));
        let Some(plain) = plain else { return self.value(value) };
        let (plain, as_written) = (self.word(plain.word()), self.value(value));
        let other = self.value(other);
        // The tags of both forms of text end in the same two bits.
        let tag = self.builder.ins().band_imm_u(other, 3);
        let may_be_text = self.is(tag, word::SHORT);
        self.builder.ins().select(may_be_text, as_written, plain)
    }

    /// Whether it is a short constant that only blanks could make another string equal to.
    fn is_plain_word(&self, value: ValueId) -> bool {
        let is_plain = |constant: rexx_value::Value| {
            constant.is_immediate()
                && !number::is_number(&constant)
                && !constant.text().contains(&BLANK)
        };
        self.fact(value).constant().is_some_and(is_plain)
    }

    /// Leaves for `miss` if the value may start or end with a blank.
    fn check_no_blanks(&mut self, value: ValueId, miss: Block) {
        const EACH: i64 = 0x0101_0101_0101_0101;
        let word = self.value(value);
        let immediate = |this: &mut Self, heap| {
            let on_heap = this.has_tag(word, word::HEAP);
            this.leave_if(on_heap, heap);
            let difference = this.builder.ins().bxor_imm_u(word, EACH * i64::from(BLANK));
            let borrowed = this.builder.ins().iadd_imm_s(difference, -EACH);
            let zeros = this.builder.ins().band_not(borrowed, difference);
            let found = this.builder.ins().band_imm_u(zeros, EACH << 7);
            this.leave_if(found, miss);
            []
        };
        self.fast_or_slow(immediate, |this| {
            let (length, start) = (this.heap_length(word), this.load((word, offset::BYTES)));
            this.leave_unless(length, miss);
            let end = this.builder.ins().iadd(start, length);
            for (base, offset) in [(start, 0), (end, -1)] {
                let byte = this.builder.ins().uload8(I64, MemFlagsData::trusted(), base, offset);
                let is_blank = this.is(byte, BLANK.into());
                this.leave_if(is_blank, miss);
            }
            []
        });
    }
}
