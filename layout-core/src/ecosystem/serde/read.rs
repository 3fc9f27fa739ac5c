//! Reads the fields of a view or a word, by its layout.

use core::fmt::{self, Formatter};

use serde_core::de::value::StrDeserializer;
use serde_core::de::{Deserialize, DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::format::is_csv;
use super::scalar::Scalar;
use crate::bits;
use crate::layout::width::ones;
use crate::layout::{FieldLayout, Kind, Layout, Place, Type};
use crate::placement::Shape;
use crate::reflect::defaults::fill_nested;

/// The bytes being filled, and which of their bits the input has given.
pub(super) struct Target<'a> {
    pub bytes: &'a mut [u8],
    pub given: &'a mut [u8],
}

impl Target<'_> {
    /// Members of a union and aliases give the same bits twice, and must agree.
    pub fn put<E: Error>(&mut self, name: &str, place: Place, bits: u128) -> Result<(), E> {
        if (bits::read(self.bytes, place) ^ bits) & bits::read(self.given, place) != 0 {
            return Err(E::custom(format_args!(
                "`{name}` disagrees with an earlier value for the same bits; give only one"
            )));
        }
        bits::write(self.bytes, place, bits);
        bits::write(self.given, place, u128::MAX);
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
            Type::Str { len } => Bytes { name, start: place.bit / 8, len, is_text: true, target }.deserialize(input),
            Type::Array { element, len } => {
                input.deserialize_seq(Elements(Self { name, ty: element, place, target }, len))
            }
            Type::Described(layout) if !matches!(layout.kind, Kind::Enum { .. }) => {
                input.deserialize_map(Entries { layout, outer: place.holding(layout), target })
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
pub(super) struct Bytes<'a, 'b> {
    pub name: &'a str,
    pub start: usize,
    pub len: usize,
    pub is_text: bool,
    pub target: &'a mut Target<'b>,
}

impl<'de> DeserializeSeed<'de> for Bytes<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        // `csv` would take "007" for a number.
        if is_csv::<D>() { input.deserialize_str(self) } else { input.deserialize_any(self) }
    }
}

/// A format may lend bytes only while they fit a buffer of its own, as `ciborium` does. More than this
/// many are asked for as owned bytes, for which it may allocate.
const MOST_LENT: usize = 256;

impl Bytes<'_, '_> {
    /// Reads them from a format of either kind.
    pub fn read<'de, D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        match self.len {
            _ if input.is_human_readable() => self.deserialize(input),
            ..=MOST_LENT => input.deserialize_bytes(self),
            _ => input.deserialize_byte_buf(self),
        }
    }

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
    outer: Place,
    field: &'static FieldLayout,
}

/// Visits the fields that `Serialize` writes.
fn each_member(owner: &'static Layout, outer: Place, visit: &mut dyn FnMut(Member)) {
    for field in owner.fields.iter().filter(|field| owner.walks(field)) {
        match field.ty.layout() {
            Some(child) if field.flatten => each_member(child, outer.field(field).holding(child), visit),
            _ => visit(Member { owner, outer, field }),
        }
    }
}

/// Reads the name of a field or a variant.
struct Name(&'static Layout, Place);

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

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Member, E> {
        match core::str::from_utf8(name) {
            Ok(name) => self.visit_str(name),
            Err(_) => Err(E::invalid_value(serde_core::de::Unexpected::Bytes(name), &self)),
        }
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
pub(super) struct Entries<'a, 'b> {
    pub layout: &'static Layout,
    pub outer: Place,
    pub target: &'a mut Target<'b>,
}

impl Entries<'_, '_> {
    /// Reads the rest of the map, in which there may be this many tagged unions.
    fn read<'de, A: MapAccess<'de>>(&mut self, map: &mut A, unions: usize) -> Result<(), A::Error> {
        while let Some(Member { owner, outer, field }) = map.next_key_seed(Name(self.layout, self.outer))? {
            let (name, ty, place) = (field.name, &field.ty, outer.field(field));
            if let (Some(union), Some(path)) = (ty.layout(), field.tag) {
                let unions = unions.checked_sub(1).ok_or_else(|| A::Error::duplicate_field(name))?;
                let given = map.next_value_seed(Variant { name, union, place, target: self.target })?;
                // The tag may come later, so the call stack keeps the variant until the map has ended.
                self.read(map, unions)?;
                let selected = owner.tag_of(field, outer, self.target.bytes).and_then(|tag| union.variant(tag));
                if given == selected.map(|variant| variant.name) {
                    return Ok(());
                }
                let given = given.unwrap_or("Unknown");
                return Err(A::Error::custom(format_args!("`{name}` is `{given}`, which `{path}` does not select")));
            }
            if let Some(coding) = &field.framing.codec {
                let width = Shape::of(*coding.ty).width as usize;
                let bits = map.next_value_seed(Scalar { name, ty: coding.ty, width })?;
                let digits = &mut self.target.bytes[place.bit / 8..][..place.width / 8];
                digits.fill(0);
                if (coding.write)(bits as i128, digits).is_none() {
                    return Err(A::Error::custom(format_args!(
                        "`{name}` has no form for this value in {} bytes",
                        digits.len()
                    )));
                }
                continue;
            }
            if field.pieces.is_empty() {
                map.next_value_seed(Reader { name, ty, place, target: self.target })?;
                continue;
            }
            let mut bits = map.next_value_seed(Scalar { name, ty, width: place.width })?;
            for piece in (0..field.pieces.len()).map(|index| outer.piece(field, index)) {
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
        each_member(self.layout, self.outer, &mut |member| unions += usize::from(member.field.tag.is_some()));
        self.read(&mut map, unions)
    }

    /// A row of `csv` without headers: every field, in order.
    fn visit_seq<A: SeqAccess<'de>>(self, row: A) -> Result<(), A::Error> {
        let (layout, outer) = (self.layout, self.outer);
        self.visit_map(Row { layout, outer, row, index: 0 })
    }
}

/// Gives each value of a sequence the name of the next field.
struct Row<A> {
    layout: &'static Layout,
    outer: Place,
    row: A,
    index: usize,
}

impl<'de, A: SeqAccess<'de>> MapAccess<'de> for Row<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, key: K) -> Result<Option<K::Value>, A::Error> {
        let (mut name, mut count) = (None, 0);
        each_member(self.layout, self.outer, &mut |member| {
            name = if count == self.index { Some(member.field.name) } else { name };
            count += 1;
        });
        name.map(|name| key.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, value: V) -> Result<V::Value, A::Error> {
        self.index += 1;
        self.row
            .next_element_seed(value)?
            .ok_or_else(|| A::Error::invalid_length(self.index - 1, &"a value for each field"))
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
        let is_untouched = match union.facts.of_words {
            true => bits::read(self.target.given, place) == 0,
            false => self.target.given[start..start + len].iter().all(|byte| *byte == 0),
        };
        if let Some(variant) = variant {
            let place = place.holding(union).field(variant);
            if is_untouched {
                fill_nested(&variant.ty, place, self.target.bytes);
            }
            map.next_value_seed(Reader { name: variant.name, ty: &variant.ty, place, target: self.target })?;
        } else if union.facts.of_words {
            let ty = &Type::Int { bits: 128, signed: false };
            map.next_value_seed(Reader { name, ty, place, target: self.target })?;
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
