//! Places the members of a struct or union.

use super::convert::{Converter, Measured};
use super::entries::Entry;
use crate::error::{Result, bail};
use crate::model::{Definition, Endian, Field, Kind, Type};

fn label(member: &Entry) -> String {
    match &member.name {
        Some(name) => format!("`{}`", name.escape_debug()),
        None if member.tag == gimli::DW_TAG_inheritance => "a base class".into(),
        None => "an anonymous member".into(),
    }
}

impl Converter<'_> {
    pub fn record(&mut self, name: &str, entry: &Entry) -> Result<Definition> {
        let kind = if entry.tag == gimli::DW_TAG_union_type { Kind::Union } else { Kind::Record };
        let mut record = Definition::new(kind, entry.size.unwrap_or(0).saturating_mul(8));
        let mut members = Vec::new();
        // A static member of a C++ class is a declaration.
        for member in entry.children.iter().filter(|member| !member.declaration) {
            let label = label(member);
            if member.tag == gimli::DW_TAG_variant_part {
                record.fields.push(Field { name: Field::VARIANTS.into(), ..self.whole(&Type::Opaque(record.size())) });
            } else if member.offset.is_none() {
                self.warnings.insert(format!("`{name}`: {label} has no fixed offset, and is left out"));
            } else if member.name.is_some() || member.bit_size.is_none() {
                let measured = self.measure(member.ty)?;
                if measured.is_unsure {
                    self.warnings.insert(format!(
                        "`{name}`: the debug information does not say how {label} is padded, so its size may be larger"
                    ));
                } else if *self.leaf(&measured.ty) == Type::Opaque(0) {
                    self.warnings
                        .insert(format!("`{name}`: the type of {label} is only declared, so its size is unknown"));
                }
                members.push((member, measured));
            }
        }
        let order = members.iter().find_map(|(_, measured)| measured.stored_order).unwrap_or(self.target.endian);
        record.endian = Some(order);
        let mut aligns = Vec::new();
        for (member, measured) in members {
            let Some(field) = self.field(member, &measured, order) else {
                bail!("the debug information is damaged: a member of `{name}` lies outside it");
            };
            // Rust's unsized tails do this. One such type must not make a whole firmware image unreadable.
            if field.bit.saturating_add(field.span) > record.bits {
                self.warnings.insert(format!("`{name}`: {} reaches past the end, and is left out", label(member)));
                continue;
            }
            aligns.push((field.clone(), member.align.unwrap_or(measured.align), self.bits(&measured.ty)));
            record.fields.push(field);
        }
        record.align = super::align::infer(record.size(), &aligns);
        Ok(record)
    }

    /// The innermost element of a type.
    fn leaf<'a>(&'a self, ty: &'a Type) -> &'a Type {
        let mut leaf = self.resolve(ty);
        while let Type::Array(element, _) | Type::Flexible(element) = leaf {
            leaf = self.resolve(element);
        }
        leaf
    }

    /// A field of this type at bit 0, without a name.
    pub fn whole(&self, ty: &Type) -> Field {
        let stride = if let Type::Array(element, _) = self.resolve(ty) { self.bits(element) } else { 0 };
        Field { width: self.bits(self.leaf(ty)), span: self.bits(ty), stride, ..Field::new("", ty.clone()) }
    }

    pub fn field(&self, member: &Entry, measured: &Measured, order: Endian) -> Option<Field> {
        let whole = self.bits(&measured.ty);
        let start = member.offset?.checked_mul(8)?;
        let bit = match (member.data_bit_offset, member.bit_offset) {
            (Some(bit), _) => bit,
            (None, Some(from_top)) if self.target.endian == Endian::Big => start.checked_add_signed(from_top)?,
            (None, Some(from_top)) => {
                let top = start.checked_add(member.size.map_or(whole, |size| size.saturating_mul(8)))?;
                top.checked_add_signed(from_top.checked_neg()?)?.checked_sub(member.bit_size?)?
            }
            (None, None) => start,
        };
        let (leaf, plain) = (self.leaf(&measured.ty), self.whole(&measured.ty));
        let own_order = match leaf {
            _ if member.bit_size.is_some() => None,
            Type::Pointer { .. } => Some(self.target.endian),
            _ => measured.named_order,
        };
        Some(Field {
            bit,
            width: member.bit_size.unwrap_or(plain.width),
            span: member.bit_size.unwrap_or(whole),
            endian: own_order.filter(|own| *own != order),
            bitfield: member.bit_size.is_some(),
            explicit_align: member.align,
            flatten: member.name.is_none(),
            name: member.name.clone().unwrap_or_default(),
            ..plain
        })
    }
}
