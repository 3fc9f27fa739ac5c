//! The expression of a `len`, a `when` or another key.
//!
//! Only what must be checked is understood: operators, indices and some methods of integers, and the
//! branches that may hold them. Everything between is code, with the fields in it picked out.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::tokens;

pub enum Node {
    Integer(i128),
    Field(FieldPath),
    Outer(Outer),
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
    Outer(Outer),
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

/// An operand that is neither a constant nor one of the item's fields.
#[derive(Clone)]
pub enum Outer {
    /// A value from the parent, and names inside it.
    Given(Ident, Vec<Ident>),
    /// The element that an `until` tests, and names inside it.
    Element(Span, Vec<Ident>),
    Position(Span),
    Remaining(Span),
}

impl Outer {
    pub fn span(&self) -> Span {
        match self {
            Self::Given(name, _) => name.span(),
            Self::Element(span, _) | Self::Position(span) | Self::Remaining(span) => *span,
        }
    }

    /// Whether it asks where the field lies.
    pub fn is_here(&self) -> bool {
        matches!(self, Self::Position(_) | Self::Remaining(_))
    }
}

/// Names with dots between them.
pub fn dotted(names: &[Ident]) -> String {
    let mut text = String::new();
    for name in names {
        if !text.is_empty() {
            text.push('.');
        }
        text.push_str(&tokens::label(name));
    }
    text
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
        dotted(&self.inner)
    }
}

/// A place where an expression reads a field.
pub struct Reading<'a> {
    pub path: &'a FieldPath,
    /// If the field is handed to other code: that code, from the field to the end of the operand.
    pub code: Option<&'a [Fragment]>,
}

/// All that an expression reads.
#[derive(Default)]
struct Found<'a> {
    readings: Vec<Reading<'a>>,
    outers: Vec<&'a Outer>,
    code: Vec<&'a [Fragment]>,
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
        self.found().readings
    }

    pub fn outers(&self) -> Vec<&Outer> {
        self.found().outers
    }

    /// Each run of code in it, at any depth.
    pub fn code(&self) -> Vec<&[Fragment]> {
        self.found().code
    }

    pub fn is_constant(&self) -> bool {
        let Found { readings, outers, .. } = self.found();
        readings.is_empty() && outers.is_empty()
    }

    /// Where it asks for `self.remaining()`.
    pub fn remaining(&self) -> Option<Span> {
        self.outers().into_iter().find(|outer| matches!(outer, Outer::Remaining(_))).map(Outer::span)
    }

    fn found(&self) -> Found<'_> {
        let mut found = Found::default();
        self.find_readings(&mut found);
        found
    }

    fn find_readings<'a>(&'a self, found: &mut Found<'a>) {
        match self {
            Self::Integer(_) => {}
            Self::Field(path) => found.readings.push(Reading { path, code: None }),
            Self::Outer(outer) => found.outers.push(outer),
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

fn readings_of_all<'a>(nodes: &'a [Node], found: &mut Found<'a>) {
    for node in nodes {
        node.find_readings(found);
    }
}

fn readings_in_code<'a>(mut fragments: &'a [Fragment], found: &mut Found<'a>) {
    found.code.push(fragments);
    while let [fragment, rest @ ..] = fragments {
        match fragment {
            Fragment::Token(_) => {}
            Fragment::Field(path) => found.readings.push(Reading { path, code: Some(fragments) }),
            Fragment::Outer(outer) => found.outers.push(outer),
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
