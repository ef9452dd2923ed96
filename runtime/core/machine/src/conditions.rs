//! Exception handling: the table of traps, and the queue of conditions that wait for a safepoint.

use std::rc::Rc;

use rexx_abi::{Register, Slot};
use rexx_builtins::TrappedCondition;
use rexx_language::{
    Cause, Condition, Dialect, Error, ErrorCode, Reserved, Result, TrapAction, forced_halt,
};
use rexx_system::signals;
use rexx_value::Value;

use crate::exec::Target;
use crate::unwind::Failure;
use crate::{Flow, Interrupt, Machine, Transfer, Unwind};

#[derive(Clone, Default)]
pub(crate) struct Traps {
    by_condition: [Option<Trap>; Condition::ALL.len()],
    /// The condition that was last trapped.
    current: Option<TrappedCondition>,
}

#[derive(Clone)]
struct Trap {
    action: TrapAction,
    label: Value,
    /// Its routine is running.
    delayed: bool,
}

/// A condition that has been raised and waits for the end of a clause.
pub(crate) struct Waiting {
    condition: Condition,
    description: Value,
}

impl Machine {
    /// With no label, it turns the trap off.
    pub fn set_trap(&mut self, condition: Condition, action: TrapAction, label: Option<&Value>) {
        self.traps_mut().by_condition[condition as usize] =
            label.map(|label| Trap { action, label: label.clone(), delayed: false });
        if condition == Condition::LostDigits {
            self.change_numeric(|numeric| numeric.trap_lost_digits = label.is_some());
        }
        if !self.waiting.is_empty() {
            self.registers.request_poll();
        }
    }

    fn traps_mut(&mut self) -> &mut Traps {
        Rc::make_mut(&mut self.settings_mut().traps)
    }

    fn trap_for(&self, condition: Condition) -> Option<&Trap> {
        // What is typed in interactive debug must not move the program.
        self.settings.traps.by_condition[condition as usize]
            .as_ref()
            .filter(|_| !self.tracer.typing)
    }

    #[inline]
    pub(crate) fn is_trapped(&self, condition: Condition) -> bool {
        self.trap_for(condition).is_some()
    }

    /// Whether a read goes on after a signal. CALL ON HALT waits for the end of the clause, so the
    /// read must give its true result. Otherwise HALT ends the wait.
    #[cold]
    pub(crate) fn read_goes_on(&self) -> bool {
        forced_halt::safepoint();
        self.trap_for(Condition::Halt).is_some_and(|trap| trap.action == TrapAction::Call)
            || !(self.is_halting() || self.registers.is_pending(Interrupt::Host))
    }

    pub(crate) fn current_condition(&self) -> Option<TrappedCondition> {
        let current = self.settings.traps.current.clone()?;
        let state = match self.trap_for(current.condition) {
            None => "OFF",
            Some(Trap { delayed: true, .. }) => "DELAY",
            Some(_) => "ON",
        };
        Some(TrappedCondition { state, ..current })
    }

    /// Raises a condition that is ignored unless it is trapped. Under SIGNAL ON the clause must
    /// stop; under CALL ON it goes on, and the routine is called at the next poll.
    pub(crate) fn raise(&mut self, condition: Condition, description: &Value) -> Result<()> {
        match self.trap_for(condition) {
            None | Some(Trap { delayed: true, .. }) => {}
            Some(Trap { action: TrapAction::Signal, .. }) => {
                return Err(Error::trapped(condition, &description.text()));
            }
            Some(_) => self.defer(condition, description.clone()),
        }
        Ok(())
    }

    pub(crate) fn defer(&mut self, condition: Condition, description: Value) {
        if self.waiting.iter().all(|waiting| waiting.condition != condition) {
            self.waiting.push_back(Waiting { condition, description });
        }
        self.registers.request_poll();
    }

    /// It waits for the end of the clause that raised it, not for a clause of a routine that it calls.
    #[cold]
    pub(crate) fn take_not_ready(&mut self) -> Option<Value> {
        let index = self.waiting.iter().position(|it| it.condition == Condition::NotReady)?;
        self.waiting.remove(index).map(|waiting| waiting.description)
    }

    /// The slow side of a poll.
    #[cold]
    pub(crate) fn handle_interrupts(&mut self) -> Flow<()> {
        forced_halt::safepoint();
        self.registers.set(Register::StackLimit, self.stack_floor);
        let interrupts = self.registers.take_interrupts();
        if interrupts & Interrupt::Halt as u8 != 0 {
            let signal = (self.dialect() == Dialect::Regina).then(signals::take_caught);
            self.defer(Condition::Halt, signal.unwrap_or_default().into());
        }
        if interrupts & Interrupt::LowMemory as u8 != 0 {
            return Err(Error::out_of_memory().into());
        }
        if interrupts & Interrupt::Host as u8 != 0 {
            self.ask_hosts(|host, machine| host.handle_interrupts(machine).map(|()| None::<()>))?;
        }
        self.check_stack()?;
        while let Some(Waiting { condition, description }) = self.next_ready() {
            match self.trap_for(condition).cloned() {
                None if condition == Condition::Halt => {
                    let error = ErrorCode::Interrupted.with(1, "The program was asked to halt");
                    self.unclaimed_halt = Some(description);
                    return Err(self.fatal(&error));
                }
                None => {}
                Some(Trap { action: TrapAction::Signal, .. }) => {
                    return Err(Error::trapped(condition, &description.text()).into());
                }
                Some(Trap { label, .. }) => self.call_trap(condition, &label, description)?,
            }
        }
        Ok(())
    }

    fn next_ready(&mut self) -> Option<Waiting> {
        let ready =
            |waiting: &Waiting| self.trap_for(waiting.condition).is_none_or(|trap| !trap.delayed);
        let index = self.waiting.iter().position(ready)?;
        self.waiting.remove(index)
    }

    fn call_trap(&mut self, condition: Condition, label: &Value, description: Value) -> Flow<()> {
        let Some(routine) = self.exec.label(label).cloned() else {
            self.set_sigl();
            return self.call_named(label, true, false, &[]).map(drop);
        };
        self.set_sigl();
        let handle = |machine: &mut Self| {
            let traps = machine.traps_mut();
            if let Some(trap) = &mut traps.by_condition[condition as usize] {
                trap.delayed = true;
            }
            traps.current = Some(TrappedCondition {
                condition,
                action: TrapAction::Call,
                description,
                error: None,
                state: "",
            });
            machine.activation.just_called = true;
            machine.run_from(&routine.target)
        };
        self.with_activation(false, &[], handle).map(drop)
    }

    /// Decides where a raised condition takes the routine: to its SIGNAL ON label, or to its end.
    pub(crate) fn trap(&mut self, error: Error) -> Unwind {
        forced_halt::safepoint();
        self.carried.clear();
        self.connections = Default::default();
        if self.streams.has_closed_pipe() {
            return self.cancel_execs(0, Value::EMPTY);
        }
        let (condition, description, numbers) = match error.cause() {
            Cause::Numbered { code, subcode, detail } => {
                (Condition::Syntax, detail.as_bytes(), Some((code.number(), *subcode)))
            }
            Cause::Trapped { condition, description } => (*condition, &description[..], None),
        };
        let Some(Trap { action, label, .. }) = self.trap_for(condition).cloned() else {
            return self.fatal(&error);
        };
        self.traceback.clear();
        self.set_trap(condition, action, None);
        let description = Value::new(description);
        self.traps_mut().current =
            Some(TrappedCondition { condition, action, description, error: numbers, state: "" });
        if let Some((number, subcode)) = numbers {
            let places = subcode.checked_ilog10().map_or(0, |log| log + 1);
            let digits = i64::from(number) * 10_i64.pow(places) + i64::from(subcode);
            self.set_reserved(Reserved::MessageNumber, Value::small_decimal(digits, places));
            self.set_reserved(Reserved::Rc, Some(u32::from(number).into()));
            self.variables.assign(Slot::RC, u32::from(number).into());
            if number == ErrorCode::ControlStackFull.number() {
                self.lend_stack_reserve();
            }
        }
        self.set_sigl();
        self.signal(&label)
    }

    pub(crate) fn fatal(&self, error: &Error) -> Unwind {
        Transfer::Fatal(Failure::new(error, self.line())).into()
    }

    pub(crate) fn set_sigl(&mut self) {
        let line = self.line();
        self.variables.assign(Slot::SIGL, line.into());
        self.set_reserved(Reserved::Sigl, Some(line.into()));
    }

    /// Goes to a label by name. SIGL must have been set.
    pub fn signal(&mut self, name: &Value) -> Unwind {
        let Some(label) = self.exec.label(name).cloned() else {
            return Error::no_label(&name.text()).into();
        };
        match (label.procedure, label.target) {
            (Some(_), Target::Clause { clause, code }) if self.dialect() == Dialect::Regina => {
                Transfer::Jump(Target::Procedure { clause, code }).into()
            }
            (Some(clause), _) => {
                self.set_site(clause as usize);
                Error::misplaced_procedure().into()
            }
            (None, target) => Transfer::Jump(target).into(),
        }
    }
}
