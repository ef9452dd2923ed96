//! The calling convention: calls to the runtime, to built-in functions and to other routines.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_module::FuncId;
use rexx_abi::{CallHeader, EntryPoint, Parameter, REGISTER_ARGUMENTS, RuntimeFn};
use rexx_builtins::BuiltinId;
use rexx_ir::ir::Inst;
use rexx_value::word;

use super::Translator;

impl Translator<'_, '_> {
    fn call_function(&mut self, id: FuncId, arguments: &[Value]) -> Option<Value> {
        let callee = *self
            .callees
            .entry(id)
            .or_insert_with(|| self.program.reference(id, self.builder.func));
        let call = self.builder.ins().call(callee, arguments);
        self.builder.inst_results(call).first().copied()
    }

    /// Calls an entry with exactly these words.
    pub(super) fn call_symbol(&mut self, entry: RuntimeFn, words: &[Value]) -> Option<Value> {
        let id = self.program.import(entry.for_blanks(self.blanks()));
        self.call_function(id, words)
    }

    /// Calls an entry that needs no place or site, and does not look at what it returns.
    pub(super) fn call_entry(&mut self, entry: RuntimeFn, operands: &[Value]) -> Option<Value> {
        let words = self.words_for(None, entry, operands);
        self.call_symbol(entry, &words)
    }

    /// Calls an entry on behalf of `inst`, and leaves if it raises.
    fn try_entry(&mut self, inst: &Inst, entry: RuntimeFn, operands: &[Value]) -> Option<Value> {
        let words = self.words_for(Some(inst), entry, operands);
        let result = self.call_symbol(entry, &words)?;
        if entry.signature().raises {
            self.check_raised(inst, result);
        }
        Some(result)
    }

    pub(super) fn run_entry(&mut self, inst: &Inst, entry: RuntimeFn, operands: &[Value]) {
        self.try_entry(inst, entry, operands);
    }

    pub(super) fn runtime(&mut self, inst: &Inst, entry: RuntimeFn, operands: &[Value]) -> Value {
        self.try_entry(inst, entry, operands).expect("the entry has a result")
    }

    fn words_for(
        &mut self,
        inst: Option<&Inst>,
        entry: RuntimeFn,
        mut operands: &[Value],
    ) -> Vec<Value> {
        let mut words = Vec::new();
        for parameter in entry.signature().parameters {
            let word = match parameter {
                Parameter::Machine => self.machine(),
                Parameter::Borrowed | Parameter::Moved | Parameter::Stem => {
                    *operands.split_off_first().expect("there is an operand for each parameter")
                }
                Parameter::List => {
                    words.push(self.lay_out(operands));
                    self.word(operands.len() as u64)
                }
                Parameter::Place => {
                    let address = self.address(
                        inst.and_then(|inst| inst.op.place()).expect("the instruction has a place"),
                    );
                    self.pointer(address)
                }
                Parameter::Site => self.word(inst.expect("an instruction calls it").site.into()),
                Parameter::Function => self.word(self.index as u64),
                Parameter::Locals => self.local(0),
            };
            words.push(word);
        }
        words
    }

    /// Writes a list into the stack frame, and gives its address.
    fn lay_out(&mut self, values: &[Value]) -> Value {
        let size = &mut self.builder.func.sized_stack_slots[self.scratch].size;
        *size = (*size).max(8 * values.len() as u32);
        for (index, &value) in (0..).zip(values) {
            self.builder.ins().stack_store(I64, value, self.scratch, 8 * index);
        }
        self.builder.ins().stack_addr(I64, self.scratch, 0)
    }

    pub(super) fn call_builtin(&mut self, inst: &Inst, builtin: BuiltinId) -> Value {
        let mut words = self.operands(inst);
        let registers = Some(words.len()).filter(|count| (1..=REGISTER_ARGUMENTS).contains(count));
        if registers.is_none() {
            words = vec![self.lay_out(&words), self.word(words.len() as u64)];
        }
        words.insert(0, self.machine());
        let id = self.program.import_builtin(builtin, registers);
        let result = self.call_function(id, &words).expect("a function has a result");
        self.check_raised(inst, result);
        result
    }

    fn check_raised(&mut self, inst: &Inst, result: Value) {
        let (raised, failure) = (self.is(result, word::RAISED), self.on_raise(inst));
        self.leave_if(raised, failure);
    }

    pub(super) fn call(
        &mut self,
        inst: &Inst,
        target: EntryPoint,
        as_function: bool,
        holds_condition: bool,
    ) -> Value {
        let arguments = self.operands(inst);
        let routine = &self.program.routines[target.function as usize];
        let (id, may_go_on) = (routine.id, routine.may_go_on);
        if routine.needs_activation || holds_condition {
            let leading = vec![
                self.number(target.function),
                self.number(target.entry),
                self.number(as_function),
            ];
            return self.runtime(inst, RuntimeFn::Activate, &[leading, arguments].concat());
        }
        let header = self.word(CallHeader::new(as_function, arguments.len(), target.entry).0);
        let absent = std::iter::repeat(self.word(word::ABSENT));
        let words: Vec<_> = [self.machine(), header]
            .into_iter()
            .chain(arguments.iter().copied().chain(absent).take(REGISTER_ARGUMENTS))
            .collect();
        let result = self.call_function(id, &words).expect("a routine has a result");
        let raised = self.is(result, word::RAISED);
        self.repair(raised, [result], |this| {
            // A routine that cannot go on has no more use for its arguments.
            let operands =
                [vec![this.number(as_function)], if may_go_on { arguments } else { Vec::new() }]
                    .concat();
            [this.runtime(inst, RuntimeFn::Recover, &operands)]
        })[0]
    }
}
