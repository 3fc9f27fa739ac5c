//! The trait that the derive implements, and the functions that every record gets from it.

mod at;
mod bounds;
mod iter;
mod ordered;
mod unknown;
mod view;
mod word;

pub use at::{At, checked_lens};
pub use bounds::{CodedField, FixedField, VariableField};
pub use iter::Records;
pub use ordered::{Generic, Ordered};
pub use unknown::unknown_value;
pub(crate) use view::place_of;
pub use view::{View, new_view, record_at, record_at_mut};
pub use word::{Word, new_word, word_from_bits};

use crate::cast::{has_room, many, many_mut};
use crate::error::{Error, Label, attempt};
use crate::field::{Decode, Field};
use crate::field::{Filled, Stated};
use crate::layout::Layout;
use crate::placement::text::fail_build;
use crate::wire::{self, Context, Given, Nesting, Owned, Wire};
use crate::{ByteOrder, NativeEndian};

/// A description of some bytes. Only `#[derive(Overlay)]` implements it, so a release may add to it.
///
/// Every description has the consts. Records and unions also have the functions, which take a
/// buffer of any alignment and copy nothing. What they return is a `&FooView` for a record of fixed
/// size, and a `FooRef` for one of variable size.
///
/// `view`, `split`, `iter`, `slice` and `decode` check every length, and `magic` and `require` in
/// nested records, arrays, lists and the selected variant; never inside union members or aliases.
pub trait Overlay: Sized {
    /// The names, positions and types of all the fields.
    const LAYOUT: &'static Layout;
    /// The size in bytes. For a variable record, that of its fixed fields; under an `abi`, `sizeof`.
    const SIZE: usize = Self::LAYOUT.size;
    /// The alignment that `abi` or `align` gives, and otherwise 1.
    const ALIGN: usize = Self::LAYOUT.align;
    /// A hash of the layout that may be stored in files: see [`Layout::fingerprint`]. Using that of a
    /// variable record fails the build.
    const FINGERPRINT: u64 = fingerprint(Self::LAYOUT);

    /// The record at the front of `bytes`.
    ///
    /// # Errors
    ///
    /// If the bytes end too early, or a length, `magic` or `require` is wrong.
    #[folded]
    fn view(bytes: &[u8]) -> Result<Ref<'_, Self>, Error>
    where
        Self: Record,
    {
        let (size, marks) = attempt!(wire::parse_top::<Self::Item, Self::Order>(bytes, Context::top::<Self>()));
        Ok(Self::Item::open_front(bytes, size, marks))
    }

    /// The record at the front of `bytes`, for changing.
    ///
    /// # Errors
    ///
    /// As for [`view`](Self::view).
    #[folded]
    fn view_mut(bytes: &mut [u8]) -> Result<Mut<'_, Self>, Error>
    where
        Self: Record,
    {
        Ok(attempt!(Self::split_mut(bytes)).0)
    }

    /// The record at the front of `bytes`, and the bytes after it.
    ///
    /// # Errors
    ///
    /// As for [`view`](Self::view).
    #[folded]
    fn split(bytes: &[u8]) -> Result<(Ref<'_, Self>, &[u8]), Error>
    where
        Self: Record,
    {
        let (size, marks) = attempt!(wire::parse_top::<Self::Item, Self::Order>(bytes, Context::top::<Self>()));
        // `parse` has checked this. Failing here is cheaper than the fallback that `cut` would need.
        let Some((_, rest)) = crate::cast::halves(bytes, size) else {
            return Err(Error::short(label_of::<Self>(), size as u64, 0, bytes.len()));
        };
        Ok((Self::Item::open_front(bytes, size, marks), rest))
    }

    /// The record at the front of `bytes`, and the bytes after it, for changing.
    ///
    /// # Errors
    ///
    /// As for [`view`](Self::view).
    #[folded]
    fn split_mut(bytes: &mut [u8]) -> Result<(Mut<'_, Self>, &mut [u8]), Error>
    where
        Self: Record,
    {
        let (size, marks) = attempt!(wire::parse_top::<Self::Item, Self::Order>(bytes, Context::top::<Self>()));
        let (record, rest) = wire::cut_mut(bytes, size);
        Ok((Self::Item::open_mut(record, marks), rest))
    }

    /// The records that lie one after another in `bytes`. A bad or cut-off one is an error, and the last item.
    #[inline]
    fn iter(bytes: &[u8]) -> Records<'_, Self>
    where
        Self: Record,
    {
        Records::new(bytes, ())
    }

    /// All of `bytes` as records of fixed size.
    ///
    /// # Errors
    ///
    /// If bytes are left over, or a `magic` or `require` is wrong in any record.
    #[inline]
    fn slice(bytes: &[u8]) -> Result<&[Self::View], Error>
    where
        Self: FixedRecord,
    {
        let count = wire::list::count_fixed::<Self::Item, Self::Order>(bytes, Context::top::<Self>())
            .map_err(|error| error.within(0))?;
        check_room::<Self>(bytes, count)?;
        Ok(many(bytes, 0, count))
    }

    /// All of `bytes` as records of fixed size, for changing.
    ///
    /// # Errors
    ///
    /// As for [`slice`](Self::slice).
    #[inline]
    fn slice_mut(bytes: &mut [u8]) -> Result<&mut [Self::View], Error>
    where
        Self: FixedRecord,
    {
        let count = wire::list::count_fixed::<Self::Item, Self::Order>(bytes, Context::top::<Self>())
            .map_err(|error| error.within(0))?;
        check_room::<Self>(bytes, count)?;
        Ok(many_mut(bytes, 0, count))
    }

    /// The first `count` records of fixed size, and the bytes after them.
    ///
    /// # Errors
    ///
    /// If the bytes end too early, or a `magic` or `require` is wrong in any record.
    #[inline]
    fn split_slice(bytes: &[u8], count: usize) -> Result<(&[Self::View], &[u8]), Error>
    where
        Self: FixedRecord,
    {
        let size = wire::list::measure_list::<Self::Item, Self::Order>(bytes, Some(count), Context::top::<Self>())?.0;
        check_room::<Self>(bytes, count)?;
        Ok((many(bytes, 0, count), wire::cut(bytes, size).1))
    }

    /// The first `count` records of fixed size, and the bytes after them, for changing.
    ///
    /// # Errors
    ///
    /// As for [`split_slice`](Self::split_slice).
    #[inline]
    fn split_slice_mut(bytes: &mut [u8], count: usize) -> Result<(&mut [Self::View], &mut [u8]), Error>
    where
        Self: FixedRecord,
    {
        let size = wire::list::measure_list::<Self::Item, Self::Order>(bytes, Some(count), Context::top::<Self>())?.0;
        let (records, rest) = wire::cut_mut(bytes, size);
        check_room::<Self>(records, count)?;
        Ok((many_mut(records, 0, count), rest))
    }

    /// The owned value of the record at the front of `bytes`. Variable parts still borrow from them.
    ///
    /// # Errors
    ///
    /// As for [`view`](Self::view), and if an enum or tagged union has no variant for what is stored.
    #[inline]
    fn decode<'a>(bytes: &'a [u8]) -> Result<Self, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::decode::<Self, Self::Order>(bytes, Context::top::<Self>())
    }

    /// Writes the record at the front of `buffer`, with zeros in unnamed gaps, and returns its length.
    ///
    /// # Errors
    ///
    /// If the buffer is too short, a value does not fit its field, or `view` would refuse or misread
    /// the result: a wrong length, count, tag, `magic` or `require`. The buffer is unchanged then.
    #[folded]
    fn encode<'a>(&self, buffer: &mut [u8]) -> Result<usize, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::encode::<Self, Self::Order, Stated>(self, buffer, Context::top::<Self>())
    }

    /// The length that [`encode`](Self::encode) would return.
    ///
    /// # Errors
    ///
    /// As for `encode`, but for the buffer's length.
    #[inline]
    fn encoded_len<'a>(&self) -> Result<usize, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::measure::<Self, Self::Order, Stated>(self, Context::top::<Self>())
    }

    /// Like [`encode`](Self::encode), but first works out every field that the description determines, whatever the struct
    /// holds there: lengths, counts, tags, the flags of optional fields, `magic` and checksums.
    ///
    /// # Errors
    ///
    /// As for `encode`, and if no value of a field describes the data. The buffer is then as it was.
    #[folded]
    fn encode_filled<'a>(&self, buffer: &mut [u8]) -> Result<usize, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::encode::<Self, Self::Order, Filled>(self, buffer, Context::top::<Self>())
    }

    /// The number of bytes that [`encode_filled`](Self::encode_filled) writes.
    ///
    /// # Errors
    ///
    /// As for that, but for a short buffer.
    #[inline]
    fn filled_len<'a>(&self) -> Result<usize, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::measure::<Self, Self::Order, Filled>(self, Context::top::<Self>())
    }

    /// [`encode`](Self::encode), into a new `Vec`.
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_to_vec<'a>(&self) -> Result<alloc::vec::Vec<u8>, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::encode_to_vec::<Self, Self::Order, Stated>(self, Context::top::<Self>())
    }

    /// [`encode_filled`](Self::encode_filled), into a new `Vec`.
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_filled_to_vec<'a>(&self) -> Result<alloc::vec::Vec<u8>, Error>
    where
        Self: Record + Owned<'a>,
    {
        wire::encode_to_vec::<Self, Self::Order, Filled>(self, Context::top::<Self>())
    }

    /// The `FooView` with this record's values. [`View::to_fields`] is the reverse.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    #[inline]
    fn to_view(&self) -> Result<Self::View, Error>
    where
        Self: FixedRecord<View: View<Item = Self>> + Decode,
    {
        Self::View::from_fields(self)
    }

    /// The `FooBits` with this word's values. [`Word::to_fields`] is the reverse.
    ///
    /// # Errors
    ///
    /// If a value does not fit its field, or a `magic` or `require` does not hold.
    #[inline]
    fn to_word(&self) -> Result<Self::Value<NativeEndian>, Error>
    where
        Self: Decode<Value<NativeEndian>: Word<Item = Self>>,
    {
        Word::from_fields(self)
    }
}

/// A record or union whose byte order is known, so that it can be read from bytes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record or union with a byte order",
    note = "with `endian = generic`, name the order: `Ordered::<{Self}, BigEndian>::view(..)`",
    note = "with `given`, pass the values first: `given(..).view(..)`",
    note = "a word, enum or tagged union is read as a field of a record; a word also has `from_bits`"
)]
pub trait Record: Overlay {
    /// The annotated item.
    type Item: Wire;
    /// The byte order.
    type Order: ByteOrder;
}

/// A [`Record`] of fixed size.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record of fixed size with a byte order",
    note = "records of variable size have `iter`, but no `slice`"
)]
pub trait FixedRecord: Record {
    /// `FooView`.
    type View: View;
}

impl<T: Record<Item: Field<Value<T::Order>: View>>> FixedRecord for T {
    type View = <T::Item as Field>::Value<T::Order>;
}

/// What `T::view` returns: `&FooView`, or `FooRef` for a variable record.
pub type Ref<'a, T> = <<T as Record>::Item as Wire>::Ref<'a, <T as Record>::Order>;

/// What `T::view_mut` returns: `&mut FooView`, or `FooMut` for a variable record.
pub type Mut<'a, T> = <<T as Record>::Item as Wire>::Mut<'a, <T as Record>::Order>;

/// Cannot fail once the records are counted. The optimiser does not see that, and would keep the panic
/// of `many`, which makes the same test.
#[folded]
fn check_room<T: FixedRecord>(bytes: &[u8], count: usize) -> Result<(), Error> {
    if has_room::<T::View>(bytes.len(), 0, count) {
        return Ok(());
    }
    Err(Error::short(label_of::<T>(), (count as u64).saturating_mul(T::SIZE as u64), 0, bytes.len()))
}

/// The label of an error about `T` as a whole.
#[folded]
pub(crate) const fn label_of<T: Overlay>() -> &'static Label {
    const { &Label::of(T::LAYOUT.name) }
}

/// What a [`Type::Link`](crate::layout::Type::Link) calls.
#[must_use]
pub fn layout_of<T: Overlay>() -> &'static Layout {
    T::LAYOUT
}

#[track_caller]
const fn fingerprint(layout: &Layout) -> u64 {
    match layout.fingerprint() {
        Some(fingerprint) => fingerprint,
        None => fail_build!(
            "`{}` is of variable size, so it has no fingerprint; take that of its fixed header",
            Text(layout.name)
        ),
    }
}

impl Context {
    /// That of the record `T` on its own.
    #[folded]
    pub(crate) const fn top<T: Overlay>() -> Self {
        Self { label: const { label_of::<T>() }, offset: 0, nesting: Nesting::TOP, checks: true, given: Given::Nothing }
    }
}
