//! What placement can find wrong, and the message for each: place, numbers, remedy.

use super::text::fail_build;
use crate::layout::{EnumValue, FieldLayout, Kind, Layout, Piece, Type};

#[derive(Clone, Copy)]
pub(super) enum Fault {
    TooLarge,
    BadAlign { key: &'static str, align: u64, limit: u64 },
    ZeroWidth,
    EmptyRange(Piece),
    PiecesOverlap { bit: u64 },
    TooWide { width: u64, limit: u64 },
    WrongWidth { width: u64, own: u64 },
    BoolWidth { width: u64 },
    NarrowEnum { width: u64, value: EnumValue },
    DefaultTooWide { value: i128 },
    DefaultIsNumber,
    BytesInWord,
    PastWord { end: u64 },
    MidByte { bit: u64 },
    EndsMidByte { bit: u64 },
    PartBytes { width: u64 },
    OrderOfBits,
    StrideWithoutArray,
    ShortStride { stride: u64, element: u64 },
    HiddenArray,
    NestedBitArray,
    ArrayInPieces,
    WordInPieces,
    AliasPastEnd,
    NoSuchTarget { path: &'static str, parent: &'static str },
    PadTooSmall { size: u64, needed: u64 },
    PadUnaligned { size: u64, align: u64 },
    NeedsExtent,
    ForeignPointer,
    UnknownBitfieldRules,
    NoRegister { width: u64 },
    MixedAddressing,
    KeysOnBlock,
    BlockWithoutOrder,
    UnevenDefault,
    TooManyAddresses,
    NeedsBus,
    NoFifo,
    BlockInOneTransfer,
    RecordWithoutOrder,
    EmptyTransfer,
    ReadOnlyCommand,
    MirrorsOnBus,
    MirrorTooFar { key: &'static str },
    BadMirror { key: &'static str, offset: u64, align: u64 },
    SameMirror { key: &'static str, other: &'static str },
}

impl Fault {
    /// Fails the build. For a fault of the item as a whole, `field` bears the item's name.
    #[track_caller]
    #[rustfmt::skip]
    pub(super) const fn report(self, field: &FieldLayout, owner: &Layout) -> ! {
        let (name, item) = (field.name, owner.name);
        match self {
            Self::TooLarge => fail_build!(
                "`{}` has a negative number in its attributes, or reaches past byte {}, the last that this target allows",
                Text(name), Number(super::MAX_BITS / 8)),
            Self::BadAlign { key, align, limit } => fail_build!(
                "`{}` has `{} = {}`; use a power of two up to {}", Text(name), Text(key), Number(align), Number(limit)),
            Self::ZeroWidth => fail_build!(
                "`{}` has no bits; give it a width, or for C's `:0` give `{}` an `abi` and start the name with `_`",
                Text(name), Text(item)),
            Self::EmptyRange(Piece { start, .. }) => fail_build!(
                "the range of `{}` that starts at bit {} has no bits; write the lower number first, and `..=` to include the last",
                Text(name), Number(start)),
            Self::PiecesOverlap { bit } => fail_build!(
                "two pieces of `{}` hold bit {}; list each bit once", Text(name), Number(bit)),
            Self::TooWide { width, limit } => fail_build!(
                "`{}` is {} bits wide, but its type holds {}; narrow it or use a wider type",
                Text(name), Number(width), Number(limit)),
            Self::WrongWidth { width, own } => fail_build!(
                "`{}` is given {} bits, but its type is exactly {} bits wide; only integers and enums can be narrowed",
                Text(name), Number(width), Number(own)),
            Self::BoolWidth { width } => fail_build!(
                "`{}` is {} bits wide, but a `bool` is one bit or one byte; use `bit = N`, or an integer",
                Text(name), Number(width)),
            Self::NarrowEnum { width, value } => fail_build!(
                "`{}` is {} bits wide, too narrow for its variant `{}` = {}; widen it",
                Text(name), Number(width), Text(value.name), Signed(value.value)),
            Self::DefaultTooWide { value } if field.bit_width == 0 => fail_build!(
                "`{}` has {} bits, which cannot hold its `default`, {}; change the value or widen the word",
                Text(name), Number(owner.bits), Signed(value)),
            Self::DefaultTooWide { value } => fail_build!(
                "`{}` is {} bits wide, which cannot hold its `{}`, {}; change the value or widen the field",
                Text(name), Number(field.bit_width), Text(if field.magic { "magic" } else { "default" }), Signed(value)),
            Self::DefaultIsNumber => fail_build!(
                "`{}` is no integer, enum or word, so an integer cannot be its value; write a value of its type", Text(name)),
            Self::BytesInWord => fail_build!(
                "`{}` has a type with a byte order, but the word `{}` has none; use an integer, `bool`, enum or word, or make `{}` a record",
                Text(name), Text(item), Text(item)),
            Self::PastWord { end } if end > 128 => fail_build!(
                "`{}` ends at bit {}, but `{}` has {} bits; narrow it, or make `{}` a record",
                Text(name), Number(end - 1), Text(item), Number(owner.bits), Text(item)),
            Self::PastWord { end } => fail_build!(
                "`{}` ends at bit {}, but `{}` has {} bits; narrow it or use `word = u{}`",
                Text(name), Number(end - 1), Text(item), Number(owner.bits), Number(super::max(end, 8).next_power_of_two())),
            Self::MidByte { bit } => fail_build!(
                "`{}` starts at bit {} of byte {}; fill the byte first with `#[overlay(bits = {})] _pad: u8`, or give a number its own `bits`",
                Text(name), Number(bit % 8), Number(bit / 8), Number(8 - bit % 8)),
            Self::EndsMidByte { bit } => fail_build!(
                "`{}` ends at bit {} of byte {}; add `#[overlay(bits = {})] _pad: u8`, or `pad_to = {}`",
                Text(name), Number(bit % 8), Number(bit / 8), Number(8 - bit % 8), Number(bit / 8 + 1)),
            Self::PartBytes { width } => fail_build!(
                "`{}` holds something {} bits wide, where only whole bytes can go; put it in a record that fills them",
                Text(name), Number(width)),
            Self::OrderOfBits => fail_build!(
                "`{}` has its own byte order, but is {} bits wide at bit {}; only whole bytes can, so put it in a word of whole bytes",
                Text(name), Number(field.bit_width), Number(field.bit_offset)),
            Self::StrideWithoutArray => fail_build!("`{}` is not an array; remove `stride`", Text(name)),
            Self::ShortStride { stride, element } => fail_build!(
                "the elements of `{}` are {} bits wide, but only {} bits apart; raise `stride`",
                Text(name), Number(element), Number(stride)),
            Self::HiddenArray => fail_build!(
                "`{}` is an array behind another name; in a word, or with `bits` or `stride`, write it as `[T; N]`", Text(name)),
            Self::NestedBitArray => fail_build!(
                "`{}` is an array of arrays; in a word, or with `bits`, give it one dimension", Text(name)),
            Self::ArrayInPieces => fail_build!(
                "`{}` is an array, which cannot be in pieces; use `bits = N` with `stride`", Text(name)),
            Self::WordInPieces => fail_build!(
                "`{}` is a word, which cannot be in pieces; declare its fields here, or make it an integer", Text(name)),
            Self::AliasPastEnd => fail_build!(
                "the alias `{}` ends at byte {}, but the fields of `{}` that it lies over end at byte {}; an alias takes no room, so move it, narrow it or add `pad_to`",
                Text(name), Number((field.bit_offset + field.bit_span).div_ceil(8)), Text(item), Number(field.run_size as u64)),
            Self::NoSuchTarget { path, parent } => fail_build!(
                "`{}` is an alias of `{}.{}`, but `{}` has no such field", Text(name), Text(parent), Text(path), Text(parent)),
            Self::PadTooSmall { size, needed } => fail_build!(
                "`{}` needs {} bytes, more than `pad_to = {}`; raise it or remove a field", Text(name), Number(needed), Number(size)),
            Self::PadUnaligned { size, align } => fail_build!(
                "`{}` has `pad_to = {}`, but in C its size is a multiple of its alignment, {}; use `pad_to = {}`",
                Text(name), Number(size), Number(align), Number(super::round_up(size, align))),
            Self::NeedsExtent => fail_build!(
                "`{}` has variants of variable size; say where it ends with `len = ...`, `rest` or `shrink`", Text(name)),
            Self::ForeignPointer => fail_build!(
                "`{}` is as wide as a pointer of the build's target, but `{}` has another target's `abi`; use `u32` or `u64`, or `abi = c`",
                Text(name), Text(item)),
            Self::NoRegister { .. } if matches!(field.ty.leaf().layout(), Some(Layout { kind: Kind::Record | Kind::Union, .. })) => fail_build!(
                "`{}` is a record or union, but a register is one integer, word or enum; make it a word, or copy whole records with a `RecordSlice`",
                Text(name)),
            Self::NoRegister { .. } if matches!(field.ty.leaf(), Type::Ipv4 | Type::Ipv6 | Type::Str { .. }) => fail_build!(
                "`{}` is an address or text, but a register is one integer, word or enum; use an integer, and convert what you read",
                Text(name)),
            Self::NoRegister { width } => fail_build!(
                "`{}` is {} bits wide, but a register is one integer, word or enum of 1 to 8 whole bytes; use such a type, or an array of one written as `[T; N]`",
                Text(name), Number(width)),
            Self::MixedAddressing => fail_build!(
                "only one of `{}` and its block `{}` has `addressing = index`; give both the same", Text(item), Text(name)),
            Self::KeysOnBlock => fail_build!(
                "`{}` is a block, so `access`, `read_effect`, `default`, `bits` and `endian` go on its registers", Text(name)),
            Self::BlockWithoutOrder => fail_build!(
                "`{}` has an `endian`, which does not reach its block `{}`; give that an `endian` too", Text(item), Text(name)),
            Self::UnevenDefault => fail_build!(
                "the registers of `{}` share one `default`; give one number, or declare them one by one", Text(name)),
            Self::TooManyAddresses => fail_build!("`{}` has addresses of more than 32 bits; split it into several blocks", Text(name)),
            Self::NeedsBus => fail_build!(
                "`{}` is a record, a word of more than 64 bits or a command, which only a bus can carry; add `addressing = byte` or `index` to `{}`, or in memory make it words, or copy whole records with a `RecordSlice`",
                Text(name), Text(item)),
            Self::NoFifo => fail_build!(
                "`{}` is a `fifo`, through which plain bytes pass; make it one `u8`, with no `access` but `ro` or `wo`", Text(name)),
            Self::BlockInOneTransfer => fail_build!(
                "`{}` is a block, whose registers go one by one; for one transfer, make it a record", Text(name)),
            Self::RecordWithoutOrder => fail_build!(
                "`{}` is a record with `endian = generic`, but a device has one order; give the record `endian = big` or `little`", Text(name)),
            Self::EmptyTransfer => fail_build!(
                "`{}` has no bytes to transfer; for a command, which is an address alone, write `{}: ()`", Text(name), Text(name)),
            Self::ReadOnlyCommand => fail_build!("`{}` is a command, which can only be sent; remove its `access`", Text(name)),
            Self::MirrorsOnBus => fail_build!(
                "`{}` has mirrors, but cannot be memory-mapped; remove the offsets, and declare each mirror as a register", Text(name)),
            Self::MirrorTooFar { key } => fail_build!(
                "the `{}` of `{}` is negative, or reaches past the last address; give the distance up from a register to its mirror",
                Text(key), Text(name)),
            Self::BadMirror { key, offset, align } => fail_build!(
                "`{}` has `{} = {}`, but a mirror lies above its register, by a multiple of {} bytes; change the offset",
                Text(name), Text(key), Number(offset), Number(align)),
            Self::SameMirror { key, other } => fail_build!(
                "the `{}` and `{}` of `{}` are the same; give each mirror its own", Text(key), Text(other), Text(name)),
            Self::UnknownBitfieldRules => fail_build!(
                "`{}` is a bitfield, and the C rules for those are not known for this target; name them with `abi = sysv`, `i386`, `aapcs` or `msvc`, or place it with `bits = A..=B`",
                Text(name)),
        }
    }
}
