//! How a lock file writes numbers, keywords, types and expressions.

use std::ops::RangeInclusive;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};

use crate::model::{Expr, Keyword, Type};

/// An integer. One that a JSON reader might round is written as a string of digits.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Number(pub i128);

impl Number {
    fn to_json(self) -> Value {
        if self.0.unsigned_abs() < 1 << 53 { json!(self.0 as i64) } else { json!(self.0.to_string()) }
    }

    fn from_json(value: &Value) -> Option<Self> {
        let number = value.as_i64().map(i128::from).or_else(|| value.as_u64().map(i128::from));
        number.or_else(|| value.as_str()?.parse().ok()).map(Self)
    }
}

/// One number, or a list of them.
#[derive(Default, PartialEq)]
pub(super) struct Numbers(pub Vec<i128>);

impl Numbers {
    fn to_json(&self) -> Value {
        match self.0[..] {
            [one] => Number(one).to_json(),
            _ => self.0.iter().map(|number| Number(*number).to_json()).collect(),
        }
    }

    fn from_json(value: &Value) -> Option<Self> {
        let all = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        all.iter().map(|value| Some(Number::from_json(value)?.0)).collect::<Option<_>>().map(Self)
    }
}

/// Bytes: a string if they are UTF-8, and otherwise a list of numbers.
#[derive(PartialEq)]
pub(super) struct Bytes(pub Vec<u8>);

impl Bytes {
    fn to_json(&self) -> Value {
        std::str::from_utf8(&self.0).map_or_else(|_| json!(self.0), |text| json!(text))
    }

    fn from_json(value: &Value) -> Option<Self> {
        let listed = || value.as_array()?.iter().map(|byte| u8::try_from(byte.as_u64()?).ok()).collect();
        value.as_str().map(|text| text.as_bytes().to_vec()).or_else(listed).map(Self)
    }
}

/// One tag, or the first and last of a range. `null` is an end that is left open.
#[derive(PartialEq)]
pub(super) struct Tags(pub RangeInclusive<i128>);

impl Tags {
    fn to_json(&self) -> Value {
        let end = |tag: i128, open: i128| if tag == open { Value::Null } else { Number(tag).to_json() };
        match (*self.0.start(), *self.0.end()) {
            (first, last) if first == last => Number(first).to_json(),
            (first, last) => json!([end(first, i128::MIN), end(last, i128::MAX)]),
        }
    }

    fn from_json(value: &Value) -> Option<Self> {
        let end = |tag: &Value, open: i128| if tag.is_null() { Some(open) } else { Some(Number::from_json(tag)?.0) };
        match value.as_array().map(Vec::as_slice) {
            Some([first, last]) => Some(Self(end(first, i128::MIN)?..=end(last, i128::MAX)?)),
            _ => Number::from_json(value).map(|tag| Self(tag.0..=tag.0)),
        }
    }
}

/// An expression, with each operator before its operands: `["*", "words", 4]`.
#[derive(PartialEq)]
pub(super) struct Formula(pub Expr);

impl Formula {
    fn to_json(&self) -> Value {
        write_expr(&self.0)
    }

    fn from_json(value: &Value) -> Option<Self> {
        read_expr(value).map(Self)
    }
}

fn write_expr(expr: &Expr) -> Value {
    match expr {
        Expr::Number(number) => Number(*number).to_json(),
        Expr::Field(path) => json!(path),
        Expr::Binary(left, operator, right) => {
            json!([Expr::symbol(*operator).map(|symbol| symbol.0), write_expr(left), write_expr(right)])
        }
        Expr::If(parts) => json!(["if", write_expr(&parts[0]), write_expr(&parts[1]), write_expr(&parts[2])]),
        Expr::Opaque(source) => json!(["rust", source]),
        Expr::Given(path) => json!(["given", path]),
        Expr::Element(path) => json!(["element", path]),
        Expr::Remaining => json!(["remaining"]),
        Expr::Position => json!(["position"]),
    }
}

fn read_expr(value: &Value) -> Option<Expr> {
    if let Some(number) = Number::from_json(value) {
        return Some(Expr::Number(number.0));
    } else if let Some(path) = value.as_str() {
        return Some(Expr::Field(path.to_owned()));
    }
    let (head, operands) = value.as_array()?.split_first()?;
    Some(match (head.as_str()?, operands) {
        ("rust", [source]) => Expr::Opaque(source.as_str()?.to_owned()),
        ("given", [path]) => Expr::Given(path.as_str()?.to_owned()),
        ("element", [path]) => Expr::Element(path.as_str()?.to_owned()),
        ("remaining", []) => Expr::Remaining,
        ("position", []) => Expr::Position,
        ("if", [a, b, c]) => Expr::If([read_expr(a)?, read_expr(b)?, read_expr(c)?].into()),
        (symbol, [a, b]) => Expr::Binary(read_expr(a)?.into(), Expr::operator(symbol)?, read_expr(b)?.into()),
        _ => return None,
    })
}

macro_rules! through_json {
    ($($name:ident $what:literal,)*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_json().serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let value = Value::deserialize(deserializer)?;
                Self::from_json(&value).ok_or_else(|| D::Error::custom(format!("{value} is not {}", $what)))
            }
        }
    )*};
}

through_json! {
    Number "an integer",
    Numbers "an integer or a list of integers",
    Bytes "a string or a list of bytes",
    Tags "a tag or a range of tags",
    Formula "an expression",
}

/// A type, as a string.
#[derive(PartialEq)]
pub(super) struct Spelled(pub Type);

impl Serialize for Spelled {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{:#}", self.0))
    }
}

impl<'de> Deserialize<'de> for Spelled {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(D::Error::custom)
    }
}

/// A keyword, as a string. The wrapper keeps serde's traits off the public types.
#[derive(Default, PartialEq)]
pub(super) struct Word<K>(pub K);

impl<K: Keyword> Serialize for Word<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, K: Keyword> Deserialize<'de> for Word<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let index = K::WORDS.iter().position(|word| *word == text);
        index.map(|index| Self(K::ALL[index])).ok_or_else(|| D::Error::unknown_variant(&text, K::WORDS))
    }
}
