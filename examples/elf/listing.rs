//! Prints an ELF file. Names come last in each row, so a long one moves no column.

use std::collections::HashMap;
use std::ffi::CStr;
use std::io::{self, Write};

use layout_core::{BigEndian, ByteOrder, LittleEndian, Overlay};

use super::file::{Elf, Strings};
use super::format::{
    Class, Encoding, ExtendedIndexView, Ident, Section64View, SectionIndex, SectionKind, Symbol64View, SymbolKind,
};
use crate::tool::{Failure, bad_input};

/// Prints the header, the sections and each symbol table, up to the first fault.
pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let ident = Ident::decode(bytes).map_err(|error| bad_input(error).at("not an ELF file"))?;
    match ident.encoding {
        Encoding::BigEndian => print_in_order::<BigEndian>(bytes, &ident, out),
        Encoding::LittleEndian => print_in_order::<LittleEndian>(bytes, &ident, out),
    }
}

fn print_in_order<E: ByteOrder>(bytes: &[u8], ident: &Ident, out: &mut dyn Write) -> Result<(), Failure> {
    let elf = Elf::<E>::new(bytes, ident.class)?;
    header(&elf, ident, out)?;
    let sections = elf.sections().map_err(|failure| failure.at("the section table"))?;
    let names = elf.section_names(&sections)?;
    let digits = if elf.class == Class::Elf32 { 8 } else { 16 };
    let listing = Listing { elf, sections, names, digits };
    listing.sections(out)?;
    listing.symbol_tables(out)
}

fn header<E: ByteOrder>(elf: &Elf<'_, E>, ident: &Ident, out: &mut dyn Write) -> io::Result<()> {
    let header = &elf.header;
    writeln!(out, "Class:          {:?}", ident.class)?;
    writeln!(out, "Order:          {:?}", ident.encoding)?;
    writeln!(out, "OS ABI:         {}, version {}", ident.os_abi, ident.abi_version)?;
    writeln!(out, "Type:           {:?}", header.kind())?;
    writeln!(out, "Machine:        {:?}", header.machine())?;
    writeln!(out, "Entry:          {:#x}", header.entry())?;
    writeln!(out, "Flags:          {:#x}", header.flags())?;
    writeln!(out, "Segment table:  {}", header.segments_offset())?;
    writeln!(out, "Section table:  {}", header.sections_offset())
}

struct Listing<'a, E: ByteOrder> {
    elf: Elf<'a, E>,
    sections: Vec<Section64View<E>>,
    names: Option<Strings<'a>>,
    /// The width of an address.
    digits: usize,
}

impl<'a, E: ByteOrder> Listing<'a, E> {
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
            write!(out, "{index:5} {kind:13} {:0digits$x} {:08x} ", section.address(), section.offset())?;
            write!(out, "{:08x} {:5x} {:5x} ", section.size(), section.entry_size(), section.flags())?;
            writeln!(out, "{:5} {:5} {:5}{}", section.link(), section.info(), section.align(), last_column(name))?;
        }
        Ok(())
    }

    fn name(&self, section: &Section64View<E>) -> Result<&'a CStr, Failure> {
        self.names.map_or(Ok(c""), |names| names.get(section.name()))
    }

    fn symbol_tables(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let extensions = self.sections.iter().filter(|section| section.kind() == SectionKind::SymtabShndx);
        let extensions: HashMap<_, _> = extensions.map(|section| (section.link(), section)).collect();
        for (index, table) in (0..).zip(&self.sections) {
            if let SectionKind::Symtab | SectionKind::Dynsym = table.kind() {
                self.symbols(table, extensions.get(&index).copied(), out)
                    .map_err(|failure| failure.at(format_args!("the symbol table, section {index}")))?;
            }
        }
        Ok(())
    }

    fn symbols(
        &self,
        table: &Section64View<E>,
        extension: Option<&Section64View<E>>,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let (symbols, names) = (self.elf.symbols(table)?, self.elf.strings(&self.sections, table.link())?);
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
        names: Strings<'_>,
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
            _ => names.get(symbol.name())?,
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
