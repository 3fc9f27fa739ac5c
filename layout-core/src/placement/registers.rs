//! The rules of register blocks, and of records that are accessed as one.

use super::fault::Fault;
use super::shape::Class;
use super::text::fail_build;
use super::{Plan, Rules, Spec, max};
use crate::layout::{Access, Kind, Layout, Type};

impl Spec {
    const fn nested_block(&self) -> Option<&'static Layout> {
        match self.shape.ty.leaf().layout() {
            Some(layout) if matches!(layout.kind, Kind::Registers { .. }) => Some(layout),
            _ => None,
        }
    }

    /// Checks a register or nested block that is `width` bits wide, and returns how far it advances
    /// the address, in bits.
    pub(super) const fn measure_register(&mut self, width: u64, rules: &Rules) -> u64 {
        let indexed = matches!(rules.layout.kind, Kind::Registers { indexed: true });
        if let Some(block) = self.nested_block() {
            if matches!(block.kind, Kind::Registers { indexed: inner } if inner != indexed) {
                self.lose(Fault::MixedAddressing);
            } else if rules.layout.endian.is_some() && block.endian.is_none() {
                self.fail(Fault::BlockWithoutOrder);
            } else if self.register_keys {
                self.fail(Fault::KeysOnBlock);
            } else if self.field.burst || self.field.fifo {
                self.fail(Fault::BlockInOneTransfer);
            }
            return width;
        }
        let is_number =
            !matches!(self.shape.class, Class::Bytes) && self.shape.dimensions <= self.written_as_array as usize;
        let is_register = is_number && width % 8 == 0 && width <= 64;
        if self.field.reserved {
            return if indexed { 8 } else { width };
        }
        if self.field.fifo {
            self.check_fifo();
        } else if !is_register {
            self.check_bytes(width, rules);
        }
        if self.field.burst && self.shape.len == 0 {
            self.fail(Fault::EmptyTransfer);
        }
        // A command has no bytes, but it has its address.
        if indexed || (width == 0 && rules.addressed) { 8 } else { width }
    }

    const fn check_fifo(&mut self) {
        let is_plain = matches!(self.field.access, Access::ReadWrite | Access::ReadOnly | Access::WriteOnly);
        if !matches!(self.shape.ty, Type::Int { bits: 8, signed: false }) || !is_plain {
            self.lose(Fault::NoFifo);
        }
    }

    /// Checks what is no number of up to 64 bits: a bus can carry it if it is a record, a wide word or a command.
    const fn check_bytes(&mut self, width: u64, rules: &Rules) {
        let (leaf, is_visible) = (self.shape.ty.leaf(), self.shape.dimensions <= self.written_as_array as usize);
        let is_command = matches!(leaf, Type::Unit);
        let (is_whole, lacks_order) = match leaf.layout() {
            Some(Layout { kind: Kind::Record | Kind::Union, endian, .. }) => (true, endian.is_none()),
            Some(Layout { kind: Kind::Word { .. }, .. }) => (width % 8 == 0, false),
            _ => (is_command, false),
        };
        if !is_whole || !is_visible || !matches!(rules.layout.kind, Kind::Registers { .. }) {
            self.lose(Fault::NoRegister { width });
        } else if !rules.addressed {
            self.lose(Fault::NeedsBus);
        } else if lacks_order {
            self.fail(Fault::RecordWithoutOrder);
        } else if width == 0 && (!is_command || self.field.burst) {
            self.fail(Fault::EmptyTransfer);
        } else if is_command && matches!(self.field.access, Access::ReadOnly) {
            self.fail(Fault::ReadOnlyCommand);
        }
    }

    /// The alignment that its accesses need, or 0 if it cannot be memory-mapped.
    const fn access_align(&self) -> u64 {
        match self.nested_block() {
            Some(block) if block.facts.bus_only => 0,
            Some(block) => block.facts.access_align as u64,
            None if self.field.reserved || self.fault.is_some() => 1,
            None if self.field.bit_width.is_power_of_two() => self.field.bit_width.div_ceil(8),
            None => 0,
        }
    }
}

/// Settles whether the block can be memory-mapped, and at what alignment.
pub(super) const fn settle_access(rules: &mut Rules, mut specs: &[Spec]) {
    let (layout, mut align) = (&mut rules.layout, 1);
    while let [spec, later @ ..] = specs {
        align = max(align, spec.access_align());
        layout.facts.bus_only |= spec.access_align() == 0;
        specs = later;
    }
    // A record keeps the alignment that its attributes give it, and `at` asks for both.
    if matches!(layout.kind, Kind::Registers { .. }) && !layout.facts.bus_only {
        layout.align = max(layout.align as u64, align) as usize;
    }
    layout.facts.access_align = max(layout.align as u64, align) as usize;
    if layout.size as u64 > u32::MAX as u64 && rules.fault.is_none() {
        rules.fault = Some(Fault::TooManyAddresses);
    }
    if !layout.mirrors.is_empty() && rules.fault.is_none() {
        rules.fault = mirror_fault(layout, align);
    }
}

/// What is wrong with the mirrors of a block whose widest register has `align` bytes.
const fn mirror_fault(layout: &Layout, align: u64) -> Option<Fault> {
    if layout.facts.bus_only {
        return Some(Fault::MirrorsOnBus);
    }
    let (mirrors, mut index) = (layout.mirrors, 0);
    let all = [("set_offset", mirrors.set), ("clear_offset", mirrors.clear), ("toggle_offset", mirrors.toggle)];
    while index < all.len() {
        if let (key, Some(offset)) = all[index] {
            let (other, next) = all[(index + 1) % all.len()];
            if offset as u64 + layout.size as u64 >= super::min(u32::MAX as u64, usize::MAX as u64) {
                return Some(Fault::MirrorTooFar { key });
            } else if offset == 0 || offset as u64 % align != 0 {
                return Some(Fault::BadMirror { key, offset: offset as u64, align });
            } else if matches!(next, Some(same) if same == offset) {
                return Some(Fault::SameMirror { key, other });
            }
        }
        index += 1;
    }
    None
}

#[track_caller]
pub(super) const fn check_alignment(plan: &Plan, spec: &Spec) {
    let (layout, field, align) = (&plan.rules.layout, &spec.field, spec.access_align());
    let is_block = matches!(layout.kind, Kind::Registers { .. });
    if layout.facts.bus_only && is_block {
        return;
    }
    let remedy = if is_block { ", or for a device on a bus add `addressing = byte` to the block" } else { "" };
    if align == 0 || (field.bit_offset % 8 != 0 && !field.reserved) {
        fail_build!(
            "`{}` is not 1, 2, 4 or 8 whole bytes, so no volatile access fits it; put it in a word that is",
            Text(field.name)
        );
    } else if field.bit_offset / 8 % align != 0 {
        fail_build!(
            "`{}` is at byte {}, but a memory-mapped access to it needs a multiple of {}; move it{}",
            Text(field.name),
            Number(field.bit_offset / 8),
            Number(align),
            Text(remedy)
        );
    } else if field.stride / 8 % align != 0 {
        fail_build!(
            "the elements of `{}` are {} bytes apart, but a memory-mapped access to them needs a multiple of {}; change `stride`{}",
            Text(field.name),
            Number(field.stride / 8),
            Number(align),
            Text(remedy)
        );
    }
}
