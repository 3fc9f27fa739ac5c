//! Every truncation of every sample, and seeded changes to them. None may panic.

use crate::capture::{listing, rows, sample};
use crate::elf;
use crate::elf_files::{big_32, extended_32, little_64};
use crate::harness::{attempt, printed};
use crate::packet::craft::{RECEIVED, forward};
use crate::traffic::{ETHERNET, LINKS, big_endian_pcap, frames, pcap, pcapng_blocks};

fn captures() -> [Vec<u8>; 3] {
    [sample::capture().unwrap(), big_endian_pcap(1, &frames(ETHERNET)[..4]), pcapng_blocks().concat()]
}

/// Changes a few bytes, often to the values at which lengths go wrong.
fn mutated(bytes: &[u8], rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..=4) {
        let (at, values) = (rng.usize(..bytes.len()), [0, 1, 0x7F, 0xFF, rng.u8(..), rng.u8(..64)]);
        bytes[at] = values[rng.usize(..values.len())];
    }
    bytes
}

#[test]
fn a_cut_file_gives_the_rows_so_far_and_fails_unless_it_ends_with_a_record() {
    for (file, records) in captures().into_iter().zip([4, 5, pcapng_blocks().len()]) {
        let (whole, mut clean_ends) = (printed(rows::print, &file), 0);
        for len in 0..=file.len() {
            let (text, failure) = attempt(rows::print, &file[..len]);
            assert!(whole.starts_with(&text));
            assert_eq!(attempt(listing::print, &file[..len]).1, failure);
            match failure {
                Some(message) => assert!(len < 4 || message.starts_with("cut off at byte"), "{message}"),
                None => clean_ends += 1,
            }
        }
        assert_eq!(clean_ends, records);
    }
}

#[test]
fn cut_and_changed_frames_each_get_a_row_and_a_listing() {
    let mut rng = fastrand::Rng::with_seed(1);
    for link in LINKS {
        let mut damaged = Vec::new();
        for frame in frames(link) {
            damaged.extend((0..frame.len()).map(|len| frame[..len].to_vec()));
            damaged.extend((0..40).map(|_| mutated(&frame, &mut rng)));
        }
        let file = pcap(link.0, &damaged);
        let rows = printed(rows::print, &file);
        assert_eq!(rows.lines().filter(|row| row.split('\t').count() == 7).count(), damaged.len());
        assert_eq!(printed(listing::print, &file).matches("Frame ").count(), damaged.len());
    }
}

#[test]
fn both_outputs_agree_on_a_changed_file() {
    let mut rng = fastrand::Rng::with_seed(2);
    for file in captures() {
        for _ in 0..1500 {
            let file = mutated(&file, &mut rng);
            let (rows, listing) = (attempt(rows::print, &file), attempt(listing::print, &file));
            assert_eq!((rows.0.lines().count(), rows.1), (listing.0.matches("Frame ").count(), listing.1));
        }
    }
}

#[test]
fn a_changed_packet_is_forwarded_or_left_as_it_was() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let before = mutated(&RECEIVED, &mut rng);
        let mut after = before.clone();
        assert_eq!(forward(&mut after).is_ok(), after != before);
    }
}

#[test]
fn a_cut_elf_file_fails_and_a_changed_one_prints_only_plain_text() {
    let mut rng = fastrand::Rng::with_seed(4);
    for file in [big_32(), extended_32(), little_64()] {
        let whole = printed(elf::listing::print, &file);
        for len in 0..file.len() {
            let (text, failure) = attempt(elf::listing::print, &file[..len]);
            assert!(whole.starts_with(&text) && failure.is_some(), "{len} bytes");
        }
        for _ in 0..1500 {
            let (text, _) = attempt(elf::listing::print, &mutated(&file, &mut rng));
            assert!(!text.contains(|letter: char| letter.is_control() && letter != '\n'));
        }
    }
}
