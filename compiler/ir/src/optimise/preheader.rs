//! Preheader insertion: one block on every way into a loop.

use crate::analysis::Loop;
use crate::ir::{Block, Edge, Function, Inst, Parameter, Terminator, Tier};

/// Runs `insts` on every way into a loop.
pub(super) fn insert_preheader(function: &mut Function, found: &Loop, insts: Vec<Inst>) {
    if insts.is_empty() {
        return;
    }
    let mut parameters = function[found.header].parameters.clone();
    for Parameter { value, .. } in &mut parameters {
        *value = function.copy_value(*value);
    }
    let arguments = parameters.iter().map(|parameter| parameter.value).collect();
    let terminator = Terminator::Jump(Edge { target: found.header, arguments });
    let preheader = function.blocks.next_key();
    for (_, block) in function.blocks.iter_mut().filter(|(id, _)| !found.contains(*id)) {
        block
            .edges_mut()
            .filter(|edge| edge.target == found.header)
            .for_each(|edge| edge.target = preheader);
    }
    function.new_block(Block { parameters, insts, terminator, tier: Tier::Hot });
}
