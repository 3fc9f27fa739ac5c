//! Binary data through a layout.

use layout_core::{Layout, Overlay};
use layout_tools::model::Endian;
use layout_tools::{Dump, DumpOptions, Model};

use crate::layouts::{Attribute, Body, Control, Device, Message, Mixed, Pair};
use crate::support::{assert_text, hex, model};

/// The bytes of a `Mixed`. `x` lies across nine of them.
pub const MIXED: &str = "4D42 B02468ACF13579BDF1 78563412 3FC00000 8D17 0102FF 030405 1234 61620000 C0A80001 00 \
    0102030405060708090A0B0C0D0E0F10";

/// The text, and the offset and reason of any stop. The model goes through a lock file, as the command's does.
pub fn dumped(layout: &'static Layout, bytes: &str, endian: Option<Endian>) -> (String, Option<(u64, String)>) {
    let (model, mut out) = (Model::from_lock(&model(&[layout]).to_lock()).unwrap(), Vec::new());
    let mut options = DumpOptions::default();
    options.endian = endian;
    let dump = Dump::new(&model, layout.name, &options).unwrap();
    let stop = dump.write(&hex(bytes), &mut out).unwrap();
    (String::from_utf8(out).unwrap(), stop.map(|stop| (stop.offset, stop.reason)))
}

pub fn values(layout: &'static Layout, bytes: &str, endian: Option<Endian>) -> String {
    let (text, stop) = dumped(layout, bytes, endian);
    assert_eq!(stop, None, "{text}");
    text.lines().filter_map(|line| line.get(35..)).collect::<Vec<_>>().join("; ")
}

#[test]
fn bytes_stand_beside_names_and_values() {
    assert_text(
        &dumped(Device::LAYOUT, "95 A5 34 12", None).0,
        "
Device[0] at 0x0
00000000  95 a5                    raw = 42389 (0xa595)
00000000  95                       start = true
00000000  95                       busy = false
00000000  95                       mode = 5
00000000  95                       irq = true
00000001  a5                       divisor = 165 (0xa5)
00000002  34 12                    data = 4660 (0x1234)
00000003  12                       data_high = 18 (0x12)
",
    );
}

#[test]
fn every_kind_of_value() {
    let expected = "magic = 19778 (0x4d42); p = 5; x = 9305357566071262703 (0x8123456789abcdef); s = -15; \
        little = 305419896 (0x12345678); ratio = 1.5; jump = 0x8d17; jump.offset = -3; jump.colour = DarkRed (2); \
        pairs[0].a = 258 (0x102); pairs[0].b = -1; pairs[1].a = 772 (0x304); pairs[1].b = 5; \
        nibbles[0] = 1; nibbles[1] = 2; nibbles[2] = 3; nibbles[3] = 4; name = \"ab\"; address = 192.168.0.1; \
        _reserved = 0; wide = 1339673755198158349044581307228491536 (0x102030405060708090a0b0c0d0e0f10)";
    assert_eq!(values(Mixed::LAYOUT, MIXED, None), expected);
}

#[test]
fn lengths_counts_conditions_and_tags_are_followed() {
    let bytes = "02 02 0001 61626364 0007FE 00000009 0005EEEE 0102 2A";
    assert_eq!(Message::view(&hex(bytes)).unwrap().check(), 42);
    let expected = "kind = 2; words = 2; n = 1; options = \"abcd\"; entries[0].a = 7; entries[0].b = -2; stamp = 9; \
        body.Echo.id = 5; payload = (2 bytes); check = 42 (0x2a)";
    assert_eq!(values(Message::LAYOUT, bytes, None), expected);
    assert!(
        values(Message::LAYOUT, "00 01 0000 00000000 2A", None)
            .contains("entries = []; stamp = (absent); body = Empty")
    );
}

#[test]
fn recursive_records_are_padded_and_nested() {
    let bytes = "0700 0300 6C6F00 00  0D00 1280 0900 0100 7665746800 000000  0800 0400 00000100";
    let text = values(Attribute::LAYOUT, bytes, None);
    for part in ["value.Name = \"lo\"", "flags = 2", "value.LinkInfo[0].value.Other = \"veth\"", "value.Mtu = 65536"] {
        assert!(text.contains(part), "{text}");
    }
    let nests = (1..=4000_u16).rev().map(|level| format!("{:04x}1200", (4 * level).swap_bytes()));
    assert_eq!(
        dumped(Attribute::LAYOUT, &nests.collect::<String>(), None).1.unwrap().1,
        "records nest more than 64 deep"
    );
}

#[test]
fn it_says_where_and_why_it_stopped() {
    fn double(n: impl Into<i128>) -> usize {
        2 * n.into() as usize
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Computed<'a> {
        n: u8,
        #[overlay(len = double(n))]
        data: &'a [u8],
    }
    let stop = |layout, bytes: &str| dumped(layout, bytes, None).1.unwrap();
    assert_eq!(stop(Device::LAYOUT, "95A53412 95A534"), (6, "`data` needs 2 bytes, but 1 remains".into()));
    assert_eq!(stop(Message::LAYOUT, "00 09 0000 01"), (4, "`options` needs 32 bytes, but 1 remains".into()));
    assert_eq!(
        stop(Message::LAYOUT, "00 00 0000").1,
        "`options` cannot have the length -4, which `words * 4 - 4` gives"
    );
    assert_eq!(stop(Mixed::LAYOUT, &MIXED.replace("4D42", "4D43")).1, "`magic` is 0x4d43, but its magic is 0x4d42");
    let opaque = "`data` depends on `double(n)`, which only the Rust compiler can evaluate";
    assert_eq!(stop(Computed::LAYOUT, "01 AABB"), (1, opaque.into()));
}

#[test]
fn an_optional_union_is_as_large_as_its_largest_variant_unless_it_shrinks() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Optional {
        kind: u8,
        #[overlay(when = kind != 9, tag = kind)]
        whole: Option<Body>,
        #[overlay(when = kind != 9, tag = kind, shrink)]
        shrunk: Option<Body>,
        end: u8,
    }
    let expected = "kind = 1; whole.Echo.id = 2; shrunk.Echo.id = 3; end = 4";
    assert_eq!(values(Optional::LAYOUT, "01 0002EEEE 0003 04", None), expected);
}

#[test]
fn a_type_without_an_order_needs_one() {
    let refusal = Dump::new(&model(&[Pair::LAYOUT]), "Pair", &DumpOptions::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "`Pair` has no byte order of its own; give one with --endian");
    assert_eq!(values(Pair::LAYOUT, "0100 03", Some(Endian::Little)), "a = 1; b = 3");
    assert!(
        values(Control::LAYOUT, "0714", Some(Endian::Big)).ends_with("mode = 5; value.irq = false; value.divisor = 7")
    );
}

#[test]
fn an_optional_field_is_aligned_only_where_it_is_present() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Sparse {
        present: u8,
        #[overlay(when = present & 1, align = 4)]
        first: Option<u8>,
        #[overlay(when = present & 2, align = 2)]
        second: Option<u8>,
        last: u8,
    }
    for (bytes, last) in [("00 09", 1), ("01 000000 05 09", 5), ("02 00 06 09", 3), ("03 000000 05 00 06 09", 7)] {
        let (text, stop) = dumped(Sparse::LAYOUT, bytes, None);
        let line = text.lines().find(|line| line.ends_with("last = 9"));
        assert!(stop.is_none() && line.is_some_and(|line| line.starts_with(&format!("{last:08x}"))), "{text}");
    }
}

#[test]
fn bytes_count_in_their_records_order_but_as_a_tag_are_a_string() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = little)]
    enum Choice {
        #[overlay(tag = b"\x02\0")]
        Byte(u8),
    }
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Block<'a> {
        n: [u8; 2],
        #[overlay(tag = n)]
        choice: Choice,
        #[overlay(len = n)]
        data: &'a [u8],
    }
    let [little, big] = [("0200 05 0708", Endian::Little), ("0002 05 0708", Endian::Big)]
        .map(|(bytes, endian)| values(Block::LAYOUT, bytes, Some(endian)));
    assert_eq!(little, "n = (2 bytes); choice.Byte = 5; data = (2 bytes)");
    assert_eq!(big, "n = (2 bytes); choice = unknown (tag 2); data = (2 bytes)");
}

#[test]
fn bytes_are_a_string_beside_bytes_and_a_number_beside_a_number() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Marked {
        mark: [u8; 2],
        other: [u8; 2],
        #[overlay(when = mark == *b"\x01\0")]
        string: Option<u8>,
        #[overlay(when = mark == 1)]
        number: Option<u8>,
        #[overlay(when = mark > other)]
        later: Option<u8>,
    }
    let bytes = "0100 0002 07 08 09";
    let record = Marked::decode(&hex(bytes)).unwrap();
    assert_eq!([record.string, record.number, record.later], [Some(7), Some(8), Some(9)]);
    assert_eq!(
        values(Marked::LAYOUT, bytes, None),
        "mark = (2 bytes); other = (2 bytes); string = 7; number = 8; later = 9"
    );
    // Stored locks have a string as the number that it is with its first byte highest.
    let lock: String = model(&[Marked::LAYOUT]).to_lock().split_whitespace().collect();
    assert!(lock.contains(r#"["==","mark",256]"#), "{lock}");
}

#[test]
fn a_length_past_all_numbers_is_not_called_negative() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Huge<'a> {
        n: u128,
        #[overlay(len = n)]
        data: &'a [u8],
    }
    let stop = dumped(Huge::LAYOUT, &"FF".repeat(16), None).1;
    assert_eq!(stop, Some((16, "`data` depends on `n`, which overflows".into())));
}

#[test]
fn an_operand_may_be_anywhere_in_a_nested_record() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Head {
        flag: bool,
        #[overlay(when = flag, align = 2)]
        extra: Option<u8>,
        #[overlay(len = extra)]
        skipped: u8,
        last: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Whole<'a> {
        #[overlay(variable)]
        head: Head,
        #[overlay(len = head.flag + head.extra + head.last)]
        data: &'a [u8],
    }
    let shown = values(Whole::LAYOUT, "09 FF 01 07 02 01020304", None);
    assert_eq!(shown, "head.flag = true; head.extra = 1; head.skipped = 7; head.last = 2; data = (4 bytes)");
}

#[test]
fn no_magic_is_checked_in_a_union_that_is_dumped_by_itself() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = big)]
    struct Marked {
        #[overlay(magic = 7)]
        mark: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Either {
        marked: Marked,
        plain: u8,
    }
    assert_eq!(values(Either::LAYOUT, "01", None), "marked.mark = 1; plain = 1");
}
