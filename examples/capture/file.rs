//! Finds the frames of a capture file, whatever its format and byte order.

use std::io;

use layout_core::{BigEndian, ByteOrder, Endian, ErrorKind, LittleEndian, Ordered, Overlay, with_endian};

use crate::net::link::LinkType;
use crate::net::pcap::{FileHeader, Packet, Precision, Signature};
use crate::net::pcapng::{
    Block, BodyRef, InterfaceRef, InterfaceValueRef, ResolutionBits, SECTION, SectionStart, SimplePacket,
    TimedPacketRef,
};
use crate::tool::{Failure, bad_input};

const NANOSECONDS: i128 = 1_000_000_000;

/// One numbered entry of a capture.
pub struct Frame<'a> {
    pub number: u64,
    /// Nanoseconds since 1970, if the file says.
    pub time: Option<i128>,
    /// `None` for an entry that is no packet.
    pub link_type: Option<LinkType>,
    pub original_len: u32,
    pub data: &'a [u8],
}

/// Hands each frame to `visit`, up to the end of the file or its first fault.
pub fn read<'a>(bytes: &'a [u8], visit: impl FnMut(Frame<'a>) -> io::Result<()>) -> Result<(), Failure> {
    let mut reader = Reader { visit, file_len: bytes.len(), frames: 0, interfaces: Vec::new() };
    if Ordered::<Signature, BigEndian>::decode(bytes).is_ok() {
        reader.pcap::<BigEndian>(bytes)
    } else if Ordered::<Signature, LittleEndian>::decode(bytes).is_ok() {
        reader.pcap::<LittleEndian>(bytes)
    } else if starts_section(bytes) {
        reader.pcapng(bytes)
    } else {
        Err(bad_input(match bytes {
            [] => "the file is empty".to_owned(),
            [0x1F, 0x8B, ..] => "the file is compressed; unpack it with gunzip first".to_owned(),
            [a, b, c, d, ..] => format!("not a pcap or pcapng file: it starts with {a:02X} {b:02X} {c:02X} {d:02X}"),
            _ => format!("too short for a pcap or pcapng file: it ends at byte {}", bytes.len()),
        }))
    }
}

fn starts_section(bytes: &[u8]) -> bool {
    bytes.starts_with(&SECTION.to_be_bytes())
}

struct Reader<V> {
    visit: V,
    file_len: usize,
    frames: u64,
    /// Those of the current pcapng section.
    interfaces: Vec<Source>,
}

impl<'a, V: FnMut(Frame<'a>) -> io::Result<()>> Reader<V> {
    fn pcap<E: ByteOrder>(&mut self, bytes: &'a [u8]) -> Result<(), Failure> {
        let (header, mut rest) = Ordered::<FileHeader, E>::split(bytes).map_err(|error| self.fault(bytes, error))?;
        let tick = if header.precision() == Ok(Precision::Nanoseconds) { 1 } else { 1000 };
        while !rest.is_empty() {
            let (packet, after) = Ordered::<Packet, E>::split(rest).map_err(|error| self.fault(rest, error))?;
            let time = i128::from(packet.seconds()) * NANOSECONDS + i128::from(packet.fraction()) * tick;
            self.frame(Some(time), Some(header.link_type()), packet.original_len(), packet.data())?;
            rest = after;
        }
        Ok(())
    }

    fn pcapng(&mut self, mut rest: &'a [u8]) -> Result<(), Failure> {
        let mut order = Endian::NATIVE;
        while !rest.is_empty() {
            if starts_section(rest) {
                order = section_order(rest).map_err(|error| self.fault(rest, error))?;
            }
            rest = with_endian!(order, E => self.block::<E>(rest))?;
        }
        Ok(())
    }

    /// Reads one block, and returns what follows it.
    fn block<E: ByteOrder>(&mut self, bytes: &'a [u8]) -> Result<&'a [u8], Failure> {
        let (block, rest) = Ordered::<Block, E>::split(bytes).map_err(|error| self.fault(bytes, error))?;
        self.body(block.body()).map_err(|failure| failure.at(format_args!("damaged {}", self.place(bytes))))?;
        Ok(rest)
    }

    fn body<E: ByteOrder>(&mut self, body: BodyRef<'a, E>) -> Result<(), Failure> {
        match body {
            BodyRef::Section(_) => self.interfaces.clear(),
            BodyRef::Interface(interface) => self.interfaces.push(Source::new(interface)),
            BodyRef::Enhanced(block) => self.timed(block.interface(), block.packet())?,
            BodyRef::Obsolete(block) => self.timed(block.interface().into(), block.packet())?,
            BodyRef::Simple(block) => {
                let source = self.interface(0)?;
                let packet = SimplePacket::given(source.snap_len).ordered::<E>().view(block)?;
                self.frame(None, Some(source.link_type), packet.original_len(), packet.data())?;
            }
            BodyRef::Event(data) => self.frame(None, None, 0, data)?,
            BodyRef::Other(_) => {}
            BodyRef::Unknown { tag, bytes } => {
                return Err(bad_input(format!("{} bytes are too few for a block of kind {tag:#X}", bytes.len())));
            }
        }
        Ok(())
    }

    fn timed<E: ByteOrder>(&mut self, interface: u32, packet: TimedPacketRef<'a, E>) -> Result<(), Failure> {
        let source = self.interface(interface)?;
        let time = source.time(u64::from(packet.ticks_high()) << 32 | u64::from(packet.ticks_low()));
        Ok(self.frame(Some(time), Some(source.link_type), packet.original_len(), packet.data())?)
    }

    fn interface(&self, index: u32) -> Result<Source, Failure> {
        let count = self.interfaces.len();
        let missing = || bad_input(format!("a packet names interface {index}, but its section describes {count}"));
        self.interfaces.get(index as usize).copied().ok_or_else(missing)
    }

    fn frame(&mut self, time: Option<i128>, link_type: Option<LinkType>, len: u32, data: &'a [u8]) -> io::Result<()> {
        self.frames += 1;
        (self.visit)(Frame { number: self.frames, time, link_type, original_len: len, data })
    }

    fn place(&self, rest: &[u8]) -> String {
        let offset = self.file_len - rest.len();
        match self.frames {
            0 => format!("at byte {offset}"),
            frames => format!("at byte {offset}, after frame {frames}"),
        }
    }

    fn fault(&self, rest: &[u8], error: layout_core::Error) -> Failure {
        // Anything else that is too short lies inside a block, all of which is there.
        let outermost = [FileHeader::LAYOUT, Packet::LAYOUT, SectionStart::LAYOUT, Block::LAYOUT];
        let is_cut = error.kind() == ErrorKind::TooShort && outermost.iter().any(|one| one.name == error.record());
        bad_input(format!("{} {}: {error}", if is_cut { "cut off" } else { "damaged" }, self.place(rest)))
    }
}

fn section_order(bytes: &[u8]) -> Result<Endian, layout_core::Error> {
    let big = Ordered::<SectionStart, BigEndian>::view(bytes).map(|_| Endian::Big);
    big.or_else(|_| Ordered::<SectionStart, LittleEndian>::view(bytes).map(|_| Endian::Little))
}

/// What a pcapng interface says about its packets.
#[derive(Clone, Copy)]
struct Source {
    link_type: LinkType,
    snap_len: u32,
    resolution: ResolutionBits,
    offset: i64,
}

impl Source {
    fn new<E: ByteOrder>(interface: InterfaceRef<'_, E>) -> Self {
        let snap_len = if interface.snap_len() == 0 { u32::MAX } else { interface.snap_len() };
        let mut source =
            Self { link_type: interface.link_type(), snap_len, resolution: ResolutionBits::new(), offset: 0 };
        for option in interface.options() {
            match option.value() {
                InterfaceValueRef::Resolution(resolution) => source.resolution = resolution,
                InterfaceValueRef::TimeOffset(seconds) => source.offset = seconds,
                _ => {}
            }
        }
        source
    }

    fn time(&self, ticks: u64) -> i128 {
        let base: i128 = if self.resolution.binary() { 2 } else { 10 };
        let per_second = base.saturating_pow(self.resolution.exponent().into());
        i128::from(ticks) * NANOSECONDS / per_second + i128::from(self.offset) * NANOSECONDS
    }
}
