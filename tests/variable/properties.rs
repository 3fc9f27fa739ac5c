//! What holds for any bytes: nothing panics or allocates, and decoding and encoding undo each other.

use std::alloc::{GlobalAlloc, System};
use std::cell::Cell;
use std::fmt::Write;

use layout_core::{ErrorKind, List, Overlay};

use crate::formats::{CHUNKS, Chunk};
use crate::lengths::{ENTRY, Entry, Framed};
use crate::lists::{Label, Pair, TABLE, Table};
use crate::netlink::{ATTRIBUTES, Attribute, Value};
use crate::support::{hash_of, hex};
use crate::tagged::{Sized, TagLast};

thread_local!(pub static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: std::alloc::Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: std::alloc::Layout) {
        // SAFETY: the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, _: &str) -> std::fmt::Result {
        Ok(())
    }
}

/// Every truncation of a sample, then seeded mutations of it.
fn variations(sample: &str) -> Vec<Vec<u8>> {
    let (sample, mut rng) = (hex(sample), fastrand::Rng::with_seed(4));
    let mutate = |_| {
        let mut bytes = sample.clone();
        for _ in 0..rng.usize(1..4) {
            bytes[rng.usize(..sample.len())] = if rng.bool() { rng.u8(..) } else { rng.u8(..20) };
        }
        bytes
    };
    (0..=sample.len()).map(|len| sample[..len].to_vec()).chain((0..3000).map(mutate)).collect()
}

/// Runs everything on every variation. `exact` says that the layout keeps every bit.
macro_rules! exercise {
    ($record:ident, $sample:expr, exact: $exact:literal) => {{
        let (mut accepted, mut refused) = (0, 0);
        for mut bytes in variations($sample) {
            let (before, mut buffer) = (ALLOCATIONS.get(), [0xEE; 128]);
            match $record::view(&bytes) {
                Ok(view) => {
                    accepted += 1;
                    write!(Discard, "{view:?} {}", hash_of(view)).unwrap();
                    assert!(view == view);
                    if let Ok(owned) = $record::decode(&bytes) {
                        let len = owned.encode(&mut buffer).unwrap();
                        assert_eq!($record::decode(&buffer[..len]), Ok(owned));
                        assert!(!$exact || buffer[..len] == *view.as_bytes(), "{bytes:02X?}");
                    }
                    // Whatever is written over the lengths, the accessors go on working.
                    #[allow(unused_mut, reason = "a fixed record gives a reference")]
                    let mut changed = $record::view_mut(&mut bytes).unwrap();
                    changed.as_bytes_mut().iter_mut().for_each(|byte| *byte = byte.wrapping_mul(3) ^ 1);
                    write!(Discard, "{changed:?}").unwrap();
                }
                Err(error) => {
                    refused += 1;
                    assert_eq!($record::decode(&bytes).err(), Some(error));
                }
            }
            assert_eq!(ALLOCATIONS.get(), before);
        }
        assert!(accepted > 0 && refused > 0);
    }};
}

#[test]
fn any_bytes_are_refused_or_read_and_written_back() {
    exercise!(Framed, "02 0A 0000 01020304 0506", exact: true);
    exercise!(Table, TABLE, exact: true);
    exercise!(Entry, ENTRY, exact: false);
    exercise!(Chunk, CHUNKS, exact: false);
    exercise!(Attribute, ATTRIBUTES.split_once("  ").unwrap().1, exact: false);
    exercise!(Sized, "01 04 00070000 09", exact: false);
    exercise!(TagLast, "01020304 04", exact: false);
}

#[test]
fn every_truncation_of_a_closed_record_is_too_short() {
    let (framed, chunk) = (hex("02 0A 0000 01020304 0506"), hex(CHUNKS));
    assert!(
        (0..framed.len())
            .all(|len| Framed::view(&framed[..len]).is_err_and(|error| error.kind() == ErrorKind::TooShort))
    );
    assert!((0..25).all(|len| Chunk::view(&chunk[..len]).is_err_and(|error| error.kind() == ErrorKind::TooShort)));
}

#[test]
fn random_values_come_back_from_their_bytes() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let pool: [u8; 16] = crate::support::random_bytes(&mut rng);
        let labels: Vec<_> =
            (0..rng.u8(..5)).map(|_| rng.u8(..16)).map(|len| Label { len, text: &pool[..len.into()] }).collect();
        let pairs: Vec<_> = (0..rng.u8(..5)).map(|_| Pair { key: rng.u8(1..), value: rng.u8(..) }).collect();
        let numbers: Vec<_> = (0..rng.u8(..5)).map(|_| rng.u16(..)).collect();
        let (n, size) = (labels.len() as u8, 2 * pairs.len() as u8);
        let table =
            Table { n, size, labels: List::new(&labels), pairs: List::new(&pairs), numbers: List::new(&numbers) };
        let mut buffer = [0xEE; 128];
        let len = table.encode(&mut buffer).unwrap();
        assert_eq!(Table::decode(&buffer[..len]), Ok(table));

        let leaf = |label: &Label<'_>| Attribute {
            len: 4 + u16::from(label.len),
            kind: 1,
            flags: 0,
            value: Value::Other(&pool[..label.len.into()]),
        };
        let leaves: Vec<_> = labels.iter().map(leaf).collect();
        let len = 4 + leaves.iter().map(|leaf| leaf.len.next_multiple_of(4)).sum::<u16>();
        let nest = Attribute { len, kind: 18, flags: 2, value: Value::LinkInfo(List::new(&leaves)) };
        assert_eq!(nest.encode(&mut buffer), Ok(len.into()));
        assert_eq!(Attribute::decode(&buffer), Ok(nest));
    }
}
