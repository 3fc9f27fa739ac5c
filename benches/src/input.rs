//! Seeded inputs, made without any of the libraries.

use fastrand::Rng;

/// The number of headers, frames or symbols in each input.
pub const COUNT: usize = 1024;

fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

/// An IPv4 header with `words` words of options, before `payload` bytes.
fn ipv4(rng: &mut Rng, words: usize, protocol: u8, payload: usize) -> Vec<u8> {
    let mut header = [noise(rng, 20), vec![1; words * 4]].concat();
    let total = (header.len() + payload) as u16;
    header[0] = 0x45 + words as u8;
    header[2..4].copy_from_slice(&total.to_be_bytes());
    header[6] &= 0x7F;
    header[9] = protocol;
    header
}

/// IPv4 headers of 20 bytes, one after another.
pub fn headers() -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    (0..COUNT).flat_map(|_| ipv4(&mut rng, 0, 6, 0)).collect()
}

fn tcp(rng: &mut Rng) -> Vec<u8> {
    let stamps = [vec![8, 10], noise(rng, 8)].concat();
    let options = match rng.u8(..20) {
        0..=3 => Vec::new(),
        4..=6 => [vec![2, 4, 5, 0xB4, 4, 2], stamps, vec![1, 3, 3, 7]].concat(),
        7 => [vec![1, 1], stamps, vec![1, 1, 5, 10], noise(rng, 8)].concat(),
        8 => vec![3, 3, 2, 0],
        9 if rng.bool() => vec![2, 3, 0, 1],
        _ => [vec![1, 1], stamps].concat(),
    };
    let payload = rng.usize(..100);
    let mut segment = [noise(rng, 20), options.clone(), noise(rng, payload)].concat();
    segment[12] = (5 + options.len() as u8 / 4) << 4;
    segment
}

/// Ethernet frames: mostly TCP with options, and some UDP, ARP, fragments and damaged ones.
pub fn frames() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(2);
    let frame = |_| {
        let (kind, segment) = (rng.u8(..40), tcp(&mut rng));
        let mut ip = ipv4(&mut rng, usize::from(kind == 0), if matches!(kind, 1..=4) { 17 } else { 6 }, segment.len());
        ip[6..8].copy_from_slice(if kind == 5 { &[0, 0x10] } else { &[0x40, 0] });
        let mut frame = [noise(&mut rng, 12), vec![8, if kind == 6 { 6 } else { 0 }], ip, segment].concat();
        match kind {
            7 => frame.truncate(rng.usize(..frame.len())),
            8 if rng.bool() => frame[14] = [0x44, 0x65][rng.usize(..2)],
            8 => frame[46] = 0x40,
            _ => {}
        }
        frame
    };
    (0..COUNT).map(frame).collect()
}

/// A table of 64-bit little-endian ELF symbols.
pub fn symbols() -> Vec<u8> {
    let mut rng = Rng::with_seed(3);
    let symbol = |_| {
        let mut symbol = noise(&mut rng, 24);
        symbol[4] = rng.u8(..3) << 4 | rng.u8(..4);
        symbol
    };
    (0..COUNT).flat_map(symbol).collect()
}
