//! Compound variables, inline when each part of the tail is an index, or the key last hashed.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rexx_abi::{RuntimeFn, Slot};
use rexx_ir::ir::{Inst, Kinds, Place, ValueId};
use rexx_value::MAX_TAIL_PARTS;
use rexx_value::word::{self, offset};

use super::Translator;
use super::emit::Address;

impl Translator<'_, '_> {
    fn may_index(&self, tail: &[ValueId]) -> bool {
        self.is_hot() && tail.len() <= MAX_TAIL_PARTS
    }

    pub(super) fn element(&mut self, inst: &Inst, slot: Slot) -> Value {
        let mut operands = self.operands(inst);
        let (stem, tail) = (operands[0], &inst.operands[1..]);
        let general = |this: &mut Self| {
            operands.insert(1, this.number(slot.0));
            [this.runtime(inst, RuntimeFn::Element, &operands)]
        };
        if !self.may_index(tail) {
            return { general }(self)[0];
        }
        let fast = |this: &mut Self, slow| {
            if this.fact(inst.operands[0]).may_be(Kinds::ABSENT) {
                this.leave_unless(stem, slow);
            }
            let address = this.locate(stem, tail, slow);
            let (stored, default) = (this.load(address), this.load((stem, offset::STEM_DEFAULT)));
            let value = this.builder.ins().select(stored, stored, default);
            let tag = this.builder.ins().band_imm_u(value, word::TAG_MASK as i64);
            this.leave_unless(tag, slow);
            this.retain(value);
            [value]
        };
        self.fast_or_slow(fast, general)[0]
    }

    pub(super) fn set_element(&mut self, inst: &Inst, place: Place) {
        let (operands, tail) = (self.operands(inst), &inst.operands[1..]);
        let general = |this: &mut Self| {
            this.run_entry(inst, RuntimeFn::SetElement, &operands);
            []
        };
        if !self.may_index(tail) {
            general(self);
            return;
        }
        let fast = |this: &mut Self, slow| {
            let address = this.address(place);
            let stem = this.load(address);
            this.leave_unless(stem, slow);
            let address = this.locate(stem, tail, slow);
            let has_references = (stem, offset::STEM_HAS_REFERENCES);
            if this.fact(inst.operands[0]).may_be(Kinds::HEAP) {
                this.store(has_references, stem);
                this.replace(address, operands[0]);
            } else {
                let has_references = this.load(has_references);
                this.rarely(has_references, |this| {
                    let old = this.load(address);
                    this.release(old);
                });
                this.store(address, operands[0]);
            }
            []
        };
        self.fast_or_slow(fast, general);
    }

    /// The address of an element, or else `miss`.
    fn locate(&mut self, mut stem: Value, tail: &[ValueId], miss: Block) -> Address {
        let (&last, branches) = tail.split_last().expect("a tail has a part");
        for &part in branches {
            let address = self.index(stem, offset::STEM_BRANCHES, part, miss);
            stem = self.load(address);
            self.leave_unless(stem, miss);
        }
        self.index(stem, offset::STEM_VALUES, last, miss)
    }

    fn index(&mut self, stem: Value, table: i32, part: ValueId, miss: Block) -> Address {
        let key = self.value(part);
        let recent = |this: &mut Self| {
            let recent = this.load((stem, table + offset::TABLE_RECENT_KEY));
            let other = this.builder.ins().icmp(IntCC::NotEqual, recent, key);
            this.leave_if(other, miss);
            [this.load((stem, table + offset::TABLE_RECENT_PLACE))]
        };
        let in_array = |this: &mut Self, beyond| {
            // Either way, a key that is negative or no whole number becomes a huge index.
            let index = if this.fact(part).is_whole() {
                this.builder.ins().ushr_imm_u(key, 1)
            } else {
                let doubled = this.builder.ins().iadd_imm_s(key, -1);
                this.builder.ins().rotr_imm_u(doubled, 1)
            };
            let length = this.load((stem, table + offset::TABLE_LENGTH));
            let outside = this.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
            this.leave_if(outside, beyond);
            let (array, bytes) = (
                this.load((stem, table + offset::TABLE_ARRAY)),
                this.builder.ins().ishl_imm_u(index, 3),
            );
            [this.builder.ins().iadd(array, bytes)]
        };
        let [address] = match self.fact(part) {
            fact if fact.high < 0 => recent(self),
            fact if fact.is_whole() && fact.low >= 0 => in_array(self, miss),
            _ => self.fast_or_slow(in_array, recent),
        };
        (address, 0)
    }
}
