//! The chunks of a PNG image. Each has a CRC, and the decoded value owns its data, so that it can be edited.

use std::io::Write;

use crc::{CRC_32_ISO_HDLC, Crc};
use layout_core::{Error, Overlay};

use crate::tool::Failure;

const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Png {
    #[overlay(magic = *b"\x89PNG\r\n\x1A\n")]
    pub magic: [u8; 8],
    #[overlay(until = |chunk| chunk.kind == *b"IEND")]
    pub chunks: Vec<Chunk>,
    #[overlay(rest)]
    pub trailer: Vec<u8>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Chunk {
    pub len: u32,
    pub kind: [u8; 4],
    #[overlay(tag = kind, len = len, exact)]
    pub content: Content,
    #[overlay(checksum = CRC, over = kind..=content, verify)]
    pub crc: u32,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Content {
    #[overlay(tag = b"IHDR")]
    Header { width: u32, height: u32, depth: u8, colours: u8, methods: [u8; 3] },
    /// Both parts are in Latin-1.
    #[overlay(tag = b"tEXt")]
    Text {
        #[overlay(terminator = 0, require = keyword.len() > 0 && keyword.len() < 80)]
        keyword: Vec<u8>,
        #[overlay(rest)]
        text: Vec<u8>,
    },
    #[overlay(other)]
    Other(Vec<u8>),
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    for chunk in Png::view(bytes)?.chunks() {
        write!(out, "{}: {} bytes", chunk.kind().escape_ascii(), chunk.len())?;
        match chunk.content() {
            ContentRef::Header(header) => writeln!(out, ", {} x {}", header.width(), header.height())?,
            ContentRef::Text(text) => {
                writeln!(out, ", {} = {}", text.keyword().escape_ascii(), text.text().escape_ascii())?;
            }
            ContentRef::Other(_) | ContentRef::Unknown { .. } => writeln!(out)?,
        }
    }
    Ok(())
}

fn chunk(kind: &[u8; 4], content: Content) -> Chunk {
    Chunk { len: 0, kind: *kind, content, crc: 0 }
}

/// The image with a text chunk before its last.
pub fn with_text(image: &[u8], keyword: &[u8], text: &[u8]) -> Result<Vec<u8>, Error> {
    let mut png = Png::decode(image)?;
    let text = Content::Text { keyword: keyword.into(), text: text.into() };
    png.chunks.insert(png.chunks.len() - 1, chunk(b"tEXt", text));
    png.encode_filled_to_vec()
}

/// One black pixel, with a title.
pub fn sample() -> Result<Vec<u8>, Error> {
    let header = Content::Header { width: 1, height: 1, depth: 8, colours: 0, methods: [0; 3] };
    let two_zeros_in_zlib = Content::Other(vec![0x78, 1, 1, 2, 0, 0xFD, 0xFF, 0, 0, 0, 2, 0, 1]);
    let chunks =
        vec![chunk(b"IHDR", header), chunk(b"IDAT", two_zeros_in_zlib), chunk(b"IEND", Content::Other(vec![]))];
    with_text(&Png { magic: [0; 8], chunks, trailer: vec![] }.encode_filled_to_vec()?, b"Title", b"Night")
}
