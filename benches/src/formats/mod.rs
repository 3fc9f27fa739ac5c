//! Three formats that need prefixes, varints and lists that end by a rule.
//!
//! "overlay" reads each element once, as it is reached. "overlay, List" uses the descriptions of `examples/formats`,
//! whose `view` checks every list before it is walked.

mod dns;
mod tls;
mod wasm;

use crate::Workload;

pub const WORKLOADS: [Workload; 3] = [
    ("dns", dns::input, dns::CONTENDERS),
    ("tls", tls::input, tls::CONTENDERS),
    ("wasm", wasm::input, wasm::CONTENDERS),
];

/// 1,024 items, of which every sixteenth lacks its last byte.
fn items(make: impl Fn(&mut fastrand::Rng) -> Vec<u8>) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut items = Vec::from_iter((0..1024).map(|_| make(&mut rng)));
    items.iter_mut().step_by(16).for_each(|item| item.truncate(item.len() - 1));
    items
}

fn word(rng: &mut fastrand::Rng) -> String {
    (0..rng.usize(3..14)).map(|_| rng.lowercase()).collect()
}

/// The hand-written parsers' place in their bytes.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        self.0.split_off(..len)
    }

    #[inline(always)]
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (array, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*array)
    }

    #[inline(always)]
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// The bytes after a big-endian length of `N` bytes.
    #[inline(always)]
    fn prefixed<const N: usize>(&mut self) -> Option<Self> {
        let len = self.array::<N>()?.iter().fold(0, |len, byte| len << 8 | usize::from(*byte));
        self.take(len).map(Self)
    }
}
