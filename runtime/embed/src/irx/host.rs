//! Gives a program the commands, functions, execs and exits of its environment.

use std::cell::RefCell;
use std::ffi::c_int;
use std::rc::Rc;

use rexx_builtins::Question;
use rexx_host_common::{first_word, upper};
use rexx_language::{ErrorCode, Quoted, Result};
use rexx_machine::{
    Answer, Call, Ending, ExecHandle, Flow, Host, Invocation, Machine, Output, Reply, Status, Turn,
};
use rexx_system::{DataStack, search};
use rexx_value::Value;

use super::blocks::{CommandEntry, Field, Module, Name, Piece, length};
use super::environment::{Environment, Handle};
use super::load::Origin;
use super::settings::{Flag, OWN_ROUTINE};
use super::{OK, execio, modules, stack, terminal};
use crate::boundary::loader::Address;
use crate::boundary::text::{Bytes, Lent};
use crate::callout::{call_blind, call_exit, call_handler};
use crate::directives::Directive;
use crate::run::Run;
use crate::saa;

pub fn join(machine: &mut Machine, run: &Rc<Run>, environment: &Rc<Environment>, main: Origin) {
    machine.keep_execs();
    machine.add_host(Rc::new(terminal::Terminal(Rc::clone(environment))));
    saa::join(machine, run, saa::Exits::default());
    machine.data_stack =
        DataStack::kept_by(Box::new(stack::Keeping(environment.clone(), run.clone())));
    let language = environment.settings.language;
    if !language.is(b"ENU") {
        // SETLANG refuses a code that it does not know, and messages are in English anyway.
        let _ =
            machine.call_external(&"SETLANG".into(), false, &[Some(Value::new(language.text()))]);
    }
    let (environment, run) = (Rc::clone(environment), Rc::clone(run));
    machine.add_host(Rc::new(Services { environment, run, main, others: RefCell::default() }));
}

struct Services {
    environment: Rc<Environment>,
    run: Rc<Run>,
    main: Origin,
    /// Of the other execs that have been loaded, one for each name.
    others: RefCell<Vec<Origin>>,
}

impl Services {
    fn call_routine(
        &self,
        machine: &mut Machine,
        address: Address,
        entry: CommandEntry,
        command: &Value,
    ) -> Flow<Reply> {
        type Routine = extern "C" fn(Bytes, Bytes, i32, &mut Field<16>, &mut i32, Handle) -> c_int;
        let (mut name, mut command) = (entry.name.lend(), Lent::new(&command.text()));
        let (Piece { bytes, length }, mut token, mut rc) =
            (Piece::lend(&mut command), entry.token, 0);
        let condition = call_handler(machine, &self.run, || {
            address.to::<Routine>()(
                name.bytes(),
                bytes,
                length,
                &mut token,
                &mut rc,
                self.environment.handle(),
            )
        })?;
        let status = match condition.unsigned_abs() {
            0 => Status::Normal,
            1..=12 => Status::Error,
            13.. => Status::Failure,
        };
        Ok(Reply { status, ..rc.into() })
    }

    /// The commands of MVS and TSO on which the environment has a bearing.
    fn own_command(&self, machine: &mut Machine, command: &[u8]) -> Flow<Answer<c_int>> {
        let (verb, operands) = first_word(command);
        let immediate = match (&upper(verb)[..], upper(operands)) {
            ("EXECIO", _) => return execio::run(&self.environment, machine, operands),
            ("EXECUTIL", operand) => operand,
            (verb, _) => verb.to_owned(),
        };
        match &immediate[..] {
            "HT" => self.run.directives.add(Directive::Mute),
            "RT" => drop(self.run.directives.take(Directive::Mute)),
            _ => return Ok(None),
        }
        Ok(Some(OK))
    }

    fn exit(&self, machine: &mut Machine, module: Module) -> Result<()> {
        let exit = self.environment.routines[module as usize];
        if exit.is_none() || call_exit(machine, &self.run, || self.environment.call(exit)) == OK {
            return Ok(());
        }
        let name = self.environment.settings.module(module);
        Err(ErrorCode::SystemService.with(1, format!("The exit {name} failed")))
    }

    fn user_id(&self) -> Result<Answer<Value>> {
        type Routine = extern "C" fn(Bytes, Bytes, &mut i32, Handle) -> c_int;
        let Some(routine) = self.environment.routine::<Routine>(Module::UserId) else {
            return Ok(None);
        };
        let (mut function, mut buffer) = (Name::new("USERID").lend(), [0; 160]);
        let (mut used, handle) = (length(buffer.len()), self.environment.handle());
        let rc =
            call_blind(|| routine(function.bytes(), Bytes::lend(&mut buffer), &mut used, handle));
        let name = buffer.get(..used as usize).filter(|_| rc == OK).map(Value::new);
        name.map(Some).ok_or_else(|| ErrorCode::SystemService.with(1, "The user ID routine failed"))
    }
}

impl Host for Services {
    fn has_environment(&self, name: &[u8]) -> bool {
        self.environment.command_entry(name).is_some()
    }

    fn hides_environment(&self, name: &[u8]) -> bool {
        !self.has_environment(name) && !saa::has_handler(name)
    }

    fn command(&self, machine: &mut Machine, name: &[u8], command: &Value) -> Flow<Answer<Reply>> {
        let text = command.text();
        let routine = match self.environment.command_entry(name) {
            Some(entry) if entry.routine.is(OWN_ROUTINE) => {
                let is_rexx = matches!(name, b"MVS" | b"TSO");
                let rc = if is_rexx { self.own_command(machine, &text)? } else { None };
                return Ok(rc.map(Reply::from));
            }
            None if saa::has_handler(name) => return Ok(None),
            entry => entry.and_then(|entry| Some((modules::find(entry.routine)?, entry))),
        };
        Ok(Some(match routine {
            Some((address, entry)) => self.call_routine(machine, address, entry, command)?,
            None => machine.lacks_command(name, first_word(&text).0)?.into(),
        }))
    }

    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        let (environment, is_first) = (&self.environment, call.turn == Turn::BeforeExecs);
        if is_first && environment.has(Flag::CloseExecs) {
            machine.forget_execs();
        }
        let in_library = || {
            let is_turn = is_first != environment.has(Flag::ExecsBeforeModules);
            let may_be = call.name.len() <= size_of::<Name>()
                && !rexx_host_registry::has_function(call.name);
            (is_turn && may_be).then(|| modules::in_libraries(Name::new(call.name)))?
        };
        let packaged = is_first.then(|| environment.packaged_function(call.name)).flatten();
        match packaged.or_else(in_library) {
            Some(address) => environment.call_function(machine, &self.run, address, call).map(Some),
            None if call.name == b"STORAGE" && environment.has(Flag::NoStorage) => {
                let detail = format!("{} cannot be used in this environment", Quoted(call.name));
                Err(ErrorCode::IncorrectCall.with(1, detail).into())
            }
            None => Ok(None),
        }
    }

    fn supply_exec(
        &self,
        machine: &mut Machine,
        name: &[u8],
    ) -> Result<Answer<Option<ExecHandle>>> {
        let (environment, own) = (&self.environment, self.main.dd.folded());
        let is_usual = |dd: Name| dd.is_null() || dd.is(b"SYSEXEC");
        let load_dd = environment.settings.module(Module::LoadDd);
        // The usual search knows of ALTLIB too.
        if environment.has(Flag::Tso)
            && !environment.has(Flag::NoLoadDd)
            && is_usual(load_dd)
            && is_usual(own)
        {
            return Ok(None);
        }
        let Some((exec, mut origin)) = environment.search(machine, name, own)? else {
            let file = search::find_exec(name, &search::folders_in("REXX_PATH"));
            return file.map(|file| machine.load_exec(name, file)).transpose().map(Some);
        };
        origin.name = name.to_ascii_uppercase();
        let mut others = self.others.borrow_mut();
        others.retain(|other| other.name != origin.name);
        others.push(origin);
        Ok(Some(Some(exec)))
    }

    fn answer(&self, _: &mut Machine, question: Question) -> Result<Answer<Value>> {
        match question {
            Question::LineSize => Ok(Some(self.environment.line_size().into())),
            Question::UserId => self.user_id(),
            _ => Ok(None),
        }
    }

    fn source_string(&self, machine: &Machine) -> Answer<Value> {
        let (others, settings) = (self.others.borrow(), &self.environment.settings);
        let unknown = Origin { name: machine.exec_name().to_vec(), ..Origin::default() };
        let other = || others.iter().find(|other| other.name == unknown.name).unwrap_or(&unknown);
        let origin = if machine.exec_depth() <= 1 { &self.main } else { other() };
        let words = [
            b"TSO",
            machine.invocation().name().as_bytes(),
            &origin.name,
            origin.dd.text(),
            &origin.data_set,
            b"",
            self.main.environment.text(),
            settings.address_space.text(),
            settings.token.text(),
        ];
        // Each must be one word.
        let word = |text: &[u8]| match text {
            [] => vec![b'?'],
            _ => text.iter().map(|&byte| if byte == b' ' { 0 } else { byte }).collect(),
        };
        Some(Value::new(&words.map(word).join(&b' ')))
    }

    fn handle_interrupts(&self, _: &mut Machine) -> Flow<()> {
        let (environment, directives) = (&self.environment, &self.run.directives);
        let exit = environment.routines[Module::Attention as usize];
        if exit.is_some()
            && directives.take(Directive::Attention)
            && call_blind(|| environment.call(exit)) == OK
        {
            directives.add(Directive::Halt);
        }
        Ok(())
    }

    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        self.exit(machine, Module::ExecInit)
    }

    fn exec_leaving(&self, machine: &mut Machine) -> Result<()> {
        self.exit(machine, Module::ExecTerm)
    }

    fn exec_ended(&self, machine: &mut Machine, _: Invocation, _: &Ending) -> Result<()> {
        if machine.exec_depth() == 0 { self.exit(machine, Module::ExecTerm) } else { Ok(()) }
    }

    fn takes(&self, _: &Machine, output: Output) -> bool {
        output == Output::Message
            || output == Output::Say && self.run.directives.has(Directive::Mute)
    }

    fn write(&self, _: &mut Machine, output: Output, line: &[u8]) -> Result<Answer<()>> {
        if output == Output::Message {
            self.environment.message(line);
        }
        Ok(Some(()))
    }
}
