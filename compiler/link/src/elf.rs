//! A parsed 64-bit ELF file, of either byte order.

use std::collections::HashMap;

use object::Endianness;
use object::elf::{FileHeader64, SHT_SYMTAB, SectionHeader64, Sym64};
use object::read::elf::{FileHeader, SectionHeader, SectionTable, Sym, SymbolTable};

use crate::Result;

pub type Header = FileHeader64<Endianness>;
pub type Section = SectionHeader64<Endianness>;
pub type Symbol = Sym64<Endianness>;

pub struct Elf<'a> {
    pub bytes: &'a [u8],
    pub endian: Endianness,
    pub header: &'a Header,
    pub sections: SectionTable<'a, Header>,
    pub symbols: SymbolTable<'a, Header>,
    /// The global symbols that it defines.
    pub definitions: HashMap<&'a [u8], &'a Symbol>,
}

impl<'a> Elf<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let header = Header::parse(bytes)?;
        let endian = header.endian()?;
        let sections = header.sections(endian, bytes)?;
        let symbols = sections.symbols(endian, bytes, SHT_SYMTAB)?;
        let definitions = (symbols.iter())
            .filter(|symbol| !symbol.is_local() && !symbol.is_undefined(endian))
            .map(|symbol| Ok((symbols.symbol_name(endian, symbol)?, symbol)))
            .collect::<Result<_>>()?;
        Ok(Self { bytes, endian, header, sections, symbols, definitions })
    }

    pub fn symbol_name(&self, symbol: &Symbol) -> Result<&'a [u8]> {
        Ok(self.symbols.symbol_name(self.endian, symbol)?)
    }

    pub fn section_name(&self, section: &Section) -> Result<&'a [u8]> {
        Ok(self.sections.section_name(self.endian, section)?)
    }

    pub fn contents(&self, section: &Section) -> Result<&'a [u8]> {
        Ok(section.data(self.endian, self.bytes)?)
    }

    pub fn has_flag(&self, section: &Section, flag: u32) -> bool {
        section.sh_flags(self.endian) & u64::from(flag) != 0
    }

    pub fn definition(&self, name: &str) -> Result<&'a Symbol> {
        Ok(self.definitions.get(name.as_bytes()).ok_or_else(|| format!("{name} is undefined"))?)
    }

    /// Where the variable of this name is, in the file of an executable.
    pub fn offset_of(&self, name: &str) -> Result<usize> {
        let (symbol, endian) = (self.definition(name)?, self.endian);
        let section =
            self.sections.section(object::SectionIndex(symbol.st_shndx(endian).into()))?;
        Ok((symbol.st_value(endian) - section.sh_addr(endian) + section.sh_offset(endian)) as usize)
    }
}
