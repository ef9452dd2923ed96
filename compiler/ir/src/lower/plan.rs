//! Whole-exec analysis before lowering: its features, what each name calls, and how it is
//! partitioned into functions.

use rexx_abi::{Effect, Slot};
use rexx_builtins::BuiltinId;
use rexx_language::{Condition, Dialect, Reserved, TrapAction};
use rexx_sema::Resolver;
use rexx_syntax::ast::{
    Call, Clause, ClauseIndex, ClauseKind, Listed, LiteralId, NameId, VariableKind,
};
use rexx_value::words;

use super::privacy::{EscapeAnalysis, ExposedList};
use super::tracing::Start;
use super::{Point, Step};
use crate::ir::{Features, Op};
use crate::{Exec, Linkage, Map, Set};

/// Register allocation takes more than linear time, so no function gets more clauses than this.
const LONGEST_SECTION: usize = 300;

pub(super) struct Plan<'a> {
    execs: &'a [Exec],
    pub exec: &'a Exec,
    pub index: usize,
    pub linkage: Linkage,
    pub dialect: Dialect,
    slots: Vec<Slot>,
    names: Map<&'a [u8], Slot>,
    resolver: Resolver<'a>,
    trap_labels: Set<LiteralId>,
    /// The first clause of each section, in order.
    pub cuts: Vec<ClauseIndex>,
    /// By clause: how many blocks are around it.
    depths: Vec<u32>,
    pub features: Features,
    /// Something may read SIGL.
    pub sees_sigl: bool,
    /// The reserved symbols that the exec names, even inside a string.
    pub reserved: Vec<Reserved>,
    /// The expression of some RETURN may wait, which the clause of its caller has to notice.
    pub waits_on_return: bool,
    pub lists: Map<NameId, ExposedList>,
    pub escape_analysis: EscapeAnalysis,
}

/// The clauses that one function may hold.
#[derive(Clone, Copy)]
pub(super) struct Section {
    pub start: ClauseIndex,
    pub end: ClauseIndex,
    pub variant: Variant,
}

/// The same clauses may be compiled more than once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variant {
    Ordinary,
    /// For a call to a procedure whose variables nothing else can see.
    Private,
    /// For when tracing stops. It is entered in the middle of loops, which would slow the others.
    Resumed,
}

impl Section {
    pub fn is_private(self) -> bool {
        self.variant == Variant::Private
    }
}

/// How a call is lowered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Label(ClauseIndex),
    Builtin(BuiltinId),
    /// SYMBOL, of a variable that is known now.
    Symbol,
    /// An exec that is compiled in.
    Exec(usize),
    /// To be looked for at run time.
    External,
}

pub(super) fn for_each_call(clause: &Clause, visit: &mut impl FnMut(&Call)) {
    rexx_sema::for_each_call(clause, &mut |call, _| visit(call));
}

impl<'a> Plan<'a> {
    pub fn new(
        execs: &'a [Exec],
        index: usize,
        dialect: Dialect,
        linkage: Linkage,
        slots: Vec<Slot>,
        lists: Map<NameId, ExposedList>,
    ) -> Self {
        let exec = &execs[index];
        let is_named = |symbol: &Reserved| {
            let is_in = |text: &[u8]| {
                words::find(&text.to_ascii_uppercase(), symbol.name().as_bytes()).is_some()
            };
            dialect.rules().reserved_symbols && exec.program.literals.iter().any(|it| is_in(it))
        };
        let mut plan = Self {
            execs,
            exec,
            index,
            linkage,
            names: exec.program.names.iter().map(|name| &name[..]).zip(slots.clone()).collect(),
            slots,
            resolver: Resolver::new(&exec.program, dialect),
            trap_labels: Set::default(),
            cuts: Vec::new(),
            depths: Vec::new(),
            features: Features::default(),
            dialect,
            sees_sigl: false,
            reserved: Vec::from_iter(Reserved::ALL.into_iter().filter(is_named)),
            waits_on_return: false,
            lists,
            escape_analysis: EscapeAnalysis::default(),
        };
        for clause in &exec.program.clauses {
            plan.depths.push(clause.block.map_or(0, |block| plan.depths[block] + 1));
            plan.note_features(clause);
        }
        // C code may call any label, and an exit may look at the variables that an exec leaves.
        plan.features.dynamic_labels |= linkage != Linkage::Executable;
        plan.features.dynamic_variables |= linkage == Linkage::Library;
        plan.features.dynamic_variables |= exec.program.presets().any();
        plan.sees_sigl = plan.features.dynamic_variables || plan.slots.contains(&Slot::SIGL);
        plan.waits_on_return = (plan.clauses().iter())
            .any(|clause| matches!(clause.kind, ClauseKind::Return(_)) && plan.may_wait(clause));
        plan.cuts = plan.cut();
        plan.escape_analysis = EscapeAnalysis::new(&plan);
        plan
    }

    pub fn clauses(&self) -> &'a [Clause] {
        &self.exec.program.clauses
    }

    pub fn slot(&self, name: NameId) -> Slot {
        self.slots[name.0 as usize]
    }

    pub fn slot_named(&self, name: &[u8]) -> Option<Slot> {
        self.names.get(name).copied()
    }

    pub fn depth(&self, clause: ClauseIndex) -> u32 {
        self.depths[clause]
    }

    pub fn label(&self, name: LiteralId) -> Option<ClauseIndex> {
        self.resolver.label(self.exec.program.literal(name))
    }

    pub fn label_point(&self, clause: ClauseIndex) -> Point {
        Point { clause, floor: self.clauses()[clause].block, step: Step::Clause }
    }

    pub fn labels_found_by_name(&self) -> impl Iterator<Item = (LiteralId, ClauseIndex)> {
        self.exec
            .program
            .labels()
            .filter(|(name, _)| self.features.dynamic_labels || self.trap_labels.contains(name))
    }

    pub fn callee(&self, call: &Call) -> Callee {
        let name = self.exec.program.literal(call.name);
        let exec = || self.execs.iter().position(|exec| exec.name.eq_ignore_ascii_case(name));
        match self.resolver.callee(name, call.quoted, || exec().is_some()) {
            rexx_sema::Callee::Label(label) => Callee::Label(label),
            rexx_sema::Callee::Builtin(_)
                if name == b"SYMBOL" && self.symbol_in(call).is_some() =>
            {
                Callee::Symbol
            }
            rexx_sema::Callee::Builtin(id) => Callee::Builtin(id),
            rexx_sema::Callee::External => exec().map_or(Callee::External, Callee::Exec),
        }
    }

    /// Whether it may reach any variable of its caller. Hosts' functions set variables too.
    pub fn is_dynamic(&self, callee: Callee) -> bool {
        match callee {
            Callee::Builtin(id) => Op::Builtin(id).effect() == Effect::Variables,
            Callee::External | Callee::Exec(_) => true,
            Callee::Label(_) | Callee::Symbol => false,
        }
    }

    /// Whether C code may run during the clause, and leave a HALT or an error for its end.
    pub fn may_call_out(&self, clause: &Clause) -> bool {
        use ClauseKind::{Push, Queue};
        self.linkage != Linkage::Executable
            && (matches!(&clause.kind, Push(_) | Queue(_))
                || self.reaches_variables_by_name(clause))
    }

    pub fn reaches_variables_by_name(&self, clause: &Clause) -> bool {
        let mut dynamic = match &clause.kind {
            ClauseKind::Interpret(_)
            | ClauseKind::Command { .. }
            | ClauseKind::CallValue { .. } => true,
            ClauseKind::Say(_) => self.linkage == Linkage::Library,
            ClauseKind::Drop(names) => names.iter().any(|name| name.indirect),
            ClauseKind::Procedure { expose } => self.constant_slots(expose).is_none(),
            _ => false,
        };
        for_each_call(clause, &mut |call| dynamic |= self.is_dynamic(self.callee(call)));
        dynamic
    }

    fn note_features(&mut self, clause: &Clause) {
        self.features.dynamic_variables |=
            self.reaches_variables_by_name(clause) || self.trace_start(clause) != Start::Never;
        let features = &mut self.features;
        match &clause.kind {
            ClauseKind::Interpret(_) => *features = Features::ALL,
            ClauseKind::SignalValue(_) | ClauseKind::CallValue { .. } => {
                features.dynamic_labels = true
            }
            ClauseKind::NumericDigits(_) => features.sets_digits = true,
            ClauseKind::NumericFuzz(_) => features.sets_fuzz = true,
            ClauseKind::NumericForm(_) => features.sets_form = true,
            ClauseKind::Trap { condition, action, label: Some(label) } => {
                features.traps = true;
                features.call_traps |= *action == TrapAction::Call;
                features.no_value_trap |= *condition == Condition::NoValue;
                features.lost_digits_trap |= *condition == Condition::LostDigits;
                self.trap_labels.insert(*label);
            }
            _ => {}
        }
    }

    fn constant_slots(&self, names: &[Listed]) -> Option<Vec<Slot>> {
        let constant = |name: &Listed| {
            !name.indirect && !matches!(name.variable.kind, VariableKind::Compound(_))
        };
        names.iter().map(|name| constant(name).then(|| self.slot(name.variable.name))).collect()
    }

    /// The only variables of its caller that the routine at `label` can reach, if that is known.
    pub fn exposed_by(&self, label: ClauseIndex) -> Option<Vec<Slot>> {
        match &self.clauses()[self.exec.program.procedure_after(label)?].kind {
            ClauseKind::Procedure { expose } => self.constant_slots(expose),
            _ => None,
        }
    }

    /// A section starts at each routine and trap handler, and wherever one would otherwise be too long.
    fn cut(&self) -> Vec<ClauseIndex> {
        let clauses = self.clauses();
        let mut routines = vec![0, clauses.len()];
        for (index, clause) in clauses.iter().enumerate() {
            if matches!(clause.kind, ClauseKind::Procedure { .. }) {
                routines.push(self.first_label_before(index));
            }
            for_each_call(clause, &mut |call| {
                if let Callee::Label(label) = self.callee(call) {
                    routines.push(self.first_label_before(label));
                }
            });
        }
        // Otherwise what a handler does would slow down the routine that happens to come before it.
        let handlers = self.trap_labels.iter().filter_map(|&name| self.label(name));
        routines.extend(handlers.map(|label| self.first_label_before(label)));
        routines.sort_unstable();
        routines.dedup();
        let mut cuts = vec![0];
        for &next in &routines[1..] {
            let mut start = cuts[cuts.len() - 1];
            while next - start > LONGEST_SECTION {
                let candidates = start + LONGEST_SECTION / 2..=start + LONGEST_SECTION;
                start = candidates.rev().min_by_key(|&index| self.depth(index)).unwrap_or(next);
                cuts.push(start);
            }
            cuts.push(next);
        }
        cuts
    }

    fn first_label_before(&self, clause: ClauseIndex) -> ClauseIndex {
        clause
            - self.clauses()[..clause]
                .iter()
                .rev()
                .take_while(|clause| matches!(clause.kind, ClauseKind::Label(_)))
                .count()
    }

    pub fn section(&self, clause: ClauseIndex) -> Section {
        let next = self.cuts.partition_point(|&cut| cut <= clause);
        Section {
            start: self.cuts[next - 1],
            end: self.cuts.get(next).copied().unwrap_or(clause + 1),
            variant: Variant::Ordinary,
        }
    }

    /// `EXEC.LABEL`, `EXEC` for the start, or `EXEC.LINE` for a part of a long routine.
    pub fn section_name(&self, section: Section) -> String {
        let exec = String::from_utf8_lossy(&self.exec.name);
        match self.clauses().get(section.start) {
            Some(Clause { kind: ClauseKind::Label(name), .. }) => {
                format!("{exec}.{}", String::from_utf8_lossy(self.exec.program.literal(*name)))
            }
            Some(clause) if section.start > 0 => format!("{exec}.{}", clause.line),
            _ => exec.into_owned(),
        }
    }
}
