//! Where two features meet: a tag inside its union, rules on recursive lists, bytes as numbers.

use std::cell::Cell;

use layout_core::{BigEndian, ErrorKind, List, LittleEndian, Ordered, Overlay};

mod tag_inside_the_union {
    use super::*;

    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Key {
        #[overlay(at = 1)]
        code: u8,
    }

    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Motion {
        kind: u8,
        by: u8,
    }

    #[derive(Overlay)]
    #[overlay(word = u8, default = 0x80)]
    struct Level {
        #[overlay(bits = 4..8)]
        level: u8,
    }

    #[derive(Overlay)]
    #[overlay(tagged, endian = little)]
    enum Body {
        #[overlay(tag = 1)]
        Quit,
        #[overlay(tag = 2)]
        Key(Key),
        #[overlay(tag = 3 | 4)]
        Motion(Motion),
        #[overlay(tag = 5)]
        Level(Level),
    }

    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Event {
        #[overlay(alias = body)]
        kind: u8,
        #[overlay(tag = kind)]
        body: Body,
    }

    fn after(before: [u8; 2], body: Body) -> ([u8; 2], Result<(), ErrorKind>) {
        let mut event = EventView::from_bytes(before);
        let result = event.set_body(body).map_err(|error| error.kind());
        (event.to_bytes(), result)
    }

    #[test]
    fn the_tag_survives_in_a_gap_of_the_variant() {
        assert_eq!(after([2, 1], Body::Key(Key { code: 9 })), ([2, 9], Ok(())));
        assert_eq!(after([1, 7], Body::Key(Key { code: 9 })), ([2, 9], Ok(())));
        assert_eq!(after([2, 7], Body::Quit), ([1, 0], Ok(())));
    }

    #[test]
    fn a_field_over_the_tag_must_select_its_own_variant() {
        assert_eq!(after([2, 1], Body::Motion(Motion { kind: 4, by: 9 })), ([4, 9], Ok(())));
        assert_eq!(after([2, 1], Body::Motion(Motion { kind: 1, by: 9 })), ([2, 1], Err(ErrorKind::Mismatch)));
    }

    #[test]
    fn a_tag_of_a_few_bits_survives_also_when_lifted_and_in_new() {
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Packed {
            #[overlay(alias = body, bits = 3, default = 5)]
            kind: u8,
            #[overlay(tag = kind)]
            body: Body,
        }
        #[derive(Overlay)]
        #[overlay(endian = big)]
        struct Outer {
            first: u8,
            #[overlay(flatten)]
            packed: Packed,
        }
        assert_eq!(PackedView::new().to_bytes(), [0x85, 0]);
        let outer = OuterView::from_bytes([9, 1, 7]).try_with_body(Body::Level(Level { level: 3 })).unwrap();
        assert_eq!(outer.to_bytes(), [9, 0x35, 0]);
    }

    #[test]
    fn a_tag_that_would_move_a_field_changes_nothing() {
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Framed<'a> {
            #[overlay(alias = body)]
            kind: u8,
            #[overlay(tag = kind)]
            body: Body,
            #[overlay(len = kind)]
            tail: &'a [u8],
        }
        let mut bytes = [2, 7, 0xA, 0xB];
        assert_eq!(Framed::view_mut(&mut bytes).unwrap().set_body(Body::Quit).unwrap_err().kind(), ErrorKind::Mismatch);
        assert_eq!(bytes, [2, 7, 0xA, 0xB]);
    }

    #[test]
    fn a_tag_that_is_an_alias_changes_no_length_under_it() {
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Sized<'a> {
            size: u8,
            #[overlay(alias = size, bits = 3)]
            kind: u8,
            #[overlay(tag = kind)]
            body: Body,
            #[overlay(len = size)]
            tail: &'a [u8],
        }
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Twice {
            first: u8,
            #[overlay(alias = first)]
            kind: u8,
            #[overlay(tag = kind)]
            body: Body,
            #[overlay(tag = first, shrink)]
            tail: Body,
        }
        let mut bytes = [2, 0, 7, 0xA, 0xB];
        assert_eq!(Sized::view_mut(&mut bytes).unwrap().set_body(Body::Quit).unwrap_err().kind(), ErrorKind::Mismatch);
        assert_eq!(Twice::view_mut(&mut bytes).unwrap().set_body(Body::Quit).unwrap_err().kind(), ErrorKind::Mismatch);
        assert_eq!(bytes, [2, 0, 7, 0xA, 0xB]);
    }

    #[test]
    fn a_variant_for_other_tags_brings_its_own() {
        #[derive(Overlay)]
        #[overlay(tagged, endian = little)]
        enum Open {
            #[overlay(tag = 1)]
            Quit,
            #[overlay(other)]
            Other([u8; 2]),
        }
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Any {
            #[overlay(alias = body)]
            kind: u8,
            #[overlay(tag = kind)]
            body: Open,
        }
        let quit = AnyView::from_bytes([1, 0]);
        assert_eq!(quit.try_with_body(Open::Other([9, 7])).map(|any| any.to_bytes()), Ok([9, 7]));
        assert_eq!(quit.try_with_body(Open::Other([1, 7])).unwrap_err().kind(), ErrorKind::Mismatch);
    }
}

mod recursion {
    use super::*;

    thread_local!(static EVALUATED: Cell<usize> = const { Cell::new(0) });

    fn counted(number: u8) -> u8 {
        EVALUATED.set(EVALUATED.get() + 1);
        number
    }

    /// How often `view` evaluates the length of a record of this depth.
    macro_rules! evaluations {
        ($record:ident, $bytes:expr) => {{
            let bytes: Vec<u8> = $bytes;
            EVALUATED.set(0);
            $record::view(&bytes).map(|_| EVALUATED.get()).map_err(|error| error.kind())
        }};
    }

    fn by_length(depth: u8) -> Vec<u8> {
        (0..depth).rev().collect()
    }

    fn by_count(depth: u8) -> Vec<u8> {
        (0..depth).rev().map(|below| below.min(1)).collect()
    }

    #[test]
    fn a_rule_on_a_list_does_not_check_it_again() {
        #[derive(Overlay, Clone)]
        #[overlay(endian = big)]
        struct Node<'a> {
            len: u8,
            #[overlay(len = counted(len), require = kids.len() <= 8 && kids.get(9).is_none())]
            kids: List<'a, Node<'a>>,
        }
        assert!(evaluations!(Node, by_length(23)).unwrap() <= 23 * 23);
        assert_eq!(evaluations!(Node, [&[9][..], &[0; 9]].concat()), Err(ErrorKind::Requirement));
    }

    #[test]
    fn a_length_takes_the_count_of_a_list_without_a_walk() {
        #[derive(Overlay, Clone)]
        #[overlay(endian = big)]
        struct Node<'a> {
            n: u8,
            #[overlay(count = counted(n))]
            kids: List<'a, Node<'a>>,
            #[overlay(len = kids.iter().count() + kids.len() - 2 * n + kids.is_empty())]
            marks: &'a [u8],
        }
        assert_eq!(evaluations!(Node, [by_count(30), vec![7]].concat()), Ok(30));
        assert_eq!(Node::view(&[2, 0, 7, 0, 8]).unwrap().kids().get(1).unwrap().marks(), [8]);
    }

    #[test]
    fn a_length_may_walk_a_list_that_has_a_len() {
        #[derive(Overlay, Clone)]
        #[overlay(endian = big)]
        struct Node<'a> {
            len: u8,
            #[overlay(len = counted(len))]
            kids: List<'a, Node<'a>>,
            #[overlay(len = kids.iter().skip(9).count())]
            marks: &'a [u8],
        }
        assert!(evaluations!(Node, by_length(30)).unwrap() <= 30 * 30);
    }

    #[test]
    fn a_second_walk_at_each_level_limits_the_depth() {
        #[derive(Overlay, Clone)]
        #[overlay(endian = big)]
        struct Node<'a> {
            n: u8,
            #[overlay(count = counted(n))]
            kids: List<'a, Node<'a>>,
            #[overlay(len = kids.iter().skip(9).count())]
            marks: &'a [u8],
        }
        assert_eq!(evaluations!(Node, by_count(11)), Ok(2047));
        assert_eq!(evaluations!(Node, by_count(12)), Err(ErrorKind::TooDeep));
    }

    #[test]
    fn bytes_that_are_changed_after_view_nest_no_deeper() {
        #[derive(Overlay, Clone)]
        #[overlay(endian = big)]
        struct Node<'a> {
            len: u8,
            #[overlay(len = len)]
            kids: List<'a, Node<'a>>,
        }
        let mut bytes = [&[199][..], &[0; 199]].concat();
        let mut node = Node::view_mut(&mut bytes).unwrap();
        node.as_bytes_mut().copy_from_slice(&by_length(200));
        assert_eq!(format!("{node:?}").matches("Node").count(), layout_core::MAX_DEPTH + 1);
    }
}

mod bytes_as_numbers {
    use super::*;

    #[test]
    fn they_count_in_their_records_order() {
        #[derive(Overlay)]
        #[overlay(endian = generic)]
        struct Block<'a> {
            n: [u8; 3],
            #[overlay(len = n)]
            data: &'a [u8],
        }
        assert_eq!(Ordered::<Block, LittleEndian>::view(&[2, 0, 0, 7, 8]).unwrap().data(), [7, 8]);
        assert_eq!(Ordered::<Block, BigEndian>::view(&[0, 0, 2, 7, 8]).unwrap().data(), [7, 8]);
        let block = Block { n: [1, 0, 0], data: &[7] };
        assert_eq!(Ordered::<Block, LittleEndian>::encoded_len(&block), Ok(4));
    }

    #[test]
    fn a_nested_record_a_newtype_and_an_optional_field_do_too() {
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Header {
            n: [u8; 2],
        }
        #[derive(Overlay)]
        struct Size([u8; 2]);
        #[derive(Overlay)]
        #[overlay(endian = big)]
        struct Block<'a> {
            header: Header,
            #[overlay(endian = little, require = size == 2)]
            size: Size,
            #[overlay(when = header.n == 1, endian = little)]
            more: Option<[u8; 2]>,
            #[overlay(len = header.n + size + more)]
            data: &'a [u8],
        }
        assert_eq!(Block::view(&[1, 0, 2, 0, 1, 0, 6, 7, 8, 9]).unwrap().data(), [6, 7, 8, 9]);
    }

    #[test]
    fn strings_and_addresses_keep_their_order() {
        const LAST: [u8; 2] = *b"ba";
        #[derive(Overlay)]
        #[overlay(endian = little)]
        struct Named {
            #[overlay(require = name < LAST && name != LAST && name == b"az" && name == *b"az")]
            name: [u8; 2],
            #[overlay(require = address == 0x7F00_0001)]
            address: core::net::Ipv4Addr,
        }
        assert!(Named::view(b"az\x7F\0\0\x01").is_ok());
    }
}
