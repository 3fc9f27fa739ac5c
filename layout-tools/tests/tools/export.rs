//! C headers.

use layout_core::Overlay;
use layout_tools::{Model, export_c};

use crate::dump::MIXED;
use crate::field_types::{Narrow, Rare, Unnamed};
use crate::layouts::{ALL, Colour, Device, DeviceView, Mixed};
use crate::support::{Folder, assert_same, compiler_named, data, hex, lock_of, model};

#[derive(Overlay, Clone, Copy)]
#[repr(C)]
union Either {
    whole: u32,
    bytes: [u8; 4],
}

#[derive(Overlay)]
#[repr(C)]
struct Native {
    kind: u8,
    #[overlay(flatten)]
    either: Either,
    ratio: f64,
    next: *const u8,
    grid: [[i16; 3]; 2],
}

fn awkward() -> Model {
    let names =
        ["class", "EOF", "a<b", "a>b", "int", "9lives", "linux", "*/", "uint8_t", "größe", "NULL", "_pad13", "union"];
    let fields = names
        .iter()
        .enumerate()
        .map(|(at, name)| format!(r#"{{"name": "{name}", "type": "u8", "offset": {at}, "bits": 8}}"#));
    let fields = fields.collect::<Vec<_>>().join(",");
    let values = r#"{"name": "x */", "value": -5000000000}, {"name": "y", "value": 70000}, {"name": "z", "value": 1}"#;
    let types = format!(
        r#"{{"name": "union", "kind": "record", "size": 16, "align": 8, "endian": "big", "fields": [{fields}]}},
           {{"name": "/* e", "kind": "enum", "bits": 64, "signed": true, "values": [{values}]}}"#
    );
    Model::from_lock(&lock_of(&types)).unwrap()
}

#[test]
fn overlaps_are_anonymous_unions_and_every_offset_is_asserted() {
    let header = export_c(&model(&[Device::LAYOUT]), "device").unwrap();
    let expected = "
OVERLAY_EXTENSION struct Device {
    union {
        uint8_t raw[2];
        struct {
            uint8_t _bits0[1];
            uint8_t divisor;
        };
    };
    union {
        uint8_t data[2];
        struct {
            uint8_t _pad2[1];
            uint8_t data_high;
        };
    };
};
OVERLAY_ASSERT(sizeof(struct Device) == 4);
OVERLAY_ASSERT(offsetof(struct Device, raw) == 0);
OVERLAY_ASSERT(offsetof(struct Device, divisor) == 1);
OVERLAY_ASSERT(offsetof(struct Device, data) == 2);
OVERLAY_ASSERT(offsetof(struct Device, data_high) == 3);
";
    assert!(header.contains(expected), "{header}");
    assert!(
        header.contains("bool Device_set_mode(struct Device *record, uint8_t value)") && !header.contains("#error")
    );
}

#[test]
fn names_become_identifiers_that_differ() {
    let header = export_c(&awkward(), "a b.h").unwrap();
    for member in ["class_", "EOF_", "a_b", "a_b_2", "x9lives", "linux_", "uint8_t_", "union__2"] {
        assert!(header.contains(&format!(" uint8_t {member};")), "{member} in {header}");
    }
    assert!(header.contains("#ifndef OVERLAY_A_B_H_INCLUDED\n"));
}

#[test]
#[ignore = "needs gcc, g++, clang-19 and arm-none-eabi-gcc"]
fn headers_compile_without_warnings_as_c_and_cpp() {
    let folder = Folder::new();
    folder.write("all.h", export_c(&model(ALL), "all").unwrap());
    folder.write("awkward.h", export_c(&awkward(), "awkward").unwrap());
    folder.write("native.h", export_c(&model(&[Native::LAYOUT]), "native").unwrap());
    folder.write("blocks.h", export_c(&model(crate::registers::BLOCKS), "blocks").unwrap());
    folder.write(
        "rare.h",
        export_c(&model(&[Narrow::LAYOUT, Rare::LAYOUT, Unnamed::LAYOUT]), "rare").unwrap().replace("Control", "Other"),
    );
    folder.write(
        "use.c",
        ["stdio", "all", "awkward", "native", "blocks", "rare", "all"]
            .map(|name| format!("#include \"{name}.h\"\n"))
            .concat(),
    );
    let warnings = "-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -fsyntax-only";
    let cpp = "-x c++ -Wold-style-cast";
    for compiler in [
        "gcc -std=c11",
        "gcc",
        "clang-19 -std=c11",
        &format!("g++ {cpp} -std=c++11"),
        &format!("clang-19 {cpp} -std=c++20"),
    ] {
        folder.tool(&format!("{compiler} {warnings} use.c"));
    }
    folder.tool(&format!("arm-none-eabi-gcc -ffreestanding {warnings} all.h awkward.h blocks.h"));
}

#[test]
#[ignore = "needs gcc and powerpc-linux-gnu-gcc"]
fn a_native_layout_is_plain_members_and_refuses_another_target() {
    let (folder, native) = (Folder::new(), model(&[Native::LAYOUT]));
    let path = folder.write("native.h", export_c(&native, "native").unwrap());
    assert_same(&native, &Model::from_header(&path, &compiler_named("gcc")).unwrap());
    let foreign = compiler_named("powerpc-linux-gnu-gcc");
    assert!(
        Model::from_header(&path, &foreign).unwrap_err().to_string().contains("exported for a little-endian target")
    );
}

#[test]
#[ignore = "needs gcc, powerpc-linux-gnu-gcc and qemu-ppc"]
fn c_reads_what_rust_wrote_and_rust_reads_what_c_wrote() {
    let folder = Folder::new();
    folder.write("layouts.h", export_c(&model(ALL), "layouts").unwrap());
    folder.write("exchange.c", std::fs::read(data("exchange.c")).unwrap());
    let mut mixed = [0; Mixed::SIZE];
    Mixed::decode(&hex(MIXED)).unwrap().encode(&mut mixed).unwrap();
    let device = DeviceView::new().with_start(true).with_mode(5).with_irq(true).with_divisor(0xA5).with_data(0x1234);
    let from_rust = mixed.iter().chain(device.as_bytes()).map(u8::to_string).collect::<Vec<_>>().join(",");
    for (compiler, runner) in [("gcc -fsanitize=undefined", "env"), ("powerpc-linux-gnu-gcc -static", "qemu-ppc")] {
        folder.tool(&format!("{compiler} -std=c11 -O1 -Wall -DFROM_RUST={from_rust} exchange.c -o exchange"));
        let from_c = hex(&folder.tool(&format!("{runner} ./exchange")));
        let (m, rest) = Mixed::split(&from_c).unwrap();
        assert_eq!((m.p(), m.x(), m.s(), m.little(), m.ratio()), (2, 0x0123_4567_89AB_CDEE, -16, 0xA1B2_C3D4, -0.25));
        assert_eq!((m.jump().offset(), m.jump().colour().ok(), m.wide()), (100, Some(Colour::Green), 3 << 64 | 7));
        assert_eq!((m.pairs()[0].a(), m.pairs()[1].a(), m.nibbles().to_array()), (0xFFFF, 0xBEEF, [9, 8, 7, 6]));
        let d = Device::view(rest).unwrap();
        assert_eq!((d.raw(), d.start(), d.mode(), d.data()), (0xFFEA, false, 2, 0xCAFE));
    }
}
