//! Writes the inline functions that get and set what plain members cannot hold.

use super::Header;
use super::identifiers::integer;
use super::storage::Direct;
use crate::model::member::{Member, Place};
use crate::model::{Access, Definition, Endian, Kind, Type};
use crate::text::put;

/// A number of at most 64 bits, and how to reach it.
#[derive(Clone)]
struct Value {
    name: String,
    pieces: Vec<Place>,
    /// The stride of each index, in bits.
    strides: Vec<i64>,
    class: Class,
    writable: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Unsigned,
    Signed,
    Bool,
    Float,
}

/// What the functions take: a pointer to a record, or a word by value.
#[derive(Clone, Copy)]
enum Holder<'a> {
    Record(&'a str),
    Word(&'a str),
}

impl Header<'_> {
    pub(super) fn record_accessors(&mut self, tag: &str, spelling: &str, record: &Definition, direct: &Direct) {
        let orders: &[_] = match record.endian {
            Some(order) => &[(order, "")],
            None => &[(Endian::Little, "_le"), (Endian::Big, "_be")],
        };
        for (order, suffix) in orders {
            let mut values = Vec::new();
            for member in self
                .model
                .dissolved(record, Place::of(record, *order), self.budget)
                .iter()
                .filter(|member| member.run == 0)
            {
                // A struct that is a member has its own functions, unless it takes its order from here.
                let is_direct = direct.contains(&(std::ptr::from_ref(member.field), member.place.bit / 8));
                if !is_direct || member.composite().is_some_and(|inner| inner.endian.is_none()) {
                    self.collect(member, "", &[], &mut values);
                }
            }
            for value in values {
                self.functions(
                    tag,
                    &Value { name: format!("{}{suffix}", value.name), ..value },
                    Holder::Record(spelling),
                );
            }
        }
    }

    pub(super) fn word_accessors(&mut self, tag: &str, word: &Definition) {
        if word.bits > 64 {
            return put!(
                self.out,
                "/* C has no integer so wide. A record that holds it has functions for its fields. */"
            );
        }
        let mut values = Vec::new();
        for member in self.model.dissolved(word, Place::of(word, Endian::Little), self.budget) {
            self.collect(&member, "", &[], &mut values);
        }
        for value in values {
            self.functions(tag, &value, Holder::Word(&integer(word.bits, false)));
        }
    }

    fn collect(&self, member: &Member<'_>, prefix: &str, strides: &[i64], values: &mut Vec<Value>) {
        if member.field.reserved || member.hull().width == 0 || member.run != 0 || !self.budget.steps(prefix.len()) {
            return;
        }
        let name = format!("{prefix}{}", member.field.name);
        let strides: Vec<_> = strides.iter().copied().chain(member.dimensions.iter().map(|d| d.stride)).collect();
        let class = match member.leaf {
            Type::Float(32 | 64) => Class::Float,
            Type::Bool => Class::Bool,
            _ if member.is_signed() => Class::Signed,
            _ => Class::Unsigned,
        };
        let writable = member.field.access != Access::ReadOnly;
        let value =
            Value { name: name.clone(), pieces: member.pieces.clone(), strides: strides.clone(), class, writable };
        if member.is_number() && member.place.width <= 64 {
            values.push(value);
        } else if member.is_number() {
            values.push(Value {
                name: format!("{name}_low"),
                pieces: slice(&member.pieces, 0, 64),
                class: Class::Unsigned,
                ..value.clone()
            });
            values.push(Value { name: format!("{name}_high"), pieces: slice(&member.pieces, 64, 128), ..value });
        }
        if let Some(inner) =
            member.composite().filter(|inner| member.pieces.len() == 1 && inner.kind != Kind::Registers)
        {
            for inner in self.model.dissolved(inner, member.place, self.budget) {
                self.collect(&inner, &format!("{name}_"), &strides, values);
            }
        }
    }

    fn functions(&mut self, tag: &str, value: &Value, holder: Holder<'_>) {
        if !self.budget.part(tag.len() + 32 * value.pieces.len() * (1 + value.strides.len())) {
            return;
        }
        let width: u64 = value.pieces.iter().map(|piece| piece.width).sum();
        let raw = integer(width, false);
        let ty = match value.class {
            Class::Bool => "bool".into(),
            Class::Float => if width == 32 { "float" } else { "double" }.into(),
            class => integer(width, class == Class::Signed),
        };
        let indices: String = (0..value.strides.len()).map(|index| format!(", size_t i{index}")).collect();
        let (mut reads, mut writes, mut filled) = (Vec::new(), Vec::new(), 0);
        for piece in &value.pieces {
            let steps =
                value.strides.iter().enumerate().map(|(index, stride)| {
                    format!(" {} i{index} * {}", if *stride < 0 { '-' } else { '+' }, stride.abs())
                });
            let bit = steps.fold(piece.bit.to_string(), |bit, step| bit + &step);
            let (big, mask) = (piece.endian == Endian::Big, format!("UINT64_C({:#x})", u64::MAX >> (64 - piece.width)));
            let part = if filled == 0 { "bits".into() } else { format!("(bits >> {filled})") };
            let (read, write) = match holder {
                Holder::Record(_) => {
                    let place = format!("record, {bit}, {}, {big}", piece.width);
                    (format!("overlay_get({place})"), format!("overlay_set({place}, {part});"))
                }
                Holder::Word(_) => {
                    let bit = if value.strides.is_empty() { bit } else { format!("({bit})") };
                    (
                        format!("((all >> {bit}) & {mask})"),
                        format!("all = (all & ~({mask} << {bit})) | (({part} & {mask}) << {bit});"),
                    )
                }
            };
            reads.push(if filled == 0 { read } else { format!("({read} << {filled})") });
            writes.push(write);
            filled += piece.width;
        }
        let bits = reads.join(" | ");
        let narrow = |ty: &str, from: &str, text: &str| {
            if ty == from { text.to_owned() } else { format!("OVERLAY_CAST({ty}, {text})") }
        };
        let mut get = match value.class {
            Class::Bool => vec![format!("return ({bits}) != 0;")],
            Class::Unsigned => vec![format!("return {};", narrow(&ty, "uint64_t", &bits))],
            Class::Signed => {
                vec![format!("return {};", narrow(&ty, "int64_t", &format!("overlay_signed({bits}, {width})")))]
            }
            Class::Float => {
                let copy = "overlay_copy(&value, &bits, sizeof value);".into();
                vec![
                    format!("{raw} bits = {};", narrow(&raw, "uint64_t", &bits)),
                    format!("{ty} value;"),
                    copy,
                    "return value;".into(),
                ]
            }
        };
        let mut set = match value.class {
            Class::Float => vec![format!("{raw} bits;"), "overlay_copy(&bits, &value, sizeof bits);".into()],
            _ => vec![format!("uint64_t bits = {};", narrow("uint64_t", &ty, "value"))],
        };
        let getter_takes = match holder {
            Holder::Record(record) => format!("const {record} *record"),
            Holder::Word(word) => {
                get.insert(0, "uint64_t all = word;".into());
                set.insert(0, "uint64_t all = *word;".into());
                writes.push(format!("*word = {};", narrow(word, "uint64_t", "all")));
                format!("{word} word")
            }
        };
        self.function(&ty, &format!("{tag}_get_{}", value.name), &format!("{getter_takes}{indices}"), &get);
        // Where the type holds more than the field, the setter refuses what does not fit.
        let misfit = match value.class {
            _ if [8, 16, 32, 64].contains(&width) => None,
            Class::Unsigned => Some(format!("bits >> {width} != 0")),
            Class::Signed => Some(format!("(bits + (UINT64_C(1) << {})) >> {width} != 0", width - 1)),
            Class::Bool | Class::Float => None,
        };
        set.extend(misfit.iter().map(|misfit| format!("if ({misfit}) return false;")).chain(writes));
        set.extend(misfit.is_some().then(|| "return true;".into()));
        let (Holder::Record(target) | Holder::Word(target)) = holder;
        let takes = format!(
            "{target} *{}{indices}, {ty} value",
            if matches!(holder, Holder::Word(_)) { "word" } else { "record" }
        );
        if value.writable {
            self.function(
                if misfit.is_some() { "bool" } else { "void" },
                &format!("{tag}_set_{}", value.name),
                &takes,
                &set,
            );
        }
    }

    fn function(&mut self, returns: &str, name: &str, takes: &str, body: &[String]) {
        put!(
            self.out,
            "OVERLAY_INLINE {returns} {}({takes}) {{\n    {}\n}}",
            self.globals.claim(name),
            body.join("\n    ")
        );
    }
}

/// The places of the bits `from..to` of a value.
fn slice(pieces: &[Place], from: u64, to: u64) -> Vec<Place> {
    let mut filled = 0;
    let part = |piece: &Place| {
        let (low, high) = (from.saturating_sub(filled), to.saturating_sub(filled).min(piece.width));
        filled += piece.width;
        let skipped = if piece.endian == Endian::Big { piece.width - high } else { low };
        (low < high).then(|| Place { bit: piece.bit + skipped, width: high - low, ..*piece })
    };
    pieces.iter().filter_map(part).collect()
}
