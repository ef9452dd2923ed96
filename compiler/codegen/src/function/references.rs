//! Reference counting, inline in hot code.

use cranelift_codegen::ir::{InstBuilder, Value};
use rexx_abi::RuntimeFn;
use rexx_value::word::{self, offset};

use super::Translator;
use super::emit::Address;

impl Translator<'_, '_> {
    pub(super) fn retain(&mut self, value: Value) {
        if !self.is_hot() {
            self.call_entry(RuntimeFn::Retain, &[value]);
            return;
        }
        let on_heap = self.has_tag(value, word::HEAP);
        self.rarely(on_heap, |this| {
            let count = this.load((value, offset::COUNT));
            let count = this.builder.ins().iadd_imm_s(count, 1);
            this.store((value, offset::COUNT), count);
        });
    }

    pub(super) fn release(&mut self, value: Value) {
        if !self.is_hot() {
            self.call_entry(RuntimeFn::Release, &[value]);
            return;
        }
        let on_heap = self.has_tag(value, word::HEAP);
        self.rarely(on_heap, |this| {
            let count = this.load((value, offset::COUNT));
            let count = this.builder.ins().iadd_imm_s(count, -1);
            this.store((value, offset::COUNT), count);
            let is_last = this.is(count, 0);
            this.rarely(is_last, |this| _ = this.call_entry(RuntimeFn::Free, &[value]));
        });
    }

    /// Stores an owned value, and releases what was there.
    pub(super) fn replace(&mut self, address: Address, value: Value) {
        if self.is_hot() {
            let old = self.load(address);
            self.store(address, value);
            self.release(old);
        } else {
            let place = self.pointer(address);
            self.call_symbol(RuntimeFn::Assign, &[place, value]);
        }
    }
}
