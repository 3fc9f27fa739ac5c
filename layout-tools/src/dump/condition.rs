//! Evaluates the source text of a `require`, or of a call in a length, as far as that can be done without a compiler.

use std::cmp::Ordering;

use crate::model::{Expr, MAX_DEPTH, Operator};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(i128),
    Bool(bool),
    /// Bytes or text, and the number that an array of bytes also is.
    Bytes(Vec<u8>, Option<i128>),
    /// A list or an array, by its length.
    Elements(u64),
    /// `first..=last`.
    Range(i128, i128),
    /// The result of an overflow, or of a division by zero.
    Failed,
    Unknown,
}

impl Value {
    pub fn number(&self) -> Option<i128> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Bool(holds) => Some((*holds).into()),
            Self::Bytes(_, number) => *number,
            _ => None,
        }
    }
}

/// `lookup` gives the value of a field's path, a const's name, `self.remaining()` or `self.position()`.
pub(super) fn evaluate(source: &str, lookup: &dyn Fn(&str) -> Value) -> Value {
    let mut parser = Parser { rest: source, lookup, depth: 0 };
    parser.expression(0).filter(|_| parser.rest.trim().is_empty()).unwrap_or(Value::Unknown)
}

/// Each method returns `None` for syntax that it does not know.
struct Parser<'a> {
    rest: &'a str,
    lookup: &'a dyn Fn(&str) -> Value,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        (!word.is_empty()).then(|| {
            self.rest = rest;
            word
        })
    }

    /// Operands joined by operators that bind at least this tightly.
    fn expression(&mut self, least: u8) -> Option<Value> {
        let mut left = self.operand()?;
        loop {
            let text = self.rest.trim_start();
            let symbol = [2, 1].into_iter().find_map(|len| Some((len, Expr::operator(text.get(..len)?)?)));
            let Some((len, operator)) = symbol else { return Some(left) };
            let strength = Expr::symbol(operator)?.1;
            if strength < least {
                return Some(left);
            }
            self.rest = &text[len..];
            left = apply(&left, operator, &self.expression(strength + 1)?);
        }
    }

    fn operand(&mut self) -> Option<Value> {
        self.depth = Some(self.depth + 1).filter(|depth| *depth <= MAX_DEPTH)?;
        let value = if self.eat("!") {
            match self.operand()? {
                Value::Bool(holds) => Value::Bool(!holds),
                Value::Failed => Value::Failed,
                _ => Value::Unknown,
            }
        } else if self.eat("-") {
            apply(&Value::Number(0), Operator::Sub, &self.operand()?)
        } else if self.eat("*") || self.eat("&") {
            self.operand()?
        } else {
            let mut value = self.atom()?;
            while !self.rest.trim_start().starts_with("..") && self.eat(".") {
                value = self.method(&value)?;
            }
            value
        };
        self.depth -= 1;
        Some(value)
    }

    fn atom(&mut self) -> Option<Value> {
        if self.eat("(") {
            let first = self.expression(0)?;
            let value = self.range(first)?;
            return self.expect(")").map(|()| value);
        } else if self.eat("b\"") || self.eat("\"") {
            return Some(Value::Bytes(self.literal('"')?, None));
        } else if self.eat("b'") {
            return self.literal('\'')?.first().map(|byte| Value::Number((*byte).into()));
        }
        match self.word()? {
            word if word.starts_with(|c: char| c.is_ascii_digit()) => integer(word).map(Value::Number),
            word @ ("true" | "false") => Some(Value::Bool(word == "true")),
            "matches" if self.eat("!") => self.matches(),
            word => self.path(word),
        }
    }

    /// `first`, or the range that it starts.
    fn range(&mut self, first: Value) -> Option<Value> {
        if !self.eat("..") {
            return Some(first);
        }
        let includes = self.eat("=");
        let is_open = self.rest.trim_start().starts_with([')', '|']);
        let last = if is_open { Some(i128::MAX) } else { self.operand()?.number() };
        let last = last.and_then(|last| last.checked_sub((!includes && !is_open).into()));
        Some(first.number().zip(last).map_or(Value::Unknown, |(first, last)| Value::Range(first, last)))
    }

    fn path(&mut self, first: &str) -> Option<Value> {
        let mut path = first.to_owned();
        loop {
            let before = self.rest;
            if self.eat("::") {
                path = format!("{path}::{}", self.word()?);
            } else if self.eat("[") {
                path = format!("{path}[{}]", self.expression(0)?.number()?);
                self.expect("]")?;
            } else if let Some(name) =
                self.eat(".").then(|| self.word()).flatten().filter(|_| first == "self" || !self.eat("("))
            {
                let is_call = self.eat("(") && self.eat(")");
                path = format!("{path}.{name}{}", if is_call { "()" } else { "" });
            } else {
                self.rest = before;
                return Some((self.lookup)(&path));
            }
        }
    }

    /// The rest of `matches!(value, 1 | 3..=5)`.
    fn matches(&mut self) -> Option<Value> {
        self.expect("(")?;
        let (value, mut holds) = (self.expression(0)?, Value::Bool(false));
        self.expect(",")?;
        loop {
            let first = self.operand()?;
            let this = match self.range(first)? {
                range @ Value::Range(..) => call(&range, "contains", Some(&value)),
                pattern => apply(&value, Operator::Eq, &pattern),
            };
            holds = apply(&holds, Operator::Or, &this);
            if !self.eat("|") {
                return self.expect(")").map(|()| holds);
            }
        }
    }

    fn method(&mut self, receiver: &Value) -> Option<Value> {
        let name = self.word()?;
        self.expect("(")?;
        if self.eat(")") {
            return Some(call(receiver, name, None));
        }
        let argument = self.expression(0)?;
        self.expect(")").map(|()| call(receiver, name, Some(&argument)))
    }

    /// The bytes of a literal whose opening quote has been read.
    fn literal(&mut self, quote: char) -> Option<Vec<u8>> {
        let (mut chars, mut bytes) = (self.rest.chars(), Vec::new());
        loop {
            match chars.next()? {
                c if c == quote => break,
                '\\' => bytes.push(match chars.next()? {
                    'x' => u8::from_str_radix(&String::from_iter([chars.next()?, chars.next()?]), 16).ok()?,
                    'n' => b'\n',
                    'r' => b'\r',
                    't' => b'\t',
                    '0' => 0,
                    c @ ('\\' | '"' | '\'') => c as u8,
                    _ => return None,
                }),
                c => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        self.rest = chars.as_str();
        Some(bytes)
    }
}

fn integer(word: &str) -> Option<i128> {
    let digits = word[..word.find(['u', 'i']).unwrap_or(word.len())].replace('_', "");
    let bases = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)];
    bases.into_iter().find_map(|(prefix, radix)| i128::from_str_radix(digits.strip_prefix(prefix)?, radix).ok())
}

fn call(receiver: &Value, method: &str, argument: Option<&Value>) -> Value {
    let len = match receiver {
        Value::Bytes(bytes, _) => Some(bytes.len() as i128),
        Value::Elements(len) => Some((*len).into()),
        _ => None,
    };
    match (receiver, method, argument, len) {
        (Value::Failed, ..) | (_, _, Some(Value::Failed), _) => Value::Failed,
        (_, "len", None, Some(len)) => Value::Number(len),
        (_, "is_empty", None, Some(len)) => Value::Bool(len == 0),
        (Value::Range(first, last), "contains", Some(Value::Number(x)), _) => Value::Bool((first..=last).contains(&x)),
        (Value::Number(x), "is_power_of_two", None, _) => Value::Bool(*x > 0 && x.count_ones() == 1),
        (Value::Number(x), "min", Some(Value::Number(y)), _) => Value::Number(*x.min(y)),
        (Value::Number(x), "max", Some(Value::Number(y)), _) => Value::Number(*x.max(y)),
        _ => Value::Unknown,
    }
}

fn apply(left: &Value, operator: Operator, right: &Value) -> Value {
    let compare = |order: Ordering| Value::Bool(operator.apply(order as i128, 0) == Some(1));
    match (left, operator, right) {
        (Value::Bool(false), Operator::And, _) | (Value::Bool(true), Operator::Or, _) => left.clone(),
        (Value::Unknown, ..) => Value::Unknown,
        (Value::Failed, ..) | (.., Value::Failed) => Value::Failed,
        (Value::Bytes(a, _), _, Value::Bytes(b, _)) if Expr::compares(operator) => compare(a.cmp(b)),
        _ => match left.number().zip(right.number()).map(|(a, b)| operator.apply(a, b)) {
            None => Value::Unknown,
            Some(None) => Value::Failed,
            Some(Some(result))
                if Expr::compares(operator) || matches!(left, Value::Bool(_)) && matches!(right, Value::Bool(_)) =>
            {
                Value::Bool(result != 0)
            }
            Some(Some(result)) => Value::Number(result),
        },
    }
}
