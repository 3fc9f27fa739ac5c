//! The boxes of MP4, HEIF and AVIF (ISO/IEC 14496-12). They hold each other, and the last may run to the end.

use std::io::Write;

use layout_core::{BigEndian, Error, List, ListRef, Overlay};

use crate::tool::Failure;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct File<'a> {
    #[overlay(rest)]
    pub boxes: List<'a, Atom<'a>>,
}

/// A box, under its older name.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Atom<'a> {
    pub size: u32,
    pub kind: [u8; 4],
    #[overlay(when = size == 1)]
    pub large_size: Option<u64>,
    #[overlay(tag = kind, len = match size { 0 => self.remaining(), 1 => large_size - 16, _ => size - 8 })]
    pub content: Content<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Content<'a> {
    #[overlay(tag = b"moov" | b"trak" | b"edts" | b"mdia" | b"minf" | b"dinf" | b"stbl" | b"iprp" | b"ipco")]
    Boxes(List<'a, Atom<'a>>),
    #[overlay(tag = b"meta")]
    Meta {
        version_and_flags: u32,
        #[overlay(rest)]
        boxes: List<'a, Atom<'a>>,
    },
    #[overlay(tag = b"ftyp")]
    Brands {
        major: [u8; 4],
        version: u32,
        #[overlay(rest)]
        others: List<'a, [u8; 4]>,
    },
    #[overlay(tag = b"ispe")]
    Extent { version_and_flags: u32, width: u32, height: u32 },
    #[overlay(other)]
    Other(&'a [u8]),
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    list(File::view(bytes)?.boxes(), 0, out)
}

fn list<'a>(boxes: ListRef<'a, Atom<'static>, BigEndian>, indent: usize, out: &mut dyn Write) -> Result<(), Failure> {
    for atom in boxes {
        writeln!(out, "{:indent$}{}: {} bytes", "", atom.kind().escape_ascii(), atom.as_bytes().len())?;
        match atom.content() {
            ContentRef::Boxes(inner) => list(inner, indent + 2, out)?,
            ContentRef::Meta(meta) => list(meta.boxes(), indent + 2, out)?,
            ContentRef::Brands(brands) => writeln!(out, "{:indent$}  brand {}", "", brands.major().escape_ascii())?,
            ContentRef::Extent(extent) => writeln!(out, "{:indent$}  {} x {}", "", extent.width(), extent.height())?,
            ContentRef::Other(_) | ContentRef::Unknown { .. } => {}
        }
    }
    Ok(())
}

/// The outline of an image. Whether a size is 0, 1 or another number chooses its form.
pub fn sample() -> Result<Vec<u8>, Error> {
    let atom = |size, kind: &[u8; 4], content| Atom { size, kind: *kind, large_size: None, content };
    let extent = [atom(8, b"ispe", Content::Extent { version_and_flags: 0, width: 640, height: 480 })];
    let container = [atom(8, b"ipco", Content::Boxes(List::new(&extent)))];
    let properties = [atom(8, b"iprp", Content::Boxes(List::new(&container)))];
    let boxes = [
        atom(8, b"ftyp", Content::Brands { major: *b"avif", version: 0, others: List::new(const { &[*b"mif1"] }) }),
        atom(1, b"meta", Content::Meta { version_and_flags: 0, boxes: List::new(&properties) }),
        atom(0, b"mdat", Content::Other(b"pixels")),
    ];
    File { boxes: List::new(&boxes) }.encode_filled_to_vec()
}
