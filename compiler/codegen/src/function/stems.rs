//! Compound variables. Hot code follows the trie itself: an index is a bounds check, a constant
//! part has an inline cache, and any other part is one call that probes one table.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rexx_abi::{RuntimeFn, Slot};
use rexx_ir::ir::{Inst, Kinds, MOST_INLINE_PARTS, Op, Place, ValueId};

use rexx_value::word::{self, offset};

use super::Translator;
use super::emit::Address;

impl Translator<'_, '_> {
    fn may_index(&self, tail: &[ValueId]) -> bool {
        self.is_hot() && tail.len() <= MOST_INLINE_PARTS
    }

    pub(super) fn element(&mut self, inst: &Inst, slot: Slot) -> Value {
        let mut operands = self.operands(inst);
        let (stem, tail) = (operands[0], &inst.operands[1..]);
        let is_owned = matches!(inst.op, Op::Element(_));
        let general = |this: &mut Self| {
            operands.insert(1, this.number(slot.0));
            [this.runtime(
                inst,
                if is_owned { RuntimeFn::Element } else { RuntimeFn::Peek },
                &operands,
            )]
        };
        if !self.may_index(tail) {
            return { general }(self)[0];
        }
        let fast = |this: &mut Self, slow| {
            let may_be_absent = this.fact(inst.operands[0]).may_be(Kinds::ABSENT);
            let address = this.locate(inst, (stem, may_be_absent), RuntimeFn::FindValue, slow);
            let (stored, default) = (this.load(address), this.load((stem, offset::STEM_DEFAULT)));
            let value = this.builder.ins().select(stored, stored, default);
            let tag = this.builder.ins().band_imm_u(value, word::TAG_MASK as i64);
            this.leave_unless(tag, slow);
            if is_owned {
                this.retain(value);
            }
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
            let address = this.locate(inst, (stem, true), RuntimeFn::MakePlace, slow);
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

    /// The address of an element, or else `miss`. `find` looks for the last part if it must.
    fn locate(
        &mut self,
        access: &Inst,
        (stem, may_be_absent): (Value, bool),
        find: RuntimeFn,
        miss: Block,
    ) -> Address {
        let (&last, parts) = access.operands[1..].split_last().expect("a tail has a part");
        let walk = |this: &mut Self| {
            if may_be_absent {
                this.leave_unless(stem, miss);
            }
            [this.walk(stem, parts, miss)]
        };
        let [row] = match access.row.map(|row| self.value(row)) {
            Some(row) => {
                let is_absent = self.is(row, word::ABSENT);
                self.repair(is_absent, [row], walk)
            }
            None => walk(self),
        };
        self.entry_of(row, last, find, miss)
    }

    pub(super) fn row(&mut self, place: Place, parts: &[ValueId]) -> Value {
        let fast = |this: &mut Self, miss| {
            let address = this.address(place);
            let stem = this.load(address);
            this.leave_unless(stem, miss);
            for &part in parts {
                if this.fact(part).may_be(Kinds::ABSENT) {
                    this.leave_unless(this.value(part), miss);
                }
            }
            [this.walk(stem, parts, miss)]
        };
        self.fast_or_slow(fast, |this| [this.word(word::ABSENT)])[0]
    }

    fn walk(&mut self, mut node: Value, parts: &[ValueId], miss: Block) -> Value {
        for &part in parts {
            let address = self.entry_of(node, part, RuntimeFn::FindBranch, miss);
            node = self.load(address);
            self.leave_unless(node, miss);
        }
        node
    }

    fn entry_of(&mut self, stem: Value, part: ValueId, find: RuntimeFn, miss: Block) -> Address {
        let table =
            if find == RuntimeFn::FindBranch { offset::STEM_BRANCHES } else { offset::STEM_VALUES };
        let (key, fact) = (self.value(part), self.fact(part));
        let probe = |this: &mut Self| {
            let address = this.call_entry(find, &[stem, key]).expect("it has a result");
            this.leave_unless(address, miss);
            [address]
        };
        let may_be_index = fact.may_be(Kinds::WHOLE) && fact.high >= 0;
        let [address] =
            if self.symbols.contains(&part) || !may_be_index && fact.constant().is_some() {
                let cache = self.program.new_inline_cache();
                let cache = self.frame_word(cache);
                self.fast_or_slow(
                    |this, stale| [this.cached((stem, table), cache, key, stale)],
                    |this| {
                        let (found, recent) =
                            (probe(this), this.load((stem, table + offset::TABLE_RECENT)));
                        this.store(cache, recent);
                        found
                    },
                )
            } else if may_be_index {
                self.fast_or_slow(|this, beyond| [this.indexed((stem, table), part, beyond)], probe)
            } else {
                probe(self)
            };
        (address, 0)
    }

    /// The address of a key's value, if the key is still where `cache` says.
    fn cached(
        &mut self,
        (stem, table): Address,
        cache: Address,
        key: Value,
        stale: Block,
    ) -> Value {
        let index = self.load(cache);
        let pair = self.word_at(
            (stem, table + offset::TABLE_PAIRS),
            (stem, table + offset::TABLE_PAIRS_LENGTH),
            index,
            stale,
        );
        let stored = self.load((pair, 0));
        let is_other = self.builder.ins().icmp(IntCC::NotEqual, stored, key);
        self.leave_if(is_other, stale);
        self.pointer((pair, 8))
    }

    fn indexed(&mut self, (stem, table): Address, part: ValueId, beyond: Block) -> Value {
        let key = self.value(part);
        // Either way, a key that is negative or no whole number becomes a huge index.
        let index = if self.fact(part).is_whole() {
            self.builder.ins().ushr_imm_u(key, 1)
        } else {
            let doubled = self.builder.ins().iadd_imm_s(key, -1);
            self.builder.ins().rotr_imm_u(doubled, 1)
        };
        self.word_at(
            (stem, table + offset::TABLE_ARRAY),
            (stem, table + offset::TABLE_LENGTH),
            index,
            beyond,
        )
    }

    fn word_at(&mut self, array: Address, length: Address, index: Value, beyond: Block) -> Value {
        let length = self.load(length);
        let outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.leave_if(outside, beyond);
        let (array, bytes) = (self.load(array), self.builder.ins().ishl_imm_u(index, 3));
        self.builder.ins().iadd(array, bytes)
    }
}
