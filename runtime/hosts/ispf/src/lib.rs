//! The ISPF host: the services that need no screen, and edit macros.
//!
//! [`route`] tells ISPF's commands from others. Each runs in a [`Context`], through which it reaches
//! the machine, TSO/E and the [`State`] of ISPF. [`services`] has the table of ISPEXEC, and
//! [`dialog`] decides what becomes of a failure.

mod data;
mod dialog;
mod edit;
mod failure;
mod libraries;
mod messages;
mod request;
mod route;
mod screen;
mod select;
mod services;
mod tables;
mod tailoring;
mod variables;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rexx_host_common::Vocabulary;
use rexx_language::{ErrorCode, Result};
use rexx_machine::{Answer, Flow, Host, Machine, Reply};
use rexx_tso::Tso;
use rexx_value::Value;

pub use edit::Job;
use failure::Stop;
pub use route::execs_named;

pub const VOCABULARY: Vocabulary = Vocabulary {
    product: "ISPF",
    system: "ISPF",
    commands: route::commands,
    meaning: route::meaning,
    ..Vocabulary::EMPTY
};

pub struct Ispf {
    tso: Rc<Tso>,
    /// Made by the first command.
    state: OnceCell<Box<State>>,
}

/// Let go of each part before running a command or an exec, which may come back to it.
#[derive(Default)]
struct State {
    functions: RefCell<dialog::Functions>,
    last_failure: RefCell<Option<rexx_editor::Failure>>,
    pools: RefCell<variables::Pools>,
    definitions: RefCell<data::Definitions>,
    libraries: RefCell<libraries::Libraries>,
    tables: RefCell<tables::OpenTables>,
    tailoring: RefCell<tailoring::Tailoring>,
    editing: edit::Editing,
    panels_refused: Cell<usize>,
    /// Whether a message of SETMSG would still be waiting for a screen.
    has_message: Cell<bool>,
    pop_ups: Cell<usize>,
}

struct Context<'a> {
    state: &'a State,
    tso: &'a Tso,
    machine: &'a mut Machine,
}

impl Ispf {
    pub fn new(tso: Rc<Tso>) -> Self {
        Self { tso, state: OnceCell::new() }
    }
}

impl Host for Ispf {
    fn has_environment(&self, environment: &[u8]) -> bool {
        matches!(environment, b"ISPEXEC" | b"ISREDIT")
    }

    fn command(
        &self,
        machine: &mut Machine,
        environment: &[u8],
        command: &Value,
    ) -> Flow<Answer<Reply>> {
        let text = command.text();
        let Some((route, text)) = route::find(environment, &text) else { return Ok(None) };
        let state = self.state.get_or_init(Box::default);
        Ok(Some(Context { state, tso: &self.tso, machine }.run(route, text)?.into()))
    }

    fn address_space(&self) -> Answer<&'static str> {
        self.state.get()?.functions.borrow().has_started_one().then_some("ISPF")
    }

    fn program_ended(&self, machine: &mut Machine) -> Result<()> {
        let Some(state) = self.state.get().filter(|_| !machine.is_cut_off()) else { return Ok(()) };
        let context = &mut Context { state, tso: &self.tso, machine };
        let finished =
            [libraries::close_all(context), tailoring::finish(context), context.save_profiles()];
        let reasons = finished.into_iter().filter_map(|outcome| match outcome {
            Err(Stop::Failed(failure)) => Some(failure.long),
            _ => None,
        });
        match Vec::from_iter(reasons).join("; ") {
            reasons if reasons.is_empty() => Ok(()),
            reasons => Err(ErrorCode::SystemService.with(1, format!("Cannot end ISPF: {reasons}"))),
        }
    }
}
