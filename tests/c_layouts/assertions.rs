//! Assertions that hold. Those that fail are in `tests/ui/assertions`.

use layout_core::{
    BigEndian, Ordered, Overlay, assert_extends, assert_layout, assert_same_layout, assert_starts_with, container_of,
};

#[derive(Overlay)]
#[overlay(word = u8)]
struct Flags {
    urgent: bool,
    #[overlay(bit = 7)]
    irq: bool,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Header {
    r#type: u8,
    #[overlay(flatten)]
    flags: Flags,
    next: u16,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Nested {
    header: Header,
    ids: [u16; 2],
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Flattened<'a> {
    #[overlay(flatten)]
    header: Header,
    #[overlay(rest)]
    data: &'a [u8],
}

/// The same bits under other names, and in the other order where that makes no difference.
#[derive(Overlay)]
#[overlay(endian = big)]
struct Repeated {
    kind: u8,
    #[overlay(bit = 8)]
    irq: bool,
    #[overlay(bit = 15)]
    first: bool,
    #[overlay(endian = little)]
    next: u16,
}

const IDS: usize = 4;
assert_layout!(Nested, size = 8, align = 1, { header.r#type: 0, header.irq: bit 15, header.flags.urgent: 1, ids: IDS, ids[1]: IDS + 2, });
assert_layout!(Flattened<'_>, { next: 2, data: 4 });
assert_starts_with!(Nested, Header);
assert_starts_with!(Flattened<'_>, Header);
assert_starts_with!(Repeated, Header);
assert_extends!(Flattened<'_>, Header);

#[repr(C)]
union Plain {
    pair: Pair,
    whole: u32,
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Pair {
    low: u16,
    high: u16,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Halves {
    low: u16,
    second: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct BigHalves {
    low: u16,
    second: u16,
}

assert_layout!(repr Plain, size = 4, align = align_of::<u32>(), { pair.high: 2, whole: 0 });
assert_same_layout!(Halves, repr Pair, { low, second: high });
assert_same_layout!(repr Plain, Halves, { pair.high: second });
assert_same_layout!(Ordered<Halves, BigEndian>, BigHalves);

mod version_1 {
    #[derive(layout_core::Overlay)]
    #[repr(u8)]
    pub enum Kind {
        Open,
    }
    #[derive(layout_core::Overlay)]
    #[overlay(endian = big, pad_to = 4)]
    pub struct Event {
        pub kind: Kind,
        _spare: u8,
    }
}

mod version_2 {
    #[derive(layout_core::Overlay)]
    #[repr(u8)]
    pub enum Kind {
        Open,
        Close,
    }
    #[derive(layout_core::Overlay)]
    #[overlay(endian = big)]
    pub struct Event {
        pub kind: Kind,
        pub source: u8,
        pub stamp: u32,
    }
}

assert_extends!(version_2::Event, version_1::Event);

#[test]
fn a12_from_a_pointer_to_a_member_back_to_its_record() {
    let mut nested = NestedView::new();
    let second = (&raw mut nested).wrapping_byte_add(6).cast::<u16>();
    let whole: *mut NestedView = container_of!(second, Nested, ids[1]);
    // SAFETY: `second` was made from a pointer to all of `nested`, which nothing else borrows.
    unsafe { (*whole).header_mut().set_next(0x0102) };
    assert_eq!(nested.to_bytes(), [0, 0, 2, 1, 0, 0, 0, 0]);

    let pair = Pair { low: 1, high: 2 };
    assert_eq!(container_of!(&raw const pair.high, repr Pair, high), &raw const pair);
}
