//! From a file's bytes to text that the XML parser takes.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::log::{Log, WHOLE_FILE};
use crate::error::Result;

pub(super) fn decode(bytes: &[u8], log: &mut Log) -> Result<String> {
    let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let mut text = if is_utf16 { crate::file::decode(bytes)? } else { as_declared(bytes, log) };
    let is_forbidden = |byte: u8| byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r');
    if text.bytes().any(is_forbidden) {
        log.warn(WHOLE_FILE, "has control characters, which XML forbids; they are read as spaces");
        text = text.replace(|c| u8::try_from(c).is_ok_and(is_forbidden), " ");
    }
    // Nothing may come before the XML declaration.
    text.drain(..text.len() - text.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']).len());
    Ok(text)
}

/// The `encoding` of the XML declaration. A byte-order mark overrules it.
fn label(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

fn as_declared(bytes: &[u8], log: &mut Log) -> String {
    let Some(label) = label(bytes) else { return mixed(bytes, false, log) };
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    match Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding) {
        Some(encoding) if encoding == UTF_8 || encoding == WINDOWS_1252 => mixed(bytes, encoding != UTF_8, log),
        Some(encoding) => match (encoding.decode_without_bom_handling(bytes), std::str::from_utf8(bytes)) {
            ((text, false), _) => text.into_owned(),
            (_, Ok(text)) => {
                log.warn(WHOLE_FILE, format!("declares the encoding `{label}`, but is UTF-8, and is read so"));
                text.to_owned()
            }
            ((text, true), Err(_)) => {
                log.warn(WHOLE_FILE, format!("has bytes that are not `{label}`; they are read as U+FFFD"));
                text.into_owned()
            }
        },
        None => {
            if !bytes.is_ascii() {
                log.warn(WHOLE_FILE, format!("declares the unknown encoding `{label}`; it is read as UTF-8"));
            }
            mixed(bytes, false, log)
        }
    }
}

/// Files that were edited with several tools mix UTF-8 and Windows' Latin-1, so each byte is judged alone.
fn mixed(bytes: &[u8], expects_latin: bool, log: &mut Log) -> String {
    if !expects_latin && std::str::from_utf8(bytes).is_err() {
        log.warn(WHOLE_FILE, "is not UTF-8; the other bytes are read as Latin-1");
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}
