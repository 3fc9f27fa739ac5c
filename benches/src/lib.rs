//! Workloads, each written with the derive, by hand, and with every other library that can do it.
//!
//! All the contenders of a workload make the same checks and return the same checksum, which the
//! test here shows.

#[allow(dead_code, reason = "only the descriptions are used")]
#[path = "../../examples"]
mod examples {
    pub mod formats {
        pub mod dns;
        pub mod tls;
        pub mod wasm;
    }
    pub mod net;
    pub mod tool;
}
use examples::tool;

pub mod formats;
pub mod headers;
pub mod input;
pub mod symbols;
pub mod walk;
pub mod writing;

/// A workload over separate items: its name, its input, and its contenders.
pub type Workload = (&'static str, fn() -> Vec<Vec<u8>>, &'static [Contender<fn(&[Vec<u8>]) -> u64>]);

/// Adds up what each item gives. A refused one gives 0.
#[inline(always)]
fn each(items: &[Vec<u8>], read: impl Fn(&[u8]) -> Option<u64>) -> u64 {
    items.iter().fold(0, |sum, item| sum.wrapping_add(read(item).unwrap_or(0)))
}

/// A library's name, and its way of doing a workload.
pub type Contender<F> = (&'static str, F);

#[test]
fn all_contenders_agree() {
    let (headers, frames, table) = (input::headers(), input::frames(), input::symbols());
    let refused = frames.iter().filter(|frame| walk::CONTENDERS[0].1(std::slice::from_ref(frame)) == 0).count();
    assert!((100..400).contains(&refused), "the traffic is mixed: {refused} frames are not good TCP");
    for (name, read) in headers::READERS {
        assert_eq!(read(&headers), headers::READERS[0].1(&headers), "{name}");
    }
    let written = |write: headers::Writer| {
        let mut copy = headers.clone();
        write(&mut copy);
        copy
    };
    for (name, write) in headers::WRITERS {
        assert!(written(*write) == written(headers::WRITERS[0].1) && written(*write) != headers, "{name}");
    }
    for (name, walk) in walk::CONTENDERS {
        for frame in frames.chunks(1) {
            assert_eq!(walk(frame), walk::CONTENDERS[0].1(frame), "{name} on {frame:02X?}");
        }
    }
    for (_, input, contenders) in formats::WORKLOADS.into_iter().chain(writing::WORKLOADS) {
        let items = input();
        let good = items.chunks(1).filter(|item| contenders[0].1(item) != 0).count();
        assert!(good > 900, "{good} items are good");
        for (name, run) in contenders {
            items.chunks(1).for_each(|item| assert_eq!(run(item), contenders[0].1(item), "{name} on {item:02X?}"));
        }
    }
    for contenders in [symbols::CONTENDERS, symbols::ONE_FIELD] {
        contenders.iter().for_each(|(name, scan)| assert_eq!(scan(&table), contenders[0].1(&table), "{name}"));
    }
}
