//! The rules that let every report trust a model, whatever file it came from.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Definition, Field, Kind, MAX_DEPTH, Model, Prefix, Terminator, Type};
use crate::error::{Result, bail};

/// The size of the largest type. Sums of many such still fit in a `u64`.
const MAX_BITS: u64 = 1 << 48;
/// How many fields one type may have when those of the types inside it are counted.
const MAX_FIELDS: u64 = 1 << 20;
/// How many variable fields may come before another field. The reports go over a record once for each.
const MAX_RUN: usize = 1024;

pub(super) fn check(model: &Model) -> Result<()> {
    let mut nesting = Nesting { model, done: HashMap::new(), path: Vec::new() };
    for name in model.types.keys() {
        nesting.measure(name)?;
    }
    for (name, definition) in &model.types {
        check_text(name, definition)?;
        check_shape(model, name, definition)?;
        for field in &definition.fields {
            if let Some(fault) =
                field_fault(model, definition, field).or_else(|| framing_fault(model, definition, field))
            {
                bail!("`{name}.{}` {fault}", field.name);
            }
        }
    }
    Ok(())
}

struct Nesting<'m> {
    model: &'m Model,
    /// The depth and the number of fields of each type that has been measured.
    done: HashMap<&'m str, (usize, u64)>,
    path: Vec<&'m str>,
}

impl<'m> Nesting<'m> {
    fn measure(&mut self, name: &'m str) -> Result<(usize, u64)> {
        if let Some(measured) = self.done.get(name) {
            return Ok(*measured);
        } else if let Some(start) = self.path.iter().position(|outer| *outer == name) {
            bail!("`{name}` contains itself: {} -> {name}", self.path[start..].join(" -> "));
        } else if self.path.len() > MAX_DEPTH {
            bail!("`{}` nests types more than {MAX_DEPTH} deep", self.path[0]);
        }
        let definition = &self.model.types[name];
        self.path.push(name);
        let (mut depth, mut fields) = (0, definition.fields.len() as u64);
        for ty in definition.uses() {
            depth = depth.max(ty.levels());
            let Some(inner) = ty.name() else { continue };
            if !self.model.types.contains_key(inner) {
                bail!("`{name}` uses the type `{inner}`, which is not defined");
            }
        }
        for ty in definition.holds() {
            let Some(inner) = ty.name() else { continue };
            let measured = self.measure(inner)?;
            (depth, fields) = (depth.max(measured.0 + 1 + ty.levels()), fields + measured.1);
        }
        if depth > MAX_DEPTH {
            bail!("`{name}` nests types more than {MAX_DEPTH} deep");
        } else if fields > MAX_FIELDS {
            bail!("`{name}` has more than {MAX_FIELDS} fields, with those of the types inside it");
        }
        self.path.pop();
        self.done.insert(name, (depth, fields));
        Ok((depth, fields))
    }
}

/// A control character would act on a terminal, and XML cannot hold one.
fn check_text(name: &str, definition: &Definition) -> Result<()> {
    let of_field = |field: &Field| {
        let texts = [field.require.clone(), Some(field.name.clone()), field.c_name.clone()].into_iter().flatten();
        Vec::from_iter(texts.chain(field.keys()).chain(field.consts.keys().cloned()))
    };
    let values = definition.values.iter().map(|value| value.0.clone()).chain(definition.other.clone());
    let values = values.chain(definition.c_values.values().cloned()).chain(definition.c_name.clone());
    let values = values.chain(definition.given.iter().map(ToString::to_string));
    for text in definition.fields.iter().flat_map(of_field).chain(values).chain([name.to_owned()]) {
        if text.chars().any(|c| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}')) {
            bail!("{text:?} in the type {name:?} holds a control character");
        }
    }
    Ok(())
}

fn is_alignment(align: u64) -> bool {
    align.is_power_of_two() && align <= 1 << 32
}

fn check_shape(model: &Model, name: &str, definition: &Definition) -> Result<()> {
    let Definition { kind, bits, .. } = *definition;
    let mut aligns = [Some(definition.align), definition.padded_to, definition.explicit_align].into_iter().flatten();
    let is_alias = matches!(kind, Kind::Typedef | Kind::Newtype);
    if bits > MAX_BITS {
        bail!("`{name}` is larger than {} bytes", MAX_BITS / 8);
    } else if let Some(align) = aligns.find(|align| !is_alignment(*align)) {
        bail!("`{name}` has the alignment {align}, which is not a power of two up to 2^32");
    } else if matches!(kind, Kind::Word | Kind::Enum) && (!(1..=128).contains(&bits) || definition.variable) {
        bail!("the {kind} `{name}` must have a fixed width of 1 to 128 bits, but has {bits}");
    } else if is_alias != definition.aliased.is_some() {
        bail!("`{name}` must stand for another type exactly if it is a typedef or a newtype");
    } else if (is_alias || kind == Kind::Enum) && !definition.fields.is_empty() {
        bail!("the {kind} `{name}` cannot have fields");
    } else if definition.indexed && kind != Kind::Registers {
        bail!("the {kind} `{name}` cannot be indexed; only registers can");
    } else if kind != Kind::Registers
        && (!definition.mirrors.is_empty() || definition.fields.iter().any(|field| field.burst || field.fifo))
    {
        bail!("the {kind} `{name}` cannot have mirrors, a burst or a FIFO; only registers can");
    } else if let Cow::Owned(body) = model.body(definition)
        && let Some(fault) = field_fault(model, &body, &body.fields[0])
    {
        bail!("`{name}` {fault}");
    }
    Ok(())
}

fn field_fault(model: &Model, parent: &Definition, field: &Field) -> Option<String> {
    let element = match model.resolve(&field.ty) {
        Type::List(element) | Type::Flexible(element) => element,
        ty => ty,
    };
    let (leaf, lengths) = model.peel(element);
    let natural = model.bits_of(leaf);
    let inner = lengths.iter().skip(1).fold(field.width.max(1), |bits, len| bits.saturating_mul(*len.max(&1)));
    let outer = lengths.first().map_or(0, |len| field.stride.max(inner).saturating_mul(*len));
    let numbers = [field.bit, field.span, field.stride, natural, inner, outer];
    if numbers.into_iter().chain(field.pieces.iter().map(|piece| piece.end)).any(|number| number > MAX_BITS) {
        return Some(format!("is larger than {} bytes", MAX_BITS / 8));
    }
    let named = model.named(leaf);
    let is_number = match named {
        Some(named) => matches!(named.kind, Kind::Enum | Kind::Word),
        None => leaf.is_integer(),
    };
    let may_narrow = is_number && named.is_none_or(|named| named.kind == Kind::Enum);
    let end = match lengths.first() {
        _ if field.is_variable() || field.is_far() => field.bit,
        _ if parent.indexed || matches!(model.resolve(&field.ty), Type::Flexible(_)) => field.bit,
        _ if lengths.contains(&0) || field.width == 0 => field.bit,
        Some(len) => field.bit + field.stride.max(inner) * (len - 1) + inner,
        None => field.pieces.iter().map(|piece| piece.end).max().unwrap_or(field.bit + field.width),
    };
    let end = end.max(field.bit + field.span);
    let in_pieces = field.pieces.iter().map(|piece| piece.end.saturating_sub(piece.start));
    let varies = leaf.is_string() || matches!(field.ty, Type::List(_)) || named.is_some_and(|named| named.variable);
    let varies = varies && !field.is_far();
    let is_tagged_word = named.is_some_and(|named| named.kind == Kind::Tagged && holds_words(model, named));
    Some(if is_number && (field.width > 128 || natural > 128 || (field.width == 0 && !field.reserved)) {
        format!("is {} bits wide, but a number has 1 to 128", field.width)
    } else if !(may_narrow
        || field.width == natural
        || (is_tagged_word && (natural..=128).contains(&field.width))
        || named.is_some_and(|named| named.indexed))
    {
        format!("is {} bits wide, but `{leaf}` has {natural}", field.width)
    } else if lengths.first().is_some_and(|len| *len > 1) && (1..inner).contains(&field.stride) && !parent.indexed {
        format!("has elements of {inner} bits, but a stride of {}", field.stride)
    } else if end > parent.bits && !(parent.variable && parent.is_union()) {
        format!("ends at bit {end}, but its type has {} bits", parent.bits)
    } else if !field.pieces.is_empty()
        && (!is_number
            || !lengths.is_empty()
            || field.pieces.iter().any(|piece| piece.is_empty())
            || in_pieces.fold(0, u64::saturating_add) != field.width)
    {
        format!("has pieces that do not make up a number of {} bits", field.width)
    } else if (field.is_variable() || field.run != 0 || varies) && !parent.variable {
        "is of variable size, but its type is not marked `variable`".into()
    } else if field.run > MAX_RUN {
        format!("comes after more than {MAX_RUN} variable fields")
    } else if field.run >= parent.fields.len() {
        format!("is in run {}, but its type has {} fields", field.run, parent.fields.len())
    } else if parent.kind == Kind::Word && !is_number && !is_tagged_word && !matches!(leaf, Type::Float(_) | Type::Unit)
    {
        format!("is a `{leaf}`, which a word cannot hold")
    } else if [field.run_align, field.explicit_align].into_iter().flatten().any(|align| !is_alignment(align)) {
        "has an alignment that is not a power of two up to 2^32".into()
    } else {
        return None;
    })
}

/// Whether each variant of a tagged union is a word, or nothing.
fn holds_words(model: &Model, union: &Definition) -> bool {
    let is_word = |ty: &Type| *ty == Type::Unit || model.named(ty).is_some_and(|named| named.kind == Kind::Word);
    !union.variable && union.fields.iter().all(|variant| is_word(model.resolve(&variant.ty)))
}

fn framing_fault(model: &Model, parent: &Definition, field: &Field) -> Option<String> {
    let framing = &field.framing;
    let coded_prefix = if let Some(Prefix::Coded(codec)) = field.extent.prefix() { Some(codec) } else { None };
    let is_number = |ty: &Type| matches!(ty, Type::Int { bits: 1..=128, .. } | Type::Size { bits: 1..=128, .. });
    let is_coded = matches!(model.peel(&field.ty).0, Type::Str(_)) || field.is_variable() || field.is_far();
    Some(
        if matches!(field.extent.prefix(), Some(Prefix::Int(bits)) if !bits.is_multiple_of(8) || !(8..=64).contains(bits))
        {
            "has a prefix that is not 1 to 8 whole bytes".into()
        } else if let Some(codec) =
            framing.codec.iter().chain(coded_prefix).find(|codec| !codec.custom && !is_number(&codec.ty))
        {
            format!("has the codec `{}` for a `{}`, which is no integer", codec.name, codec.ty)
        } else if framing.codec.iter().any(|codec| codec.ty.name().is_some() || codec.ty.levels() != 0) {
            "has a codec whose type is not a plain one".into()
        } else if framing.codec.is_some() && !is_coded {
            "has a codec, but is of fixed size and not a `str`".into()
        } else if framing.terminator == Some(Terminator::Bytes(Vec::new())) {
            "has an empty terminator".into()
        } else if let Some(name) =
            (framing.checksum.iter().flat_map(|checksum| checksum.first.iter().chain(&checksum.last)))
                .find(|name| parent.fields.iter().all(|field| field.name != **name))
        {
            format!("has a checksum over `{}`, which is no field of its type", name.escape_debug())
        } else if framing.boxed
            && !(field.is_variable()
                && !field.flatten
                && model.named(&field.ty).is_some_and(|inner| inner.variable && inner.kind == Kind::Record))
        {
            "is boxed, so it must be a variable record".into()
        } else if field.is_far() && (field.flatten || field.alias || field.span != 0 || parent.kind != Kind::Record) {
            "has an offset, so it must be a plain field of a record, and take no room".into()
        } else {
            return None;
        },
    )
}
