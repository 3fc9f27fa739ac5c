//! Reading what real compilers write.

use std::ffi::c_char;

use layout_core::{FixedStr, List, Overlay};
use layout_tools::model::{Endian, Type};
use layout_tools::{Compiler, DiffOptions, Model, Style, Verdict, diff};

use crate::support::{Folder, assert_same, compiler_named, data, model};

#[derive(Overlay, Clone, Copy)]
#[repr(i32)]
enum Colour {
    Red,
    Green,
    DarkRed,
}

#[derive(Overlay, Clone, Copy)]
#[repr(C)]
struct Point {
    x: i16,
    y: i16,
}

#[derive(Overlay)]
#[overlay(abi = c)]
struct Ip6Sample<'a> {
    r#type: u8,
    #[overlay(bits = 12)]
    level: u32,
    #[overlay(bits = 5)]
    delta: i32,
    #[overlay(bits = 3)]
    _gap: u32,
    #[overlay(bits = 1)]
    ready: bool,
    #[overlay(endian = big)]
    port: u16,
    sample_period: u32,
    #[overlay(alias = sample_period)]
    low: u16,
    #[overlay(alias = sample_period + 2)]
    high: u16,
    name: FixedStr<5>,
    mac: [u8; 6],
    _unused: [u8; 3],
    colour: Colour,
    len: usize,
    text: *const c_char,
    callback: usize,
    corners: [Point; 2],
    stamp: u64,
    #[overlay(count = len)]
    values: List<'a, u16>,
}

fn compiler(line: &str) -> Compiler {
    let mut compiler = compiler_named(line);
    compiler.flags.push("-ffreestanding".into());
    compiler
}

fn sample(line: &str) -> Model {
    Model::from_header(data("sample.h"), &compiler(line)).unwrap_or_else(|error| panic!("{line}: {error}"))
}

#[test]
#[ignore = "needs gcc and clang-19"]
fn a_rust_layout_agrees_with_the_header_that_it_was_written_from() {
    let rust = model(&[Ip6Sample::LAYOUT]);
    for line in ["gcc", "clang-19"] {
        let c = sample(line).narrow(&["Ip6Sample"]).unwrap();
        assert_same(&rust, &c);
        assert_same(&c, &rust);
        assert_same(&rust, &Model::from_lock(&c.to_lock()).unwrap());
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_two_languages_may_divide_the_same_bits_differently() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(bits = 2)]
    enum Mode {
        Off,
        On,
    }
    #[derive(Overlay, Clone, Copy)]
    #[overlay(word = u8)]
    struct Flags {
        #[overlay(bits = 2)]
        mode: Mode,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Header {
        #[overlay(bits = 4)]
        version: u8,
        #[overlay(bits = 4)]
        ihl: u8,
        #[overlay(flatten)]
        named: Flags,
        whole: Flags,
        ready: bool,
        source: std::net::Ipv4Addr,
        destination: std::net::Ipv4Addr,
    }
    let header = "typedef unsigned __be32; enum mode { MODE_OFF, MODE_ON }; struct header { unsigned char ihl:4, version:4; \
        struct { enum mode mode:2; } __attribute__((packed)) named; unsigned char whole, ready; \
        __be32 source; struct { unsigned s_addr; } destination; };";
    let folder = Folder::new();
    assert_same(&model(&[Header::LAYOUT]), &Model::from_header(folder.write("h.h", header), &compiler("gcc")).unwrap());
}

#[test]
#[ignore = "needs gcc"]
fn any_slip_between_the_two_languages_is_found() {
    let (folder, header) = (Folder::new(), std::fs::read_to_string(data("sample.h")).unwrap());
    let slips = [
        ("level : 12", "level : 11", "delta: moved from"),
        ("int32_t delta", "uint32_t delta", "delta: lost its sign"),
        ("low, high", "high, low", "low: moved from byte 8 to byte 10"),
        ("name[5]", "name[4]", "name: was `str(5)`, now `[char; 4]`"),
        ("int16_t x, y", "int16_t y, x", "corners[].x: moved"),
        ("COLOUR_RED, COLOUR_GREEN", "COLOUR_GREEN, COLOUR_RED", "colour.Red: was 0, now 1"),
        ("uint16_t values[]", "uint32_t values[]", "values: was `list(u16)`, now `[uint32_t; _]`"),
        ("uint64_t stamp", "double stamp", "stamp: was `u64`, now `f64`"),
        ("__be16 port", "uint16_t port", "port: was big-endian, now little-endian"),
    ];
    for (right, wrong, message) in slips {
        let c = Model::from_header(folder.write("slip.h", header.replace(right, wrong)), &compiler("gcc")).unwrap();
        let found = diff(&model(&[Ip6Sample::LAYOUT]), &c, &DiffOptions::default()).unwrap();
        assert!(found.to_text(Style::Plain).contains(message), "{}", found.to_text(Style::Plain));
        let mut options = DiffOptions::default();
        options.ignore_order = true;
        let lenient = diff(&model(&[Ip6Sample::LAYOUT]), &c, &options).unwrap();
        assert_eq!(lenient.verdict() == Verdict::Breaking, right != "__be16 port");
    }
}

#[test]
#[ignore = "needs gcc, g++, clang-19, arm-none-eabi-gcc and powerpc-linux-gnu-gcc"]
fn every_form_of_debug_information_gives_one_layout() {
    let forms = ["-gdwarf-2", "-gdwarf-3", "-gdwarf-4", "-gdwarf-5", "-gz=zlib", "-gdwarf-4 -fdebug-types-section"];
    let groups: [&[&str]; 3] = [
        &["gcc", "clang-19", "g++ -x c++", "gcc -gz=zlib-gnu", "gcc -gdwarf64", "gcc -gdwarf-5 -fdebug-types-section"],
        &["arm-none-eabi-gcc", "clang-19 -target thumbv7m-none-eabi -fshort-enums"],
        &["powerpc-linux-gnu-gcc", "clang-19 -target powerpc-linux-gnu"],
    ];
    for group in groups {
        let reference = sample(group[0]);
        // The packed bitfields start where clang's initialised bytes show them, in either order.
        let tight: Vec<_> = reference.types()["tight"].fields.iter().map(|field| (field.bit, field.span)).collect();
        assert_eq!(tight, [(0, 5), (5, 30), (35, 5), (40, 24)]);
        let lines = group[..2].iter().flat_map(|line| forms.map(|form| format!("{line} {form}")));
        for line in lines.chain(group[2..].iter().map(ToString::to_string)) {
            let found = diff(&reference, &sample(&line), &DiffOptions::default()).unwrap();
            assert!(found.types.is_empty() && found.compared >= 6, "{line}: {}", found.to_text(Style::Plain));
        }
    }
    assert_eq!(sample("powerpc-linux-gnu-gcc").target.map(|t| (t.endian, t.pointer_bits)), Some((Endian::Big, 32)));
}

#[test]
#[ignore = "needs gcc and clang-19"]
fn the_model_keeps_what_the_source_says() {
    for line in ["gcc", "clang-19"] {
        let model = sample(line);
        let types = model.types();
        let field = |name: &str| types["ip6_sample"].fields.iter().find(|field| field.name == name).unwrap();
        let spelled = ["port", "delta", "", "name", "mac", "values"].map(|name| field(name).ty.to_string());
        assert_eq!(spelled, ["__be16", "int32_t", "ip6_sample::0", "[char; 5]", "[[uint8_t; 3]; 2]", "[uint16_t; _]"]);
        assert_eq!(types["__be16"].aliased, Some(Type::Named("uint16_t".into())));
        let Type::Pointer { to: Some(text), .. } = &field("text").ty else { panic!("`text` is a pointer") };
        assert!(text.constant && matches!(text.ty, Some(Type::Char { .. })) && field("delta").bitfield);
        let aligns =
            ["looks_aligned", "tight", "roomy", "point_t"].map(|name| (types[name].align, types[name].align_inferred));
        assert_eq!(aligns, [(1, false), (1, false), (16, false), (2, false)]);
        assert_eq!(types["roomy"].fields[1].explicit_align, Some(16));
        let origin = types["point_t"].origin.as_ref().unwrap();
        assert_eq!((origin.file.clone(), origin.line), (Some(data("sample.h")), 9));
        assert_eq!(model.listed(), ["colour", "ip6_sample", "looks_aligned", "point_t", "roomy", "tight"]);
    }
}

#[test]
#[ignore = "needs clang-19"]
fn pointers_have_their_targets_width() {
    let folder = Folder::new();
    let header = folder.write("pointer.h", "struct pair { void *first, *second; };\n");
    for (target, bits) in [("msp430", 16), ("avr", 16), ("thumbv7m-none-eabi", 32), ("aarch64-none-elf", 64)] {
        let model = Model::from_header(&header, &compiler(&format!("clang-19 -target {target}"))).unwrap();
        let places: Vec<_> = model.types()["pair"].fields.iter().map(|field| (field.bit, field.width)).collect();
        assert_eq!(places, [(0, bits), (bits, bits)], "{target}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_program_of_many_units_has_each_type_once() {
    let folder = Folder::new();
    folder.write("a.c", "struct shared { int a; char b; } x; struct own { char c; } y; int main(void) { return 0; }");
    folder.write("b.c", "struct shared { int a; char b; } z; struct own { short s; } w;");
    folder.tool("gcc -g a.c b.c -o program");
    folder.tool("gcc a.c -c -o bare.o");
    folder.tool("gcc -g -gsplit-dwarf a.c -c -o split.o");
    let model = Model::read(folder.path("program"), &Compiler::default()).unwrap();
    assert_eq!(model.listed(), ["own", "own#2", "shared"]);
    assert!(folder.overlay(&["show", "bare.o"]).err.contains("there is no debug information"));
    assert!(folder.overlay(&["show", "split.o"]).err.contains("build without -gsplit-dwarf"));
}

#[test]
#[ignore = "needs gcc"]
fn headers_are_taken_as_people_save_and_name_them() {
    let folder = Folder::new();
    let odd = "-a \"b\" $(c); 'd'.h";
    folder.write(odd, b"\xEF\xBB\xBF#pragma once\r\n/* caf\xE9 */\r\nstruct a { char b[SIZE]; };\r\n");
    let shown = folder.overlay(&["show", &format!("./{odd}"), "--cc", "gcc", "--", "-DSIZE=(3 + 4)"]);
    assert!(shown.out.starts_with("record a: 7 bytes"), "{}", shown.err);
    let refused = folder.overlay(&["show", &format!("./{odd}"), "--cc", "gcc"]);
    assert!(refused.code == 2 && refused.err.contains("SIZE") && refused.err.contains("undeclared"), "{}", refused.err);
}

#[test]
#[ignore = "needs gcc"]
fn a11_in_c_and_reserved_members_put_to_use() {
    let folder = Folder::new();
    let versions = [
        ("union u { int a; short b; };", "union u { int a; short b; double c[2]; };", Verdict::BehindPointer),
        ("union u { int a; short b; };", "union u { int a; short b; char c[4]; };", Verdict::Compatible),
        ("struct s { int a, __reserved[3]; };", "struct s { int a, b, __reserved[2]; };", Verdict::Compatible),
        ("struct s { int a, b; };", "struct s { int a; union { int b; float c; }; };", Verdict::Compatible),
        ("struct s { int a, b; };", "struct __attribute__((packed)) s { int a, b; };", Verdict::Breaking),
        (
            "struct s { int a, b; };",
            "struct __attribute__((scalar_storage_order(\"big-endian\"))) s { int a, b; };",
            Verdict::Breaking,
        ),
    ];
    for (old, new, verdict) in versions {
        let [a, b] = [old, new].map(|text| Model::from_header(folder.write("v.h", text), &compiler("gcc")).unwrap());
        assert_eq!(diff(&a, &b, &DiffOptions::default()).unwrap().verdict(), verdict, "{new}");
    }
}

#[test]
#[ignore = "needs gcc, clang-19 and Linux's headers"]
fn gcc_and_clang_agree_on_linux_headers() {
    for name in ["bpf", "ethtool", "if", "io_uring", "ip", "kvm", "perf_event", "videodev2"] {
        let [gcc, clang] = ["gcc", "clang-19"].map(|program| {
            let compiler = compiler_named(program);
            Model::from_header(format!("/usr/include/linux/{name}.h"), &compiler).unwrap()
        });
        assert_same(&gcc, &clang);
        assert!(gcc.types().values().all(|own| own.anonymous || !own.align_inferred), "{name}");
    }
}
