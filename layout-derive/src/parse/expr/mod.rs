//! Reads the expression of a `len`, a `when` or another key.

mod code;

use std::cell::Cell;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::model::{FieldPath, Fragment, Node, Operator, Outer};
use crate::tokens::{self, is_punct, starts_with};

/// Why an expression is refused.
pub enum Flaw {
    Malformed,
    /// Arithmetic on a field that Rust would do in the field's own type, where it may wrap around.
    Unchecked(Span),
}

/// Longer operators come before those that they start with.
const OPERATORS: &[(&str, Operator, u8)] = &[
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("==", Operator::Eq, 3),
    ("!=", Operator::Ne, 3),
    ("<=", Operator::Le, 3),
    (">=", Operator::Ge, 3),
    ("<<", Operator::Shl, 7),
    (">>", Operator::Shr, 7),
    ("<", Operator::Lt, 3),
    (">", Operator::Gt, 3),
    ("|", Operator::BitOr, 4),
    ("^", Operator::BitXor, 5),
    ("&", Operator::BitAnd, 6),
    ("+", Operator::Add, 8),
    ("-", Operator::Sub, 8),
    ("*", Operator::Mul, 9),
    ("/", Operator::Div, 9),
    ("%", Operator::Rem, 9),
];

/// Keeps the macro's own stack bounded.
const MAX_TOKENS: usize = 500;

/// The names that an expression can read.
#[derive(Clone, Default)]
pub struct Names {
    pub fields: Vec<String>,
    pub given: Vec<String>,
    /// In an `until`, that of the element.
    pub element: Vec<String>,
}

pub fn read(stream: &TokenStream, names: &Names) -> Result<Node, Flaw> {
    let mut count = 0;
    let mut is_too_many = |_: &TokenTree| {
        count += 1;
        count > MAX_TOKENS + 1
    };
    if tokens::any(stream.clone(), &mut is_too_many) {
        return Err(Flaw::Malformed);
    }
    let unchecked = Cell::new(None);
    let scope = Scope { names: names.clone(), bound: Vec::new(), unchecked: &unchecked };
    let node = Parser::whole(&tokens::unwrap(stream.clone()), &scope);
    match unchecked.get() {
        Some(span) => Err(Flaw::Unchecked(span)),
        None => node.ok_or(Flaw::Malformed),
    }
}

/// Reads `field.inner.names` from the front of `tokens`, and says how many it took.
pub fn field_path(tokens: &[TokenTree], fields: &[String]) -> Option<(FieldPath, usize)> {
    let first = ident(tokens.first()?)?;
    let label = tokens::label(&first);
    let index = fields.iter().position(|field| *field == label)?;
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

/// The operator that `tokens` start with, and how tightly it binds.
fn operator_at(tokens: &[TokenTree]) -> Option<&'static (&'static str, Operator, u8)> {
    OPERATORS.iter().find(|(symbol, ..)| starts_with(tokens, symbol))
}

/// The number of `&` and `*` that `tokens` start with.
fn prefix_len(tokens: &[TokenTree]) -> usize {
    let mut len = 0;
    while matches!(tokens.get(len), Some(token) if is_punct(token, '&') || is_punct(token, '*')) {
        len += 1;
    }
    len
}

fn first_brace(tokens: &[TokenTree]) -> Option<usize> {
    tokens.iter().position(|token| is_group(token, Delimiter::Brace))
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
    /// One that a pattern hides is empty here.
    names: Names,
    /// The names that the patterns around have bound.
    bound: Vec<String>,
    unchecked: &'a Cell<Option<Span>>,
}

impl Scope<'_> {
    fn refuse(&self, span: Span) {
        self.unchecked.set(self.unchecked.get().or(Some(span)));
    }

    /// The operand that `tokens` start with, unless it is a constant, and how many it takes.
    fn operand(&self, tokens: &[TokenTree]) -> Option<(Fragment, usize)> {
        if let [this, dot, TokenTree::Ident(method), TokenTree::Group(arguments), ..] = tokens {
            if is_word(Some(this), "self") && is_punct(dot, '.') && arguments.stream().is_empty() {
                match method.to_string().as_str() {
                    "position" => return Some((Fragment::Outer(Outer::Position(method.span())), 4)),
                    "remaining" => return Some((Fragment::Outer(Outer::Remaining(method.span())), 4)),
                    _ => {}
                }
            }
        }
        if let Some((path, used)) = field_path(tokens, &self.names.element) {
            return Some((Fragment::Outer(Outer::Element(path.span, path.inner)), used));
        }
        if let Some((path, used)) = field_path(tokens, &self.names.fields) {
            return Some((Fragment::Field(path), used));
        }
        let (path, used) = field_path(tokens, &self.names.given)?;
        Some((Fragment::Outer(Outer::Given(ident(&tokens[0])?, path.inner)), used))
    }

    /// The scope of a `match` arm. Any name in its pattern may be one that it binds.
    fn with_pattern(&self, pattern: &TokenStream) -> Self {
        let (mut names, mut bound) = (self.names.clone(), self.bound.clone());
        tokens::any(pattern.clone(), &mut |token| {
            if let TokenTree::Ident(name) = token {
                bound.push(name.to_string());
                let label = tokens::label(name);
                for field in names.fields.iter_mut().chain(&mut names.given).chain(&mut names.element) {
                    if *field == label {
                        field.clear();
                    }
                }
            }
            false
        });
        Self { names, bound, unchecked: self.unchecked }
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
        while let Some((symbol, operator, power)) = operator_at(self.rest) {
            if *power <= above {
                break;
            }
            self.take(symbol.len());
            left = Node::Binary(Box::new(left), *operator, Box::new(self.binary(*power)?));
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
        match self.scope.operand(operand).filter(|(_, used)| *used == operand.len()) {
            Some((Fragment::Field(path), _)) => return Some(Node::Field(path)),
            Some((Fragment::Outer(outer), _)) => return Some(Node::Outer(outer)),
            _ => {}
        }
        match operand {
            [group @ TokenTree::Group(_)] if !is_group(group, Delimiter::Bracket) => self.block(group),
            _ => self.compound(operand),
        }
    }

    fn conditional(&mut self) -> Option<Node> {
        self.take(1);
        let length = first_brace(self.rest)?;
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
        let mut end = prefix_len(tokens);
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
