//! From bytes to `svd-parser`'s device.

use roxmltree::{Document, ParsingOptions};
use svd_parser::Parse;
use svd_parser::svd::Device;

use super::log::WHOLE_FILE;
use super::mend::{self, Edit, config};
use super::{Log, limits};
use crate::error::{Error, Result, bail};

/// A mend can uncover a fault in the element around it, and so on up to the peripheral.
const ROUNDS: usize = 16;

pub(super) fn device(bytes: &[u8], log: &mut Log) -> Result<Device> {
    let mut text = decode(bytes, log)?;
    limits::check_text(&text)?;
    for round in 0..ROUNDS {
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(&text, options)
            .map_err(|cause| Error::new(format!("this is not well-formed XML, as an SVD file must be: {cause}")))?;
        let root = document.root_element();
        if !root.has_tag_name("device") {
            bail!("this is not an SVD file: its outermost element is <{}>, not <device>", root.tag_name().name());
        }
        if round == 0 {
            limits::check_elements(root, &log.budget)?;
        }
        let mut edits = mend::hazards(root, log);
        if edits.is_empty() {
            let cause = match Device::parse(&root, &config()) {
                Ok(device) => return Ok(checked(device, log)),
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

fn decode(bytes: &[u8], log: &mut Log) -> Result<String> {
    let mut text = String::with_capacity(bytes.len());
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        text = crate::file::decode(bytes)?;
    } else {
        // Files that were edited with several tools mix both encodings, so each byte is judged alone.
        let mut has_latin = false;
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(latin));
            has_latin |= !chunk.invalid().is_empty();
        }
        let declaration = text.lines().next().unwrap_or_default().to_ascii_lowercase();
        if has_latin && !["8859-1", "latin", "1252"].iter().any(|name| declaration.contains(name)) {
            log.warn(WHOLE_FILE, "is not UTF-8; the other bytes are read as Latin-1");
        }
    }
    let is_forbidden = |byte: u8| byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r');
    if text.bytes().any(is_forbidden) {
        log.warn(WHOLE_FILE, "has control characters, which XML forbids; they are read as spaces");
        text = text.replace(|c| u8::try_from(c).is_ok_and(is_forbidden), " ");
    }
    // Nothing may come before the XML declaration.
    text.drain(..text.len() - text.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']).len());
    Ok(text)
}

/// Latin-1 as Windows writes it, with punctuation in place of the upper control characters.
fn latin(byte: u8) -> char {
    let punctuation = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
    byte.checked_sub(0x80).and_then(|index| punctuation.chars().nth(index.into())).unwrap_or(byte.into())
}
