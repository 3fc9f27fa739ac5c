//! The formats by their names.

use std::io::Write;

use super::{boxes, dns, mqtt, png, tar, tls, wasm, zip};
use crate::tool::Failure;

pub struct Format {
    pub name: &'static str,
    pub print: fn(&[u8], &mut dyn Write) -> Result<(), Failure>,
    /// Writes a small file of the format.
    pub sample: fn() -> Result<Vec<u8>, Failure>,
}

pub const FORMATS: [Format; 8] = [
    Format { name: "boxes", print: boxes::print, sample: || Ok(boxes::sample()?) },
    Format { name: "dns", print: dns::print, sample: || Ok(dns::sample()?) },
    Format { name: "mqtt", print: mqtt::print, sample: || Ok(mqtt::sample()?) },
    Format { name: "png", print: png::print, sample: || Ok(png::sample()?) },
    Format { name: "tar", print: tar::print, sample: || Ok(tar::sample()?) },
    Format { name: "tls", print: tls::print, sample: || Ok(tls::sample()?) },
    Format { name: "wasm", print: wasm::print, sample: || Ok(wasm::sample()?) },
    Format { name: "zip", print: zip::print, sample: zip::sample },
];
