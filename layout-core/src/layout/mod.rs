//! The description of a layout as data: [`Layout`] and the types inside it.
//!
//! Everything here can be read in const code, and is absent from a binary that does not use it.

mod argument;
pub(crate) mod compare;
pub(crate) mod constant;
mod expr;
mod facts;
mod fingerprint;
pub(crate) mod framing;
mod lookup;
mod place;
mod ty;
pub(crate) mod width;

pub use argument::Argument;
pub use constant::Constant;
pub use expr::{Expr, Operator};
pub(crate) use facts::Facts;
pub use framing::{Coding, Encoding, Extent, Framing, Parameter, Prefix, Sum, Target, Terminator};
pub use lookup::Found;
pub(crate) use lookup::same_text;
#[doc(hidden)]
pub use place::Place;
pub use ty::Type;

use crate::Endian;

/// The names, positions and types of one description. It is what `Foo::LAYOUT` refers to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The name of the annotated item.
    pub name: &'static str,
    /// What its type and const parameters stand for.
    pub arguments: &'static [Argument],
    /// Its name in C, from `c_name`.
    pub c_name: Option<&'static str>,
    /// What the item describes.
    pub kind: Kind,
    /// The size in bytes, rounded up. For a variable record, the size of its fixed fields.
    pub size: usize,
    /// The size in bits.
    pub bits: u64,
    /// The alignment in bytes. A view ignores it; [`Aligned`](crate::Aligned) has it.
    pub align: usize,
    /// The byte order, or `None` where whatever holds this layout supplies it.
    pub endian: Option<Endian>,
    /// The C rules that placed the fields, if any.
    pub abi: Option<Abi>,
    /// Whether the size depends on the data.
    pub variable: bool,
    /// For a variable record, the multiple to which it is padded; otherwise 1.
    pub padded_to: usize,
    /// Whether another target could give another layout, through `endian = native`, `abi = c`, a
    /// pointer-sized field or a `#[repr(C)]` enum. A type alias such as `c_long` cannot be seen, and is not counted.
    pub target_dependent: bool,
    /// The fields, members or tagged variants, as they are declared.
    pub fields: &'static [FieldLayout],
    /// The named values of an enum.
    pub values: &'static [EnumValue],
    /// The name of an enum's `other` variant.
    pub other: Option<&'static str>,
    /// A word's own `default`, to which its fields' are applied.
    pub default: u128,
    /// The values that it takes from its parent.
    pub given: &'static [Parameter],
    /// For a register block, the mirrors that it states.
    pub mirrors: Mirrors,
    pub(crate) facts: Facts,
}

/// How many bytes above each of a block's registers the hardware mirrors it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mirrors {
    /// The mirror in which writing 1 sets a bit.
    pub set: Option<u32>,
    /// The one in which it clears a bit.
    pub clear: Option<u32>,
    /// The one in which it inverts a bit.
    pub toggle: Option<u32>,
}

impl Mirrors {
    pub(crate) const NONE: Self = Self { set: None, clear: None, toggle: None };

    /// The three offsets, with 0 for one that is not stated.
    pub(crate) const fn offsets(self) -> [u32; 3] {
        const fn or_zero(offset: Option<u32>) -> u32 {
            if let Some(offset) = offset { offset } else { 0 }
        }
        [or_zero(self.set), or_zero(self.clear), or_zero(self.toggle)]
    }

    /// Whether none is stated.
    pub(crate) const fn is_empty(self) -> bool {
        matches!(self, Self { set: None, clear: None, toggle: None })
    }
}

/// What a [`Layout`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Fields one after another.
    Record,
    /// Members that all start at 0.
    Union,
    /// The bits of one integer.
    Word {
        /// Whether bit 0 is the highest bit.
        msb0: bool,
    },
    /// Named values.
    Enum {
        /// Whether the number has a sign.
        signed: bool,
        /// Whether the number's Rust type is this many bytes wide.
        repr_size: usize,
    },
    /// A union of which a tag selects one variant.
    Tagged,
    /// Another name for its one field.
    Newtype,
    /// A device's registers. A register's address is its [`offset`](FieldLayout::offset).
    Registers {
        /// Whether each address holds one register of any width, rather than one byte. Offsets,
        /// spans, strides and the size then count eight bits for each address.
        indexed: bool,
    },
}

/// The rules of a C compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Abi {
    /// Those of the target being built for.
    C,
    /// System V with naturally aligned types: x86-64, PowerPC, RISC-V.
    Sysv,
    /// System V on 32-bit x86, where eight-byte types have alignment 4.
    I386,
    /// Arm, 32-bit and 64-bit.
    Aapcs,
    /// Microsoft's, on 64-bit Windows.
    Msvc,
}

/// One field of a [`Layout`].
///
/// Bits are numbered as the layout's own attributes number them. In a big-endian record bit 0 is
/// the highest bit of byte 0, and in a little-endian one the lowest.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FieldLayout {
    /// The name of the accessor: the field's own, or its `rename`.
    pub name: &'static str,
    /// Its name in C, from `c_name`.
    pub c_name: Option<&'static str>,
    /// The stored type.
    pub ty: Type,
    /// The first bit, from the start of the field's [`run`](Self::run).
    pub bit_offset: u64,
    /// The width of the value; for an array, of one innermost element. 0 if variable.
    pub bit_width: u64,
    /// The bits from the field's first to its last. 0 if variable.
    pub bit_span: u64,
    /// For an array, the distance in bits from one element to the next.
    pub stride: u64,
    /// For a value in pieces, the pieces, lowest first.
    pub pieces: &'static [Piece],
    /// The byte order, or `None` where whatever holds the layout supplies it.
    pub endian: Option<Endian>,
    /// Whether `bits` or `bit` is written on the field.
    pub bitfield: bool,
    /// Whether the field lies over others and takes no room.
    pub alias: bool,
    /// Whether the field's own fields appear on its parent.
    pub flatten: bool,
    /// Whether the field has no accessors, and no part in `==`.
    pub reserved: bool,
    /// What may be done with the field.
    pub access: Access,
    /// Whether reading the register changes the device.
    pub read_effect: bool,
    /// Whether the array goes over a bus in one transfer. Where it takes one address, its `stride` is 0.
    pub burst: bool,
    /// Whether any number of bytes pass through the register's one address.
    pub fifo: bool,
    /// Its value in `new()`, from `default` or `magic`.
    pub default: Option<Constant<'static>>,
    /// Whether `view` refuses any value but that one.
    pub magic: bool,
    /// The source text of the field's `require`.
    pub require: Option<&'static str>,
    /// The consts that are operands in `require` or in an [`Expr::Opaque`], each as an [`Expr::Const`].
    pub consts: &'static [(&'static str, Expr)],
    /// The stretch of a variable record that the field is in. Run 0 starts the record, and each
    /// later one starts where the one before ends. A variable field is the last of its run.
    pub run: usize,
    /// The size in bytes of the fixed fields of this field's run.
    pub run_size: usize,
    /// The multiple, counted from the record's start, to which this field's run skips first. With `when`, only
    /// the field itself does, and only where it is present.
    pub run_align: usize,
    /// Where the field ends.
    pub extent: Extent,
    /// The condition under which the field is present.
    pub when: Option<&'static Expr>,
    /// For a tagged union, the path of the field that holds its tag.
    pub tag: Option<&'static str>,
    /// Whether a tagged union is as large as the variant present, rather than as its largest.
    pub shrink: bool,
    /// For a variant of a tagged union, the tags that select it. Empty for the `other` variant.
    pub tags: &'static [TagRange],
    /// Its codec, terminator, arguments and their kin.
    pub framing: &'static Framing,
    /// For an array, the bits from an element's first to its last.
    pub(crate) element_span: u64,
    /// The message of the setter's panic.
    pub(crate) refusal: &'static str,
}

impl FieldLayout {
    /// Whether it is part of a run.
    pub(crate) const fn is_fixed(&self) -> bool {
        matches!(self.extent, Extent::Fixed) && self.when.is_none()
    }

    /// The multiple to which its run skips.
    pub(crate) const fn shared_align(&self) -> usize {
        if self.when.is_some() { 1 } else { self.run_align }
    }

    /// The multiple to which it skips by itself.
    pub(crate) const fn own_align(&self) -> usize {
        if self.when.is_some() { self.run_align } else { 1 }
    }

    /// The byte that holds the field's first bit.
    #[must_use]
    pub const fn offset(&self) -> usize {
        (self.bit_offset / 8) as usize
    }
}

/// What may be done with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Read and written.
    ReadWrite,
    /// Only read.
    ReadOnly,
    /// Only written.
    WriteOnly,
    /// Read, and cleared by writing 1.
    WriteOneToClear,
    /// Read, and cleared by writing 0.
    WriteZeroToClear,
    /// Read, and set by writing 1.
    WriteOneToSet,
    /// Read, and set by writing 0.
    WriteZeroToSet,
    /// Read, and inverted by writing 1.
    WriteOneToToggle,
    /// Read, and inverted by writing 0.
    WriteZeroToToggle,
}

/// One piece of a value that is stored in several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The first bit.
    pub start: u64,
    /// The bit after the last.
    pub end: u64,
}

/// Tags that select a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TagRange {
    /// The lowest.
    pub first: i128,
    /// The highest.
    pub last: i128,
}

/// One named value of an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EnumValue {
    /// The variant's name.
    pub name: &'static str,
    /// Its name in C, from `c_name`.
    pub c_name: Option<&'static str>,
    /// Its number. One of a `repr(u128)` enum above `i128::MAX` wraps around.
    pub value: i128,
}
