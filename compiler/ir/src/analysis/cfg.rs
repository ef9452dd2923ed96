//! The control flow graph of a function: its order, dominators and loops.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::ir::{BlockId, Function, Inst};

pub struct Cfg {
    /// The blocks that can be reached, each before its successors unless the edge closes a cycle.
    pub order: Vec<BlockId>,
    pub predecessors: SecondaryMap<BlockId, Vec<BlockId>>,
    /// One more than a block's index in `order`, or 0. Rank 0 also stands above all entries.
    ranks: SecondaryMap<BlockId, usize>,
    /// By rank: the rank of the immediate dominator.
    dominators: Vec<usize>,
}

pub struct Loop {
    pub header: BlockId,
    /// The blocks that jump back to the header.
    pub latches: Vec<BlockId>,
    /// Sorted.
    pub blocks: Vec<BlockId>,
    pub innermost: bool,
}

impl Loop {
    pub fn contains(&self, block: BlockId) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }

    pub fn insts<'a>(&self, function: &'a Function) -> impl Iterator<Item = &'a Inst> {
        self.blocks.iter().flat_map(|&block| &function[block].insts)
    }

    /// Whether each pass that goes round again enters the block.
    pub fn always_runs(&self, cfg: &Cfg, block: BlockId) -> bool {
        self.latches.iter().all(|&latch| cfg.dominates(block, latch))
    }
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let order = reverse_postorder(function);
        let mut ranks = SecondaryMap::new();
        let mut predecessors = SecondaryMap::<_, Vec<_>>::new();
        for (index, &block) in order.iter().enumerate() {
            ranks[block] = index + 1;
            function[block].successors().for_each(|successor| predecessors[successor].push(block));
        }
        let mut cfg = Self { dominators: Vec::new(), order, predecessors, ranks };
        cfg.find_dominators(function);
        cfg
    }

    pub fn rank(&self, block: BlockId) -> usize {
        self.ranks[block]
    }

    /// The iterative method of Cooper, Harvey and Kennedy.
    fn find_dominators(&mut self, function: &Function) {
        const UNSEEN: usize = usize::MAX;
        let mut dominators = vec![UNSEEN; self.order.len() + 1];
        function.entries.iter().for_each(|&entry| dominators[self.rank(entry)] = 0);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &self.order {
                let seen = self.predecessors[block]
                    .iter()
                    .map(|&from| self.rank(from))
                    .filter(|&rank| dominators[rank] != UNSEEN);
                let common = seen.reduce(|mut a, mut b| {
                    while a != b {
                        (a, b) = (dominators[a.max(b)], a.min(b));
                    }
                    a
                });
                let dominator = &mut dominators[self.rank(block)];
                if let Some(common) =
                    common.filter(|&common| *dominator != 0 && *dominator != common)
                {
                    (*dominator, changed) = (common, true);
                }
            }
        }
        self.dominators = dominators;
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let mut rank = self.rank(below);
        while rank > self.rank(above) {
            rank = self.dominators[rank];
        }
        rank == self.rank(above)
    }

    /// Whether a cycle may start here. Unlike [`Self::loops`], this sees cycles with two ways in.
    pub fn has_back_edge(&self, block: BlockId) -> bool {
        self.predecessors[block].iter().any(|&from| self.rank(from) >= self.rank(block))
    }

    /// Whether a cycle that starts here can be entered somewhere else too.
    pub fn has_second_way_in(&self, block: BlockId) -> bool {
        let is_unnatural =
            |&from: &BlockId| self.rank(from) >= self.rank(block) && !self.dominates(block, from);
        self.predecessors[block].iter().any(is_unnatural)
    }

    /// The natural loops, outer before inner.
    pub fn loops(&self) -> Vec<Loop> {
        let mut loops: Vec<_> =
            self.order.iter().filter_map(|&header| self.loop_at(header)).collect();
        let headers: Vec<_> = loops.iter().map(|found| found.header).collect();
        for found in &mut loops {
            found.innermost =
                headers.iter().all(|&header| header == found.header || !found.contains(header));
        }
        loops
    }

    fn loop_at(&self, header: BlockId) -> Option<Loop> {
        let latches: Vec<_> = self.predecessors[header]
            .iter()
            .copied()
            .filter(|&from| self.dominates(header, from))
            .collect();
        let mut blocks = std::collections::BTreeSet::from([header]);
        let mut pending = Some(latches.clone()).filter(|latches| !latches.is_empty())?;
        while let Some(block) = pending.pop() {
            if blocks.insert(block) {
                pending.extend(&self.predecessors[block]);
            }
        }
        Some(Loop { header, latches, blocks: blocks.into_iter().collect(), innermost: false })
    }
}

fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut seen = EntitySet::new();
    let mut order = Vec::new();
    let mut stack: Vec<_> = function.entries.iter().map(|&entry| (entry, false)).collect();
    while let Some((block, finished)) = stack.pop() {
        if finished {
            order.push(block);
        } else if seen.insert(block) {
            stack.push((block, true));
            stack.extend(function[block].successors().map(|successor| (successor, false)));
        }
    }
    order.reverse();
    order
}
