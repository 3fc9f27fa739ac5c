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

/// The device, and its byte order unless the file says that this varies.
pub(super) fn device(bytes: &[u8], log: &mut Log) -> Result<(Device, Option<Endian>)> {
    let mut text = encoding::decode(bytes, log)?;
    limits::check_text(&text)?;
    let (mut is_respelled, mut endian) = (false, None);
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
            (is_respelled, endian) = (true, order(root));
        }
        let mut edits = mend::hazards(root, log);
        if edits.is_empty() {
            let cause = match Device::parse(&root, &config()) {
                Ok(device) => return Ok((checked(device, log), endian)),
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
fn order(device: Node<'_, '_>) -> Option<Endian> {
    let cpu = device.children().filter(|child| child.has_tag_name("cpu"));
    let stated = cpu.flat_map(|cpu| cpu.children()).find(|child| child.has_tag_name("endian"));
    match stated.and_then(|stated| stated.text()).map(|text| text.trim().to_ascii_lowercase()).as_deref() {
        None | Some("little") => Some(Endian::Little),
        Some("big") => Some(Endian::Big),
        Some(_) => None,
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
