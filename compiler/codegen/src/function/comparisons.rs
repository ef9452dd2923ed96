//! Inline fast paths for comparisons, where the two words or a first byte give the answer.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use rexx_abi::RuntimeFn;
use rexx_ir::ir::{Fact, Inst, Kinds, ValueId};
use rexx_language::{BlankSet, Comparison, Relation, Space};
use rexx_value::word::{self, offset};
use rexx_value::words::{self, BLANK};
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
        if relation.is_equality() && !strict {
            let against_word = [(left, right), (right, left)]
                .into_iter()
                .find_map(|(other, constant)| Some((other, self.as_word(constant)?)));
            if let Some((other, constant)) = against_word {
                return self.compare_with_word(relation, other, constant);
            }
        }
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
        // Each path gives two words to compare, so that the comparison can fuse with a branch.
        let general = |this: &mut Self| [this.runtime(inst, entry, &words), this.number(0)];

        let may_be_whole =
            [left, right].iter().all(|&operand| self.fact(operand).may_be(Kinds::WHOLE));
        if !self.is_hot() || !if strict { relation.is_equality() } else { may_be_whole } {
            let [order, zero] = general(self);
            return self.builder.ins().icmp(condition_code(relation), order, zero);
        }
        let fast = |this: &mut Self, slow| {
            if strict {
                // Only two strings on the heap can be equal with different words.
                let is_long_text = |fact: &Fact| {
                    fact.kinds == Kinds::HEAP
                        && fact.constant().is_some_and(|it| !number::is_number(Space, &it))
                };
                let text = [left, right].iter().position(|&it| is_long_text(this.fact(it)));
                let Some(index) = text else {
                    // Some whole numbers pass this test too, and take the slow path for nothing.
                    let common = this.builder.ins().band(words[0], words[1]);
                    let may_be_on_heap = this.has_tag(common, word::HEAP);
                    this.leave_if(may_be_on_heap, slow);
                    return [words[0], words[1]];
                };
                // A constant that is no number has its length, and cannot equal a number that lacks one.
                let on_heap = this.has_tag(words[1 - index], word::HEAP);
                let same_length = |this: &mut Self| {
                    let lengths = [index, 1 - index].map(|at| this.heap_length(words[at]));
                    this.builder.ins().icmp(IntCC::Equal, lengths[0], lengths[1])
                };
                let doubtful = this.either(on_heap, same_length, on_heap);
                this.leave_if(doubtful, slow);
            } else {
                [left, right]
                    .into_iter()
                    .for_each(|operand| this.check_comparable(operand, inst.numeric, slow));
            }
            [words[0], words[1]]
        };
        let [left, right] = self.fast_or_slow(fast, general);
        self.builder.ins().icmp(condition_code(relation), left, right)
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

    /// A constant that is no number and has no blank at either end, with its first byte. Blanks alone
    /// count as the null string, whose first byte counts as a blank.
    fn as_word(&mut self, value: ValueId) -> Option<(Value, u8)> {
        let blanks = self.blanks();
        let constant = self.fact(value).constant().filter(|it| !number::is_number(blanks, it))?;
        let text = constant.text();
        match words::trim(blanks, &text) {
            [] => Some((self.word(rexx_value::Value::EMPTY.word()), BLANK)),
            [first @ 1..=u8::MAX, rest @ ..] if rest.len() + 1 == text.len() => {
                Some((self.value(value), *first))
            }
            _ => None,
        }
    }

    /// The first byte settles most comparisons with a word.
    fn compare_with_word(
        &mut self,
        relation: Relation,
        other: ValueId,
        (constant, first): (Value, u8),
    ) -> Value {
        let (value, condition) = (self.value(other), condition_code(relation));
        // A number or a single character has no blanks around a word.
        if first != BLANK && !self.fact(other).may_be(Kinds::PACKED | Kinds::HEAP) {
            return self.builder.ins().icmp(condition, value, constant);
        }
        let difference = |this: &mut Self| {
            this.call_entry(RuntimeFn::WordDifference, &[value, constant]).expect("it has a result")
        };
        if !self.is_hot() {
            let difference = difference(self);
            return self.builder.ins().icmp_imm_s(condition, difference, word::whole(0) as i64);
        }
        // Each path gives the constant's own word just if they are equal.
        let fast = |this: &mut Self, slow| {
            let byte = this.first_byte(other);
            let may_be_blank = this.may_be_blank(byte);
            this.leave_if(may_be_blank, slow);
            if first != BLANK {
                let is_first = this.is(byte, first.into());
                this.leave_if(is_first, slow);
            }
            [value]
        };
        let by_text = |this: &mut Self| {
            let difference = difference(this);
            let is_equal = this.is(difference, word::whole(0));
            this.builder.ins().select(is_equal, constant, value)
        };
        let [unpadded] = self.fast_or_slow(fast, |this| {
            let differs = this.builder.ins().icmp(IntCC::NotEqual, value, constant);
            [this.either(differs, by_text, value)]
        });
        self.builder.ins().icmp(condition, unpadded, constant)
    }

    pub(super) fn blanks(&self) -> BlankSet {
        self.program.module.dialect.rules().blanks
    }

    fn may_be_blank(&mut self, byte: Value) -> Value {
        if self.blanks() == BlankSet::Space {
            return self.is(byte, BLANK.into());
        }
        let past_tab = self.builder.ins().iadd_imm_s(byte, -i64::from(b'\t'));
        let condition = IntCC::UnsignedLessThanOrEqual;
        self.builder.ins().icmp_imm_u(condition, past_tab, i64::from(BLANK - b'\t'))
    }

    /// It is 0 for the null string, and means nothing for a number.
    fn first_byte(&mut self, string: ValueId) -> Value {
        let value = self.value(string);
        let shifted = self.builder.ins().ushr_imm_u(value, i64::from(word::PAYLOAD_SHIFT));
        let short = self.builder.ins().band_imm_u(shifted, 0xFF);
        if !self.fact(string).may_be(Kinds::HEAP) {
            return short;
        }
        let on_heap = self.has_tag(value, word::HEAP);
        let load = |this: &mut Self| {
            let bytes = this.load((value, offset::BYTES));
            this.builder.ins().uload8(I64, MemFlagsData::trusted(), bytes, 0)
        };
        self.either(on_heap, load, short)
    }
}
