//! Sparse conditional constant propagation, extended to kinds, ranges and NUMERIC settings.
//!
//! This is an optimistic forward analysis whose state is a fact for each place and parameter.
//! A block is
//! simplified each time that it is visited, and the last visit's version is kept. NUMERIC settings
//! also flow into the routines that are called.

mod evaluate;
mod fold;
mod operators;
mod state;

use std::collections::BTreeSet;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rexx_abi::EntryPoint;
use rexx_builtins::Context;

use crate::Map;
use crate::analysis::{Cfg, Effects, ModRef};
use crate::ir::{Block, BlockId, Features, KnownNumeric, Module, Place};
use evaluate::Evaluator;
use state::{Places, State};

/// A loop's facts may grow this many times before they are widened.
const VISITS_BEFORE_WIDENING: u32 = 2;

type EntrySettings = Map<EntryPoint, KnownNumeric>;

/// What stays the same for all the blocks of a function.
struct Environment<'a> {
    names: &'a [Box<[u8]>],
    features: Features,
    effects: Effects<'a>,
    /// As they were before the pass.
    blocks: &'a PrimaryMap<BlockId, Block>,
    places: Places,
    context: Context,
}

pub fn run(module: &mut Module) {
    let mod_ref = ModRef::new(module);
    let settings = entry_settings(module, &mod_ref);
    for index in 0..module.functions.len() {
        let places = module.functions[index].places();
        let blocks = analyse(module, index, places, &mod_ref, &settings);
        module.functions[index].blocks = blocks;
    }
}

/// What an exec's settings may be at a place that can be reached from anywhere in it.
fn anywhere(features: Features) -> KnownNumeric {
    let KnownNumeric { digits, fuzz, form } = KnownNumeric::DEFAULT;
    KnownNumeric {
        digits: digits.filter(|_| !features.sets_digits),
        fuzz: fuzz.filter(|_| !features.sets_fuzz),
        form: form.filter(|_| !features.sets_form),
    }
}

/// Finds the settings at each entry, by the same analysis with no places to follow.
fn entry_settings(module: &mut Module, mod_ref: &ModRef) -> EntrySettings {
    let mut settings = EntrySettings::default();
    if module.execs.iter().all(|exec| anywhere(exec.features) == KnownNumeric::DEFAULT) {
        return settings;
    }
    let mut arrivals: Vec<_> =
        module.execs.iter().map(|exec| (exec.start, KnownNumeric::DEFAULT)).collect();
    arrivals.extend(module.execs.iter().flat_map(|exec| {
        let labels = exec.labels.iter().map(|label| label.target);
        let resumptions = exec.resumptions.iter().map(|&(_, entry)| entry);
        labels.chain(resumptions).map(|entry| (entry, anywhere(exec.features)))
    }));
    let mut pending = BTreeSet::new();
    loop {
        for (entry, numeric) in arrivals.drain(..) {
            let joined = settings.get(&entry).map_or(numeric, |known| known.join(numeric));
            if settings.insert(entry, joined) != Some(joined) {
                pending.insert(entry.function as usize);
            }
        }
        let Some(index) = pending.pop_first() else { return settings };
        let blocks = analyse(module, index, Vec::new(), mod_ref, &settings);
        arrivals.extend(
            blocks
                .values()
                .flat_map(|block| &block.insts)
                .filter_map(|inst| Some((inst.op.target()?, inst.numeric))),
        );
    }
}

/// The simplified blocks of one function. Those that cannot be reached are empty.
fn analyse(
    module: &mut Module,
    index: usize,
    places: Vec<Place>,
    mod_ref: &ModRef,
    settings: &EntrySettings,
) -> PrimaryMap<BlockId, Block> {
    let effects = Effects::new(module, index, mod_ref);
    let function = &mut module.functions[index];
    let features = module.execs[function.exec].features;
    let mut context = Context::new(module.dialect);
    context.charset = module.charset;
    let mut environment = Environment {
        names: &module.names,
        features,
        effects,
        blocks: &function.blocks,
        places: Places::new(places),
        context,
    };

    let cfg = Cfg::new(function);
    let mut worklist = Worklist {
        cfg: &cfg,
        states: SecondaryMap::new(),
        visits: SecondaryMap::new(),
        pending: BTreeSet::new(),
    };
    for (entry, &block) in (0..).zip(&function.entries) {
        let numeric = settings.get(&EntryPoint { function: index as u32, entry }).copied();
        worklist.arrive(
            block,
            &State::on_entry(&environment.places, numeric.unwrap_or(anywhere(features))),
        );
    }

    let (blocks, facts) = (&function.blocks, &mut function.facts);
    let mut simplified: PrimaryMap<_, _> = blocks.keys().map(|_| Block::default()).collect();
    while let Some((block, state)) = worklist.next() {
        let evaluator = Evaluator::new(&mut environment, facts, state, &mut worklist);
        simplified[block] = evaluator.simplify(&blocks[block]);
    }
    simplified
}

struct Worklist<'a> {
    cfg: &'a Cfg,
    /// What holds at a block's start, once it has been reached.
    states: SecondaryMap<BlockId, Option<State>>,
    visits: SecondaryMap<BlockId, u32>,
    /// By rank.
    pending: BTreeSet<usize>,
}

impl Worklist<'_> {
    fn arrive(&mut self, block: BlockId, state: &State) {
        let widen = self.visits[block] >= VISITS_BEFORE_WIDENING && self.cfg.has_back_edge(block);
        let changed = match &mut self.states[block] {
            Some(known) => known.absorb(state, widen),
            unreached => {
                *unreached = Some(state.clone());
                true
            }
        };
        if changed {
            self.pending.insert(self.cfg.rank(block));
        }
    }

    fn next(&mut self) -> Option<(BlockId, State)> {
        let block = self.cfg.order[self.pending.pop_first()? - 1];
        self.visits[block] += 1;
        Some((block, self.states[block].clone()?))
    }
}
