//! Listings of generated code: Cranelift IR and disassembly.

use std::fmt::Write;

use cranelift_codegen::Context;
use cranelift_module::{FuncId, Module as _, ModuleReloc, ModuleRelocTarget};
use rexx_ir::Module;
use yaxpeax_arch::LengthedInstruction;
use yaxpeax_x86::amd64::{InstDecoder, Instruction, Opcode, Operand};

use crate::program::Program;
use crate::{Error, Target, function};

/// Cranelift's IR for each function, before Cranelift optimises it.
pub fn clif(module: &Module, target: Target) -> Result<String, Error> {
    let mut program = Program::new(module, target, false)?;
    let listing = |index: usize| {
        format!(
            "; {}\n{}",
            module.functions[index].name,
            function::translate(&mut program, index).display()
        )
    };
    Ok((0..module.functions.len()).map(listing).collect::<Vec<_>>().join("\n"))
}

/// The machine code, with each REXX clause above the instructions that come from it.
pub fn assembly(module: &Module, target: Target) -> Result<String, Error> {
    let mut program = Program::new(module, target, false)?;
    if target != Target::X86_64 {
        return instructions(&mut program);
    }
    let mut listing = String::new();
    program.compile(|program, index, context| {
        disassemble(&mut listing, program, index, context).map_err(Error::new)
    })?;
    Ok(listing)
}

/// Cranelift's own account of the machine code, for the processors that have no disassembler here.
fn instructions(program: &mut Program) -> Result<String, Error> {
    let mut listing = String::new();
    for (index, function) in program.module.functions.iter().enumerate() {
        let mut context = Context::for_function(function::translate(program, index));
        context.set_disasm(true);
        let code = context.compile(&*program.isa, &mut Default::default()).map_err(Error::new)?;
        listing += &format!("{}:\n{}\n", function.name, code.vcode.as_deref().unwrap_or_default());
    }
    Ok(listing)
}

fn disassemble(
    listing: &mut String,
    program: &Program,
    index: usize,
    context: &Context,
) -> std::fmt::Result {
    let function = &program.module.functions[index];
    let exec = &program.module.execs[function.exec];
    let code = context.compiled_code().expect("it has been compiled");
    let mut locations =
        code.buffer.get_srclocs_sorted().iter().filter(|range| !range.loc.is_default()).peekable();
    let mut relocations = code.buffer.relocs().iter().peekable();
    let (mut offset, mut shown) = (0, None);

    writeln!(listing, "{}:", function.name)?;
    while let Ok(instruction) =
        InstDecoder::default().decode_slice(&code.code_buffer()[offset as usize..])
    {
        let end = offset + instruction.len().to_const() as u32;
        while let Some(clause) =
            locations.next_if(|range| range.start < end).map(|range| range.loc.bits())
        {
            if let Some(site) =
                exec.sites.get(clause as usize).filter(|_| shown.replace(clause) != Some(clause))
            {
                let text =
                    String::from_utf8_lossy(&exec.source[site.start as usize..site.end as usize]);
                writeln!(
                    listing,
                    "  ; {}: {}",
                    site.line,
                    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
                )?;
            }
        }
        let callee = relocations.next_if(|reloc| reloc.offset < end).and_then(|reloc| {
            let ModuleRelocTarget::User { index: id, .. } =
                ModuleReloc::from_mach_reloc(reloc, &context.func, program.routines[index].id).name
            else {
                return None;
            };
            program.object.declarations().get_function_decl(FuncId::from_u32(id)).name.clone()
        });
        match (callee, jump_distance(&instruction)) {
            (Some(callee), _) => {
                writeln!(listing, "  {offset:6x}  {} {callee}", instruction.opcode())
            }
            (None, Some(distance)) => writeln!(
                listing,
                "  {offset:6x}  {} {:x}",
                instruction.opcode(),
                end.wrapping_add_signed(distance)
            ),
            (None, None) => writeln!(listing, "  {offset:6x}  {instruction}"),
        }?;
        offset = end;
    }
    writeln!(listing)
}

fn jump_distance(instruction: &Instruction) -> Option<i32> {
    let is_jump = instruction.opcode().is_jcc() || instruction.opcode() == Opcode::JMP;
    match is_jump.then(|| instruction.operand(0))? {
        Operand::ImmediateI8 { imm } => Some(imm.into()),
        Operand::ImmediateI32 { imm } => Some(imm),
        _ => None,
    }
}
