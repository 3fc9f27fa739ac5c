//! Writes a struct or a union.

use layout_core::__private::{TrialField, TrialUnit};
use layout_core::layout::Abi;

use super::emit::{Source, c_name};
use super::naming::{lifted, path};
use super::place::{self, Placement, Step, Wanted};
use super::spelling::{Spelled, integer};
use super::typedefs::stated_order;
use crate::error::{Result, bail};
use crate::model::{Definition, Field, Kind, Type};

/// A field, less what depends on its place.
struct Member {
    ident: String,
    ty: String,
    keys: Vec<String>,
    doc: Option<&'static str>,
}

impl<'m> Source<'_, 'm> {
    pub(super) fn record(&mut self, name: &'m str, ident: &str) -> Result<()> {
        let (record, variable) = (self.input.get(name), self.input.tail(name).is_some());
        let (mut anonymous, mut order): (_, Vec<_>) = (Vec::new(), (0..record.fields.len()).collect());
        // C++ lists a base class before the pointer to the virtual table, which lies before it.
        order.sort_by_key(|index| record.fields[*index].bit);
        let (members, wanted): (Vec<_>, Vec<_>) =
            order.into_iter().map(|index| self.member(name, index, &mut anonymous)).unzip();
        let Some(placement) = place::search(self.input.abi, record, &wanted, variable) else {
            bail!("no attributes give `{name}` its size and alignment; leave it out by naming the others with --type");
        };
        if place::align_of(record) != record.align {
            let message =
                format!("its alignment is {}, not {}, to suit its size", place::align_of(record), record.align);
            self.warn(name, &message);
        }
        let mut keys = self.item_keys(record, &placement);
        keys.extend(self.c_name_of(name, ident));
        self.introduce(name);
        let derive = self.uses("Overlay");
        self.out.line(&format!("#[derive({derive}, Clone, Copy)]"));
        self.out.overlay(&keys);
        // Rust has no union without members.
        let keyword = if record.is_union() && !members.is_empty() { "union" } else { "struct" };
        self.out.block(&format!("pub {keyword} {ident}{}", if variable { "<'a>" } else { "" }), |out| {
            for ((member, wanted), step) in members.into_iter().zip(&wanted).zip(placement.steps) {
                if let Step::Skip { bits, bytes } = step {
                    out.overlay(&[format!("bits = {bits}")]);
                    out.field(&unnamed("pad", &mut anonymous), &integer(bytes * 8, false));
                }
                out.doc(member.doc.as_slice());
                out.overlay(&[position_keys(wanted, step, record), member.keys].concat());
                out.field(&member.ident, &member.ty);
            }
        });
        Ok(())
    }

    fn item_keys(&self, record: &Definition, placement: &Placement) -> Vec<String> {
        let abi = match self.input.abi {
            Abi::C => "c",
            Abi::I386 => "i386",
            Abi::Aapcs => "aapcs",
            _ => "sysv",
        };
        let endian = record.endian.unwrap_or(self.input.endian());
        let keys = [
            Some(format!("abi = {abi}")),
            (!self.input.is_host() || endian != self.input.endian()).then(|| format!("endian = {endian}")),
            placement.packed.then(|| "packed".into()),
            placement.pack.map(|pack| format!("pack = {pack}")),
            placement.align.map(|align| format!("align = {align}")),
            placement.padded.then(|| format!("pad_to = {}", record.size())),
            Some(format!("size = {}", record.size())),
        ];
        keys.into_iter().flatten().collect()
    }

    fn member(&mut self, name: &'m str, index: usize, anonymous: &mut Vec<&'static str>) -> (Member, Wanted) {
        let (record, model) = (self.input.get(name), self.input.model);
        let field = &record.fields[index];
        let part = format!("{}.{}", path(name), field.name);
        let resolved = model.resolve(&field.ty);
        // A lock file does not say which fields are bitfields.
        let bitfield = field.bitfield || field.span != model.bits_of(&field.ty) || !field.bit.is_multiple_of(8);
        let (mut keys, mut doc) = (Vec::new(), None);
        let (ident, spelled) = match (self.names.fields.get(&(name, index)), lifted(self.input, name, index)) {
            (None, Some(inner)) => {
                keys.push("flatten".into());
                let kind = if self.input.get(inner).is_union() { "union" } else { "struct" };
                (unnamed(kind, anonymous), self.spell(resolved))
            }
            (ident, _) => {
                let spelled = match self.input.tail(name).filter(|_| index + 1 == record.fields.len()) {
                    Some(element) => {
                        keys.push("rest".into());
                        self.list(element)
                    }
                    None if bitfield => self.bitfield(&part, field),
                    None if matches!(resolved, Type::Flexible(_)) => {
                        doc = Some("A flexible array. Its elements start here, and run past the end of the type.");
                        self.warn(
                            &part,
                            "this flexible array is in a type that needs a fixed size, so it has length 0",
                        );
                        self.spell(&field.ty)
                    }
                    None => self.spell(&field.ty),
                };
                (ident.cloned().unwrap_or_default(), spelled)
            }
        };
        if let Some(lost) = &spelled.lost {
            self.warn(&part, &format!("{lost}, so it is bytes"));
        }
        if matches!(model.peel(&field.ty).0, Type::Pointer { .. }) && spelled.unit != TrialUnit::Pointer {
            doc = Some("An address on the target.");
        }
        let stated = stated_order(self.input, &field.ty).filter(|_| self.input.is_host() && !bitfield);
        keys.extend(field.endian.or(stated).map(|endian| format!("endian = {endian}")));
        keys.extend(c_name(&ident, &field.name));
        let trial =
            TrialField { unit: spelled.unit, span: field.span, bitfield, reserved: false, align: None, written: None };
        (
            Member { ident, ty: spelled.text, keys, doc },
            Wanted { field: trial, bit: field.bit, asked: field.explicit_align },
        )
    }

    fn list(&mut self, element: &Type) -> Spelled {
        if matches!(self.input.model.resolve(element), Type::Char { .. } | Type::Int { bits: 8, signed: false }) {
            return Spelled { text: "&'a [u8]".into(), unit: TrialUnit::Aligned(1), lost: None };
        }
        let inner = self.spell(element);
        Spelled { text: format!("{}<'a, {}>", self.uses("List"), inner.text), ..inner }
    }

    /// C lets a bitfield be too narrow for its enum's values, C++ lets a `bool` have any width, and the library does neither.
    fn bitfield(&mut self, part: &str, field: &Field) -> Spelled {
        let model = self.input.model;
        if *model.resolve(&field.ty) == Type::Bool && !matches!(field.width, 1 | 8) {
            self.warn(part, &format!("a `bool` cannot have {} bits, so it is a number", field.width));
            return self.spell(&Type::Int { bits: 8, signed: false });
        }
        if let Some(own) = model.named(model.resolve(&field.ty)).filter(|own| own.kind == Kind::Enum) {
            let magnitude = field.width.saturating_sub(own.signed.into()).min(127);
            if own.values.iter().any(|(_, value)| !matches!(value >> magnitude, 0 | -1)) {
                self.warn(
                    part,
                    &format!("its {} bits cannot hold every value of its enum, so it is a number", field.width),
                );
                return self.spell(&Type::Int { bits: own.bits, signed: own.signed });
            }
        }
        self.spell(&field.ty)
    }
}

/// `_union`, then `_union2`. No field from C starts with `_`.
fn unnamed(kind: &'static str, earlier: &mut Vec<&'static str>) -> String {
    earlier.push(kind);
    match earlier.iter().filter(|other| **other == kind).count() {
        1 => format!("_{kind}"),
        count => format!("_{kind}{count}"),
    }
}

fn position_keys(wanted: &Wanted, step: Step, record: &Definition) -> Vec<String> {
    let (bit, TrialField { span, bitfield, .. }) = (wanted.bit, wanted.field);
    let mut keys = Vec::new();
    if matches!(step, Step::At | Step::Over) {
        keys.extend((step == Step::Over).then(|| "alias".into()));
        keys.push(if bitfield { format!("bits = {bit}..{}", bit + span) } else { format!("at = {}", bit / 8) });
        return keys;
    }
    keys.extend(bitfield.then(|| format!("bits = {span}")));
    if let Step::Align(align) = step {
        keys.push(format!("align = {align}"));
    }
    // A field at the start, as each member of a union is, can be nowhere else.
    if bit != 0 && !record.is_union() {
        keys.push(if bitfield { format!("assert_bit = {bit}") } else { format!("assert_offset = {}", bit / 8) });
    }
    keys
}
