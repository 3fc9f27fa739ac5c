//! Measures arrays, and the vectors and atomic types that are larger than what they hold.

use super::convert::{Converter, Measured};
use super::entries::Entry;
use crate::error::{Result, bail};
use crate::model::merge::position;
use crate::model::{Definition, Field, Kind, MAX_DEPTH, Type};

impl Converter<'_> {
    pub fn array(&mut self, entry: &Entry) -> Result<Measured> {
        let mut array = self.measure(entry.ty)?;
        if array.ty.levels() + entry.children.len().max(1) > MAX_DEPTH {
            bail!("`{}` nests arrays more than {MAX_DEPTH} deep", self.outermost());
        }
        let element = self.spelled(&array.ty);
        array.is_unsure |= entry.strided || entry.children.iter().any(|bound| bound.strided);
        for bound in entry.children.iter().rev() {
            array.ty = match bound.value.and_then(|len| u64::try_from(len).ok()) {
                Some(len) => Type::Array(array.ty.into(), len),
                None => Type::Flexible(array.ty.into()),
            };
        }
        if entry.children.is_empty() {
            array.ty = Type::Flexible(array.ty.into());
        } else if let (true, &Type::Array(_, len)) = (entry.vector, &array.ty) {
            let held = self.bits(&array.ty) / 8;
            let size = entry.size.unwrap_or(held).max(held);
            array.align = size.min(64).next_power_of_two();
            if size > held {
                return Ok(self.padded(format!("{element}x{len}::vector"), array, size));
            }
        }
        Ok(array)
    }

    /// Clang rounds a small atomic type up to a power of two, and DWARF does not say so. GCC keeps the size.
    pub fn atomic(&mut self, entry: &Entry) -> Result<Measured> {
        let mut inner = self.measure(entry.ty)?;
        let size = self.bits(&inner.ty) / 8;
        if !(1..=16).contains(&size) {
            return Ok(inner);
        } else if size.is_power_of_two() {
            return Ok(Measured { align: size, ..inner });
        }
        let (rounded, (surely, perhaps)) = (size.next_power_of_two(), self.widest_atomic());
        if !entry.by_clang.unwrap_or(self.entries.by_clang) || rounded > perhaps {
            return Ok(inner);
        } else if rounded > surely {
            return Ok(Measured { is_unsure: true, ..inner });
        }
        inner.align = rounded;
        Ok(self.padded(format!("{}::atomic", self.spelled(&inner.ty)), inner, rounded))
    }

    /// The bytes up to which clang rounds on every processor of the machine's family, and on some.
    fn widest_atomic(&self) -> (u64, u64) {
        match (self.target.machine.unwrap_or(0), self.target.pointer_bits) {
            (4 | 83 | 105, _) => (0, 0),                 // 68000, AVR, MSP430
            (20, _) | (258, 32) => (4, 4),               // 32-bit PowerPC and LoongArch
            (8, 32) | (40, _) => (4, 8),                 // 32-bit MIPS, Arm
            (3 | 8 | 43 | 164 | 247 | 258, _) => (8, 8), // x86, MIPS, SPARC V9, Hexagon, BPF, LoongArch
            (21 | 22 | 62 | 183 | 243, _) => (16, 16),   // 64-bit PowerPC, S/390, x86-64, AArch64, RISC-V
            _ => (0, 16),
        }
    }

    fn spelled(&self, ty: &Type) -> String {
        ty.name().map_or_else(|| ty.to_string(), |name| self.drafts[position(name)].0.clone())
    }

    /// A record of `size` bytes that starts with the value, so that every report steps over the padding.
    fn padded(&mut self, name: String, value: Measured, size: u64) -> Measured {
        let is_record = matches!(self.resolve(&value.ty), Type::Named(_));
        let field = Field {
            flatten: is_record,
            name: if is_record { String::new() } else { "value".into() },
            ..self.whole(&value.ty)
        };
        let endian = Some(value.stored_order.unwrap_or(self.target.endian));
        let record = Definition::new(Kind::Record, size.saturating_mul(8));
        self.invent(name, Definition { align: value.align, endian, fields: vec![field], ..record })
    }
}
