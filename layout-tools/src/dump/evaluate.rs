//! Works out lengths, conditions and tags from the fields that have been read.

use std::ops::Range;

use super::codec::decode;
use super::condition::{self, Value};
use super::known::{Found, Givens, Known, Operand, find, split};
use super::value::{number, slice};
use crate::model::framing::{spelled, stand_in};
use crate::model::{Endian, Expr, Field, Model, Operator, Type};
use crate::text::unspaced;

/// All that the expressions of one field can read.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a, 'm> {
    pub model: &'m Model,
    pub bytes: &'a [u8],
    pub fields: &'a [Known<'m>],
    pub given: &'a Givens<'m>,
    /// The field whose expressions these are.
    pub field: Option<&'m Field>,
    /// In an `until`, the element.
    pub element: Option<&'a Known<'m>>,
    /// `self.position()` and `self.remaining()`.
    pub cursor: Option<(u64, u64)>,
}

/// What selects a variant.
pub(super) enum Tag {
    Number(i128),
    Name(Range<u64>),
}

impl<'a, 'm> Scope<'a, 'm> {
    pub fn new(model: &'m Model, bytes: &'a [u8], fields: &'a [Known<'m>], given: &'a Givens<'m>) -> Self {
        Self { model, bytes, fields, given, field: None, element: None, cursor: None }
    }

    /// For a field that starts at `at`, in a record that has this room.
    pub fn at(self, field: &'m Field, at: u64, room: &Range<u64>) -> Self {
        Self { field: Some(field), cursor: Some((at.saturating_sub(room.start), room.end.saturating_sub(at))), ..self }
    }

    /// The value, or why there is none.
    pub fn evaluate(&self, expr: &Expr) -> Result<i128, String> {
        let overflow = || format!("depends on `{expr}`, which overflows or divides by zero");
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Field(_) | Expr::Given(_) | Expr::Element(_) => match (self.read(expr, None)?, self.operand(expr)?) {
                (..0, Operand::Field(known)) if !is_signed(&known) => {
                    Err(format!("depends on `{expr}`, which overflows"))
                }
                (number, _) => Ok(number),
            },
            Expr::Position | Expr::Remaining => {
                let cursor = self.cursor.ok_or_else(|| format!("depends on `{expr}`, which has no value here"))?;
                Ok(if *expr == Expr::Position { cursor.0 } else { cursor.1 }.into())
            }
            Expr::Opaque(source) => match self.source(source) {
                Value::Failed => Err(overflow()),
                value => (value.number())
                    .ok_or_else(|| format!("depends on `{source}`, which only the Rust compiler can evaluate")),
            },
            Expr::If(parts) => self.evaluate(&parts[if self.evaluate(&parts[0])? != 0 { 1 } else { 2 }]),
            Expr::Binary(left, operator, right) if Expr::compares(*operator) => {
                let numbers = self.compared(left, right).and_then(|number| Ok((number, self.compared(right, left)?)));
                match numbers {
                    Ok((left, right)) => Ok(operator.apply(left, right).unwrap_or_default()),
                    // They may be text.
                    Err(why) => self.source(&expr.to_string()).number().ok_or(why),
                }
            }
            Expr::Binary(left, operator, right) => match (self.evaluate(left)?, operator) {
                (0, Operator::And) => Ok(0),
                (left, Operator::Or) if left != 0 => Ok(1),
                (left, _) => operator.apply(left, self.evaluate(right)?).ok_or_else(overflow),
            },
        }
    }

    /// The value of source text.
    pub fn source(&self, text: &str) -> Value {
        condition::evaluate(text, &|name| self.named(name))
    }

    /// The value of a tag. An array of bytes is a string there, so its first byte counts most.
    pub fn tag(&self, expr: &Expr) -> Result<Tag, String> {
        if !is_path(expr) {
            return self.evaluate(expr).map(Tag::Number);
        } else if let Operand::Field(known) = self.operand(expr)? {
            match known.found {
                Found::Bytes(data) => return Ok(Tag::Name(data)),
                Found::InPlace if self.number(&known, None).is_none() && is_string(&known) => {
                    return Ok(Tag::Name(self.text(&known)));
                }
                _ => {}
            }
        }
        self.read(expr, Some(Endian::Big)).map(Tag::Number)
    }

    /// The values that a field passes on.
    pub fn arguments(&self, field: &'m Field) -> Box<Givens<'m>> {
        let pass = |value| if is_path(value) { self.operand(value) } else { self.evaluate(value).map(Operand::Number) };
        field.framing.args.iter().map(|(name, value)| (name.as_str(), pass(value))).collect()
    }

    /// The value of one side of a comparison. An array of bytes is a string beside a constant or another such array.
    fn compared(&self, side: &Expr, other: &Expr) -> Result<i128, String> {
        let is_array =
            |expr| matches!(self.operand(expr), Ok(Operand::Field(known)) if !known.member.dimensions.is_empty());
        if !is_path(side) {
            self.evaluate(side)
        } else if matches!(other, Expr::Number(_)) || is_array(other) {
            self.tag(side).map(|tag| match tag {
                Tag::Number(number) => number,
                Tag::Name(data) => {
                    spelled(slice(self.bytes, &data)).unwrap_or_else(|| stand_in(slice(self.bytes, &data)))
                }
            })
        } else {
            self.read(side, None)
        }
    }

    /// What a path names.
    fn operand(&self, expr: &Expr) -> Result<Operand<'m>, String> {
        let known = match expr {
            Expr::Field(path) => find(self.model, self.fields, path),
            Expr::Element(path) if path.is_empty() => self.element.cloned(),
            Expr::Element(path) => self.element.and_then(|element| element.follow(self.model, &format!(".{path}"))),
            Expr::Given(path) => match self.given.iter().find(|given| given.0 == split(path).0) {
                Some((_, Ok(Operand::Field(known)))) => known.follow(self.model, split(path).1),
                Some((name, value)) if name == path => return value.clone(),
                _ => None,
            },
            _ => None,
        };
        known.map(|known| Operand::Field(known.into())).ok_or_else(|| unread(expr))
    }

    fn read(&self, expr: &Expr, order: Option<Endian>) -> Result<i128, String> {
        match self.operand(expr)? {
            Operand::Number(number) => Ok(number),
            Operand::Field(known) => self.number(&known, order).ok_or_else(|| unread(expr)),
        }
    }

    /// The value of a field. An array of bytes is one number, in this order or else its own.
    pub fn number(&self, known: &Known<'_>, order: Option<Endian>) -> Option<i128> {
        let member = &known.member;
        match (&known.found, &member.field.framing.codec, &member.dimensions[..]) {
            (Found::Number(number), ..) => Some(*number),
            (Found::InPlace, Some(codec), []) => Some(decode(codec, slice(self.bytes, &member.hull().bytes())).ok()?.0),
            (Found::InPlace, ..) if !member.is_number() || member.open => None,
            (Found::InPlace, _, []) if *member.leaf == Type::Bool => Some((number(member, self.bytes)? != 0).into()),
            (Found::InPlace, _, []) => number(member, self.bytes),
            (Found::InPlace, _, [only]) if only.len <= 16 => (0..only.len).try_fold(0, |value: i128, index| {
                let is_big = order.unwrap_or(member.place.endian) == Endian::Big;
                let element = member.element(if is_big { index } else { only.len - 1 - index });
                Some(value << 8 | number(&element, self.bytes)?)
            }),
            _ => None,
        }
    }

    /// The bytes of a string of fixed size. Text ends at its first NUL.
    fn text(&self, known: &Known<'_>) -> Range<u64> {
        let all = known.member.hull().bytes();
        let nul = slice(self.bytes, &all).iter().position(|byte| *byte == 0).filter(|_| !known.member.is_byte());
        all.start..nul.map_or(all.end, |len| all.start + len as u64)
    }

    /// The value of a name in source text.
    fn named(&self, name: &str) -> Value {
        let constant = self.field.and_then(|field| field.consts.iter().find(|constant| unspaced(constant.0) == name));
        let operand = match (name, self.cursor, constant) {
            ("self.position()", Some((number, _)), _) | ("self.remaining()", Some((_, number)), _) => {
                return Value::Number(number.into());
            }
            (.., Some((_, number))) => return Value::Number(*number),
            _ if self.element.is_some() && name.split('.').next() == Some("element") => {
                self.operand(&Expr::Element(name.split_once('.').map_or("", |(_, path)| path).into()))
            }
            _ => self.operand(&Expr::Field(name.into())).or_else(|_| self.operand(&Expr::Given(name.into()))),
        };
        match operand {
            Ok(Operand::Number(number)) => Value::Number(number),
            Ok(Operand::Field(known)) => self.value(&known),
            Err(_) => Value::Unknown,
        }
    }

    fn value(&self, known: &Known<'_>) -> Value {
        let (member, number) = (&known.member, self.number(known, None));
        match (&known.found, member.dimensions.first(), number) {
            (Found::Bytes(data), ..) => Value::Bytes(slice(self.bytes, data).to_vec(), None),
            (Found::Elements(len), ..) => Value::Elements(*len),
            // A named const beside the bytes may be a string or a number, and only the compiler knows which.
            (Found::InPlace, Some(_), _) if is_string(known) => {
                let is_plain =
                    member.place.endian == Endian::Big || self.field.is_none_or(|field| field.consts.is_empty());
                Value::Bytes(slice(self.bytes, &self.text(known)).to_vec(), number.filter(|_| is_plain))
            }
            (Found::InPlace, Some(outer), _) => Value::Elements(outer.len),
            _ if matches!(member.leaf, Type::Float(_)) => Value::Unknown,
            (.., Some(number)) if *member.leaf == Type::Bool => Value::Bool(number != 0),
            (.., Some(number)) if number >= 0 || is_signed(known) => Value::Number(number),
            _ => Value::Unknown,
        }
    }
}

fn is_path(expr: &Expr) -> bool {
    matches!(expr, Expr::Field(_) | Expr::Given(_) | Expr::Element(_))
}

fn is_signed(known: &Known<'_>) -> bool {
    known.member.is_signed() || matches!(known.member.field.value_type(), Type::Int { signed: true, .. })
}

fn is_string(known: &Known<'_>) -> bool {
    match known.member.dimensions.len() {
        0 => matches!(known.member.leaf, Type::Str(_)),
        levels => levels == 1 && known.member.is_byte(),
    }
}

fn unread(expr: &Expr) -> String {
    format!("depends on `{expr}`, which is not a number that has been read")
}
