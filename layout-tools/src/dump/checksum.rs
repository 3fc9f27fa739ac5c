//! Says whether a checksum is right.

use std::ops::Range;

use layout_core::checksum::{Checksum, Internet, Sum8, Udp, Xor8};

use super::evaluate::Scope;
use super::known::Known;
use super::walker::{Step, Walker, child};
use crate::model::{Endian, Expr};

/// Whether `stored` is right for these bytes, and what they give.
fn judge<C: Checksum>(checksum: &C, parts: &[&[u8]], stored: i128) -> (bool, u128) {
    let (computed, stored) = (checksum.compute(parts), u128::try_from(stored).ok().and_then(|n| n.try_into().ok()));
    (stored.is_some_and(|stored| checksum.accepts(stored, computed)), computed.into())
}

impl<'m> Walker<'_, 'm> {
    /// Remarks on the checksum, if any, in a field of the record that has these bytes.
    pub fn check_sum(&mut self, own: &Known<'m>, scope: &Scope<'_, 'm>, record: &Range<u64>, path: &str) -> Step<()> {
        let Some(checksum) = &own.member.field.framing.checksum else { return Ok(()) };
        let bytes_of = |name: &Option<String>| {
            let named = scope.fields.iter().find(|known| Some(&known.member.field.name) == name.as_ref());
            named.map_or(record, |known| &known.bytes)
        };
        let (start, end) = (bytes_of(&checksum.first).start, bytes_of(&checksum.last).end);
        let inside = |at: u64| at.min(end).max(start);
        let (from, to, path) = (inside(own.bytes.start), inside(own.bytes.end), child(path, &own.member));
        let blank = vec![0; self.slice(&(from..to)).len()];
        let parts = [self.slice(&(start..from)), &blank, self.slice(&(to..end))];
        self.budget.steps(parts.iter().map(|part| part.len()).sum());
        let stored = scope.evaluate(&Expr::Field(own.member.field.name.clone())).ok().filter(|_| !checksum.custom);
        // These two are stored high byte first, whatever the field's order.
        let is_swapped = own.member.place.endian == Endian::Little
            && own.member.place.width == 16
            && own.member.field.framing.codec.is_none()
            && matches!(checksum.name.as_str(), "Internet" | "Udp");
        let swap = |number: u128| if is_swapped { (number as u16).swap_bytes().into() } else { number };
        let verdict =
            stored.map(|stored| swap(stored as u128) as i128).and_then(|stored| match checksum.name.as_str() {
                "Internet" => Some(judge(&Internet, &parts, stored)),
                "Udp" => Some(judge(&Udp, &parts, stored)),
                "Sum8" => Some(judge(&Sum8, &parts, stored)),
                "Xor8" => Some(judge(&Xor8, &parts, stored)),
                _ => None,
            });
        let remark = match verdict {
            None => format!("(the checksum `{}` is not checked)", checksum.name),
            Some((true, _)) => "(the checksum is right)".to_owned(),
            Some((false, computed)) => {
                let computed = swap(computed);
                if checksum.verify {
                    self.refuse(format!("`{path}` is wrong: the checksum of its bytes is {computed:#x}"));
                }
                format!("(the checksum is wrong: its bytes give {computed:#x})")
            }
        };
        self.remark(own.bytes.start, &path, &remark)
    }
}
