//! Reads where a field ends, and how it is delimited and encoded.

use std::ops::RangeInclusive;

use layout_core::layout::{self as core, FieldLayout, Layout};

use super::expr::{expr, one_line, unknown};
use crate::error::Result;
use crate::model::framing::stand_in;
use crate::model::{Checksum, Codec, Extent, Framing, Prefix, Terminator, Type};

pub(super) fn extent(parent: &Layout, extent: core::Extent) -> Result<Extent> {
    let prefix = |prefix: &core::Prefix| match prefix {
        core::Prefix::Int { bits } => Ok(Prefix::Int((*bits).into())),
        core::Prefix::Coded(coding) => Ok(Prefix::Coded(codec(coding))),
        other => Err(unknown(other)),
    };
    Ok(match extent {
        core::Extent::Fixed => Extent::Fixed,
        core::Extent::Len(len) => Extent::Len(expr(parent, len)?),
        core::Extent::Count(count) => Extent::Count(expr(parent, count)?),
        core::Extent::Rest => Extent::Rest,
        core::Extent::Own => Extent::Own,
        core::Extent::LenPrefix(stored) => Extent::LenPrefix(prefix(stored)?),
        core::Extent::CountPrefix(stored) => Extent::CountPrefix(prefix(stored)?),
        other => return Err(unknown(&other)),
    })
}

pub(super) fn framing(parent: &Layout, field: &FieldLayout) -> Result<Framing> {
    let keys = field.framing;
    let optional = |source: Option<&core::Expr>| source.map(|source| expr(parent, source)).transpose();
    let terminator = |terminator| match terminator {
        core::Terminator::Bytes(bytes) => Ok(Terminator::Bytes(bytes.to_vec())),
        core::Terminator::Number(number) => Ok(Terminator::Number(number)),
        other => Err(unknown(&other)),
    };
    Ok(Framing {
        offset: optional(keys.target.map(|target| target.offset))?,
        codec: keys.codec.as_ref().map(codec),
        terminator: keys.terminator.map(terminator).transpose()?,
        until: optional(keys.until)?,
        selector: optional(keys.tag)?,
        align_to: optional(keys.align_to)?,
        peek: keys.peek,
        exact: keys.exact,
        boxed: keys.boxed && keys.target.is_none() && matches!(field.ty, core::Type::Link(inner) if inner().variable),
        args: keys
            .args
            .iter()
            .map(|(name, value)| Ok(((*name).to_owned(), expr(parent, value)?)))
            .collect::<Result<_>>()?,
        names: keys.names.iter().filter(|name| name.1 < 0).map(|name| name.0.to_vec()).collect(),
        checksum: keys.checksum.map(|sum| Checksum {
            name: (sum.builtin)().map_or_else(|| one_line(sum.source), str::to_owned),
            custom: (sum.builtin)().is_none(),
            first: sum.first.map(str::to_owned),
            last: sum.last.map(str::to_owned),
            verify: sum.verify,
        }),
    })
}

/// A variant's tags. The library numbers names by their order, which adding a variant would change.
pub(super) fn tags(variant: &FieldLayout) -> Vec<RangeInclusive<i128>> {
    let names = variant.framing.names;
    if names.is_empty() {
        return variant.tags.iter().map(|tags| tags.first..=tags.last).collect();
    }
    let tag = |(name, number): &(&[u8], i128)| if *number < 0 { stand_in(name) } else { *number };
    let (numbers, others): (Vec<_>, Vec<_>) = names.iter().map(tag).partition(|tag| *tag >= 0);
    numbers.into_iter().chain(others).map(|tag| tag..=tag).collect()
}

fn codec(coding: &core::Coding) -> Codec {
    let ty = match *coding.ty {
        core::Type::Int { bits, signed } => Type::Int { bits: bits.into(), signed },
        core::Type::Size { signed } => Type::Size { bits: usize::BITS.into(), signed },
        core::Type::Float { bits } => Type::Float(bits.into()),
        core::Type::Bool => Type::Bool,
        _ => Type::Opaque(0),
    };
    Codec { name: one_line(coding.encoding.name()), ty, custom: matches!(coding.encoding, core::Encoding::Other(_)) }
}
