//! Four workloads, each written with the derive, by hand, and with every other library that can do it.
//!
//! All the contenders of a workload make the same checks and return the same checksum, which the
//! test here shows.

pub mod headers;
pub mod input;
pub mod symbols;
pub mod walk;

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
    for contenders in [symbols::CONTENDERS, symbols::ONE_FIELD] {
        contenders.iter().for_each(|(name, scan)| assert_eq!(scan(&table), contenders[0].1(&table), "{name}"));
    }
}
