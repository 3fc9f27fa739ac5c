//! Reading seven fields of each IPv4 header, and writing six. No field is validated, but by the
//! libraries that cannot leave that out.

use std::io::Cursor;

use arbitrary_int::{u4, u13};
use layout_core::Overlay;
use zerocopy::FromBytes;
use zerocopy::big_endian::{U16, U32};

use crate::Contender;

pub type Reader = fn(&[u8]) -> u64;
pub type Writer = fn(&mut [u8]);

/// The version, header length, total length, fragment offset, TTL, protocol and source address.
type Fields = (u8, u8, u16, u16, u8, u8, u32);

#[inline(always)]
fn read(bytes: &[u8], fields: impl Fn(&[u8; 20]) -> Fields) -> u64 {
    bytes.as_chunks().0.iter().map(fields).fold(0, |sum, (version, ihl, total, fragment, ttl, protocol, source)| {
        let small = u64::from(version) * 3 + u64::from(ihl) * 5 + u64::from(ttl) * 9 + u64::from(protocol);
        sum.rotate_left(1) ^ (small + u64::from(total) + u64::from(fragment) * 2 + u64::from(source))
    })
}

/// The header length, total length, fragment offset, TTL, protocol and source address to write.
type Values = (u8, u16, u16, u8, u8, u32);

#[inline(always)]
fn write(bytes: &mut [u8], set: impl Fn(&mut [u8; 20], Values)) {
    for (n, header) in (0_u32..).zip(bytes.as_chunks_mut().0) {
        set(header, (n as u8 & 15, n as u16, (n * 3) as u16 & 0x1FFF, (n >> 2) as u8, 17, n.wrapping_mul(0x0101_0103)));
    }
}

#[derive(Overlay)]
#[overlay(endian = big, size = 20)]
struct Ours {
    #[overlay(bits = 4)]
    version: u8,
    #[overlay(bits = 4)]
    ihl: u8,
    tos: u8,
    total: u16,
    id: u16,
    #[overlay(bits = 3)]
    flags: u8,
    #[overlay(bits = 13)]
    fragment: u16,
    ttl: u8,
    protocol: u8,
    checksum: u16,
    source: u32,
    destination: u32,
}

#[derive(zerocopy::FromBytes, zerocopy::IntoBytes, zerocopy::KnownLayout, zerocopy::Immutable, zerocopy::Unaligned)]
#[repr(C)]
pub struct Zerocopy {
    pub version_ihl: u8,
    tos: u8,
    pub total: U16,
    id: U16,
    pub flags_fragment: U16,
    ttl: u8,
    pub protocol: u8,
    checksum: U16,
    pub source: U32,
    destination: U32,
}

/// The first 16 bytes, since these two libraries describe one integer.
#[bitfield_struct::bitfield(u128, order = Msb)]
struct BitfieldStruct {
    #[bits(4)]
    version: u8,
    #[bits(4)]
    ihl: u8,
    tos: u8,
    total: u16,
    id: u16,
    #[bits(3)]
    flags: u8,
    #[bits(13)]
    fragment: u16,
    ttl: u8,
    protocol: u8,
    checksum: u16,
    source: u32,
}

#[bitbybit::bitfield(u128)]
struct Bitbybit {
    #[bits(124..=127, rw)]
    version: u4,
    #[bits(120..=123, rw)]
    ihl: u4,
    #[bits(96..=111, rw)]
    total: u16,
    #[bits(64..=76, rw)]
    fragment: u13,
    #[bits(56..=63, rw)]
    ttl: u8,
    #[bits(48..=55, rw)]
    protocol: u8,
    #[bits(0..=31, rw)]
    source: u32,
}

#[allow(dead_code, unused_parens)]
mod modular {
    use modular_bitfield::prelude::*;

    /// It has only the little-endian order, so wider fields are swapped by hand.
    #[bitfield]
    pub struct Modular {
        pub ihl: B4,
        pub version: B4,
        tos: u8,
        pub total: u16,
        id: u16,
        pub fragment_high: B5,
        flags: B3,
        pub fragment_low: u8,
        pub ttl: u8,
        pub protocol: u8,
        checksum: u16,
        pub source: u32,
        destination: u32,
    }
}

mod packed {
    use packed_struct::prelude::*;

    #[derive(PackedStruct)]
    #[packed_struct(bit_numbering = "msb0", endian = "msb")]
    pub struct Packed {
        #[packed_field(bits = "0..=3")]
        pub version: u8,
        #[packed_field(bits = "4..=7")]
        pub ihl: u8,
        tos: u8,
        pub total: u16,
        id: u16,
        #[packed_field(bits = "48..=50")]
        flags: u8,
        #[packed_field(bits = "51..=63")]
        pub fragment: u16,
        pub ttl: u8,
        pub protocol: u8,
        checksum: u16,
        pub source: u32,
        destination: u32,
    }
}

pub mod with_deku {
    use deku::prelude::*;

    #[derive(DekuRead, DekuWrite)]
    #[deku(endian = "big")]
    pub struct Deku {
        #[deku(bits = 4)]
        pub version: u8,
        #[deku(bits = 4)]
        pub ihl: u8,
        tos: u8,
        pub total: u16,
        id: u16,
        #[deku(bits = 3)]
        flags: u8,
        #[deku(bits = 13)]
        pub fragment: u16,
        pub ttl: u8,
        pub protocol: u8,
        checksum: u16,
        pub source: u32,
        destination: u32,
    }
}

#[binrw::binrw]
#[brw(big)]
pub struct Binrw {
    pub version_ihl: u8,
    tos: u8,
    pub total: u16,
    id: u16,
    pub flags_fragment: u16,
    ttl: u8,
    pub protocol: u8,
    checksum: u16,
    pub source: u32,
    destination: u32,
}

#[inline(always)]
fn front(header: &[u8; 20]) -> u128 {
    u128::from_be_bytes(*header.first_chunk().unwrap())
}

pub const READERS: &[Contender<Reader>] = &[
    ("by hand", |bytes| {
        read(bytes, |h| {
            let (total, fragment) = (u16::from_be_bytes([h[2], h[3]]), u16::from_be_bytes([h[6], h[7]]) & 0x1FFF);
            (h[0] >> 4, h[0] & 15, total, fragment, h[8], h[9], u32::from_be_bytes([h[12], h[13], h[14], h[15]]))
        })
    }),
    ("overlay", |bytes| {
        read(bytes, |header| {
            let h = Ours::view(header).unwrap();
            (h.version(), h.ihl(), h.total(), h.fragment(), h.ttl(), h.protocol(), h.source())
        })
    }),
    ("zerocopy", |bytes| {
        read(bytes, |header| {
            let h = Zerocopy::ref_from_bytes(header).unwrap();
            (
                h.version_ihl >> 4,
                h.version_ihl & 15,
                h.total.get(),
                h.flags_fragment.get() & 0x1FFF,
                h.ttl,
                h.protocol,
                h.source.get(),
            )
        })
    }),
    ("etherparse", |bytes| {
        read(bytes, |header| {
            let h = etherparse::Ipv4HeaderSlice::from_slice(header).unwrap();
            (
                h.version(),
                h.ihl(),
                h.total_len(),
                h.fragments_offset().value(),
                h.ttl(),
                h.protocol().0,
                u32::from_be_bytes(h.source()),
            )
        })
    }),
    ("smoltcp", |bytes| {
        read(bytes, |header| {
            let h = smoltcp::wire::Ipv4Packet::new_unchecked(header);
            (
                h.version(),
                h.header_len() / 4,
                h.total_len(),
                h.frag_offset() / 8,
                h.hop_limit(),
                h.next_header().into(),
                h.src_addr().to_bits(),
            )
        })
    }),
    ("pnet", |bytes| {
        read(bytes, |header| {
            let h = pnet_packet::ipv4::Ipv4Packet::new(header).unwrap();
            let (protocol, source) = (h.get_next_level_protocol().0, h.get_source().to_bits());
            (
                h.get_version(),
                h.get_header_length(),
                h.get_total_length(),
                h.get_fragment_offset(),
                h.get_ttl(),
                protocol,
                source,
            )
        })
    }),
    ("bitfield-struct", |bytes| {
        read(bytes, |header| {
            let h = BitfieldStruct::from_bits(front(header));
            (h.version(), h.ihl(), h.total(), h.fragment(), h.ttl(), h.protocol(), h.source())
        })
    }),
    ("bitbybit", |bytes| {
        read(bytes, |header| {
            let h = Bitbybit::new_with_raw_value(front(header));
            (h.version().value(), h.ihl().value(), h.total(), h.fragment().value(), h.ttl(), h.protocol(), h.source())
        })
    }),
    ("modular-bitfield", |bytes| {
        read(bytes, |header| {
            let h = modular::Modular::from_bytes(*header);
            let fragment = u16::from_be_bytes([h.fragment_high(), h.fragment_low()]);
            (h.version(), h.ihl(), h.total().swap_bytes(), fragment, h.ttl(), h.protocol(), h.source().swap_bytes())
        })
    }),
    ("packed_struct", |bytes| {
        read(bytes, |header| {
            let h: packed::Packed = packed_struct::PackedStruct::unpack(header).unwrap();
            (h.version, h.ihl, h.total, h.fragment, h.ttl, h.protocol, h.source)
        })
    }),
    ("deku", |bytes| {
        read(bytes, |header| {
            let h = with_deku::Deku::try_from(&header[..]).unwrap();
            (h.version, h.ihl, h.total, h.fragment, h.ttl, h.protocol, h.source)
        })
    }),
    ("binrw", |bytes| {
        read(bytes, |header| {
            let h: Binrw = binrw::BinRead::read(&mut Cursor::new(header)).unwrap();
            (h.version_ihl >> 4, h.version_ihl & 15, h.total, h.flags_fragment & 0x1FFF, h.ttl, h.protocol, h.source)
        })
    }),
];

/// etherparse is absent, since it cannot change a header in place or give it any header length.
pub const WRITERS: &[Contender<Writer>] = &[
    ("by hand", |bytes| {
        write(bytes, |h, (ihl, total, fragment, ttl, protocol, source)| {
            let flags = u16::from_be_bytes([h[6], h[7]]) & 0xE000;
            (h[0], h[8], h[9]) = (h[0] & 0xF0 | ihl, ttl, protocol);
            h[2..4].copy_from_slice(&total.to_be_bytes());
            h[6..8].copy_from_slice(&(flags | fragment).to_be_bytes());
            h[12..16].copy_from_slice(&source.to_be_bytes());
        });
    }),
    ("overlay", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h = Ours::view_mut(header).unwrap();
            h.set_ihl(ihl);
            h.set_total(total);
            h.set_fragment(fragment);
            h.set_ttl(ttl);
            h.set_protocol(protocol);
            h.set_source(source);
        });
    }),
    ("zerocopy", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h = Zerocopy::mut_from_bytes(header).unwrap();
            (h.version_ihl, h.total, h.ttl, h.protocol, h.source) =
                (h.version_ihl & 0xF0 | ihl, total.into(), ttl, protocol, source.into());
            h.flags_fragment.set(h.flags_fragment.get() & 0xE000 | fragment);
        });
    }),
    ("smoltcp", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let mut h = smoltcp::wire::Ipv4Packet::new_unchecked(header);
            h.set_header_len(ihl * 4);
            h.set_total_len(total);
            h.set_frag_offset(fragment * 8);
            h.set_hop_limit(ttl);
            h.set_next_header(protocol.into());
            h.set_src_addr(source.into());
        });
    }),
    ("pnet", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let mut h = pnet_packet::ipv4::MutableIpv4Packet::new(header).unwrap();
            h.set_header_length(ihl);
            h.set_total_length(total);
            h.set_fragment_offset(fragment);
            h.set_ttl(ttl);
            h.set_next_level_protocol(pnet_packet::ip::IpNextHeaderProtocol(protocol));
            h.set_source(source.into());
        });
    }),
    ("bitfield-struct", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h = BitfieldStruct::from_bits(front(header)).with_ihl(ihl).with_total(total).with_fragment(fragment);
            header[..16].copy_from_slice(
                &h.with_ttl(ttl).with_protocol(protocol).with_source(source).into_bits().to_be_bytes(),
            );
        });
    }),
    ("bitbybit", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h = Bitbybit::new_with_raw_value(front(header))
                .with_ihl(u4::new(ihl))
                .with_total(total)
                .with_fragment(u13::new(fragment));
            header[..16].copy_from_slice(
                &h.with_ttl(ttl).with_protocol(protocol).with_source(source).raw_value().to_be_bytes(),
            );
        });
    }),
    ("modular-bitfield", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h = modular::Modular::from_bytes(*header)
                .with_ihl(ihl)
                .with_total(total.swap_bytes())
                .with_ttl(ttl)
                .with_protocol(protocol);
            *header = h
                .with_fragment_high((fragment >> 8) as u8)
                .with_fragment_low(fragment as u8)
                .with_source(source.swap_bytes())
                .into_bytes();
        });
    }),
    ("packed_struct", |bytes| {
        write(bytes, |header, values| {
            let mut h: packed::Packed = packed_struct::PackedStruct::unpack(header).unwrap();
            (h.ihl, h.total, h.fragment, h.ttl, h.protocol, h.source) = values;
            *header = packed_struct::PackedStruct::pack(&h).unwrap();
        });
    }),
    ("deku", |bytes| {
        write(bytes, |header, values| {
            let mut h = with_deku::Deku::try_from(&header[..]).unwrap();
            (h.ihl, h.total, h.fragment, h.ttl, h.protocol, h.source) = values;
            deku::DekuContainerWrite::to_slice(&h, header).unwrap();
        });
    }),
    ("binrw", |bytes| {
        write(bytes, |header, (ihl, total, fragment, ttl, protocol, source)| {
            let h: Binrw = binrw::BinRead::read(&mut Cursor::new(&*header)).unwrap();
            let (version_ihl, flags_fragment) = (h.version_ihl & 0xF0 | ihl, h.flags_fragment & 0xE000 | fragment);
            let h = Binrw { version_ihl, total, flags_fragment, ttl, protocol, source, ..h };
            binrw::BinWrite::write(&h, &mut Cursor::new(&mut header[..])).unwrap();
        });
    }),
];
