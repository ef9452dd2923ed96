//! The virtual machine state: everything that a running program has.

use std::collections::VecDeque;
use std::rc::Rc;

use rexx_abi::{FunctionImage, Image, Register};
use rexx_builtins::Context;
use rexx_language::{Charset, Dialect, Numeric, ReginaOptions};
use rexx_system::{DataStack, Streams, environment, signals};
use rexx_value::template::Cursor;
use rexx_value::{JoinBuffer, Value};

use crate::Unwind;
use crate::activation::{Activation, NativeFunction};
use crate::command::Connections;
use crate::conditions::Waiting;
use crate::exec::{Exec, Invocation};
use crate::frame::{Registers, Slots};
use crate::host::Hosts;
use crate::report::Traceback;
use crate::reserved::ReservedValues;
use crate::resolver::Resolver;
use crate::settings::Settings;
use crate::side_exits::SideExits;
use crate::trace::Tracer;
use crate::variables::Variables;

/// It lives in a [`crate::MachineBox`], and never moves.
#[repr(C)]
pub struct Machine {
    /// It comes first, where compiled code looks for it.
    pub join_buffer: JoinBuffer,
    pub context: Context,
    /// The PARSE that compiled code is in the middle of. No template can start another.
    pub cursor: Cursor,
    pub data_stack: DataStack,
    /// The program's name and its words, in an executable.
    pub command_line: Vec<&'static [u8]>,
    separate_arguments: bool,
    /// Whether the user has been told that a command looks like the shell's.
    pub(crate) has_hinted: bool,
    /// The state of active loops, on its way from one compiled function to the next.
    pub carried: Vec<Option<Value>>,
    /// Why compiled code is returning `RAISED`.
    pub unwinding: Option<Unwind>,

    pub(crate) registers: Registers,
    pub(crate) variables: Variables,
    pub(crate) code: &'static [NativeFunction],
    pub(crate) functions: Vec<FunctionImage>,

    pub(crate) activation: Activation,

    pub(crate) settings: Settings,
    pub(crate) saved_settings: Vec<Settings>,
    /// The lowest address that the stack may reach before error 11.
    pub(crate) stack_floor: u64,
    /// The floor of the whole stack, for as long as `stack_floor` is that of its first part.
    pub(crate) lowest_stack_floor: Option<u64>,
    largest_frame: u64,
    pub(crate) stack_reserve_lent: bool,

    /// The exec that is running, and how it was called.
    pub(crate) exec: Rc<Exec>,
    pub(crate) invocation: Invocation,
    pub(crate) compiled_execs: Vec<Rc<Exec>>,
    pub(crate) resolver: Resolver,

    pub(crate) waiting: VecDeque<Waiting>,
    /// The description of a HALT that is ending an exec, and that its caller may yet trap.
    pub(crate) unclaimed_halt: Option<Value>,
    pub(crate) traceback: Traceback,
    pub(crate) tracer: Tracer,
    pub(crate) streams: Streams,
    pub(crate) hosts: Hosts,
    /// How many execs are to be left running, while the others are being cancelled.
    pub(crate) cancelled_to: Option<usize>,
    /// What ADDRESS ... WITH has named for the clause that is running.
    pub(crate) connections: Connections,
    pub(crate) random_state: Option<u64>,
    pub(crate) reserved: ReservedValues,
    /// The newest first.
    pub(crate) lent_names: VecDeque<Value>,
    pub(crate) side_exits: SideExits,
}

impl Machine {
    pub(crate) fn new(
        image: Image<'static>,
        code: &'static [NativeFunction],
        slots: Slots,
        registers: Registers,
    ) -> Self {
        let dialect = Dialect::ALL[usize::from(image.dialect)];
        let compiled_execs: Vec<_> =
            image.execs.into_iter().map(Exec::compiled).map(Rc::new).collect();
        let mut machine = Self {
            join_buffer: JoinBuffer::default(),
            context: Context::new(dialect),
            cursor: Cursor::default(),
            data_stack: DataStack::default(),
            command_line: Vec::new(),
            separate_arguments: image.separate_arguments,
            has_hinted: false,
            carried: Vec::new(),
            unwinding: None,
            registers,
            variables: Variables::new(image.names, slots, registers),
            code,
            functions: image.functions,
            activation: Activation::default(),

            settings: Settings::new(dialect),
            saved_settings: Vec::new(),
            stack_floor: 0,
            lowest_stack_floor: None,
            largest_frame: image.largest_frame,
            stack_reserve_lent: false,
            exec: Rc::clone(&compiled_execs[0]),
            invocation: Invocation::Command,
            compiled_execs,
            resolver: Resolver::new(image.encoding),
            waiting: VecDeque::new(),
            unclaimed_halt: None,
            traceback: Traceback::default(),
            tracer: Tracer::default(),
            streams: Streams::default(),
            hosts: Hosts::default(),
            cancelled_to: None,
            connections: Connections::default(),
            random_state: None,
            reserved: ReservedValues::default(),
            lent_names: VecDeque::new(),
            side_exits: SideExits::default(),
        };
        machine.context.charset = Charset::numbered(image.charset);
        if dialect == Dialect::Regina {
            let options = machine.streams.regina.insert(ReginaOptions::default());
            options.apply(&environment::get(b"REGINA_OPTIONS").unwrap_or_default());
        }
        machine.publish_numeric();
        machine
    }

    /// Makes ready to run, on a stack that may grow down to `stack_floor`.
    pub fn begin(&mut self, stack_floor: usize) {
        self.stack_floor = stack_floor as u64 + self.largest_frame;
        self.start_on_first_stack();
        self.registers.request_poll();
        self.read_trace_request();
    }

    /// Makes another of the execs that are compiled in the main program.
    pub fn set_main_exec(&mut self, index: usize) {
        self.exec = Rc::clone(&self.compiled_execs[index]);
    }

    /// Runs the main program as a command, and gives the status for the process.
    pub fn run_main(&mut self, argument: Option<Value>, stack_floor: usize) -> u8 {
        self.begin(stack_floor);
        let (how, arguments) = match self.separate_arguments {
            true => {
                let words = self.command_line.iter().skip(1).map(|word| Value::new(word));
                (Invocation::Subroutine, words.collect())
            }
            false => (Invocation::Command, Vec::from_iter(argument)),
        };
        let arguments: Vec<_> = arguments
            .into_iter()
            .map(|text| Some(Value::new(&self.charset().from_text(&text.text()))))
            .collect();
        let outcome = self.run_exec(Rc::clone(&self.exec), how, None, &arguments);
        let status = match outcome {
            Ok(result) => self.exit_status(result.as_ref()),
            Err(code) => code.number().wrapping_neg(),
        };
        self.side_exits.report();
        let ended = self.tell_hosts(|host, machine| host.program_ended(machine));
        let flushed = self.streams.flush_all();
        let status = match if self.streams.has_closed_pipe() { ended } else { ended.and(flushed) } {
            Ok(()) => status,
            Err(error) => self.report_outside_program(&error),
        };
        if self.streams.has_closed_pipe() {
            signals::die_of_closed_pipe();
        }
        status
    }

    /// Writes out what the program has written so far, before the process is given up.
    pub fn flush(&mut self) {
        // There is no one left to tell.
        let _ = self.streams.flush_all();
    }

    #[inline]
    pub fn numeric(&self) -> &Numeric {
        self.context.numeric()
    }

    pub fn dialect(&self) -> Dialect {
        self.context.dialect
    }

    #[inline]
    pub fn charset(&self) -> Charset {
        self.context.charset
    }

    /// Notes which clause of the running exec the next step belongs to.
    #[inline]
    pub fn set_site(&mut self, clause: usize) {
        self.registers.set(Register::Site, clause as u64);
    }

    #[inline]
    pub(crate) fn site(&self) -> usize {
        self.registers.get(Register::Site) as usize
    }

    #[inline]
    pub(crate) fn line(&self) -> u32 {
        self.exec.site(self.site()).line
    }
}
