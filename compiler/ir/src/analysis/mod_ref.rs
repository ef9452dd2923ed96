//! Interprocedural mod/ref analysis: which of its caller's variables a routine may change.

use rexx_abi::{Effect, EntryPoint, Slot};

use crate::Set;
use crate::ir::{ExecInfo, Function, Module};

/// A routine that changes more than this counts as changing everything.
const MOST_LISTED: usize = 64;
/// So does one whose list has not settled after this many rounds.
const MOST_ROUNDS: usize = 8;

pub struct ModRef {
    exposes: Vec<Vec<Option<Vec<Slot>>>>,
    /// By function. `None` is everything.
    written: Vec<Option<Set<Slot>>>,
}

impl ModRef {
    pub fn new(module: &Module) -> Self {
        let certain = |function: &Function| {
            if function.is_guarded() { vec![None] } else { function.exposes.clone() }
        };
        let exposes = module.functions.iter().map(certain).collect();
        let mut writes =
            Self { exposes, written: vec![Some(Set::default()); module.functions.len()] };
        for _ in 0..MOST_ROUNDS {
            let mut changed = false;
            let by_traps: Vec<_> = module.execs.iter().map(|exec| writes.of_traps(exec)).collect();
            for (index, function) in module.functions.iter().enumerate().rev() {
                let written = by_traps[function.exec]
                    .clone()
                    .and_then(|written| writes.of_function(function, written));
                changed |= written != writes.written[index];
                writes.written[index] = written;
            }
            if !changed {
                return writes;
            }
        }
        writes.written.fill(None);
        writes
    }

    /// A trap may take over any routine of the exec, and return from it.
    fn of_traps(&self, exec: &ExecInfo) -> Option<Set<Slot>> {
        if !exec.features.traps {
            return Some(Set::default());
        }
        let mut written = Set::from_iter([Slot::RC, Slot::SIGL]);
        for label in &exec.labels {
            written.extend(self.written[label.target.function as usize].as_ref()?);
        }
        // CALL ON may name a routine outside the exec.
        (!exec.features.call_traps && written.len() <= MOST_LISTED).then_some(written)
    }

    fn of_function(&self, function: &Function, mut written: Set<Slot>) -> Option<Set<Slot>> {
        for op in function.insts().map(|inst| &inst.op) {
            written.extend(op.written_place().and_then(|place| place.shared()));
            match op.target() {
                Some(target) => written.extend(self.written_by(target)?),
                None if op.is_jump() || op.effect() == Effect::Variables => return None,
                None => {}
            }
        }
        (written.len() <= MOST_LISTED).then_some(written)
    }

    /// The only variables of its caller that a routine can reach, if it is such a procedure.
    pub fn exposed(&self, target: EntryPoint) -> Option<&Vec<Slot>> {
        self.exposes[target.function as usize][target.entry as usize].as_ref()
    }

    /// The variables of its caller that a routine may change. `None` is all of them.
    pub fn written_by(&self, target: EntryPoint) -> Option<Vec<Slot>> {
        match &self.written[target.function as usize] {
            Some(written) => {
                Some(written.iter().copied().filter(|&it| self.may_write(target, it)).collect())
            }
            None => self.exposed(target).cloned(),
        }
    }

    fn may_write(&self, target: EntryPoint, slot: Slot) -> bool {
        self.exposed(target).is_none_or(|exposed| exposed.contains(&slot))
            && self.written[target.function as usize]
                .as_ref()
                .is_none_or(|written| written.contains(&slot))
    }
}
