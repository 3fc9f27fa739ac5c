//! A validating walk through Ethernet, IPv4, TCP and its options.
//!
//! A frame counts only if it is IPv4 with good lengths, is no later fragment, is TCP with a good
//! data offset, and has options that fit and are as long as their kinds say. It then adds its source
//! address, its source port, its payload's length, and its MSS, window scale and timestamp.

mod ours;
mod peers;

use crate::Contender;

pub type Walk = fn(&[Vec<u8>]) -> u64;

#[inline(always)]
fn total(frames: &[Vec<u8>], walk: impl Fn(&[u8]) -> Option<u64>) -> u64 {
    frames.iter().filter_map(|frame| walk(frame)).fold(0, u64::wrapping_add)
}

#[inline(always)]
fn base(source: u32, port: u16, payload: usize) -> u64 {
    u64::from(source) + u64::from(port) + payload as u64
}

#[inline(always)]
fn options_by_hand(mut options: &[u8]) -> Option<u64> {
    let mut sum = 0;
    loop {
        let (value, rest) = match options {
            [] | [0, ..] => return Some(sum),
            [1, rest @ ..] => (0, rest),
            [2, 4, high, low, rest @ ..] => (u16::from_be_bytes([*high, *low]).into(), rest),
            [3, 3, shift, rest @ ..] => ((*shift).into(), rest),
            [8, 10, a, b, c, d, _, _, _, _, rest @ ..] => (u32::from_be_bytes([*a, *b, *c, *d]).into(), rest),
            [2 | 3 | 8, ..] => return None,
            [_, len @ 2..=255, ..] => (0_u64, options.get(usize::from(*len)..)?),
            _ => return None,
        };
        (sum, options) = (sum + value, rest);
    }
}

#[inline(always)]
fn by_hand(frame: &[u8]) -> Option<u64> {
    let (ethernet, ip) = frame.split_first_chunk::<14>()?;
    let header = ip.first_chunk::<20>().filter(|_| ethernet[12..] == [8, 0])?;
    let (header_len, total) =
        (usize::from(header[0] & 15) * 4, usize::from(u16::from_be_bytes([header[2], header[3]])));
    if header[0] >> 4 != 4 || header_len < 20 {
        return None;
    }
    let tcp = ip.get(header_len..total)?;
    if header[9] != 6 || u16::from_be_bytes([header[6], header[7]]) & 0x1FFF != 0 {
        return None;
    }
    let fixed = tcp.first_chunk::<20>()?;
    let offset = usize::from(fixed[12] >> 4) * 4;
    let options = options_by_hand(tcp.get(20..offset)?)?;
    let source = u32::from_be_bytes([header[12], header[13], header[14], header[15]]);
    Some(base(source, u16::from_be_bytes([fixed[0], fixed[1]]), tcp.len() - offset) + options)
}

pub const CONTENDERS: &[Contender<Walk>] = &[
    ("by hand", |frames| total(frames, by_hand)),
    ("overlay", |frames| total(frames, ours::walk)),
    ("overlay, List", |frames| total(frames, ours::walk_with_list)),
    ("zerocopy", |frames| total(frames, peers::with_zerocopy)),
    ("etherparse", |frames| total(frames, peers::with_etherparse)),
    ("smoltcp", |frames| total(frames, peers::with_smoltcp)),
    ("pnet", |frames| total(frames, peers::with_pnet)),
    ("deku", |frames| total(frames, peers::with_deku)),
    ("binrw", |frames| total(frames, peers::with_binrw)),
];
