//! Operands whose type differs between the view and the owned value, for both of which an expression is compiled.

use layout_core::{List, Overlay};

use crate::support::hex;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Aliased {
    a: u8,
    #[overlay(alias = a)]
    b: i8,
}

/// It is not `Clone`, so an owned list of it cannot be walked.
#[derive(Overlay)]
#[overlay(endian = big)]
struct Lone {
    a: u8,
}

#[test]
fn a_list_is_counted_whatever_its_elements_are() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Viewed<'a> {
        n: u8,
        #[overlay(len = n)]
        all: List<'a, Aliased>,
        #[overlay(len = all.iter().count())]
        tail: &'a [u8],
    }
    assert_eq!(Viewed::view(&hex("02 0A0B 0C0D 0E")).unwrap().tail(), [0x0C, 0x0D]);

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Encoded<'a> {
        n: u8,
        #[overlay(len = n)]
        all: List<'a, Lone>,
        #[overlay(when = all.iter().count() > 1)]
        last: Option<u8>,
    }
    let (all, mut buffer) = (List::new(&[Lone { a: 4 }, Lone { a: 5 }]), [0; 4]);
    Encoded { n: 2, all, last: Some(6) }.encode(&mut buffer).unwrap();
    assert_eq!(buffer, [2, 4, 5, 6]);
    assert_eq!(Encoded { n: 2, all, last: None }.encode(&mut buffer).unwrap_err().field(), Some("last"));
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Nibbles {
    #[overlay(bits = 4)]
    each: [u8; 2],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Head {
    sizes: [u16; 3],
    bytes: [u8; 2],
    nibbles: Nibbles,
}

#[test]
fn an_array_is_indexed_through_a_path() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Sized<'a> {
        #[overlay(require = head.nibbles.each[1] == 7)]
        head: Head,
        #[overlay(len = head.sizes[2])]
        data: &'a [u8],
        #[overlay(len = head.sizes[head.bytes[1]])]
        more: &'a [u8],
    }
    let bytes = hex("0009 0001 0002 0001 70 AABB CC");
    let view = Sized::view(&bytes).unwrap();
    assert_eq!((view.data(), view.more()), (&[0xAA, 0xBB][..], &[0xCC][..]));
    let mut buffer = [0; 12];
    Sized::decode(&bytes).unwrap().encode(&mut buffer).unwrap();
    assert_eq!(buffer[..], bytes[..]);
    assert_eq!(Sized::view(&hex("0009 0001 0002 0001 07 AABB CC")).unwrap_err().field(), Some("head"));
    assert_eq!(Sized::view(&hex("0009 0001 0002 0003 70 AABB CC")).unwrap_err().field(), Some("more"));
}

#[test]
fn arrays_inside_a_variable_field_are_indexed_and_compared() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Inner<'a> {
        mark: [u8; 2],
        sizes: [u16; 1],
        #[overlay(rest)]
        data: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer<'a> {
        n: u8,
        #[overlay(len = n, require = inner.mark == b"ok" && b"no" != inner.data)]
        inner: Inner<'a>,
        #[overlay(len = inner.sizes[0])]
        tail: &'a [u8],
    }
    assert_eq!(Outer::view(b"\x06ok\0\x01abc").unwrap().tail(), b"c");
    assert_eq!(Outer::view(b"\x06OK\0\x01abc").unwrap_err().field(), Some("inner"));

    let outer = |mark: &[u8; 2], data| Outer { n: 6, inner: Inner { mark: *mark, sizes: [1], data }, tail: b"c" };
    let mut buffer = [0; 8];
    outer(b"ok", b"ab").encode(&mut buffer).unwrap();
    assert_eq!(&buffer, b"\x06ok\0\x01abc");
    for refused in [outer(b"OK", b"ab"), outer(b"ok", b"no")] {
        assert_eq!(refused.encode(&mut buffer).unwrap_err().field(), Some("inner"));
    }
}

#[test]
fn a_member_of_a_bounded_union_is_read_by_a_call() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = big)]
    union Either {
        a: u8,
        b: i8,
    }
    impl Either {
        fn a(&self) -> u8 {
            // SAFETY: both members are one byte, with no invalid values.
            unsafe { self.a }
        }
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Bounded {
        n: u8,
        #[overlay(len = n, require = either.a() != 0)]
        either: Either,
    }
    assert_eq!(Bounded::view(&[1, 0xFF]).unwrap().either().b(), -1);
    assert_eq!(Bounded::view(&[1, 0]).unwrap_err().field(), Some("either"));
}
