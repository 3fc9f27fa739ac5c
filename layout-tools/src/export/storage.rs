//! Declares the struct or union of a record, with every gap spelled out and every offset asserted.

use std::ops::Range;

use super::accessors::integer;
use super::identifiers::Namespace;
use super::{Declared, Header};
use crate::model::member::{Member, Place};
use crate::model::{Access, Definition, Endian, Field, Kind, Type};
use crate::text::put;

/// One member of the C type.
struct Slot {
    name: String,
    /// What stands before and after the name.
    ty: String,
    lengths: String,
    bytes: Range<u64>,
    align: u64,
}

/// Slots that overlap, or one alone.
struct Cluster {
    bytes: Range<u64>,
    align: u64,
    slots: Vec<Slot>,
}

impl<'m> Header<'m> {
    /// Returns the C type, and the fields that are plain members and so need no accessors.
    pub(super) fn storage(&mut self, tag: &str, record: &'m Definition) -> (Declared, Vec<(*const Field, u64)>) {
        let size = record.run_bits(0).div_ceil(8);
        let members = self.model.dissolved(record, Place::of(record, Endian::Little));
        // A register block is as aligned as its registers need, whatever it says.
        let wanted = if record.kind == Kind::Registers {
            record.align.max(1 << size.trailing_zeros().min(3))
        } else {
            record.align
        };
        let align = if size.is_multiple_of(wanted) { wanted } else { 1 };
        let (mut names, mut slots, mut direct) = (Namespace::default(), Vec::new(), Vec::new());
        // C++ forbids a member of an anonymous union the name of its class.
        names.claim(tag);
        for member in members.iter().filter(|member| member.run == 0) {
            let hull = member.hull();
            if hull.width == 0 || !hull.is_whole_bytes() || member.pieces.len() > 1 {
                continue;
            }
            let parts = match member.dimensions[..] {
                // Registers with room between them cannot be an array, and must not be bytes.
                [only]
                    if record.kind == Kind::Registers
                        && only.len <= 1024
                        && only.stride as u64 != member.place.width =>
                {
                    (0..only.len)
                        .map(|index| (format!("{}_{index}", member.field.name), member.element(index)))
                        .collect()
                }
                _ => vec![(member.field.name.clone(), member.clone())],
            };
            for (name, part) in parts {
                let (bytes, name) = (part.hull().bytes(), names.claim(&name));
                let qualifier = match (record.kind, part.field.access) {
                    (Kind::Registers, Access::ReadOnly) => "const volatile ",
                    (Kind::Registers, _) => "volatile ",
                    _ => "",
                };
                let plain =
                    self.plain(record, &part).filter(|(_, own)| *own <= align && bytes.start.is_multiple_of(*own));
                let lengths = match (&plain, part.leaf) {
                    (None, _) => format!("[{}]", bytes.end - bytes.start),
                    (_, leaf) => {
                        let own = matches!(leaf, Type::Str(_) | Type::Ipv4 | Type::Ipv6 | Type::Opaque(_))
                            .then_some(part.place.width / 8);
                        part.dimensions
                            .iter()
                            .map(|dimension| dimension.len)
                            .chain(own)
                            .map(|len| format!("[{len}]"))
                            .collect()
                    }
                };
                direct.extend(plain.is_some().then_some((std::ptr::from_ref(part.field), part.place.bit)));
                let (ty, align) = plain.unwrap_or(("uint8_t".into(), 1));
                self.native |= align > 1 && part.is_number();
                slots.push(Slot { name, ty: format!("{qualifier}{ty}"), lengths, bytes, align });
            }
        }
        let asserts: Vec<_> = slots.iter().map(|slot| (slot.name.clone(), slot.bytes.clone())).collect();
        let align = slots.iter().map(|slot| slot.align).max().unwrap_or(1).max(align.min(record.align));
        if slots.iter().all(|slot| slot.align < align) && align > 1 {
            let ty = format!("OVERLAY_ALIGNED({align}) uint8_t");
            slots.push(Slot { name: names.claim("_align"), ty, lengths: String::new(), bytes: 0..1, align });
        }
        let spelling = format!("{} {tag}", if record.is_union() { "union" } else { "struct" });
        let mut body = Body { out: String::new(), names };
        if record.is_union() {
            body.lanes(Cluster { bytes: 0..size, align, slots }, 1);
        } else {
            body.sequence(clusters(slots), 0..size, 1);
        }
        put!(self.out, "OVERLAY_EXTENSION {spelling} {{\n{}}};", body.out);
        put!(self.out, "OVERLAY_ASSERT(sizeof({spelling}) == {size});");
        for (name, bytes) in asserts {
            put!(self.out, "OVERLAY_ASSERT(offsetof({spelling}, {name}) == {});", bytes.start);
        }
        (Declared { spelling, align }, direct)
    }

    /// The C type that holds an element as it is, and its alignment.
    fn plain(&self, record: &Definition, member: &Member<'_>) -> Option<(String, u64)> {
        let width = member.place.width;
        let packed =
            member.dimensions.iter().rev().try_fold(width, |size, d| (d.stride as u64 == size).then_some(size * d.len));
        packed.filter(|_| member.place.is_whole_bytes())?;
        let is_native = self.model.target.as_ref().is_some_and(|target| target.endian == member.place.endian);
        let in_order = width == 8 || record.kind == Kind::Registers || (record.target_dependent && is_native);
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

/// Groups slots that overlap. A union is as aligned as its members, so a group grows to a multiple of that.
fn clusters(slots: Vec<Slot>) -> Vec<Cluster> {
    let mut all: Vec<_> = slots
        .into_iter()
        .map(|slot| Cluster { bytes: slot.bytes.clone(), align: slot.align, slots: vec![slot] })
        .collect();
    all.sort_by_key(|cluster| cluster.bytes.start);
    let mut done: Vec<Cluster> = Vec::new();
    for mut next in all {
        loop {
            next.bytes = next.bytes.start / next.align * next.align..next.bytes.end.next_multiple_of(next.align);
            let Some(mut last) = done.pop_if(|last| last.bytes.end > next.bytes.start) else { break };
            last.bytes = last.bytes.start.min(next.bytes.start)..last.bytes.end.max(next.bytes.end);
            last.align = last.align.max(next.align);
            last.slots.append(&mut next.slots);
            next = last;
        }
        done.push(next);
    }
    done
}

struct Body {
    out: String,
    names: Namespace,
}

impl Body {
    fn line(&mut self, depth: usize, text: &str) {
        put!(self.out, "{}{text}", "    ".repeat(depth));
    }

    fn slot(&mut self, slot: &Slot, depth: usize) {
        let space = if slot.ty.ends_with('*') { "" } else { " " };
        self.line(depth, &format!("{}{space}{}{};", slot.ty, slot.name, slot.lengths));
    }

    /// Bytes that hold bitfields, or nothing.
    fn filler(&mut self, bytes: Range<u64>, depth: usize) {
        if !bytes.is_empty() {
            let name = self.names.claim(&format!("_at{}", bytes.start));
            self.line(depth, &format!("uint8_t {name}[{}];", bytes.end - bytes.start));
        }
    }

    fn sequence(&mut self, clusters: Vec<Cluster>, bytes: Range<u64>, depth: usize) {
        let mut at = bytes.start;
        for cluster in clusters {
            self.filler(at..cluster.bytes.start, depth);
            at = cluster.bytes.end;
            match &cluster.slots[..] {
                [only] if only.bytes == cluster.bytes => self.slot(only, depth),
                _ => {
                    self.line(depth, "union {");
                    self.lanes(cluster, depth + 1);
                    self.line(depth, "};");
                }
            }
        }
        self.filler(at..bytes.end, depth);
    }

    /// The members of a union: each a slot, or a struct of slots that follow each other.
    fn lanes(&mut self, cluster: Cluster, depth: usize) {
        let mut lanes: Vec<Vec<Slot>> = Vec::new();
        if cluster.slots.iter().all(|slot| slot.bytes.end < cluster.bytes.end) {
            self.filler(cluster.bytes.clone(), depth);
        }
        for slot in cluster.slots {
            match lanes.iter_mut().rfind(|lane| lane.last().is_some_and(|last| last.bytes.end <= slot.bytes.start)) {
                Some(lane) => lane.push(slot),
                None => lanes.push(vec![slot]),
            }
        }
        for lane in lanes {
            let alone = lane.len() == 1 && lane[0].bytes.start == cluster.bytes.start;
            let (mut at, inner) = (cluster.bytes.start, depth + usize::from(!alone));
            if !alone {
                self.line(depth, "struct {");
            }
            for slot in lane {
                self.filler(at..slot.bytes.start, inner);
                self.slot(&slot, inner);
                at = slot.bytes.end;
            }
            if !alone {
                self.line(depth, "};");
            }
        }
    }
}
