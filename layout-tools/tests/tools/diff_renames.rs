//! Changes of name and grouping that move no bit.

use layout_core::Overlay;
use layout_tools::ChangeKind::*;
use layout_tools::Verdict::*;
use layout_tools::{DiffOptions, Model, diff};

use crate::diff::{assert_changes, records, versions};
use crate::support::{Folder, assert_same, compiler_named, model};

#[test]
fn an_expression_follows_the_rename_of_a_nested_field() {
    macro_rules! renamed {
        ([$($flatten:tt)*] $head:ident [$($len:tt)*]) => {
            versions!({
                #[overlay(endian = big)] struct Sizes { len: u8, cap: u8 }
                #[overlay(endian = big)] struct Head { sizes: Sizes }
                #[overlay(endian = big)] struct T<'a> {
                    #[overlay($($flatten)* require = head.sizes.len < 9)] head: Head,
                    #[overlay(len = head.sizes.len * 2)] data: &'a [u8],
                }
            } {
                #[overlay(endian = big)] struct Sizes { words: u8, cap: u8 }
                #[overlay(endian = big)] struct Head { sizes: Sizes }
                #[overlay(endian = big)] struct T<'a> {
                    #[overlay($($flatten)* require = $head.sizes.words < 9)] $head: Head,
                    #[overlay(len = $($len)*)] data: &'a [u8],
                }
            })
        };
    }
    let rename = ("head.sizes.len", Renamed, Compatible);
    assert_changes(&renamed!([] head [head.sizes.words * 2]), &[rename]);
    assert_changes(&renamed!([] top [top.sizes.words * 2]), &[("head", Renamed, Compatible), rename]);
    assert_changes(&renamed!([flatten,] top [top.sizes.words * 2]), &[("sizes.len", Renamed, Compatible)]);
    assert_changes(&renamed!([] head [head.sizes.cap * 2]), &[rename, ("data", Length, Breaking)]);
}

#[test]
fn a_literal_in_a_condition_is_compared_as_it_stands() {
    let spaced = records!({ #[overlay(require = a != b' ')] a: u8 } { #[overlay(require = b != b' ')] b: u8 });
    assert_changes(&spaced, &[("a", Renamed, Compatible)]);
    let moved =
        records!({ #[overlay(require = a == *b"x y")] a: [u8; 3] } { #[overlay(require = a == *b"xy ")] a: [u8; 3] });
    assert_changes(&moved, &[("a", Check, Breaking)]);
}

#[test]
#[ignore = "needs gcc"]
fn a_constant_may_move_between_anonymous_enums() {
    let folder = Folder::new();
    let read = |text: &str| Model::from_header(folder.write("a.h", text), &compiler_named("gcc")).unwrap();
    let old = read("enum { A = 1, B = 2 }; enum { C = 3, BIG = 1LL << 40 };");
    for (new, verdict) in [
        ("enum { A = 1 }; enum { B = 2, C = 3, BIG = 1LL << 40 };", Same),
        ("enum { A = 1, B = 2, BIG = 1LL << 40 }; enum { C = 3 };", Same),
        ("enum { A = 1, B = 2, C = 3, BIG = 1LL << 40 };", Same),
        ("enum { A = 1 }; enum { B = 2 }; enum { C = 3 }; enum { BIG = 1LL << 40 };", Same),
        ("enum { A = 1 }; enum { B = 2, NEW }; enum { C = 3, BIG = 1LL << 40 };", Compatible),
        ("enum { A = 1 }; enum { C = 3, B, BIG = 1LL << 40 };", Breaking),
        ("enum { A = 1 }; enum { C = 3, BIG = 1LL << 40 };", Breaking),
    ] {
        assert_eq!(diff(&old, &read(new), &DiffOptions::default()).unwrap().verdict(), verdict, "{new}");
    }
}

#[test]
#[ignore = "needs gcc and clang-19"]
fn a_header_of_constants_alone_is_compared_and_locked() {
    let folder = Folder::new();
    folder.write("a.h", "enum { ONE, TWO };");
    folder.write("b.h", "enum { TWO, ONE };");
    for cc in ["gcc", "clang-19"] {
        let lines = ["diff a.h a.h", "diff a.h b.h", "lock a.h -o a.lock", "diff a.lock a.h --exact"];
        let code = |line: &str| folder.overlay(&line.split(' ').chain(["--cc", cc]).collect::<Vec<_>>()).code;
        assert_eq!(lines.map(code), [0, 1, 0, 0], "{cc}");
    }
}

mod bases {
    #![allow(dead_code)]
    include!("../data/bases.rs");
}

#[test]
#[ignore = "needs gcc"]
fn an_import_of_multiple_inheritance_agrees_with_its_header() {
    use bases::*;
    let (folder, path) = (Folder::new(), crate::support::data("bases.hpp"));
    let ran = folder.overlay(&["import", path.to_str().unwrap(), "--cc", "gcc"]);
    assert!(ran.out == include_str!("../data/bases.rs"), "run `overlay import bases.hpp -o bases.rs` in tests/data");
    let rust = model(&[Both::LAYOUT, Clash::LAYOUT, Diamond::LAYOUT, Late::LAYOUT, Marked::LAYOUT]);
    let header = Model::from_header(&path, &compiler_named("gcc")).unwrap();
    assert_same(&rust, &header);
    assert_same(&header, &rust);
    let swapped = include_str!("../data/bases.hpp").replace("Clash : Left, Twin", "Clash : Twin, Left");
    let swapped = Model::from_header(folder.write("swapped.hpp", swapped), &compiler_named("gcc")).unwrap();
    for old in [&rust, &header] {
        let found = diff(&old.narrow(&["Clash"]).unwrap(), &swapped, &DiffOptions::default()).unwrap();
        assert_eq!(found.verdict(), Breaking);
    }
}
