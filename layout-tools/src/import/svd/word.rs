//! A register's type: a word, or a plain integer where that says the same.

use svd_parser::svd::{EnumeratedValue, Usage};

use super::access::{self, Mode};
use super::tree::{Field, Head, Register, indexed};
use super::types::{self, Definition, Entry, Type, Types};
use super::{Log, naming, values};
use crate::import::doc;
use crate::import::names::{Case, FIELD, Scope};
use crate::import::writer::hex;

/// A register, but for its name and place.
pub(super) struct Shaped {
    pub ty: Type,
    pub usage: types::Usage,
    pub mode: Mode,
}

pub(super) fn register(head: &mut Head<'_>, register: &Register<'_>, types: &mut Types, log: &mut Log) -> Shaped {
    let (bits, mut mode) = (register.bits, access::of_register(register, &head.part, log));
    access::describe(register.behaviour, head, log);
    let reset = register.reset & u64::MAX >> (64 - bits);
    if reset != register.reset && register.owns_reset {
        let (stated, kept) = (hex(register.reset, 2), hex(reset, 2));
        log.warn(&head.part, format!("its reset value {stated} does not fit in {bits} bits; imported as {kept}"));
    }
    let mut default = reset;
    let mut fields = fitted(register, log);
    let ty = if fields.iter().all(|field| field.bits == bits && field.values.is_empty()) && fields.len() <= 1 {
        let write = fields.first().and_then(|field| field.behaviour.write).or(register.behaviour.write);
        // A flag can be read, so a write-only register stays `wo`.
        mode.flag = Mode::new(svd_parser::svd::Access::ReadWrite, write).flag.filter(|_| mode.reads && mode.writes);
        if let Some(field) = fields.pop() {
            absorb(head, field);
        }
        Type::Integer(bits)
    } else {
        let entries = Word { register, mode, types, log, scope: Scope::without(&["new", "from_bits", "to_bits"]) }
            .entries(fields);
        Type::Defined(
            types.add(Definition::Word { bits, default: std::mem::take(&mut default), entries }),
            head.stem.clone(),
        )
    };
    let has_effect =
        register.behaviour.read.is_some() || register.fields.iter().any(|field| field.behaviour.read.is_some());
    Shaped { ty, usage: types::Usage { access: mode.access(), read_effect: has_effect && mode.reads, default }, mode }
}

/// Puts the docs of a field that fills its register on the register.
fn absorb(register: &mut Head<'_>, field: Field<'_>) {
    let (name, text) = (doc::code(&field.head.name), doc::description(&field.head.description));
    let is_news = !text.is_empty() && !text.eq_ignore_ascii_case(&doc::description(&register.description));
    register.notes.push(if is_news { format!("All of it is {name}: {text}") } else { format!("All of it is {name}.") });
    register.notes.extend(field.head.notes);
}

/// The fields as they fit in the register, with a list that cannot be an array written out.
fn fitted<'a>(register: &Register<'a>, log: &mut Log) -> Vec<Field<'a>> {
    let (room, mut fitted) = (register.bits, Vec::new());
    for field in &register.fields {
        let mut head = field.head.clone();
        access::describe(field.behaviour, &mut head, log);
        let end = (head.stride() * head.count().saturating_sub(1)).saturating_add(head.offset + field.bits);
        let is_array = head.counts_from_zero() && head.count() > 0 && head.stride() >= field.bits && end <= room;
        for head in if is_array || head.dim.is_none() { vec![head] } else { head.elements(log) } {
            if !log.budget.steps(size_of_val(&field.values[..])) {
                return Vec::new();
            }
            let (first, last) = (head.offset, (head.offset + field.bits).saturating_sub(1));
            if field.bits == 0 {
                log.warn(&head.part, "has no bits; left out");
            } else if first >= room {
                log.warn(&head.part, format!("starts at bit {first}, but the register has {room} bits; left out"));
            } else {
                if last >= room {
                    log.warn(&head.part, format!("ends at bit {last}, but the register has {room} bits; cut to fit"));
                }
                let (bits, behaviour, values) = (field.bits.min(room - first), field.behaviour, field.values.clone());
                fitted.push(Field { head, bits, behaviour, values });
            }
        }
    }
    fitted
}

fn is_reserved(field: &Field<'_>) -> bool {
    let word = field.head.name.trim_matches(|c: char| !c.is_ascii_alphabetic());
    word.eq_ignore_ascii_case("reserved") && field.values.is_empty()
}

fn mask(field: &Field<'_>) -> u64 {
    let element = |index| u64::MAX >> (64 - field.bits) << (field.head.offset + index * field.head.stride());
    (0..field.head.count()).map(element).fold(0, |all, one| all | one)
}

struct Word<'a> {
    register: &'a Register<'a>,
    mode: Mode,
    types: &'a mut Types,
    log: &'a mut Log,
    scope: Scope,
}

impl Word<'_> {
    fn entries(&mut self, mut fields: Vec<Field<'_>>) -> Vec<Entry> {
        // Of two that overlap, the later becomes the alias; that should not be the one with accessors.
        fields.sort_by_key(|field| (is_reserved(field), field.head.offset));
        let (mut entries, mut placed) = (Vec::new(), Vec::<(u64, &str, Mode)>::new());
        for field in &fields {
            let access = field.behaviour.access.unwrap_or(access::stated(self.register));
            let mode = Mode::new(access, field.behaviour.write.or(self.register.behaviour.write));
            let under = placed.iter().find(|(taken, ..)| taken & mask(field) != 0);
            match under {
                // One meaning for reads and another for writes is no mistake.
                Some((.., other)) if other.reads != mode.reads && other.writes != mode.writes => {}
                Some((_, name, _)) => {
                    self.log.warn(&field.head.part, format!("overlaps `{name}`; imported as an alias"))
                }
                None => {}
            }
            let is_alias = under.is_some();
            if !is_alias {
                placed.push((mask(field), &field.head.name, mode));
            }
            entries.extend(self.field(field, mode, is_alias).into_iter().map(|entry| (field.head.offset, entry)));
        }
        entries.sort_by_key(|(offset, _)| *offset);
        entries.into_iter().map(|(_, entry)| entry).collect()
    }

    /// One entry, or two where the values that are read have other names than those that are written.
    fn field(&mut self, field: &Field<'_>, mode: Mode, is_alias: bool) -> Vec<Entry> {
        let (mut all, budget) = (field.values.iter().flat_map(|(_, values)| *values), &self.log.budget);
        let text = |named: &EnumeratedValue| named.name.len() + named.description.as_ref().map_or(0, String::len);
        if !all.all(|named| budget.part(field.head.part.len() + text(named))) {
            return Vec::new();
        }
        let named = |but: Usage| -> Vec<&EnumeratedValue> {
            field.values.iter().filter(|(usage, _)| *usage != but).flat_map(|(_, values)| *values).collect()
        };
        let (read, written) = (named(Usage::Write), named(Usage::Read));
        if written.is_empty() || read == written || (read.is_empty() && !(mode.reads && mode.writes)) {
            let values = if read.is_empty() { written } else { read };
            return vec![self.entry(field, field.head.clone(), &values, mode, is_alias)];
        }
        let mut head = field.head.clone();
        (head.name, head.stem) = (format!("{}_WRITE", head.name), format!("{}_WRITE", head.stem));
        vec![
            self.entry(field, field.head.clone(), &read, Mode { reads: true, writes: false, flag: None }, is_alias),
            self.entry(field, head, &written, Mode { reads: false, writes: true, ..mode }, true),
        ]
    }

    fn entry(
        &mut self,
        field: &Field<'_>,
        mut head: Head<'_>,
        values: &[&EnumeratedValue],
        mut mode: Mode,
        is_alias: bool,
    ) -> Entry {
        let ty = values::shape(&mut head, field.bits, values, self.types, self.log);
        let mut usage = types::Usage::default();
        let ident = if is_reserved(field) {
            format!("_{}", self.scope.claim(&format!("reserved{}", head.offset), Case::Snake, &[]).ident)
        } else {
            // The value of a write-only register comes from a `Shadow`, where every field can be read.
            mode.reads |= !self.mode.reads;
            usage.access = mode.access();
            naming::claim(&mut self.scope, &indexed(&head.name, ""), Case::Snake, FIELD, &head.part, self.log)
        };
        Entry {
            doc: head.doc(),
            ident,
            ty,
            offset: head.offset,
            size: field.bits,
            array: head.array(),
            is_alias,
            usage,
        }
    }
}
