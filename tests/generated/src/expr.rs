//! The expressions of `len`, `count`, `when` and `require`.

use std::fmt;

/// Field numbers, from a field of the record inwards.
pub type Path = Vec<usize>;

/// Its leaves are [`Operand`]s in a description, and the bits that those stand for once bytes are read.
#[derive(Clone)]
pub enum Expr<Leaf> {
    Number(i128),
    Leaf(Leaf),
    Binary(Box<Self>, Operator, Box<Self>),
    If(Box<[Self; 3]>),
}

#[derive(Clone)]
pub struct Operand {
    pub path: Path,
    pub reading: Reading,
    /// It goes through [`counted`](crate::glue::counted), which `dump` cannot follow.
    pub counted: bool,
}

#[derive(Clone, PartialEq)]
pub enum Reading {
    Number,
    Element(usize),
    /// Whether an array holds these bytes.
    Is(Vec<u8>),
    Len,
    /// The length, by `iter().count()`.
    Walk,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    Shr,
    Eq,
    Ne,
    Lt,
    Ge,
    And,
    Or,
}

impl<Leaf> Expr<Leaf> {
    pub fn with(self, operator: Operator, right: Self) -> Self {
        Self::Binary(Box::new(self), operator, Box::new(right))
    }

    pub fn by(self, operator: Operator, right: i128) -> Self {
        self.with(operator, Self::Number(right))
    }

    pub fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Leaf(leaf) => vec![leaf],
            Self::Binary(left, _, right) => [left.leaves(), right.leaves()].concat(),
            Self::If(parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }

    pub fn bind<New>(&self, leaf: &impl Fn(&Leaf) -> Expr<New>) -> Expr<New> {
        match self {
            Self::Number(number) => Expr::Number(*number),
            Self::Leaf(old) => leaf(old),
            Self::Binary(left, operator, right) => left.bind(leaf).with(*operator, right.bind(leaf)),
            Self::If(parts) => Expr::If(Box::new(parts.each_ref().map(|part| part.bind(leaf)))),
        }
    }

    /// `None` where the manual says that it is an error.
    pub fn evaluate(&self, leaf: &impl Fn(&Leaf) -> Option<i128>) -> Option<i128> {
        let (left, operator, right) = match self {
            Self::Number(number) => return Some(*number),
            Self::Leaf(operand) => return leaf(operand),
            Self::If(parts) => return parts[if parts[0].evaluate(leaf)? != 0 { 1 } else { 2 }].evaluate(leaf),
            Self::Binary(left, operator, right) => (left.evaluate(leaf)?, operator, || right.evaluate(leaf)),
        };
        match operator {
            Operator::Add => left.checked_add(right()?),
            Operator::Sub => left.checked_sub(right()?),
            Operator::Mul => left.checked_mul(right()?),
            Operator::Div => left.checked_div(right()?),
            Operator::Rem => left.checked_rem(right()?),
            Operator::BitAnd => Some(left & right()?),
            Operator::Shr => left.checked_shr(right()?.try_into().ok()?),
            Operator::Eq => Some((left == right()?).into()),
            Operator::Ne => Some((left != right()?).into()),
            Operator::Lt => Some((left < right()?).into()),
            Operator::Ge => Some((left >= right()?).into()),
            Operator::And => Some((left != 0 && right()? != 0).into()),
            Operator::Or => Some((left != 0 || right()? != 0).into()),
        }
    }
}

pub fn dotted(path: &[usize]) -> String {
    path.iter().map(|id| format!("f{id}")).collect::<Vec<_>>().join(".")
}

impl fmt::Display for Expr<Operand> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Self| match part {
            Self::Number(0..) | Self::Leaf(Operand { reading: Reading::Number, .. }) => part.to_string(),
            _ => format!("({part})"),
        };
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Leaf(Operand { path, reading, counted }) => {
                let text = match (dotted(path), reading) {
                    (path, Reading::Number) => path,
                    (path, Reading::Element(index)) => format!("{path}[{index}]"),
                    (path, Reading::Is(bytes)) => return write!(f, "{path} == b\"{}\"", bytes.escape_ascii()),
                    (path, Reading::Len) => format!("{path}.len()"),
                    (path, Reading::Walk) => format!("{path}.iter().count()"),
                };
                // The operator makes it an `i128`.
                if *counted { write!(f, "counted({text} + 0)") } else { f.write_str(&text) }
            }
            Self::Binary(left, operator, right) => {
                let signs = ["+", "-", "*", "/", "%", "&", ">>", "==", "!=", "<", ">=", "&&", "||"];
                write!(f, "{} {} {}", part(left), signs[*operator as usize], part(right))
            }
            Self::If(parts) => write!(f, "if {} {{ {} }} else {{ {} }}", parts[0], parts[1], parts[2]),
        }
    }
}
