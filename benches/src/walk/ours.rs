//! The walk with the derive.

use layout_core::{List, Overlay};

#[derive(Overlay)]
#[overlay(endian = big)]
struct Ethernet {
    #[overlay(at = 12, magic = 0x0800)]
    ether_type: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Ipv4<'a> {
    #[overlay(bits = 4, magic = 4)]
    version: u8,
    #[overlay(bits = 4)]
    ihl: u8,
    #[overlay(at = 2)]
    total: u16,
    #[overlay(bits = 51..64)]
    fragment: u16,
    #[overlay(at = 9)]
    protocol: u8,
    #[overlay(at = 12)]
    source: u32,
    destination: u32,
    #[overlay(len = ihl * 4 - 20)]
    options: &'a [u8],
    #[overlay(len = total - ihl * 4)]
    payload: &'a [u8],
}

macro_rules! tcp {
    ($name:ident, $options:ty) => {
        #[derive(Overlay)]
        #[overlay(endian = big)]
        struct $name<'a> {
            port: u16,
            #[overlay(at = 12, bits = 4)]
            offset: u8,
            #[overlay(at = 20, len = offset * 4 - 20)]
            options: $options,
            #[overlay(rest)]
            payload: &'a [u8],
        }
    };
}

tcp!(Tcp, &'a [u8]);
tcp!(TcpWithList, List<'a, TcpOption<'a>>);

#[derive(Overlay)]
#[overlay(endian = big)]
struct TcpOption<'a> {
    kind: u8,
    #[overlay(tag = kind, shrink)]
    body: Body<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body<'a> {
    #[overlay(tag = 0)]
    End(&'a [u8]),
    #[overlay(tag = 1)]
    Nop,
    #[overlay(tag = 2)]
    Mss(Mss),
    #[overlay(tag = 3)]
    Scale(Scale),
    #[overlay(tag = 8)]
    Stamps(Stamps),
    #[overlay(other)]
    Other(Other<'a>),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Mss {
    #[overlay(magic = 4)]
    len: u8,
    size: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Scale {
    #[overlay(magic = 3)]
    len: u8,
    shift: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Stamps {
    #[overlay(magic = 10)]
    len: u8,
    value: u32,
    echo: u32,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Other<'a> {
    len: u8,
    #[overlay(len = len - 2)]
    data: &'a [u8],
}

#[inline(always)]
fn ip_with_tcp(frame: &[u8]) -> Option<Ipv4Ref<'_>> {
    let (_, packet) = Ethernet::split(frame).ok()?;
    Ipv4::view(packet).ok().filter(|ip| ip.protocol() == 6 && ip.fragment() == 0)
}

#[inline(always)]
fn value(option: TcpOptionRef<'_>) -> u64 {
    match option.body() {
        BodyRef::Mss(mss) => mss.size().into(),
        BodyRef::Scale(scale) => scale.shift().into(),
        BodyRef::Stamps(stamps) => stamps.value().into(),
        _ => 0,
    }
}

/// Checks each option as it is reached, as the others do.
#[inline(always)]
pub fn walk(frame: &[u8]) -> Option<u64> {
    let ip = ip_with_tcp(frame)?;
    let tcp = Tcp::view(ip.payload()).ok()?;
    let mut sum = 0;
    for option in TcpOption::iter(tcp.options()) {
        sum += value(option.ok()?);
    }
    Some(super::base(ip.source(), tcp.port(), tcp.payload().len()) + sum)
}

/// Checks all the options in `view`, and then walks them.
#[inline(always)]
pub fn walk_with_list(frame: &[u8]) -> Option<u64> {
    let ip = ip_with_tcp(frame)?;
    let tcp = TcpWithList::view(ip.payload()).ok()?;
    Some(super::base(ip.source(), tcp.port(), tcp.payload().len()) + tcp.options().iter().map(value).sum::<u64>())
}
