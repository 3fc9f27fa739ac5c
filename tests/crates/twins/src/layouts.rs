//! The descriptions whose accessors are compared.

use core::net::Ipv4Addr;

use layout_core::Overlay;

#[derive(Overlay, Clone, Copy, PartialEq)]
#[overlay(bits = 2, exhaustive)]
pub enum Speed {
    Off,
    Low,
    High,
    Top,
}

#[derive(Overlay, Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Protocol {
    Tcp = 6,
    Udp = 17,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u32)]
pub struct Control {
    pub enable: bool,
    pub speed: Speed,
    #[overlay(bits = 5)]
    pub trim: i8,
    pub divisor: u8,
    #[overlay(bits = 4, access = w1c)]
    pub pending: u8,
    pub pins: [Speed; 4],
    #[overlay(bits = [30..32, 28])]
    pub split: u8,
}

macro_rules! records {
    ($($name:ident $order:ident)*) => {$(
        #[derive(Overlay)]
        #[overlay(endian = $order, size = 48)]
        pub struct $name {
            #[overlay(bits = 4)]
            pub first: u8,
            #[overlay(bits = 4)]
            pub second: u8,
            pub protocol: Protocol,
            #[overlay(assert_offset = 2)]
            pub length: u16,
            #[overlay(bits = 3)]
            pub flags: u8,
            #[overlay(bits = 13)]
            pub fragment: u16,
            #[overlay(bits = 4)]
            pub class: u8,
            #[overlay(bits = 20)]
            pub flow: u32,
            #[overlay(bits = 24, assert_offset = 9)]
            pub sample: i32,
            #[overlay(flatten, assert_offset = 12)]
            pub control: Control,
            pub stamp: u64,
            #[overlay(assert_offset = 24)]
            pub source: Ipv4Addr,
            pub scale: f32,
            #[overlay(assert_offset = 32)]
            pub ports: [u16; 4],
            #[overlay(bits = 1, assert_offset = 40)]
            pub marks: [bool; 64],
        }
    )*};
}

records!(Big big Little little);

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Marked {
    #[overlay(magic = 0xCAFE)]
    pub magic: u16,
    pub value: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Framed<'a> {
    pub kind: u8,
    pub words: u8,
    #[overlay(len = words * 4)]
    pub body: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Ring<const N: usize> {
    pub flags: u16,
    pub index: u16,
    pub slots: [u16; N],
    pub event: u16,
}

/// `Ring<8>`, written out.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Ring8 {
    pub flags: u16,
    pub index: u16,
    pub slots: [u16; 8],
    pub event: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Wrapped<T> {
    pub sync: u8,
    pub body: T,
    pub sum: u16,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u12)]
pub struct Jump {
    #[overlay(bits = 4..12)]
    pub target: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(tagged)]
pub enum Operands {
    #[overlay(tag = 0)]
    Halt,
    #[overlay(tag = 5)]
    Jump(Jump),
}

#[derive(Overlay)]
#[overlay(word = u16)]
pub struct Instruction {
    #[overlay(bits = 4)]
    pub opcode: u8,
    #[overlay(tag = opcode)]
    pub operands: Operands,
}

#[derive(Overlay)]
#[overlay(registers)]
pub struct Device {
    pub data: u32,
    pub control: Control,
    pub channels: [u32; 4],
    pub narrow: u8,
}
