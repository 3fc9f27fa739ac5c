//! Formats that the examples do not cover.

use layout_core::Overlay;

use crate::support::hex;

/// A chunk of a PNG file: its checksum comes after its data.
#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Chunk<'a> {
    pub length: u32,
    pub kind: [u8; 4],
    #[overlay(tag = kind, len = length)]
    pub data: ChunkData<'a>,
    pub crc: u32,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
pub enum ChunkData<'a> {
    #[overlay(tag = b"IHDR")]
    Header(ImageHeader),
    #[overlay(tag = b"IEND")]
    End,
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big, size = 13)]
pub struct ImageHeader {
    pub width: u32,
    pub height: u32,
    pub depth: u8,
    pub colour: u8,
    pub methods: [u8; 3],
}

/// The chunks of a black image of 2 by 1 pixels. The checksums are zlib's.
pub const CHUNKS: &str = "0000000D 49484452 00000002000000010800000000 D1492056 \
    0000000B 49444154 789C636060000000030001 B8AD3A63 \
    00000000 49454E44 AE426082";

#[test]
fn a_png_chunk_has_a_fixed_field_after_its_data() {
    let bytes = hex(CHUNKS);
    let chunks: Vec<_> = Chunk::iter(&bytes).map(Result::unwrap).collect();
    assert_eq!(chunks.iter().map(|chunk| chunk.kind()).collect::<Vec<_>>(), [b"IHDR", b"IDAT", b"IEND"]);
    assert!(matches!(chunks[0].data(), ChunkDataRef::Header(header) if (header.width(), header.height()) == (2, 1)));
    assert_eq!((chunks[2].data(), chunks[2].crc()), (ChunkDataRef::End, 0xAE42_6082));
}
