//! The walk with other libraries. Where one leaves out a check, it is added by hand.

use std::io::Cursor;

use zerocopy::FromBytes;
use zerocopy::big_endian::U16;

use super::{base, options_by_hand};
use crate::headers::with_deku::Deku;
use crate::headers::{Binrw, Zerocopy};

/// It describes the fixed headers, and leaves lengths and options to its user.
#[inline(always)]
pub fn with_zerocopy(frame: &[u8]) -> Option<u64> {
    let (ethernet, packet) = <[U16; 7]>::ref_from_prefix(frame).ok()?;
    let (ip, _) = Zerocopy::ref_from_prefix(packet).ok().filter(|_| ethernet[6] == 0x0800)?;
    let segment = tcp_in(packet, ip.version_ihl, ip.total.get(), ip.flags_fragment.get() & 0x1FFF, ip.protocol)?;
    let (tcp, _) = <[U16; 10]>::ref_from_prefix(segment).ok()?;
    let offset = usize::from(tcp[6].get() >> 12) * 4;
    let options = options_by_hand(segment.get(20..offset)?)?;
    Some(base(ip.source.get(), tcp[0].get(), segment.len() - offset) + options)
}

#[inline(always)]
fn tcp_in(packet: &[u8], version_ihl: u8, total: u16, fragment: u16, protocol: u8) -> Option<&[u8]> {
    let header_len = usize::from(version_ihl & 15) * 4;
    if version_ihl >> 4 != 4 || header_len < 20 {
        return None;
    }
    packet.get(header_len..total.into()).filter(|_| protocol == 6 && fragment == 0)
}

#[inline(always)]
pub fn with_etherparse(frame: &[u8]) -> Option<u64> {
    use etherparse::{EtherType, Ethernet2Slice, IpNumber, Ipv4Slice, TcpOptionElement, TcpSlice};

    let ethernet = Ethernet2Slice::from_slice_without_fcs(frame)
        .ok()
        .filter(|ethernet| ethernet.ether_type() == EtherType::IPV4)?;
    let ip = Ipv4Slice::from_slice(ethernet.payload_slice()).ok()?;
    if ip.header().protocol() != IpNumber::TCP || ip.header().fragments_offset().value() != 0 {
        return None;
    }
    let tcp = TcpSlice::from_slice(ip.payload().payload).ok()?;
    let mut sum = base(u32::from_be_bytes(ip.header().source()), tcp.source_port(), tcp.payload().len());
    for option in tcp.options_iterator() {
        sum += match option.ok()? {
            TcpOptionElement::MaximumSegmentSize(size) => size.into(),
            TcpOptionElement::WindowScale(shift) => shift.into(),
            TcpOptionElement::Timestamp(value, _) => value.into(),
            _ => 0,
        };
    }
    Some(sum)
}

#[inline(always)]
pub fn with_smoltcp(frame: &[u8]) -> Option<u64> {
    use smoltcp::wire::{EthernetFrame, EthernetProtocol, IpProtocol, Ipv4Packet, TcpOption, TcpPacket};

    let ethernet =
        EthernetFrame::new_checked(frame).ok().filter(|ethernet| ethernet.ethertype() == EthernetProtocol::Ipv4)?;
    let ip = Ipv4Packet::new_checked(ethernet.payload()).ok()?;
    if ip.version() != 4 || ip.next_header() != IpProtocol::Tcp || ip.frag_offset() != 0 {
        return None;
    }
    let tcp = TcpPacket::new_checked(ip.payload()).ok()?;
    let (mut sum, mut options) = (base(ip.src_addr().to_bits(), tcp.src_port(), tcp.payload().len()), tcp.options());
    while !options.is_empty() {
        let (rest, option) = TcpOption::parse(options).ok()?;
        options = rest;
        sum += match option {
            TcpOption::EndOfList => break,
            TcpOption::MaxSegmentSize(size) => size.into(),
            TcpOption::WindowScale(shift) => shift.into(),
            TcpOption::TimeStamp { tsval, .. } => tsval.into(),
            _ => 0,
        };
    }
    Some(sum)
}

#[inline(always)]
pub fn with_pnet(frame: &[u8]) -> Option<u64> {
    use pnet_packet::Packet;
    use pnet_packet::ethernet::{EtherTypes, EthernetPacket};
    use pnet_packet::ipv4::Ipv4Packet;
    use pnet_packet::tcp::TcpPacket;

    let ethernet = EthernetPacket::new(frame).filter(|ethernet| ethernet.get_ethertype() == EtherTypes::Ipv4)?;
    let ip = Ipv4Packet::new(ethernet.payload())?;
    let version_ihl = ip.get_version() << 4 | ip.get_header_length();
    let segment = tcp_in(
        ethernet.payload(),
        version_ihl,
        ip.get_total_length(),
        ip.get_fragment_offset(),
        ip.get_next_level_protocol().0,
    )?;
    let tcp = TcpPacket::new(segment)
        .filter(|tcp| (20..=segment.len()).contains(&(usize::from(tcp.get_data_offset()) * 4)))?;
    let mut sum = base(ip.get_source().to_bits(), tcp.get_source(), tcp.payload().len());
    for option in tcp.get_options_iter() {
        sum += option_value(option.get_number().0, option.payload())?;
    }
    Some(sum)
}

#[inline(always)]
fn option_value(kind: u8, data: &[u8]) -> Option<u64> {
    match (kind, data) {
        (2, &[high, low]) => Some(u16::from_be_bytes([high, low]).into()),
        (3, &[shift]) => Some(shift.into()),
        (8, &[a, b, c, d, _, _, _, _]) => Some(u32::from_be_bytes([a, b, c, d]).into()),
        (2 | 3 | 8, _) => None,
        _ => Some(0),
    }
}

mod owned {
    use deku::prelude::*;

    #[derive(DekuRead, binrw::BinRead)]
    #[deku(endian = "big")]
    #[br(big)]
    pub struct Tcp {
        pub port: u16,
        _middle: [u8; 10],
        pub offset: u8,
        _tail: [u8; 7],
    }

    #[derive(DekuRead, binrw::BinRead)]
    pub struct TcpOption {
        pub kind: u8,
        #[deku(cond = "*kind > 1")]
        #[br(if(kind > 1))]
        pub len: Option<u8>,
        #[deku(count = "len.unwrap_or(2).saturating_sub(2)")]
        #[br(count = len.unwrap_or(2).saturating_sub(2))]
        pub data: Vec<u8>,
    }
}

/// The walk from the TCP header on, for the two libraries that read owned values.
#[inline(always)]
fn owned_tcp(
    (source, segment): (u32, &[u8]),
    tcp: impl Fn(&[u8]) -> Option<owned::Tcp>,
    option: impl Fn(&[u8]) -> Option<owned::TcpOption>,
) -> Option<u64> {
    let header = tcp(segment)?;
    let offset = usize::from(header.offset >> 4) * 4;
    let mut options = segment.get(20..offset)?;
    let mut sum = base(source, header.port, segment.len() - offset);
    while options.first().is_some_and(|kind| *kind != 0) {
        let next = option(options).filter(|next| next.len.is_none_or(|len| len >= 2))?;
        sum += option_value(next.kind, &next.data)?;
        options = &options[usize::from(next.len.unwrap_or(1))..];
    }
    Some(sum)
}

#[inline(always)]
pub fn with_deku(frame: &[u8]) -> Option<u64> {
    fn read<'a, T: deku::DekuContainerRead<'a>>(bytes: &'a [u8]) -> Option<T> {
        T::from_bytes((bytes, 0)).ok().map(|(_, value)| value)
    }
    let packet = frame.get(12..)?.strip_prefix(&[8, 0])?;
    let ip: Deku = read(packet)?;
    let segment = tcp_in(packet, ip.version << 4 | ip.ihl, ip.total, ip.fragment, ip.protocol)?;
    owned_tcp((ip.source, segment), |bytes| read(bytes), |bytes| read(bytes))
}

#[inline(always)]
pub fn with_binrw(frame: &[u8]) -> Option<u64> {
    fn read<T: for<'a> binrw::BinRead<Args<'a> = ()>>(bytes: &[u8]) -> Option<T> {
        T::read_be(&mut Cursor::new(bytes)).ok()
    }
    let packet = frame.get(12..)?.strip_prefix(&[8, 0])?;
    let ip: Binrw = read(packet)?;
    let segment = tcp_in(packet, ip.version_ihl, ip.total, ip.flags_fragment & 0x1FFF, ip.protocol)?;
    owned_tcp((ip.source, segment), read, read)
}
