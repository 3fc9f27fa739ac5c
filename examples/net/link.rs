//! The link-layer headers that a captured frame can start with.

use layout_core::Overlay;

/// What a capture's frames start with: the `LINKTYPE_` numbers.
#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub enum LinkType {
    /// A [`Loopback`] header in the order of the machine that captured it.
    Null = 0,
    Ethernet = 1,
    /// `DLT_RAW` on most systems, which older programs wrote in place of 101.
    RawDlt = 12,
    /// `DLT_RAW` on OpenBSD.
    RawOpenBsd = 14,
    Raw = 101,
    /// A big-endian [`Loopback`] header.
    Loop = 108,
    Cooked = 113,
    Ipv4 = 228,
    Ipv6 = 229,
    Cooked2 = 276,
    #[overlay(other)]
    Other(u16),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub enum EtherType {
    Ipv4 = 0x0800,
    Arp = 0x0806,
    Vlan = 0x8100,
    Ipv6 = 0x86DD,
    /// The outer tag of IEEE 802.1ad.
    ServiceVlan = 0x88A8,
    /// The outer tag that switches used before 802.1ad.
    StackedVlan = 0x9100,
    #[overlay(other)]
    Other(u16),
}

#[derive(Overlay)]
#[overlay(endian = big, size = 14)]
pub struct Ethernet {
    pub destination: [u8; 6],
    pub source: [u8; 6],
    pub ether_type: EtherType,
}

/// An IEEE 802.1Q tag, after the EtherType that announces it.
#[derive(Overlay)]
#[overlay(endian = big, size = 4)]
pub struct VlanTag {
    #[overlay(bits = 3)]
    pub priority: u8,
    #[overlay(bits = 1)]
    pub drop_eligible: bool,
    #[overlay(bits = 12)]
    pub id: u16,
    pub ether_type: EtherType,
}

/// The BSD loopback header. Address families are small, so only one byte order passes the rule.
#[derive(Overlay)]
#[overlay(endian = generic, size = 4)]
pub struct Loopback {
    #[overlay(require = family <= 0xFFFF)]
    pub family: u32,
}

impl Loopback {
    /// The protocol of an address family. The BSDs and macOS each have their own `AF_INET6`.
    pub fn ether_type(family: u32) -> Option<EtherType> {
        match family {
            2 => Some(EtherType::Ipv4),
            24 | 28 | 30 => Some(EtherType::Ipv6),
            _ => None,
        }
    }
}

/// The header of Linux's cooked captures, as `tcpdump -i any` makes them.
#[derive(Overlay)]
#[overlay(endian = big, size = 16)]
pub struct Cooked {
    pub packet_type: u16,
    pub hardware_type: u16,
    pub address_len: u16,
    pub address: [u8; 8],
    pub ether_type: EtherType,
}

/// The second version of [`Cooked`], which names the interface.
#[derive(Overlay)]
#[overlay(endian = big, size = 20)]
pub struct Cooked2 {
    pub ether_type: EtherType,
    pub _reserved: u16,
    pub interface: u32,
    pub hardware_type: u16,
    pub packet_type: u8,
    pub address_len: u8,
    pub address: [u8; 8],
}
