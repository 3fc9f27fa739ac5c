//! All that generated code names. None of it is public API, and any release may change it.

#[cfg(feature = "bitflags")]
pub use bitflags::Flags;
pub use core::clone::Clone;
pub use core::cmp::{Eq, PartialEq};
pub use core::convert::{From, TryFrom};
pub use core::default::Default;
pub use core::fmt::{self, Debug, Formatter};
pub use core::hash::{Hash, Hasher};
pub use core::marker::{Copy, PhantomData, Sized};
pub use core::mem::{align_of, discriminant, offset_of, size_of};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use core::{panic, primitive};

pub use layout_derive::{__assertion as assertion, __lift as lift};

pub use crate::assert::{Outline, Stretch, check_extends, check_same, check_starts_with};
pub use crate::bits::{
    Declared, In, Lens, PieceOf, get, get_signed, join, or_refuse, scatter, set, set_signed, store, try_set,
    try_set_signed,
};
pub use crate::cast::{
    OnlyPlain, Pair, Plain, Primitive, Readable, Wider, bytes_of, bytes_of_mut, many, many_mut, one, one_mut,
    one_or_zeros, zeroed,
};
pub use crate::codec::Codec;
#[cfg(feature = "arbitrary")]
pub use crate::ecosystem::arbitrary;
#[cfg(feature = "defmt")]
pub use crate::ecosystem::defmt as log;
#[cfg(feature = "serde")]
pub use crate::ecosystem::serde;
pub use crate::error::Label;
pub use crate::expr::*;
pub use crate::field::unknown::{Holder, Int, unknown_at};
pub use crate::field::*;
pub use crate::fill::*;
pub use crate::fixed::aligned::{Align, Alignment};
pub use crate::fixed::inspect::Inspect;
pub use crate::fixed::transfer::{Origin, check_transfer, transfer};
pub use crate::framing::*;
pub use crate::layout::constant::untyped;
pub use crate::layout::*;
pub use crate::placement::check::{check_field, check_item, check_tag};
pub use crate::placement::framing::{check_framing, check_sum_field, parameter};
pub use crate::placement::instance::{check_room, check_total, check_unpadded};
pub use crate::placement::values::{
    EnumSize, any_negative, check_enum, check_value, enum_layout, enum_value, holder_size,
};
pub use crate::placement::{Plan, Rules, Shape, Spec, Trial, TrialField, Unit as TrialUnit, after, is_checked};
pub use crate::record::{
    At, Generic, checked_lens, layout_of, new_view, new_word, record_at, record_at_mut, unknown_value, word_from_bits,
};
pub use crate::registers::block::{
    CanBeMapped, Details, Handle, Mappable, Part as BlockPart, Row, check_mappable, is_mappable,
};
pub use crate::registers::port::{Advance, Exclusive, Mapped, OverBus, Port, Shared};
pub use crate::registers::{
    Burst, Fifo, Memory, Mirrored, Mmio, MmioRef, Mock, RegisterArray, Transport, Window, access,
};
pub use crate::variable::*;
pub use crate::wire::*;
pub use crate::{
    __declare_generic as declare_generic, __declare_view as declare_view, __declare_word as declare_word,
    __in_no_record as in_no_record, __integrate as integrate, BigEndian, ByteOrder, CodedField, Endian, Error,
    FixedRecord, FixedStr, LittleEndian, NativeEndian, Overlay, Record, UnknownValue, VariableView, VariableViewMut,
    View, Word,
};

/// What `try_set_x` returns.
pub type Checked = Result<(), Error>;
/// That nothing has failed yet.
pub const WRITTEN: Checked = Ok(());
/// What stands for the type `T` in accessors, in a record of the order `O`.
pub type ValueOf<T, O> = <T as Field>::Value<O>;
/// What the getter of a field of type `T` returns.
pub type Get<'a, T, O> = <ValueOf<T, O> as Value>::Get<'a>;
/// What its setter takes.
pub type Set<T, O> = <ValueOf<T, O> as Value>::Set;
/// As many bytes as a field of type `T` takes.
pub type Room<T> = <T as Wire>::Room;
/// What its `x_mut()` returns.
pub type GetMut<'a, T, O> = <StoreOf<T, O> as Store>::Mut<'a, ValueOf<T, O>>;
/// Its store.
pub type StoreOf<T, O> = <ValueOf<T, O> as Value>::Store;
/// The store of an array `T` in a word, or with `bits` or `stride`.
pub type SpreadStore<T, O> = <ValueOf<T, O> as Array>::Store;
/// What the getter of an array returns, for its store `S` and its position `P`.
pub type GetArray<'a, S, P> = <S as Lend>::Ref<'a, P>;
/// What its `x_mut()` returns.
pub type GetArrayMut<'a, S, P> = <S as Lend>::Mut<'a, P>;
/// The type of field `I` of `T`.
pub type FieldOf<T, const I: usize> = <T as Member<I>>::Type;
/// How newtypes of `T` behave.
pub type ClassOf<T> = <ValueOf<T, NativeEndian> as Value>::Class;
/// What the accessor of a block's field of type `T` returns: a `Register`, or a nested block.
pub type Opened<T, H, A, D> = <T as BlockPart>::Handle<H, A, D>;
