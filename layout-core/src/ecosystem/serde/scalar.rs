//! Reads one value that has no fields, as the bits that it is stored as.

use core::fmt::{self, Formatter};
use core::net::{Ipv4Addr, Ipv6Addr};

use serde_core::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::format::is_csv;
use crate::layout::width::{self, ones};
use crate::layout::{Kind, Type};

/// A value of type `ty` in `width` bits, for the field `name`.
#[derive(Clone, Copy)]
pub(super) struct Scalar<'a> {
    pub name: &'a str,
    pub ty: &'a Type,
    pub width: usize,
}

impl Scalar<'_> {
    fn unsigned<E: Error>(self, number: u128) -> Result<u128, E> {
        match self.ty.leaf() {
            Type::Float { .. } => self.float(number as f64),
            _ if number <= ones(self.width - usize::from(self.ty.is_signed())) => self.stored(number),
            _ => Err(self.misfit(number)),
        }
    }

    fn signed<E: Error>(self, number: i128) -> Result<u128, E> {
        match self.ty.leaf() {
            _ if number >= 0 => self.unsigned(number as u128),
            Type::Float { .. } => self.float(number as f64),
            _ if self.ty.is_signed() && width::fits(number, self.width, true) => self.stored(number as u128),
            _ => Err(self.misfit(number)),
        }
    }

    fn float<E: Error>(self, number: f64) -> Result<u128, E> {
        match self.ty.leaf() {
            Type::Float { bits: 64 } => Ok(number.to_bits().into()),
            Type::Float { .. } if (number as f32).is_finite() == number.is_finite() => {
                Ok((number as f32).to_bits().into())
            }
            _ => Err(E::custom(format_args!("`{}` cannot hold {number:?}", self.name))),
        }
    }

    fn stored<E: Error>(self, bits: u128) -> Result<u128, E> {
        match self.ty.leaf() {
            Type::Ipv4 | Type::Ipv6 => {
                Err(E::custom(format_args!("`{}` is an address; write it as a string", self.name)))
            }
            _ => Ok(bits & ones(self.width)),
        }
    }

    fn misfit<E: Error>(self, number: impl fmt::Display) -> E {
        let sign = if self.ty.is_signed() { ", with the sign" } else { "" };
        E::custom(format_args!("`{}` cannot hold {number}: its width is {}{sign}", self.name, self.width))
    }
}

impl<'de> DeserializeSeed<'de> for Scalar<'_> {
    type Value = u128;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<u128, D::Error> {
        if is_csv::<D>() { input.deserialize_str(Cell(self)) } else { input.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for Scalar<'_> {
    type Value = u128;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let expected = match self.ty.leaf() {
            Type::Bool => "true or false",
            Type::Ipv4 => "an IPv4 address",
            Type::Ipv6 => "an IPv6 address",
            Type::Described(layout) if matches!(layout.kind, Kind::Enum { .. }) => "a variant's name or a number",
            _ => "a number",
        };
        write!(f, "{expected} for `{}`", self.name)
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<u128, E> {
        match self.ty.leaf() {
            Type::Bool => Ok(flag.into()),
            _ => Err(E::invalid_type(serde_core::de::Unexpected::Bool(flag), &self)),
        }
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<u128, E> {
        self.unsigned(number.into())
    }

    fn visit_u128<E: Error>(self, number: u128) -> Result<u128, E> {
        self.unsigned(number)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<u128, E> {
        self.signed(number.into())
    }

    fn visit_i128<E: Error>(self, number: i128) -> Result<u128, E> {
        self.signed(number)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<u128, E> {
        self.float(number)
    }

    /// With its feature `arbitrary_precision`, `serde_json` gives a number as a map from this key to its text.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<u128, A::Error> {
        match map.next_key_seed(IsKey("$serde_json::private::Number"))? {
            Some(true) => map.next_value_seed(Cell(self)),
            _ => Err(A::Error::invalid_type(serde_core::de::Unexpected::Map, &self)),
        }
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<u128, E> {
        let hex = text.strip_prefix("0x").and_then(|digits| u128::from_str_radix(digits, 16).ok());
        let named = self.ty.leaf().layout().and_then(|layout| layout.values.iter().find(|named| named.name == text));
        let bits = match (self.ty.leaf(), named, hex.or(text.parse().ok())) {
            (Type::Ipv4, ..) => text.parse::<Ipv4Addr>().ok().map(|address| address.to_bits().into()),
            (Type::Ipv6, ..) => text.parse().ok().map(Ipv6Addr::to_bits),
            (Type::Float { .. }, ..) => hex.filter(|bits| *bits <= ones(self.width)),
            (_, Some(named), _) => Some(named.value as u128 & ones(self.width)),
            (.., Some(number)) => return self.unsigned(number),
            _ => text.parse().ok().map(|number| self.signed(number)).transpose()?,
        };
        bits.ok_or_else(|| E::invalid_value(serde_core::de::Unexpected::Str(text), &self))
    }
}

/// Reads the value from text that has no quotes to tell a number from a string.
struct Cell<'a>(Scalar<'a>);

impl<'de> DeserializeSeed<'de> for Cell<'_> {
    type Value = u128;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<u128, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for Cell<'_> {
    type Value = u128;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<u128, E> {
        let bits = match self.0.ty.leaf() {
            Type::Bool => text.parse::<bool>().ok().map(u128::from),
            Type::Float { bits: 32 } => text.parse::<f32>().ok().filter(|x| x.is_finite()).map(|x| x.to_bits().into()),
            Type::Float { .. } => text.parse::<f64>().ok().filter(|x| x.is_finite()).map(|x| x.to_bits().into()),
            _ => None,
        };
        match (bits, text.parse::<f64>()) {
            (Some(bits), _) => Ok(bits),
            (_, Ok(fraction)) if fraction.is_finite() && text.contains(['.', 'e', 'E']) => self.0.float(fraction),
            _ => self.0.visit_str(text),
        }
    }
}

/// Reads a key, and tells whether it is this one.
struct IsKey(&'static str);

impl<'de> DeserializeSeed<'de> for IsKey {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<bool, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for IsKey {
    type Value = bool;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<bool, E> {
        Ok(key == self.0)
    }
}
