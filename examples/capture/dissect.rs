//! Walks the layers of one frame, outermost first.
//!
//! A capture may cut a frame anywhere. So each protocol's smallest useful record is viewed and
//! reported first, and the whole one after it: an error then loses only what is really missing.

use layout_core::{BigEndian, Error, LittleEndian, Ordered, Overlay};

use crate::net::icmp::{Icmp, IcmpRef, Icmpv6, Icmpv6Ref};
use crate::net::ipv4::{IpVersion, Ipv4, Ipv4Header, Ipv4HeaderView, OpenIpv4, Protocol};
use crate::net::ipv6::{
    Authentication, AuthenticationRef, Extension, ExtensionRef, Fragment, FragmentView, Ipv6, Ipv6Header,
    Ipv6HeaderView,
};
use crate::net::link::{
    Cooked, Cooked2, Cooked2View, CookedView, EtherType, Ethernet, EthernetView, LinkType, Loopback, VlanTag,
    VlanTagView,
};
use crate::net::transport::{Ports, PortsView, Tcp, TcpHeader, TcpHeaderView, TcpRef, Udp, UdpRef};

/// A view of some part of a frame.
#[derive(Debug)]
pub enum Layer<'a> {
    Ethernet(&'a EthernetView),
    Vlan(&'a VlanTagView),
    Loopback {
        family: u32,
    },
    Cooked(&'a CookedView),
    Cooked2(&'a Cooked2View),
    Ipv4(&'a Ipv4HeaderView),
    Ipv4Options(&'a [u8]),
    /// Less than the fixed header.
    CutIpv4(&'a [u8]),
    Ipv6(&'a Ipv6HeaderView),
    /// Less than the fixed header.
    CutIpv6(&'a [u8]),
    Extension(Protocol, ExtensionRef<'a>),
    Fragment(&'a FragmentView),
    Authentication(AuthenticationRef<'a>),
    Ports(Protocol, &'a PortsView),
    TcpHeader(&'a TcpHeaderView),
    Tcp(TcpRef<'a>),
    Udp(UdpRef<'a>),
    Icmp(IcmpRef<'a>),
    Icmpv6(Icmpv6Ref<'a>),
    /// A later fragment, or a protocol that is not described here.
    Data(&'a [u8]),
}

/// Hands each layer to `visit`, up to the end of the frame or its first fault.
pub fn dissect<'a>(link_type: LinkType, frame: &'a [u8], visit: impl FnMut(Layer<'a>)) -> Result<(), Error> {
    Dissector(visit).link(link_type, frame)
}

struct Dissector<V>(V);

impl<'a, V: FnMut(Layer<'a>)> Dissector<V> {
    fn link(&mut self, link_type: LinkType, bytes: &'a [u8]) -> Result<(), Error> {
        let (layer, ether_type, rest) = match link_type {
            LinkType::Ethernet => {
                Ethernet::split(bytes).map(|(link, rest)| (Layer::Ethernet(link), link.ether_type(), rest))?
            }
            LinkType::Cooked => {
                Cooked::split(bytes).map(|(link, rest)| (Layer::Cooked(link), link.ether_type(), rest))?
            }
            LinkType::Cooked2 => {
                Cooked2::split(bytes).map(|(link, rest)| (Layer::Cooked2(link), link.ether_type(), rest))?
            }
            LinkType::Null | LinkType::Loop => return self.loopback(bytes),
            LinkType::Raw | LinkType::RawDlt | LinkType::RawOpenBsd | LinkType::Ipv4 => return self.ip(bytes),
            LinkType::Ipv6 => return self.ipv6(bytes),
            LinkType::Other(_) => return self.last(Layer::Data(bytes)),
        };
        self.0(layer);
        self.network(ether_type, rest)
    }

    /// The header's order is that of the machine that captured it, which need not be the file's.
    fn loopback(&mut self, bytes: &'a [u8]) -> Result<(), Error> {
        let (family, rest) = match Ordered::<Loopback, LittleEndian>::split(bytes) {
            Ok((header, rest)) => (header.family(), rest),
            Err(_) => Ordered::<Loopback, BigEndian>::split(bytes).map(|(header, rest)| (header.family(), rest))?,
        };
        self.0(Layer::Loopback { family });
        match Loopback::ether_type(family) {
            Some(ether_type) => self.network(ether_type, rest),
            None => self.last(Layer::Data(rest)),
        }
    }

    fn network(&mut self, mut ether_type: EtherType, mut bytes: &'a [u8]) -> Result<(), Error> {
        while let EtherType::Vlan | EtherType::ServiceVlan | EtherType::StackedVlan = ether_type {
            let (tag, rest) = VlanTag::split(bytes)?;
            self.0(Layer::Vlan(tag));
            (ether_type, bytes) = (tag.ether_type(), rest);
        }
        match ether_type {
            EtherType::Ipv4 => self.ip(bytes),
            EtherType::Ipv6 => self.ipv6(bytes),
            _ => self.last(Layer::Data(bytes)),
        }
    }

    fn ip(&mut self, bytes: &'a [u8]) -> Result<(), Error> {
        if IpVersion::view(bytes)?.version() == 6 { self.ipv6(bytes) } else { self.ipv4(bytes) }
    }

    fn ipv4(&mut self, bytes: &'a [u8]) -> Result<(), Error> {
        if bytes.len() < Ipv4Header::SIZE {
            self.0(Layer::CutIpv4(bytes));
        }
        let header = Ipv4Header::view(bytes)?;
        self.0(Layer::Ipv4(header));
        let (options, payload) = match Ipv4::view(bytes) {
            Ok(whole) => (whole.options(), whole.payload()),
            Err(_) => OpenIpv4::view(bytes).map(|open| (open.options(), open.payload()))?,
        };
        self.0(Layer::Ipv4Options(options));
        if header.fragment_offset() == 0 {
            self.payload(header.protocol(), payload)
        } else {
            self.last(Layer::Data(payload))
        }
    }

    fn ipv6(&mut self, bytes: &'a [u8]) -> Result<(), Error> {
        if bytes.len() < Ipv6Header::SIZE {
            self.0(Layer::CutIpv6(bytes));
        }
        let (header, rest) = Ipv6Header::split(bytes)?;
        self.0(Layer::Ipv6(header));
        let payload = match Ipv6::view(bytes) {
            Ok(whole) if header.payload_len() != 0 => whole.payload(),
            _ => rest,
        };
        self.payload(header.next_header(), payload)
    }

    /// Follows the chain of extension headers to what they carry.
    fn payload(&mut self, mut protocol: Protocol, mut bytes: &'a [u8]) -> Result<(), Error> {
        loop {
            (protocol, bytes) = match protocol {
                Protocol::HopByHop | Protocol::Routing | Protocol::DestinationOptions => {
                    let (extension, rest) = Extension::split(bytes)?;
                    self.0(Layer::Extension(protocol, extension));
                    (extension.next_header(), rest)
                }
                Protocol::Fragment => {
                    let (fragment, rest) = Fragment::split(bytes)?;
                    self.0(Layer::Fragment(fragment));
                    if fragment.offset() != 0 {
                        return self.last(Layer::Data(rest));
                    }
                    (fragment.next_header(), rest)
                }
                Protocol::Authentication => {
                    let (authentication, rest) = Authentication::split(bytes)?;
                    self.0(Layer::Authentication(authentication));
                    (authentication.next_header(), rest)
                }
                _ => return self.transport(protocol, bytes),
            };
        }
    }

    fn transport(&mut self, protocol: Protocol, bytes: &'a [u8]) -> Result<(), Error> {
        if let Protocol::Tcp | Protocol::Udp = protocol {
            self.0(Layer::Ports(protocol, Ports::view(bytes)?));
        }
        match protocol {
            Protocol::Tcp => {
                self.0(Layer::TcpHeader(TcpHeader::view(bytes)?));
                self.last(Layer::Tcp(Tcp::view(bytes)?))
            }
            Protocol::Udp => self.last(Layer::Udp(Udp::view(bytes)?)),
            Protocol::Icmp => self.last(Layer::Icmp(Icmp::view(bytes)?)),
            Protocol::Icmpv6 => self.last(Layer::Icmpv6(Icmpv6::view(bytes)?)),
            _ => self.last(Layer::Data(bytes)),
        }
    }

    fn last(&mut self, layer: Layer<'a>) -> Result<(), Error> {
        self.0(layer);
        Ok(())
    }
}
