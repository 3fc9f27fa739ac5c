//! Works out lengths, conditions and tags from the fields that have been read.

use super::value::number;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Endian, Expr, Model, Operator, Type};

/// Where the parts of a variable record were found.
#[derive(Default)]
pub(super) struct Runs {
    /// For each run, the byte at which it starts, and that of its variable field if that is present.
    pub starts: Vec<(u64, Option<u64>)>,
    /// The same for each field that is a variable record, by its name.
    pub nested: Vec<(String, Runs)>,
}

impl Runs {
    /// The record's fields that are present, in their places.
    fn members<'m>(&self, model: &'m Model, record: &'m Definition, place: Place) -> Vec<Member<'m>> {
        let placed = |member: Member<'m>| {
            let (run, part) = *self.starts.get(member.run)?;
            let bit = if member.field.is_variable() { part? * 8 } else { run * 8 + member.place.bit };
            Some(moved(member, bit))
        };
        model.members(record, Place { bit: 0, ..place }).into_iter().filter_map(placed).collect()
    }
}

/// The same field, starting at another bit.
pub(super) fn moved(member: Member<'_>, bit: u64) -> Member<'_> {
    let shift = bit.wrapping_sub(member.place.bit) as i64;
    let pieces = member.pieces.iter().map(|piece| piece.shifted(shift)).collect();
    Member { place: member.place.shifted(shift), pieces, ..member }
}

/// The fields of a record whose places are known so far.
pub(super) struct Scope<'a, 'm> {
    pub model: &'m Model,
    pub members: &'a [Member<'m>],
    pub runs: &'a Runs,
    pub bytes: &'a [u8],
}

impl<'m> Scope<'_, 'm> {
    /// The value, or why there is none.
    pub fn evaluate(&self, expr: &Expr) -> Result<i128, String> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Field(path) => match self.field(path, None)? {
                ..0 if self.member(path).is_some_and(|found| !found.is_signed()) => {
                    Err(format!("depends on `{path}`, which overflows"))
                }
                number => Ok(number),
            },
            Expr::Opaque(source) => Err(format!("depends on `{source}`, which only the Rust compiler can evaluate")),
            Expr::If(parts) => self.evaluate(&parts[if self.evaluate(&parts[0])? != 0 { 1 } else { 2 }]),
            Expr::Binary(left, operator, right) if Expr::compares(*operator) => {
                let (left, right) = (self.compared(left, right)?, self.compared(right, left)?);
                Ok(operator.apply(left, right).unwrap_or_default())
            }
            Expr::Binary(left, operator, right) => match (self.evaluate(left)?, operator) {
                (0, Operator::And) => Ok(0),
                (left, Operator::Or) if left != 0 => Ok(1),
                (left, _) => (operator.apply(left, self.evaluate(right)?))
                    .ok_or_else(|| format!("depends on `{expr}`, which overflows or divides by zero")),
            },
        }
    }

    /// The value of one side of a comparison. An array of bytes is a string beside a constant or another such array.
    fn compared(&self, side: &Expr, other: &Expr) -> Result<i128, String> {
        let is_array = |path| self.member(path).is_some_and(|found| !found.dimensions.is_empty());
        match (side, other) {
            (Expr::Field(path), Expr::Number(_)) => self.tag(path),
            (Expr::Field(path), Expr::Field(other)) if is_array(other) => self.tag(path),
            (Expr::Field(path), _) => self.field(path, None),
            _ => self.evaluate(side),
        }
    }

    /// The value of a tag. An array of bytes is a string there, so its first byte counts most.
    pub fn tag(&self, path: &str) -> Result<i128, String> {
        self.field(path, Some(Endian::Big))
    }

    /// The value of a field. An array of bytes is one number, in this order or else its own.
    fn field(&self, path: &str, order: Option<Endian>) -> Result<i128, String> {
        let found = self.member(path).filter(|found| found.is_number() && !found.open);
        let value = found.and_then(|found| match found.dimensions[..] {
            [] if *found.leaf == Type::Bool => number(&found, self.bytes).map(|bits| (bits != 0).into()),
            [] => number(&found, self.bytes),
            [only] if only.len <= 16 => (0..only.len).try_fold(0, |value: i128, index| {
                let is_big = order.unwrap_or(found.place.endian) == Endian::Big;
                Some(
                    value << 8 | number(&found.element(if is_big { index } else { only.len - 1 - index }), self.bytes)?,
                )
            }),
            _ => None,
        });
        value.ok_or_else(|| format!("depends on `{path}`, which is not a number that has been read"))
    }

    fn member(&self, path: &str) -> Option<Member<'m>> {
        self.find(self.members, self.runs, path)
    }

    fn find(&self, members: &[Member<'m>], runs: &Runs, path: &str) -> Option<Member<'m>> {
        let (name, mut rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
        let inside = |member: &Member<'m>, path: &str| {
            let record = member.composite().filter(|_| !member.open)?;
            match runs.nested.iter().find(|(name, _)| *name == member.field.name) {
                Some((_, runs)) => self.find(&runs.members(self.model, record, member.place), runs, path),
                None if record.variable => None,
                None => self.find(&self.model.members(record, member.place), &Runs::default(), path),
            }
        };
        let Some(mut found) = members.iter().find(|member| member.field.name == name).cloned() else {
            return members.iter().filter(|member| member.field.flatten).find_map(|member| inside(member, path));
        };
        while let Some((index, after)) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let len = found.dimensions.first()?.len;
            (found, rest) = (found.element(index.parse().ok().filter(|index| *index < len)?), after);
        }
        if rest.is_empty() { Some(found) } else { inside(&found, rest.strip_prefix('.')?) }
    }
}
