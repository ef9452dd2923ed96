//! One program, from its start to its end, in a machine of its own.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use rexx_abi::Image;
use rexx_builtins::Caller;
use rexx_language::{Dialect, Error, ErrorCode, Result};
use rexx_machine::{
    ExecHandle, Flow, Host, Interrupt, InterruptHandle, Invocation, Machine, MachineBox,
};
use rexx_system::pages::RESERVE;
use rexx_system::{HeldDescriptors, StackReply};
use rexx_value::Value;

use crate::boundary::guard;
use crate::boundary::memory::{self, Rescue, Supplier, unsupplied};
use crate::boundary::stack::{Mapping, Stack};
use crate::callout;
use crate::directives::{Directive, Directives, Listing};

/// How many programs may be active on one thread, each started by C code that the last has called.
const DEEPEST: usize = 500;

/// See `rexx_abi::PROGRAM_SYMBOL`.
#[repr(C)]
struct Program {
    image: *const u8,
    image_length: usize,
    functions: *const c_void,
}

unsafe extern "C" {
    static rexx_program: Program;
}

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

fn image() -> Image<'static> {
    // SAFETY: the compiler has put the image there.
    let bytes = unsafe { slice::from_raw_parts(rexx_program.image, rexx_program.image_length) };
    Image::decode(bytes).expect("the image is whole")
}

pub fn dialect() -> Dialect {
    Dialect::ALL[usize::from(image().dialect)]
}

pub fn version_string() -> Value {
    // SAFETY: the machine is only read.
    unsafe { new_machine() }.version_string()
}

/// One that has the compiled execs, and no hosts.
///
/// # Safety
/// No code may hold mutable references to this machine and to another. See [`MachineBox::new`].
unsafe fn new_machine() -> MachineBox {
    let image = image();
    // SAFETY: the compiler has put the image's functions there.
    unsafe {
        let functions = slice::from_raw_parts(rexx_program.functions.cast(), image.functions.len());
        MachineBox::new(image, functions)
    }
}

/// How a program ended: with its result, or with an error that has been reported.
pub type Ending = Result<Option<Vec<u8>>, ErrorCode>;

/// What both interfaces keep of a running program.
#[derive(Default)]
pub struct Run {
    /// The address of its TSO/E environment, or 0.
    pub environment: usize,
    pub directives: Arc<Directives>,
    /// Those of the main exec.
    pub arguments: RefCell<Vec<Option<Value>>>,
    /// The queue that RXQUEUE has put in place of the session's.
    pub queue: RefCell<Option<Vec<u8>>>,
    /// An error in a step that cannot raise one, such as PUSH.
    failure: Cell<Option<Error>>,
    machine: Cell<Option<InterruptHandle>>,
}

impl Run {
    pub fn within(environment: usize, directives: Arc<Directives>) -> Self {
        Self { environment, directives, ..Self::default() }
    }

    /// Makes the machine take this run's directives, for as long as the listing lasts.
    pub fn enlist(&self, machine: &Machine) -> Listing {
        self.machine.set(Some(machine.interrupt_handle()));
        Listing::new(self.environment, &self.directives, self.machine.get())
    }

    /// The data stack cannot raise an error, so this does it at the end of the clause. The first reply
    /// has a line, lest PULL should go on to the terminal.
    pub fn fail_in_stack(&self, error: Error) -> StackReply {
        let is_repeated = self.failure.replace(Some(error)).is_some();
        // SAFETY: the machine is running, so it exists.
        self.machine.get().inspect(|it| unsafe { it.raise(Interrupt::Host) });
        StackReply { line: (!is_repeated).then_some(Value::EMPTY), count: 0 }
    }

    /// Gives `work` a new machine and a stack. It fails only if they are lost, or cannot be had.
    ///
    /// # Safety
    /// `work` must not have captured another machine, with which it could swap this one.
    pub unsafe fn with_machine<T>(
        self,
        supplier: Option<Supplier>,
        work: impl FnOnce(&mut Machine, &Rc<Self>) -> T,
    ) -> Result<T, ErrorCode> {
        if DEPTH.get() == DEEPEST {
            return Err(ErrorCode::ControlStackFull);
        }
        let _held = HeldDescriptors::hold();
        let mut stack = Stack::new().ok_or(ErrorCode::StorageExhausted)?;
        let rescue = Rescue { reserve: Mapping::new(RESERVE).into(), ..Rescue::default() };
        // These two must be put right even if the frames inside are abandoned.
        let (run, listing) = (Rc::new(self), Cell::new(None));
        let on_stack = |stack_floor| {
            // SAFETY: `work` brings no other machine, and `beyond_reach` hides any that called out.
            let mut machine = unsafe { new_machine() };
            machine.begin(stack_floor);
            machine.watch_terminal(true);
            // Requests may have come before the start.
            machine.request_attention();
            rescue.machine.set(Some(machine.interrupt_handle()));
            listing.set(Some(unsupplied(|| run.enlist(&machine))));
            let result = work(&mut machine, &run);
            listing.set(None);
            rescue.machine.set(None);
            run.arguments.take();
            result
        };
        DEPTH.set(DEPTH.get() + 1);
        let result = callout::beyond_reach(|| {
            memory::for_program(supplier, &rescue, || guard::attempt(|| stack.run(on_stack)))
        });
        DEPTH.set(DEPTH.get() - 1);
        result
    }
}

/// An exec, and how it is to be called.
pub struct Start<'a> {
    pub exec: ExecHandle,
    pub how: Invocation,
    pub environment: Option<&'a [u8]>,
    pub arguments: &'a [Option<&'a [u8]>],
}

impl Start<'_> {
    pub fn run(self, machine: &mut Machine) -> Ending {
        let given = self.arguments.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let arguments: Result<Vec<_>> =
            self.arguments[..given].iter().map(|it| it.map(Value::try_new).transpose()).collect();
        let arguments = arguments.map_err(|error| machine.report_error(&error))?;
        let result = machine.run_program(&self.exec, self.how, self.environment, &arguments)?;
        Ok(result.map(|result| unsupplied(|| result.text().to_vec())))
    }
}

impl Host for Run {
    fn exec_started(&self, machine: &mut Machine) -> Result<()> {
        if machine.exec_depth() == 1 {
            self.arguments.replace(machine.arguments().to_vec());
        }
        Ok(())
    }

    fn handle_interrupts(&self, machine: &mut Machine) -> Flow<()> {
        if self.directives.has(Directive::Abort) {
            return Err(machine.abort());
        }
        if self.directives.take(Directive::Halt) {
            machine.halt_because(Value::EMPTY);
        }
        if self.directives.take(Directive::Attention) {
            // Regina's hosts expect this, whatever the cause.
            machine.halt_because("SIGINT".into());
        }
        for (request, on) in [(Directive::StartTrace, true), (Directive::EndTrace, false)] {
            if self.directives.take(request) {
                machine.trace_everywhere(on);
            }
        }
        self.failure.take().map_or(Ok(()), |error| Err(error.into()))
    }
}
