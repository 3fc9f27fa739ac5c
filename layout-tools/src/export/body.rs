//! Arranges members at given offsets, with anonymous unions where they overlap and bytes in every gap.

use std::ops::Range;

use super::identifiers::Namespace;
use crate::budget::Budget;
use crate::text::put;

/// One member of the C type.
pub(super) struct Slot {
    pub name: String,
    /// What stands before and after the name.
    pub ty: String,
    pub lengths: String,
    /// A comment to follow it, or nothing.
    pub remark: String,
    pub bytes: Range<u64>,
    pub align: u64,
}

/// Slots that overlap, or one alone.
struct Cluster {
    bytes: Range<u64>,
    align: u64,
    slots: Vec<Slot>,
}

/// The lines between the braces of a struct or union of `size` bytes.
pub(super) fn arrange(
    slots: Vec<Slot>,
    size: u64,
    is_union: bool,
    names: Namespace,
    bitfields: Vec<Range<u64>>,
    budget: &Budget,
) -> String {
    let mut body = Body { out: String::new(), names, bitfields, budget };
    if is_union {
        body.lanes(Cluster { bytes: 0..size, align: 1, slots }, 1);
    } else {
        body.sequence(clusters(slots), 0..size, 1);
    }
    body.out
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

struct Body<'a> {
    budget: &'a Budget,
    out: String,
    names: Namespace,
    /// The bytes of the fields that have no slot, since they are not whole bytes.
    bitfields: Vec<Range<u64>>,
}

impl Body<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        put!(self.out, "{}{text}", "    ".repeat(depth));
    }

    fn slot(&mut self, slot: &Slot, depth: usize) {
        let space = if slot.ty.ends_with('*') { "" } else { " " };
        self.line(depth, &format!("{}{space}{}{};{}", slot.ty, slot.name, slot.lengths, slot.remark));
    }

    /// Bytes that hold bitfields, or nothing.
    fn filler(&mut self, bytes: Range<u64>, depth: usize) {
        if !bytes.is_empty() && self.budget.steps(self.bitfields.len()) {
            let holds_bits = self.bitfields.iter().any(|bits| bits.start < bytes.end && bytes.start < bits.end);
            let name = self.names.claim(&format!("_{}{}", if holds_bits { "bits" } else { "pad" }, bytes.start));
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
            if !self.budget.steps(lanes.len()) {
                return;
            }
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
