//! Reads the expression of a `len`, `count`, `when` or `require`.
//!
//! Only operators are understood, since they are what must be checked for overflow. Everything
//! between them is passed on as code, with the fields in it picked out.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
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
    /// A const, a call or anything else, and its source.
    Code(Vec<Fragment>, TokenStream),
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
    pub fn parse(stream: &TokenStream, fields: &[String]) -> Option<Self> {
        let count = std::cell::Cell::new(0);
        if tokens::any(stream.clone(), &|_| count.replace(count.get() + 1) > MAX_TOKENS) {
            return None;
        }
        Parser::whole(&tokens::unwrap(stream.clone()), fields)
    }

    /// Whether it is true or false, rather than a number.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::Binary(_, operator, _) => OPERATORS.iter().any(|(_, name, power)| name == operator && *power <= 3),
            Self::Not(inner) => inner.is_condition(),
            _ => false,
        }
    }

    /// The fields that it reads.
    pub fn fields(&self) -> Vec<&FieldPath> {
        match self {
            Self::Integer(_) => Vec::new(),
            Self::Field(path) => vec![path],
            Self::Binary(left, _, right) => [left.fields(), right.fields()].concat(),
            Self::Negate(inner) | Self::Not(inner) | Self::Cast(inner, _) => inner.fields(),
            Self::If(parts) => parts.iter().flat_map(Self::fields).collect(),
            Self::Code(fragments, _) => fields_of(fragments),
        }
    }
}

fn fields_of(fragments: &[Fragment]) -> Vec<&FieldPath> {
    let each = fragments.iter().map(|fragment| match fragment {
        Fragment::Token(_) => Vec::new(),
        Fragment::Field(path) => vec![path],
        Fragment::Group(_, inner) => fields_of(inner),
        Fragment::Arithmetic { node, .. } => node.fields(),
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

struct Parser<'a> {
    rest: &'a [TokenTree],
    fields: &'a [String],
}

impl<'a> Parser<'a> {
    fn whole(tokens: &'a [TokenTree], fields: &'a [String]) -> Option<Node> {
        let mut parser = Parser { rest: tokens, fields };
        parser.binary(0).filter(|_| parser.rest.is_empty())
    }

    fn inside(&self, token: &TokenTree) -> Option<Node> {
        let TokenTree::Group(group) = token else { return None };
        Parser::whole(&tokens::unwrap(group.stream()), self.fields)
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
        let operand = self.operand()?;
        let source = tokens::join(operand);
        if let Some(number) = tokens::integer(&source) {
            return Some(Node::Integer(number));
        }
        if let Some((path, _)) = field_path(operand, self.fields).filter(|(_, used)| *used == operand.len()) {
            return Some(Node::Field(path));
        }
        match operand {
            [group] if is_group(group, Delimiter::Parenthesis) || is_group(group, Delimiter::None) => {
                self.inside(group)
            }
            _ => Some(Node::Code(self.code(operand), source)),
        }
    }

    fn conditional(&mut self) -> Option<Node> {
        self.take(1);
        let length = self.rest.iter().position(|token| is_group(token, Delimiter::Brace))?;
        let condition = Parser::whole(self.take(length), self.fields)?;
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
                TokenTree::Ident(word) if word == "as" => break,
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

    fn code(&self, tokens: &[TokenTree]) -> Vec<Fragment> {
        let (mut fragments, mut index) = (Vec::new(), 0);
        while let Some(token) = tokens.get(index) {
            let before = |back: usize, symbol| index >= back && is_punct(&tokens[index - back], symbol);
            let is_member = (before(1, '.') && !before(2, '.')) || before(1, ':');
            if let Some((path, used)) = field_path(&tokens[index..], self.fields).filter(|_| !is_member) {
                fragments.push(Fragment::Field(path));
                index += used;
                continue;
            }
            fragments.push(match token {
                TokenTree::Group(group) => {
                    let is_call = index > 0 && (!matches!(tokens[index - 1], TokenTree::Punct(_)) || before(1, '>'));
                    Fragment::Group(group.clone(), self.arguments(group, is_call))
                }
                other => Fragment::Token(other.clone()),
            });
            index += 1;
        }
        fragments
    }

    fn arguments(&self, group: &Group, argument: bool) -> Vec<Fragment> {
        let mut fragments = Vec::new();
        for part in tokens::split(group.stream(), ',') {
            if !fragments.is_empty() {
                fragments.push(Fragment::Token(Punct::new(',', Spacing::Alone).into()));
            }
            match Parser::whole(&part, self.fields) {
                Some(node @ (Node::Binary(..) | Node::Negate(_) | Node::Cast(..))) if !node.fields().is_empty() => {
                    fragments.push(Fragment::Arithmetic { node, argument });
                }
                _ => fragments.extend(self.code(&part)),
            }
        }
        fragments
    }
}
