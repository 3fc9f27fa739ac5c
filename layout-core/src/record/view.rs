//! What every `FooView` offers.

use core::fmt::Debug;
use core::hash::Hash;

use crate::bits::Lens;
use crate::cast::{Plain, bytes_of, bytes_of_mut, reinterpret, zeroed};
use crate::field::{Cast, Decode, Direct, Field, Nested, Stated};
use crate::layout::Place;
use crate::reflect::defaults::initial;
use crate::wire::{self, Context, Wire};
use crate::{ByteOrder, Endian, Error, Overlay};

/// The view of a record or union of fixed size: its bytes, with accessors.
///
/// A view has these functions as its own too, and there they are const. Where a field has taken
/// one of the names, the function is still here: `<FooView as View>::new()`.
pub trait View: Plain + Debug + Eq + Hash + Default + 'static {
    /// The annotated item.
    type Item: Overlay + Field;
    /// The byte order.
    type Order: ByteOrder;
    /// `[u8; SIZE]`. Where the size depends on a parameter, it is some type of that size.
    type Bytes: Plain;
    #[doc(hidden)]
    type Align: Copy;

    /// The view with every `default` and `magic` in place, and zeros elsewhere.
    const NEW: Self = initial(Self::Item::LAYOUT, place_of::<Self>());

    /// Returns [`NEW`](Self::NEW).
    #[inline]
    #[must_use]
    fn new() -> Self {
        Self::NEW
    }

    /// The view with these bytes. Neither `magic` nor `require` is checked.
    #[inline]
    #[must_use]
    fn from_bytes(bytes: Self::Bytes) -> Self {
        reinterpret(bytes)
    }

    /// A copy of the bytes.
    #[inline]
    #[must_use]
    fn to_bytes(&self) -> Self::Bytes {
        reinterpret(*self)
    }

    /// The bytes.
    #[inline]
    #[must_use]
    fn as_bytes(&self) -> &[u8] {
        bytes_of(self)
    }

    /// The bytes, for writing.
    #[inline]
    #[must_use]
    fn as_bytes_mut(&mut self) -> &mut [u8] {
        bytes_of_mut(self)
    }

    /// Checks the bytes as [`Overlay::view`] does, after `from_bytes` or a setter has left them unchecked.
    ///
    /// # Errors
    ///
    /// The one that `view` would give.
    #[inline]
    fn check(&self) -> Result<(), Error> {
        <Self::Item as Wire>::parse::<Self::Order>(bytes_of(self), Context::top::<Self::Item>()).map(drop)
    }

    /// The annotated struct with this view's values.
    ///
    /// # Errors
    ///
    /// As for [`Overlay::decode`].
    #[inline]
    fn to_fields(&self) -> Result<Self::Item, Error>
    where
        Self::Item: Decode,
    {
        wire::decode::<Self::Item, Self::Order>(bytes_of(self), Context::top::<Self::Item>())
    }

    /// The view with the values of the annotated struct, and zeros where it has no field.
    ///
    /// # Errors
    ///
    /// As for [`Overlay::encode`].
    #[inline]
    fn from_fields(fields: &Self::Item) -> Result<Self, Error>
    where
        Self::Item: Decode,
    {
        let mut view = zeroed::<Self>();
        wire::encode::<Self::Item, Self::Order, Stated>(fields, bytes_of_mut(&mut view), Context::top::<Self::Item>())?;
        Ok(view)
    }
}

impl<V: View> Direct for V {
    type Store = Cast<V>;
    type Class = Nested;
}

pub(crate) const fn place_of<V: View>() -> Place {
    Place::whole(size_of::<V>() * 8, Endian::of::<V::Order>().is_big())
}

/// `new`, as a const function. Being generic, it keeps `cargo check` from evaluating every view's `NEW`.
#[folded]
#[must_use]
pub const fn new_view<V: View>() -> V {
    V::NEW
}

/// The `size` bytes of the record at `at`.
#[folded]
#[must_use]
pub const fn record_at<'a>(at: &Lens, bytes: &'a [u8], size: usize) -> &'a [u8] {
    crate::cast::many(bytes, at.offset(), size)
}

/// The same, for writing.
#[folded]
pub const fn record_at_mut<'a>(at: &Lens, bytes: &'a mut [u8], size: usize) -> &'a mut [u8] {
    crate::cast::many_mut(bytes, at.offset(), size)
}
