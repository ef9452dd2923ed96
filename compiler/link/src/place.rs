//! Places an object file in a copy of a prelinked runtime.
//!
//! The output has the runtime's own segments unchanged, then the program's code and its constants
//! in the placeholder's two segments, then what is not loaded. Executables are at a fixed address,
//! so every relocation is resolved here, and all of the program is read-only.

use object::elf::{
    PT_LOAD, ProgramHeader64, SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE, SHT_SYMTAB, STT_FUNC,
};
use object::read::elf::{FileHeader, ProgramHeader, Rela, SectionHeader, Sym};
use object::{Endian, Endianness, SectionIndex, SymbolIndex, pod};

use crate::elf::{Elf, Section, Symbol};
use crate::prelink::SEGMENTS;
use crate::{Result, relocate};

/// No section of a program asks for more.
const ALIGNMENT: usize = 64;

pub struct Placement<'a> {
    /// Leave out the symbol table.
    pub strip: bool,
    /// A digest of the object file. Profilers and debuggers tell files apart by their build IDs.
    pub digest: &'a [u8],
}

/// The executable, or `None` if the program needs something that this runtime lacks.
pub fn place(runtime: &[u8], object: &[u8], placement: &Placement) -> Result<Option<Vec<u8>>> {
    let (runtime, object) = (Elf::parse(runtime)?, Elf::parse(object)?);
    for symbol in object.symbols.iter().skip(1).filter(|it| it.is_undefined(object.endian)) {
        if !runtime.definitions.contains_key(object.symbol_name(symbol)?) {
            return Ok(None);
        }
    }
    let mut output = Output {
        bytes: Vec::with_capacity(runtime.bytes.len() + 2 * object.bytes.len()),
        endian: runtime.endian,
        sections: runtime.sections.iter().copied().collect(),
        section_names: Vec::new(),
        locations: vec![None; object.sections.len()],
        runtime,
        object,
    };
    output.add_segments()?;
    output.add_unloaded_sections()?;
    output.relocate()?;
    output.fill_placeholder(placement.digest)?;
    output.add_symbols(placement.strip)?;
    output.finish().map(Some)
}

/// Where a section of the object file has gone.
#[derive(Clone, Copy)]
struct Location {
    offset: usize,
    address: u64,
    section: usize,
}

struct Output<'a> {
    runtime: Elf<'a>,
    object: Elf<'a>,
    endian: Endianness,
    bytes: Vec<u8>,
    /// The runtime's keep their indexes, since its dynamic symbols refer to them.
    sections: Vec<Section>,
    section_names: Vec<u8>,
    /// By section of the object file.
    locations: Vec<Option<Location>>,
}

impl Output<'_> {
    /// Gives the offset of the contents.
    fn append(&mut self, contents: &[u8]) -> usize {
        let offset = self.bytes.len().next_multiple_of(ALIGNMENT);
        self.bytes.resize(offset, 0);
        self.bytes.extend_from_slice(contents);
        offset
    }

    fn overwrite(&mut self, offset: usize, contents: &[u8]) {
        self.bytes[offset..][..contents.len()].copy_from_slice(contents);
    }

    fn set_contents(&mut self, section: usize, contents: &[u8]) -> usize {
        let offset = self.append(contents);
        self.sections[section].sh_offset.set(self.endian, offset as u64);
        self.sections[section].sh_size.set(self.endian, contents.len() as u64);
        offset
    }

    fn add_segments(&mut self) -> Result<()> {
        let (endian, header) = (self.endian, self.runtime.header);
        let mut segments = header.program_headers(endian, self.runtime.bytes)?.to_vec();
        let is_loaded = |it: &ProgramHeader64<_>| it.p_type(endian) == PT_LOAD;
        let last = (segments.iter())
            .rfind(|it| is_loaded(it) && it.p_vaddr(endian) < SEGMENTS[0].1)
            .ok_or("the runtime has no segment")?;
        let length = (last.p_offset(endian) + last.p_filesz(endian)) as usize;
        self.bytes.extend(self.runtime.bytes.get(..length).ok_or("the runtime is cut short")?);
        let (mut end, page) = (last.p_vaddr(endian) + last.p_memsz(endian), last.p_align(endian));

        // perf takes all code to be as far from its place in the file as `.text` is.
        let (_, text) = (self.runtime.sections.section_by_name(endian, b".text"))
            .ok_or("the runtime has no code")?;
        let bias = text.sh_addr(endian) - text.sh_offset(endian);
        self.bytes.resize(length.max((end.next_multiple_of(page) - bias) as usize), 0);

        for ((name, linked_at), is_code) in SEGMENTS.into_iter().zip([true, false]) {
            let segment =
                segments.iter_mut().find(|it| is_loaded(it) && it.p_vaddr(endian) == linked_at);
            let section = self.runtime.sections.section_by_name(endian, name.as_bytes());
            let (segment, (SectionIndex(section), _)) =
                segment.zip(section).ok_or("the runtime has no placeholder")?;
            // It starts on a new page in memory, but need not in the file.
            let start = self.append(&[]) as u64;
            let address = end.next_multiple_of(page) + start % page;
            self.add_loaded_sections(
                is_code,
                Location { offset: start as usize, address, section },
            )?;
            let size = self.bytes.len() as u64 - start;
            end = address + size;

            let section = &mut self.sections[section];
            for (field, value) in [
                (&mut segment.p_offset, start),
                (&mut segment.p_vaddr, address),
                (&mut segment.p_paddr, address),
                (&mut segment.p_filesz, size),
                (&mut segment.p_memsz, size),
                (&mut section.sh_offset, start),
                (&mut section.sh_addr, address),
                (&mut section.sh_size, size),
            ] {
                field.set(endian, value);
            }
        }
        self.overwrite(header.e_phoff(endian) as usize, pod::bytes_of_slice(&segments));
        Ok(())
    }

    fn add_loaded_sections(&mut self, is_code: bool, start: Location) -> Result<()> {
        for (SectionIndex(index), section) in self.object.sections.enumerate() {
            let has = |flag| self.object.has_flag(section, flag);
            if !has(SHF_ALLOC) || has(SHF_EXECINSTR) != is_code {
                continue;
            }
            if has(SHF_WRITE) && self.object.section_name(section)? != b".data.rel.ro" {
                return Err("the program has writable data".into());
            }
            let offset = self.append(self.object.contents(section)?);
            let address = start.address + (offset - start.offset) as u64;
            self.locations[index] = Some(Location { offset, address, ..start });
        }
        Ok(())
    }

    /// The runtime's, apart from the tables that are written anew, and the program's DWARF.
    fn add_unloaded_sections(&mut self) -> Result<()> {
        for (SectionIndex(index), section) in self.runtime.sections.enumerate().skip(1) {
            match self.runtime.section_name(section)? {
                b".symtab" | b".strtab" => {}
                b".shstrtab" => self.section_names = self.runtime.contents(section)?.to_vec(),
                _ if self.runtime.has_flag(section, SHF_ALLOC) => {}
                _ => drop(self.set_contents(index, self.runtime.contents(section)?)),
            }
        }
        for (SectionIndex(index), original) in self.object.sections.enumerate().skip(1) {
            let name = self.object.section_name(original)?;
            if name.starts_with(b".debug_") {
                let section = self.sections.len();
                self.sections.push(*original);
                self.sections[section]
                    .sh_name
                    .set(self.endian, add_name(&mut self.section_names, name));
                let offset = self.set_contents(section, self.object.contents(original)?);
                self.locations[index] = Some(Location { offset, address: 0, section });
            }
        }
        Ok(())
    }

    /// Where a symbol that the object file defines has gone.
    fn locate(&self, symbol: &Symbol) -> Result<Location> {
        let start = self.locations.get(usize::from(symbol.st_shndx(self.endian)));
        let start = start.copied().flatten().ok_or("a symbol's section was left out")?;
        let value = symbol.st_value(self.endian);
        Ok(Location {
            offset: start.offset + value as usize,
            address: start.address + value,
            ..start
        })
    }

    fn relocate(&mut self) -> Result<()> {
        let endian = self.endian;
        let processor = (self.object.header.e_machine(endian), endian);
        for section in self.object.sections.iter() {
            let Some((relocations, _)) = section.rela(endian, self.object.bytes)? else { continue };
            let start = self.locations[section.sh_info(endian) as usize];
            let start = start.ok_or("a section with relocations was left out")?;
            for relocation in relocations {
                let symbol = SymbolIndex(relocation.r_sym(endian, false) as usize);
                let symbol = self.object.symbols.symbol(symbol)?;
                let address = match symbol.is_undefined(endian) {
                    true => {
                        self.runtime.definitions[self.object.symbol_name(symbol)?].st_value(endian)
                    }
                    false => self.locate(symbol)?.address,
                };
                let offset = relocation.r_offset(endian);
                relocate::apply(
                    processor,
                    relocation.r_type(endian, false),
                    &mut self.bytes[start.offset + offset as usize..],
                    start.address + offset,
                    address.wrapping_add_signed(relocation.r_addend(endian)),
                )?;
            }
        }
        Ok(())
    }

    fn fill_placeholder(&mut self, digest: &[u8]) -> Result<()> {
        let main = self.locate(self.object.definition("main")?)?.address;
        self.overwrite(self.runtime.offset_of("rexx_main")?, &self.endian.write_u64(main));
        if let Ok(program) = self.object.definition("rexx_program") {
            let (from, size) =
                (self.locate(program)?.offset, program.st_size(self.endian) as usize);
            self.bytes.copy_within(from..from + size, self.runtime.offset_of("rexx_program")?);
        }
        const NOTE_HEADER: usize = 16;
        let note = self.runtime.sections.section_by_name(self.endian, b".note.gnu.build-id");
        if let Some((start, size)) = note.and_then(|(_, note)| note.file_range(self.endian)) {
            let id = &mut self.bytes[start as usize..][NOTE_HEADER..size as usize];
            id.iter_mut().zip(digest).for_each(|(byte, other)| *byte ^= other);
        }
        Ok(())
    }

    /// The runtime's symbols, and then the program's routines.
    fn add_symbols(&mut self, strip: bool) -> Result<()> {
        let endian = self.endian;
        let SectionIndex(table) = self.runtime.symbols.section();
        let SectionIndex(strings) = self.runtime.symbols.string_section();
        if strip {
            let unused = *self.runtime.sections.iter().next().ok_or("there are no sections")?;
            (self.sections[table], self.sections[strings]) = (unused, unused);
            for section in self.sections.iter_mut().filter(|it| it.sh_link(endian) == table as u32)
            {
                section.sh_link.set(endian, 0);
            }
            return Ok(());
        }
        let is_placeholder = |symbol: &Symbol| {
            let section = usize::from(symbol.st_shndx(endian));
            self.locations.iter().flatten().any(|location| location.section == section)
        };
        let mut symbols: Vec<Symbol> =
            self.runtime.symbols.iter().filter(|it| !is_placeholder(it)).copied().collect();
        let mut names = self.runtime.contents(&self.sections[strings])?.to_vec();
        for original in self.object.symbols.iter() {
            let name = self.object.symbol_name(original)?;
            let is_routine = original.st_type() == STT_FUNC && !original.is_local();
            if is_routine && !self.runtime.definitions.contains_key(name) {
                let (mut symbol, location) = (*original, self.locate(original)?);
                symbol.st_name.set(endian, add_name(&mut names, name));
                symbol.st_value.set(endian, location.address);
                symbol.st_shndx.set(endian, location.section as u16);
                symbols.push(symbol);
            }
        }
        debug_assert_eq!(self.sections[table].sh_type(endian), SHT_SYMTAB);
        let locals = symbols.iter().take_while(|symbol| symbol.is_local()).count();
        self.sections[table].sh_info.set(endian, locals as u32);
        self.set_contents(table, pod::bytes_of_slice(&symbols));
        self.set_contents(strings, &names);
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<u8>> {
        let (endian, mut header) = (self.endian, *self.runtime.header);
        let names = std::mem::take(&mut self.section_names);
        self.set_contents(header.shstrndx(endian, self.runtime.bytes)? as usize, &names);
        let sections = std::mem::take(&mut self.sections);
        header.e_shoff.set(endian, self.append(pod::bytes_of_slice(&sections)) as u64);
        header.e_shnum.set(endian, sections.len() as u16);
        self.overwrite(0, pod::bytes_of(&header));
        Ok(self.bytes)
    }
}

/// Adds to a string table, and gives the offset there.
fn add_name(table: &mut Vec<u8>, name: &[u8]) -> u32 {
    let offset = table.len() as u32;
    table.extend(name);
    table.push(0);
    offset
}
