//! Instruction selection: the Cranelift code for each instruction of the IR.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use rexx_abi::{CallHeader, FrameLayout, Register, RuntimeFn, Slot};
use rexx_ir::ir::{Inst, Op, Place};
use rexx_language::Logical;
use rexx_value::compare::Test;
use rexx_value::word;

use super::Translator;
use super::comparisons::condition_code;

impl Translator<'_, '_> {
    pub(super) fn inst(&mut self, inst: &Inst) -> Option<Value> {
        if let Some(join) = self.as_concatenation(inst) {
            return Some(self.concatenate(inst, &join));
        }
        if inst.result.is_none() {
            self.act(inst);
            return None;
        }
        let operands = self.operands(inst);
        let header = self.parameters[1];
        Some(match inst.op {
            Op::Constant(None) => self.word(word::ABSENT),
            Op::Constant(Some(ref value)) => self.constant(value),
            Op::Flag(flag) => self.builder.ins().iconst(I8, i64::from(flag)),
            Op::Argument(index) => self.parameters[2 + index as usize],
            Op::ArgumentCount => {
                let doubled = self.builder.ins().band_imm_u(header, CallHeader::COUNT_MASK as i64);
                self.builder.ins().bor_imm_u(doubled, word::WHOLE as i64)
            }
            Op::CalledAsFunction => {
                let bit = self.builder.ins().band_imm_u(header, CallHeader::AS_FUNCTION as i64);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, bit, 0)
            }
            Op::IsTracing => {
                let tracing = self.register(Register::Tracing);
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, tracing, 0)
            }
            Op::OrEmpty => {
                let empty = self.word(rexx_value::Value::EMPTY.word());
                self.builder.ins().select(operands[0], operands[0], empty)
            }
            Op::IsPresent => {
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, operands[0], word::ABSENT as i64)
            }
            Op::Refine => operands[0],
            Op::Select => self.builder.ins().select(operands[0], operands[1], operands[2]),
            Op::Once(place, ref op) => {
                self.once(place, &Inst { op: Op::clone(op), ..inst.clone() })
            }
            Op::Row(place) => self.row(place, &inst.operands),
            Op::Load(place) => {
                let address = self.address(place);
                self.load(address)
            }
            Op::Defined(slot) => self.defined(inst, RuntimeFn::Defined, slot),
            Op::OrName(slot) => self.or_name(inst, slot),
            Op::Element(slot) | Op::Peek(slot) => self.element(inst, slot),
            Op::Arithmetic(operator) => self.arithmetic(inst, operator),
            Op::Whole(operator) => self.whole(inst, operator),
            Op::GuardWhole => self.guard_whole(inst),
            Op::Compare(comparison) => self.compare(inst, comparison),
            Op::CompareWords(relation) => {
                self.builder.ins().icmp(condition_code(relation), operands[0], operands[1])
            }
            Op::CountDown => self.builder.ins().iadd_imm_s(operands[0], -2),
            Op::Truth(test) => self.truth(inst, test),
            Op::Boolean => {
                let number = self.builder.ins().uextend(I64, operands[0]);
                self.tag(number)
            }
            Op::Not => self.builder.ins().icmp_imm_s(IntCC::Equal, operands[0], 0),
            Op::Logical(Logical::And) => self.builder.ins().band(operands[0], operands[1]),
            Op::Logical(Logical::Or) => self.builder.ins().bor(operands[0], operands[1]),
            Op::Logical(Logical::Xor) => self.builder.ins().bxor(operands[0], operands[1]),
            Op::Builtin(id) => self.builtin(inst, id),
            Op::Call { target, as_function, holds_condition } => {
                self.call(inst, target, as_function, holds_condition)
            }
            Op::Runtime(entry, _) => self.runtime(inst, entry, &operands),
            _ => unreachable!("{:?} has no result", inst.op),
        })
    }

    /// The instructions that have no result.
    fn act(&mut self, inst: &Inst) {
        let operands = self.operands(inst);
        match inst.op {
            Op::Overwrite(place) => self.overwrite(place, operands[0]),

            Op::Store(place) => {
                let address = self.address(place);
                self.replace(address, operands[0]);
            }
            Op::Discard(place) => {
                let address = self.address(place);
                let content = self.load(address);
                self.release(content);
            }
            Op::Save(slot) => {
                let (variable, absent) =
                    (self.address(Place::Shared(slot)), self.word(word::ABSENT));
                let content = self.load(variable);
                self.overwrite(Place::Saved(slot), content);
                self.store(variable, absent);
            }
            Op::Restore(slot) => {
                let (variable, saved) =
                    (self.address(Place::Shared(slot)), self.address(Place::Saved(slot)));
                let content = self.load(saved);
                self.replace(variable, content);
            }
            Op::Restart(target) => {
                let operands = [self.number(target.function), self.number(target.entry)];
                let raised = self.call_entry(RuntimeFn::Jump, &operands).expect("it raises");
                self.withdraw_frame();
                self.builder.ins().return_(&[raised]);
                let unreachable = self.cold_block();
                self.builder.switch_to_block(unreachable);
            }
            Op::Retain => self.retain(operands[0]),
            Op::Release => self.release(operands[0]),
            Op::GuardNoFuzz => {
                let (fuzz, side_exit) = (self.register(Register::Fuzz), self.side_exit(inst));
                self.leave_if(fuzz, side_exit);
            }
            Op::GuardNoInterrupt => {
                let (wanted, side_exit) = (self.poll_wanted(), self.side_exit(inst));
                self.leave_if(wanted, side_exit);
            }
            Op::Poll => {
                let wanted = self.poll_wanted();
                self.rarely(wanted, |this| this.run_entry(inst, RuntimeFn::Poll, &[]));
            }
            Op::Bind if self.program.routines[self.index].image.shared.is_empty() => {}
            Op::Bind => {
                let (mark, scope) = (
                    self.load(self.frame_word(self.program.layout.binding_mark(self.index))),
                    self.register(Register::Scope),
                );
                let stale = self.builder.ins().icmp(IntCC::NotEqual, mark, scope);
                self.rarely(stale, |this| this.run_entry(inst, RuntimeFn::Bind, &[]));
            }
            Op::Jump(target) => {
                let operands = [self.number(target.function), self.number(target.entry)];
                self.run_entry(inst, RuntimeFn::Jump, &operands);
            }
            Op::Runtime(RuntimeFn::SetElement, Some(place)) => self.set_element(inst, place),
            Op::Runtime(entry, _) => self.run_entry(inst, entry, &operands),
            _ => unreachable!("{:?} has a result", inst.op),
        }
    }

    fn overwrite(&mut self, place: Place, value: Value) {
        let address = self.address(place);
        self.store(address, value);
    }

    fn once(&mut self, place: Place, inst: &Inst) -> Value {
        let address = self.address(place);
        let kept = self.load(address);
        let is_first = self.is(kept, word::ABSENT);
        self.repair(is_first, [kept], |this| {
            let result = this.inst(inst).expect("what is kept is a result");
            this.overwrite(place, result);
            [result]
        })[0]
    }

    /// One comparison serves for a full stack and for an interrupt.
    fn poll_wanted(&mut self) -> Value {
        let address = self.pointer(self.frame_word(FrameLayout::register(Register::StackLimit)));
        // A signal handler changes it, so the load must not be merged with an earlier one.
        let limit = self.builder.ins().atomic_load(I64, MemFlagsData::trusted(), address);
        let stack = self.builder.ins().get_stack_pointer(I64);
        self.builder.ins().icmp(IntCC::UnsignedLessThan, stack, limit)
    }

    fn constant(&mut self, value: &rexx_value::Value) -> Value {
        if value.is_immediate() {
            return self.word(value.word());
        }
        self.load(self.frame_word(self.program.constant(value)))
    }

    /// Programs leave the symbols in a tail unset on purpose, so this is not rare.
    fn or_name(&mut self, inst: &Inst, slot: Slot) -> Value {
        let name = rexx_value::Value::new(&self.program.module.names[slot.index()]);
        if !name.is_immediate() && !self.is_hot() {
            return self.defined(inst, RuntimeFn::OrName, slot);
        }
        let content = self.value(inst.operands[0]);
        let is_symbol = !self.program.is_assigned[slot.index()];
        self.symbols.extend(inst.result.filter(|_| is_symbol));
        if is_symbol || !self.is_hot() {
            let name = self.constant(&name);
            return self.builder.ins().select(content, content, name);
        }
        let absent = self.is(content, word::ABSENT);
        self.repair(absent, [content], |this| [this.constant(&name)])[0]
    }

    fn defined(&mut self, inst: &Inst, entry: RuntimeFn, slot: Slot) -> Value {
        let content = self.value(inst.operands[0]);
        let general = |this: &mut Self| {
            let slot = this.number(slot.0);
            [this.runtime(inst, entry, &[content, slot])]
        };
        if !self.is_hot() {
            return general(self)[0];
        }
        let absent = self.is(content, word::ABSENT);
        self.repair(absent, [content], general)[0]
    }

    fn truth(&mut self, inst: &Inst, test: Test) -> Value {
        let (value, fact) = (self.value(inst.operands[0]), self.fact(inst.operands[0]));
        if !(fact.is_whole() && fact.low >= 0 && fact.high <= 1) {
            // The words of 0 and 1 differ in one bit.
            let merged =
                self.builder.ins().bor_imm_u(value, (word::whole(0) ^ word::whole(1)) as i64);
            let (logical, refusal) = (self.is(merged, word::whole(1)), self.cold_block());
            let (accepted, failure) = (self.next_block(), self.on_raise(inst));
            self.builder.ins().brif(logical, accepted, &[], refusal, &[]);
            self.builder.switch_to_block(refusal);
            let test = self.number(test as u8);
            self.call_entry(RuntimeFn::NotLogical, &[value, test]);
            self.builder.ins().jump(failure, &[]);
            self.builder.switch_to_block(accepted);
        }
        self.is(value, word::whole(1))
    }
}
