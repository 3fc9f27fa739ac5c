//! What every `FooView` and `FooBits` offers.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};

use crate::bits::{Lens, misfit};
use crate::cast::{Plain, bytes_of, bytes_of_mut, reinterpret, zeroed};
use crate::field::{Cast, Decode, Direct, Field, Nested, Primitive, Scalar};
use crate::layout::Place;
use crate::layout::constant::fill_defaults;
use crate::layout::mask::{Mask, WINDOW, windows};
use crate::layout::seen::Shown;
use crate::layout::width::ones;
use crate::layout::{Layout, Type};
use crate::overlay::label_of;
use crate::variable::{self, Context};
use crate::{ByteOrder, Endian, Error, NativeEndian, Overlay};

/// The view of a record or union of fixed size: its bytes, with accessors.
///
/// A view has these functions as its own too, and there they are const. Where a field has taken
/// one of the names, the function is still here: `<FooView as View>::new()`.
pub trait View: Plain + Debug + Eq + Hash + Default + 'static {
    /// The annotated item.
    type Item: Overlay;
    /// The byte order.
    type Order: ByteOrder;
    /// `[u8; SIZE]`.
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
        variable::decode::<Self::Item, Self::Order>(bytes_of(self), Context::top::<Self::Item>())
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
        variable::encode::<Self::Item, Self::Order>(fields, bytes_of_mut(&mut view), Context::top::<Self::Item>())?;
        Ok(view)
    }
}

impl<V: View> Direct for V {
    type Store = Cast<V>;
    type Class = Nested;
}

/// The `FooRef` or `FooMut` of a variable record.
///
/// Both have these functions as their own too. Where a field has taken one of the names, the
/// function is still here: `VariableView::len(&record)`.
pub trait VariableView {
    /// The bytes of the whole record.
    fn as_bytes(&self) -> &[u8];

    /// The size of the whole record in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether the record has no bytes.
    #[inline]
    fn is_empty(&self) -> bool {
        self.as_bytes().is_empty()
    }
}

/// The `FooMut` of a variable record.
pub trait VariableViewMut: VariableView {
    /// `FooRef`.
    type Ref<'a>
    where
        Self: 'a;

    /// The bytes of the whole record, for writing. Its parts stay where `view_mut` found them.
    fn as_bytes_mut(&mut self) -> &mut [u8];

    /// The record, for reading.
    fn to_ref(&self) -> Self::Ref<'_>;
}

/// The bits of a word: an integer, with accessors.
///
/// A word has `new`, `from_bits`, `try_from_bits` and `to_bits` as its own too, and there they are
/// const. Where a field has taken one of the names, the function is still here.
pub trait Word: Primitive + Debug + Eq + Hash + Default {
    /// The annotated item.
    type Item: Overlay;
    /// The smallest unsigned integer that holds the word.
    type Int: Primitive;

    /// The word with every `default` and `magic` in place, and zeros elsewhere.
    const NEW: Self = initial(Self::Item::LAYOUT, Place::of_word(Self::Item::LAYOUT));

    /// Returns [`NEW`](Self::NEW).
    #[inline]
    #[must_use]
    fn new() -> Self {
        Self::NEW
    }

    /// The word with these bits.
    ///
    /// # Panics
    ///
    /// If a bit above the word's width is set, as can happen with `word = u24`.
    #[inline]
    #[must_use]
    #[track_caller]
    fn from_bits(bits: Self::Int) -> Self {
        match Self::try_from_bits(bits) {
            Ok(word) => word,
            Err(error) => panic!("{error}"),
        }
    }

    /// The word with these bits.
    ///
    /// # Errors
    ///
    /// If a bit above the word's width is set.
    #[inline]
    fn try_from_bits(bits: Self::Int) -> Result<Self, Error> {
        word_from_bits(bits)
    }

    /// The bits.
    #[inline]
    #[must_use]
    fn to_bits(self) -> Self::Int {
        reinterpret(self)
    }

    /// The annotated struct with this word's values.
    ///
    /// # Errors
    ///
    /// If an enum has no variant for its number, or a `magic` or `require` does not hold.
    #[inline]
    fn to_fields(self) -> Result<Self::Item, Error>
    where
        Self::Item: Decode,
    {
        <Self::Item as Field>::verify::<NativeEndian>(bytes_of(&self), word_lens::<Self>())?;
        Self::Item::load::<NativeEndian>(bytes_of(&self), word_lens::<Self>())
    }

    /// The word with the values of the annotated struct, and zeros where it has no field.
    ///
    /// # Errors
    ///
    /// If a value does not fit its field, or a `magic` or `require` does not hold.
    #[inline]
    fn from_fields(fields: &Self::Item) -> Result<Self, Error>
    where
        Self::Item: Decode,
    {
        let mut word = zeroed::<Self>();
        fields.store::<NativeEndian>(bytes_of_mut(&mut word), word_lens::<Self>())?;
        <Self::Item as Field>::verify::<NativeEndian>(bytes_of(&word), word_lens::<Self>())?;
        Ok(word)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn word_lens<W: Word>() -> &'static Lens {
    const { &Lens::in_word(Place::of_word(W::Item::LAYOUT), size_of::<W>(), label_of::<W::Item>()) }
}

pub(crate) const fn place_of<V: View>() -> Place {
    Place::whole(size_of::<V>() * 8, Endian::of::<V::Order>().is_big())
}

const fn initial<T: Plain>(layout: &Layout, place: Place) -> T {
    let mut value = zeroed();
    fill_defaults(layout, place, bytes_of_mut(&mut value));
    value
}

/// `new`, as a const function. Being generic, it keeps `cargo check` from evaluating every view's `NEW`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub const fn new_view<V: View>() -> V {
    V::NEW
}

/// Likewise for a word.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub const fn new_word<W: Word>() -> W {
    W::NEW
}

/// `try_from_bits`, as a const function.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn word_from_bits<W: Word>(bits: W::Int) -> Result<W, Error> {
    let (raw, width) = (Scalar::to_raw(bits), const { W::Item::LAYOUT.bits as usize });
    if raw > ones(width) {
        return Err(misfit(label_of::<W::Item>(), raw as i128, width, false));
    }
    Ok(reinterpret(bits))
}

/// The `size` bytes of the record at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub const fn record_at<'a>(at: &Lens, bytes: &'a [u8], size: usize) -> &'a [u8] {
    crate::cast::many(bytes, at.offset(), size)
}

/// The same, for writing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn record_at_mut<'a>(at: &Lens, bytes: &'a mut [u8], size: usize) -> &'a mut [u8] {
    crate::cast::many_mut(bytes, at.offset(), size)
}

/// A view or a word, as `Debug`, `==` and `Hash` see it. `K` keeps the two blanket impls apart.
pub trait Inspect<K>: Plain {
    /// Its layout.
    const LAYOUT: &'static Layout;
    /// Where that lies in its bytes.
    const PLACE: Place;

    /// `Debug::fmt`
    fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown().fmt(f)
    }

    /// The value, for printing.
    fn shown(&self) -> Shown<'_> {
        Shown { ty: const { &Type::Described(Self::LAYOUT) }, bytes: bytes_of(self), place: Self::PLACE }
    }

    /// `PartialEq::eq`
    #[inline]
    fn same(&self, other: &Self) -> bool {
        let (left, right) = (bytes_of(self), bytes_of(other));
        if const { Self::LAYOUT.facts.dense } {
            left == right
        } else if let Some(mask) = const { &constant_mask(Self::LAYOUT, Self::PLACE) } {
            mask.same(left, right)
        } else {
            windows(left)
                .all(|start| Mask::of_value(&Type::Described(Self::LAYOUT), Self::PLACE, left, start).same(left, right))
        }
    }

    /// `Hash::hash`
    #[inline]
    fn digest(&self, state: &mut impl Hasher) {
        let bytes = bytes_of(self);
        if const { Self::LAYOUT.facts.dense } {
            state.write(bytes);
        } else if let Some(mask) = const { &constant_mask(Self::LAYOUT, Self::PLACE) } {
            mask.hash(bytes, state);
        } else {
            windows(bytes).for_each(|start| {
                Mask::of_value(&Type::Described(Self::LAYOUT), Self::PLACE, bytes, start).hash(bytes, state)
            });
        }
    }
}

/// The bits that count, where they can be known at compile time.
const fn constant_mask(layout: &'static Layout, place: Place) -> Option<Mask> {
    if layout.size > WINDOW || layout.facts.tagged {
        return None;
    }
    Some(Mask::of_run(layout, 0, place.holding(layout), &[], 0))
}

impl<V: View> Inspect<Nested> for V {
    const LAYOUT: &'static Layout = V::Item::LAYOUT;
    const PLACE: Place = place_of::<V>();
}

impl<W: Word> Inspect<()> for W {
    const LAYOUT: &'static Layout = W::Item::LAYOUT;
    const PLACE: Place = Place::of_word(W::Item::LAYOUT);
}

/// A view or a word that has come from outside, and must pass the checks of `view`.
#[cfg(any(feature = "arbitrary", feature = "serde"))]
pub trait Verify<K>: Inspect<K> + Default {
    /// Checks every `magic` and `require`.
    fn verify(&self) -> Result<(), Error>;
}

#[cfg(any(feature = "arbitrary", feature = "serde"))]
impl<V: View<Item: Field>> Verify<Nested> for V {
    fn verify(&self) -> Result<(), Error> {
        let at = Lens::exact(place_of::<V>(), label_of::<V::Item>());
        V::Item::verify::<V::Order>(bytes_of(self), &at)
    }
}

#[cfg(any(feature = "arbitrary", feature = "serde"))]
impl<W: Word<Item: Field>> Verify<()> for W {
    fn verify(&self) -> Result<(), Error> {
        W::Item::verify::<NativeEndian>(bytes_of(self), word_lens::<W>())
    }
}
