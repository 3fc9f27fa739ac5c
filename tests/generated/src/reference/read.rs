//! Walks a description over some bytes.

use std::ops::Range;

use super::bits::Along;
use super::place::{head, place, size, stride, width};
use super::scope::{bind, find, source};
use super::{Bits, Content, Decision, Goal, Member, Node, Source, load};
use crate::expr::Expr;
use crate::model::{At, Description, Ending, Extent, Field, Form, Order, Prefix, Record, Ty, U8};

/// How deep the manual lets lists nest.
pub const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Checks {
    None,
    Magic,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Short,
    Arithmetic,
    Magic,
    Rule,
    NoNul,
    NoSize,
    NoVariant,
    TooDeep,
    Unused,
}

type Read<T> = Result<T, Refusal>;
type Selected<'d> = Option<(usize, &'d Ty)>;
type Room = Range<usize>;

pub struct Reader<'d, 'b> {
    d: &'d Description,
    bytes: &'b [u8],
    checks: Checks,
    /// How many records, and how many lists of variable elements, are open.
    records: usize,
    lists: usize,
    pub deepest: usize,
    pub decisions: Vec<Decision<'d>>,
}

fn front(room: &Room, len: usize) -> Read<Room> {
    if room.start <= room.end && len <= room.len() { Ok(room.start..room.start + len) } else { Err(Refusal::Short) }
}

impl<'d, 'b> Reader<'d, 'b> {
    pub fn new(d: &'d Description, bytes: &'b [u8], checks: Checks) -> Self {
        Self { d, bytes, checks, records: 0, lists: 0, deepest: 0, decisions: Vec::new() }
    }

    /// Reads the description's first item.
    pub fn root(&mut self) -> Read<Node<'d>> {
        self.read(&Ty::Item(0), self.d.order)
    }

    /// Reads a value at the front of the bytes.
    pub fn read(&mut self, ty: &'d Ty, order: Order) -> Read<Node<'d>> {
        self.part(ty, order, 0..self.bytes.len(), None)
    }

    fn decide(&mut self, expr: Expr<Source>, goal: Goal<'d>) -> Read<i128> {
        let decision = Decision { expr, goal, level: self.records.saturating_sub(1) };
        let value = decision.value(self.bytes);
        self.decisions.push(decision);
        value.ok_or(Refusal::Arithmetic)
    }

    fn length(&mut self, expr: Expr<Source>, goal: Goal<'d>) -> Read<usize> {
        usize::try_from(self.decide(expr, goal)?).or(Err(Refusal::Arithmetic))
    }

    /// A value of whole bytes at the start of `room`, or `count` elements there.
    fn part(&mut self, ty: &'d Ty, order: Order, room: Room, count: Option<usize>) -> Read<Node<'d>> {
        let (content, end) = match (ty, self.d.record(ty)) {
            (Ty::Bytes, _) => self.list(&U8, order, room.clone(), count)?,
            (Ty::List(element), _) => self.list(element, order, room.clone(), count)?,
            (Ty::Text, _) => {
                let len = self.bytes[room.clone()].iter().position(|byte| *byte == 0).ok_or(Refusal::NoNul)?;
                (self.list(&U8, order, room.clone(), Some(len))?.0, room.start + len + 1)
            }
            (_, Some(record)) if !record.is_word() => {
                let (members, end) = self.record(record, record.order.unwrap_or(order), room.clone())?;
                (Content::Record(members), end)
            }
            _ => {
                let (end, start) = (front(&room, size(self.d, ty) / 8)?.end, room.start * 8);
                let width = size(self.d, if let Ty::Array(element, _) = ty { element } else { ty });
                (self.fixed(ty, order, Along::Bytes(order), start, width, width)?.content, end)
            }
        };
        Ok(Node { ty, order, bytes: room.start..end, content })
    }

    fn list(&mut self, element: &'d Ty, order: Order, room: Room, count: Option<usize>) -> Read<(Content<'d>, usize)> {
        let (mut elements, mut at, step) = (Vec::new(), room.start, usize::from(self.d.is_variable(element)));
        self.lists += step;
        while count.map_or(at < room.end, |count| elements.len() < count) {
            self.deepest = self.deepest.max(self.lists);
            if self.lists > MAX_DEPTH {
                return Err(Refusal::TooDeep);
            }
            let node = self.part(element, order, at..room.end, None)?;
            if node.bytes.is_empty() {
                return Err(Refusal::NoSize);
            }
            at = node.bytes.end;
            elements.push(node);
        }
        self.lists -= step;
        Ok((Content::Many(elements), at))
    }

    /// A value of fixed size at a position, which is known to be inside the bytes.
    fn fixed(
        &mut self,
        ty: &'d Ty,
        order: Order,
        along: Along<'_>,
        at: usize,
        width: usize,
        stride: usize,
    ) -> Read<Node<'d>> {
        let content = match ty {
            Ty::Unit => Content::Nothing,
            Ty::Array(element, len) => {
                let elements = (0..*len).map(|index| self.fixed(element, order, along, at + index * stride, width, 0));
                Content::Many(elements.collect::<Read<_>>()?)
            }
            _ if self.d.is_number(ty) || self.d.is_word(ty) => self.number(ty, order, along.take(at, width))?,
            _ => return self.part(ty, order, at / 8..(at + width) / 8, None),
        };
        Ok(Node { ty, order, bytes: 0..0, content })
    }

    fn number(&mut self, ty: &'d Ty, order: Order, bits: Bits) -> Read<Content<'d>> {
        let Some(word @ Record { form: Form::Word { msb0, .. }, .. }) = self.d.record(ty) else {
            let number = load(self.bytes, &bits, self.d.is_signed(ty));
            return Ok(Content::Number(bits, number));
        };
        let mut members = Vec::new();
        for (field, start) in word.fields.iter().zip(place(self.d, word.form, &word.fields, 0).0) {
            let along = Along::Word { bits: &bits, msb0: *msb0 };
            let node = match field.tag {
                Some(_) => self.tagged_word(field, &members, order, along, start)?,
                None => self.field(field, false, order, along, 0, start)?,
            };
            members.push(Member { field, node });
        }
        self.rules(&mut word.fields.iter().collect(), &members)?;
        Ok(Content::Word(bits, members))
    }

    /// A fixed field that is no tagged union. `origin` is the position of its record.
    fn field(
        &mut self,
        field: &'d Field,
        in_union: bool,
        order: Order,
        along: Along<'_>,
        origin: usize,
        start: usize,
    ) -> Read<Node<'d>> {
        let (checks, in_word) = (self.checks, matches!(along, Along::Word { .. }));
        if in_union || field.alias {
            self.checks = Checks::None;
        }
        let node = if let At::Pieces(pieces) = &field.at {
            let bits = pieces.iter().flat_map(|(start, width)| along.take(origin + start, *width)).collect();
            Node { ty: &field.ty, order, bytes: 0..0, content: self.number(&field.ty, order, bits)? }
        } else {
            let (width, stride) = (width(self.d, field, in_word), stride(self.d, field, in_word));
            self.fixed(&field.ty, order, along, origin + start, width, stride)?
        };
        if let Some(magic) = field.initial.as_ref().filter(|_| field.magic && self.checks >= Checks::Magic) {
            let numbers =
                if let Content::Many(bytes) = &node.content { &bytes[..] } else { std::slice::from_ref(&node) };
            for (number, magic) in numbers.iter().zip(magic) {
                if self.decide(Expr::Leaf(source(self.d, number, order)), Goal::Magic(*magic))? != *magic {
                    return Err(Refusal::Magic);
                }
            }
        }
        self.checks = checks;
        Ok(node)
    }

    /// Checks each pending rule whose operands have been read.
    fn rules(&mut self, pending: &mut Vec<&'d Field>, members: &[Member<'d>]) -> Read<()> {
        for field in std::mem::take(pending) {
            let Some(rule) = field.rule.as_ref().filter(|_| self.checks == Checks::All) else { continue };
            if rule.leaves().iter().any(|operand| find(members, &operand.path).is_none()) {
                pending.push(field);
            } else if self.decide(bind(self.d, members, rule), Goal::Rule)? == 0 {
                return Err(Refusal::Rule);
            }
        }
        Ok(())
    }

    fn record(&mut self, record: &'d Record, order: Order, room: Room) -> Read<(Vec<Member<'d>>, usize)> {
        let (d, mut members, mut at) = (self.d, Vec::new(), room.start);
        let (mut left, mut pending) = (&record.fields[..], record.fields.iter().collect());
        self.records += 1;
        while !left.is_empty() {
            let run;
            (run, left) = left.split_at(left.iter().take_while(|field| !d.varies(field)).count());
            let (starts, end) = place(d, record.form, run, (at - room.start) * 8);
            at = front(&room, record.pad_to.unwrap_or(end / 8))?.end;
            // A union's tag may come after it.
            let (unions, plain): (Vec<_>, Vec<_>) = run.iter().zip(starts).partition(|(field, _)| field.tag.is_some());
            for (field, start) in plain {
                let (order, in_union) = (field.order.unwrap_or(order), record.form == Form::Union);
                let node = self.field(field, in_union, order, Along::Bytes(order), room.start * 8, start)?;
                members.push(Member { field, node });
            }
            for (field, start) in unions {
                let own = front(&(room.start + start / 8..room.end), size(d, &field.ty) / 8)?;
                members.push(Member { field, node: self.tagged(field, &members, order, own)? });
            }
            self.rules(&mut pending, &members)?;
            if let [field, later @ ..] = left {
                let (node, end) = self.variable(field, &members, order, room.start, at..room.end, later)?;
                members.push(Member { field, node });
                (left, at) = (later, end);
                self.rules(&mut pending, &members)?;
            }
        }
        self.records -= 1;
        members.sort_by_key(|member| record.fields.iter().position(|field| field.id == member.field.id));
        let padded = record.align.filter(|_| record.fields.iter().any(|field| d.varies(field))).unwrap_or(1);
        Ok((members, room.end.min(room.start + (at - room.start).next_multiple_of(padded))))
    }

    /// A variable field of the record at the byte `origin`, and where the next field starts.
    fn variable(
        &mut self,
        field: &'d Field,
        members: &[Member<'d>],
        order: Order,
        origin: usize,
        room: Room,
        later: &[Field],
    ) -> Read<(Node<'d>, usize)> {
        let (d, order) = (self.d, field.order.unwrap_or(order));
        if field.when.as_ref().map(|when| self.decide(bind(d, members, when), Goal::When)).transpose()? == Some(0) {
            return Ok((Node { ty: &field.ty, order, bytes: 0..0, content: Content::Nothing }, room.start));
        }
        let mut room = origin + (room.start - origin).next_multiple_of(field.align.unwrap_or(1))..room.end;
        let kept = place(d, Form::Struct, &later[..later.iter().take_while(|field| !d.varies(field)).count()], 0).1 / 8;
        let spare = front(&room, 0).map(|_| room.len().saturating_sub(kept))?;
        let (bound, count) = match &field.extent {
            Extent::Len(len) => (Some(front(&room, self.length(bind(d, members, len), Goal::Len(spare))?)?), None),
            Extent::Count(count) => (None, Some(self.length(bind(d, members, count), Goal::Count(spare))?)),
            Extent::LenPrefix(prefix) => {
                let len = self.prefix(*prefix, order, &mut room, Goal::Len(spare.saturating_sub(3)))?;
                (Some(front(&room, len)?), None)
            }
            Extent::CountPrefix(prefix) => (None, Some(self.prefix(*prefix, order, &mut room, Goal::Count(spare))?)),
            Extent::Rest => (Some(front(&room, spare)?), None),
            Extent::Own if field.tag.is_some() => (Some(front(&room, size(d, &field.ty) / 8)?), None),
            Extent::Own | Extent::Shrink => (None, None),
        };
        let inside = bound.clone().unwrap_or(room);
        let node = match (&field.tag, &field.ending) {
            (Some(_), _) => self.tagged(field, members, order, inside)?,
            (_, Some(ending)) => self.ended(&field.ty, ending, order, inside, bound.is_some())?,
            _ => self.part(&field.ty, order, inside, count)?,
        };
        let end = bound.map_or(node.bytes.end, |bound| bound.end);
        if field.exact && self.checks != Checks::None && end != node.bytes.end {
            return Err(Refusal::Unused);
        }
        Ok((node, end))
    }

    /// Takes a length or a count from the front of the room.
    fn prefix(&mut self, prefix: Prefix, order: Order, room: &mut Room, goal: Goal<'d>) -> Read<usize> {
        let number = |this: &mut Self, room: &mut Room, size, goal| {
            let bits = Along::Bytes(order).take(front(room, size)?.start * 8, size * 8);
            room.start += size;
            this.length(Expr::Leaf(Source::Number { bits, signed: false }), goal)
        };
        let Prefix::Bytes(size) = prefix else {
            let mut value = 0;
            for shift in (0..70).step_by(7) {
                let byte = number(self, room, 1, if shift == 0 { goal } else { Goal::Magic(0) })?;
                value |= (byte as u128 & 0x7F) << shift;
                if byte < 0x80 {
                    return usize::try_from(value).or(Err(Refusal::Arithmetic));
                }
            }
            return Err(Refusal::Arithmetic);
        };
        number(self, room, size, goal)
    }

    /// Bytes with a terminator, or a list with `until`. Neither end need occur if the room is the field's own.
    fn ended(&mut self, ty: &'d Ty, ending: &Ending, order: Order, room: Room, is_own: bool) -> Read<Node<'d>> {
        let (count, after) = match (ending, ty) {
            (Ending::Terminator(mark), _) => {
                (self.bytes[room.clone()].windows(mark.len()).position(|bytes| bytes == mark), mark.len())
            }
            (Ending::Until(bits), Ty::List(element)) => {
                let mut elements = room
                    .clone()
                    .step_by(size(self.d, element) / 8)
                    .map_while(|at| self.part(element, order, at..room.end, None).ok());
                let last =
                    elements.position(|node| matches!(node.content, Content::Number(_, number) if number & bits == 0));
                (last.map(|index| index + 1), 0)
            }
            _ => unreachable!("`until` is on a list"),
        };
        if count.is_none() && !is_own {
            return Err(Refusal::NoNul);
        }
        let mut node = self.part(ty, order, room, count)?;
        node.bytes.end += count.map_or(0, |_| after);
        Ok(node)
    }

    /// A union's tag with its bits, and the variant that it selects.
    fn select(&mut self, field: &'d Field, members: &[Member<'d>]) -> Read<(i128, Bits, Selected<'d>)> {
        let d = self.d;
        let union = d.tagged(&field.ty).expect("`tag` is on a tagged union");
        let holder = field.tag.as_ref().and_then(|path| find(members, path)).expect("the tag has been read");
        // A tag of bytes is compared as it is written, whatever the order.
        let source = source(d, holder, Order::Big);
        let tag_bits = if let Source::Number { bits, .. } = &source { bits.clone() } else { Vec::new() };
        let tag = self.decide(Expr::Leaf(source), Goal::Tag(union))?;
        let listed = union.variants.iter().position(|variant| variant.tags.iter().any(|tags| tags.contains(&tag)));
        let selected = listed.or_else(|| union.variants.iter().position(|variant| variant.tags.is_empty()));
        Ok((tag, tag_bits, selected.map(|index| (index, &union.variants[index].payload))))
    }

    fn tagged_word(
        &mut self,
        field: &'d Field,
        members: &[Member<'d>],
        order: Order,
        along: Along<'_>,
        start: usize,
    ) -> Read<Node<'d>> {
        let (d, (tag, tag_bits, selected)) = (self.d, self.select(field, members)?);
        let read = |(index, ty)| Ok((index, Box::new(self.fixed(ty, order, along, start, size(d, ty), 0)?)));
        let (variant, bits) = (selected.map(read).transpose()?, along.take(start, size(d, &field.ty)));
        Ok(Node { ty: &field.ty, order, bytes: 0..0, content: Content::Tagged { tag, tag_bits, bits, variant } })
    }

    fn tagged(&mut self, field: &'d Field, members: &[Member<'d>], order: Order, room: Room) -> Read<Node<'d>> {
        let (d, shrink) = (self.d, matches!(field.extent, Extent::Shrink));
        let (tag, tag_bits, selected) = self.select(field, members)?;
        let order = d.tagged(&field.ty).and_then(|union| union.order).unwrap_or(order);
        let least = |ty| d.record(ty).filter(|_| d.is_variable(ty)).map_or_else(|| size(d, ty), |inner| head(d, inner));
        let variant = match selected {
            Some((index, ty)) if shrink || least(ty) / 8 <= room.len() => {
                Some((index, Box::new(self.part(ty, order, room.clone(), None)?)))
            }
            None if shrink => return Err(Refusal::NoVariant),
            _ => None,
        };
        let bytes = variant.as_ref().filter(|_| shrink).map_or(room, |(_, payload)| payload.bytes.clone());
        Ok(Node { ty: &field.ty, order, bytes, content: Content::Tagged { tag, tag_bits, bits: Vec::new(), variant } })
    }
}
