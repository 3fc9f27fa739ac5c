//! A peripheral or a cluster as a register block: every access aligned, and every overlap an alias.

use std::collections::HashMap;

use super::access::Mode;
use super::tree::{Body, Footprint, Head, Member, Peripheral, Register, indexed, pay_for};
use super::types::{Block, Definition, Entry, Id, Type, Types, Usage};
use super::{Log, naming, word};
use crate::error::{Result, bail};
use crate::import::names::{Case, Derived, Scope};
use crate::import::writer::hex;
use crate::model::{Endian, Mirrors};

/// The most bytes that a block can span on a 32-bit target, where its bits must be counted in a `usize`.
const LARGEST: u64 = 1 << 28;

const ACCESSORS: Derived = &[("", "_mut")];

/// Moves the base address to the first register where offsets wrap around, or are whole addresses.
pub(super) fn rebase(peripheral: &mut Peripheral<'_>, log: &mut Log) {
    let Ok(old) = u32::try_from(peripheral.base) else { return };
    let address = |member: &Member<'_>| u64::from(old.wrapping_add(member.head.offset as u32));
    let Some(lowest) = peripheral.members.iter().map(address).min() else { return };
    if (peripheral.base..peripheral.base + LARGEST).contains(&lowest) {
        return;
    }
    peripheral.base = lowest & !7;
    peripheral.members.iter_mut().for_each(|member| member.head.offset = address(member) - peripheral.base);
    let (old, new) = (hex(old.into(), 8), hex(peripheral.base, 8));
    log.warn(
        &peripheral.name,
        format!("its offsets lead away from its address {old}; imported at {new}, so check it against the datasheet"),
    );
}

/// The block of a peripheral that has registers.
pub(super) fn peripheral(
    peripheral: &Peripheral<'_>,
    endian: Option<Endian>,
    mirrors: Mirrors,
    types: &mut Types,
    log: &mut Log,
) -> Option<Id> {
    let block = Builder { endian, types, log }.block(&peripheral.members)?;
    if !peripheral.base.is_multiple_of(block.align) {
        let (base, align) = (hex(peripheral.base, 8), block.align);
        log.warn(&peripheral.name, format!("its address {base} is not the multiple of {align} that `at` needs"));
    }
    Some(types.add(Definition::Block(Block { mirrors, ..block })))
}

/// Refuses the mirrors that the derive would, and warns of those that lie among the registers.
pub(super) fn check_mirrors(name: &str, block: &Definition, log: &mut Log) -> Result<()> {
    let Definition::Block(Block { size, align, mirrors, .. }) = *block else { return Ok(()) };
    for (index, (key, offset)) in mirrors.stated().enumerate() {
        let (peripheral, stated) = (name.escape_debug(), hex(offset.into(), 2));
        if offset == 0 || !u64::from(offset).is_multiple_of(align) {
            bail!(
                "the {key} of `{peripheral}` is {stated}, but a mirror lies above its register, by a multiple of {align} bytes"
            );
        } else if u64::from(offset) + size >= u32::MAX.into() {
            bail!("the {key} of `{peripheral}` is {stated}, which reaches past the last address");
        } else if let Some((other, _)) = mirrors.stated().take(index).find(|(_, other)| *other == offset) {
            bail!("the {other} and {key} of `{peripheral}` are both {stated}; give each mirror its own");
        } else if u64::from(offset) < size {
            let risk = "so a write to a mirror may reach another register; check it against the datasheet";
            log.warn(name, format!("its `{key}` {stated} is less than its size {}, {risk}", hex(size, 2)));
        }
    }
    Ok(())
}

/// A register, a cluster or an array of either, at its place.
#[derive(Clone)]
struct Slot<'a> {
    head: Head<'a>,
    is_alternate: bool,
    group: Option<&'a str>,
    ty: Type,
    usage: Usage,
    mode: Option<Mode>,
    /// Of one element, in bytes.
    size: u64,
    align: u64,
}

impl Slot<'_> {
    fn footprint(&self) -> Footprint {
        self.head.footprint(self.size)
    }

    fn end(&self) -> u64 {
        self.footprint().end()
    }

    /// Whether the file says that the two share an address, or one is only read and the other only written.
    fn may_share(&self, other: &Self) -> bool {
        let opposite = self.mode.zip(other.mode).is_some_and(|(a, b)| a.reads != b.reads && a.writes != b.writes);
        self.is_alternate || other.is_alternate || opposite
    }
}

/// The largest power of two that divides the offset of every element.
fn alignment(head: &Head<'_>) -> u64 {
    1 << (head.offset | head.stride() | 8).trailing_zeros()
}

struct Builder<'a> {
    /// `None` where the device can have either order.
    endian: Option<Endian>,
    types: &'a mut Types,
    log: &'a mut Log,
}

impl Builder<'_> {
    /// The block, unless it is empty.
    fn block(&mut self, members: &[Member<'_>]) -> Option<Block> {
        let mut slots = self.slots(members);
        slots.sort_by_key(|slot| (slot.head.offset, slot.is_alternate));
        let (size, align) = (slots.iter().map(Slot::end).max()?, slots.iter().map(|slot| slot.align).max()?);
        // A register of one of these names would leave no way to make a handle.
        let mut scope = Scope::without(&["at", "on", "mock"]);
        let (mut entries, mut placed) = (Vec::new(), Vec::<&Slot<'_>>::new());
        let mut reach = 0;
        for slot in &slots {
            // The slots are in order, so one that ends before this can meet no later one.
            placed.retain(|other| other.end() > slot.head.offset);
            if !self.log.budget.steps(placed.len()) {
                return None;
            }
            let head = &slot.head;
            let under = placed.iter().find(|other| other.footprint().overlaps(slot.footprint(), &self.log.budget));
            let is_alias = under.is_some();
            match under {
                Some(other) if slot.may_share(other) => {}
                Some(other) => {
                    self.log.warn(&head.part, format!("overlaps `{}`; imported as an alias", other.head.name))
                }
                None => {
                    placed.push(slot);
                    reach = reach.max(slot.end());
                }
            }
            let (mut name, mut ty) = (indexed(&head.name, ""), slot.ty.clone());
            if let (Some(group), false) = (slot.group, scope.is_free(&name, Case::Snake, ACCESSORS)) {
                name = format!("{name}_{group}");
                if let Type::Defined(_, stem) = &mut ty {
                    *stem = format!("{stem}_{group}");
                }
            }
            let ident = naming::claim(&mut scope, &name, Case::Snake, ACCESSORS, &head.part, self.log);
            let (offset, array, size, usage) = (head.offset, head.array(), slot.size, slot.usage);
            entries.push(Entry { doc: head.doc(), ident, ty, offset, size, array, is_alias, usage });
        }
        Some(Block { size, align, is_padded: reach != size, mirrors: Mirrors::default(), entries })
    }

    fn slots<'m>(&mut self, members: &[Member<'m>]) -> Vec<Slot<'m>> {
        let mut uses = HashMap::<String, usize>::new();
        members.iter().for_each(|member| *uses.entry(Case::Snake.of(&member.head.stem)).or_default() += 1);
        let mut slots = Vec::new();
        for member in members {
            if self.log.budget.is_spent() {
                break;
            }
            let mut head = member.head.clone();
            let (ty, usage, mode, size, align) = match &member.body {
                Body::Register(register) => {
                    let Some(bits) = self.width(&mut head, register) else { continue };
                    let shaped =
                        word::register(&mut head, &Register { bits, ..register.clone() }, self.types, self.log);
                    (shaped.ty, shaped.usage, Some(shaped.mode), bits / 8, bits / 8)
                }
                Body::Cluster(inner) if widest(inner) > alignment(&head) => {
                    slots.extend(self.dissolve(member, inner));
                    continue;
                }
                Body::Cluster(inner) => {
                    let Some(block @ Block { size, align, .. }) = self.block(inner) else {
                        self.log.warn(&head.part, "holds no register; left out");
                        continue;
                    };
                    let id = self.types.add(Definition::Block(block));
                    (Type::Defined(id, head.stem.clone()), Usage::default(), None, size, align)
                }
            };
            // `CH%s` beside `CH` keeps its numbers, since as an array it would have the same name.
            let is_unique = uses[&Case::Snake.of(&head.stem)] == 1 || head.name.contains("[%s]");
            let is_array = is_unique && head.counts_from_zero() && head.count() > 0 && head.stride() >= size;
            let heads = if is_array { vec![head] } else { head.elements(self.log) };
            let (is_alternate, group) = (member.is_alternate, member.group);
            slots.extend(heads.into_iter().map(|head| Slot {
                head,
                is_alternate,
                group,
                ty: ty.clone(),
                usage,
                mode,
                size,
                align,
            }));
        }
        slots.retain(|slot| {
            if slot.end() > LARGEST {
                let (end, most) = (hex(slot.end(), 8), hex(LARGEST, 8));
                self.log
                    .warn(&slot.head.part, format!("ends at offset {end}, but a block spans at most {most}; left out"));
            }
            slot.end() <= LARGEST
        });
        slots
    }

    /// A cluster that is less aligned than its registers cannot be a block, so they join its parent.
    fn dissolve<'m>(&mut self, cluster: &Member<'m>, inner: &[Member<'m>]) -> Vec<Slot<'m>> {
        self.log.warn(&cluster.head.part, "is less aligned than its registers; they are imported without it");
        let mut members = Vec::new();
        for outer in cluster.head.elements(self.log) {
            if !(pay_for(inner, &self.log.budget) && self.log.budget.steps(outer.name.len() * inner.len())) {
                return Vec::new();
            }
            members.extend(inner.iter().cloned().map(|mut member| {
                member.head.name = format!("{}_{}", outer.name, member.head.name);
                member.head.stem = format!("{}_{}", outer.name, member.head.stem);
                member.head.offset += outer.offset;
                member.is_alternate |= cluster.is_alternate;
                member
            }));
        }
        self.slots(&members)
    }

    /// The width of the register's accesses: 8, 16, 32 or 64 bits, and aligned.
    ///
    /// One that is narrowed moves to where its low bits are.
    fn width(&mut self, head: &mut Head<'_>, register: &Register<'_>) -> Option<u64> {
        let (stated, aligned) = (register.bits, alignment(head) * 8);
        let whole = stated.next_power_of_two().max(8);
        let ends = register.fields.iter().map(|field| {
            (field.head.stride() * field.head.count().saturating_sub(1)).saturating_add(field.head.offset + field.bits)
        });
        let place = format!("is {stated} bits wide at offset {}", hex(head.offset, 2));
        let (bits, message) = if !(1..=64).contains(&stated) {
            (None, format!("is {stated} bits wide, but one access takes 8 to 64; left out"))
        } else if whole <= aligned {
            (
                Some(whole),
                format!("has a size of {stated}, but an access takes 8, 16, 32 or 64 bits; imported as {whole} bits"),
            )
        } else if ends.max().is_some_and(|end| end <= aligned) {
            let remark = match self.endian {
                Some(Endian::Little) => String::new(),
                Some(Endian::Big) => {
                    head.offset += (whole - aligned) / 8;
                    format!(", at offset {}, since the device is big-endian", hex(head.offset, 2))
                }
                None => " only if the device runs little-endian".to_owned(),
            };
            let done = format!("imported as {aligned} bits, which hold its fields{remark}");
            (Some(aligned), format!("{place}, which is misaligned; {done}"))
        } else {
            (None, format!("{place}, which is misaligned; left out"))
        };
        if bits != Some(stated) {
            self.log.warn(&head.part, message);
        }
        bits
    }
}

/// The bytes of the widest register.
fn widest(members: &[Member<'_>]) -> u64 {
    let size = |member: &Member<'_>| match &member.body {
        Body::Register(register) => register.bits.div_ceil(8).next_power_of_two().min(8),
        Body::Cluster(inner) => widest(inner),
    };
    members.iter().map(size).max().unwrap_or(1)
}
