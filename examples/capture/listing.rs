//! Prints each frame with a line for each of its layers.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};

use layout_core::Overlay;

use super::dissect::{Layer, dissect};
use super::file::{self, Frame};
use crate::net::icmp::{EchoRef, IcmpBodyRef, IcmpRef, Icmpv6BodyRef, Icmpv6Ref};
use crate::net::ipv4::{Ipv4Header, Ipv4HeaderView, Ipv4Option, Ipv4OptionValueRef, Protocol};
use crate::net::link::LinkType;
use crate::net::transport::{TcpFlagsBits, TcpOptionValueRef, TcpRef};
use crate::tool::Failure;

/// Prints the capture. A malformed packet is noted, and the listing goes on.
pub fn print(capture: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    file::read(capture, |frame| print_frame(&frame, out))
}

fn print_frame(frame: &Frame<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "Frame {}", frame.number)?;
    if let Some(time) = frame.time {
        let sign = if time < 0 { "-" } else { "" };
        write!(out, " at {sign}{}.{:09}", time.abs() / 1_000_000_000, time.abs() % 1_000_000_000)?;
    }
    write!(out, ", {} bytes", frame.data.len())?;
    let is_cut = frame.data.len() < frame.original_len as usize;
    if is_cut {
        write!(out, " of {}", frame.original_len)?;
    }
    let Some(link_type) = frame.link_type else { return writeln!(out, ", not a packet") };
    if let LinkType::Other(number) = link_type {
        write!(out, ", unknown link type {number}")?;
    }
    let mut written = Ok(());
    let dissected = dissect(link_type, frame.data, |layer| {
        if written.is_ok() {
            written = write!(out, "{layer}");
        }
    });
    written?;
    match dissected {
        Ok(()) => writeln!(out),
        Err(error) if is_cut && error.available().is_some() => writeln!(out, "\n  not captured: {error}"),
        Err(error) => writeln!(out, "\n  malformed: {error}"),
    }
}

/// A layer starts a line, or goes on with that of its protocol.
impl Display for Layer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Ethernet(link) => {
                write!(
                    f,
                    "\n  Ethernet {} > {}, {:04X?}",
                    Mac(link.source()),
                    Mac(link.destination()),
                    link.ether_type()
                )
            }
            Self::Vlan(tag) => {
                write!(f, "\n  VLAN {}, priority {}, {:04X?}", tag.id(), tag.priority(), tag.ether_type())
            }
            Self::Loopback { family } => write!(f, "\n  Loopback, family {family}"),
            Self::Cooked(link) => {
                write!(f, "\n  Linux cooked, packet type {}, {:04X?}", link.packet_type(), link.ether_type())
            }
            Self::Cooked2(link) => {
                write!(f, "\n  Linux cooked, interface {}", link.interface())?;
                write!(f, ", packet type {}, {:04X?}", link.packet_type(), link.ether_type())
            }
            Self::Ipv4(ip) => ipv4(ip, f),
            Self::Ipv4Options(options) => ipv4_options(options, f),
            Self::Ipv6(ip) => {
                write!(f, "\n  IPv6 {} > {}, hop limit {}", ip.source(), ip.destination(), ip.hop_limit())?;
                write!(f, ", payload length {}, {:?}", ip.payload_len(), ip.next_header())
            }
            Self::CutIpv4(_) | Self::CutIpv6(_) | Self::Data([]) => Ok(()),
            Self::Extension(kind, header) => {
                write!(f, "\n  {kind:?}, {} bytes, {:?}", header.len(), header.next_header())
            }
            Self::Fragment(header) => {
                write!(f, "\n  Fragment of {:#x} at {}", header.id(), header.offset() * 8)?;
                write!(f, "{}, {:?}", if header.more() { ", more follow" } else { "" }, header.next_header())
            }
            Self::Authentication(header) => {
                write!(f, "\n  Authentication, SPI {:#x}, {:?}", header.spi(), header.next_header())
            }
            Self::Ports(protocol, ports) => {
                let name = if protocol == Protocol::Tcp { "TCP" } else { "UDP" };
                write!(f, "\n  {name} {} > {}", ports.source_port(), ports.destination_port())
            }
            Self::TcpHeader(tcp) => {
                tcp_flags(tcp.flags(), f)?;
                write!(f, ", seq {}, ack {}, window {}", tcp.sequence(), tcp.acknowledgment(), tcp.window())
            }
            Self::Tcp(tcp) => tcp_body(tcp, f),
            Self::Udp(udp) => write!(f, ", length {}, {} bytes of data", udp.length(), udp.payload().len()),
            Self::Icmp(message) => icmp(message, f),
            Self::Icmpv6(message) => icmpv6(message, f),
            Self::Data(data) => write!(f, "\n  {} bytes of data", data.len()),
        }
    }
}

struct Mac<'a>(&'a [u8; 6]);

impl Display for Mac<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [first, rest @ ..] = self.0;
        write!(f, "{first:02x}")?;
        rest.iter().try_for_each(|byte| write!(f, ":{byte:02x}"))
    }
}

fn ipv4(ip: &Ipv4HeaderView, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, "\n  IPv4 {} > {}, TTL {}, length {}", ip.source(), ip.destination(), ip.ttl(), ip.total_len())?;
    if ip.more_fragments() || ip.fragment_offset() != 0 {
        let more = if ip.more_fragments() { ", more follow" } else { "" };
        write!(f, ", fragment of {:#x} at {}{more}", ip.id(), ip.fragment_offset() * 8)?;
    }
    write!(f, ", {:?}", ip.protocol())
}

fn ipv4_options(options: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    for option in Ipv4Option::iter(options) {
        match option.map(|option| (option.kind(), option.value())) {
            Ok((_, Ipv4OptionValueRef::End)) => break,
            Ok((_, Ipv4OptionValueRef::Nop)) => {}
            Ok((kind, Ipv4OptionValueRef::Other(data))) => write!(f, "\n    option {kind}: {data:02X?}")?,
            Ok((_, value)) => write!(f, "\n    {value:?}")?,
            Err(error) => write!(f, "\n    malformed: {error}")?,
        }
    }
    Ok(())
}

fn tcp_flags(flags: TcpFlagsBits, f: &mut Formatter<'_>) -> fmt::Result {
    let all = [
        (flags.syn(), "SYN"),
        (flags.fin(), "FIN"),
        (flags.rst(), "RST"),
        (flags.psh(), "PSH"),
        (flags.ack(), "ACK"),
        (flags.urg(), "URG"),
        (flags.ece(), "ECE"),
        (flags.cwr(), "CWR"),
    ];
    all.iter().filter(|(is_set, _)| *is_set).try_for_each(|(_, name)| write!(f, " {name}"))
}

fn tcp_body(tcp: TcpRef<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, ", {} bytes of data", tcp.payload().len())?;
    tcp.options().iter().try_for_each(|option| match option.value() {
        TcpOptionValueRef::End | TcpOptionValueRef::Nop => Ok(()),
        TcpOptionValueRef::Other(data) => write!(f, "\n    option {}: {data:02X?}", option.kind()),
        value => write!(f, "\n    {value:?}"),
    })
}

fn icmp(message: IcmpRef<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, "\n  ICMP type {}, code {}", message.kind(), message.code())?;
    let original = match message.body() {
        IcmpBodyRef::EchoRequest(body) => return echo("request", body, f),
        IcmpBodyRef::EchoReply(body) => return echo("reply", body, f),
        IcmpBodyRef::Unreachable(body) if body.mtu() != 0 => {
            write!(f, ", unreachable, MTU {}", body.mtu()).map(|()| body.original())?
        }
        IcmpBodyRef::Unreachable(body) => write!(f, ", unreachable").map(|()| body.original())?,
        IcmpBodyRef::TimeExceeded(body) => write!(f, ", time exceeded").map(|()| body.original())?,
        IcmpBodyRef::Redirect(body) => write!(f, ", redirect to {}", body.gateway()).map(|()| body.original())?,
        IcmpBodyRef::Other(bytes) => return write!(f, ", {} bytes of data", bytes.len()),
        IcmpBodyRef::Unknown { bytes, .. } => return write!(f, ", cut short after {} bytes of its body", bytes.len()),
    };
    Ipv4Header::view(original).map_or(Ok(()), |ip| write!(f, ", about {} > {}", ip.source(), ip.destination()))
}

fn icmpv6(message: Icmpv6Ref<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, "\n  ICMPv6 type {}, code {}", message.kind(), message.code())?;
    match message.body() {
        Icmpv6BodyRef::EchoRequest(body) => echo("request", body, f),
        Icmpv6BodyRef::EchoReply(body) => echo("reply", body, f),
        Icmpv6BodyRef::TooBig(mtu) => write!(f, ", packet too big, MTU {mtu}"),
        Icmpv6BodyRef::NeighbourSolicitation(body) => write!(f, ", who has {}", body.target()),
        Icmpv6BodyRef::NeighbourAdvertisement(body) => write!(f, ", here is {}", body.target()),
        Icmpv6BodyRef::Other(bytes) => write!(f, ", {} bytes of data", bytes.len()),
        Icmpv6BodyRef::Unknown { bytes, .. } => write!(f, ", cut short after {} bytes of its body", bytes.len()),
    }
}

fn echo(direction: &str, body: EchoRef<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, ", echo {direction}, id {}, seq {}, {} bytes of data", body.id(), body.sequence(), body.data().len())
}
