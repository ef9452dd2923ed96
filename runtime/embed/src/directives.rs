//! Directives to halt or trace, which may come from any thread or from a signal handler.
//!
//! So the list of those who take them allocates nothing, and is locked only with signals blocked.

use std::cell::Cell;
use std::ptr;
use std::rc::Rc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex};

use rexx_machine::{Host, Interrupt, InterruptHandle};
use rexx_system::signals::with_signals_blocked;

use crate::boundary::lock;

#[derive(Clone, Copy)]
pub enum Directive {
    Halt = 1,
    /// A halt that an environment's attention exit may turn down.
    Attention = 2,
    StartTrace = 4,
    EndTrace = 8,
    /// SAY shows nothing. This one and the next stay until they are taken back.
    Mute = 16,
    /// Every exec is to end, and no trap is asked.
    Abort = 32,
}

#[derive(Default)]
pub struct Directives(AtomicU8);

impl Directives {
    pub fn add(&self, directive: Directive) {
        match directive {
            Directive::StartTrace => self.take(Directive::EndTrace),
            Directive::EndTrace => self.take(Directive::StartTrace),
            _ => false,
        };
        self.0.fetch_or(directive as u8, Ordering::SeqCst);
    }

    pub fn has(&self, directive: Directive) -> bool {
        self.0.load(Ordering::SeqCst) & directive as u8 != 0
    }

    pub fn take(&self, directive: Directive) -> bool {
        self.has(directive)
            && self.0.fetch_and(!(directive as u8), Ordering::SeqCst) & directive as u8 != 0
    }

    pub fn clear(&self) {
        self.0.store(0, Ordering::SeqCst);
    }
}

/// Both of the numbers that a host may know a thread by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Thread {
    posix: i64,
    kernel: i64,
}

impl Thread {
    pub fn this() -> Self {
        // SAFETY: it has no preconditions.
        let posix = unsafe { libc::pthread_self() } as i64;
        Self { posix, kernel: rustix::thread::gettid().as_raw_nonzero().get().into() }
    }

    pub fn is_numbered(self, number: i64) -> bool {
        number == self.posix || number == self.kernel
    }

    pub fn is_first(self) -> bool {
        self.kernel == std::process::id().into()
    }
}

/// A running program, or an environment of TSO/E.
pub struct Taker {
    pub thread: Thread,
    /// The address of the environment's block, or 0.
    pub environment: usize,
    pub directives: Arc<Directives>,
    machine: Option<InterruptHandle>,
    next: Link,
}

struct Link(Cell<*const Taker>);

// SAFETY: links are followed and changed only under the lock.
unsafe impl Send for Link {}

/// The newest first.
static TAKERS: Mutex<Link> = Mutex::new(Link(Cell::new(ptr::null())));

impl Taker {
    pub fn is_running(&self) -> bool {
        self.machine.is_some()
    }

    pub fn post(&self, directive: Directive) {
        self.directives.add(directive);
        // SAFETY: a machine is listed only while it exists.
        self.machine.inspect(|machine| unsafe { machine.raise(Interrupt::Host) });
    }
}

fn with_first<T>(work: impl FnOnce(&Link) -> T) -> T {
    with_signals_blocked(None, |_| work(&lock(&TAKERS)))
}

fn follow(link: &Link) -> Option<&Taker> {
    // SAFETY: a taker is unlinked before it is freed, which the lock holds off.
    unsafe { link.0.get().as_ref() }
}

/// Shows `work` every taker, the newest first.
pub fn with_takers<T>(work: impl FnOnce(&mut dyn Iterator<Item = &Taker>) -> T) -> T {
    with_first(|first| work(&mut std::iter::successors(follow(first), |it| follow(&it.next))))
}

/// A place in the list. It must be dropped before its machine.
pub struct Listing(Rc<Taker>);

impl Listing {
    pub fn new(
        environment: usize,
        directives: &Arc<Directives>,
        machine: Option<InterruptHandle>,
    ) -> Self {
        let (thread, directives, next) =
            (Thread::this(), directives.clone(), Link(ptr::null::<Taker>().into()));
        let taker = Rc::new(Taker { thread, environment, directives, machine, next });
        with_first(|first| taker.next.0.set(first.0.replace(&raw const *taker)));
        Self(taker)
    }
}

/// As a host it does nothing, but it is dropped with the machine.
impl Host for Listing {}

impl Drop for Listing {
    fn drop(&mut self) {
        with_first(|first| {
            let mut links = std::iter::successors(Some(first), |link| Some(&follow(link)?.next));
            let to_this = links.find(|link| ptr::eq(link.0.get(), &*self.0));
            to_this.inspect(|link| link.0.set(self.0.next.0.get()));
        });
    }
}
