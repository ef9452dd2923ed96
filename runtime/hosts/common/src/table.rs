//! The entries of a host's tables. The host runs them, and the checker reads them.

use std::ops::RangeInclusive;

use rexx_builtins::{Call, Caller};
use rexx_language::Dialect;
use rexx_machine::{Answer, Flow, Machine, Turn};
use rexx_value::Value;

use crate::Outcome;

pub struct Command<H> {
    pub name: &'static str,
    /// How short it may be cut.
    pub shortest: usize,
    /// It is given what follows the name.
    pub run: fn(&H, &mut Machine, &[u8]) -> Outcome,
}

impl<H> Command<H> {
    pub const fn new(name: &'static str, run: fn(&H, &mut Machine, &[u8]) -> Outcome) -> Self {
        Self { name, shortest: name.len(), run }
    }

    pub const fn down_to(self, shortest: usize) -> Self {
        Self { shortest, ..self }
    }

    pub fn find<'a>(table: &'a [Self], verb: &[u8]) -> Option<&'a Self> {
        table.iter().find(|command| {
            let start = command.name.as_bytes().get(..verb.len());
            verb.len() >= command.shortest && start.is_some_and(|it| it.eq_ignore_ascii_case(verb))
        })
    }
}

pub struct Function<H> {
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
    pub run: fn(&H, &mut Machine, &Call) -> Flow<Value>,
}

impl<H> Function<H> {
    pub const fn new(
        name: &'static str,
        arguments: RangeInclusive<usize>,
        run: fn(&H, &mut Machine, &Call) -> Flow<Value>,
    ) -> Self {
        Self { name, arguments, run }
    }

    pub fn find<'a>(table: &'a [Self], name: &[u8]) -> Option<&'a Self> {
        table.iter().find(|function| function.name.as_bytes() == name)
    }

    /// Answers a call for the host of the dialect `home`. In any other, a user's exec comes first.
    pub fn answer(
        table: &[Self],
        (host, home): (&H, Dialect),
        machine: &mut Machine,
        call: &rexx_machine::Call,
    ) -> Flow<Answer<Option<Value>>> {
        if (call.turn == Turn::BeforeExecs) != (machine.dialect() == home) {
            return Ok(None);
        }
        Self::run_named(table, host, machine, call)
    }

    /// Answers a call, if the table has the function.
    pub fn run_named(
        table: &[Self],
        host: &H,
        machine: &mut Machine,
        call: &rexx_machine::Call,
    ) -> Flow<Answer<Option<Value>>> {
        let Some(function) = Self::find(table, call.name) else { return Ok(None) };
        let given = call.arguments.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let arguments = &call.arguments[..given];
        let call = Call { name: function.name, arguments, numeric: *machine.numeric() };
        let (&least, &most) = (function.arguments.start(), function.arguments.end());
        if given > most {
            return Err(call
                .error(4, format_args!("has too many arguments; {most} is the most"))
                .into());
        }
        if let Some(index) = (0..least).find(|&index| call.optional(index).is_none()) {
            return Err(call.missing(index).into());
        }
        let result = (function.run)(host, machine, &call)?;
        machine.streams().follow_names()?;
        Ok(Some(Some(result)))
    }
}

/// In a command that a [`Vocabulary`] is asked about, it stands for a part that is computed.
pub const COMPUTED: u8 = 0;

/// What a host knows, without running anything.
pub struct Vocabulary {
    /// The product that it stands in for, such as TSO/E.
    pub product: &'static str,
    /// What that product's environments belong to, such as z/OS.
    pub system: &'static str,
    /// The names in its tables of commands.
    pub commands: fn() -> Vec<&'static str>,
    /// The product's well-known commands that are in no table, mostly because they are absent.
    pub other_commands: &'static [&'static str],
    pub absent_environments: &'static [&'static str],
    /// `None` for an environment that is not the host's. Both arguments are in upper case.
    pub meaning: for<'a> fn(environment: &[u8], command: &'a [u8]) -> Option<Meaning<'a>>,
    pub has_function: fn(name: &[u8]) -> bool,
}

impl Vocabulary {
    pub const EMPTY: Self = Self {
        product: "",
        system: "",
        commands: Vec::new,
        other_commands: &[],
        absent_environments: &[],
        meaning: |_, _| None,
        has_function: |_| false,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning<'a> {
    BuiltIn,
    /// It works if the user has an exec of this name.
    Exec(&'a [u8]),
    /// It works if the user has a program of this name.
    Program(&'a [u8]),
    /// It shows a panel, and so fails for want of a screen.
    Panel(&'a [u8]),
    Lacking(&'a [u8]),
    /// The command is there, but would refuse this operand.
    LackingOperand {
        verb: &'a [u8],
        operand: &'a [u8],
    },
}
