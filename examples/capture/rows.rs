//! One row of tab-separated values a frame, about its outermost IP header.

use std::fmt::{self, Display};
use std::io::Write;
use std::net::IpAddr;

use layout_core::{Layout, Overlay};

use super::dissect::{Layer, dissect};
use super::file;
use crate::net::ipv4::{Ipv4Header, Ipv4HeaderView};
use crate::net::ipv6::{Ipv6Header, Ipv6HeaderView};
use crate::tool::Failure;

/// Prints frame number, source, destination, TTL or hop limit, protocol, source port and destination port.
///
/// A column is empty where it does not apply, or was not captured. The addresses and the protocol
/// are the header's own, whatever source route or extension headers follow it.
pub fn print(capture: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    file::read(capture, |frame| {
        let mut row = Row::default();
        if let Some(link_type) = frame.link_type {
            // A malformed packet has the columns that came before its fault.
            let _ = dissect(link_type, frame.data, |layer| row.note(layer));
        }
        writeln!(out, "{}{row}", frame.number)
    })
}

#[derive(Default)]
struct Row {
    source: Option<IpAddr>,
    destination: Option<IpAddr>,
    ttl: Option<u8>,
    protocol: Option<u8>,
    ports: Option<(u16, u16)>,
}

impl Row {
    fn note(&mut self, layer: Layer<'_>) {
        match layer {
            Layer::Ipv4(ip) => self.ipv4(ip, |_| true),
            Layer::Ipv6(ip) => self.ipv6(ip, |_| true),
            Layer::CutIpv4(bytes) => {
                if let Ok(ip) = Ipv4Header::view(&completed::<{ Ipv4Header::SIZE }>(bytes)) {
                    self.ipv4(ip, |field| ends_within(Ipv4Header::LAYOUT, field, bytes));
                }
            }
            Layer::CutIpv6(bytes) => {
                if let Ok(ip) = Ipv6Header::view(&completed::<{ Ipv6Header::SIZE }>(bytes)) {
                    self.ipv6(ip, |field| ends_within(Ipv6Header::LAYOUT, field, bytes));
                }
            }
            Layer::Ports(_, ports) => self.ports = Some((ports.source_port(), ports.destination_port())),
            _ => {}
        }
    }

    fn ipv4(&mut self, ip: &Ipv4HeaderView, captured: impl Fn(&str) -> bool) {
        self.source = captured("source").then(|| ip.source().into());
        self.destination = captured("destination").then(|| ip.destination().into());
        self.ttl = captured("ttl").then(|| ip.ttl());
        self.protocol = captured("protocol").then(|| ip.protocol().into());
    }

    fn ipv6(&mut self, ip: &Ipv6HeaderView, captured: impl Fn(&str) -> bool) {
        self.source = captured("source").then(|| ip.source().into());
        self.destination = captured("destination").then(|| ip.destination().into());
        self.ttl = captured("hop_limit").then(|| ip.hop_limit());
        self.protocol = captured("next_header").then(|| ip.next_header().into());
    }
}

/// A header that was cut short, with zeros for what is missing.
fn completed<const SIZE: usize>(bytes: &[u8]) -> [u8; SIZE] {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

fn ends_within(layout: &Layout, name: &str, bytes: &[u8]) -> bool {
    layout.fields.iter().any(|field| field.name == name && field.bit_offset + field.bit_span <= bytes.len() as u64 * 8)
}

impl Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn column(f: &mut fmt::Formatter<'_>, value: Option<impl Display>) -> fmt::Result {
            f.write_str("\t")?;
            value.map_or(Ok(()), |value| value.fmt(f))
        }
        let (source_port, destination_port) = self.ports.unzip();
        column(f, self.source)?;
        column(f, self.destination)?;
        column(f, self.ttl)?;
        column(f, self.protocol)?;
        column(f, source_port)?;
        column(f, destination_port)
    }
}
