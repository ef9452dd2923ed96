//! Lowering from clauses to IR, driven by a work list.
//!
//! Only what can be reached is lowered: asking for the block or entry of a place in the program
//! puts it on a work list. Each clause starts a block, and so does each step of a loop.

mod builder;
mod calls;
mod clauses;
mod control;
mod expressions;
mod loops;
mod parse;
mod plan;
mod privacy;
mod procedure;
mod symbol;
mod tracing;
mod variables;
mod waiting;

use rexx_abi::{EntryPoint, Site, Slot};
use rexx_language::Dialect;
use rexx_syntax::ast::ClauseIndex;

use crate::ir::{BlockId, ExecInfo, Function, Label, Module};
use crate::{Exec, Map};
use builder::Lowerer;

use plan::{Plan, Section, Variant};

/// A place in an exec where control can be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    clause: ClauseIndex,
    /// The innermost block that is not active, because control came to a label inside it.
    floor: Option<ClauseIndex>,
    step: Step,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Clause,
    /// The tests at the top of the loop that the clause starts.
    LoopHead,
}

/// What is still to be lowered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Clause(Point),
    /// An entry from another function, which takes over the state of the active loops.
    Arrival(Point),
    /// The entry for a call, at a PROCEDURE clause.
    Procedure(ClauseIndex),
}

/// The functions of one exec while they are being built.
#[derive(Default)]
struct Functions {
    first: usize,
    all: Vec<Function>,
    /// The clauses of each.
    sections: Vec<Section>,
    /// By the start of its section.
    by_section: Map<(ClauseIndex, Variant), usize>,
    blocks: Map<(usize, Point), BlockId>,
    entries: Map<(Task, Variant), EntryPoint>,
    tasks: Vec<(usize, BlockId, Task)>,
}

pub fn lower(execs: &[Exec], dialect: Dialect, linkage: crate::Linkage) -> Module {
    let charset = execs[0].program.charset;
    let mut module = Module {
        dialect,
        charset,
        encoding: None,
        separate_arguments: false,
        needs_hosts: true,
        commands: 0,
        linkage,
        names: Vec::new(),
        execs: Vec::new(),
        functions: Vec::new(),
    };
    let mut slots = Map::default();
    let mut slot_of = |name: &[u8]| {
        *slots.entry(name.to_vec()).or_insert_with(|| {
            module.names.push(name.into());
            Slot(module.names.len() as u32 - 1)
        })
    };
    for name in Slot::SPECIAL_NAMES {
        slot_of(name.as_bytes());
    }
    for (index, exec) in execs.iter().enumerate() {
        let slots = exec.program.names.iter().map(|name| slot_of(name)).collect();
        let lists = privacy::exposed_lists(&exec.program, &mut slot_of);
        let plan = Plan::new(execs, index, dialect, linkage, slots, lists);
        let (info, functions) = lower_exec(&plan, module.functions.len());
        module.execs.push(info);
        module.functions.extend(functions);
    }
    module
}

fn lower_exec(plan: &Plan, first: usize) -> (ExecInfo, Vec<Function>) {
    let (exec, program) = (plan.exec, &plan.exec.program);
    let mut functions = Functions { first, ..Functions::default() };
    let start = functions.jump_entry(plan, Point { clause: 0, floor: None, step: Step::Clause });
    let labels = plan.labels_found_by_name().map(|(name, clause)| Label {
        name: program.literal(name).into(),
        clause: clause as u32,
        target: functions.call_entry(plan, clause),
        procedure: program.procedure_after(clause).map(|clause| clause as u32),
    });
    let labels = labels.collect();
    let resumptions = plan.resumptions().into_iter().map(|clause| {
        let section = Section { variant: Variant::Resumed, ..plan.section(clause) };
        let point = Point { clause, floor: None, step: Step::Clause };
        (clause as u32, functions.entry(plan, section, Task::Arrival(point)))
    });
    let resumptions = resumptions.collect();
    while let Some((function, block, task)) = functions.tasks.pop() {
        Lowerer::new(plan, &mut functions, function, block).run(task);
    }
    functions.all.iter_mut().for_each(procedure::discard_locals);
    let sites = program.clauses.iter().map(|clause| Site {
        line: clause.line,
        start: clause.span.start,
        end: clause.span.end,
    });
    let info = ExecInfo {
        name: exec.name.clone(),
        path: exec.path.clone(),
        source: exec.source.clone(),
        start,
        labels,
        resumptions,
        sites: sites.collect(),
        origins: Vec::new(),
        notices: Vec::new(),
        presets: program.presets(),
        features: plan.features,
    };
    (info, functions.all)
}

impl Functions {
    /// Where a call to the label at `label` goes.
    fn call_entry(&mut self, plan: &Plan, label: ClauseIndex) -> EntryPoint {
        let Some(clause) = plan.exec.program.procedure_after(label) else {
            return self.jump_entry(plan, plan.label_point(label));
        };
        let section = plan.privacy(clause).map_or_else(|| plan.section(clause), |it| it.section);
        self.entry(plan, section, Task::Procedure(clause))
    }

    fn jump_entry(&mut self, plan: &Plan, point: Point) -> EntryPoint {
        self.entry(plan, plan.section(point.clause), Task::Arrival(point))
    }

    fn entry(&mut self, plan: &Plan, section: Section, task: Task) -> EntryPoint {
        let key = (task, section.variant);
        if let Some(&entry) = self.entries.get(&key) {
            return entry;
        }
        let index = *self.by_section.entry((section.start, section.variant)).or_insert_with(|| {
            self.all.push(Function {
                name: plan.section_name(section),
                exec: plan.index,
                entries: Vec::new(),
                blocks: Default::default(),
                facts: Default::default(),
                exposes: Vec::new(),
                private: section.is_private(),
                escapes: false,
                numbered_places: 0,
            });
            self.sections.push(section);
            self.all.len() - 1
        });
        let function = &mut self.all[index];
        let block = function.new_block(Default::default());
        function.entries.push(block);
        function.exposes.push(match task {
            Task::Procedure(clause) if section.is_private() => {
                let privacy = plan.privacy(clause).expect("the section is private");
                function.escapes = privacy.escapes;
                Some(privacy.exposed.clone())
            }
            Task::Procedure(clause) => plan.exposed_by(clause),
            _ => None,
        });
        let entry = EntryPoint {
            function: (self.first + index) as u32,
            entry: function.entries.len() as u32 - 1,
        };
        self.entries.insert(key, entry);
        self.tasks.push((index, block, task));
        entry
    }
}
