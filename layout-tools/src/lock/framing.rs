//! How version 2 of the lock format writes codecs, prefixes, terminators and given values.

use serde::{Deserialize, Serialize};

use super::object::{is_default, object};
use super::values::{Bytes, Formula, Number, Spelled};
use crate::model::{Checksum, Codec, Expr, Given, Prefix, Terminator};

object!(LockedGiven { name: String; ty as "type": String, });

object!(LockedChecksum { name: String; custom: bool, first: Option<String>, last: Option<String>, verify: bool, });
object!(LockedArg { name: String, value: Formula; });

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(super) struct LockedCodec {
    name: String,
    #[serde(rename = "type")]
    ty: Spelled,
    #[serde(default, skip_serializing_if = "is_default")]
    custom: bool,
}

/// The bits of an integer, or a codec.
#[derive(Serialize, Deserialize, PartialEq)]
#[serde(untagged, expecting = "a prefix must be a number of bits, or a codec")]
pub(super) enum LockedPrefix {
    Int(u64),
    Coded(LockedCodec),
}

/// Bytes, or a number. The object keeps a number that is written as digits apart from text.
#[derive(Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub(super) enum LockedTerminator {
    Bytes(Bytes),
    Number(Number),
}

impl LockedGiven {
    pub fn new(given: &Given) -> Self {
        Self { name: given.name.clone(), ty: given.ty.clone() }
    }

    pub fn unlock(self) -> Given {
        Given { name: self.name, ty: self.ty }
    }
}

impl LockedArg {
    pub fn new((name, value): &(String, Expr)) -> Self {
        Self { name: name.clone(), value: Formula(value.clone()) }
    }

    pub fn unlock(self) -> (String, Expr) {
        (self.name, self.value.0)
    }
}

impl LockedChecksum {
    pub fn new(checksum: &Checksum) -> Self {
        let Checksum { name, custom, first, last, verify } = checksum.clone();
        Self { name, custom, first, last, verify }
    }

    pub fn unlock(self) -> Checksum {
        let Self { name, custom, first, last, verify } = self;
        Checksum { name, custom, first, last, verify }
    }
}

impl LockedCodec {
    pub fn new(codec: &Codec) -> Self {
        Self { name: codec.name.clone(), ty: Spelled(codec.ty.clone()), custom: codec.custom }
    }

    pub fn unlock(self) -> Codec {
        Codec { name: self.name, ty: self.ty.0, custom: self.custom }
    }
}

impl LockedPrefix {
    pub fn new(prefix: &Prefix) -> Self {
        match prefix {
            Prefix::Int(bits) => Self::Int(*bits),
            Prefix::Coded(codec) => Self::Coded(LockedCodec::new(codec)),
        }
    }

    pub fn unlock(self) -> Prefix {
        match self {
            Self::Int(bits) => Prefix::Int(bits),
            Self::Coded(codec) => Prefix::Coded(codec.unlock()),
        }
    }
}

impl LockedTerminator {
    pub fn new(terminator: &Terminator) -> Self {
        match terminator {
            Terminator::Bytes(bytes) => Self::Bytes(Bytes(bytes.clone())),
            Terminator::Number(number) => Self::Number(Number(*number)),
        }
    }

    pub fn unlock(self) -> Terminator {
        match self {
            Self::Bytes(bytes) => Terminator::Bytes(bytes.0),
            Self::Number(number) => Terminator::Number(number.0),
        }
    }
}
