//! The lengths and conditions of variable records, as data.

/// The expression of a `len`, a `when` or another key. A condition is true where it is not 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Expr {
    /// A literal.
    Number(i128),
    /// An operand that reads no field, or `None` if it is out of range. It is behind a function
    /// since it may be the record's own `SIZE`.
    Const(fn() -> Option<i128>),
    /// The value of the field with this dotted path.
    Field(&'static str),
    /// Two operands and an operator.
    Binary(&'static Expr, Operator, &'static Expr),
    /// A condition, the value where it holds, and the value otherwise.
    If(&'static Expr, &'static Expr, &'static Expr),
    /// Code that only the compiler can evaluate, such as a call. This is its source text.
    Opaque(&'static str),
    /// The value from the parent that has this name or dotted path.
    Given(&'static str),
    /// In an `until`, the element's field with this dotted path, or if that is empty the element itself.
    Element(&'static str),
    /// `self.remaining()`: the bytes left inside the enclosing bound, at this field.
    Remaining,
    /// `self.position()`: the bytes of this record before this field.
    Position,
}

/// An operator in an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`
    Div,
    /// `%`
    Rem,
    /// `<<`
    Shl,
    /// `>>`
    Shr,
    /// `&`
    BitAnd,
    /// `|`
    BitOr,
    /// `^`
    BitXor,
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
    /// `&&`
    And,
    /// `||`
    Or,
}

impl Operator {
    /// The result, or `None` on overflow or division by zero. A comparison gives 0 or 1.
    #[folded]
    #[must_use]
    pub const fn apply(self, left: i128, right: i128) -> Option<i128> {
        Some(match self {
            Self::Add => return left.checked_add(right),
            Self::Sub => return left.checked_sub(right),
            Self::Mul => return left.checked_mul(right),
            Self::Div => return left.checked_div(right),
            Self::Rem => return left.checked_rem(right),
            Self::Shl | Self::Shr if right < 0 || right > 127 => return None,
            Self::Shl if (left << right) >> right != left => return None,
            Self::Shl => left << right,
            Self::Shr => left >> right,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::Eq => (left == right) as i128,
            Self::Ne => (left != right) as i128,
            Self::Lt => (left < right) as i128,
            Self::Le => (left <= right) as i128,
            Self::Gt => (left > right) as i128,
            Self::Ge => (left >= right) as i128,
            Self::And => (left != 0 && right != 0) as i128,
            Self::Or => (left != 0 || right != 0) as i128,
        })
    }
}
