//! Reads what lies between an expression's operators: calls, indices and `match`.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use super::{Arm, Fragment, Node, Parser, field_path, is_group, is_word};
use crate::parse::tokens::{self, is_punct, starts_with};

/// The integers' methods that can overflow or divide by zero, or that would mix types after one that
/// can, with their numbers of arguments. `Wide` has each.
const METHODS: [(&str, usize); 10] = [
    ("abs", 0),
    ("div_ceil", 1),
    ("div_euclid", 1),
    ("ilog2", 0),
    ("max", 1),
    ("min", 1),
    ("next_multiple_of", 1),
    ("next_power_of_two", 0),
    ("pow", 1),
    ("rem_euclid", 1),
];

/// Whether the token before `index` ends an operand, so that the one at `index` applies to it.
fn follows_operand(tokens: &[TokenTree], index: usize) -> bool {
    match index.checked_sub(1).map(|before| &tokens[before]) {
        None | Some(TokenTree::Punct(_)) => false,
        Some(TokenTree::Ident(word)) => word != "if" && word != "match",
        Some(_) => true,
    }
}

/// Whether Rust would compute something at `index` in an integer's own type, or name a value for that.
fn is_unchecked(tokens: &[TokenTree], index: usize) -> bool {
    let is_shift = starts_with(&tokens[index..], "<<") || starts_with(&tokens[index..], ">>");
    let is_operator = "+-*/%".chars().any(|symbol| is_punct(&tokens[index], symbol))
        || (is_shift && !matches!(tokens.get(index + 2), None | Some(TokenTree::Punct(_) | TokenTree::Group(_))));
    (is_operator && follows_operand(tokens, index))
        || ["let", "for", "while", "loop"].iter().any(|word| is_word(tokens.get(index), word))
}

impl Parser<'_> {
    /// Whether the tokens read a field, or a name that a pattern has bound.
    fn is_dynamic(&self, tokens: &[TokenTree]) -> bool {
        tokens.iter().enumerate().any(|(index, token)| match token {
            TokenTree::Group(group) => self.is_dynamic(&tokens::unwrap(group.stream())),
            TokenTree::Ident(name) if self.scope.bound.contains(name) => true,
            _ => self.field_at(tokens, index).is_some(),
        })
    }

    fn field_at(&self, tokens: &[TokenTree], index: usize) -> Option<(Fragment, usize)> {
        let before = |back: usize, symbol| index >= back && is_punct(&tokens[index - back], symbol);
        let is_member = (before(1, '.') && !before(2, '.')) || before(1, ':');
        let (path, used) = field_path(&tokens[index..], &self.scope.fields).filter(|_| !is_member)?;
        Some((Fragment::Field(path), used))
    }

    /// An operand that is neither a literal nor a field.
    pub(super) fn compound(&self, operand: &[TokenTree]) -> Option<Node> {
        let source = tokens::join(operand);
        let method = (1..operand.len()).rev().find_map(|dot| match &operand[dot..] {
            [punct, TokenTree::Ident(name), TokenTree::Group(group), ..] if is_punct(punct, '.') => {
                let arguments = tokens::split(group.stream(), ',');
                let is_known = METHODS.iter().any(|(known, count)| name == known && *count == arguments.len());
                (is_known && self.is_dynamic(&operand[..dot + 3])).then_some((dot, name, arguments))
            }
            _ => None,
        });
        let Some((dot, name, arguments)) = method else { return Some(Node::Code(self.code(operand), source)) };
        let operands = [&operand[..dot]].into_iter().chain(arguments.iter().map(Vec::as_slice));
        let operands = operands.map(|operand| Parser::whole(operand, self.scope)).collect::<Option<_>>()?;
        let node = Node::Method(name.clone(), operands, tokens::join(&operand[..dot + 3]));
        if operand.len() == dot + 3 {
            return Some(node);
        }
        let first = Fragment::Arithmetic { node, argument: false };
        Some(Node::Code(self.continued(vec![first], operand, dot + 3), source))
    }

    /// `match`, which is an operand like any other where it reads no field.
    pub(super) fn selection(&mut self) -> Option<Node> {
        let length = self.rest.iter().position(|token| is_group(token, Delimiter::Brace))?;
        let whole = self.take(length + 1);
        let [_, subject @ .., TokenTree::Group(body)] = whole else { return None };
        if !self.is_dynamic(whole) {
            return Some(Node::Code(self.code(whole), tokens::join(whole)));
        }
        let subject = Parser::whole(subject, self.scope)?;
        let (body, mut arms) = (tokens::unwrap(body.stream()), Vec::new());
        let mut rest = &body[..];
        while !rest.is_empty() {
            let arrow = (0..rest.len()).find(|index| starts_with(&rest[*index..], "=>"))?;
            let (head, tail) = (&rest[..arrow], &rest[arrow + 2..]);
            let guard = head.iter().position(|token| is_word(Some(token), "if"));
            let pattern = tokens::join(&head[..guard.unwrap_or(arrow)]);
            let scope = self.scope.with_pattern(&pattern);
            let guard = match guard {
                Some(at) => Some(Parser::whole(&head[at + 1..], &scope)?),
                None => None,
            };
            let mut parser = Parser { rest: tail, scope: &scope };
            // An arm that is a block ends there, with or without a comma.
            let value = if is_group(tail.first()?, Delimiter::Brace) {
                let block = &parser.take(1)[0];
                parser.block(block)?
            } else {
                parser.binary(0)?
            };
            let comma = parser.rest.first().is_some_and(|token| is_punct(token, ','));
            rest = &tail[tail.len() - parser.rest.len() + usize::from(comma)..];
            arms.push(Arm { pattern, guard, value });
        }
        Some(Node::Match(Box::new(subject), arms, tokens::join(whole)))
    }

    /// A group that is an operand: one expression, or else a tuple or statements.
    pub(super) fn block(&self, group: &TokenTree) -> Option<Node> {
        let tokens = std::slice::from_ref(group);
        self.inside(group).or_else(|| Some(Node::Code(self.code(tokens), tokens::join(tokens))))
    }

    fn code(&self, tokens: &[TokenTree]) -> Vec<Fragment> {
        self.continued(Vec::new(), tokens, 0)
    }

    /// Adds the tokens from `index` on to the fragments of those before.
    fn continued(&self, mut fragments: Vec<Fragment>, tokens: &[TokenTree], mut index: usize) -> Vec<Fragment> {
        let is_dynamic = self.is_dynamic(tokens);
        while let Some(token) = tokens.get(index) {
            if is_dynamic && is_unchecked(tokens, index) {
                self.scope.refuse(token.span());
            }
            let (fragment, used) = self.field_at(tokens, index).unwrap_or_else(|| {
                let TokenTree::Group(group) = token else { return (Fragment::Token(token.clone()), 1) };
                let applies = follows_operand(tokens, index);
                let is_index = is_dynamic && applies && group.delimiter() == Delimiter::Bracket;
                let is_call = applies || (index > 0 && is_punct(&tokens[index - 1], '>'));
                let checked = is_index.then(|| self.index(group)).flatten();
                (checked.unwrap_or_else(|| Fragment::Group(group.clone(), self.arguments(group, is_call))), 1)
            });
            fragments.push(fragment);
            index += used;
        }
        fragments
    }

    fn index(&self, group: &Group) -> Option<Fragment> {
        let node = |stream: TokenStream| Parser::whole(&tokens::unwrap(stream), self.scope);
        let Some(range) = tokens::range(&group.stream()) else { return node(group.stream()).map(Fragment::Index) };
        let start = range.start.map_or(Some(Node::Integer(0)), node)?;
        let end = match range.end.map(node) {
            Some(end) if range.inclusive => Some(Node::Binary(Box::new(end?), "Add", Box::new(Node::Integer(1)))),
            Some(end) => Some(end?),
            None => None,
        };
        Some(Fragment::Slice(start, end))
    }

    fn arguments(&self, group: &Group, argument: bool) -> Vec<Fragment> {
        let (mut fragments, mut in_closure) = (Vec::new(), false);
        for part in tokens::split(group.stream(), ',') {
            if !fragments.is_empty() {
                fragments.push(Fragment::Token(Punct::new(',', Spacing::Alone).into()));
            }
            // A comma may be among a closure's parameters, so all that follows its start counts as the closure.
            in_closure |= is_punct(&part[0], '|') || is_word(part.first(), "move");
            if in_closure {
                fragments.extend(self.verbatim(&part));
                continue;
            }
            match self.is_dynamic(&part).then(|| Parser::whole(&part, self.scope)).flatten() {
                Some(Node::Code(code, _)) => fragments.extend(code),
                Some(Node::Field(path)) => fragments.push(Fragment::Field(path)),
                Some(node) => fragments.push(Fragment::Arithmetic { node, argument }),
                None => fragments.extend(self.code(&part)),
            }
        }
        fragments
    }

    /// Ordinary Rust, from which no error can be returned, with the fields in it picked out.
    fn verbatim(&self, tokens: &[TokenTree]) -> Vec<Fragment> {
        let (mut fragments, mut index) = (Vec::new(), 0);
        while let Some(token) = tokens.get(index) {
            let (fragment, used) = self.field_at(tokens, index).unwrap_or_else(|| match token {
                TokenTree::Group(group) => {
                    (Fragment::Group(group.clone(), self.verbatim(&Vec::from_iter(group.stream()))), 1)
                }
                other => (Fragment::Token(other.clone()), 1),
            });
            fragments.push(fragment);
            index += used;
        }
        fragments
    }
}
