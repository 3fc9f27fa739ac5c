//! Changes that leave every name and offset of the outer type as it was.

use layout_core::Overlay;
use layout_tools::ChangeKind::*;
use layout_tools::Verdict::*;
use layout_tools::{DiffOptions, diff};

use crate::diff::{assert_changes, records, versions};
use crate::support::model;

#[test]
fn only_the_outermost_length_of_an_array_may_grow() {
    assert_changes(&records!({ m: [[u8; 3]; 2] } { m: [[u8; 2]; 3] }), &[("m", Type, Breaking)]);
    assert_changes(
        &records!({ m: [[u8; 2]; 2] } { m: [[u8; 4]; 2] }),
        &[("", Size, BehindPointer), ("m", Type, Breaking)],
    );
    assert_changes(&records!({ m: [u16; 1] } { m: [u16; 2] }), &[("", Size, BehindPointer), ("m", Type, Compatible)]);
    assert_changes(&records!({ m: [u8; 2], _r: [u8; 2] } { m: [u8; 3], _r: u8 }), &[("m", Type, Compatible)]);
}

#[test]
fn a_flattened_field_has_rules_of_its_own() {
    macro_rules! flattened {
        ([$($old:tt)*] [$($new:tt)*]) => {
            versions!({
                #[overlay(endian = big)] struct Head { kind: u8 }
                #[overlay(endian = big)] struct T { #[overlay(flatten, $($old)*)] head: Head }
            } {
                #[overlay(endian = big)] struct Head { kind: u8 }
                #[overlay(endian = big)] struct T { #[overlay(flatten, $($new)*)] head: Head }
            })
        };
    }
    assert_changes(&flattened!([require = head.kind == 8][require = head.kind == 9]), &[("head", Check, Breaking)]);
    assert_changes(&flattened!([][require = head.kind == 9]), &[("head", Check, Breaking)]);
    assert_changes(&flattened!([require = head.kind == 8] []), &[("head", Check, Compatible)]);
}

#[test]
fn a_field_that_is_checked_is_not_spare() {
    assert_changes(
        &records!({ #[overlay(magic = 1)] _m: u8 } { #[overlay(magic = 2)] _m: u8 }),
        &[("_m", Check, Breaking)],
    );
    assert_changes(&records!({ #[overlay(magic = 1)] _m: u8 } { _m: u8 }), &[("_m", Check, Compatible)]);
    assert_changes(&records!({ spare: u8 } { #[overlay(magic = 0)] spare: u8 }), &[("spare", Added, Breaking)]);
    let nested = versions!({
        #[overlay(endian = big)] struct T { _r: u8 }
    } {
        #[overlay(endian = big)] struct Mark { #[overlay(magic = 7)] value: u8 }
        #[overlay(endian = big)] struct T { mark: Mark }
    });
    assert_changes(&nested, &[("mark", Added, Breaking)]);
}

#[test]
fn a_name_that_sounds_spare_hides_no_change() {
    assert_changes(&records!({ left_pad: u32 } { left_pad: f32 }), &[("left_pad", Type, Compatible)]);
    let record = versions!({
        #[overlay(endian = big)] struct Point { x: u8, y: u8 }
        #[overlay(endian = big)] struct T { touch_pad: Point }
    } {
        #[overlay(endian = big)] struct Point { y: u8, x: u8 }
        #[overlay(endian = big)] struct T { touch_pad: Point }
    });
    assert_changes(&record, &[("touch_pad.x", Moved, Breaking), ("touch_pad.y", Moved, Breaking)]);
    let variant = versions!({
        #[overlay(tagged, endian = big)] enum T { #[overlay(tag = 1)] Padding(u8) }
    } {
        #[overlay(tagged, endian = big)] enum T { #[overlay(tag = 3)] Padding(u8) }
    });
    assert_changes(&variant, &[("Padding", Tag, Breaking)]);
}

#[test]
fn a_part_that_no_length_bounds_cannot_grow() {
    let optional = records!(
        { k: u8, #[overlay(when = k > 0)] p: Option<[u8; 2]>, z: u8 }
        { k: u8, #[overlay(when = k > 0)] p: Option<[u8; 3]>, z: u8 }
    );
    assert_changes(&optional, &[("p", Type, Compatible), ("p", Size, Breaking)]);
    let shrunk = versions!({
        #[overlay(endian = big)] struct P { a: u8 }
        #[overlay(tagged, endian = big)] enum B { #[overlay(tag = 1)] P(P), #[overlay(tag = 2)] Q(u32) }
        #[overlay(endian = big)] struct T { k: u8, #[overlay(tag = k, shrink)] b: B, z: u8 }
    } {
        #[overlay(endian = big)] struct P { a: u8, more: u8 }
        #[overlay(tagged, endian = big)] enum B { #[overlay(tag = 1)] P(P), #[overlay(tag = 2)] Q(u32) }
        #[overlay(endian = big)] struct T { k: u8, #[overlay(tag = k, shrink)] b: B, z: u8 }
    });
    assert_changes(&shrunk, &[("b.P", Size, Breaking), ("b.P.more", Added, Compatible)]);
}

#[test]
fn source_text_may_follow_a_rename() {
    let renamed = records!(
        { #[overlay(require = a >= 1)] a: u8, #[overlay(when = a.pow(2) > 4)] z: Option<u8> }
        { #[overlay(require = b >= 1)] b: u8, #[overlay(when = b.pow(2) > 4)] z: Option<u8> }
    );
    assert_changes(&renamed, &[("a", Renamed, Compatible)]);
}

#[test]
fn a_lock_file_keeps_the_consts_in_source_text() {
    macro_rules! locked {
        ($version:literal, $unit:literal) => {{
            const VERSION: u8 = $version;
            const UNIT: usize = $unit;
            #[derive(Overlay)]
            #[overlay(endian = big)]
            struct T<'a> {
                #[overlay(require = version == VERSION)]
                version: u8,
                bits: u8,
                #[overlay(len = bits.div_ceil(UNIT))]
                data: &'a [u8],
            }
            model(&[T::LAYOUT]).to_lock()
        }};
    }
    let old = locked!(2, 8);
    assert!(old.contains(r#""consts": {"VERSION": 2}"#), "{old}");
    let changes = |new: &str| {
        let [old, new] = [&old, new].map(|lock| layout_tools::Model::from_lock(lock).unwrap());
        diff(&old, &new, &DiffOptions::default()).unwrap()
    };
    assert_changes(&changes(&locked!(4, 8)), &[("version", Value, Breaking)]);
    assert_changes(&changes(&locked!(2, 16)), &[("data", Value, Breaking)]);
}

#[test]
fn a_variable_record_that_grows_moves_what_follows_it() {
    let nested = versions!({
        #[overlay(endian = big)] struct Inner { #[overlay(when = 1)] b: Option<u8>, a: [u8; 2] }
        #[overlay(endian = big)] struct T { #[overlay(variable)] inner: Inner, z: u8 }
    } {
        #[overlay(endian = big)] struct Inner { #[overlay(when = 1)] b: Option<u8>, a: [u8; 3] }
        #[overlay(endian = big)] struct T { #[overlay(variable)] inner: Inner, z: u8 }
    });
    assert_changes(&nested, &[("inner", Size, Breaking), ("inner.a", Type, Compatible)]);
}

#[test]
fn a_reserved_field_that_is_read_must_stay_in_place() {
    let length = records!(
        { _n: u8, _spare: u8, #[overlay(when = _n != 0)] more: Option<u8> }
        { _spare: u8, _n: u8, #[overlay(when = _n != 0)] more: Option<u8> }
    );
    assert_changes(&length, &[("_n", Moved, Breaking)]);
    let tag = versions!({
        #[overlay(tagged, endian = big)] enum Body { #[overlay(tag = 1)] Byte(u8) }
        #[overlay(endian = big)] struct T { _kind: u8, _spare: u8, #[overlay(tag = _kind)] body: Body }
    } {
        #[overlay(tagged, endian = big)] enum Body { #[overlay(tag = 1)] Byte(u8) }
        #[overlay(endian = big)] struct T { _spare: u8, _kind: u8, #[overlay(tag = _kind)] body: Body }
    });
    assert_changes(&tag, &[("_kind", Moved, Breaking)]);
}

#[test]
fn the_order_of_bytes_counts_where_they_are_read_as_a_number() {
    let own = records!(
        { n: [u8; 2], unread: [u8; 2], #[overlay(when = n & 1 != 0)] more: Option<u8> }
        { #[overlay(endian = little)] n: [u8; 2], #[overlay(endian = little)] unread: [u8; 2], #[overlay(when = n & 1 != 0)] more: Option<u8> }
    );
    assert_changes(&own, &[("n", Order, Breaking)]);
    let nested = versions!({
        #[overlay(endian = big)] struct Head { n: [u8; 2] }
        #[overlay(endian = big)] struct T { head: Head, #[overlay(when = head.n & 1 != 0)] more: Option<u8> }
    } {
        #[overlay(endian = little)] struct Head { n: [u8; 2] }
        #[overlay(endian = big)] struct T { head: Head, #[overlay(when = head.n & 1 != 0)] more: Option<u8> }
    });
    assert_changes(&nested, &[("head.n", Order, Breaking)]);
}
