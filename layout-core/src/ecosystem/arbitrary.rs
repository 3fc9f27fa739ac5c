//! `arbitrary::Arbitrary`: views and words that `view` would accept.

pub use ::arbitrary::{Arbitrary, Result, Unstructured};

use crate::cast::{bytes_of_mut, zeroed};
use crate::ecosystem::verify::Verify;
use crate::layout::{Kind, Place, Type};
use crate::reflect::defaults::fill_own;
use crate::{Address, Aligned, Endian, FixedStr, View, bits};

#[doc(hidden)]
#[macro_export]
macro_rules! __implement_arbitrary {
    (fixed [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $($log:tt)* }) => {
        impl<'__a, $($generics)*> $crate::__private::arbitrary::Arbitrary<'__a> for $ty where $($clauses)* {
            #[inline]
            fn arbitrary(
                __input: &mut $crate::__private::arbitrary::Unstructured<'__a>,
            ) -> $crate::__private::arbitrary::Result<Self> {
                $crate::__private::arbitrary::fixed(__input)
            }

            #[inline]
            fn size_hint(
                _: $crate::__private::primitive::usize,
            ) -> ($crate::__private::primitive::usize, $crate::__private::Option<$crate::__private::primitive::usize>) {
                ($crate::__private::size_of::<Self>(), $crate::__private::Some($crate::__private::size_of::<Self>()))
            }
        }
    };
    ($($borrowed:tt)*) => {};
}

/// Takes a value's bytes from the input, with every `magic` put right. It fails if a `require` does.
pub fn fixed<K, T: Verify<K>>(input: &mut Unstructured<'_>) -> Result<T> {
    let mut value = zeroed::<T>();
    let bytes = bytes_of_mut(&mut value);
    input.fill_buffer(bytes)?;
    if matches!(T::LAYOUT.kind, Kind::Word { .. }) {
        let bits = bits::read(bytes, T::PLACE);
        bytes.fill(0);
        bits::write(bytes, T::PLACE, bits);
    }
    fill_magic(&Type::Described(T::LAYOUT), T::PLACE, bytes);
    value.verify().map_err(|_| ::arbitrary::Error::IncorrectFormat)?;
    Ok(value)
}

/// Writes every `magic` that `view` checks in the value at `place`.
fn fill_magic(ty: &Type, place: Place, bytes: &mut [u8]) {
    let Some(layout) = ty.leaf().layout().filter(|layout| layout.facts.checked && layout.bits != 0) else { return };
    for index in 0..ty.leaves() as usize {
        let outer = place.leaf(index, ty.step()).holding(layout);
        for field in layout.fields.iter().filter(|field| !field.alias && field.tag.is_none()) {
            if field.magic {
                fill_own(field, outer, bytes);
            } else if field.pieces.is_empty() {
                fill_magic(&field.ty, outer.field(field), bytes);
            }
        }
        // A tag may have a `magic` too, so the variants come last.
        for field in layout.fields {
            let (Some(union), Some(tag)) = (field.ty.layout(), layout.tag_of(field, outer, bytes)) else { continue };
            if let Some(variant) = union.variant(tag) {
                fill_magic(&variant.ty, outer.field(field).holding(union).field(variant), bytes);
            }
        }
    }
}

/// Implements the trait through that of another type.
macro_rules! made_from {
    ([$($generics:tt)*] $ty:ty, $source:ty, $make:expr) => {
        impl<'a, $($generics)*> Arbitrary<'a> for $ty {
            fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
                <$source>::arbitrary(input).map($make)
            }

            fn size_hint(depth: usize) -> (usize, Option<usize>) {
                <$source>::size_hint(depth)
            }
        }
    };
}

made_from!([const N: usize] FixedStr<N>, [u8; N], Self::from_bytes);
made_from!([T] Address<T>, usize, Self::new);
made_from!([V: View + Arbitrary<'a>] Aligned<V>, V, Self::new);
made_from!([] Endian, bool, |big| if big { Self::Big } else { Self::Little });
