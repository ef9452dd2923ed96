//! DWARF for debuggers and profilers: one unit with a line table and a subprogram for each
//! function, and the call frame information.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use cranelift_codegen::CompiledCode;
use cranelift_codegen::gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FrameTable, LineProgram, LineString,
    RelocateWriter, Relocation, RelocationTarget, Sections,
};
use cranelift_codegen::gimli::{self, Encoding, Format, RunTimeEndian};
use cranelift_codegen::ir::Endianness;
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_object::object::write::{self, Object, StandardSection};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use rexx_ir::Module;

use crate::Error;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// Where the lines of a program come from.
pub struct SourceMap {
    /// What relative paths start from.
    pub folder: PathBuf,
    /// By exec, and in the order of their lines. Each exec has one that starts at line 1.
    pub runs: Vec<Vec<Run>>,
}

/// Lines of an exec that follow one another in a file.
pub struct Run {
    pub line: u32,
    pub path: PathBuf,
    pub line_in_file: u32,
}

/// What is kept of a function once it has been compiled.
pub(crate) struct FunctionInfo {
    size: u64,
    /// The offset at which each stretch of code starts, and its clause.
    clauses: Vec<(u32, u32)>,
    unwind: Option<UnwindInfo>,
}

impl FunctionInfo {
    pub fn of(code: &CompiledCode, isa: &dyn TargetIsa) -> Result<Self, Error> {
        let ranges = code.buffer.get_srclocs_sorted().iter().filter(|it| !it.loc.is_default());
        Ok(Self {
            size: code.code_buffer().len() as u64,
            clauses: ranges.map(|range| (range.start, range.loc.bits())).collect(),
            unwind: code.create_unwind_info(isa).map_err(Error::new)?,
        })
    }
}

/// `functions` has each function of the module, with its offset in `.text`.
pub(crate) fn add(
    object: &mut Object,
    isa: &dyn TargetIsa,
    module: &Module,
    map: &SourceMap,
    functions: &[(u64, FunctionInfo)],
) -> Result<(), Error> {
    let endian = match isa.endianness() {
        Endianness::Little => RunTimeEndian::Little,
        Endianness::Big => RunTimeEndian::Big,
    };
    let mut sections =
        Sections::new(Section { bytes: EndianVec::new(endian), relocations: Vec::new() });
    unit(module, map, functions).write(&mut sections).map_err(Error::new)?;
    frames(isa, functions).write_debug_frame(&mut sections.debug_frame).map_err(Error::new)?;
    copy(&sections, object).map_err(Error::new)
}

/// Every address is relative to `.text`, so the symbol's number does not matter.
fn address(offset: u64) -> Address {
    Address::Symbol { symbol: 0, addend: offset as i64 }
}

fn unit(module: &Module, map: &SourceMap, functions: &[(u64, FunctionInfo)]) -> DwarfUnit {
    let bytes = |path: &Path| path.as_os_str().as_bytes().to_vec();
    let string = |path: &Path| LineString::String(bytes(path));
    let main = &map.runs[0][0].path;
    let mut dwarf = DwarfUnit::new(ENCODING);
    let mut lines = LineProgram::new(
        ENCODING,
        Default::default(),
        string(&map.folder),
        None,
        string(main),
        None,
    );
    let root = dwarf.unit.root();

    for (function, (start, info)) in module.functions.iter().zip(functions) {
        let (sites, runs) = (&module.execs[function.exec].sites, &map.runs[function.exec]);
        lines.begin_sequence(Some(address(*start)));
        let mut shown = None;
        for &(offset, clause) in &info.clauses {
            let Some(line) = sites.get(clause as usize).map(|site| site.line) else { continue };
            let Some(run) = runs.iter().rfind(|run| run.line <= line) else { continue };
            // The prologue counts as the first line, and a second row marks its end.
            let prologue = shown.is_none().then_some(0);
            if shown.replace(line) == Some(line) {
                continue;
            }
            let file = lines.add_file(string(&run.path), lines.default_directory(), None);
            for offset in prologue.into_iter().chain([offset]) {
                let row = lines.row();
                (row.address_offset, row.file) = (offset.into(), file);
                row.line = (run.line_in_file + (line - run.line)).into();
                lines.generate_row();
            }
        }
        lines.end_sequence(info.size);

        let entry = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(entry);
        entry.set(
            gimli::DW_AT_name,
            AttributeValue::String(function.name.replace('\0', " ").into()),
        );
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(address(*start)));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(info.size));
    }
    dwarf.unit.line_program = lines;

    let end = functions.iter().map(|(start, info)| start + info.size).max().unwrap_or_default();
    let root = dwarf.unit.get_mut(root);
    root.set(gimli::DW_AT_producer, AttributeValue::String("rexx-aot".into()));
    root.set(gimli::DW_AT_name, AttributeValue::String(bytes(main)));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(bytes(&map.folder)));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(address(0)));
    root.set(gimli::DW_AT_high_pc, AttributeValue::Udata(end));
    dwarf
}

fn frames(isa: &dyn TargetIsa, functions: &[(u64, FunctionInfo)]) -> FrameTable {
    let mut table = FrameTable::default();
    let Some(common) = isa.create_systemv_cie().map(|cie| table.add_cie(cie)) else { return table };
    for (start, info) in functions {
        if let Some(UnwindInfo::SystemV(unwind)) = &info.unwind {
            table.add_fde(common, unwind.to_fde(address(*start)));
        }
    }
    table
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<RunTimeEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<RunTimeEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

fn copy(sections: &Sections<Section>, object: &mut Object) -> write::Result<()> {
    let mut added = Vec::new();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            let index = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.set_section_data(index, section.bytes.slice().to_vec(), 1);
            added.push((id, index, section.relocations.clone()));
        }
        write::Result::Ok(())
    })?;
    for (_, index, relocations) in &added {
        for &Relocation { offset, size, target, addend, .. } in relocations {
            let target = match target {
                RelocationTarget::Symbol(_) => object.section_id(StandardSection::Text),
                RelocationTarget::Section(id) => {
                    added.iter().find(|it| it.0 == id).expect("its section has been written").1
                }
            };
            let (kind, encoding) = (RelocationKind::Absolute, RelocationEncoding::Generic);
            let flags = RelocationFlags::Generic { kind, encoding, size: 8 * size };
            let (offset, symbol) = (offset as u64, object.section_symbol(target));
            object.add_relocation(*index, write::Relocation { offset, symbol, addend, flags })?;
        }
    }
    Ok(())
}
