//! What a comparison says of the things that it could not see.

use layout_core::Overlay;
use layout_tools::ChangeKind::{Default, Removed};
use layout_tools::OmissionKind::{self, *};
use layout_tools::Verdict::{Breaking, Compatible, Same};
use layout_tools::{Diff, DiffOptions, Model, Style, diff};
use serde_json::json;

use crate::diff::{assert_changes, records, versions};
use crate::support::{Folder, assert_text, compiler_named, model};

/// The omissions that name something.
pub fn named(found: &Diff) -> Vec<(OmissionKind, String)> {
    let named = found.not_compared.iter().filter(|omission| omission.name.is_some());
    named.map(|one| (one.kind, one.name.iter().chain(&one.field).cloned().collect::<Vec<_>>().join("."))).collect()
}

pub fn kinds(found: &Diff) -> Vec<OmissionKind> {
    found.not_compared.iter().map(|omission| omission.kind).collect()
}

fn read(name: &str, text: &str) -> Model {
    Model::from_header(Folder::new().write(name, text), &compiler_named("gcc")).unwrap()
}

fn headers(name: &str, old: &str, new: &str) -> Diff {
    diff(&read(name, old), &read(name, new), &DiffOptions::default()).unwrap()
}

#[test]
fn code_and_consts_that_are_known_only_by_name_are_listed() {
    const LIMIT: u8 = 4;
    const fn fits(value: u8, limit: u8) -> bool {
        value < limit
    }
    let call = records!({ #[overlay(require = fits(a, LIMIT))] a: u8 } { #[overlay(require = fits(a, LIMIT))] a: u8 });
    assert_text(
        &call.to_text(Style::Plain),
        "
not compared: T.a: only the name is known of `LIMIT`, `fits`
no differences (1 type compared); not compared: 1 expression
",
    );
    let omission = json!({"kind": "expression", "name": "T", "field": "a", "message": "only the name is known of `LIMIT`, `fits`"});
    let expected = json!({"verdict": "same", "compared": 1, "types": [], "not_compared": [omission]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&call.to_json()).unwrap(), expected);
    let operand = records!({ #[overlay(require = a < LIMIT)] a: u8 } { #[overlay(require = a < LIMIT)] a: u8 });
    assert_eq!(operand.not_compared, []);
}

#[test]
fn the_other_variant_and_a_reserved_default_are_compared() {
    let closed = versions!({ #[repr(u8)] enum T { A, #[overlay(other)] Rest(u8) } } { #[repr(u8)] enum T { A } });
    assert_changes(&closed, &[("", Removed, Breaking)]);
    let filled = records!({ a: u8, _fill: u8 } { a: u8, #[overlay(default = 1)] _fill: u8 });
    assert_changes(&filled, &[("_fill", Default, Compatible)]);
}

#[test]
#[ignore = "needs gcc"]
fn the_summary_of_c_says_that_macros_and_pointees_were_not_compared() {
    let found = headers("a.h", "#define N 1\nstruct s { int *p; };", "#define N 2\nstruct s { char *p; };");
    let summary = "no differences (1 type compared); not compared: macros, what pointers point to\n";
    assert_eq!((found.to_text(Style::Plain).as_str(), kinds(&found)), (summary, vec![Macros, Pointees]));
}

#[test]
#[ignore = "needs gcc"]
fn whatever_is_dropped_or_guessed_is_named() {
    for (file, old, new, kind, name) in [
        ("a.h", "struct s { long double x; };", "struct s { _Float128 x; };", Member, "s.x"),
        ("a.h", "struct s { _Complex float x; };", "struct s { _Complex int x; };", Member, "s.x"),
        ("a.h", "typedef int gone; enum e { A };", "enum e { A };", Type, "gone"),
        ("a.h", "struct { int a; } v;", "struct { char b; } v;", Type, "struct::a"),
        ("a.h", "struct s { struct hidden *p; };", "struct s { struct hidden *p; };", Type, "hidden"),
        (
            "a.hpp",
            "struct B { int b; }; struct D : virtual B {};",
            "struct B { int b; }; struct D : virtual B {};",
            Member,
            "D",
        ),
    ] {
        let found = headers(file, old, new);
        assert!(
            found.verdict() == Same && named(&found).contains(&(kind, name.into())),
            "{}",
            found.to_text(Style::Plain)
        );
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_struct_behind_a_handle_and_the_alignment_of_a_typedef_are_compared() {
    let handle = |ty: &str| format!("typedef struct {{ int a; {ty} b; }} *handle;");
    assert_eq!(headers("a.h", &handle("int"), &handle("float")).verdict(), Breaking);
    let aligned =
        |align: u8| format!("struct s {{ int a[8]; }}; typedef struct s t __attribute__((aligned({align})));");
    assert_eq!(headers("a.h", &aligned(16), &aligned(8)).verdict(), Breaking);
}

#[test]
#[ignore = "needs gcc"]
fn namesakes_are_paired_by_their_scopes_or_else_said_to_be_guessed() {
    let two = |a: &str, b: &str| {
        format!("namespace {a} {{ struct H {{ int x; }}; }} namespace {b} {{ struct H {{ char x; }}; }}")
    };
    let reordered = "namespace b { struct H { char x; }; } namespace a { struct H { int x; }; }";
    assert_eq!(headers("a.hpp", &two("a", "b"), reordered).verdict(), Same);
    assert_eq!(headers("a.hpp", &two("a", "b"), &two("b", "a")).verdict(), Breaking);
    assert_eq!(headers("a.hpp", &two("a", "b").replace("char", "int"), &two("a", "b")).verdict(), Breaking);
    let header = read("a.hpp", &two("a", "b"));
    let found = diff(&Model::from_lock(&header.to_lock()).unwrap(), &header, &DiffOptions::default()).unwrap();
    assert!(named(&found) == [(Namesake, "H".into())] && kinds(&found).contains(&Locked));
    let more = read("a.hpp", &format!("namespace c {{ struct H {{ double x; }}; }} {}", two("a", "b")));
    let found = diff(&Model::from_lock(&header.to_lock()).unwrap(), &more, &DiffOptions::default()).unwrap();
    assert_eq!((found.verdict(), named(&found)), (Compatible, vec![(Namesake, "H".into())]));
}

#[test]
#[ignore = "needs gcc"]
fn what_only_one_language_states_is_said() {
    #[derive(Overlay, Clone, Copy)]
    #[repr(u8)]
    enum Mode {
        Off,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct S {
        #[overlay(magic = 7)]
        mark: u8,
        mode: Mode,
    }
    let mut options = DiffOptions::default();
    options.ignore_order = true;
    let found = diff(&model(&[S::LAYOUT]), &read("a.h", "struct s { unsigned char mark, mode; };"), &options).unwrap();
    assert_eq!((found.verdict(), kinds(&found)), (Same, vec![Member, Rules, Order, Macros, Pointees]));
}

#[test]
#[ignore = "needs clang-19"]
fn the_width_of_a_bit_precise_integer_is_said_to_be_left_out() {
    let [old, new] = ["struct s { _BitInt(20) a; };", "struct s { _BitInt(30) a; };"]
        .map(|text| Model::from_header(Folder::new().write("a.h", text), &compiler_named("clang-19")).unwrap());
    assert_eq!(named(&diff(&old, &new, &DiffOptions::default()).unwrap()), [(Member, "s".into())]);
}
