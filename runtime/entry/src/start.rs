//! The start of a process: its argument and its stack.

use std::ffi::{CStr, c_char, c_int};
use std::fmt::Display;
use std::io::{Cursor, Write};
use std::slice;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use rexx_abi::Image;
use rexx_language::{Charset, Dialect, ErrorCode};
use rexx_machine::{Interrupt, InterruptHandle, Machine, MachineBox, NativeFunction};
use rexx_system::HeldDescriptors;
use rexx_system::pages::{self, STACK_MARGIN};
use rexx_value::Value;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::{memory, signals, suite};

const STACK: usize = 512 << 20;
pub const NO_MEMORY: &str = "there is no memory left";

static INTERRUPTS: OnceLock<InterruptHandle> = OnceLock::new();
static MACHINE: AtomicPtr<Machine> = AtomicPtr::new(std::ptr::null_mut());

macro_rules! start {
    ($symbol:ident, $install:expr) => {
        /// # Safety
        /// The arguments are those of `main`, and an image with the functions compiled for it.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $symbol(
            argc: c_int,
            argv: *const *const c_char,
            image: *const u8,
            image_length: usize,
            functions: *const NativeFunction,
        ) -> c_int {
            // SAFETY: the contract is the same.
            unsafe { start(argc, argv, image, image_length, functions, $install) }
        }
    };
}

start!(rexx_start, |machine| with_jobs(machine, rexx_host_registry::install));
start!(rexx_start_without_hosts, rexx_host_registry::install_unix);
start!(rexx_start_with_packages, |machine| with_jobs(machine, rexx_embed::install));
start!(rexx_start_with_packages_on_demand, |machine| with_jobs(
    machine,
    rexx_embed::install_on_demand
));

/// Only an executable can run jobs, since it is started again for each step.
fn with_jobs(machine: &mut Machine, install_hosts: fn(&mut Machine)) {
    rexx_host_registry::serve_jobs();
    install_hosts(machine);
}

unsafe fn start(
    argc: c_int,
    argv: *const *const c_char,
    image: *const u8,
    image_length: usize,
    functions: *const NativeFunction,
    install_hosts: fn(&mut Machine),
) -> c_int {
    std::mem::forget(HeldDescriptors::hold());
    memory::take_charge();
    std::panic::set_hook(Box::new(|panic| give_up(ErrorCode::InternalFailure, panic)));
    // SAFETY: by the contract; all of it lasts as long as the process.
    let (image, functions, mut words) = unsafe {
        let image =
            Image::decode(slice::from_raw_parts(image, image_length)).expect("the image is whole");
        let functions = slice::from_raw_parts(functions, image.functions.len());
        let words = slice::from_raw_parts(argv, argc as usize).iter();
        (image, functions, Vec::from_iter(words.map(|&word| CStr::from_ptr(word).to_bytes())))
    };
    let main = match image.commands {
        0 => 0,
        count => suite::choose(&image.execs[..count], &mut words),
    };
    connect_terminal(&image);
    // SAFETY: by the contract, the functions were compiled for this image.
    let mut machine = unsafe { MachineBox::new(image, functions) };
    machine.set_main_exec(main);
    INTERRUPTS.get_or_init(|| machine.interrupt_handle());
    MACHINE.store(&raw mut *machine, Ordering::Relaxed);
    signals::catch_halt();
    install_hosts(&mut machine);

    let argument = (words.len() > 1).then(|| Value::new(&words[1..].join(&b' ')));
    machine.command_line = words;
    let (stack, size) = pages::map_stack(STACK).unwrap_or_else(|| {
        give_up(ErrorCode::StorageExhausted, &"there is no memory for the stack")
    });
    // SAFETY: the mapping is aligned and ours alone, and a panic ends the process in its hook.
    let status = unsafe {
        psm::on_stack(stack, size, || machine.run_main(argument, stack.addr() + STACK_MARGIN))
    };
    if memory::is_worth_freeing() {
        MACHINE.store(std::ptr::null_mut(), Ordering::Relaxed);
        drop(machine);
    } else {
        std::mem::forget(machine);
    }
    status.into()
}

/// It comes before the machine looks at the standard streams.
fn connect_terminal(image: &Image) {
    if Dialect::ALL[usize::from(image.dialect)] == Dialect::Tso {
        rexx_host_registry::use_batch_terminal(Charset::numbered(image.charset))
            .unwrap_or_else(|error| give_up(ErrorCode::SystemService, &error));
    }
}

/// Says whether the machine had yet to act on the last interrupt of this kind.
pub fn interrupt(interrupt: Interrupt) -> bool {
    let handle = INTERRUPTS.get().filter(|_| !MACHINE.load(Ordering::Relaxed).is_null());
    // SAFETY: the machine exists for as long as it is named there.
    handle.is_some_and(|handle| unsafe {
        let was_pending = handle.is_pending(interrupt);
        handle.raise(interrupt);
        was_pending
    })
}

/// Ends the process when the program cannot even be told, saving what it has written. No signal
/// handler may call this.
pub fn give_up(code: ErrorCode, reason: &dyn Display) -> ! {
    // SAFETY: the code that was using the machine never resumes, and this happens only once.
    if let Some(machine) = unsafe { MACHINE.swap(std::ptr::null_mut(), Ordering::Relaxed).as_mut() }
    {
        machine.flush();
    }
    last_words(code, reason);
    std::process::exit(code.number().wrapping_neg().into())
}

/// Reports an error without allocating, locking, or waiting long for a pipe that is full.
pub fn last_words(code: ErrorCode, reason: &dyn Display) {
    let mut line = Cursor::new([0; 1024]);
    // A message that is too long is cut.
    let _ = writeln!(line, "Error {}: {}: {reason}", code.number(), code.text(Default::default()));
    let stderr = rustix::stdio::stderr();
    let patience = Timespec { tv_sec: 1, tv_nsec: 0 };
    if poll(&mut [PollFd::new(&stderr, PollFlags::OUT)], Some(&patience)) == Ok(1) {
        let _ = rustix::io::write(stderr, &line.get_ref()[..line.position() as usize]);
    }
}
