//! Shows fields whose size or presence the data decides.

use std::ops::Range;

use super::codec::decode;
use super::evaluate::Scope;
use super::known::{Found, Known};
use super::record::aligned;
use super::value::{blob, integer, quoted};
use super::walker::{Step, Walker, halt, needed, take};
use crate::model::member::{Member, Place};
use crate::model::{Endian, Extent, Kind, Prefix, Terminator, Type};
use crate::text::counted;

/// Where a value may lie.
#[derive(Clone)]
pub(super) struct Room {
    pub bytes: Range<u64>,
    /// Whether those are the field's own, by a length. A terminator then need not occur.
    pub is_bound: bool,
    /// For a list or bytes, how many elements there are.
    pub count: Option<u64>,
}

impl Room {
    pub fn open(bytes: Range<u64>) -> Self {
        Self { bytes, is_bound: false, count: None }
    }
}

impl<'m> Walker<'_, 'm> {
    /// Shows a field of the record at `origin`. The last `kept` bytes of the room are for the fields after a `rest`.
    pub fn variable(
        &mut self,
        member: &Member<'m>,
        scope: &Scope<'_, 'm>,
        origin: u64,
        room: Range<u64>,
        kept: u64,
        path: &str,
    ) -> Step<Known<'m>> {
        let (field, at) = (member.field, room.start);
        self.pay(at, path.len() + field.weight())?;
        if field.when.as_ref().map(|when| needed(scope.evaluate(when), at, path)).transpose()? == Some(0) {
            self.remark(at, path, "(absent)")?;
            return Ok(Known { member: member.clone(), found: Found::Absent, bytes: at..at });
        }
        let skip = (at - origin).next_multiple_of(field.run_align.unwrap_or(1)) - (at - origin);
        let start = aligned(field, scope, origin, take(&room, skip, path)?.end..room.end, path)?;
        let inside = self.bound(member, scope, start..room.end, kept, path)?;
        let mut known = self.part(member, scope, inside.clone(), path)?;
        let spare = inside.bytes.end.saturating_sub(known.bytes.end);
        if field.framing.exact && inside.is_bound && spare != 0 {
            self.refuse(format!("`{path}` is `exact`, but leaves {} unused", counted(spare, "byte")));
        }
        let end = if inside.is_bound { inside.bytes.end } else { known.bytes.end };
        known.bytes = start..if field.framing.peek { start } else { end };
        Ok(known)
    }

    /// Applies the field's extent, and shows any prefix.
    fn bound(
        &mut self,
        member: &Member<'m>,
        scope: &Scope<'_, 'm>,
        mut room: Range<u64>,
        kept: u64,
        path: &str,
    ) -> Step<Room> {
        let (extent, at) = (&member.field.extent, room.start);
        let number = match (extent.expression(), extent.prefix()) {
            (Some(expr), _) => {
                let value = needed(scope.evaluate(expr), at, path)?;
                let refusal = |_| halt(at, format!("`{path}` cannot have the length {value}, which `{expr}` gives"));
                u64::try_from(value).or_else(refusal)?
            }
            (_, Some(prefix)) => {
                let (number, size) = self.prefix(prefix, member.place.endian, &room, path)?;
                let what = if matches!(extent, Extent::LenPrefix(_)) { "length" } else { "count" };
                self.line(&(at..at + size), &format!("{path} ({what})"), &integer(number.into(), false))?;
                room.start += size;
                number
            }
            _ => room.end.saturating_sub(kept).saturating_sub(at),
        };
        Ok(match extent {
            Extent::Fixed | Extent::Own => Room::open(room),
            Extent::Count(_) | Extent::CountPrefix(_) => Room { count: Some(number), ..Room::open(room) },
            _ => Room { is_bound: true, ..Room::open(take(&room, number, path)?) },
        })
    }

    /// The value and the size of a prefix.
    fn prefix(&self, prefix: &Prefix, order: Endian, room: &Range<u64>, path: &str) -> Step<(u64, u64)> {
        match prefix {
            Prefix::Int(bits) => {
                let (bytes, push) = (self.slice(&take(room, bits / 8, path)?).iter(), |sum: u64, byte: &u8| {
                    sum << 8 | u64::from(*byte)
                });
                Ok((if order == Endian::Big { bytes.fold(0, push) } else { bytes.rfold(0, push) }, bits / 8))
            }
            Prefix::Coded(codec) => {
                needed(decode(codec, self.slice(room)), room.start, path).map(|(number, size)| (number as u64, size))
            }
        }
    }

    /// Shows the value of a field or a variant at the start of its room.
    pub fn part(&mut self, member: &Member<'m>, scope: &Scope<'_, 'm>, room: Room, path: &str) -> Step<Known<'m>> {
        let framing = &member.field.framing;
        let is_plain = framing.codec.is_none() && framing.until.is_none();
        let is_bytes = match member.open {
            true => member.is_byte() && member.dimensions.is_empty() && is_plain && framing.terminator.is_none(),
            false => matches!(member.leaf, Type::Bytes | Type::Text),
        };
        let (start, union) = (room.bytes.start, member.composite().filter(|inner| inner.kind == Kind::Tagged));
        let (end, found) = match union.filter(|_| !member.open) {
            _ if is_bytes => self.string(member, &room, path)?,
            Some(inner) if !room.is_bound && member.field.extent == Extent::Fixed => {
                let own = take(&room.bytes, inner.size(), path)?;
                (self.tagged(&placed(member, start * 8), inner, scope, own, false, path)?, Found::Closed)
            }
            Some(inner) => {
                let shrink = !room.is_bound || framing.exact;
                (self.tagged(&placed(member, start * 8), inner, scope, room.bytes, shrink, path)?, Found::Closed)
            }
            None if member.open => self.list(&Member { open: false, ..member.clone() }, scope, &room, path)?,
            None => return self.single(member, scope, start * 8, room.bytes.end, path),
        };
        Ok(Known { member: member.clone(), found, bytes: start..end })
    }

    /// Shows bytes or text.
    fn string(&mut self, member: &Member<'m>, room: &Room, path: &str) -> Step<(u64, Found<'m>)> {
        let all = take(&room.bytes, room.count.unwrap_or(room.bytes.end - room.bytes.start), path)?;
        let (data, end) = match &member.field.framing.terminator {
            Some(terminator) => {
                let mark = terminator_bytes(terminator);
                self.budget.steps(self.slice(&all).len().min(1 << 10) * mark.len() / 64);
                match self.slice(&all).windows(mark.len()).position(|window| window == mark) {
                    Some(len) => (all.start..all.start + len as u64, all.start + (len + mark.len()) as u64),
                    None if room.is_bound => (all.clone(), all.end),
                    None => return halt(all.start, format!("`{path}` has no {terminator} to end it")),
                }
            }
            None => (all.clone(), all.end),
        };
        let value = self.slice(&data);
        if *member.leaf == Type::Text && str::from_utf8(value).is_err() {
            self.refuse(format!("`{path}` is not UTF-8"));
        }
        self.line(&(all.start..end), path, &if *member.leaf == Type::Text { quoted(value) } else { blob(value) })?;
        Ok((end, Found::Bytes(data)))
    }

    /// Shows one value or element that starts at this bit, and must end by `limit`.
    pub fn single(
        &mut self,
        member: &Member<'m>,
        scope: &Scope<'_, 'm>,
        bit: u64,
        limit: u64,
        path: &str,
    ) -> Step<Known<'m>> {
        let room = bit / 8..limit;
        let (end, found) = if let Some(codec) = &member.field.framing.codec {
            let (number, size) = needed(decode(codec, self.slice(&room)), room.start, path)?;
            self.line(&(room.start..room.start + size), path, &integer(number, member.is_signed()))?;
            (room.start + size, Found::Number(number))
        } else if *member.leaf == Type::CStr {
            let Some(len) = self.slice(&room).iter().position(|byte| *byte == 0) else {
                return halt(room.start, format!("`{path}` has no NUL to end it"));
            };
            let range = room.start..room.start + len as u64 + 1;
            self.line(&range, path, &quoted(self.slice(&range)))?;
            (range.end, Found::Bytes(range.start..range.end - 1))
        } else if let Some(inner) = member.composite().filter(|inner| inner.variable) {
            self.mark((room.start, member.leaf, false, None));
            let (end, fields) =
                self.record(inner, member.place.endian, room.clone(), &scope.arguments(member.field), path)?;
            (end, Found::Fields(fields.into()))
        } else {
            // Now that its place is known, it is a field like any other.
            let member = placed(member, bit);
            self.fixed(&member, scope, limit, path)?;
            take(&room, member.hull().bytes().end - room.start, path)?;
            return Ok(Known::in_place(member));
        };
        Ok(Known { member: member.clone(), found, bytes: room.start..end })
    }
}

/// The member as one of fixed size at this bit.
pub(super) fn placed<'m>(member: &Member<'m>, bit: u64) -> Member<'m> {
    let place = Place { bit, ..member.place };
    Member { floats: false, place, pieces: vec![place], ..member.clone() }
}

pub(super) fn terminator_bytes(terminator: &Terminator) -> Vec<u8> {
    match terminator {
        Terminator::Bytes(bytes) => bytes.clone(),
        Terminator::Number(byte) => vec![*byte as u8],
    }
}
