//! `Deserialize`: chooses between the map of the fields, and the bytes or the integer.

use core::fmt::{self, Formatter};

use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::format::is_replay;
use super::read::{Bytes, Entries, Target};
use super::scalar::Scalar;
use crate::cast::{bytes_of_mut, zeroed};
use crate::ecosystem::verify::Verify;
use crate::layout::{Kind, Layout, Place, Type};
use crate::{Address, Aligned, FixedStr, View};

/// Reads a view or a word, and checks it as `view` would.
pub fn deserialize<'de, K, T: Verify<K>, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    let (mut value, mut given) = (T::default(), zeroed::<T>());
    let target = &mut Target { bytes: bytes_of_mut(&mut value), given: bytes_of_mut(&mut given) };
    let whole = Whole { layout: T::LAYOUT, place: T::PLACE, target };
    match size_of::<T>() {
        _ if is_replay::<D>() => input.deserialize_any(whole),
        _ if input.is_human_readable() => input.deserialize_map(whole.entries()),
        _ if !whole.is_word() => whole.bytes().read(input),
        1 => whole.visit_u128(u8::deserialize(input)?.into()),
        2 => whole.visit_u128(u16::deserialize(input)?.into()),
        4 => whole.visit_u128(u32::deserialize(input)?.into()),
        8 => whole.visit_u128(u64::deserialize(input)?.into()),
        _ => whole.visit_u128(u128::deserialize(input)?),
    }?;
    value.verify().map_err(D::Error::custom)?;
    Ok(value)
}

/// Reads a view or a word in whichever form it comes.
struct Whole<'a, 'b> {
    layout: &'static Layout,
    place: Place,
    target: &'a mut Target<'b>,
}

impl<'a, 'b> Whole<'a, 'b> {
    fn is_word(&self) -> bool {
        matches!(self.layout.kind, Kind::Word { .. })
    }

    fn entries(self) -> Entries<'a, 'b> {
        Entries { layout: self.layout, outer: self.place.holding(self.layout), target: self.target }
    }

    fn bytes(self) -> Bytes<'a, 'b> {
        Bytes { name: self.layout.name, start: 0, len: self.layout.size, is_text: false, target: self.target }
    }
}

impl<'de> Visitor<'de> for Whole<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a map of the fields of `{}`, or its {}",
            self.layout.name,
            if self.is_word() { "bits" } else { "bytes" }
        )
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        self.entries().visit_map(map)
    }

    fn visit_u64<E: Error>(self, bits: u64) -> Result<(), E> {
        self.visit_u128(bits.into())
    }

    fn visit_u128<E: Error>(self, bits: u128) -> Result<(), E> {
        let (name, ty) = (self.layout.name, &Type::Described(self.layout));
        if !self.is_word() {
            return Err(E::invalid_type(serde_core::de::Unexpected::Other("an integer"), &self));
        }
        let bits = Scalar { name, ty, width: self.place.width }.visit_u128(bits)?;
        self.target.put(name, self.place, bits)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        match bytes.try_into() {
            _ if !self.is_word() => self.bytes().visit_bytes(bytes),
            // MessagePack has no `u128`, and gets its bytes with the highest first.
            Ok(bits) if self.layout.bits > 64 => self.visit_u128(u128::from_be_bytes(bits)),
            _ => Err(E::invalid_type(serde_core::de::Unexpected::Bytes(bytes), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, sequence: A) -> Result<(), A::Error> {
        if self.is_word() {
            return Err(A::Error::invalid_type(serde_core::de::Unexpected::Seq, &self));
        }
        self.bytes().visit_seq(sequence)
    }
}

impl<'de, const N: usize> Deserialize<'de> for FixedStr<N> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut bytes = [0; N];
        let target = &mut Target { bytes: &mut bytes, given: &mut [0; N] };
        let text = Bytes { name: "FixedStr", start: 0, len: N, is_text: true, target };
        text.read(input)?;
        Ok(Self::from_bytes(bytes))
    }
}

impl<'de, T> Deserialize<'de> for Address<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        usize::deserialize(input).map(Self::new)
    }
}

impl<'de, V: View + Deserialize<'de>> Deserialize<'de> for Aligned<V> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        V::deserialize(input).map(Self::new)
    }
}
