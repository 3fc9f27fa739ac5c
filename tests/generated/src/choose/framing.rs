//! Changes how some fields of a finished description are delimited, and adds a checksum.

use super::Chooser;
use crate::model::{Ending, Extent, Field, Item, Prefix, Ty, U8};

impl Chooser {
    pub(super) fn add_framing(&mut self) {
        for id in 0..self.d.items.len() {
            let Item::Record(record) = &mut self.d.items[id] else { continue };
            let mut fields = std::mem::take(&mut record.fields);
            fields.iter_mut().for_each(|field| self.reframe(field));
            let Item::Record(record) = &mut self.d.items[id] else { continue };
            record.fields = fields;
        }
        if self.d.is_variable(&Ty::Item(0)) && self.chance(25) {
            let field = Field { checksum: true, ..self.field(U8) };
            let Item::Record(root) = &mut self.d.items[0] else { return };
            root.fields.push(field);
        }
    }

    fn reframe(&mut self, field: &mut Field) {
        let prefix = self.pick(&[Prefix::Bytes(1), Prefix::Bytes(2), Prefix::Bytes(3), Prefix::Leb128]);
        match field.extent {
            Extent::Len(_) if self.chance(20) => field.extent = Extent::LenPrefix(prefix),
            Extent::Count(_) if self.chance(30) => field.extent = Extent::CountPrefix(prefix),
            _ => {}
        }
        if !matches!(field.extent, Extent::Len(_) | Extent::LenPrefix(_) | Extent::Rest) {
            return;
        }
        field.ending = match &field.ty {
            Ty::Bytes if self.chance(40) => {
                Some(Ending::Terminator(self.pick(&[vec![0], vec![1], vec![0, 0], vec![0, 1]])))
            }
            Ty::List(element) if matches!(**element, Ty::Int(int) if int.width < 128) && self.chance(60) => {
                Some(Ending::Until(3))
            }
            _ => None,
        };
        if field.ending.is_some() && self.chance(50) {
            field.extent = Extent::Own;
        } else {
            field.exact = field.tag.is_none() && self.chance(15);
        }
    }
}
