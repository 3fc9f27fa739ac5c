//! Follows the offsets and indices of an ELF file, checking each.

use layout_core::{ByteOrder, Ordered, Overlay};

use super::format::{
    Address, ExtendedIndex, ExtendedIndexView, Header, HeaderView, Section, SectionIndex, SectionKind, SectionView,
    Symbol32, Symbol64, Symbol64View,
};
use crate::tool::{Failure, bad_input};

/// A file in the order `E`, whose addresses are of the type `A`.
pub struct Elf<'a, E: ByteOrder, A: Address> {
    bytes: &'a [u8],
    pub header: &'a HeaderView<E, A>,
}

impl<'a, E: ByteOrder, A: Address> Elf<'a, E, A> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Failure> {
        Ok(Self { bytes, header: Ordered::<Header<A>, E>::view(bytes)? })
    }

    /// The section table, which a stripped file may lack.
    pub fn sections(&self) -> Result<&'a [SectionView<E, A>], Failure> {
        if self.header.sections_offset().into() == 0 {
            return Ok(&[]);
        }
        entry_size(self.header.section_size().into(), Section::<A>::SIZE)?;
        Ok(match self.header.many_sections() {
            Some(many) => many.view(self.bytes)?.all().as_slice(),
            None => self.header.sections().view(self.bytes)?.as_slice(),
        })
    }

    /// The names of the sections, unless they have none.
    pub fn section_names(&self, sections: &[SectionView<E, A>]) -> Result<Option<&'a [u8]>, Failure> {
        let index = match (self.header.names(), sections.first()) {
            (SectionIndex::Undefined, _) | (_, None) => return Ok(None),
            (SectionIndex::Extended, Some(first)) => first.link(),
            (index, _) => u16::from(index).into(),
        };
        self.strings(sections, index).map(Some)
    }

    /// The string table that is section `index`.
    pub fn strings(&self, sections: &[SectionView<E, A>], index: u32) -> Result<&'a [u8], Failure> {
        let table = match sections.get(index as usize) {
            Some(section) if section.kind() == SectionKind::Strtab => self.contents(section),
            Some(section) => Err(bad_input(format!("its type is {:?}", section.kind()))),
            None => Err(bad_input(format!("there are only {} sections", sections.len()))),
        };
        table.map_err(|failure| failure.at(format_args!("the string table, section {index}")))
    }

    pub fn symbols(&self, table: &SectionView<E, A>) -> Result<Vec<Symbol64View<E>>, Failure> {
        if size_of::<A>() == 4 {
            entry_size(table.entry_size().into(), Symbol32::SIZE)?;
            return Ok(Ordered::<Symbol32, E>::slice(self.contents(table)?)?.iter().map(Into::into).collect());
        }
        entry_size(table.entry_size().into(), Symbol64::SIZE)?;
        Ok(Ordered::<Symbol64, E>::slice(self.contents(table)?)?.to_vec())
    }

    pub fn extended_indices(&self, table: &SectionView<E, A>) -> Result<&'a [ExtendedIndexView<E>], Failure> {
        Ok(Ordered::<ExtendedIndex, E>::slice(self.contents(table)?)?)
    }

    fn contents(&self, section: &SectionView<E, A>) -> Result<&'a [u8], Failure> {
        Ok(section.contents().view(self.bytes)?)
    }
}

/// Checks the size that the file states for a table's entries against that of its class.
fn entry_size(stated: u64, expected: usize) -> Result<(), Failure> {
    if stated != expected as u64 {
        return Err(bad_input(format!("its entries have {stated} bytes, expected {expected}")));
    }
    Ok(())
}
