//! Dispatches calls by name, and runs an external exec in a scope of its own.

use std::rc::Rc;

use rexx_builtins::{Arguments, BuiltinId, Implementation};
use rexx_language::{Condition, Dialect, Error, ErrorCode, MessageStyle, Quoted, Result, shift};

use rexx_value::Value;

use crate::command::Addresses;
use crate::exec::{Exec, Invocation, Library};
use crate::settings::Settings;
use crate::{Answer, Call, Ending, ExecHandle, Flow, Machine, Transfer, Turn};

impl Machine {
    /// The arguments must have passed the table's check.
    #[inline(always)]
    pub fn call_builtin(&mut self, builtin: BuiltinId, arguments: &Arguments) -> Result<Value> {
        (builtin.get().fast_path)(&mut self.context, arguments)
            .map_or_else(|| self.call_general_builtin(builtin, arguments), Ok)
    }

    /// The same, without the fast path.
    #[inline(always)]
    pub fn call_general_builtin(
        &mut self,
        builtin: BuiltinId,
        arguments: &Arguments,
    ) -> Result<Value> {
        match builtin.get().implementation {
            Implementation::Pure(function) => function(&mut self.context, arguments),
            Implementation::Stateful(function, _) => function(self, arguments),
        }
    }

    /// Calls whatever `name` means now: a label unless it is `quoted`, a built-in, or an exec.
    pub(crate) fn call_named(
        &mut self,
        name: &Value,
        quoted: bool,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        if let Some(label) = self.exec.label(name).filter(|_| !quoted).cloned() {
            self.set_sigl();
            return self.activate(&label.target, as_function, arguments);
        }
        match BuiltinId::find_in(self.dialect(), &name.text())
            .filter(|id| !self.is_replaced(id.get().name.as_bytes()))
        {
            Some(builtin)
                if builtin.get().is_native_to(self.dialect())
                    || self.find_compiled_exec(&name.text()).is_none() =>
            {
                builtin.get().check_arguments(arguments.iter().map(Option::is_some))?;
                Ok(Some(self.call_builtin_in_mode(builtin, arguments)?))
            }
            _ => self.call_external(name, as_function, arguments),
        }
    }

    /// `CALL (name)`. A name that means nothing as it is may be meant in upper case.
    pub fn call_value(&mut self, name: &Value, arguments: &Arguments) -> Flow<Option<Value>> {
        let name = if self.exec.label(name).is_some() || name.text().contains(&b'/') {
            name.clone()
        } else if self.settings.etmode {
            Value::try_new(&shift::to_upper(&name.text()))?
        } else {
            name.to_upper()?
        };
        self.call_named(&name, false, false, arguments)
    }

    pub fn call_compiled_exec(
        &mut self,
        index: usize,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        let exec = Rc::clone(&self.compiled_execs[index]);
        match self.call_package(&exec.name, as_function, arguments, Turn::BeforeExecs)? {
            Some(result) => Ok(result),
            None => self.call_exec(exec, as_function, arguments),
        }
    }

    pub fn call_external(
        &mut self,
        name: &Value,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        let text = name.text();
        if let Some(result) = self.call_package(&text, as_function, arguments, Turn::BeforeExecs)? {
            return Ok(result);
        }
        if let Some(exec) = self.find_routine(name)? {
            return self.call_exec(exec, as_function, arguments);
        }
        self.call_package(&text, as_function, arguments, Turn::AfterExecs)?.ok_or_else(|| {
            let places = match self.dialect() {
                Dialect::Regina => "REGINA_MACROS, the working folder, PATH",
                _ => "SYSEXEC, SYSPROC",
            };
            let detail = format!("There is no routine {}: no such label, built-in function, or exec in {places} or REXX_PATH", Quoted(&text));
            ErrorCode::RoutineNotFound.with(1, detail).into()
        })
    }

    fn call_package(
        &mut self,
        name: &[u8],
        as_function: bool,
        arguments: &Arguments,
        turn: Turn,
    ) -> Flow<Answer<Option<Value>>> {
        let call = Call { name, as_function, arguments, turn };
        let answer = self.ask_hosts(|host, machine| host.call(machine, &call));
        if !matches!(answer, Ok(None)) {
            self.note_outside_change();
        }
        match answer? {
            Some(None) if as_function => Err(no_result(name).into()),
            answer => Ok(answer),
        }
    }

    /// Runs an exec for a host. Its commands go first to `environment`, or to the caller's.
    pub fn invoke(
        &mut self,
        ExecHandle(exec): &ExecHandle,
        how: Invocation,
        environment: Option<&[u8]>,
        arguments: &Arguments,
    ) -> Flow<Ending> {
        self.check_stack()?;
        match self.run_exec(Rc::clone(exec), how, environment, arguments) {
            Err(ErrorCode::Interrupted) => {
                let description = self.unclaimed_halt.take().ok_or_else(|| self.abort())?;
                self.defer(Condition::Halt, description);
                self.handle_interrupts().map(|()| Ok(None))
            }
            Err(code @ (ErrorCode::ControlStackFull | ErrorCode::StorageExhausted)) => {
                let detail = format!("The routine {} ran out of room", Quoted(&exec.name));
                Err(code.with(1, detail).into())
            }
            ending => self.go_on_after(ending),
        }
    }

    pub(crate) fn call_exec(
        &mut self,
        exec: Rc<Exec>,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        let how = if as_function { Invocation::Function } else { Invocation::Subroutine };
        let exec = ExecHandle(exec);
        let name = &exec.0.name;
        let ending = if self.dialect() == Dialect::Regina {
            self.hosts.callers.push(Rc::clone(&self.exec));
            let ending = self.invoke(&exec, how, None, arguments);
            self.hosts.callers.pop();
            ending
        } else {
            self.invoke(&exec, how, None, arguments)
        };
        match ending? {
            Ok(None) if as_function => Err(no_result(name).into()),
            Ok(result) => Ok(result),
            // To its caller in Regina, a routine that fails has only given no result.
            Err(_) if self.streams.regina.is_some_and(|it| !it.halt_on_failed_call) => {
                if as_function {
                    Err(no_result(name).into())
                } else {
                    Ok(None)
                }
            }
            Err(code) => {
                let (name, number) = (Quoted(name), code.number());
                let detail = format!("The routine {name} ended with error {number}");
                Err(ErrorCode::IncorrectCall.with(1, detail).into())
            }
        }
    }

    /// Runs an exec in a scope of its own, with fresh settings. An error is reported here.
    pub(crate) fn run_exec(
        &mut self,
        exec: Rc<Exec>,
        invocation: Invocation,
        environment: Option<&[u8]>,
        arguments: &Arguments,
    ) -> Ending {
        let outermost = self.hosts.exec_depth == 0;
        self.hosts.exec_depth += 1;
        let start = exec.start;
        let caller = (
            std::mem::replace(&mut self.exec, exec),
            std::mem::replace(&mut self.invocation, invocation),
        );
        let outcome =
            self.with_activation(invocation == Invocation::Function, arguments, |machine| {
                machine.set_site(0);
                if !outermost {
                    let addresses = match environment {
                        Some(name) => Rc::new(Addresses::new(Value::new(name))),
                        None => Rc::clone(&machine.settings.addresses),
                    };
                    *machine.settings_mut() =
                        Settings { addresses, ..Settings::new(machine.dialect()) };
                    machine.publish_numeric();
                    machine.variables.open_scope();
                }
                machine.activation.is_exec = true;
                machine.begin_exec_trace();
                machine.tell_hosts(|host, machine| host.exec_started(machine))?;
                machine.poll()?;
                machine.run_from(&start)
            });
        let outcome = if outermost { outcome } else { self.leave_exec(outcome) };
        let result = outcome.or_else(|unwind| {
            let failure = match *unwind.0 {
                Transfer::Exit(result) | Transfer::Return(result) => return Ok(result),
                Transfer::Fatal(failure) => failure,
                Transfer::Raise(error) => crate::unwind::Failure::new(&error, 0),
                Transfer::Jump(_) => unreachable!("an activation follows its own jumps"),
            };
            // Endless recursion through execs is reported once, not at each level.
            if outermost || failure.code != ErrorCode::ControlStackFull {
                self.report(&failure);
            }
            Err(failure.code)
        });
        (self.exec, self.invocation) = caller;
        self.hosts.exec_depth -= 1;
        match self.tell_hosts(|host, machine| host.exec_ended(machine, invocation, &result)) {
            Ok(()) => result,
            Err(error) => {
                self.report_outside_program(&error);
                Err(error.code().unwrap_or(ErrorCode::SystemService))
            }
        }
    }

    /// Closes the scope of an exec, once the hosts have had a last look at it.
    fn leave_exec(&mut self, outcome: Flow<Option<Value>>) -> Flow<Option<Value>> {
        let told = self.tell_hosts(|host, machine| host.exec_leaving(machine));
        told.and(self.variables.close_scope()).map_err(Into::into).and(outcome)
    }

    /// The string of PARSE SOURCE.
    pub fn source_string(&self) -> Value {
        if let Some(string) = self.hosts().find_map(|host| host.source_string(self)) {
            return string;
        }
        let rules = self.dialect().rules();
        // Each name must stay one word.
        let word = |name: &[u8]| {
            name.iter().map(|&byte| if byte == b' ' { 0 } else { byte }).collect::<Vec<_>>()
        };
        let full_path = self.exec.full_path();
        let (name, path) = (word(&self.exec.name), word(&full_path));
        let (system, how, environment) = (
            rules.system.as_bytes(),
            self.invocation.name().as_bytes(),
            rules.first_environment.as_bytes(),
        );
        let space = self.hosts().find_map(|host| host.address_space()).unwrap_or("TSO/E");
        let (mut dd, mut data_set, mut file_mode) = (&b"?"[..], &path[..], *b"A1");
        match &self.exec.library {
            Library::Unknown => {}
            Library::DataSet { dd: its_dd, name } => {
                dd = its_dd.as_ref().map_or(dd, String::as_bytes);
                data_set = name.as_ref().map_or(data_set, String::as_bytes);
            }
            Library::Disk(letter) => file_mode[0] = *letter as u8,
        }
        let words: &[&[u8]] = match rules.messages {
            MessageStyle::Irx => {
                &[system, how, &name, dd, data_set, b"?", environment, space.as_bytes(), b"?"]
            }
            MessageStyle::Dms => &[system, how, &name, b"EXEC", &file_mode, &name, environment],
            MessageStyle::Ansi => &[system, how, &full_path],
        };
        Value::new(&self.charset().from_text(&words.join(&b' ')))
    }

    /// The string of PARSE VERSION.
    pub fn version_string(&self) -> Value {
        const RELEASED: &str = "21 Dec 2026";
        let level = self.dialect().rules().level;
        // Programs look for `REXX-Regina` at the start, and for a version after the underscore.
        let like = if self.dialect() == Dialect::Regina { "Regina_3.9.6(MT)-" } else { "" };
        format!("REXX-{like}AOT_{} {level} {RELEASED}", env!("CARGO_PKG_VERSION")).as_str().into()
    }
}

fn no_result(name: &[u8]) -> Error {
    ErrorCode::NoResult.with(1, format!("The function {} ended without a result", Quoted(name)))
}
