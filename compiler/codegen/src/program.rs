//! The compilation unit: its symbol table, constant pool and frame layout, and parallel code
//! generation.

use std::collections::HashMap;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, AbiParam, Signature, types};
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_module::{FuncId, Linkage, Module as _, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rexx_abi::BUILTIN_PREFIX;
use rexx_abi::{
    ExecImage, FrameLayout, FunctionImage, Image, LabelImage, Output, Parameter,
    REGISTER_ARGUMENTS, RuntimeFn,
};
use rexx_builtins::BuiltinId;
use rexx_ir::Module;
use rexx_ir::ir::{Op, Place, Tier};
use rexx_value::Value;
use target_lexicon::Triple;

use crate::{Error, Target, function};

/// How many functions are held in memory at once, to be compiled side by side.
const BATCH: usize = 64;

pub struct Program<'a> {
    pub module: &'a Module,
    pub object: ObjectModule,
    pub isa: OwnedTargetIsa,
    pub layout: FrameLayout,
    /// By function.
    pub routines: Vec<Routine>,
    constants: Vec<Value>,
    constant_indexes: HashMap<Value, usize>,
    imports: HashMap<RuntimeFn, FuncId>,
    /// By slot: whether compiled code assigns to it anywhere.
    pub is_assigned: Vec<bool>,
    /// In bytes, among the functions compiled so far.
    largest_frame: u32,
}

/// What a caller needs to know about a function.
pub struct Routine {
    pub id: FuncId,
    pub image: FunctionImage,
    pub needs_activation: bool,
    pub resumable: bool,
    /// If it raises, its caller must still have the arguments for it.
    pub may_go_on: bool,
}

impl<'a> Program<'a> {
    pub fn new(module: &'a Module, target: Target, unwind_info: bool) -> Result<Self, Error> {
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        let unwind = if unwind_info { "true" } else { "false" };
        for (name, value) in
            [("opt_level", "speed"), ("enable_verifier", verify), ("unwind_info", unwind)]
        {
            flags.set(name, value).map_err(Error::new)?;
        }
        let isa = isa::lookup(target.to_string().parse::<Triple>().map_err(Error::new)?)
            .map_err(Error::new)?
            .finish(settings::Flags::new(flags))
            .map_err(Error::new)?;
        let builder =
            ObjectBuilder::new(isa.clone(), "rexx", default_libcall_names()).map_err(Error::new)?;

        let (mut constants, mut constant_indexes) = (Vec::new(), HashMap::new());
        for block in module.functions.iter().flat_map(|function| function.blocks.values()) {
            let values = block.insts.iter().filter_map(|inst| match &inst.op {
                Op::Constant(value) => value.clone(),
                Op::OrName(slot) if block.tier != Tier::Compact => {
                    Some(Value::new(&module.names[slot.index()]))
                }
                _ => None,
            });
            for value in values.filter(|value| !value.is_immediate()) {
                constant_indexes.entry(value).or_insert_with_key(|value| {
                    constants.push(value.clone());
                    constants.len() - 1
                });
            }
        }
        let layout = FrameLayout {
            variables: module.names.len(),
            functions: module.functions.len(),
            constants: constants.len(),
            inline_caches: 0,
        };
        let mut is_assigned = vec![false; module.names.len()];
        for inst in module.functions.iter().flat_map(|function| function.insts()) {
            if let Some(Place::Shared(slot) | Place::Private(slot)) = inst.op.written_place()
                && !matches!(inst.op, Op::Save(_) | Op::Restore(_))
            {
                is_assigned[slot.index()] = true;
            }
        }
        let object = ObjectModule::new(builder);
        let mut program = Self {
            module,
            object,
            isa,
            layout,
            routines: Vec::new(),
            constants,
            constant_indexes,
            imports: HashMap::new(),
            largest_frame: 0,
            is_assigned,
        };
        program.declare_functions()?;
        Ok(program)
    }

    fn declare_functions(&mut self) -> Result<(), Error> {
        let signature = self.routine_signature();
        for (index, function) in self.module.functions.iter().enumerate() {
            // Profilers show these names. The colon keeps them apart from every C symbol.
            let mut name = format!("rexx:{}", function.name.escape_default());
            if self.object.get_name(&name).is_some() {
                name = format!("{name}'{index}");
            }
            self.routines.push(Routine {
                id: self
                    .object
                    .declare_function(&name, Linkage::Local, &signature)
                    .map_err(Error::new)?,
                image: function.image(),
                needs_activation: function.needs_activation(),
                resumable: self.module.is_resumable(function),
                may_go_on: self.module.is_resumable(function) || function.is_guarded(),
            });
        }
        Ok(())
    }

    pub fn signature(&self, parameters: &[ir::Type], result: Option<ir::Type>) -> Signature {
        let mut signature = self.object.make_signature();
        signature.params.extend(parameters.iter().copied().map(AbiParam::new));
        signature.returns.extend(result.map(AbiParam::new));
        signature
    }

    pub fn routine_signature(&self) -> Signature {
        self.signature(&[types::I64; 2 + REGISTER_ARGUMENTS], Some(types::I64))
    }

    pub fn import(&mut self, entry: RuntimeFn) -> FuncId {
        if let Some(&id) = self.imports.get(&entry) {
            return id;
        }
        let declared = entry.signature();
        let words =
            declared.parameters.len() + usize::from(declared.parameters.contains(&Parameter::List));
        let result = (declared.raises || declared.output != Output::Nothing).then_some(types::I64);
        let signature = self.signature(&vec![types::I64; words], result);
        let id = self
            .object
            .declare_function(declared.symbol, Linkage::Import, &signature)
            .expect("each entry has a symbol of its own");
        self.imports.insert(entry, id);
        id
    }

    /// With `registers`, the entry that takes so many arguments in them, and otherwise a list.
    pub fn import_builtin(&mut self, builtin: BuiltinId, registers: Option<usize>) -> FuncId {
        let suffix = registers.map(|count| format!("_{count}")).unwrap_or_default();
        let symbol = [BUILTIN_PREFIX, builtin.get().row, &suffix].concat();
        let signature =
            self.signature(&vec![types::I64; 1 + registers.unwrap_or(2)], Some(types::I64));
        self.object
            .declare_function(&symbol, Linkage::Import, &signature)
            .expect("each function has a symbol of its own")
    }

    /// Makes `id` callable from `function`, with a plain relative call.
    pub fn reference(&mut self, id: FuncId, function: &mut ir::Function) -> ir::FuncRef {
        let reference = self.object.declare_func_in_func(id, function);
        function.dfg.ext_funcs[reference].colocated = true;
        reference
    }

    /// The index in the frame of a constant that is not an immediate.
    pub fn constant(&self, value: &Value) -> usize {
        self.layout.constant(self.constant_indexes[value])
    }

    /// The index in the frame of a new word for one access to a stem.
    pub fn new_inline_cache(&mut self) -> usize {
        self.layout.inline_caches += 1;
        self.layout.inline_cache(self.layout.inline_caches - 1)
    }

    /// Compiles every function, on all processors, and gives each to `receive` in order.
    pub fn compile(
        &mut self,
        mut receive: impl FnMut(&mut Self, usize, &Context) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let indexes: Vec<_> = (0..self.routines.len()).collect();
        for batch in indexes.chunks(BATCH) {
            let mut contexts: Vec<_> = batch
                .iter()
                .map(|&index| Context::for_function(function::translate(self, index)))
                .collect();
            compile_all(&mut contexts, &*self.isa)?;
            let frames = contexts.iter().filter_map(|it| it.compiled_code()?.buffer.frame_layout());
            self.largest_frame =
                frames.map(|it| it.frame_to_fp_offset).fold(self.largest_frame, u32::max);
            batch
                .iter()
                .zip(&contexts)
                .try_for_each(|(&index, context)| receive(self, index, context))?;
        }
        Ok(())
    }

    pub fn image(&self) -> Vec<u8> {
        let execs = self.module.execs.iter().map(|exec| ExecImage {
            name: &exec.name,
            path: &exec.path,
            source: &exec.source,
            start: exec.start,
            resumptions: exec.resumptions.clone(),
            labels: exec
                .labels
                .iter()
                .map(|label| LabelImage {
                    clause: label.clause,
                    name: &label.name,
                    target: label.target,
                    procedure: label.procedure,
                })
                .collect(),
            sites: exec.sites.clone(),
            origins: exec.origins.clone(),
            notices: &exec.notices,
            presets: exec.presets.pack(),
        });
        let texts: Vec<_> = self.constants.iter().map(Value::text).collect();
        let image = Image {
            dialect: self.module.dialect as u8,
            charset: self.module.charset.number(),
            names: self.module.names.iter().map(|name| &name[..]).collect(),
            constants: texts.iter().map(|text| &text[..]).collect(),
            execs: execs.collect(),
            commands: self.module.commands,
            inline_caches: self.layout.inline_caches,
            largest_frame: self.largest_frame.into(),
            encoding: self.module.encoding.as_deref(),
            separate_arguments: self.module.separate_arguments,
            functions: self.routines.iter().map(|routine| routine.image.clone()).collect(),
        };
        image.encode()
    }
}

fn compile_all(contexts: &mut [Context], isa: &dyn isa::TargetIsa) -> Result<(), Error> {
    let helpers =
        std::thread::available_parallelism().map_or(1, usize::from).min(contexts.len()) - 1;
    let queue = std::sync::Mutex::new(contexts.iter_mut());
    let next = || queue.lock().ok()?.next();
    let work = || {
        std::iter::from_fn(next).try_for_each(|context| {
            context
                .compile(isa, &mut ControlPlane::default())
                .map(drop)
                .map_err(|error| Error::new(error.inner))
        })
    };
    std::thread::scope(|scope| {
        // If a thread cannot be had, the others do its share.
        let threads: Vec<_> = (0..helpers)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        work()?;
        threads.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
