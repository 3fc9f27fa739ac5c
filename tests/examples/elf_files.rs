//! The elf example, on small files that are spelled out from the System V ABI.

use crate::elf::listing::print;
use crate::harness::{complaint, patched, printed};
use crate::support::hex;

/// `.strtab` at 1, `.symtab` at 9 and `main` at 17, padded to 24 bytes.
const STRINGS: &str = "00 2E73747274616200 2E73796D74616200 6D61696E00 0000";

/// The header, then strings at 52, symbols at 76 and sections at 108.
pub fn big_32() -> Vec<u8> {
    hex(&format!(
        "7F454C46 01 02 01 00 00 00000000000000 0002 0014 00000001 10000100 00000000 0000006C 00008000 \
         0034 0000 0000 0028 0003 0001 {STRINGS} {} 00000011 10000100 00000020 12 02 0001 {} \
         00000001 00000003 00000000 00000000 00000034 00000016 00000000 00000000 00000001 00000000 \
         00000009 00000002 00000002 10000000 0000004C 00000020 00000001 00000001 00000004 00000010",
        "00".repeat(16),
        "00".repeat(40),
    ))
}

/// The same, with the count, the index of the names and a symbol's section in their extended places.
pub fn extended_32() -> Vec<u8> {
    let file = patched(&big_32(), 48, &hex("0000 FFFF"));
    let file = patched(&file, 108 + 20, &hex("00000004 00000001"));
    let indices = "00000000 00000012 00000000 00000000 0000010C 00000008 00000002 00000000 00000004 00000004";
    [patched(&file, 76 + 30, &hex("FFFF")), hex(indices), hex("00000000 00011170")].concat()
}

pub fn little_64() -> Vec<u8> {
    hex(&format!(
        "7F454C46 02 01 01 03 00 00000000000000 0300 3E00 01000000 0010000001000000 0000000000000000 \
         8800000000000000 00000000 4000 0000 0000 4000 0300 0100 {STRINGS} \
         {} 11000000 21 00 F1FF 0010000001000000 0800000000000000 {} \
         01000000 03000000 0000000000000000 0000000000000000 4000000000000000 1600000000000000 \
         00000000 00000000 0100000000000000 0000000000000000 \
         09000000 02000000 0000000000000000 0000000000000000 5800000000000000 3000000000000000 \
         01000000 01000000 0800000000000000 1800000000000000",
        "00".repeat(24),
        "00".repeat(64),
    ))
}

#[test]
fn a_big_endian_32_bit_file() {
    let expected = "\
Class:          Elf32
Order:          BigEndian
OS ABI:         0, version 0
Type:           Exec
Machine:        PowerPc
Entry:          0x10000100
Flags:          0x8000
Segment table:  0
Section table:  108

Sections: 3
   Nr Type          Address  Offset   Size     Entry Flags  Link  Info Align Name
    0 Null          00000000 00000000 00000000     0     0     0     0     0
    1 Strtab        00000000 00000034 00000016     0     0     0     0     1 .strtab
    2 Symtab        10000000 0000004c 00000020    10     2     1     1     4 .symtab

Symbols in .symtab: 2
   Nr Value        Size Type    Bind   Visible   Section Name
    0 00000000        0 NoType  Local  Default       UND
    1 10000100       32 Func    Global Hidden          1 main
";
    assert_eq!(printed(print, &big_32()), expected);
}

#[test]
fn a_little_endian_64_bit_file() {
    let text = printed(print, &little_64());
    for line in [
        "Machine:        X86_64",
        "Entry:          0x100001000",
        "    2 Symtab        0000000000000000 00000058 00000030    18     0     1     1     8 .symtab",
        "    1 0000000100001000        8 Object  Weak   Default       ABS main",
    ] {
        assert!(text.lines().any(|printed| printed == line), "no `{line}` in\n{text}");
    }
}

#[test]
fn extended_section_numbers() {
    let text = printed(print, &extended_32());
    assert!(text.contains("Sections: 4\n") && text.contains("Symbols in .symtab: 2\n"), "{text}");
    assert!(text.ends_with("Hidden      70000 main\n"), "{text}");
}

#[test]
fn a_file_may_have_no_sections() {
    assert!(printed(print, &patched(&big_32(), 32, &[0; 4])).contains("Sections: 0\n"));
}

#[test]
fn damage_is_named() {
    let (symbols, symbol) = ("the symbol table, section 2", "the symbol table, section 2: symbol 1");
    for (offset, bytes, message) in [
        (0, "4D5A", "not an ELF file: Ident.magic is [4D, 5A, 4C, 46], expected [7F, 45, 4C, 46]"),
        (4, "03", "not an ELF file: Ident.class has no variant for 3"),
        (5, "00", "not an ELF file: Ident.encoding has no variant for 0"),
        (32, "FFFFFFFF", "the section table: Header.sections is at offset 4294967295, but the region has 228 bytes"),
        (46, "0040", "the section table: its entries have 64 bytes, expected 40"),
        (50, "0009", "the string table, section 9: there are only 3 sections"),
        (50, "0002", "the string table, section 2: its type is Symtab"),
        (148, "00000063", "section 1: Section.text is at offset 99, but the region has 22 bytes"),
        (208, "00000021", &format!("{symbols}: Symbol32 cannot take 33 bytes in steps of 16: 1 would be left over")),
        (224, "00000000", &format!("{symbols}: its entries have 0 bytes, expected 16")),
        (73, "78", &format!("{symbol}: Symbol64.text has no NUL in the 5 bytes at offset 17")),
        (106, "FFFF", &format!("{symbol}: no SymtabShndx section holds its section's number")),
    ] {
        assert_eq!(complaint(print, &patched(&big_32(), offset, &hex(bytes))), message);
    }
    assert_eq!(complaint(print, &big_32()[..30]), "Header needs 52 bytes, but 30 remain");
}
