//! Reads types from DWARF 2 to 5: first its entries as they stand, then their meaning.

mod align;
mod arrays;
mod convert;
mod declarations;
mod entries;
mod naming;
mod records;
mod variants;

use crate::budget::Budget;
use crate::error::{Error, Result, bail};
use crate::model::merge::merge;
use crate::model::{Language, Model, Target, Unseen};

type Slice<'a> = gimli::EndianSlice<'a, gimli::RunTimeEndian>;

/// `size` is that of the sections, in bytes.
pub(super) fn read(dwarf: &gimli::Dwarf<Slice<'_>>, size: u64, mut target: Target) -> Result<Model> {
    // Many entries may share one long name, and each gets a copy.
    let budget = Budget::new(size);
    let check = || budget.check("the debug information", "its names are too long for their number");
    let entries = entries::read(dwarf, &budget)
        .map_err(|cause| Error::new(format!("the debug information is damaged: {cause}")))?;
    check()?;
    if entries.split {
        bail!("some or all of the types are in separate .dwo files; build without -gsplit-dwarf");
    }
    // A 16-bit machine has 32-bit ELF files, so a pointer type knows best.
    let pointers = entries.all.values().filter(|entry| entry.tag == gimli::DW_TAG_pointer_type);
    // Clang gives pointer types no size, and on MSP430 its addresses have 4 bytes while its pointers have 2.
    let unstated = if target.machine == Some(object::elf::EM_MSP430.0) { Some(2) } else { entries.address_size };
    if let Some(size) = pointers.filter_map(|entry| entry.size).next().or(unstated) {
        target.pointer_bits = size.saturating_mul(8);
    }
    let names = naming::names(&entries, &budget);
    let declarations = declarations::resolve(&entries, &budget);
    check()?;
    let (drafts, warnings) = convert::convert(&entries, names, declarations.bodies, &target)?;
    let mut model = Model::new(Language::C, Some(target), merge(&drafts))?;
    model.warnings = warnings;
    model.unseen = Unseen {
        declared: declarations.undefined,
        bare_units: entries.bare_units,
        unused_types: true,
        is_narrowed: false,
    };
    Ok(model)
}
