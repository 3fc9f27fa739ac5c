// The types of awkward.lock, written by `overlay import`.

use layout_core::{List, Overlay};

/// The C enum `edge`.
#[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
#[overlay(c_name = "edge")]
#[repr(u8)]
pub enum Edge {
    #[overlay(c_name = "EDGE_OTHER")]
    Other = 254,
    #[overlay(c_name = "EDGE_SELF")]
    Self_ = 255,
    #[overlay(other)]
    Unknown(u8) = 0,
}

impl Edge {
    /// `EDGE_SIZE` in C.
    pub const SIZE_2: Self = Self::Self_;
}

/// The C struct `tail_room`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, pad_to = 12, size = 12)]
#[overlay(c_name = "tail_room")]
pub struct TailRoom {
    pub a: i8,
}

/// The C struct `message`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 16, c_name = "message")]
pub struct Message<'a> {
    #[overlay(align = 16)]
    pub kind: i8,
    #[overlay(assert_offset = 1, rest)]
    pub parts: List<'a, TailRoom>,
}

/// The C typedef `envelope`.
pub type Envelope<'a> = Message<'a>;

/// The C typedef `handle`.
pub type Handle = u64;

/// The C struct `inner`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 2, c_name = "inner")]
pub struct Inner {
    pub n: i16,
    /// A flexible array. Its elements start here, and run past the end of the type.
    #[overlay(assert_offset = 2)]
    pub data: [i8; 0],
}

/// The C struct `list`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 24, c_name = "list")]
pub struct List2 {
    pub x: i32,
    #[overlay(assert_offset = 4, c_name = "set_x")]
    pub set_x_2: i32,
    #[overlay(assert_offset = 8, c_name = "__x")]
    pub x_3: i32,
    #[overlay(assert_offset = 12, c_name = "self")]
    pub self_: i32,
    #[overlay(assert_offset = 16, c_name = "CamelCase")]
    pub camel_case: i32,
    #[overlay(assert_offset = 20, flatten)]
    pub _union: ListXMutUnion,
}

/// The unnamed union in `list`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 2)]
pub union ListXMutUnion {
    #[overlay(c_name = "x_mut")]
    pub x_mut_2: i8,
    pub new: i16,
}

/// The C enum `wide`.
#[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
#[overlay(c_name = "wide")]
#[repr(i32)]
pub enum Wide {
    #[overlay(c_name = "WIDE_1")]
    Wide1 = -1,
    #[overlay(c_name = "WIDE_2")]
    Wide2 = 100,
    #[overlay(other)]
    Other(i32),
}

/// The C struct `list_view`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 80, c_name = "list_view")]
pub struct ListView {
    pub a: i8,
    #[overlay(align = 16, assert_offset = 16)]
    pub precise: [u8; 16],
    #[overlay(assert_offset = 32)]
    pub wave: [u8; 8],
    #[overlay(align = 16, assert_offset = 48)]
    pub lanes: [i32; 4],
    #[overlay(bits = 3, assert_bit = 512)]
    pub narrow: i32,
}

/// The C struct `outer`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 8, c_name = "outer")]
pub struct Outer {
    #[overlay(flatten)]
    pub _union: OuterNoneUnion,
    pub after: i32,
    #[overlay(assert_offset = 4)]
    pub last: Inner,
}

/// The unnamed union in `outer`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 0)]
pub union OuterNoneUnion {
    pub none: [i32; 0],
    pub nothing: OuterNothing,
}

/// The unnamed struct in `outer.nothing`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 0)]
pub struct OuterNothing {}

/// The unnamed struct that starts with `unnamed`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = sysv, endian = little, size = 4, c_name = "struct::unnamed")]
pub struct StructUnnamed {
    pub unnamed: i32,
}
