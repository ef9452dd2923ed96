//! Non-local exit from several execs at once, as when an ISPF service fails.

use rexx_value::Value;

use crate::{Ending, Flow, Machine, Transfer, Unwind};

impl Machine {
    /// Ends execs, as if each had reached EXIT with `result`, until only `depth` are running.
    pub fn cancel_execs(&mut self, depth: usize, result: Value) -> Unwind {
        self.cancelled_to = Some(depth).filter(|depth| self.exec_depth() > depth + 1);
        Transfer::Exit(Some(result)).into()
    }

    /// An exec has ended. Its caller ends too, if that has been cancelled.
    pub(crate) fn go_on_after(&mut self, ending: Ending) -> Flow<Ending> {
        match (self.cancelled_to.take(), ending) {
            (Some(depth), Ok(Some(result))) => Err(self.cancel_execs(depth, result)),
            (_, ending) => Ok(ending),
        }
    }

    /// The number of the line that is running.
    pub fn current_line(&self) -> u32 {
        self.exec.origin(self.line()).0
    }
}
