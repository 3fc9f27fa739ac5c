//! The expression of a `len`, `count`, `when` or `require`.
//!
//! Only what must be checked is understood: operators, indices and some methods of integers, and the
//! branches that may hold them. Everything between is code, with the fields in it picked out.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::tokens;

pub enum Node {
    Integer(i128),
    Field(FieldPath),
    Binary(Box<Node>, Operator, Box<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Cast(Box<Node>, TokenStream),
    If(Box<[Node; 3]>),
    /// What is matched, the arms, and its source.
    Match(Box<Node>, Vec<Arm>, TokenStream),
    /// A method of `Wide`, its receiver and arguments, and its source.
    Method(Ident, Vec<Node>, TokenStream),
    /// A const, a call or anything else, and its source.
    Code(Vec<Fragment>, TokenStream),
}

pub struct Arm {
    pub pattern: TokenStream,
    pub guard: Option<Node>,
    pub value: Node,
}

pub enum Fragment {
    Token(TokenTree),
    Field(FieldPath),
    Group(Group, Vec<Fragment>),
    /// Arithmetic on fields. As a call's argument it is converted to the type that the call takes.
    Arithmetic {
        node: Node,
        argument: bool,
    },
    /// `[index]`
    Index(Node),
    /// `[start..end]`
    Slice(Node, Option<Node>),
}

/// One of the item's fields, and names inside it.
#[derive(Clone)]
pub struct FieldPath {
    pub index: usize,
    pub inner: Vec<Ident>,
    pub span: Span,
}

/// The variants are those of `layout_core::layout::Operator`.
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Or,
    And,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    BitOr,
    BitXor,
    BitAnd,
    Shl,
    Shr,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

impl Operator {
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Eq | Self::Ne)
    }

    /// Whether it gives true or false.
    pub fn is_condition(self) -> bool {
        matches!(self, Self::Or | Self::And | Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge)
    }
}

impl FieldPath {
    /// The names inside the field, with dots between them.
    pub fn inner_text(&self) -> String {
        let mut text = String::new();
        for name in &self.inner {
            if !text.is_empty() {
                text.push('.');
            }
            text.push_str(&tokens::label(name));
        }
        text
    }
}

/// A place where an expression reads a field.
pub struct Reading<'a> {
    pub path: &'a FieldPath,
    /// If the field is handed to other code: that code, from the field to the end of the operand.
    pub code: Option<&'a [Fragment]>,
}

impl Node {
    /// Stands in for an expression that was refused, so that its field stays what it was meant to be.
    pub const STAND_IN: Self = Self::Integer(1);

    /// Whether it is true or false, rather than a number.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::Binary(_, operator, _) => operator.is_condition(),
            Self::Not(inner) => inner.is_condition(),
            _ => false,
        }
    }

    /// Whether it is a float, a string or bytes, which are compared as Rust compares them.
    pub fn is_no_integer(&self) -> bool {
        match self {
            Self::Negate(inner) => inner.is_no_integer(),
            Self::Code(_, source) => matches!(
                tokens::literal(source),
                Some(syn::Lit::Float(_) | syn::Lit::Str(_) | syn::Lit::ByteStr(_) | syn::Lit::CStr(_))
            ),
            _ => false,
        }
    }

    pub fn is_byte_string(&self) -> bool {
        matches!(self, Self::Code(_, source) if matches!(tokens::literal(source), Some(syn::Lit::ByteStr(_))))
    }

    /// Each place where it reads a field.
    pub fn readings(&self) -> Vec<Reading<'_>> {
        let mut found = Vec::new();
        self.find_readings(&mut found);
        found
    }

    fn find_readings<'a>(&'a self, found: &mut Vec<Reading<'a>>) {
        match self {
            Self::Integer(_) => {}
            Self::Field(path) => found.push(Reading { path, code: None }),
            Self::Binary(left, _, right) => {
                left.find_readings(found);
                right.find_readings(found);
            }
            Self::Negate(inner) | Self::Not(inner) | Self::Cast(inner, _) => inner.find_readings(found),
            Self::If(parts) => readings_of_all(&parts[..], found),
            Self::Method(_, operands, _) => readings_of_all(operands, found),
            Self::Match(subject, arms, _) => {
                for arm in arms {
                    readings_of_all(arm.guard.as_slice(), found);
                    arm.value.find_readings(found);
                }
                subject.find_readings(found);
            }
            Self::Code(fragments, _) => readings_in_code(fragments, found),
        }
    }
}

fn readings_of_all<'a>(nodes: &'a [Node], found: &mut Vec<Reading<'a>>) {
    for node in nodes {
        node.find_readings(found);
    }
}

fn readings_in_code<'a>(mut fragments: &'a [Fragment], found: &mut Vec<Reading<'a>>) {
    while let [fragment, rest @ ..] = fragments {
        match fragment {
            Fragment::Token(_) => {}
            Fragment::Field(path) => found.push(Reading { path, code: Some(fragments) }),
            Fragment::Group(_, inner) => readings_in_code(inner, found),
            Fragment::Arithmetic { node, .. } | Fragment::Index(node) => node.find_readings(found),
            Fragment::Slice(start, end) => {
                readings_of_all(end.as_slice(), found);
                start.find_readings(found);
            }
        }
        fragments = rest;
    }
}
