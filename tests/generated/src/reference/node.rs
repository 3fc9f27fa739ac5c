//! What the reader found.

use std::ops::Range;

use super::{Bits, load};
use crate::glue::Value;
use crate::model::{Description, Field, Order, Ty};

pub struct Node<'d> {
    pub ty: &'d Ty,
    pub order: Order,
    /// For a record, union, list or text, the bytes that it takes.
    pub bytes: Range<usize>,
    pub content: Content<'d>,
}

pub enum Content<'d> {
    /// A variant's lack of a payload, or an absent field.
    Nothing,
    Number(Bits, i128),
    Word(Bits, Vec<Member<'d>>),
    Record(Vec<Member<'d>>),
    Many(Vec<Node<'d>>),
    Tagged {
        tag: i128,
        tag_bits: Bits,
        /// Those of a union in a word.
        bits: Bits,
        variant: Option<(usize, Box<Node<'d>>)>,
    },
}

pub struct Member<'d> {
    pub field: &'d Field,
    pub node: Node<'d>,
}

impl<'d> Node<'d> {
    pub fn members(&self) -> &[Member<'d>] {
        if let Content::Word(_, members) | Content::Record(members) = &self.content { members } else { &[] }
    }

    /// The members that have accessors here, lifted ones too.
    pub fn accessors(&self) -> Vec<&Member<'d>> {
        let mut all = Vec::new();
        for member in self.members() {
            all.extend((!member.field.reserved).then_some(member));
            all.extend(if member.field.flatten { member.node.accessors() } else { Vec::new() });
        }
        all
    }

    /// This node, and all inside it.
    pub fn all(&self) -> Vec<&Self> {
        let (mut all, mut next) = (Vec::new(), vec![self]);
        while let Some(node) = next.pop() {
            all.push(node);
            next.extend(node.members().iter().map(|member| &member.node));
            match &node.content {
                Content::Many(elements) => next.extend(elements),
                Content::Tagged { variant: Some((_, payload)), .. } => next.push(payload),
                _ => {}
            }
        }
        all
    }

    /// The bits of a number or word.
    pub fn bits(&self) -> &[usize] {
        if let Content::Number(bits, _) | Content::Word(bits, _) = &self.content { bits } else { &[] }
    }

    /// Whether every part of the two is of one type, and in one place.
    pub fn lies_like(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.all(), other.all());
        let alike = |(a, b): (&&Self, &&Self)| std::ptr::eq(a.ty, b.ty) && a.bytes == b.bytes && a.bits() == b.bits();
        ours.len() == theirs.len() && ours.iter().zip(&theirs).all(alike)
    }

    /// Whether `decode` finds a variant for every enum and tagged union.
    pub fn is_known(&self, d: &Description) -> bool {
        self.all().iter().all(|node| match &node.content {
            Content::Number(_, number) => d.values(node.ty).is_none_or(|e| e.other || e.values.contains(number)),
            Content::Tagged { variant, .. } => variant.is_some(),
            _ => true,
        })
    }

    /// What its getter should return.
    pub fn value(&self, d: &Description, bytes: &[u8]) -> Value {
        match &self.content {
            Content::Nothing => Value::Nothing,
            Content::Number(_, number) => match d.values(self.ty) {
                Some(values) => match values.values.iter().position(|value| value == number) {
                    Some(index) => Value::Variant(index, Box::new(Value::Nothing)),
                    None if values.other => Value::Other(*number),
                    None => Value::Unknown(*number, Vec::new()),
                },
                None => Value::Number(if *self.ty == Ty::Bool { (*number != 0).into() } else { *number }),
            },
            Content::Word(..) | Content::Record(_) => {
                Value::Fields(self.accessors().iter().map(|one| (one.field.id, one.node.value(d, bytes))).collect())
            }
            Content::Many(elements) => Value::Many(elements.iter().map(|element| element.value(d, bytes)).collect()),
            Content::Tagged { variant: Some((index, payload)), .. } => {
                Value::Variant(*index, Box::new(payload.value(d, bytes)))
            }
            Content::Tagged { tag, bits, .. } if !bits.is_empty() => {
                Value::Unknown(*tag, load(bytes, bits, false).to_le_bytes().into())
            }
            Content::Tagged { tag, .. } => Value::Unknown(*tag, bytes[self.bytes.clone()].to_vec()),
        }
    }
}
