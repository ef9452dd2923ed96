//! The embedding interface: what an application asks of a machine, beyond what other hosts do.

use std::rc::Rc;

use rexx_abi::Slot;
use rexx_builtins::Arguments;
use rexx_language::{Condition, Error, ErrorCode, Result};
use rexx_syntax::ast::{Clause, ClauseKind};
use rexx_value::{Stem, Value};

use crate::command::Addresses;
use crate::exec::Exec;
use crate::unwind::Failure;
use crate::{Ending, ExecHandle, Flow, Invocation, Machine};

impl Machine {
    /// Runs an exec as the whole program. Its commands go first to `environment`.
    pub fn run_program(
        &mut self,
        ExecHandle(exec): &ExecHandle,
        how: Invocation,
        environment: Option<&[u8]>,
        arguments: &Arguments,
    ) -> Ending {
        self.exec = Rc::clone(exec);
        self.invocation = how;
        if let Some(name) = environment {
            self.settings.addresses = Rc::new(Addresses::new(Value::new(name)));
        }
        let checked = self.check_program();
        let ending = checked.and_then(|()| self.run_exec(Rc::clone(exec), how, None, arguments));
        let ended = self.tell_hosts(|host, machine| host.program_ended(machine));
        ended.and(self.streams.flush_all()).map_err(|error| self.report_error(&error)).and(ending)
    }

    /// In a dialect that checks INTERPRET strings first, a program with a syntax error never starts.
    fn check_program(&mut self) -> Result<(), ErrorCode> {
        let exec = Rc::clone(&self.exec);
        if exec.is_compiled() || !self.dialect().rules().interpret_checks_first {
            return Ok(());
        }
        let program = exec.script(|source| self.prepare(source, None)).program();
        let Some(&first) = program.reachable_errors().first() else { return Ok(()) };
        let has_it = |clause: &Clause| matches!(&clause.kind, ClauseKind::Invalid(its) if std::ptr::eq(&**its, first));
        self.set_site(program.clauses.iter().position(has_it).unwrap_or_default());
        self.trace_back();
        self.report(&Failure::new(&first.code.with(first.subcode, &first.message), self.line()));
        Err(first.code)
    }

    /// Reports an error that belongs to no clause, and gives its code.
    pub fn report_error(&mut self, error: &Error) -> ErrorCode {
        self.report_outside_program(error);
        error.code().unwrap_or(ErrorCode::InternalFailure)
    }

    /// The same for a program that cannot be started.
    pub fn report_missing(&mut self, name: &[u8], error: &Error) -> ErrorCode {
        let script = self.prepare(b"", None);
        self.exec = Rc::new(Exec::interpreted(name.to_vec(), name.to_vec(), Vec::new(), script));
        self.report_error(error)
    }

    /// Calls an exec as an external routine.
    pub fn call_routine(
        &mut self,
        ExecHandle(exec): ExecHandle,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        self.call_exec(exec, as_function, arguments)
    }

    /// The exec that was compiled from a file of this name.
    pub fn find_compiled_file(&self, file: &[u8]) -> Option<ExecHandle> {
        self.compiled_execs.iter().find(|exec| *exec.path == *file).cloned().map(ExecHandle)
    }

    /// Calls an internal routine of the running exec. `None` if there is no such label.
    pub fn call_label(
        &mut self,
        name: &Value,
        arguments: &Arguments,
    ) -> Option<Flow<Option<Value>>> {
        self.exec.label(name)?;
        Some(self.call_named(name, false, false, arguments))
    }

    /// The name and value of each variable of the running routine, and of each stem that has one.
    pub fn visible_variables(&mut self) -> Result<Vec<(Value, Value)>> {
        let mut found = Vec::new();
        for slot in (0..self.variables.slot_count()).map(Slot) {
            let name = self.variables.name(slot).clone();
            let held = self.variables.get(slot);
            match Stem::of(held) {
                Some(stem) => stem.list(&name, &mut found)?,
                None => found.extend(held.clone().map(|value| (name, value))),
            }
        }
        Ok(found)
    }

    /// Whether the clause that is running is interpreted, so that all its variables are in reach.
    pub fn is_interpreting(&self) -> bool {
        !self.exec.is_compiled() || self.must_interpret()
    }

    /// Passes over compiled code from now on, in every exec that has its source.
    pub fn shun_compiled_code(&mut self) {
        self.tracer.tampered = true;
    }

    /// An exit has changed a variable. In a traced clause, no compiled code expects that.
    pub fn note_tampering(&mut self) {
        self.tracer.tampered |= self.exec.is_compiled() && self.is_tracing();
    }

    /// Whether the line that is being read is for interactive debug.
    pub fn is_pausing(&self) -> bool {
        self.tracer.pausing
    }

    /// Raises HALT at the end of the clause, with a description for CONDITION.
    pub fn halt_because(&mut self, description: Value) {
        self.defer(Condition::Halt, description);
    }
}
