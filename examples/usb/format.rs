//! USB descriptors, after chapter 9 of USB 2.0, its Interface Association ECN, and section 6.2.1 of HID 1.11.

use std::fmt;

use layout_core::{List, Overlay};

/// Any descriptor: its length, its type, and the body that the type selects.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Descriptor<'a> {
    #[overlay(require = length >= 2)]
    pub length: u8,
    pub kind: u8,
    #[overlay(tag = kind, len = length - 2)]
    pub body: Body<'a>,
}

/// What follows the length and the type. A body may be longer than its fields, as an audio endpoint's is.
#[derive(Overlay)]
#[overlay(tagged, endian = little)]
pub enum Body<'a> {
    #[overlay(tag = 1)]
    Device(Device),
    #[overlay(tag = 2)]
    Configuration(Configuration),
    /// UTF-16 text or, in string 0, the numbers of languages.
    #[overlay(tag = 3)]
    String(List<'a, u16>),
    #[overlay(tag = 4)]
    Interface(Interface),
    #[overlay(tag = 5)]
    Endpoint(Endpoint),
    #[overlay(tag = 11)]
    Association(Association),
    /// A descriptor of a class or a vendor. Its type has a meaning only within the interface that it follows.
    #[overlay(other)]
    Other(&'a [u8]),
}

/// The device as a whole (table 9-8).
#[derive(Overlay)]
#[overlay(endian = little, size = 16)]
pub struct Device {
    pub usb: Version,
    pub class: Class,
    /// The largest packet of endpoint 0: in bytes, or from USB 3 on as a power of two.
    pub max_packet_size: u8,
    pub vendor: u16,
    pub product: u16,
    pub release: Version,
    pub manufacturer_string: u8,
    pub product_string: u8,
    pub serial_string: u8,
    pub configurations: u8,
}

/// One way to set the device up (table 9-10).
#[derive(Overlay)]
#[overlay(endian = little, size = 7)]
pub struct Configuration {
    /// The bytes of this descriptor and of all that belong to it, as the device claims. It may send fewer.
    pub total_length: u16,
    pub interfaces: u8,
    pub value: u8,
    pub string: u8,
    #[overlay(flatten)]
    pub attributes: Power,
    /// The current drawn from the bus, in units of 2 mA, or of 8 mA at SuperSpeed.
    pub max_power: u8,
}

/// A configuration's attributes. Bit 7 is reserved, and set.
#[derive(Overlay)]
#[overlay(word = u8, default = 0x80)]
pub struct Power {
    #[overlay(bit = 5)]
    pub remote_wakeup: bool,
    pub self_powered: bool,
}

/// Consecutive interfaces that make up one function.
#[derive(Overlay)]
#[overlay(endian = little, size = 6)]
pub struct Association {
    pub first_interface: u8,
    pub interfaces: u8,
    pub class: Class,
    pub string: u8,
}

/// One setting of an interface (table 9-12).
#[derive(Overlay)]
#[overlay(endian = little, size = 7)]
pub struct Interface {
    pub number: u8,
    pub alternate: u8,
    pub endpoints: u8,
    pub class: Class,
    pub string: u8,
}

/// An endpoint (table 9-13). In a little-endian record, bit-fields fill each byte from its lowest bit.
#[derive(Overlay)]
#[overlay(endian = little, size = 5)]
pub struct Endpoint {
    #[overlay(bits = 4)]
    pub number: u8,
    #[overlay(bit = 7)]
    pub direction: Direction,
    pub transfer: Transfer,
    #[overlay(at = 2, bits = 11)]
    pub max_packet_size: u16,
    /// Further transactions in each microframe, at high speed.
    #[overlay(bits = 2)]
    pub extra_transactions: u8,
    #[overlay(at = 4)]
    pub interval: u8,
}

/// Which way data goes, as the host sees it.
#[derive(Overlay, Debug, PartialEq)]
#[overlay(bits = 1, exhaustive)]
pub enum Direction {
    Out,
    In,
}

/// How an endpoint is scheduled.
#[derive(Overlay, Debug, PartialEq)]
#[overlay(bits = 2, exhaustive)]
pub enum Transfer {
    Control,
    Isochronous,
    Bulk,
    Interrupt,
}

/// The class of a HID interface.
pub const HID_CLASS: u8 = 3;
/// The type of a HID descriptor. Other classes, such as DFU and smart cards, use the same number for their own.
pub const HID_KIND: u8 = 0x21;

/// The body of a HID descriptor.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Hid<'a> {
    pub version: Version,
    pub country: u8,
    pub count: u8,
    #[overlay(count = count)]
    pub descriptors: List<'a, HidEntry>,
}

/// A report descriptor (type 0x22) or a physical one (0x23), which the host fetches separately.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct HidEntry {
    pub kind: u8,
    pub length: u16,
}

/// What a device, a function or an interface does.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Class {
    pub base: u8,
    pub subclass: u8,
    pub protocol: u8,
}

/// A version in binary-coded decimal: 0x0210 is 2.10.
#[derive(Overlay)]
#[overlay(word = u16)]
pub struct Version {
    pub minor: u8,
    pub major: u8,
}

impl fmt::Display for ClassView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02x}/{:02x}/{:02x}", self.base(), self.subclass(), self.protocol())
    }
}

impl fmt::Display for VersionBits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}.{:02x}", self.major(), self.minor())
    }
}
