//! Takes a program's commands, calls and terminal to the exits and the registered routines.

use std::cell::{Cell, RefCell};
use std::ffi::{c_uint, c_ulong, c_ushort};
use std::rc::Rc;

use rexx_builtins::{BuiltinId, Caller, Question};
use rexx_language::{ErrorCode, Quoted, Result};
use rexx_machine::{
    Answer, Call, Ending, ExecHandle, Flow, Host, Invocation, Machine, Output, Reply, Status, Turn,
};
use rexx_system::DataStack;
use rexx_value::Value;

use super::exits::{self, Bits, CommandBlock, Exit, Exits, FlagAndString, FunctionBlock, Service};
use super::registry::{self, Kind};
use super::strings::{LentArguments, Returned, RxString};
use super::{functions, macros, queues};
use crate::boundary::loader::Address;
use crate::boundary::text::{Array, Bytes, Lent};
use crate::callout::{call_blind, call_exit, call_function, call_handler, call_terminal};
use crate::run::Run;

/// Installs every host. The application's routines come before those of TSO/E and CMS, and its
/// terminal after, so that OUTTRAP and HT still work.
pub fn join(machine: &mut Machine, run: &Rc<Run>, exits: Exits) {
    let (traced, load_failure) = Default::default();
    let session = Rc::new(Session { run: Rc::clone(run), exits, traced, load_failure });
    machine.data_stack = DataStack::kept_by(Box::new(queues::Current(Rc::clone(&session))));
    machine.add_host(Rc::new(Terminal(Rc::clone(&session))));
    rexx_host_registry::install(machine);
    machine.add_host(session);
    machine.add_host(run.clone());
    // Compiled code can neither start tracing at any clause, nor call another SUBSTR.
    if exits.has(Exit::Trace) || registry::has_function_that(|it| BuiltinId::find(it).is_some()) {
        machine.shun_compiled_code();
    }
}

/// Adds the application's routines to a machine that is running, and takes over its data stack.
pub fn join_late(machine: &mut Machine, run: &Rc<Run>) {
    let (exits, traced, load_failure) = Default::default();
    let session = Rc::new(Session { run: Rc::clone(run), exits, traced, load_failure });
    let kept = DataStack::kept_by(Box::new(queues::Current(Rc::clone(&session))));
    queues::set_session(std::mem::replace(&mut machine.data_stack, kept));
    machine.add_host(session);
    machine.add_host(run.clone());
}

pub struct Session {
    pub run: Rc<Run>,
    pub exits: Exits,
    /// What the trace exit said last.
    traced: Cell<bool>,
    /// Why RXFUNCADD last failed.
    pub load_failure: RefCell<String>,
}

impl Session {
    /// Calls an exit whose block is one string to fill. That string is absent if the exit nulls it.
    pub fn ask_for_string(&self, service: Service) -> Result<Answer<Option<Value>>> {
        let mut buffer = Returned::new();
        let mut string = buffer.offer();
        let handled = self.exits.call(service, &mut string);
        let value = buffer.take(string)?;
        Ok(handled?.then_some(value))
    }

    fn queue_name(&self) -> Lent {
        Lent::new(self.run.queue.borrow().as_deref().unwrap_or(queues::SESSION))
    }

    fn command_exit(
        &self,
        machine: &mut Machine,
        name: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        const FAILURE: u32 = 0;
        const ERROR: u32 = 1;
        // The current environment is passed as the host has spelled it.
        let current = machine.environment();
        let current = current.text();
        let name = if current.eq_ignore_ascii_case(name) { &current } else { name };
        let (mut name, mut command) = (Lent::new(name), Lent::new(&command.text()));
        let mut buffer = Returned::new();
        let mut block = CommandBlock {
            environment: name.bytes(),
            environment_length: name.length() as c_ushort,
            command: RxString::lend(&mut command),
            rc: buffer.offer(),
            ..CommandBlock::default()
        };
        let handled =
            call_handler(machine, &self.run, || self.exits.call(exits::RXCMDHST, &mut block));
        let rc = buffer.take(block.rc)?;
        Ok(handled??.then(|| reply(rc, block.flags.has(ERROR), block.flags.has(FAILURE))))
    }

    fn call_subcom(&self, machine: &mut Machine, entry: Address, command: &Value) -> Flow<Reply> {
        const ERROR: c_ushort = 1;
        const FAILURE: c_ushort = 2;
        let handler: extern "C" fn(&mut RxString, &mut c_ushort, &mut RxString) -> c_uint =
            entry.to();
        let (mut command, mut buffer) = (Lent::new(&command.text()), Returned::new());
        let (mut command, mut flags, mut rc) = (RxString::lend(&mut command), 0, buffer.offer());
        let called =
            call_handler(machine, &self.run, || handler(&mut command, &mut flags, &mut rc));
        let rc = buffer.take(rc)?;
        called.map(|_| reply(rc, flags & ERROR != 0, flags & FAILURE != 0))
    }

    fn function_exit(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        const INCORRECT: u32 = 0;
        const NOT_FOUND: u32 = 1;
        const SUBROUTINE: u32 = 2;
        let (mut name, mut queue) = (Lent::new(call.name), self.queue_name());
        let (mut arguments, mut buffer) = (LentArguments::new(call.arguments), Returned::new());
        let short = |count: usize| c_ushort::try_from(count).map_err(|_| incorrect_call(call));
        let mut block = FunctionBlock {
            flags: Bits::only(SUBROUTINE, !call.as_function),
            name: name.bytes(),
            name_length: short(name.length())?,
            queue: queue.bytes(),
            queue_length: short(queue.length())?,
            count: short(call.arguments.len())?,
            arguments: arguments.array(),
            result: buffer.offer(),
        };
        let called =
            call_function(machine, &self.run, || self.exits.call(exits::RXFNCCAL, &mut block));
        let result = buffer.take(block.result)?;
        let (handled, set_result) = called?;
        if !handled? {
            Ok(None)
        } else if block.flags.has(NOT_FOUND) {
            let detail = format!("The exit RXFNCCAL has no routine {}", Quoted(call.name));
            Err(ErrorCode::RoutineNotFound.with(1, detail).into())
        } else if block.flags.has(INCORRECT) {
            Err(incorrect_call(call).into())
        } else {
            Ok(Some(set_result.or(result)))
        }
    }

    fn call_registered(
        &self,
        machine: &mut Machine,
        entry: Address,
        call: &Call,
    ) -> Flow<Option<Value>> {
        type Function =
            extern "C" fn(Bytes, usize, Array<RxString>, Bytes, &mut RxString) -> c_uint;
        let (mut name, mut queue) = (Lent::new(&call.name.to_ascii_uppercase()), self.queue_name());
        let (mut arguments, mut buffer) = (LentArguments::new(call.arguments), Returned::new());
        let (function, count, mut result) =
            (entry.to::<Function>(), call.arguments.len(), buffer.offer());
        let called = call_function(machine, &self.run, || {
            function(name.bytes(), count, arguments.array(), queue.bytes(), &mut result)
        });
        let result = buffer.take(result)?;
        match called? {
            (0, set_result) => Ok(set_result.or(result)),
            _ => Err(incorrect_call(call).into()),
        }
    }

    fn tell(&self, machine: &mut Machine, service: Service) -> Result<()> {
        if !self.exits.has(service.0) {
            return Ok(());
        }
        call_exit(machine, &self.run, || self.exits.call(service, &mut ())).map(drop)
    }

    fn test_halt(&self, machine: &mut Machine) -> Result<()> {
        let mut block = FlagAndString::default();
        let handled = call_blind(|| self.exits.call(exits::RXHLTTST, &mut block));
        let description = Returned::new().take(block.1)?;
        if handled? && block.0.has(0) {
            machine.halt_because(description.unwrap_or_default());
            call_blind(|| self.exits.call(exits::RXHLTCLR, &mut ()))?;
        }
        Ok(())
    }

    fn test_trace(&self, machine: &mut Machine) -> Result<()> {
        let mut flags = Bits::default();
        let handled = call_blind(|| self.exits.call(exits::RXTRCTST, &mut flags))?;
        if handled && self.traced.replace(flags.has(0)) != flags.has(0) {
            machine.trace_everywhere(flags.has(0));
        }
        Ok(())
    }
}

fn reply(rc: Option<Value>, error: bool, failure: bool) -> Reply {
    let status = match (failure, error) {
        (true, _) => Status::Failure,
        (_, true) => Status::Error,
        _ => Status::Normal,
    };
    Reply { rc: rc.filter(|rc| !rc.is_empty()).unwrap_or(Value::ZERO), status }
}

pub fn incorrect_call(call: &Call) -> rexx_language::Error {
    ErrorCode::IncorrectCall.with(1, format!("The routine {} refused the call", Quoted(call.name)))
}

impl Host for Session {
    fn has_environment(&self, environment: &[u8]) -> bool {
        super::has_handler(environment)
    }

    fn command(&self, machine: &mut Machine, name: &[u8], command: &Value) -> Flow<Answer<Reply>> {
        if self.exits.has(Exit::Command) {
            if let Some(reply) = self.command_exit(machine, name, command)? {
                return Ok(Some(reply));
            }
        }
        let handler = registry::find(Kind::Subcom, name);
        handler.map(|handler| self.call_subcom(machine, handler.entry, command)).transpose()
    }

    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        if call.turn == Turn::AfterExecs {
            return macros::call_last(machine, call);
        }
        // To Regina these are built in, and so no exit sees them.
        if let Some(result) = functions::answer(self, machine, call)? {
            return Ok(Some(result));
        }
        if self.exits.has(Exit::Function) {
            if let Some(result) = self.function_exit(machine, call)? {
                return Ok(Some(result));
            }
        }
        let function = registry::find(Kind::Function, call.name);
        function.map(|function| self.call_registered(machine, function.entry, call)).transpose()
    }

    fn replaces_builtin(&self, name: &[u8]) -> bool {
        registry::find(Kind::Function, name).is_some()
    }

    fn supply_exec(
        &self,
        machine: &mut Machine,
        name: &[u8],
    ) -> Result<Answer<Option<ExecHandle>>> {
        Ok(macros::load(machine, name, Some(macros::BEFORE))?.map(Some))
    }

    fn answer(&self, _: &mut Machine, question: Question) -> Result<Answer<Value>> {
        match question {
            Question::LineSize => {
                let mut size: c_ulong = 0;
                let handled = call_blind(|| self.exits.call(exits::RXSIOTLL, &mut size))?;
                // An exit that was written for Regina may claim what it does not know.
                Ok((handled && size > 0).then(|| (size as usize).into()))
            }
            Question::Variable(name) => {
                let (mut name, mut buffer) = (Lent::new(name), Returned::new());
                let mut block = [RxString::lend(&mut name), buffer.offer()];
                let handled = call_blind(|| self.exits.call(exits::RXENVGET, &mut block));
                let value = buffer.take(block[1])?;
                Ok(handled?.then(|| value.unwrap_or_default()))
            }
            Question::SetVariable(name, value) => {
                let mut copies = [name, value].map(Lent::new);
                let mut block = copies.each_mut().map(RxString::lend);
                let handled = call_blind(|| self.exits.call(exits::RXENVSET, &mut block))?;
                Ok(handled.then_some(Value::EMPTY))
            }
            Question::SwitchQueue(name) => functions::switch_queue(self, name).map(Some),
            Question::UserId => Ok(None),
        }
    }

    fn handle_interrupts(&self, machine: &mut Machine) -> Flow<()> {
        if self.exits.has(Exit::Halt) || self.exits.has(Exit::Trace) {
            machine.request_attention();
            self.test_halt(machine)?;
            self.test_trace(machine)?;
        }
        Ok(())
    }

    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        if machine.exec_depth() == 1 { self.tell(machine, exits::RXINIEXT) } else { Ok(()) }
    }

    fn exec_ended(&self, machine: &mut Machine, _: Invocation, _: &Ending) -> Result<()> {
        if machine.exec_depth() == 0 { self.tell(machine, exits::RXTEREXT) } else { Ok(()) }
    }
}

struct Terminal(Rc<Session>);

impl Host for Terminal {
    fn takes(&self, _: &Machine, output: Output) -> bool {
        self.0.exits.has(Exit::Terminal)
            && matches!(output, Output::Say | Output::Trace | Output::Message)
    }

    fn write(&self, machine: &mut Machine, output: Output, line: &[u8]) -> Result<Answer<()>> {
        let (Session { run, exits, .. }, mut line) = (&*self.0, Lent::new(line));
        let mut block = RxString::lend(&mut line);
        let handled = match output {
            Output::Say => call_exit(machine, run, || exits.call(exits::RXSIOSAY, &mut block)),
            _ => call_terminal(machine, run, || exits.call(exits::RXSIOTRC, &mut block)),
        };
        Ok(handled?.then_some(()))
    }

    fn read(&self, machine: &mut Machine) -> Result<Answer<Value>> {
        let service = if machine.is_pausing() { exits::RXSIODTR } else { exits::RXSIOTRD };
        let line = call_terminal(machine, &self.0.run, || self.0.ask_for_string(service))?;
        Ok(line.map(Option::unwrap_or_default))
    }
}
