//! The records of an ELF file.
//!
//! Each has a 32-bit and a 64-bit form. Where only the width of an address differs, that is a parameter. A symbol's
//! fields also come in another order, so `from` widens one form to the other, field by field by name.

use std::ffi::CStr;

use layout_core::{Far, IntegerField, List, Overlay, assert_layout};

/// The first bytes of the file, which say how to read all the others.
#[derive(Overlay)]
#[overlay(endian = little, size = 16)]
pub struct Ident {
    #[overlay(magic = *b"\x7FELF")]
    pub magic: [u8; 4],
    pub class: Class,
    pub encoding: Encoding,
    #[overlay(require = version == 1)]
    pub version: u8,
    pub os_abi: u8,
    pub abi_version: u8,
    pub _padding: [u8; 7],
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Class {
    Elf32 = 1,
    Elf64 = 2,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Encoding {
    LittleEndian = 1,
    BigEndian = 2,
}

/// The type of an address, an offset or a size, which the file's class decides.
pub trait Address: IntegerField + Into<u64> {}

impl Address for u32 {}
impl Address for u64 {}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct Header<A: Address> {
    pub ident: Ident,
    pub kind: FileKind,
    pub machine: Machine,
    pub version: u32,
    pub entry: A,
    pub segments_offset: A,
    pub sections_offset: A,
    pub flags: u32,
    pub header_size: u16,
    pub segment_size: u16,
    pub segment_count: u16,
    pub section_size: u16,
    /// Zero if the count is in the `size` of section 0.
    pub section_count: u16,
    /// The section that holds the sections' names.
    pub names: SectionIndex,
    #[overlay(offset = sections_offset, count = section_count)]
    pub sections: Far<List<'static, Section<A>>>,
    #[overlay(when = section_count == 0, offset = sections_offset)]
    pub many_sections: Option<Far<ManySections<'static, A>>>,
}

/// A section table whose count is too large for the header.
#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct ManySections<'a, A: Address> {
    #[overlay(peek)]
    pub first: Section<A>,
    #[overlay(count = first.size)]
    pub all: List<'a, Section<A>>,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct Section<A> {
    pub name: u32,
    pub kind: SectionKind,
    pub flags: A,
    pub address: A,
    pub offset: A,
    pub size: A,
    pub link: u32,
    pub info: u32,
    pub align: A,
    pub entry_size: A,
    #[overlay(offset = offset, len = size)]
    pub contents: Far<&'static [u8]>,
    /// In the header's string table.
    #[overlay(when = name != 0, offset = name)]
    pub text: Option<Far<&'static CStr>>,
}

assert_layout!(Header<u32>, size = 52);
assert_layout!(Header<u64>, size = 64);
assert_layout!(Section<u32>, size = 40);
assert_layout!(Section<u64>, size = 64);

#[derive(Overlay)]
#[overlay(endian = generic, size = 16)]
pub struct Symbol32 {
    pub name: u32,
    pub value: u32,
    pub size: u32,
    #[overlay(flatten)]
    pub traits: SymbolTraits,
    pub section: SectionIndex,
}

#[derive(Overlay)]
#[overlay(endian = generic, size = 24, from = Symbol32)]
pub struct Symbol64 {
    pub name: u32,
    #[overlay(flatten)]
    pub traits: SymbolTraits,
    pub section: SectionIndex,
    pub value: u64,
    pub size: u64,
    /// In the string table that its section links to.
    #[overlay(when = name != 0, offset = name)]
    pub text: Option<Far<&'static CStr>>,
}

/// `st_info` and `st_other`, whose bits are the same in both byte orders.
#[derive(Overlay)]
#[overlay(endian = little, size = 2)]
pub struct SymbolTraits {
    pub kind: SymbolKind,
    pub binding: Binding,
    pub visibility: Visibility,
    #[overlay(bits = 6)]
    pub _machine_specific: u8,
}

/// An entry of a `SymtabShndx` section: the section of the symbol with the same number.
#[derive(Overlay)]
#[overlay(endian = generic, size = 4)]
pub struct ExtendedIndex {
    pub section: u32,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub enum SectionIndex {
    Undefined = 0,
    #[overlay(other)]
    Number(u16),
    Absolute = 0xFFF1,
    Common = 0xFFF2,
    /// The number needs more than 16 bits, and is kept elsewhere.
    Extended = 0xFFFF,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub enum FileKind {
    None,
    Rel,
    Exec,
    Dyn,
    Core,
    #[overlay(other)]
    Other(u16),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub enum Machine {
    I386 = 3,
    Mips = 8,
    PowerPc = 20,
    PowerPc64 = 21,
    S390 = 22,
    Arm = 40,
    X86_64 = 62,
    AArch64 = 183,
    RiscV = 243,
    #[overlay(other)]
    Other(u16),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum SectionKind {
    Null,
    Progbits,
    Symtab,
    Strtab,
    Rela,
    Hash,
    Dynamic,
    Note,
    Nobits,
    Rel,
    Dynsym = 11,
    InitArray = 14,
    FiniArray,
    PreinitArray,
    Group,
    SymtabShndx,
    Relr,
    GnuAttributes = 0x6FFF_FFF5,
    GnuHash,
    Verdef = 0x6FFF_FFFD,
    Verneed,
    Versym,
    #[overlay(other)]
    Other(u32),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 4)]
#[repr(u8)]
pub enum SymbolKind {
    NoType,
    Object,
    Func,
    Section,
    File,
    Common,
    Tls,
    IFunc = 10,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 4)]
#[repr(u8)]
pub enum Binding {
    Local,
    Global,
    Weak,
    Unique = 10,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 2, exhaustive)]
pub enum Visibility {
    Default,
    Internal,
    Hidden,
    Protected,
}
