//! Prints a file of raw USB descriptors, such as Linux's `/sys/bus/usb/devices/*/descriptors`: `usb [FILE]`. With no
//! argument, it prints a built-in sample.
//!
//! It shows a walk over records that carry their own length, a tagged union that keeps unknown bodies, lists,
//! bit-fields with enums, and a body whose meaning depends on an earlier record. The descriptions are in `format.rs`.

mod format;
#[cfg(test)]
mod tests;
#[path = "../tool/mod.rs"]
mod tool;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use format::{BodyRef, Descriptor, DescriptorRef, HID_CLASS, HID_KIND, Hid};
use layout_core::Overlay;
use tool::{Failure, bad_input};

type Result<T> = std::result::Result<T, Failure>;

/// A serial port with a keyboard, and then one of its strings.
const SAMPLE: &[&[u8]] = &[
    // The device, and its one configuration.
    &[18, 1, 0x00, 0x02, 0xEF, 2, 1, 64, 0x09, 0x12, 0x01, 0x00, 0x10, 0x01, 0, 1, 0, 1],
    &[9, 2, 91, 0, 3, 1, 0, 0xA0, 50],
    // The serial port: an association, a control interface with two CDC descriptors, and a data interface.
    &[8, 11, 0, 2, 2, 2, 0, 0],
    &[9, 4, 0, 0, 1, 2, 2, 0, 0],
    &[5, 0x24, 0, 0x20, 0x01],
    &[5, 0x24, 6, 0, 1],
    &[7, 5, 0x81, 3, 8, 0, 16],
    &[9, 4, 1, 0, 2, 0x0A, 0, 0, 0],
    &[7, 5, 0x02, 2, 64, 0, 0],
    &[7, 5, 0x82, 2, 64, 0, 0],
    // The keyboard: an interface, its HID descriptor and its endpoint.
    &[9, 4, 2, 0, 1, 3, 1, 1, 0],
    &[9, 0x21, 0x11, 0x01, 0, 1, 0x22, 63, 0],
    &[7, 5, 0x83, 3, 8, 0, 10],
    // The name of the product.
    b"\x0A\x03C\0a\0f\0\xE9\0",
];

fn main() -> ExitCode {
    tool::run("usb", run)
}

fn run(out: &mut dyn Write) -> Result<()> {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let bytes = match &paths[..] {
        [] => SAMPLE.concat(),
        [path] => std::fs::read(path).map_err(|error| bad_input(format!("cannot read {path:?}: {error}")))?,
        _ => return Err(bad_input("usage: usb [FILE]")),
    };
    walk(&bytes, out)
}

/// What earlier descriptors say about the next one.
#[derive(Default)]
struct Context {
    /// Where the descriptor starts in the file.
    offset: usize,
    /// Where the open configuration starts, and the length that it claims.
    configuration: Option<(usize, u16)>,
    /// The class of the latest interface in that configuration.
    class: Option<u8>,
}

/// Writes a line for each descriptor, up to the first bad one.
///
/// Only each descriptor's own length leads to the next. Linux keeps what a device sent, which may not be the
/// `wTotalLength` that it claimed.
fn walk(bytes: &[u8], out: &mut dyn Write) -> Result<()> {
    if bytes.is_empty() {
        return Err(bad_input("the file is empty"));
    }
    let mut context = Context::default();
    let mut descriptors = Descriptor::iter(bytes);
    while let Some(descriptor) = descriptors.next() {
        let body = descriptor.map(|descriptor| descriptor.body());
        if matches!(body, Ok(BodyRef::Device(_) | BodyRef::Configuration(_) | BodyRef::String(_))) {
            end_configuration(&mut context, out)?;
        }
        let line = descriptor.map_err(Failure::from).and_then(|descriptor| describe(descriptor, &mut context));
        writeln!(out, "{}", line.map_err(|failure| failure.at(format_args!("at byte {}", context.offset)))?)?;
        context.offset = descriptors.offset();
    }
    end_configuration(&mut context, out)
}

/// Closes the open configuration, and says so if it was not as long as it claimed.
fn end_configuration(context: &mut Context, out: &mut dyn Write) -> Result<()> {
    context.class = None;
    if let Some((start, claimed)) = context.configuration.take() {
        let found = context.offset - start;
        if found != usize::from(claimed) {
            writeln!(out, "  Note: this configuration claims {claimed} bytes, but has {found}")?;
        }
    }
    Ok(())
}

/// The line for one descriptor, indented to its place in the tree.
fn describe(descriptor: DescriptorRef<'_>, context: &mut Context) -> Result<String> {
    Ok(match descriptor.body() {
        BodyRef::Device(device) => format!(
            "Device {:04x}:{:04x}: release {}, USB {}, class {}, configurations {}",
            device.vendor(),
            device.product(),
            device.release(),
            device.usb(),
            device.class(),
            device.configurations(),
        ),
        BodyRef::Configuration(configuration) => {
            context.configuration = Some((context.offset, configuration.total_length()));
            format!(
                "  Configuration {}: interfaces {}, {}-powered, max power {} units{}",
                configuration.value(),
                configuration.interfaces(),
                if configuration.self_powered() { "self" } else { "bus" },
                configuration.max_power(),
                if configuration.remote_wakeup() { ", remote wakeup" } else { "" },
            )
        }
        BodyRef::Association(function) => format!(
            "    Association: interfaces {} from {}, class {}",
            function.interfaces(),
            function.first_interface(),
            function.class(),
        ),
        BodyRef::Interface(interface) => {
            context.class = Some(interface.class().base());
            format!(
                "    Interface {}.{}: class {}, endpoints {}",
                interface.number(),
                interface.alternate(),
                interface.class(),
                interface.endpoints(),
            )
        }
        BodyRef::Endpoint(endpoint) => format!(
            "      Endpoint {} {:?}: {:?}, {} x {} bytes, interval {}",
            endpoint.number(),
            endpoint.direction(),
            endpoint.transfer(),
            endpoint.extra_transactions() + 1,
            endpoint.max_packet_size(),
            endpoint.interval(),
        ),
        // `Debug` escapes control characters.
        BodyRef::String(units) => format!("String {:?}", String::from_utf16_lossy(&units.iter().collect::<Vec<_>>())),
        BodyRef::Other(body) if descriptor.kind() == HID_KIND && context.class == Some(HID_CLASS) => {
            let hid = Hid::view(body)?;
            let mut line = format!("      HID {}: country {}", hid.version(), hid.country());
            for entry in hid.descriptors() {
                line += &format!(", type {:#04x} of {} bytes", entry.kind(), entry.length());
            }
            line
        }
        BodyRef::Other(body) => format!("      Type {:#04x}: {body:02x?}", descriptor.kind()),
        BodyRef::Unknown { tag, .. } => {
            return Err(bad_input(format!("{} bytes are too few for a descriptor of type {tag}", descriptor.length())));
        }
    })
}
