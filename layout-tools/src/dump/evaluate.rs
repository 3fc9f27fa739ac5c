//! Works out lengths, conditions and tags from the fields that have been read.

use super::value::number;
use crate::model::member::Member;
use crate::model::{Expr, Model, Operator};

/// The fields of a record whose places are known so far.
pub(super) struct Scope<'a, 'm> {
    pub model: &'m Model,
    pub members: &'a [Member<'m>],
    pub bytes: &'a [u8],
}

impl<'m> Scope<'_, 'm> {
    /// The value, or why there is none.
    pub fn evaluate(&self, expr: &Expr) -> Result<i128, String> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Field(path) => self.field(path),
            Expr::Opaque(source) => Err(format!("depends on `{source}`, which only the Rust compiler can evaluate")),
            Expr::If(parts) => self.evaluate(&parts[if self.evaluate(&parts[0])? != 0 { 1 } else { 2 }]),
            Expr::Binary(left, operator, right) => match (self.evaluate(left)?, operator) {
                (0, Operator::And) => Ok(0),
                (left, Operator::Or) if left != 0 => Ok(1),
                (left, _) => (operator.apply(left, self.evaluate(right)?))
                    .ok_or_else(|| format!("depends on `{expr}`, which overflows or divides by zero")),
            },
        }
    }

    /// The value of a field. An array of bytes is one number, first byte highest.
    pub fn field(&self, path: &str) -> Result<i128, String> {
        let found = self.find(self.members, path).filter(|found| found.is_number() && !found.open);
        let value = found.and_then(|found| match found.dimensions[..] {
            [] => number(&found, self.bytes),
            [only] if only.len <= 16 => (0..only.len)
                .try_fold(0, |tag: i128, index| Some(tag << 8 | number(&found.element(index), self.bytes)?)),
            _ => None,
        });
        value.ok_or_else(|| format!("depends on `{path}`, which is not a number that has been read"))
    }

    fn find(&self, members: &[Member<'m>], path: &str) -> Option<Member<'m>> {
        let (name, mut rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
        // Only the first run of a nested record has a known place.
        let inside = |member: &Member<'m>, path: &str| {
            let mut members = self.model.members(member.composite().filter(|_| !member.open)?, member.place);
            members.retain(|inner| inner.run == 0);
            self.find(&members, path)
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
