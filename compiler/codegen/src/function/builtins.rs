//! Intrinsic expansion: the commonest cases of a few built-in functions are inline, and the rest
//! are direct calls.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Endianness, InstBuilder, MemFlagsData, Value};
use rexx_abi::RuntimeFn;
use rexx_builtins::BuiltinId;
use rexx_ir::ir::{Inst, Kinds, KnownNumeric, ValueId};
use rexx_value::word::{self, offset};

use super::Translator;

/// Where a piece of a string starts.
#[derive(Clone, Copy)]
enum Start {
    First,
    At(ValueId),
    /// So that it ends where the string does.
    Last,
}

impl Translator<'_, '_> {
    pub(super) fn builtin(&mut self, inst: &Inst, id: BuiltinId) -> Value {
        let general = |this: &mut Self| [this.call_builtin(inst, id)];
        let short_length = |value| {
            self.fact(value)
                .whole_constant()
                .filter(|length| (1..=word::MAX_SHORT as i64).contains(length))
        };
        // A position with more digits than DIGITS, or than nine, is an error.
        let is_position = |value| {
            self.fact(value).exact || self.fact(value).high <= KnownNumeric::DEFAULT.surely_exact()
        };
        if inst.is_on_exact_wholes(&self.function.facts) {
            return self.on_wholes(id, &self.operands(inst));
        }
        let [result] = match (id.get().name, &inst.operands[..]) {
            _ if !self.is_hot() => general(self),
            ("LENGTH", &[string]) => {
                self.fast_or_slow(|this, slow| [this.length(string, slow)], general)
            }
            ("SUBSTR", &[string, position, length])
                if is_position(position)
                    && let Some(length) = short_length(length) =>
            {
                self.fast_or_slow(
                    |this, slow| [this.piece(string, Start::At(position), length, slow)],
                    general,
                )
            }
            (side @ ("LEFT" | "RIGHT"), &[string, length])
                if let Some(length) = short_length(length) =>
            {
                let start = if side == "LEFT" { Start::First } else { Start::Last };
                self.fast_or_slow(|this, slow| [this.piece(string, start, length, slow)], general)
            }
            _ => general(self),
        };
        result
    }

    fn on_wholes(&mut self, id: BuiltinId, operands: &[Value]) -> Value {
        let (first, rest) = (operands[0], operands[1..].iter());
        match id.get().name {
            "MAX" => rest.fold(first, |most, &next| self.builder.ins().smax(most, next)),
            "MIN" => rest.fold(first, |least, &next| self.builder.ins().smin(least, next)),
            _ => {
                let two = self.word(2);
                let negated = self.builder.ins().isub(two, first);
                self.builder.ins().smax(first, negated)
            }
        }
    }

    /// Runs `on_heap` or `short`, and leaves for `miss` if the string is a number.
    fn by_form(
        &mut self,
        string: ValueId,
        miss: Block,
        on_heap: impl FnOnce(&mut Self) -> Value,
        short: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        let word = self.value(string);
        if self.fact(string).kinds == Kinds::HEAP {
            return on_heap(self);
        }
        let heap_form = |this: &mut Self, other| {
            let is_heap = this.has_tag(word, word::HEAP);
            this.leave_unless(is_heap, other);
            [on_heap(this)]
        };
        self.fast_or_slow(heap_form, |this| {
            let is_short = this.has_tag(word, word::SHORT);
            this.leave_unless(is_short, miss);
            let shifted = this.builder.ins().ushr_imm_u(word, word::LENGTH_SHIFT as i64);
            let length = this.builder.ins().band_imm_u(shifted, word::MAX_SHORT as i64);
            [short(this, length)]
        })[0]
    }

    /// It is 0 for a number that has not been printed.
    pub(super) fn heap_length(&mut self, string: Value) -> Value {
        self.builder.ins().uload32(MemFlagsData::trusted(), string, offset::LENGTH)
    }

    fn length(&mut self, string: ValueId, miss: Block) -> Value {
        let on_heap = |this: &mut Self| {
            let length = this.heap_length(this.value(string));
            this.leave_unless(length, miss);
            length
        };
        let length = self.by_form(string, miss, on_heap, |_, length| length);
        self.tag(length)
    }

    /// `wanted` bytes of the string, if it has them.
    fn piece(&mut self, string: ValueId, start: Start, wanted: i64, miss: Block) -> Value {
        let word = self.value(string);
        let on_heap = |this: &mut Self| {
            let length = this.heap_length(word);
            let (index, bytes) =
                (this.start_index(start, wanted, length, miss), this.load((word, offset::BYTES)));
            if wanted == 1 {
                let address = this.builder.ins().iadd(bytes, index);
                return this.builder.ins().uload8(I64, MemFlagsData::trusted(), address, 0);
            }
            // Such a string has at least eight bytes, so the last eight can always be loaded.
            let last = this.builder.ins().iadd_imm_s(length, -8);
            let from = this.builder.ins().umin(index, last);
            let (address, skipped) =
                (this.builder.ins().iadd(bytes, from), this.builder.ins().isub(index, from));
            let eight = this.builder.ins().load(
                I64,
                MemFlagsData::new().with_notrap().with_endianness(Endianness::Little),
                address,
                0,
            );
            this.bytes_from(eight, skipped, wanted)
        };
        let bytes = self.by_form(string, miss, on_heap, |this, length| {
            let (index, bytes) = (
                this.start_index(start, wanted, length, miss),
                this.builder.ins().ushr_imm_u(word, i64::from(word::PAYLOAD_SHIFT)),
            );
            this.bytes_from(bytes, index, wanted)
        });
        self.short_string(bytes, wanted)
    }

    fn start_index(&mut self, start: Start, wanted: i64, length: Value, miss: Block) -> Value {
        let last = self.builder.ins().iadd_imm_s(length, -wanted);
        let index = match start {
            Start::First => self.word(0),
            Start::Last => last,
            Start::At(position) => {
                let position = self.value(position);
                let doubled = self.builder.ins().iadd_imm_s(position, -(word::whole(1) as i64));
                let index = self.builder.ins().rotr_imm_u(doubled, 1);
                let beyond = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, index, last);
                self.leave_if(beyond, miss);
                index
            }
        };
        let too_short = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, last, 0);
        self.leave_if(too_short, miss);
        index
    }

    fn bytes_from(&mut self, bytes: Value, index: Value, wanted: i64) -> Value {
        let bits = self.builder.ins().ishl_imm_u(index, 3);
        let shifted = self.builder.ins().ushr(bytes, bits);
        self.builder.ins().band_imm_u(shifted, (1 << (8 * wanted)) - 1)
    }

    /// The value of some bytes, which may be a number.
    fn short_string(&mut self, bytes: Value, length: i64) -> Value {
        let payload = self.builder.ins().ishl_imm_u(bytes, i64::from(word::PAYLOAD_SHIFT));
        let text = self.builder.ins().bor_imm_u(payload, word::short(0, length as usize) as i64);
        if length == 1 {
            let digit = self.builder.ins().iadd_imm_s(bytes, -i64::from(b'0'));
            let (is_digit, number) = (
                self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, digit, 10),
                self.tag(digit),
            );
            return self.builder.ins().select(is_digit, number, text);
        }
        let first = self.builder.ins().band_imm_u(bytes, 0xFF);
        let above_sign = self.builder.ins().iadd_imm_s(first, -i64::from(b'-'));
        let doubtful = self.builder.ins().icmp_imm_u(
            IntCC::UnsignedLessThanOrEqual,
            above_sign,
            i64::from(b'9' - b'-'),
        );
        self.repair(doubtful, [text], |this| {
            [this.call_entry(RuntimeFn::Recognise, &[text]).expect("it has a result")]
        })[0]
    }
}
