//! Lowering of one function of the IR to Cranelift's, with landing pads for what raises.
//!
//! Fast paths are inline and fall through. Whatever is slow or has failed is in a cold block.

mod builtins;
mod calls;
mod comparisons;
mod concatenation;
mod emit;
mod instructions;
mod numbers;
mod references;
mod stems;

use std::collections::{HashMap, HashSet};

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{
    self, Block, BlockArg, FuncRef, InstBuilder, SourceLoc, StackSlot, StackSlotData,
    StackSlotKind, TrapCode, Value,
};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Switch};
use cranelift_module::FuncId;
use rexx_abi::{CallHeader, Register, RuntimeFn};
use rexx_ir::analysis::Cfg;
use rexx_ir::ir::{
    BlockId, Edge, Fact, Function, Inst, Operands, Place, Terminator, Tier, Type, ValueId,
};
use rexx_value::word;

use crate::program::Program;

struct Translator<'a, 'p> {
    program: &'a mut Program<'p>,
    function: &'p Function,
    index: usize,
    builder: FunctionBuilder<'a>,
    /// The machine, the call's header, and the arguments.
    parameters: Vec<Value>,
    blocks: PrimaryMap<BlockId, Block>,
    values: SecondaryMap<ValueId, Option<Value>>,
    locals: Vec<Place>,
    frame: StackSlot,
    /// What `Register::PrivateFrame` held on entry, if this function sets it.
    outer_frame: Option<Value>,
    /// Parts of tails that are symbols which the program never sets.
    symbols: HashSet<ValueId>,
    /// Where lists of operands are laid out for the runtime.
    scratch: StackSlot,
    callees: HashMap<FuncId, FuncRef>,
    tier: Tier,
    /// The code that is being written is out of line.
    cold: bool,
    /// The blocks that give up references on the way out, to be filled in at the end.
    cleanups: Vec<(Block, Cleanup)>,
    /// Returns `RAISED`. It takes the site.
    failure: Option<Block>,
}

#[derive(Clone, PartialEq)]
struct Cleanup {
    held: Operands,
    then: Escape,
}

#[derive(Clone, PartialEq)]
enum Escape {
    Raise { site: u32 },
    SideExit(Edge),
}

pub fn translate(program: &mut Program, index: usize) -> ir::Function {
    let function = &program.module.functions[index];
    let mut output = ir::Function::with_name_signature(
        ir::UserFuncName::user(0, program.routines[index].id.as_u32()),
        program.routine_signature(),
    );
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut output, &mut context);

    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let locals = function.locals();
    let mut words = |count: usize| {
        builder.create_sized_stack_slot(StackSlotData::new(
            StackSlotKind::ExplicitSlot,
            8 * count as u32,
            3,
        ))
    };
    let translator = Translator {
        frame: words(locals.len() + usize::from(function.escapes)),
        scratch: words(0),
        parameters: builder.block_params(start).to_vec(),
        blocks: function.blocks.values().map(|_| builder.create_block()).collect(),
        values: SecondaryMap::new(),
        program,
        function,
        index,
        builder,
        locals,
        callees: HashMap::new(),
        outer_frame: None,
        symbols: HashSet::new(),
        tier: Tier::Compact,
        cold: false,
        cleanups: Vec::new(),
        failure: None,
    };
    translator.run();
    output
}

impl<'p> Translator<'_, 'p> {
    fn run(mut self) {
        self.prologue();
        // In this order, each definition comes before its uses.
        for id in Cfg::new(self.function).order {
            self.block(id);
        }
        self.tier = Tier::Compact;
        self.builder.set_srcloc(SourceLoc::default());
        for (block, cleanup) in std::mem::take(&mut self.cleanups) {
            self.builder.switch_to_block(block);
            self.clean_up(&cleanup);
        }
        if let Some(failure) = self.failure {
            self.fail(failure);
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.program.isa.frontend_config());
    }

    fn prologue(&mut self) {
        let absent = self.word(word::ABSENT);
        for index in 0..self.locals.len() {
            let local = self.local(index);
            self.store((local, 0), absent);
        }
        if self.function.escapes {
            self.outer_frame = Some(self.register(Register::PrivateFrame));
            let (frame, index) =
                (self.builder.ins().stack_addr(I64, self.frame, 0), self.word(self.index as u64));
            self.store((frame, 0), index);
            self.set_register(Register::PrivateFrame, frame);
        }

        let mut others = Switch::new();
        for (entry, block) in (0..).zip(&self.function.entries).skip(1) {
            others.set_entry(entry, self.blocks[*block]);
        }
        let entry =
            self.builder.ins().ushr_imm_u(self.parameters[1], i64::from(CallHeader::ENTRY_SHIFT));
        others.emit(&mut self.builder, entry, self.blocks[self.function.entries[0]]);
    }

    fn block(&mut self, id: BlockId) {
        let (block, output) = (&self.function[id], self.blocks[id]);
        self.tier = block.tier;
        self.builder.switch_to_block(output);
        self.cold = block.tier == Tier::Fallback;
        if self.cold {
            self.builder.set_cold_block(output);
        }
        for parameter in &block.parameters {
            let its_type = if parameter.kind == Type::Flag { I8 } else { I64 };
            self.values[parameter.value] = Some(self.builder.append_block_param(output, its_type));
        }
        for inst in &block.insts {
            self.builder.set_srcloc(SourceLoc::new(inst.site));
            let result = self.inst(inst);
            if let Some(id) = inst.result {
                self.values[id] = result;
            }
        }
        match block.terminator {
            Terminator::Jump(ref edge) => self.jump(edge),
            Terminator::Branch(flag, ref edges) => {
                let [(then, first), (otherwise, second)] = edges.each_ref().map(|it| self.edge(it));
                let flag = self.value(flag);
                self.builder.ins().brif(flag, then, &first, otherwise, &second)
            }
            Terminator::Return(value) => {
                self.withdraw_frame();
                let value = self.value(value);
                self.builder.ins().return_(&[value])
            }
            Terminator::Unreachable => self.builder.ins().trap(TrapCode::unwrap_user(1)),
        };
    }

    fn edge(&self, edge: &Edge) -> (Block, Vec<BlockArg>) {
        (self.blocks[edge.target], edge.arguments.iter().map(|&it| self.value(it).into()).collect())
    }

    fn jump(&mut self, edge: &Edge) -> ir::Inst {
        let (target, arguments) = self.edge(edge);
        self.builder.ins().jump(target, &arguments)
    }

    fn value(&self, id: ValueId) -> Value {
        self.values[id].expect("a value is defined before it is used")
    }

    fn operands(&self, inst: &Inst) -> Vec<Value> {
        inst.operands.iter().map(|&operand| self.value(operand)).collect()
    }

    fn fact(&self, id: ValueId) -> &'p Fact {
        &self.function.facts[id]
    }

    fn is_hot(&self) -> bool {
        self.tier != Tier::Compact
    }

    /// Where to go when `inst` has raised.
    fn on_raise(&mut self, inst: &Inst) -> Block {
        if inst.side_exit.is_some() {
            return self.side_exit(inst);
        }
        self.escape(Cleanup { held: inst.held.clone(), then: Escape::Raise { site: inst.site } })
    }

    /// Where to go when its guard fails.
    fn side_exit(&mut self, inst: &Inst) -> Block {
        let edge = inst.side_exit.clone().expect("a guard has a side exit");
        if inst.held.is_empty() && edge.arguments.is_empty() {
            return self.blocks[edge.target];
        }
        self.escape(Cleanup { held: inst.held.clone(), then: Escape::SideExit(edge) })
    }

    fn escape(&mut self, cleanup: Cleanup) -> Block {
        // Only the instructions of one clause can share one.
        if let Some((block, _)) =
            self.cleanups.iter().rev().take(8).find(|(_, known)| *known == cleanup)
        {
            return *block;
        }
        let block = self.cold_block();
        self.cleanups.push((block, cleanup));
        block
    }

    fn clean_up(&mut self, cleanup: &Cleanup) {
        cleanup.held.iter().for_each(|&held| self.release(self.value(held)));
        match cleanup.then {
            Escape::SideExit(ref edge) => self.jump(edge),
            Escape::Raise { site } => {
                let failure = self.failure.unwrap_or_else(|| self.cold_block());
                self.failure = Some(failure);
                let site = self.word(site.into());
                self.builder.ins().jump(failure, &[site.into()])
            }
        };
    }

    fn withdraw_frame(&mut self) {
        if let Some(outer) = self.outer_frame {
            self.set_register(Register::PrivateFrame, outer);
        }
    }

    fn fail(&mut self, failure: Block) {
        let site = self.builder.append_block_param(failure, I64);
        self.builder.switch_to_block(failure);
        self.set_register(Register::Site, site);
        self.withdraw_frame();
        if !self.locals.is_empty()
            || self.function.private && self.program.routines[self.index].resumable
        {
            self.call_entry(RuntimeFn::Abandon, &[]);
        }
        let raised = self.word(word::RAISED);
        self.builder.ins().return_(&[raised]);
    }
}
