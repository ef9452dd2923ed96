//! Emission helpers: tagged words, addresses, and fast paths with their cold blocks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value};
use rexx_abi::{FrameLayout, Register};
use rexx_ir::ir::Place;
use rexx_value::word;

use super::Translator;

/// A base and an offset.
pub(super) type Address = (Value, i32);

impl Translator<'_, '_> {
    pub(super) fn word(&mut self, word: u64) -> Value {
        self.builder.ins().iconst(I64, word as i64)
    }

    /// A plain number, as the runtime takes one.
    pub(super) fn number(&mut self, number: impl Into<i64>) -> Value {
        self.word(word::whole(number.into()))
    }

    pub(super) fn is(&mut self, value: Value, word: u64) -> Value {
        self.builder.ins().icmp_imm_s(IntCC::Equal, value, word as i64)
    }

    pub(super) fn has_tag(&mut self, value: Value, tag: u64) -> Value {
        let difference = self.builder.ins().iadd_imm_s(value, -(tag as i64));
        let bits = self.builder.ins().band_imm_u(difference, word::TAG_MASK as i64);
        self.is(bits, 0)
    }

    pub(super) fn tag(&mut self, number: Value) -> Value {
        let doubled = self.builder.ins().ishl_imm_u(number, 1);
        self.builder.ins().iadd_imm_s(doubled, 1)
    }

    pub(super) fn untag(&mut self, whole: Value) -> Value {
        self.builder.ins().sshr_imm_u(whole, 1)
    }

    pub(super) fn load(&mut self, (base, offset): Address) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), base, offset)
    }

    pub(super) fn store(&mut self, (base, offset): Address, value: Value) {
        self.builder.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    pub(super) fn machine(&self) -> Value {
        self.parameters[0]
    }

    /// A word of the frame below the machine.
    pub(super) fn frame_word(&self, index: usize) -> Address {
        (self.machine(), FrameLayout::offset(index) as i32)
    }

    pub(super) fn register(&mut self, register: Register) -> Value {
        self.load(self.frame_word(FrameLayout::register(register)))
    }

    pub(super) fn set_register(&mut self, register: Register, value: Value) {
        self.store(self.frame_word(FrameLayout::register(register)), value);
    }

    pub(super) fn address(&mut self, place: Place) -> Address {
        if let Place::Shared(slot) = place {
            return self.frame_word(FrameLayout::variable(slot));
        }
        let index = self.locals.binary_search(&place).expect("the function lists its locals");
        (self.local(index), 0)
    }

    /// The address of a local. Those of a function that escapes come after its index.
    pub(super) fn local(&mut self, index: usize) -> Value {
        let words = index + usize::from(self.function.escapes);
        self.builder.ins().stack_addr(I64, self.frame, 8 * words as i32)
    }

    pub(super) fn pointer(&mut self, (base, offset): Address) -> Value {
        self.builder.ins().iadd_imm_s(base, i64::from(offset))
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// A block that is as cold as the code around it.
    pub(super) fn next_block(&mut self) -> Block {
        if self.cold { self.cold_block() } else { self.builder.create_block() }
    }

    /// Goes to `target` if `condition` holds, and otherwise straight on.
    pub(super) fn leave_if(&mut self, condition: Value, target: Block) {
        let next = self.next_block();
        self.builder.ins().brif(condition, target, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    pub(super) fn leave_unless(&mut self, condition: Value, target: Block) {
        let next = self.next_block();
        self.builder.ins().brif(condition, next, &[], target, &[]);
        self.builder.switch_to_block(next);
    }

    /// Runs `fast`, which may leave for the block that it is given; that block runs `slow`.
    pub(super) fn fast_or_slow<const N: usize>(
        &mut self,
        fast: impl FnOnce(&mut Self, Block) -> [Value; N],
        slow: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let (slow_block, done) = (self.cold_block(), self.next_block());
        let results = fast(self, slow_block);
        self.builder.ins().jump(done, &results.map(BlockArg::from));

        self.builder.switch_to_block(slow_block);
        let cold = std::mem::replace(&mut self.cold, true);
        let slow_results = slow(self);
        self.cold = cold;
        self.builder.ins().jump(done, &slow_results.map(BlockArg::from));

        let results = results.map(|result| {
            let its_type = self.builder.func.dfg.value_type(result);
            self.builder.append_block_param(done, its_type)
        });
        self.builder.switch_to_block(done);
        results
    }

    /// What `then` gives if `condition` holds, or else `otherwise`. Both are in line.
    pub(super) fn either(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: Value,
    ) -> Value {
        let (taken, done) = (self.next_block(), self.next_block());
        self.builder.ins().brif(condition, taken, &[], done, &[otherwise.into()]);
        self.builder.switch_to_block(taken);
        let result = then(self);
        self.builder.ins().jump(done, &[result.into()]);
        self.builder.switch_to_block(done);
        let its_type = self.builder.func.dfg.value_type(result);
        self.builder.append_block_param(done, its_type)
    }

    /// Runs `rare`, out of line, if `condition` holds.
    pub(super) fn rarely(&mut self, condition: Value, rare: impl FnOnce(&mut Self)) {
        self.repair(condition, [], |this| {
            rare(this);
            []
        });
    }

    /// `usual`, or what `rare` gives if `condition` holds.
    pub(super) fn repair<const N: usize>(
        &mut self,
        condition: Value,
        usual: [Value; N],
        rare: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let fast = |this: &mut Self, slow| {
            this.leave_if(condition, slow);
            usual
        };
        self.fast_or_slow(fast, rare)
    }
}
