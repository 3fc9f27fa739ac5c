//! The sections, imports and exports of a WebAssembly module. Nearly every number is in LEB128.

use std::io::Write;

use layout_core::codec::Leb128;
use layout_core::{Error, List, Overlay};

use crate::tool::Failure;

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Module<'a> {
    #[overlay(magic = *b"\0asm")]
    pub magic: [u8; 4],
    #[overlay(magic = 1)]
    pub version: u32,
    #[overlay(rest)]
    pub sections: List<'a, Section<'a>>,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Section<'a> {
    pub id: u8,
    #[overlay(codec = Leb128)]
    pub size: u32,
    #[overlay(tag = id, len = size, exact)]
    pub content: Content<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = little)]
pub enum Content<'a> {
    #[overlay(tag = 0)]
    Custom {
        #[overlay(len_prefix = Leb128)]
        name: &'a str,
        #[overlay(rest)]
        data: &'a [u8],
    },
    #[overlay(tag = 2)]
    Imports {
        #[overlay(count_prefix = Leb128)]
        all: List<'a, Import<'a>>,
    },
    #[overlay(tag = 7)]
    Exports {
        #[overlay(count_prefix = Leb128)]
        all: List<'a, Export<'a>>,
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Clone, Copy, Debug)]
#[repr(u8)]
pub enum Kind {
    Func,
    Table,
    Memory,
    Global,
    Tag,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Import<'a> {
    #[overlay(len_prefix = Leb128)]
    pub module: &'a str,
    #[overlay(len_prefix = Leb128)]
    pub name: &'a str,
    pub kind: Kind,
    #[overlay(tag = kind, shrink)]
    pub ty: Imported,
}

#[derive(Overlay)]
#[overlay(tagged, endian = little)]
pub enum Imported {
    #[overlay(tag = Kind::Func)]
    Func {
        #[overlay(codec = Leb128)]
        signature: u32,
    },
    #[overlay(tag = Kind::Table)]
    Table {
        #[overlay(variable)]
        element: ValueType,
        #[overlay(variable)]
        limits: Limits,
    },
    #[overlay(tag = Kind::Memory)]
    Memory(Limits),
    #[overlay(tag = Kind::Global)]
    Global {
        #[overlay(variable)]
        value: ValueType,
        flags: u8,
    },
    #[overlay(tag = Kind::Tag)]
    Tag {
        #[overlay(magic = 0)]
        attribute: u8,
        #[overlay(codec = Leb128)]
        signature: u32,
    },
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct ValueType {
    pub code: u8,
    /// What a typed reference refers to.
    #[overlay(when = code == 0x63 || code == 0x64, codec = Leb128)]
    pub heap: Option<i64>,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Limits {
    #[overlay(bits = 1)]
    pub has_most: bool,
    /// Whether it is shared, and whether its addresses have 64 bits.
    #[overlay(bits = 7, require = flags < 4)]
    pub flags: u8,
    #[overlay(codec = Leb128)]
    pub least: u64,
    #[overlay(when = has_most, codec = Leb128)]
    pub most: Option<u64>,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Export<'a> {
    #[overlay(len_prefix = Leb128)]
    pub name: &'a str,
    pub kind: Kind,
    #[overlay(codec = Leb128)]
    pub index: u32,
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    for section in Module::view(bytes)?.sections() {
        writeln!(out, "section {}: {} bytes", section.id(), section.size())?;
        match section.content() {
            ContentRef::Custom(custom) => writeln!(out, "  name {:?}", custom.name())?,
            ContentRef::Imports(imports) => {
                for import in imports.all() {
                    writeln!(out, "  import {:?} {:?} {:?}", import.kind(), import.module(), import.name())?;
                }
            }
            ContentRef::Exports(exports) => {
                for export in exports.all() {
                    writeln!(out, "  export {:?} {} {:?}", export.kind(), export.index(), export.name())?;
                }
            }
            ContentRef::Other(_) | ContentRef::Unknown { .. } => {}
        }
    }
    Ok(())
}

/// A module that passes on what it imports.
pub fn sample() -> Result<Vec<u8>, Error> {
    let limits = || Limits { has_most: false, flags: 0, least: 1, most: Some(300) };
    let imports = [
        ("tick", Imported::Func { signature: 0 }),
        ("calls", Imported::Table { element: ValueType { code: 0x70, heap: None }, limits: limits() }),
        ("memory", Imported::Memory(limits())),
        ("now", Imported::Global { value: ValueType { code: 0x7E, heap: None }, flags: 0 }),
    ];
    let imports = imports.map(|(name, ty)| Import { module: "env", name, kind: Kind::Func, ty });
    let exports = [Export { name: "tock", kind: Kind::Func, index: 0 }];
    let contents = [
        Content::Other(&[1, 0x60, 0, 0]),
        Content::Imports { all: List::new(&imports) },
        Content::Exports { all: List::new(&exports) },
        Content::Custom { name: "note", data: &[0; 130] },
    ];
    let sections = contents.map(|content| Section { id: 1, size: 0, content });
    Module { magic: [0; 4], version: 0, sections: List::new(&sections) }.encode_filled_to_vec()
}
