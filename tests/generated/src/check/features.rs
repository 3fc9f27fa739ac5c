//! Counts the descriptions that use each feature, so that none drops out of the choice unseen.

use crate::expr::Reading;
use crate::model::{At, Description, Ending, Extent, Field, Form, Item, Parameter, Record, Ty, U8};
use crate::tally::Tally;

type Test = fn(&Description, &Record, &Field) -> bool;

/// A name for the tally, and whether a field of a record has it.
pub const FEATURES: &[(&str, Test)] = &[
    ("with alias", |_, _, field| field.alias),
    ("with align", |_, record, field| record.align.or(field.align).is_some()),
    ("with array of bits", |_, _, field| matches!(field.ty, Ty::Array(..)) && field.bits.is_some()),
    ("with bytes as a length", |_, record, field| {
        let (Extent::Len(expr) | Extent::Count(expr)) = &field.extent else { return false };
        let is_bytes = |one: &&Field| matches!(&one.ty, Ty::Array(element, 2..) if **element == U8);
        record.fields.iter().filter(is_bytes).any(|one| expr.leaves().iter().any(|leaf| leaf.path == [one.id]))
    }),
    ("with checksum", |_, _, field| field.checksum),
    ("with count_prefix", |_, _, field| matches!(field.extent, Extent::CountPrefix(_))),
    ("with exact", |_, _, field| field.exact),
    ("with len_prefix", |_, _, field| matches!(field.extent, Extent::LenPrefix(_))),
    ("with terminator", |_, _, field| matches!(field.ending, Some(Ending::Terminator(_)))),
    ("with until", |_, _, field| matches!(field.ending, Some(Ending::Until(_)))),
    ("with count", |_, _, field| matches!(field.extent, Extent::Count(_))),
    ("with default", |_, _, field| field.initial.is_some() && !field.magic),
    ("with endian = generic", |_, record, _| record.order.is_none() && !record.is_word()),
    ("with endian on a field", |_, _, field| field.order.is_some()),
    ("with enum with other", |d, _, field| d.values(&field.ty).is_some_and(|values| values.other)),
    ("with flatten", |_, _, field| field.flatten),
    ("with len", |_, _, field| matches!(field.extent, Extent::Len(_))),
    ("with magic", |_, _, field| field.magic),
    ("with msb0", |_, record, _| matches!(record.form, Form::Word { msb0: true, .. })),
    ("with named variant", |d, _, field| {
        d.tagged(&field.ty).is_some_and(|union| union.variants.iter().any(|one| one.named))
    }),
    ("with pad_to", |_, record, _| record.pad_to.is_some()),
    ("with parameter for a length", |_, _, field| field.parameter == Some(Parameter::Len)),
    ("with parameter for a type", |_, _, field| field.parameter == Some(Parameter::Leaf)),
    ("with pieces", |_, _, field| matches!(field.at, At::Pieces(_))),
    ("with recursion", |d, _, field| d.reach(&field.ty).contains(&&Ty::Item(0))),
    ("with require", |_, _, field| field.rule.is_some()),
    ("with rest", |_, _, field| matches!(field.extent, Extent::Rest)),
    ("with rule on a recursive list", |d, _, field| {
        let walks = field
            .rule
            .iter()
            .flat_map(|rule| rule.leaves())
            .any(|leaf| matches!(leaf.reading, Reading::Len | Reading::Walk));
        walks && d.reach(&field.ty).contains(&&Ty::Item(0))
    }),
    ("with shrink", |_, _, field| matches!(field.extent, Extent::Shrink)),
    ("with signed bits", |d, _, field| d.is_signed(&field.ty) && field.bits.is_some()),
    ("with stride", |_, _, field| field.stride.is_some()),
    ("with tag", |_, _, field| field.tag.is_some()),
    ("with tag inside its union", |d, record, field| {
        let is_tag = |one: &Field| one.alias && field.tag.as_deref() == Some(&[one.id]) && one.id < field.id;
        !d.varies(field)
            && record.fields.iter().any(|one| is_tag(one) && matches!(one.at, At::Over(id, _) if id == field.id))
    }),
    ("with tagged word", |d, _, field| d.is_tagged_word(&field.ty)),
    ("with text", |_, _, field| field.ty == Ty::Text),
    ("with union", |_, record, _| record.form == Form::Union),
    ("with when", |_, _, field| field.when.is_some()),
];

pub fn count(d: &Description, tally: &mut Tally) {
    for (name, test) in FEATURES {
        let has = |item: &Item| matches!(item, Item::Record(record) if record.fields.iter().any(|field| test(d, record, field)));
        tally.add(name, d.items.iter().any(has).into());
    }
}
