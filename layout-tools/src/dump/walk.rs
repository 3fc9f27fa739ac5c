//! Steps through a record as its `view` would, printing each field.

use std::io::{self, Write};
use std::ops::Range;

use super::evaluate::{Runs, Scope, moved};
use super::value::{blob, number, quoted, spell};
use super::{Stop, shortage};
use crate::Style;
use crate::budget::Budget;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Endian, Extent, Field, Kind, MAX_DEPTH, Model, Type};
use crate::text::Ink;

const BYTES_PER_LINE: usize = 8;

pub(super) enum Halt {
    Stop(Stop),
    Io(io::Error),
}

type Step<T> = Result<T, Halt>;

pub(super) struct Walker<'a, 'm> {
    pub model: &'m Model,
    pub bytes: &'a [u8],
    pub base: u64,
    pub style: Style,
    pub out: &'a mut dyn Write,
    pub budget: Budget,
    /// How many variable records are open, and how many fixed fields and arrays in all of them.
    pub depth: usize,
    pub levels: usize,
    /// Why `view` would refuse the present record. The rest of it is shown all the same.
    pub refusal: Option<String>,
    /// The parts of the record that ended last, which an expression of its parent may read.
    pub finished: Runs,
}

fn child(path: &str, member: &Member<'_>) -> String {
    match member.field.name.as_str() {
        _ if member.field.flatten && member.composite().is_some() => path.to_owned(),
        name if path.is_empty() => name.to_owned(),
        name => format!("{path}.{name}"),
    }
}

impl<'m> Walker<'_, 'm> {
    pub fn stop(&self, at: u64, reason: String) -> Stop {
        Stop { offset: self.base.saturating_add(at), reason }
    }

    fn halt<T>(&self, at: u64, reason: String) -> Step<T> {
        Err(Halt::Stop(self.stop(at, reason)))
    }

    fn pay(&self, at: u64, text: usize) -> Step<()> {
        self.budget.part(text);
        self.budget.check("the dump", "dump a type inside this one").or_else(|error| self.halt(at, error.to_string()))
    }

    /// The first `size` bytes of `room`.
    fn take(&self, room: &Range<u64>, size: u64, path: &str) -> Step<Range<u64>> {
        let left = room.end.saturating_sub(room.start);
        if size > left || room.start > room.end {
            return self.halt(room.start.min(room.end), shortage(path, size, left));
        }
        Ok(room.start..room.start + size)
    }

    fn slice(&self, range: &Range<u64>) -> &[u8] {
        self.bytes.get(range.start as usize..range.end as usize).unwrap_or_default()
    }

    fn line(&mut self, range: &Range<u64>, path: &str, value: &str) -> Step<()> {
        let mut text = format!("{} = {value}", self.style.paint(Ink::Green, path));
        for start in (range.start..range.end.max(range.start + 1)).step_by(BYTES_PER_LINE) {
            let bytes = self.slice(&(start..range.end.min(start + BYTES_PER_LINE as u64)));
            let hex: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
            let line = format!("{:08x}  {hex:1$} {text}", self.base.saturating_add(start), 3 * BYTES_PER_LINE);
            writeln!(self.out, "{}", line.trim_end()).map_err(Halt::Io)?;
            text.clear();
        }
        Ok(())
    }

    /// Shows the record at the start of `room`, and returns where it ends.
    pub fn record(&mut self, record: &Definition, order: Endian, room: Range<u64>, path: &str) -> Step<u64> {
        if self.depth >= MAX_DEPTH {
            return self.halt(room.start, format!("records nest more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let (model, bytes) = (self.model, self.bytes);
        let (mut at, mut known, mut runs) = (room.start, Vec::new(), Runs::default());
        for run in 0..record.runs() {
            self.pay(at, record.fields.len())?;
            let align = record
                .fields
                .iter()
                .filter(|field| field.run == run && field.when.is_none())
                .find_map(|field| field.run_align);
            at = room.start + (at - room.start).next_multiple_of(align.unwrap_or(1));
            let mut members = model.members(record, Place { bit: at * 8, width: record.bits, endian: order });
            members.retain(|member| member.run == run);
            let (variable, fixed): (Vec<_>, Vec<_>) =
                members.into_iter().partition(|member| member.field.is_variable());
            known.extend(fixed.iter().cloned());
            for member in &fixed {
                self.fixed(
                    member,
                    &Scope { model, members: &known, runs: &runs, bytes },
                    room.end,
                    &child(path, member),
                )?;
            }
            runs.starts.push((at, None));
            at = self.take(&(at..room.end), record.run_bits(run) / 8, path)?.end;
            for member in variable {
                let (scope, kept) =
                    (Scope { model, members: &known, runs: &runs, bytes }, record.run_bits(run + 1) / 8);
                let end = self.variable(&member, &scope, room.start, at..room.end, kept, &child(path, &member))?;
                if end > at {
                    let start = room.start + (at - room.start).next_multiple_of(member.field.run_align.unwrap_or(1));
                    runs.starts[run].1 = Some(start);
                    if member.composite().is_some_and(|inner| inner.variable && inner.kind == Kind::Record) {
                        runs.nested.push((member.field.name.clone(), std::mem::take(&mut self.finished)));
                    }
                    known.push(moved(member, start * 8));
                }
                at = end;
            }
        }
        self.depth -= 1;
        self.finished = runs;
        if record.kind == Kind::Union {
            // `view` checks nothing in a union's members.
            self.refusal = None;
        }
        Ok(room.end.min(room.start + (at - room.start).next_multiple_of(record.padded_to.unwrap_or(1))))
    }

    /// Shows a field of fixed size, which must end by `limit`.
    fn fixed(&mut self, member: &Member<'_>, scope: &Scope<'_, '_>, limit: u64, path: &str) -> Step<()> {
        let at = (member.place.bit / 8).min(limit);
        self.pay(at, path.len() + member.field.weight())?;
        if self.levels > 2 * MAX_DEPTH {
            return self.halt(at, format!("fields and arrays nest more than {} deep", 2 * MAX_DEPTH));
        }
        self.levels += 1;
        self.contents(member, scope, limit, path)?;
        self.levels -= 1;
        Ok(())
    }

    fn contents(&mut self, member: &Member<'_>, scope: &Scope<'_, '_>, limit: u64, path: &str) -> Step<()> {
        let range = member.hull().bytes();
        let is_record = member.composite().is_some_and(|inner| inner.kind != Kind::Word);
        if member.open {
            return self.line(&(range.start..range.start), path, "(no length is given)");
        } else if !is_record {
            // A record that is cut short is shown as far as it goes.
            self.take(&(range.start..limit), range.end - range.start, path)?;
        }
        self.check_magic(member, path);
        match (member.dimensions.first(), member.composite()) {
            (Some(_), _) if range.is_empty() => self.line(&range, path, "[]"),
            (Some(_), _) if member.dimensions.len() == 1 && member.is_byte() => {
                let spell = if matches!(member.leaf, Type::Char { .. }) { quoted } else { blob };
                self.line(&range, path, &spell(self.slice(&range)))
            }
            (Some(outer), _) => (0..outer.len).try_for_each(|index| {
                let (element, path) = (member.element(index), format!("{path}[{index}]"));
                self.fixed(&element, scope, limit, &path)?;
                // A record without fields reads nothing, and would not notice the end of the data.
                let bytes = element.hull().bytes();
                self.take(&(bytes.start..limit), bytes.end - bytes.start, &path).map(drop)
            }),
            (None, Some(inner)) if inner.kind == Kind::Tagged => {
                let room = self.take(&(range.start..limit), range.end - range.start, path)?;
                self.tagged(member, inner, scope, room, false, path).map(drop)
            }
            (None, Some(inner)) if member.pieces.len() == 1 => {
                if inner.kind == Kind::Word && !member.field.flatten {
                    self.line(&range, path, &spell(member, self.bytes, &[]))?;
                }
                let members = self.model.members(inner, member.place);
                let scope = Scope { model: self.model, members: &members, runs: &Runs::default(), bytes: self.bytes };
                // `view` checks nothing in a union's members or in an alias.
                let earlier = (inner.kind == Kind::Union || member.field.alias).then(|| self.refusal.clone());
                members.iter().try_for_each(|inner| self.fixed(inner, &scope, limit, &child(path, inner)))?;
                self.refusal = earlier.unwrap_or_else(|| self.refusal.take());
                Ok(())
            }
            _ => self.line(&range, path, &spell(member, self.bytes, self.slice(&range))),
        }
    }

    fn check_magic(&mut self, member: &Member<'_>, path: &str) {
        let field = member.field;
        let whole = member.dimensions.len() == self.model.peel(&field.ty).1.len();
        let found: Vec<i128> = match member.dimensions[..] {
            _ if !field.magic || !whole || self.refusal.is_some() => return,
            [] if member.is_number() => number(member, self.bytes).into_iter().collect(),
            [only] if member.is_number() => {
                (0..only.len).filter_map(|i| number(&member.element(i), self.bytes)).collect()
            }
            _ => self.slice(&member.hull().bytes()).iter().copied().map(i128::from).collect(),
        };
        if found.len() == field.default.len() && found != field.default {
            let hex = |all: &[i128]| all.iter().map(|number| format!("{number:#x}")).collect::<Vec<_>>().join(" ");
            self.refusal = Some(format!("`{path}` is {}, but its magic is {}", hex(&found), hex(&field.default)));
        }
    }

    /// Shows a field whose size or presence the data decides, in the record at `origin`, and returns where it ends.
    fn variable(
        &mut self,
        member: &Member<'_>,
        scope: &Scope<'_, '_>,
        origin: u64,
        room: Range<u64>,
        kept: u64,
        path: &str,
    ) -> Step<u64> {
        let at = room.start;
        self.pay(at, path.len() + member.field.weight())?;
        let evaluate = |expr| scope.evaluate(expr).or_else(|why| self.halt(at, format!("`{path}` {why}")));
        let length = |expr| {
            let value = evaluate(expr)?;
            u64::try_from(value)
                .or_else(|_| self.halt(at, format!("`{path}` cannot have the length {value}, which `{expr}` gives")))
        };
        if member.field.when.as_ref().map(evaluate).transpose()? == Some(0) {
            return self.line(&(at..at), path, "(absent)").map(|()| at);
        }
        let skip = (at - origin).next_multiple_of(member.field.run_align.unwrap_or(1)) - (at - origin);
        let at = self.take(&room, skip, path)?.end;
        let room = at..room.end;
        let (bound, count) = match &member.field.extent {
            Extent::Len(len) => (Some(self.take(&room, length(len)?, path)?), None),
            Extent::Rest => (Some(at..room.end.saturating_sub(kept).max(at)), None),
            Extent::Count(count) => (None, Some(length(count)?)),
            Extent::Fixed | Extent::Own => (None, None),
        };
        let inside = bound.clone().unwrap_or(room);
        let end = match member.composite().filter(|inner| inner.kind == Kind::Tagged) {
            Some(inner) if bound.is_none() && member.field.extent == Extent::Fixed => {
                self.tagged(member, inner, scope, self.take(&inside, inner.size(), path)?, false, path)?
            }
            Some(inner) => self.tagged(member, inner, scope, inside, bound.is_none(), path)?,
            None => self.part(member, inside, count, path)?,
        };
        Ok(bound.map_or(end, |bound| bound.end))
    }

    /// Shows a value, or `count` of them, at the start of `room`, and returns where it ends.
    fn part(&mut self, member: &Member<'_>, room: Range<u64>, count: Option<u64>, path: &str) -> Step<u64> {
        let is_bytes = *member.leaf == Type::Bytes || (member.is_byte() && member.dimensions.is_empty());
        if is_bytes && member.open != (*member.leaf == Type::Bytes) {
            let range = self.take(&room, count.unwrap_or(room.end - room.start), path)?;
            return self.line(&range, path, &blob(self.slice(&range))).map(|()| range.end);
        } else if member.open {
            return self.list(&Member { open: false, ..member.clone() }, room, count, path);
        } else if *member.leaf == Type::CStr {
            let Some(len) = self.slice(&room).iter().position(|byte| *byte == 0) else {
                return self.halt(room.start, format!("`{path}` has no NUL to end it"));
            };
            let range = room.start..room.start + len as u64 + 1;
            return self.line(&range, path, &quoted(self.slice(&range))).map(|()| range.end);
        } else if let Some(inner) = member.composite().filter(|inner| inner.variable) {
            return self.record(inner, member.place.endian, room, path);
        }
        // Now that its place is known, it is a field like any other.
        let field = Field { extent: Extent::Fixed, when: None, ..member.field.clone() };
        let place = Place { bit: room.start * 8, ..member.place };
        let placed = Member { field: &field, place, pieces: vec![place], ..member.clone() };
        let scope = Scope { model: self.model, members: &[], runs: &Runs::default(), bytes: self.bytes };
        self.fixed(&placed, &scope, room.end, path)?;
        Ok(self.take(&room, placed.hull().width.div_ceil(8), path)?.end)
    }

    fn list(&mut self, element: &Member<'_>, room: Range<u64>, count: Option<u64>, path: &str) -> Step<u64> {
        let (mut at, mut index) = (room.start, 0);
        while count.map_or(at < room.end, |count| index < count) {
            let end = self.part(element, at..room.end, None, &format!("{path}[{index}]"))?;
            if end == at {
                return self.halt(at, format!("`{path}[{index}]` took no bytes"));
            }
            (at, index) = (end, index + 1);
        }
        if index == 0 {
            self.line(&(at..at), path, "[]")?;
        }
        Ok(at)
    }

    /// Shows the variant that the tag selects. It fills `room` unless it is to `shrink`.
    fn tagged(
        &mut self,
        member: &Member<'_>,
        union: &Definition,
        scope: &Scope<'_, '_>,
        room: Range<u64>,
        shrink: bool,
        path: &str,
    ) -> Step<u64> {
        let Some(holder) = &member.field.tag else {
            return self.line(&room, path, &blob(self.slice(&room))).map(|()| room.end);
        };
        let tag = scope.tag(holder).or_else(|why| self.halt(room.start, format!("`{path}` {why}")))?;
        let variants = self.model.members(union, Place { bit: room.start * 8, ..member.place });
        let selected = (variants.iter().find(|variant| variant.field.tags.iter().any(|tags| tags.contains(&tag))))
            .or_else(|| variants.iter().find(|variant| variant.field.tags.is_empty()));
        let least = |variant: &Member<'_>| match variant.composite() {
            Some(inner) if inner.variable && !variant.open => inner.run_bits(0) / 8,
            _ => variant.hull().width.div_ceil(8),
        };
        match selected.filter(|variant| shrink || least(variant) <= room.end - room.start) {
            Some(variant) => {
                let end = match variant.leaf {
                    Type::Unit => {
                        self.line(&(room.start..room.start), path, &variant.field.name).map(|()| room.start)?
                    }
                    _ => self.part(variant, room.clone(), None, &format!("{path}.{}", variant.field.name))?,
                };
                Ok(if shrink { end } else { room.end })
            }
            None if shrink => {
                self.halt(room.start, format!("`{path}` has no variant for the tag {tag}, so its size is unknown"))
            }
            None => self.line(&room, path, &format!("unknown (tag {tag})")).map(|()| room.end),
        }
    }
}
