//! `Deserialize`.

use core::fmt::{self, Formatter};

use serde_core::de::{Deserialize, DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::scalar::Scalar;
use crate::bits::{Frame, Place, dynamic, ones};
use crate::cast::{bytes_of_mut, zeroed};
use crate::layout::constant::fill_nested;
use crate::layout::{FieldLayout, Kind, Layout, Type};
use crate::view::Verify;
use crate::{Address, Aligned, FixedStr, View};

/// Reads a view or a word, and checks it as `view` would.
pub fn deserialize<'de, K, T: Verify<K>, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    let (mut value, mut given, name) = (T::default(), zeroed::<T>(), T::LAYOUT.name);
    let target = &mut Target { bytes: bytes_of_mut(&mut value), given: bytes_of_mut(&mut given) };
    if input.is_human_readable() {
        Reader { name, ty: &Type::Described(T::LAYOUT), place: T::PLACE, target }.deserialize(input)?;
    } else if matches!(T::LAYOUT.kind, Kind::Word { .. }) {
        let bits = match size_of::<T>() {
            1 => u8::deserialize(input)?.into(),
            2 => u16::deserialize(input)?.into(),
            4 => u32::deserialize(input)?.into(),
            8 => u64::deserialize(input)?.into(),
            _ => u128::deserialize(input)?,
        };
        let bits = Scalar { name, ty: &Type::Described(T::LAYOUT), width: T::PLACE.width }.visit_u128(bits)?;
        target.put(name, T::PLACE, bits)?;
    } else {
        input.deserialize_bytes(Bytes { name, start: 0, len: size_of::<T>(), is_text: false, target })?;
    }
    value.verify().map_err(D::Error::custom)?;
    Ok(value)
}

/// The bytes being filled, and which of their bits the input has given.
struct Target<'a> {
    bytes: &'a mut [u8],
    given: &'a mut [u8],
}

impl Target<'_> {
    /// Members of a union and aliases give the same bits twice, and must agree.
    fn put<E: Error>(&mut self, name: &str, place: Place, bits: u128) -> Result<(), E> {
        if (dynamic::read(self.bytes, place) ^ bits) & dynamic::read(self.given, place) != 0 {
            return Err(E::custom(format_args!(
                "`{name}` disagrees with an earlier value for the same bits; give only one"
            )));
        }
        dynamic::write(self.bytes, place, bits);
        dynamic::write(self.given, place, u128::MAX);
        Ok(())
    }

    fn put_byte<E: Error>(&mut self, name: &str, index: usize, byte: u8) -> Result<(), E> {
        self.put(name, Place { bit: index * 8, ..Place::whole(8, false) }, byte.into())
    }
}

/// Reads the value of type `ty` at `place`, for the field `name`.
struct Reader<'a, 'b> {
    name: &'a str,
    ty: &'a Type,
    place: Place,
    target: &'a mut Target<'b>,
}

impl<'de> DeserializeSeed<'de> for Reader<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        let Self { name, ty, place, target } = self;
        match *ty {
            Type::Ordered { ty, endian, .. } => {
                Self { name, ty, place: Place { big: endian.is_big(), ..place }, target }.deserialize(input)
            }
            Type::Unit => <()>::deserialize(input),
            Type::Str { len } => {
                input.deserialize_any(Bytes { name, start: place.bit / 8, len, is_text: true, target })
            }
            Type::Array { element, len } => {
                input.deserialize_seq(Elements(Self { name, ty: element, place, target }, len))
            }
            Type::Described(layout) if !matches!(layout.kind, Kind::Enum { .. }) => {
                input.deserialize_map(Entries { layout, frame: Frame::of(layout, place), target })
            }
            _ => {
                let bits = Scalar { name, ty, width: place.width }.deserialize(input)?;
                target.put(name, Place { big: place.big || matches!(ty, Type::Ipv4 | Type::Ipv6), ..place }, bits)
            }
        }
    }
}

/// Refuses a sequence that goes on after its `len` elements.
fn expect_end<'de, A: SeqAccess<'de>>(mut sequence: A, name: &str, len: usize) -> Result<(), A::Error> {
    match sequence.next_element::<IgnoredAny>()? {
        Some(_) => Err(A::Error::custom(format_args!("`{name}` has {len} elements, but more are given"))),
        None => Ok(()),
    }
}

/// Reads an array: the reader of its first element, and their number.
struct Elements<'a, 'b>(Reader<'a, 'b>, usize);

impl<'de> Visitor<'de> for Elements<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} elements for `{}`", self.1, self.0.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<(), A::Error> {
        let Self(Reader { name, ty, place, .. }, len) = self;
        for index in 0..len {
            let element = Reader { name, ty, place: place.element(index, ty.step()), target: self.0.target };
            sequence.next_element_seed(element)?.ok_or_else(|| A::Error::invalid_length(index, &self))?;
        }
        expect_end(sequence, name, len)
    }
}

/// Reads `len` bytes, or text that is padded to as many.
struct Bytes<'a, 'b> {
    name: &'a str,
    start: usize,
    len: usize,
    is_text: bool,
    target: &'a mut Target<'b>,
}

impl<'de> DeserializeSeed<'de> for Bytes<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }
}

impl Bytes<'_, '_> {
    fn fill<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        let byte = |index| bytes.get(index).copied().unwrap_or(0);
        (0..self.len).try_for_each(|index| self.target.put_byte(self.name, self.start + index, byte(index)))
    }
}

impl<'de> Visitor<'de> for Bytes<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{} bytes for `{}`", if self.is_text { "text of at most " } else { "" }, self.len, self.name)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        if !self.is_text || text.len() > self.len || text.contains('\0') {
            return Err(E::invalid_value(serde_core::de::Unexpected::Str(text), &self));
        }
        self.fill(text.as_bytes())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        if bytes.len() == self.len { self.fill(bytes) } else { Err(E::invalid_length(bytes.len(), &self)) }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<(), A::Error> {
        for index in 0..self.len {
            let byte = sequence.next_element()?.ok_or_else(|| A::Error::invalid_length(index, &self))?;
            self.target.put_byte(self.name, self.start + index, byte)?;
        }
        expect_end(sequence, self.name, self.len)
    }
}

/// A field, and the layout that declares it.
#[derive(Clone, Copy)]
struct Member {
    owner: &'static Layout,
    frame: Frame,
    field: &'static FieldLayout,
}

/// Visits the fields that `Serialize` writes.
fn each_member(owner: &'static Layout, frame: Frame, visit: &mut dyn FnMut(Member)) {
    for field in owner.fields.iter().filter(|field| owner.walks(field)) {
        match field.ty.layout() {
            Some(child) if field.flatten => each_member(child, Frame::of(child, frame.locate(field)), visit),
            _ => visit(Member { owner, frame, field }),
        }
    }
}

/// Reads the name of a field or a variant.
struct Name(&'static Layout, Frame);

impl<'de> DeserializeSeed<'de> for Name {
    type Value = Member;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Member, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for Name {
    type Value = Member;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the name of a field of `{}`", self.0.name)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Member, E> {
        let (mut found, mut count, record) = (None, 0, self.0.name);
        each_member(self.0, self.1, &mut |member| {
            if member.field.name == name {
                (found, count) = (Some(member), count + 1);
            }
        });
        match found {
            Some(member) if count == 1 => Ok(member),
            Some(_) => Err(E::custom(format_args!("`{record}` flattens several fields called {name:?}; rename one"))),
            None => Err(E::custom(format_args!("`{record}` has no field {name:?}"))),
        }
    }
}

/// Reads the fields of a record, union or word.
struct Entries<'a, 'b> {
    layout: &'static Layout,
    frame: Frame,
    target: &'a mut Target<'b>,
}

impl Entries<'_, '_> {
    /// Reads the rest of the map, in which there may be this many tagged unions.
    fn read<'de, A: MapAccess<'de>>(&mut self, map: &mut A, unions: usize) -> Result<(), A::Error> {
        while let Some(Member { owner, frame, field }) = map.next_key_seed(Name(self.layout, self.frame))? {
            let (name, ty, place) = (field.name, &field.ty, frame.locate(field));
            if let (Some(union), Some(path)) = (ty.layout(), field.tag) {
                let unions = unions.checked_sub(1).ok_or_else(|| A::Error::duplicate_field(name))?;
                let given = map.next_value_seed(Variant { name, union, place, target: self.target })?;
                // The tag may come later, so the call stack keeps the variant until the map has ended.
                self.read(map, unions)?;
                let selected = owner.tag_of(field, frame, self.target.bytes).and_then(|tag| union.variant(tag));
                if given == selected.map(|variant| variant.name) {
                    return Ok(());
                }
                let given = given.unwrap_or("Unknown");
                return Err(A::Error::custom(format_args!("`{name}` is `{given}`, which `{path}` does not select")));
            }
            if field.pieces.is_empty() {
                map.next_value_seed(Reader { name, ty, place, target: self.target })?;
                continue;
            }
            let mut bits = map.next_value_seed(Scalar { name, ty, width: place.width })?;
            for piece in (0..field.pieces.len()).map(|index| frame.locate_piece(field, index)) {
                self.target.put(name, piece, bits & ones(piece.width))?;
                bits >>= piece.width % 128;
            }
        }
        Ok(())
    }
}

impl<'de> Visitor<'de> for Entries<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "a map of the fields of `{}`", self.layout.name)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let mut unions = 0;
        each_member(self.layout, self.frame, &mut |member| unions += usize::from(member.field.tag.is_some()));
        self.read(&mut map, unions)
    }
}

/// Reads a tagged union, and returns the name of its variant unless that is unknown.
struct Variant<'a, 'b> {
    name: &'a str,
    union: &'static Layout,
    place: Place,
    target: &'a mut Target<'b>,
}

impl<'de> DeserializeSeed<'de> for Variant<'_, '_> {
    type Value = Option<&'static str>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Variant<'_, '_> {
    type Value = Option<&'static str>;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "one variant of `{}` for `{}`, as a map if it has a payload", self.union.name, self.name)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        match self.union.field(name) {
            Some(variant) if matches!(variant.ty, Type::Unit) => Ok(Some(variant.name)),
            _ => Err(E::invalid_value(serde_core::de::Unexpected::Str(name), &self)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let Self { name, union, place, .. } = self;
        let variant = map.next_key_seed(VariantName(union))?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let (start, len) = (place.bit / 8, union.size);
        if let Some(variant) = variant {
            let place = Frame::of(union, place).locate(variant);
            if self.target.given[start..start + len].iter().all(|byte| *byte == 0) {
                fill_nested(&variant.ty, place, self.target.bytes);
            }
            map.next_value_seed(Reader { name: variant.name, ty: &variant.ty, place, target: self.target })?;
        } else {
            map.next_value_seed(Bytes { name, start, len, is_text: false, target: self.target })?;
        }
        match map.next_key::<IgnoredAny>()? {
            Some(_) => Err(A::Error::invalid_length(2, &self)),
            None => Ok(variant.map(|variant| variant.name)),
        }
    }
}

struct VariantName(&'static Layout);

impl<'de> DeserializeSeed<'de> for VariantName {
    type Value = Option<&'static FieldLayout>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for VariantName {
    type Value = Option<&'static FieldLayout>;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the name of a variant of `{}`", self.0.name)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        match self.0.field(name) {
            None if name != "Unknown" => Err(E::invalid_value(serde_core::de::Unexpected::Str(name), &self)),
            variant => Ok(variant),
        }
    }
}

impl<'de, const N: usize> Deserialize<'de> for FixedStr<N> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut bytes = [0; N];
        let target = &mut Target { bytes: &mut bytes, given: &mut [0; N] };
        let text = Bytes { name: "FixedStr", start: 0, len: N, is_text: true, target };
        if input.is_human_readable() { input.deserialize_any(text) } else { input.deserialize_bytes(text) }?;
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
