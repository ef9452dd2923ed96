//! The TSO/E host: its environments, commands and external functions.
//!
//! [`Tso`] is the state of one session. [`environments`] sends each command to an entry of the
//! table in [`commands`], to an exec or to a program, and [`functions`] has the other table.

mod batch;
mod commands;
mod console;
mod environments;
mod functions;
mod libraries;
mod messages;
pub mod operands;
mod programs;
mod settings;
mod trap;

use std::cell::{Cell, OnceCell, RefCell, RefMut};

use std::rc::Rc;

use rexx_datasets::{Allocations, Name, name};
use rexx_host_common::{Function, Stop, Typing, Vocabulary};
use rexx_language::{Dialect, ErrorCode, Result};
use rexx_machine::{
    Answer, Call, Ending, ExecPath, Flow, Host, Invocation, Machine, Output, Reply,
};
use rexx_value::Value;

pub use batch::use_batch_terminal;
pub use commands::allocate::permissions;
pub use commands::batch::InternalReader;
pub use commands::execio::request as execio;
pub use commands::listings::volume;
pub use functions::system::{of_system, symbol as system_symbol};
pub use functions::{CallVerdict, judge_call};
pub use programs::built_in::exists as is_built_in_program;
pub use programs::{find as find_program, give_dds};

pub const VOCABULARY: Vocabulary = Vocabulary {
    product: "TSO/E",
    system: "z/OS",
    commands: || {
        commands::REXX_COMMANDS.iter().chain(commands::PROCESSORS).map(|it| it.name).collect()
    },
    other_commands: &["TRANSMIT", "XMIT"],
    absent_environments: &["DSNREXX", "IPCS", "SDSF"],
    meaning: environments::meaning,
    has_function: |name| Function::find(functions::TABLE, name).is_some(),
};

#[derive(Default)]
pub struct Tso {
    /// Set by the host that runs jobs.
    pub internal_reader: OnceCell<InternalReader>,
    /// How many of the running execs only stand for a job's step, and are none of the user's.
    pub outer_execs: Cell<usize>,
    typing: Rc<Typing>,
    files: OnceCell<RefCell<Allocations>>,
    profile: OnceCell<RefCell<settings::Profile>>,
    frames: settings::Frames,
    traps: trap::Traps,
    language: Cell<settings::Language>,
    libraries: RefCell<libraries::Libraries>,
    console: RefCell<console::Console>,
    recent_execio: commands::execio::Recent,
    storage: OnceCell<RefCell<functions::storage::Image>>,
    /// What EXECUTIL RENAME has made of functions: each name, and the entry that it now means.
    renamed: RefCell<Vec<(String, Option<String>)>>,
}

impl Tso {
    pub fn new(typing: Rc<Typing>) -> Self {
        Self { typing, ..Self::default() }
    }

    /// The catalogue and the DDs. Let go of them before running a command or an exec.
    #[inline]
    pub fn files(&self) -> RefMut<'_, Allocations> {
        self.files.get_or_init(|| RefCell::new(Allocations::from_environment())).borrow_mut()
    }

    /// A data set's name as a user writes it: in quotes, or to follow the prefix. It may be that of
    /// a generation, so let go of [`Self::files`] first.
    pub fn name(&self, text: &[u8]) -> rexx_datasets::Result<Name> {
        match name::split_relative(text) {
            Some(_) => self.files().catalogue.resolve(text, &self.profile().prefix),
            None => Name::parse(text, &self.profile().prefix),
        }
    }

    pub fn prefix(&self) -> String {
        self.profile().prefix.clone()
    }

    fn profile(&self) -> RefMut<'_, settings::Profile> {
        self.profile.get_or_init(RefCell::default).borrow_mut()
    }
}

impl AsRef<Typing> for Tso {
    fn as_ref(&self) -> &Typing {
        &self.typing
    }
}

impl Host for Tso {
    fn has_environment(&self, environment: &[u8]) -> bool {
        environments::find(environment).is_some()
    }

    fn command(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        let Some(kind) = environments::find(environment) else { return Ok(None) };
        Ok(Some(self.run(machine, kind, environment, command)?.into()))
    }

    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        let entry = self.renamed.borrow().iter().rfind(|it| it.0.as_bytes() == call.name).cloned();
        let name = match &entry {
            Some((_, None)) => return Ok(None),
            Some((_, Some(other))) => other.as_bytes(),
            None => call.name,
        };
        Function::answer(functions::TABLE, (self, Dialect::Tso), machine, &Call { name, ..*call })
    }

    fn find_in_libraries(&self, name: &[u8]) -> Answer<Option<ExecPath>> {
        Some(self.search_libraries(name))
    }

    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        self.frames.enter(machine);
        Ok(())
    }

    fn exec_ended(&self, machine: &mut Machine, _: Invocation, ending: &Ending) -> Result<()> {
        if matches!(ending, Err(ErrorCode::Interrupted)) && machine.dialect() == Dialect::Tso {
            machine.data_stack.drop_buffers(0);
        }
        self.frames.leave(machine);
        self.traps.exec_ended(machine)
    }

    fn program_ended(&self, machine: &mut Machine) -> Result<()> {
        if let Some(files) = self.files.get().filter(|_| machine.is_cut_off()) {
            files.borrow_mut().abandon_replacements();
        }
        let errors = self.files.get().map(|files| files.borrow_mut().finish()).unwrap_or_default();
        let mut errors: Vec<_> = errors.iter().map(ToString::to_string).collect();
        if errors.is_empty() && !machine.is_cut_off() {
            if let Err(Stop::Absent(_, message)) = self.run_submitted(machine) {
                errors.push(message);
            }
        }
        if errors.is_empty() {
            return Ok(());
        }
        let detail = format!("Cannot close and free every data set: {}", errors.join("; "));
        Err(ErrorCode::SystemService.with(1, detail))
    }

    fn takes(&self, machine: &Machine, output: Output) -> bool {
        self.trap_for(machine, output).is_some()
            || output == Output::Message && self.language.get().is_upper_case()
    }

    fn write(&self, machine: &mut Machine, output: Output, line: &[u8]) -> Result<Answer<()>> {
        self.take_line(machine, output, line).map(Some)
    }

    fn command_ended(&self, machine: &mut Machine) -> Result<()> {
        self.traps.command_ended(machine)
    }
}
