//! Reads the expression of a `len`, `count`, `when` or `require`.
//!
//! Only what must be checked is understood: operators, indices and some methods of integers, and the
//! branches that may hold them. Everything between is passed on as code, with the fields in it picked out.

mod code;

use std::cell::Cell;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::tokens::{self, is_punct, starts_with};
use crate::model::FieldPath;

pub enum Node {
    Integer(i128),
    Field(FieldPath),
    /// The operator is named as in `layout_core::layout::Operator`.
    Binary(Box<Node>, &'static str, Box<Node>),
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

/// Why an expression is refused.
pub enum Flaw {
    Malformed,
    /// Arithmetic on a field that Rust would do in the field's own type, where it may wrap around.
    Unchecked(Span),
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

/// Longer operators come before those that they start with.
const OPERATORS: [(&str, &str, u8); 18] = [
    ("||", "Or", 1),
    ("&&", "And", 2),
    ("==", "Eq", 3),
    ("!=", "Ne", 3),
    ("<=", "Le", 3),
    (">=", "Ge", 3),
    ("<<", "Shl", 7),
    (">>", "Shr", 7),
    ("<", "Lt", 3),
    (">", "Gt", 3),
    ("|", "BitOr", 4),
    ("^", "BitXor", 5),
    ("&", "BitAnd", 6),
    ("+", "Add", 8),
    ("-", "Sub", 8),
    ("*", "Mul", 9),
    ("/", "Div", 9),
    ("%", "Rem", 9),
];

/// Keeps the macro's own stack bounded.
const MAX_TOKENS: usize = 500;

impl Node {
    /// Reads an expression in which `fields` are the record's own names.
    pub fn parse(stream: &TokenStream, fields: &[String]) -> Result<Self, Flaw> {
        let (count, unchecked) = (Cell::new(0), Cell::new(None));
        if tokens::any(stream.clone(), &|_| count.replace(count.get() + 1) > MAX_TOKENS) {
            return Err(Flaw::Malformed);
        }
        let scope = Scope { fields: fields.to_vec(), bound: Vec::new(), unchecked: &unchecked };
        let node = Parser::whole(&tokens::unwrap(stream.clone()), &scope);
        unchecked.get().map_or(node.ok_or(Flaw::Malformed), |span| Err(Flaw::Unchecked(span)))
    }

    /// Whether it is true or false, rather than a number.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::Binary(_, operator, _) => OPERATORS.iter().any(|(_, name, power)| name == operator && *power <= 3),
            Self::Not(inner) => inner.is_condition(),
            _ => false,
        }
    }

    /// The code from each field that is handed to other code, to the end of that operand.
    pub fn uses(&self) -> Vec<&[Fragment]> {
        match self {
            Self::Code(fragments, _) => uses_in(fragments),
            _ => self.operands().into_iter().flat_map(Self::uses).collect(),
        }
    }

    /// The expressions directly inside it, unless it is code.
    fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Integer(_) | Self::Field(_) | Self::Code(..) => Vec::new(),
            Self::Binary(left, _, right) => vec![left, right],
            Self::Negate(inner) | Self::Not(inner) | Self::Cast(inner, _) => vec![inner],
            Self::If(parts) => parts.iter().collect(),
            Self::Match(subject, arms, _) => {
                arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.value])).chain([&**subject]).collect()
            }
            Self::Method(_, operands, _) => operands.iter().collect(),
        }
    }

    /// The fields that it reads.
    pub fn fields(&self) -> Vec<&FieldPath> {
        match self {
            Self::Field(path) => vec![path],
            Self::Code(fragments, _) => fields_of(fragments),
            _ => self.operands().into_iter().flat_map(Self::fields).collect(),
        }
    }
}

impl Fragment {
    /// The expressions inside it.
    pub fn nodes(&self) -> Vec<&Node> {
        match self {
            Self::Token(_) | Self::Field(_) => Vec::new(),
            Self::Group(_, inner) => inner.iter().flat_map(Self::nodes).collect(),
            Self::Arithmetic { node, .. } | Self::Index(node) => vec![node],
            Self::Slice(start, end) => end.iter().chain([start]).collect(),
        }
    }
}

fn uses_in(fragments: &[Fragment]) -> Vec<&[Fragment]> {
    let each = fragments.iter().enumerate().map(|(at, fragment)| match fragment {
        Fragment::Field(_) => vec![&fragments[at..]],
        Fragment::Group(_, inner) => uses_in(inner),
        other => other.nodes().into_iter().flat_map(Node::uses).collect(),
    });
    each.flatten().collect()
}

fn fields_of(fragments: &[Fragment]) -> Vec<&FieldPath> {
    let each = fragments.iter().map(|fragment| match fragment {
        Fragment::Field(path) => vec![path],
        Fragment::Group(_, inner) => fields_of(inner),
        other => other.nodes().into_iter().flat_map(Node::fields).collect(),
    });
    each.flatten().collect()
}

/// Reads `field.inner.names` from the front of `tokens`, and says how many it took.
pub fn field_path(tokens: &[TokenTree], fields: &[String]) -> Option<(FieldPath, usize)> {
    let first = ident(tokens.first()?)?;
    let index = fields.iter().position(|field| first.unraw() == field)?;
    let is_called = |at: usize| {
        tokens.get(at).is_some_and(|next| is_group(next, Delimiter::Parenthesis)) || starts_with(&tokens[at..], "::")
    };
    if is_called(1) || (starts_with(&tokens[1..], "!") && matches!(tokens.get(2), Some(TokenTree::Group(_)))) {
        return None;
    }
    let (mut inner, mut used) = (Vec::new(), 1);
    while let [dot, name, ..] = &tokens[used..] {
        match ident(name) {
            Some(name) if is_punct(dot, '.') && !is_called(used + 2) => inner.push(name),
            _ => break,
        }
        used += 2;
    }
    Some((FieldPath { index, inner, span: first.span() }, used))
}

fn ident(token: &TokenTree) -> Option<Ident> {
    match token {
        TokenTree::Ident(ident) => Some(ident.clone()),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => tokens::single_ident(&group.stream()),
        _ => None,
    }
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// What the names in an expression mean.
struct Scope<'a> {
    /// The record's fields. One that a pattern hides has no name here.
    fields: Vec<String>,
    /// The names that the patterns around have bound.
    bound: Vec<Ident>,
    unchecked: &'a Cell<Option<Span>>,
}

impl Scope<'_> {
    fn refuse(&self, span: Span) {
        self.unchecked.set(self.unchecked.get().or(Some(span)));
    }

    /// The scope of a `match` arm. Any name in its pattern may be one that it binds.
    fn with_pattern(&self, pattern: &TokenStream) -> Self {
        let (mut bound, mut waiting) = (self.bound.clone(), Vec::from_iter(pattern.clone()));
        while let Some(token) = waiting.pop() {
            match token {
                TokenTree::Group(group) => waiting.extend(group.stream()),
                TokenTree::Ident(name) => bound.push(name),
                _ => {}
            }
        }
        let is_hidden = |field: &String| bound.iter().any(|name| name.unraw() == field);
        let fields = self.fields.iter().map(|field| if is_hidden(field) { String::new() } else { field.clone() });
        Self { fields: fields.collect(), bound, unchecked: self.unchecked }
    }
}

struct Parser<'a> {
    rest: &'a [TokenTree],
    scope: &'a Scope<'a>,
}

impl<'a> Parser<'a> {
    fn whole(tokens: &'a [TokenTree], scope: &'a Scope<'a>) -> Option<Node> {
        let mut parser = Parser { rest: tokens, scope };
        parser.binary(0).filter(|_| parser.rest.is_empty())
    }

    fn inside(&self, token: &TokenTree) -> Option<Node> {
        let TokenTree::Group(group) = token else { return None };
        Parser::whole(&tokens::unwrap(group.stream()), self.scope)
    }

    fn take(&mut self, count: usize) -> &'a [TokenTree] {
        let (taken, rest) = self.rest.split_at(count);
        self.rest = rest;
        taken
    }

    /// Reads operators that bind more tightly than `above`.
    fn binary(&mut self, above: u8) -> Option<Node> {
        let mut left = self.unary()?;
        while is_word(self.rest.first(), "as") {
            self.take(1);
            left = Node::Cast(Box::new(left), tokens::join(self.operand()?));
        }
        while let Some((symbol, name, power)) = OPERATORS.iter().find(|(symbol, ..)| starts_with(self.rest, symbol)) {
            if *power <= above {
                break;
            }
            self.take(symbol.len());
            left = Node::Binary(Box::new(left), name, Box::new(self.binary(*power)?));
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Node> {
        let first = self.rest.first()?;
        if is_punct(first, '-') || is_punct(first, '!') {
            self.take(1);
            let inner = Box::new(self.unary()?);
            return Some(if is_punct(first, '-') { Node::Negate(inner) } else { Node::Not(inner) });
        }
        if is_word(Some(first), "if") {
            return self.conditional();
        }
        if is_word(Some(first), "match") {
            return self.selection();
        }
        let operand = self.operand()?;
        if let Some(number) = tokens::integer(&tokens::join(operand)) {
            return Some(Node::Integer(number));
        }
        if let Some((path, _)) = field_path(operand, &self.scope.fields).filter(|(_, used)| *used == operand.len()) {
            return Some(Node::Field(path));
        }
        match operand {
            [group @ TokenTree::Group(_)] if !is_group(group, Delimiter::Bracket) => self.block(group),
            _ => self.compound(operand),
        }
    }

    fn conditional(&mut self) -> Option<Node> {
        self.take(1);
        let length = self.rest.iter().position(|token| is_group(token, Delimiter::Brace))?;
        let condition = Parser::whole(self.take(length), self.scope)?;
        let [then, word, next, ..] = self.rest else { return None };
        is_word(Some(word), "else").then(|| self.take(2))?;
        let otherwise = if is_word(Some(next), "if") {
            self.conditional()?
        } else {
            self.take(1);
            self.inside(next)?
        };
        Some(Node::If(Box::new([condition, self.inside(then)?, otherwise])))
    }

    /// Takes a path or a literal, with the calls, indices and method calls after it.
    fn operand(&mut self) -> Option<&'a [TokenTree]> {
        let tokens = self.rest;
        let mut end = tokens.iter().take_while(|token| is_punct(token, '*') || is_punct(token, '&')).count();
        if tokens.get(end).is_some_and(|token| is_punct(token, '<')) {
            end = tokens::skip_angles(tokens, end);
        }
        while let Some(token) = tokens.get(end) {
            let rest = &tokens[end..];
            end = match token {
                // An `if` here starts the guard of a pattern in `matches!`.
                TokenTree::Ident(word) if word == "as" || word == "if" => break,
                TokenTree::Punct(_) if starts_with(rest, "::") && starts_with(&rest[2..], "<") => {
                    tokens::skip_angles(tokens, end + 2)
                }
                TokenTree::Punct(_) if starts_with(rest, "::") => end + 2,
                TokenTree::Punct(_) if starts_with(rest, "..") => break,
                TokenTree::Punct(_) if is_punct(token, '.') && rest.len() > 1 => end + 1,
                TokenTree::Punct(_) if is_punct(token, '!') && matches!(rest.get(1), Some(TokenTree::Group(_))) => {
                    end + 1
                }
                TokenTree::Punct(_) => break,
                _ => end + 1,
            };
        }
        (end > 0).then(|| self.take(end))
    }
}
