//! The fields that have been read, and the way to one by its path.

use std::ops::Range;
use std::rc::Rc;

use crate::model::Model;
use crate::model::member::Member;

/// A field whose place is known.
#[derive(Clone)]
pub(super) struct Known<'m> {
    pub member: Member<'m>,
    pub found: Found<'m>,
    /// Its bytes, with any prefix and terminator.
    pub bytes: Range<u64>,
}

/// What reading a field has told.
#[derive(Clone)]
pub(super) enum Found<'m> {
    /// Nothing but the member's place.
    InPlace,
    Absent,
    /// A decoded number.
    Number(i128),
    /// Where the data of bytes or text lies.
    Bytes(Range<u64>),
    /// The length of a list.
    Elements(u64),
    /// The fields of a variable record.
    Fields(Rc<[Known<'m>]>),
    /// Nothing that an expression can use.
    Closed,
}

/// A value from the parent.
#[derive(Clone)]
pub(super) enum Operand<'m> {
    Number(i128),
    Field(Box<Known<'m>>),
}

/// The values that a record is given, or why each is not known.
pub(super) type Givens<'m> = [(&'m str, Result<Operand<'m>, String>)];

impl<'m> Known<'m> {
    pub fn in_place(member: Member<'m>) -> Self {
        Self { bytes: member.hull().bytes(), found: if member.floats { Found::Closed } else { Found::InPlace }, member }
    }

    /// What a path such as `[1].len` or `.len` leads to from here.
    pub fn follow(&self, model: &'m Model, mut path: &str) -> Option<Self> {
        let mut known = self.clone();
        while let Some((index, after)) = path.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let len = known.member.dimensions.first().filter(|_| matches!(known.found, Found::InPlace))?.len;
            let element = known.member.element(index.parse().ok().filter(|index| *index < len)?);
            (known, path) = (Self::in_place(element), after);
        }
        if path.is_empty() { Some(known) } else { known.field(model, path.strip_prefix('.')?) }
    }

    fn field(&self, model: &'m Model, path: &str) -> Option<Self> {
        match &self.found {
            Found::Fields(fields) => find(model, fields, path),
            Found::InPlace => {
                let members = model.members(self.member.composite()?, self.member.place);
                find(model, &Vec::from_iter(members.into_iter().map(Self::in_place)), path)
            }
            _ => None,
        }
    }
}

/// The first name of a path, and the rest.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.split_at(path.find(['.', '[']).unwrap_or(path.len()))
}

pub(super) fn find<'m>(model: &'m Model, fields: &[Known<'m>], path: &str) -> Option<Known<'m>> {
    let (name, rest) = split(path);
    match fields.iter().find(|known| known.member.field.name == name) {
        Some(known) => known.follow(model, rest),
        None => fields.iter().filter(|known| known.member.field.flatten).find_map(|known| known.field(model, path)),
    }
}
