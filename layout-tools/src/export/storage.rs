//! Chooses a C member for each field of a record, and asserts its offset.

use std::collections::HashSet;

use super::body::{Slot, arrange};
use super::identifiers::{Namespace, integer};
use super::{Declared, Header};
use crate::model::member::{Member, Place};
use crate::model::{Access, Definition, Endian, Field, Kind, Type};
use crate::text::put;

/// The fields that are plain members, each with its first byte.
pub(super) type Direct = HashSet<(*const Field, u64)>;

/// The longest array of registers that is written out element by element.
const MAX_UNROLLED: u64 = 1024;

impl<'m> Header<'m> {
    /// Returns the C type, and the fields that are plain members. Those need no accessors.
    pub(super) fn storage(&mut self, tag: &str, record: &'m Definition) -> (Declared, Direct) {
        // C rounds a size up to the alignment. Registers must keep the alignment, and data the size.
        let is_block = record.kind == Kind::Registers;
        let size = record.run_bits(0).div_ceil(8).next_multiple_of(if is_block { record.align } else { 1 });
        let align = if size.is_multiple_of(record.align) { record.align } else { 1 };
        let (mut names, mut slots, mut direct) = (Namespace::new(&self.given), Vec::new(), Direct::new());
        // C++ forbids a member of an anonymous union the name of its class.
        names.claim(tag);
        let mut members = self.model.dissolved(record, Place::of(record, Endian::Little), self.budget);
        members.retain(|member| member.run == 0 && member.hull().width != 0);
        let (whole, partial): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|member| member.hull().is_whole_bytes() && member.pieces.len() == 1);
        let mut parts = Vec::new();
        for member in whole {
            self.split(record, member.field.name.clone(), member, &mut parts);
        }
        for (name, member) in parts {
            if !self.budget.steps(tag.len()) {
                break;
            }
            let start = member.hull().bytes().start;
            let plain = self.plain(record, &member).filter(|(_, own)| *own <= align && start.is_multiple_of(*own));
            direct.extend(plain.is_some().then_some((std::ptr::from_ref(member.field), member.place.bit / 8)));
            slots.push(self.slot(names.claim(&name), &member, plain, is_block));
        }
        let asserts: Vec<_> = slots.iter().map(|slot| (slot.name.clone(), slot.bytes.start)).collect();
        if slots.iter().all(|slot| slot.align < align) && align > 1 {
            let (name, ty) = (names.claim("_align_pad"), format!("OVERLAY_ALIGNED({align}) uint8_t"));
            slots.push(Slot { name, ty, lengths: String::new(), remark: String::new(), bytes: 0..1, align });
        }
        let spelling = format!("{} {tag}", if record.is_union() { "union" } else { "struct" });
        let bitfields = partial.iter().map(|member| member.hull().bytes()).collect();
        put!(
            self.out,
            "OVERLAY_EXTENSION {spelling} {{\n{}}};",
            arrange(slots, size, record.is_union(), names, bitfields, self.budget)
        );
        put!(self.out, "OVERLAY_ASSERT(sizeof({spelling}) == {size});");
        for (name, offset) in asserts {
            put!(self.out, "OVERLAY_ASSERT(offsetof({spelling}, {name}) == {offset});");
        }
        (Declared { spelling, size, align }, direct)
    }

    /// A register must be a member of its own width, so an array or block that C cannot hold whole is taken apart.
    fn split(&self, record: &Definition, name: String, member: Member<'m>, parts: &mut Vec<(String, Member<'m>)>) {
        let block = member.composite().filter(|inner| inner.kind == Kind::Registers);
        match (member.dimensions.first(), block) {
            _ if !self.budget.part(name.len()) => {}
            _ if record.kind != Kind::Registers || self.plain(record, &member).is_some() => parts.push((name, member)),
            (Some(outer), _) if outer.len <= MAX_UNROLLED => {
                (0..outer.len)
                    .for_each(|index| self.split(record, format!("{name}_{index}"), member.element(index), parts));
            }
            (None, Some(block)) => {
                for inner in self
                    .model
                    .dissolved(block, member.place, self.budget)
                    .into_iter()
                    .filter(|inner| inner.hull().width != 0)
                {
                    self.split(record, format!("{name}_{}", inner.field.name), inner, parts);
                }
            }
            _ => parts.push((name, member)),
        }
    }

    /// A member of the type `plain`, or else of bytes.
    fn slot(&mut self, name: String, member: &Member<'_>, plain: Option<(String, u64)>, in_block: bool) -> Slot {
        let bytes = member.hull().bytes();
        let own = matches!(member.leaf, Type::Str(_) | Type::Ipv4 | Type::Ipv6 | Type::Opaque(_))
            .then_some(member.place.width / 8);
        let lengths = match plain {
            Some(_) => member.dimensions.iter().map(|dimension| dimension.len).chain(own).collect(),
            None => vec![bytes.end - bytes.start],
        };
        let (ty, align) = plain.unwrap_or(("uint8_t".into(), 1));
        let qualifier = match member.field.access {
            _ if !in_block => "",
            Access::ReadOnly => "const volatile ",
            _ => "volatile ",
        };
        let is_native = self.is_native(member);
        self.native |= align > 1 && member.is_number() && is_native && !in_block;
        let remarks = [
            (member.is_number() && member.place.width > 8 && member.field.endian.is_some())
                .then(|| format!("{}-endian", member.place.endian)),
            (!matches!(member.field.access, Access::ReadWrite | Access::ReadOnly))
                .then(|| member.field.access.to_string()),
            member.field.read_effect.then(|| "a read changes the device".into()),
        ];
        let remarks: Vec<_> = remarks.into_iter().flatten().collect();
        Slot {
            name,
            ty: format!("{qualifier}{ty}"),
            lengths: lengths.iter().map(|len| format!("[{len}]")).collect(),
            remark: if remarks.is_empty() { String::new() } else { format!(" /* {} */", remarks.join(", ")) },
            bytes,
            align,
        }
    }

    fn is_native(&self, member: &Member<'_>) -> bool {
        self.model.target.as_ref().is_some_and(|target| target.endian == member.place.endian)
    }

    /// The C type that holds an element as it is, and its alignment.
    fn plain(&self, record: &Definition, member: &Member<'_>) -> Option<(String, u64)> {
        let width = member.place.width;
        let packed =
            member.dimensions.iter().rev().try_fold(width, |size, d| (d.stride as u64 == size).then_some(size * d.len));
        packed.filter(|_| member.place.is_whole_bytes())?;
        let in_order =
            width == 8 || record.kind == Kind::Registers || (record.target_dependent && self.is_native(member));
        let ty = match member.leaf {
            Type::Str(_) => return Some(("char".into(), 1)),
            Type::Ipv4 | Type::Ipv6 | Type::Opaque(_) => return Some(("uint8_t".into(), 1)),
            Type::Named(name) if !member.is_number() => {
                return self.types.get(name.as_str()).map(|declared| (declared.spelling.clone(), declared.align));
            }
            _ if !in_order || ![8, 16, 32, 64].contains(&width) => return None,
            Type::Char { .. } => "char".into(),
            Type::Pointer { .. } if record.kind != Kind::Registers => "void *".into(),
            Type::Float(32) => "float".into(),
            Type::Float(64) => "double".into(),
            _ => integer(width, member.is_signed()),
        };
        Some((ty, width / 8))
    }
}
