//! Steps through a record as its `view` would, run by run.

use std::ops::Range;

use super::evaluate::Scope;
use super::known::{Givens, Known};
use super::walker::{Step, Walker, child, halt, needed, take};
use crate::model::member::{Member, Place};
use crate::model::{Definition, Endian, Field, Kind, MAX_DEPTH};

impl<'m> Walker<'_, 'm> {
    /// Shows the record at the start of `room`, and returns where it ends, with its fields.
    pub fn record(
        &mut self,
        record: &'m Definition,
        order: Endian,
        room: Range<u64>,
        given: &Givens<'m>,
        path: &str,
    ) -> Step<(u64, Vec<Known<'m>>)> {
        if self.depth >= MAX_DEPTH {
            return halt(room.start, format!("records nest more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let (model, bytes, earlier) = (self.model, self.bytes, self.checkpoint());
        let (mut at, mut known) = (room.start, Vec::new());
        for run in 0..record.runs() {
            self.pay(at, record.fields.len())?;
            let in_run = || record.fields.iter().filter(|field| field.run == run && !field.is_far());
            let align = in_run().filter(|field| field.when.is_none()).find_map(|field| field.run_align);
            at = room.start + (at - room.start).next_multiple_of(align.unwrap_or(1));
            if let Some(field) = in_run().find(|field| !field.is_variable() && field.framing.align_to.is_some()) {
                let scope = Scope::new(model, bytes, &known, given).at(field, at, &room);
                at = aligned(
                    field,
                    &scope,
                    room.start,
                    at..room.end,
                    format!("{path}.{}", field.name).trim_start_matches('.'),
                )?;
            }
            let mut members = model.members(record, Place::new(at * 8, record.bits, order));
            members.retain(|member| member.run == run);
            let (variable, fixed): (Vec<_>, Vec<_>) =
                members.into_iter().partition(|member| member.field.is_variable());
            known.extend(fixed.iter().cloned().map(Known::in_place));
            for member in &fixed {
                let scope = Scope::new(model, bytes, &known, given).at(member.field, member.place.bit / 8, &room);
                self.fixed(member, &scope, room.end, &child(path, member))?;
            }
            at = take(&(at..room.end), record.run_bits(run) / 8, path)?.end;
            for member in variable {
                let scope = Scope::new(model, bytes, &known, given).at(member.field, at, &room);
                let kept = record.run_bits(run + 1) / 8;
                let field = self.variable(&member, &scope, room.start, at..room.end, kept, &child(path, &member))?;
                at = field.bytes.end;
                known.push(field);
            }
        }
        self.depth -= 1;
        let end = room.end.min(room.start + (at - room.start).next_multiple_of(record.padded_to.unwrap_or(1)));
        if record.kind == Kind::Union {
            self.restore(earlier);
        } else {
            self.conclude(&Scope::new(model, bytes, &known, given), Some(&room), &(room.start..end), path)?;
        }
        Ok((end, known))
    }

    /// Shows the fields of a type of fixed size.
    pub fn fields(&mut self, member: &Member<'m>, inner: &'m Definition, limit: u64, path: &str) -> Step<()> {
        let (members, earlier) = (self.model.members(inner, member.place), self.checkpoint());
        let known = Vec::from_iter(members.iter().cloned().map(Known::in_place));
        let scope = Scope::new(self.model, self.bytes, &known, &[]);
        for inner in &members {
            self.fixed(inner, &Scope { field: Some(inner.field), ..scope }, limit, &child(path, inner))?;
        }
        if inner.kind == Kind::Union || member.field.alias {
            self.restore(earlier);
            return Ok(());
        }
        self.conclude(&scope, None, &member.hull().bytes(), path)
    }

    /// What [`restore`](Self::restore) goes back to.
    fn checkpoint(&self) -> (Option<String>, usize) {
        (self.refusal.clone(), self.pending.len())
    }

    /// Forgets the faults and offsets in a union's members or in an alias, where `view` checks nothing.
    fn restore(&mut self, (refusal, pending): (Option<String>, usize)) {
        self.refusal = refusal;
        self.pending.truncate(pending);
    }

    /// Does what has to wait until all the fields of a record are known.
    fn conclude(
        &mut self,
        scope: &Scope<'_, 'm>,
        room: Option<&Range<u64>>,
        bytes: &Range<u64>,
        path: &str,
    ) -> Step<()> {
        for known in scope.fields {
            let scope = match room {
                Some(room) => scope.at(known.member.field, known.bytes.start, room),
                None => Scope { field: Some(known.member.field), ..*scope },
            };
            self.check_require(known, &scope, path)?;
            self.check_sum(known, &scope, bytes, path)?;
        }
        self.note_offsets(scope, path)
    }
}

/// Where a field with `align_to` starts, in the record at `origin`.
pub(super) fn aligned(field: &Field, scope: &Scope<'_, '_>, origin: u64, room: Range<u64>, path: &str) -> Step<u64> {
    let Some(expr) = &field.framing.align_to else { return Ok(room.start) };
    let (multiple, used) = (needed(scope.evaluate(expr), room.start, path)?, room.start - origin);
    match u64::try_from(multiple).ok().and_then(|multiple| used.checked_next_multiple_of(multiple.max(1))) {
        Some(start) => Ok(take(&room, start - used, path)?.end),
        None => halt(room.start, format!("`{path}` cannot be aligned to {multiple}, which `{expr}` gives")),
    }
}
