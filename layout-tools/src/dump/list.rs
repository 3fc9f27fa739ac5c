//! Shows the elements of a list.

use super::codec::decode;
use super::evaluate::Scope;
use super::known::Found;
use super::value::number;
use super::variable::{Room, placed, terminator_bytes};
use super::walker::{Step, Walker, halt, needed};
use crate::model::Terminator;
use crate::model::member::Member;

impl<'m> Walker<'_, 'm> {
    /// Returns where the list ends.
    pub fn list(
        &mut self,
        element: &Member<'m>,
        scope: &Scope<'_, 'm>,
        room: &Room,
        path: &str,
    ) -> Step<(u64, Found<'m>)> {
        let (framing, limit) = (&element.field.framing, room.bytes.end);
        let width = placed(element, 0).hull().width;
        let is_packed = !width.is_multiple_of(8) && framing.codec.is_none();
        let (mut bit, mut index, mut has_ended) = (room.bytes.start * 8, 0, false);
        while room.count.map_or(bit + if is_packed { width } else { 8 } <= limit * 8, |count| index < count)
            && !has_ended
        {
            if let Some(bits) = self.terminator(element, bit, limit) {
                self.line(&(bit / 8..(bit + bits).div_ceil(8)), path, "(end)")?;
                return Ok(((bit + bits).div_ceil(8), Found::Elements(index)));
            }
            let path = format!("{path}[{index}]");
            self.pay(bit / 8, path.len())?;
            let known = self.single(element, scope, bit, limit, &path)?;
            let end = if is_packed { bit + width } else { known.bytes.end * 8 };
            if end == bit {
                return halt(bit / 8, format!("`{path}` took no bytes"));
            } else if let Some(until) = &framing.until {
                has_ended = needed(Scope { element: Some(&known), ..*scope }.evaluate(until), bit / 8, &path)? != 0;
            }
            (bit, index) = (end, index + 1);
        }
        if (framing.until.is_some() || framing.terminator.is_some())
            && !has_ended
            && !room.is_bound
            && room.count.is_none()
        {
            return halt(bit / 8, format!("the data ends before `{path}` does"));
        } else if index == 0 {
            self.remark(bit / 8, path, "[]")?;
        }
        Ok((bit.div_ceil(8), Found::Elements(index)))
    }

    /// The width of the list's terminator, if that stands at this bit.
    fn terminator(&self, element: &Member<'m>, bit: u64, limit: u64) -> Option<u64> {
        let (framing, rest) = (&element.field.framing, self.slice(&(bit / 8..limit)));
        match (framing.terminator.as_ref()?, &framing.codec) {
            (Terminator::Number(last), Some(codec)) => {
                decode(codec, rest).ok().filter(|(number, _)| number == last).map(|(_, size)| size * 8)
            }
            (Terminator::Number(last), None) if element.is_number() && element.dimensions.is_empty() => {
                let fits = bit + element.place.width <= limit * 8;
                (fits && number(&placed(element, bit), self.bytes) == Some(*last)).then_some(element.place.width)
            }
            (terminator, _) => Some(terminator_bytes(terminator))
                .filter(|mark| rest.starts_with(mark))
                .map(|mark| mark.len() as u64 * 8),
        }
    }
}
