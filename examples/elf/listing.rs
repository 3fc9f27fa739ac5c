//! Prints an ELF file. Names come last in each row, so a long one moves no column.

use std::collections::HashMap;
use std::ffi::CStr;
use std::io::{self, Write};

use layout_core::{BigEndian, ByteOrder, LittleEndian, Overlay};

use super::file::Elf;
use super::format::{
    Address, Class, Encoding, ExtendedIndexView, Ident, SectionIndex, SectionKind, SectionView, Symbol64View,
    SymbolKind,
};
use crate::tool::{Failure, bad_input};

/// Prints the header, the sections and each symbol table, up to the first fault.
pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let ident = Ident::decode(bytes).map_err(|error| bad_input(error).at("not an ELF file"))?;
    match (ident.encoding, ident.class) {
        (Encoding::BigEndian, Class::Elf32) => print_as::<BigEndian, u32>(bytes, &ident, out),
        (Encoding::BigEndian, Class::Elf64) => print_as::<BigEndian, u64>(bytes, &ident, out),
        (Encoding::LittleEndian, Class::Elf32) => print_as::<LittleEndian, u32>(bytes, &ident, out),
        (Encoding::LittleEndian, Class::Elf64) => print_as::<LittleEndian, u64>(bytes, &ident, out),
    }
}

fn print_as<E: ByteOrder, A: Address>(bytes: &[u8], ident: &Ident, out: &mut dyn Write) -> Result<(), Failure> {
    let elf = Elf::<E, A>::new(bytes)?;
    header(&elf, ident, out)?;
    let sections = elf.sections().map_err(|failure| failure.at("the section table"))?;
    let names = elf.section_names(sections)?;
    let digits = 2 * size_of::<A>();
    let listing = Listing { elf, sections, names, digits };
    listing.sections(out)?;
    listing.symbol_tables(out)
}

fn header<E: ByteOrder, A: Address>(elf: &Elf<'_, E, A>, ident: &Ident, out: &mut dyn Write) -> io::Result<()> {
    let header = &elf.header;
    writeln!(out, "Class:          {:?}", ident.class)?;
    writeln!(out, "Order:          {:?}", ident.encoding)?;
    writeln!(out, "OS ABI:         {}, version {}", ident.os_abi, ident.abi_version)?;
    writeln!(out, "Type:           {:?}", header.kind())?;
    writeln!(out, "Machine:        {:?}", header.machine())?;
    writeln!(out, "Entry:          {:#x}", header.entry().into())?;
    writeln!(out, "Flags:          {:#x}", header.flags())?;
    writeln!(out, "Segment table:  {}", header.segments_offset().into())?;
    writeln!(out, "Section table:  {}", header.sections_offset().into())
}

struct Listing<'a, E: ByteOrder, A: Address> {
    elf: Elf<'a, E, A>,
    sections: &'a [SectionView<E, A>],
    names: Option<&'a [u8]>,
    /// The width of an address.
    digits: usize,
}

impl<'a, E: ByteOrder, A: Address> Listing<'a, E, A> {
    fn sections(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let digits = self.digits;
        writeln!(out, "\nSections: {}", self.sections.len())?;
        writeln!(
            out,
            "   Nr Type          {:digits$} Offset   Size     Entry Flags  Link  Info Align Name",
            "Address"
        )?;
        for (index, section) in self.sections.iter().enumerate() {
            let name = self.name(section).map_err(|failure| failure.at(format_args!("section {index}")))?;
            let kind = match section.kind() {
                SectionKind::Other(number) => format!("{number:#x}"),
                kind => format!("{kind:?}"),
            };
            write!(out, "{index:5} {kind:13} {:0digits$x} {:08x} ", section.address().into(), section.offset().into())?;
            write!(
                out,
                "{:08x} {:5x} {:5x} ",
                section.size().into(),
                section.entry_size().into(),
                section.flags().into()
            )?;
            writeln!(
                out,
                "{:5} {:5} {:5}{}",
                section.link(),
                section.info(),
                section.align().into(),
                last_column(name)
            )?;
        }
        Ok(())
    }

    fn name(&self, section: &SectionView<E, A>) -> Result<&'a CStr, Failure> {
        Ok(section.text().zip(self.names).map_or(Ok(c""), |(text, names)| text.view(names))?)
    }

    fn symbol_tables(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let extensions = self.sections.iter().filter(|section| section.kind() == SectionKind::SymtabShndx);
        let extensions: HashMap<_, _> = extensions.map(|section| (section.link(), section)).collect();
        for (index, table) in (0..).zip(self.sections) {
            if let SectionKind::Symtab | SectionKind::Dynsym = table.kind() {
                self.symbols(table, extensions.get(&index).copied(), out)
                    .map_err(|failure| failure.at(format_args!("the symbol table, section {index}")))?;
            }
        }
        Ok(())
    }

    fn symbols(
        &self,
        table: &SectionView<E, A>,
        extension: Option<&SectionView<E, A>>,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let (symbols, names) = (self.elf.symbols(table)?, self.elf.strings(self.sections, table.link())?);
        let extended = extension.map(|section| self.elf.extended_indices(section)).transpose()?.unwrap_or_default();
        writeln!(out, "\nSymbols in{}: {}", last_column(self.name(table)?), symbols.len())?;
        writeln!(out, "   Nr {:1$}     Size Type    Bind   Visible   Section Name", "Value", self.digits)?;
        for (index, symbol) in symbols.iter().enumerate() {
            let row = self.symbol(symbol, names, extended.get(index));
            writeln!(out, "{index:5} {}", row.map_err(|failure| failure.at(format_args!("symbol {index}")))?)?;
        }
        Ok(())
    }

    fn symbol(
        &self,
        symbol: &Symbol64View<E>,
        names: &'a [u8],
        extended: Option<&ExtendedIndexView<E>>,
    ) -> Result<String, Failure> {
        let home = match symbol.section() {
            SectionIndex::Undefined => Err("UND"),
            SectionIndex::Absolute => Err("ABS"),
            SectionIndex::Common => Err("COM"),
            SectionIndex::Number(number) => Ok(number.into()),
            SectionIndex::Extended => {
                Ok(extended.ok_or_else(|| bad_input("no SymtabShndx section holds its section's number"))?.section())
            }
        };
        // A symbol that stands for a section goes by that section's name.
        let name = match home.ok().and_then(|number| self.sections.get(number as usize)) {
            Some(section) if symbol.kind() == SymbolKind::Section && symbol.name() == 0 => self.name(section)?,
            _ => symbol.text().map_or(Ok(c""), |text| text.view(names))?,
        };
        Ok(format!(
            "{:0digits$x} {:8} {:7} {:6} {:9} {:>7}{}",
            symbol.value(),
            symbol.size(),
            format!("{:?}", symbol.kind()),
            format!("{:?}", symbol.binding()),
            format!("{:?}", symbol.visibility()),
            home.map_or_else(str::to_owned, |number| number.to_string()),
            last_column(name),
            digits = self.digits,
        ))
    }
}

/// A name after its space, escaped so that it cannot steer a terminal.
fn last_column(name: &CStr) -> String {
    if name.is_empty() { String::new() } else { format!(" {}", name.to_string_lossy().escape_debug()) }
}
