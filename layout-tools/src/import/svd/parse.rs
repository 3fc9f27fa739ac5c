//! From bytes to `svd-parser`'s device.

use roxmltree::{Document, Node, ParsingOptions};
use svd_parser::Parse;
use svd_parser::svd::Device;

use super::log::WHOLE_FILE;
use super::mend::{self, Edit, config};
use super::{Log, encoding, limits, spelling};
use crate::error::{Error, Result, bail};
use crate::model::Endian;

/// A mend can uncover a fault in the element around it, and so on up to the peripheral.
const ROUNDS: usize = 18;

/// What the file says of the processor.
#[derive(Default)]
pub(super) struct Cpu {
    pub name: Option<String>,
    /// `None` where it varies.
    pub endian: Option<Endian>,
    pub priority_bits: Option<u8>,
}

pub(super) fn device(bytes: &[u8], log: &mut Log) -> Result<(Device, Cpu)> {
    let mut text = encoding::decode(bytes, log)?;
    limits::check_text(&text)?;
    let (mut is_respelled, mut cpu) = (false, Cpu::default());
    for _ in 0..ROUNDS {
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(&text, options)
            .map_err(|cause| Error::new(format!("this is not well-formed XML, as an SVD file must be: {cause}")))?;
        let root = document.root_element();
        if !root.has_tag_name("device") {
            bail!("this is not an SVD file: its outermost element is <{}>, not <device>", root.tag_name().name());
        }
        if !is_respelled {
            let edits = spelling::edits(root);
            if !edits.is_empty() {
                text = apply(&text, edits);
                continue;
            }
            limits::check_elements(root, &log.budget)?;
            (is_respelled, cpu) = (true, processor(root));
        }
        let mut edits = mend::hazards(root, log);
        if edits.is_empty() {
            let cause = match Device::parse(&root, &config()) {
                Ok(device) => return Ok((checked(device, log), cpu)),
                Err(cause) => cause,
            };
            edits = mend::faults(root, log);
            if edits.is_empty() {
                bail!("its <device> cannot be read: {cause}");
            }
        }
        text = apply(&text, edits);
    }
    bail!("it has faults that cannot be mended; check it against the CMSIS-SVD schema")
}

/// It is read from the text, since a fault anywhere in `<cpu>` has that whole element ignored.
fn processor(device: Node<'_, '_>) -> Cpu {
    let stated = |tag: &str| {
        let cpu = device.children().filter(|child| child.has_tag_name("cpu"));
        let text = cpu.flat_map(|cpu| cpu.children()).find(|child| child.has_tag_name(tag))?.text()?;
        Some(text.trim().to_ascii_lowercase())
    };
    let endian = match stated("endian").as_deref() {
        None | Some("little") => Some(Endian::Little),
        Some("big") => Some(Endian::Big),
        Some(_) => None,
    };
    let priority_bits = stated("nvicPrioBits").and_then(|text| text.trim_start_matches("0x").parse().ok());
    Cpu {
        name: stated("name").filter(|name| !name.is_empty()).map(|name| name.to_ascii_uppercase()),
        endian,
        priority_bits,
    }
}

fn checked(device: Device, log: &mut Log) -> Device {
    if device.address_unit_bits != 8 {
        let bits = device.address_unit_bits;
        log.warn(WHOLE_FILE, format!("says that an address holds {bits} bits; addresses are taken to count bytes"));
    }
    device
}

fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|edit| edit.range.start);
    let (mut mended, mut done) = (String::with_capacity(text.len()), 0);
    for Edit { range, replacement } in edits {
        if range.start >= done {
            mended.extend([&text[done..range.start], &replacement]);
            done = range.end;
        }
    }
    mended + &text[done..]
}
