//! Command dispatch: ADDRESS, and sending commands to environments.

mod shell;
mod unix;

use std::rc::Rc;

use rexx_builtins::{Caller, Question};
use rexx_language::{
    Condition, Connection, Dialect, ErrorCode, Quoted, Reserved, ResourceKind, Result, Space,
};
use rexx_value::{Value, words};

use crate::{Flow, Machine, Output, Reply, Status};
use unix::{QueueFilter, Runner};

/// The return code for a command or an environment that does not exist.
pub const NOT_FOUND: i32 = -3;
const SHELL_HINT: &str =
    "hint: that looks like a shell command; a script from Regina or Unix needs --dialect regina\n";
const LONGEST_ENVIRONMENT_NAME: usize = 250;

#[derive(Clone)]
pub(crate) struct Addresses {
    pub current: Address,
    previous: Address,
}

#[derive(Clone)]
pub(crate) struct Address {
    pub name: Value,
    connections: Connections,
}

/// By channel: input, output, errors.
pub(crate) type Connections = [Option<(Connection, Value)>; 3];

impl Address {
    /// The result of Regina's `ADDRESS('I')` and its like.
    pub fn describe(&self, channel: usize) -> Value {
        let connection = self.connections[channel].as_ref();
        let mode = match connection {
            _ if channel == 0 => "INPUT",
            Some((Connection { append: true, .. }, _)) => "APPEND",
            _ => "REPLACE",
        };
        let Some((connection, name)) = connection else {
            return format!("{mode} NORMAL").as_str().into();
        };
        let kind = format!("{mode} {:?} ", connection.resource).to_uppercase();
        Value::new([kind.as_bytes(), &name.text()].concat().trim_ascii_end())
    }
}

impl Addresses {
    pub fn new(name: Value) -> Self {
        let first = Address { name, connections: Connections::default() };
        Self { current: first.clone(), previous: first }
    }
}

impl Machine {
    /// Notes one connection for the ADDRESS instruction that is being carried out.
    pub fn connect(&mut self, connection: Connection, name: &Value) {
        self.connections[usize::from(connection.channel)] =
            (connection.resource != ResourceKind::Normal).then(|| (connection, name.clone()));
    }

    #[inline]
    pub fn set_address(&mut self, name: Option<&Value>) -> Result<()> {
        // Routines often name the environment that they have, and then need no settings of their own.
        let Addresses { current, previous } = &*self.settings.addresses;
        let is_plain = |connections: &Connections| connections.iter().all(Option::is_none);
        let is_it = |known: &Address| name == Some(&known.name) && is_plain(&known.connections);
        if is_it(current) && is_it(previous) && is_plain(&self.connections) {
            return Ok(());
        }
        self.change_address(name)
    }

    #[inline(never)]
    fn change_address(&mut self, name: Option<&Value>) -> Result<()> {
        let connections = std::mem::take(&mut self.connections);
        name.map_or(Ok(()), check_name)?;
        let addresses = Rc::make_mut(&mut self.settings_mut().addresses);
        std::mem::swap(&mut addresses.current, &mut addresses.previous);
        if let Some(name) = name {
            addresses.current = Address { name: name.clone(), connections };
        }
        Ok(())
    }

    pub fn command(&mut self, environment: Option<&Value>, command: &Value) -> Flow<()> {
        let connections = std::mem::take(&mut self.connections);
        environment.map_or(Ok(()), check_name)?;
        let address = match environment {
            Some(name) => Address { name: name.clone(), connections },
            None => self.settings.addresses.current.clone(),
        };
        // Compiled code may not have polled since the user asked it to stop.
        if self.is_halting() {
            self.handle_interrupts()?;
        }
        let reply =
            if self.trace_command(command) { self.dispatch(&address, command)? } else { 0.into() };
        if self.is_watched() {
            self.tell_hosts(|host, machine| host.command_ended(machine))?;
        }
        self.note_reply(&reply);
        let status: i64 = match reply.status {
            Status::Normal => 0,
            Status::Error => 1,
            Status::Failure => -1,
        };
        self.set_reserved(Reserved::ReturnStatus, Some(status.into()));
        self.set_reserved(Reserved::Rc, Some(reply.rc.clone()));
        match reply.status {
            Status::Normal => {}
            Status::Failure if self.is_trapped(Condition::Failure) => {
                self.raise(Condition::Failure, command)?
            }
            _ => self.raise(Condition::Error, command)?,
        }
        self.poll()
    }

    /// Sends a command on a host's behalf. It leaves RC alone, and raises no condition.
    pub fn send(&mut self, environment: &[u8], command: &Value) -> Flow<Reply> {
        self.check_stack()?;
        let connections = std::mem::take(&mut self.connections);
        let address = Address { name: Value::new(environment), connections };
        self.dispatch(&address, command)
    }

    pub fn has_environment(&self, name: &[u8]) -> bool {
        let name = name.to_ascii_uppercase();
        let is_known = Runner::of(self.dialect(), &name).is_some()
            || self.hosts().any(|host| host.has_environment(&name));
        is_known && !self.hosts().any(|host| host.hides_environment(&name))
    }

    fn dispatch(&mut self, address: &Address, command: &Value) -> Flow<Reply> {
        // Both the command and what follows it may find other execs than the last call did.
        self.note_outside_change();
        let reply = self.route(address, command);
        self.note_outside_change();
        reply
    }

    fn route(&mut self, address: &Address, command: &Value) -> Flow<Reply> {
        let name = address.name.to_upper()?;
        let name = name.text();
        let name = words::trim(Space, &name);
        if let Some(reply) = self.ask_hosts(|host, machine| host.command(machine, name, command))? {
            self.streams.follow_names()?;
            return Ok(reply);
        }
        let text = command.text();
        if let Some(runner) = Runner::of(self.dialect(), name) {
            let mut connections = address.connections.clone();
            let text = match self.dialect() {
                Dialect::Regina => self.take_queue_filter(&text, &mut connections)?,
                _ => &text,
            };
            let text = unix::take_stack_words(self.dialect(), text, &mut connections);
            if let Some(rc) = shell::run(self, runner, text, &connections)? {
                return Ok(rc.into());
            }
        }
        let Some(verb) = words::next_word(Space, &text, 0) else { return Ok(0.into()) };
        Ok(self.lacks_command(name, &text[verb])?.into())
    }

    /// The command without its `| rxqueue`, which is connected or carried out.
    fn take_queue_filter<'a>(
        &mut self,
        command: &'a [u8],
        connections: &mut Connections,
    ) -> Result<&'a [u8]> {
        let Some(QueueFilter { command, queue, order }) = QueueFilter::of(command) else {
            return Ok(command);
        };
        let Some(resource) = order else {
            self.with_queue(&queue, |machine| while machine.data_stack.pull().is_some() {})?;
            return Ok(b"");
        };
        connections[1] = Some((Connection { channel: 1, append: false, resource }, queue));
        Ok(command)
    }

    /// Does `work` while the data stack is the queue of that name. Only Regina heeds the name.
    fn with_queue<T>(&mut self, name: &Value, work: impl FnOnce(&mut Self) -> T) -> Result<T> {
        if name.is_empty() || self.dialect() != Dialect::Regina {
            return Ok(work(self));
        }
        let old = self.ask(Question::SwitchQueue(&name.text()))?;
        let result = work(self);
        old.map(|old| self.ask(Question::SwitchQueue(&old.text()))).transpose()?;
        Ok(result)
    }

    /// Says that an environment has no such command, and gives the return code for that.
    pub fn lacks_command(&mut self, environment: &[u8], verb: &[u8]) -> Result<i32> {
        let may_hint = self.dialect() == Dialect::Tso && environment == b"TSO" && !self.has_hinted;
        let hints = may_hint && unix::is_for_the_shell(verb);
        let (verb, environment) = (Quoted(verb), Quoted(environment));
        let message = format!("Command {verb} is not available in the environment {environment}");
        self.show(Output::CommandMessage, &self.charset().from_text(message.as_bytes()))?;
        if hints {
            self.has_hinted = true;
            // It is no output of the command, so OUTTRAP must not see it.
            self.streams.write_error(SHELL_HINT.as_bytes());
        }
        Ok(NOT_FOUND)
    }
}

/// Whether the commands of an environment go to the shell or to programs, and so need no host.
pub fn is_unix_environment(dialect: Dialect, name: &[u8]) -> bool {
    Runner::of(dialect, &name.to_ascii_uppercase()).is_some()
}

fn check_name(name: &Value) -> Result<()> {
    if name.len() <= LONGEST_ENVIRONMENT_NAME {
        return Ok(());
    }
    let detail = format!(
        "The name of an environment can have {LONGEST_ENVIRONMENT_NAME} characters at most"
    );
    Err(ErrorCode::EnvironmentNameTooLong.with(1, detail))
}
