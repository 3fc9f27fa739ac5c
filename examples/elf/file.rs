//! Follows the offsets and indices of an ELF file, checking each.

use std::ffi::CStr;

use layout_core::{ByteOrder, Ordered, Overlay};

use super::format::{
    Class, ExtendedIndex, ExtendedIndexView, Header32, Header64, Header64View, Name, Section32, Section64,
    Section64View, SectionIndex, SectionKind, Symbol32, Symbol64, Symbol64View,
};
use crate::tool::{Failure, bad_input};

/// A file in the order `E`, with its records widened to 64 bits.
pub struct Elf<'a, E: ByteOrder> {
    bytes: &'a [u8],
    pub class: Class,
    pub header: Header64View<E>,
}

impl<'a, E: ByteOrder> Elf<'a, E> {
    pub fn new(bytes: &'a [u8], class: Class) -> Result<Self, Failure> {
        let header = match class {
            Class::Elf32 => Ordered::<Header32, E>::view(bytes)?.into(),
            Class::Elf64 => *Ordered::<Header64, E>::view(bytes)?,
        };
        Ok(Self { bytes, class, header })
    }

    /// The section table, which a stripped file may lack.
    pub fn sections(&self) -> Result<Vec<Section64View<E>>, Failure> {
        if self.header.sections_offset() == 0 {
            return Ok(Vec::new());
        }
        let count = match self.header.section_count() {
            0 => self.first_sections(1)?.first().map_or(0, Section64View::size),
            count => count.into(),
        };
        self.first_sections(count)
    }

    fn first_sections(&self, count: u64) -> Result<Vec<Section64View<E>>, Failure> {
        let size = self.entry_size(self.header.section_size().into(), Section32::SIZE, Section64::SIZE)?;
        let table = self.range(self.header.sections_offset(), count.saturating_mul(size))?;
        Ok(match self.class {
            Class::Elf32 => Ordered::<Section32, E>::slice(table)?.iter().map(Into::into).collect(),
            Class::Elf64 => Ordered::<Section64, E>::slice(table)?.to_vec(),
        })
    }

    /// The names of the sections, unless they have none.
    pub fn section_names(&self, sections: &[Section64View<E>]) -> Result<Option<Strings<'a>>, Failure> {
        let index = match (self.header.names(), sections.first()) {
            (SectionIndex::Undefined, _) | (_, None) => return Ok(None),
            (SectionIndex::Extended, Some(first)) => first.link(),
            (index, _) => u16::from(index).into(),
        };
        self.strings(sections, index).map(Some)
    }

    /// The string table that is section `index`.
    pub fn strings(&self, sections: &[Section64View<E>], index: u32) -> Result<Strings<'a>, Failure> {
        let table = match sections.get(index as usize) {
            Some(section) if section.kind() == SectionKind::Strtab => self.contents(section),
            Some(section) => Err(bad_input(format!("its type is {:?}", section.kind()))),
            None => Err(bad_input(format!("there are only {} sections", sections.len()))),
        };
        table.map(Strings).map_err(|failure| failure.at(format_args!("the string table, section {index}")))
    }

    pub fn symbols(&self, table: &Section64View<E>) -> Result<Vec<Symbol64View<E>>, Failure> {
        self.entry_size(table.entry_size(), Symbol32::SIZE, Symbol64::SIZE)?;
        let table = self.contents(table)?;
        Ok(match self.class {
            Class::Elf32 => Ordered::<Symbol32, E>::slice(table)?.iter().map(Into::into).collect(),
            Class::Elf64 => Ordered::<Symbol64, E>::slice(table)?.to_vec(),
        })
    }

    pub fn extended_indices(&self, table: &Section64View<E>) -> Result<&'a [ExtendedIndexView<E>], Failure> {
        Ok(Ordered::<ExtendedIndex, E>::slice(self.contents(table)?)?)
    }

    /// Checks the size that the file states for a table's entries against that of its class.
    fn entry_size(&self, stated: u64, narrow: usize, wide: usize) -> Result<u64, Failure> {
        let expected = if self.class == Class::Elf32 { narrow } else { wide };
        if stated != expected as u64 {
            return Err(bad_input(format!("its entries have {stated} bytes, expected {expected}")));
        }
        Ok(stated)
    }

    fn contents(&self, section: &Section64View<E>) -> Result<&'a [u8], Failure> {
        self.range(section.offset(), section.size())
    }

    fn range(&self, offset: u64, size: u64) -> Result<&'a [u8], Failure> {
        let found = || self.bytes.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(size).ok()?);
        let end = self.bytes.len();
        found().ok_or_else(|| bad_input(format!("needs {size} bytes at offset {offset}, but the file ends at {end}")))
    }
}

/// A string table.
#[derive(Clone, Copy)]
pub struct Strings<'a>(&'a [u8]);

impl<'a> Strings<'a> {
    pub fn get(self, offset: u32) -> Result<&'a CStr, Failure> {
        match self.0.get(offset as usize..) {
            _ if offset == 0 => Ok(c""),
            Some(rest) => Ok(Name::view(rest)?.text()),
            None => Err(bad_input(format!("its name is at offset {offset} of a table of {} bytes", self.0.len()))),
        }
    }
}
