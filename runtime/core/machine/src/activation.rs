//! Activation records, and the trampoline that runs a routine through any SIGNALs and traps.

use std::ptr::NonNull;

use rexx_abi::{CallHeader, EntryPoint, REGISTER_ARGUMENTS, Register};
use rexx_builtins::Arguments;
use rexx_language::{Condition, ErrorCode};
use rexx_system::pages;
use rexx_value::{Value, word};

use crate::exec::Target;
use crate::frame::PrivateFrame;
use crate::{Flow, Machine, Transfer, Unwind};

/// See `rexx_abi` for the convention.
pub type NativeFunction = unsafe extern "C" fn(*mut Machine, CallHeader, u64, u64, u64, u64) -> u64;

/// What must be undone when a routine returns.
///
/// A compiled routine that needs none of this runs without one. It gets one late, in
/// [`Machine::recover`], if it raises.
#[derive(Default)]
pub(crate) struct Activation {
    /// Borrowed from the caller by [`Machine::in_activation`].
    arguments: Option<NonNull<Arguments>>,
    pub as_function: bool,
    /// Nothing has run since the call, so PROCEDURE may.
    pub just_called: bool,
    pub has_scope: bool,
    pub saved_settings: bool,
    /// It is the outermost routine of its exec.
    pub is_exec: bool,
    /// It has trapped error 11, and been lent the stack's reserve for that.
    pub has_stack_reserve: bool,
    /// The private procedure above it that has been given a scope for its sake.
    pub revealed: Option<PrivateFrame>,
}

impl Activation {
    #[allow(unsafe_code)]
    #[inline]
    pub fn arguments(&self) -> &Arguments {
        // SAFETY: `in_activation` takes the activation away before its borrow of them ends.
        self.arguments.map_or(&[], |arguments| unsafe { arguments.as_ref() })
    }
}

/// Lets a trap for a full stack do its work.
const STACK_RESERVE: u64 = 512 << 10;
/// Most programs stay within this much stack, and so never spend time reading a cgroup's limit.
const FIRST_STACK: u64 = 1 << 20;

impl Machine {
    /// Calls an internal routine.
    #[inline]
    pub fn activate(
        &mut self,
        target: &Target,
        as_function: bool,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        // A full stack is the caller's error: the routine's PROCEDURE has not yet made its scope.
        self.check_stack()?;
        self.with_activation(as_function, arguments, |machine| {
            machine.activation.just_called = true;
            machine.run_from(target)
        })
    }

    /// Takes over a routine that was called directly and has returned `RAISED`.
    pub fn recover(&mut self, as_function: bool, arguments: &Arguments) -> Flow<Option<Value>> {
        // A clause that may leave NOTREADY waiting makes no direct call, so one that waits now is
        // the routine's own, and is not held back.
        self.in_activation(as_function, arguments, |machine| Err(machine.take_unwinding()))
    }

    /// Runs a routine, and meanwhile holds back a NOTREADY that waits for the end of its caller's clause.
    #[inline]
    pub(crate) fn with_activation(
        &mut self,
        as_function: bool,
        arguments: &Arguments,
        start: impl FnOnce(&mut Self) -> Flow<Option<Value>>,
    ) -> Flow<Option<Value>> {
        let held = if self.waiting.is_empty() { None } else { self.take_not_ready() };
        let outcome = self.in_activation(as_function, arguments, start);
        if let Some(stream) = held {
            self.defer(Condition::NotReady, stream);
        }
        outcome
    }

    #[inline]
    fn in_activation(
        &mut self,
        as_function: bool,
        arguments: &Arguments,
        start: impl FnOnce(&mut Self) -> Flow<Option<Value>>,
    ) -> Flow<Option<Value>> {
        let site = self.site();
        let activation =
            Activation { arguments: Some(arguments.into()), as_function, ..Activation::default() };
        let caller = std::mem::replace(&mut self.activation, activation);

        let mut outcome = start(self).or_else(|unwind| self.dispatch_unwind(unwind));
        let finished = std::mem::replace(&mut self.activation, caller);

        if finished.saved_settings {
            self.restore_settings();
        }
        if finished.has_stack_reserve {
            self.move_stack_floor(false);
        }
        if finished.has_scope {
            if let Err(error) = self.variables.close_scope() {
                outcome = outcome.and(Err(error.into()));
            }
        }
        if let Some(Err(error)) = finished.revealed.map(|frame| self.conceal(frame)) {
            outcome = outcome.and(Err(error.into()));
        }
        self.set_site(site);
        outcome
    }

    /// Follows SIGNALs and traps until the routine returns, or the exec is to end.
    #[inline(never)]
    fn dispatch_unwind(&mut self, mut unwind: Unwind) -> Flow<Option<Value>> {
        loop {
            self.activation.just_called = false;
            if matches!(*unwind.0, Transfer::Jump(_) | Transfer::Raise(_)) {
                self.reveal_caller();
            }
            let next = match *unwind.0 {
                Transfer::Return(result) => return Ok(result),
                Transfer::Jump(target) => self.poll().and_then(|()| self.run_from(&target)),
                Transfer::Raise(error) => Err(self.trap(error)),
                Transfer::Exit(_) => return Err(unwind),
                Transfer::Fatal(_) => {
                    self.trace_back();
                    return Err(unwind);
                }
            };
            match next {
                Ok(result) => return Ok(result),
                Err(next) => unwind = next,
            }
        }
    }

    #[inline]
    pub(crate) fn run_from(&mut self, target: &Target) -> Flow<Option<Value>> {
        match *target {
            Target::Native(point) => self.run_native(point),
            Target::Clause { code: Some(point), .. } if !self.must_interpret() => {
                self.run_native(point)
            }
            Target::Clause { clause, .. } => self.run_script(clause as usize),
            Target::Procedure { clause, code } => self.run_late_procedure(clause, code),
            Target::HandOver { clause, floor } => {
                self.take_over(clause as usize, floor.map(|floor| floor as usize))
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn run_late_procedure(&mut self, clause: u32, code: Option<EntryPoint>) -> Flow<Option<Value>> {
        if self.activation.has_scope || self.activation.is_exec {
            self.set_site(clause as usize);
            return Err(rexx_language::Error::misplaced_procedure().into());
        }
        self.activation.just_called = true;
        self.run_from(&Target::Clause { clause, code })
    }

    #[allow(unsafe_code)]
    #[inline]
    fn run_native(&mut self, point: EntryPoint) -> Flow<Option<Value>> {
        let arguments = self.activation.arguments();
        let header = CallHeader::new(self.activation.as_function, arguments.len(), point.entry);
        let [a, b, c, d]: [u64; REGISTER_ARGUMENTS] = std::array::from_fn(|index| {
            arguments.get(index).and_then(Option::as_ref).map_or(word::ABSENT, Value::word)
        });
        // SAFETY: `MachineBox::new` was promised that this code follows the convention, under
        // which any result but `RAISED` is an owned value or none.
        unsafe {
            match self.code[point.function as usize](self, header, a, b, c, d) {
                word::RAISED => Err(self.take_unwinding()),
                result => Ok(std::mem::transmute::<u64, Option<Value>>(result)),
            }
        }
    }

    fn take_unwinding(&mut self) -> Unwind {
        self.activation.has_scope |= self.variables.claim_abandoned_scope();
        self.unwinding.take().expect("RAISED comes with a reason")
    }

    #[inline]
    pub(crate) fn check_stack(&mut self) -> rexx_language::Result<()> {
        if stack_pointer() < self.stack_floor { self.extend_stack() } else { Ok(()) }
    }

    pub(crate) fn start_on_first_stack(&mut self) {
        self.lowest_stack_floor = Some(self.stack_floor);
        self.stack_floor = self.stack_floor.max(stack_pointer() - FIRST_STACK);
    }

    #[cold]
    #[inline(never)]
    fn extend_stack(&mut self) -> rexx_language::Result<()> {
        let Some(lowest) = self.lowest_stack_floor.take() else {
            let detail = "Routines are nested too deeply for the stack";
            return Err(ErrorCode::ControlStackFull.with(1, detail));
        };
        let affordable = pages::affordable_stack().unwrap_or(u64::MAX);
        self.stack_floor = self.stack_floor.saturating_sub(affordable).max(lowest);
        self.registers.request_poll();
        self.check_stack()
    }

    pub(crate) fn lend_stack_reserve(&mut self) {
        if !self.stack_reserve_lent {
            self.activation.has_stack_reserve = true;
            self.move_stack_floor(true);
        }
    }

    #[cold]
    fn move_stack_floor(&mut self, lend: bool) {
        self.stack_reserve_lent = lend;
        self.stack_floor =
            if lend { self.stack_floor - STACK_RESERVE } else { self.stack_floor + STACK_RESERVE };
        self.registers.request_poll();
    }

    /// Acts on interrupts and waiting conditions, if there are any. Call it between clauses.
    #[inline]
    pub(crate) fn poll(&mut self) -> Flow<()> {
        if stack_pointer() < self.registers.get(Register::StackLimit) {
            self.handle_interrupts()
        } else {
            Ok(())
        }
    }
}

#[inline(always)]
fn stack_pointer() -> u64 {
    let marker = 0_u8;
    (&raw const marker).addr() as u64
}
