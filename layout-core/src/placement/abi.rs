//! Where a C compiler puts the next field. Positions are in bits, alignments in bytes.
//!
//! GCC and clang share one set of rules, in which a bitfield goes to the next free bit unless it
//! would cross a unit of its declared type. Microsoft's compiler opens whole units and fills them.

use super::fault::Fault;
use super::shape::{Class, Shape};
use super::{Rules, Spec, max, min, round_up};
use crate::layout::{Abi, Type};

/// The bitfield rules of the target being built for, where they have been compared with a compiler.
#[allow(unexpected_cfgs, reason = "Rust 1.85 knows neither Cygwin nor LoongArch32")]
const NATIVE_BITFIELDS: Option<Abi> = if cfg!(target_env = "msvc") {
    Some(Abi::Msvc)
} else if cfg!(any(windows, target_os = "uefi", target_os = "cygwin", target_os = "aix")) {
    None
} else if cfg!(all(any(target_arch = "arm", target_arch = "aarch64"), not(target_vendor = "apple"))) {
    Some(Abi::Aapcs)
} else if cfg!(any(
    target_arch = "x86",
    target_arch = "x86_64",
    target_arch = "powerpc",
    target_arch = "powerpc64",
    target_arch = "riscv32",
    target_arch = "riscv64",
    target_arch = "loongarch64",
    target_arch = "loongarch32",
    target_arch = "s390x",
    target_arch = "wasm32",
    target_arch = "mips",
    target_arch = "mips64",
    target_arch = "sparc",
    target_arch = "sparc64",
    target_arch = "bpf",
    // Only Apple's is left here. Its `arm64_32` has rules of its own.
    all(target_arch = "aarch64", target_pointer_width = "64"),
)) {
    Some(Abi::Sysv)
} else {
    None
};

/// The progress through one C struct or union.
#[derive(Clone, Copy)]
pub(super) struct Compiler {
    abi: Abi,
    /// Whose bitfield rules apply.
    family: Option<Abi>,
    union: bool,
    packed: bool,
    pack: Option<u64>,
    pub align: u64,
    /// Microsoft: the alignment that packing cannot lower.
    pub required: u64,
    /// Microsoft: the size in bits of the open unit (0 if none is open), and its next free bit.
    unit: u64,
    free: u64,
}

impl Compiler {
    pub const fn new(abi: Abi, rules: &Rules, union: bool) -> Self {
        let family = if matches!(abi, Abi::C) { NATIVE_BITFIELDS } else { Some(abi) };
        Self { abi, family, union, packed: rules.packed, pack: rules.pack, align: 1, required: 1, unit: 0, free: 0 }
    }

    const fn is_microsoft(&self) -> bool {
        matches!(self.family, Some(Abi::Msvc))
    }

    /// The alignment of the field's type, before any attribute.
    const fn type_align(&self, shape: &Shape) -> u64 {
        if let Some(align) = shape.align {
            return align;
        }
        let native = match (shape.unit, matches!(shape.ty.leaf(), Type::Float { .. })) {
            _ if shape.facts.pointers => align_of::<usize>(),
            (2, _) => align_of::<u16>(),
            (4, false) => align_of::<u32>(),
            (4, true) => align_of::<f32>(),
            (8, false) => align_of::<u64>(),
            (8, true) => align_of::<f64>(),
            (16, _) => align_of::<u128>(),
            _ => 1,
        };
        match self.abi {
            Abi::C => native as u64,
            Abi::I386 if shape.unit == 8 => 4,
            _ => shape.unit,
        }
    }

    /// Returns the first bit of the field that comes after `cursor`, and the new cursor.
    pub const fn place(&mut self, spec: &mut Spec, cursor: u64) -> (u64, u64) {
        let shape = spec.shape;
        if shape.facts.pointers && !matches!(self.abi, Abi::C) {
            spec.lose(Fault::ForeignPointer);
        }
        // An enum or word narrower than the integer that holds it is a bitfield of that integer.
        let narrow = shape.width != shape.unit.saturating_mul(8) && !matches!(shape.class, Class::Variable);
        if shape.dimensions != 0 || spec.is_variable() || !(spec.field.bitfield || narrow) {
            let start = self.place_whole(spec, cursor);
            return (start, start + spec.field.bit_span);
        }
        spec.field.bitfield = true;
        if self.family.is_none() {
            spec.lose(Fault::UnknownBitfieldRules);
        }
        if self.is_microsoft() { self.place_in_unit(spec, cursor) } else { self.place_bits(spec, cursor) }
    }

    /// Takes the alignment of a field whose position is written out.
    pub const fn note(&mut self, spec: &Spec) {
        let align = self.field_align(spec);
        (self.align, self.unit) = (max(self.align, align), 0);
    }

    const fn field_align(&self, spec: &Spec) -> u64 {
        let own = if self.packed { 1 } else { self.type_align(spec.shape) };
        let asked = if let Some(align) = spec.align { align } else { 1 };
        if !self.is_microsoft() {
            return self.capped(max(own, asked));
        }
        // Microsoft's compiler ignores a `#pragma pack` that is wider than a pointer.
        let pointer = if matches!(self.abi, Abi::C) { size_of::<usize>() as u64 } else { 8 };
        let own = match self.pack {
            Some(pack) if pack <= pointer => min(own, pack),
            _ => own,
        };
        max(own, max(asked, spec.shape.facts.required_align))
    }

    const fn capped(&self, align: u64) -> u64 {
        if let Some(pack) = self.pack { min(align, pack) } else { align }
    }

    const fn place_whole(&mut self, spec: &Spec, cursor: u64) -> u64 {
        self.note(spec);
        let asked = if let Some(align) = spec.align { align } else { 1 };
        self.required = max(self.required, max(asked, spec.shape.facts.required_align));
        round_up(cursor, self.field_align(spec) * 8)
    }

    const fn place_bits(&mut self, spec: &Spec, cursor: u64) -> (u64, u64) {
        let (width, own) = (spec.field.bit_width, self.type_align(spec.shape));
        let asked = if let Some(align) = spec.align { align } else { 0 };
        let (mut start, mut align) = (cursor, max(own, asked));
        if width == 0 {
            start = round_up(cursor, align * 8);
        } else {
            let loose = !self.packed && self.pack.is_none();
            if loose && cursor % (align * 8) + width > spec.shape.unit * 8 {
                start = round_up(cursor, align * 8);
            } else if asked != 0 && self.capped(asked) == asked {
                start = round_up(cursor, asked * 8);
            }
            align = if self.packed && self.pack.is_none() { max(asked, 1) } else { self.capped(align) };
        }
        // Only on Arm does an unnamed bitfield align the struct that holds it.
        if !spec.field.reserved || matches!(self.family, Some(Abi::Aapcs)) {
            self.align = max(self.align, align);
        }
        (start, start + width)
    }

    const fn place_in_unit(&mut self, spec: &Spec, cursor: u64) -> (u64, u64) {
        let (width, unit, open) = (spec.field.bit_width, spec.shape.unit * 8, self.unit);
        if width == 0 && open == 0 {
            return (cursor, cursor);
        }
        if !self.union && width != 0 && open == unit && self.free + width <= cursor {
            self.free += width;
            return (self.free - width, cursor);
        }
        self.unit = if width == 0 { 0 } else { unit };
        if self.union {
            return (0, unit);
        }
        let align = self.field_align(spec);
        let start = round_up(cursor, align * 8);
        (self.align, self.free) = (max(self.align, align), start + width);
        (start, start + self.unit)
    }

    /// The size in bits of a struct whose fields end at `end`, with the alignment `align`.
    pub const fn size(&self, end: u64, align: u64, rules: &Rules) -> u64 {
        // An empty struct takes four bytes in Microsoft's C, but none in Rust's `repr(C)`.
        if end == 0 && self.is_microsoft() && rules.rust.is_none() && !rules.layout.variable {
            return max(32, if self.required >= 4 || rules.align.is_some() { align * 8 } else { 0 });
        }
        round_up(end, align * 8)
    }
}
