//! The import of C, with no C compiler: the lock files hold GCC's layouts of the headers beside them, for x86-64.

use layout_core::Overlay;
use layout_tools::import::Header;
use layout_tools::{DiffOptions, Model, Verdict, diff, export_c};

use crate::support::{Folder, assert_same, assert_text, data, hex, lock_of, model};

#[allow(dead_code)]
#[path = "../data/awkward.rs"]
mod awkward;
#[allow(dead_code)]
#[path = "../data/board.rs"]
mod board;

fn locked(name: &str) -> Model {
    Model::from_lock(&std::fs::read_to_string(data(name)).unwrap()).unwrap()
}

fn board_model() -> Model {
    use board::{Halves, Ip6Hdr, Roomy, Samples, Tight};
    model(&[Ip6Hdr::LAYOUT, Tight::LAYOUT, Halves::LAYOUT, Roomy::LAYOUT, Samples::LAYOUT])
}

fn awkward_model() -> Model {
    use awkward::{Edge, List2, ListView, Message, Outer, StructUnnamed};
    model(&[Edge::LAYOUT, List2::LAYOUT, ListView::LAYOUT, Outer::LAYOUT, Message::LAYOUT, StructUnnamed::LAYOUT])
}

#[test]
fn the_compiled_files_are_what_the_import_gives() {
    for (name, source) in [("board", include_str!("../data/board.rs")), ("awkward", include_str!("../data/awkward.rs"))]
    {
        let import = Header::new().read(data(&format!("{name}.lock"))).unwrap();
        assert!(
            import.source == source,
            "run `overlay import {name}.lock -o {name}.rs` in tests/data, and read the diff"
        );
        assert_eq!(import.warnings.is_empty(), name == "board");
    }
}

#[test]
fn diff_finds_nothing_in_either_direction() {
    for (rust, c) in [(board_model(), locked("board.lock")), (awkward_model(), locked("awkward.lock"))] {
        let rust = Model::from_lock(&rust.to_lock()).unwrap();
        assert_same(&rust, &c);
        assert_same(&c, &rust);
    }
}

#[test]
fn anonymous_members_signs_and_orders() {
    let header = board::Ip6HdrView::new().with_delta(-3).with_port(0x1234).with_high(0xBEEF).with_trim(-1);
    assert_eq!((header.delta(), header.sample_period()), (-3, 0xFF_BEEF_0000));
    assert_eq!(header.as_bytes()[..6], hex("00 00 D0 01 12 34"));
}

#[test]
fn an_enum_keeps_unknown_and_repeated_values() {
    assert_eq!([5, 9].map(board::LinkState::from), [board::LinkState::LAST, board::LinkState::Other(9)]);
    assert_eq!([255, 0].map(awkward::Edge::from), [awkward::Edge::Self_, awkward::Edge::Unknown(0)]);
    assert_eq!((board::BOARD_REVISION, board::__BOARD_REVISION, board::BOARD_LOWEST), (3, 4, -7));
}

#[test]
fn a_flexible_array_takes_the_rest() {
    let bytes = hex("01 00 00 00 02 00 FE FF 07 00");
    assert_eq!(board::Samples::view(&bytes).unwrap().values().iter().collect::<Vec<_>>(), [-2, 7]);
}

#[test]
fn each_part_that_rust_cannot_say_is_named() {
    let ran = Folder::new().overlay(&["import", data("awkward.lock").to_str().unwrap()]);
    assert_eq!(ran.code, 0);
    assert_text(&ran.err, include_str!("../data/awkward.txt"));
}

#[test]
fn export_gives_the_c_names_back() {
    let header = export_c(&board_model(), "board").unwrap() + &export_c(&awkward_model(), "awkward").unwrap();
    for text in ["struct ip6_hdr {", "struct point_t {", " LINK_UP = 1", " _trim", " __x", " CamelCase"] {
        assert!(header.contains(text), "no `{text}` in:\n{header}");
    }
}

#[test]
fn c_name_pairs_fields_that_their_rust_names_would_not() {
    #[derive(Overlay)]
    #[overlay(endian = little, c_name = point_t)]
    struct Spot {
        #[overlay(c_name = y)]
        across: i16,
        #[overlay(c_name = x)]
        down: i16,
    }
    let (rust, c) = (model(&[Spot::LAYOUT]), locked("board.lock").narrow(&["point_t"]).unwrap());
    assert_eq!(rust.find("struct point_t").unwrap().0, "Spot");
    let found = diff(&rust, &c, &DiffOptions::default()).unwrap();
    assert_eq!((found.verdict(), found.types[0].changes.len()), (Verdict::Breaking, 2));
}

#[test]
fn the_command_selects_and_refuses_what_does_not_apply() {
    let (folder, lock, svd) = (Folder::new(), data("board.lock"), data("device.svd"));
    let (lock, svd) = (lock.to_str().unwrap(), svd.to_str().unwrap());
    assert_eq!(folder.overlay(&["import", lock, "--type", "tight", "-o", "out.rs"]).code, 0);
    let written = folder.read("out.rs");
    assert!(written.contains("pub struct Tight") && written.matches("pub struct").count() == 1);
    folder.write("rust.lock", lock_of(r#"{"name": "A", "kind": "record", "size": 0}"#));
    for (args, said) in [
        (&[lock, "--type", "loose"][..], "there is no type `loose`"),
        (&[lock, "--peripheral", "UART0"], "--peripheral is for SVD files"),
        (&[svd, "--type", "tight"], "are for C"),
        (&["rust.lock"], "these layouts are not C's"),
    ] {
        let ran = folder.overlay(&[&["import", "-o", "out.rs"], args].concat());
        assert!(ran.code == 2 && ran.err.contains(said), "{}", ran.err);
        assert_eq!(folder.read("out.rs"), written);
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_constant_whose_name_is_taken_is_warned_of() {
    let folder = Folder::new();
    folder.write("a.h", "enum { lower = 1, LOWER = 2 };");
    let ran = folder.overlay(&["import", "a.h", "--cc", "gcc"]);
    assert!(ran.err.contains("LOWER: its Rust name is taken, so it is `LOWER_2`"), "{}", ran.err);
}
