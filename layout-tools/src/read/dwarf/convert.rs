//! Turns entries into the model's types.

use std::collections::{BTreeMap, BTreeSet, HashMap};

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
    /// Whether the compiler may give it more room than the debug information shows.
    pub is_unsure: bool,
}

pub(super) struct Converter<'e> {
    pub entries: &'e Entries,
    pub target: &'e Target,
    pub drafts: Drafts,
    pub warnings: BTreeSet<String>,
    names: HashMap<Key, Name>,
    /// How deep each draft nests. `path` cannot tell where the inner types come first.
    depths: Vec<usize>,
    /// The entry of each draft that has variants.
    pub enums: BTreeMap<usize, Key>,
    /// The definition of each record that a unit only declares.
    bodies: HashMap<Key, Key>,
    done: HashMap<Key, Measured>,
    path: Vec<Key>,
}

/// Returns the types, and warnings of what could not be described.
pub(super) fn convert(
    entries: &Entries,
    names: HashMap<Key, Name>,
    bodies: HashMap<Key, Key>,
    target: &Target,
) -> Result<(Drafts, Vec<String>)> {
    let mut converter = Converter {
        entries,
        target,
        drafts: Drafts::new(),
        warnings: BTreeSet::new(),
        names,
        depths: Vec::new(),
        enums: BTreeMap::new(),
        bodies,
        done: HashMap::new(),
        path: Vec::new(),
    };
    for key in entries.all.keys() {
        if converter.names.contains_key(key) {
            converter.measure(Some(*key))?;
        }
    }
    converter.describe_variants()?;
    Ok((converter.drafts, converter.warnings.into_iter().collect()))
}

/// The number that the low bits of `value` stand for.
pub(super) fn fitted(value: i128, bits: u64, signed: bool) -> i128 {
    let spare = 128 - bits.clamp(1, 128);
    if signed { value << spare >> spare } else { ((value as u128) << spare >> spare) as i128 }
}

impl Converter<'_> {
    pub fn measure(&mut self, key: Option<Key>) -> Result<Measured> {
        let Some(key) = key else { return Ok(self.plain(Type::Unit)) };
        let Some((key, entry)) = self.entries.get(key) else {
            bail!("the debug information is damaged: `{}` refers to a type that is not there", self.outermost());
        };
        self.warn_of_bit_int(key);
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

    /// Clang gives a `_BitInt` only a size. Each type that holds one gets a warning of its own.
    fn warn_of_bit_int(&mut self, key: Key) {
        let leaf = peel(self.entries, Some(key), |tag| is_qualifier(tag) || tag == gimli::DW_TAG_array_type);
        if leaf.and_then(|(_, leaf)| leaf.name.as_deref()).is_some_and(|name| name.contains("_BitInt"))
            && let Some(holder) = self.path.iter().rev().find_map(|key| self.names.get(key))
        {
            self.warnings.insert(format!("`{}`: the width of a `_BitInt` is left out", holder.text));
        }
    }

    pub fn outermost(&self) -> &str {
        self.path.iter().find_map(|key| self.names.get(key)).map_or("a type", |name| &name.text)
    }

    fn describe(&mut self, key: Key, entry: &Entry) -> Result<Measured> {
        Ok(match entry.tag {
            gimli::DW_TAG_typedef if self.names.contains_key(&key) => self.typedef(key, entry)?,
            gimli::DW_TAG_array_type => self.array(entry)?,
            gimli::DW_TAG_atomic_type => self.atomic(entry)?,
            tag if is_qualifier(tag) || tag == gimli::DW_TAG_typedef => self.measure(entry.ty)?,
            tag if is_record(tag) && entry.declaration => match self.bodies.get(&key) {
                Some(body) => self.measure(Some(*body))?,
                None => self.plain(Type::Opaque(0)),
            },
            tag if is_record(tag) && self.names.contains_key(&key) => {
                let definition = self.record(&self.names[&key].text.clone(), entry)?;
                if entry.children.iter().any(|child| child.tag == gimli::DW_TAG_variant_part) {
                    self.enums.insert(self.drafts.len(), key);
                }
                self.define(key, entry, definition)
            }
            gimli::DW_TAG_enumeration_type if self.names.contains_key(&key) => {
                let definition = self.enumeration(&self.names[&key].text.clone(), entry)?;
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

    pub fn plain(&self, ty: Type) -> Measured {
        Measured {
            align: self.natural_align(self.bits(&ty) / 8),
            ty,
            named_order: None,
            stored_order: None,
            is_unsure: false,
        }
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
        let origin = Origin {
            file: entry.file.as_deref().cloned(),
            line: entry.line,
            spelling: name.spelling.clone(),
            paths: name.path.iter().cloned().collect(),
        };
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
        self.draft(name.text.clone(), definition)
    }

    /// Adds a type that has no entry of its own.
    pub fn invent(&mut self, name: String, definition: Definition) -> Measured {
        let origin = Some(Origin::default());
        self.draft(
            name,
            Definition { align_inferred: true, target_dependent: true, anonymous: true, origin, ..definition },
        )
    }

    fn draft(&mut self, name: String, definition: Definition) -> Measured {
        let inside = definition.uses().filter_map(Type::name).map(position);
        self.depths.push(inside.map(|inner| self.depths[inner] + 1).max().unwrap_or(0));
        let align = definition.align;
        self.drafts.push((name, definition));
        Measured { align, ..self.plain(reference(self.drafts.len() - 1)) }
    }

    fn typedef(&mut self, key: Key, entry: &Entry) -> Result<Measured> {
        let inner = self.measure(entry.ty)?;
        let name = self.names[&key].text.as_str();
        // `typedef struct foo foo` adds no name.
        if matches!(&inner.ty, Type::Named(inner) if self.drafts[position(inner)].0 == name) {
            // An unnamed struct behind it is marked as one whose alignment is not known.
            let is_tagged = peel(self.entries, entry.ty, is_qualifier).is_some_and(|(_, body)| body.name.is_some());
            if let Some(align) = entry.align.filter(|align| is_tagged && *align != inner.align) {
                self.warnings
                    .insert(format!("`{name}`: the alignment {align} of the typedef of this name is left out"));
            }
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
        Ok(Measured {
            named_order,
            stored_order: inner.stored_order,
            is_unsure: inner.is_unsure,
            ..self.define(key, entry, definition)
        })
    }

    fn enumeration(&mut self, name: &str, entry: &Entry) -> Result<Definition> {
        let base = self.measure(entry.ty)?;
        let bits = entry.size.map_or_else(|| self.bits(&base.ty), |size| size.saturating_mul(8));
        let mut values: Vec<_> =
            entry.children.iter().filter_map(|child| Some((child.name.clone()?, child.value?))).collect();
        for label in entry.children.iter().filter(|child| child.value.is_none()).filter_map(|child| child.name.as_ref())
        {
            self.warnings
                .insert(format!("`{name}`: the value of `{}` cannot be read, and is left out", label.escape_debug()));
        }
        let signed = matches!(self.resolve(&base.ty), Type::Int { signed: true, .. } | Type::Char { signed: true })
            || entry.encoding == Some(gimli::DW_ATE_signed)
            || (entry.ty.is_none() && values.iter().any(|value| value.1 < 0));
        values.iter_mut().for_each(|(_, value)| *value = fitted(*value, bits, signed));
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
