//! What `until` sees of an element in `encode_filled`: its fields as they will be written.

use core::ops::Deref;

use super::Assigned;
use crate::bits::{Declared, Lens};
use crate::codec::MAX_LEN;
use crate::error::Error;
use crate::field::{Decode, Filling};
use crate::framing::Append;
use crate::layout::{Coding, Found, Place, Type};
use crate::wire::{Spot, Writer};
use crate::{ByteOrder, Endian};

/// A field of a list's elements that may be filled.
pub struct Sought {
    spot: Spot,
    /// The byte of the run at which the field starts, and its place from there.
    skip: usize,
    lens: Lens,
    codec: Option<&'static Coding>,
    is_optional: bool,
}

impl Sought {
    /// The field with this path in the elements of the list at `P`, unless nothing is ever filled there.
    #[must_use]
    pub const fn of<P: Declared, O: ByteOrder>(
        element: &'static crate::Layout,
        path: &str,
        first: &str,
    ) -> Option<Self> {
        let big = matches!(if let Some(own) = element.endian { own } else { Endian::of::<O>() }, Endian::Big);
        let outer = Place::whole(element.bits as usize, big).holding(element);
        let (Some(Found { field, place, .. }), Some(holder)) =
            (element.find_in(outer, path.as_bytes()), element.field(first))
        else {
            return None;
        };
        let is_word = matches!(element.kind, crate::layout::Kind::Word { .. });
        let is_nested = !holder.is_fixed() && path.len() != first.len();
        if is_word || is_nested || field.bit_span > 128 || field.framing.peek || !field.pieces.is_empty() {
            return None;
        }
        let (skip, bit) = if !field.is_fixed() { (0, 0) } else { (place.bit / 8, place.bit % 8) };
        let width = match (field.framing.bits, field.ty) {
            (Some(bits), _) => bits as usize,
            (None, Type::Int { bits, .. }) if !field.is_fixed() => bits as usize,
            // Only a number is filled.
            _ if !field.is_fixed() => return None,
            _ => place.width,
        };
        Some(Self {
            spot: Spot { record: element.name, run: holder.run, is_part: !holder.is_fixed() },
            skip,
            lens: Lens::exact(Place { bit, width, ..place }, P::LABEL),
            codec: field.framing.codec.as_ref(),
            is_optional: field.when.is_some(),
        })
    }

    /// The bytes that are written from the field on, unless it is absent.
    fn written<F: Filling>(&'static self, append: Append<'_, F>) -> Result<Option<[u8; MAX_LEN]>, Error> {
        let mut bytes = [0; MAX_LEN];
        let mut out = Writer::seeking(&mut bytes, &self.spot, self.skip);
        append(&mut out)?;
        Ok(out.has_found().then_some(bytes))
    }

    fn number<V: Decode + Assigned + Default, O: ByteOrder>(&self, bytes: &[u8]) -> Result<V, Error> {
        let (Some(codec), mut number) = (self.codec, V::default()) else { return V::load::<O>(bytes, &self.lens) };
        number.assign((codec.read)(bytes).map(|(value, _)| value), self.lens.label).map(|()| number)
    }
}

/// A field's value in the element, or the one that takes its place.
#[allow(missing_docs, reason = "see the enum")]
pub enum Read<'a, V> {
    Stated(&'a V),
    Written(V),
}

impl<V> Deref for Read<'_, V> {
    type Target = V;

    #[folded]
    fn deref(&self) -> &V {
        match self {
            Self::Stated(value) => value,
            Self::Written(value) => value,
        }
    }
}

/// A field of an element. The derive calls `read` on a `&&&` of this, which finds the first trait that its type allows.
pub struct Reads<'a, V>(pub &'a V);

macro_rules! readers {
    ($($name:ident [$($bounds:tt)*] $ty:ty, for [$($by:tt)*] |$sought:ident, $bytes:ident| $value:expr;)*) => {$(
        #[allow(missing_docs, reason = "see `Reads`")]
        pub trait $name<'a, V> {
            fn read<O: ByteOrder, F: Filling>(&self, sought: &'static Option<Sought>, append: Append<'_, F>) -> Result<Read<'a, V>, Error>;
        }

        impl<'a, V: $($bounds)*> $name<'a, $ty> for $($by)* Reads<'a, $ty> {
            #[folded]
            fn read<O: ByteOrder, F: Filling>(&self, sought: &'static Option<Sought>, append: Append<'_, F>) -> Result<Read<'a, $ty>, Error> {
                let Some($sought) = sought.as_ref().filter(|_| F::FILLS) else { return Ok(Read::Stated(self.0)) };
                let $bytes = $sought.written(append)?;
                Ok($value.transpose()?.map_or(Read::Stated(self.0), Read::Written))
            }
        }
    )*};
}

readers! {
    ReadsNumber [Decode + Assigned + Default] V, for [&&]
        |sought, bytes| bytes.map(|bytes| sought.number::<V, O>(&bytes));
    ReadsOptional [Decode + Assigned + Default] Option<V>, for [&&]
        |sought, bytes| Some(bytes.map(|bytes| sought.number::<V, O>(&bytes)).transpose());
    ReadsFixed [Decode] V, for [&]
        |sought, bytes| bytes.filter(|_| sought.codec.is_none() && !sought.is_optional).map(|bytes| V::load::<O>(&bytes, &sought.lens));
}

#[allow(missing_docs, reason = "see `Reads`")]
pub trait ReadsOther<'a, V> {
    fn read<O: ByteOrder, F: Filling>(
        &self,
        _: &'static Option<Sought>,
        _: Append<'_, F>,
    ) -> Result<Read<'a, V>, Error>;
}

impl<'a, V> ReadsOther<'a, V> for Reads<'a, V> {
    #[folded]
    fn read<O: ByteOrder, F: Filling>(
        &self,
        _: &'static Option<Sought>,
        _: Append<'_, F>,
    ) -> Result<Read<'a, V>, Error> {
        Ok(Read::Stated(self.0))
    }
}
