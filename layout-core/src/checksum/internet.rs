//! The checksum of IP, ICMP, TCP and UDP.

use core::net::{Ipv4Addr, Ipv6Addr};

use super::Checksum;

/// The complement of the ones' complement sum of 16-bit words, from RFC 1071. Its bytes are the same in a field of either order.
///
/// `Internet` is also a const, which has no pseudo-header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Internet {
    header: Option<PseudoHeader>,
}

/// The same as UDP stores it: 0 is sent as 0xFFFF, and a stored 0 means that there is none, so it is accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Udp {
    header: Option<PseudoHeader>,
}

/// The checksum of the covered bytes alone.
#[allow(non_upper_case_globals, reason = "it is written as a unit struct is")]
pub const Internet: Internet = Internet { header: None };

/// UDP's checksum of the covered bytes alone.
#[allow(non_upper_case_globals, reason = "it is written as a unit struct is")]
pub const Udp: Udp = Udp { header: None };

/// What TCP, UDP and ICMPv6 take into their checksums from the IP header. The length that completes it is that of the
/// covered bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PseudoHeader(u64);

impl PseudoHeader {
    /// That of an IPv4 packet.
    #[inline]
    #[must_use]
    pub fn v4(source: Ipv4Addr, destination: Ipv4Addr, protocol: u8) -> Self {
        Self(u64::from(source.to_bits()) + u64::from(destination.to_bits()) + u64::from(protocol))
    }

    /// That of an IPv6 packet. `protocol` is the last of its next headers.
    #[inline]
    #[must_use]
    pub fn v6(source: Ipv6Addr, destination: Ipv6Addr, protocol: u8) -> Self {
        let half = |address: Ipv6Addr| u64::from(u16::from_be(fold(sum(&address.octets()))));
        Self(half(source) + half(destination) + u64::from(protocol))
    }
}

impl Internet {
    /// The checksum that starts from a pseudo-header.
    #[inline]
    #[must_use]
    pub const fn with(header: PseudoHeader) -> Self {
        Self { header: Some(header) }
    }
}

impl Udp {
    /// The checksum that starts from a pseudo-header.
    #[inline]
    #[must_use]
    pub const fn with(header: PseudoHeader) -> Self {
        Self { header: Some(header) }
    }
}

/// Adds the carries back in.
#[inline]
const fn fold(sum: u64) -> u16 {
    let sum = (sum.wrapping_add(sum.rotate_left(32)) >> 32) as u32;
    (sum.wrapping_add(sum.rotate_left(16)) >> 16) as u16
}

/// No sum of the words of so many bytes overflows.
const BLOCK: usize = 1 << 30;

/// A number that folds to the sum of the words in the processor's own order, which is the sum with its bytes swapped.
#[folded]
fn sum(bytes: &[u8]) -> u64 {
    #[cold]
    fn sum_blocks(bytes: &[u8]) -> u64 {
        bytes.chunks(BLOCK).map(|block| u64::from(fold(sum_block(block)))).sum()
    }
    if bytes.len() > BLOCK { sum_blocks(bytes) } else { sum_block(bytes) }
}

#[folded]
fn sum_block(bytes: &[u8]) -> u64 {
    // Whole words are added with their carries lost, and their high halves apart, which gives the low halves' sum too.
    // That takes fewer vector instructions than to widen each half.
    let words = bytes.chunks_exact(8);
    let (mut rest, mut whole, mut high) = (words.remainder(), 0_u64, 0_u64);
    for word in words.map(|word| word.first_chunk().map_or(0, |word| u64::from_ne_bytes(*word))) {
        (whole, high) = (whole.wrapping_add(word), high + (word >> 32));
    }
    let mut total = whole.wrapping_sub(high << 32) + high;
    if let Some((word, later)) = rest.split_first_chunk() {
        (total, rest) = (total + u64::from(u32::from_ne_bytes(*word)), later);
    }
    if let Some((word, later)) = rest.split_first_chunk() {
        (total, rest) = (total + u64::from(u16::from_ne_bytes(*word)), later);
    }
    total + rest.first().map_or(0, |last| u16::from_ne_bytes([*last, 0]).into())
}

impl Checksum for Internet {
    type Output = u16;
    const IS_BIG_ENDIAN: bool = true;

    #[folded]
    fn compute(&self, parts: &[&[u8]]) -> u16 {
        let (mut total, mut len) = (0_u64, 0_u64);
        for part in parts {
            // After an odd number of bytes, each of the next has the other weight.
            let own = fold(sum(part));
            total += u64::from(if len % 2 == 0 { u16::from_be(own) } else { u16::from_le(own) });
            len += part.len() as u64;
        }
        !fold(total + self.header.map_or(0, |header| header.0 + len))
    }

    /// Ones' complement has two zeros.
    #[inline]
    fn accepts(&self, stored: u16, computed: u16) -> bool {
        stored == computed || (stored, computed) == (0xFFFF, 0)
    }

    fn builtin(&self) -> Option<&'static str> {
        self.header.is_none().then_some("Internet")
    }
}

impl Checksum for Udp {
    type Output = u16;
    const IS_BIG_ENDIAN: bool = true;

    #[folded]
    fn compute(&self, parts: &[&[u8]]) -> u16 {
        match (Internet { header: self.header }).compute(parts) {
            0 => 0xFFFF,
            sum => sum,
        }
    }

    #[inline]
    fn accepts(&self, stored: u16, computed: u16) -> bool {
        stored == computed || stored == 0
    }

    fn builtin(&self) -> Option<&'static str> {
        self.header.is_none().then_some("Udp")
    }
}
