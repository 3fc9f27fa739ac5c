//! The traits between a field's type and its accessors.
//!
//! A getter is `CONV.wrap(STORE.get(bytes, LENS))`, and a setter the reverse. The
//! [`Store`] moves bits, and the conversion makes them an enum, an address or a newtype. Trait
//! methods cannot be const, so both steps are inherent functions of types that the traits name.

pub(crate) mod address;
pub(crate) mod array;
pub(crate) mod builtin;
mod class;
mod elements;
mod filling;
pub(crate) mod fixed_str;
mod integer;
mod magic;
mod memory;
mod probe;
mod scalar;
pub(crate) mod slot;
pub(crate) mod unknown;
mod via;

pub use builtin::Function;
pub use class::{Nested, Opaque, Simple, WideWord};
pub use elements::{Array, Elements};
pub use filling::{Filled, Filling, Stated};
pub use integer::IntegerField;
pub use magic::check_magic;
pub use memory::{Cast, Whole};
pub use probe::{Either, HasLayout, NoLayout, require_layout};
pub use scalar::{Flag, Integer, Scalar};
pub use via::{Convert, Probe, Total, Via};

use crate::bits::{Declared, Lens};
use crate::cast::{Plain, Readable, bytes_of};
use crate::error::attempt;
use crate::layout::constant::Leaf;
use crate::layout::{Constant, Type};
use crate::placement::Shape;
use crate::{ByteOrder, Error};

/// A type that a field of fixed size can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a field of fixed size",
    label = "no layout is known for this type",
    note = "for a type of your own, add `#[derive(Overlay)]` to it, or store it as a number with `#[overlay(raw = u32)]`",
    note = "a record of variable size needs `#[overlay(variable)]` here, and a tagged union `#[overlay(tag = field)]`"
)]
pub trait Field {
    /// Its description.
    const TYPE: Type;
    /// Its measures.
    const SHAPE: &'static Shape = &Shape::of(Self::TYPE);
    /// What stands for it in accessors, in a record of the order `O`: a view for a record.
    type Value<O: ByteOrder>: Value;

    /// Checks every `magic` and `require` inside.
    #[folded]
    fn verify<O: ByteOrder>(_bytes: &[u8], _at: &Lens) -> Result<(), Error> {
        Ok(())
    }
}

/// A type that accessors take.
pub trait Value: Sized + 'static {
    /// How its bits are moved.
    type Store: Store;
    /// Has `wrap` and `unwrap` as inherent const functions.
    type Conv;
    /// How arrays and newtypes of it behave.
    type Class: Class<Self>;
    /// What a getter returns.
    type Get<'a>;
    /// What a setter takes, when the field is not written as an array.
    type Set;
    /// What a getter returns, without the borrow.
    type Copied;
    /// As many bytes as it takes in a record, if that is whole bytes.
    type Room: Plain + 'static;
    /// The one value of `Conv`.
    const CONV: Self::Conv;

    /// From what is stored.
    fn wrap(raw: <Self::Store as Store>::Get<'_>) -> Self::Get<'_>;
    /// To what is stored.
    fn unwrap(&self) -> Raw<Self>;
    /// Reads a copy.
    fn copy(bytes: &[u8], at: &Lens) -> Self::Copied;
}

/// The form in which a value is stored.
pub type Raw<V> = <<V as Value>::Store as Store>::Raw;

/// A way to move bits. Each also has `get`, `get_mut` and `try_set` as const functions.
pub trait Store: Sized + 'static {
    /// The one value of this type.
    const IT: Self;
    /// What is written.
    type Raw: Readable;
    /// What is read.
    type Get<'a>;
    /// What `x_mut()` returns.
    type Mut<'a, V: Value<Store = Self>>;
    /// Enough bytes for the stored form.
    type Bytes: Plain + 'static;
    /// The innermost elements of `Raw`.
    const LEAF: Leaf;
    /// How many of those there are, and how many in each outermost element.
    const LEAVES: usize = 1;
    /// See `LEAVES`.
    const STEP: usize = 1;

    /// Reads.
    fn read<'a>(bytes: &'a [u8], at: &Lens) -> Self::Get<'a>;
    /// Reads a copy.
    fn copy(bytes: &[u8], at: &Lens) -> Self::Raw;
    /// Borrows for writing.
    fn borrow<'a, V: Value<Store = Self>>(bytes: &'a mut [u8], at: &Lens) -> Self::Mut<'a, V>;
    /// Refuses a value that does not fit.
    #[folded]
    fn check(_raw: &Self::Raw, _at: &Lens) -> Result<(), Error> {
        Ok(())
    }
    /// Writes a value that fits.
    fn write(bytes: &mut [u8], at: &Lens, raw: &Self::Raw);
    /// Writes a value, unless it does not fit.
    #[folded]
    fn put(bytes: &mut [u8], at: &Lens, raw: &Self::Raw) -> Result<(), Error> {
        attempt!(Self::check(raw, at));
        Self::write(bytes, at, raw);
        Ok(())
    }
}

/// A value that is stored as it is: a number, a word or a view.
pub trait Direct: Copy + 'static {
    /// How its bits are moved.
    type Store: Store<Raw = Self>;
    /// How arrays and newtypes of it behave.
    type Class: Class<Self>;
}

/// The conversion of a [`Direct`] value.
pub struct Same;

#[allow(missing_docs, reason = "see `Value`")]
impl Same {
    #[folded]
    pub const fn wrap<T>(self, raw: T) -> T {
        raw
    }

    #[folded]
    pub const fn unwrap<T: Copy>(self, value: &T) -> T {
        *value
    }
}

impl<T: Direct> Value for T {
    type Store = T::Store;
    type Conv = Same;
    type Class = T::Class;
    type Get<'a> = <T::Store as Store>::Get<'a>;
    type Set = T;
    type Copied = T;
    type Room = <T::Store as Store>::Bytes;
    const CONV: Same = Same;

    #[folded]
    fn wrap(raw: <T::Store as Store>::Get<'_>) -> Self::Get<'_> {
        raw
    }

    #[folded]
    fn unwrap(&self) -> T {
        *self
    }

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> T {
        T::Store::copy(bytes, at)
    }
}

/// A [`Field`] that has an owned form.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no owned form, so there is no `decode` or `encode`",
    note = "an alias, a union or a function pointer lies inside; use `view`, or copy the view, which is the value"
)]
pub trait Decode: Field + Sized {
    /// Reads the owned value.
    fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error>;

    /// Writes it into zeroed bytes, which are thrown away if this fails.
    fn store<O: ByteOrder, F: Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error>;

    /// Reads an array, whose elements hold `step` leaves each if they are arrays too.
    #[inline]
    fn load_array<O: ByteOrder, const N: usize>(bytes: &[u8], at: &Lens, step: usize) -> Result<[Self; N], Error> {
        let mut items = [const { None }; N];
        for (index, item) in items.iter_mut().enumerate() {
            *item = Some(Self::load::<O>(bytes, &at.element(index, step))?);
        }
        Ok(items.map(|item| item.unwrap_or_else(|| crate::cast::out_of_bounds())))
    }
}

/// [`Decode`], for the bounds of a description with parameters.
///
/// A bound that implied [`Field`] would hide that trait's types from the code that it bounds.
#[allow(missing_docs, reason = "see `Decode`")]
pub trait Decodes: Sized {
    fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error>;
    fn store<O: ByteOrder, F: Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error>;
}

impl<T: Decode> Decodes for T {
    #[folded]
    fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error> {
        <T as Decode>::load::<O>(bytes, at)
    }

    #[folded]
    fn store<O: ByteOrder, F: Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
        <T as Decode>::store::<O, F>(self, bytes, at)
    }
}

/// Gives the types of a description's fields to a parent that flattens it.
pub trait Member<const I: usize> {
    /// The type of field `I`.
    type Type;
}

/// Reads a value outside const code.
#[folded]
pub fn read<'a, V: Value>(bytes: &'a [u8], at: &Lens) -> V::Get<'a> {
    V::wrap(V::Store::read(bytes, at))
}

/// Writes a value outside const code, unless it does not fit.
#[folded]
pub fn put<V: Value>(bytes: &mut [u8], at: &Lens, value: &V) -> Result<(), Error> {
    V::Store::put(bytes, at, &value.unwrap())
}

/// The same as a setter does, which panics.
#[folded]
#[track_caller]
pub fn put_or_refuse<V: Value>(bytes: &mut [u8], at: &Lens, value: &V) {
    crate::bits::or_refuse(at, put(bytes, at, value));
}

/// The conversion for a value whose type the derive cannot name.
#[folded]
pub const fn conv_of<V: Value>(_: &V) -> V::Conv {
    V::CONV
}

/// Describes a stored value.
#[folded]
pub const fn constant<S: Store>(raw: &S::Raw) -> Constant<'_> {
    Constant::of(bytes_of(raw), S::LEAF)
}

/// One way for arrays and newtypes of `V` to behave.
pub trait Class<V: Value> {
    /// The store of `[V; N]`.
    type ArrayStore<const N: usize>: Store<Raw = [Raw<V>; N]>;
    /// The class of `[V; N]`.
    type ArrayClass<const N: usize>: Class<[V; N]>;
    /// What stands in accessors for the newtype `New` of `V`.
    type Newtype<New: Value>: Value;
    /// The store of such a newtype.
    type InnerStore: Store;
    /// What converts between that store and the newtype's field.
    type InnerConv;
    /// The one value of `InnerConv`.
    const INNER_CONV: Self::InnerConv;
    /// `Number` if a register of `V` is accessed as one number, and otherwise `Bytes`.
    type Accessed<Number, Bytes>;

    /// Makes whichever of the two that is.
    fn accessed<P, Number: From<P>, Bytes: From<P>>(port: P) -> Self::Accessed<Number, Bytes>;
}

/// What the accessors of a field that is written as an array return: the position is in the type.
pub trait Lend: Store {
    /// What the getter returns.
    type Ref<'a, P: Declared>;
    /// What `x_mut()` returns.
    type Mut<'a, P: Declared>;
}
