//! The ELF and DWARF reader, on objects that are assembled here from the DWARF standard's encodings.

use gimli::*;
use layout_tools::Model;
use layout_tools::model::{Endian, Type};
use object::write::{Object, Relocation};
use object::{
    Architecture, BinaryFormat, Endianness, RelocationEncoding, RelocationFlags, RelocationKind, SectionKind,
};

enum Value {
    Byte(u8),
    Signed(i8),
    /// A relocated offset into `.debug_str`.
    Text(&'static str),
    /// The text that the entry before had.
    SameText,
    Entry(u32),
    Program(&'static [u8]),
}
use Value::*;

/// One compilation unit, in which each entry has an abbreviation of its own.
struct Unit {
    architecture: Architecture,
    big: bool,
    info: Vec<u8>,
    abbreviations: Vec<u8>,
    strings: Vec<u8>,
    relocations: Vec<(u64, i64)>,
    count: u32,
}

impl Unit {
    fn new(architecture: Architecture, version: u8) -> Self {
        let (big, address) = (architecture == Architecture::PowerPc, architecture.address_size().unwrap().bytes());
        let mut info = vec![0; 4];
        info.extend(if big { [0, version] } else { [version, 0] });
        info.extend(if version == 5 { vec![DW_UT_compile.0, address, 0, 0, 0, 0] } else { vec![0, 0, 0, 0, address] });
        let (abbreviations, strings, relocations) = (Vec::new(), b"unrelocated\0".to_vec(), Vec::new());
        let mut unit = Self { architecture, big, info, abbreviations, strings, relocations, count: 0 };
        unit.add(DW_TAG_compile_unit, true, &[]);
        unit
    }

    fn word(&self, number: u32) -> [u8; 4] {
        if self.big { number.to_be_bytes() } else { number.to_le_bytes() }
    }

    fn next(&self) -> u32 {
        self.info.len() as u32
    }

    fn add(&mut self, tag: DwTag, children: bool, attributes: &[(DwAt, Value)]) -> u32 {
        let offset = self.next();
        self.count += 1;
        let code = [self.count as u8 | 0x80, (self.count >> 7) as u8 | 0x80, (self.count >> 14) as u8];
        self.abbreviations.extend(code.into_iter().chain([tag.0 as u8, children.into()]));
        self.info.extend(code);
        for (name, value) in attributes {
            let (form, bytes) = match value {
                Byte(byte) => (DW_FORM_data1, vec![*byte]),
                Signed(number) => (DW_FORM_sdata, vec![*number as u8 & 0x7F]),
                Entry(offset) => (DW_FORM_ref4, self.word(*offset).into()),
                Program(bytes) => (DW_FORM_block1, [&[bytes.len() as u8], *bytes].concat()),
                SameText => {
                    self.relocations.push((self.info.len() as u64, self.relocations.last().unwrap().1));
                    (DW_FORM_strp, vec![0; 4])
                }
                Text(text) => {
                    self.relocations.push((self.info.len() as u64, self.strings.len() as i64));
                    self.strings.extend(text.bytes().chain([0]));
                    (DW_FORM_strp, vec![0; 4])
                }
            };
            self.abbreviations.extend([name.0 as u8, form.0 as u8]);
            self.info.extend(bytes);
        }
        self.abbreviations.extend([0, 0]);
        offset
    }

    fn close(&mut self) {
        self.info.push(0);
    }

    fn object(mut self) -> Vec<u8> {
        self.close();
        self.abbreviations.push(0);
        let length = self.word(self.next() - 4);
        self.info[..4].copy_from_slice(&length);
        let order = if self.big { Endianness::Big } else { Endianness::Little };
        let mut object = Object::new(BinaryFormat::Elf, self.architecture, order);
        let sections =
            [(".debug_info", self.info), (".debug_abbrev", self.abbreviations), (".debug_str", self.strings)];
        let [info, _, strings] = sections.map(|(name, bytes)| {
            let section = object.add_section(Vec::new(), name.into(), SectionKind::Debug);
            object.set_section_data(section, bytes, 1);
            section
        });
        let symbol = object.section_symbol(strings);
        for (offset, addend) in self.relocations {
            let flags = RelocationFlags::Generic {
                kind: RelocationKind::Absolute,
                encoding: RelocationEncoding::Generic,
                size: 32,
            };
            object.add_relocation(info, Relocation { offset, symbol, addend, flags }).unwrap();
        }
        object.write().unwrap()
    }
}

/// `typedef struct { __be32 id; unsigned a:3, b:9; enum { LOW = -2, HIGH = 200 } e; unsigned v[]; } packet;`
fn packet(architecture: Architecture, version: u8) -> Vec<u8> {
    let mut unit = Unit::new(architecture, version);
    let four = || (DW_AT_byte_size, Byte(4));
    let unsigned = unit.add(DW_TAG_base_type, false, &[four(), (DW_AT_encoding, Byte(DW_ATE_unsigned.0))]);
    let be32 = unit.add(DW_TAG_typedef, false, &[(DW_AT_name, Text("__be32")), (DW_AT_type, Entry(unsigned))]);
    let values = unit.add(DW_TAG_enumeration_type, true, &[four()]);
    unit.add(DW_TAG_enumerator, false, &[(DW_AT_name, Text("LOW")), (DW_AT_const_value, Signed(-2))]);
    unit.add(DW_TAG_enumerator, false, &[(DW_AT_name, Text("HIGH")), (DW_AT_const_value, Byte(200))]);
    unit.close();
    let array = unit.add(DW_TAG_array_type, true, &[(DW_AT_type, Entry(unsigned))]);
    unit.add(DW_TAG_subrange_type, false, &[]);
    unit.close();
    let record = unit.add(DW_TAG_structure_type, true, &[(DW_AT_byte_size, Byte(12))]);
    let at =
        |offset: u8, program| (DW_AT_data_member_location, if version == 2 { Program(program) } else { Byte(offset) });
    let member = |unit: &mut Unit, name, ty, mut rest: Vec<_>| {
        rest.extend([(DW_AT_name, Text(name)), (DW_AT_type, Entry(ty))]);
        unit.add(DW_TAG_member, false, &rest);
    };
    member(&mut unit, "id", be32, vec![at(0, &[0x23, 0])]);
    for (name, start, width) in [("a", 0, 3), ("b", 3, 9)] {
        let from_top = if unit.big { start } else { 32 - start - width };
        let mut place = vec![(DW_AT_bit_size, Byte(width))];
        match version {
            5 => place.push((DW_AT_data_bit_offset, Byte(32 + start))),
            _ => place.extend([four(), (DW_AT_bit_offset, Byte(from_top)), at(4, &[0x23, 4])]),
        }
        member(&mut unit, name, unsigned, place);
    }
    member(&mut unit, "e", values, vec![at(8, &[0x23, 8])]);
    member(&mut unit, "v", array, vec![at(12, &[0x23, 12])]);
    unit.close();
    unit.add(DW_TAG_typedef, false, &[(DW_AT_name, Text("packet")), (DW_AT_type, Entry(record))]);
    unit.object()
}

/// x86-64 and PowerPC keep addends in the relocations, and Arm in the section.
#[test]
fn every_version_order_and_kind_of_relocation_gives_the_same_layout() {
    let targets = [(Architecture::X86_64, 62, 64), (Architecture::Arm, 40, 32), (Architecture::PowerPc, 20, 32)];
    for ((architecture, machine, pointer_bits), version) in
        targets.into_iter().flat_map(|t| [2, 3, 4, 5].map(|v| (t, v)))
    {
        let model = Model::from_elf(&packet(architecture, version)).unwrap();
        let (target, packet) = (model.target.as_ref().unwrap(), &model.types()["packet"]);
        let fields: Vec<_> =
            packet.fields.iter().map(|f| format!("{} {} {}+{}", f.name, f.ty, f.bit, f.span)).collect();
        assert_eq!(fields, ["id __be32 0+32", "a u32 32+3", "b u32 35+9", "e packet::e 64+32", "v [u32; _] 96+0"]);
        assert_eq!((target.machine, target.pointer_bits), (Some(machine), pointer_bits));
        assert_eq!(packet.endian == Some(Endian::Big), architecture == Architecture::PowerPc);
        assert_eq!(packet.fields[0].endian.or(packet.endian), Some(Endian::Big));
        assert_eq!((packet.size(), packet.align, packet.align_inferred), (12, 4, true));
        assert_eq!(model.resolve(&packet.fields[0].ty), &Type::Int { bits: 32, signed: false });
        let values = &model.types()["packet::e"];
        assert!(values.signed && values.values == [("LOW".into(), -2), ("HIGH".into(), 200)]);
    }
}

#[test]
fn a_type_that_contains_itself_or_nests_too_deeply_is_refused() {
    let mut cyclic = Unit::new(Architecture::X86_64, 4);
    let own = cyclic.add(DW_TAG_structure_type, true, &[(DW_AT_name, Text("knot")), (DW_AT_byte_size, Byte(1))]);
    cyclic.add(DW_TAG_member, false, &[(DW_AT_name, Text("inner")), (DW_AT_type, Entry(own))]);
    cyclic.close();
    let message = Model::from_elf(&cyclic.object()).unwrap_err().to_string();
    assert_eq!(message, "the debug information is damaged: `knot` holds a type that contains itself");

    let mut deep = Unit::new(Architecture::X86_64, 4);
    let mut inner = deep.add(DW_TAG_base_type, false, &[(DW_AT_byte_size, Byte(1))]);
    for _ in 0..100 {
        inner = deep.add(DW_TAG_array_type, false, &[(DW_AT_type, Entry(inner))]);
    }
    deep.add(DW_TAG_typedef, false, &[(DW_AT_name, Text("abyss")), (DW_AT_type, Entry(inner))]);
    assert_eq!(Model::from_elf(&deep.object()).unwrap_err().to_string(), "`abyss` nests arrays more than 64 deep");
}

#[test]
fn a_long_chain_of_typedefs_is_refused_though_each_follows_the_one_that_it_names() {
    let mut unit = Unit::new(Architecture::X86_64, 4);
    let mut inner = unit.add(DW_TAG_base_type, false, &[(DW_AT_byte_size, Byte(1))]);
    for name in ["a", "b"].into_iter().cycle().take(50_000) {
        inner = unit.add(DW_TAG_typedef, false, &[(DW_AT_name, Text(name)), (DW_AT_type, Entry(inner))]);
    }
    assert_eq!(Model::from_elf(&unit.object()).unwrap_err().to_string(), "`b` nests types more than 64 deep");
}

#[test]
fn many_entries_that_share_one_huge_name_are_refused() {
    let mut unit = Unit::new(Architecture::X86_64, 4);
    unit.add(DW_TAG_base_type, false, &[(DW_AT_name, Text("x".repeat(50_000).leak()))]);
    for _ in 0..1000 {
        unit.add(DW_TAG_base_type, false, &[(DW_AT_name, SameText)]);
    }
    let message = Model::from_elf(&unit.object()).unwrap_err().to_string();
    assert!(message.starts_with("the debug information expands to more than"), "{message}");
}

#[test]
fn a_compressed_section_that_claims_a_huge_size_is_refused_unread() {
    let mut object = Object::new(BinaryFormat::Elf, Architecture::X86_64, Endianness::Little);
    let section = object.add_section(Vec::new(), ".zdebug_info".into(), SectionKind::Debug);
    object.set_section_data(section, [&b"ZLIB"[..], &4_000_000_000_u64.to_be_bytes(), b"x"].concat(), 1);
    assert_eq!(
        Model::from_elf(&object.write().unwrap()).unwrap_err().to_string(),
        "the debug sections would unpack to 4000000000 bytes, but the limit is 128 times the file's size, \
         and at most 4096 MiB"
    );
}

#[test]
fn a_member_past_the_end_is_left_out_with_a_warning_that_stays_with_its_type() {
    let mut unit = Unit::new(Architecture::X86_64, 4);
    let byte = unit.add(DW_TAG_base_type, false, &[(DW_AT_byte_size, Byte(1))]);
    for (name, size) in [("unsized", 0), ("sound", 1)] {
        unit.add(DW_TAG_structure_type, true, &[(DW_AT_name, Text(name)), (DW_AT_byte_size, Byte(size))]);
        unit.add(DW_TAG_member, false, &[(DW_AT_name, Text("tail")), (DW_AT_type, Entry(byte))]);
        unit.close();
    }
    let model = Model::from_elf(&unit.object()).unwrap();
    assert_eq!(
        model.narrow(&["unsized"]).unwrap().warnings,
        ["`unsized`: `tail` reaches past the end, and is left out"]
    );
    assert!(model.narrow(&["sound"]).unwrap().warnings.is_empty());
}

#[test]
fn an_object_without_debug_information_says_how_to_get_it() {
    let bare = Object::new(BinaryFormat::Elf, Architecture::X86_64, Endianness::Little).write().unwrap();
    assert!(
        Model::from_elf(&bare).unwrap_err().to_string().starts_with("there is no debug information; build with -g")
    );
}

#[test]
fn no_damage_makes_the_reader_panic() {
    for whole in [packet(Architecture::X86_64, 5), packet(Architecture::Arm, 2)] {
        for index in 0..whole.len() {
            assert!(Model::from_elf(&whole[..index]).is_err(), "cut at {index}");
            for byte in [0, 0x7F, 0xFF, whole[index] ^ 1] {
                let mut damaged = whole.clone();
                damaged[index] = byte;
                if let Ok(model) = Model::from_elf(&damaged) {
                    let _ = layout_tools::show(&model, "packet", layout_tools::Style::Plain);
                }
            }
        }
    }
}
