//! The CMS host: its environments, commands and functions.

mod commands;
mod execio;
mod file_id;
mod files;
mod functions;
mod globalv;
mod listfile;
mod operands;
mod resident;
mod system;

use std::cell::RefCell;
use std::rc::Rc;

use rexx_builtins::Caller;
use rexx_host_common::{Function, Stop, Typing, Vocabulary};
use rexx_language::{Dialect, ErrorCode, Result};
use rexx_machine::{
    Answer, Call, ExecHandle, ExecPath, Flow, Host, Library, Machine, Output, Reply,
};
use rexx_value::Value;

use file_id::FileId;

pub const VOCABULARY: Vocabulary = Vocabulary {
    product: "CMS",
    system: "z/VM",
    commands: || commands::TABLE.iter().map(|command| command.name).collect(),
    other_commands: &[
        "ADDPIPE", "CALLPIPE", "CP", "EXEC", "FILEDEF", "PARSECMD", "PEEKTO", "PIPE", "READTO",
        "RECEIVE", "XEDIT", "XMITMSG",
    ],
    absent_environments: &["GCS", "XEDIT"],
    meaning: commands::meaning,
    has_function: |name| Function::find(functions::TABLE, name).is_some(),
};

#[derive(Default)]
pub struct Cms {
    typing: Rc<Typing>,
    open_files: RefCell<execio::OpenFiles>,
    globals: RefCell<globalv::Globals>,
    residents: RefCell<resident::Residents>,
}

impl Cms {
    /// In the dialect of CMS, it also lets `fn ft fm` name a stream.
    pub fn new(machine: &mut Machine, typing: Rc<Typing>) -> Rc<Self> {
        if machine.dialect() == Dialect::Cms {
            machine.streams().locate_with(file_id::stream_path);
        }
        let cms = Rc::new(Self { typing, ..Self::default() });
        machine.add_record_io(&cms);
        cms
    }
}

impl AsRef<Typing> for Cms {
    fn as_ref(&self) -> &Typing {
        &self.typing
    }
}

impl Host for Cms {
    fn has_environment(&self, environment: &[u8]) -> bool {
        commands::Search::of(environment).is_some()
    }

    fn command(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        if environment == b"COMMAND" && machine.dialect().rules().unix_commands {
            return Ok(None);
        }
        let Some(search) = commands::Search::of(environment) else { return Ok(None) };
        match self.run(machine, search, &command.text()) {
            Ok(rc) => Ok(Some(rc.into())),
            Err(Stop::Refused(rc, message)) => {
                if !self.typing.is_halted() {
                    let message = machine.charset().from_text(message.as_bytes());
                    machine.show_lines(Output::CommandMessage, &message)?;
                }
                Ok(Some(rc.into()))
            }
            Err(Stop::Absent(rc, message)) => {
                machine.show_lines(Output::CommandMessage, message.as_bytes())?;
                Ok(Some(rc.into()))
            }
            Err(Stop::Unwind(unwind)) => Err(unwind),
        }
    }

    fn call(&self, machine: &mut Machine, call: &Call) -> Flow<Answer<Option<Value>>> {
        Function::answer(functions::TABLE, (self, Dialect::Cms), machine, call)
    }

    fn find_on_disks(&self, machine: &Machine, name: &[u8]) -> Option<ExecPath> {
        let name = rexx_host_common::upper(name);
        let id = FileId { mode: '*', name, kind: "EXEC".to_owned() };
        let file = (machine.dialect() == Dialect::Cms && id.is_exact()).then(|| id.find())??;
        Some(ExecPath { path: file.data.path, library: Library::Disk(file.id.mode) })
    }

    fn supply_exec(&self, _: &mut Machine, name: &[u8]) -> Result<Answer<Option<ExecHandle>>> {
        Ok(self.residents.borrow_mut().find(name).map(Some))
    }

    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        self.residents.borrow_mut().count_run(machine.exec_name());
        Ok(())
    }

    fn program_ended(&self, _: &mut Machine) -> Result<()> {
        let closed = self.open_files.borrow_mut().close_where(|_| true);
        closed
            .map(drop)
            .map_err(|error| ErrorCode::SystemService.with(1, format!("Cannot close {error}")))
    }
}
