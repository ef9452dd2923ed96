//! The object file: the functions, their table, the image, and a `main` that hands them over.
//! A library has no `main`, and its runtime finds the rest through a symbol.

use cranelift_codegen::ir::{Endianness, InstBuilder, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, Linkage, Module as _, ModuleReloc};
use cranelift_object::object::SymbolScope;
use rexx_abi::{
    PROGRAM_SYMBOL, START_SYMBOL, START_WITH_PACKAGES_SYMBOL, START_WITHOUT_HOSTS_SYMBOL,
};
use rexx_ir::Module;

use crate::dwarf::{self, FunctionInfo, SourceMap};
use crate::program::Program;
use crate::{Error, Target};

/// A function that starts on a cache line runs at the same speed whatever lies before it.
const FUNCTION_ALIGNMENT: u64 = 64;

/// With a `source_map`, it has debugging information.
pub fn object(
    module: &Module,
    target: Target,
    source_map: Option<&SourceMap>,
) -> Result<Vec<u8>, Error> {
    let mut program = Program::new(module, target, source_map.is_some())?;
    let mut functions = Vec::new();
    program.compile(|program, index, context| {
        let (id, code) =
            (program.routines[index].id, context.compiled_code().expect("it has been compiled"));
        if source_map.is_some() {
            functions.push(FunctionInfo::of(code, &*program.isa)?);
        }
        let relocations: Vec<_> = code
            .buffer
            .relocs()
            .iter()
            .map(|reloc| ModuleReloc::from_mach_reloc(reloc, &context.func, id))
            .collect();
        program
            .object
            .define_function_bytes(id, FUNCTION_ALIGNMENT, code.code_buffer(), &relocations)
            .map_err(Error::new)
    })?;
    let image = program.image();
    let mut data = DataDescription::new();
    data.define(image[..].into());
    let data = [define_data(&mut program, "rexx_image", &data)?, define_table(&mut program)?];
    let start = match module.linkage {
        rexx_ir::Linkage::Library => None,
        rexx_ir::Linkage::WithPackages => Some(START_WITH_PACKAGES_SYMBOL),
        rexx_ir::Linkage::WithPackagesOnDemand => {
            Some(rexx_abi::START_WITH_PACKAGES_ON_DEMAND_SYMBOL)
        }
        _ if module.needs_hosts => Some(START_SYMBOL),
        _ => Some(START_WITHOUT_HOSTS_SYMBOL),
    };
    if module.linkage != rexx_ir::Linkage::Executable {
        define_program(&mut program, data, image.len())?;
    }
    if let Some(start) = start {
        define_main(&mut program, start, data, image.len())?;
    }
    let mut product = program.object.finish();
    // Local symbols are left out of the output, and profilers want these.
    for routine in &program.routines {
        let symbol = product.function_symbol(routine.id);
        product.object.symbol_mut(symbol).scope = SymbolScope::Linkage;
    }
    if let Some(map) = source_map {
        let offsets = (program.routines.iter())
            .map(|routine| product.object.symbol(product.function_symbol(routine.id)).value);
        let functions = Vec::from_iter(offsets.zip(functions));
        dwarf::add(&mut product.object, &*program.isa, module, map, &functions)?;
    }
    product.emit().map_err(Error::new)
}

fn define_data(program: &mut Program, name: &str, data: &DataDescription) -> Result<DataId, Error> {
    let id = program.object.declare_data(name, Linkage::Local, false, false).map_err(Error::new)?;
    program.object.define_data(id, data).map_err(Error::new)?;
    Ok(id)
}

fn define_table(program: &mut Program) -> Result<DataId, Error> {
    let mut table = DataDescription::new();
    table.define(vec![0; 8 * program.routines.len()].into());
    table.set_align(8);
    for (index, routine) in (0..).zip(&program.routines) {
        let function = program.object.declare_func_in_data(routine.id, &mut table);
        table.write_function_addr(8 * index, function);
    }
    define_data(program, "rexx_functions", &table)
}

fn define_program(
    program: &mut Program,
    [image, table]: [DataId; 2],
    image_length: usize,
) -> Result<(), Error> {
    let length = match program.isa.endianness() {
        Endianness::Little => (image_length as u64).to_le_bytes(),
        Endianness::Big => (image_length as u64).to_be_bytes(),
    };
    let mut words = DataDescription::new();
    words.define([[0; 8], length, [0; 8]].concat().into());
    words.set_align(8);
    for (offset, id) in [(0, image), (16, table)] {
        let symbol = program.object.declare_data_in_data(id, &mut words);
        words.write_data_addr(offset, symbol, 0);
    }
    let id = program.object.declare_data(PROGRAM_SYMBOL, Linkage::Hidden, false, false);
    program.object.define_data(id.map_err(Error::new)?, &words).map_err(Error::new)
}

fn define_main(
    program: &mut Program,
    symbol: &str,
    data: [DataId; 2],
    image_length: usize,
) -> Result<(), Error> {
    let start = program
        .signature(&[types::I32, types::I64, types::I64, types::I64, types::I64], Some(types::I32));
    let start =
        program.object.declare_function(symbol, Linkage::Import, &start).map_err(Error::new)?;
    let mut context = program.object.make_context();
    context.func.signature = program.signature(&[types::I32, types::I64], Some(types::I32));
    // Some conventions have an `int` fill its register.
    context.func.signature.returns[0] = context.func.signature.returns[0].sext();
    let main = program
        .object
        .declare_function("main", Linkage::Export, &context.func.signature)
        .map_err(Error::new)?;
    let start = program.reference(start, &mut context.func);
    let data = data.map(|id| program.object.declare_data_in_func(id, &mut context.func));

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    let [image_address, table] = data.map(|symbol| builder.ins().symbol_value(types::I64, symbol));
    let mut arguments = builder.block_params(block).to_vec();
    arguments.extend([image_address, builder.ins().iconst(types::I64, image_length as i64), table]);
    let call = builder.ins().call(start, &arguments);
    let status = builder.inst_results(call)[0];
    builder.ins().return_(&[status]);
    builder.seal_all_blocks();
    builder.finalize(program.isa.frontend_config());
    program.object.define_function(main, &mut context).map_err(Error::new)
}
