//! Safe code that lies to the library. It may get a panic, an error or a wrong value, and never reaches other memory.
//! The lies that fail the build are in `tests/ui/soundness`.
#![forbid(unsafe_code)]

use std::panic::catch_unwind;

use layout_core::__private::{Field, Type};
use layout_core::{BigEndian, ByteOrder, Error, ErrorKind, List, ListMut, ListRef, Overlay, Record};

fn panic_of<T>(code: impl FnOnce() -> T + std::panic::UnwindSafe) -> String {
    let payload = catch_unwind(code).map(drop).unwrap_err();
    let literal = payload.downcast_ref::<&str>().map(|text| (*text).to_owned());
    literal.or_else(|| payload.downcast_ref::<String>().cloned()).unwrap()
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Large {
    bytes: [u8; 64],
}

/// Claims to be one byte, and is read as 64.
struct Liar;

impl Field for Liar {
    const TYPE: Type = <[u8; 1]>::TYPE;
    type Value<O: ByteOrder> = LargeView;
}

impl Overlay for Liar {
    const LAYOUT: &'static layout_core::Layout = <Large as Overlay>::LAYOUT;
}

impl Record for Liar {
    type Item = Self;
    type Order = BigEndian;
}

#[test]
fn a_hand_written_field_cannot_reach_past_its_bytes() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Holder {
        liar: Liar,
    }
    const OUTSIDE: &str = "a field lies outside its record";
    assert_eq!(panic_of(|| *HolderView::new().liar()), OUTSIDE);
    assert_eq!(panic_of(|| HolderView::new().with_liar(LargeView::new())), OUTSIDE);
    assert_eq!(panic_of(|| Liar::view(&[0; 8]).copied()), OUTSIDE);
    assert_eq!(Liar::slice(&[0; 64]).unwrap_err().to_string(), "Large needs 4096 bytes, but 64 remain");
    assert_eq!(Liar::split_slice_mut(&mut [0; 64], 2).unwrap_err().kind(), ErrorKind::TooShort);
    assert_eq!(panic_of(|| ListRef::<Liar, BigEndian>::view(&[0; 64]).map(|list| list.as_slice().len())), OUTSIDE);
    assert_eq!(panic_of(|| ListMut::<Liar, BigEndian>::view(&mut [0; 64]).unwrap().set(63, LargeView::new())), OUTSIDE);
}

#[test]
fn a_hostile_conversion_changes_nothing() {
    #[derive(Clone)]
    struct Hostile(bool);

    impl From<u8> for Hostile {
        fn from(_: u8) -> Self {
            panic!("from")
        }
    }

    impl From<Hostile> for u8 {
        fn from(Hostile(panics): Hostile) -> Self {
            if panics { panic!("into") } else { 0xFF }
        }
    }

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Holder {
        #[overlay(bits = 4)]
        before: u8,
        #[overlay(bits = 4, raw = u8)]
        value: Hostile,
    }
    let (mut view, mut buffer) = (HolderView::from_bytes([0x12]), [0x34]);
    assert_eq!(
        view.try_set_value(Hostile(false)).unwrap_err().to_string(),
        "Holder.value cannot hold 255: its width is 4"
    );
    assert_eq!(panic_of(std::panic::AssertUnwindSafe(|| view.set_value(Hostile(true)))), "into");
    let encode = || Holder { before: 1, value: Hostile(true) }.encode(&mut buffer);
    assert_eq!(panic_of(std::panic::AssertUnwindSafe(encode)), "into");
    assert_eq!(panic_of(|| view.value()), "from");
    assert_eq!(
        (view.to_bytes(), buffer, format!("{view:?}")),
        ([0x12], [0x34], "Holder { before: 1, value: 2 }".into())
    );
}

#[test]
fn a_conversion_that_changes_between_the_dry_run_and_the_write_stays_in_the_buffer() {
    thread_local!(static CALLS: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });

    #[derive(Clone)]
    struct Fickle;

    impl From<u8> for Fickle {
        fn from(_: u8) -> Self {
            Self
        }
    }

    impl From<Fickle> for u8 {
        fn from(_: Fickle) -> Self {
            CALLS.replace(200) + 1
        }
    }

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame {
        #[overlay(raw = u8)]
        size: Fickle,
        #[overlay(len = size)]
        value: u8,
    }
    let mut buffer = [0xEE; 4];
    let _ = catch_unwind(std::panic::AssertUnwindSafe(|| Frame { size: Fickle, value: 7 }.encode(&mut buffer)));
    assert_eq!((CALLS.get(), &buffer[2..]), (200, &[0xEE; 2][..]));
}

#[derive(Overlay, Debug, Clone)]
#[overlay(endian = big)]
struct Nothing {}

#[test]
fn records_of_no_size_end_every_loop() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Many<'a> {
        n: u64,
        #[overlay(count = n)]
        items: List<'a, Nothing>,
    }
    let kind = |error: Error| error.kind();
    assert_eq!(Nothing::split(&[1]).map(|(_, rest)| rest.len()), Ok(1));
    assert_eq!(Nothing::slice(&[]).map(<[_]>::len), Ok(0));
    assert_eq!(Nothing::slice(&[1]).map_err(kind), Err(ErrorKind::Unsupported));
    assert_eq!(Nothing::split_slice(&[1], usize::MAX).map_err(kind), Err(ErrorKind::Unsupported));
    assert_eq!(
        Nothing::iter(&[1]).map(|record| record.map_err(kind)).collect::<Vec<_>>(),
        [Err(ErrorKind::Unsupported)]
    );
    assert_eq!(Many::view(&[0xFF; 8]).map_err(kind), Err(ErrorKind::Unsupported));
}

#[test]
fn an_enormous_array_of_nothing_takes_no_time() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Checked {
        #[overlay(magic = b"", require = true)]
        mark: [u8; 0],
    }
    #[derive(Overlay)]
    #[overlay(endian = big, size = 1)]
    struct Hollow {
        units: [(); usize::MAX],
        records: [Checked; usize::MAX],
        square: [[[u16; 0]; usize::MAX]; usize::MAX],
        #[overlay(default = 7)]
        last: u8,
    }
    let view = Hollow::view(&[7]).unwrap();
    assert_eq!((view.last(), view.records().len(), view.units().get(usize::MAX - 1)), (7, usize::MAX, Some(())));
    assert!(*view == HollowView::new());
}

#[test]
fn an_enormous_record_is_only_too_long_for_the_buffer() {
    const LEN: usize = if usize::BITS == 64 { 1 << (usize::BITS - 20) } else { 1 << 26 };
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Vast {
        words: [u32; LEN],
        last: u8,
    }
    assert_eq!(Vast::view(&[0; 8]).map(drop).unwrap_err().needed(), Some(LEN as u64 * 4 + 1));
}
