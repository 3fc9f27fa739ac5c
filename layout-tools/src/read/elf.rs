//! Takes the debug sections out of an ELF file, decompressed and relocated.

use gimli::{DwarfSections, EndianSlice, RunTimeEndian, SectionId};
use object::{
    Object, ObjectKind, ObjectSection, ObjectSymbol, Relocation, RelocationFlags, RelocationKind, RelocationTarget,
};

use super::dwarf;
use crate::error::{Error, Result, bail};
use crate::model::{Endian, Model, Target};

/// The sections that types are read from. The others need not be sound.
const NEEDED: [SectionId; 8] = [
    SectionId::DebugAbbrev,
    SectionId::DebugAddr,
    SectionId::DebugInfo,
    SectionId::DebugLine,
    SectionId::DebugLineStr,
    SectionId::DebugStr,
    SectionId::DebugStrOffsets,
    SectionId::DebugTypes,
];

/// How many times the file's size its debug sections may have when they are unpacked, and their most in MiB.
const MAX_GROWTH: u64 = 128;
const MAX_UNPACKED: u64 = 4096;

/// Why an object of intermediate code cannot be read.
pub(super) const LTO: &str = "this object was built for link-time optimisation (LTO), and its types are in the \
                              compiler's own form; name the linked program, or build it with -fno-lto";

impl Model {
    /// Reads every type in the DWARF of an ELF object, library, program or firmware image.
    ///
    /// # Errors
    ///
    /// If the file is damaged, has no debug information, or is past the limits on size and depth.
    pub fn from_elf(bytes: &[u8]) -> Result<Self> {
        let file = object::File::parse(bytes).map_err(damaged)?;
        // An object that `ld -r` joined may have both kinds of unit, so its sections do not tell.
        if file.kind() == ObjectKind::Relocatable && file.symbol_by_name("__gnu_lto_slim").is_some() {
            bail!("{LTO}");
        }
        let size = unpacked_size(&file, bytes.len() as u64)?;
        let (endian, order) = if file.is_little_endian() {
            (Endian::Little, RunTimeEndian::Little)
        } else {
            (Endian::Big, RunTimeEndian::Big)
        };
        let machine = bytes.get(18..20).map(|pair| number(pair, endian) as u16);
        let target = Target { endian, pointer_bits: if file.is_64() { 64 } else { 32 }, machine };
        let sections = DwarfSections::load(|id| load(&file, machine.unwrap_or(0), id))?;
        let dwarf = sections.borrow(|section| EndianSlice::new(section, order));
        if file.section_by_name(".gnu_debugaltlink").or_else(|| file.section_by_name(".debug_sup")).is_some() {
            bail!(
                "part of the debug information is in another file, as `dwz` leaves it; use the file from before that"
            );
        } else if matches!(dwarf.units().next(), Ok(None)) {
            bail!("there is no debug information; build with -g, and do not strip the file");
        }
        dwarf::read(&dwarf, size, target)
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the ELF file is damaged: {cause}"))
}

fn is_named(name: &str, id: SectionId) -> bool {
    name == id.name() || name.strip_prefix(".z") == id.name().strip_prefix('.')
}

/// The size that the sections claim, which is checked before any room is taken for them.
fn unpacked_size(file: &object::File<'_>, file_len: u64) -> Result<u64> {
    let mut size: u64 = 0;
    for section in file.sections() {
        let name = section.name().map_err(damaged)?;
        if NEEDED.iter().any(|id| is_named(name, *id)) {
            let data = section.compressed_data().map_err(|cause| damaged(format!("{name}: {cause}")))?;
            size = size.saturating_add(data.uncompressed_size);
        }
    }
    if size > file_len.saturating_mul(MAX_GROWTH).min(MAX_UNPACKED << 20) {
        bail!(
            "the debug sections would unpack to {size} bytes, but the limit is {MAX_GROWTH} times the file's size, \
             and at most {MAX_UNPACKED} MiB"
        );
    }
    Ok(size)
}

/// An object file may have many sections of one name, each with a type unit. They are joined as a linker would.
fn load(file: &object::File<'_>, machine: u16, id: SectionId) -> Result<Vec<u8>> {
    let mut joined = Vec::new();
    if !NEEDED.contains(&id) {
        return Ok(joined);
    }
    for section in file.sections() {
        let name = section.name().map_err(damaged)?;
        if !is_named(name, id) {
            continue;
        }
        let mut data = section.uncompressed_data().map_err(|cause| damaged(format!("{name}: {cause}")))?.into_owned();
        if file.kind() == ObjectKind::Relocatable {
            // Other kinds fix up the addresses of code, which types do not need.
            let (known, others): (Vec<_>, Vec<_>) =
                section.relocations().partition(|(_, relocation)| absolute_bits(machine, relocation).is_some());
            if known.is_empty() && !others.is_empty() && matches!(id, SectionId::DebugInfo | SectionId::DebugStrOffsets)
            {
                bail!("the relocations of this machine are not known; link the object file first");
            }
            for (offset, relocation) in known {
                absolute_bits(machine, &relocation)
                    .and_then(|bits| relocate(file, &mut data, offset, bits, &relocation))
                    .ok_or_else(|| damaged(format!("{name} has a bad relocation at offset {offset}")))?;
            }
        }
        joined.append(&mut data);
    }
    Ok(joined)
}

/// The width of a relocation that stores a symbol's value. `object` does not know those of every machine.
fn absolute_bits(machine: u16, relocation: &Relocation) -> Option<u8> {
    let RelocationFlags::Elf { r_type } = relocation.flags() else { return None };
    match (machine, r_type.0) {
        // R_AMDGPU_ABS32, R_LANAI_32, R_BPF_64_ABS32, R_VE_REFLONG
        (224, 6) | (244, 4) | (247, 3) | (251, 1) => Some(32),
        // R_AMDGPU_ABS64, R_BPF_64_ABS64, R_VE_REFQUAD
        (224, 3) | (247 | 251, 2) => Some(64),
        _ => (relocation.kind() == RelocationKind::Absolute).then(|| relocation.size()),
    }
}

fn relocate(file: &object::File<'_>, data: &mut [u8], offset: u64, bits: u8, relocation: &Relocation) -> Option<()> {
    let endian = if file.is_little_endian() { Endian::Little } else { Endian::Big };
    let size = usize::from(bits / 8).min(8);
    let slot = data.get_mut(usize::try_from(offset).ok()?..)?.get_mut(..size)?;
    let base = match relocation.target() {
        RelocationTarget::Symbol(index) => file.symbol_by_index(index).ok()?.address(),
        _ => 0,
    };
    let stored = if relocation.has_implicit_addend() { number(slot, endian) } else { 0 };
    let value = base.wrapping_add(stored).wrapping_add_signed(relocation.addend());
    slot.copy_from_slice(&value.to_le_bytes()[..size]);
    if endian == Endian::Big {
        slot.reverse();
    }
    Some(())
}

fn number(bytes: &[u8], endian: Endian) -> u64 {
    let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
    if endian == Endian::Big { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}
