//! The lock format. It is apart from the model so that the model can change.
//!
//! Version 2 only adds keys to version 1, so one reader serves both.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::framing::{LockedArg, LockedChecksum, LockedCodec, LockedGiven, LockedPrefix, LockedTerminator};
use super::object::{is_default, object};
use super::values::{Bytes, Formula, Number, Numbers, Spelled, Tags, Word};
use crate::error::{Result, bail};
use crate::model::framing::stand_in;
use crate::model::{Abi, Access, Definition, Endian, Extent, Field, Framing, Kind, Language, Mirrors, Target, Type};

pub(super) const FORMAT: &str = "overlay-lock";
/// The newest version.
pub(super) const VERSION: u64 = 2;

object!(Lock {
    format: String, version: u64, language: Word<Language>;
    target: Option<LockedTarget>,
    types: Vec<LockedType>,
});

object!(LockedTarget { endian: Word<Endian>, pointer_bits: u64; });

object!(LockedType {
    name: String, kind: Word<Kind>;
    c_name: Option<String>,
    aliased as "type": Option<Spelled>,
    size: Option<u64>,
    bits: Option<u64>,
    align: Option<u64>,
    align_inferred: bool,
    endian: Option<Word<Endian>>,
    abi: Option<Word<Abi>>,
    msb0: bool,
    signed: bool,
    indexed: bool,
    set_offset: Option<u32>,
    clear_offset: Option<u32>,
    toggle_offset: Option<u32>,
    variable: bool,
    padded_to: Option<u64>,
    target_dependent: bool,
    anonymous: bool,
    default: Number,
    other: Option<String>,
    given: Vec<LockedGiven>,
    fields: Vec<LockedField>,
    values: Vec<LockedValue>,
});

object!(LockedValue { name: String, value: Number; c_name: Option<String>, });

object!(LockedField {
    name: String;
    c_name: Option<String>,
    ty as "type": Option<Spelled>,
    run: usize,
    run_align: Option<u64>,
    offset: Option<u64>,
    bit: Option<u64>,
    bits: u64,
    stride: u64,
    span: Option<u64>,
    pieces: Vec<[u64; 2]>,
    endian: Option<Word<Endian>>,
    alias: bool,
    flatten: bool,
    reserved: bool,
    access: Word<Access>,
    read_effect: bool,
    burst: bool,
    fifo: bool,
    default: Numbers,
    magic: Numbers,
    require: Option<String>,
    consts: BTreeMap<String, Number>,
    len: Option<Formula>,
    count: Option<Formula>,
    len_prefix: Option<LockedPrefix>,
    count_prefix: Option<LockedPrefix>,
    ends: Option<Ends>,
    when: Option<Formula>,
    tag: Option<String>,
    tags: Vec<Tags>,
    names: Vec<Bytes>,
    selector: Option<Formula>,
    far: Option<Formula>,
    align_to: Option<Formula>,
    codec: Option<LockedCodec>,
    terminator: Option<LockedTerminator>,
    until: Option<Formula>,
    peek: bool,
    exact: bool,
    args: Vec<LockedArg>,
    checksum: Option<LockedChecksum>,
    boxed: bool,
});

#[derive(Serialize, Deserialize, PartialEq, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub(super) enum Ends {
    Rest,
    Own,
}

/// The span of a field whose `span` is not written.
fn usual_span(field: &Field) -> u64 {
    match field.ty {
        _ if field.is_variable() || field.is_far() => 0,
        Type::Flexible(_) => 0,
        Type::Array(_, len) => field.stride.saturating_mul(len),
        _ => field.width,
    }
}

impl LockedTarget {
    pub fn new(target: &Target) -> Self {
        Self { endian: Word(target.endian), pointer_bits: target.pointer_bits }
    }

    pub fn unlock(self) -> Target {
        Target { endian: self.endian.0, pointer_bits: self.pointer_bits, machine: None }
    }
}

impl LockedType {
    pub fn new(name: &str, definition: &Definition) -> Self {
        let in_bits = matches!(definition.kind, Kind::Word | Kind::Enum) || !definition.bits.is_multiple_of(8);
        let value = |(name, value): &(String, i128)| LockedValue {
            name: name.clone(),
            value: Number(*value),
            c_name: definition.c_values.get(name).cloned(),
        };
        Self {
            name: name.to_owned(),
            kind: Word(definition.kind),
            c_name: definition.c_name.clone(),
            aliased: definition.aliased.clone().map(Spelled),
            size: (!in_bits).then_some(definition.size()),
            bits: in_bits.then_some(definition.bits),
            align: (definition.align != 1).then_some(definition.align),
            align_inferred: definition.align_inferred,
            endian: definition.endian.map(Word),
            abi: definition.abi.map(Word),
            msb0: definition.msb0,
            signed: definition.signed,
            indexed: definition.indexed,
            set_offset: definition.mirrors.set,
            clear_offset: definition.mirrors.clear,
            toggle_offset: definition.mirrors.toggle,
            variable: definition.variable,
            padded_to: definition.padded_to,
            target_dependent: definition.target_dependent,
            anonymous: definition.anonymous,
            default: Number(definition.default),
            other: definition.other.clone(),
            given: definition.given.iter().map(LockedGiven::new).collect(),
            fields: definition.fields.iter().map(|field| LockedField::new(field, definition.kind)).collect(),
            values: definition.values.iter().map(value).collect(),
        }
    }

    pub fn unlock(self) -> Result<(String, Definition)> {
        let bits = match (self.size, self.bits) {
            (Some(size), None) => size.saturating_mul(8),
            (None, Some(bits)) => bits,
            _ => bail!("`{}` needs either `size` or `bits`", self.name),
        };
        let definition = Definition {
            align: self.align.unwrap_or(1),
            align_inferred: self.align_inferred,
            endian: self.endian.map(|word| word.0),
            abi: self.abi.map(|word| word.0),
            msb0: self.msb0,
            signed: self.signed,
            indexed: self.indexed,
            mirrors: Mirrors { set: self.set_offset, clear: self.clear_offset, toggle: self.toggle_offset },
            variable: self.variable,
            padded_to: self.padded_to,
            target_dependent: self.target_dependent,
            anonymous: self.anonymous,
            aliased: self.aliased.map(|ty| ty.0),
            fields: self.fields.into_iter().map(|field| field.unlock(&self.name)).collect::<Result<_>>()?,
            c_name: self.c_name,
            c_values: self
                .values
                .iter()
                .filter_map(|named| Some((named.name.clone(), named.c_name.clone()?)))
                .collect(),
            values: self.values.into_iter().map(|named| (named.name, named.value.0)).collect(),
            other: self.other,
            given: self.given.into_iter().map(LockedGiven::unlock).collect(),
            default: self.default.0,
            ..Definition::new(self.kind.0, bits)
        };
        Ok((self.name, definition))
    }
}

impl LockedField {
    fn new(field: &Field, parent: Kind) -> Self {
        let (offset, bit) = match parent {
            Kind::Word => (None, Some(field.bit)),
            _ => (Some(field.bit / 8), Some(field.bit % 8).filter(|bit| *bit != 0)),
        };
        let framing = &field.framing;
        // The tags that stand for names follow the others.
        let numbered = &field.tags[..field.tags.len().saturating_sub(framing.names.len())];
        let value_if = |wanted: bool| Numbers(if wanted { field.default.clone() } else { Vec::new() });
        Self {
            name: field.name.clone(),
            c_name: field.c_name.clone(),
            ty: Some(Spelled(field.ty.clone())),
            run: field.run,
            run_align: field.run_align,
            offset,
            bit,
            bits: field.width,
            stride: field.stride,
            span: (field.span != usual_span(field)).then_some(field.span),
            pieces: field.pieces.iter().map(|piece| [piece.start, piece.end - 1]).collect(),
            endian: field.endian.map(Word),
            alias: field.alias,
            flatten: field.flatten,
            reserved: field.reserved,
            access: Word(field.access),
            read_effect: field.read_effect,
            burst: field.burst,
            fifo: field.fifo,
            default: value_if(!field.magic),
            magic: value_if(field.magic),
            require: field.require.clone(),
            consts: field.consts.iter().map(|(name, value)| (name.clone(), Number(*value))).collect(),
            len: if let Extent::Len(len) = &field.extent { Some(Formula(len.clone())) } else { None },
            count: if let Extent::Count(count) = &field.extent { Some(Formula(count.clone())) } else { None },
            len_prefix: if let Extent::LenPrefix(prefix) = &field.extent {
                Some(LockedPrefix::new(prefix))
            } else {
                None
            },
            count_prefix: if let Extent::CountPrefix(prefix) = &field.extent {
                Some(LockedPrefix::new(prefix))
            } else {
                None
            },
            ends: match field.extent {
                Extent::Rest => Some(Ends::Rest),
                Extent::Own => Some(Ends::Own),
                _ => None,
            },
            when: field.when.clone().map(Formula),
            tag: field.tag.clone(),
            tags: numbered.iter().cloned().map(Tags).collect(),
            names: framing.names.iter().cloned().map(Bytes).collect(),
            selector: framing.selector.clone().map(Formula),
            far: framing.offset.clone().map(Formula),
            align_to: framing.align_to.clone().map(Formula),
            codec: framing.codec.as_ref().map(LockedCodec::new),
            terminator: framing.terminator.as_ref().map(LockedTerminator::new),
            until: framing.until.clone().map(Formula),
            peek: framing.peek,
            exact: framing.exact,
            boxed: framing.boxed,
            args: framing.args.iter().map(LockedArg::new).collect(),
            checksum: framing.checksum.as_ref().map(LockedChecksum::new),
        }
    }

    fn unlock(self, parent: &str) -> Result<Field> {
        let (Some(Spelled(ty)), Some(_)) = (self.ty, self.offset.or(self.bit)) else {
            bail!("`{parent}.{}` needs a `type`, and an `offset` or a `bit`", self.name);
        };
        let extents = [
            self.len.map(|len| Extent::Len(len.0)),
            self.count.map(|count| Extent::Count(count.0)),
            self.len_prefix.map(|prefix| Extent::LenPrefix(prefix.unlock())),
            self.count_prefix.map(|prefix| Extent::CountPrefix(prefix.unlock())),
            self.ends.map(|ends| if ends == Ends::Rest { Extent::Rest } else { Extent::Own }),
        ];
        let mut extents = extents.into_iter().flatten();
        let (extent, None) = (extents.next().unwrap_or_default(), extents.next()) else {
            bail!("`{parent}.{}` has more than one of `len`, `count`, their prefixes and `ends`", self.name);
        };
        let named = self.names.iter().map(|name| stand_in(&name.0)).map(|tag| tag..=tag);
        let magic = !self.magic.0.is_empty();
        let mut field = Field {
            bit: self.offset.unwrap_or(0).saturating_mul(8).saturating_add(self.bit.unwrap_or(0)),
            c_name: self.c_name,
            width: self.bits,
            stride: self.stride,
            pieces: self.pieces.iter().map(|[first, last]| *first..last.saturating_add(1)).collect(),
            endian: self.endian.map(|word| word.0),
            alias: self.alias,
            flatten: self.flatten,
            reserved: self.reserved,
            access: self.access.0,
            read_effect: self.read_effect,
            burst: self.burst,
            fifo: self.fifo,
            default: if magic { self.magic.0 } else { self.default.0 },
            magic,
            require: self.require,
            consts: self.consts.into_iter().map(|(name, value)| (name, value.0)).collect(),
            run: self.run,
            run_align: self.run_align,
            extent,
            when: self.when.map(|when| when.0),
            tag: self.tag,
            tags: self.tags.into_iter().map(|tags| tags.0).chain(named).collect(),
            framing: Framing {
                offset: self.far.map(|offset| offset.0),
                codec: self.codec.map(LockedCodec::unlock),
                terminator: self.terminator.map(LockedTerminator::unlock),
                until: self.until.map(|until| until.0),
                selector: self.selector.map(|tag| tag.0),
                align_to: self.align_to.map(|multiple| multiple.0),
                peek: self.peek,
                exact: self.exact,
                boxed: self.boxed,
                args: self.args.into_iter().map(LockedArg::unlock).collect(),
                checksum: self.checksum.map(LockedChecksum::unlock),
                names: self.names.into_iter().map(|name| name.0).collect(),
            },
            ..Field::new(self.name, ty)
        };
        field.span = self.span.unwrap_or_else(|| usual_span(&field));
        Ok(field)
    }
}
