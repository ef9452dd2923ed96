//! The chain of responsibility by which hosts join a machine: TSO/E, CMS, or an application that
//! embeds REXX.
//!
//! The machine puts each question to its hosts, the newest first, and does the default thing if
//! none answers. It holds no borrow of a host meanwhile, so a host may run an exec that comes back
//! to it. A host must therefore let go of its own state before it calls the machine.

mod embedding;
mod terminal;
mod variables;

use std::rc::Rc;

use rexx_builtins::{Arguments, Question};
use rexx_language::{ErrorCode, Presets, Result};
use rexx_value::Value;

use crate::exec::Exec;
use crate::{ExecHandle, ExecPath, Flow, Interrupt, Invocation, Machine, Unwind};
pub use terminal::Output;
pub use variables::{Lines, Variable};

/// `None` leaves the question to the next host.
pub type Answer<T> = Option<T>;

/// How an exec ended: with its result, or with an error that has been reported.
pub type Ending = Result<Option<Value>, ErrorCode>;

/// Names of environments come in upper case.
#[allow(unused_variables)]
pub trait Host {
    fn has_environment(&self, environment: &[u8]) -> bool {
        false
    }

    /// Whether SUBCOM is to deny an environment that another host has.
    fn hides_environment(&self, environment: &[u8]) -> bool {
        false
    }

    fn command(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        Ok(None)
    }

    /// Calls a routine of a function package, which may have no result.
    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        Ok(None)
    }

    /// Replaces the search of SYSEXEC, SYSPROC and `REXX_PATH`.
    fn find_in_libraries(&self, name: &[u8]) -> Answer<Option<ExecPath>> {
        None
    }

    /// Looks for an exec that is in none of those libraries.
    fn find_on_disks(&self, machine: &Machine, name: &[u8]) -> Option<ExecPath> {
        None
    }

    /// The eighth word of PARSE SOURCE, in place of `TSO/E`.
    fn address_space(&self) -> Answer<&'static str> {
        None
    }

    /// Replaces the whole search for an exec that is not compiled in.
    fn supply_exec(
        &self,
        machine: &mut Machine,
        name: &[u8],
    ) -> Result<Answer<Option<ExecHandle>>> {
        Ok(None)
    }

    /// Whether an interpreted call of a built-in function is to come to [`Self::call`] instead.
    fn replaces_builtin(&self, name: &[u8]) -> bool {
        false
    }

    /// Answers for a built-in function.
    fn answer(&self, machine: &mut Machine, question: Question) -> Result<Answer<Value>> {
        Ok(None)
    }

    /// Replaces the string of PARSE SOURCE.
    fn source_string(&self, machine: &Machine) -> Answer<Value> {
        None
    }

    /// The program is between clauses, and [`Interrupt::Host`] has been raised.
    fn handle_interrupts(&self, machine: &mut Machine) -> Flow<()> {
        Ok(())
    }

    /// The exec's variables are in reach, and its first clause has yet to run.
    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        Ok(())
    }

    /// An exec other than the main one has run its last clause. Its variables are still in reach.
    fn exec_leaving(&self, machine: &mut Machine) -> Result<()> {
        Ok(())
    }

    /// The caller's variables are in reach again. Those of the main exec still are.
    fn exec_ended(&self, machine: &mut Machine, how: Invocation, ending: &Ending) -> Result<()> {
        Ok(())
    }

    /// The main exec has ended, in whatever way.
    fn program_ended(&self, machine: &mut Machine) -> Result<()> {
        Ok(())
    }

    // The rest are called only while some host has asked, through `Machine::watch_terminal`.

    /// Whether [`Self::write`] is to get this kind of output now.
    fn takes(&self, machine: &Machine, output: Output) -> bool {
        false
    }

    /// A line that would have been displayed.
    fn write(&self, machine: &mut Machine, output: Output, line: &[u8]) -> Result<Answer<()>> {
        Ok(None)
    }

    /// A line in place of one from the terminal.
    fn read(&self, machine: &mut Machine) -> Result<Answer<Value>> {
        Ok(None)
    }

    /// A command has run, in any environment.
    fn command_ended(&self, machine: &mut Machine) -> Result<()> {
        Ok(())
    }
}

/// What a command gives back.
pub struct Reply {
    pub rc: Value,
    pub status: Status,
}

/// Which condition a command raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Normal,
    Error,
    Failure,
}

impl From<i32> for Reply {
    fn from(rc: i32) -> Self {
        let status = match rc {
            0 => Status::Normal,
            1.. => Status::Error,
            ..0 => Status::Failure,
        };
        Self { rc: i64::from(rc).into(), status }
    }
}

/// A call of a routine that is neither a label nor a built-in function.
pub struct Call<'a> {
    pub name: &'a [u8],
    pub as_function: bool,
    pub arguments: &'a Arguments,
    pub turn: Turn,
}

/// Hosts are asked for a routine twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// Where function packages come in the order of search.
    BeforeExecs,
    /// When there is no such exec.
    AfterExecs,
}

#[derive(Default)]
pub(crate) struct Hosts {
    /// The newest first.
    list: Rc<[Rc<dyn Host>]>,
    terminal_watchers: usize,
    /// How many execs are running.
    pub exec_depth: usize,
    /// Those that wait for the running one, the outermost first. Only the dialect `regina` asks.
    pub callers: Vec<Rc<Exec>>,
}

impl Machine {
    pub fn add_host(&mut self, host: Rc<dyn Host>) {
        self.hosts.list = [host].into_iter().chain(self.hosts.list.iter().cloned()).collect();
    }

    /// The first answer that a host gives.
    pub(crate) fn ask_hosts<T, E>(
        &mut self,
        mut ask: impl FnMut(&dyn Host, &mut Self) -> Result<Answer<T>, E>,
    ) -> Result<Answer<T>, E> {
        let hosts = Rc::clone(&self.hosts.list);
        hosts.iter().find_map(|host| ask(&**host, self).transpose()).transpose()
    }

    /// Tells every host, even if one fails.
    pub(crate) fn tell_hosts(
        &mut self,
        mut tell: impl FnMut(&dyn Host, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut result = Ok(());
        for host in Rc::clone(&self.hosts.list).iter() {
            result = result.and(tell(&**host, self));
        }
        result
    }

    pub(crate) fn hosts(&self) -> impl Iterator<Item = &dyn Host> {
        self.hosts.list.iter().map(|host| &**host)
    }

    pub(crate) fn is_replaced(&self, builtin: &[u8]) -> bool {
        self.is_watched() && self.hosts().any(|host| host.replaces_builtin(builtin))
    }

    /// How many execs are running: 1 in the main one.
    pub fn exec_depth(&self) -> usize {
        self.hosts.exec_depth
    }

    /// The name of the running exec, in upper case.
    pub fn exec_name(&self) -> &[u8] {
        &self.exec.name
    }

    /// The file of the exec that has `between` others between it and the running one.
    pub fn caller_path(&self, between: usize) -> Option<Vec<u8>> {
        Some(self.hosts.callers.iter().rev().nth(between)?.full_path().to_vec())
    }

    pub fn exec_presets(&self) -> Presets {
        self.exec.presets
    }

    pub fn invocation(&self) -> Invocation {
        self.invocation
    }

    /// Has [`Host::handle_interrupts`] called at the next poll.
    pub fn request_attention(&mut self) {
        self.registers.interrupt(Interrupt::Host);
    }

    /// Raises HALT at the end of the clause.
    pub fn halt(&mut self) {
        self.registers.interrupt(Interrupt::Halt);
    }

    /// Whether a signal has asked for HALT, which a host that waits should make way for.
    pub fn is_halting(&self) -> bool {
        self.registers.is_pending(Interrupt::Halt)
    }

    /// Ends every exec, and asks no trap.
    pub fn abort(&self) -> Unwind {
        self.fatal(&ErrorCode::Interrupted.with(1, "The program was asked to halt"))
    }
}
