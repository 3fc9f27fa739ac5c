//! The rules of register blocks, and of records that are accessed as one.

use super::fault::Fault;
use super::shape::Class;
use super::text::fail_build;
use super::{Plan, Rules, Spec, max};
use crate::layout::{Kind, Layout};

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
            }
            return width;
        }
        let is_number =
            !matches!(self.shape.class, Class::Bytes) && self.shape.dimensions <= self.written_as_array as usize;
        let is_register = is_number && width % 8 == 0 && width <= 64;
        if !is_register && !self.field.reserved {
            self.lose(Fault::NoRegister { width });
        }
        if indexed { 8 } else { width }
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
