//! Builds an Ethernet frame of IPv4 and UDP around each payload, with both checksums; and sums 1,500 bytes.

use std::hint::black_box;
use std::net::Ipv4Addr;

use layout_core::Overlay;
use layout_core::checksum::{Checksum, Internet};

use crate::examples::net::build::{self, STATIONS};
use crate::examples::net::stack::Network;
use crate::{Workload, each};

pub const WORKLOADS: [Workload; 2] = [
    (
        "udp",
        || random(16..200),
        &[
            ("overlay", |items| build_each(items, ours)),
            ("by hand", |items| build_each(items, by_hand)),
            ("etherparse", |items| build_each(items, with_etherparse)),
        ],
    ),
    (
        "checksum",
        || random(1500..1501),
        &[
            ("overlay", |items| each(items, |item| Some(Internet.compute(&[item]).into()))),
            ("etherparse", |items| {
                let sum = |item: &[u8]| etherparse::checksum::Sum16BitWords::new().add_slice(item).ones_complement();
                each(items, |item| Some(sum(item).to_be().into()))
            }),
            ("smoltcp", |items| each(items, |item| Some((!smoltcp::wire::checksum::data(item)).into()))),
            ("internet-checksum", |items| {
                each(items, |item| Some(u16::from_be_bytes(internet_checksum::checksum(item)).into()))
            }),
        ],
    ),
];

fn random(lens: std::ops::Range<usize>) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(6);
    (0..1024).map(|_| (0..rng.usize(lens.clone())).map(|_| rng.u8(..)).collect()).collect()
}

/// What varies from one packet to the next.
struct Flow {
    hosts: [[u8; 4]; 2],
    ports: [u16; 2],
}

/// Adds up the frames' lengths and checksums.
#[inline(always)]
fn build_each(payloads: &[Vec<u8>], build: impl Fn(&Flow, &[u8], &mut [u8]) -> Option<usize>) -> u64 {
    let (mut buffer, flow) = ([0; 1514], Flow { hosts: [[192, 0, 2, 1], [198, 51, 100, 7]], ports: [49152, 7] });
    payloads.iter().fold(0, |sum, payload| {
        let len = build(black_box(&flow), payload, black_box(&mut buffer[..])).unwrap_or(0);
        sum + len as u64 + u64::from(u32::from_be_bytes([buffer[24], buffer[25], buffer[40], buffer[41]]))
    })
}

#[inline(never)]
fn ours(flow: &Flow, payload: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let mut packet =
        build::ipv4(flow.hosts.map(Ipv4Addr::from), &[], build::udp(flow.ports[0], flow.ports[1], payload));
    packet.dont_fragment = true;
    build::ethernet(Network::V4(packet)).encode_filled(buffer).ok()
}

#[inline(never)]
fn by_hand(flow: &Flow, payload: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let total = u16::try_from(payload.len() + 28).ok()?;
    let (head, rest) = buffer.split_first_chunk_mut::<42>()?;
    rest.get_mut(..payload.len())?.copy_from_slice(payload);
    head[..6].copy_from_slice(&STATIONS[1]);
    head[6..12].copy_from_slice(&STATIONS[0]);
    head[12..16].copy_from_slice(&[8, 0, 0x45, 0]);
    head[16..18].copy_from_slice(&total.to_be_bytes());
    head[18..26].copy_from_slice(&[0, 0, 0x40, 0, 64, 17, 0, 0]);
    head[26..34].copy_from_slice(flow.hosts.as_flattened());
    let [a, b, c] = [flow.ports[0], flow.ports[1], total - 20].map(u16::to_be_bytes);
    head[34..].copy_from_slice([a, b, c, [0; 2]].as_flattened());
    let ip = finish(add(&head[14..34]));
    let udp = finish(add(&head[26..]) + add(payload) + u64::from((total - 20).to_be()) + u64::from(17_u16.to_be()));
    head[24..26].copy_from_slice(&ip.to_ne_bytes());
    head[40..].copy_from_slice(&if udp == 0 { 0xFFFF } else { udp }.to_ne_bytes());
    Some(42 + payload.len())
}

#[inline(always)]
fn add(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let tail = u32::from_ne_bytes(std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)));
    words.iter().map(|word| u64::from(u32::from_ne_bytes(*word))).sum::<u64>() + u64::from(tail)
}

#[inline(always)]
fn finish(sum: u64) -> u16 {
    let sum = (sum.wrapping_add(sum.rotate_left(32)) >> 32) as u32;
    !((sum.wrapping_add(sum.rotate_left(16)) >> 16) as u16)
}

#[inline(never)]
fn with_etherparse(flow: &Flow, payload: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let builder = etherparse::PacketBuilder::ethernet2(STATIONS[0], STATIONS[1]).ipv4(flow.hosts[0], flow.hosts[1], 64);
    let builder = builder.udp(flow.ports[0], flow.ports[1]);
    let len = builder.size(payload.len());
    builder.write(&mut buffer.get_mut(..len)?, payload).ok().map(|()| len)
}
