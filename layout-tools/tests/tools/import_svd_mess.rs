//! The faults of vendors' SVD files: each is named, and the rest still compiles and works.

use layout_core::Overlay;
use layout_tools::import::Svd;

use crate::support::{Folder, data};

pub mod messy {
    include!("../data/messy.rs");
}

use messy::{fields, names, places};

#[test]
fn the_compiled_file_and_the_warnings_are_what_the_command_gives() {
    let ran = Folder::new().overlay(&["import", "--verbose", data("messy.svd").to_str().unwrap()]);
    assert!(ran.out == include_str!("../data/messy.rs"), "run `overlay import messy.svd -o messy.rs` in tests/data");
    assert_eq!((ran.code, ran.err.as_str()), (0, include_str!("../data/messy.txt")));
}

#[test]
fn overlapping_and_oversized_fields_keep_the_bits_that_exist() {
    let bits = fields::BitsBits::from_bits(0xA29C);
    assert_eq!((bits.low(), bits.middle(), bits.backwards(), bits.pair0(), bits.top()), (0xC, 7, 2, true, 0xA));
    assert_eq!(fields::BitsBits::new().to_bits(), 0x2345);
}

#[test]
fn every_name_reaches_its_own_bit() {
    let none = names::NamesValueBits::new();
    let each = [
        none.with_n32khz(true),
        none.with_type(true),
        none.with_self_(true),
        none.with_new_2(true),
        none.with_x(true),
        none.with_x_2(true),
        none.with_set_x_3(true),
        none.with_hidden(true),
    ];
    assert_eq!(each.map(names::NamesValueBits::to_bits), [1, 2, 4, 8, 16, 32, 64, 128]);
    let sizes =
        [fields::ValuesSize::N8Bits, fields::ValuesSize::Self_, fields::ValuesSize::Spare2, fields::ValuesSize::N16MHz];
    assert_eq!(sizes.map(u8::from), [0, 1, 3, 4]);
}

#[test]
fn mended_registers_keep_their_addresses() {
    for (path, offset, bits) in [
        ("second", 2, 16),
        ("odd_size", 4, 32),
        ("narrow", 0xA, 16),
        ("plain[1]", 0x24, 32),
        ("shifted_data", 0x30, 32),
    ] {
        assert_eq!(
            places::Places::LAYOUT.find(path).map(|found| (found.offset(), found.bit_width)),
            Some((offset, bits)),
            "{path}"
        );
    }
    assert_eq!(messy::r#mod::BASE + messy::r#mod::Mod::LAYOUT.offset_of("before").unwrap(), 0x4C04);
}

#[test]
fn only_the_selected_peripherals_are_warned_of() {
    let import = Svd::new().peripheral("FIELDS").read(data("messy.svd")).unwrap();
    let mut owners: Vec<_> = import.warnings.iter().filter_map(|warning| warning.part.split('.').next()).collect();
    owners.sort_unstable();
    owners.dedup();
    assert_eq!(owners, ["FIELDS"]);
    let error = Svd::new().peripheral("ADRIFT").read(data("messy.svd")).unwrap_err().to_string();
    assert!(error.contains("ADRIFT: cannot be read (Expected a <baseAddress> tag"), "{error}");
}

#[test]
fn a_file_that_is_no_svd_is_an_error_that_says_why() {
    for (text, cause) in [
        ("", "not well-formed XML"),
        ("<device><name>X</name>\n<peripherals></device>", "expected 'peripherals' tag, not 'device' at 2:14"),
        (&"<device>".repeat(100_000), "nested more than 64 deep"),
        ("<html/>", "its outermost element is <html>, not <device>"),
        ("<device><name>X</name></device>", "<peripherals>"),
        ("<device><name>X</name><peripherals/></device>", "describes no peripheral"),
    ] {
        let error = Svd::new().parse(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn no_number_in_any_place_causes_a_panic() {
    let text = std::fs::read_to_string(data("device.svd")).unwrap();
    for tag in ["size", "dim", "dimIncrement", "addressOffset", "baseAddress", "bitOffset", "bitWidth", "msb", "value"]
    {
        for (at, opening) in text.match_indices(&format!("<{tag}>")) {
            let (before, after) = text.split_at(at + opening.len());
            for number in ["", "0", "65", "0xFFFFFFFF", "0xFFFFFFFFFFFFFFFF"] {
                let changed = [before, number, &after[after.find('<').unwrap()..]].concat();
                assert!(Svd::new().parse(changed.as_bytes()).is_ok(), "<{tag}>{number} at byte {at}");
            }
        }
    }
}

#[test]
fn a_write_constraint_without_an_element_is_ignored() {
    for constraint in ["<writeConstraint/>", "<writeConstraint>23</writeConstraint>"] {
        let text = format!(
            "<device><name>D</name><peripherals><peripheral><name>P</name><baseAddress>0</baseAddress><registers>\
             <register><name>R</name><addressOffset>0</addressOffset>{constraint}</register>\
             </registers></peripheral></peripherals></device>"
        );
        let import = Svd::new().parse(text.as_bytes()).unwrap();
        assert!(import.source.contains("pub r: u32"));
        assert_eq!(import.warnings[0].to_string(), "P.R: its <writeConstraint> holds no element, and is ignored");
    }
}

#[test]
fn a_part_in_the_wrong_place_is_named() {
    let register = |name: &str, inside: &str| {
        format!("<register><name>{name}</name><addressOffset>0</addressOffset><size>32</size>{inside}</register>")
    };
    let svd = format!(
        "<device><name>D</name><peripherals><peripheral><name>P</name><baseAddress>0</baseAddress>{}\
         <registers>{}</registers><registers>{}</registers></peripheral></peripherals></device>",
        register("BARE", ""),
        register("R", "<field><name>F</name><bitRange>[1:0]</bitRange></field>"),
        register("LATE", ""),
    );
    let warnings = Svd::new().parse(svd.as_bytes()).unwrap().warnings;
    assert_eq!(
        warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "P.BARE: <register> stands in <peripheral>, but belongs in <registers>; left out",
            "P.R.F: <field> stands in <register>, but belongs in <fields>; left out",
            "P: has a second <registers>, which is not read; left out",
        ]
    );
}
