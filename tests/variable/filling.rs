//! `encode_filled`: lengths, counts, tags, flags and `magic` that the description determines.

use layout_core::codec::{Leb128, Octal};
use layout_core::{Far, List, Overlay};

use crate::support::{filled, hex, refusal, unencodable, unfillable};

#[derive(Overlay, Debug, PartialEq, Clone, Copy)]
#[overlay(endian = big)]
struct Packet<'a> {
    #[overlay(bits = 4, magic = 4)]
    version: u8,
    #[overlay(bits = 4)]
    ihl: u8,
    total: u8,
    #[overlay(len = ihl * 4 - 2)]
    options: &'a [u8],
    #[overlay(len = total - ihl * 4)]
    payload: &'a [u8],
}

fn packet<'a>(options: &'a [u8], payload: &'a [u8]) -> Packet<'a> {
    Packet { version: 0, ihl: 0, total: 99, options, payload }
}

#[test]
fn lengths_are_solved_in_the_order_in_which_they_depend_on_each_other() {
    assert_eq!(filled(packet(&[1, 2], &[9])), hex("41 05 0102 09"));
    assert_eq!(filled(packet(&[1, 2, 3, 4, 5, 6], &[])), hex("42 08 010203040506"));
    assert!(unencodable(packet(&[1, 2], &[9])).contains("Packet.version"));
}

#[test]
fn data_that_no_value_describes_is_refused_with_its_numbers() {
    assert_eq!(unfillable(packet(&[0; 7], &[])), "Packet.options has room for 10 bytes, but its data has 7");
    assert_eq!(unfillable(packet(&[0; 2], &[0; 300])), "Packet.total cannot hold 304: its width is 8");
    assert_eq!(unfillable(packet(&[0; 62], &[])), "Packet.ihl cannot hold 16: its width is 4");
    let mut short = [0xEE; 4];
    assert_eq!(refusal(packet(&[1, 2], &[9]).encode_filled(&mut short)), "Packet needs 5 bytes, but 4 remain");
    assert_eq!(short, [0xEE; 4]);
}

#[derive(Overlay, Debug, PartialEq, Clone, Copy)]
#[overlay(endian = little)]
struct Header {
    #[overlay(magic = *b"OV")]
    magic: [u8; 2],
    size: u16,
    items: u8,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = little)]
struct Message<'a> {
    header: Header,
    #[overlay(count = header.items + 1)]
    items: List<'a, u16>,
    #[overlay(len = header.size - 5 - 2 * (header.items + 1))]
    text: &'a str,
}

#[test]
fn a_nested_header_is_filled() {
    let header = Header { magic: [0; 2], size: 0, items: 200 };
    assert_eq!(filled(Message { header, items: List::new(&[1, 2]), text: "hi" }), hex("4f56 0b00 01 0100 0200 6869"));
    assert_eq!(filled(header), hex("4f56 0000 c8"));
    assert!(unfillable(Message { header, items: List::new(&[]), text: "" }).contains("Message.items"));
}

#[derive(Overlay, Debug, PartialEq, Clone, Copy)]
#[overlay(tagged, endian = big)]
enum Body<'a> {
    #[overlay(tag = 1 | 2)]
    Number(u16),
    #[overlay(tag = 5..=7)]
    Inner(Packet<'a>),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Debug, PartialEq, Clone, Copy)]
#[overlay(endian = big)]
struct Item<'a> {
    kind: u8,
    len: u8,
    #[overlay(tag = kind, len = len - 2)]
    body: Body<'a>,
}

#[test]
fn a_tag_that_selects_the_variant_is_kept_and_else_the_first_is_written() {
    let item = |kind, body| Item { kind, len: 0, body };
    assert_eq!(filled(item(0, Body::Number(7))), hex("01 04 0007"));
    assert_eq!(filled(item(2, Body::Number(7))), hex("02 04 0007"));
    assert_eq!(filled(item(1, Body::Inner(packet(&[1, 2], &[9])))), hex("05 07 41 05 0102 09"));
    assert_eq!(filled(item(9, Body::Other(&[3]))), hex("09 03 03"));
    assert!(unfillable(item(1, Body::Other(&[3]))).contains("Item.body"));
}

#[test]
fn every_element_of_a_list_is_filled() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Items<'a> {
        size: u16,
        #[overlay(len = size)]
        items: List<'a, Item<'a>>,
    }
    let items = [Item { kind: 0, len: 0, body: Body::Number(7) }, Item { kind: 9, len: 0, body: Body::Other(&[]) }];
    assert_eq!(filled(Items { size: 0, items: List::new(&items) }), hex("0006 01040007 0902"));
}

#[test]
fn a_tag_in_a_fixed_record_or_a_word_is_filled() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = big)]
    enum Value {
        #[overlay(tag = 3)]
        Small(u8),
        #[overlay(tag = 4)]
        Large(u16),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Slot {
        kind: u8,
        #[overlay(tag = kind)]
        value: Value,
    }
    assert_eq!(filled(Slot { kind: 0, value: Value::Large(0x102) }), hex("04 0102"));
    assert_eq!(filled(Slot { kind: 4, value: Value::Small(1) })[..2], hex("03 01"));
}

#[test]
fn a_flag_follows_its_optional_field() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Flags {
        #[overlay(bits = 1)]
        has_id: bool,
        #[overlay(bits = 1)]
        is_local: bool,
        #[overlay(bits = 6)]
        level: u8,
        #[overlay(when = has_id)]
        id: Option<u8>,
        #[overlay(when = !is_local)]
        host: Option<u8>,
        #[overlay(when = level > 1)]
        detail: Option<u8>,
    }
    let none = Flags { has_id: true, is_local: false, level: 0, id: None, host: None, detail: None };
    assert_eq!(filled(Flags { ..none }), hex("40"));
    assert_eq!(filled(Flags { has_id: false, id: Some(7), host: Some(8), ..none }), hex("80 07 08"));
    assert!(unfillable(Flags { detail: Some(1), ..none }).contains("Flags.detail"));
}

#[test]
fn a_length_is_solved_in_the_branch_that_is_taken() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Sized<'a> {
        short: u8,
        #[overlay(when = short == 255)]
        long: Option<u16>,
        #[overlay(len = match short { 255 => long, _ => short })]
        data: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Units<'a> {
        wide: bool,
        n: u8,
        #[overlay(len = if wide { n * 2 } else { n })]
        data: &'a [u8],
    }
    assert_eq!(filled(Units { wide: true, n: 0, data: &[1, 2] }), hex("01 01 0102"));
    assert_eq!(filled(Units { wide: false, n: 0, data: &[1, 2] }), hex("00 02 0102"));
    assert_eq!(filled(Sized { short: 255, long: None, data: &[1, 2] }), hex("ff 0002 0102"));
}

#[test]
fn a_length_may_be_in_a_codec() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Coded<'a> {
        #[overlay(codec = Leb128)]
        len: u16,
        #[overlay(codec = Octal, len = 3)]
        size: u32,
        #[overlay(len = len)]
        first: &'a [u8],
        #[overlay(len = size)]
        second: &'a [u8],
    }
    let bytes = filled(Coded { len: 0, size: 0, first: &[0; 300], second: &[0; 9] });
    assert_eq!((&bytes[..5], bytes.len()), (&b"\xAC\x0211\0"[..], 314));
    assert_eq!(
        unfillable(Coded { len: 0, size: 0, first: &[], second: &[0; 512] }),
        "Coded.size cannot hold 512: its codec has no form for it in 3 bytes"
    );
    assert_eq!(
        unfillable(Coded { len: 0, size: 0, first: &[0; 65536], second: &[] }),
        "Coded.len cannot hold 65536: its width is 16"
    );
}

#[test]
fn two_parts_of_one_length_must_agree() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Pairs<'a> {
        n: u8,
        #[overlay(count = n)]
        keys: List<'a, u8>,
        #[overlay(count = n)]
        values: List<'a, u16>,
    }
    assert_eq!(filled(Pairs { n: 9, keys: List::new(&[1]), values: List::new(&[2]) }), hex("01 01 0002"));
    assert!(unfillable(Pairs { n: 0, keys: List::new(&[1]), values: List::new(&[]) }).contains("Pairs.values"));
}

#[test]
fn what_cannot_be_solved_is_checked_and_an_offset_determines_nothing() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Image<'a> {
        side: u8,
        name_len: u8,
        #[overlay(offset = 0, len = name_len)]
        name: Far<&'static [u8]>,
        #[overlay(len = side * side)]
        pixels: &'a [u8],
    }
    assert_eq!(filled(Image { side: 2, name_len: 7, name: Far::new(), pixels: &[1; 4] }), hex("02 07 01010101"));
    assert!(unfillable(Image { side: 0, name_len: 7, name: Far::new(), pixels: &[1; 4] }).contains("Image.pixels"));
}

#[test]
fn a_length_may_read_the_position_and_given_values() {
    #[derive(Overlay)]
    #[overlay(endian = generic, given = [unit: u8])]
    struct Block<'a> {
        size: u16,
        #[overlay(terminator = 0)]
        name: &'a str,
        #[overlay(len = size * unit - self.position())]
        data: &'a [u8],
    }
    let (block, mut buffer) = (Block { size: 0, name: "a", data: &[1, 2] }, [0; 6]);
    assert_eq!(Block::given(2).ordered::<layout_core::LittleEndian>().encode_filled(&block, &mut buffer), Ok(6));
    assert_eq!(buffer[..], hex("0300 6100 0102"));
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
struct Node<'a> {
    size: u16,
    #[overlay(len = size - 2)]
    children: List<'a, Node<'a>>,
}

fn chain(depth: usize) -> Node<'static> {
    let leaf = Node { size: 0, children: List::new(&[]) };
    (1..depth).fold(leaf, |child, _| Node { size: 0, children: List::new(&*vec![child].leak()) })
}

#[test]
fn deep_values_are_filled_at_every_depth_up_to_the_limit() {
    let sizes: Vec<u8> = (1..=30_u16).rev().flat_map(|depth| (2 * depth).to_be_bytes()).collect();
    assert_eq!(filled(chain(30)), sizes);
    assert_eq!(unfillable(chain(layout_core::MAX_DEPTH + 2)), "Node.children nests lists more than 32 deep");
}

#[test]
fn until_judges_an_element_as_it_will_be_written() {
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Piece<'a> {
        #[overlay(bits = 4)]
        kind: u8,
        #[overlay(bits = 12)]
        first_len: u16,
        #[overlay(len = first_len)]
        first: &'a [u8],
        #[overlay(codec = Leb128)]
        second_len: u32,
        #[overlay(len = second_len)]
        second: &'a [u8],
        third_len: u16,
        #[overlay(len = third_len)]
        third: &'a [u8],
        #[overlay(when = kind == 0)]
        fourth_len: Option<u8>,
        #[overlay(len = fourth_len)]
        fourth: &'a [u8],
    }
    macro_rules! ends {
        ($($condition:tt)*) => {{
            #[derive(Overlay)]
            #[overlay(endian = big)]
            struct Pieces<'a> {
                #[overlay(until = $($condition)*)]
                all: List<'a, Piece<'a>>,
            }
            let piece = |data, len| {
                let (first, second, third, fourth) = (data, data, data, data);
                let (second_len, fourth_len) = (u32::from(len), None);
                Piece { kind: 0, first_len: len, first, second_len, second, third_len: len, third, fourth_len, fourth }
            };
            let bytes = filled(Pieces { all: List::new(&[piece(b"a", 0), piece(b"", 9)]) });
            assert_eq!(bytes, hex("0001 61 01 61 0001 61 01 61 0000 00 0000 00"));
            assert!(unfillable(Pieces { all: List::new(&[piece(b"", 9), piece(b"", 0)]) }).contains("read back shorter"));
        }};
    }
    ends!(|piece| piece.first_len == 0);
    ends!(|piece| piece.second_len == 0);
    ends!(|piece| piece.third_len == 0);
    ends!(|piece| piece.fourth_len == 0);
    ends!(|piece| piece.first.is_empty());
}
