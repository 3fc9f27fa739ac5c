// The types of board.lock, written by `overlay import`.

use layout_core::{FixedStr, List, Overlay};

pub const BOARD_REVISION: i32 = 3;
pub const __BOARD_REVISION: i32 = 4;
/// `board_lowest` in C.
pub const BOARD_LOWEST: i32 = -7;

/// The C struct `halves`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, pack = 2, size = 16, c_name = "halves")]
pub struct Halves {
    pub a: u8,
    #[overlay(assert_offset = 2)]
    pub b: u32,
    #[overlay(assert_offset = 6)]
    pub c: u8,
    #[overlay(assert_offset = 8)]
    pub d: u64,
}

/// The C enum `link_state`.
#[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
#[overlay(c_name = "link_state")]
#[repr(u32)]
pub enum LinkState {
    #[overlay(c_name = "LINK_DOWN")]
    Down = 0,
    #[overlay(c_name = "LINK_UP")]
    Up = 1,
    #[overlay(c_name = "LINK_TESTING")]
    Testing = 5,
    #[overlay(other)]
    Other(u32),
}

impl LinkState {
    /// `LINK_LAST` in C.
    pub const LAST: Self = Self::Testing;
}

/// The C typedef `port_t`.
pub type Port = u16;

/// The C struct `point_t`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 4, c_name = "point_t")]
pub struct Point {
    pub x: i16,
    #[overlay(assert_offset = 2)]
    pub y: i16,
}

/// The C struct `ip6_hdr`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 96, c_name = "ip6_hdr")]
pub struct Ip6Hdr {
    pub r#type: u8,
    #[overlay(bits = 12, assert_bit = 8)]
    pub level: u32,
    #[overlay(bits = 5, assert_bit = 20)]
    pub delta: i32,
    #[overlay(bits = 3)]
    pub _pad: u8,
    #[overlay(bits = 1, assert_bit = 28)]
    pub ready: bool,
    #[overlay(bits = 3, assert_bit = 29)]
    pub state: LinkState,
    #[overlay(assert_offset = 4, endian = big)]
    pub port: Port,
    #[overlay(assert_offset = 8)]
    pub sums: [u32; 2],
    #[overlay(assert_offset = 16, flatten)]
    pub _union: Ip6HdrSamplePeriodUnion,
    #[overlay(assert_offset = 24)]
    pub name: FixedStr<5>,
    #[overlay(assert_offset = 29)]
    pub peers: [[u8; 6]; 2],
    #[overlay(assert_offset = 44)]
    pub wanted: LinkState,
    #[overlay(assert_offset = 48)]
    pub len: u64,
    /// An address on the target.
    #[overlay(assert_offset = 56)]
    pub text: u64,
    /// An address on the target.
    #[overlay(assert_offset = 64)]
    pub origin: u64,
    /// An address on the target.
    #[overlay(assert_offset = 72)]
    pub callback: u64,
    #[overlay(assert_offset = 80)]
    pub corners: [Point; 2],
    #[overlay(assert_offset = 88)]
    pub u: Ip6HdrU,
}

/// The unnamed union in `ip6_hdr`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 8)]
pub union Ip6HdrSamplePeriodUnion {
    pub sample_period: u64,
    #[overlay(flatten)]
    pub _struct: Ip6HdrLowStruct,
}

/// The unnamed struct in `ip6_hdr`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 8)]
pub struct Ip6HdrLowStruct {
    pub low: u16,
    #[overlay(assert_offset = 2)]
    pub high: u16,
    #[overlay(assert_offset = 4, flatten)]
    pub _union: Ip6HdrRatioUnion,
}

/// The unnamed union in `ip6_hdr`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 4)]
pub union Ip6HdrRatioUnion {
    pub ratio: f32,
    #[overlay(c_name = "_trim")]
    pub trim: i8,
}

/// The unnamed union in `ip6_hdr.u`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 8)]
pub union Ip6HdrU {
    pub real: f64,
    #[overlay(bits = 9)]
    pub flags: u32,
}

/// The C typedef `mac_t`.
pub type Mac = [u8; 6];

/// The C struct `roomy`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 48, c_name = "roomy")]
pub struct Roomy {
    pub a: u8,
    #[overlay(align = 16, assert_offset = 16)]
    pub b: u8,
    #[overlay(bits = 2, assert_bit = 136)]
    pub c: u8,
    #[overlay(bits = 22)]
    pub _pad: u32,
    #[overlay(bits = 2, assert_bit = 160)]
    pub d: u8,
    #[overlay(at = 40)]
    pub e: u8,
}

/// The C struct `samples`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 8, c_name = "samples")]
pub struct Samples<'a> {
    pub id: u32,
    #[overlay(assert_offset = 4)]
    pub n: u8,
    #[overlay(assert_offset = 6, rest)]
    pub values: List<'a, i16>,
}

/// The C struct `tight`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, packed, size = 13, c_name = "tight")]
pub struct Tight {
    #[overlay(bits = 5)]
    pub a: u32,
    #[overlay(bits = 30, assert_bit = 5)]
    pub b: i32,
    #[overlay(assert_offset = 5)]
    pub c: u64,
}
