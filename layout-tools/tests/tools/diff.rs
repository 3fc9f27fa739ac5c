//! Comparing layouts.

use layout_core::{FixedStr, List, Overlay};
use layout_tools::ChangeKind::{self, *};
use layout_tools::Verdict::{self, *};
use layout_tools::{Diff, DiffOptions, Style, diff};

use crate::layouts::ALL;
use crate::support::{assert_same, assert_text, model};

/// Compares two versions of the type `T`, each written with the items that it needs.
macro_rules! versions {
    ({ $($old:item)* } { $($new:item)* }) => {{
        let old = { $(#[derive(Overlay)] $old)* model(&[T::LAYOUT]) };
        let new = { $(#[derive(Overlay)] $new)* model(&[T::LAYOUT]) };
        diff(&old, &new, &DiffOptions::default()).unwrap()
    }};
}

/// The same, for the fields of one big-endian record.
macro_rules! records {
    ({ $($old:tt)* } { $($new:tt)* }) => {
        versions!({ #[overlay(endian = big)] struct T { $($old)* } } { #[overlay(endian = big)] struct T { $($new)* } })
    };
}

pub(crate) use {records, versions};

#[track_caller]
pub fn assert_changes(found: &Diff, expected: &[(&str, ChangeKind, Verdict)]) {
    let changes = found.types.iter().filter(|changed| changed.name == "T").flat_map(|changed| &changed.changes);
    let changes: Vec<_> = changes.map(|c| (c.field.as_deref().unwrap_or(""), c.kind, c.verdict)).collect();
    assert_eq!(changes, expected, "\n{}", found.to_text(Style::Plain));
}

#[test]
fn a_layout_is_the_same_as_itself() {
    assert_same(&model(ALL), &model(ALL));
}

#[test]
fn a11_a_larger_member_is_compatible_behind_a_pointer_but_not_in_an_array() {
    let grown = versions!({
        #[overlay(endian = little)] union T { a: u16, b: u32 }
    } {
        #[overlay(endian = little)] union T { a: u16, b: u32, c: [u32; 3] }
    });
    assert_text(
        &grown.to_text(Style::Plain),
        "
T: compatible only behind a pointer
  pointer     grew from 4 bytes to 12 bytes: a pointer to it stays compatible, an array of it does not
  compatible  c: added: `[u32; 3]` at byte 0

compatible only behind a pointer (2 changes, 1 type compared)
",
    );
    let in_array = versions!({
        #[derive(Clone, Copy)] #[overlay(endian = little)] union U { a: u16, b: u32 }
        #[overlay(endian = little)] struct T { all: [U; 2] }
    } {
        #[derive(Clone, Copy)] #[overlay(endian = little)] union U { a: u16, b: u32, c: [u32; 3] }
        #[overlay(endian = little)] struct T { all: [U; 2] }
    });
    assert_changes(&in_array, &[("", Size, BehindPointer), ("all", Moved, Breaking), ("all[].c", Added, Compatible)]);
}

#[test]
fn a11_with_pad_to_both_stay_compatible() {
    let padded = versions!({
        #[derive(Clone, Copy)] #[overlay(endian = little, pad_to = 16)] union U { a: u16, b: u32 }
        #[overlay(endian = little)] struct T { all: [U; 2] }
    } {
        #[derive(Clone, Copy)] #[overlay(endian = little, pad_to = 16)] union U { a: u16, b: u32, c: [u32; 3] }
        #[overlay(endian = little)] struct T { all: [U; 2] }
    });
    assert_changes(&padded, &[("all[].c", Added, Compatible)]);
    assert_eq!(padded.verdict(), Compatible);
}

#[test]
fn each_kind_of_change_to_a_field_is_named_and_judged() {
    let found = records!({
        a: u8, b: u8, sign: u16, order: u16, kind: u32, old_name: u8, text: [u8; 2], locked: u8, gone: u16, _spare: u16,
    } {
        b: u8, a: u8, sign: i16, #[overlay(endian = little)] order: u16, kind: f32, new_name: u8, text: FixedStr<2>,
        #[overlay(readonly)] locked: u8, _gone: u16, used: u8, _spare: u8,
    });
    assert_text(
        &found.to_text(Style::Plain),
        "
T: breaking
  breaking    a: moved from byte 0 to byte 1
  breaking    b: moved from byte 1 to byte 0
  breaking    sign: gained a sign: was `u16`, now `i16`
  breaking    order: was big-endian, now little-endian
  breaking    kind: was `u32`, now `f32`
  compatible  old_name: renamed to `new_name`
  compatible  text: was `[u8; 2]`, now `str(2)`, in the same bits
  breaking    locked: access was rw, now ro
  breaking    gone: is now reserved
  compatible  used: added: `u8` at byte 16, in reserved space

breaking (10 changes, 1 type compared)
",
    );
}

#[test]
fn sizes_widths_and_lengths() {
    assert_changes(&records!({ a: u8, b: u8 } { a: u8 }), &[("", Size, Breaking), ("b", Removed, Breaking)]);
    assert_changes(&records!({ a: u8 } { a: u16 }), &[("", Size, BehindPointer), ("a", Type, Breaking)]);
    assert_changes(&records!({ a: [u8; 2] } { a: [u8; 3] }), &[("", Size, BehindPointer), ("a", Type, Compatible)]);
    assert_changes(&records!({ a: [u8; 3], _b: u8 } { a: [u8; 2], _b: u16 }), &[("a", Type, Breaking)]);
    assert_changes(&records!({ a: u8, _b: u8 } { a: u8, #[overlay(magic = 7)] b: u8 }), &[("b", Added, Breaking)]);
    assert_changes(
        &records!({ #[overlay(magic = 6)] a: u8 } { #[overlay(magic = 7)] a: u8 }),
        &[("a", Check, Breaking)],
    );
}

#[test]
fn a_field_that_only_its_name_marks_as_spare_is_not_changed_in_silence() {
    let found = records!({ a: u8, pad: [u8; 3] } { a: u8, b: u8, pad: [u8; 2] });
    assert_changes(&found, &[("pad", Moved, Compatible), ("b", Added, Compatible)]);
}

#[test]
fn bits_are_compared_where_they_lie_however_they_are_declared() {
    let same = versions!({
        #[overlay(endian = big)] struct T { #[overlay(bits = 3)] high: u8, #[overlay(bits = 5)] low: u8 }
    } {
        #[overlay(word = u8)] struct Inner { #[overlay(bits = 5)] low: u8, #[overlay(bits = 3)] high: u8 }
        #[overlay(endian = little)] struct T { #[overlay(flatten)] inner: Inner }
    });
    assert_eq!(same.verdict(), Same);
    let mirrored = versions!({
        #[overlay(endian = big)] struct T { #[overlay(bits = 3)] high: u8, #[overlay(bits = 5)] _low: u8 }
    } {
        #[overlay(endian = little)] struct T { #[overlay(bits = 3)] high: u8, #[overlay(bits = 5)] _low: u8 }
    });
    assert_eq!(mirrored.types[0].changes[0].message, "moved from bits 5..=7 of byte 0 to bits 0..=2 of byte 0");
}

#[test]
fn a_nested_record_that_moves_is_told_once() {
    let found = versions!({
        #[overlay(endian = big)] struct Inner { x: u8, y: u8 }
        #[overlay(endian = big)] struct T { inner: Inner, _a: u8 }
    } {
        #[overlay(endian = big)] struct Other { x: u8, y: i8 }
        #[overlay(endian = big)] struct T { _a: u8, inner: Other }
    });
    assert_changes(&found, &[("inner", Moved, Breaking), ("inner.y", Sign, Breaking)]);
    assert_eq!(found.types.len(), 1);
}

#[test]
fn enum_values_and_tags() {
    let values = versions!({ #[repr(u8)] enum T { A = 1, B = 2, C = 3, D = 4 } } { #[repr(u8)] enum T { A = 1, B = 5, Sea = 3, E = 6 } });
    assert_changes(
        &values,
        &[("B", Value, Breaking), ("C", Renamed, Compatible), ("D", Removed, Breaking), ("E", Added, Compatible)],
    );
    let tags = versions!({
        #[overlay(tagged, endian = big)] enum T { #[overlay(tag = 1)] A(u8), #[overlay(tag = 2 | 3)] B(u16) }
    } {
        #[overlay(tagged, endian = big)] enum T { #[overlay(tag = 0..=1)] A(u8), #[overlay(tag = 2)] B(u16), #[overlay(tag = 9)] C }
    });
    assert_changes(&tags, &[("A", Tag, Compatible), ("B", Tag, Breaking), ("C", Added, Compatible)]);
}

#[test]
fn variable_records() {
    let renamed = versions!({
        #[overlay(endian = big)] struct T<'a> { n: u8, #[overlay(len = n)] data: &'a [u8] }
    } {
        #[overlay(endian = big)] struct T<'a> { size: u8, #[overlay(len = size)] data: &'a [u8] }
    });
    assert_changes(&renamed, &[("n", Renamed, Compatible)]);
    let changed = versions!({
        #[derive(Clone)] #[overlay(endian = big)] struct Item { a: u8 }
        #[overlay(endian = big)] struct T<'a> { n: u8, #[overlay(count = n)] all: List<'a, Item> }
    } {
        #[derive(Clone)] #[overlay(endian = big)] struct Item { a: u8, b: u8 }
        #[overlay(endian = big)] struct T<'a> { n: u8, #[overlay(count = n + 1)] all: List<'a, Item> }
    });
    assert_changes(&changed, &[("all", Size, Breaking), ("all[].b", Added, Compatible), ("all", Length, Breaking)]);
    let inserted = versions!({
        #[overlay(endian = big)] struct T { n: u8, end: u8 }
    } {
        #[overlay(endian = big)] struct T { n: u8, #[overlay(when = n == 1)] extra: Option<u8>, end: u8 }
    });
    assert_changes(&inserted, &[("end", Moved, Breaking), ("extra", Added, BehindPointer)]);
}

#[test]
fn whole_types_come_go_and_are_renamed() {
    use crate::layouts::{Attribute, Device, Echo, Pair};
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Ping {
        id: u16,
    }
    let old = model(&[Device::LAYOUT, Echo::LAYOUT, Attribute::LAYOUT]);
    let found = diff(&old, &model(&[Ping::LAYOUT, Pair::LAYOUT]), &DiffOptions::default()).unwrap();
    let kinds: Vec<_> = found.types.iter().map(|changed| (changed.name.as_str(), changed.changes[0].kind)).collect();
    assert_eq!(kinds, [("Attribute", Removed), ("Device", Removed), ("Echo", Renamed), ("Pair", Added)]);
}
