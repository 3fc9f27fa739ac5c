//! Looks for an order of a record's fields in which C's rules leave less room unused.

use std::cmp::Reverse;

use crate::model::{Abi, Definition, Field, Kind, Language, Model, Type};

/// A field, or neighbouring bitfields, which stay together.
struct Block<'m> {
    names: Vec<&'m str>,
    /// The bits that it covers now.
    start: u64,
    end: u64,
    align: u64,
    bitfields: bool,
}

impl Block<'_> {
    /// Bitfields keep their places within whole units, which is right under every compiler's rules.
    fn size(&self) -> u64 {
        if self.bitfields {
            (self.end.div_ceil(8) - self.start / 8 / self.align * self.align).next_multiple_of(self.align)
        } else {
            (self.end - self.start).div_ceil(8)
        }
    }
}

/// The size in bytes that is enough, and the order that gives it.
pub(super) fn find<'m>(model: &Model, record: &'m Definition) -> Option<(u64, Vec<&'m str>)> {
    let follows_c = record.abi.is_some() || model.language == Language::C;
    if record.kind != Kind::Record || record.variable || !follows_c || record.fields.iter().any(|field| field.alias) {
        return None;
    }
    let mut blocks: Vec<Block<'_>> = Vec::new();
    for field in &record.fields {
        let name = if field.name.is_empty() { "(anonymous)" } else { &field.name };
        let (align, end) = (align_of(model, record, field), field.bit + field.span);
        let bitfields = field.bitfield || field.span < model.bits_of(&field.ty);
        match blocks.last_mut() {
            Some(block) if field.bit < block.end => return None,
            Some(block) if block.bitfields && bitfields => {
                block.names.push(name);
                (block.end, block.align) = (end, block.align.max(align));
            }
            _ => blocks.push(Block { names: vec![name], start: field.bit, end, align, bitfields }),
        }
    }
    let size_of = |blocks: &[Block<'_>]| {
        let end = blocks.iter().fold(0, |end: u64, block| end.next_multiple_of(block.align) + block.size());
        end.next_multiple_of(record.align)
    };
    // Room that was asked for, by `pad_to` or `at`, is not the order's fault.
    let present = size_of(&blocks).min(record.size());
    // A flexible array must stay last.
    let movable = blocks.len() - usize::from(blocks.last().is_some_and(|last| last.start == last.end));
    blocks[..movable].sort_by_key(|block| Reverse(block.align));
    let size = size_of(&blocks);
    (size < present).then(|| (size, blocks.into_iter().flat_map(|block| block.names).collect()))
}

fn align_of(model: &Model, record: &Definition, field: &Field) -> u64 {
    let mut ty = &field.ty;
    while let Type::Array(element, _) | Type::Flexible(element) = ty {
        ty = element;
    }
    let natural = match (model.named(ty), ty) {
        (Some(named), _) if model.language == Language::C || !matches!(named.kind, Kind::Word | Kind::Enum) => {
            named.align
        }
        (_, Type::Str(_) | Type::Ipv4 | Type::Ipv6) => 1,
        _ => model.bits_of(ty).div_ceil(8).next_power_of_two().min(if record.abi == Some(Abi::I386) { 4 } else { 16 }),
    };
    let align = field.explicit_align.unwrap_or(natural).min(record.align);
    // A field that is packed shows it by its offset.
    if field.bitfield || field.bit < 8 { align } else { align.min(1 << (field.bit / 8).trailing_zeros()) }
}
