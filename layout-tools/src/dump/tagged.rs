//! Shows the variant of a tagged union that its tag selects.

use std::ops::Range;

use super::evaluate::{Scope, Tag};
use super::value::blob;
use super::variable::Room;
use super::walker::{Step, Walker, halt, needed};
use crate::model::framing::{literal, spelled};
use crate::model::member::Member;
use crate::model::{Definition, Expr, Kind, Type};

impl<'m> Walker<'_, 'm> {
    /// The variant fills `room` unless it is to `shrink`. Returns where it ends.
    pub fn tagged(
        &mut self,
        member: &Member<'m>,
        union: &'m Definition,
        scope: &Scope<'_, 'm>,
        room: Range<u64>,
        shrink: bool,
        path: &str,
    ) -> Step<u64> {
        let field = member.field;
        let Some(selector) = field.tag.clone().map(Expr::Field).or_else(|| field.framing.selector.clone()) else {
            return self.line(&room, path, &blob(self.slice(&room))).map(|()| room.end);
        };
        let (number, name, tag) = match needed(scope.tag(&selector), room.start, path)? {
            Tag::Number(number) => (Some(number), None, number.to_string()),
            Tag::Name(data) => (spelled(self.slice(&data)), Some(self.slice(&data)), literal(self.slice(&data))),
        };
        self.pay(room.start, tag.len() + union.fields.len())?;
        let is_named = |variant: &&Member<'_>| variant.field.framing.names.iter().any(|own| Some(&own[..]) == name);
        let selects = |variant: &&Member<'_>| {
            variant.field.tags.iter().any(|tags| number.is_some_and(|number| tags.contains(&number)))
        };
        let variants = self.model.members(union, member.place);
        let selected = variants
            .iter()
            .find(is_named)
            .or_else(|| variants.iter().find(selects))
            .or_else(|| variants.iter().find(|variant| variant.field.tags.is_empty()));
        let least = |variant: &Member<'_>| match variant.composite() {
            Some(inner) if inner.variable && !variant.open => inner.run_bits(0) / 8,
            _ => variant.hull().width.div_ceil(8),
        };
        let Some(variant) = selected.filter(|variant| shrink || least(variant) <= room.end - room.start) else {
            if shrink && !field.framing.exact {
                return halt(room.start, format!("`{path}` has no variant for the tag {tag}, so its size is unknown"));
            }
            return self.line(&room, path, &format!("unknown (tag {tag})")).map(|()| room.end);
        };
        let (given, inner) = (scope.arguments(field), format!("{path}.{}", variant.field.name));
        let scope = Scope { field: Some(variant.field), ..Scope::new(self.model, self.bytes, &[], &given) };
        let end = match variant.composite() {
            _ if *variant.leaf == Type::Unit => {
                self.remark(room.start, path, &variant.field.name).map(|()| room.start)?
            }
            // A word may start in the middle of a byte.
            Some(word) if word.kind == Kind::Word && variant.is_single() => {
                self.fixed(variant, &scope, room.end, &inner).map(|()| variant.hull().bytes().end)?
            }
            _ => self.part(variant, &scope, Room { is_bound: !shrink, ..Room::open(room.clone()) }, &inner)?.bytes.end,
        };
        Ok(if shrink { end } else { room.end })
    }
}
