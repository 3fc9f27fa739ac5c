//! Turns entries into the model's types.

use std::collections::{BTreeSet, HashMap};

use super::entries::{Entries, Entry, Key, is_qualifier, is_record};
use super::naming::{Name, peel};
use crate::error::{Result, bail};
use crate::model::merge::{Drafts, position, reference};
use crate::model::{Definition, Endian, Kind, MAX_DEPTH, Origin, Pointee, Target, Type};

/// A type, and what a record needs to know to hold it.
#[derive(Clone)]
pub(super) struct Measured {
    pub ty: Type,
    pub align: u64,
    /// The order that a typedef's name gives it, as `__be16` does.
    pub named_order: Option<Endian>,
    /// The order that the compiler gives it, under `scalar_storage_order`.
    pub stored_order: Option<Endian>,
}

pub(super) struct Converter<'e> {
    pub entries: &'e Entries,
    pub target: &'e Target,
    pub drafts: Drafts,
    pub warnings: BTreeSet<String>,
    names: HashMap<Key, Name>,
    /// How deep each draft nests. `path` cannot tell where the inner types come first.
    depths: Vec<usize>,
    /// The first full definition of each record, for units that only declare it.
    bodies: HashMap<&'e str, Key>,
    done: HashMap<Key, Measured>,
    path: Vec<Key>,
}

/// Returns the types, and warnings of what could not be described.
pub(super) fn convert(entries: &Entries, names: HashMap<Key, Name>, target: &Target) -> Result<(Drafts, Vec<String>)> {
    let defined = entries.all.iter().rev().filter(|(_, entry)| is_record(entry.tag) && !entry.declaration);
    let mut converter = Converter {
        entries,
        target,
        drafts: Drafts::new(),
        warnings: BTreeSet::new(),
        names,
        depths: Vec::new(),
        bodies: defined.filter_map(|(key, entry)| Some((entry.name.as_deref()?, *key))).collect(),
        done: HashMap::new(),
        path: Vec::new(),
    };
    for key in entries.all.keys() {
        if converter.names.contains_key(key) {
            converter.measure(Some(*key))?;
        }
    }
    Ok((converter.drafts, converter.warnings.into_iter().collect()))
}

impl Converter<'_> {
    pub fn measure(&mut self, key: Option<Key>) -> Result<Measured> {
        let Some(key) = key else { return Ok(self.plain(Type::Unit)) };
        let Some((key, entry)) = self.entries.get(key) else {
            bail!("the debug information is damaged: `{}` refers to a type that is not there", self.outermost());
        };
        if let Some(measured) = self.done.get(&key) {
            return Ok(measured.clone());
        } else if self.path.contains(&key) {
            bail!("the debug information is damaged: `{}` holds a type that contains itself", self.outermost());
        } else if self.path.len() > 2 * MAX_DEPTH {
            bail!("`{}` nests types more than {MAX_DEPTH} deep", self.outermost());
        }
        self.path.push(key);
        let measured = self.describe(key, entry)?;
        if self.depths.last().is_some_and(|depth| *depth > MAX_DEPTH) {
            bail!("`{}` nests types more than {MAX_DEPTH} deep", self.outermost());
        }
        self.path.pop();
        self.done.insert(key, measured.clone());
        Ok(measured)
    }

    fn outermost(&self) -> &str {
        self.path.iter().find_map(|key| self.names.get(key)).map_or("a type", |name| &name.text)
    }

    fn describe(&mut self, key: Key, entry: &Entry) -> Result<Measured> {
        Ok(match entry.tag {
            gimli::DW_TAG_typedef if self.names.contains_key(&key) => self.typedef(key, entry)?,
            gimli::DW_TAG_array_type => self.array(entry)?,
            gimli::DW_TAG_atomic_type => self.atomic(entry)?,
            tag if is_qualifier(tag) || tag == gimli::DW_TAG_typedef => self.measure(entry.ty)?,
            tag if is_record(tag) && entry.declaration => {
                match entry.name.as_deref().and_then(|name| self.bodies.get(name)) {
                    Some(body) => self.measure(Some(*body))?,
                    None => self.plain(Type::Opaque(0)),
                }
            }
            tag if is_record(tag) && self.names.contains_key(&key) => {
                let definition = self.record(&self.names[&key].text.clone(), entry)?;
                self.define(key, entry, definition)
            }
            gimli::DW_TAG_enumeration_type if self.names.contains_key(&key) => {
                let definition = self.enumeration(entry)?;
                Measured { stored_order: entry.endian, ..self.define(key, entry, definition) }
            }
            _ => {
                let mut measured = Measured { stored_order: entry.endian, ..self.plain(self.simple(entry, 0)) };
                if entry.encoding == Some(gimli::DW_ATE_complex_float) {
                    measured.align = self.natural_align(entry.size.unwrap_or(0) / 2);
                }
                measured
            }
        })
    }

    fn plain(&self, ty: Type) -> Measured {
        Measured { align: self.natural_align(self.bits(&ty) / 8), ty, named_order: None, stored_order: None }
    }

    pub fn bits(&self, ty: &Type) -> u64 {
        ty.bits(&|name| self.drafts[position(name)].1.bits)
    }

    /// The type behind any typedefs.
    pub fn resolve<'a>(&'a self, ty: &'a Type) -> &'a Type {
        match ty {
            Type::Named(name) => self.drafts[position(name)].1.aliased.as_ref().map_or(ty, |inner| self.resolve(inner)),
            _ => ty,
        }
    }

    fn define(&mut self, key: Key, entry: &Entry, definition: Definition) -> Measured {
        let name = &self.names[&key];
        let origin = Origin { file: entry.file.as_deref().cloned(), line: entry.line, spelling: name.spelling.clone() };
        let align = entry.align.unwrap_or(definition.align);
        let definition = Definition {
            align,
            align_inferred: entry.align.is_none(),
            explicit_align: entry.align,
            target_dependent: true,
            anonymous: name.anonymous,
            origin: Some(origin),
            ..definition
        };
        let inside = definition.uses().filter_map(Type::name).map(|inner| self.depths[position(inner)] + 1);
        self.depths.push(inside.max().unwrap_or(0));
        self.drafts.push((name.text.clone(), definition));
        Measured { ty: reference(self.drafts.len() - 1), align, named_order: None, stored_order: None }
    }

    fn typedef(&mut self, key: Key, entry: &Entry) -> Result<Measured> {
        let inner = self.measure(entry.ty)?;
        let name = self.names[&key].text.as_str();
        // `typedef struct foo foo` adds no name.
        if matches!(&inner.ty, Type::Named(inner) if self.drafts[position(inner)].0 == name) {
            return Ok(Measured { align: entry.align.unwrap_or(inner.align), ..inner });
        }
        let named_order = match name {
            "__be16" | "__be32" | "__be64" => Some(Endian::Big),
            "__le16" | "__le32" | "__le64" => Some(Endian::Little),
            _ => inner.named_order,
        };
        let definition = Definition {
            align: inner.align,
            endian: Some(named_order.unwrap_or(self.target.endian)),
            aliased: Some(inner.ty.clone()),
            ..Definition::new(Kind::Typedef, self.bits(&inner.ty))
        };
        Ok(Measured { named_order, stored_order: inner.stored_order, ..self.define(key, entry, definition) })
    }

    fn atomic(&mut self, entry: &Entry) -> Result<Measured> {
        let inner = self.measure(entry.ty)?;
        let size = self.bits(&inner.ty) / 8;
        Ok(Measured { align: if size.is_power_of_two() && size <= 16 { size } else { inner.align }, ..inner })
    }

    fn array(&mut self, entry: &Entry) -> Result<Measured> {
        let mut array = self.measure(entry.ty)?;
        if array.ty.levels() + entry.children.len().max(1) > MAX_DEPTH {
            bail!("`{}` nests arrays more than {MAX_DEPTH} deep", self.outermost());
        }
        for bound in entry.children.iter().rev() {
            array.ty = match bound.value.and_then(|len| u64::try_from(len).ok()) {
                Some(len) => Type::Array(array.ty.into(), len),
                None => Type::Flexible(array.ty.into()),
            };
        }
        if entry.children.is_empty() {
            array.ty = Type::Flexible(array.ty.into());
        } else if entry.vector {
            array.align = (self.bits(&array.ty) / 8).next_power_of_two().min(64);
        }
        Ok(array)
    }

    fn enumeration(&mut self, entry: &Entry) -> Result<Definition> {
        let base = self.measure(entry.ty)?;
        let bits = entry.size.map_or_else(|| self.bits(&base.ty), |size| size.saturating_mul(8));
        let mut values: Vec<_> =
            entry.children.iter().filter_map(|child| Some((child.name.clone()?, child.value?))).collect();
        let signed = matches!(self.resolve(&base.ty), Type::Int { signed: true, .. } | Type::Char { signed: true })
            || entry.encoding == Some(gimli::DW_ATE_signed)
            || (entry.ty.is_none() && values.iter().any(|value| value.1 < 0));
        let spare = 128 - bits.clamp(1, 128);
        for (_, value) in &mut values {
            *value = if signed { *value << spare >> spare } else { ((*value as u128) << spare >> spare) as i128 };
        }
        Ok(Definition { align: self.natural_align(bits / 8), signed, values, ..Definition::new(Kind::Enum, bits) })
    }

    /// A number or a pointer. Behind a pointer, also the name of any other type.
    fn simple(&self, entry: &Entry, depth: usize) -> Type {
        let bits = entry.size.unwrap_or(0).saturating_mul(8);
        match (entry.tag, entry.encoding) {
            (gimli::DW_TAG_pointer_type | gimli::DW_TAG_reference_type | gimli::DW_TAG_rvalue_reference_type, _) => {
                let bits = if bits == 0 { self.target.pointer_bits } else { bits };
                Type::Pointer { bits, to: (depth < 8).then(|| self.pointee(entry, depth + 1).into()) }
            }
            (gimli::DW_TAG_unspecified_type, _) if entry.name.as_deref() == Some("decltype(nullptr)") => {
                Type::Pointer { bits: self.target.pointer_bits, to: None }
            }
            // The Itanium ABI adds an adjustment to a pointer to a method.
            (gimli::DW_TAG_ptr_to_member_type, _) if bits == 0 => {
                let to = peel(self.entries, entry.ty, is_qualifier).map(|(_, to)| to.tag);
                Type::Opaque(self.target.pointer_bits / if to == Some(gimli::DW_TAG_subroutine_type) { 4 } else { 8 })
            }
            (gimli::DW_TAG_base_type, Some(encoding)) if (8..=128).contains(&bits) => {
                let signed = matches!(encoding, gimli::DW_ATE_signed | gimli::DW_ATE_signed_char);
                match encoding {
                    _ if bits == 8 && entry.name.as_deref() == Some("char") => Type::Char { signed },
                    gimli::DW_ATE_boolean if bits == 8 => Type::Bool,
                    gimli::DW_ATE_float => Type::Float(bits),
                    gimli::DW_ATE_boolean
                    | gimli::DW_ATE_unsigned
                    | gimli::DW_ATE_unsigned_char
                    | gimli::DW_ATE_UTF => Type::Int { bits, signed },
                    _ if signed => Type::Int { bits, signed },
                    _ => Type::Opaque(bits / 8),
                }
            }
            _ => Type::Opaque(bits / 8),
        }
    }

    fn pointee(&self, pointer: &Entry, depth: usize) -> Pointee {
        let first = peel(self.entries, pointer.ty, |tag| is_qualifier(tag) && tag != gimli::DW_TAG_const_type);
        let ty = match peel(self.entries, pointer.ty, is_qualifier) {
            None => Some(Type::Unit),
            Some((_, to)) if to.tag == gimli::DW_TAG_subroutine_type => None,
            Some((_, to)) if matches!(to.tag, gimli::DW_TAG_base_type | gimli::DW_TAG_pointer_type) => {
                Some(self.simple(to, depth))
            }
            Some((_, to)) => Some(to.name.clone().map_or(Type::Unit, Type::Named)),
        };
        Pointee { ty, constant: first.is_some_and(|(_, first)| first.tag == gimli::DW_TAG_const_type) }
    }
}
