//! The expressions of variable records.

use std::fmt::{self, Display, Formatter};

use super::Operator;

/// The expression of a `len`, a `when` or another key. A condition is true where it is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// A constant.
    Number(i128),
    /// The value of the field with this dotted path.
    Field(String),
    /// Two operands and an operator.
    Binary(Box<Expr>, Operator, Box<Expr>),
    /// A condition, the value where it holds, and the value otherwise.
    If(Box<[Expr; 3]>),
    /// The source text of code that only the Rust compiler can evaluate.
    Opaque(String),
    /// The value from the parent that has this name or dotted path.
    Given(String),
    /// In an `until`, the element's field with this dotted path, or if that is empty the element itself.
    Element(String),
    /// The bytes left inside the enclosing bound, at this field.
    Remaining,
    /// The bytes of the record before this field.
    Position,
}

/// Each operator, its symbol, and how tightly it binds in Rust.
const OPERATORS: [(Operator, &str, u8); 18] = [
    (Operator::Mul, "*", 9),
    (Operator::Div, "/", 9),
    (Operator::Rem, "%", 9),
    (Operator::Add, "+", 8),
    (Operator::Sub, "-", 8),
    (Operator::Shl, "<<", 7),
    (Operator::Shr, ">>", 7),
    (Operator::BitAnd, "&", 6),
    (Operator::BitXor, "^", 5),
    (Operator::BitOr, "|", 4),
    (Operator::Eq, "==", 3),
    (Operator::Ne, "!=", 3),
    (Operator::Lt, "<", 3),
    (Operator::Le, "<=", 3),
    (Operator::Gt, ">", 3),
    (Operator::Ge, ">=", 3),
    (Operator::And, "&&", 2),
    (Operator::Or, "||", 1),
];

impl Expr {
    /// The text in place of a const whose value is no `i128`.
    pub(crate) const OUT_OF_RANGE: &str = "a constant out of range";

    /// The operator's symbol and strength, if this version knows it.
    pub(crate) fn symbol(operator: Operator) -> Option<(&'static str, u8)> {
        OPERATORS.iter().find(|known| known.0 == operator).map(|known| (known.1, known.2))
    }

    /// Whether the operator compares its two sides.
    pub(crate) fn compares(operator: Operator) -> bool {
        matches!(operator, Operator::Eq | Operator::Ne | Operator::Lt | Operator::Le | Operator::Gt | Operator::Ge)
    }

    pub(crate) fn operator(symbol: &str) -> Option<Operator> {
        OPERATORS.iter().find(|known| known.1 == symbol).map(|known| known.0)
    }

    /// The expression with each field's path, and each source text, replaced.
    pub(crate) fn renamed(&self, rename: &dyn Fn(&str) -> String) -> Self {
        match self {
            Self::Field(path) => Self::Field(rename(path)),
            Self::Binary(a, operator, b) => Self::Binary(a.renamed(rename).into(), *operator, b.renamed(rename).into()),
            Self::If(parts) => Self::If(Box::new(parts.each_ref().map(|part| part.renamed(rename)))),
            Self::Opaque(text) => Self::Opaque(rename(text)),
            Self::Number(_) | Self::Given(_) | Self::Element(_) | Self::Remaining | Self::Position => self.clone(),
        }
    }

    /// Whether this holds for it, or for any expression inside it.
    pub(crate) fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Binary(a, _, b) => a.any(test) || b.any(test),
                Self::If(parts) => parts.iter().any(|part| part.any(test)),
                _ => false,
            }
    }

    /// Roughly the length of its text.
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Number(_) | Self::Remaining | Self::Position => 8,
            Self::Field(text) | Self::Opaque(text) | Self::Given(text) | Self::Element(text) => text.len(),
            Self::Binary(a, _, b) => 8 + a.weight() + b.weight(),
            Self::If(parts) => parts.iter().fold(8, |sum, part| sum + part.weight()),
        }
    }

    /// The text, in brackets if it binds less tightly than `least`.
    fn spell(&self, least: u8) -> String {
        let (text, strength) = match self {
            Self::Number(number) => return number.to_string(),
            Self::Field(text) | Self::Opaque(text) | Self::Given(text) => return text.clone(),
            Self::Element(path) => return format!("element{}{path}", if path.is_empty() { "" } else { "." }),
            Self::Remaining => return "self.remaining()".into(),
            Self::Position => return "self.position()".into(),
            Self::Binary(left, operator, right) => {
                let (symbol, strength) = Self::symbol(*operator).unwrap_or(("?", 0));
                (format!("{} {symbol} {}", left.spell(strength), right.spell(strength + 1)), strength)
            }
            Self::If(parts) => (format!("if {} {{ {} }} else {{ {} }}", parts[0], parts[1], parts[2]), 0),
        };
        if strength < least { format!("({text})") } else { text }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(0))
    }
}
